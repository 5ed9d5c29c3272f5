//! What is left of each function without its names, comments, strings and layout.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::rust::pairing::{BRACES, Pairing};
use crate::rust::tokens::{self, Kind, Token};

const KEYWORDS: [&str; 23] = [
    "as", "break", "continue", "dyn", "else", "false", "fn", "for", "if", "impl", "in", "let", "loop",
    "match", "move", "mut", "ref", "return", "self", "true", "unsafe", "where", "while",
];
/// The words that come before a name of the student's choice.
const DECLARATIONS: [&str; 9] = ["fn", "struct", "enum", "type", "trait", "const", "static", "mod", "as"];

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct FunctionShape {
    hash: u64,
    /// How many tokens went into the hash.
    pub tokens: usize,
}

/// The shape of each function in `text`, apart from those whose body starts with `todo!()`.
///
/// A function inside another is part of that one.
pub fn functions(text: &str) -> Vec<FunctionShape> {
    let tokens = tokens::lex(text);
    let braces = Pairing::of_tokens(&tokens, 0..tokens.len(), &[BRACES]);
    let declared = declared_names(&tokens, &braces);
    let mut shapes = Vec::new();
    let mut at = 0;
    while at + 1 < tokens.len() {
        let starts_function = tokens[at].text == "fn" && tokens[at + 1].kind == Kind::Word;
        if !starts_function {
            at += 1;
            continue;
        }
        let function = &tokens[at..end_of_item(&tokens, &braces, at)];
        if is_written(function) {
            shapes.push(shape(function, &declared));
        }
        at += function.len();
    }
    shapes
}

/// The names of the file's own items, and of the variants of its enums.
fn declared_names<'a>(tokens: &[Token<'a>], braces: &Pairing) -> HashSet<&'a str> {
    let mut names = HashSet::new();
    for (at, pair) in tokens.windows(2).enumerate() {
        if DECLARATIONS.contains(&pair[0].text) {
            names.insert(pair[1].text);
        }
        if pair[0].text == "enum" {
            let item = &tokens[at..end_of_item(tokens, braces, at)];
            names.extend(variants(item));
        }
    }
    names
}

/// The variants of an enum, taken to be the tokens that come just after a `{` or a `,`.
fn variants<'a>(item: &[Token<'a>]) -> Vec<&'a str> {
    item.windows(2).filter(|pair| matches!(pair[0].text, "{" | ",")).map(|pair| pair[1].text).collect()
}

/// The position just past the item at `start`. An item ends with its first block. If it has none, it ends
/// with the block that holds it, or else with the file.
fn end_of_item(tokens: &[Token<'_>], braces: &Pairing, start: usize) -> usize {
    let first_brace = (start..tokens.len()).find(|&at| matches!(tokens[at].text, "{" | "}"));
    let Some(brace) = first_brace else { return tokens.len() };
    if tokens[brace].text == "}" {
        return brace + 1;
    }
    match braces.closer(brace) {
        Some(closer) => closer + 1,
        None => tokens.len(),
    }
}

fn is_written(function: &[Token<'_>]) -> bool {
    let Some(open) = function.iter().position(|token| token.text == "{") else { return false };
    function.get(open + 1).is_some_and(|first| !matches!(first.text, "todo" | "unimplemented"))
}

/// A name that the student could choose becomes its rank in the function: `a + b * a` is `0 + 1 * 0`.
fn shape(function: &[Token<'_>], declared: &HashSet<&str>) -> FunctionShape {
    let mut hasher = DefaultHasher::new();
    let mut ranks = HashMap::new();
    let mut count = 0;
    for (at, token) in function.iter().enumerate() {
        match token.kind {
            // A formatter adds and removes these.
            Kind::Sign if matches!(token.text, "{" | "}" | "," | ";") => continue,
            Kind::Word if is_chosen_name(function, at, declared) => {
                let next_rank = ranks.len();
                let rank = ranks.entry(token.text).or_insert(next_rank);
                rank.hash(&mut hasher);
            }
            // All strings are alike, and so are all lifetimes.
            Kind::Literal if token.text.contains('"') => "\"".hash(&mut hasher),
            Kind::Sign if token.text.starts_with('\'') => "'".hash(&mut hasher),
            _ => token.text.hash(&mut hasher),
        }
        count += 1;
    }
    FunctionShape { hash: hasher.finish(), tokens: count }
}

/// Whether the student could have given another name to the word at `at`.
///
/// That is not so for a keyword, nor for a type or a method that the file does not declare.
fn is_chosen_name(function: &[Token<'_>], at: usize, declared: &HashSet<&str>) -> bool {
    let word = function[at].text;
    if KEYWORDS.contains(&word) {
        return false;
    }
    if declared.contains(word) {
        return true;
    }
    let follows_dot_or_colon = at > 0 && matches!(function[at - 1].text, "." | ":");
    let is_called = function.get(at + 1).is_some_and(|next| next.text == "(");
    let is_method = follows_dot_or_colon && is_called;
    let is_type = word.starts_with(char::is_uppercase);
    !is_method && !is_type
}
