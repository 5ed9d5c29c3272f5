//! Keeps a student from redefining the macros on which the teacher's tests rely.

use crate::rust::tokens::{self, Token};

/// Before a macro's name, it leads to `runtime/witness.rs`.
pub const WITNESS_PATH: &str = "::tme_witness::";

/// The witness exports each of these.
const MACROS: [&str; 11] = [
    "assert",
    "assert_eq",
    "assert_ne",
    "debug_assert",
    "debug_assert_eq",
    "debug_assert_ne",
    "format",
    "matches",
    "panic",
    "unreachable",
    "vec",
];

/// `text` with `::tme_witness::assert!` for each `assert!`, and so on. No line moves.
pub fn secured(text: &str) -> String {
    let tokens = tokens::lex(text);
    let own = names_given_by_the_text(&tokens);
    let mut secured = text.to_owned();
    // Going backwards keeps the other offsets right.
    for (at, token) in tokens.iter().enumerate().rev() {
        let word = |at: usize| tokens.get(at).map_or("", |token| token.text);
        let is_call = word(at + 1) == "!" && matches!(word(at + 2), "(" | "[" | "{");
        let has_a_path = at >= 2 && word(at - 1) == ":" && word(at - 2) == ":";
        if is_call && !has_a_path && MACROS.contains(&token.text) && !own.contains(&token.text) {
            // After the `:` of a field, a space keeps the three colons apart.
            let touches_a_colon = at >= 1 && word(at - 1) == ":" && tokens[at - 1].end() == token.start;
            let space = if touches_a_colon { " " } else { "" };
            secured.insert_str(token.start, &format!("{space}{WITNESS_PATH}"));
        }
    }
    secured
}

/// The names that the teacher imports or defines, as in `use pretty_assertions::assert_eq;`. They keep that meaning.
fn names_given_by_the_text<'a>(tokens: &[Token<'a>]) -> Vec<&'a str> {
    let mut names = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let rest = tokens[at + 1..].iter().map(|token| token.text);
        match token.text {
            "use" => {
                let import: Vec<&str> = rest.take_while(|word| *word != ";").collect();
                // What comes from `std`, as in `use std::panic;`, is what the witness has.
                if import.first() != Some(&"std") {
                    names.extend(import);
                }
            }
            // The next two tokens are `!` and the macro's name.
            "macro_rules" => names.extend(rest.take(2)),
            _ => {}
        }
    }
    names
}
