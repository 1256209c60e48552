//! A suffix automaton: the substrings of one text, in linear size.

use foldhash::HashMap;

#[derive(Clone)]
struct State {
    /// The longest of the substrings that lead here. They all end at the same places.
    len: usize,
    /// Where they first end.
    first_end: usize,
    /// The state of the longest suffix that ends at more places.
    link: Option<usize>,
    next: HashMap<u32, usize>,
}

pub(super) struct Automaton(Vec<State>);

/// The longest suffix of a prefix that stands in the automaton's text, and where it ends there.
#[derive(Clone, Copy, Default)]
pub(super) struct Suffix {
    pub len: usize,
    pub source_end: usize,
}

impl Automaton {
    pub fn new(text: &[u32]) -> Self {
        let mut states = vec![State { len: 0, first_end: 0, link: None, next: HashMap::default() }];
        let mut last = 0;
        for (len, &symbol) in (1..).zip(text) {
            let added = states.len();
            states.push(State { len, first_end: len, link: Some(0), next: HashMap::default() });
            let mut suffix = Some(std::mem::replace(&mut last, added));
            while let Some(state) = suffix.filter(|&state| !states[state].next.contains_key(&symbol)) {
                states[state].next.insert(symbol, added);
                suffix = states[state].link;
            }
            let Some(parent) = suffix else { continue };
            let target = states[parent].next[&symbol];
            if states[target].len == states[parent].len + 1 {
                states[added].link = Some(target);
                continue;
            }
            let clone = states.len();
            states.push(State { len: states[parent].len + 1, ..states[target].clone() });
            (states[target].link, states[added].link) = (Some(clone), Some(clone));
            while let Some(state) = suffix.filter(|&state| states[state].next[&symbol] == target) {
                states[state].next.insert(symbol, clone);
                suffix = states[state].link;
            }
        }
        Automaton(states)
    }

    /// One entry for each prefix of `text`, the empty one included.
    ///
    /// With `is_own_text`, a source must end before its copy starts.
    pub fn suffixes(&self, text: &[u32], is_own_text: bool) -> Vec<Suffix> {
        let states = &self.0;
        let mut state = 0;
        let mut len = 0;
        let mut suffixes = vec![Suffix::default()];
        for (end, symbol) in (1..).zip(text) {
            while let Some(link) = states[state].link.filter(|_| !states[state].next.contains_key(symbol)) {
                state = link;
                len = states[link].len;
            }
            if let Some(&next) = states[state].next.get(symbol) {
                state = next;
                len += 1;
            }
            while let Some(link) = states[state].link.filter(|_| is_own_text && states[state].first_end + len > end) {
                len = (end - states[state].first_end).max(states[link].len);
                state = if len == states[link].len { link } else { state };
            }
            suffixes.push(Suffix { len, source_end: states[state].first_end });
        }
        suffixes
    }
}
