//! Where two long answers differ.

use similar::{Algorithm, DiffTag, capture_diff_slices};

/// Answers up to this length are compared at a glance.
const SHORT: usize = 40;
/// The same for the two sides of an assertion.
const TINY: usize = 5;
/// How many tokens stay on each side of a difference.
const CONTEXT: usize = 10;
/// An ellipsis stands for at least so many tokens.
const SHORTEST_CUT: usize = 3;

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

/// `None` for two texts that differ from the start.
fn pieces(expected: &str, actual: &str) -> Option<[Vec<Piece>; 2]> {
    let expected_tokens = tokens(expected);
    let actual_tokens = tokens(actual);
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

/// Words, and every other character by itself.
fn tokens(text: &str) -> Vec<&str> {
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

    fn assert_only_change(pieces: &[Piece], part: &str) {
        let changed: Vec<_> = pieces.iter().filter(|piece| piece.changed).map(|piece| &piece.text).collect();
        assert_eq!(changed, [part]);
        let length: usize = pieces.iter().map(|piece| piece.text.len()).sum();
        assert!(length < SHORT);
    }
}
