//! Pairs each opening bracket with its closing one. It accepts any text, and tells what is left over.

use std::ops::Range;

use super::tokens::Token;

/// One kind of bracket.
#[derive(Clone, Copy)]
pub struct Bracket {
    pub open: &'static str,
    pub close: &'static str,
}

pub const PARENTHESES: Bracket = Bracket { open: "(", close: ")" };
pub const SQUARE_BRACKETS: Bracket = Bracket { open: "[", close: "]" };
pub const BRACES: Bracket = Bracket { open: "{", close: "}" };
/// The brackets that must be balanced in any Rust.
pub const ALL_BRACKETS: &[Bracket] = &[PARENTHESES, SQUARE_BRACKETS, BRACES];

/// Which brackets go together. Places are indices of tokens.
///
/// Only the kinds that are asked for count. With braces alone, `{ f( }` is one pair and no fault.
pub struct Pairing {
    /// The place of the first token that was read.
    start: usize,
    /// For each token from `start` on, the bracket that closes it.
    closers: Vec<Option<usize>>,
    /// The opening brackets that are never closed, in order.
    pub unclosed: Vec<usize>,
    /// The closing brackets that close nothing, or that are of the wrong kind, in order.
    pub extra: Vec<usize>,
}

impl Pairing {
    /// Pairs the brackets of the `tokens` that are in `range`.
    pub fn of_tokens(tokens: &[Token<'_>], range: Range<usize>, kinds: &[Bracket]) -> Pairing {
        Pairing::of(range, |at| tokens[at].text, kinds)
    }

    /// Pairs the brackets that are in `range`. `word` gives the text of the token at each place.
    pub fn of<'a>(range: Range<usize>, word: impl Fn(usize) -> &'a str, kinds: &[Bracket]) -> Pairing {
        let start = range.start;
        let mut closers = vec![None; range.len()];
        let mut unclosed = Vec::new();
        let mut extra = Vec::new();
        for at in range {
            let text = word(at);
            if kinds.iter().any(|kind| kind.open == text) {
                unclosed.push(at);
            } else if let Some(kind) = kinds.iter().find(|kind| kind.close == text) {
                match unclosed.pop_if(|open| word(*open) == kind.open) {
                    Some(open) => closers[open - start] = Some(at),
                    None => extra.push(at),
                }
            }
        }
        Pairing { start, closers, unclosed, extra }
    }

    /// The bracket that closes the token at `open`. `None` if that token opens nothing, or is never closed.
    pub fn closer(&self, open: usize) -> Option<usize> {
        let index = open.checked_sub(self.start)?;
        *self.closers.get(index)?
    }

    pub fn is_balanced(&self) -> bool {
        self.unclosed.is_empty() && self.extra.is_empty()
    }
}
