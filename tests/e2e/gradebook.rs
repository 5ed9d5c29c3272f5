//! The gradebook of several sheets.
