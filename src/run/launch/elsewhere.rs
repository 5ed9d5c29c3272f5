//! Outside Linux a child starts directly, and the grader's own watch is its only limit.

use std::path::Path;
use std::process::Command;

use crate::run::guest::{Confine, Guest};
use crate::run::os::Ceilings;

pub fn command(program: &Path, _ceilings: Ceilings, _guest: Option<Guest<'_>>) -> Command {
    Command::new(program)
}

pub fn intercept(_sandbox: Option<Confine>) {}
