//! Mends an unbalanced bracket.
//!
//! A brace that is missing or spare where an item ends changes no logic, and costs nothing. Any other
//! bracket could be mended in several ways, so the code that holds it is cut.

use super::edit::Edit;
use super::layout::{Imbalance, Layout, Paragraph};
use super::repaired::Action;
use crate::rust::outline::starts_item;

/// One edit that brings `text` closer to having balanced brackets. `None` when they are.
pub fn mend(text: &str) -> Option<Edit> {
    let layout = Layout::of(text);
    let imbalance = layout.imbalance()?;
    let free_edit = mend_end_of_item(&layout, &imbalance);
    Some(free_edit.unwrap_or_else(|| cut(&layout, &imbalance)))
}

fn mend_end_of_item(layout: &Layout<'_>, imbalance: &Imbalance) -> Option<Edit> {
    let pairing = layout.pairing(imbalance.paragraph.clone());
    match (&pairing.unclosed[..], &pairing.extra[..]) {
        ([], [extra, ..]) => open_impl(layout, imbalance).or_else(|| remove_spare(layout, imbalance, *extra)),
        (unclosed, []) => close_braces(layout, imbalance, unclosed),
        _ => None,
    }
}

/// A lone `}` after an `impl` that has no `{` is not spare: it is the `{` that is missing.
fn open_impl(layout: &Layout<'_>, imbalance: &Imbalance) -> Option<Edit> {
    if !imbalance.is_at_top_level() || !layout.only_closes(imbalance.paragraph.clone()) {
        return None;
    }
    let previous = layout.paragraphs(0..imbalance.paragraph.start).pop()?;
    let head = layout.first_line(&previous);
    let has_brace = layout.first_line_has(&previous, &["{"]) || layout.word(head.end) == "{";
    if layout.word(head.start) != "impl" || has_brace {
        return None;
    }
    Some(Edit::insert(layout.bytes(head).end, " {", Action::Punctuation))
}

/// Removes the closing bracket at `extra` if it stands among others of its kind, or is a `}` that ends the code.
fn remove_spare(layout: &Layout<'_>, imbalance: &Imbalance, extra: usize) -> Option<Edit> {
    let paragraph = &imbalance.paragraph;
    let stands_alone = layout.only_closes(paragraph.clone());
    let is_final_brace = layout.word(extra) == "}" && layout.only_closes(extra..paragraph.end);
    if !stands_alone && !is_final_brace {
        return None;
    }
    Some(Edit::delete(layout.tokens[extra].bytes(), Action::Punctuation))
}

/// Closes the `unclosed` braces at the end of their paragraph, if they can belong nowhere else.
fn close_braces(layout: &Layout<'_>, imbalance: &Imbalance, unclosed: &[usize]) -> Option<Edit> {
    let paragraph = &imbalance.paragraph;
    let are_braces = unclosed.iter().all(|&at| layout.word(at) == "{");
    // A brace in the middle of a line may have been meant to close on that line.
    let opens_lines = unclosed.last().is_some_and(|&at| layout.ends_line(at));
    let is_impl = layout.word(paragraph.start) == "impl";
    let holds_paragraph = opens_lines || is_impl;
    if !are_braces || !holds_paragraph || !ends_an_item(layout, imbalance) {
        return None;
    }
    // In code that is not indented at all, a paragraph is one line, and only the end of the file is an end.
    let is_unindented = layout.first_line(paragraph) == *paragraph;
    let end = if is_unindented && imbalance.is_at_top_level() { layout.tokens.len() } else { paragraph.end };
    let last_token = layout.tokens[end - 1];
    Some(Edit::insert(last_token.end(), " }".repeat(unclosed.len()), Action::Punctuation))
}

/// Whether the unbalanced paragraph is a block that no code follows in its function.
fn ends_an_item(layout: &Layout<'_>, imbalance: &Imbalance) -> bool {
    let paragraph = &imbalance.paragraph;
    let is_block = layout.first_line_has(paragraph, &["fn", "impl", "mod", "trait", "match"]);
    let function = imbalance.outer.iter().rfind(|outer| layout.first_line_has(outer, &["fn"]));
    let Some(function) = function else { return is_block };
    let ends_function = layout.only_closes(paragraph.end..function.end);
    let ends_file = layout.only_closes(paragraph.end..layout.tokens.len());
    (is_block && ends_function) || ends_file
}

/// Cuts the innermost arm or function that holds the imbalance. Failing that, its item, or else its first line.
fn cut(layout: &Layout<'_>, imbalance: &Imbalance) -> Edit {
    for paragraph in imbalance.outside_in().into_iter().rev() {
        if let Some(edit) = cut_arm(layout, paragraph).or_else(|| cut_function(layout, paragraph)) {
            return edit;
        }
    }
    for paragraph in imbalance.outside_in() {
        let holds_items = layout.first_line_has(paragraph, &["impl", "mod"]);
        if starts_item(layout.word(paragraph.start)) && !holds_items {
            return Edit::delete(layout.bytes(paragraph.clone()), Action::ItemCut);
        }
    }
    let line = layout.first_line(&imbalance.paragraph);
    Edit::delete(layout.bytes(line), Action::TextRemoved)
}

/// `None` when `paragraph` is no arm. The pattern stays if its own brackets are balanced.
fn cut_arm(layout: &Layout<'_>, paragraph: &Paragraph) -> Option<Edit> {
    let arrow = layout.first_line(paragraph).find(|&at| is_arrow(layout, at))?;
    let pattern = paragraph.start..arrow;
    // Then the arm is only a part of the line, as in `match x { 0 => …`.
    if pattern.clone().any(|at| matches!(layout.word(at), "fn" | "match")) {
        return None;
    }
    if layout.pairing(pattern).is_balanced() {
        Some(Edit::replace(layout.bytes(arrow..paragraph.end), "=> todo!(),", Action::ArmCut))
    } else {
        Some(Edit::delete(layout.bytes(paragraph.clone()), Action::ArmCut))
    }
}

fn is_arrow(layout: &Layout<'_>, at: usize) -> bool {
    layout.word(at) == "=" && layout.tokens.get(at + 1).is_some_and(|next| next.text == ">")
}

/// `None` when no function starts on the first line of `paragraph`. Its head stays if that is balanced.
fn cut_function(layout: &Layout<'_>, paragraph: &Paragraph) -> Option<Edit> {
    // Several functions may share the line. The one at fault is the last to start before an extra bracket.
    let line = layout.first_line(paragraph);
    let pairing = layout.pairing(paragraph.clone());
    let first_extra = pairing.extra.first().copied().unwrap_or(paragraph.end);
    let keyword = line.clone().rfind(|&at| layout.word(at) == "fn" && at < first_extra)?;
    let next_function = (keyword + 1..line.end).find(|&at| layout.word(at) == "fn");
    let end = next_function.unwrap_or(paragraph.end);

    let Some(body) = body_after_sound_head(layout, keyword, end) else {
        let start = if next_function.is_some() { keyword } else { line.start };
        return Some(Edit::delete(layout.bytes(start..end), Action::ItemCut));
    };
    let mut stub = "{ todo!() }".to_owned();
    if next_function.is_none() {
        // In `impl A { fn f() { … } }`, the cut takes the last brace of the `impl` too.
        let opened_before = layout.pairing(line.start..keyword).unclosed.len();
        stub += &" }".repeat(opened_before);
    }
    Some(Edit::replace(layout.bytes(body..end), stub, Action::FunctionCut))
}

/// The opening brace of the function at `keyword`, if the brackets before it are balanced.
fn body_after_sound_head(layout: &Layout<'_>, keyword: usize, end: usize) -> Option<usize> {
    let body = (keyword..end).find(|&at| layout.word(at) == "{")?;
    if layout.pairing(keyword..body).is_balanced() { Some(body) } else { None }
}
