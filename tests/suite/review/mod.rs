//! The view of code, and the laws that its folds and headings keep.
