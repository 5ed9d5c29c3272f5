//! Finds `unsafe` and loops by their keywords. What a macro of another crate expands to is thus never seen.

use std::ops::Range;

use super::attributes::outline_or_empty;
use super::breach::Sighting;
use crate::rust::outline::Outline;
use crate::sheet::lint::{LOOPS, UNSAFE};

/// Each is named [`UNSAFE`] or [`LOOPS`].
pub(super) fn constructs(file: &str, text: &str) -> Vec<Sighting> {
    let outline = outline_or_empty(text);
    let patterns = patterns_of_macros(&outline);
    let mut sightings = Vec::new();
    for (at, token) in outline.tokens.iter().enumerate() {
        let name = match token.text {
            "unsafe" => UNSAFE,
            "loop" | "while" => LOOPS,
            "for" if starts_a_loop(&outline, at) => LOOPS,
            _ => continue,
        };
        // A macro's variable may be called `$loop`.
        let is_a_variable = at > 0 && outline.word(at - 1) == "$";
        if is_a_variable || patterns.iter().any(|pattern| pattern.contains(&at)) {
            continue;
        }
        sightings.push(Sighting {
            file: file.to_owned(),
            bytes: outline.bytes(&head(&outline, at)),
            line: token.line,
            name: name.to_owned(),
            message: String::new(),
        });
    }
    sightings
}

/// A loop has an `in` and then a block, which neither `impl … for` nor `for<'a>` has. In a macro, a variable may
/// stand for the block.
fn starts_a_loop(outline: &Outline<'_>, keyword: usize) -> bool {
    let mut has_in = false;
    for at in outline.outermost(keyword + 1..outline.tokens.len()) {
        match outline.word(at) {
            "in" => has_in = true,
            "{" | "$" if has_in => return true,
            ";" | "for" | ")" | "]" | "}" => return false,
            _ => {}
        }
    }
    false
}

/// From the keyword to its block. It tells a loop that the starter gives from another one.
fn head(outline: &Outline<'_>, keyword: usize) -> Range<usize> {
    let end = outline.tokens.len();
    let is_the_end = |at: &usize| matches!(outline.word(*at), "{" | ";") || outline.tokens[*at].closes();
    keyword..outline.outermost(keyword + 1..end).find(is_the_end).unwrap_or(end)
}

/// The left side of each rule of each `macro_rules!`, which is no code.
fn patterns_of_macros(outline: &Outline<'_>) -> Vec<Range<usize>> {
    let mut patterns = Vec::new();
    for keyword in (0..outline.tokens.len()).filter(|at| outline.word(*at) == "macro_rules") {
        // `macro_rules`, `!`, the name, then the rules in their brackets.
        let rules = outline.inside(keyword + 3);
        for at in outline.outermost(rules) {
            let is_before_an_arrow = outline.word(outline.after(at)) == "=";
            if is_before_an_arrow {
                patterns.push(outline.with_brackets(at));
            }
        }
    }
    patterns
}
