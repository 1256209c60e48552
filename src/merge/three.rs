//! One value for each of the three texts of a merge.

use std::ops::{Index, IndexMut, Range};

use crate::align::Bytes;

/// Who made a version of the base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Author {
    Ours,
    Theirs,
}

impl Author {
    pub const BOTH: [Author; 2] = [Author::Ours, Author::Theirs];

    pub fn other(self) -> Author {
        match self {
            Author::Ours => Author::Theirs,
            Author::Theirs => Author::Ours,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Author::Ours => "ours",
            Author::Theirs => "theirs",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Three<T> {
    pub ours: T,
    pub base: T,
    pub theirs: T,
}

impl<T> Three<T> {
    pub fn as_ref(&self) -> Three<&T> {
        Three { ours: &self.ours, base: &self.base, theirs: &self.theirs }
    }

    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Three<U> {
        Three { ours: convert(self.ours), base: convert(self.base), theirs: convert(self.theirs) }
    }

    pub fn zip<U>(self, others: Three<U>) -> Three<(T, U)> {
        Three { ours: (self.ours, others.ours), base: (self.base, others.base), theirs: (self.theirs, others.theirs) }
    }

    pub fn into_array(self) -> [T; 3] {
        [self.ours, self.base, self.theirs]
    }

    pub fn any(self, holds: impl Fn(T) -> bool) -> bool {
        self.into_array().into_iter().any(holds)
    }
}

impl<T: PartialEq> Three<T> {
    /// The one rule of every merge: a change wins over no change, and the same change counts once.
    pub fn agreed(self) -> Option<T> {
        if self.ours == self.base {
            Some(self.theirs)
        } else if self.theirs == self.base || self.theirs == self.ours {
            Some(self.ours)
        } else {
            None
        }
    }
}

impl<T, E> Three<Result<T, E>> {
    pub fn transpose(self) -> Result<Three<T>, E> {
        Ok(Three { ours: self.ours?, base: self.base?, theirs: self.theirs? })
    }
}

impl<T> Index<Author> for Three<T> {
    type Output = T;

    fn index(&self, author: Author) -> &T {
        match author {
            Author::Ours => &self.ours,
            Author::Theirs => &self.theirs,
        }
    }
}

impl<T> IndexMut<Author> for Three<T> {
    fn index_mut(&mut self, author: Author) -> &mut T {
        match author {
            Author::Ours => &mut self.ours,
            Author::Theirs => &mut self.theirs,
        }
    }
}

/// Some bytes of each text.
pub(super) type Ranges = Three<Range<usize>>;

impl Ranges {
    pub fn between(start: Three<usize>, end: Three<usize>) -> Ranges {
        start.zip(end).map(|(start, end)| start..end)
    }

    pub fn start(&self) -> Three<usize> {
        self.as_ref().map(|range| range.start)
    }

    pub fn end(&self) -> Three<usize> {
        self.as_ref().map(|range| range.end)
    }

    pub fn of<'t>(&self, texts: Three<&'t [u8]>) -> Three<&'t [u8]> {
        texts.zip(self.clone()).map(|(text, range)| &text[range])
    }
}

/// Keeps one place in all three texts, while the changes of both sides are passed in the order of the base.
#[derive(Default)]
pub(super) struct SharedPlace {
    pub offsets: Three<usize>,
}

impl SharedPlace {
    /// Passes text that neither side changed, up to this offset of the base. It never goes back.
    pub fn advance_to(&mut self, base: usize) {
        let distance = base.saturating_sub(self.offsets.base);
        self.offsets = self.offsets.map(|offset| offset + distance);
    }

    /// Passes a change, whose old side is the base. A longer change of the other side may have led beyond it already.
    pub fn pass(&mut self, author: Author, change: &Bytes) {
        self.advance_to(change.old.end);
        let beyond = self.offsets.base - change.old.end;
        self.offsets[author] = change.new.end + beyond;
    }
}
