//! A Word document with tracked changes.

mod archive;
mod check;
mod formatting;
mod markup;
mod plain;
mod plan;
mod untracked;
mod write;

use std::borrow::Cow;
use std::time::SystemTime;

use formatting::Formatting;
use plan::{Links, Planner};
use untracked::Surroundings;
use write::Writer;

use crate::input::Document;
use crate::input::manuscript::model::Manuscript;
use crate::input::manuscript::word::{Resolution, WordFile};
use crate::input::manuscript::{Fault, Format, Layout, Package};
use crate::pair::{Pair, Side};
use crate::{Error, FilePair, Ignore, Input, Options, printable};

/// The new version of a file as a Word document, in which the changes from the old version are tracked.
///
/// ```
/// use blockdiff::render::docx::TrackedChanges;
/// use blockdiff::{FilePair, Input, Options};
///
/// let pair = FilePair::new(Input::new("old.md", b"The ferry left.\n"), Input::new("new.md", b"The boat left.\n"))?;
/// let changes = TrackedChanges::new(&pair, &Options::default(), "Editor", None)?;
/// assert_eq!(*Input::new("changes.docx", changes.bytes()).into_text()?, *b"The boat left.\n");
/// # Ok::<(), blockdiff::Error>(())
/// ```
#[derive(Debug)]
pub struct TrackedChanges {
    bytes: Vec<u8>,
    untracked: Vec<String>,
}

impl TrackedChanges {
    /// Compares two Word, OpenDocument or text files. A new Word file keeps its formatting; any other gives a plain one.
    ///
    /// Nothing that `options` ignores is left out, as rejecting all changes must give the old text.
    ///
    /// # Errors
    /// If a file has no text that can be read; or if accepting all changes would not give the new text, or rejecting
    /// them not the old one.
    pub fn new(pair: &FilePair, options: &Options, author: &str, date: Option<SystemTime>) -> Result<Self, Error> {
        let documents = pair.documents.as_ref();
        let unreadable = |side: Side| move |fault: Fault| fault.in_file(&documents[side].name);
        let untrackable = |cause: String| Error::Untrackable { files: pair.names(), cause };

        let sources = each_side(|side| Source::of(documents[side]).map_err(unreadable(side)))?;
        let open = |side: Side| WordFile::open(Package::open(&sources[side].docx)?, Resolution::Accept);
        let files = each_side(|side| open(side).map_err(unreadable(side)))?;
        let parsed = each_side(|side| files[side].parse().map_err(unreadable(side)))?;
        let mut manuscripts = each_side(|side| parsed[side].manuscript().map_err(unreadable(side)))?;
        let layouts = Pair::from_fn(|side| Layout::of(&mut manuscripts[side]));
        let links = links(documents, layouts.as_ref(), options)?;

        let (styles, are_word) = (parsed.as_ref().map(|file| file.styles()), sources.all(|source| source.is_word));
        let planner = Planner::new(&links, Formatting::new(styles.as_ref(), are_word));
        let mut writer = Writer::new(parsed.as_ref(), styles.as_ref(), planner, author, date);
        let bodies = manuscripts.as_ref().map(|manuscript| &manuscript.body[..]);
        let changes = writer.write(bodies).map_err(unreadable(Side::Old))?;
        let bytes =
            changes.pack(Some(files.as_ref().map(|file| file.package.clone()))).map_err(unreadable(Side::New))?;
        check::verify(&bytes, manuscripts.as_ref()).map_err(untrackable)?;

        let own = manuscripts.as_ref().map(Surroundings::of);
        let surroundings = Pair::from_fn(|side| sources[side].surroundings.as_ref().unwrap_or(&own[side]));
        let mut untracked = Surroundings::differences(surroundings, are_word);
        if are_word {
            untracked.extend(untracked::formatting(&writer.planner.formatting, parsed.as_ref(), bodies));
        }
        untracked.extend(writer.losses().map(|loss| untracked::loss(loss).to_owned()));
        if untracked.is_empty() && !writer.has_tracked_anything() && pair.bytes_differ() {
            untracked.push("only formatting or metadata differs".into());
        }
        for side in Side::BOTH {
            let name = documents[side].printable_name();
            if sources[side].had_tracked_changes || manuscripts[side].had_tracked_changes {
                untracked.push(format!("the earlier tracked changes in {name}, which are taken as accepted"));
            }
            untracked.extend(sources[side].omission.map(|omission| format!("{name}: {omission}")));
        }
        untracked.dedup();
        Ok(TrackedChanges { bytes, untracked: untracked.iter().map(|line| printable(line.as_bytes())).collect() })
    }

    /// The content of the .docx file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What differs and is not tracked, or is left out. Each is one line that is safe to print.
    pub fn untracked(&self) -> &[String] {
        &self.untracked
    }
}

fn each_side<T>(mut make: impl FnMut(Side) -> Result<T, Error>) -> Result<Pair<T>, Error> {
    Ok(Pair::new(make(Side::Old)?, make(Side::New)?))
}

fn links<'a>(documents: Pair<&Document>, layouts: Pair<&'a Layout>, options: &Options) -> Result<Links<'a>, Error> {
    let input = |side: Side| {
        let input = Input::new(&*documents[side].name, layouts[side].text.as_bytes());
        input.with_forced_text(true).with_paragraphs(layouts[side].first_lines())
    };
    let pairs = [FilePair::new(input(Side::Old), input(Side::New))?];
    let options = Options { ignore: Ignore::default(), ignore_matching: None, ..options.clone() };
    Ok(Links::new(&crate::compare(&pairs, &options)?, layouts))
}

/// One version as a Word file, and what was lost in making it one.
#[derive(Default)]
struct Source<'a> {
    docx: Cow<'a, [u8]>,
    is_word: bool,
    had_tracked_changes: bool,
    surroundings: Option<Surroundings>,
    omission: Option<&'static str>,
}

impl<'a> Source<'a> {
    fn of(document: &Document<'a>) -> Result<Self, Fault> {
        match Format::of(&document.name, document.bytes)? {
            Some(Format::Word(_)) => Ok(Source { docx: document.bytes.into(), is_word: true, ..Source::default() }),
            Some(format) => format.read(Source::of_open_document)?,
            None if document.is_binary() => Err(Fault::Binary),
            None => {
                let text = String::from_utf8_lossy(&document.text);
                let is_altered = matches!(text, Cow::Owned(_)) || !text.chars().all(markup::is_allowed);
                let omission = is_altered.then_some("control characters and stray bytes are written as symbols");
                let docx = plain::docx(&plain::paragraphs(&document.name, &text))?.into();
                Ok(Source { docx, omission, ..Source::default() })
            }
        }
    }

    fn of_open_document(manuscript: Manuscript) -> Result<Self, Fault> {
        let has_more = manuscript.asides.iter().any(|(_, blocks)| !blocks.is_empty())
            || !(manuscript.extras.pictures.is_empty() && manuscript.extras.comments.is_empty());
        Ok(Source {
            docx: plain::docx(&manuscript.body)?.into(),
            is_word: false,
            had_tracked_changes: manuscript.had_tracked_changes,
            surroundings: Some(Surroundings::of(&manuscript)),
            omission: has_more.then_some("its pictures, comments, text boxes, headers and footers are left out"),
        })
    }
}
