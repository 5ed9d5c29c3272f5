//! `cargo lab try`: the student's own answer to a call, or to an expression.

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use super::calls::calls;
use crate::console;
use crate::error::Result;
use crate::harness::project::Project;
use crate::judge::Verdict;
use crate::report::text;
use crate::report::wording::failure::{self, Label};
use crate::report::wording::lab as words;
use crate::run::{Outcome, Stop};

/// PowerShell puts one before the text that it pipes.
const BYTE_ORDER_MARK: char = '\u{FEFF}';

/// Answers each line of the standard input.
pub fn prompt(project: &Project) -> Result<ExitCode> {
    let is_typed = io::stdin().is_terminal();
    if is_typed {
        console::print(&format!("{}\n> ", words::prompt()));
    }
    for line in io::stdin().lines() {
        let Ok(line) = line else { break };
        let text = line.trim_start_matches(BYTE_ORDER_MARK).trim();
        if !text.is_empty()
            && let Err(error) = answer(project, text)
        {
            // This only prints the error. The prompt goes on.
            error.exit();
        }
        if is_typed {
            console::print("> ");
        }
    }
    Ok(ExitCode::SUCCESS)
}

pub fn answer(project: &Project, text: &str) -> Result<ExitCode> {
    let source = project.source()?;
    let calls = calls(project, text)?;
    let (mut tried, problem) = project.grader.try_calls(&source, &calls)?;
    if let Some(problem) = &problem {
        console::eprint(&text::trouble(problem));
    }
    // Functions that are not written yet are of no interest. If none is written, one is enough to say so.
    if tried.iter().any(|call| is_started(&call.outcome)) {
        tried.retain(|call| is_started(&call.outcome));
    } else {
        tried.truncate(1);
    }
    for call in &tried {
        console::print(&judgement(&call.call, &call.outcome));
        console::print(&text::lines(&call.lines));
        console::print(&text::field(Label::Prints, &call.prints));
    }
    let has_answer = tried.iter().any(|call| call.outcome.is_ok());
    Ok(if has_answer { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn is_started(outcome: &Outcome) -> bool {
    !matches!(outcome, Err(Stop::NotStarted { cut: false, .. }))
}

/// The call, and its answer or what stopped it.
fn judgement(call: &str, outcome: &Outcome) -> String {
    let answer = match outcome.clone() {
        Ok(answer) => answer,
        Err(stop) => failure::actual(&Verdict::Stopped(stop)),
    };
    text::printable(&text::judgement(call, &answer))
}
