//! `adjustments.toml`: the instructor's decisions. It is read at each grading and merge, and never written.

mod amount;
mod calls;
mod check;
mod decisions;
mod group_names;
mod suggestion;
mod typing;

pub use calls::FindingName;
pub use check::{Known, is_numbered, nearest};
pub use decisions::{Adjustments, Decision, FILE, group_name, is_same_group};
pub use group_names::GroupNames;
pub use suggestion::{late_penalty, mended_file, quoted, same_student, suggestion};
