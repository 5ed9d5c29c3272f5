//! The cut for an error that is outside every function's body.

use std::ops::Range;

use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::repair::edit::Edit;
use crate::rust::repair::repaired::Action;
use crate::rust::tokens;

pub const MISMATCHED_TYPES: &str = "E0308";
/// A name, a method or an inherent function that is defined twice.
const DEFINED_TWICE: [&str; 3] = ["E0428", "E0201", "E0592"];

pub fn is_defined_twice(error: &Diagnostic) -> bool {
    DEFINED_TWICE.contains(&error.code.as_str())
}

/// `None` when the error is in code.
pub fn cut(outline: &Outline<'_>, error: &Diagnostic) -> Option<Edit> {
    let bytes = &error.main_place().bytes;
    if is_comment(outline, bytes) {
        // It is a doc comment where none may be.
        return Some(Edit::delete(bytes.clone(), Action::TextRemoved));
    }
    let item = outline.item_at(bytes)?;
    if is_defined_twice(error) {
        let twin = twin_to_cut(outline, item, error)?;
        return Some(Edit::remove_tokens(outline, &twin.span, Action::ItemCut));
    }
    // The token that the error is at.
    let at = outline.token_at(bytes.start);
    if let Some(edit) = cut_attribute(outline, item, at) {
        return Some(edit);
    }
    if is_in_code(outline, item, error, at) {
        return None;
    }
    let is_bad_import = item.kind == ItemKind::Use && !error.is_syntax();
    if (is_bad_import || item.kind == ItemKind::Data)
        && let Some(edit) = cut_from_list(outline, item.span.clone(), "{", at)
    {
        return Some(edit);
    }
    Some(Edit::remove_item(outline, item))
}

fn is_comment(outline: &Outline<'_>, bytes: &Range<usize>) -> bool {
    let Some(text) = outline.text.get(bytes.clone()) else { return false };
    text.starts_with('/') && tokens::words(text).is_empty()
}

/// Of two definitions the first stays, unless it is only the starter's `todo!()`.
fn twin_to_cut<'a>(outline: &'a Outline<'a>, item: &Item<'_>, error: &Diagnostic) -> Option<&'a Item<'a>> {
    let places = error.places.iter().filter(|place| place.file == error.main_place().file);
    let twins =
        places.filter_map(|place| outline.item_at(&place.bytes)).filter(|twin| twin.name == item.name);
    twins.max_by_key(|twin| {
        let is_stub = twin.body.is_some_and(|body| outline.is_stub(body));
        (is_stub, twin.span.start)
    })
}

/// Cuts the attribute of `item` that holds the token `at`, if one does. A `derive` loses only that name.
fn cut_attribute(outline: &Outline<'_>, item: &Item<'_>, at: usize) -> Option<Edit> {
    let before_keyword = outline.outermost(item.span.start..item.keyword);
    for open in before_keyword.filter(|&open| outline.word(open) == "[") {
        let hash_sign = open - 1;
        let attribute = hash_sign..outline.after(open);
        if !attribute.contains(&at) {
            continue;
        }
        if outline.word(open + 1) == "derive"
            && let Some(edit) = cut_from_list(outline, outline.inside(open), "(", at)
        {
            return Some(edit);
        }
        return Some(Edit::remove_tokens(outline, &attribute, Action::ItemCut));
    }
    None
}

/// Whether `error`, at the token `at`, is about the code of `item` and not about its head.
fn is_in_code(outline: &Outline<'_>, item: &Item<'_>, error: &Diagnostic, at: usize) -> bool {
    match (item.kind, item.body) {
        (ItemKind::Closure, _) => true,
        (ItemKind::Function, Some(body)) => {
            // An empty body, or a `;` too many, is reported at the type that it should have had.
            let gives_wrong_type = error.code == MISMATCHED_TYPES && !outline.is_stub(body);
            at >= body || gives_wrong_type
        }
        _ => false,
    }
}

/// Cuts the element that holds the token `at`, from the innermost list of `range` that opens with `bracket`.
fn cut_from_list(outline: &Outline<'_>, mut range: Range<usize>, bracket: &str, at: usize) -> Option<Edit> {
    let open = range.rfind(|&open| outline.word(open) == bracket && outline.inside(open).contains(&at))?;
    let list = outline.inside(open);
    // The element goes with the comma that follows it.
    let mut element = list.clone();
    // A comma between `<` and `>` is part of a type.
    let mut open_angles = 0;
    for token in outline.outermost(list) {
        match outline.word(token) {
            "<" => open_angles += 1,
            ">" => open_angles -= 1,
            "," if open_angles <= 0 && token >= at => {
                element.end = token + 1;
                break;
            }
            "," if open_angles <= 0 => element.start = token + 1,
            _ => {}
        }
    }
    let comes_before_name = |at: usize| matches!(outline.word(at), "pub" | "#" | "[" | "(");
    let name = outline.outermost(element.clone()).find(|&at| !comes_before_name(at))?;
    let mut edit = Edit::delete(outline.bytes(&element), Action::ItemCut);
    edit.lost_names.push(outline.word(name).to_owned());
    Some(edit)
}
