//! The outline beside a pane.

use super::anchors::{Anchors, Pane};
use super::markup::Escaped;
use super::texts::Texts;
use crate::FileScript;
use crate::pair::Side;
use crate::render::places;

pub(super) fn entries(texts: &Texts, files: &[FileScript], anchors: &mut Anchors) -> String {
    let side = if let Pane::Text(side) = anchors.pane { side } else { Side::New };
    let mut html = String::new();
    for file in files {
        for section in &texts.script.structures[file.index][side].outline().sections {
            let id = anchors.want(file.index, side, section.line);
            html += &format!("<li><a href=\"#{id}\">{}</a></li>\n", Escaped(&places::section_name(section)));
        }
    }
    html
}
