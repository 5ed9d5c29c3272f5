//! Texts of several lines, cut down to what a student can read: their start, or where two of them differ.

use similar::{Algorithm, DiffTag, TextDiff};

use super::diff::{self, Piece};
use super::layout::WIDTH;

/// How many lines are shown, and how many equal ones around a difference.
const LINES: usize = 20;
const CONTEXT: usize = 2;
const LINE_CHARS: usize = 200;

/// What starts a line that only the first text has, and one that only the second has.
pub const ONLY_IN_FIRST: char = '-';
pub const ONLY_IN_SECOND: char = '+';

/// The lines that differ, each after its sign, with a few equal ones around them.
pub(super) fn line_diff(first: &[&str], second: &[&str]) -> String {
    let diff = TextDiff::configure().algorithm(Algorithm::Myers).diff_slices(first, second);
    let mut lines = Vec::new();
    for (rank, group) in diff.grouped_ops(CONTEXT).iter().enumerate() {
        let skips_lines = rank > 0 || group[0].old_range().start > 0;
        if skips_lines {
            lines.push("…".to_owned());
        }
        for operation in group {
            let in_first = &first[operation.old_range()];
            let in_second = &second[operation.new_range()];
            if operation.tag() == DiffTag::Equal {
                lines.extend(signed(' ', in_first));
            } else {
                lines.extend(changed_lines(in_first, in_second));
            }
        }
    }
    first_lines(with_short_stretches(&lines).into_iter())
}

fn signed(sign: char, lines: &[&str]) -> Vec<String> {
    lines.iter().map(|line| format!("{sign} {line}")).collect()
}

/// The lines of `first`, then those of `second` that take their place. Long ones are shown pair by pair.
fn changed_lines(first: &[&str], second: &[&str]) -> Vec<String> {
    let mut lines = Vec::new();
    let mut paired = 0;
    for (index, (one, other)) in first.iter().zip(second).enumerate().take(LINES) {
        let Some([in_one, in_other]) = diff_of_long_lines(one, other) else { continue };
        lines.extend(signed(ONLY_IN_FIRST, &first[paired..index]));
        lines.extend(signed(ONLY_IN_SECOND, &second[paired..index]));
        lines.extend(underlined(ONLY_IN_FIRST, &in_one));
        lines.extend(underlined(ONLY_IN_SECOND, &in_other));
        paired = index + 1;
    }
    lines.extend(signed(ONLY_IN_FIRST, &first[paired..]));
    lines.extend(signed(ONLY_IN_SECOND, &second[paired..]));
    lines
}

/// Only the start of a long line would be shown, and the difference may come later.
fn diff_of_long_lines(one: &str, other: &str) -> Option<[Vec<Piece>; 2]> {
    let would_be_cut = one.len().max(other.len()) + "- ".len() > LINE_CHARS;
    if would_be_cut || diff::are_long_strings(one, other) { diff::diff(one, other) } else { None }
}

fn underlined(sign: char, pieces: &[Piece]) -> Vec<String> {
    let pieces = diff::within(pieces, WIDTH);
    let text: String = pieces.iter().map(|piece| piece.text.as_str()).collect();
    let mut lines = vec![format!("{sign} {text}")];
    if let Some(carets) = diff::carets(&pieces) {
        lines.push(format!("  {carets}"));
    }
    lines
}

/// Where all of a long text differs, the lines of the first would leave no room for those of the second.
fn with_short_stretches(lines: &[String]) -> Vec<&str> {
    const LONGEST_STRETCH: usize = 7;
    let mut kept = Vec::new();
    for stretch in lines.chunk_by(|one, next| one.chars().next() == next.chars().next()) {
        kept.extend(stretch.iter().take(LONGEST_STRETCH).map(String::as_str));
        if stretch.len() > LONGEST_STRETCH {
            kept.push("…");
        }
    }
    kept
}

/// The start of a text, with `…` where lines, or the end of a line, are left out.
pub(super) fn first_lines<'a>(lines: impl Iterator<Item = &'a str>) -> String {
    let mut shown = Vec::new();
    for line in lines {
        if shown.len() == LINES {
            shown.push("…".to_owned());
            break;
        }
        match line.char_indices().nth(LINE_CHARS) {
            Some((end, _)) => shown.push(format!("{}…", &line[..end])),
            None => shown.push(line.to_owned()),
        }
    }
    shown.join("\n")
}

/// The lines of a value as `Debug` prints it. There, a line of a string ends with the two characters `\n`.
pub(super) fn lines_of_value(value: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    for line in value.lines() {
        let mut start = 0;
        let mut is_escaped = false;
        for (at, character) in line.char_indices() {
            if is_escaped && character == 'n' {
                lines.push(&line[start..=at]);
                start = at + 1;
            }
            is_escaped = character == '\\' && !is_escaped;
        }
        lines.push(&line[start..]);
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_string_is_split_at_its_line_ends_and_not_at_a_backslash() {
        assert_eq!(lines_of_value(r#""a\nb\\nc""#), [r#""a\n"#, r#"b\\nc""#]);
    }

    #[test]
    fn each_pair_of_long_lines_is_shown_where_it_differs() {
        let line = |end| format!("{}{end}", "a".repeat(300));
        let diff = line_diff(&["same", &line("x")], &["same", &line("y")]);
        assert_eq!(diff, "  same\n- …aaaaaaaaaax\n             ^\n+ …aaaaaaaaaay\n             ^");
    }

    #[test]
    fn two_long_texts_that_differ_throughout_are_both_shown() {
        let diff = line_diff(&["right"; 100], &["wrong"; 100]);
        assert_eq!(diff.matches("- right").count(), 7);
        assert_eq!(diff.matches("+ wrong").count(), 7);
    }
}
