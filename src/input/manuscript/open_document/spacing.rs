//! A paragraph's content so far. White space in the XML is one space between words, and nothing at either end.

use std::sync::Arc;

use crate::input::manuscript::look::ResolvedLook;
use crate::input::manuscript::model::Inline;

#[derive(Default)]
pub(super) struct ParagraphContent<'a> {
    pub inlines: Vec<Inline<'a>>,
    /// The style of the paragraph, and then those of the spans that are open.
    pub styles: Vec<&'a str>,
    /// What those styles come to.
    pub look: Option<Arc<ResolvedLook>>,
    /// Whether there is text since the start of the paragraph, or since the last space that was written.
    follows_text: bool,
    /// A space that is written only if more text follows.
    space: Option<Inline<'a>>,
}

impl<'a> ParagraphContent<'a> {
    pub fn push(&mut self, inline: Inline<'a>) {
        if !inline.text.is_empty() {
            self.settle_space();
            self.follows_text = true;
        }
        self.inlines.push(Inline { look: self.look.clone(), ..inline });
    }

    /// Writes the space that is due, so that it lies before a bound that follows.
    pub fn settle_space(&mut self) {
        if let Some(space) = self.space.take()
            && self.follows_text
        {
            self.inlines.push(space);
            self.follows_text = false;
        }
    }

    fn new_space(&self) -> Inline<'a> {
        Inline { look: self.look.clone(), ..Inline::text(" ") }
    }

    pub fn push_collapsed(&mut self, text: &str) {
        let is_space = |character: char| character.is_ascii_whitespace();
        if text.starts_with(is_space) && self.space.is_none() {
            self.space = Some(self.new_space());
        }
        let words: Vec<&str> = text.split_ascii_whitespace().collect();
        if !words.is_empty() {
            self.push(Inline::text(words.join(" ")));
            self.space = text.ends_with(is_space).then(|| self.new_space());
        }
    }
}
