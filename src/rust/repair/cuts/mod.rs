//! Cuts the smallest thing that holds an error: a statement or an arm before its function, a name before its `use`.
//!
//! Each function here tells whether it cut anything.

mod in_arms;
mod in_code;
mod in_items;
mod prints;
mod whole;

pub use in_code::Reach;
pub use in_items::is_defined_twice;
pub use whole::whole;

use super::draft::Draft;
use super::repaired::Repairs;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::tokens::{self, Kind};

/// Cuts what has an error of syntax, wherever it is.
pub fn syntax(draft: &mut Draft, errors: &[Diagnostic], reach: Reach, allowed: Repairs) -> bool {
    let mut all_errors = errors.to_vec();
    all_errors.extend(stray_characters(draft, errors));
    draft.mend_each(&all_errors, |outline, error| match in_items::cut(outline, error) {
        Some(edit) => vec![edit],
        None => in_code::cut(outline, error, reach, allowed),
    })
}

/// Cuts what has an error outside every function's body.
pub fn items(draft: &mut Draft, errors: &[Diagnostic]) -> bool {
    draft.mend_each(errors, in_items::cut)
}

/// Cuts what has an error in a function's body.
pub fn code(draft: &mut Draft, errors: &[Diagnostic], reach: Reach, allowed: Repairs) -> bool {
    draft.mend_each(errors, |outline, error| in_code::cut(outline, error, reach, allowed))
}

/// rustc stops at the first character that is not Rust. To cut them all in one round, each gets a copy of
/// the first error of its file.
fn stray_characters(draft: &Draft, errors: &[Diagnostic]) -> Vec<Diagnostic> {
    let mut copies = Vec::new();
    for file in draft.modules() {
        let Some(first) = errors.iter().find(|error| error.main_place().file == file.path) else { continue };
        for stray in tokens::lex(&file.text).iter().filter(|token| token.kind == Kind::Stray) {
            let mut copy = first.clone();
            copy.rendered.clear();
            copy.places[0].bytes = stray.bytes();
            copy.places[0].line = stray.line;
            copies.push(copy);
        }
    }
    copies
}
