//! What `--ignore-moves`, `--ignore-wrap` and `-I` hide, and what they must not. docs/proofs.md has the claims.

mod filters;
mod moves;
mod properties;
mod trees;
mod wraps;

use crate::invariants;
use crate::support::{Scratch, assert_has};

/// Two files of one type, compared through the binary.
struct Files<'a> {
    extension: &'a str,
    old: &'a str,
    new: &'a str,
}

fn files<'a>(extension: &'a str, old: &'a str, new: &'a str) -> Files<'a> {
    Files { extension, old, new }
}

impl Files<'_> {
    /// The view, once the view, the patch and the script have all given `status`.
    #[track_caller]
    fn view(&self, flags: &str, status: i32) -> String {
        let (scratch, Files { extension, old, new }) = (Scratch::new(), self);
        scratch.write(format!("old.{extension}"), old).write(format!("new.{extension}"), new);
        let [view, patch, json] = ["", "-u", "--format json"].map(|format| {
            let run = scratch.blockdiff(&format!("{format} {flags} old.{extension} new.{extension}"));
            assert_eq!(run.code, status, "{format} {flags}\n{old}\n{new}\n{}{}", run.out, run.err);
            run.out
        });
        assert_eq!([view.is_empty(), patch.is_empty()], [status == 0; 2], "{view}{patch}");
        invariants::check(&json, old.as_bytes(), new.as_bytes());
        view
    }

    #[track_caller]
    fn pass(&self, flags: &str) {
        self.view(flags, 0);
    }

    /// They differ, and the view has `reason` in it.
    #[track_caller]
    fn fail(&self, flags: &str, reason: &str) {
        assert_has(&self.view(flags, 1), &[reason]);
    }
}
