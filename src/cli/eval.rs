//! `tme eval`

use std::io;
use std::process::ExitCode;

use super::output;
use crate::author::eval::Evaluator;
use crate::author::user_cache;
use crate::course::{Course, CourseGrader};
use crate::error::{Error, Result};
use crate::report::wording::lab;

/// PowerShell puts this before the text that it pipes.
const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Print the reference's answer to a call
#[derive(clap::Args)]
#[command(after_help = "Examples:
  tme eval SHEET 'FUNCTION ARGUMENT {| concrete syntax |}'
  tme eval SHEET < calls.txt")]
pub struct EvalCommand {
    /// The sheet's name
    sheet: String,
    /// A call, as in a case file [default: each line of stdin]
    call: Option<String>,
    /// Print the derivation, rule by rule
    #[arg(long)]
    derive: bool,
}

impl EvalCommand {
    pub fn run(self, course: &Course) -> Result<ExitCode> {
        let material = course.material(&self.sheet)?;
        let grader = CourseGrader::load(&material, user_cache::open()?)?;
        let evaluator = Evaluator::new(&grader);
        let Some(call) = &self.call else { return self.answer_stdin(&evaluator) };
        let line = 1;
        output::print(&self.answer(&evaluator, call, &lab::typed_call(), line)?)?;
        Ok(ExitCode::SUCCESS)
    }

    fn answer_stdin(&self, evaluator: &Evaluator<'_>) -> Result<ExitCode> {
        let mut code = ExitCode::SUCCESS;
        for (index, line) in io::stdin().lines().enumerate() {
            let number = index + 1;
            let line =
                line.map_err(|cause| Error::new(format!("cannot read line {number} of stdin: {cause}")))?;
            let call = line.trim_start_matches(BYTE_ORDER_MARK).trim();
            if call.is_empty() {
                continue;
            }
            match self.answer(evaluator, call, "<stdin>", number) {
                Ok(answer) => output::print(&answer)?,
                Err(error) => {
                    code = error.exit();
                    // A bad call leaves an empty line, so that the other answers stay in place.
                    output::print("\n")?;
                }
            }
        }
        Ok(code)
    }

    /// What to print for the call in `text`, which stands at `line` of `input`.
    fn answer(&self, evaluator: &Evaluator<'_>, text: &str, input: &str, line: usize) -> Result<String> {
        let call = evaluator.read_call(text, input, line)?;
        if self.derive { evaluator.derivation(&call) } else { evaluator.answer(&call) }
    }
}
