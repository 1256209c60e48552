//! `--color-only`: a commit's patch with all its lines, in the colours of the comparison.

use anyhow::Result;
use blockdiff::patch::Part;
use blockdiff::render;

use crate::cli::mode::Mode;
use crate::cli::plan::{Entry, Plan};

/// The plan has one entry for each part.
pub(super) fn colored(parts: &[Part], plan: &Plan, style: &render::Style, mode: &Mode) -> Result<Vec<u8>> {
    let pairs = plan.jobs.iter().map(|job| job.pair(mode)).collect::<Result<Vec<_>, _>>()?;
    let script = blockdiff::compare(&pairs, &mode.options)?;
    let mut files = script.files();
    let mut colored = Vec::new();
    for (part, entry) in parts.iter().zip(&plan.entries) {
        match (part, entry) {
            (_, Entry::Verbatim(lines, _)) => colored.extend_from_slice(lines),
            (Part::File(patch), _) => {
                if let Some(file) = files.next() {
                    render::color_only(patch, file, style, &mut colored)?;
                }
            }
            (Part::Text(_), _) => {}
        }
    }
    Ok(colored)
}
