//! Gives old text at its new place the spaces that it had around it.

use std::ops::Range;

use super::{MarkOrder, MarkPlacer};
use crate::render::latex::atom::Class;

/// The braces keep a command before it from swallowing the space.
const LEADING_SPACE: &[u8] = b"{} ";

impl MarkPlacer<'_> {
    /// Puts the `commands` that stand for a `run` of old atoms at a place.
    ///
    /// Space may part the atoms around the place. The commands stand before that space if they belong to the word
    /// before, as a comma or the last words of a paragraph do. Otherwise they stand after it.
    pub(super) fn insert_spaced(&mut self, place: usize, run: Range<usize>, mut commands: Vec<u8>) {
        let (old, new) = (&self.atoms.old, &self.atoms.new);
        let (before, next) = (&new.list[place - 1], &new.list[place]);
        let order = MarkOrder::Removal(run.start);
        let was_spaced = old.list[run.start].is_spaced;
        let follows_word = new.follows_words(place) && before.class != Class::Open;
        let ends_words = !new.is_in_line(place) || next.class == Class::Close;
        let belongs_to_word_before = follows_word && (!was_spaced || ends_words);

        if was_spaced && follows_word && (belongs_to_word_before || !next.is_spaced) {
            commands = [LEADING_SPACE, &commands].concat();
        }
        if belongs_to_word_before {
            if matches!(next.class, Class::Open | Class::Picture) && !new.is_in_line(place) {
                commands.push(b' ');
            }
            self.insert(before.bytes.end, order, commands);
            return;
        }
        let next_clings = next.class == Class::Close || (follows_word && !next.is_spaced && new.is_punctuation(place));
        let is_replaced = next.prints() && self.is_new(place);
        let had_space_after = old.list.get(run.end).is_some_and(|after| after.is_spaced || !old.is_in_line(run.end));
        if !next_clings && (is_replaced || had_space_after || next.is_spaced || ends_words) {
            commands.push(b' ');
        }
        self.insert_before(place, order, commands);
    }
}
