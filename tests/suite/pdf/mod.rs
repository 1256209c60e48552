//! Reading PDF.
