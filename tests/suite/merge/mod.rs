//! Merging two versions of a base.
