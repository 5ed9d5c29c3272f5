//! Where the items, the blocks and the `match` arms of a file are. It needs balanced brackets, and no more.

use std::ops::Range;

use super::tokens::{self, Kind, Token};

/// Deeper code is part of what holds it.
const NESTING: usize = 200;

/// Places are indices of tokens.
pub struct Outline<'a> {
    pub tokens: Vec<Token<'a>>,
    /// For an opening bracket, its closing one. For any other token, itself.
    pub ends: Vec<usize>,
    pub functions: Vec<Function<'a>>,
}

pub struct Function<'a> {
    pub name: &'a str,
    /// From `fn` to the body or the `;`.
    pub head: Range<usize>,
    pub body: Option<Range<usize>>,
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str) -> Option<Outline<'a>> {
        let tokens = tokens::lex(text);
        let (mut ends, mut open) = (Vec::from_iter(0..tokens.len()), Vec::new());
        for (at, token) in tokens.iter().enumerate() {
            match (token.kind, token.text) {
                (Kind::Stray | Kind::Unclosed, _) => return None,
                (_, "(" | "[" | "{") => open.push(at),
                (_, ")" | "]" | "}") => {
                    let pair = |start: &usize| {
                        matches!([tokens[*start].text, token.text], ["(", ")"] | ["[", "]"] | ["{", "}"])
                    };
                    ends[open.pop().filter(pair)?] = at;
                }
                _ => {}
            }
        }
        let mut outline = Outline { tokens, ends, functions: Vec::new() };
        outline.read(0..outline.tokens.len(), 0);
        open.is_empty().then_some(outline)
    }

    pub fn bytes(&self, tokens: Range<usize>) -> Range<usize> {
        let last = self.tokens[tokens.end - 1];
        self.tokens[tokens.start].start..last.start + last.text.len()
    }

    fn read(&mut self, range: Range<usize>, depth: usize) {
        let (mut at, mut open) = (range.start, None);
        while at < range.end {
            let (word, end) = (self.tokens[at].text, self.ends[at]);
            if word == "fn" && self.tokens.get(at + 1).is_some_and(|name| name.kind == Kind::Word) {
                open = Some(at);
            } else if let Some(start) = open.take_if(|_| matches!(word, "{" | ";")) {
                let body = (word == "{").then(|| self.bytes(at..end + 1));
                let head = self.tokens[start].start..self.tokens[at].start;
                self.functions.push(Function { name: self.tokens[start + 1].text, head, body });
            }
            if end > at && depth < NESTING {
                self.read(at + 1..end, depth + 1);
            }
            at = end + 1;
        }
    }
}
