//! Writes a paragraph's text with signs for the formatting that changes its meaning: `10⁵`, `V~max~`, `~~void~~`.

use crate::input::manuscript::features::{AddedSign, Effect, Features, PlacedPicture};
use crate::input::manuscript::look::Effects;
use crate::input::manuscript::model::{CompositeKind, Inline, InlineKind};

/// The characters that Unicode has in raised and in lowered form, and those forms.
const ON_THE_LINE: &str = "0123456789+-−=()";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₋₌₍₎";

pub(super) fn write<'m, 'a: 'm>(
    inlines: impl Iterator<Item = &'m Inline<'a>>,
    text: &mut String,
    features: &mut Features,
) {
    let mut writer = EffectWriter { text, features, open: Vec::new(), space: String::new() };
    for inline in inlines {
        writer.inline(inline);
    }
    writer.change_to(Effects::default());
}

pub(super) fn add_picture(inline: &Inline, at: usize, features: &mut Features) {
    if let Some(picture) = inline.graphic().and_then(|graphic| graphic.picture.as_ref()) {
        features.pictures.push(PlacedPicture { at, part: picture.part.clone() });
    }
}

struct EffectWriter<'p> {
    text: &'p mut String,
    features: &'p mut Features,
    /// The effects in force, from the outermost, each with the offset of its first sign.
    open: Vec<(Effect, usize)>,
    /// White space that is held back, so that it lies outside any sign that follows.
    space: String,
}

impl EffectWriter<'_> {
    fn inline(&mut self, inline: &Inline) {
        add_picture(inline, self.text.len(), self.features);
        let (leading, rest) = inline.text.split_at(inline.text.len() - inline.text.trim_start().len());
        let (words, trailing) = rest.split_at(rest.trim_end().len());
        self.space.push_str(leading);
        if words.is_empty() {
            return;
        }
        let mut effects = inline.look.as_ref().map(|look| look.effects).unwrap_or_default();
        // A note's reference is always raised, which says nothing.
        if inline.note().is_some() {
            effects.set(Effect::Raised, false);
        }
        self.change_to(effects);
        let bytes = self.text.len()..self.text.len() + words.len();
        match &inline.kind {
            InlineKind::Note(_) => self.features.added_signs.push((bytes, AddedSign::NoteReference)),
            InlineKind::Composite(composite) if composite.kind == CompositeKind::Equation => {
                self.features.equations.push(bytes)
            }
            _ => {}
        }
        self.text.push_str(words);
        self.space.push_str(trailing);
    }

    /// Ends the effects that do not go on, writes the space that was held back, and begins the new ones.
    fn change_to(&mut self, effects: Effects) {
        let staying = self.open.iter().zip(effects.iter()).take_while(|((open, _), wanted)| open == wanted).count();
        for (effect, start) in self.open.split_off(staying).into_iter().rev() {
            self.end(effect, start);
        }
        self.text.push_str(&self.space);
        self.space.clear();
        for effect in effects.iter().skip(staying) {
            self.open.push((effect, self.text.len()));
            self.features.add_signs(self.text, signs(effect)[0], AddedSign::Begin(effect));
        }
    }

    /// Ends an effect whose first sign is at `start`. Where Unicode can, `^5^` becomes `⁵`.
    fn end(&mut self, effect: Effect, start: usize) {
        let [begin, end] = signs(effect);
        let holds_picture = self.features.pictures.last().is_some_and(|picture| picture.at > start);
        let holds_equation = self.features.equations.last().is_some_and(|equation| equation.start > start);
        match in_unicode(effect, &self.text[start + begin.len()..]) {
            Some(small) if !holds_picture && !holds_equation => {
                self.features.added_signs.pop();
                self.text.replace_range(start.., &small);
            }
            _ => self.features.add_signs(self.text, end, AddedSign::End(effect)),
        }
    }
}

/// Some text as it is written when it has an effect.
pub(crate) fn with_effect(effect: Effect, text: &str) -> String {
    let [begin, end] = signs(effect);
    in_unicode(effect, text).unwrap_or_else(|| format!("{begin}{text}{end}"))
}

fn signs(effect: Effect) -> [&'static str; 2] {
    match effect {
        Effect::Hidden => ["[hidden: ", "]"],
        Effect::Struck => ["~~", "~~"],
        Effect::Raised => ["^", "^"],
        Effect::Lowered => ["~", "~"],
    }
}

fn in_unicode(effect: Effect, text: &str) -> Option<String> {
    let forms = match effect {
        Effect::Raised => RAISED,
        Effect::Lowered => LOWERED,
        Effect::Hidden | Effect::Struck => return None,
    };
    text.chars().map(|character| forms.chars().nth(ON_THE_LINE.chars().position(|known| known == character)?)).collect()
}
