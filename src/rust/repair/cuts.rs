//! Cuts the smallest thing that holds an error: a branch or an arm before its function, a name before its `use`.

use std::ops::Range;

use super::draft::{Draft, Edit};
use crate::rust::Action;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Arm, Item, ItemKind, Outline};
use crate::rust::tokens::Kind;

const MISMATCHED_TYPES: &str = "E0308";
const MISSING_ARMS: &str = "E0004";
/// A name, a method or an inherent function that is defined twice.
pub const DEFINED_TWICE: [&str; 3] = ["E0428", "E0201", "E0592"];

#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Smallest,
    Function,
}

/// rustc stops at the first character that is not Rust, so the others are cut with it.
pub fn syntax(draft: &mut Draft, errors: &[Diagnostic], reach: Reach) -> bool {
    let mut errors = errors.to_vec();
    for (file, text) in draft.modules() {
        let Some(like) = errors.iter().find(|error| error.places[0].file == file).cloned() else { continue };
        for stray in crate::rust::tokens::lex(&text).into_iter().filter(|token| token.kind == Kind::Stray) {
            let mut error = Diagnostic { rendered: String::new(), ..like.clone() };
            (error.places[0].bytes, error.places[0].line) = (stray.start..stray.end(), stray.line);
            errors.push(error);
        }
    }
    draft.mend_each(&errors, |outline, error| {
        comment(outline, error).or_else(|| in_item(outline, error)).or_else(|| in_code(outline, error, reach))
    })
}

/// Cuts what has an error outside every function's body.
pub fn items(draft: &mut Draft, errors: &[Diagnostic]) -> bool {
    draft.mend_each(errors, |outline, error| comment(outline, error).or_else(|| in_item(outline, error)))
}

pub fn code(draft: &mut Draft, errors: &[Diagnostic], reach: Reach) -> bool {
    draft.mend_each(errors, |outline, error| {
        missing_arms(outline, error).or_else(|| in_code(outline, error, reach))
    })
}

/// A doc comment where none may be.
fn comment(outline: &Outline<'_>, error: &Diagnostic) -> Option<Edit> {
    let bytes = error.places[0].bytes.clone();
    let text = outline.text.get(bytes.clone())?;
    (text.starts_with('/') && crate::rust::tokens::words(text).is_empty())
        .then(|| Edit::new(bytes, "", Action::TextRemoved))
}

/// Whether `bytes` start in `tokens`, or are the gap just after them where something is missing.
fn holds(outline: &Outline<'_>, tokens: &Range<usize>, bytes: &Range<usize>) -> bool {
    let span = outline.bytes(tokens.clone());
    span.contains(&bytes.start) || bytes.is_empty() && bytes.start == span.end
}

fn item_at<'o, 'a>(outline: &'o Outline<'a>, bytes: &Range<usize>) -> Option<&'o Item<'a>> {
    outline.items.iter().rfind(|item| holds(outline, &item.span, bytes))
}

/// `None` when the error is in code.
fn in_item(outline: &Outline<'_>, error: &Diagnostic) -> Option<Edit> {
    let bytes = &error.places[0].bytes;
    let mut item = item_at(outline, bytes)?;
    let at = outline.tokens.partition_point(|token| token.end() <= bytes.start);
    if DEFINED_TWICE.contains(&error.code.as_str()) {
        // Of two definitions the first stays, unless it is only the starter's.
        let here = error.places.iter().filter(|place| place.file == error.places[0].file);
        let twins =
            here.filter_map(|place| item_at(outline, &place.bytes)).filter(|twin| twin.name == item.name);
        item = twins
            .max_by_key(|twin| (twin.body.is_some_and(|body| outline.is_stub(body)), twin.span.start))?;
        return Some(Edit::remove(outline, item.span.clone(), Action::ItemCut));
    }
    let attribute = outline.outermost(item.span.start..item.keyword).find(|open| {
        (open.saturating_sub(1)..=outline.ends[*open]).contains(&at) && outline.word(*open) == "["
    });
    if let Some(open) = attribute {
        let derived = (outline.word(open + 1) == "derive")
            .then(|| in_list(outline, open + 1..outline.ends[open], at, "("))
            .flatten();
        return derived
            .or_else(|| Some(Edit::remove(outline, open - 1..outline.ends[open] + 1, Action::ItemCut)));
    }
    match (item.kind, item.body) {
        (ItemKind::Closure, _) => None,
        (ItemKind::Function, Some(body)) if at >= body => None,
        // An empty body, or a `;` too many, is reported at the type that it should have had.
        (ItemKind::Function, Some(body)) if error.code == MISMATCHED_TYPES && !outline.is_stub(body) => None,
        (ItemKind::Use, _) if !error.is_syntax() => in_list(outline, item.span.clone(), at, "{")
            .or_else(|| Some(Edit::remove(outline, item.span.clone(), Action::ItemCut))),
        _ => Some(Edit::remove(outline, item.span.clone(), Action::ItemCut)),
    }
}

/// Removes the element that holds the token `at`, from the innermost list of `range` that opens with `bracket`.
fn in_list(outline: &Outline<'_>, range: Range<usize>, at: usize, bracket: &str) -> Option<Edit> {
    let list = outline.inside(
        range.rev().find(|open| outline.word(*open) == bracket && outline.inside(*open).contains(&at))?,
    );
    let commas: Vec<usize> =
        outline.outermost(list.clone()).filter(|comma| outline.word(*comma) == ",").collect();
    let start = commas.iter().rfind(|comma| **comma < at).map_or(list.start, |comma| comma + 1);
    let end = commas.iter().find(|comma| **comma >= at).map_or(list.end, |comma| comma + 1);
    Some(Edit::new(outline.bytes(start..end), "", Action::ItemCut))
}

fn missing_arms(outline: &Outline<'_>, error: &Diagnostic) -> Option<Edit> {
    // The error is at what is matched, just before the braces.
    let open = outline.tokens.partition_point(|token| token.start < error.places[0].bytes.end);
    let close =
        *outline.ends.get(open).filter(|_| error.code == MISSING_ARMS && outline.word(open) == "{")?;
    let comma = if matches!(outline.word(close - 1), "," | "{") { "" } else { "," };
    let edit =
        Edit::insert(outline.tokens[close].start, format!("{comma} _ => todo!() "), Action::ArmsMissing);
    Some(Edit { listed_at: Some(error.places[0].bytes.clone()), ..edit })
}

/// The smallest cut that holds the error and has not been made already.
fn in_code(outline: &Outline<'_>, error: &Diagnostic, reach: Reach) -> Option<Edit> {
    let bytes = &error.places[0].bytes;
    let block = |open: usize, action| {
        let tokens = open..outline.ends[open] + 1;
        (!outline.is_stub(open)).then(|| Edit::new(outline.bytes(tokens), "{ todo!() }", action))
    };
    let mut cuts: Vec<Edit> = Vec::new();
    if reach == Reach::Smallest {
        let arms = outline.arms.iter().filter(|arm| holds(outline, &arm.span, bytes));
        cuts.extend(arms.filter_map(|arm| cut_arm(outline, arm, bytes.start)));
        let branches =
            outline.branches.iter().filter(|open| holds(outline, &(**open..outline.ends[**open] + 1), bytes));
        cuts.extend(branches.filter_map(|open| block(*open, Action::BranchCut)));
    }
    for item in outline.items.iter().filter(|item| holds(outline, &item.span, bytes)) {
        match (item.kind, item.body) {
            (ItemKind::Closure, _) if reach == Reach::Smallest => {
                cuts.push(Edit::remove(outline, item.span.clone(), Action::ItemCut))
            }
            // `todo!()` cannot stand for an `impl Trait`.
            (ItemKind::Function, Some(body)) => {
                cuts.push(
                    block(body, Action::FunctionCut)
                        .unwrap_or_else(|| Edit::remove(outline, item.span.clone(), Action::ItemCut)),
                );
            }
            _ => {}
        }
    }
    cuts.into_iter().min_by_key(|cut| cut.bytes.len())
}

fn cut_arm(outline: &Outline<'_>, arm: &Arm, offset: usize) -> Option<Edit> {
    let from = |start: usize| Edit::new(outline.bytes(start..arm.span.end), "=> todo!(),", Action::ArmCut);
    if offset < outline.tokens[arm.guard].start {
        Some(Edit::remove(outline, arm.span.clone(), Action::ArmCut))
    } else if offset < outline.tokens[arm.arrow].start {
        Some(from(arm.guard))
    } else {
        (!outline.is_stub(arm.arrow + 2)).then(|| from(arm.arrow))
    }
}
