//! Takes out git's conflict markers. Neither side of a conflict may overrule the other.

use std::ops::Range;

use super::edit::Edit;
use super::repaired::Action;
use crate::rust::outline::starts_item;
use crate::rust::tokens;

const START: &str = "<<<<<<<";
/// Git may show the text that both sides started from, after the first side.
const ANCESTOR: &str = "|||||||";
const MIDDLE: &str = "=======";
const END: &str = ">>>>>>>";

/// A line that git has added.
struct Marker {
    sign: &'static str,
    bytes: Range<usize>,
}

pub fn edits(text: &str) -> Vec<Edit> {
    let markers = markers(text);
    let mut edits = Vec::new();
    for conflict in markers.split_inclusive(|marker| marker.sign == END) {
        let signs: Vec<&str> = conflict.iter().map(|marker| marker.sign).collect();
        if signs == [START, MIDDLE, END] || signs == [START, ANCESTOR, MIDDLE, END] {
            edits.extend(settle(text, conflict));
        }
    }
    for marker in markers {
        edits.push(Edit::delete(marker.bytes, Action::TextRemoved));
    }
    edits
}

fn markers(text: &str) -> Vec<Marker> {
    let mut markers = Vec::new();
    for token in tokens::lex(text) {
        let starts_line = text[..token.start].ends_with('\n');
        if !starts_line {
            continue;
        }
        let line = text[token.start..].lines().next().unwrap_or_default();
        if let Some(sign) = [START, ANCESTOR, MIDDLE, END].into_iter().find(|sign| line.starts_with(sign)) {
            markers.push(Marker { sign, bytes: token.start..token.start + line.len() });
        }
    }
    markers
}

/// The edits for one conflict. A side that adds nothing is removed. Two sides that are items, such as functions,
/// both stay. Any other code could be read in two ways, so each of its lines is spoilt, and then cut.
fn settle(text: &str, markers: &[Marker]) -> Vec<Edit> {
    let [.., middle, end] = markers else { return Vec::new() };
    let first = markers[0].bytes.end..markers[1].bytes.start;
    let second = middle.bytes.end..end.bytes.start;
    let first_words = tokens::words(&text[first.clone()]);
    let second_words = tokens::words(&text[second.clone()]);
    let remove = |bytes: Range<usize>| Edit::delete(bytes, Action::TextRemoved);
    let after_first = first.end..end.bytes.end;
    if is_unwritten(&text[second.clone()]) || first_words == second_words {
        return vec![remove(after_first)];
    }
    if is_unwritten(&text[first.clone()]) {
        return vec![remove(markers[0].bytes.start..second.start)];
    }
    if starts_item(first_words[0]) && starts_item(second_words[0]) {
        return vec![remove(first.end..second.start)];
    }
    let mut edits = vec![remove(after_first)];
    for line in tokens::lex(&text[first.clone()]).chunk_by(|one, next| one.line == next.line) {
        let start = first.start + line[0].start;
        edits.push(Edit { listed_at: None, ..Edit::spoil(start..start) });
    }
    edits
}

/// Whether each line of `side` is blank or has a `todo!()`.
fn is_unwritten(side: &str) -> bool {
    let mut lines = side.lines().map(tokens::words);
    lines.all(|words| words.is_empty() || words.contains(&"todo"))
}
