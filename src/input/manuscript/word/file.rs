//! The parts of a Word file, as text and as trees.

use foldhash::HashSet;

use super::relationships::{self, Relationships};
use super::revisions::{self, Resolution};
use super::{names, resolver};
use crate::input::manuscript::fault::ManuscriptFault;
use crate::input::manuscript::model::NoteKind;
use crate::input::manuscript::package::Package;
use crate::input::manuscript::xml::{self, XmlNode, XmlTree};

pub(crate) const CONTENT_TYPES: &str = "[Content_Types].xml";
const KINDS_READ: [&str; 8] =
    ["styles", "numbering", "footnotes", "endnotes", "comments", "commentsExtended", "header", "footer"];

/// Spreadsheets and slides come in the same kind of package.
pub(crate) fn is_word(package: &mut Package) -> bool {
    const MAIN_TYPES: [&str; 4] =
        ["wordprocessingml.document.main", "wordprocessingml.template.main", "ms-word.document", "ms-word.template"];
    package.index("word/document.xml").is_some()
        || matches!(package.text(CONTENT_TYPES), Ok(Some(types)) if MAIN_TYPES.iter().any(|main| types.contains(main)))
}

pub(crate) struct WordFile<'a> {
    pub package: Package<'a>,
    /// The main part comes first.
    pub parts: Vec<WordPart>,
    /// How to read the tracked changes that are still in the parts.
    pub pending: Resolution,
}

pub(crate) struct WordPart {
    pub name: String,
    /// Such as `styles` or `header`, as the relationship to it says.
    pub kind: String,
    pub xml: String,
    /// Whether `xml` differs from the file's, as its tracked changes were resolved.
    pub is_resolved: bool,
    pub relationships: Relationships,
    may_be_tracked: bool,
}

impl<'a> WordFile<'a> {
    /// Leaves the tracked changes in the parts.
    pub fn open(mut package: Package<'a>) -> Result<Self, ManuscriptFault> {
        let roots = relationships::read(&mut package, "")?;
        let main = roots.values().find(|root| root.kind() == "officeDocument" && !root.is_external);
        let main = main.ok_or_else(|| ManuscriptFault::damaged("_rels/.rels", "it names no main part"))?;
        let main = WordPart::read(&mut package, &main.target, main.kind())?;
        let mut parts = Vec::new();
        let mut seen = HashSet::from_iter([package.index(&main.name)]);
        for related in
            main.relationships.values().filter(|related| KINDS_READ.contains(&related.kind()) && !related.is_external)
        {
            let index = package.index(&related.target);
            // A part that is listed and missing matters only if the text refers to it.
            if index.is_some() && seen.insert(index) {
                parts.push(WordPart::read(&mut package, &related.target, related.kind())?);
            }
        }
        parts.insert(0, main);
        Ok(WordFile { package, parts, pending: Resolution::Accept })
    }

    /// The same file without tracked changes.
    pub fn resolved(mut self, resolution: &Resolution) -> Result<Self, ManuscriptFault> {
        for part in self.parts.iter_mut().filter(|part| part.may_be_tracked) {
            let resolved = resolver::resolve(&xml::parse(&part.name, &part.xml)?, resolution);
            if let Some(resolved) = resolved {
                part.xml = resolved;
                part.is_resolved = true;
            }
        }
        Ok(self)
    }

    pub fn parse(&self) -> Result<ParsedFile<'_>, ManuscriptFault> {
        let trees = self.parts.iter().map(|part| xml::parse(&part.name, &part.xml)).collect::<Result<_, _>>()?;
        Ok(ParsedFile { file: self, trees })
    }
}

impl WordPart {
    fn read(package: &mut Package, name: &str, kind: &str) -> Result<Self, ManuscriptFault> {
        let xml = package.required_text(name)?;
        let mut may_be_tracked = false;
        package.allowance.admit(name, &xml, |element| may_be_tracked |= revisions::is_revision(element))?;
        let relationships = relationships::read(package, name)?;
        Ok(WordPart { name: name.into(), kind: kind.into(), xml, is_resolved: false, relationships, may_be_tracked })
    }
}

/// A file with the tree of each part.
pub(crate) struct ParsedFile<'a> {
    pub file: &'a WordFile<'a>,
    trees: Vec<XmlTree<'a>>,
}

/// A part and its root element.
#[derive(Clone, Copy)]
pub(crate) struct PartRoot<'a> {
    pub part: &'a WordPart,
    pub node: XmlNode<'a>,
}

impl ParsedFile<'_> {
    pub fn main(&self) -> PartRoot<'_> {
        PartRoot { part: &self.file.parts[0], node: self.trees[0].root_element() }
    }

    pub fn roots(&self) -> impl Iterator<Item = PartRoot<'_>> {
        self.file.parts.iter().zip(&self.trees).map(|(part, tree)| PartRoot { part, node: tree.root_element() })
    }

    pub fn root(&self, kind: &str) -> Option<PartRoot<'_>> {
        self.roots().find(|root| root.part.kind == kind)
    }

    /// The root of the part that holds `node`, which must be of this file.
    pub fn root_of(&self, node: XmlNode) -> PartRoot<'_> {
        let text = node.document().input_text();
        self.roots().find(|root| std::ptr::eq(root.part.xml.as_str(), text)).unwrap_or(self.main())
    }

    pub fn notes(&self, kind: NoteKind) -> Option<PartRoot<'_>> {
        self.root(kind.plural())
    }

    /// 0 for a Transitional file and 1 for a Strict one: the index of its namespaces in [`names::WORD`] and its like.
    pub fn dialect(&self) -> usize {
        usize::from(self.main().node.tag_name().namespace() == Some(names::WORD[1]))
    }
}
