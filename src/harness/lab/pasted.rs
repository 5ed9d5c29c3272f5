//! Takes from a pasted text what a statement puts around an example: Markdown, a command, a result.

use crate::report::text::LEADS_TO;

/// What stands between an example and its result.
const RESULT_MARKS: [&str; 8] = ["⇝", "↪", "⇓", "↦", "→", " gives ", " donne ", " vaut "];
const COMMAND: &str = "cargo lab try ";

/// The next example of `lines`, on one line. It goes on for as long as a quotation is open.
///
/// A line that starts with `⇝` is the result of the one before, and is skipped.
pub fn next_example(lines: &mut impl Iterator<Item = String>) -> Option<String> {
    let mut example = lines.find(|line| !line.trim().is_empty() && !line.trim().starts_with(LEADS_TO))?;
    while has_open_quotation(&example) {
        let Some(line) = lines.next() else { break };
        example += " ";
        example += line.trim();
    }
    Some(example)
}

pub fn has_open_quotation(text: &str) -> bool {
    let mut is_open = false;
    for Letter { offset, is_in_literal, .. } in letters(text) {
        let rest = &text[offset..];
        if rest.starts_with("{|") && !is_in_literal {
            is_open = true;
        } else if rest.starts_with("|}") {
            is_open = false;
        }
    }
    is_open
}

/// The texts that `pasted` may stand for, the likeliest first.
///
/// A sheet's own syntax may have `→` or `\|`, so the whole text and the text as it was typed are among them.
pub fn readings(pasted: &str) -> Vec<String> {
    let plain = without_markdown(pasted);
    let whole = without_command(plain.trim());
    let mut readings = Vec::new();
    if let Some(example) = before_result(whole) {
        readings.push(example.trim().to_owned());
    }
    readings.push(whole.to_owned());
    readings.push(pasted.to_owned());
    readings.dedup();
    readings
}

/// A character of a text, and whether it is in a string or a character literal.
struct Letter {
    offset: usize,
    character: char,
    is_in_literal: bool,
}

fn letters(text: &str) -> Vec<Letter> {
    let mut letters = Vec::new();
    let mut is_in_string = false;
    let mut is_escaped = false;
    for (offset, character) in text.char_indices() {
        let after = &text[offset + character.len_utf8()..];
        let is_character_literal = !is_in_string && text[..offset].ends_with('\'') && after.starts_with('\'');
        if character == '"' && !is_escaped && !is_character_literal {
            is_in_string = !is_in_string;
        }
        is_escaped = is_in_string && character == '\\' && !is_escaped;
        letters.push(Letter { offset, character, is_in_literal: is_in_string || is_character_literal });
    }
    letters
}

/// Drops backquotes and the `\` of a table's `\|`. Any kind of space, such as a no-break one, becomes a plain one.
fn without_markdown(text: &str) -> String {
    let mut plain = String::new();
    for Letter { offset, character, is_in_literal } in letters(text) {
        let is_markdown = character == '`' || text[offset..].starts_with("\\|");
        if is_in_literal {
            plain.push(character);
        } else if character.is_whitespace() {
            plain.push(' ');
        } else if !is_markdown {
            plain.push(character);
        }
    }
    plain
}

/// `1 + 2` for `cargo lab try '1 + 2'`.
fn without_command(text: &str) -> &str {
    let Some(argument) = text.strip_prefix(COMMAND) else { return text };
    for quote in ['\'', '"'] {
        if let Some(inside) = argument.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote)) {
            return inside;
        }
    }
    argument
}

/// `eval {| 1 + 2 |}` for `eval {| 1 + 2 |} gives 3`.
fn before_result(text: &str) -> Option<&str> {
    for Letter { offset, is_in_literal, .. } in letters(text) {
        let (before, rest) = text.split_at(offset);
        let is_in_quotation = before.matches("{|").count() > before.matches("|}").count();
        let is_at_mark = RESULT_MARKS.iter().any(|mark| rest.starts_with(mark));
        if is_at_mark && !is_in_literal && !is_in_quotation {
            return Some(before);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quotation_may_take_several_lines_and_a_result_its_own() {
        let mut lines = "f {|\n  a;\n  b |}\n  ⇝ 1\n\ng \"{|\"\nh {| a".lines().map(str::to_owned);
        for example in ["f {| a; b |}", "g \"{|\"", "h {| a"] {
            assert_eq!(next_example(&mut lines).unwrap(), example);
        }
        assert_eq!(next_example(&mut lines), None);
    }

    #[test]
    fn what_is_around_an_example_goes_and_literals_stay() {
        let examples = [
            ("`f\u{a0}{\\| a \\|\\| b \\|}`\u{202f}donne `3`", "f {| a || b |}"),
            ("cargo lab try 'f \"x\"'", "f \"x\""),
            ("f {| fun x → x |} ⇝ 1", "f {| fun x → x |}"),
            ("f \"`a\u{a0}\\\" gives ⇝\" gives 1", "f \"`a\u{a0}\\\" gives ⇝\""),
            ("f('\"', '`', '→') ⇝ 1", "f('\"', '`', '→')"),
        ];
        for (pasted, meant) in examples {
            assert_eq!(readings(pasted)[0], meant);
        }
    }
}
