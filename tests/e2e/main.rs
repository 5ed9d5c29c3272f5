//! The real binary, in throwaway folders. One file per feature.

mod bad_course;
mod eval;
mod grade;
mod harness;
mod samples;
mod verdicts;
mod world;
