//! The formatting that an OpenDocument file's styles give. What is set by hand is stored as an automatic style.

use std::sync::Arc;

use foldhash::HashMap;

use super::names::local_name;
use crate::input::manuscript::features::Effect;
use crate::input::manuscript::look::{Emphasis, LookSettings, ON, ResolvedLook, STYLE, main_key};
use crate::input::manuscript::xml::{self, XmlNode};

/// Ends a circle of styles that are based on each other.
const MAX_ANCESTORS: usize = 16;
/// The values that say no more than their absence does.
const DEFAULTS: [&str; 11] =
    ["normal", "none", "false", "auto", "transparent", "start", "0", "0cm", "0in", "0% 100%", "#000000"];
/// Proofing and bookkeeping, which no reader sees.
const UNSEEN: [&str; 5] = ["rsid", "language", "country", "script", "rfc-"];

/// A style's family, such as `paragraph`, and its name.
type StyleId<'a> = (&'a str, &'a str);

#[derive(Default)]
pub(super) struct OpenDocumentLooks<'a> {
    styles: HashMap<StyleId<'a>, XmlNode<'a>>,
    /// By the styles of the paragraph and of the spans around some text.
    of_texts: HashMap<Vec<&'a str>, Arc<ResolvedLook>>,
    of_blocks: HashMap<StyleId<'a>, Arc<ResolvedLook>>,
}

impl<'a> OpenDocumentLooks<'a> {
    /// Takes in the styles of a part. Its automatic ones replace those of the same name in another.
    pub fn learn(&mut self, root: XmlNode<'a>) {
        let lists = xml::elements(root).filter(|&list| local_name(list).ends_with("styles"));
        for style in
            lists.flat_map(xml::elements).filter(|&style| matches!(local_name(style), "style" | "default-style"))
        {
            let [family, name] =
                ["family", "name"].map(|attribute| xml::attribute(style, attribute).unwrap_or_default());
            self.styles.insert((family, name), style);
        }
        self.of_texts.clear();
        self.of_blocks.clear();
    }

    /// `styles` are those of a paragraph, and then of the spans in it from the outermost.
    pub fn text(&mut self, styles: &[&'a str]) -> Arc<ResolvedLook> {
        if let Some(look) = self.of_texts.get(styles) {
            return look.clone();
        }
        let mut layers = self.layers(("paragraph", styles[0]));
        let inherited = layers.iter().take_while(|&&style| !is_automatic(style)).count();
        layers.extend(styles[1..].iter().flat_map(|&span| self.layers(("text", span))));
        let emphasis = Emphasis::of(&settings(&layers[inherited..], is_for_text));
        let mut look = ResolvedLook { emphasis, settings: settings(&layers, is_for_text), ..ResolvedLook::default() };
        for (effect, aspect, value) in [
            (Effect::Hidden, "hidden", ON),
            (Effect::Struck, "strike-through", ON),
            (Effect::Raised, "raised or lowered", "superscript"),
            (Effect::Lowered, "raised or lowered", "subscript"),
        ] {
            look.effects.set(effect, look.value(aspect) == Some(value));
        }
        self.of_texts.entry(styles.to_vec()).or_insert(Arc::new(look)).clone()
    }

    /// For a paragraph, table, row or cell, whose styles are of a `family`.
    pub fn block(&mut self, family: &'a str, node: XmlNode<'a>) -> Arc<ResolvedLook> {
        let id = (family, xml::attribute(node, "style-name").unwrap_or_default());
        if let Some(look) = self.of_blocks.get(&id) {
            return look.clone();
        }
        let layers = self.layers(id);
        let mut settings = settings(&layers, |group| !is_for_text(group));
        if let Some(name) =
            layers.iter().rfind(|&&style| !is_automatic(style)).and_then(|&style| xml::attribute(style, "name"))
        {
            settings.insert(main_key(STYLE), name.replace("_20_", " ").to_lowercase());
        }
        self.of_blocks.entry(id).or_insert(ResolvedLook::shared(settings)).clone()
    }

    /// The default style of the family, and then a style's ancestors down to itself.
    fn layers(&self, (family, name): StyleId<'a>) -> Vec<XmlNode<'a>> {
        let named = |name| self.styles.get(&(family, name)).copied();
        let parent = |style: &XmlNode<'a>| named(xml::attribute(*style, "parent-style-name")?);
        let mut layers: Vec<XmlNode> = std::iter::successors(named(name), parent).take(MAX_ANCESTORS).collect();
        layers.extend(named(""));
        layers.reverse();
        layers
    }
}

fn is_automatic(style: XmlNode) -> bool {
    style.parent().is_some_and(|list| local_name(list) == "automatic-styles")
}

fn is_for_text(group: &str) -> bool {
    group == "text-properties"
}

/// What the `layers` of styles come to, in those of their groups of properties that are wanted.
fn settings(layers: &[XmlNode], is_wanted: fn(&str) -> bool) -> LookSettings {
    let children = layers.iter().flat_map(|&style| xml::elements(style));
    let groups = children.filter(|&child| local_name(child).ends_with("-properties") && is_wanted(local_name(child)));
    let mut settings = LookSettings::new();
    for attribute in groups.flat_map(|group| group.attributes()) {
        if !UNSEEN.iter().any(|unseen| attribute.name().contains(unseen)) {
            let (aspect, detail, value) = setting(attribute.name(), attribute.value());
            settings.insert((aspect.into(), detail.into()), value.into());
        }
    }
    settings.retain(|_, value| !DEFAULTS.contains(&value.as_str()));
    settings
}

/// The aspect, the detail and the value of an attribute, in a reader's words.
fn setting<'s>(attribute: &'s str, value: &'s str) -> (&'s str, &'s str, &'s str) {
    let switch = if DEFAULTS.contains(&value) { "false" } else { ON };
    let within = |start: &str| attribute.starts_with(start);
    match attribute {
        "font-weight" => ("bold", "", switch),
        "font-style" => ("italic", "", switch),
        "text-underline-style" => ("underline", "", switch),
        "text-line-through-style" => ("strike-through", "", switch),
        "display" => ("hidden", "", if value == "none" { ON } else { "false" }),
        "text-position" => ("raised or lowered", "", position(value)),
        "font-size" => ("size", "", value.trim_end_matches("pt")),
        "font-name" => ("font", "", value),
        "color" => ("colour", "", value),
        "background-color" => ("shading", "", value),
        "text-align" => ("alignment", "", value),
        _ if within("font-weight") => ("bold", attribute, switch),
        _ if within("font-style-") => ("italic", attribute, switch),
        _ if within("font-size") => ("size", attribute, value),
        _ if within("font-") => ("font", attribute, value),
        _ if within("text-underline") => ("underline", attribute, value),
        _ if within("text-line-through") => ("strike-through", attribute, value),
        _ if within("margin") || within("text-indent") => ("spacing or indent", attribute, value),
        _ if within("border") => ("borders", attribute, value),
        _ => (attribute, "", value),
    }
}

/// For a value such as `super 58%` or `-33% 58%`.
fn position(value: &str) -> &'static str {
    let shift = value.split(' ').next().unwrap_or_default();
    let percent: f64 = shift.trim_end_matches('%').parse().unwrap_or(0.0);
    if shift == "super" || percent > 0.0 {
        "superscript"
    } else if shift == "sub" || percent < 0.0 {
        "subscript"
    } else {
        "none"
    }
}
