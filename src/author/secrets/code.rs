//! Compares Rust by its tokens, so that comments and layout hide nothing.

use std::collections::BTreeSet;

use crate::course::likeness::without_tests;
use crate::rust::outline::{ItemKind, Outline};
use crate::rust::tokens;

/// The tokens of `text`, without the commas that rustfmt adds or removes before a closing bracket.
pub fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for token in tokens::lex(text) {
        if token.closes() && words.last() == Some(&",") {
            words.pop();
        }
        words.push(token.text);
    }
    words
}

/// Whether `text` leaves nothing to do of what `solution` does.
///
/// Either may have more tests than the other, since a solution often has hidden ones. But where both have a
/// test and its text differs, completing that test is the exercise.
pub fn is_solved(text: &str, solution: &str) -> bool {
    if words(text) == words(solution) {
        return true;
    }
    if words(&without_tests(text)) != words(&without_tests(solution)) {
        return false;
    }
    let given = functions(text);
    let solved = functions(solution);
    given != solved && (given.is_subset(&solved) || solved.is_subset(&given))
}

/// The tokens of each function, tests included.
fn functions(text: &str) -> BTreeSet<Vec<&str>> {
    let Some(outline) = Outline::of(text) else { return BTreeSet::new() };
    let functions = outline.items.iter().filter(|item| item.kind == ItemKind::Function);
    functions.map(|function| words(&text[outline.bytes(&function.span)])).collect()
}
