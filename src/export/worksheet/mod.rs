//! What goes back to the platform: the teacher's own table of grades, filled in, and Moodle's zip of feedback.

mod canvas;
mod comment;
mod feedback;
mod fill;
mod join;
mod lines;
mod moodle;
mod names;
mod numbers;
mod read;
mod table;
mod written;

pub use feedback::FEEDBACK;
pub use join::Claim;
pub use names::{ANONYMOUS, person};
pub use table::{NAME, Row, Worksheet};
pub use written::{WRITTEN, Written};
