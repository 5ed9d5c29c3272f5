//! One failure, with the step that it is blamed on.

use super::answers::{answers, diff_field, judgement};
use super::field::field;
use super::terminal::{BAD, GOOD, PARTIAL};
use crate::report::fields::{Field, fields, is_assertion, word_diff};
use crate::report::layout::layout;
use crate::report::wording::failure::{self as words, Label};
use crate::report::wording::titled;
use crate::report::{Blame, Failure, FailureKind, Line, Premise};

pub fn failure(failure: &Failure) -> String {
    let kind = format!("{BAD}{}{BAD:#}", words::kind(&failure.verdict));
    let mut out = format!("  {}\n", titled(&kind, &words::name(failure)));
    out += &evidence(failure);
    if let Some(blame) = &failure.blame {
        out += &blamed_step(blame, failure);
    }
    out
}

/// The call and what came of it, with no word on who is right.
pub fn evidence(failure: &Failure) -> String {
    if failure.kind != FailureKind::Call {
        return process_evidence(failure);
    }
    let mut out = field(Label::Call, &layout(&failure.call));
    out += &answers(&failure.expected, &failure.verdict, &failure.behaviour);
    out += &lines(&failure.lines);
    out + &field(Label::Prints, &failure.prints)
}

/// The same for a test or a run.
fn process_evidence(failure: &Failure) -> String {
    let mut out = if is_assertion(failure) { lines(&failure.lines) } else { String::new() };
    for Field { label, text } in fields(failure) {
        out += &field(label, &text);
    }
    if let Some(diff) = word_diff(failure) {
        let styles = if is_assertion(failure) { [PARTIAL, PARTIAL] } else { [GOOD, BAD] };
        out += &diff_field(&diff.sides, &diff.legend, styles);
    }
    if !is_assertion(failure) {
        out += &lines(&failure.lines);
    }
    out + &field(Label::Prints, &failure.prints)
}

/// Some lines of the student's code.
pub fn lines(lines: &[Line]) -> String {
    let mut code = String::new();
    for Line { file, number, text } in lines {
        code += &format!("{file}:{number} | {text}\n");
    }
    field(Label::Code, &code)
}

/// The conclusion is not repeated when it is the `case` itself.
fn blamed_step(blame: &Blame, case: &Failure) -> String {
    let mut out = format!("  {PARTIAL}{}{PARTIAL:#}\n", words::blame(blame));
    for (label, text) in words::statements(blame) {
        out += &field(label, &text);
    }
    let premises: String = blame.premises.iter().map(premise).collect();
    out += &field(Label::Premises, &premises);
    if blame.call != case.call {
        out += &field(Label::Step, &layout(&blame.call));
        out += &answers(&blame.expected, &blame.verdict, &case.behaviour);
    }
    out
}

fn premise(premise: &Premise) -> String {
    let no_behaviour = "";
    judgement(&premise.call, &words::expected(&premise.answer, no_behaviour))
}
