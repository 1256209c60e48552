//! Names what differs between two files, and is not among the tracked changes.

use foldhash::{HashMap, HashSet};

use super::formatting::{Formatting, fingerprint};
use super::write::Loss;
use crate::input::manuscript::extras::{self, quote};
use crate::input::manuscript::model::{self, Aside, Block, Kind, Manuscript};
use crate::input::manuscript::word::names::{name, value};
use crate::input::manuscript::word::{Parsed, field_code};
use crate::input::manuscript::xml;
use crate::pair::{Pair, Side};

/// What lies beside the body and its notes, and the text of which was not changed.
pub struct Surroundings {
    asides: Vec<(Aside, String)>,
    extras: model::Extras,
}

impl Surroundings {
    pub fn of(manuscript: &Manuscript) -> Self {
        let asides = manuscript.asides.iter().map(|(kind, blocks)| (*kind, model::words_of(blocks)));
        Surroundings {
            asides: asides.filter(|(_, words)| !words.is_empty()).collect(),
            extras: manuscript.extras.clone(),
        }
    }

    /// Pictures are tracked only from one Word file to another.
    pub fn differences(both: Pair<&Surroundings>, tracks_pictures: bool) -> Vec<String> {
        let mut notes = Vec::new();
        for (kind, noun) in Aside::ALL.into_iter().zip(["text box", "header", "footer"]) {
            let texts = both.map(|it| {
                let mut seen = HashSet::default();
                let texts = it.asides.iter().filter(|(aside, _)| *aside == kind).map(|(_, words)| words);
                texts.filter(|&words| kind == Aside::TextBox || seen.insert(words)).collect::<Vec<_>>()
            });
            let lone = extras::unmatched(texts.slices(), |&words| words);
            notes.extend(extras::changes(noun, lone.map(|lone| lone.into_iter().map(|words| quote(words)).collect())));
        }
        let all = both.map(|it| &it.extras);
        notes.extend(extras::pictures(all, |picture| !tracks_pictures || picture.is_aside));
        notes.extend(extras::links(all));
        notes.extend(extras::comments(all));
        notes
    }
}

pub fn loss(loss: Loss) -> &'static str {
    match loss {
        Loss::Object => "a chart, diagram or other object of the old file, which rejecting does not restore",
        Loss::Style => "a style or list format that the new file lacks; old text that had it comes back without it",
    }
}

/// For two Word files.
pub fn formatting(kept: &Formatting, files: Pair<&Parsed>, bodies: Pair<&[Block]>) -> Vec<String> {
    let sections = files.map(|file| {
        file.main().node.descendants().filter(|&node| name(node) == "sectPr").map(fingerprint).collect::<Vec<_>>()
    });
    let styles = files.map(|file| {
        let styles = file.root("styles").into_iter().flat_map(|root| xml::elements(root.node));
        let looks = |style| {
            xml::elements(style).filter(|&it| name(it).ends_with("Pr")).map(fingerprint).fold(0, u64::wrapping_add)
        };
        styles.filter_map(|style| Some((value(style, "name")?, looks(style)))).collect::<HashMap<_, _>>()
    });
    let is_redefined = |(name, looks): (&&str, &u64)| styles[Side::New].get(name).is_some_and(|new| new != looks);
    let long_fields = bodies.map(long_field_codes);
    let kinds = [
        (kept.text_differs, "the formatting of text that stays"),
        (kept.paragraphs_differ, "the formatting of paragraphs that stay"),
        (kept.tables_differ, "the formatting of tables that stay"),
        (styles.old.iter().any(is_redefined), "the definitions of styles"),
        (sections.old != sections.new, "the page layout or section breaks"),
        (kept.field_codes_differ, "the code of a field whose result is the same"),
        (
            long_fields.old != long_fields.new,
            "the code of a field over several paragraphs, such as a table of contents",
        ),
    ];
    kinds.into_iter().filter(|(differs, _)| *differs).map(|(_, what)| what.to_owned()).collect()
}

fn long_field_codes(body: &[Block]) -> String {
    let mut codes = String::new();
    model::each_paragraph(body, &mut |paragraph| {
        codes.extend(paragraph.inlines.iter().filter(|inline| matches!(inline.kind, Kind::FieldPart)).map(field_code))
    });
    codes
}
