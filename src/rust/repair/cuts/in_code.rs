//! The cut for an error in a function's body.

use std::ops::Range;

use super::in_items::MISMATCHED_TYPES;
use super::{in_arms, prints};
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Item, ItemKind, Outline, Statement};
use crate::rust::repair::edit::Edit;
use crate::rust::repair::history::MISSING_ARMS;
use crate::rust::repair::repaired::{Action, Repairs};

/// How much is cut around an error.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Smallest,
    Function,
}

/// Gives a last arm, `_ => todo!()`, to a `match` that leaves some values out.
fn missing_arms(outline: &Outline<'_>, error: &Diagnostic) -> Option<Edit> {
    // The error is at what is matched, just before the braces.
    let matched = &error.main_place().bytes;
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

/// Ends with `todo!()` a function whose last statement gives no value, so that its early returns still count.
fn missing_value(outline: &Outline<'_>, error: &Diagnostic) -> Option<Edit> {
    let bytes = &error.main_place().bytes;
    let function = outline.item_at(bytes).filter(|item| item.kind == ItemKind::Function)?;
    let body = function.body?;
    let close = outline.inside(body).end;
    let last = outline.statements.iter().find(|statement| statement.span.end == close)?;
    // The error is at the type that the function should give, or at its last loop.
    let at = outline.token_at(bytes.start);
    let ends_with_semicolon = at < body && outline.word(close - 1) == ";";
    let ends_with_loop = at == last.span.start && matches!(outline.word(at), "for" | "while");
    if error.code != MISMATCHED_TYPES || !(ends_with_semicolon || ends_with_loop) {
        return None;
    }
    Some(Edit::insert(outline.tokens[close].start, "todo!() ", Action::ValueMissing))
}

/// The smallest cut that holds the error and has not been made already. Some take several edits.
pub fn cut(outline: &Outline<'_>, error: &Diagnostic, reach: Reach, allowed: Repairs) -> Vec<Edit> {
    let bytes = &error.main_place().bytes;
    let mut edits = item_cuts(outline, bytes, reach);
    let mut cuts = Vec::new();
    if reach == Reach::Smallest {
        if let Some(edit) = missing_arms(outline, error).or_else(|| missing_value(outline, error)) {
            return vec![edit];
        }
        cuts = in_arms::cuts(outline, error);
        edits.extend(branch_cuts(outline, bytes));
        edits.extend(statement_cuts(outline, bytes, allowed));
    }
    for edit in edits {
        cuts.push(vec![edit]);
    }
    // The first edit of a cut is the one at the error.
    cuts.into_iter().min_by_key(|cut| cut[0].bytes.len()).unwrap_or_default()
}

fn statement_cuts(outline: &Outline<'_>, error: &Range<usize>, allowed: Repairs) -> Vec<Edit> {
    let mut cuts = Vec::new();
    for statement in &outline.statements {
        if !outline.holds(&statement.span, error) {
            continue;
        }
        let print = prints::leave_out(outline, statement, allowed);
        if let Some(edit) = print.or_else(|| cut_statement(outline, statement)) {
            cuts.push(edit);
        }
    }
    cuts
}

/// The cut stops the calls that reach the statement.
fn cut_statement(outline: &Outline<'_>, statement: &Statement) -> Option<Edit> {
    let mut span = statement.span.clone();
    if outline.is_stub(span.start) {
        return None;
    }
    // What follows a `let` may need its names, and could not be reached anyway.
    if outline.word(span.start) == "let" {
        let next_function = outline.find_outermost(span.end..statement.block_end, "fn");
        span.end = next_function.unwrap_or(statement.block_end);
    }
    let stub = if span.end == statement.block_end { "todo!()" } else { "todo!();" };
    Some(Edit::replace(outline.bytes(&span), stub, Action::StatementCut))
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
    let whole = Edit::remove_item(outline, item);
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
