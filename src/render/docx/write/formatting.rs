//! Whether the formatting of what is kept needs a tracked change.
//!
//! Programs state the same formatting in different ways. So other properties count only if, under the old file's
//! styles, they would come to something else.

use foldhash::HashMap;

use crate::input::manuscript::look::ResolvedLook;
use crate::input::manuscript::model::{Inline, StoryParagraph};
use crate::input::manuscript::word::looks::WordLooks;
use crate::input::manuscript::word::names::{self, child, value};
use crate::input::manuscript::word::properties;
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::{Pair, Side};

pub struct FormattingComparer<'a> {
    looks: Pair<&'a WordLooks<'a>>,
    pub compares_all_formatting: bool,
    /// The answers so far, by the old paragraph's style and the XML of both properties.
    runs: HashMap<(Option<&'a str>, Pair<&'a str>), bool>,
    paragraphs: HashMap<Pair<&'a str>, bool>,
}

impl<'a> FormattingComparer<'a> {
    pub fn new(looks: Pair<&'a WordLooks<'a>>, compares_all_formatting: bool) -> Self {
        FormattingComparer { looks, compares_all_formatting, runs: HashMap::default(), paragraphs: HashMap::default() }
    }

    pub fn inlines_differ(&mut self, inlines: Pair<&Inline<'a>>) -> bool {
        if !self.compares_all_formatting {
            let looks = inlines.old.look.as_deref().zip(inlines.new.look.as_deref());
            return looks.is_some_and(|(old, new)| is_set_otherwise(old, new)) && !inlines.new.text.trim().is_empty();
        }
        let paragraph = inlines.old.node.and_then(|node| node.ancestors().find(|&outer| names::name(outer) == "p"));
        self.runs_differ(inlines.map(|inline| names::properties(inline.node?.parent()?)), paragraph)
    }

    /// For the `w:rPr` of two runs or marks, of which the old one is in `paragraph`.
    pub fn runs_differ(&mut self, both: Pair<Option<XmlNode<'a>>>, paragraph: Option<XmlNode<'a>>) -> bool {
        if !self.compares_all_formatting || both.all(Option::is_none) {
            return false;
        }
        let looks = self.looks;
        let style = looks.old.styles.of_paragraph(paragraph.and_then(names::properties));
        *self.runs.entry((style, sources(both))).or_insert_with(|| {
            let run_styles = both.map(|properties| value(properties?, "rStyle"));
            let settings = both.map(|properties| looks.old.run_settings(style, run_styles.old, properties));
            !is_same_style(looks, run_styles) || settings.old != settings.new
        })
    }

    /// `lists` has the new id of each old list that stays.
    pub fn paragraphs_differ(
        &mut self,
        paragraphs: Pair<&StoryParagraph<'a>>,
        lists: &HashMap<&'a str, String>,
    ) -> bool {
        if paragraphs.old.role != paragraphs.new.role {
            return true;
        }
        if !self.compares_all_formatting {
            // A heading's number may come from its style, which the other format does not have.
            let is_numbered = paragraphs.map(|paragraph| paragraph.number.is_some());
            return is_numbered.old != is_numbered.new && paragraphs.new.role.heading_level().is_none();
        }
        let both = paragraphs.map(|paragraph| names::properties(paragraph.node?));
        let looks = self.looks;
        *self.paragraphs.entry(sources(both)).or_insert_with(|| {
            let styles = Pair::from_fn(|side| looks[side].styles.of_paragraph(both[side]));
            let items = Pair::from_fn(|side| looks[side].styles.outline(both[side]).item());
            let settings = both.map(|properties| looks.old.paragraph_settings(styles.old, items.old, properties));
            let states_list = both.any(|properties| properties.and_then(|own| child(own, "numPr")).is_some());
            let is_usual = |side| styles[side].is_none_or(|id| looks[side].styles.is_usual(id));
            let has_same_style = Side::BOTH.into_iter().all(is_usual) || is_same_style(looks, styles);
            let has_other_list = states_list && !is_same_item(looks, items, lists);
            !has_same_style || settings.old != settings.new || has_other_list
        })
    }

    /// For the properties of two tables, rows, cells or sections.
    pub fn frames_differ(&self, both: Pair<Option<XmlNode<'a>>>) -> bool {
        let settings = both.map(|own| properties::without_defaults(properties::own(own)));
        let styles = both.map(|properties| value(properties?, "tblStyle"));
        self.compares_all_formatting && (settings.old != settings.new || !is_same_style(self.looks, styles))
    }
}

fn sources(both: Pair<Option<XmlNode<'_>>>) -> Pair<&str> {
    both.map(|properties| properties.map_or("", xml::source))
}

/// Code is coloured by whoever converts it, so it has no emphasis to compare.
fn is_set_otherwise(old: &ResolvedLook, new: &ResolvedLook) -> bool {
    let is_code = old.emphasis.is_code || new.emphasis.is_code;
    old.effects != new.effects || (!is_code && old.emphasis != new.emphasis)
}

/// A style that its file does not define is none.
fn is_same_style(looks: Pair<&WordLooks>, ids: Pair<Option<&str>>) -> bool {
    let names = Pair::from_fn(|side| looks[side].styles.name(ids[side]?).map(str::to_lowercase));
    names.old == names.new
}

fn is_same_item(looks: Pair<&WordLooks>, items: Pair<Option<(&str, u8)>>, lists: &HashMap<&str, String>) -> bool {
    let items = Pair::from_fn(|side| items[side].filter(|(list, _)| looks[side].lists.definition(list).is_some()));
    let Pair { old: Some((old, depth)), new: Some((new, new_depth)) } = items else {
        return items.all(Option::is_none);
    };
    let levels = Pair::new(looks.old.lists.level(old, depth), looks.new.lists.level(new, depth));
    // Bullets are not counted, so it does not matter which list they are in.
    let are_same_bullets = levels.all(|level| !level.is_numbered()) && levels.old.label == levels.new.label;
    depth == new_depth && (are_same_bullets || lists.get(old).is_some_and(|known| known == new))
}
