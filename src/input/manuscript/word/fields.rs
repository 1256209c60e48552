//! Fields: a code, such as `PAGE` or a citation's data, and the result that is shown. They nest, and span paragraphs.

use super::names::name;
use crate::input::manuscript::model::{self, Inline, Kind};
use crate::input::manuscript::xml::{self, Node};

/// The fields that are open.
#[derive(Default)]
pub(super) struct Fields {
    /// For each, whether its result has begun.
    in_result: Vec<bool>,
    in_code: usize,
}

impl Fields {
    /// Takes note of a `w:fldChar`.
    pub fn pass(&mut self, boundary: Node) {
        let boundary = xml::attribute(boundary, "fldCharType");
        if boundary == Some("begin") {
            self.in_result.push(false);
            self.in_code += 1;
        } else if let Some(was_in_result) = self.in_result.pop() {
            self.in_code -= usize::from(!was_in_result);
            self.in_result.extend((boundary == Some("separate")).then_some(true));
        }
    }

    /// The result of a field within another's code is not shown.
    pub fn hides_text(&self) -> bool {
        self.in_code > 0 && self.in_result.last() == Some(&true)
    }
}

/// Makes one inline of each outermost field that begins and ends in the same element.
pub(super) fn group(inlines: Vec<Inline<'_>>) -> Vec<Inline<'_>> {
    let (mut open, mut fields) = (Vec::new(), Vec::<(usize, usize)>::new());
    for (index, inline) in inlines.iter().enumerate() {
        let Some(node) = inline.node else { continue };
        let (begins, holder) = match (&inline.kind, name(node), xml::attribute(node, "fldCharType")) {
            (Kind::Open(_) | Kind::Close(_), "fldSimple", _) => (matches!(inline.kind, Kind::Open(_)), Some(node)),
            (Kind::FieldPart, _, Some(kind @ ("begin" | "end"))) => (kind == "begin", node.ancestors().nth(2)),
            _ => continue,
        };
        if begins {
            open.push((index, holder));
        } else if let Some((first, _)) = open.pop().filter(|&(_, first_holder)| first_holder == holder) {
            fields.truncate(fields.partition_point(|&(inner, _)| inner < first));
            fields.push((first, index));
        }
    }
    if fields.is_empty() {
        return inlines;
    }
    let (mut rest, mut grouped, mut taken) = (inlines.into_iter(), Vec::new(), 0);
    for (first, last) in fields {
        grouped.extend(rest.by_ref().take(first - taken));
        let parts: Vec<Inline> = rest.by_ref().take(last + 1 - first).collect();
        grouped.push(Inline { text: model::text_of(&parts).into(), kind: Kind::Field(parts), node: None });
        taken = last + 1;
    }
    grouped.extend(rest);
    grouped
}

/// The code of a field, or of one of its parts.
pub(crate) fn code(inline: &Inline) -> String {
    let mut code = String::new();
    for part in inline.parts() {
        match (&part.kind, part.node) {
            (Kind::Open(simple), _) => code.extend(xml::attribute(*simple, "instr")),
            (Kind::FieldPart, Some(node)) => code.extend(xml::texts(node)),
            _ => {}
        }
    }
    code
}

/// The target and text of a field such as `HYPERLINK "address" \l "anchor"`.
pub(super) fn link(inline: &Inline) -> Option<(String, String)> {
    let Kind::Field(_) = inline.kind else { return None };
    let code = code(inline);
    let pieces = code.trim_start().strip_prefix("HYPERLINK")?.split('"').enumerate();
    let is_quoted = |index: usize| index % 2 == 1;
    let arguments: Vec<&str> = pieces
        .flat_map(|(index, piece)| if is_quoted(index) { vec![piece] } else { piece.split_whitespace().collect() })
        .collect();
    let address = arguments.first().copied().filter(|first| !first.starts_with('\\'));
    let anchor = arguments.iter().skip_while(|&&argument| argument != "\\l").nth(1).copied();
    Some((target(address, anchor)?, inline.text.to_string()))
}

/// `None` for Word's own hidden bookmarks, which it renames whenever it updates a table of contents.
pub(super) fn target(address: Option<&str>, anchor: Option<&str>) -> Option<String> {
    match (address, anchor) {
        (Some(address), Some(anchor)) => Some(format!("{address}#{anchor}")),
        (Some(address), None) => Some(address.into()),
        (None, anchor) => anchor.filter(|anchor| !anchor.starts_with('_')).map(|anchor| format!("#{anchor}")),
    }
}
