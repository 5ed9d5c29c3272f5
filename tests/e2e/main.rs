//! The real binary, in throwaway folders. One file per feature.

mod authoring;
mod bad_course;
mod cache;
mod check;
mod eval;
mod feedback;
mod formats;
mod grade;
mod handout;
mod harness;
mod html;
mod intake;
mod moodle;
mod out;
mod partial;
mod plain;
mod same_mark;
mod samples;
mod sandbox;
mod shards;
mod sheets;
mod slips;
mod stored;
mod verdicts;
mod world;
