//! The two trees of a file: its pages, and its outline.

use std::rc::Rc;

use foldhash::HashSet;
use pdfboss_core::{Dict, Object};

use super::annotations::text;
use super::objects::Objects;
use crate::input::pdf::fault::Limit;

/// A leaf of the tree of pages.
pub(super) struct PageObject {
    pub own: Dict,
    /// The fonts and forms that it has or inherits.
    pub resources: Rc<Object>,
}

/// In their order, with `None` for each that is lost.
pub(super) fn pages(catalog: &Dict, objects: &Objects) -> Result<Vec<Option<PageObject>>, Limit> {
    let mut pages = Vec::new();
    let mut seen = HashSet::default();
    let root = catalog.get("Pages").cloned();
    let mut waiting: Vec<_> = root.into_iter().map(|root| (root, Rc::new(Object::Null), 0)).collect();
    while let Some((node, inherited, depth)) = waiting.pop() {
        if depth > Limit::DEPTH {
            return Err(Limit::Depth);
        }
        if pages.len() >= Limit::PAGES {
            return Err(Limit::Pages);
        }
        let reference = node.as_ref();
        let Object::Dict(mut node) = objects.direct(&node) else {
            objects.budget.check()?;
            pages.push(None);
            continue;
        };
        let resources = node.remove("Resources").map_or(inherited, Rc::new);
        if node.get("Kids").is_none() {
            pages.push(Some(PageObject { own: node, resources }));
            continue;
        }
        if let Some(reference) = reference
            && !seen.insert(reference)
        {
            // The tree leads round in a circle.
            pages.push(None);
            continue;
        }
        let kids = objects.array(&node, "Kids").into_iter().rev();
        waiting.extend(kids.map(|kid| (kid, resources.clone(), depth + 1)));
    }
    Ok(pages)
}

/// An entry of the outline that viewers show beside the pages.
pub(in crate::input::pdf) struct Bookmark {
    pub title: String,
    /// From 1.
    pub level: usize,
}

pub(super) fn bookmarks(catalog: &Dict, objects: &Objects) -> Vec<Bookmark> {
    let mut bookmarks = Vec::new();
    let mut seen = HashSet::default();
    let first = objects.dictionary(catalog, "Outlines").and_then(|outline| outline.get_ref("First"));
    let mut waiting: Vec<_> = first.into_iter().map(|first| (first, 1)).collect();
    while let Some((reference, level)) = waiting.pop() {
        if !seen.insert(reference) {
            continue;
        }
        let Object::Dict(entry) = objects.direct(&Object::Ref(reference)) else { continue };
        bookmarks.push(Bookmark { title: text(&objects.entry(&entry, "Title"), objects), level });
        waiting.extend(entry.get_ref("Next").map(|next| (next, level)));
        waiting.extend(entry.get_ref("First").map(|child| (child, level + 1)));
    }
    bookmarks
}
