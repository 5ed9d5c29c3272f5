//! Where the items, the `match` arms and the branches of a file are. It needs balanced brackets, and no more.

use std::ops::Range;

use super::tokens::{self, Kind, Token};

/// Deeper code is part of what holds it.
const NESTING: usize = 200;

/// Places are indices of tokens.
pub struct Outline<'a> {
    pub text: &'a str,
    pub tokens: Vec<Token<'a>>,
    /// For an opening bracket, its closing one. For any other token, itself.
    pub ends: Vec<usize>,
    /// An item comes before those inside it.
    pub items: Vec<Item<'a>>,
    pub arms: Vec<Arm>,
    /// The opening brace of each block of an `if` or an `else`.
    pub branches: Vec<usize>,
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
    pub lacks_comma: bool,
}

/// Whether an item can start with `word`.
pub fn starts_item(word: &str) -> bool {
    matches!(
        word,
        "#" | "pub"
            | "use"
            | "fn"
            | "impl"
            | "mod"
            | "trait"
            | "struct"
            | "enum"
            | "type"
            | "const"
            | "static"
    )
}

impl<'a> Outline<'a> {
    pub fn of(text: &'a str) -> Option<Outline<'a>> {
        let tokens = tokens::lex(text);
        let (mut ends, mut open) = (Vec::from_iter(0..tokens.len()), Vec::new());
        for (at, token) in tokens.iter().enumerate() {
            if token.opens() {
                open.push(at);
            } else if token.closes() {
                ends[open.pop().filter(|start| tokens[*start].is_closed_by(token))?] = at;
            }
        }
        let mut outline =
            Outline { text, tokens, ends, items: Vec::new(), arms: Vec::new(), branches: Vec::new() };
        open.is_empty().then(|| outline.read_items(0..outline.tokens.len(), None, 0))?;
        Some(outline)
    }

    /// The text of a token. Past the end it is empty.
    pub fn word(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| token.text)
    }

    pub fn bytes(&self, tokens: Range<usize>) -> Range<usize> {
        self.tokens[tokens.start].start..self.tokens[tokens.end - 1].end()
    }

    /// The tokens of `range` that no bracket of it holds. A pair of brackets is its opening one.
    pub fn outermost(&self, range: Range<usize>) -> impl Iterator<Item = usize> {
        let next = |at: &usize| Some(self.ends.get(*at)? + 1);
        std::iter::successors(Some(range.start), next).take_while(move |at| *at < range.end)
    }

    pub fn inside(&self, bracket: usize) -> Range<usize> {
        bracket + 1..self.ends[bracket]
    }

    /// Whether the code at `at`, in braces or not, is `todo!(…)` or `unimplemented!(…)` and no more.
    pub fn is_stub(&self, at: usize) -> bool {
        let start = at + usize::from(self.word(at) == "{");
        matches!([self.word(start), self.word(start + 1)], ["todo" | "unimplemented", "!"])
            && self.ends.get(start + 2).is_some_and(|end| matches!(self.word(end + 1), "}" | "," | ";"))
    }

    pub fn children(&self, parent: Option<usize>) -> impl Iterator<Item = &Item<'a>> {
        self.items.iter().filter(move |item| item.parent == parent)
    }

    /// The names of an enum's variants.
    pub fn variants(&self, item: &Item<'_>) -> Vec<&'a str> {
        let inside =
            item.body.filter(|_| self.word(item.keyword) == "enum").map_or(0..0, |body| self.inside(body));
        let is_name =
            |at: &usize| self.tokens[*at].kind == Kind::Word && matches!(self.word(at - 1), "{" | "," | "]");
        self.outermost(inside).filter(is_name).map(|at| self.word(at)).collect()
    }

    fn is_arrow(&self, at: usize) -> bool {
        [self.word(at), self.word(at + 1)] == ["=", ">"] && self.tokens[at].end() == self.tokens[at + 1].start
    }

    fn starts_line(&self, at: usize) -> bool {
        at == 0 || self.tokens[at].line > self.tokens[at - 1].line
    }

    fn read_items(&mut self, range: Range<usize>, parent: Option<usize>, depth: usize) {
        let mut at = range.start;
        while at < range.end {
            at = self.read_item(at..range.end, parent, depth);
        }
    }

    /// Reads the item at the start of `range`, and gives its end.
    fn read_item(&mut self, range: Range<usize>, parent: Option<usize>, depth: usize) -> usize {
        let (keyword, kind) = self.keyword(range.clone());
        let ends_at_brace = !matches!(kind, ItemKind::Use | ItemKind::Other | ItemKind::Closure)
            || self.word(keyword) == "extern";
        let is_next_item = |at: &usize| {
            *at > keyword
                && self.starts_line(*at)
                && (kind == ItemKind::Junk
                    || starts_item(self.word(*at)) && self.tokens[*at].indent <= self.tokens[keyword].indent)
        };
        let is_last = |at: &usize| match (kind, self.word(*at)) {
            (ItemKind::Junk, word) => *at == keyword && matches!(word, ";" | ","),
            (ItemKind::Other, "[") => self.word(keyword) == "#",
            (_, word) => word == ";" || word == "{" && ends_at_brace,
        };
        let stop = self.outermost(keyword..range.end).find(|at| is_next_item(at) || is_last(at));
        let last = stop.filter(|at| !is_next_item(at));
        let end = last.map_or(stop.unwrap_or(range.end), |last| self.ends[last] + 1);
        let body = last.filter(|last| self.word(*last) == "{");
        let name = match kind {
            ItemKind::Macro => self.word(
                self.outermost(keyword..end).take_while(|at| self.word(*at) != "!").last().unwrap_or(keyword),
            ),
            _ => self.word(keyword + 1 + usize::from(self.word(keyword + 1) == "mut")),
        };
        let lacks_semicolon = last.is_none() && kind != ItemKind::Junk;
        let this = Some(self.items.len());
        self.items.push(Item { kind, name, span: range.start..end, keyword, body, parent, lacks_semicolon });
        match (kind, body) {
            _ if depth >= NESTING => {}
            (ItemKind::Impl | ItemKind::Module | ItemKind::Trait, Some(body)) => {
                self.read_items(self.inside(body), this, depth + 1)
            }
            (ItemKind::Macro, Some(body)) if name == "api" => {
                self.read_items(self.inside(body), this, depth + 1)
            }
            (ItemKind::Function, Some(body)) => self.read_code(self.inside(body), this, depth + 1),
            (ItemKind::Closure, _) => self.read_code(keyword + 1..end, this, depth + 1),
            _ => {}
        }
        end
    }

    /// The word that says what the item at the start of `range` is, past its attributes and qualifiers.
    fn keyword(&self, range: Range<usize>) -> (usize, ItemKind) {
        let mut at = range.start;
        while at < range.end {
            let is_literal = self.tokens[at].kind == Kind::Literal;
            let kind = match [self.word(at), self.word(at + 1), self.word(at + 2)] {
                ["#", "[", _] | ["pub", "(", _] => {
                    at = self.ends[at + 1] + 1;
                    continue;
                }
                ["extern", "crate" | "{", _] | ["extern", _, "{"] | ["#", "!", "["] => ItemKind::Other,
                ["pub" | "unsafe" | "async" | "extern", ..]
                | ["const", "fn" | "unsafe" | "async" | "extern", _] => {
                    at += 1;
                    continue;
                }
                [_, "fn", _] if is_literal => {
                    at += 1;
                    continue;
                }
                ["fn", ..] => ItemKind::Function,
                ["let", ..] if self.is_closure(at) => ItemKind::Closure,
                ["impl", ..] => ItemKind::Impl,
                ["mod", ..] => ItemKind::Module,
                ["trait", ..] => ItemKind::Trait,
                ["struct" | "enum" | "union", ..] => ItemKind::Data,
                ["use", ..] => ItemKind::Use,
                ["type" | "const" | "static", ..] => ItemKind::Other,
                _ if self.is_macro(at) => ItemKind::Macro,
                _ => ItemKind::Junk,
            };
            return (at, kind);
        }
        (range.start, ItemKind::Junk)
    }

    fn is_macro(&self, mut at: usize) -> bool {
        while self.word(at) == ":" || self.word(at + 1) == ":" {
            at += 1;
        }
        self.word(at + 1) == "!"
            && (self.word(at) == "macro_rules" || matches!(self.word(at + 2), "(" | "[" | "{"))
    }

    fn is_closure(&self, at: usize) -> bool {
        let name = at + 1 + usize::from(self.word(at + 1) == "mut");
        self.word(at) == "let" && self.word(name + 1) == "=" && matches!(self.word(name + 2), "|" | "move")
    }

    fn read_code(&mut self, range: Range<usize>, parent: Option<usize>, depth: usize) {
        let (mut at, mut in_condition) = (range.start, false);
        while at < range.end && depth < NESTING {
            let starts_statement = matches!(self.word(at - 1), "{" | "}" | ";");
            let is_item = starts_item(self.word(at)) && self.word(at + 1) != "{" || self.is_closure(at);
            if starts_statement
                && is_item
                && !matches!(self.keyword(at..range.end).1, ItemKind::Junk | ItemKind::Macro)
            {
                at = self.read_item(at..range.end, parent, depth);
                continue;
            }
            match self.word(at) {
                "if" | "else" => in_condition = true,
                "=" if self.is_arrow(at) => in_condition = false,
                // Braces before `=` are a pattern, and a macro has a syntax of its own.
                "{" if self.word(self.ends[at] + 1) != "="
                    && self.word(at - 1) != "!"
                    && self.word(at - 3) != "macro_rules" =>
                {
                    let has_arms = self.read_arms(self.inside(at));
                    if !has_arms && std::mem::take(&mut in_condition) {
                        self.branches.push(at);
                    }
                }
                _ => {}
            }
            if self.ends[at] > at {
                self.read_code(self.inside(at), parent, depth + 1);
            }
            at = self.ends[at] + 1;
        }
    }

    /// Whether `range` is the inside of a `match`.
    fn read_arms(&mut self, range: Range<usize>) -> bool {
        let arrows: Vec<usize> = self.outermost(range.clone()).filter(|at| self.is_arrow(*at)).collect();
        let mut start = range.start;
        for (rank, &arrow) in arrows.iter().enumerate() {
            let next = arrows.get(rank + 1).copied();
            let separated = next.map_or(Some(range.end), |next| self.after_body(arrow + 2..next));
            let end = separated.or_else(|| self.start_of_pattern(arrow + 2..next?)).unwrap_or(arrow + 2);
            let guard = self.outermost(start..arrow).find(|at| self.word(*at) == "if").unwrap_or(arrow);
            self.arms.push(Arm { span: start..end, guard, arrow, lacks_comma: separated.is_none() });
            start = end;
        }
        !arrows.is_empty()
    }

    /// Where the next arm starts, in what lies between two arrows: after a comma, or after a block.
    fn after_body(&self, range: Range<usize>) -> Option<usize> {
        let comma = self.outermost(range.clone()).filter(|at| self.word(*at) == ",").last();
        let is_block =
            matches!(self.word(range.start), "{" | "match" | "if" | "loop" | "while" | "for" | "unsafe");
        let is_last_block = |at: &usize| {
            self.word(*at) == "{" && !matches!(self.word(self.ends[*at] + 1), "else" | "=" | "{")
        };
        let block = self.outermost(range).find(is_last_block).filter(|_| is_block);
        comma.or(block.map(|block| self.ends[block])).map(|last| last + 1)
    }

    /// Where nothing separates two arms, the layout does.
    fn start_of_pattern(&self, range: Range<usize>) -> Option<usize> {
        self.outermost(range)
            .filter(|at| self.starts_line(*at) && !matches!(self.word(*at), "|" | "if"))
            .last()
    }
}
