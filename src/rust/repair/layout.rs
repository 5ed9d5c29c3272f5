//! Finds an unbalanced bracket by the indentation of the code, or by its braces where that is no guide.

use std::ops::Range;

use crate::rust::outline::starts_item;
use crate::rust::pairing::{ALL_BRACKETS, Pairing};
use crate::rust::tokens::{self, Token};

/// A line and those indented under it, with the lines that close it.
pub type Paragraph = Range<usize>;

/// A file as lines and paragraphs. Places are indices of tokens.
pub struct Layout<'a> {
    pub tokens: Vec<Token<'a>>,
}

/// Whether some block's first line is indented no more than its head.
fn is_badly_indented(tokens: &[Token<'_>]) -> bool {
    for pair in tokens.windows(2) {
        let [brace, next] = pair else { continue };
        let starts_block = brace.text == "{" && next.line > brace.line && !next.closes();
        if starts_block && next.indent <= brace.indent {
            return true;
        }
    }
    false
}

/// Indents each line by the braces that are open. A function starts afresh, so that a slip stays in its own.
fn indent_by_braces(tokens: &mut [Token<'_>]) {
    let mut depth: usize = 0;
    let mut depth_of_functions = 0;
    for line in tokens.chunk_by_mut(|one, next| one.line == next.line) {
        let has = |word: &str| line.iter().any(|token| token.text == word);
        if line[0].text == "impl" {
            depth = 0;
            depth_of_functions = 1;
        } else if has("fn") {
            depth = depth.min(depth_of_functions);
        }
        let indent = if line[0].text == "}" { depth.saturating_sub(1) } else { depth };
        for token in line {
            token.indent = indent;
            match token.text {
                "{" => depth += 1,
                "}" => depth = depth.saturating_sub(1),
                _ => {}
            }
        }
    }
}

impl<'a> Layout<'a> {
    pub fn of(text: &'a str) -> Layout<'a> {
        let mut tokens = tokens::lex(text);
        if is_badly_indented(&tokens) {
            indent_by_braces(&mut tokens);
        }
        Layout { tokens }
    }

    /// The text of a token. Past the end it is empty.
    pub fn word(&self, at: usize) -> &'a str {
        self.tokens.get(at).map_or("", |token| token.text)
    }

    /// The brackets of `range`, paired as if the file had nothing else.
    pub fn pairing(&self, range: Range<usize>) -> Pairing {
        Pairing::of_tokens(&self.tokens, range, ALL_BRACKETS)
    }

    fn first_line(&self, range: &Range<usize>) -> Range<usize> {
        let line = self.tokens[range.start].line;
        let next_line = range.clone().find(|&at| self.tokens[at].line > line);
        range.start..next_line.unwrap_or(range.end)
    }

    pub fn ends_line(&self, at: usize) -> bool {
        self.tokens.get(at + 1).is_none_or(|next| next.line > self.tokens[at].line)
    }

    pub fn starts_line(&self, at: usize) -> bool {
        at == 0 || self.ends_line(at - 1)
    }

    /// Whether `range` has nothing but closing brackets, `;` and `,`.
    pub fn only_closes(&self, range: Range<usize>) -> bool {
        self.tokens[range].iter().all(|token| token.closes() || matches!(token.text, ";" | ","))
    }

    /// The first of the smallest paragraphs that are unbalanced by themselves. `None` when the file is balanced.
    pub fn imbalance(&self) -> Option<Paragraph> {
        let whole = 0..self.tokens.len();
        if self.pairing(whole.clone()).is_balanced() {
            return None;
        }
        let mut paragraph = self.first_unbalanced(&self.paragraphs(whole))?;
        while let Some(inner) = self.first_unbalanced(&self.children(&paragraph)) {
            paragraph = inner;
        }
        Some(paragraph)
    }

    /// The bytes of the first item whose brackets are not balanced, with its attributes and doc comments.
    pub fn unbalanced_item(&self) -> Option<Range<usize>> {
        let mut paragraph = self.first_unbalanced(&self.paragraphs(0..self.tokens.len()))?;
        while self.holds_items(&paragraph)
            && let Some(inner) = self.first_unbalanced(&self.children(&paragraph))
        {
            paragraph = inner;
        }
        // A spare `}` is a paragraph by itself, and belongs to the item above it.
        let indent = self.tokens[paragraph.start].indent;
        let is_head = |at: usize| self.starts_line(at) && self.tokens[at].indent <= indent;
        let head = (0..=paragraph.start).rfind(|&at| is_head(at) && starts_item(self.word(at)));
        let mut start = head.unwrap_or(paragraph.start);
        while let Some(above) = (0..start).rfind(|&at| is_head(at))
            && self.word(above) == "#"
            && self.word(above + 1) == "["
        {
            start = above;
        }
        let end_of_previous = self.tokens[..start].last().map_or(0, Token::end);
        Some(end_of_previous..self.tokens[paragraph.end - 1].end())
    }

    fn holds_items(&self, paragraph: &Paragraph) -> bool {
        let mut words = self.first_line(paragraph).map(|at| self.word(at));
        matches!(words.find(|word| *word != "pub"), Some("impl" | "mod"))
    }

    fn paragraphs(&self, range: Range<usize>) -> Vec<Paragraph> {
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
            let ends_indented = self.tokens[paragraph.end - 1].indent > indent;
            return ends_indented || !self.pairing(paragraph).unclosed.is_empty();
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
