//! Text with a label in its margin.

use std::io;

use super::terminal::{DIM, printable};
use crate::console::{self, label_columns};
use crate::report::layout::set_line_width;
use crate::report::wording::failure::Label;

const INDENT: &str = "    ";

/// From now on, terms are laid out for the room that a field has on the terminal. A pipe keeps the usual width.
pub fn fit_terms_to_terminal() {
    if console::is_screen(&io::stdout())
        && let Some(size) = console::terminal_size()
    {
        let margin = INDENT.len() + label_columns() + " ".len();
        set_line_width(size.width.saturating_sub(margin));
    }
}

/// `text`, indented, with `label` beside its first line. An empty text gives nothing, not even the label.
pub fn field(label: Label, text: &str) -> String {
    styled_field(label, &printable(text))
}

/// Like [`field`], for a text that the caller has already escaped with [`printable`]. It may hold our own
/// colour codes, which a second escaping would spoil.
pub(super) fn styled_field(label: Label, text: &str) -> String {
    let columns = label_columns();
    let mut out = String::new();
    for (index, line) in text.lines().enumerate() {
        let shown_label = if index == 0 { label.text() } else { String::new() };
        let padded_label = format!("{shown_label:columns$}");
        // `{DIM}` starts the style, and `{DIM:#}` ends it.
        out += &format!("{INDENT}{DIM}{padded_label}{DIM:#} {line}\n");
    }
    out
}
