//! A Word document with tracked changes.
