//! A copy of one of the sheet's types is another type to rustc. It gives way to the real one.

use crate::rust::api::TraitApi;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::repair::draft::Draft;
use crate::rust::repair::edit::Edit;
use crate::rust::repair::repaired::Action;

/// Puts an import of the sheet in the place of each copy, and tells whether there was any.
pub fn replace_types(draft: &mut Draft, errors: &[Diagnostic], api: &TraitApi) -> bool {
    let mut replaced = false;
    for file in draft.modules() {
        let Some(outline) = Outline::of(&file.text) else { continue };
        let mut edits = Vec::new();
        for item in outline.items.iter().filter(|item| is_pasted(&outline, item, api)) {
            let mut edit = Edit::remove_tokens(&outline, &item.span, Action::TypeReplaced);
            edit.text = format!(" pub use ::{}::*;", api.sheet);
            edits.push(edit);
        }
        replaced |= draft.apply(&file, edits, errors);
    }
    replaced
}

fn is_pasted(outline: &Outline<'_>, item: &Item<'_>, api: &TraitApi) -> bool {
    match item.kind {
        ItemKind::Macro => item.name == "api",
        ItemKind::Trait => item.name == api.trait_name,
        ItemKind::Data => {
            let variants = outline.variants(item);
            api.exports.iter().any(|export| export.name == item.name && export.variants == variants)
        }
        _ => false,
    }
}
