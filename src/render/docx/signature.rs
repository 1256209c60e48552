//! Who signs the tracked changes, and when.

use std::time::{SystemTime, UNIX_EPOCH};

use super::markup::escape;

/// The end of the year 9999, after which a date has no standard form.
const LAST_SECOND: u64 = 253_402_300_799;

/// The attributes of a tracked change, apart from its id.
pub struct AuthorAndDate(pub String);

impl AuthorAndDate {
    pub fn new(author: &str, date: Option<SystemTime>) -> Self {
        let date = date.filter(|date| date.duration_since(UNIX_EPOCH).is_ok_and(|age| age.as_secs() <= LAST_SECOND));
        let date = date.map(|date| format!(r#" w:date="{}""#, humantime::format_rfc3339_seconds(date)));
        AuthorAndDate(format!(r#"w:author="{}"{}"#, escape(author), date.unwrap_or_default()))
    }
}
