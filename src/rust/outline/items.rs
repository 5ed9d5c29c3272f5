//! Tells what one item is and where it ends, even when its `;` is missing.

use std::ops::Range;

use super::parts::{Item, ItemKind, Outline};
use crate::rust::tokens::Kind;

const FIRST_WORDS: [&str; 12] =
    ["#", "pub", "use", "fn", "impl", "mod", "trait", "struct", "enum", "type", "const", "static"];

/// The word that says what an item is, past its attributes and qualifiers.
#[derive(Clone, Copy)]
struct Keyword {
    at: usize,
    kind: ItemKind,
}

/// How an item ends.
enum ItemEnd {
    /// With the token at this place: a `;`, or the bracket that opens its last part.
    With(usize),
    /// Unfinished, just before this place.
    Before(usize),
}

/// Whether an item can start with `word`.
pub fn starts_item(word: &str) -> bool {
    FIRST_WORDS.contains(&word)
}

/// Whether the statement at the start of `range` is an item, or a closure that has a name.
pub fn is_item_in_code(outline: &Outline<'_>, range: Range<usize>) -> bool {
    let at = range.start;
    // `const { … }` is an expression.
    let looks_like_item = starts_item(outline.word(at)) && outline.word(at + 1) != "{";
    if !looks_like_item && !is_closure(outline, at) {
        return false;
    }
    !matches!(keyword(outline, range).kind, ItemKind::Junk | ItemKind::Macro)
}

/// The item at the start of `range`.
pub fn first_item<'a>(outline: &Outline<'a>, range: Range<usize>, parent: Option<usize>) -> Item<'a> {
    let keyword = keyword(outline, range.clone());
    let ending = ending(outline, keyword, range.end);
    let end = match ending {
        ItemEnd::With(last) => outline.after(last),
        ItemEnd::Before(next) => next,
    };
    let body = match ending {
        ItemEnd::With(last) if outline.word(last) == "{" => Some(last),
        _ => None,
    };
    Item {
        kind: keyword.kind,
        name: name(outline, keyword, end),
        span: range.start..end,
        keyword: keyword.at,
        body,
        parent,
        lacks_semicolon: matches!(ending, ItemEnd::Before(_)) && keyword.kind != ItemKind::Junk,
    }
}

fn keyword(outline: &Outline<'_>, range: Range<usize>) -> Keyword {
    let mut at = range.start;
    while at < range.end {
        match after_qualifier(outline, at) {
            Some(next) => at = next,
            None => return Keyword { at, kind: kind(outline, at) },
        }
    }
    Keyword { at: range.start, kind: ItemKind::Junk }
}

/// The place after the attribute or the qualifier at `at`, if one is there.
fn after_qualifier(outline: &Outline<'_>, at: usize) -> Option<usize> {
    match three_words(outline, at) {
        ["#", "[", _] | ["pub", "(", _] => Some(outline.after(at + 1)),
        // Here `extern` is the item's own keyword.
        ["extern", "crate" | "{", _] | ["extern", _, "{"] => None,
        ["pub" | "unsafe" | "async" | "extern", ..] => Some(at + 1),
        ["const", "fn" | "unsafe" | "async" | "extern", _] => Some(at + 1),
        // The `"C"` of `extern "C" fn`.
        [_, "fn", _] if outline.tokens[at].kind == Kind::Literal => Some(at + 1),
        _ => None,
    }
}

fn kind(outline: &Outline<'_>, keyword: usize) -> ItemKind {
    if is_closure(outline, keyword) {
        return ItemKind::Closure;
    }
    let kind = match three_words(outline, keyword) {
        ["fn", ..] => ItemKind::Function,
        ["impl", ..] => ItemKind::Impl,
        ["mod", ..] => ItemKind::Module,
        ["trait", ..] => ItemKind::Trait,
        ["struct" | "enum" | "union", ..] => ItemKind::Data,
        ["use", ..] => ItemKind::Use,
        ["type" | "const" | "static" | "extern", ..] | ["#", "!", "["] => ItemKind::Other,
        _ => ItemKind::Junk,
    };
    if kind == ItemKind::Junk && is_macro(outline, keyword) { ItemKind::Macro } else { kind }
}

fn three_words<'a>(outline: &Outline<'a>, at: usize) -> [&'a str; 3] {
    [outline.word(at), outline.word(at + 1), outline.word(at + 2)]
}

/// Whether a macro is called or defined at `start`.
fn is_macro(outline: &Outline<'_>, start: usize) -> bool {
    // Go to the last name of a path such as `a::b::name`.
    let mut name = start;
    while outline.word(name) == ":" || outline.word(name + 1) == ":" {
        name += 1;
    }
    matches!(three_words(outline, name), ["macro_rules", "!", _] | [_, "!", "(" | "[" | "{"])
}

/// Whether `let name = |` or `let name = move` is at `at`.
fn is_closure(outline: &Outline<'_>, at: usize) -> bool {
    outline.word(at) == "let"
        && matches!(three_words(outline, name_after(outline, at)), [_, "=", "|" | "move"])
}

/// The place of the name that follows `keyword`, past any `mut`.
fn name_after(outline: &Outline<'_>, keyword: usize) -> usize {
    if outline.word(keyword + 1) == "mut" { keyword + 2 } else { keyword + 1 }
}

/// The name of a macro's call is the word before its `!`.
fn name<'a>(outline: &Outline<'a>, keyword: Keyword, end: usize) -> &'a str {
    if keyword.kind != ItemKind::Macro {
        return outline.word(name_after(outline, keyword.at));
    }
    let path = outline.outermost(keyword.at..end).take_while(|&at| outline.word(at) != "!");
    outline.word(path.last().unwrap_or(keyword.at))
}

fn ending(outline: &Outline<'_>, keyword: Keyword, limit: usize) -> ItemEnd {
    for at in outline.outermost(keyword.at..limit) {
        if starts_next_item(outline, keyword, at) {
            return ItemEnd::Before(at);
        }
        if ends_item(outline, keyword, at) {
            return ItemEnd::With(at);
        }
    }
    ItemEnd::Before(limit)
}

/// Junk ends with its line. An item ends before a line that starts another, unless that line is indented more.
fn starts_next_item(outline: &Outline<'_>, keyword: Keyword, at: usize) -> bool {
    if at == keyword.at || !outline.starts_line(at) {
        return false;
    }
    if keyword.kind == ItemKind::Junk {
        return true;
    }
    starts_item(outline.word(at)) && outline.tokens[at].indent <= outline.tokens[keyword.at].indent
}

/// Whether the token at `at`, with all that it opens, is the last of the item.
fn ends_item(outline: &Outline<'_>, keyword: Keyword, at: usize) -> bool {
    let first_word = outline.word(keyword.at);
    match (keyword.kind, outline.word(at)) {
        // A spare `;` or `,` is junk by itself, and takes nothing with it.
        (ItemKind::Junk, word) => at == keyword.at && matches!(word, ";" | ","),
        (_, ";") => true,
        // An inner attribute, `#![…]`.
        (ItemKind::Other, "[") => first_word == "#",
        // These go on after their braces, as in `use a::{b, c};`. Only `extern { … }` does not.
        (ItemKind::Use | ItemKind::Other | ItemKind::Closure, "{") => first_word == "extern",
        (_, word) => word == "{",
    }
}
