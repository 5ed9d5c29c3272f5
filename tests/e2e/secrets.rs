//! No secret reaches a student.
