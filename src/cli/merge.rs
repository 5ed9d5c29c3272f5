//! `tme merge`

use std::path::PathBuf;
use std::process::ExitCode;

use crate::error::{Error, Result};
use crate::export::{out, shard};
use crate::report::{github, text};

/// Join the results of `tme grade --shard` into those of one run
#[derive(clap::Args)]
#[command(mut_arg("out", |out| out.required(true)), after_help = "Example:\n  tme merge shards/* --out marks")]
pub struct Merge {
    /// The --out folder of each shard
    #[arg(required = true, value_name = "DIR")]
    shards: Vec<PathBuf>,
    #[command(flatten)]
    out: out::Options,
}

impl Merge {
    pub fn run(self) -> Result<ExitCode> {
        let results = shard::merge(&self.shards)?;
        let out = self.out.open(&results.sheet)?.ok_or_else(|| Error::new("--out is required"))?;
        let notices = out.write(&results)?;
        super::print(&github::for_log(&text::class(&results)))?;
        super::notify(&notices);
        Ok(super::unmarked(&results).unwrap_or(ExitCode::SUCCESS))
    }
}
