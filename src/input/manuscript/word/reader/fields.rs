//! Fields: a code, such as `PAGE` or a citation's data, and the result that is shown. They nest, and span paragraphs.
//!
//! Word writes one as a row of runs, with three boundaries: `begin`, the code, `separate`, the result, `end`.

use std::ops::Range;

use super::field_codes;
use crate::input::manuscript::model::{self, Bound, BoundKind, Composite, CompositeKind, Inline, InlineKind};
use crate::input::manuscript::word::revisions::is_tracker;
use crate::input::manuscript::xml::{self, XmlNode};

#[derive(Default)]
pub(super) struct OpenFields {
    /// For each, from the outermost, whether its result has begun.
    in_result: Vec<bool>,
    /// How many are still in their code.
    in_code: usize,
    /// Those that began in an earlier paragraph. `None` for one whose start is not in one piece.
    long: Vec<Option<LongField>>,
}

struct LongField {
    /// That of its bounds.
    id: usize,
    /// Such as `TOC`.
    kind: String,
}

impl OpenFields {
    /// Takes note of a `w:fldChar`.
    pub fn pass(&mut self, boundary: XmlNode) {
        let boundary = xml::attribute(boundary, "fldCharType");
        if boundary == Some("begin") {
            self.in_result.push(false);
            self.in_code += 1;
        } else if let Some(was_in_result) = self.in_result.pop() {
            self.in_code -= usize::from(!was_in_result);
            if boundary == Some("separate") {
                self.in_result.push(true);
            }
        }
    }

    /// The result of a field within another's code is not shown.
    pub fn hides_text(&self) -> bool {
        self.in_code > 0 && self.in_result.last() == Some(&true)
    }

    pub fn is_in_contents(&self) -> bool {
        self.long.iter().flatten().any(|field| field.kind == "TOC")
    }
}

/// Some inlines of a paragraph that become one.
enum FieldGroup {
    /// A field that begins and ends here.
    Whole,
    /// The start of a field that ends elsewhere, up to its result.
    Head,
    /// The start of such a field, if its result does not begin in this paragraph.
    BrokenHead,
    /// The end of a field that began elsewhere.
    End,
}

/// Makes one inline of each outermost field that begins and ends in the same element, and a bound of each end of the
/// others. `last_id` is the last one that a bound was given.
pub(super) fn group<'a>(inlines: Vec<Inline<'a>>, open: &mut OpenFields, last_id: &mut usize) -> Vec<Inline<'a>> {
    let groups = find_groups(&inlines);
    if groups.is_empty() {
        return inlines;
    }
    let mut rest = inlines.into_iter();
    let mut grouped = Vec::new();
    let mut taken = 0;
    for (range, group) in groups {
        grouped.extend(rest.by_ref().take(range.start - taken));
        let parts: Vec<Inline> = rest.by_ref().take(range.len()).collect();
        taken = range.end;
        match group {
            FieldGroup::Whole => grouped.push(whole(parts)),
            FieldGroup::Head => {
                let code = field_codes::code(&parts);
                let kind = kind_of(&code);
                *last_id += 1;
                let bound = Bound::start(BoundKind::LongField, *last_id, &kind);
                let name = format!("{code} {}", field_codes::data(&parts));
                grouped.push(end_of_field(Bound { name, parts, ..bound }));
                open.long.push(Some(LongField { id: *last_id, kind }));
            }
            FieldGroup::BrokenHead => {
                grouped.extend(parts);
                open.long.push(None);
            }
            FieldGroup::End => match open.long.pop().flatten() {
                Some(LongField { id, kind }) => {
                    grouped.push(end_of_field(Bound { parts, ..Bound::end(BoundKind::LongField, id, &kind) }));
                }
                None => grouped.extend(parts),
            },
        }
    }
    grouped.extend(rest);
    grouped
}

fn end_of_field(bound: Bound<'_>) -> Inline<'_> {
    Inline { node: bound.parts.first().and_then(|part| part.node), ..Inline::of_bound(bound) }
}

/// In order, and none within another.
fn find_groups(inlines: &[Inline]) -> Vec<(Range<usize>, FieldGroup)> {
    struct BegunField<'a> {
        first: usize,
        holder: Option<XmlNode<'a>>,
        separator: Option<usize>,
    }
    let head = |begun: BegunField| match begun.separator {
        Some(last) if inlines[begun.first..last].iter().all(is_in_head) => (begun.first..last + 1, FieldGroup::Head),
        _ => (begun.first..begun.first + 1, FieldGroup::BrokenHead),
    };
    let mut begun: Vec<BegunField> = Vec::new();
    let mut groups = Vec::new();
    for (index, inline) in inlines.iter().enumerate() {
        match boundary(inline) {
            Some(("begin", holder)) => begun.push(BegunField { first: index, holder, separator: None }),
            Some(("separate", _)) => {
                if let Some(innermost) = begun.last_mut() {
                    innermost.separator = Some(index);
                }
            }
            Some(("end", holder)) => match begun.pop() {
                Some(start) if start.holder == holder => groups.push((start.first..index + 1, FieldGroup::Whole)),
                start => {
                    groups.extend(start.map(head));
                    groups.push((index..index + 1, FieldGroup::End));
                }
            },
            _ => {}
        }
    }
    groups.extend(begun.into_iter().map(head));
    groups.sort_by_key(|(range, _)| range.start);
    let mut covered = 0;
    let mut outermost = Vec::new();
    for (range, group) in groups {
        if range.start >= covered {
            covered = range.end;
            outermost.push((range, group));
        }
    }
    outermost
}

/// Whether an inline may stand between the `begin` and the `separate` of a field that is tracked as one start.
fn is_in_head(inline: &Inline) -> bool {
    let is_element = |bound: &Bound| !matches!(bound.kind, BoundKind::Bookmark | BoundKind::Comment);
    inline.text.is_empty() && !inline.bound().is_some_and(is_element)
}

/// Which boundary of a field an inline is, and the element that holds the field.
fn boundary<'a>(inline: &Inline<'a>) -> Option<(&'a str, Option<XmlNode<'a>>)> {
    let node = inline.node?;
    match &inline.kind {
        InlineKind::Bound(bound) if bound.kind == BoundKind::SimpleField => {
            Some((if bound.is_end { "end" } else { "begin" }, Some(node)))
        }
        InlineKind::FieldPart => {
            Some((xml::attribute(node, "fldCharType")?, node.ancestors().skip(2).find(|&outer| !is_tracker(outer))))
        }
        _ => None,
    }
}

/// The first word of a code; for a field of another program, the second too.
fn kind_of(code: &str) -> String {
    let words = if code.starts_with("ADDIN") { 2 } else { 1 };
    code.split(' ').take(words).collect::<Vec<_>>().join(" ")
}

fn whole(parts: Vec<Inline<'_>>) -> Inline<'_> {
    let code = field_codes::code(&parts);
    let computed = field_codes::computed_text(&code, &parts);
    let kind = if computed.is_some() { CompositeKind::Computed } else { CompositeKind::Field };
    let text = computed.unwrap_or_else(|| model::text_of(&parts));
    let look = parts.iter().find_map(|part| part.look.clone());
    let link = field_codes::link(&code);
    // The link of an entry in a table of contents has a target that Word renews.
    let is_entry = link.is_none() && code.starts_with("HYPERLINK");
    let key = if is_entry { Composite::NO_KEY } else { model::key((&code, field_codes::data(&parts))) };
    let field = Composite { kind, key, link, parts };
    Inline { look, ..Inline::new(InlineKind::Composite(Box::new(field)), text) }
}

/// Takes the page number out of the text of an entry in a table of contents, as it shifts with every edit above.
pub(super) fn hide_page_number(entry: &mut Vec<Inline<'_>>) {
    let Some(last) = entry.iter().rposition(|inline| !inline.text.is_empty()) else { return };
    let Some(tab) = entry.iter().rposition(|inline| inline.text.contains('\t')) else { return };
    let after_tab = entry[tab].text.rfind('\t').map_or(0, |at| at + 1);
    let number = entry[tab].text[after_tab..].to_owned() + &model::text_of(&entry[tab + 1..=last]);

    let is_plain =
        |inline: &Inline| matches!(inline.kind, InlineKind::Text | InlineKind::Composite(_) | InlineKind::Character);
    if !model::is_page_number(&number) || !entry[tab..=last].iter().all(is_plain) {
        return;
    }
    let mut parts = Vec::new();
    let mut text = String::new();
    let mut first = tab + 1;
    if after_tab < entry[tab].text.len() {
        if matches!(entry[tab].kind, InlineKind::Text) {
            let digits = entry[tab].text.to_mut().split_off(after_tab);
            parts.push(Inline { look: entry[tab].look.clone(), node: entry[tab].node, ..Inline::text(digits) });
        } else {
            // A field that holds the whole entry keeps the entry's words as its text.
            text.push_str(&entry[tab].text[..after_tab]);
            first = tab;
        }
    }
    for inline in entry.drain(first..=last) {
        match inline.kind {
            InlineKind::Composite(field) => parts.extend(field.parts),
            _ => parts.push(inline),
        }
    }
    let field = Composite { kind: CompositeKind::Computed, key: Composite::NO_KEY, parts, link: None };
    entry.insert(first, Inline::new(InlineKind::Composite(Box::new(field)), text));
}
