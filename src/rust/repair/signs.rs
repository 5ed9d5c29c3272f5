//! Lists the ways to put one missing sign or type into code that does not parse. rustc then tells which of them fit.

use std::collections::BTreeSet;

use super::edit::Edit;
use super::layout::{Layout, Paragraph};
use super::repaired::Action;
use crate::rust::diagnostic::Place;
use crate::rust::pairing::{ALL_BRACKETS, Bracket, Pairing};
use crate::rust::tokens::Kind;

/// What may be missing just before an error. No operator is among them, since that would be logic.
const SIGNS: [&str; 6] = [",", ";", ".", "::", ":", "=>"];
/// What may be missing too, on a line that has one of some words.
const SIGNS_BY_WORD: [(&str, &[&str]); 4] =
    [("fn", &["->", "<", ">"]), ("let", &["="]), ("for", &[" in "]), ("impl", &[" for "])];

/// The edits to try, one at a time, for the error at `place`.
pub fn guesses(text: &str, place: &Place) -> Vec<Edit> {
    let layout = Layout::of(text);
    let Some(paragraph) = layout.imbalance() else { return signs(&layout, place) };
    ALL_BRACKETS.iter().flat_map(|&kind| brackets(&layout, &paragraph, kind)).collect()
}

/// The ways to balance the brackets of one `kind` in `paragraph`.
fn brackets(layout: &Layout<'_>, paragraph: &Paragraph, kind: Bracket) -> Vec<Edit> {
    let pairing = Pairing::of_tokens(&layout.tokens, paragraph.clone(), &[kind]);
    let sign = match (&pairing.unclosed[..], &pairing.extra[..]) {
        // The indentation tells where a block of several lines starts and ends.
        (&[open], []) if layout.word(open) != "{" || !layout.ends_line(open) => kind.close,
        ([], &[close]) if layout.word(close) != "}" || !layout.starts_line(close) => kind.open,
        _ => return Vec::new(),
    };
    let mut edits = Vec::new();
    for at in paragraph.clone().filter(|&at| may_follow(layout, at, sign, kind)) {
        edits.push(Edit::insert(layout.tokens[at].end(), sign, Action::Mended));
    }
    if let [close] = pairing.extra[..]
        && close > 0
        && layout.word(close - 1) == kind.close
    {
        edits.push(Edit::delete(layout.tokens[close].bytes(), Action::Mended));
    }
    edits
}

/// Whether the bracket `sign` is worth trying after the token `at`. Of the places that mean the same, one is.
fn may_follow(layout: &Layout<'_>, at: usize, sign: &str, kind: Bracket) -> bool {
    let token = layout.tokens[at];
    let next = layout.word(at + 1);
    let ends_value = token.kind != Kind::Sign || token.closes() || matches!(token.text, "?" | ">" | "*");
    let starts_value = layout.tokens.get(at + 1).is_some_and(|next| next.kind != Kind::Sign);
    if sign == kind.close {
        let goes_on =
            matches!(next, "(" | ":" | "!") || (starts_value && !matches!(next, "else" | "if" | "in" | "as"));
        let may_end = !goes_on || layout.ends_line(at);
        return (ends_value || token.text == kind.open) && may_end && next != kind.close;
    }
    let starts_argument =
        starts_value || matches!(next, "&" | "*" | "(" | "!" | "-" | "|") || next == kind.close;
    let may_open = token.kind == Kind::Word || matches!(token.text, "!" | ":" | "=" | ")");
    let starts_tuple = token.text == "(" && next != "(" && layout.word(at + 2) == ",";
    starts_argument && (may_open || starts_tuple || layout.ends_line(at))
}

fn signs(layout: &Layout<'_>, place: &Place) -> Vec<Edit> {
    let next = layout.tokens.partition_point(|token| token.start < place.bytes.start);
    let Some(previous) = layout.tokens[..next].last() else { return Vec::new() };
    let line_has = |word: &str| layout.tokens.iter().any(|it| it.line == previous.line && it.text == word);
    let lacks_type =
        matches!(previous.text, "&" | ":" | "<" | ">") && matches!(layout.word(next), "," | ")" | "{");
    if lacks_type && line_has("fn") {
        let types = types_in_heads(layout).into_iter();
        return types.map(|name| Edit::insert(previous.end(), name, Action::Mended)).collect();
    }
    let mut signs = SIGNS.to_vec();
    for (word, more) in SIGNS_BY_WORD {
        if line_has(word) {
            signs.extend(more);
        }
    }
    let mut edits = completions(layout, next);
    for sign in signs {
        edits.push(Edit::insert(previous.end(), sign, Action::Mended));
    }
    if line_has("fn") {
        edits.extend(colons(layout, previous.line));
    }
    edits
}

/// The token `at` may be half of `=>`, `->` or `::`.
fn completions(layout: &Layout<'_>, at: usize) -> Vec<Edit> {
    let whole_signs: &[&str] = match layout.word(at) {
        "=" => &["=>"],
        ">" => &["=>", "->"],
        "-" => &["->"],
        ":" => &["::"],
        _ => &[],
    };
    whole_signs.iter().map(|sign| Edit::replace(layout.tokens[at].bytes(), *sign, Action::Mended)).collect()
}

/// A `:` for each parameter of `line` that has none. rustc sees the lack only further on, in `f(x &str)`.
fn colons(layout: &Layout<'_>, line: u32) -> Vec<Edit> {
    let mut edits = Vec::new();
    for three in layout.tokens.windows(3) {
        let [before, name, after] = three else { continue };
        if name.line == line && matches!(before.text, "(" | ",") && after.text == "&" {
            edits.push(Edit::insert(name.end(), ":", Action::Mended));
        }
    }
    edits
}

/// The names of the types that the functions of the file take and give.
fn types_in_heads<'a>(layout: &Layout<'a>) -> BTreeSet<&'a str> {
    let mut names = BTreeSet::new();
    for keyword in (0..layout.tokens.len()).filter(|&at| layout.word(at) == "fn") {
        for at in (keyword..layout.tokens.len()).take_while(|&at| layout.word(at) != "{") {
            if layout.tokens[at].kind == Kind::Word && matches!(layout.word(at + 1), "," | ")" | ">" | "{") {
                names.insert(layout.word(at));
            }
        }
    }
    names
}
