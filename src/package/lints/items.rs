//! Names an item so that it can be found again in the starter, wherever it has moved in its file.

use std::ops::Range;

use crate::rust::outline::{Item, ItemKind, Outline};

/// The item that holds the token `at`: a function, a type or the like, or else a module, an `impl` or a trait.
/// What is declared inside a function is part of that function.
pub fn holder<'o, 'a>(outline: &'o Outline<'a>, at: usize) -> Option<&'o Item<'a>> {
    let mut holder = None;
    for item in &outline.items {
        let is_inner_attribute = outline.word(item.keyword) == "#";
        if item.span.contains(&at) && !is_inner_attribute {
            holder = Some(item);
            if !holds_items(item) {
                break;
            }
        }
    }
    holder
}

pub fn holds_items(item: &Item<'_>) -> bool {
    matches!(item.kind, ItemKind::Module | ItemKind::Impl | ItemKind::Trait)
}

/// Such as `mod area/impl Square/fn side`. It is empty for the file itself.
pub fn item_path(outline: &Outline<'_>, item: Option<&Item<'_>>) -> String {
    let Some(item) = item else { return String::new() };
    let own = match item.kind {
        ItemKind::Impl | ItemKind::Use => words(outline, head(item)),
        _ => format!("{} {}", outline.word(item.keyword), item.name),
    };
    match item.parent {
        Some(parent) => format!("{}/{own}", item_path(outline, Some(&outline.items[parent]))),
        None => own,
    }
}

/// From its keyword to its body.
fn head(item: &Item<'_>) -> Range<usize> {
    item.keyword..item.body.unwrap_or(item.span.end)
}

/// Some tokens, whatever their layout and their comments.
pub fn words(outline: &Outline<'_>, tokens: Range<usize>) -> String {
    let words: Vec<&str> = tokens.map(|at| outline.word(at)).collect();
    words.join(" ")
}
