//! What intake needs to know of some code before any of it is compiled.

use super::tokens;

/// How much a crate looks like the answer. An earlier field counts for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Likeness {
    pub has_solution: bool,
    uses_sheet: bool,
    pub started: bool,
}

pub fn likeness(texts: &[&str], sheet: &str) -> Likeness {
    let words: Vec<&str> = texts.iter().flat_map(|text| tokens::words(text)).collect();
    let find = |keyword: &str| words.windows(2).position(|pair| pair == [keyword, "Solution"]);
    let implementation = find("for").or_else(|| find("impl"));
    let has_solution = implementation.is_some() || find("struct").is_some();
    let mut functions = block(&words[implementation.unwrap_or(0)..]).split(|word| *word == "fn").skip(1);
    let is_written = |function| !matches!(block(function), ["todo" | "unimplemented", "!", ..]);
    let started = has_solution && (implementation.is_none() || functions.any(is_written));
    Likeness { has_solution, uses_sheet: has_solution && words.contains(&sheet), started }
}

/// The tokens inside the first pair of braces.
fn block<'a>(words: &'a [&'a str]) -> &'a [&'a str] {
    let inside = words.splitn(2, |word| *word == "{").nth(1).unwrap_or_default();
    let mut depth = 1;
    let end = inside.iter().position(|word| {
        depth += i32::from(*word == "{") - i32::from(*word == "}");
        depth == 0
    });
    &inside[..end.unwrap_or(inside.len())]
}
