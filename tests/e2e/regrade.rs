//! Grading again into a folder of results.
