//! The expected answer, the actual one, and where they differ.

use anstyle::Style;

use super::field::{field, styled_field};
use super::terminal::{BAD, DIM, GOOD, PLAIN, printable};
use crate::judge::Verdict;
use crate::report::Expected;
use crate::report::diff::{Piece, diff};
use crate::report::layout::{WIDTH, layout};
use crate::report::wording::failure::{self as words, Label};

pub const LEADS_TO: &str = "⇝";

/// `call ⇝ answer`, on as many lines as it needs.
pub fn judgement(call: &str, answer: &str) -> String {
    let on_one_line = format!("{call} {LEADS_TO} {answer}\n");
    if on_one_line.chars().count() <= WIDTH {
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

pub(super) fn answers(wanted: &Expected, verdict: &Verdict, behaviour: &str) -> String {
    let mut out = field(Label::Expected, &expected(wanted, behaviour));
    out += &field(Label::Actual, &actual(verdict));
    if let Expected::Answer(right) = wanted
        && let Verdict::WrongAnswer { actual: wrong } = verdict
        && let Some(sides) = diff(right, wrong)
    {
        out += &diff_field(&sides, &words::diff_legend(), [GOOD, BAD]);
    }
    out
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
    let mut line = format!("{sign} ");
    let mut carets = "  ".to_owned();
    for piece in pieces {
        let room = WIDTH - carets.len();
        let text: String = piece.text.chars().take(room).collect();
        let style = if piece.changed { changed_style } else { PLAIN };
        let underline = if piece.changed { "^" } else { " " };
        line += &format!("{style}{}{style:#}", printable(&text));
        carets += &underline.repeat(text.chars().count());
        let was_cut = text != piece.text;
        if was_cut {
            line.push('…');
            break;
        }
    }
    let carets = carets.trim_end();
    if carets.is_empty() { format!("{line}\n") } else { format!("{line}\n{carets}\n") }
}
