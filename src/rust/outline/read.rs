//! Walks through a file from the outside in, and fills its outline.

use std::ops::Range;

use super::parts::{ItemKind, Outline};
use super::{arms, items, statements};
use crate::rust::pairing::{ALL_BRACKETS, Pairing};
use crate::rust::tokens;

/// Deeper code is part of what holds it.
const NESTING: usize = 200;

impl<'a> Outline<'a> {
    /// `None` when the brackets of `text` are not balanced.
    pub fn of(text: &'a str) -> Option<Outline<'a>> {
        let tokens = tokens::lex(text);
        let whole = 0..tokens.len();
        let pairing = Pairing::of_tokens(&tokens, whole.clone(), ALL_BRACKETS);
        if !pairing.is_balanced() {
            return None;
        }
        let mut outline = Outline {
            text,
            tokens,
            pairing,
            items: Vec::new(),
            arms: Vec::new(),
            branches: Vec::new(),
            statements: Vec::new(),
            loose_text: Vec::new(),
        };
        outline.read_items(whole, None, 0);
        Some(outline)
    }

    fn read_items(&mut self, range: Range<usize>, parent: Option<usize>, depth: usize) {
        let mut at = range.start;
        while at < range.end {
            at = self.read_item(at..range.end, parent, depth);
        }
    }

    /// Reads the item at the start of `range`, and gives its end.
    fn read_item(&mut self, range: Range<usize>, parent: Option<usize>, depth: usize) -> usize {
        let item = items::first_item(self, range, parent);
        let end = item.span.end;
        let index = self.items.len();
        self.items.push(item);
        if depth < NESTING {
            self.read_inside_item(index, depth + 1);
        }
        end
    }

    fn read_inside_item(&mut self, index: usize, depth: usize) {
        let item = &self.items[index];
        if item.kind == ItemKind::Closure {
            self.read_code(item.keyword + 1..item.span.end, Some(index), depth);
            return;
        }
        let Some(body) = item.body else { return };
        let inside = self.inside(body);
        match item.kind {
            ItemKind::Function => {
                self.read_statements(body);
                self.read_code(inside, Some(index), depth);
            }
            ItemKind::Impl | ItemKind::Module | ItemKind::Trait => {
                self.read_items(inside, Some(index), depth)
            }
            // A student may paste the sheet's `api! { … }`, which holds items.
            ItemKind::Macro if item.name == "api" => self.read_items(inside, Some(index), depth),
            _ => {}
        }
    }

    /// Finds the items, the arms and the branches among some statements.
    fn read_code(&mut self, range: Range<usize>, parent: Option<usize>, depth: usize) {
        if depth >= NESTING {
            return;
        }
        // After an `if` or an `else`, the next block is a branch. An arrow shows that the `if` was a guard.
        let mut awaits_branch = false;
        let mut at = range.start;
        while at < range.end {
            let starts_statement = matches!(self.word(at - 1), "{" | "}" | ";");
            if starts_statement && items::is_item_in_code(self, at..range.end) {
                at = self.read_item(at..range.end, parent, depth);
                continue;
            }
            if matches!(self.word(at), "if" | "else") {
                awaits_branch = true;
            } else if self.is_arrow(at) {
                awaits_branch = false;
            } else if self.opens_block(at) {
                let arms = arms::arms_in(self, self.inside(at));
                if arms.is_empty() {
                    if awaits_branch {
                        self.branches.push(at);
                    }
                    awaits_branch = false;
                    self.read_statements(at);
                } else {
                    self.loose_text.extend(arms::loose_text(&arms, self.inside(at)));
                    self.arms.extend(arms);
                }
            }
            if self.pairing.closer(at).is_some() {
                self.read_code(self.inside(at), parent, depth + 1);
            }
            at = self.after(at);
        }
    }

    fn read_statements(&mut self, open: usize) {
        let statements = statements::statements_in(self, self.inside(open));
        self.statements.extend(statements);
    }

    /// Braces before a `=` are a pattern, and those of a macro have a syntax of their own.
    fn opens_block(&self, at: usize) -> bool {
        if self.word(at) != "{" {
            return false;
        }
        let is_pattern = self.word(self.after(at)) == "=";
        let calls_macro = self.word(at - 1) == "!";
        let defines_macro =
            matches!(&self.tokens[..at], [.., first, _bang, _name] if first.text == "macro_rules");
        !is_pattern && !calls_macro && !defines_macro
    }
}
