//! Decides whether the wrapping is at fault, and frees the answer from it.

use super::forwarder::{FORWARDER, Wrapping};
use super::holder::{self, Holder, for_token, implements, is_asked};
use super::pasted;
use crate::rust::api::TraitApi;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::repair::cuts::is_defined_twice;
use crate::rust::repair::draft::{Draft, DraftFile};
use crate::rust::repair::edit::Edit;
use crate::rust::repair::repaired::Action;

/// What rustc says of an `impl`, or of an item in it, that does not fit the trait.
const MISFITS: [&str; 13] = [
    "E0046", "E0049", "E0050", "E0053", "E0119", "E0185", "E0186", "E0195", "E0276", "E0404", "E0407",
    "E0438", "E0449",
];
/// What rustc says of a trait or a type that it cannot find.
const NOT_FOUND: [&str; 3] = ["E0405", "E0412", "E0425"];

/// Wraps the answer anew if `errors` call for it. Once it has a `wrapping`, drops the methods that do not fit.
///
/// Tells whether anything changed.
pub fn mend(
    wrapping: &mut Option<Wrapping>,
    draft: &mut Draft,
    errors: &[Diagnostic],
    api: &TraitApi,
) -> bool {
    if let Some(wrapping) = wrapping {
        // A method that is there twice cannot be called until one copy is cut.
        let has_twins = errors.iter().any(is_defined_twice);
        return !has_twins && wrapping.drop_misfits(draft, errors, api);
    }
    let Some(holder) = holder::best(draft, api) else { return false };
    let file = draft.file(&holder.path).expect("it was just read");
    let outline = Outline::of(&file.text).expect("it was just read");
    let mut errors = errors.to_vec();
    errors.retain(|error| error.touches_glue || is_about_wrapping(&outline, &file, error, api));
    if errors.is_empty() {
        return false;
    }
    if pasted::replace_types(draft, &errors, api) {
        return true;
    }
    let block = holder.item.map(|index| &outline.items[index]);
    if let Some(block) = block
        && lacks_a_method(&outline, api)
    {
        draft.list(&file, &outline.tokens[block.keyword].bytes(), Action::MethodMissing, &errors);
    }
    let owner = block.and_then(|block| holder::owner(&outline, block));
    let edits = match (block, &owner) {
        (Some(block), Some(owner)) => rewrap_impl(&outline, block, owner, draft, api),
        _ => vec![wrap_free_functions(&outline, &holder, api)],
    };
    *wrapping = Some(Wrapping::new(holder.path, owner));
    draft.apply(&file, edits, &errors)
}

/// Whether `error` is about an `impl` that holds the answer, and not about the code in its functions.
fn is_about_wrapping(outline: &Outline<'_>, file: &DraftFile, error: &Diagnostic, api: &TraitApi) -> bool {
    let place = error.main_place();
    if place.file != file.path {
        return false;
    }
    let offset = place.bytes.start;
    let innermost = outline.items.iter().rposition(|item| outline.bytes(&item.span).contains(&offset));
    let Some(index) = innermost else { return false };
    let item = &outline.items[index];
    let is_in_head = item.body.is_none_or(|body| offset < outline.tokens[body].start);
    if !is_in_head {
        return false;
    }
    let is_misfit = MISFITS.contains(&error.code.as_str());
    if item.kind == ItemKind::Impl {
        // An unknown name counts here, but not in the head of a method, where no wrapping would mend it.
        let is_not_found = NOT_FOUND.contains(&error.code.as_str());
        return (is_misfit || is_not_found) && is_impl_of_answer(outline, index, api);
    }
    is_misfit && item.parent.is_some_and(|parent| is_impl_of_answer(outline, parent, api))
}

/// Whether the item at `index` is an `impl` that names the sheet's trait, or has one of its functions.
fn is_impl_of_answer(outline: &Outline<'_>, index: usize, api: &TraitApi) -> bool {
    let item = &outline.items[index];
    if item.kind != ItemKind::Impl {
        return false;
    }
    implements(outline, item, api) || outline.children(Some(index)).any(|child| is_asked(child, api))
}

fn lacks_a_method(outline: &Outline<'_>, api: &TraitApi) -> bool {
    let mut required = api.methods.iter().filter(|method| !method.is_provided);
    required.any(|method| outline.functions_named(&method.name).next().is_none())
}

/// Turns `impl Trait for Owner` into `impl Owner`, and includes the forwarder after it.
fn rewrap_impl(
    outline: &Outline<'_>,
    block: &Item<'_>,
    owner: &str,
    draft: &Draft,
    api: &TraitApi,
) -> Vec<Edit> {
    let mut edits = Vec::new();
    // The student may have spread the answer over several `impl`s of the trait.
    for item in outline.children(block.parent) {
        let has_same_owner = holder::owner(outline, item).as_deref() == Some(owner);
        let is_answer = item.keyword == block.keyword || implements(outline, item, api);
        if has_same_owner
            && is_answer
            && let Some(for_token) = for_token(outline, item)
        {
            let trait_and_for = item.keyword + 1..for_token + 1;
            edits.push(Edit::delete(outline.bytes(&trait_and_for), Action::Rewrapped));
        }
    }
    let mut inclusion = include_forwarder_after(outline, block);
    let is_path = owner.contains(':');
    if !is_path && !declares_type(draft, owner) {
        inclusion.text += &format!(" pub struct {owner};");
    }
    if !edits.is_empty() {
        // The repair is listed already, at the trait's name.
        inclusion.listed_at = None;
    }
    edits.push(inclusion);
    edits
}

/// Free functions stay as they are. The forwarder is included after the first.
fn wrap_free_functions(outline: &Outline<'_>, holder: &Holder, api: &TraitApi) -> Edit {
    let first = outline.children(holder.item).find(|item| is_asked(item, api));
    include_forwarder_after(outline, first.expect("a holder that is no `impl` has one of the functions"))
}

fn include_forwarder_after(outline: &Outline<'_>, item: &Item<'_>) -> Edit {
    let end = outline.bytes(&item.span).end;
    let mut edit = Edit::insert(end, format!(" ::core::include!(\"{FORWARDER}\");"), Action::Rewrapped);
    edit.listed_at = Some(outline.tokens[item.keyword].bytes());
    edit
}

fn declares_type(draft: &Draft, name: &str) -> bool {
    let words = draft.source.words();
    words.windows(2).any(|pair| matches!(pair[0], "struct" | "enum" | "type" | "as") && pair[1] == name)
}
