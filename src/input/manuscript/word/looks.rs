//! The formatting that results from a file's defaults, styles and lists, and an element's own properties.

use std::sync::Arc;

use foldhash::HashMap;

use super::file::ParsedFile;
use super::lists::{ListLevel, Lists};
use super::names::{self, child, value};
use super::properties;
use super::revisions::Resolution;
use super::styles::Styles;
use crate::input::manuscript::features::Effect;
use crate::input::manuscript::look::{Effects, Emphasis, LookSettings, ResolvedLook, STYLE, main_key};
use crate::input::manuscript::xml::{self, XmlNode};

/// Text that is moved by two points or more, given in half points, reads as raised or lowered.
const MIN_SHIFT: i64 = 4;

pub(crate) struct WordLooks<'a> {
    pub styles: Styles<'a>,
    pub lists: Lists<'a>,
    pending: &'a Resolution,
    /// By the paragraph's style and the XML of the properties. A document has few looks, and many runs.
    of_runs: HashMap<(Option<&'a str>, &'a str), Arc<ResolvedLook>>,
    of_paragraphs: HashMap<&'a str, Arc<ResolvedLook>>,
    of_frames: HashMap<&'a str, Arc<ResolvedLook>>,
}

impl<'a> WordLooks<'a> {
    pub fn of(file: &'a ParsedFile<'a>) -> Self {
        let styles = Styles::of(file);
        WordLooks {
            lists: Lists::of(file, &styles),
            styles,
            pending: &file.file.pending,
            of_runs: HashMap::default(),
            of_paragraphs: HashMap::default(),
            of_frames: HashMap::default(),
        }
    }

    /// For a run's `w:rPr`, in a paragraph with a `style`.
    pub fn run(&mut self, style: Option<&'a str>, own: Option<XmlNode<'a>>) -> Arc<ResolvedLook> {
        let key = (style, own.map_or("", xml::source));
        if let Some(look) = self.of_runs.get(&key) {
            return look.clone();
        }
        let own = own.map(|own| self.pending.in_force(own));
        let run_style = own.and_then(|own| value(own, "rStyle"));
        let emphasized = self.merged(self.styles.layers(run_style, "rPr").into_iter().chain(own));

        // Pandoc's style for code.
        let is_code = self.styles.name(run_style.unwrap_or_default()).is_some_and(|name| name.starts_with("Verbatim"));
        let emphasis = Emphasis { is_code, ..Emphasis::of(&emphasized) };
        let mut look =
            ResolvedLook { emphasis, settings: self.run_settings(style, run_style, own), ..ResolvedLook::default() };
        look.effects = effects(&look);
        self.of_runs.entry(key).or_insert(Arc::new(look)).clone()
    }

    /// What properties, which may be another file's, would come to under two styles of this file.
    pub fn run_settings(&self, style: Option<&str>, run_style: Option<&str>, own: Option<XmlNode<'a>>) -> LookSettings {
        let styled = [style, run_style].into_iter().flat_map(|id| self.styles.layers(id, "rPr"));
        self.merged(self.styles.defaults("rPr").into_iter().chain(styled).chain(own))
    }

    /// For a paragraph's `w:pPr`.
    pub fn paragraph(&mut self, own: Option<XmlNode<'a>>) -> Arc<ResolvedLook> {
        let key = own.map_or("", xml::source);
        if let Some(look) = self.of_paragraphs.get(key) {
            return look.clone();
        }
        let own = own.map(|own| self.pending.in_force(own));
        let style = self.styles.of_paragraph(own);
        let item = self.styles.outline(own).item();
        let mut settings = self.paragraph_settings(style, item, own);

        if let Some(name) = style.filter(|&id| !self.styles.is_usual(id)).and_then(|id| self.styles.name(id)) {
            settings.insert(main_key(STYLE), name.to_lowercase());
        }
        if let Some((list, depth)) = item {
            settings.insert(main_key("list"), describe_list(self.lists.level(list, depth)));
        }
        self.of_paragraphs.entry(key).or_insert(ResolvedLook::shared(settings)).clone()
    }

    /// What properties, which may be another file's, would come to under a style and a list `item` of this file.
    pub fn paragraph_settings(
        &self,
        style: Option<&str>,
        item: Option<(&str, u8)>,
        own: Option<XmlNode<'a>>,
    ) -> LookSettings {
        let listed = item.and_then(|(list, depth)| child(self.lists.level_node(list, depth)?, "pPr"));
        let styled = self.styles.layers(style, "pPr");
        self.merged(self.styles.defaults("pPr").into_iter().chain(styled).chain(listed).chain(own))
    }

    /// For the properties of a table, row, cell or section.
    pub fn frame(&mut self, own: Option<XmlNode<'a>>) -> Arc<ResolvedLook> {
        let key = own.map_or("", xml::source);
        if let Some(look) = self.of_frames.get(key) {
            return look.clone();
        }
        let own = own.map(|own| self.pending.in_force(own));
        let mut settings = self.merged(own.into_iter());
        if let Some(name) = own.and_then(|own| self.styles.name(names::value(own, "tblStyle")?)) {
            settings.insert(main_key(STYLE), name.to_lowercase());
        }
        self.of_frames.entry(key).or_insert(ResolvedLook::shared(settings)).clone()
    }

    fn merged(&self, layers: impl Iterator<Item = XmlNode<'a>>) -> LookSettings {
        let mut settings = LookSettings::new();
        for layer in layers {
            properties::apply(layer, &mut settings);
        }
        properties::without_defaults(settings)
    }
}

/// Such as `bullets` or `decimal "%1." from 5`.
fn describe_list(level: ListLevel) -> String {
    if !level.is_numbered() {
        return "bullets".into();
    }
    let start = if level.start > 1 { format!(" from {}", level.start) } else { String::new() };
    format!("{} \"{}\"{start}", level.format, level.label)
}

fn effects(look: &ResolvedLook) -> Effects {
    let shift: i64 = look.value("text position").and_then(|shift| shift.parse().ok()).unwrap_or(0);
    let script = look.value("raised or lowered");
    let is_raised = script == Some("superscript") || (script.is_none() && shift >= MIN_SHIFT);
    let is_lowered = script == Some("subscript") || (script.is_none() && shift <= -MIN_SHIFT);
    let mut effects = Effects::default();
    effects.set(Effect::Hidden, look.value("hidden").is_some());
    effects.set(Effect::Struck, look.settings.keys().any(|(aspect, _)| aspect == "strike-through"));
    effects.set(Effect::Raised, is_raised);
    effects.set(Effect::Lowered, is_lowered);
    effects
}
