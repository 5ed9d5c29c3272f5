//! Finds an unbalanced bracket by the layout of the code, since the brackets themselves cannot tell.

use std::ops::Range;

use super::draft::Edit;
use crate::rust::Action;
use crate::rust::outline::starts_item;
use crate::rust::tokens::{self, Token};

/// A line and those indented under it, with the lines that close it. Places are indices of tokens.
type Paragraph = Range<usize>;

struct Layout<'a>(Vec<Token<'a>>);

/// What is left over when the brackets of some tokens are paired.
#[derive(Default)]
struct Balance {
    open: Vec<usize>,
    /// Closing brackets that close nothing, or something else.
    extra: Vec<usize>,
}

/// One edit that brings `text` closer to having balanced brackets. `None` when they are.
pub fn mend(text: &str) -> Option<Edit> {
    let layout = Layout(tokens::lex(text));
    let whole = 0..layout.0.len();
    if layout.balance(whole.clone()).is_even() {
        return None;
    }
    // From the whole file down to the smallest paragraph that is unbalanced by itself.
    let mut path = vec![whole.clone()];
    let mut inside = layout.paragraphs(whole);
    while let Some(uneven) = layout.first_uneven(&inside) {
        inside = layout.children(&uneven);
        path.push(uneven);
    }
    let fault = path.pop()?;
    layout.braces_at_an_end(&fault, &path).or_else(|| layout.cut(&fault, &path))
}

impl Balance {
    fn is_even(&self) -> bool {
        self.open.is_empty() && self.extra.is_empty()
    }
}

impl Layout<'_> {
    fn balance(&self, range: Range<usize>) -> Balance {
        let mut balance = Balance::default();
        for at in range {
            if self.0[at].opens() {
                balance.open.push(at);
            } else if self.0[at].closes()
                && balance.open.pop_if(|open| self.0[*open].is_closed_by(&self.0[at])).is_none()
            {
                balance.extra.push(at);
            }
        }
        balance
    }

    fn first_line(&self, range: &Range<usize>) -> Range<usize> {
        range.start..range.clone().find(|at| self.0[*at].line > self.0[range.start].line).unwrap_or(range.end)
    }

    fn paragraphs(&self, mut rest: Range<usize>) -> Vec<Paragraph> {
        let mut paragraphs = Vec::new();
        while !rest.is_empty() {
            let (indent, mut end) = (self.0[rest.start].indent, self.first_line(&rest).end);
            while end < rest.end {
                let next = self.0[end];
                let goes_on = || {
                    matches!(next.text, "{" | "where")
                        || next.closes() && !self.balance(rest.start..end).open.is_empty()
                };
                if next.indent < indent || next.indent == indent && !goes_on() {
                    break;
                }
                end = self.first_line(&(end..rest.end)).end;
            }
            paragraphs.push(rest.start..end);
            rest.start = end;
        }
        paragraphs
    }

    fn children(&self, parent: &Paragraph) -> Vec<Paragraph> {
        let is_deeper = |at: &usize| self.0[*at].indent > self.0[parent.start].indent;
        let tokens = Vec::from_iter(parent.clone());
        let runs =
            tokens.chunk_by(|one, other| is_deeper(one) == is_deeper(other)).filter(|run| is_deeper(&run[0]));
        runs.flat_map(|run| self.paragraphs(run[0]..run[0] + run.len())).collect()
    }

    /// Code that is badly indented has paragraphs that are balanced only together: those are no fault.
    fn first_uneven(&self, paragraphs: &[Paragraph]) -> Option<Paragraph> {
        let mut rest = paragraphs;
        while let Some(first) = rest.first() {
            let mut depth = 0;
            let last = rest.iter().position(|paragraph| {
                depth += self.0[paragraph.clone()]
                    .iter()
                    .map(|token| i32::from(token.opens()) - i32::from(token.closes()))
                    .sum::<i32>();
                depth <= 0
            });
            match last.filter(|last| self.balance(first.start..rest[*last].end).is_even()) {
                Some(last) => rest = &rest[last + 1..],
                None => return Some(first.clone()),
            }
        }
        None
    }

    fn has(&self, paragraph: &Paragraph, words: &[&str]) -> bool {
        self.0[self.first_line(paragraph)].iter().any(|token| words.contains(&token.text))
    }

    /// A brace missing or extra where an item ends changes no logic, and costs nothing.
    fn braces_at_an_end(&self, fault: &Paragraph, path: &[Paragraph]) -> Option<Edit> {
        let Balance { open, extra } = self.balance(fault.clone());
        let only_closers = |range: Range<usize>| {
            self.0[range].iter().all(|token| token.closes() || matches!(token.text, ";" | ","))
        };
        let punctuation = |bytes: Range<usize>, text: &str| Some(Edit::new(bytes, text, Action::Punctuation));
        if let (Some(&first), []) = (extra.first(), &open[..]) {
            let is_spare =
                only_closers(fault.clone()) || self.0[first].text == "}" && only_closers(first..fault.end);
            let before = self.paragraphs(path.last()?.start..fault.start).pop().filter(|_| path.len() == 1);
            return match before.filter(|before| {
                self.0[before.start].text == "impl"
                    && !self.has(before, &["{"])
                    && only_closers(fault.clone())
            }) {
                Some(head) if self.0[self.first_line(&head).end].text != "{" => {
                    let end = self.0[self.first_line(&head).end - 1].end();
                    punctuation(end..end, " {")
                }
                _ => punctuation(self.0[first].start..self.0[first].end(), "").filter(|_| is_spare),
            };
        }
        let function = path.iter().skip(1).rfind(|outer| self.has(outer, &["fn"]));
        let is_last = function.is_none_or(|function| only_closers(fault.end..function.end));
        let ends_its_line = |at: &usize| self.0.get(at + 1).is_none_or(|next| next.line > self.0[*at].line);
        let lacks_braces = extra.is_empty() && open.iter().all(|at| self.0[*at].text == "{");
        let is_block = self.has(fault, &["fn", "impl", "mod", "trait", "match"])
            || only_closers(fault.end..self.0.len()) && function.is_some();
        if !(lacks_braces
            && is_block
            && is_last
            && (open.last().is_some_and(ends_its_line) || self.0[fault.start].text == "impl"))
        {
            return None;
        }
        // Code that is not indented at all gives no earlier end.
        let is_flat = self.first_line(fault) == *fault;
        let end = self.0[if is_flat && path.len() == 1 { self.0.len() } else { fault.end } - 1].end();
        punctuation(end..end, &" }".repeat(open.len()))
    }

    /// Cuts the arm or the function that holds the fault, or else the fault itself.
    fn cut(&self, fault: &Paragraph, path: &[Paragraph]) -> Option<Edit> {
        let bytes = |from: usize, to: usize| self.0[from].start..self.0[to - 1].end();
        for paragraph in path.iter().skip(1).chain([fault]).rev() {
            let line = self.first_line(paragraph);
            if let Some(arrow) = line
                .clone()
                .find(|at| self.0[*at].text == "=" && self.0.get(at + 1).is_some_and(|next| next.text == ">"))
                && !self.0[line.start..arrow].iter().any(|token| matches!(token.text, "fn" | "match"))
            {
                return Some(match self.balance(line.start..arrow).is_even() {
                    true => Edit::new(bytes(arrow, paragraph.end), "=> todo!(),", Action::ArmCut),
                    false => Edit::new(bytes(line.start, paragraph.end), "", Action::ArmCut),
                });
            }
            let first_fault = self.balance(paragraph.clone()).extra.first().copied().unwrap_or(paragraph.end);
            if let Some(keyword) = line.clone().rfind(|at| self.0[*at].text == "fn" && *at < first_fault) {
                let next = (keyword + 1..line.end).find(|at| self.0[*at].text == "fn");
                let closers = if next.is_some() { 0 } else { self.balance(line.start..keyword).open.len() };
                let (end, closers) = (next.unwrap_or(paragraph.end), " }".repeat(closers));
                let body = (keyword..end)
                    .find(|at| self.0[*at].text == "{")
                    .filter(|body| self.balance(keyword..*body).is_even());
                return Some(match body {
                    Some(body) => {
                        Edit::new(bytes(body, end), format!("{{ todo!() }}{closers}"), Action::FunctionCut)
                    }
                    None => Edit::new(
                        bytes(if next.is_some() { keyword } else { line.start }, end),
                        "",
                        Action::ItemCut,
                    ),
                });
            }
        }
        let is_item = |paragraph: &&Paragraph| {
            starts_item(self.0[paragraph.start].text) && !self.has(paragraph, &["impl", "mod"])
        };
        Some(match path.iter().skip(1).chain([fault]).find(is_item) {
            Some(item) => Edit::new(bytes(item.start, item.end), "", Action::ItemCut),
            None => Edit::new(bytes(fault.start, self.first_line(fault).end), "", Action::TextRemoved),
        })
    }
}
