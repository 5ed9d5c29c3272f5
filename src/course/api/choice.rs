//! Chooses which of the starter's functions a submission must have, and under which path.

use syn::Item;
use syn::spanned::Spanned;

use super::asked::AskedFunctions;
use super::callee::identifier;
use super::exports::is_public;
use super::file::{ApiCrate, ApiScope};
use super::names::Namespace;
use super::offers::{Offer, offers};
use crate::rust::tokens;
use crate::sheet::paths::last_name;

pub struct FunctionChoice<'a> {
    pub asked: AskedFunctions,
    /// A call's path may start with it.
    pub crate_name: &'a str,
    /// Whether the starter is one file, and the sheet has neither tests nor runs.
    pub is_all_about_calls: bool,
    pub has_driver: bool,
}

/// A function that code at the crate's root can name.
pub struct StarterFunction<'a> {
    /// The first that a case writes, or else the shortest.
    pub path: String,
    pub other_paths: Vec<String>,
    pub head: &'a syn::Signature,
    pub scope: ApiScope<'a>,
    /// One that is not is spare: `tme eval` may call it, and a student may change it.
    pub is_needed: bool,
    is_stub: bool,
}

impl FunctionChoice<'_> {
    pub fn functions<'a>(&self, whole: &'a ApiCrate) -> Vec<StarterFunction<'a>> {
        let offers = offers(whole.root(), Namespace::Functions);
        let mut functions = Vec::new();
        for (rank, offer) in offers.iter().enumerate() {
            let is_same = |other: &Offer<'_>| other.defined.is_same_as(offer.defined);
            let is_first = !offers[..rank].iter().any(is_same);
            if let Item::Fn(function) = offer.defined.item
                && is_first
                && offer.path != "main"
            {
                let paths =
                    offers.iter().filter(|other| is_same(other)).map(|same| same.path.clone()).collect();
                functions.push(self.function(function, offer.defined.scope, paths));
            }
        }
        self.need_those_named_by_last_name(&mut functions);
        // Calls are drawn for the functions that have a `todo!()`, or for all if none has.
        if self.asked.draws_any && !self.is_all_about_calls {
            let has_stubs = functions.iter().any(|function| function.is_stub);
            for function in &mut functions {
                if function.is_stub || !has_stubs {
                    function.is_needed = true;
                }
            }
        }
        functions
    }

    /// `Call::square` asks for `area::square`, unless the starter has another function of that name.
    fn need_those_named_by_last_name(&self, functions: &mut [StarterFunction<'_>]) {
        let paths: Vec<String> = functions.iter().map(|function| function.path.clone()).collect();
        for function in functions {
            let namesakes = paths.iter().filter(|path| last_name(path) == last_name(&function.path));
            if namesakes.count() == 1 && self.asked.names_by_last_name(&function.path) {
                function.is_needed = true;
            }
        }
    }

    fn function<'a>(
        &self,
        function: &'a syn::ItemFn,
        scope: ApiScope<'a>,
        mut paths: Vec<String>,
    ) -> StarterFunction<'a> {
        let is_stub = has_stub(&function.block, scope);
        let is_at_the_top = scope.is_root() && is_public(&function.vis);
        let is_to_write = is_stub && !self.has_driver && is_in_a_public_module(scope);
        let is_implied = self.is_all_about_calls && (is_at_the_top || is_to_write);

        let asked = self.rank_of_asked(&paths);
        let path = paths.remove(asked.unwrap_or(0));
        let is_needed = is_implied || asked.is_some();
        StarterFunction { path, other_paths: paths, head: &function.sig, scope, is_needed, is_stub }
    }

    /// Which of the `paths` of one function the sheet writes first.
    fn rank_of_asked(&self, paths: &[String]) -> Option<usize> {
        for written in &self.asked.paths {
            if let Some(rank) = paths.iter().position(|path| self.is_spelled(path, written)) {
                return Some(rank);
            }
        }
        paths.iter().position(|path| self.asked.variants.contains(&identifier(path)))
    }

    fn is_spelled(&self, path: &str, written: &str) -> bool {
        let Some(before) = written.strip_suffix(&path.replace("r#", "")) else { return false };
        before.is_empty() || before == "crate::" || before == format!("{}::", self.crate_name)
    }
}

/// Whether `scope` is, or lies in, a `pub mod` of the crate's root.
pub fn is_in_a_public_module(scope: ApiScope<'_>) -> bool {
    let Some(outermost) = scope.module.path.first() else { return false };
    for item in scope.whole.root().items() {
        if let Item::Mod(module) = item
            && module.ident == outermost
            && is_public(&module.vis)
        {
            return true;
        }
    }
    false
}

pub fn has_stub(code: &impl Spanned, scope: ApiScope<'_>) -> bool {
    let words = tokens::words(scope.text_of(code));
    words.windows(2).any(|pair| tokens::starts_stub(pair[0], pair[1]))
}
