//! One failure, with the step that it is blamed on.

use super::answers::{answers, diff_field, judgement};
use super::block::{Importance, TextBlock, joined};
use super::field::field;
use super::terminal::{BAD, PARTIAL};
use crate::report::fields::{Field, explanation, fields, is_assertion, word_diff};
use crate::report::layout::layout;
use crate::report::wording::failure::{self as words, Label};
use crate::report::{Blame, Failure, FailureKind, Line, Premise};

pub fn failure(failure: &Failure) -> String {
    joined(&failure_blocks(failure))
}

pub fn failure_blocks(failure: &Failure) -> Vec<TextBlock> {
    let kind = format!("{BAD}{}{BAD:#}", words::kind(&failure.verdict));
    let title = format!("  {}\n", words::title(&kind, failure));
    let mut blocks = vec![Importance::Evidence.block(title)];
    blocks.extend(evidence_blocks(failure));
    if let Some(blame) = &failure.blame {
        blocks.extend(blamed_step(blame, failure));
    }
    blocks
}

/// The call and what came of it, with no word on who is right.
pub fn evidence(failure: &Failure) -> String {
    joined(&evidence_blocks(failure))
}

fn evidence_blocks(failure: &Failure) -> Vec<TextBlock> {
    let mut blocks =
        if failure.kind == FailureKind::Call { call_evidence(failure) } else { process_evidence(failure) };
    if is_assertion(failure) && failure.kind != FailureKind::Call {
        blocks.insert(0, Importance::Evidence.block(lines(&failure.lines)));
    } else {
        blocks.push(Importance::Clue.block(lines(&failure.lines)));
    }
    blocks.push(Importance::Clue.block(field(Label::Prints, &failure.prints)));
    blocks
}

fn call_evidence(failure: &Failure) -> Vec<TextBlock> {
    let mut blocks = vec![Importance::Evidence.block(field(Label::Call, &layout(&failure.call)))];
    blocks.extend(answers(&failure.expected, &failure.verdict, &failure.behaviour, Importance::Evidence));
    for Field { label, text } in fields(failure) {
        blocks.push(Importance::Rule.block(field(label, &text)));
    }
    blocks
}

/// The same for a test or a run.
fn process_evidence(failure: &Failure) -> Vec<TextBlock> {
    let mut blocks = Vec::new();
    for Field { label, text } in fields(failure) {
        blocks.push(Importance::Evidence.block(field(label, &text)));
    }
    if let Some(diff) = word_diff(failure) {
        blocks.push(Importance::Evidence.block(diff_field(&diff.sides, &diff.legend, [PARTIAL, PARTIAL])));
    }
    blocks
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
fn blamed_step(blame: &Blame, case: &Failure) -> Vec<TextBlock> {
    let mut blocks = vec![Importance::Rule.block(format!("  {PARTIAL}{}{PARTIAL:#}\n", explanation(blame)))];
    for (label, text) in words::statements(blame) {
        blocks.push(Importance::Rule.block(field(label, &text)));
    }
    let premises: String = blame.premises.iter().map(premise).collect();
    blocks.push(Importance::Detail.block(field(Label::Premises, &premises)));
    if blame.call != case.call {
        // The step is one block, so that its answers are never shown without its call.
        let step = field(Label::Step, &layout(&blame.call));
        let answers = answers(&blame.expected, &blame.verdict, &case.behaviour, Importance::Clue);
        blocks.push(Importance::Clue.block(step + &joined(&answers)));
    }
    blocks
}

fn premise(premise: &Premise) -> String {
    let no_behaviour = "";
    judgement(&premise.call, &words::expected(&premise.answer, no_behaviour))
}
