//! Random documents and revisions, resolved both ways without the library's reader.

use blockdiff::Options;
use fastrand::Rng;
use proptest::prelude::*;

use super::inspect::{Show, show};
use super::make::*;
use super::track_with;
use crate::generate::config;
use crate::support::{UNITS, by};

#[derive(Clone)]
enum Item {
    Word(String),
    Field(String),
    Link(String),
    Note(String),
    Picture(u8),
    Bookmark,
}

#[derive(Clone)]
enum Block {
    Paragraph { items: Vec<Item>, is_heading: bool },
    Table(Vec<Vec<Vec<Block>>>),
}

struct Author {
    rng: Rng,
    notes: String,
    last_id: usize,
}

impl Author {
    fn words(&mut self, most: usize) -> String {
        let word = |rng: &mut Rng| format!("{}ø{} ", rng.lowercase(), rng.lowercase());
        (0..self.rng.usize(1..=most)).map(|_| word(&mut self.rng)).collect()
    }

    fn item(&mut self) -> Item {
        match self.rng.u8(..60) {
            0 => Item::Field(self.words(3)),
            1 => Item::Link(self.words(3)),
            2 => Item::Note(self.words(12)),
            3 => Item::Picture(self.rng.u8(..3)),
            4 => Item::Bookmark,
            5..10 => Item::Word([". ", " ", "| ", "# "][self.rng.usize(..4)].into()),
            _ => Item::Word(self.words(1)),
        }
    }

    fn block(&mut self, depth: usize) -> Block {
        if depth < 2 && self.rng.u8(..9) == 0 {
            let columns = self.rng.usize(1..3);
            return Block::Table((0..self.rng.usize(1..4)).map(|_| self.row(columns, depth)).collect());
        }
        let most = [1, 4, 30, 30][self.rng.usize(..4)];
        Block::Paragraph {
            items: (0..self.rng.usize(..most)).map(|_| self.item()).collect(),
            is_heading: self.rng.u8(..8) == 0,
        }
    }

    fn row(&mut self, columns: usize, depth: usize) -> Vec<Vec<Block>> {
        (0..columns).map(|_| (0..self.rng.usize(1..3)).map(|_| self.block(depth + 1)).collect()).collect()
    }

    /// Inserts, deletes, moves or copies a stretch.
    fn shuffle<T: Clone>(&mut self, all: &mut Vec<T>, fresh: T) {
        let start = self.rng.usize(..=all.len());
        let stretch = start..self.rng.usize(start..=all.len().min(start + all.len() / 2 + 1));
        let taken = match self.rng.u8(..6) {
            0 | 1 => vec![fresh],
            2 => all[stretch].to_vec(),
            3 => return drop(all.drain(stretch)),
            _ => all.drain(stretch).collect(),
        };
        let at = self.rng.usize(..=all.len());
        all.splice(at..at, taken);
    }

    fn revise(&mut self, blocks: &mut Vec<Block>, depth: usize) {
        let (at, choice) = (self.rng.usize(..=blocks.len()), self.rng.u8(..8));
        match (&mut blocks[at..], choice) {
            ([Block::Paragraph { items, .. }, ..], 0..2) => {
                let fresh = self.item();
                self.shuffle(items, fresh)
            }
            ([Block::Paragraph { items, is_heading }, ..], 2) => {
                let second = Block::Paragraph { items: items.split_off(items.len() / 2), is_heading: !*is_heading };
                blocks.insert(at + 1, second)
            }
            ([Block::Paragraph { items: first, .. }, Block::Paragraph { items, .. }, ..], 3) => {
                first.append(items);
                blocks.remove(at + 1);
            }
            ([block @ Block::Paragraph { .. }, ..], 4) if depth < 2 => {
                *block = Block::Table(vec![vec![vec![block.clone()]]])
            }
            ([Block::Table(rows), ..], 0..6) if !rows.is_empty() => {
                let row = self.rng.usize(..rows.len());
                if choice < 3 {
                    let fresh = self.row(rows[0].len(), depth);
                    return self.shuffle(rows, fresh);
                }
                self.revise(&mut rows[row][0], depth + 1)
            }
            _ => {
                let fresh = self.block(depth);
                self.shuffle(blocks, fresh)
            }
        }
    }

    fn item_xml(&mut self, item: &Item) -> String {
        self.last_id += 1;
        let id = self.last_id;
        match item {
            Item::Word(word) => {
                let (start, end) = word.split_at(self.rng.usize(..2));
                run(start) + &run(end)
            }
            Item::Field(result) => field("REF a", result),
            Item::Link(text) => format!(r#"<w:hyperlink w:anchor="a">{}</w:hyperlink>"#, run(text)),
            Item::Note(text) => {
                self.notes += &note("footnote", id, text);
                reference("footnote", id)
            }
            Item::Picture(number) => picture(&format!("p{number}"), id),
            Item::Bookmark => format!(r#"<w:bookmarkStart w:id="{id}" w:name="b{id}"/><w:bookmarkEnd w:id="{id}"/>"#),
        }
    }

    /// A table is followed by a paragraph, as in Word.
    fn xml(&mut self, blocks: &[Block]) -> String {
        let mut xml = String::new();
        for block in blocks {
            match block {
                Block::Paragraph { items, is_heading } => {
                    let start = if *is_heading { r#"<w:pPr><w:outlineLvl w:val="0"/></w:pPr>"# } else { "" };
                    let paragraph = p(&items.iter().fold(start.to_owned(), |xml, item| xml + &self.item_xml(item)));
                    let is_controlled = self.rng.u8(..12) == 0;
                    xml += &if is_controlled {
                        format!("<w:sdt><w:sdtContent>{paragraph}</w:sdtContent></w:sdt>")
                    } else {
                        paragraph
                    };
                }
                Block::Table(rows) if rows.is_empty() => {}
                Block::Table(rows) => {
                    xml += if xml.ends_with("</w:tbl>") { "<w:p/>" } else { "" };
                    xml += &table(
                        &rows
                            .iter()
                            .map(|row| row.iter().map(|cell| self.xml(cell)).collect())
                            .collect::<Vec<Vec<_>>>(),
                    );
                }
            }
        }
        if xml.is_empty() || xml.ends_with("</w:tbl>") { xml + "<w:p/>" } else { xml }
    }

    fn file(&mut self, blocks: &[Block]) -> Vec<u8> {
        let file = Docx::new(&self.xml(blocks)).with("footnotes", &std::mem::take(&mut self.notes));
        (0..3).fold(file, |file, number| file.with_file(&format!("p{number}"), "image", &number.to_string())).bytes()
    }
}

/// An old and a new Word file.
pub fn revision(seed: u64) -> (Vec<u8>, Vec<u8>) {
    let mut author = Author { rng: Rng::with_seed(seed), notes: String::new(), last_id: 0 };
    let mut blocks: Vec<Block> = (0..author.rng.usize(..14)).map(|_| author.block(0)).collect();
    let old = author.file(&blocks);
    (0..author.rng.usize(1..9)).for_each(|_| author.revise(&mut blocks, 0));
    (old, author.file(&blocks))
}

proptest! {
    #![proptest_config(config(400))]

    #[test]
    fn accepting_gives_the_new_document_and_rejecting_the_old(seed: u64, unit in 0..UNITS.len(), finds_moves: bool) {
        let ((old, new), mut options): (_, Options) = (revision(seed), by(UNITS[unit]));
        options.find_moves = finds_moves || unit == 0;
        let tracked = track_with("docx", &old, &new, &options);
        prop_assert_eq!(show(tracked.bytes(), Show::Accepted), show(&new, Show::Changes));
        let rejected = show(tracked.bytes(), Show::Rejected).replace(r#"«HYPERLINK \l "a"»"#, "");
        prop_assert_eq!(rejected, show(&old, Show::Changes));
    }
}
