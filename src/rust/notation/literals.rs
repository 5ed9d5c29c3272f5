//! The values of numbers, characters and strings, and of constants such as `u64::MAX`.

use std::ops::RangeInclusive;

use rustc_literal_escaper::{self as escaper, EscapeError};

use crate::sheet::signature::Type;
use crate::term::Term;

/// The widths that Rust's numbers have.
const BITS: RangeInclusive<u32> = 8..=128;
/// The width of `usize` and `isize`.
const SIZE_BITS: u32 = 64;

/// The value of one literal token. `None` when it is not valid Rust.
pub fn literal(token: &str) -> Option<Term> {
    if token.starts_with(|c: char| c.is_ascii_digit()) {
        return number(&token.replace('_', ""));
    }
    // rustc too reads the line ends of Windows as `\n`.
    quoted(&token.replace("\r\n", "\n"))
}

fn number(digits: &str) -> Option<Term> {
    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(rest) = digits.strip_prefix(prefix) {
            let without_type = rest.split(['i', 'u']).next()?;
            return u128::from_str_radix(without_type, radix).ok().map(natural);
        }
    }
    let without_type = digits.split(['i', 'u', 'f']).next()?;
    // As `1.5`, `1f32` and `1e3` are. The `e` of `1usize` is no exponent.
    let is_float = digits.contains(['.', 'f']) || without_type.contains(['e', 'E']);
    if is_float { without_type.parse().ok().map(Term::float) } else { without_type.parse().ok().map(natural) }
}

fn natural(number: u128) -> Term {
    let is_negative = false;
    Term::integer(is_negative, number)
}

/// A character, a byte, or a string of either. Bytes are numbers.
fn quoted(token: &str) -> Option<Term> {
    // In `br#"a"#`, the prefix is `br#` and the inside is `a`.
    let (prefix, rest) = token.split_at(token.find(['"', '\''])?);
    let quote = rest.chars().next()?;
    let inside = rest.trim_end_matches('#').strip_prefix(quote)?.strip_suffix(quote)?;
    let is_raw = prefix.contains('r');
    match (quote, prefix.chars().next()) {
        ('\'', Some('b')) => escaper::unescape_byte(inside).ok().map(byte),
        ('\'', _) => escaper::unescape_char(inside).ok().map(Term::Char),
        (_, Some('b')) => byte_string(inside, is_raw),
        _ => string(inside, is_raw),
    }
}

fn byte(byte: u8) -> Term {
    Term::Int(byte.into())
}

fn string(inside: &str, is_raw: bool) -> Option<Term> {
    let mut results = Vec::new();
    if is_raw {
        escaper::check_raw_str(inside, |_, result| results.push(result));
    } else {
        escaper::unescape_str(inside, |_, result| results.push(result));
    }
    let characters = all_valid(results)?;
    Some(Term::Str(characters.into_iter().collect()))
}

fn byte_string(inside: &str, is_raw: bool) -> Option<Term> {
    let mut results = Vec::new();
    if is_raw {
        escaper::check_raw_byte_str(inside, |_, result| results.push(result));
    } else {
        escaper::unescape_byte_str(inside, |_, result| results.push(result));
    }
    let bytes = all_valid(results)?;
    Some(Term::List(bytes.into_iter().map(byte).collect()))
}

/// The characters or bytes of a string, unless it has an error. The escaper's mere warnings are dropped.
fn all_valid<T>(results: Vec<Result<T, EscapeError>>) -> Option<Vec<T>> {
    let mut values = Vec::new();
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(error) if error.is_fatal() => return None,
            Err(_) => {}
        }
    }
    Some(values)
}

/// The constant `name` of the type `owner`, such as `u64::MAX`.
pub fn constant(owner: &str, name: &str) -> Option<Term> {
    let (letter, width) = owner.split_at_checked(1)?;
    let bits = if width == "size" { SIZE_BITS } else { width.parse().ok()? };
    if !BITS.contains(&bits) {
        return None;
    }
    match letter {
        "i" | "u" => integer_constant(&Type::Int { bits, is_signed: letter == "i" }, name),
        "f" => float_constant(bits, name).map(Term::float),
        _ => None,
    }
}

fn integer_constant(integer: &Type, name: &str) -> Option<Term> {
    // Both bounds come without their signs.
    let (least, greatest) = integer.bounds();
    let is_negative = name == "MIN";
    match name {
        "MIN" => Some(Term::integer(is_negative, least)),
        "MAX" => Some(Term::integer(is_negative, greatest)),
        _ => None,
    }
}

fn float_constant(bits: u32, name: &str) -> Option<f64> {
    let largest = if bits == 32 { f32::MAX.into() } else { f64::MAX };
    match name {
        "MIN" => Some(-largest),
        "MAX" => Some(largest),
        "NAN" => Some(f64::NAN),
        "INFINITY" => Some(f64::INFINITY),
        "NEG_INFINITY" => Some(f64::NEG_INFINITY),
        _ => None,
    }
}
