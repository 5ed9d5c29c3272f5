//! `tme eval`

use std::cell::RefCell;
use std::io;
use std::process::ExitCode;

use crate::author::derivation::derivation;
use crate::course::Course;
use crate::course::CourseGrader;
use crate::error::{Error, Result};
use crate::reference::Session;
use crate::sheet::Readers;

/// Print the reference's answer to a call
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tme eval SHEET 'FUNCTION ARGUMENT {| concrete syntax |}'
  tme eval SHEET < calls.txt")]
pub struct Eval {
    /// The sheet's name
    sheet: String,
    /// A call, as in a case file [default: each line of stdin]
    call: Option<String>,
    /// Print the derivation, rule by rule
    #[arg(long)]
    derive: bool,
}

impl Eval {
    pub fn run(self, course: &Course) -> Result<ExitCode> {
        let grader = CourseGrader::load(&course.material(&self.sheet)?, super::cache()?)?;
        let reference = RefCell::new(grader.reference.session());
        let quote = &|text: &str| reference.borrow_mut().parse(text);
        let (sheet, readers) = (&grader.sheet, Readers { quote, rust: crate::rust::notation::read });
        let notation = sheet.notation(readers);
        let answer = |place: &str, line: usize, text: &str| {
            let call = notation
                .call(text)
                .map_err(|bad| Error::marked(place, line, text, bad.span, &bad.message))?;
            let reference = &mut reference.borrow_mut();
            if self.derive {
                derivation(reference, call.to_string(), sheet)
            } else {
                Ok(sheet.written_answer(&call.to_string(), &reference.answer(&call.to_string())?) + "\n")
            }
        };
        if let Some(call) = &self.call {
            return super::print(&answer("<call>", 1, call)?).map(|()| ExitCode::SUCCESS);
        }
        let mut code = ExitCode::SUCCESS;
        for (number, line) in (1..).zip(io::stdin().lines()) {
            let line =
                line.map_err(|cause| Error::new(format!("cannot read line {number} of stdin: {cause}")))?;
            let call = line.trim_start_matches('\u{FEFF}').trim();
            if !call.is_empty() {
                // A bad call leaves an empty line, so that the other answers stay in place.
                super::print(&answer("<stdin>", number, call).unwrap_or_else(|error: Error| {
                    code = error.exit();
                    "\n".to_owned()
                }))?;
            }
        }
        Ok(code)
    }
}
