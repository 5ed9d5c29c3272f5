//! What an outline holds, and the ways to look around in it.

use std::iter;
use std::ops::Range;

use crate::rust::pairing::Pairing;
use crate::rust::tokens::{Kind, Token, starts_stub};

/// The parts of one file. Places are indices of tokens, unless they are called bytes.
pub struct Outline<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token<'a>>,
    pub(super) pairing: Pairing,
    /// An item comes before those inside it.
    pub items: Vec<Item<'a>>,
    pub arms: Vec<Arm>,
    /// The opening brace of each block of an `if` or an `else`.
    pub branches: Vec<usize>,
    pub statements: Vec<Statement>,
    /// What stands among the arms of a `match` and has no arrow, such as an arm that is half typed.
    pub loose_text: Vec<Range<usize>>,
}

/// A statement, or the last expression of a block.
pub struct Statement {
    /// With its `;`.
    pub span: Range<usize>,
    /// The closing brace of its block.
    pub block_end: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ItemKind {
    Function,
    /// `let name = |…| …;`
    Closure,
    Impl,
    Module,
    Trait,
    /// A struct, an enum or a union.
    Data,
    Use,
    Macro,
    /// An alias, a constant, an `extern`, an inner attribute.
    Other,
    /// Text that starts no item.
    Junk,
}

pub struct Item<'a> {
    pub kind: ItemKind,
    pub name: &'a str,
    /// With its attributes.
    pub span: Range<usize>,
    /// The word that gives its kind, such as `fn`.
    pub keyword: usize,
    /// Its opening brace.
    pub body: Option<usize>,
    /// The index of the item that holds it.
    pub parent: Option<usize>,
    pub lacks_semicolon: bool,
}

pub struct Arm {
    /// With its comma.
    pub span: Range<usize>,
    /// Its `if`, or else its arrow.
    pub guard: usize,
    /// The `=` of `=>`.
    pub arrow: usize,
}

/// `=>` is two tokens.
pub(super) const ARROW_TOKENS: usize = 2;

impl Arm {
    pub fn pattern(&self) -> Range<usize> {
        self.span.start..self.guard
    }

    /// The first token after its arrow.
    pub fn body(&self) -> usize {
        self.arrow + ARROW_TOKENS
    }
}

/// Tokens and brackets.
impl<'a> Outline<'a> {
    /// The text of a token. Past the end it is empty.
    pub fn word(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| token.text)
    }

    /// Where some tokens are in the file. There must be at least one.
    pub fn bytes(&self, tokens: &Range<usize>) -> Range<usize> {
        self.tokens[tokens.start].start..self.tokens[tokens.end - 1].end()
    }

    /// The place after the token at `at`. For an opening bracket, the place after its closing one.
    pub fn after(&self, at: usize) -> usize {
        self.pairing.closer(at).unwrap_or(at) + 1
    }

    /// The tokens between the bracket at `open` and its closing one.
    pub fn inside(&self, open: usize) -> Range<usize> {
        open + 1..self.after(open) - 1
    }

    /// The bracket at `open`, its closing one, and the tokens between them.
    pub fn with_brackets(&self, open: usize) -> Range<usize> {
        open..self.after(open)
    }

    /// The tokens of `range` that no bracket of it holds. A pair of brackets counts as its opening one.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let places = iter::successors(Some(range.start), |&at| Some(self.after(at)));
        places.take_while(move |&at| at < range.end)
    }

    /// Whether `bytes` start in `tokens`, or are the gap just after them where something is missing.
    pub fn holds(&self, tokens: &Range<usize>, bytes: &Range<usize>) -> bool {
        let span = self.bytes(tokens);
        let is_gap_after = bytes.is_empty() && bytes.start == span.end;
        span.contains(&bytes.start) || is_gap_after
    }

    /// Whether a `::` stands just before the token `at`.
    pub fn follows_a_path(&self, at: usize) -> bool {
        at >= 2 && self.word(at - 2) == ":" && self.word(at - 1) == ":"
    }

    /// Whether the code at `at`, in braces or not, is `todo!(…)` or `unimplemented!(…)` and no more.
    pub fn is_stub(&self, at: usize) -> bool {
        let name = if self.word(at) == "{" { at + 1 } else { at };
        let is_todo = starts_stub(self.word(name), self.word(name + 1));
        let arguments = name + 2;
        is_todo && matches!(self.word(self.after(arguments)), "}" | "," | ";")
    }

    /// The opening brace of the innermost block that holds the token `at`.
    pub fn block_around(&self, at: usize) -> Option<usize> {
        (0..at).rfind(|&open| self.word(open) == "{" && self.after(open) > at)
    }

    /// The first token that ends after `offset`.
    pub fn token_at(&self, offset: usize) -> usize {
        self.tokens.partition_point(|token| token.end() <= offset)
    }

    /// The first token of `range` that is `word`, and that no bracket of it holds.
    pub fn find_outermost(&self, range: Range<usize>, word: &str) -> Option<usize> {
        self.outermost(range).find(|&at| self.word(at) == word)
    }

    /// Where the `(` of a call that starts at `name` should be: after that name, and after the `!` of a macro.
    pub fn start_of_arguments(&self, name: usize) -> usize {
        if self.word(name + 1) == "!" { name + 2 } else { name + 1 }
    }

    pub(super) fn is_arrow(&self, at: usize) -> bool {
        self.word(at) == "=" && self.word(at + 1) == ">" && self.tokens[at].end() == self.tokens[at + 1].start
    }

    pub(super) fn starts_line(&self, at: usize) -> bool {
        at == 0 || self.tokens[at].line > self.tokens[at - 1].line
    }
}

/// Items.
impl<'a> Outline<'a> {
    /// The items directly inside the item at the index `parent`. With `None`, those at the top of the file.
    pub fn children(&self, parent: Option<usize>) -> impl Iterator<Item = &Item<'a>> {
        self.items.iter().filter(move |item| item.parent == parent)
    }

    /// The innermost item that holds `bytes`.
    pub fn item_at(&self, bytes: &Range<usize>) -> Option<&Item<'a>> {
        self.items.iter().rfind(|item| self.holds(&item.span, bytes))
    }

    pub fn functions_named(&self, name: &str) -> impl Iterator<Item = &Item<'a>> {
        self.items.iter().filter(move |item| item.kind == ItemKind::Function && item.name == name)
    }

    /// Whether `function` has a body that is more than a `todo!()`.
    pub fn is_written(&self, function: &Item<'_>) -> bool {
        function.body.is_some_and(|body| !self.is_stub(body))
    }

    /// The names that other code has from `item`.
    pub fn names_given_by(&self, item: &Item<'a>) -> Vec<&'a str> {
        match item.kind {
            ItemKind::Use => {
                let ends_path = |&at: &usize| self.tokens[at].kind == Kind::Word && self.word(at + 1) != ":";
                item.span.clone().filter(ends_path).map(|at| self.word(at)).collect()
            }
            ItemKind::Junk => {
                let names = self.outermost(item.span.clone()).filter(|&at| self.word(at + 1) == "(");
                names.map(|at| self.word(at)).collect()
            }
            ItemKind::Impl => {
                let keywords = item.span.clone().filter(|&at| self.word(at) == "fn");
                keywords.map(|at| self.word(at + 1)).collect()
            }
            _ => [vec![item.name], self.variants(item)].concat(),
        }
    }

    /// The names of an enum's variants. Any other item has none.
    pub fn variants(&self, item: &Item<'_>) -> Vec<&'a str> {
        let Some(body) = item.body else { return Vec::new() };
        if self.word(item.keyword) != "enum" {
            return Vec::new();
        }
        let mut names = Vec::new();
        for at in self.outermost(self.inside(body)) {
            // A `]` ends the variant's attribute.
            let starts_variant = matches!(self.word(at - 1), "{" | "," | "]");
            if starts_variant && self.tokens[at].kind == Kind::Word {
                names.push(self.word(at));
            }
        }
        names
    }
}
