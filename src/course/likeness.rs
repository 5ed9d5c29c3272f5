//! What intake needs to know of some code before any of it is compiled.

use std::ops::Range;

use crate::package::test_items::{blanked, is_for_tests};
use crate::rust::api::{Api, Form};
use crate::rust::outline::Outline;
use crate::rust::pairing::{BRACES, Pairing};
use crate::rust::tokens;

/// The type for which students implement a sheet's trait.
const SOLUTION: &str = "Solution";

/// How much a crate looks like the answer. An earlier field counts for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Likeness {
    pub has_solution: bool,
    /// Whether it imports the sheet, or defines something that the sheet's starter does.
    pub uses_sheet: bool,
    /// Whether it holds more than the starter's `todo!()`s.
    pub started: bool,
}

pub fn likeness(texts: &[&str], api: &Api) -> Likeness {
    let words: Vec<&str> = texts.iter().flat_map(|text| tokens::words(text)).collect();
    let defines = defines_a_name_of(api, &words);
    let imports = words.windows(3).any(|three| three == [api.sheet.as_str(), ":", ":"]);
    let is_plain = matches!(api.form, Form::Plain(_));
    // A student may also answer a sheet that has a trait with free functions.
    let has_free_functions = defines && imports && !words.contains(&SOLUTION);
    if is_plain || has_free_functions {
        let started = defines && has_started_functions(&words);
        return Likeness { has_solution: defines, uses_sheet: defines, started };
    }
    likeness_of_solution_type(&words, api)
}

/// Whether code implements a trait on `Solution`, which the sheet of `api` does not have. It then answers another
/// sheet, even if both ask for a function named `eval`.
pub fn has_foreign_solution(texts: &[&str], api: &Api) -> bool {
    let Form::Plain(plain) = &api.form else { return false };
    if plain.items.iter().any(|item| item == SOLUTION) {
        return false;
    }
    texts.iter().any(|text| tokens::words(text).windows(2).any(|pair| pair == ["for", SOLUTION]))
}

/// Whether `words` define one of the items or methods that the sheet asks for.
fn defines_a_name_of(api: &Api, words: &[&str]) -> bool {
    let names: Vec<&str> = match &api.form {
        Form::Plain(plain) => plain.items.iter().map(String::as_str).collect(),
        Form::Trait(with_trait) => with_trait.methods.iter().map(|method| method.name.as_str()).collect(),
    };
    // The `!` is that of `macro_rules! name`.
    let is_defining = |word: &str| matches!(word, "fn" | "struct" | "enum" | "trait" | "mod" | "!");
    words.windows(2).any(|pair| is_defining(pair[0]) && names.contains(&pair[1]))
}

/// Whether a function other than `main` is written. Code that has no such function has none left to write.
fn has_started_functions(words: &[&str]) -> bool {
    let mut functions = functions(words);
    functions.retain(|function| function.first() != Some(&"main"));
    functions.is_empty() || functions.into_iter().any(is_written)
}

fn likeness_of_solution_type(words: &[&str], api: &Api) -> Likeness {
    let solution_after = |keyword: &str| words.windows(2).position(|pair| pair == [keyword, SOLUTION]);
    let implementation = solution_after("for").or_else(|| solution_after("impl"));
    let has_solution = implementation.is_some() || solution_after("struct").is_some();
    let started = match implementation {
        Some(start) => functions(first_block(&words[start..])).into_iter().any(is_written),
        None => has_solution,
    };
    let uses_sheet = has_solution && words.contains(&api.sheet.as_str());
    Likeness { has_solution, uses_sheet, started }
}

/// What follows each `fn`, as far as the next one.
fn functions<'a>(words: &'a [&'a str]) -> Vec<&'a [&'a str]> {
    words.split(|word| *word == "fn").skip(1).collect()
}

fn is_written(function: &[&str]) -> bool {
    !matches!(first_block(function), [word, next, ..] if tokens::starts_stub(word, next))
}

/// The words inside the first pair of braces. A brace that is never closed holds all the rest.
fn first_block<'a>(words: &'a [&'a str]) -> &'a [&'a str] {
    let Some(open) = words.iter().position(|word| *word == "{") else { return &[] };
    let braces = Pairing::of(open..words.len(), |at| words[at], &[BRACES]);
    let close = braces.closer(open).unwrap_or(words.len());
    &words[open + 1..close]
}

/// `text` with spaces in place of its tests. It stays as it is if its brackets do not balance.
pub fn without_tests(text: &str) -> String {
    let Some(outline) = Outline::of(text) else { return text.to_owned() };
    let tests = (0..outline.items.len()).filter(|index| is_for_tests(&outline, *index));
    let ranges: Vec<Range<usize>> = tests.map(|index| outline.bytes(&outline.items[index].span)).collect();
    blanked(text, &ranges)
}
