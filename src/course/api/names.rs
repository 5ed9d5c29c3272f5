//! What a name stands for, by Rust's own rules. A driver is a module of the starter, so it has only those of the
//! starter's names that it imports, and the starter has none of the driver's.

use syn::Item;

use super::file::{ApiScope, DefinedItem, FileRole};
use super::imports::UseItems;

/// How many imports may be followed in a row. Past this, they go round in a circle.
const MOST_IMPORTS: usize = 8;

pub enum Meaning<'a> {
    /// Something that one of the sheet's modules defines.
    Own(DefinedItem<'a>),
    Module(ApiScope<'a>),
    /// Anything else, by the name that it has where it is defined. What comes from a dependency keeps its
    /// whole path, so that it is not taken for the standard type of the same name.
    Outside(String),
}

/// One name may stand for a thing of each of these at once, as in `mod parse; pub use parse::parse;`.
#[derive(Clone, Copy, PartialEq)]
pub enum Namespace {
    /// Modules, types, and the constants that a type may mention.
    Types,
    Functions,
}

/// What the path of a type or of a constant stands for in `scope`.
pub fn meaning<'a>(path: &syn::Path, scope: ApiScope<'a>) -> Meaning<'a> {
    let segments: Vec<String> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    follow(&segments, scope, Namespace::Types).unwrap_or_else(|| outside(&segments, scope))
}

/// `None` if the sheet neither defines nor imports what `path` leads to.
pub fn follow<'a>(path: &[String], scope: ApiScope<'a>, namespace: Namespace) -> Option<Meaning<'a>> {
    NameSearch::default().follow(path, scope, namespace)
}

fn outside<'a>(path: &[String], scope: ApiScope<'a>) -> Meaning<'a> {
    if path.len() > 1 && scope.whole.dependencies.contains(&path[0]) {
        return Meaning::Outside(path.join("::"));
    }
    Meaning::Outside(path.last().cloned().unwrap_or_default())
}

#[derive(Default)]
struct NameSearch {
    /// How many named imports are being followed.
    imports: usize,
    /// The paths of the names that are being looked for through globs, or were in vain. Two modules may
    /// import all of each other.
    sought: Vec<String>,
}

impl NameSearch {
    fn follow<'a>(
        &mut self,
        path: &[String],
        from: ApiScope<'a>,
        namespace: Namespace,
    ) -> Option<Meaning<'a>> {
        let (name, modules) = path.split_last()?;
        let scope = self.module_at(modules, from)?;
        self.look_up(name, scope, namespace)
    }

    /// `None` if `path` leads out of the sheet's modules.
    fn module_at<'a>(&mut self, path: &[String], mut scope: ApiScope<'a>) -> Option<ApiScope<'a>> {
        for step in path {
            let Meaning::Module(next) = self.look_up(step, scope, Namespace::Types)? else { return None };
            scope = next;
        }
        Some(scope)
    }

    /// A module's own definitions and named imports hide what its globs bring.
    fn look_up<'a>(&mut self, name: &str, scope: ApiScope<'a>, namespace: Namespace) -> Option<Meaning<'a>> {
        if let Some(meaning) = defined(name, scope, namespace) {
            return Some(meaning);
        }
        let uses = UseItems::among(scope.items());
        let Some(path) = uses.path_of(name) else {
            return self.look_through(&uses.globs, name, scope, namespace);
        };
        if self.imports == MOST_IMPORTS {
            return None;
        }
        self.imports += 1;
        let mut meaning = self.follow(path, scope, namespace);
        if meaning.is_none() && scope.whole.imports_from_the_root {
            meaning = self.follow(path, scope.whole.root(), namespace);
        }
        self.imports -= 1;
        Some(meaning.unwrap_or_else(|| outside(path, scope)))
    }

    fn look_through<'a>(
        &mut self,
        globs: &[Vec<String>],
        name: &str,
        scope: ApiScope<'a>,
        namespace: Namespace,
    ) -> Option<Meaning<'a>> {
        let sought = scope.path_of(name);
        if self.sought.contains(&sought) {
            return None;
        }
        self.sought.push(sought.clone());
        for glob in globs {
            if let Some(source) = self.module_at(glob, scope)
                && let Some(meaning) = self.look_up(name, source, namespace)
            {
                self.sought.retain(|other| *other != sought);
                return Some(meaning);
            }
        }
        None
    }
}

/// What `name` stands for without any import.
fn defined<'a>(name: &str, scope: ApiScope<'a>, namespace: Namespace) -> Option<Meaning<'a>> {
    if namespace == Namespace::Types
        && let Some(module) = module_named(name, scope)
    {
        return Some(Meaning::Module(module));
    }
    let item = scope.items().iter().find(|item| defines(item, name, namespace))?;
    // Of `api.rs`, the glue can name only what is at the top.
    if scope.module.role == FileRole::Api && !scope.is_root() {
        return Some(Meaning::Outside(name.to_owned()));
    }
    Some(Meaning::Own(DefinedItem { scope, item }))
}

fn module_named<'a>(name: &str, scope: ApiScope<'a>) -> Option<ApiScope<'a>> {
    match name {
        "self" => Some(scope),
        "crate" => Some(scope.whole.root()),
        "super" => scope.parent(),
        _ => scope.child(name),
    }
}

fn defines(item: &Item, name: &str, namespace: Namespace) -> bool {
    match (item, namespace) {
        (Item::Struct(item), Namespace::Types) => item.ident == name,
        (Item::Enum(item), Namespace::Types) => item.ident == name,
        (Item::Type(item), Namespace::Types) => item.ident == name,
        (Item::Const(item), Namespace::Types) => item.ident == name,
        (Item::Fn(item), Namespace::Functions) => item.sig.ident == name,
        _ => false,
    }
}
