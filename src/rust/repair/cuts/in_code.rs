//! The cut for an error in a function's body.

use std::ops::Range;

use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Arm, Item, ItemKind, Outline};
use crate::rust::repair::draft::main_place;
use crate::rust::repair::edit::Edit;
use crate::rust::repair::repaired::Action;

const MISSING_ARMS: &str = "E0004";

/// How much is cut around an error.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Smallest,
    Function,
}

/// Gives a last arm, `_ => todo!()`, to a `match` that leaves some values out.
pub fn missing_arms(outline: &Outline<'_>, error: &Diagnostic) -> Option<Edit> {
    // The error is at what is matched, just before the braces.
    let matched = &main_place(error).bytes;
    let open = outline.tokens.partition_point(|token| token.start < matched.end);
    if error.code != MISSING_ARMS || outline.word(open) != "{" {
        return None;
    }
    let close = outline.inside(open).end;
    let comma = if matches!(outline.word(close - 1), "," | "{") { "" } else { "," };
    let arm = format!("{comma} _ => todo!() ");
    let mut edit = Edit::insert(outline.tokens[close].start, arm, Action::ArmsMissing);
    edit.listed_at = Some(matched.clone());
    Some(edit)
}

/// The smallest cut that holds the error and has not been made already.
pub fn cut(outline: &Outline<'_>, error: &Diagnostic, reach: Reach) -> Option<Edit> {
    let bytes = &main_place(error).bytes;
    let mut cuts = Vec::new();
    if reach == Reach::Smallest {
        cuts.extend(arm_cuts(outline, bytes));
        cuts.extend(branch_cuts(outline, bytes));
    }
    cuts.extend(item_cuts(outline, bytes, reach));
    cuts.into_iter().min_by_key(|cut| cut.bytes.len())
}

fn arm_cuts(outline: &Outline<'_>, error: &Range<usize>) -> Vec<Edit> {
    let arms = outline.arms.iter().filter(|arm| outline.holds(&arm.span, error));
    arms.filter_map(|arm| cut_arm(outline, arm, error.start)).collect()
}

/// An error in the pattern costs the whole arm, one in the guard costs the guard and the body, and one in the
/// body costs the body.
fn cut_arm(outline: &Outline<'_>, arm: &Arm, error_offset: usize) -> Option<Edit> {
    let is_in_pattern = error_offset < outline.tokens[arm.guard].start;
    if is_in_pattern {
        return Some(Edit::remove_tokens(outline, &arm.span, Action::ArmCut));
    }
    let is_in_body = error_offset >= outline.tokens[arm.arrow].start;
    if is_in_body && outline.is_stub(arm.body()) {
        return None;
    }
    let start = if is_in_body { arm.arrow } else { arm.guard };
    let bytes = outline.bytes(&(start..arm.span.end));
    Some(Edit::replace(bytes, "=> todo!(),", Action::ArmCut))
}

fn branch_cuts(outline: &Outline<'_>, error: &Range<usize>) -> Vec<Edit> {
    let mut cuts = Vec::new();
    for &open in &outline.branches {
        if outline.holds(&outline.with_brackets(open), error) && !outline.is_stub(open) {
            cuts.push(cut_block(outline, open, Action::BranchCut));
        }
    }
    cuts
}

fn item_cuts(outline: &Outline<'_>, error: &Range<usize>, reach: Reach) -> Vec<Edit> {
    let items = outline.items.iter().filter(|item| outline.holds(&item.span, error));
    items.filter_map(|item| cut_item(outline, item, reach)).collect()
}

/// Only a function or a closure is cut for an error in code.
fn cut_item(outline: &Outline<'_>, item: &Item<'_>, reach: Reach) -> Option<Edit> {
    let whole = Edit::remove_tokens(outline, &item.span, Action::ItemCut);
    match (item.kind, item.body) {
        (ItemKind::Closure, _) if reach == Reach::Smallest => Some(whole),
        // Even `todo!()` can be an error: it cannot stand for an `impl Trait`.
        (ItemKind::Function, Some(body)) if outline.is_stub(body) => Some(whole),
        (ItemKind::Function, Some(body)) => Some(cut_block(outline, body, Action::FunctionCut)),
        _ => None,
    }
}

fn cut_block(outline: &Outline<'_>, open: usize, action: Action) -> Edit {
    let bytes = outline.bytes(&outline.with_brackets(open));
    Edit::replace(bytes, "{ todo!() }", action)
}
