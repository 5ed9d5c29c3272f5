//! `cargo lab try`: the student's own answer to a call, or to an expression.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::process::ExitCode;

use crate::error::{Error, Result};
use crate::grader::Reference;
use crate::harness::project::Project;
use crate::judge::Verdict;
use crate::report::text;
use crate::report::wording::failure::{self, Label};
use crate::report::wording::lab as words;
use crate::run::Stop;
use crate::sheet::signature::{Shape, Signature, Type};
use crate::sheet::{Readers, Style};
use crate::term::Term;
use crate::{console, rust};

pub fn prompt(project: &Project) -> Result<ExitCode> {
    let is_typed = io::stdin().is_terminal();
    let invite = |text: &str| is_typed.then(|| console::print(text));
    invite(&format!("{}\n> ", words::prompt()));
    for line in io::stdin().lines().map_while(io::Result::ok) {
        let text = line.trim_start_matches('\u{FEFF}').trim();
        if !text.is_empty() {
            answer(project, text).unwrap_or_else(Error::exit);
        }
        invite("> ");
    }
    Ok(ExitCode::SUCCESS)
}

pub fn answer(project: &Project, text: &str) -> Result<ExitCode> {
    let (mut answers, problem) = project.grader.try_calls(&project.source()?, &calls(project, text)?)?;
    console::eprint(&problem.iter().map(text::trouble).collect::<String>());
    // Of several functions, those that are not written yet are of no interest.
    match answers.iter().position(|answer| !matches!(answer.outcome, Err(Stop::NotStarted { .. }))) {
        Some(_) => answers.retain(|answer| !matches!(answer.outcome, Err(Stop::NotStarted { .. }))),
        None => answers.truncate(1),
    }
    for answer in &answers {
        let out = text::printable(&text::judgement(
            &answer.call,
            &answer.outcome.clone().unwrap_or_else(|stop| failure::actual(&Verdict::Stopped(stop))),
        ));
        console::print(&(out + &text::lines(&answer.lines) + &text::field(Label::Prints, &answer.prints)));
    }
    let has_answer = answers.iter().any(|answer| answer.outcome.is_ok());
    Ok(if has_answer { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// `text` if it is a call. Else a call of each function that takes what it spells, with nothing in its other arguments.
fn calls(project: &Project, text: &str) -> Result<Vec<String>> {
    let (sheet, reference) = (&project.grader.sheet, RefCell::new(project.grader.reference.consult()));
    let quote = &|text: &str| reference.borrow_mut().parse(text);
    let as_call = match sheet.notation(Readers { quote, rust: rust::notation::read }).call(text) {
        Ok(call) => return Ok(vec![call.to_string()]),
        Err(bad) => Error::marked("<call>", 1, text, bad.span, &words::syntax_error(&bad.message)),
    };
    let first_word = text.split([' ', '(']).next().unwrap_or_default();
    if sheet.signature.constructor(first_word, &Type::Call).is_ok() || !sheet.has_syntax {
        return Err(as_call);
    }
    let inside = text.strip_prefix("{|").and_then(|rest| rest.strip_suffix("|}")).unwrap_or(text);
    let term = quote(inside.trim())
        .map_err(|why| if inside.contains("{|") { as_call } else { Error::new(words::syntax_error(&why)) })?;
    let (signature, mut calls) = (&sheet.signature, Vec::new());
    for function in &signature.functions {
        let takes = |of: &Type| signature.value(&term, of, Style::Ocaml).ok();
        let place = function.fields.iter().rposition(|of| takes(of).is_some());
        let argument =
            |(rank, of): (usize, &Type)| if Some(rank) == place { takes(of) } else { empty(signature, of) };
        let arguments: Option<Vec<Term>> = function.fields.iter().enumerate().map(argument).collect();
        calls.extend(
            place.and(arguments).map(|arguments| Term::Call(function.tag.clone(), arguments).to_string()),
        );
    }
    if calls.is_empty() { Err(Error::new(words::no_function_takes())) } else { Ok(calls) }
}

/// An empty list, or a struct of them.
fn empty(signature: &Signature, of: &Type) -> Option<Term> {
    let list = |of: &Type| {
        matches!(of.owned(), Type::Collection(shape, _) if !matches!(shape, Shape::Array(_)))
            .then(|| Term::List(Vec::new()))
    };
    match signature.constructors(of) {
        [only] => Some(Term::ctor(&only.tag, only.fields.iter().map(list).collect::<Option<_>>()?)),
        _ => list(of),
    }
}
