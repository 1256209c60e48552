//! Turns Word's properties into settings. It needs no list of them, so one that is not known here counts too.

use super::names::{self, name};
use super::revisions::is_revision;
use crate::input::manuscript::look::{LookSettings, ON, STYLE};
use crate::input::manuscript::xml::{self, XmlNode};

/// Proofing and bookkeeping, which no reader sees.
const UNSEEN: [&str; 8] = ["lang", "noProof", "rsid", "cnfStyle", "webHidden", "divId", "printerSettings", "tblLook"];
/// Switches, for which `1` means on.
const SWITCHES: [&str; 26] = [
    "b",
    "bCs",
    "i",
    "iCs",
    "caps",
    "smallCaps",
    "strike",
    "dstrike",
    "outline",
    "shadow",
    "emboss",
    "imprint",
    "vanish",
    "specVanish",
    "rtl",
    "cs",
    "keepNext",
    "keepLines",
    "pageBreakBefore",
    "widowControl",
    "contextualSpacing",
    "suppressLineNumbers",
    "suppressAutoHyphens",
    "bidi",
    "titlePg",
    "tblHeader",
];
/// The values that say no more than their absence does.
const DEFAULTS: [&str; 9] = ["0", "false", "off", "none", "nil", "auto", "baseline", "clear", "portrait"];

/// The aspect that an element belongs to, and its detail within that, in a reader's words.
fn aspect(element: &str) -> (&str, &str) {
    match element {
        "b" => ("bold", ""),
        "bCs" => ("bold", "cs"),
        "i" => ("italic", ""),
        "iCs" => ("italic", "cs"),
        "u" => ("underline", ""),
        "sz" => ("size", ""),
        "szCs" => ("size", "cs"),
        "rFonts" => ("font", ""),
        "color" => ("colour", ""),
        "caps" => ("capitals", ""),
        "smallCaps" => ("small capitals", ""),
        "strike" => ("strike-through", ""),
        "dstrike" => ("strike-through", "double"),
        "vanish" => ("hidden", ""),
        "vertAlign" => ("raised or lowered", ""),
        "position" => ("text position", ""),
        "shd" => ("shading", ""),
        "jc" => ("alignment", ""),
        "vAlign" => ("vertical alignment", ""),
        "ind" | "tblInd" => ("indent", ""),
        "tabs" => ("tab stops", ""),
        "pageBreakBefore" => ("page break before", ""),
        "keepNext" => ("keep with next", ""),
        "outlineLvl" => ("outline level", ""),
        "bdr" | "pBdr" | "tblBorders" | "tcBorders" | "pgBorders" => ("borders", ""),
        "tblW" | "tcW" => ("width", ""),
        "trHeight" => ("height", ""),
        "gridSpan" | "vMerge" | "hMerge" => ("merged cells", element),
        "pgSz" => ("page size", ""),
        "pgMar" | "tblCellMar" | "tcMar" => ("margins", ""),
        "cols" => ("columns", ""),
        "pgNumType" => ("page numbers", ""),
        "tblStyle" => (STYLE, ""),
        other => (other, ""),
    }
}

/// Whether a child of some properties is read elsewhere: a style, a list, a part, or properties of something else.
fn stands_apart(child: XmlNode) -> bool {
    let name = name(child);
    matches!(name, "pStyle" | "rStyle" | "tblStyle" | "numPr" | "rPr" | "sectPr")
        || name.ends_with("Reference")
        || is_revision(name)
}

/// Lays the settings of `properties` over those that are inherited.
pub(crate) fn apply(properties: XmlNode, settings: &mut LookSettings) {
    for child in xml::elements(properties).filter(|&child| !stands_apart(child) && !UNSEEN.contains(&name(child))) {
        let (aspect, detail) = aspect(child.tag_name().name());
        flatten(child, aspect, detail, settings);
    }
}

/// The settings that `properties` state themselves.
pub(crate) fn own(properties: Option<XmlNode>) -> LookSettings {
    let mut settings = LookSettings::new();
    if let Some(properties) = properties {
        apply(properties, &mut settings);
    }
    settings
}

/// The same settings without those that only restate a default.
pub(crate) fn without_defaults(mut settings: LookSettings) -> LookSettings {
    settings.retain(|(aspect, detail), value| {
        let is_default = match (aspect.as_str(), detail.as_str()) {
            ("alignment", "") => matches!(value.as_str(), "left" | "start"),
            ("outline level", "") => value == "9",
            ("type", "") => value == "nextPage",
            ("widowControl", "") => value == ON,
            ("columns", "num") => value == "1",
            _ => DEFAULTS.contains(&value.as_str()),
        };
        !is_default
    });
    settings
}

/// Makes a setting of each attribute, also of the children: `<w:ind w:left="720"/>` sets `indent`, `left` to 720.
fn flatten(element: XmlNode, aspect: &str, detail: &str, settings: &mut LookSettings) {
    let tag = element.tag_name().name();
    let mut set = |more: &str, value: &str| {
        let separator = if detail.is_empty() || more.is_empty() { "" } else { "." };
        settings.insert((aspect.to_owned(), format!("{detail}{separator}{more}")), value.to_owned());
    };
    if element.attributes().len() == 0 && element.first_element_child().is_none() {
        match tag {
            "vMerge" | "hMerge" => set("", "continue"),
            // Such an element has only attributes or children to give, and says nothing without them.
            "rFonts" | "spacing" | "ind" | "tabs" | "pBdr" | "tcBorders" | "tblBorders" | "cols" | "docGrid" => {}
            _ => set("", ON),
        }
    }
    for attribute in element.attributes().filter(|attribute| !names::is_reference(attribute)) {
        match (tag, attribute.name(), attribute.value()) {
            (_, "hint", _) => {}
            (_, "val", "1") if SWITCHES.contains(&tag) => set("", ON),
            (_, "val", "true") => set("", ON),
            ("sz" | "szCs", "val", half_points) => set("", &in_points(half_points)),
            (_, "val", value) => set("", value),
            // A theme's font and a named one replace each other.
            ("rFonts", "ascii" | "asciiTheme", font) => set("", font),
            ("rFonts", script, font) => set(script.trim_end_matches("Theme").trim_end_matches("theme"), font),
            ("ind", "start", value) => set("left", value),
            ("ind", "end", value) => set("right", value),
            (_, more, value) => set(more, value),
        }
    }
    for (index, child) in xml::elements(element).enumerate() {
        // Tab stops and columns repeat one name.
        let name = child.tag_name().name();
        let place = if matches!(name, "tab" | "col") { index.to_string() } else { String::new() };
        flatten(child, aspect, &format!("{detail}/{name}{place}"), settings);
    }
}

fn in_points(half_points: &str) -> String {
    half_points.parse::<f64>().map_or(half_points.to_owned(), |half_points| (half_points / 2.0).to_string())
}
