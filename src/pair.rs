//! One value for the old side and one for the new.

use std::ops::{Index, IndexMut};

/// One of the two sides of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Old,
    New,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Old, Side::New];

    pub fn other(self) -> Side {
        match self {
            Side::Old => Side::New,
            Side::New => Side::Old,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Pair<T> {
    pub old: T,
    pub new: T,
}

impl<T> Pair<T> {
    pub fn new(old: T, new: T) -> Self {
        Pair { old, new }
    }

    pub fn from_fn(mut make: impl FnMut(Side) -> T) -> Self {
        Pair::new(make(Side::Old), make(Side::New))
    }

    pub fn map<U>(self, mut convert: impl FnMut(T) -> U) -> Pair<U> {
        Pair::new(convert(self.old), convert(self.new))
    }

    pub fn as_ref(&self) -> Pair<&T> {
        Pair::new(&self.old, &self.new)
    }

    pub fn all(&self, holds: impl Fn(&T) -> bool) -> bool {
        holds(&self.old) && holds(&self.new)
    }

    pub fn any(&self, holds: impl Fn(&T) -> bool) -> bool {
        holds(&self.old) || holds(&self.new)
    }
}

impl<T> Pair<Vec<T>> {
    pub fn slices(&self) -> Pair<&[T]> {
        Pair::new(&self.old, &self.new)
    }
}

impl Pair<usize> {
    pub fn sum(self) -> usize {
        self.old + self.new
    }

    pub fn larger(self) -> usize {
        self.old.max(self.new)
    }

    pub fn smaller(self) -> usize {
        self.old.min(self.new)
    }

    pub fn product(self) -> usize {
        self.old.saturating_mul(self.new)
    }
}

impl<T> Index<Side> for Pair<T> {
    type Output = T;

    fn index(&self, side: Side) -> &T {
        match side {
            Side::Old => &self.old,
            Side::New => &self.new,
        }
    }
}

impl<T> IndexMut<Side> for Pair<T> {
    fn index_mut(&mut self, side: Side) -> &mut T {
        match side {
            Side::Old => &mut self.old,
            Side::New => &mut self.new,
        }
    }
}
