//! The lines of code that rustc quotes, with its marks under them. Code is cut, so that the marks stay in place.

use super::breaks;
use super::glyphs::{self, Glyph};

/// What follows the number of a line: a bar, or the sign of a change that rustc suggests.
const GUTTER_SIGNS: [char; 4] = ['|', '+', '-', '~'];
/// It stands for lines that rustc leaves out.
const SKIPPED_LINES: &str = "...";
/// How many columns must be left for the first caret and what follows it.
const ROOM_FOR_MARKS: usize = 12;

/// How many of the first `lines` make an excerpt. One starts with a line that has only a bar.
pub fn length(lines: &[Vec<Glyph>]) -> usize {
    if glyphs::characters(&lines[0]).trim() != "|" {
        return 0;
    }
    let bar = glyphs::leading_spaces(&lines[0]);
    lines.iter().take_while(|line| is_in_excerpt(line, bar)).count()
}

fn is_in_excerpt(line: &[Glyph], bar: usize) -> bool {
    if glyphs::characters(line).trim_start().starts_with(SKIPPED_LINES) {
        return true;
    }
    let Some([number @ .., sign]) = line.get(..=bar) else { return false };
    let is_number = number.iter().all(|glyph| glyph.is_space() || glyph.character.is_ascii_digit());
    is_number && GUTTER_SIGNS.contains(&sign.character)
}

pub fn rows(excerpt: &[Vec<Glyph>], width: usize) -> Vec<Vec<Glyph>> {
    let bar = glyphs::leading_spaces(&excerpt[0]);
    let code_start = bar + "| ".len();
    let hidden = hidden_columns(excerpt, code_start, width);
    let mut rows = Vec::new();
    for line in excerpt {
        let is_code = glyphs::leading_spaces(line) < bar;
        let mut line = without_columns(line, code_start, hidden);
        if !is_code {
            rows.extend(rows_of_marks(&line, code_start, width));
            continue;
        }
        if hidden > 0 && line.len() > code_start {
            line[code_start] = Glyph::plain('…');
        }
        rows.push(glyphs::cut(&line, width));
    }
    rows
}

/// How much of the start of the code is left out, to bring the first caret into view.
fn hidden_columns(excerpt: &[Vec<Glyph>], code_start: usize, width: usize) -> usize {
    let bar = glyphs::leading_spaces(&excerpt[0]);
    let mut marks = excerpt.iter().filter(|line| glyphs::leading_spaces(line) == bar);
    let caret = marks.find_map(|line| line.iter().position(|glyph| glyph.character == '^'));
    let Some(caret) = caret else { return 0 };
    if caret + ROOM_FOR_MARKS <= width {
        return 0;
    }
    let middle = code_start.midpoint(width);
    caret.saturating_sub(middle)
}

fn without_columns(line: &[Glyph], start: usize, count: usize) -> Vec<Glyph> {
    let Some((gutter, code)) = line.split_at_checked(start) else { return line.to_vec() };
    let hidden = glyphs::count_within(code, count);
    [gutter, &code[hidden..]].concat()
}

/// The marks are cut as the code is. rustc's words after them go on the next rows, if they need more room.
fn rows_of_marks(line: &[Glyph], code_start: usize, width: usize) -> Vec<Vec<Glyph>> {
    if glyphs::columns(line) <= width {
        return vec![line.to_vec()];
    }
    let is_mark = |glyph: &&Glyph| " |^-_+~/".contains(glyph.character);
    let (marks, words) = line.split_at(line.iter().take_while(is_mark).count());
    let mut rows = Vec::new();
    let has_marks = marks.iter().skip(code_start).any(|glyph| !glyph.is_space());
    if has_marks {
        rows.push(marks[..glyphs::count_within(marks, width)].to_vec());
    }
    if !words.is_empty() {
        let gutter = &marks[..code_start.min(marks.len())];
        rows.extend(breaks::rows(&[gutter, words].concat(), code_start, width));
    }
    rows
}
