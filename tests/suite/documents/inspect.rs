//! Reads tracked changes without the library's reader.

use std::collections::{BTreeMap, HashSet};
use std::io::{Cursor, Read};

use roxmltree::{Document, Node};

use super::make::WORD;

pub fn parts(docx: &[u8]) -> BTreeMap<String, String> {
    let mut archive = zip::ZipArchive::new(Cursor::new(docx)).unwrap();
    let part = |index| {
        let (name, mut content) = (archive.name_for_index(index).unwrap().unwrap().into_owned(), Vec::new());
        archive.by_index(index).unwrap().read_to_end(&mut content).unwrap();
        (name, String::from_utf8_lossy(&content).into_owned())
    };
    (0..zip::ZipArchive::new(Cursor::new(docx)).unwrap().len()).map(part).collect()
}

pub fn main_part(docx: &[u8]) -> String {
    parts(docx).remove("word/document.xml").unwrap()
}

fn name<'a>(node: Node<'a, 'a>) -> &'a str {
    node.tag_name().name()
}

fn attribute<'a>(node: Node<'a, 'a>, wanted: &str) -> Option<&'a str> {
    node.attributes().find(|attribute| attribute.name() == wanted).map(|attribute| attribute.value())
}

/// The cell or text box that a block stands in.
fn holder<'a>(block: Node<'a, 'a>) -> Option<Node<'a, 'a>> {
    block.ancestors().find(|&outer| matches!(name(outer), "tc" | "txbxContent"))
}

/// The signs for each kind of change.
const SIGNS: [(&str, &str, &str); 4] =
    [("del", "[-", "-]"), ("ins", "{+", "+}"), ("moveFrom", "[<", "<]"), ("moveTo", "{>", ">}")];

#[derive(Clone, Copy, PartialEq)]
pub enum Show {
    Changes,
    Accepted,
    Rejected,
}

/// The body on one line: `¶` ends a paragraph, `(a|b|)` is a row, and `^(...)` a note.
pub fn show(docx: &[u8], show: Show) -> String {
    let parts = parts(docx);
    let mut out = String::new();
    Shower { parts: &parts, show }.write(Document::parse(&parts["word/document.xml"]).unwrap().root(), &mut out);
    SIGNS.iter().fold(out, |out, (_, open, close)| out.replace(&format!("{close}{open}"), ""))
}

struct Shower<'a> {
    parts: &'a BTreeMap<String, String>,
    show: Show,
}

impl Shower<'_> {
    fn write(&self, node: Node, out: &mut String) {
        let children = |out: &mut String| node.children().for_each(|child| self.write(child, out));
        let marks_in = |path: &[&str]| {
            let properties = path.iter().try_fold(node, |node, &step| node.children().find(|&it| name(it) == step));
            properties.into_iter().flat_map(|it| it.children()).map(name).collect::<Vec<_>>()
        };
        match name(node) {
            "pPr" | "trPr" | "fPr" | "Fallback" => {}
            "t" | "delText" => out.push_str(node.text().unwrap_or_default()),
            "instrText" | "delInstrText" => out.push_str(&format!("«{}»", node.text().unwrap().trim())),
            "br" => out.push('↵'),
            "tab" => out.push('→'),
            "blip" => {
                let list = Document::parse(&self.parts["word/_rels/document.xml.rels"]).unwrap();
                let related = list.descendants().find(|it| it.attribute("Id") == attribute(node, "embed")).unwrap();
                out.push_str(&format!("▣{}", self.parts[&format!("word/{}", related.attribute("Target").unwrap())]));
            }
            reference @ ("footnoteReference" | "endnoteReference") => {
                let notes =
                    Document::parse(&self.parts[&format!("word/{}.xml", reference.replace("Reference", "s"))]).unwrap();
                let note = notes.root_element().children().find(|&it| attribute(it, "id") == attribute(node, "id"));
                out.push_str("^(");
                self.write(note.unwrap(), out);
                out.push(')');
            }
            "p" => {
                children(out);
                self.tracked(&marks_in(&["pPr", "rPr"]), out, &|out| out.push('¶'));
            }
            "tr" => self.tracked(&marks_in(&["trPr"]), out, &|out| {
                out.push('(');
                children(out);
                out.push(')');
            }),
            "tc" => {
                let flags = [("cellIns", "ins"), ("cellDel", "del")].into_iter();
                let marks: Vec<_> =
                    flags.filter(|(flag, _)| marks_in(&["tcPr"]).contains(flag)).map(|it| it.1).collect();
                self.tracked(&marks, out, &|out| {
                    children(out);
                    out.push('|');
                });
            }
            other => self.tracked(&[other], out, &children),
        }
    }

    fn tracked(&self, marks: &[&str], out: &mut String, content: &dyn Fn(&mut String)) {
        let gone: &[&str] = match self.show {
            Show::Changes => &[],
            Show::Accepted => &["del", "moveFrom"],
            Show::Rejected => &["ins", "moveTo"],
        };
        if !marks.iter().any(|mark| gone.contains(mark)) {
            let signs = SIGNS.iter().filter(|sign| self.show == Show::Changes && marks.contains(&sign.0));
            out.extend(signs.clone().map(|sign| sign.1));
            content(out);
            out.extend(signs.rev().map(|sign| sign.2));
        }
    }
}

pub fn assert_unique_ids(docx: &[u8]) {
    let mut ids = HashSet::new();
    for (_, xml) in parts(docx).iter().filter(|(name, _)| name.ends_with(".xml")) {
        for node in Document::parse(xml).unwrap().descendants() {
            if attribute(node, "author").is_some() && name(node) != "comment" || name(node) == "bookmarkStart" {
                assert!(ids.insert(attribute(node, "id").unwrap().to_owned()), "a repeated id in {xml}");
            }
        }
    }
}

/// Checks the rules of the format whose breach makes Word refuse a file, or resolve it wrongly.
pub fn assert_sound(docx: &[u8]) {
    assert_unique_ids(docx);
    let parts = parts(docx);
    let mut ids = HashSet::new();
    for (part, xml) in parts.iter().filter(|(name, _)| name.ends_with(".xml") || name.ends_with(".rels")) {
        let tree = Document::parse(xml).unwrap();
        let list = parts.get(&(part.replace("word/", "word/_rels/") + ".rels"));
        let (mut open_move, mut move_names, mut open_fields) = (None, BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for node in tree.descendants().filter(Node::is_element) {
            let around = node.ancestors().skip(1).map(name).take_while(|&it| it != "txbxContent");
            let tracker = around.into_iter().find(|&it| SIGNS.iter().any(|sign| sign.0 == it));

            if let Some(id) = attribute(node, "embed") {
                assert!(list.unwrap().contains(&format!("Id=\"{id}\"")), "{id} is not related");
            }
            match name(node) {
                "Relationship" if part.starts_with("word/") && node.attribute("TargetMode").is_none() => {
                    assert!(parts.contains_key(&format!("word/{}", node.attribute("Target").unwrap())))
                }
                "docPr" => assert!(ids.insert(format!("drawing {}", node.attribute("id").unwrap()))),
                "t" | "instrText" if node.tag_name().namespace() == Some(WORD) => assert_ne!(tracker, Some("del")),
                "delText" | "delInstrText" => assert_eq!(tracker, Some("del")),
                "p" | "hyperlink" | "fldSimple" | "ins" | "del" => assert_eq!(tracker, None, "{xml}"),
                "pPr" if node.parent().map(name) == Some("p") => assert!(node.prev_sibling_element().is_none()),
                "tc" => {
                    let last =
                        node.descendants().rfind(|&it| matches!(name(it), "p" | "tbl") && holder(it) == Some(node));
                    assert_eq!(last.map(name), Some("p"), "{xml}");
                }
                "fldChar" if attribute(node, "fldCharType") == Some("begin") => open_fields.push(tracker),
                "fldChar" if attribute(node, "fldCharType") == Some("end") => {
                    assert_eq!(open_fields.pop(), Some(tracker))
                }
                start @ ("moveFromRangeStart" | "moveToRangeStart") => {
                    assert_eq!(open_move.replace((start, attribute(node, "id"))), None, "nested moves in {xml}");
                    move_names.entry(attribute(node, "name")).or_default().push(start);
                }
                end @ ("moveFromRangeEnd" | "moveToRangeEnd") => {
                    assert_eq!(open_move.take(), Some((&*end.replace("End", "Start"), attribute(node, "id"))))
                }
                end @ ("moveFrom" | "moveTo") if node.has_children() => assert!(open_move.unwrap().0.starts_with(end)),
                _ => {}
            }
        }
        assert!(open_move.is_none() && open_fields.is_empty());
        assert!(move_names.values().all(|ends| ends.len() == 2 && ends[0] != ends[1]), "{move_names:?}");
    }
}
