//! What a starter has that no case can call, apart from the functions whose types are not plain data.

use std::collections::BTreeMap;

use syn::{ImplItem, ImplItemFn, Item, ItemImpl};

use super::choice::{StarterFunction, has_stub, is_in_a_public_module};
use super::file::{ApiCrate, ApiScope, FileRole};
use crate::error::Result;

const PRIVATE: &str = "it is private, or its module is. Make it `pub`";

/// Refuses a method or a macro that the student is to write, and that no case could then call.
pub fn refuse_stubs(whole: &ApiCrate) -> Result<()> {
    for scope in whole.scopes().filter(|scope| scope.is_root() || is_in_a_public_module(*scope)) {
        for item in scope.items() {
            refuse_stub(item, scope)?;
        }
    }
    Ok(())
}

fn refuse_stub(item: &Item, scope: ApiScope<'_>) -> Result<()> {
    if let Item::Impl(block) = item
        && let Some(method) = methods(block).into_iter().find(|method| has_stub(&method.block, scope))
    {
        return Err(scope.unsupported(&method.sig, "a method").into());
    }
    if let Item::Macro(definition) = item
        && has_stub(item, scope)
    {
        return Err(scope.unsupported(&definition.ident, "a macro").into());
    }
    Ok(())
}

/// Why each is out of reach, by its path. `offered` are the functions that are not private.
pub fn methods_and_private_functions(
    whole: &ApiCrate,
    offered: &[StarterFunction<'_>],
) -> BTreeMap<String, String> {
    let mut reasons = BTreeMap::new();
    for scope in whole.scopes().filter(|scope| is_handed_out(*scope)) {
        for item in scope.items() {
            if let Item::Impl(block) = item {
                add_methods(block, scope, &mut reasons);
            }
            if let Item::Fn(function) = item
                && function.sig.ident != "main"
            {
                let path = scope.path_of(&function.sig.ident.to_string());
                if !offered.iter().any(|other| other.path == path || other.other_paths.contains(&path)) {
                    reasons.insert(path, scope.obstacle(&function.sig, PRIVATE).summary);
                }
            }
        }
    }
    reasons
}

/// A handout carries these reasons, so none may tell of a file of the solution.
fn is_handed_out(scope: ApiScope<'_>) -> bool {
    scope.module.role == FileRole::Starter && !scope.module.file.starts_with("reference/")
}

fn add_methods(block: &ItemImpl, scope: ApiScope<'_>, reasons: &mut BTreeMap<String, String>) {
    let syn::Type::Path(owner) = &*block.self_ty else { return };
    let Some(owner) = owner.path.segments.last() else { return };
    for method in methods(block) {
        let path = scope.path_of(&format!("{}::{}", owner.ident, method.sig.ident));
        reasons.insert(path, scope.unsupported(&method.sig, "a method").summary);
    }
}

fn methods(block: &ItemImpl) -> Vec<&ImplItemFn> {
    let mut methods = Vec::new();
    for member in &block.items {
        if let ImplItem::Fn(method) = member {
            methods.push(method);
        }
    }
    methods
}
