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

struct Production {
    category: &'static str,
    /// Each symbol, and whether a space is printed before it.
    symbols: Vec<(&'static str, bool)>,
    term: Term,
}

struct Table(Vec<Production>);

impl Grammar {
    /// The term that `text` spells.
    pub fn parse(&self, text: &str) -> Result<Term, String> {
        self.table().parse(text)
    }

    /// The text that [`Grammar::parse`] reads as `term`, if there is one.
    pub fn print(&self, term: &Term) -> Option<String> {
        let table = self.table();
        // A bare number or string is left as it is, unless the first category is for it.
        let count = if term.head().is_some() { usize::MAX } else { 1 };
        let texts = table
            .categories()
            .into_iter()
            .take(count)
            .filter_map(|category| table.print(category, term, &mut Vec::new()));
        texts.into_iter().find(|text| table.parse(text).as_ref() == Ok(term))
    }

    fn table(&self) -> Table {
        let production = |&(category, written, term): &(&'static str, &'static str, &str)| {
            let (mut symbols, mut rest) = (Vec::new(), written);
            while let Some(symbol) = symbol(rest.trim_start()) {
                symbols.push((symbol, rest.starts_with(' ')));
                rest = &rest.trim_start()[symbol.len()..];
            }
            let term = term.parse().unwrap_or_else(|_| panic!("the grammar's `{term}` is not a term"));
            Production { category, symbols, term }
        };
        Table(self.0.iter().map(production).collect())
    }
}

/// Letters that bind a name, and are never part of one.
const BINDERS: &str = "λΛμ";

fn in_word(c: char) -> bool {
    c.is_alphanumeric() && !BINDERS.contains(c) || c == '_' || c == '\''
}

/// The word, bracket or operator at the start of `text`.
fn symbol(text: &str) -> Option<&str> {
    let in_operator = |c: char| !in_word(c) && !" ()[]{}".contains(c) && !BINDERS.contains(c);
    let end = match text.chars().next()? {
        c if in_word(c) => text.find(|c| !in_word(c)),
        c if in_operator(c) => text.find(|c| !in_operator(c)),
        c => Some(c.len_utf8()),
    };
    Some(&text[..end.unwrap_or(text.len())])
}

impl Table {
    fn of(&self, category: &str) -> impl Iterator<Item = &Production> {
        self.0.iter().filter(move |production| production.category == category)
    }

    fn categories(&self) -> Vec<&'static str> {
        let mut categories = Vec::from_iter(self.0.iter().map(|production| production.category));
        categories.dedup();
        categories
    }

    fn is_literal(&self, symbol: &str) -> bool {
        symbol != "INT" && symbol != "NAME" && self.of(symbol).next().is_none()
    }

    fn is_name(&self, word: &str) -> bool {
        let keyword = || self.0.iter().any(|production| production.symbols.iter().any(|s| s.0 == word));
        word.starts_with(|c: char| in_word(c) && c.is_alphabetic() || c == '_')
            && !(self.is_literal(word) && keyword())
    }

    fn parse(&self, text: &str) -> Result<Term, String> {
        let mut parser = Parser { table: self, text, known: HashMap::new(), furthest: 0, depth: 0 };
        let mut readings = self.categories().into_iter().filter_map(|category| parser.read(category, 0));
        match readings.find(|(_, end)| text[*end..].trim().is_empty()) {
            Some((term, _)) => Ok(term),
            None => Err(match symbol(text[parser.furthest..].trim()) {
                Some(found) => format!("unexpected `{found}` after `{}`", text[..parser.furthest].trim()),
                None => "the text ends too soon".to_owned(),
            }),
        }
    }

    /// `tried` has the categories that `term` is already being printed as.
    fn print(&self, symbol: &'static str, term: &Term, tried: &mut Vec<&'static str>) -> Option<String> {
        match (symbol, term) {
            ("INT", Term::Int(n)) => return Some(n.to_string()),
            ("NAME", Term::Str(name)) => return Some(name.clone()),
            _ if tried.contains(&symbol) => return None,
            _ => tried.push(symbol),
        }
        // A production of its own comes before one that only wraps another, such as parentheses.
        let (wrappers, own): (Vec<_>, Vec<_>) = self.of(symbol).partition(|found| found.term == Term::Any);
        own.into_iter().chain(wrappers).find_map(|production| {
            let mut parts = Vec::new();
            take_apart(&production.term, term, &mut parts)?;
            let (mut parts, mut text) = (parts.into_iter(), String::new());
            for &(symbol, spaced) in &production.symbols {
                text += if spaced { " " } else { "" };
                text += &match production.term {
                    _ if self.is_literal(symbol) => symbol.to_owned(),
                    Term::Any => self.print(symbol, parts.next()?, tried)?,
                    _ => self.print(symbol, parts.next()?, &mut Vec::new())?,
                };
            }
            Some(text)
        })
    }
}

/// Adds to `parts` what `term` has in place of each `_` of `pattern`.
fn take_apart<'a>(pattern: &Term, term: &'a Term, parts: &mut Vec<&'a Term>) -> Option<()> {
    if *pattern == Term::Any {
        parts.push(term);
        return Some(());
    }
    let alike = pattern.with_parts(Vec::new()) == term.with_parts(Vec::new());
    (alike && pattern.parts().len() == term.parts().len()).then_some(())?;
    pattern.parts().iter().zip(term.parts()).try_for_each(|(pattern, term)| take_apart(pattern, term, parts))
}

fn put_together(pattern: &Term, parts: &mut std::vec::IntoIter<Term>) -> Term {
    match pattern {
        Term::Any => parts.next().expect("a production has a category, `INT` or `NAME` for each `_`"),
        _ => pattern.with_parts(pattern.parts().iter().map(|part| put_together(part, parts)).collect()),
    }
}

/// A term, and the offset at which its text ends.
type Reading = Option<(Term, usize)>;

struct Parser<'a> {
    table: &'a Table,
    text: &'a str,
    known: HashMap<(&'static str, usize), Reading>,
    furthest: usize,
    depth: usize,
}

impl Parser<'_> {
    fn read(&mut self, wanted: &'static str, at: usize) -> Reading {
        self.furthest = self.furthest.max(at);
        let rest = self.text[at..].trim_start();
        let after = |length: usize| self.text.len() - rest.len() + length;
        match wanted {
            "NAME" => {
                let name = symbol(rest).filter(|word| self.table.is_name(word))?;
                Some((Term::Str(name.to_owned()), after(name.len())))
            }
            "INT" => {
                // After an operand, `-` subtracts, as in `f -1`.
                let before = self.text[..at].trim_end();
                let word = &before[before.trim_end_matches(in_word).len()..];
                let operand =
                    before.ends_with(')') || self.table.is_name(word) || word.parse::<u64>().is_ok();
                let sign = usize::from(rest.starts_with('-') && !operand);
                let length = sign + symbol(&rest[sign..])?.len();
                Some((Term::Int(rest[..length].parse().ok()?), after(length)))
            }
            _ if self.table.is_literal(wanted) => {
                let whole = !wanted.starts_with(in_word) || symbol(rest) == Some(wanted);
                (whole && rest.starts_with(wanted)).then(|| (Term::Any, after(wanted.len())))
            }
            _ => self.category(wanted, at),
        }
    }

    fn category(&mut self, category: &'static str, at: usize) -> Reading {
        if let Some(known) = self.known.get(&(category, at)) {
            return known.clone();
        }
        // A production that starts with `category` sees the best reading so far, and extends it.
        let mut best: Reading = None;
        self.depth += 1;
        while self.depth < 4 * MAX_DEPTH {
            self.known.insert((category, at), best.clone());
            let (table, reached) = (self.table, best.as_ref().map(|reading| reading.1));
            let open =
                table.of(category).filter(|found| (found.symbols[0].0 == category) == reached.is_some());
            let readings = open.filter_map(|production| self.production(production, at));
            match readings.min_by_key(|reading| usize::MAX - reading.1) {
                Some(longer) if Some(longer.1) > reached => best = Some(longer),
                _ => break,
            }
        }
        self.known.insert((category, at), best.clone());
        self.depth -= 1;
        best
    }

    fn production(&mut self, production: &Production, mut at: usize) -> Reading {
        let mut parts = Vec::new();
        for (symbol, _) in &production.symbols {
            let part;
            (part, at) = self.read(symbol, at)?;
            parts.extend((part != Term::Any).then_some(part));
        }
        self.furthest = self.furthest.max(at);
        Some((put_together(&production.term, &mut parts.into_iter()), at))
    }
}
