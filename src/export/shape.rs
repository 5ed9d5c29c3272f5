//! What is left of each function without its names, comments, strings and layout.

use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::rust::tokens::{self, Kind, Token};

const KEYWORDS: [&str; 23] = [
    "as", "break", "continue", "dyn", "else", "false", "fn", "for", "if", "impl", "in", "let", "loop",
    "match", "move", "mut", "ref", "return", "self", "true", "unsafe", "where", "while",
];
const DECLARATIONS: [&str; 9] = ["fn", "struct", "enum", "type", "trait", "const", "static", "mod", "as"];

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct FunctionShape {
    hash: u64,
    pub tokens: usize,
}

/// Those that are written: a `todo!()` alone is not.
pub fn functions(text: &str) -> Vec<FunctionShape> {
    let tokens = tokens::lex(text);
    let (mut declared, mut functions, mut next) = (HashSet::new(), Vec::new(), 0);
    for (at, pair) in tokens.windows(2).enumerate() {
        match pair[0].text {
            "enum" => declared.extend(
                item(&tokens[at..])
                    .windows(2)
                    .filter(|two| matches!(two[0].text, "enum" | "{" | ","))
                    .map(|two| two[1].text),
            ),
            keyword if DECLARATIONS.contains(&keyword) => drop(declared.insert(pair[1].text)),
            _ => {}
        }
        if at >= next && pair[0].text == "fn" && pair[1].kind == Kind::Word {
            functions.push(item(&tokens[at..]));
            next = at + item(&tokens[at..]).len();
        }
    }
    let is_written = |function: &&[Token<'_>]| {
        function
            .iter()
            .skip_while(|token| token.text != "{")
            .nth(1)
            .is_some_and(|first| !matches!(first.text, "todo" | "unimplemented"))
    };
    functions.into_iter().filter(is_written).map(|function| shape(function, &declared)).collect()
}

/// As far as the end of the first braces.
fn item<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    let mut depth = 0;
    let end = tokens.iter().position(|token| {
        depth += i32::from(token.text == "{") - i32::from(token.text == "}");
        depth <= 0 && token.text == "}"
    });
    &tokens[..end.map_or(tokens.len(), |end| end + 1)]
}

/// A name that the student could choose becomes its rank in the function.
fn shape(function: &[Token<'_>], declared: &HashSet<&str>) -> FunctionShape {
    let (mut hash, mut ranks, mut tokens) = (DefaultHasher::new(), HashMap::new(), 0);
    for (at, token) in function.iter().enumerate() {
        let is_called = function.get(at + 1).is_some_and(|next| next.text == "(")
            && matches!(function[at.max(1) - 1].text, "." | ":");
        let is_given = KEYWORDS.contains(&token.text)
            || !declared.contains(token.text) && (is_called || token.text.starts_with(char::is_uppercase));
        match token.kind {
            // A formatter adds and removes these.
            Kind::Sign if matches!(token.text, "{" | "}" | "," | ";") => continue,
            Kind::Word if !is_given => {
                let next = ranks.len();
                ranks.entry(token.text).or_insert(next).hash(&mut hash);
            }
            Kind::Literal if token.text.contains('"') => "\"".hash(&mut hash),
            Kind::Sign if token.text.starts_with('\'') => "'".hash(&mut hash),
            _ => token.text.hash(&mut hash),
        }
        tokens += 1;
    }
    FunctionShape { hash: hash.finish(), tokens }
}
