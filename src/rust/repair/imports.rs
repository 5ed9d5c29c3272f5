//! Adds the import of the sheet's own names, where it is missing.

use super::draft::Draft;
use super::edit::Edit;
use super::repaired::Action;
use crate::rust::api::TraitApi;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::tokens;

/// An unknown trait, type, struct, value, path or pattern, and an import that leads nowhere.
const UNKNOWN_NAME: [&str; 7] = ["E0405", "E0412", "E0422", "E0425", "E0433", "E0531", "E0432"];

/// Tells whether an import was added.
pub fn add(draft: &mut Draft, errors: &[Diagnostic], api: &TraitApi) -> bool {
    draft.mend_each(errors, |outline, error| missing_import(outline, error, api))
}

fn missing_import(outline: &Outline<'_>, error: &Diagnostic, api: &TraitApi) -> Option<Edit> {
    if !UNKNOWN_NAME.contains(&error.code.as_str()) {
        return None;
    }
    let place = error.main_place();
    let name = *tokens::words(&place.text).first()?;
    let import = import_of(name, api)?;
    let module = module_around(outline, place.bytes.start);
    let is_there = outline.children(module).any(|item| outline.text[outline.bytes(&item.span)] == import);
    if is_there {
        return None;
    }
    // It goes after the module's last item, so that the attributes at its top stay there.
    let last_item = outline.children(module).last()?;
    let end = outline.bytes(&last_item.span).end;
    let mut edit = Edit::insert(end, format!(" {import}"), Action::Imported);
    edit.listed_at = Some(place.bytes.clone());
    Some(edit)
}

/// The `use` that brings in `name`, if that is an item of the sheet or one of their variants.
fn import_of(name: &str, api: &TraitApi) -> Option<String> {
    for export in &api.exports {
        if export.name == name {
            return Some(format!("use ::{}::*;", api.sheet));
        }
        if export.variants.iter().any(|variant| variant == name) {
            return Some(format!("use ::{}::{}::*;", api.sheet, export.name));
        }
    }
    None
}

/// The index of the innermost `mod` whose braces hold `offset`.
fn module_around(outline: &Outline<'_>, offset: usize) -> Option<usize> {
    outline.items.iter().rposition(|item| item.kind == ItemKind::Module && body_holds(outline, item, offset))
}

fn body_holds(outline: &Outline<'_>, item: &Item<'_>, offset: usize) -> bool {
    let Some(body) = item.body else { return false };
    outline.bytes(&outline.with_brackets(body)).contains(&offset)
}
