//! The fixed parts of a plain Word file.

use crate::input::manuscript::markdown::{CODE_STYLE, QUOTATION_STYLE};
use crate::input::manuscript::model::{NoteKind, ParagraphRole};

/// A4 with margins of an inch, and the width that they leave, in twentieths of a point.
pub const PAGE: &str = concat!(
    r#"<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1440" w:right="1440" w:bottom="1440" w:left="1440""#,
    r#" w:header="720" w:footer="720" w:gutter="0"/></w:sectPr>"#,
);
pub const TEXT_WIDTH: usize = 9026;
/// Without it, Word opens the file in its mode for Word 2007.
pub const SETTINGS: &str = concat!(
    r#"<w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word""#,
    r#" w:val="15"/></w:compat>"#,
);
/// The ids of the paragraph styles that Markdown asks for, by their names. They are pandoc's, as are those below.
pub const MARKDOWN_STYLES: [(&str, &str); 2] = [(QUOTATION_STYLE, "BlockText"), (CODE_STYLE, "SourceCode")];
pub const CODE: &str = "VerbatimChar";
pub const LINK: &str = "Hyperlink";
/// The id of the list of bullets, and of its definition. That of the definition of numbers is the next.
pub const BULLETS: usize = 1;

/// The two special notes that Word expects in a part of notes.
pub fn separator_notes(kind: NoteKind) -> String {
    let tag = kind.name();
    let note =
        |(id, line)| format!(r#"<w:{tag} w:type="{line}" w:id="{id}"><w:p><w:r><w:{line}/></w:r></w:p></w:{tag}>"#);
    [(-1, "separator"), (0, "continuationSeparator")].map(note).concat()
}

pub fn styles() -> String {
    /// In half points.
    const HEADING_SIZES: [u8; ParagraphRole::LEVELS as usize] = [32, 28, 24, 22, 22, 22, 22, 22, 22];
    const TYPEWRITER: &str = r#"<w:rPr><w:rFonts w:ascii="Consolas" w:hAnsi="Consolas"/><w:sz w:val="20"/></w:rPr>"#;
    let style = |kind: &str, id: &str, name: &str, content: &str| {
        let base = if kind == "paragraph" { r#"<w:basedOn w:val="Normal"/><w:qFormat/>"# } else { "" };
        format!(r#"<w:style w:type="{kind}" w:styleId="{id}"><w:name w:val="{name}"/>{base}{content}</w:style>"#)
    };
    let mut all = concat!(
        r#"<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/>"#,
        r#"<w:pPr><w:spacing w:after="160"/></w:pPr><w:rPr><w:sz w:val="22"/></w:rPr></w:style>"#,
    )
    .to_owned();
    for (outline, size) in HEADING_SIZES.into_iter().enumerate() {
        let level = outline + 1;
        let content = format!(
            r#"<w:pPr><w:keepNext/><w:spacing w:before="240"/><w:outlineLvl w:val="{outline}"/></w:pPr><w:rPr><w:b/><w:sz w:val="{size}"/></w:rPr>"#
        );
        all += &style("paragraph", &format!("Heading{level}"), &format!("heading {level}"), &content);
    }
    all += &style(
        "paragraph",
        MARKDOWN_STYLES[0].1,
        "Block Text",
        r#"<w:pPr><w:ind w:left="480" w:right="480"/></w:pPr>"#,
    );
    all += &style("paragraph", MARKDOWN_STYLES[1].1, "Source Code", TYPEWRITER);
    all += &style("character", CODE, "Verbatim Char", TYPEWRITER);
    all + &style("character", LINK, "Hyperlink", r#"<w:rPr><w:color w:val="0563C1"/><w:u w:val="single"/></w:rPr>"#)
}

/// The two definitions, and the list of bullets.
pub fn numbering() -> String {
    let definition = |id: usize, format: &str| {
        let mut levels = String::new();
        for depth in 0..usize::from(ParagraphRole::LEVELS) {
            let label = if id == BULLETS { "•".to_owned() } else { format!("%{}.", depth + 1) };
            let indent = 720 * (depth + 1);
            levels += &format!(
                r#"<w:lvl w:ilvl="{depth}"><w:start w:val="1"/><w:numFmt w:val="{format}"/><w:lvlText w:val="{label}"/><w:pPr><w:ind w:left="{indent}" w:hanging="360"/></w:pPr></w:lvl>"#
            );
        }
        format!(r#"<w:abstractNum w:abstractNumId="{id}">{levels}</w:abstractNum>"#)
    };
    let bullets = format!(r#"<w:num w:numId="{BULLETS}"><w:abstractNumId w:val="{BULLETS}"/></w:num>"#);
    definition(BULLETS, "bullet") + &definition(BULLETS + 1, "decimal") + &bullets
}

/// A numbered list, whose items at a `depth` count from `start`.
pub fn numbered_list(id: usize, depth: u8, start: u64) -> String {
    let restart = format!(r#"<w:lvlOverride w:ilvl="{depth}"><w:startOverride w:val="{start}"/></w:lvlOverride>"#);
    format!(r#"<w:num w:numId="{id}"><w:abstractNumId w:val="{}"/>{restart}</w:num>"#, BULLETS + 1)
}
