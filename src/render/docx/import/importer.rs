//! What has been brought into the new file so far.

use std::collections::{BTreeMap, VecDeque};

use foldhash::{HashMap, HashSet};

use super::ids::UsedIds;
use super::target::OutputPart;
use crate::input::manuscript::word::file::ParsedFile;
use crate::input::manuscript::word::looks::WordLooks;
use crate::input::manuscript::word::names;
use crate::input::manuscript::word::relationships::Relationship;
use crate::input::manuscript::xml::{self, XmlNode};
use crate::pair::Pair;
use crate::render::docx::archive::{ArchiveChanges, folder};

pub struct Importer<'a> {
    pub files: Pair<&'a ParsedFile<'a>>,
    pub looks: Pair<&'a WordLooks<'a>>,
    pub ids: UsedIds,
    pub changes: ArchiveChanges,
    /// The new id of each old list that has one.
    pub lists: HashMap<&'a str, String>,
    /// The name of the current part: the one that is being written.
    pub part: String,
    targets: BTreeMap<String, OutputPart<'a>>,
    /// The names of the parts that were added.
    added: HashSet<String>,
    /// The ids of the styles that were added, by their old ones.
    pub(super) styles: HashMap<&'a str, String>,
    /// The old styles and lists that have been given an id, and have yet to be copied.
    pub(super) waiting: VecDeque<XmlNode<'a>>,
    pub(super) last_list_id: u64,
    /// The new name of each old part that is needed.
    pub(super) copies: BTreeMap<String, String>,
}

impl<'a> Importer<'a> {
    pub fn new(files: Pair<&'a ParsedFile<'a>>, looks: Pair<&'a WordLooks<'a>>) -> Self {
        Importer {
            files,
            looks,
            ids: UsedIds::of(files.new),
            changes: ArchiveChanges::default(),
            lists: HashMap::default(),
            part: files.new.main().part.name.clone(),
            targets: BTreeMap::new(),
            added: HashSet::default(),
            styles: HashMap::default(),
            waiting: VecDeque::new(),
            last_list_id: looks.new.lists.last_id(),
            copies: BTreeMap::new(),
        }
    }

    /// The part that is being written.
    pub(super) fn target(&mut self) -> &mut OutputPart<'a> {
        if !self.targets.contains_key(&self.part) {
            let existing = self.files.new.roots().find(|root| root.part.name == self.part);
            self.declare_like(existing.unwrap_or(self.files.new.main()).node);
        }
        self.targets.get_mut(&self.part).expect("it was just added")
    }

    /// Gives the part that is being written, which is a new one, the namespaces of `root`.
    pub fn declare_like(&mut self, root: XmlNode<'a>) {
        self.targets.insert(self.part.clone(), OutputPart::new(root, self.files.new.dialect()));
    }

    /// The prefix in the current part of one of Word's `namespaces`, which has one for each dialect.
    pub fn prefix(&mut self, namespaces: [&str; 2], usual: &str) -> String {
        let uri = namespaces[self.files.new.dialect()];
        self.target().prefix(uri, usual)
    }

    /// The name of the new file's part of a `kind` such as `styles`. If there is none, it is added.
    pub fn part_of_kind(&mut self, kind: &str) -> String {
        if let Some(root) = self.files.new.root(kind) {
            return root.part.name.clone();
        }
        let main = &self.files.new.main().part.name;
        let is_free = |name: &String| self.files.new.file.package.index(name).is_none();
        let mut names = (0..).map(|number| format!("{}{kind}{}.xml", folder(main), "_".repeat(number)));
        let name = names.find(is_free).unwrap_or_default();
        if self.added.insert(name.clone()) {
            self.register(&name, kind);
        }
        name
    }

    /// Adds a further part of a `kind` such as `header`. Returns its name, and the id by which the main part knows it.
    pub fn add_part(&mut self, kind: &str) -> (String, String) {
        let name = self.unused_name(&format!("{}{kind}", folder(&self.files.new.main().part.name)), "xml");
        let id = self.register(&name, kind);
        (name, id)
    }

    /// Gives a new part its content type and a relationship from the main part. Returns the id of that.
    fn register(&mut self, name: &str, kind: &str) -> String {
        let uri = format!("{}/{kind}", names::RELATIONSHIPS[self.files.new.dialect()]);
        self.changes.set_word_type(name, kind);
        let main = &self.files.new.main().part.name;
        self.relate(main, &Relationship { uri, target: name.into(), is_external: false })
    }

    /// Returns the id of the relationship.
    pub(super) fn relate(&mut self, part: &str, related: &Relationship) -> String {
        let parts = &self.files.new.file.parts;
        loop {
            let id = format!("rIdOld{}", self.ids.fresh());
            if !parts.iter().any(|part| part.relationships.contains_key(&id)) {
                self.changes.add_relationship(part, &id, related);
                return id;
            }
        }
    }

    pub(super) fn unused_name(&mut self, stem: &str, extension: &str) -> String {
        loop {
            let name = format!("{stem}Former{}.{extension}", self.ids.fresh());
            if self.files.new.file.package.index(&name).is_none() {
                return name;
            }
        }
    }

    /// Stores the current part. Its root is the new file's, or else a new element called `name`.
    pub fn store(&mut self, name: &str, content: &str) {
        let existing = self.files.new.roots().find(|root| root.part.name == self.part);
        let mut xml = self.target().start(existing.is_none().then_some(name));
        xml.push_str(content);
        match existing {
            Some(root) => xml::close(root.node, &mut xml),
            None => xml.extend(["</w:", name, ">"]),
        }
        self.changes.parts.insert(self.part.clone(), xml);
    }
}
