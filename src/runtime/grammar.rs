//! A concrete syntax as one table, from which come both its parser and its printer.

use std::collections::HashMap;

use crate::term::{MAX_DEPTH, Term};

/// Productions, each a category, how it is written, and the term that it stands for:
///
/// ```text
/// ("sum", "sum + atom", "Sum (_, _)"),
/// ("sum", "atom", "_"),
/// ("atom", "INT", "Number _"),
/// ("atom", "(sum)", "_"),
/// ```
///
/// In what is written, `INT`, `NAME` and the categories fill the term's `_`s in order, and the
/// rest is literal. A text is read as the first category that fits. A production may start with its own
/// category, which makes it left-associative. The longest reading wins.
pub struct Grammar(pub &'static [(&'static str, &'static str, &'static str)]);

/// How many categories may be open at once. One level of a term goes through several.
const MOST_OPEN_CATEGORIES: usize = 4 * MAX_DEPTH;

/// Letters that bind a name, and are never part of one.
const BINDERS: &str = "λΛμ";

impl Grammar {
    /// The term that `text` spells.
    pub fn parse(&self, text: &str) -> Result<Term, String> {
        self.productions().parse(text)
    }

    /// The text that [`Grammar::parse`] reads as `term`, if there is one.
    pub fn print(&self, term: &Term) -> Option<String> {
        let productions = self.productions();
        let mut categories = productions.categories();
        // A bare number or string is left as it is, unless the first category is for it.
        if term.head().is_none() {
            categories.truncate(1);
        }
        for category in categories {
            if let Some(text) = productions.print(category, term, &mut Vec::new())
                && productions.parse(&text).as_ref() == Ok(term)
            {
                return Some(text);
            }
        }
        None
    }

    fn productions(&self) -> Productions {
        let mut all = Vec::new();
        for &(category, written, term) in self.0 {
            let Ok(term) = term.parse() else { panic!("the grammar's `{term}` is not a term") };
            all.push(Production { category, symbols: symbols(written), term });
        }
        Productions { all }
    }
}

struct Production {
    category: &'static str,
    symbols: Vec<GrammarSymbol>,
    /// What it stands for, with a `_` for each symbol that is not literal.
    term: Term,
}

/// `INT`, `NAME`, a category, or a literal.
struct GrammarSymbol {
    text: &'static str,
    has_space_before: bool,
}

impl Production {
    /// Whether it starts with its own category, as `sum + atom` does.
    fn is_left_recursive(&self) -> bool {
        self.symbols[0].text == self.category
    }

    /// Whether it stands for the same term as its one part, as `(sum)` does.
    fn is_wrapper(&self) -> bool {
        self.term == Term::Any
    }

    fn has_symbol(&self, text: &str) -> bool {
        self.symbols.iter().any(|symbol| symbol.text == text)
    }
}

/// Cuts the written form of a production, such as `sum + atom`, into its symbols.
fn symbols(written: &'static str) -> Vec<GrammarSymbol> {
    let mut symbols = Vec::new();
    let mut rest = written;
    while let Some(text) = first_symbol(rest.trim_start()) {
        symbols.push(GrammarSymbol { text, has_space_before: rest.starts_with(' ') });
        rest = &rest.trim_start()[text.len()..];
    }
    symbols
}

fn is_letter(c: char) -> bool {
    c.is_alphabetic() && !BINDERS.contains(c)
}

fn in_word(c: char) -> bool {
    is_letter(c) || c.is_numeric() || c == '_' || c == '\''
}

fn in_operator(c: char) -> bool {
    !in_word(c) && !" ()[]{}".contains(c) && !BINDERS.contains(c)
}

/// The word, bracket or operator at the start of `text`.
fn first_symbol(text: &str) -> Option<&str> {
    let first = text.chars().next()?;
    let end = if in_word(first) {
        text.find(|c| !in_word(c))
    } else if in_operator(first) {
        text.find(|c| !in_operator(c))
    } else {
        Some(first.len_utf8())
    };
    Some(&text[..end.unwrap_or(text.len())])
}

struct Productions {
    all: Vec<Production>,
}

impl Productions {
    fn of(&self, category: &str) -> impl Iterator<Item = &Production> {
        self.all.iter().filter(move |production| production.category == category)
    }

    fn categories(&self) -> Vec<&'static str> {
        let mut categories: Vec<&str> = self.all.iter().map(|production| production.category).collect();
        categories.dedup();
        categories
    }

    fn is_literal(&self, symbol: &str) -> bool {
        symbol != "INT" && symbol != "NAME" && self.of(symbol).next().is_none()
    }

    fn is_keyword(&self, word: &str) -> bool {
        self.is_literal(word) && self.all.iter().any(|production| production.has_symbol(word))
    }

    fn is_name(&self, word: &str) -> bool {
        let starts_as_name = word.starts_with(is_letter) || word.starts_with('_');
        starts_as_name && !self.is_keyword(word)
    }

    fn parse(&self, text: &str) -> Result<Term, String> {
        let mut parser =
            PhraseParser { productions: self, text, known: HashMap::new(), furthest: 0, depth: 0 };
        for category in self.categories() {
            if let Some(phrase) = parser.read(category, 0)
                && text[phrase.end..].trim().is_empty()
            {
                return Ok(phrase.term);
            }
        }
        let (understood, rest) = text.split_at(parser.furthest);
        match first_symbol(rest.trim()) {
            Some(found) => Err(format!("unexpected `{found}` after `{}`", understood.trim())),
            None => Err("the text ends too soon".to_owned()),
        }
    }

    /// Writes `term` as a `symbol`. `tried` has the categories that `term` is already being printed as,
    /// so that wrappers do not go round in a circle.
    fn print(&self, symbol: &'static str, term: &Term, tried: &mut Vec<&'static str>) -> Option<String> {
        match (symbol, term) {
            ("INT", Term::Int(n)) => return Some(n.to_string()),
            ("NAME", Term::Str(name)) => return Some(name.clone()),
            _ => {}
        }
        if tried.contains(&symbol) {
            return None;
        }
        tried.push(symbol);
        // Wrappers come last, so that parentheses are only written where they are needed.
        let own = self.of(symbol).filter(|production| !production.is_wrapper());
        let wrappers = self.of(symbol).filter(|production| production.is_wrapper());
        for production in own.chain(wrappers) {
            if let Some(text) = self.print_with(production, term, tried) {
                return Some(text);
            }
        }
        None
    }

    fn print_with(
        &self,
        production: &Production,
        term: &Term,
        tried: &mut Vec<&'static str>,
    ) -> Option<String> {
        let mut parts = take_apart(&production.term, term)?.into_iter();
        let mut text = String::new();
        for symbol in &production.symbols {
            if symbol.has_space_before {
                text.push(' ');
            }
            if self.is_literal(symbol.text) {
                text += symbol.text;
            } else if production.is_wrapper() {
                text += &self.print(symbol.text, parts.next()?, tried)?;
            } else {
                // This part is a smaller term, for which nothing was tried yet.
                text += &self.print(symbol.text, parts.next()?, &mut Vec::new())?;
            }
        }
        Some(text)
    }
}

/// What `term` has in place of each `_` of `pattern`, if it fits the pattern.
fn take_apart<'a>(pattern: &Term, term: &'a Term) -> Option<Vec<&'a Term>> {
    if *pattern == Term::Any {
        return Some(vec![term]);
    }
    let is_same_node = pattern.with_parts(Vec::new()) == term.with_parts(Vec::new());
    if !is_same_node || pattern.parts().len() != term.parts().len() {
        return None;
    }
    let mut parts = Vec::new();
    for (inner_pattern, inner_term) in pattern.parts().iter().zip(term.parts()) {
        parts.extend(take_apart(inner_pattern, inner_term)?);
    }
    Some(parts)
}

/// `pattern`, with the next of `parts` in place of each `_`.
fn put_together(pattern: &Term, parts: &mut std::vec::IntoIter<Term>) -> Term {
    if *pattern == Term::Any {
        return parts.next().expect("a production has a category, `INT` or `NAME` for each `_`");
    }
    let mut filled = Vec::new();
    for inner_pattern in pattern.parts() {
        filled.push(put_together(inner_pattern, parts));
    }
    pattern.with_parts(filled)
}

/// A piece of the text that was read.
#[derive(Clone)]
struct Phrase {
    /// What it stands for. A literal stands for nothing, and has `_`.
    term: Term,
    /// The offset at which it ends.
    end: usize,
}

struct PhraseParser<'a> {
    productions: &'a Productions,
    text: &'a str,
    /// The longest phrase so far, for a category and the offset at which it starts.
    known: HashMap<(&'static str, usize), Option<Phrase>>,
    /// The furthest offset that was reached. A syntax error is reported there.
    furthest: usize,
    /// How many categories are open.
    depth: usize,
}

impl PhraseParser<'_> {
    /// Reads the symbol `wanted` at the offset `at`.
    fn read(&mut self, wanted: &'static str, at: usize) -> Option<Phrase> {
        self.furthest = self.furthest.max(at);
        let after_spaces = self.text.len() - self.text[at..].trim_start().len();
        if wanted == "NAME" {
            self.name(after_spaces)
        } else if wanted == "INT" {
            self.integer(after_spaces)
        } else if self.productions.is_literal(wanted) {
            self.literal(wanted, after_spaces)
        } else {
            self.category(wanted, at)
        }
    }

    fn name(&self, at: usize) -> Option<Phrase> {
        let word = first_symbol(&self.text[at..])?;
        if !self.productions.is_name(word) {
            return None;
        }
        Some(Phrase { term: Term::Str(word.to_owned()), end: at + word.len() })
    }

    fn integer(&self, at: usize) -> Option<Phrase> {
        // After an operand, `-` subtracts, as in `f -1`.
        let has_sign = self.text[at..].starts_with('-') && !self.follows_operand(at);
        let digits_start = if has_sign { at + 1 } else { at };
        let end = digits_start + first_symbol(&self.text[digits_start..])?.len();
        let value = self.text[at..end].parse().ok()?;
        Some(Phrase { term: Term::Int(value), end })
    }

    /// Whether a name, a number or a `)` comes just before `at`.
    fn follows_operand(&self, at: usize) -> bool {
        let before = self.text[..at].trim_end();
        let word_start = before.trim_end_matches(in_word).len();
        let last_word = &before[word_start..];
        before.ends_with(')') || self.productions.is_name(last_word) || last_word.parse::<u64>().is_ok()
    }

    fn literal(&self, literal: &str, at: usize) -> Option<Phrase> {
        let rest = &self.text[at..];
        // A keyword must be a whole word: `iffy` does not start with `if`.
        let is_there = if literal.starts_with(in_word) {
            first_symbol(rest) == Some(literal)
        } else {
            rest.starts_with(literal)
        };
        if !is_there {
            return None;
        }
        Some(Phrase { term: Term::Any, end: at + literal.len() })
    }

    /// The longest phrase of `category` at `at`.
    ///
    /// It grows in rounds. In `1 + 2 + 3`, the first round reads `1` as a `sum`. In the next round,
    /// `sum + atom` finds that `sum` among the known phrases, and extends it to `1 + 2`. And so on.
    fn category(&mut self, category: &'static str, at: usize) -> Option<Phrase> {
        if let Some(known) = self.known.get(&(category, at)) {
            return known.clone();
        }
        let mut best = None;
        self.known.insert((category, at), None);
        self.depth += 1;
        if self.depth < MOST_OPEN_CATEGORIES {
            while let Some(longer) = self.longer_phrase(category, at, best.as_ref()) {
                best = Some(longer);
                self.known.insert((category, at), best.clone());
            }
        }
        self.depth -= 1;
        best
    }

    /// One round. The first tries the productions that are not left-recursive, and later ones try the others.
    fn longer_phrase(&mut self, category: &'static str, at: usize, best: Option<&Phrase>) -> Option<Phrase> {
        let is_later_round = best.is_some();
        let mut end_to_beat = best.map(|phrase| phrase.end);
        let mut longest = None;
        for production in self.productions.of(category) {
            if production.is_left_recursive() == is_later_round
                && let Some(phrase) = self.production(production, at)
                && end_to_beat.is_none_or(|end| phrase.end > end)
            {
                end_to_beat = Some(phrase.end);
                longest = Some(phrase);
            }
        }
        longest
    }

    fn production(&mut self, production: &Production, at: usize) -> Option<Phrase> {
        let mut parts = Vec::new();
        let mut end = at;
        for symbol in &production.symbols {
            let phrase = self.read(symbol.text, end)?;
            end = phrase.end;
            if phrase.term != Term::Any {
                parts.push(phrase.term);
            }
        }
        self.furthest = self.furthest.max(end);
        let term = put_together(&production.term, &mut parts.into_iter());
        Some(Phrase { term, end })
    }
}
