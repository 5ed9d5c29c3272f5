//! `tme gradebook`

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::output;
use crate::error::Result;
use crate::export::gradebook::{GradebookColumns, gradebook};
use crate::export::grades::Dialect;

/// Print a term's marks as CSV: a row for each student, a column for each sheet
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tme gradebook marks-1 marks-2 --csv french > term.csv")]
pub struct GradebookCommand {
    /// The --out folder of each sheet
    #[arg(required = true, value_name = "DIR")]
    folders: Vec<PathBuf>,
    /// The dialect
    #[arg(long, value_enum, default_value_t = Dialect::Standard)]
    csv: Dialect,
    /// Add columns for the student's address or id, and for each sheet's maximum
    #[arg(long)]
    details: bool,
}

impl GradebookCommand {
    pub fn run(self) -> Result<ExitCode> {
        let columns = if self.details { GradebookColumns::Detailed } else { GradebookColumns::Marks };
        let (table, notices) = gradebook(&self.folders, columns, self.csv)?;
        output::require_written(io::stdout().write_all(&table))?;
        output::notify(&notices);
        Ok(ExitCode::SUCCESS)
    }
}
