//! Finds an unbalanced bracket by the indentation of the code, since the brackets themselves cannot tell.

use std::ops::Range;

use crate::rust::pairing::{ALL_BRACKETS, Pairing};
use crate::rust::tokens::{self, Token};

/// A line and those indented under it, with the lines that close it.
pub type Paragraph = Range<usize>;

/// A file as lines and paragraphs. Places are indices of tokens.
pub struct Layout<'a> {
    pub tokens: Vec<Token<'a>>,
}

/// Where the brackets of a file go wrong.
pub struct Imbalance {
    /// The smallest paragraph that is unbalanced by itself.
    pub paragraph: Paragraph,
    /// The paragraphs that hold it, from the outside in.
    pub outer: Vec<Paragraph>,
}

impl Imbalance {
    pub fn is_at_top_level(&self) -> bool {
        self.outer.is_empty()
    }

    /// The outer paragraphs, and then the unbalanced one.
    pub fn outside_in(&self) -> Vec<&Paragraph> {
        let mut paragraphs: Vec<&Paragraph> = self.outer.iter().collect();
        paragraphs.push(&self.paragraph);
        paragraphs
    }
}

impl<'a> Layout<'a> {
    pub fn of(text: &'a str) -> Layout<'a> {
        Layout { tokens: tokens::lex(text) }
    }

    pub fn word(&self, at: usize) -> &'a str {
        self.tokens[at].text
    }

    /// Where some tokens are in the file. There must be at least one.
    pub fn bytes(&self, tokens: Range<usize>) -> Range<usize> {
        self.tokens[tokens.start].start..self.tokens[tokens.end - 1].end()
    }

    /// The brackets of `range`, paired as if the file had nothing else.
    pub fn pairing(&self, range: Range<usize>) -> Pairing {
        Pairing::of_tokens(&self.tokens, range, ALL_BRACKETS)
    }

    pub fn first_line(&self, range: &Range<usize>) -> Range<usize> {
        let line = self.tokens[range.start].line;
        let next_line = range.clone().find(|&at| self.tokens[at].line > line);
        range.start..next_line.unwrap_or(range.end)
    }

    pub fn first_line_has(&self, paragraph: &Paragraph, words: &[&str]) -> bool {
        self.first_line(paragraph).any(|at| words.contains(&self.word(at)))
    }

    pub fn ends_line(&self, at: usize) -> bool {
        self.tokens.get(at + 1).is_none_or(|next| next.line > self.tokens[at].line)
    }

    /// Whether `range` has nothing but closing brackets, `;` and `,`.
    pub fn only_closes(&self, range: Range<usize>) -> bool {
        self.tokens[range].iter().all(|token| token.closes() || matches!(token.text, ";" | ","))
    }

    /// The first imbalance of the file. `None` when its brackets are balanced.
    pub fn imbalance(&self) -> Option<Imbalance> {
        let whole = 0..self.tokens.len();
        if self.pairing(whole.clone()).is_balanced() {
            return None;
        }
        let mut paragraph = self.first_unbalanced(&self.paragraphs(whole))?;
        let mut outer = Vec::new();
        while let Some(inner) = self.first_unbalanced(&self.children(&paragraph)) {
            outer.push(paragraph);
            paragraph = inner;
        }
        Some(Imbalance { paragraph, outer })
    }

    pub fn paragraphs(&self, range: Range<usize>) -> Vec<Paragraph> {
        let mut paragraphs = Vec::new();
        let mut start = range.start;
        while start < range.end {
            let mut end = self.first_line(&(start..range.end)).end;
            while end < range.end && self.takes_next_line(start..end) {
                end = self.first_line(&(end..range.end)).end;
            }
            paragraphs.push(start..end);
            start = end;
        }
        paragraphs
    }

    /// Whether the line after `paragraph` belongs to it too.
    fn takes_next_line(&self, paragraph: Paragraph) -> bool {
        let indent = self.tokens[paragraph.start].indent;
        let next = self.tokens[paragraph.end];
        if next.indent != indent {
            return next.indent > indent;
        }
        if next.closes() {
            return !self.pairing(paragraph).unclosed.is_empty();
        }
        matches!(next.text, "{" | "where")
    }

    /// The paragraphs that are indented under the first line of `parent`.
    fn children(&self, parent: &Paragraph) -> Vec<Paragraph> {
        let indent = self.tokens[parent.start].indent;
        let is_indented = |at: usize| self.tokens[at].indent > indent;
        let mut children = Vec::new();
        let mut rest = parent.clone();
        // A line such as `} else {` cuts the indented lines into several runs.
        while let Some(start) = rest.clone().find(|&at| is_indented(at)) {
            let end = (start..rest.end).find(|&at| !is_indented(at)).unwrap_or(rest.end);
            children.extend(self.paragraphs(start..end));
            rest.start = end;
        }
        children
    }

    /// Code that is badly indented has paragraphs that are balanced only together: those are no fault.
    fn first_unbalanced(&self, paragraphs: &[Paragraph]) -> Option<Paragraph> {
        let mut rest = paragraphs;
        while let Some(first) = rest.first() {
            match self.balanced_together(rest) {
                Some(count) => rest = &rest[count..],
                None => return Some(first.clone()),
            }
        }
        None
    }

    /// How many of `paragraphs` it takes to close all that the first one opens. `None` if they do not pair up.
    fn balanced_together(&self, paragraphs: &[Paragraph]) -> Option<usize> {
        let mut opened = 0;
        let mut closed = 0;
        for (index, paragraph) in paragraphs.iter().enumerate() {
            let pairing = self.pairing(paragraph.clone());
            opened += pairing.unclosed.len();
            closed += pairing.extra.len();
            if closed >= opened {
                let together = self.pairing(paragraphs[0].start..paragraph.end);
                return if together.is_balanced() { Some(index + 1) } else { None };
            }
        }
        None
    }
}
