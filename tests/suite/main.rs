//! All tests of the public library and of the binary, in one program so that it is linked once.

mod apply;
mod brute_force;
mod command_line;
mod directories;
mod forms;
mod generate;
mod git;
mod invariants;
mod models;
mod patch;
mod properties;
mod quality;
mod snapshots;
mod support;
