//! What intake needs to know of some code before any of it is compiled.

use crate::rust::api::{Api, Form};
use crate::rust::tokens;

/// How much a crate looks like the answer. An earlier field counts for more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Likeness {
    pub has_solution: bool,
    /// Whether it imports the sheet, or defines something that the sheet's starter does.
    pub uses_sheet: bool,
    pub started: bool,
}

pub fn likeness(texts: &[&str], api: &Api) -> Likeness {
    let words: Vec<&str> = texts.iter().flat_map(|text| tokens::words(text)).collect();
    let is_written = |function| !matches!(block(function), ["todo" | "unimplemented", "!", ..]);
    let names: Vec<&str> = match &api.form {
        Form::Plain(plain) => plain.items.iter().map(String::as_str).collect(),
        Form::Trait(with_trait) => with_trait.methods.iter().map(|method| method.name.as_str()).collect(),
    };
    let defines = words.windows(2).any(|pair| {
        matches!(pair[0], "fn" | "struct" | "enum" | "trait" | "mod" | "!") && names.contains(&pair[1])
    });
    let imports = words.windows(3).any(|three| three == [api.sheet.as_str(), ":", ":"]);
    let is_plain = matches!(api.form, Form::Plain(_));
    if is_plain || defines && imports && !words.contains(&"Solution") {
        let mut functions = words
            .split(|word| *word == "fn")
            .skip(1)
            .filter(|function| function.first() != Some(&"main"))
            .peekable();
        let started = defines && (functions.peek().is_none() || functions.any(is_written));
        return Likeness { has_solution: defines, uses_sheet: defines, started };
    }
    let find = |keyword: &str| words.windows(2).position(|pair| pair == [keyword, "Solution"]);
    let implementation = find("for").or_else(|| find("impl"));
    let has_solution = implementation.is_some() || find("struct").is_some();
    let mut functions = block(&words[implementation.unwrap_or(0)..]).split(|word| *word == "fn").skip(1);
    let started = has_solution && (implementation.is_none() || functions.any(is_written));
    Likeness { has_solution, uses_sheet: has_solution && words.contains(&api.sheet.as_str()), started }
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
