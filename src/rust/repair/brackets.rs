//! Balances the brackets of a file.
//!
//! The brace of a block of several lines goes where the indentation says, and costs nothing. Any other
//! bracket that gets here could be mended in several ways, so the code that holds it is cut.

use super::edit::Edit;
use super::layout::Layout;
use super::repaired::Action;
use crate::rust::pairing::{BRACES, PARENTHESES, Pairing, SQUARE_BRACKETS};

/// One edit that brings `text` closer to having balanced brackets. `None` when they are.
pub fn mend(text: &str) -> Option<Edit> {
    let layout = Layout::of(text);
    let paragraph = layout.imbalance()?;
    let spoil = |at: usize| Edit::spoil(layout.tokens[at].bytes());
    let others = Pairing::of_tokens(&layout.tokens, paragraph.clone(), &[PARENTHESES, SQUARE_BRACKETS]);
    if let Some(&at) = others.unclosed.last().or(others.extra.first()) {
        let is_spare = layout.only_closes(paragraph);
        return Some(if is_spare { remove(&layout, at) } else { spoil(at) });
    }
    let braces = Pairing::of_tokens(&layout.tokens, paragraph.clone(), &[BRACES]);
    if let Some(&extra) = braces.extra.first() {
        let is_spare = layout.only_closes(extra..paragraph.end);
        let otherwise = if is_spare { remove(&layout, extra) } else { spoil(extra) };
        return Some(open_block(&layout, extra).unwrap_or(otherwise));
    }
    let Some(&open) = braces.unclosed.last() else {
        // Each kind is balanced by itself, but they cross, as in `( { ) }`.
        return layout.pairing(paragraph).extra.first().map(|&at| spoil(at));
    };
    // A brace in the middle of a line may have been meant to close on that line.
    if !layout.ends_line(open) && layout.word(paragraph.start) != "impl" {
        return Some(spoil(open));
    }
    Some(Edit::insert(layout.tokens[paragraph.end - 1].end(), " }", Action::Punctuation))
}

fn remove(layout: &Layout<'_>, at: usize) -> Edit {
    Edit::delete(layout.tokens[at].bytes(), Action::Punctuation)
}

/// A `}` under indented lines whose head has no `{` is not spare: it is the `{` that is missing.
fn open_block(layout: &Layout<'_>, extra: usize) -> Option<Edit> {
    let indent = layout.tokens[extra].indent;
    let head_end = (0..extra).rfind(|&at| layout.tokens[at].indent <= indent)?;
    let has_body = head_end + 1 < extra;
    if !layout.starts_line(extra) || !has_body || matches!(layout.word(head_end), "{" | "}" | ";" | ",") {
        return None;
    }
    Some(Edit::insert(layout.tokens[head_end].end(), " {", Action::Punctuation))
}
