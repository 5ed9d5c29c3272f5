//! Text with a label in its margin.

use super::terminal::{DIM, printable};
use crate::report::wording::failure::Label;

/// The length of the longest label, in any language.
const MARGIN: usize = 9;

/// An empty text gives nothing, not even its label.
pub fn field(label: Label, text: &str) -> String {
    styled_field(label, &printable(text))
}

/// The same, for a text that has styles of ours and is otherwise printable.
pub(super) fn styled_field(label: Label, text: &str) -> String {
    let mut out = String::new();
    for (index, line) in text.lines().enumerate() {
        let margin = if index == 0 { label.text() } else { String::new() };
        out += &format!("    {DIM}{margin:MARGIN$}{DIM:#} {line}\n");
    }
    out
}
