//! Reads patches.
