//! Word and OpenDocument files in, and tracked changes out.

mod bad_input;
mod fidelity;
mod generated;
mod inspect;
mod libreoffice;
mod make;
mod meaning;
mod pandoc;
mod reading;
mod tracking;

use blockdiff::render::Style;
use blockdiff::render::docx::TrackedChanges;
use blockdiff::{Error, FilePair, Input, Options};

use crate::support::{fixtures, view};

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(fixtures().join("documents").join(name)).unwrap()
}

#[track_caller]
fn text(bytes: &[u8]) -> String {
    String::from_utf8(Input::new("file", bytes).into_text().unwrap().into()).unwrap()
}

fn read<'a>(old: &'a [u8], new: &'a [u8]) -> Result<FilePair<'a>, Error> {
    FilePair::new(Input::new("old", old).with_documents_read(true), Input::new("new", new).with_documents_read(true))
}

/// The view of two files, which must differ.
#[track_caller]
fn differences(old: &[u8], new: &[u8]) -> String {
    let pairs = [read(old, new).unwrap()];
    let script = blockdiff::compare(&pairs, &Options::default()).unwrap();
    assert!(script.differs());
    view(&script, &Style::default())
}

/// Tracked changes, which must be in the shapes that Word writes.
#[track_caller]
fn track_with(extension: &str, old: &[u8], new: &[u8], options: &Options) -> TrackedChanges {
    let pair = FilePair::new(Input::new(format!("old.{extension}"), old), Input::new(format!("new.{extension}"), new));
    let changes = TrackedChanges::new(&pair.unwrap(), options, "Ann", None).unwrap();
    inspect::assert_sound(changes.bytes());
    changes
}

#[track_caller]
fn track(old: &[u8], new: &[u8]) -> TrackedChanges {
    track_with("docx", old, new, &Options::default())
}

/// With the new file's own tracked changes kept.
#[track_caller]
fn keep_tracked(old: &[u8], new: &[u8]) -> TrackedChanges {
    let pair = FilePair::new(Input::new("old.docx", old), Input::new("new.docx", new)).unwrap();
    let changes = TrackedChanges::keeping_tracked(&pair, &Options::default(), "Cy", None).unwrap();
    inspect::assert_unique_ids(changes.bytes());
    changes
}
