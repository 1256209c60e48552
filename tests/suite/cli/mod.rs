//! The binary, beside the real git, patch and diff. These tests are written in bash, with Unix's files and tools.
#![cfg(unix)]

mod apply;
mod color_only;
mod command_line;
mod conflicts;
mod directories;
mod documents;
mod git;
mod gnu;
mod logs;
mod look;
mod pager;
mod patch;
mod patches;
mod proofs;
#[cfg(target_os = "linux")]
mod shortage;
mod terminal;
