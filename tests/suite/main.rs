//! All tests of the public library and of the binary, in one program so that it is linked once.

mod brute_force;
mod cli;
mod documents;
mod forms;
mod generate;
mod invariants;
mod latex;
mod laws;
mod merge;
mod models;
mod page;
mod patch_reader;
mod pdf;
mod properties;
mod quality;
mod readability;
mod review;
mod snapshots;
mod summary;
#[cfg_attr(not(unix), allow(dead_code))]
mod support;
mod verdict;
