//! What docs/json.md promises of a script, checked from the JSON alone.

use std::collections::BTreeMap;
use std::ops::Range;

use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

pub fn range(bounds: &Value) -> Range<usize> {
    let [start, end] = [0, 1].map(|at| bounds[at].as_u64().unwrap() as usize);
    start..end
}

fn assert_tiles(ranges: impl Iterator<Item = Range<usize>>, len: usize) {
    let end = ranges.fold(0, |at, range| {
        assert_eq!(range.start, at, "a gap or an overlap");
        range.end
    });
    assert_eq!(end, len);
}

fn visible(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes)
        .replace('\u{feff}', "")
        .chars()
        .filter(|character| !character.is_whitespace())
        .nfc()
        .collect()
}

/// Checks the script of one pair of files, as far as they were not decoded.
pub fn check(json: &str, old: &[u8], new: &[u8]) {
    assert_eq!(blockdiff::apply(json.as_bytes(), old).unwrap(), new);
    let script: Value = serde_json::from_str(json).unwrap();
    let file = &script["files"][0];
    if file["old_content"]["encoding"] != "UTF-8" || file["new_content"]["encoding"] != "UTF-8" {
        return;
    }
    let edits = file["edits"].as_array().unwrap();
    let block = |edit: &Value| edit["block"].as_u64().map(|id| &script["blocks"][id as usize - 1]);
    let is_copied = |edit: &Value| block(edit).is_some_and(|block| block["kind"] == "copy");
    assert_tiles(edits.iter().filter(|edit| edit["op"] != "delete").map(|edit| range(&edit["new"])), new.len());
    let mut sources: Vec<_> = edits
        .iter()
        .filter(|edit| edit["op"] != "insert" && !is_copied(edit))
        .map(|edit| range(&edit["old"]))
        .collect();
    sources.sort_by_key(|range| range.start);
    assert_tiles(sources.into_iter().filter(|range| !range.is_empty()), old.len());

    let mut kept: BTreeMap<Option<u64>, Vec<&Value>> = BTreeMap::new();
    for edit in edits.iter().filter(|edit| edit["op"] == "keep" || edit["op"] == "reformat") {
        let (before, after) = (&old[range(&edit["old"])], &new[range(&edit["new"])]);
        assert!(before == after || (edit["op"] == "reformat" && visible(before) == visible(after)), "{edit}");
        kept.entry(edit["block"].as_u64()).or_default().extend((!visible(after).is_empty()).then_some(edit));
    }
    for group in kept.values() {
        assert!(
            group.windows(2).all(|two| range(&two[0]["old"]).end <= range(&two[1]["old"]).start),
            "kept text descends"
        );
    }
    for (id, block) in (1..).zip(script["blocks"].as_array().unwrap()) {
        assert_eq!(block["id"], id);
        for side in ["old", "new"] {
            let span = range(&block[side]["bytes"]);
            let starts_inside =
                |edit: &&Value| span.contains(&range(&edit[side]).start) || range(&edit[side]).is_empty();
            assert!(
                kept.get(&Some(id)).into_iter().flatten().all(starts_inside),
                "block {id} has text outside its span"
            );
            let may_span_unmoved = side == "old" && block["kind"] == "copy";
            let mut unmoved = kept.get(&None).into_iter().flatten();
            assert!(
                may_span_unmoved || !unmoved.any(|edit| span.contains(&range(&edit[side]).start)),
                "block {id} spans unmoved text"
            );
        }
    }
}
