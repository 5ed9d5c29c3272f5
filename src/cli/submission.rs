//! What `tme grade` does with each submission.

use crate::course::{CourseGrader, HiddenFailure};
use crate::error::Result;
use crate::export::adjustments::{Adjustments, nearest};
use crate::export::sources;
use crate::files::Files;
use crate::intake::{Reading, Submission};
use crate::report::text::{self, BOLD};
use crate::report::{Problem, Report};

pub struct Graded {
    pub report: Report,
    /// Those to keep.
    pub files: Files,
    /// The hidden failures, for the terminal.
    pub hidden: String,
}

/// Applies each `file` of the decisions. It names a file of the submission, or else one beside the decisions.
pub fn choose_files(submissions: &mut [Submission], adjustments: &Adjustments) -> Result<()> {
    for submission in submissions {
        let Some(file) = adjustments.of(&submission.id).and_then(|decision| decision.file.as_ref()) else {
            continue;
        };
        if let Err(paths) = submission.choose(file.get_ref(), &adjustments.folder) {
            let hint = nearest(file.get_ref(), paths.iter().map(String::as_str));
            let message = format!("`{}` has no one file `{}`; {hint}", submission.id, file.get_ref());
            return Err(adjustments.error(file.span(), &text::printable(&message)));
        }
    }
    Ok(())
}

pub fn grade(grader: &CourseGrader, submission: &Submission, shows_hidden: bool) -> Graded {
    let (id, mut files, mut hidden) = (&submission.id, Files::new(), String::new());
    let graded = submission.read().and_then(|Reading { source, notes }| {
        let report = match source {
            Ok(source) => {
                files = sources::kept(&source);
                for HiddenFailure { question, group, failure } in
                    if shows_hidden { grader.hidden_failures(&source)? } else { Vec::new() }
                {
                    let failure = text::failure(&failure.translated(&grader.sheet.translations));
                    hidden += &format!(
                        "\n{BOLD}{}: hidden in {question} {group}{BOLD:#}\n{failure}",
                        text::printable(id)
                    );
                }
                grader.grade(id, &source)?
            }
            Err(cause) => Report::not_run(id, &grader.sheet, Problem::Intake(cause)),
        };
        Ok(Report { notes: [notes, report.notes].concat(), ..report })
    });
    let report = graded.unwrap_or_else(|error| {
        Report::not_run(id, &grader.sheet, Problem::GraderError { message: text::plain(&error.to_string()) })
    });
    Graded { report: Report { sender: submission.sender.clone(), ..report }, files, hidden }
}
