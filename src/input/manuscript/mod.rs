//! Reads Word and OpenDocument files.
