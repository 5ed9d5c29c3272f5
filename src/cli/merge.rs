//! `tme merge`

use std::path::PathBuf;
use std::process::ExitCode;

use crate::error::{Error, Result};
use crate::export::adjustments::{Known, group_name};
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
        let (results, sources) = shard::merge(&self.shards)?;
        let out = self.out.open(&results.sheet)?.ok_or_else(|| Error::new("--out is required"))?;
        let questions = results.submissions.iter().flat_map(|report| &report.questions);
        let groups = questions
            .flat_map(|question| question.groups.iter().map(|group| group_name(&question.id, &group.name)));
        let ids = results.submissions.iter().map(|report| report.id.as_str()).collect();
        let max_score = results.submissions.first().map(|report| report.max_score).unwrap_or_default();
        out.check(Known { ids, groups: groups.collect(), max_score })?;
        let code = super::unmarked(&results);
        let (results, notices) = out.write(results, sources)?;
        let results = results.for_display();
        super::print(&github::for_log(&text::class(&results)))?;
        super::notify(&notices);
        Ok(code.unwrap_or(ExitCode::SUCCESS))
    }
}
