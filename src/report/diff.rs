//! Where two long answers differ.

use similar::{Algorithm, DiffTag, capture_diff_slices};

/// Answers up to this length are compared at a glance.
const SHORT: usize = 40;
/// How many tokens stay on each side of a difference.
const CONTEXT: usize = 10;

/// A stretch of one answer.
#[derive(Debug, PartialEq)]
pub struct Piece {
    pub text: String,
    pub changed: bool,
}

/// Each answer in pieces, with long common stretches cut. `None` where a diff would not help.
pub fn diff(expected: &str, actual: &str) -> Option<[Vec<Piece>; 2]> {
    let sides = [tokens(expected), tokens(actual)];
    if expected.len().max(actual.len()) <= SHORT
        || sides[0].first() != sides[1].first()
        || expected.ends_with("_)")
    {
        return None;
    }
    let operations = capture_diff_slices(Algorithm::Myers, &sides[0], &sides[1]);
    let mut pieces = [Vec::new(), Vec::new()];
    for (index, operation) in operations.iter().enumerate() {
        let (tag, old, new) = operation.as_tag_tuple();
        for ((pieces, side), range) in pieces.iter_mut().zip(&sides).zip([old, new]) {
            let (tokens, changed) = (&side[range], tag != DiffTag::Equal);
            let before = if index == 0 { 0 } else { CONTEXT };
            let after = if index + 1 == operations.len() { 0 } else { CONTEXT };
            let text = if changed || tokens.len() <= before + after + 2 {
                tokens.concat()
            } else {
                format!("{}…{}", tokens[..before].concat(), tokens[tokens.len() - after..].concat())
            };
            pieces.push(Piece { text, changed });
        }
    }
    Some(pieces)
}

/// Words, and every other character by itself.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len());
        let (token, after) = rest.split_at(word.max(first.len_utf8()));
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
        let answer = |n| format!("Big ([{0}(\"y\", {n}); {0}])", "(\"x\", 1); ".repeat(20));
        let [expected, actual] = diff(&answer(2), &answer(3)).unwrap();
        for (pieces, part) in [(expected, "2"), (actual, "3")] {
            let changed: Vec<_> =
                pieces.iter().filter(|piece| piece.changed).map(|piece| &piece.text).collect();
            assert_eq!(changed, [part]);
            assert!(pieces.iter().map(|piece| piece.text.len()).sum::<usize>() < 40);
        }
    }
}
