//! Ids and names that must be unique in a Word file.

use foldhash::HashSet;

use crate::input::manuscript::word::file::ParsedFile;
use crate::input::manuscript::word::names::name;
use crate::input::manuscript::xml;

pub struct UsedIds {
    /// Those of the new file's bookmarks, comments, tracked changes, moves, content controls and shapes.
    taken: HashSet<String>,
    last: u32,
    bookmarks: HashSet<String>,
}

impl UsedIds {
    pub fn of(file: &ParsedFile) -> Self {
        let mut ids = UsedIds { taken: HashSet::default(), last: 0, bookmarks: HashSet::default() };
        for node in file.roots().flat_map(|root| root.node.descendants()) {
            for attribute in node.attributes() {
                match attribute.name() {
                    "id" | "spid" => ids.taken.insert(attribute.value().into()),
                    "val" if name(node) == "id" => ids.taken.insert(attribute.value().into()),
                    "name" if name(node) == "bookmarkStart" => ids.bookmarks.insert(attribute.value().to_lowercase()),
                    "name" if name(node).starts_with("move") => ids.taken.insert(attribute.value().into()),
                    _ => continue,
                };
            }
        }
        ids
    }

    pub fn fresh(&mut self) -> u32 {
        self.last += 1;
        while self.taken.contains(&self.last.to_string()) {
            self.last += 1;
        }
        self.last
    }

    /// Takes `wanted` if it is free, and says whether it was.
    pub fn claim(&mut self, wanted: &str) -> bool {
        let was_given = wanted.parse::<u32>().is_ok_and(|number| number <= self.last);
        !was_given && self.taken.insert(wanted.into())
    }

    /// `wanted`, or else an id that differs from it in its last digits.
    pub fn like(&mut self, wanted: &str) -> String {
        let stem = wanted.trim_end_matches(|sign: char| sign.is_ascii_digit());
        let mut id = wanted.to_owned();
        while !self.claim(&id) {
            // Word numbers its shapes from 1025.
            id = format!("{stem}{}", 100_000 + self.fresh());
        }
        id
    }

    /// The name for both ends of a move, which none of the new file's own moves has.
    pub fn move_name(&self, number: usize) -> String {
        let mut name = format!("move{number}");
        while self.taken.contains(&name) {
            name.push('_');
        }
        name
    }

    /// Takes the name of an old bookmark if it is free, and says whether it was.
    pub fn claim_bookmark(&mut self, bookmark: xml::XmlNode) -> bool {
        xml::attribute(bookmark, "name").is_some_and(|name| self.bookmarks.insert(name.to_lowercase()))
    }
}
