//! Reads small texts of each type.
