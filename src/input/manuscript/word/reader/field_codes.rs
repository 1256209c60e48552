//! What the code of a field says, such as `HYPERLINK "address"` or `FORMDROPDOWN`.

use crate::input::manuscript::model::{self, BoundKind, Inline, InlineKind};
use crate::input::manuscript::word::names::{self, child, name, value};
use crate::input::manuscript::xml::{self, XmlNode};

/// Whether Word makes and renames a bookmark by itself: at the last edit, for a table of contents, or on copying.
pub(crate) fn is_transient_bookmark(name: &str) -> bool {
    ["_GoBack", "_Toc", "__RefHeading", "_Hlk", "_Hlt", "OLE_LINK"].iter().any(|start| name.starts_with(start))
}

/// The code in some parts of a field, without what Word changes by itself.
pub(super) fn code(parts: &[Inline]) -> String {
    let mut written = String::new();
    for part in parts {
        match (&part.kind, part.node) {
            (InlineKind::Bound(bound), _) if bound.kind == BoundKind::SimpleField && !bound.is_end => {
                written.extend([" ", &bound.name, " "]);
            }
            (InlineKind::FieldPart, Some(node)) if name(node) == "fldChar" => written.push(' '),
            (InlineKind::FieldPart, Some(node)) if matches!(name(node), "instrText" | "delInstrText") => {
                written.extend(xml::texts(node))
            }
            _ => {}
        }
    }
    let written = written.replace("\\* MERGEFORMAT", "");
    let words = written.split_whitespace().filter(|word| !word.trim_matches('"').starts_with("_Toc"));
    words.collect::<Vec<_>>().join(" ")
}

/// A hash of the data in a field: the source of a citation, or the settings and the answer of a form.
pub(super) fn data(parts: &[Inline]) -> u64 {
    let holders =
        parts.iter().filter_map(|part| part.node).filter(|&element| matches!(name(element), "fldChar" | "fldSimple"));
    let mut said = Vec::new();
    for data in holders.flat_map(xml::elements).filter(|&data| matches!(name(data), "fldData" | "ffData")) {
        for node in data.descendants() {
            said.extend(node.attributes().map(|attribute| attribute.value()));
            if node.is_text() {
                said.extend(node.text().unwrap_or_default().split_whitespace());
            } else {
                said.push(name(node));
            }
        }
    }
    // Programs break the lines of such data in different places.
    model::key(said.concat())
}

/// The text that stands for a field, if that is not its saved result.
pub(super) fn computed_text(code: &str, parts: &[Inline]) -> Option<String> {
    match code.split(' ').next()? {
        "PAGE" => Some("[page]".into()),
        "NUMPAGES" | "SECTIONPAGES" => Some("[pages]".into()),
        _ => answer(child(parts.first()?.node?, "ffData")?),
    }
}

/// What a form shows in a check box or a drop-down list.
fn answer(form: XmlNode) -> Option<String> {
    if let Some(check_box) = child(form, "checkBox") {
        let is_checked = names::is_on(child(check_box, "checked").or(child(check_box, "default")));
        return Some(if is_checked { "☒" } else { "☐" }.into());
    }
    let list = child(form, "ddList")?;
    let chosen = value(list, "result").or(value(list, "default")).and_then(|index| index.parse().ok());
    let entry = xml::elements(list).filter(|&entry| name(entry) == "listEntry").nth(chosen.unwrap_or(0))?;
    xml::attribute(entry, "val").map(str::to_owned)
}

/// The target of a field such as `HYPERLINK "address" \l "anchor"`.
pub(super) fn link(code: &str) -> Option<String> {
    let mut arguments: Vec<&str> = Vec::new();
    for (index, piece) in code.strip_prefix("HYPERLINK")?.split('"').enumerate() {
        let is_quoted = index % 2 == 1;
        if is_quoted {
            arguments.push(piece);
        } else {
            arguments.extend(piece.split_whitespace());
        }
    }
    let address =
        arguments.first().filter(|first| !first.starts_with('\\')).map(|address| address.replace("\\\\", "\\"));
    let anchor = arguments.iter().skip_while(|&&argument| argument != "\\l").nth(1).copied();
    target(address.as_deref(), anchor.filter(|anchor| *anchor != "PAGEREF"))
}

/// `None` for a bookmark that Word renames by itself.
pub(super) fn target(address: Option<&str>, anchor: Option<&str>) -> Option<String> {
    match (address, anchor) {
        (Some(address), Some(anchor)) => Some(format!("{address}#{anchor}")),
        (Some(address), None) => Some(address.into()),
        (None, anchor) => anchor.filter(|anchor| !is_transient_bookmark(anchor)).map(|anchor| format!("#{anchor}")),
    }
}
