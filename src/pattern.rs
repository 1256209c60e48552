//! Patterns for lines whose changes do not count.

/// The lines that any of some regular expressions match.
#[derive(Clone, Debug)]
pub struct LinePattern(regex::bytes::Regex);

impl LinePattern {
    /// Takes a line without its line end.
    pub(crate) fn matches(&self, line: &[u8]) -> bool {
        self.0.is_match(line)
    }
}
