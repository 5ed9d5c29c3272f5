//! Grades right code in the wrong wrapping.
//!
//! The student's `impl` of the sheet's trait becomes an ordinary one, in which `pub`, helpers and any
//! signature are allowed. A new `impl` of the trait forwards each method that is there and fits.

use std::collections::BTreeSet;

use super::cuts::DEFINED_TWICE;
use super::draft::{Draft, Edit};
use crate::rust::Action;
use crate::rust::api::TraitApi;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::glue::{Entry, Glue};
use crate::rust::outline::{Item, ItemKind, Outline};

/// What rustc says of an `impl` that does not fit its trait, or of a trait or a type that it cannot find.
const MISFITS: [&str; 16] = [
    "E0046", "E0049", "E0050", "E0053", "E0119", "E0185", "E0186", "E0195", "E0276", "E0404", "E0405",
    "E0407", "E0412", "E0425", "E0438", "E0449",
];
/// The forwarding `impl`, beside the student's file. It has a line for each method.
const FORWARDER: &str = "tme-forwarder.rs";

pub struct Wrapping {
    file: String,
    /// The type whose methods are the answer. `None` for free functions.
    owner: Option<String>,
    /// The methods that cannot be called as the sheet calls them.
    misfits: BTreeSet<String>,
}

/// Functions that may be the answer: those of an `impl`, or of a module.
struct Holder {
    file: String,
    /// Its index among the items of the file. `None` for the file itself.
    item: Option<usize>,
    /// How many of the sheet's functions it has written, has at all, and whether it names the trait.
    merit: (usize, usize, bool),
}

pub fn mend(
    wrapping: &mut Option<Wrapping>,
    draft: &mut Draft,
    errors: &[Diagnostic],
    api: &TraitApi,
) -> bool {
    if let Some(wrapping) = wrapping {
        // A method that is there twice cannot be called until one copy is cut.
        let has_twins = errors.iter().any(|error| DEFINED_TWICE.contains(&error.code.as_str()));
        return !has_twins && wrapping.drop_misfits(draft, errors, api);
    }
    let holders = draft.modules().into_iter().flat_map(|(file, text)| holders(&file, &text, api));
    let Some(holder) =
        holders.rev().max_by_key(|holder| holder.merit).filter(|holder| holder.merit > (0, 0, false))
    else {
        return false;
    };
    let text = draft.text(&holder.file).expect("it was just read");
    let outline = Outline::of(&text).expect("it was just read");
    let errors = Vec::from_iter(
        errors
            .iter()
            .filter(|error| error.touches_glue || is_misfit(&outline, &holder.file, error, api))
            .cloned(),
    );
    if errors.is_empty() {
        return false;
    }
    if replace_pasted_types(draft, &errors, api) {
        return true;
    }
    let (owner, edits) = unwrap(&outline, &holder, draft, api);
    let named =
        |name: &str| outline.items.iter().any(|item| item.kind == ItemKind::Function && item.name == name);
    if let Some(item) = holder
        .item
        .filter(|_| api.methods.iter().any(|function| !function.is_provided && !named(&function.name)))
    {
        let keyword = outline.items[item].keyword;
        draft.list(&holder.file, &text, outline.bytes(keyword..keyword + 1), Action::MethodMissing, &errors);
    }
    *wrapping = Some(Wrapping { file: holder.file.clone(), owner, misfits: BTreeSet::new() });
    draft.apply(&holder.file, edits, &errors)
}

fn holders(file: &str, text: &str, api: &TraitApi) -> Vec<Holder> {
    let Some(outline) = Outline::of(text) else { return Vec::new() };
    let holder = |item: Option<usize>| {
        let functions = Vec::from_iter(outline.children(item).filter(|function| is_asked(function, api)));
        let written =
            functions.iter().filter(|function| function.body.is_some_and(|body| !outline.is_stub(body)));
        let names_trait = item.is_some_and(|item| implements(&outline, &outline.items[item], api));
        Holder { file: file.to_owned(), item, merit: (written.count(), functions.len(), names_trait) }
    };
    let blocks = (0..outline.items.len()).filter(|index| {
        matches!(outline.items[*index], Item { kind: ItemKind::Impl | ItemKind::Module, body: Some(_), .. })
    });
    blocks.map(Some).chain([None]).map(holder).collect()
}

fn is_asked(item: &Item<'_>, api: &TraitApi) -> bool {
    item.kind == ItemKind::Function && api.methods.iter().any(|function| function.name == item.name)
}

/// The `for` of an `impl` of some trait.
fn for_token(outline: &Outline<'_>, item: &Item<'_>) -> Option<usize> {
    outline
        .outermost(item.keyword..item.body?)
        .find(|at| item.kind == ItemKind::Impl && outline.word(*at) == "for")
}

fn implements(outline: &Outline<'_>, item: &Item<'_>, api: &TraitApi) -> bool {
    for_token(outline, item).is_some_and(|at| outline.word(at - 1) == api.trait_name)
}

/// The type that an `impl` is for, without spaces.
fn owner(outline: &Outline<'_>, item: &Item<'_>) -> Option<String> {
    let start = for_token(outline, item).unwrap_or(item.keyword) + 1;
    (item.kind == ItemKind::Impl).then_some((start..item.body?).map(|at| outline.word(at)).collect())
}

/// Whether `error` is about an `impl` that holds the answer, and not about the code in its functions.
fn is_misfit(outline: &Outline<'_>, file: &str, error: &Diagnostic, api: &TraitApi) -> bool {
    let place = &error.places[0];
    let Some(index) =
        outline.items.iter().rposition(|item| outline.bytes(item.span.clone()).contains(&place.bytes.start))
    else {
        return false;
    };
    let item = &outline.items[index];
    let block = if item.kind == ItemKind::Impl {
        Some(index)
    } else {
        item.parent.filter(|_| !["E0412", "E0425", "E0405"].contains(&error.code.as_str()))
    };
    let holds_answer = |block: usize| {
        outline.items[block].kind == ItemKind::Impl
            && (implements(outline, &outline.items[block], api)
                || outline.children(Some(block)).any(|function| is_asked(function, api)))
    };
    let in_head = item.body.is_none_or(|body| place.bytes.start < outline.tokens[body].start);
    place.file == file && MISFITS.contains(&error.code.as_str()) && in_head && block.is_some_and(holds_answer)
}

/// A copy of one of the sheet's types is another type to rustc. It gives way to the real one.
fn replace_pasted_types(draft: &mut Draft, errors: &[Diagnostic], api: &TraitApi) -> bool {
    let mut replaced = false;
    for (file, text) in draft.modules() {
        let Some(outline) = Outline::of(&text) else { continue };
        let is_pasted = |item: &&Item<'_>| match item.kind {
            ItemKind::Macro => item.name == "api",
            ItemKind::Trait => item.name == api.trait_name,
            ItemKind::Data => api
                .exports
                .iter()
                .any(|known| known.name == item.name && known.variants == outline.variants(item)),
            _ => false,
        };
        let edit = |item: &Item<'_>| Edit {
            text: format!(" pub use ::{}::*;", api.sheet),
            ..Edit::remove(&outline, item.span.clone(), Action::TypeReplaced)
        };
        replaced |= draft.apply(&file, outline.items.iter().filter(is_pasted).map(edit).collect(), errors);
    }
    replaced
}

/// The type that holds the answer, and the edits that free it from the trait and call the forwarder in.
fn unwrap(
    outline: &Outline<'_>,
    holder: &Holder,
    draft: &Draft,
    api: &TraitApi,
) -> (Option<String>, Vec<Edit>) {
    let block = holder.item.map(|index| &outline.items[index]);
    let own = block.and_then(|block| owner(outline, block));
    let module = if own.is_some() { block.and_then(|block| block.parent) } else { holder.item };
    let mut edits = Vec::new();
    let mut added = format!(" ::core::include!(\"{FORWARDER}\");");
    if let (Some(own), Some(block)) = (&own, block) {
        let twins = outline.children(module).filter(|item| owner(outline, item).as_ref() == Some(own));
        for item in twins.filter(|item| item.keyword == block.keyword || implements(outline, item, api)) {
            let to_trait = for_token(outline, item).map(|at| outline.bytes(item.keyword + 1..at + 1));
            edits.extend(to_trait.map(|bytes| Edit::new(bytes, "", Action::Rewrapped)));
        }
        let is_declared = draft
            .source
            .words()
            .windows(2)
            .any(|pair| matches!(pair[0], "struct" | "enum" | "type" | "as") && pair[1] == own);
        if !is_declared && !own.contains(':') {
            added += &format!(" pub struct {own};");
        }
    }
    let first =
        block.filter(|_| own.is_some()).or_else(|| outline.children(module).find(|item| is_asked(item, api)));
    let first = first.expect("it holds something");
    let listed_at = edits.is_empty().then(|| outline.bytes(first.keyword..first.keyword + 1));
    edits.push(Edit {
        listed_at,
        ..Edit::insert(outline.bytes(first.span.clone()).end, added, Action::Rewrapped)
    });
    (own, edits)
}

impl Wrapping {
    fn forwarder(&self) -> String {
        crate::rust::source::beside(&self.file, FORWARDER)
    }

    fn drop_misfits(&mut self, draft: &mut Draft, errors: &[Diagnostic], api: &TraitApi) -> bool {
        let (known, text, forwarder) =
            (self.misfits.len(), draft.text(&self.file).unwrap_or_default(), self.forwarder());
        let Some(outline) = Outline::of(&text) else { return false };
        for error in errors.iter().filter(|error| error.places[0].file == forwarder) {
            let function =
                (error.places[0].line as usize).checked_sub(2).and_then(|rank| api.methods.get(rank));
            let Some(function) = function.filter(|function| self.misfits.insert(function.name.clone()))
            else {
                continue;
            };
            if let Some(own) = outline
                .items
                .iter()
                .find(|item| item.kind == ItemKind::Function && item.name == function.name)
            {
                let bytes = outline.bytes(own.keyword..own.keyword + 1);
                draft.list(&self.file, &text, bytes, Action::MethodMisfit, std::slice::from_ref(error));
            }
        }
        self.misfits.len() > known
    }

    /// Writes the forwarder for the functions that the draft still has, and points the glue at it.
    pub fn write(&self, draft: &mut Draft, glue: &mut Glue, api: &TraitApi) {
        let text = draft.text(&self.file).unwrap_or_default();
        let Some(outline) = Outline::of(&text) else { return };
        let is_call = |item: &&Item<'_>| {
            item.kind == ItemKind::Macro && outline.text[outline.bytes(item.span.clone())].contains(FORWARDER)
        };
        let module = outline.items.iter().find(is_call).and_then(|call| call.parent);
        let is_method = |item: &Item<'_>| {
            let block = item.parent.map(|block| &outline.items[block]).filter(|block| block.parent == module);
            self.owner.is_some()
                && block.is_some_and(|block| {
                    for_token(&outline, block).is_none() && owner(&outline, block) == self.owner
                })
        };
        let (sheet, owner) = (&api.sheet, self.owner.as_deref().unwrap_or("__TmeFree"));
        let mut lines = vec![format!(
            "pub struct __TmeFree; type __TmeOwner = {owner}; const _: () = {{ use ::{sheet}::*; {} impl ::{sheet}::{} for __TmeOwner {{",
            api.imports, api.trait_name
        )];
        for function in &api.methods {
            let own = outline
                .items
                .iter()
                .filter(|item| item.kind == ItemKind::Function && item.name == function.name);
            let callees = own.filter_map(|item| {
                let path =
                    if is_method(item) { "Self" } else { (item.parent == module).then_some("self")? };
                Some((item.body.is_some_and(|body| !outline.is_stub(body)), path == "Self", path))
            });
            let (head, name, arguments) = (&function.head, &function.name, function.arguments.join(", "));
            lines.push(match callees.max().filter(|_| !self.misfits.contains(name)) {
                Some((.., path)) => format!("{head} {{ {path}::{name}({arguments}) }}"),
                None if function.is_provided => String::new(),
                None => format!("{head} {{ ::core::todo!() }}"),
            });
        }
        lines.push(format!("}} }}; impl crate::__TmeEntry {{ pub fn serve() {{ ::{sheet}::calls::Functions::of::<__TmeOwner>().serve() }} }}"));
        draft.source.files.insert(self.forwarder(), lines.join("\n").into());
        glue.entry = Entry::Forwarded;
    }
}
