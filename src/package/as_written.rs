//! Shows the teacher's tests as a student has them, and not as they were built.

use super::assertions::WITNESS_PATH;
use super::test_files::TestFile;
use crate::rust::Source;
use crate::rust::source::Line;

/// What rustc draws under a line of code.
const MARKS: &str = " ^-_~+|";

/// A message of rustc's, with the files and the macros as the teacher wrote them.
pub(super) fn message(rendered: &str, files: &[TestFile]) -> String {
    let mut message = String::new();
    // The columns at which the last line of code had the witness's path.
    let mut columns = Vec::new();
    for line in rendered.lines() {
        let shown = if line.trim_start().starts_with('|') {
            marks_without(line, &columns)
        } else {
            columns = columns_of_witness_path(line);
            line.to_owned()
        };
        message += &with_shown_path(&shown.replace(WITNESS_PATH, ""), files);
        message.push('\n');
    }
    message
}

fn columns_of_witness_path(line: &str) -> Vec<usize> {
    let mut columns = Vec::new();
    for (offset, _) in line.match_indices(WITNESS_PATH) {
        columns.push(line[..offset].chars().count());
    }
    columns
}

/// Moves a line of marks to the left, as far as the code above it moves.
fn marks_without(line: &str, columns: &[usize]) -> String {
    let mut characters: Vec<char> = line.chars().collect();
    for &column in columns.iter().rev() {
        let under_the_path = column..column + WITNESS_PATH.len();
        let Some(marks) = characters.get(under_the_path.clone()) else { continue };
        if marks.iter().all(|mark| MARKS.contains(*mark)) {
            characters.drain(under_the_path);
        }
    }
    characters.into_iter().collect()
}

/// A place such as `src/a.rs.0.tme-tests:7:31` becomes `src/a.rs:7`, since its column has moved.
fn with_shown_path(line: &str, files: &[TestFile]) -> String {
    for word in line.split(' ') {
        let parts: Vec<&str> = word.split(':').collect();
        if let [path, number, _column] = parts[..]
            && let Some(file) = files.iter().find(|file| file.is_at(path))
        {
            return line.replace(word, &format!("{}:{number}", file.shown));
        }
    }
    line.to_owned()
}

/// Gives the lines of a `statement` of the teacher's the numbers that they have in the student's file, if it has
/// them: the student's code above the tests is seldom as long as the starter's.
pub fn renumber(statement: &mut [Line], source: &Source) {
    let Some(first) = statement.first().cloned() else { return };
    let Some(bytes) = source.files.get(&first.file) else { return };
    let text = String::from_utf8_lossy(bytes);
    let own_lines: Vec<&str> = text.lines().map(str::trim).collect();
    let wanted: Vec<&str> = statement.iter().map(|line| line.text.trim()).collect();
    let mut starts = Vec::new();
    for (number, lines) in (1u32..).zip(own_lines.windows(wanted.len())) {
        if lines == wanted {
            starts.push(number);
        }
    }
    let Some(start) = starts.into_iter().min_by_key(|start| start.abs_diff(first.number)) else { return };
    for (number, line) in (start..).zip(statement) {
        line.number = number;
    }
}
