//! Small documents, from their XML.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";
const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006";
const PACKAGE: &str = "http://schemas.openxmlformats.org/package/2006";
const DRAWING: &str = "http://schemas.openxmlformats.org/drawingml/2006";

pub const KEEPER: &str = "The keeper climbed the stairs at dusk and lit the lamp before the fog came in.";
pub const SHIPS: &str = "Ships passed the headland all night without seeing the rocks that lay below it, or the wreck.";
pub const MORNING: &str =
    "By morning a thin rain had washed the salt from every window on the seaward side of the house.";

pub fn archive(parts: &[(impl AsRef<str>, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name.as_ref(), SimpleFileOptions::default().compression_level(Some(1))).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A Word file in the making.
#[derive(Clone)]
pub struct Docx {
    parts: Vec<(String, String)>,
    relationships: String,
    types: String,
}

impl Docx {
    pub fn new(body: &str) -> Self {
        let parts = vec![("word/document.xml".into(), root("document", &format!("<w:body>{body}</w:body>")))];
        Docx { parts, relationships: String::new(), types: word_type("document", "document.main") }
    }

    /// A part such as `styles` or `header`, whose relationship has that id too.
    pub fn with(mut self, kind: &str, content: &str) -> Self {
        let element = match kind {
            "header" => "hdr",
            "footer" => "ftr",
            _ => kind,
        };
        self.parts.push((format!("word/{kind}.xml"), root(element, content)));
        self.types += &word_type(kind, kind);
        self.related(kind, kind, &format!(r#"Target="{kind}.xml""#))
    }

    pub fn with_file(mut self, id: &str, kind: &str, content: &str) -> Self {
        self.parts.push((format!("word/media/{id}.png"), content.into()));
        self.related(id, kind, &format!(r#"Target="media/{id}.png""#))
    }

    pub fn with_link(self, id: &str, address: &str) -> Self {
        self.related(id, "hyperlink", &format!(r#"Target="{address}" TargetMode="External""#))
    }

    fn related(mut self, id: &str, kind: &str, target: &str) -> Self {
        self.relationships += &format!(r#"<Relationship Id="{id}" Type="{OFFICE}/relationships/{kind}" {target}/>"#);
        self
    }

    pub fn parts(&self) -> Vec<(String, String)> {
        let list =
            |entries: &str| format!(r#"<Relationships xmlns="{PACKAGE}/relationships">{entries}</Relationships>"#);
        let main = format!(
            r#"<Relationship Id="main" Type="{OFFICE}/relationships/officeDocument" Target="word/document.xml"/>"#
        );
        let defaults = r#"<Default Extension="png" ContentType="image/png"/><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>"#;
        let lists = [
            (
                "[Content_Types].xml",
                format!(r#"<Types xmlns="{PACKAGE}/content-types">{defaults}{}</Types>"#, self.types),
            ),
            ("_rels/.rels", list(&main)),
            ("word/_rels/document.xml.rels", list(&self.relationships)),
        ];
        lists.into_iter().map(|(name, xml)| (name.into(), xml)).chain(self.parts.clone()).collect()
    }

    pub fn bytes(&self) -> Vec<u8> {
        archive(&self.parts())
    }

    /// With some text replaced in all names and parts.
    pub fn bytes_with(&self, replacements: &[(&str, &str)]) -> Vec<u8> {
        let replace = |text: String| replacements.iter().fold(text, |text, (from, to)| text.replace(from, to));
        archive(&self.parts().into_iter().map(|(name, xml)| (replace(name), replace(xml))).collect::<Vec<_>>())
    }
}

fn word_type(name: &str, kind: &str) -> String {
    format!(
        r#"<Override PartName="/word/{name}.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.{kind}+xml"/>"#
    )
}

fn root(name: &str, content: &str) -> String {
    let namespaces = [
        format!(r#"xmlns:w="{WORD}" xmlns:r="{OFFICE}/relationships" xmlns:m="{OFFICE}/math""#),
        format!(r#"xmlns:wp="{DRAWING}/wordprocessingDrawing" xmlns:a="{DRAWING}/main" xmlns:pic="{DRAWING}/picture""#),
        r#"xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006""#.into(),
        r#"xmlns:v="urn:schemas-microsoft-com:vml""#.into(),
    ];
    format!("<w:{name} {}>{content}</w:{name}>", namespaces.join(" "))
}

pub fn docx(body: &str) -> Vec<u8> {
    Docx::new(body).bytes()
}

pub fn run(text: &str) -> String {
    format!(r#"<w:r><w:t xml:space="preserve">{text}</w:t></w:r>"#)
}

/// A paragraph of XML, in which `{text}` stands for a run.
pub fn p(content: &str) -> String {
    let pieces = content.split(['{', '}']).enumerate();
    format!("<w:p>{}</w:p>", pieces.map(|(at, it)| if at % 2 == 1 { run(it) } else { it.into() }).collect::<String>())
}

pub fn paragraphs(texts: &[&str]) -> String {
    texts.iter().map(|text| p(&run(text))).collect()
}

pub fn styled(style: &str, text: &str) -> String {
    p(&format!(r#"<w:pPr><w:pStyle w:val="{style}"/></w:pPr>{{{text}}}"#))
}

pub fn style(id: &str, name: &str, content: &str) -> String {
    format!(r#"<w:style w:type="paragraph" w:styleId="{id}"><w:name w:val="{name}"/>{content}</w:style>"#)
}

/// Each cell is XML, or else the text of one paragraph.
pub fn table(rows: &[impl AsRef<[String]>]) -> String {
    let cell =
        |cell: &String| format!("<w:tc>{}</w:tc>", if cell.starts_with('<') { cell.clone() } else { p(&run(cell)) });
    let grid = r#"<w:gridCol w:w="2000"/>"#.repeat(rows[0].as_ref().len());
    let rows = rows.iter().map(|row| format!("<w:tr>{}</w:tr>", row.as_ref().iter().map(cell).collect::<String>()));
    format!("<w:tbl><w:tblPr/><w:tblGrid>{grid}</w:tblGrid>{}</w:tbl>", rows.collect::<String>())
}

/// Rows such as `"a|b"`.
pub fn grid(rows: &[&str]) -> String {
    table(&rows.iter().map(|row| row.split('|').map(String::from).collect::<Vec<_>>()).collect::<Vec<_>>())
}

pub fn boundary(kind: &str) -> String {
    format!(r#"<w:r><w:fldChar w:fldCharType="{kind}"/></w:r>"#)
}

pub fn code(code: &str) -> String {
    format!("<w:r><w:instrText>{code}</w:instrText></w:r>")
}

/// A field up to its result.
pub fn field_start(instruction: &str) -> String {
    boundary("begin") + &code(instruction) + &boundary("separate")
}

pub fn field(code: &str, result: &str) -> String {
    field_start(code) + &run(result) + &boundary("end")
}

pub fn reference(kind: &str, id: usize) -> String {
    format!(r#"<w:r><w:{kind}Reference w:id="{id}"/></w:r>"#)
}

pub fn note(kind: &str, id: usize, text: &str) -> String {
    format!(r#"<w:{kind} w:id="{id}">{}</w:{kind}>"#, p(&format!("<w:r><w:{kind}Ref/></w:r>{{ {text}}}")))
}

pub fn picture(id: &str, number: usize) -> String {
    let graphic = format!(
        r#"<a:graphic><a:graphicData uri="{DRAWING}/picture"><pic:pic><pic:blipFill><a:blip r:embed="{id}"/></pic:blipFill></pic:pic></a:graphicData></a:graphic>"#
    );
    format!(
        r#"<w:r><w:drawing><wp:inline><wp:docPr id="{number}" name="Picture"/>{graphic}</wp:inline></w:drawing></w:r>"#
    )
}

/// Written twice, as Word does.
pub fn text_box(text: &str) -> String {
    let content = format!("<w:txbxContent>{}</w:txbxContent>", p(&run(text)));
    format!(
        r#"<w:r><mc:AlternateContent><mc:Choice Requires="wp"><w:drawing>{content}</w:drawing></mc:Choice><mc:Fallback><w:pict>{content}</w:pict></mc:Fallback></mc:AlternateContent></w:r>"#
    )
}

pub fn fraction(above: &str, below: &str) -> String {
    let [above, below] = [above, below].map(|text| format!("<m:r><m:t>{text}</m:t></m:r>"));
    format!("<m:oMath><m:f><m:num>{above}</m:num><m:den>{below}</m:den></m:f></m:oMath>")
}

pub const MARGINS: &str = r#"<w:sectPr><w:headerReference w:type="default" r:id="header"/><w:footerReference w:type="default" r:id="footer"/></w:sectPr>"#;

pub fn open_xml(root: &str, content: &str) -> String {
    let families =
        [("office", "office"), ("text", "text"), ("table", "table"), ("draw", "drawing"), ("style", "style")];
    let declare = |(prefix, family)| format!(r#" xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{family}:1.0""#);
    let namespaces = families.map(declare).concat();
    format!(r#"<office:{root}{namespaces} xmlns:xlink="http://www.w3.org/1999/xlink">{content}</office:{root}>"#)
}

pub fn odt(body: &str, more: &[(&str, &str)]) -> Vec<u8> {
    let content =
        open_xml("document-content", &format!("<office:body><office:text>{body}</office:text></office:body>"));
    archive(&[&[("mimetype", "application/vnd.oasis.opendocument.text"), ("content.xml", &content)], more].concat())
}

/// A run with some properties.
pub fn set(properties: &str, text: &str) -> String {
    format!(r#"<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>"#)
}

pub fn heading(text: &str) -> String {
    p(&format!(r#"<w:pPr><w:outlineLvl w:val="0"/></w:pPr>{{{text}}}"#))
}

pub fn item(list: usize, text: &str) -> String {
    p(&format!(r#"<w:pPr><w:numPr><w:ilvl w:val="0"/><w:numId w:val="{list}"/></w:numPr></w:pPr>{{{text}}}"#))
}

/// The content of the part of lists, whose ids count from 1.
pub fn lists(formats: &[&str]) -> String {
    let definition = |(id, format)| {
        let level = format!(r#"<w:start w:val="1"/><w:numFmt w:val="{format}"/><w:lvlText w:val="%1."/>"#);
        format!(r#"<w:abstractNum w:abstractNumId="{id}"><w:lvl w:ilvl="0">{level}</w:lvl></w:abstractNum>"#)
    };
    let list = |id| format!(r#"<w:num w:numId="{id}"><w:abstractNumId w:val="{id}"/></w:num>"#);
    (1..).zip(formats).map(definition).chain((1..=formats.len()).map(list)).collect()
}

/// A field whose start holds `data`.
fn field_with(data: &str, instruction: &str, result: &str) -> String {
    field(instruction, result).replacen("/></w:r>", &format!(">{data}</w:fldChar></w:r>"), 1)
}

pub fn form(instruction: &str, settings: &str) -> String {
    field_with(&format!("<w:ffData>{settings}</w:ffData>"), instruction, "")
}

pub fn citation(source: &str, result: &str) -> String {
    field_with(&format!("<w:fldData>{source}</w:fldData>"), "ADDIN EN.CITE", result)
}
