//! `tme merge`

use std::path::PathBuf;
use std::process::ExitCode;

use super::output;
use crate::author::grading;
use crate::console;
use crate::error::{Error, Result};
use crate::export::{out, shard};
use crate::report::text;

/// Join the results of `tme grade --shard` into those of one run
#[derive(clap::Args)]
#[command(mut_arg("out", |out| out.required(true)), after_help = "Example:\n  tme merge shards/* --out marks")]
pub struct MergeCommand {
    /// The --out folder of each shard
    #[arg(required = true, value_name = "DIR")]
    shards: Vec<PathBuf>,
    #[command(flatten)]
    out: out::Options,
}

impl MergeCommand {
    pub fn run(self) -> Result<ExitCode> {
        let (merged, sources) = shard::merge(&self.shards)?;
        let Some(mut out) = self.out.open(&merged.sheet)? else {
            return Err(Error::new("--out is required"));
        };
        out.learn_from_shards(&self.shards, &merged.sheet)?;
        grading::check_against_results(&out, &merged)?;
        let code = output::print_grader_errors(&merged);
        let (results, notices) = out.write(merged, sources)?;
        let table = text::class(&results.for_display());
        output::print(&console::for_log(&table))?;
        output::notify(&notices);
        Ok(code.unwrap_or(ExitCode::SUCCESS))
    }
}
