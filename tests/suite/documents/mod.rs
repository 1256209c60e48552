//! Word and OpenDocument files in, and tracked changes out.
