//! Word's .docx: a main part, whose relationships name the parts with styles, notes, headers and comments.

mod fields;
mod inlines;
pub(crate) mod names;
pub(crate) mod relationships;
mod revisions;
mod story;
mod styles;
mod symbols;

use foldhash::HashSet;

pub(crate) use fields::code as field_code;
use relationships::Relationships;
pub(crate) use revisions::Resolution;
pub(crate) use styles::Styles;

use super::model::{Manuscript, NoteKind};
use super::xml::{self, Node, Tree};
use super::{Fault, Package};

pub(crate) const CONTENT_TYPES: &str = "[Content_Types].xml";
const KINDS_READ: [&str; 7] = ["styles", "numbering", "footnotes", "endnotes", "comments", "header", "footer"];

/// Spreadsheets and slides come in the same kind of package.
pub(super) fn is_word(package: &mut Package) -> bool {
    const MAIN_TYPES: [&str; 4] =
        ["wordprocessingml.document.main", "wordprocessingml.template.main", "ms-word.document", "ms-word.template"];
    package.index("word/document.xml").is_some()
        || matches!(package.text(CONTENT_TYPES), Ok(Some(types)) if MAIN_TYPES.iter().any(|main| types.contains(main)))
}

pub(crate) struct WordFile<'a> {
    pub package: Package<'a>,
    /// The main part comes first.
    pub parts: Vec<Part>,
}

pub(crate) struct Part {
    pub name: String,
    /// As the relationship to it says.
    pub kind: String,
    /// With its tracked changes resolved.
    pub xml: String,
    pub had_tracked_changes: bool,
    pub relationships: Relationships,
}

impl<'a> WordFile<'a> {
    pub fn open(mut package: Package<'a>, resolution: Resolution) -> Result<Self, Fault> {
        let roots = relationships::read(&mut package, "")?;
        let main = roots.values().find(|root| root.kind() == "officeDocument" && !root.is_external);
        let main = main.ok_or_else(|| Fault::damaged("_rels/.rels", "it names no main part"))?;
        let main = Part::read(&mut package, &main.target, main.kind(), resolution)?;
        let (mut parts, mut seen) = (Vec::new(), HashSet::from_iter([package.index(&main.name)]));
        for related in main.relationships.values().filter(|it| KINDS_READ.contains(&it.kind()) && !it.is_external) {
            let index = package.index(&related.target);
            // A part that is listed and missing matters only if the text refers to it.
            if index.is_some() && seen.insert(index) {
                parts.push(Part::read(&mut package, &related.target, related.kind(), resolution)?);
            }
        }
        parts.insert(0, main);
        Ok(WordFile { package, parts })
    }

    pub fn parse(&self) -> Result<Parsed<'_>, Fault> {
        let trees = self.parts.iter().map(|part| xml::parse(&part.name, &part.xml)).collect::<Result<_, _>>()?;
        Ok(Parsed { file: self, trees })
    }
}

impl Part {
    fn read(package: &mut Package, name: &str, kind: &str, resolution: Resolution) -> Result<Self, Fault> {
        let (mut xml, mut may_be_tracked) = (package.required_text(name)?, false);
        package.allowance.admit(name, &xml, |element| may_be_tracked |= revisions::is_revision(element))?;
        let resolved = if may_be_tracked { revisions::resolve(&xml::parse(name, &xml)?, resolution) } else { None };
        let had_tracked_changes = resolved.map(|resolved| xml = resolved).is_some();
        let relationships = relationships::read(package, name)?;
        Ok(Part { name: name.into(), kind: kind.into(), xml, had_tracked_changes, relationships })
    }
}

pub(crate) struct Parsed<'a> {
    pub file: &'a WordFile<'a>,
    trees: Vec<Tree<'a>>,
}

/// A part and its root element.
#[derive(Clone, Copy)]
pub(crate) struct Root<'a> {
    pub part: &'a Part,
    pub node: Node<'a>,
}

impl Parsed<'_> {
    pub fn manuscript(&self) -> Result<Manuscript<'_>, Fault> {
        story::read(self)
    }

    pub fn main(&self) -> Root<'_> {
        Root { part: &self.file.parts[0], node: self.trees[0].root_element() }
    }

    pub fn roots(&self) -> impl Iterator<Item = Root<'_>> {
        self.file.parts.iter().zip(&self.trees).map(|(part, tree)| Root { part, node: tree.root_element() })
    }

    pub fn root(&self, kind: &str) -> Option<Root<'_>> {
        self.roots().find(|root| root.part.kind == kind)
    }

    pub fn notes(&self, kind: NoteKind) -> Option<Root<'_>> {
        self.root(&format!("{}s", kind.name()))
    }

    /// The index of its namespaces in [`names::WORD`] and its like.
    pub fn dialect(&self) -> usize {
        usize::from(self.main().node.tag_name().namespace() == Some(names::WORD[1]))
    }

    pub fn styles(&self) -> Styles<'_> {
        Styles::new(self.root("styles").map(|root| root.node))
    }
}
