//! `cargo lab try`: the student's own answer to a call, or to an expression.

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use super::calls::Meaning;
use super::history::PromptHistory;
use super::pasted::{has_open_quotation, next_example};
use super::reader::ExampleReader;
use crate::console;
use crate::error::{Error, Result};
use crate::harness::project::Project;
use crate::judge::Verdict;
use crate::report::text;
use crate::report::wording::failure::{self, Label};
use crate::report::wording::{lab, prompt as words};
use crate::run::{Outcome, Stop};

/// PowerShell puts one before the text that it pipes.
const BYTE_ORDER_MARK: char = '\u{FEFF}';
const PROMPT: &str = "> ";
/// It asks for the rest of a quotation.
const FURTHER_PROMPT: &str = ". ";

/// Shows a prompt and reads a line, given the earlier ones. `None` ends the input.
/// The program `cargo lab` brings it, so that only that program needs a crate for it.
pub type LineEditor = fn(&str, &[String]) -> io::Result<Option<String>>;

/// The [`LineEditor`] that leaves editing to the terminal.
pub fn plain_line(prompt: &str, _history: &[String]) -> io::Result<Option<String>> {
    console::print(prompt);
    match io::stdin().lines().next() {
        Some(line) => Ok(Some(line?)),
        None => Ok(None),
    }
}

/// Answers each line of the standard input.
pub fn prompt(project: &Project, editor: LineEditor) -> Result<ExitCode> {
    let mut reader = ExampleReader::new(project);
    if io::stdin().is_terminal() {
        answer_typed_lines(project, &mut reader, editor)?;
    } else {
        let mut lines = io::stdin().lines().map_while(io::Result::ok);
        while let Some(line) = next_example(&mut lines) {
            answer_line(project, &mut reader, &line);
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn answer_typed_lines(project: &Project, reader: &mut ExampleReader<'_>, editor: LineEditor) -> Result<()> {
    console::print(&format!("{}\n", lab::prompt()));
    let mut history = PromptHistory::open();
    let unreadable = |cause: io::Error| Error::new(words::unreadable_line(&cause.to_string()));
    while let Some(typed) = typed_text(editor, &history.lines).map_err(unreadable)? {
        // Several lines may be pasted at once.
        let mut lines = typed.lines().map(str::to_owned);
        while let Some(line) = next_example(&mut lines) {
            history.add(&line);
            answer_line(project, reader, &line);
        }
    }
    Ok(())
}

/// Some terminals send a paste line by line, so the text goes on while a quotation is open. An empty line ends it.
fn typed_text(editor: LineEditor, history: &[String]) -> io::Result<Option<String>> {
    let Some(mut text) = editor(PROMPT, history)? else { return Ok(None) };
    while has_open_quotation(&text) {
        let line = editor(FURTHER_PROMPT, history)?.unwrap_or_default();
        if line.trim().is_empty() {
            break;
        }
        text.push('\n');
        text += &line;
    }
    Ok(Some(text))
}

fn answer_line(project: &Project, reader: &mut ExampleReader<'_>, line: &str) {
    let text = line.trim_start_matches(BYTE_ORDER_MARK).trim();
    if !text.is_empty()
        && let Err(error) = answer(project, reader, text)
    {
        // This only prints the error. The prompt goes on.
        error.exit();
    }
}

pub fn answer_once(project: &Project, text: &str) -> Result<ExitCode> {
    answer(project, &mut ExampleReader::new(project), text)
}

fn answer(project: &Project, reader: &mut ExampleReader<'_>, text: &str) -> Result<ExitCode> {
    match reader.meaning(text)? {
        Meaning::Calls(calls) => answer_calls(project, &calls),
        Meaning::Value(value) => {
            console::print(&text::printable(&format!("{value}\n{}\n", words::is_a_value())));
            Ok(ExitCode::SUCCESS)
        }
    }
}

fn answer_calls(project: &Project, calls: &[String]) -> Result<ExitCode> {
    let (mut tried, problem) = project.grader.try_calls(&project.source()?, calls)?;
    if let Some(problem) = &problem {
        let trouble = text::trouble(problem);
        console::eprint(&console::wrapped(&io::stderr(), &trouble));
    }
    // Functions that are not written yet are of no interest. If none is written, one is enough to say so.
    if tried.iter().any(|call| is_started(&call.outcome)) {
        tried.retain(|call| is_started(&call.outcome));
    } else {
        tried.truncate(1);
    }
    text::fit_terms_to_terminal();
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
