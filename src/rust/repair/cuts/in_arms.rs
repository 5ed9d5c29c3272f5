//! The cuts for an error among the arms of a `match`. No other arm may answer for one that is cut.

use std::ops::Range;

use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Arm, Outline};
use crate::rust::repair::edit::Edit;
use crate::rust::repair::repaired::Action;
use crate::rust::tokens::Kind;

/// The cut of each arm that holds `error`. Its first edit is the one at the error.
pub fn cuts(outline: &Outline<'_>, error: &Diagnostic) -> Vec<Vec<Edit>> {
    let bytes = &error.main_place().bytes;
    let at = outline.token_at(bytes.start);
    // rustc may notice loose text only at the token after it.
    if let Some(text) = outline.loose_text.iter().find(|text| (text.start..=text.end).contains(&at)) {
        if may_be_arm(outline, text) {
            return vec![remove(outline, text, text)];
        }
        return vec![vec![Edit::delete(outline.bytes(text), Action::TextRemoved)]];
    }
    let arms = outline.arms.iter().filter(|arm| outline.holds(&arm.span, bytes));
    arms.filter_map(|arm| cut_arm(outline, arm, at)).collect()
}

/// Whether `text` could be an arm that has lost its arrow, such as `case Dime: 11`. Otherwise it is prose.
fn may_be_arm(outline: &Outline<'_>, text: &Range<usize>) -> bool {
    let mut other_tokens = outline.tokens.clone();
    other_tokens.drain(text.clone());
    for token in &outline.tokens[text.clone()] {
        let is_in_the_program = other_tokens.iter().any(|other| other.text == token.text);
        let is_code = match token.kind {
            // A variant of the sheet's own types may be named nowhere else in the file.
            Kind::Word => is_in_the_program || token.text.starts_with(char::is_uppercase),
            Kind::Literal => true,
            _ => matches!(token.text, "(" | "{" | "[" | ">" | "`"),
        };
        if is_code || matches!(token.text, "_" | "true" | "false") {
            return true;
        }
    }
    outline.word(text.end - 1) == ","
}

/// An error at the token `at` costs the body of `arm`, and its guard or its pattern if that is where it is.
fn cut_arm(outline: &Outline<'_>, arm: &Arm, at: usize) -> Option<Vec<Edit>> {
    if at < arm.guard || arm.pattern().is_empty() || is_bare_name(outline, arm) {
        return Some(cut_pattern(outline, arm));
    }
    if at < arm.arrow {
        return Some(vec![stub(outline, arm, arm.guard, "")]);
    }
    if outline.is_stub(arm.body()) { None } else { Some(vec![stub(outline, arm, arm.arrow, "")]) }
}

/// A name alone takes every value, unless it is a constructor. With arms below, it was meant to be one.
fn is_bare_name(outline: &Outline<'_>, arm: &Arm) -> bool {
    let name = outline.tokens[arm.span.start];
    let is_alone = arm.arrow == arm.span.start + 1 && name.kind == Kind::Word;
    let is_last = outline.word(arm.span.end) == "}";
    is_alone && !is_last && !matches!(name.text, "_" | "true" | "false" | "None")
}

/// The arm first keeps its constructor, as `Name { .. }`. If that is wrong too, the next round removes it.
fn cut_pattern(outline: &Outline<'_>, arm: &Arm) -> Vec<Edit> {
    if let Some(name) = leading_constructor(outline, arm)
        && !outline.is_stub(arm.body())
    {
        return vec![stub(outline, arm, name + 1, " { .. } ")];
    }
    remove(outline, &arm.span, &arm.pattern())
}

/// The place of the name that the whole pattern of `arm` asks for. There is none in `(Some(x), _)` or in `A | B`.
fn leading_constructor(outline: &Outline<'_>, arm: &Arm) -> Option<usize> {
    let name = outline.constructor(arm.span.start)?;
    let is_a_name = name < arm.guard && outline.tokens[name].kind == Kind::Word;
    let is_in_tuple = (arm.span.start..name).any(|at| outline.word(at) == "(");
    if !is_a_name || is_in_tuple || outline.has_alternatives(arm.pattern()) {
        return None;
    }
    Some(name)
}

/// Removes the arm at `span`, and cuts the arms below that would answer for its `pattern`, such as `_`.
fn remove(outline: &Outline<'_>, span: &Range<usize>, pattern: &Range<usize>) -> Vec<Edit> {
    let mut edits = vec![Edit::delete(outline.bytes(span), Action::ArmCut)];
    for arm in outline.arms_that_overlap(pattern) {
        if !outline.is_stub(arm.body()) {
            edits.push(Edit { follows_another: true, ..stub(outline, arm, arm.arrow, "") });
        }
    }
    edits
}

/// Cuts `arm` from the token `start` on, and ends its pattern with `rest_of_pattern`.
fn stub(outline: &Outline<'_>, arm: &Arm, start: usize, rest_of_pattern: &str) -> Edit {
    let bytes = outline.bytes(&(start..arm.span.end));
    Edit::replace(bytes, format!("{rest_of_pattern}=> todo!(),"), Action::ArmCut)
}
