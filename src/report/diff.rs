//! Where two long answers differ.

use similar::{Algorithm, DiffTag, capture_diff_slices};
use unicode_width::UnicodeWidthStr;

use super::layout::WIDTH;

/// Answers up to this length are compared at a glance.
const SHORT: usize = 40;
/// The same for the two sides of an assertion.
const TINY: usize = 5;
/// How many tokens stay on each side of a difference.
const CONTEXT: usize = 10;
/// An ellipsis stands for at least so many tokens.
const SHORTEST_CUT: usize = 3;
/// A longer word is compared letter by letter.
const LONGEST_WORD: usize = 24;
/// Comparing takes too long when more tokens than this lie between the first difference and the last.
const MOST_TOKENS: usize = 2000;

/// A stretch of one answer.
#[derive(Debug, PartialEq)]
pub struct Piece {
    pub text: String,
    pub changed: bool,
}

/// The expected answer and the actual one in pieces, with long common stretches cut. `None` where a diff
/// would not help.
pub fn diff(expected: &str, actual: &str) -> Option<[Vec<Piece>; 2]> {
    let are_short = expected.len() <= SHORT && actual.len() <= SHORT;
    // `Error (BadArg _)` stands for many answers.
    let is_a_pattern = expected.ends_with("_)");
    if are_short || is_a_pattern { None } else { pieces(expected, actual) }
}

/// The same for the two sides of an assertion. Only values as short as a number go without.
pub fn diff_of_sides(left: &str, right: &str) -> Option<[Vec<Piece>; 2]> {
    let are_tiny = left.len() <= TINY && right.len() <= TINY;
    if are_tiny || left == right { None } else { pieces(left, right) }
}

/// Whether both texts are too hard to read to be worth showing beside their diff.
pub fn are_long_strings(one: &str, other: &str) -> bool {
    is_long_string(one) && is_long_string(other)
}

/// It has a long stretch without a space, or it is one string that is wider than a line.
fn is_long_string(text: &str) -> bool {
    let is_one_string = text.starts_with('"') && text.ends_with('"');
    if is_one_string && text.chars().count() > WIDTH {
        return true;
    }
    // The brackets that end a deep term are no string.
    let mut stretches =
        text.split_whitespace().map(|stretch| stretch.trim_end_matches([')', ']', '}', ',', ';']));
    stretches.any(|stretch| stretch.chars().count() > SHORT)
}

/// The first `length` characters of `pieces`, then an ellipsis if there are more.
pub fn within(pieces: &[Piece], length: usize) -> Vec<Piece> {
    let mut kept = Vec::new();
    let mut room = length;
    for piece in pieces {
        let text: String = piece.text.chars().take(room).collect();
        room -= text.chars().count();
        let is_cut = text != piece.text;
        kept.push(Piece { text, changed: piece.changed });
        if is_cut {
            kept.push(Piece { text: "…".to_owned(), changed: false });
            break;
        }
    }
    kept
}

/// The line to put under `pieces`, if any of them is changed.
pub fn carets(pieces: &[Piece]) -> Option<String> {
    let mut line = String::new();
    for piece in pieces {
        let sign = if piece.changed { "^" } else { " " };
        line += &sign.repeat(piece.text.width());
    }
    let line = line.trim_end();
    if line.is_empty() { None } else { Some(line.to_owned()) }
}

/// `None` for two texts that differ from the start.
fn pieces(expected: &str, actual: &str) -> Option<[Vec<Piece>; 2]> {
    let [expected_tokens, actual_tokens] = tokens_of_both(expected, actual);
    if expected_tokens.first() != actual_tokens.first() {
        return None;
    }

    let operations = capture_diff_slices(Algorithm::Myers, &expected_tokens, &actual_tokens);
    let mut expected_pieces = Vec::new();
    let mut actual_pieces = Vec::new();
    for (index, operation) in operations.iter().enumerate() {
        let in_expected = &expected_tokens[operation.old_range()];
        let in_actual = &actual_tokens[operation.new_range()];
        if operation.tag() == DiffTag::Equal {
            // No difference comes before the first stretch, or after the last.
            let head = if index == 0 { 0 } else { CONTEXT };
            let tail = if index + 1 == operations.len() { 0 } else { CONTEXT };
            expected_pieces.push(common_piece(in_expected, head, tail));
            actual_pieces.push(common_piece(in_actual, head, tail));
        } else {
            expected_pieces.push(Piece { text: in_expected.concat(), changed: true });
            actual_pieces.push(Piece { text: in_actual.concat(), changed: true });
        }
    }
    Some([expected_pieces, actual_pieces])
}

/// Keeps the first `head` tokens and the last `tail`, with an ellipsis between them.
fn common_piece(tokens: &[&str], head: usize, tail: usize) -> Piece {
    if tokens.len() < head + SHORTEST_CUT + tail {
        return Piece { text: tokens.concat(), changed: false };
    }
    let start = tokens[..head].concat();
    let end = tokens[tokens.len() - tail..].concat();
    Piece { text: format!("{start}…{end}"), changed: false }
}

/// Long words are split into letters, except in the midst of a difference that is too long for that.
fn tokens_of_both<'a>(expected: &'a str, actual: &'a str) -> [Vec<&'a str>; 2] {
    let first = tokens(expected);
    let second = tokens(actual);
    let head = first.iter().zip(&second).take_while(|(one, other)| one == other).count();
    let from_the_end = first[head..].iter().rev().zip(second[head..].iter().rev());
    let tail = from_the_end.take_while(|(one, other)| one == other).count();
    if first.len().max(second.len()) - head - tail <= MOST_TOKENS {
        return [first, second];
    }
    [with_whole_words(expected, &first, head, tail), with_whole_words(actual, &second, head, tail)]
}

/// The `tokens` of `text`, with whole words between the first `head` and the last `tail`.
fn with_whole_words<'a>(text: &'a str, tokens: &[&'a str], head: usize, tail: usize) -> Vec<&'a str> {
    let start = &tokens[..head];
    let end = &tokens[tokens.len() - tail..];
    let middle = &text[start.concat().len()..text.len() - end.concat().len()];
    [start, &words(middle), end].concat()
}

fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for word in words(text) {
        if word.chars().count() <= LONGEST_WORD {
            tokens.push(word);
            continue;
        }
        for (at, letter) in word.char_indices() {
            tokens.push(&word[at..at + letter.len_utf8()]);
        }
    }
    tokens
}

/// Words, and every other character by itself.
fn words(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = if first.is_alphanumeric() {
            rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len())
        } else {
            first.len_utf8()
        };
        let (token, after) = rest.split_at(length);
        tokens.push(token);
        rest = after;
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_at_the_one_part_that_differs() {
        let common = r#"("x", 1); "#.repeat(20);
        let answer = |n| format!(r#"Big ([{common}("y", {n}); {common}])"#);
        let [expected, actual] = diff(&answer(2), &answer(3)).unwrap();
        assert_only_change(&expected, "2");
        assert_only_change(&actual, "3");
    }

    #[test]
    fn points_at_one_letter_of_a_long_word() {
        let common = "é".repeat(5000);
        let [expected, actual] = diff(&format!("{common}x{common}"), &format!("{common}y{common}")).unwrap();
        assert_eq!(carets(&expected).unwrap(), "           ^");
        assert_eq!(actual[0].text, "…éééééééééé");
        assert_eq!(actual[1], Piece { text: "y".to_owned(), changed: true });
    }

    fn assert_only_change(pieces: &[Piece], part: &str) {
        let changed: Vec<_> = pieces.iter().filter(|piece| piece.changed).map(|piece| &piece.text).collect();
        assert_eq!(changed, [part]);
        let length: usize = pieces.iter().map(|piece| piece.text.len()).sum();
        assert!(length < SHORT);
    }
}
