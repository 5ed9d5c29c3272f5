//! What goes back to the platform: the teacher's own table of grades, filled in, and Moodle's zip of feedback.

mod canvas;
mod comment;
mod comments;
mod edits;
mod feedback;
mod fill;
mod fit;
mod join;
mod lines;
mod moodle;
mod names;
mod numbers;
mod own_words;
mod read;
mod same_name;
mod status;
mod table;
mod written;

pub use comments::{COMMENTS, WrittenComments};
pub use feedback::FEEDBACK;
pub use fit::{Misfit, WorkLabel};
pub use join::Claim;
pub use names::{ANONYMOUS, person};
pub use same_name::{has_special_letter, without_digraphs};
pub use table::{NAME, Row, Worksheet};
pub use written::{UNEDITED, WRITTEN, Written};
