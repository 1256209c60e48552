//! Reading PDF.

mod bad_input;
mod command_line;
mod layouts;
mod make;
mod producers;
mod reading;
mod typeset;

use blockdiff::{FilePair, Input, Options};

use crate::support::{style, view};
use make::Pdf;

fn text(pdf: &Pdf) -> String {
    let bytes = pdf.bytes();
    String::from_utf8(Input::new("a.pdf", &bytes).into_text().unwrap().into_owned()).unwrap()
}

fn pair<'a>(old: &'a [u8], new: &'a [u8]) -> Result<FilePair<'a>, blockdiff::Error> {
    FilePair::new(Input::new("old", old).with_documents_read(true), Input::new("new", new).with_documents_read(true))
}

fn compared(old: &[u8], new: &[u8]) -> String {
    let pairs = [pair(old, new).unwrap()];
    view(&blockdiff::compare(&pairs, &Options::default()).unwrap(), &style(false, None, None))
}

/// Sections of paragraphs, in the layout of the text that is compared. No sentence is there twice.
fn story(seed: u64, paragraphs: usize) -> String {
    let words: Vec<&str> = "the harbour keeper measured every morning a northern current beside lighthouse while \
        fishermen repaired their nets and observers recorded temperature of water in shallow channels well-known"
        .split(' ')
        .collect();
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = String::new();
    for paragraph in 0..paragraphs {
        if paragraph % 8 == 0 {
            text += &format!("# Voyage {}\n\n", char::from(b'A' + (paragraph / 8) as u8));
        }
        let mut sentences = Vec::new();
        for _ in 0..random.usize(2..6) {
            let middle: Vec<&str> = (0..random.usize(8..20)).map(|_| words[random.usize(..words.len())]).collect();
            sentences.push(format!("Then {}.", middle.join(" ")));
        }
        text += &(sentences.join(" ") + "\n\n");
    }
    text.trim_end().to_owned() + "\n"
}
