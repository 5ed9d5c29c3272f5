//! The expected answer, the actual one, and where they differ.

use anstyle::Style;

use super::block::{Importance, TextBlock};
use super::field::{field, styled_field};
use super::terminal::{BAD, DIM, GOOD, PLAIN, printable};
use crate::judge::Verdict;
use crate::report::Expected;
use crate::report::diff::{Piece, are_long_strings, carets, diff, within};
use crate::report::layout::{WIDTH, layout, line_width};
use crate::report::wording::failure::{self as words, Label};

pub const LEADS_TO: &str = "⇝";

/// `call ⇝ answer`, on as many lines as it needs.
pub fn judgement(call: &str, answer: &str) -> String {
    let on_one_line = format!("{call} {LEADS_TO} {answer}\n");
    if on_one_line.chars().count() <= line_width() {
        return on_one_line;
    }
    let call = layout(call);
    let answer = layout(answer).replace('\n', "\n    ");
    format!("{call}\n  {LEADS_TO} {answer}\n")
}

/// The answer in lines, or what happened in its place.
pub fn actual(verdict: &Verdict) -> String {
    let answer = match verdict.answer() {
        Some(answer) => layout(answer),
        None => words::actual(verdict),
    };
    match words::rejection(verdict) {
        Some(reason) => format!("{answer}\n{reason}"),
        None => answer,
    }
}

/// `behaviour` is what the sheet's checker wants, if it says.
pub fn expected(expected: &Expected, behaviour: &str) -> String {
    match expected {
        Expected::Answer(answer) => layout(answer),
        Expected::Checked => words::expected(expected, behaviour),
    }
}

/// The two answers, which have the given `importance`, then their diff. Two long strings have only the diff.
pub(super) fn answers(
    wanted: &Expected,
    verdict: &Verdict,
    behaviour: &str,
    importance: Importance,
) -> Vec<TextBlock> {
    let mut blocks = vec![
        importance.block(field(Label::Expected, &expected(wanted, behaviour))),
        importance.block(field(Label::Actual, &actual(verdict))),
    ];
    if let Expected::Answer(right) = wanted
        && let Verdict::WrongAnswer { actual: wrong } = verdict
        && let Some(sides) = diff(right, wrong)
    {
        let diff = diff_field(&sides, &words::diff_legend(), [GOOD, BAD]);
        if are_long_strings(right, wrong) {
            return vec![importance.block(diff)];
        }
        blocks.push(Importance::Detail.block(diff));
    }
    blocks
}

/// What differs in each of the two `sides` is given its own one of `styles`.
pub(super) fn diff_field(sides: &[Vec<Piece>; 2], legend: &str, styles: [Style; 2]) -> String {
    let mut text = format!("{DIM}{legend}{DIM:#}\n");
    text += &underlined('-', &sides[0], styles[0]);
    text += &underlined('+', &sides[1], styles[1]);
    styled_field(Label::Diff, &text)
}

/// One line's worth of a diff, with carets under what changed: colour alone would not survive a pipe.
fn underlined(sign: char, pieces: &[Piece], changed_style: Style) -> String {
    let pieces = within(pieces, WIDTH - "- ".len());
    let mut line = format!("{sign} ");
    for piece in &pieces {
        let style = if piece.changed { changed_style } else { PLAIN };
        line += &format!("{style}{}{style:#}", printable(&piece.text));
    }
    match carets(&pieces) {
        Some(carets) => format!("{line}\n  {carets}\n"),
        None => format!("{line}\n"),
    }
}
