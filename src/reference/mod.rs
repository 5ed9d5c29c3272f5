//! Asking the reference. `runtime/request.rs` lists what it can be asked.
//!
//! A handout asks a recording. The live reference is in the instructor's half, in `course/live.rs`.

pub mod program;
pub mod recording;
// The runtime compiles the same file, to read what is written here.
#[path = "../runtime/request.rs"]
pub mod request;
pub mod session;
pub mod step;

pub use recording::Recording;
pub use session::{Ruling, Session};
pub use step::Step;
