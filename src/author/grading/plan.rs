//! What to grade, and how.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use crate::export::out;
use crate::export::shard::Share;
use crate::intake::{Deadline, Extent};

pub struct GradingPlan<'a> {
    /// The sheet's name.
    pub sheet: &'a str,
    pub paths: &'a [PathBuf],
    /// Whether the paths are one submission, or a class.
    pub extent: Extent,
    /// The time at which git clones are read.
    pub deadline: Option<Deadline>,
    /// Whether the results of another course may be replaced.
    pub changes_course: bool,
    /// Whether to stop if the submissions look like those of another sheet.
    pub checks_sheet: bool,
    /// The part of the class to grade, if not all of it.
    pub share: Option<Share>,
    pub out: &'a out::Options,
    /// How many submissions to grade at once.
    pub jobs: NonZeroUsize,
    pub uses_sandbox: bool,
    pub uses_cache: bool,
    /// Whether to describe the hidden cases that fail.
    pub shows_hidden: bool,
}
