//! Cuts each function or item that has an error, and mends nothing.
//!
//! It serves the sheets where mending is the exercise. There, a smaller cut could be the very mend that is asked for.

use super::in_code::{self, Reach};
use super::in_items;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{ItemKind, Outline};
use crate::rust::repair::draft::Draft;
use crate::rust::repair::edit::Edit;
use crate::rust::repair::layout::Layout;
use crate::rust::repair::repaired::{Action, Repairs};
use crate::rust::repair::text;

/// Tells whether anything was cut.
pub fn whole(draft: &mut Draft, errors: &[Diagnostic]) -> bool {
    let mut has_cut = false;
    for file in draft.modules() {
        let mut syntax_errors = errors.iter().filter(|error| error.is_syntax());
        let has_syntax_error = syntax_errors.any(|error| error.main_place().file == file.path);
        if has_syntax_error && let Some(edit) = cut_unreadable(&file.text) {
            has_cut |= draft.apply(&file, vec![edit], errors);
        }
    }
    has_cut || draft.mend_each(errors, cut_at_error)
}

/// Cuts what hides where the items of a file end: an open quote, an unbalanced item, or a last one that is unfinished.
fn cut_unreadable(code: &str) -> Option<Edit> {
    if let Some(edit) = text::open_quote(code) {
        return Some(edit);
    }
    if let Some(bytes) = Layout::of(code).unbalanced_item() {
        return Some(Edit::replace(bytes, " ", Action::ItemCut));
    }
    let outline = Outline::of(code)?;
    let last = outline.children(None).last()?;
    let is_unfinished = last.lacks_semicolon || last.kind == ItemKind::Junk;
    if is_unfinished { Some(Edit::remove_item(&outline, last)) } else { None }
}

fn cut_at_error(outline: &Outline<'_>, error: &Diagnostic) -> Vec<Edit> {
    if in_items::is_defined_twice(error) {
        // Both go, since to choose one would be to mend.
        let places = error.places.iter().filter(|place| place.file == error.main_place().file);
        let twins = places.filter_map(|place| outline.item_at(&place.bytes));
        return twins.map(|twin| Edit::remove_item(outline, twin)).collect();
    }
    let Some(smallest) = in_items::cut(outline, error) else {
        return in_code::cut(outline, error, Reach::Function, Repairs::CutsOnly);
    };
    match outline.item_at(&error.main_place().bytes) {
        Some(item) if item.kind != ItemKind::Use => vec![Edit::remove_item(outline, item)],
        // Of a `use`, only the name that is missing goes.
        _ => vec![smallest],
    }
}
