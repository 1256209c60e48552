//! Makes a plain Word file of a text or OpenDocument file, so that one writer tracks the changes of all.

mod source;

use std::collections::BTreeMap;

pub use source::paragraphs;

use super::archive::Changes;
use super::markup::text_element;
use crate::input::manuscript::model::{Block, Note, NoteKind, Paragraph, Role, Table};
use crate::input::manuscript::word::names::{RELATIONSHIPS, WORD};
use crate::input::manuscript::word::relationships::Relationship;
use crate::input::manuscript::{Fault, xml};

const MAIN: &str = "word/document.xml";
/// A4 with margins of an inch, and the width that they leave, in twentieths of a point.
const PAGE: &str = concat!(
    r#"<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1440" w:right="1440" w:bottom="1440" w:left="1440""#,
    r#" w:header="720" w:footer="720" w:gutter="0"/></w:sectPr>"#,
);
const TEXT_WIDTH: usize = 9026;

pub fn docx(body: &[Block]) -> Result<Vec<u8>, Fault> {
    let mut plain = Plain::default();
    let body = plain.container(body, "");
    let mut changes = Changes::default();
    let mut add = |owner: &str, kind: &str, content_type: &str, root: &str, content: &str| {
        let name = format!("word/{root}.xml");
        let part = format!(r#"{}<w:{root} xmlns:w="{}">{content}</w:{root}>"#, xml::DECLARATION, WORD[0]);
        let related =
            Relationship { uri: format!("{}/{kind}", RELATIONSHIPS[0]), target: name.clone(), is_external: false };
        changes.add_relationship(owner, &format!("rId{kind}"), &related);
        changes.add_word_type(&name, content_type);
        changes.parts.insert(name, part);
    };
    add("", "officeDocument", "document.main", "document", &format!("<w:body>{body}{PAGE}</w:body>"));
    let notes =
        plain.notes.iter().map(|(&kind, (_, notes))| (format!("{}s", kind.name()), separator_notes(kind) + notes));
    let fixed = [("styles", styles()), ("numbering", numbering()), ("settings", SETTINGS.into())];
    for (kind, content) in fixed.into_iter().map(|(kind, content)| (kind.to_owned(), content)).chain(notes) {
        add(MAIN, &kind, &kind, &kind, &content);
    }
    changes.pack(None)
}

/// The two special notes that Word expects in a part of notes.
pub fn separator_notes(kind: NoteKind) -> String {
    let tag = kind.name();
    let note =
        |(id, line)| format!(r#"<w:{tag} w:type="{line}" w:id="{id}"><w:p><w:r><w:{line}/></w:r></w:p></w:{tag}>"#);
    [(-1, "separator"), (0, "continuationSeparator")].map(note).concat()
}

#[derive(Default)]
struct Plain {
    /// The number of notes of each kind, and their XML.
    notes: BTreeMap<NoteKind, (usize, String)>,
}

impl Plain {
    /// `opening` goes at the start of the first paragraph. A container must end with a paragraph.
    fn container(&mut self, blocks: &[Block], mut opening: &str) -> String {
        let mut out = String::new();
        for block in blocks {
            match block {
                Block::Paragraph(paragraph) => self.paragraph(paragraph, std::mem::take(&mut opening), &mut out),
                Block::Table(table) => self.table(table, &mut out),
            }
        }
        if !matches!(blocks.last(), Some(Block::Paragraph(_))) {
            self.paragraph(&Paragraph::default(), opening, &mut out);
        }
        out
    }

    fn paragraph(&mut self, paragraph: &Paragraph, opening: &str, out: &mut String) {
        let properties = match paragraph.role {
            Role::Body => String::new(),
            Role::Heading(level) => format!(r#"<w:pPr><w:pStyle w:val="Heading{level}"/></w:pPr>"#),
            Role::ListItem(depth) => {
                format!(r#"<w:pPr><w:numPr><w:ilvl w:val="{depth}"/><w:numId w:val="1"/></w:numPr></w:pPr>"#)
            }
        };
        out.extend(["<w:p>", &properties, opening]);
        for inline in &paragraph.inlines {
            if let Some(note) = inline.note() {
                out.push_str(&self.note(note));
                continue;
            }
            out.push_str("<w:r>");
            for piece in inline.text.split_inclusive(['\t', '\n']) {
                let (text, end) = piece.split_at(piece.trim_end_matches(['\t', '\n']).len());
                out.extend((!text.is_empty()).then(|| text_element("t", text)));
                out.extend(end.chars().map(|end| if end == '\t' { "<w:tab/>" } else { "<w:br/>" }));
            }
            out.push_str("</w:r>");
        }
        out.push_str("</w:p>");
    }

    /// Returns the reference.
    fn note(&mut self, note: &Note) -> String {
        let raised = |child: String| format!(r#"<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr>{child}</w:r>"#);
        let tag = note.kind.name();
        let opening = format!("{}<w:r>{}</w:r>", raised(format!("<w:{tag}Ref/>")), text_element("t", " "));
        let content = self.container(&note.blocks, &opening);
        let (id, notes) = self.notes.entry(note.kind).or_default();
        *id += 1;
        notes.push_str(&format!(r#"<w:{tag} w:id="{id}">{content}</w:{tag}>"#));
        raised(format!(r#"<w:{tag}Reference w:id="{id}"/>"#))
    }

    fn table(&mut self, table: &Table, out: &mut String) {
        let columns = table.rows.iter().map(|row| row.cells.len()).fold(1, usize::max);
        let edges = ["top", "left", "bottom", "right", "insideH", "insideV"];
        let borders = edges.map(|edge| format!(r#"<w:{edge} w:val="single" w:sz="4" w:space="0" w:color="auto"/>"#));
        out.extend([r#"<w:tbl><w:tblPr><w:tblW w:w="5000" w:type="pct"/><w:tblBorders>"#, &borders.concat()]);
        let grid = format!(r#"<w:gridCol w:w="{}"/>"#, TEXT_WIDTH / columns).repeat(columns);
        out.extend(["</w:tblBorders></w:tblPr><w:tblGrid>", &grid, "</w:tblGrid>"]);
        for row in table.rows.iter().filter(|row| !row.cells.is_empty()) {
            out.push_str("<w:tr>");
            row.cells.iter().for_each(|cell| out.extend(["<w:tc>", &self.container(&cell.blocks, ""), "</w:tc>"]));
            out.push_str("</w:tr>");
        }
        out.push_str("</w:tbl>");
    }
}

/// Without it, Word opens the file in its mode for Word 2007.
const SETTINGS: &str = concat!(
    r#"<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word""#,
    r#" w:val="15"/></w:compat>"#,
);

fn styles() -> String {
    const NORMAL: &str = concat!(
        r#"<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/>"#,
        r#"<w:pPr><w:spacing w:after="160"/></w:pPr><w:rPr><w:sz w:val="22"/></w:rPr></w:style>"#,
    );
    /// In half points.
    const HEADING_SIZES: [u8; Role::LEVELS as usize] = [32, 28, 24, 22, 22, 22, 22, 22, 22];
    let heading = |(outline, size): (usize, &u8)| {
        let level = outline + 1;
        format!(
            r#"<w:style w:type="paragraph" w:styleId="Heading{level}"><w:name w:val="heading {level}"/><w:basedOn w:val="Normal"/><w:qFormat/><w:pPr><w:keepNext/><w:spacing w:before="240"/><w:outlineLvl w:val="{outline}"/></w:pPr><w:rPr><w:b/><w:sz w:val="{size}"/></w:rPr></w:style>"#
        )
    };
    NORMAL.to_owned() + &HEADING_SIZES.iter().enumerate().map(heading).collect::<String>()
}

fn numbering() -> String {
    let level = |depth: u8| {
        let indent = 720 * (usize::from(depth) + 1);
        format!(
            r#"<w:lvl w:ilvl="{depth}"><w:numFmt w:val="bullet"/><w:lvlText w:val="•"/><w:pPr><w:ind w:left="{indent}" w:hanging="360"/></w:pPr></w:lvl>"#
        )
    };
    let levels: String = (0..Role::LEVELS).map(level).collect();
    format!(
        r#"<w:abstractNum w:abstractNumId="0">{levels}</w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>"#
    )
}
