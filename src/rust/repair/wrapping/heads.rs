//! The heads of the `impl` and of its functions are the sheet's own text. One that is broken is put back.

use crate::rust::api::TraitApi;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::repair::edit::Edit;
use crate::rust::repair::repaired::Action;

/// The sheet's head for the one that holds `error`. `None` if that is no part of the answer.
pub fn restored(text: &str, error: &Diagnostic, api: &TraitApi) -> Option<Edit> {
    let outline = Outline::of(text)?;
    let bytes = &error.main_place().bytes;
    let item = outline.item_at(bytes)?;
    let open = outline.find_outermost(item.span.clone(), "{")?;
    if outline.token_at(bytes.start) > open || item.keyword >= open {
        return None;
    }
    let head = match item.kind {
        ItemKind::Function => head_of_method(&outline, item, api)?,
        _ => head_of_impl(&outline, open, api)?,
    };
    Some(Edit::replace(outline.bytes(&(item.keyword..open)), head, Action::Mended))
}

/// `None` unless `function` knows its parameters by the sheet's names.
fn head_of_method(outline: &Outline<'_>, function: &Item<'_>, api: &TraitApi) -> Option<String> {
    let method = api.methods.iter().find(|method| method.name == function.name)?;
    let is_used = |name: &String| function.span.clone().any(|at| outline.word(at) == name);
    if method.arguments.iter().all(is_used) { Some(method.head.clone()) } else { None }
}

/// `None` unless the braces at `open` hold one of the sheet's functions.
fn head_of_impl(outline: &Outline<'_>, open: usize, api: &TraitApi) -> Option<String> {
    let is_asked = |at: usize| api.methods.iter().any(|method| method.name == outline.word(at));
    let holds_answer = outline.outermost(outline.inside(open)).any(is_asked);
    if holds_answer { Some(format!("impl {} for Solution", api.trait_name)) } else { None }
}
