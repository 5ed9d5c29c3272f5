//! Puts styled text on the rows of a terminal.

use super::glyphs::{self, Glyph};
use super::{breaks, excerpt};

/// The rows of `styled`, none wider than `width` columns.
pub fn rows(styled: &str, width: usize) -> Vec<String> {
    let all = glyphs::read(styled);
    let lines: Vec<Vec<Glyph>> = all.split(|glyph| glyph.character == '\n').map(<[Glyph]>::to_vec).collect();
    let mut rows = Vec::new();
    let mut rest = lines.as_slice();
    while let Some(line) = rest.first() {
        let mut taken = excerpt::length(rest);
        if taken > 0 {
            rows.extend(excerpt::rows(&rest[..taken], width));
        } else if let [_, carets, ..] = rest
            && has_only_carets(carets)
        {
            rows.extend(underlined_rows(line, carets, width));
            taken = 2;
        } else {
            rows.extend(breaks::rows(line, breaks::hanging_indent(line), width));
            taken = 1;
        }
        rest = &rest[taken..];
    }
    rows.iter().map(|row| glyphs::write(row)).collect()
}

/// `row`, with an ellipsis at its end to say that more was to follow.
pub fn with_ellipsis(row: &str, width: usize) -> String {
    let longer = glyphs::read(&format!("{row} …"));
    glyphs::write(&glyphs::cut(&longer, width))
}

fn has_only_carets(line: &[Glyph]) -> bool {
    let text = glyphs::characters(line);
    text.contains('^') && text.chars().all(|character| matches!(character, '^' | ' '))
}

/// Each row of a diff keeps its own carets under it.
fn underlined_rows(line: &[Glyph], carets: &[Glyph], width: usize) -> Vec<Vec<Glyph>> {
    let mut line = line.to_vec();
    let mut column = 0;
    for glyph in &mut line {
        glyph.has_caret = carets.get(column).is_some_and(|under| !under.is_space());
        column += glyph.columns();
    }
    let after_the_sign = breaks::hanging_indent(&line) + "- ".len();
    let mut rows = Vec::new();
    for row in breaks::rows(&line, after_the_sign, width) {
        let carets = carets_under(&row);
        rows.push(row);
        if !carets.is_empty() {
            rows.push(carets);
        }
    }
    rows
}

fn carets_under(row: &[Glyph]) -> Vec<Glyph> {
    let mut carets = String::new();
    for glyph in row {
        let sign = if glyph.has_caret { "^" } else { " " };
        carets += &sign.repeat(glyph.columns());
    }
    glyphs::read(carets.trim_end())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_field_hangs_under_its_text_and_a_colon_stays_with_its_word() {
        let field = "    \x1b[2mprémisses\x1b[0m une erreur ici : la suite";
        let first = "    \x1b[2mprémisses\x1b[0m une erreur";
        assert_eq!(rows(field, 28), [first, "              ici : la suite"]);
    }

    #[test]
    fn a_wide_sign_takes_two_columns_and_a_colour_none() {
        let red = |text| format!("\x1b[31m{text}\x1b[0m");
        assert_eq!(rows(&red("日本語 ab cd"), 9), [red("日本語 ab"), red("cd")]);
    }

    #[test]
    fn a_tally_stays_with_its_question() {
        assert_eq!(rows("q1 9/9  q2 24/66", 12), ["q1 9/9", "q2 24/66"]);
    }

    #[test]
    fn carets_follow_their_word() {
        assert_eq!(rows("- one two three\n          ^^^^^", 12), ["- one two", "  three", "  ^^^^^"]);
    }

    #[test]
    fn code_is_cut_around_its_caret() {
        let code = format!("7 | {}wrong{}", "a ".repeat(20), " b".repeat(20));
        let marks = format!("  | {}^^^^^ not found in this scope", " ".repeat(40));
        let expected = [
            "  |",
            "7 | …a a a a a a wrong b b b …",
            "  |              ^^^^^ ",
            "  | not found in this scope",
        ];
        assert_eq!(rows(&format!("  |\n{code}\n{marks}"), 30), expected);
    }
}
