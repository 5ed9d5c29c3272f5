//! The formats in which `tme grade` prints its results.

use std::io;
use std::path::Path;

use super::output;
use crate::console;
use crate::error::Result;
use crate::export::{gradescope, results_file};
use crate::report::{Results, github, graded, junit, text};

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum OutputFormat {
    Text,
    Json,
    /// JUnit XML
    Junit,
    /// Annotations and a step summary for GitHub Actions
    Github,
    /// Gradescope's results.json, for one submission
    Gradescope,
}

impl OutputFormat {
    /// Prints the results of grading the path `graded`, and gives them back as a reader sees them.
    /// JSON has them as they are stored.
    pub fn print(self, stored: Results, graded: &Path) -> Result<Results> {
        if self == OutputFormat::Json {
            output::require_written(results_file::write(&stored, io::stdout().lock()))?;
        }
        let shown = stored.for_display();
        match self {
            OutputFormat::Json => {}
            OutputFormat::Text => output::print(&console::for_log(&as_text(&shown)))?,
            OutputFormat::Junit => output::print(&junit::junit(&shown))?,
            OutputFormat::Github => print_for_github(&shown, graded)?,
            OutputFormat::Gradescope => print_for_gradescope(&shown)?,
        }
        Ok(shown)
    }
}

/// The feedback on a lone submission, or else the table of the class.
fn as_text(results: &Results) -> String {
    match &results.submissions[..] {
        [only] => graded::feedback(only),
        _ => text::class(results),
    }
}

fn print_for_github(results: &Results, graded: &Path) -> Result<()> {
    github::publish_summary(results, "")?;
    let folder = if graded.is_dir() { graded } else { graded.parent().unwrap_or(graded) };
    let log = console::defuse(&as_text(results));
    let annotations = github::annotations(results, folder);
    output::print(&format!("{log}{annotations}"))
}

fn print_for_gradescope(results: &Results) -> Result<()> {
    let page = match results.submissions.first() {
        Some(report) => gradescope::gradescope(report),
        None => gradescope::failure("no submission"),
    };
    output::print(&format!("{page:#}\n"))
}
