//! Starts, confines and asks a program. Nothing here knows source code or an expected answer.

mod answers;
mod attempt;
mod capture;
mod command;
#[path = "../runtime/events.rs"]
mod events;
mod execution;
mod guest;
pub mod launch;
mod memo;
pub mod os;
mod pipe;
mod process;
mod program;
mod reply;
mod runner;
mod testimony;
mod watch;
#[path = "../runtime/wire.rs"]
mod wire;

pub use crate::cache::policy::Role;
pub use attempt::{ATTEMPTS, Attempt};
pub use command::{Ending, run_file};
pub use execution::{Executed, Execution, Input};
pub use guest::Guest;
pub use pipe::read_in_background;
pub use program::Program;
pub use reply::{Capture, HASH_SEEDS, Outcome, Reply, Stop};
pub use runner::{Pace, Runner, Stops, at_first_crash, never};
