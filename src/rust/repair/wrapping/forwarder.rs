//! Writes the forwarder: the `impl` of the sheet's trait that calls the student's functions.

use std::collections::BTreeSet;
use std::slice;

use super::holder::{self, for_token};
use crate::rust::api::{Method, TraitApi};
use crate::rust::diagnostic::Diagnostic;
use crate::rust::glue::{Entry, Glue};
use crate::rust::outline::{Item, ItemKind, Outline};
use crate::rust::repair::draft::Draft;
use crate::rust::repair::repaired::Action;
use crate::rust::source::beside;

/// The forwarder's file, beside the student's. It has a line for each method, so an error tells which misfits.
pub const FORWARDER: &str = "tme-forwarder.rs";
/// The line of the first method. The one before it opens the `impl`.
const FIRST_METHOD_LINE: u32 = 2;
/// The type that implements the trait when the student wrote free functions.
const FREE_OWNER: &str = "__TmeFree";

/// Where the answer is, once it has been freed from the trait.
pub struct Wrapping {
    path: String,
    /// The type whose methods are the answer. `None` for free functions.
    owner: Option<String>,
    /// The methods that cannot be called as the sheet calls them.
    misfits: BTreeSet<String>,
}

/// A function of the student's that the forwarder could call. The greatest is chosen, and an earlier field
/// counts for more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct ForwardTarget {
    is_written: bool,
    is_method: bool,
}

impl Wrapping {
    pub fn new(path: String, owner: Option<String>) -> Wrapping {
        Wrapping { path, owner, misfits: BTreeSet::new() }
    }

    fn forwarder_path(&self) -> String {
        beside(&self.path, FORWARDER)
    }

    /// Stops forwarding the methods whose line has one of `errors`. Tells whether there was a new one.
    pub fn drop_misfits(&mut self, draft: &mut Draft, errors: &[Diagnostic], api: &TraitApi) -> bool {
        let Some(file) = draft.file(&self.path) else { return false };
        let Some(outline) = Outline::of(&file.text) else { return false };
        let mut dropped = false;
        for error in errors {
            let Some(method) = self.method_at(error, api) else { continue };
            let is_new = self.misfits.insert(method.name.clone());
            if !is_new {
                continue;
            }
            dropped = true;
            if let Some(function) = outline.functions_named(&method.name).next() {
                let keyword = outline.tokens[function.keyword].bytes();
                draft.list(&file, &keyword, Action::MethodMisfit, slice::from_ref(error));
            }
        }
        dropped
    }

    /// The method on whose line of the forwarder `error` is.
    fn method_at<'a>(&self, error: &Diagnostic, api: &'a TraitApi) -> Option<&'a Method> {
        let place = error.main_place();
        if place.file != self.forwarder_path() {
            return None;
        }
        let rank = place.line.checked_sub(FIRST_METHOD_LINE)?;
        api.methods.get(rank as usize)
    }

    /// Writes the forwarder for the functions that the draft still has, and points the glue at it.
    pub fn write_forwarder(&self, draft: &mut Draft, glue: &mut Glue, api: &TraitApi) {
        let Some(file) = draft.file(&self.path) else { return };
        let Some(outline) = Outline::of(&file.text) else { return };
        let module = module_of_forwarder(&outline);
        let mut lines = vec![self.first_line(api)];
        for method in &api.methods {
            let target = self.target(&outline, module, method);
            lines.push(method_line(method, target));
        }
        lines.push(last_line(api));
        draft.source.files.insert(self.forwarder_path(), lines.join("\n").into());
        glue.entry = Entry::Forwarded;
    }

    /// The `impl` is inside a `const _`, so that its imports cannot clash with the student's.
    fn first_line(&self, api: &TraitApi) -> String {
        let TraitApi { sheet, imports, trait_name, .. } = api;
        let owner = self.owner.as_deref().unwrap_or(FREE_OWNER);
        format!(
            "pub struct {FREE_OWNER}; type __TmeOwner = {owner}; \
             const _: () = {{ use ::{sheet}::*; {imports} \
             impl ::{sheet}::{trait_name} for __TmeOwner {{"
        )
    }

    /// The best function to call for `method`: a method of the owner, or a free function of `module`.
    fn target(&self, outline: &Outline<'_>, module: Option<usize>, method: &Method) -> Option<ForwardTarget> {
        if self.misfits.contains(&method.name) {
            return None;
        }
        let mut targets = Vec::new();
        for function in outline.functions_named(&method.name) {
            let is_method = self.is_method(outline, module, function);
            if is_method || function.parent == module {
                targets.push(ForwardTarget { is_written: outline.is_written(function), is_method });
            }
        }
        targets.into_iter().max()
    }

    /// Whether `function` is in an ordinary `impl` of the owner, in `module`.
    fn is_method(&self, outline: &Outline<'_>, module: Option<usize>, function: &Item<'_>) -> bool {
        let Some(parent) = function.parent else { return false };
        let block = &outline.items[parent];
        let is_for_owner = self.owner.is_some() && holder::owner(outline, block) == self.owner;
        is_for_owner && block.parent == module && for_token(outline, block).is_none()
    }
}

/// The index of the module that includes the forwarder. `None` for the top of the file.
fn module_of_forwarder(outline: &Outline<'_>) -> Option<usize> {
    let mut macros = outline.items.iter().filter(|item| item.kind == ItemKind::Macro);
    let inclusion = macros.find(|item| outline.text[outline.bytes(&item.span)].contains(FORWARDER))?;
    inclusion.parent
}

/// Without a `target`, a method keeps the trait's own body, or else is a `todo!()`.
fn method_line(method: &Method, target: Option<ForwardTarget>) -> String {
    let Method { head, name, .. } = method;
    match target {
        Some(target) => {
            let path = if target.is_method { "Self" } else { "self" };
            let arguments = method.arguments.join(", ");
            format!("{head} {{ {path}::{name}({arguments}) }}")
        }
        None if method.is_provided => String::new(),
        None => format!("{head} {{ ::core::todo!() }}"),
    }
}

/// It closes what the first line opened, and gives the glue its entry.
fn last_line(api: &TraitApi) -> String {
    let serve = format!("::{}::calls::Functions::of::<__TmeOwner>().serve()", api.sheet);
    format!("}} }}; impl crate::__TmeEntry {{ pub fn serve() {{ {serve} }} }}")
}
