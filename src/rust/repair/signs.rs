//! Lists the ways to put one missing sign or type into code that does not parse. rustc then tells which of them fit.

use std::collections::BTreeSet;

use super::edit::Edit;
use super::layout::{Layout, Paragraph};
use super::repaired::Action;
use crate::rust::diagnostic::Place;
use crate::rust::pairing::{ALL_BRACKETS, Bracket, Pairing};
use crate::rust::tokens::Kind;

/// What may be missing just before an error. No operator is among them, since that would be logic.
const SIGNS: [&str; 5] = [",", ".", "::", ":", "=>"];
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
        (&[open], []) if !opens_block(layout, open) => kind.close,
        ([], &[close]) if !closes_block(layout, close) => kind.open,
        _ => return Vec::new(),
    };
    // In `a * b + c)`, the lost `(` would decide the order of the operations. Only that of a call is put back.
    let decides_order = sign == "(" && paragraph.clone().any(|at| is_operator(layout, at));
    let mut edits = Vec::new();
    for at in paragraph.clone() {
        let fits = if sign == kind.close { may_close(layout, at, kind) } else { may_open(layout, at, kind) };
        if fits && (!decides_order || may_be_called(layout, at)) {
            edits.push(Edit::insert(layout.tokens[at].end(), sign, Action::Mended));
        }
    }
    // In `f(x))`, the second `)` may be one too many.
    if let [close] = pairing.extra[..]
        && !decides_order
        && close > 0
        && layout.word(close - 1) == kind.close
    {
        edits.push(Edit::delete(layout.tokens[close].bytes(), Action::Mended));
    }
    edits
}

fn opens_block(layout: &Layout<'_>, at: usize) -> bool {
    layout.word(at) == "{" && layout.ends_line(at)
}

fn closes_block(layout: &Layout<'_>, at: usize) -> bool {
    layout.word(at) == "}" && layout.starts_line(at)
}

fn ends_value(layout: &Layout<'_>, at: usize) -> bool {
    let token = layout.tokens[at];
    token.kind != Kind::Sign || token.closes() || token.text == "?"
}

fn is_name_or_literal(layout: &Layout<'_>, at: usize) -> bool {
    layout.tokens.get(at).is_some_and(|token| token.kind != Kind::Sign)
}

/// Whether the token `at` is an operator between two values.
fn is_operator(layout: &Layout<'_>, at: usize) -> bool {
    let is_sign = match layout.word(at) {
        "+" | "*" | "/" | "%" | "^" => true,
        "-" => layout.word(at + 1) != ">",
        "&" | "|" => layout.word(at + 1) == layout.word(at),
        _ => false,
    };
    is_sign && at > 0 && ends_value(layout, at - 1)
}

/// Whether the token `at` may end the name of a function or of a macro, whose `(` is not there.
fn may_be_called(layout: &Layout<'_>, at: usize) -> bool {
    let name = if layout.word(at) == "!" { at.saturating_sub(1) } else { at };
    let is_keyword = matches!(layout.word(name), "return" | "break" | "if" | "while" | "match" | "in");
    layout.tokens[name].kind == Kind::Word && !is_keyword && layout.word(at + 1) != "("
}

/// Whether a closing bracket is worth trying after the token `at`. Where several places would mean
/// the same, as in `f(g(x)`, only one is tried.
fn may_close(layout: &Layout<'_>, at: usize, kind: Bracket) -> bool {
    let word = layout.word(at);
    let next = layout.word(at + 1);
    let may_be_last = ends_value(layout, at) || matches!(word, ">" | "*") || word == kind.open;
    let starts_value = is_name_or_literal(layout, at + 1) && !matches!(next, "else" | "if" | "in" | "as");
    let goes_on = starts_value || matches!(next, "(" | ":" | "!");
    may_be_last && (!goes_on || layout.ends_line(at)) && next != kind.close
}

/// Whether an opening bracket is worth trying after the token `at`.
fn may_open(layout: &Layout<'_>, at: usize, kind: Bracket) -> bool {
    let token = layout.tokens[at];
    let next = layout.word(at + 1);
    let is_prefix = matches!(next, "&" | "*" | "(" | "!" | "-" | "|");
    let starts_argument = is_name_or_literal(layout, at + 1) || is_prefix || next == kind.close;
    let takes_argument = token.kind == Kind::Word || matches!(token.text, "!" | ":" | "=" | ")");
    let starts_tuple = token.text == "(" && next != "(" && layout.word(at + 2) == ",";
    starts_argument && (takes_argument || starts_tuple || layout.ends_line(at))
}

/// The ways to put one sign, or one type, just before the error at `place`.
fn signs(layout: &Layout<'_>, place: &Place) -> Vec<Edit> {
    let next = layout.tokens.partition_point(|token| token.start < place.bytes.start);
    let Some(previous) = layout.tokens[..next].last() else { return Vec::new() };
    let line_has =
        |word: &str| layout.tokens.iter().any(|token| token.line == previous.line && token.text == word);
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
    // Within a line, `a b` has more likely lost an operator, and `a; b` would give another answer.
    if layout.starts_line(next) {
        signs.push(";");
    }
    let mut edits = Vec::new();
    for sign in signs {
        edits.push(Edit::insert(previous.end(), sign, Action::Mended));
    }
    if line_has("fn") {
        edits.extend(colons(layout, previous.line));
        let is_half_arrow = matches!(layout.word(next), "-" | ">");
        if is_half_arrow {
            edits.push(Edit::replace(layout.tokens[next].bytes(), "->", Action::Mended));
        }
    }
    edits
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
