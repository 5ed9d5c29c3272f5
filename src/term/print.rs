//! Prints a term on one line, as OCaml does.

use std::fmt::{Display, Formatter, Result, Write};

use super::parse::{MisreadingKind, Wanted};
use super::{MAX_SIZE, Term};

impl Display for Term {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Term::Int(n) => write!(out, "{n}"),
            Term::Wide(is_negative, magnitude) => {
                let sign = if *is_negative { "-" } else { "" };
                write!(out, "{sign}{magnitude}")
            }
            Term::Float(bits) => float(out, f64::from_bits(*bits)),
            Term::Char(c) => write!(out, "{c:?}"),
            Term::Bool(b) => write!(out, "{b}"),
            Term::Str(text) => string(out, text),
            Term::Any => out.write_str("_"),
            Term::Tuple(items) => sequence(out, "(", items, ", ", ")"),
            Term::List(items) => sequence(out, "[", items, "; ", "]"),
            Term::Ctor(name, fields) if fields.len() > 1 => {
                out.write_str(name)?;
                sequence(out, " (", fields, ", ", ")")
            }
            Term::Call(name, arguments) if arguments.is_empty() => write!(out, "{name} ()"),
            Term::Ctor(name, arguments) | Term::Call(name, arguments) => {
                out.write_str(name)?;
                for term in arguments {
                    argument(out, term)?;
                }
                Ok(())
            }
        }
    }
}

fn float(out: &mut Formatter<'_>, x: f64) -> Result {
    if x.is_nan() {
        return out.write_str("nan");
    }
    match x {
        f64::INFINITY => out.write_str("infinity"),
        f64::NEG_INFINITY => out.write_str("neg_infinity"),
        _ => write!(out, "{x:?}"),
    }
}

/// Writes a space, then `term`.
fn argument(out: &mut Formatter<'_>, term: &Term) -> Result {
    let needs_parentheses = match term {
        Term::Int(n) => *n < 0,
        Term::Wide(is_negative, _) => *is_negative,
        Term::Float(bits) => f64::from_bits(*bits).is_sign_negative(),
        Term::Ctor(_, fields) => !fields.is_empty(),
        Term::Call(..) => true,
        _ => false,
    };
    if needs_parentheses { write!(out, " ({term})") } else { write!(out, " {term}") }
}

fn sequence(out: &mut Formatter<'_>, open: &str, items: &[Term], separator: &str, close: &str) -> Result {
    out.write_str(open)?;
    for (index, item) in items.iter().enumerate() {
        if index > 0 {
            out.write_str(separator)?;
        }
        item.fmt(out)?;
    }
    out.write_str(close)
}

fn string(out: &mut Formatter<'_>, text: &str) -> Result {
    out.write_char('"')?;
    for c in text.chars() {
        match c {
            '"' | '\\' => write!(out, "\\{c}")?,
            '\n' => out.write_str("\\n")?,
            '\r' => out.write_str("\\r")?,
            '\t' => out.write_str("\\t")?,
            c if c.is_control() => write!(out, "\\u{{{:x}}}", u32::from(c))?,
            c => out.write_char(c)?,
        }
    }
    out.write_char('"')
}

impl Display for MisreadingKind {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Self::Unexpected { wanted, found: Some(c) } => write!(out, "expected {wanted}, found `{c}`"),
            Self::Unexpected { wanted, found: None } => write!(out, "expected {wanted}, found the end"),
            Self::UnknownName(name) => write!(out, "unknown name `{name}`"),
            Self::BadNumber(written) => write!(out, "`{written}` is not a number of at most 128 bits"),
            Self::BadCharacter => out.write_str("expected one character between `'`s"),
            Self::BadEscape => out.write_str("unknown escape in a string"),
            Self::OpenString => out.write_str("this string is never closed"),
            Self::OpenQuotation => out.write_str("this `{|` has no `|}`"),
            Self::BadQuotation(why) => out.write_str(why),
            Self::TooLarge => write!(out, "the term has more than {MAX_SIZE} nodes"),
            Self::TooDeep(most) => write!(out, "the term is nested more than {most} deep"),
        }
    }
}

impl Display for Wanted {
    fn fmt(&self, out: &mut Formatter<'_>) -> Result {
        match self {
            Wanted::Term => out.write_str("a term"),
            Wanted::End => out.write_str("the end of the term"),
            Wanted::Either(one, other) => write!(out, "`{one}` or `{other}`"),
        }
    }
}
