//! Seeded inputs: made-up prose and code with revisions, and a few awkward shapes.

use std::fs;
use std::path::Path;

use anyhow::Result;
use fastrand::Rng;

/// Paragraphs, each a list of words.
type Book = Vec<Vec<String>>;

pub struct Writer {
    rng: Rng,
    vocabulary: Vec<String>,
}

impl Writer {
    pub fn new() -> Self {
        let mut rng = Rng::with_seed(1);
        let word = |rank: usize| (0..rng.usize(1..3) + rank.ilog(5) as usize).map(|_| rng.lowercase()).collect();
        Writer { vocabulary: (1..20_000).map(word).collect(), rng }
    }

    /// Words are as frequent as in a language: in inverse proportion to their rank.
    fn word(&mut self) -> String {
        self.vocabulary[(self.vocabulary.len() as f64).powf(self.rng.f64()) as usize - 1].clone()
    }

    fn paragraph(&mut self) -> Vec<String> {
        let mut words: Vec<String> = (0..self.rng.usize(10..110)).map(|_| self.word()).collect();
        for at in (0..words.len()).rev().step_by(self.rng.usize(9..22)) {
            words[at].push('.');
            words.get_mut(at + 1).into_iter().for_each(|next| next[..1].make_ascii_uppercase());
        }
        words
    }

    pub fn book(&mut self, paragraphs: usize) -> Book {
        (0..paragraphs).map(|_| self.paragraph()).collect()
    }

    /// Moves one paragraph in fifty, and changes a word in one in ten.
    pub fn revised(&mut self, book: &Book) -> Book {
        let mut book = book.clone();
        for _ in 0..book.len().div_ceil(50) {
            let paragraph = book.remove(self.rng.usize(..book.len()));
            book.insert(self.rng.usize(..=book.len()), paragraph);
        }
        for paragraph in book.iter_mut().step_by(10) {
            let at = self.rng.usize(..paragraph.len());
            paragraph[at] = self.word();
        }
        book
    }
}

pub fn wrapped(book: &Book, words_per_line: usize) -> String {
    let lines = |paragraph: &Vec<String>| {
        paragraph.chunks(words_per_line).map(|line| line.join(" ") + "\n").collect::<String>()
    };
    book.iter().map(lines).collect::<Vec<_>>().join("\n")
}

/// Each paragraph as a function, with the same few statements in all of them.
fn as_code(book: &Book) -> String {
    let statement = |words: &[String]| match words {
        [a, b, c, d] if a.len() < 3 => format!("  if( p->{b}==0 ){{\n    return {c}_error({a}, {d});\n  }}\n"),
        _ => format!("  rc = {}(db, {});\n", words[0], words[1..].join(", ")),
    };
    let function = |words: &Vec<String>| {
        format!(
            "static int {}(Db *db){{\n  int rc = 0;\n{}  return rc;\n}}\n\n",
            words[..3].join("_"),
            words.chunks(4).map(statement).collect::<String>()
        )
    };
    book.iter().map(function).collect::<String>().replace('.', "")
}

/// Writes the `texts` to `old` and `new` in a pair's `folder`. `suffix` is their extension, or their path within.
pub fn save(folder: &Path, suffix: &str, texts: [String; 2]) -> Result<()> {
    for (side, text) in ["old", "new"].into_iter().zip(texts) {
        let path = folder.join(format!("{side}{suffix}"));
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::write(path, text)?;
    }
    Ok(())
}

pub fn write(folder: &Path) -> Result<()> {
    let pair = |name: &str, old: String, new: String| save(&folder.join(name), ".txt", [old, new]);
    let mut writer = Writer::new();
    let mut rng = Rng::with_seed(2);
    let book = writer.book(12_000);
    let revised = writer.revised(&book);
    let (chapter, tenth, text) = (book[..150].to_vec(), book[..1200].to_vec(), wrapped(&book, 13));
    pair("chapter", wrapped(&chapter, 13), wrapped(&writer.revised(&chapter), 13))?;
    pair("book", text.clone(), wrapped(&revised, 13))?;
    pair("book-rewrapped", text.clone(), wrapped(&revised, 11))?;
    pair("tenth-rewrapped", wrapped(&tenth, 13), wrapped(&writer.revised(&tenth), 11))?;
    pair("code", as_code(&book), as_code(&revised))?;
    pair("unrelated", wrapped(&book[..6000].to_vec(), 13), wrapped(&book[6000..].to_vec(), 13))?;
    pair("one-line", text.replace('\n', " "), wrapped(&revised, 13).replace('\n', " "))?;
    pair("periodic", "a\nb\n".repeat(500_000), "a\nb\n".repeat(250_000) + &"b\na\n".repeat(250_000))?;
    let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
    rng.shuffle(&mut lines);
    pair("shuffled", text.clone(), lines.concat())?;
    let mut symbols = || (0..500_000).map(|_| if rng.bool() { "0\n" } else { "1\n" }).collect();
    pair("two-symbols", symbols(), symbols())
}
