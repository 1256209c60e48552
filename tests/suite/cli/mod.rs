//! The binary, beside the real git, patch and diff.

mod apply;
mod command_line;
mod directories;
mod git;
mod patch;
