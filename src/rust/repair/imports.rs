//! Adds the import of the sheet's own names, where it is missing.

use super::draft::{Draft, Edit};
use crate::rust::api::TraitApi;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{ItemKind, Outline};
use crate::rust::{Action, tokens};

/// An unknown trait, type, struct, value, path or pattern, and an import that leads nowhere.
const UNKNOWN_NAME: [&str; 7] = ["E0405", "E0412", "E0422", "E0425", "E0433", "E0531", "E0432"];

pub fn add(draft: &mut Draft, errors: &[Diagnostic], api: &TraitApi) -> bool {
    draft.mend_each(errors, |outline, error| import(outline, error, api))
}

fn import(outline: &Outline<'_>, error: &Diagnostic, api: &TraitApi) -> Option<Edit> {
    let bytes = UNKNOWN_NAME.contains(&error.code.as_str()).then(|| error.places[0].bytes.clone())?;
    let name = *tokens::words(&error.places[0].text).first()?;
    let import = match api
        .exports
        .iter()
        .find(|known| known.name == name || known.variants.iter().any(|variant| variant == name))
    {
        Some(known) if known.name != name => format!(" use ::{}::{}::*;", api.sheet, known.name),
        Some(_) => format!(" use ::{}::*;", api.sheet),
        None => return None,
    };
    let is_around = |open: &usize| outline.bytes(*open..outline.ends[*open] + 1).contains(&bytes.start);
    let modules = outline.items.iter().enumerate().filter(|(_, item)| item.kind == ItemKind::Module);
    let module = modules
        .filter(|(_, item)| item.body.as_ref().is_some_and(is_around))
        .map(|(index, _)| index)
        .next_back();
    // After the module's last item, so that the attributes at its top stay there.
    let end = outline.bytes(outline.children(module).last()?.span.clone()).end;
    let is_there =
        |item: &crate::rust::outline::Item<'_>| outline.text[outline.bytes(item.span.clone())] == import[1..];
    (!outline.children(module).any(is_there))
        .then(|| Edit { listed_at: Some(bytes), ..Edit::insert(end, import, Action::Imported) })
}
