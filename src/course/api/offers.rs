//! The paths by which code at the crate's root can name the starter's functions and types.

use std::collections::VecDeque;

use syn::{Item, Visibility};

use super::file::{ApiScope, DefinedItem, FileRole, is_seen_from_the_root};
use super::imports::UseItems;
use super::names::{Meaning, Namespace, follow};

/// An item under one of its paths. A `pub use` gives it another.
pub struct Offer<'a> {
    /// Such as `area::square`.
    pub path: String,
    pub defined: DefinedItem<'a>,
}

/// A module, and the way to it.
struct Route<'a> {
    /// Empty, or a path that ends with `::`.
    prefix: String,
    /// The modules on the way, this one last.
    scopes: Vec<ApiScope<'a>>,
}

/// Those with the shortest paths come first, and then they are in the order of their declaration.
pub fn offers(root: ApiScope<'_>, namespace: Namespace) -> Vec<Offer<'_>> {
    let mut offers = Vec::new();
    let mut waiting = VecDeque::from([Route { prefix: String::new(), scopes: vec![root] }]);
    while let Some(route) = waiting.pop_front() {
        let scope = *route.scopes.last().expect("a route starts at the root");
        for name in offered_names(scope, &mut Vec::new()) {
            let path = format!("{}{name}", route.prefix);
            let name = [name];
            if let Some(Meaning::Own(defined)) = follow(&name, scope, namespace)
                && offered_name(defined.item, defined.scope).is_some()
            {
                offers.push(Offer { path: path.clone(), defined });
            }
            if let Some(Meaning::Module(inner)) = follow(&name, scope, Namespace::Types)
                && inner.module.is_visible
                && !is_among(inner, &route.scopes)
            {
                let mut scopes = route.scopes.clone();
                scopes.push(inner);
                waiting.push_back(Route { prefix: format!("{path}::"), scopes });
            }
        }
    }
    offers
}

/// The path by which the glue names the type `name`, if there is one.
pub fn path_of_type(own: DefinedItem<'_>, name: &str) -> Option<String> {
    let scope = own.scope;
    if scope.is_root() || scope.module.role == FileRole::Driver {
        return Some(scope.path_of(name));
    }
    let all = offers(scope.whole.root(), Namespace::Types);
    let offer = all.into_iter().find(|offer| offer.defined.is_same_as(own))?;
    Some(offer.path)
}

fn is_among(scope: ApiScope<'_>, others: &[ApiScope<'_>]) -> bool {
    others.iter().any(|other| other.module.path == scope.module.path)
}

/// Its own, then those of its `pub use`s. `seen` are the modules whose names are listed already.
fn offered_names<'a>(scope: ApiScope<'a>, seen: &mut Vec<ApiScope<'a>>) -> Vec<String> {
    if is_among(scope, seen) {
        return Vec::new();
    }
    seen.push(scope);
    let mut names: Vec<String> = scope.items().iter().filter_map(|item| offered_name(item, scope)).collect();
    let exports = UseItems::among(scope.items().iter().filter(|item| is_export(item, scope)));
    names.extend(exports.names());
    for glob in &exports.globs {
        if let Some(Meaning::Module(source)) = follow(glob, scope, Namespace::Types) {
            names.extend(offered_names(source, seen));
        }
    }
    let mut each_once = Vec::new();
    for name in names {
        if !each_once.contains(&name) {
            each_once.push(name);
        }
    }
    each_once
}

fn is_export(item: &Item, scope: ApiScope<'_>) -> bool {
    matches!(item, Item::Use(import) if is_offered(&import.vis, scope))
}

fn offered_name(item: &Item, scope: ApiScope<'_>) -> Option<String> {
    let (visibility, name) = match item {
        Item::Mod(item) => return Some(item.ident.to_string()),
        Item::Fn(item) => (&item.vis, &item.sig.ident),
        Item::Struct(item) => (&item.vis, &item.ident),
        Item::Enum(item) => (&item.vis, &item.ident),
        _ => return None,
    };
    if is_offered(visibility, scope) { Some(name.to_string()) } else { None }
}

fn is_offered(visibility: &Visibility, scope: ApiScope<'_>) -> bool {
    is_seen_from_the_root(visibility, &scope.module.path)
}
