//! What is shown of a test or a run that fails, as labelled texts. Every view lays out the same ones.

use similar::{Algorithm, ChangeTag, TextDiff};

use super::failure::{Expected, Failure, FailureKind};
use super::wording::failure::{self as words, Label};
use super::wording::process;
use crate::judge::Verdict;
use crate::judge::run::compared_lines;
use crate::sheet::Invocation;

/// How many lines of an input, an output or a diff are shown, and how many equal ones around a difference.
const LINES: usize = 20;
const CONTEXT: usize = 2;
const LINE_CHARS: usize = 200;

pub struct Field {
    pub label: Label,
    pub text: String,
}

impl Field {
    fn new(label: Label, text: impl Into<String>) -> Field {
        Field { label, text: text.into() }
    }
}

/// All but its lines of code and its prints. A call has none of these.
pub fn fields(failure: &Failure) -> Vec<Field> {
    let mut fields = match &failure.kind {
        FailureKind::Call => return Vec::new(),
        FailureKind::Test => Vec::new(),
        FailureKind::Run(invocation) => input(invocation),
    };
    match (&failure.verdict, &failure.expected) {
        (Verdict::FailedAssertion { message, sides: Some(sides) }, _) => {
            fields.push(Field::new(Label::Message, message));
            fields.push(Field::new(Label::Left, &sides.left));
            fields.push(Field::new(Label::Right, &sides.right));
        }
        (Verdict::FailedAssertion { message, sides: None }, _) => {
            fields.push(Field::new(Label::Message, message))
        }
        (Verdict::WrongOutput { stdout, status, expected_status }, Expected::Answer(expected)) => {
            fields.extend(output(expected, stdout));
            if status != expected_status {
                fields.push(Field::new(Label::Status, process::wrong_status(*status, *expected_status)));
            }
        }
        (verdict, _) => fields.push(Field::new(Label::Actual, words::actual(verdict))),
    }
    fields.retain(|field| !field.text.is_empty());
    fields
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
    let is_plain =
        !argument.is_empty() && argument.chars().all(|c| c.is_alphanumeric() || "-_./=:,+".contains(c));
    if is_plain { argument.to_owned() } else { format!("'{}'", argument.replace('\'', "'\\''")) }
}

/// A diff of the lines that differ, if some do.
fn output(expected: &str, actual: &str) -> Vec<Field> {
    let expected = compared_lines(expected);
    let actual = compared_lines(actual);
    if expected == actual {
        return Vec::new();
    }
    let diff = TextDiff::configure().algorithm(Algorithm::Myers).diff_slices(&expected, &actual);
    let mut lines = Vec::new();
    for (rank, group) in diff.grouped_ops(CONTEXT).iter().enumerate() {
        if rank > 0 || group[0].old_range().start > 0 {
            lines.push("…".to_owned());
        }
        for change in group.iter().flat_map(|operation| diff.iter_changes(operation)) {
            let sign = match change.tag() {
                ChangeTag::Equal => ' ',
                ChangeTag::Delete => '-',
                ChangeTag::Insert => '+',
            };
            lines.push(format!("{sign} {}", change.value()));
        }
    }
    let diff = format!("{}\n{}", words::diff_legend(), first_lines(lines.iter().map(String::as_str)));
    let mut fields = vec![Field::new(Label::Stdout, diff)];
    if actual.is_empty() {
        fields.push(Field::new(Label::Actual, process::no_output()));
    }
    fields
}

fn first_lines<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let mut shown = Vec::new();
    for line in lines {
        if shown.len() == LINES {
            shown.push("…".to_owned());
            break;
        }
        shown.push(match line.char_indices().nth(LINE_CHARS) {
            Some((end, _)) => format!("{}…", &line[..end]),
            None => line.to_owned(),
        });
    }
    shown.join("\n")
}
