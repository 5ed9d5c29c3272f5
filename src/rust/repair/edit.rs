//! One change to the text of a file.

use std::cmp::Reverse;
use std::ops::Range;

use super::repaired::Action;
use crate::rust::outline::{Item, Outline};

/// New text for some bytes of a file.
#[derive(Clone)]
pub struct Edit {
    pub bytes: Range<usize>,
    pub text: String,
    pub action: Action,
    /// The bytes that the student is pointed to. `None` for the second half of a repair.
    pub listed_at: Option<Range<usize>>,
    /// Whether it cuts sound code, which has no error of its own to show.
    pub follows_another: bool,
    /// The names that other code can no longer use.
    pub lost_names: Vec<String>,
}

impl Edit {
    pub fn replace(bytes: Range<usize>, text: impl Into<String>, action: Action) -> Edit {
        Edit {
            listed_at: Some(bytes.clone()),
            bytes,
            text: text.into(),
            action,
            follows_another: false,
            lost_names: Vec::new(),
        }
    }

    pub fn insert(offset: usize, text: impl Into<String>, action: Action) -> Edit {
        Edit::replace(offset..offset, text, action)
    }

    pub fn delete(bytes: Range<usize>, action: Action) -> Edit {
        Edit::replace(bytes, "", action)
    }

    /// Puts a backquote in the place of `bytes`. That is no Rust, so the next round cuts the code that holds it.
    pub fn spoil(bytes: Range<usize>) -> Edit {
        Edit::replace(bytes, " ` ", Action::Punctuation)
    }

    /// Removes `tokens`, and the doc comments before them.
    pub fn remove_tokens(outline: &Outline<'_>, tokens: &Range<usize>, action: Action) -> Edit {
        let previous = outline.tokens[..tokens.start].last();
        let start = previous.map_or(0, |token| token.end());
        let end = outline.bytes(tokens).end;
        Edit::replace(start..end, " ", action)
    }

    pub fn remove_item(outline: &Outline<'_>, item: &Item<'_>) -> Edit {
        let mut edit = Edit::remove_tokens(outline, &item.span, Action::ItemCut);
        edit.lost_names = outline.names_given_by(item).into_iter().map(str::to_owned).collect();
        edit
    }

    /// The line ends that it takes out are put back after the new text, so that no line moves.
    fn make(&self, text: &mut String) {
        let old_line_ends = text[self.bytes.clone()].matches('\n').count();
        let lost_line_ends = old_line_ends.saturating_sub(self.text.matches('\n').count());
        let new_text = self.text.clone() + &"\n".repeat(lost_line_ends);
        text.replace_range(self.bytes.clone(), &new_text);
    }

    fn is_covered_by(&self, earlier: &Edit) -> bool {
        let is_same = self.bytes == earlier.bytes && self.text == earlier.text;
        is_same || self.bytes.start < earlier.bytes.end
    }
}

/// `text` with `edits`, which are in its order and do not overlap.
pub fn made(text: &str, edits: &[Edit]) -> String {
    let mut text = text.to_owned();
    // From the end, so that the bytes that are still to change do not move.
    for edit in edits.iter().rev() {
        edit.make(&mut text);
    }
    text
}

/// `edits` in the order of the text, without those that repeat another or start inside another.
pub fn without_overlaps(mut edits: Vec<Edit>) -> Vec<Edit> {
    // Of those that start together, insertions come first, and then the longest.
    edits.sort_by_key(|edit| {
        let removes_text = !edit.bytes.is_empty();
        (edit.bytes.start, removes_text, Reverse(edit.bytes.end))
    });
    edits.dedup_by(|next, kept| next.is_covered_by(kept));
    edits
}
