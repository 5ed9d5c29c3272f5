//! Finds where the student has put the functions that the sheet asks for.

use crate::rust::api::TraitApi;
use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::repair::draft::Draft;

/// The `impl`, the module or the file whose functions are the answer.
pub struct Holder {
    pub path: String,
    /// Its index among the items of the file. `None` for the file itself.
    pub item: Option<usize>,
}

/// How much some functions look like the answer. An earlier field counts for more.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    /// How many of the sheet's functions are more than a `todo!()`.
    written: usize,
    /// How many of them are there at all.
    present: usize,
    implements_trait: bool,
}

/// The first holder of the highest merit. `None` when nothing has any.
pub fn best(draft: &Draft, api: &TraitApi) -> Option<Holder> {
    let mut best = None;
    let mut best_merit = Merit::default();
    for file in draft.modules() {
        let Some(outline) = Outline::of(&file.text) else { continue };
        for item in possible_holders(&outline) {
            let merit = merit(&outline, item, api);
            if merit > best_merit {
                best = Some(Holder { path: file.path.clone(), item });
                best_merit = merit;
            }
        }
    }
    best
}

/// The index of each `impl` and module, and then `None` for the file itself.
fn possible_holders(outline: &Outline<'_>) -> Vec<Option<usize>> {
    let mut holders = Vec::new();
    for (index, item) in outline.items.iter().enumerate() {
        if matches!(item.kind, ItemKind::Impl | ItemKind::Module) && item.body.is_some() {
            holders.push(Some(index));
        }
    }
    holders.push(None);
    holders
}

fn merit(outline: &Outline<'_>, holder: Option<usize>, api: &TraitApi) -> Merit {
    let functions: Vec<&Item<'_>> = outline.children(holder).filter(|item| is_asked(item, api)).collect();
    Merit {
        written: functions.iter().filter(|function| outline.is_written(function)).count(),
        present: functions.len(),
        implements_trait: holder.is_some_and(|index| implements(outline, &outline.items[index], api)),
    }
}

/// Whether `item` is one of the functions that the sheet asks for.
pub fn is_asked(item: &Item<'_>, api: &TraitApi) -> bool {
    item.kind == ItemKind::Function && api.methods.iter().any(|method| method.name == item.name)
}

/// The place of the `for` in `impl Trait for Type`. `None` for any other item.
pub fn for_token(outline: &Outline<'_>, item: &Item<'_>) -> Option<usize> {
    if item.kind != ItemKind::Impl {
        return None;
    }
    let head = item.keyword..item.body?;
    outline.outermost(head).find(|&at| outline.word(at) == "for")
}

/// Whether `item` is an `impl` of the sheet's trait.
pub fn implements(outline: &Outline<'_>, item: &Item<'_>, api: &TraitApi) -> bool {
    for_token(outline, item).is_some_and(|at| outline.word(at - 1) == api.trait_name)
}

/// The type that an `impl` is for, without spaces. `None` for any other item.
pub fn owner(outline: &Outline<'_>, item: &Item<'_>) -> Option<String> {
    if item.kind != ItemKind::Impl {
        return None;
    }
    let before_type = for_token(outline, item).unwrap_or(item.keyword);
    let type_tokens = before_type + 1..item.body?;
    Some(type_tokens.map(|at| outline.word(at)).collect())
}
