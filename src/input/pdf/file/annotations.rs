//! What people typed onto a page afterwards: the answers in a form, and comments.

use pdfboss_core::object::decode_text_string;
use pdfboss_core::{Dict, Object};

use super::objects::Objects;

/// The fields of a form are nested less deeply.
const MAX_ANCESTORS: usize = 16;

pub(in crate::input::pdf) struct Annotation {
    pub is_answer: bool,
    /// The name of the field, or the author of the comment.
    pub label: String,
    pub text: String,
}

pub(super) fn of_page(page: &Dict, objects: &Objects) -> Vec<Annotation> {
    let read = |annotation: &Object| {
        let Object::Dict(annotation) = objects.direct(annotation) else { return None };
        let text_at = |key| text(&objects.entry(&annotation, key), objects);
        match &text_at("Subtype")[..] {
            "Link" | "Popup" => None,
            "Widget" => answer(annotation, objects),
            kind => {
                let text = Some(text_at("Contents")).filter(|text| !text.trim().is_empty());
                let text = text.unwrap_or_else(|| format!("[{kind}]"));
                Some(Annotation { is_answer: false, label: text_at("T"), text })
            }
        }
    };
    objects.array(page, "Annots").iter().filter_map(read).collect()
}

/// A field has its name in parts, and may have its value, from its ancestors.
fn answer(widget: Dict, objects: &Objects) -> Option<Annotation> {
    let parent = |field: &Dict| objects.dictionary(field, "Parent");
    let line: Vec<Dict> = std::iter::successors(Some(widget), parent).take(MAX_ANCESTORS).collect();
    let value = line.iter().map(|field| objects.entry(field, "V")).find(|value| !value.is_null())?;
    let names = line.iter().rev().map(|field| text(&objects.entry(field, "T"), objects));
    let field = names.filter(|name| !name.is_empty()).collect::<Vec<_>>().join(".");
    let value = match &value {
        Object::Dict(_) => "[signed]".to_owned(),
        Object::Array(choices) => choices.iter().map(|choice| text(choice, objects)).collect::<Vec<_>>().join(", "),
        _ => text(&value, objects),
    };
    (!value.is_empty()).then_some(Annotation { is_answer: true, label: field, text: value })
}

pub(super) fn text(object: &Object, objects: &Objects) -> String {
    match objects.direct(object) {
        Object::String(bytes) => decode_text_string(&bytes),
        Object::Name(name) => name.0,
        _ => String::new(),
    }
}
