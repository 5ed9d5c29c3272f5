//! Breaks one line into rows, at its spaces.

use anstyle::Style;

use super::glyphs::{self, Glyph};
use crate::language::Language;

/// French puts a space before these signs, and no row may start with one.
const CLOSING_SIGNS: [char; 5] = [':', ';', '!', '?', '»'];
const OPENING_SIGN: char = '«';
/// A cell of at most so many glyphs, such as `q2 24/66`, moves whole to the next row.
const WIDEST_CELL: usize = 12;

/// The rows of `line`. All but the first start at the column `indent`, or at the middle if that comes first.
pub fn rows(line: &[Glyph], indent: usize, width: usize) -> Vec<Vec<Glyph>> {
    if glyphs::columns(line) <= width {
        return vec![line.to_vec()];
    }
    let indent = indent.min(width / 2);
    let leading_spaces = glyphs::leading_spaces(line);
    let mut margin = leading_spaces.min(indent);
    let mut rest = &line[leading_spaces..];
    let mut rows = Vec::new();
    while !rest.is_empty() {
        // A label never stands alone on its row.
        let label_length = indent - margin;
        let (row, after) = rest.split_at(row_length(rest, label_length, width - margin));
        rows.push([&glyphs::spaces(margin), row].concat());
        rest = &after[glyphs::leading_spaces(after)..];
        margin = indent;
    }
    rows
}

/// How many glyphs of `text` go on a row of `width` columns. It ends after the first `least`, if it can.
fn row_length(text: &[Glyph], least: usize, width: usize) -> usize {
    let most = glyphs::count_within(text, width).max(1);
    if most == text.len() {
        return most;
    }
    let mut ends = (least + 1..=most).rev();
    if let Some(end) = ends.clone().take(WIDEST_CELL).find(|end| ends_a_cell(text, *end)) {
        return end;
    }
    if let Some(end) = ends.clone().find(|end| is_break(text, *end)) {
        return end;
    }
    // One word is wider than the row. It is broken after a sign such as `/` or `,`, if it has one.
    ends.find(|end| *end > most / 2 && !text[end - 1].character.is_alphanumeric()).unwrap_or(most)
}

/// Whether a row may end just before the glyph `at`.
fn is_break(text: &[Glyph], at: usize) -> bool {
    let before = &text[at - 1];
    if !text[at].is_space() || before.is_space() || before.character == OPENING_SIGN {
        return false;
    }
    !text.get(at + 1).is_some_and(|next| CLOSING_SIGNS.contains(&next.character))
}

/// Two spaces separate the cells of a line.
fn ends_a_cell(text: &[Glyph], at: usize) -> bool {
    is_break(text, at) && text.get(at + 1).is_some_and(Glyph::is_space)
}

/// How many columns the label of a field takes: the length of the longest one.
pub fn label_columns() -> usize {
    match Language::current() {
        Language::English => 9,
        Language::French => 10,
    }
}

/// The column at which the text of `line` starts: after its indent, and after its label if it is a field.
pub fn hanging_indent(line: &[Glyph]) -> usize {
    let indent = glyphs::leading_spaces(line);
    let Some([label @ .., gap]) = line.get(indent..=indent + label_columns()) else { return indent };
    // A label is dim. Where the styles were removed, it is known by the spaces that pad it.
    let dim = Style::new().dimmed().to_string();
    let is_dim = label.iter().all(|glyph| *glyph.style == dim) && gap.style.is_empty();
    let is_padded = label.last().is_some_and(Glyph::is_space);
    let is_label = indent > 0 && gap.is_space() && (is_dim || is_padded);
    if is_label { indent + label_columns() + 1 } else { indent }
}
