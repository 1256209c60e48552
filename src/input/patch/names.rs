//! File names as patches write them: quoted, prefixed, and followed by a date or a revision.

use bstr::ByteSlice;

/// The two names, from the `---` and `+++` lines or else from what follows `diff --git`.
pub(super) fn of(labels: Option<&[Vec<u8>; 2]>, git_names: Option<&[u8]>) -> Option<[Vec<u8>; 2]> {
    let labelled = labels.map(|labels| labels.each_ref().map(|label| (!is_null(label)).then(|| name_in(label))));
    match (labelled, git_names) {
        (Some([Some(old), Some(new)]), _) => Some(without_prefixes([old, new], git_names.is_some())),
        (_, Some(both)) => split(both),
        (Some([Some(only), None] | [None, Some(only)]), None) => {
            let name = only.strip_prefix(b"a/").or(only.strip_prefix(b"b/")).unwrap_or(&only);
            Some([name.into(), name.into()])
        }
        _ => None,
    }
}

pub(super) fn is_null(label: &[u8]) -> bool {
    name_in(label) == b"/dev/null"
}

/// GNU diff dates an absent file to the epoch, in local time. Subversion says it in words.
pub(super) fn is_dated_absent(label: &[u8]) -> bool {
    ["\t1970-01-01 ", "\t1969-12-31 ", "\t(nonexistent)", "\t(revision 0)"].iter().any(|date| label.contains_str(date))
}

fn name_in(label: &[u8]) -> Vec<u8> {
    unquoted(label.split_once_str("\t").map_or(label, |(name, _)| name))
}

/// Names may hold spaces, so the right space to part them at is the one that leaves them alike.
fn split(both: &[u8]) -> Option<[Vec<u8>; 2]> {
    /// Prefixes differ in length by less than this, so the space lies this near the middle.
    const MAX_OFF_CENTRE: usize = 128;
    let spaces = both.find_iter(" ").filter(|at| at.abs_diff(both.len() / 2) <= MAX_OFF_CENTRE);
    let names = |at: usize| without_prefixes([unquoted(&both[..at]), unquoted(&both[at + 1..])], true);
    let unlike = || both.find(" b/").or(both.find(" \"")).or(both.find(" ")).map(names);
    spaces.map(names).find(|[old, new]| old == new).or_else(unlike)
}

/// Drops what only tells the sides apart: a first folder such as `a/` and `b/`, or a tag such as `old:` and `new:`.
fn without_prefixes(names: [Vec<u8>; 2], is_gits: bool) -> [Vec<u8>; 2] {
    let parts = names.each_ref().map(|name| name.find_byteset("/:").map(|at| name.split_at(at + 1)));
    if let [Some((before, old)), Some((after, new))] = parts
        && before != after
        && old == new
        && before.ends_with(b":")
        && !matches!(old.first(), Some(b'/' | b'\\'))
    {
        return [old.into(), new.into()];
    }
    let [Some((before, old)), Some((after, new))] = names.each_ref().map(|name| name.split_once_str("/")) else {
        return names;
    };
    let is_usual = [before, after] == [b"a", b"b"];
    // Git's prefixes need not end in a slash, and then the first folder is part of the path.
    let may_hold_folder = is_gits && share_ending(before, after);
    if is_usual || (before != after && old == new && !may_hold_folder) { [old.into(), new.into()] } else { names }
}

/// Whether two words end alike, by more than `old` and `head` or `before` and `source` do by chance.
fn share_ending(old: &[u8], new: &[u8]) -> bool {
    const MIN_SHARED: usize = 3;
    old.iter().rev().zip(new.iter().rev()).take_while(|(old, new)| old == new).count() >= MIN_SHARED
}

/// A name without its C quotes, if it has them.
pub(super) fn unquoted(name: &[u8]) -> Vec<u8> {
    let Some(mut rest) = name.strip_prefix(b"\"").and_then(|name| name.strip_suffix(b"\"")) else { return name.into() };
    let mut bytes = Vec::with_capacity(rest.len());
    while !rest.is_empty() {
        let (byte, len) = match *rest {
            [b'\\', high @ b'0'..=b'3', middle @ b'0'..=b'7', low @ b'0'..=b'7', ..] => {
                ((high - b'0') << 6 | (middle - b'0') << 3 | (low - b'0'), 4)
            }
            [b'\\', letter, ..] => {
                (b"abtnvfr".find_byte(letter).map_or(letter, |index| b"\x07\x08\t\n\x0b\x0c\r"[index]), 2)
            }
            _ => (rest[0], 1),
        };
        bytes.push(byte);
        rest = &rest[len..];
    }
    bytes
}
