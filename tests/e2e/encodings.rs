//! Course files that are not in UTF-8.
