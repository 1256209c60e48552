//! Random documents and revisions, resolved both ways without the library's reader.

use blockdiff::Options;
use fastrand::Rng;
use proptest::prelude::*;

use super::inspect::{Show, show};
use super::make::*;
use super::{keep_tracked, track_with};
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
    Bold(String),
    Box(String),
    Control(String),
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
            10 | 11 => Item::Bold(self.words(2)),
            12 => Item::Box(self.words(5)),
            13 => Item::Control(self.words(2)),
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
            ([Block::Table(rows), ..], 6) if !rows.is_empty() => {
                let column = self.rng.usize(..=rows[0].len());
                for row in rows {
                    row.insert(column, vec![self.block(2)]);
                }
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
            Item::Bold(text) => set(if self.rng.u8(..4) == 0 { "<w:i/>" } else { "<w:b/>" }, text),
            Item::Box(text) => text_box(text),
            Item::Control(text) => format!("<w:sdt><w:sdtContent>{}</w:sdtContent></w:sdt>", run(text)),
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

/// Word files, each a revision of the one before.
pub fn revisions<const COUNT: usize>(seed: u64) -> [Vec<u8>; COUNT] {
    let mut author = Author { rng: Rng::with_seed(seed), notes: String::new(), last_id: 0 };
    let mut blocks: Vec<Block> = (0..author.rng.usize(..14)).map(|_| author.block(0)).collect();
    std::array::from_fn(|_| {
        let file = author.file(&blocks);
        (0..author.rng.usize(1..9)).for_each(|_| author.revise(&mut blocks, 0));
        file
    })
}

/// A deleted link comes back as a field.
fn rejected(docx: &[u8]) -> String {
    show(docx, Show::Rejected).replace(r#"«HYPERLINK \l "a"»"#, "")
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn accepting_gives_the_new_document_and_rejecting_the_old(seed: u64, unit in 0..UNITS.len(), finds_moves: bool) {
        let [old, new] = revisions(seed);
        let mut options: Options = by(UNITS[unit]);
        options.find_moves = finds_moves || unit == 0;
        let tracked = track_with("docx", &old, &new, &options);
        prop_assert_eq!(show(tracked.bytes(), Show::Accepted), show(&new, Show::Changes));
        prop_assert_eq!(rejected(tracked.bytes()), show(&old, Show::Changes));
        let lost_formatting = tracked.untracked().iter().find(|line| line.contains("bold") || line.contains("italic"));
        prop_assert_eq!(lost_formatting, None);
    }

    #[test]
    fn changes_made_with_and_without_tracking_add_up(seed: u64) {
        let [sent, silently_changed, last] = revisions(seed);
        let returned = track_with("docx", &silently_changed, &last, &Options::default());
        let kept = keep_tracked(&sent, returned.bytes());
        prop_assert_eq!(show(kept.bytes(), Show::Accepted), show(&last, Show::Changes));
        // Word keeps a tracked mark at the end of a cell or before a table, so empty paragraphs may differ.
        let words = |shown: String| shown.replace('¶', "");
        prop_assert_eq!(words(rejected(kept.bytes())), words(show(&sent, Show::Changes)));
    }
}
