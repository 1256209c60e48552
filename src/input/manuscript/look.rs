//! Formatting as a reader sees it, with all styles applied, in terms that do not depend on the format.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::features::Effect;

/// The aspect that names a paragraph's or table's style.
pub(crate) const STYLE: &str = "style";
/// The value of a setting that is only on or off.
pub(crate) const ON: &str = "on";

/// The formatting of some text, a paragraph, a table, a row, a cell or a section.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ResolvedLook {
    pub effects: Effects,
    pub emphasis: Emphasis,
    /// All that differs from the format's defaults.
    pub settings: LookSettings,
}

/// Each value by its aspect, such as `indent`, and its detail, such as `left`. The main value has an empty detail.
pub(crate) type LookSettings = BTreeMap<(String, String), String>;

/// The key of an aspect's main value.
pub(crate) fn main_key(aspect: &str) -> (String, String) {
    (aspect.to_owned(), String::new())
}

/// What sets words apart from the paragraph around them. Every format has these.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Emphasis {
    pub is_bold: bool,
    pub is_italic: bool,
    pub is_code: bool,
}

impl Emphasis {
    /// From the settings that some text has beyond those of its paragraph's style.
    pub fn of(own: &LookSettings) -> Self {
        let has = |aspect| own.contains_key(&main_key(aspect));
        Emphasis { is_bold: has("bold"), is_italic: has("italic"), is_code: false }
    }
}

/// A set of [`Effect`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Effects(u8);

impl Effects {
    /// From the outermost to the innermost, as their signs nest.
    pub const ALL: [Effect; 4] = [Effect::Hidden, Effect::Struck, Effect::Raised, Effect::Lowered];

    pub fn has(self, effect: Effect) -> bool {
        self.0 & (1 << effect as u8) != 0
    }

    pub fn set(&mut self, effect: Effect, is_on: bool) {
        self.0 &= !(1 << effect as u8);
        self.0 |= u8::from(is_on) << effect as u8;
    }

    pub fn iter(self) -> impl Iterator<Item = Effect> {
        Effects::ALL.into_iter().filter(move |&effect| self.has(effect))
    }
}

/// The aspects that make up [`Effects`].
pub(crate) const EFFECT_ASPECTS: [&str; 4] = ["hidden", "strike-through", "raised or lowered", "text position"];

impl ResolvedLook {
    /// For anything but text, which alone has effects and emphasis.
    pub fn shared(settings: LookSettings) -> Arc<ResolvedLook> {
        Arc::new(ResolvedLook { settings, ..ResolvedLook::default() })
    }

    pub fn value(&self, aspect: &str) -> Option<&str> {
        self.settings.get(&main_key(aspect)).map(String::as_str)
    }

    pub fn is_bold(&self) -> bool {
        self.emphasis.is_bold || self.value("bold").is_some()
    }

    /// The aspects in which two looks differ, in alphabetical order.
    pub fn differing_aspects<'l>(&'l self, other: &'l ResolvedLook) -> Vec<&'l str> {
        let keys = self.settings.keys().chain(other.settings.keys());
        let differing = keys.filter(|&key| self.settings.get(key) != other.settings.get(key));
        let mut aspects: Vec<&str> = differing.map(|(aspect, _)| aspect.as_str()).collect();
        aspects.sort_unstable();
        aspects.dedup();
        aspects
    }
}
