//! One value for each of the three texts of a merge.

use std::ops::{Index, IndexMut};

/// Who made a version of the base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
    /// The base has no author.
    pub fn from_fn(mut make: impl FnMut(Option<Author>) -> T) -> Self {
        Three { ours: make(Some(Author::Ours)), base: make(None), theirs: make(Some(Author::Theirs)) }
    }

    pub fn get(self, which: Option<Author>) -> T {
        match which {
            Some(Author::Ours) => self.ours,
            None => self.base,
            Some(Author::Theirs) => self.theirs,
        }
    }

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
        self.as_ref().get(Some(author))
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
pub(super) type Ranges = Three<std::ops::Range<usize>>;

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
