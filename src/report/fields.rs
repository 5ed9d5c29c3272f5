//! What is shown of a failure, as labelled texts and an explanation. Every view lays out the same ones.

use super::diff::{Piece, are_long_strings, diff_of_sides};
use super::failure::{Blame, Expected, Failure, FailureKind};
use super::layout::layout;
use super::line_diff::{first_lines, line_diff, lines_of_value};
use super::wording::failure::{self as words, Label};
use super::wording::{blame as blame_words, process};
use crate::judge::run::compared_lines;
use crate::judge::{Sides, Verdict};
use crate::run::Stop;
use crate::sheet::{DIVERGES, Invocation, spelled};

pub struct Field {
    pub label: Label,
    pub text: String,
}

impl Field {
    fn new(label: Label, text: impl Into<String>) -> Field {
        Field { label, text: text.into() }
    }
}

/// What is shown of `failure`, apart from its lines of code and its prints. A call's answers are not among them.
pub fn fields(failure: &Failure) -> Vec<Field> {
    let mut fields = match &failure.kind {
        FailureKind::Call => return endless_call(failure),
        FailureKind::Test => Vec::new(),
        FailureKind::Lint => return vec![Field::new(Label::Message, words::actual(&failure.verdict))],
        FailureKind::Run(invocation) => input(invocation),
    };
    match (&failure.verdict, &failure.expected) {
        (Verdict::FailedAssertion { message, sides: Some(sides) }, _) => {
            fields.push(Field::new(Label::Message, message));
            fields.extend(both_sides(sides));
        }
        (Verdict::FailedAssertion { message, sides: None }, _) => {
            fields.push(Field::new(Label::Message, message))
        }
        (Verdict::WrongOutput { stdout, status, expected_status }, Expected::Answer(expected)) => {
            fields.extend(output(expected, stdout));
            fields.push(Field::new(Label::Status, process::status(*status, *expected_status)));
        }
        (Verdict::Stopped(stop), Expected::Answer(expected)) => {
            fields.push(Field::new(Label::Expected, first_lines(expected.lines())));
            let sentence = process::stopped(stop).unwrap_or_else(|| words::stopped(stop));
            fields.push(Field::new(Label::Actual, sentence));
        }
        (verdict, _) => fields.push(Field::new(Label::Actual, words::actual(verdict))),
    }
    fields.retain(|field| !field.text.is_empty());
    fields
}

/// A call that must not end has no derivation, and so no blamed step to explain it.
fn endless_call(failure: &Failure) -> Vec<Field> {
    let must_diverge = matches!(&failure.expected, Expected::Answer(answer) if answer == spelled(DIVERGES));
    if !must_diverge {
        return Vec::new();
    }
    let sentence = match &failure.verdict {
        Verdict::WrongAnswer { .. } => blame_words::answered_an_endless_call(),
        Verdict::Stopped(Stop::Panic { .. } | Stop::EarlyExit { .. }) => {
            blame_words::stopped_an_endless_call()
        }
        _ => return Vec::new(),
    };
    vec![Field::new(Label::Message, sentence)]
}

/// The sentences that tie a failure to its blamed step.
pub fn explanation(blame: &Blame) -> String {
    if !blame.partners.is_empty() {
        let partners: Vec<&str> = blame.partners.keys().map(String::as_str).collect();
        let advice = blame_words::look_first_at(&partners.join(", "));
        return format!("{advice} {}", words::blame(blame));
    }
    if let Verdict::Stopped(stop) = &blame.verdict
        && let Some(sentence) = blame_words::stopped_step(blame, stop)
    {
        return sentence;
    }
    words::blame(blame)
}

/// Where two texts differ within a line, and the words that say which is which.
pub struct WordDiff {
    pub sides: [Vec<Piece>; 2],
    pub legend: String,
}

/// It comes after the [`fields`]. `None` where those say enough.
pub fn word_diff(failure: &Failure) -> Option<WordDiff> {
    let Verdict::FailedAssertion { sides: Some(sides), .. } = &failure.verdict else { return None };
    if has_several_lines(sides) {
        return None;
    }
    let pieces = diff_of_sides(&sides.left, &sides.right)?;
    Some(WordDiff { sides: pieces, legend: process::sides_legend() })
}

/// The lines of an assertion come before its fields, and any others after. Neither of its sides is coloured as the
/// right one, since a test may put the expected value on either.
pub fn is_assertion(failure: &Failure) -> bool {
    matches!(failure.verdict, Verdict::FailedAssertion { .. })
}

/// Two long strings are shown by their diff alone.
fn has_only_a_diff(sides: &Sides) -> bool {
    if sides.left == sides.right || !are_long_strings(&sides.left, &sides.right) {
        return false;
    }
    has_several_lines(sides) || diff_of_sides(&sides.left, &sides.right).is_some()
}

fn both_sides(sides: &Sides) -> Vec<Field> {
    let mut fields = Vec::new();
    if !has_only_a_diff(sides) {
        fields.push(Field::new(Label::Left, side(&sides.left)));
        fields.push(Field::new(Label::Right, side(&sides.right)));
    }
    if sides.left == sides.right {
        fields.push(Field::new(Label::Diff, process::sides_look_alike()));
    } else if has_several_lines(sides) {
        let diff = line_diff(&lines_of_value(&sides.left), &lines_of_value(&sides.right));
        fields.push(Field::new(Label::Diff, format!("{}\n{diff}", process::sides_legend())));
    }
    fields
}

/// A value that has lines of its own keeps them. A long one is given some.
fn side(value: &str) -> String {
    if value.contains('\n') { first_lines(value.lines()) } else { first_lines(layout(value).lines()) }
}

fn has_several_lines(sides: &Sides) -> bool {
    lines_of_value(&sides.left).len() > 1 || lines_of_value(&sides.right).len() > 1
}

fn input(invocation: &Invocation) -> Vec<Field> {
    let arguments: Vec<String> = invocation.args.iter().map(|argument| as_typed(argument)).collect();
    let mut fields = vec![Field::new(Label::Arguments, arguments.join(" "))];
    fields.push(Field::new(Label::Stdin, first_lines(invocation.stdin.lines())));
    for (name, text) in &invocation.files {
        let lines = first_lines(text.lines()).replace('\n', "\n  ");
        fields.push(Field::new(Label::File, format!("{name}\n  {lines}")));
    }
    fields
}

/// In quotes, unless a shell would need none.
fn as_typed(argument: &str) -> String {
    let is_harmless = |c: char| c.is_alphanumeric() || "-_./=:,+".contains(c);
    let is_plain = !argument.is_empty() && argument.chars().all(is_harmless);
    if is_plain { argument.to_owned() } else { format!("'{}'", argument.replace('\'', "'\\''")) }
}

/// A diff of the lines that differ, if some do.
fn output(expected: &str, actual: &str) -> Vec<Field> {
    let expected = compared_lines(expected);
    let actual = compared_lines(actual);
    if expected == actual {
        return Vec::new();
    }
    let diff = format!("{}\n{}", words::diff_legend(), line_diff(&expected, &actual));
    let mut fields = vec![Field::new(Label::Stdout, diff)];
    if actual.is_empty() {
        fields.push(Field::new(Label::Actual, process::no_output()));
    }
    fields
}
