//! Reads a crate's modules, and finds which files each file imports.
//!
//! A file imports the file that defines each item that it names. A `pub use` only passes a name on, so it
//! is no import by itself. Calls of methods are not seen, since that would take the types.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Expr, ExprLit, Item, ItemMod, Lit, Meta, UseTree, Visibility};

/// The library, the command, `tme_runtime` and `tme_witness`.
pub const CRATE_ROOTS: [&str; 4] = ["lib.rs", "main.rs", "runtime/root.rs", "runtime/witness.rs"];

/// The text of each file, by its path in `src/`.
pub type Sources = BTreeMap<String, String>;

/// The names in a path, such as `crate`, `sheet` and `Sheet`.
pub type Names = Vec<String>;

/// For each file, the files that it imports, each with one path that shows it.
pub type Imports = BTreeMap<String, BTreeMap<String, String>>;

/// What one module says, apart from the modules inside it.
#[derive(Default)]
pub struct Module {
    pub file: String,
    /// The path behind each name that a `use` brings in.
    aliases: BTreeMap<String, Names>,
    /// The paths before each `::*`.
    globs: Vec<Names>,
    /// Every path in its code and in its private `use`s.
    pub mentions: Vec<Names>,
    /// Every path in its `pub use`s.
    pub re_exports: Vec<Names>,
    /// The names of its own items.
    defined: BTreeSet<String>,
}

impl Module {
    /// Notes the names that `tree` brings in, and gives their paths.
    fn read_use(&mut self, tree: &UseTree, mut path: Names) -> Vec<Names> {
        let (name, alias) = match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.read_use(&step.tree, path);
            }
            UseTree::Group(group) => {
                let mut paths = Vec::new();
                for tree in &group.items {
                    paths.extend(self.read_use(tree, path.clone()));
                }
                return paths;
            }
            UseTree::Glob(_) => {
                self.globs.push(path.clone());
                return vec![path];
            }
            UseTree::Name(name) => (&name.ident, None),
            UseTree::Rename(rename) => (&rename.ident, Some(rename.rename.to_string())),
        };
        if name != "self" {
            path.push(name.to_string());
        }
        let alias = alias.unwrap_or_else(|| path[path.len() - 1].clone());
        self.aliases.insert(alias, path.clone());
        vec![path]
    }

    /// The path that `name` stands for. `use say;` leads nowhere new, and would be followed for ever.
    fn alias(&self, name: &String) -> Option<&Names> {
        self.aliases.get(name).filter(|path| **path != [name.clone()])
    }
}

impl Visit<'_> for Module {
    fn visit_item_mod(&mut self, _: &ItemMod) {}

    fn visit_item_use(&mut self, import: &syn::ItemUse) {
        let paths = self.read_use(&import.tree, Names::new());
        match import.vis {
            Visibility::Inherited => self.mentions.extend(paths),
            _ => self.re_exports.extend(paths),
        }
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.mentions.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        visit::visit_path(self, path);
    }

    /// syn does not parse the inside of a macro call or of an attribute.
    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        let mut path = Names::new();
        // The punctuation since the last name.
        let mut between = String::new();
        for token in tokens.clone() {
            match token {
                TokenTree::Punct(punct) => {
                    between.push(punct.as_char());
                    continue;
                }
                TokenTree::Ident(name) if between == "::" => path.push(name.to_string()),
                TokenTree::Ident(_field_or_method) if between == "." => {}
                TokenTree::Ident(name) => {
                    self.mentions.push(path);
                    path = vec![name.to_string()];
                }
                TokenTree::Group(group) => self.visit_token_stream(&group.stream()),
                TokenTree::Literal(_) => {}
            }
            between.clear();
        }
        self.mentions.push(path);
    }
}

fn name_of(item: &Item) -> Option<&syn::Ident> {
    match item {
        Item::Const(item) => Some(&item.ident),
        Item::Enum(item) => Some(&item.ident),
        Item::Fn(item) => Some(&item.sig.ident),
        Item::Macro(item) => item.ident.as_ref(),
        Item::Static(item) => Some(&item.ident),
        Item::Struct(item) => Some(&item.ident),
        Item::Trait(item) => Some(&item.ident),
        Item::Type(item) => Some(&item.ident),
        _ => None,
    }
}

/// Every module, by its full path. The first name of that path is the file at its crate's root.
#[derive(Default)]
pub struct Modules {
    pub by_path: BTreeMap<Names, Module>,
}

impl Modules {
    pub fn read(sources: &Sources, roots: &[&str]) -> Modules {
        let mut modules = Modules::default();
        for root in roots {
            modules.add_file(vec![root.to_string()], root, sources);
        }
        modules.expand_globs();
        for file in sources.keys() {
            let is_reached = modules.by_path.values().any(|module| module.file == *file);
            assert!(is_reached, "no `mod` leads to {file}");
        }
        modules
    }

    fn add_file(&mut self, path: Names, file: &str, sources: &Sources) {
        let text = sources.get(file).unwrap_or_else(|| panic!("there is no {file}"));
        let parsed = syn::parse_file(text).unwrap_or_else(|fault| panic!("{file}: {fault}"));
        self.add_module(path, file, &parsed.items, sources);
    }

    fn add_module(&mut self, path: Names, file: &str, items: &[Item], sources: &Sources) {
        let mut module = Module { file: file.to_owned(), ..Module::default() };
        for item in items {
            module.visit_item(item);
            if let Some(name) = name_of(item) {
                module.defined.insert(name.to_string());
            }
            if let Item::Mod(child) = item {
                let child_path = self.free_path(&path, child.ident.to_string());
                match &child.content {
                    Some((_braces, items)) => self.add_module(child_path, file, items, sources),
                    None => self.add_file(child_path, &file_of(child, file, sources), sources),
                }
            }
        }
        self.by_path.insert(path, module);
    }

    /// Platforms may each have a module of the same name. All are read, and paths lead to the first.
    fn free_path(&self, parent: &Names, mut name: String) -> Names {
        while self.by_path.contains_key(&joined(parent, &name)) {
            name += " again";
        }
        joined(parent, &name)
    }

    /// Treats `use other::*` as a `use` of each name in `other` that the module does not have already.
    fn expand_globs(&mut self) {
        let paths: Vec<Names> = self.by_path.keys().cloned().collect();
        for path in paths {
            for glob in self.by_path[&path].globs.clone() {
                let Some(other) = self.module_at(&path, &glob) else { continue };
                let offered = self.names_in(&other);
                let taken = self.names_in(&path);
                let module = self.by_path.get_mut(&path).unwrap();
                for name in offered.difference(&taken) {
                    module.aliases.insert(name.clone(), joined(&glob, name));
                }
            }
        }
    }

    fn names_in(&self, path: &Names) -> BTreeSet<String> {
        let module = &self.by_path[path];
        let mut names = module.defined.clone();
        names.extend(module.aliases.keys().cloned());
        for other in self.by_path.keys() {
            if let Some([child]) = other.strip_prefix(path.as_slice()) {
                names.insert(child.clone());
            }
        }
        names
    }

    /// The module that `path` names in the module `from`, if it names one of ours.
    fn module_at(&self, from: &Names, path: &[String]) -> Option<Names> {
        let mut current = from.clone();
        for name in path {
            current = self.module_named(&current, name)?;
        }
        Some(current)
    }

    fn module_named(&self, from: &Names, name: &String) -> Option<Names> {
        match name.as_str() {
            "crate" => return Some(from[..1].to_vec()),
            "super" => return Some(from[..from.len() - 1].to_vec()),
            "self" => return Some(from.clone()),
            _ => {}
        }
        let child = joined(from, name);
        if self.by_path.contains_key(&child) {
            return Some(child);
        }
        let alias = self.by_path[from].alias(name)?;
        // In `use toml::toml;` the first name is a crate's.
        if alias[0] == *name {
            return None;
        }
        self.module_at(from, alias)
    }

    /// The file that defines the item that `path` names in the module `from`. A module is not an item.
    pub fn defining_file(&self, from: &Names, path: &[String]) -> Option<&String> {
        let (name, rest) = path.split_first()?;
        let inner = self.module_named(from, name);
        if let Some(inner) = &inner
            && !rest.is_empty()
        {
            return self.defining_file(inner, rest);
        }
        let module = &self.by_path[from];
        if module.defined.contains(name) {
            return Some(&module.file);
        }
        if let Some(alias) = module.alias(name) {
            // `use toml::toml;` leads to another crate, and `use lab::lab;` to a module of ours.
            let is_from_other_crate = alias[0] == *name && inner.is_none();
            return if is_from_other_crate { None } else { self.defining_file(from, alias) };
        }
        // What is left is a module, or else a local name or an item that a macro defines.
        if inner.is_some() { None } else { Some(&module.file) }
    }

    pub fn imports(&self) -> Imports {
        let mut imports = Imports::new();
        for (path, module) in &self.by_path {
            let imported = imports.entry(module.file.clone()).or_default();
            for mention in &module.mentions {
                if let Some(file) = self.defining_file(path, mention)
                    && *file != module.file
                {
                    imported.entry(file.clone()).or_insert_with(|| mention.join("::"));
                }
            }
        }
        imports
    }
}

fn joined(path: &[String], name: &str) -> Names {
    let mut longer = path.to_vec();
    longer.push(name.to_owned());
    longer
}

/// The file that `mod child;` stands for in the file `parent`.
fn file_of(child: &ItemMod, parent: &str, sources: &Sources) -> String {
    let mut folder: Vec<&str> = parent.split('/').collect();
    let parent_name = folder.pop().unwrap();
    if let Some(relative) = path_attribute(child) {
        for step in relative.split('/') {
            if step == ".." {
                folder.pop();
            } else {
                folder.push(step);
            }
        }
        return folder.join("/");
    }
    if parent_name != "mod.rs" && !CRATE_ROOTS.contains(&parent) {
        folder.push(parent_name.trim_end_matches(".rs"));
    }
    let name = child.ident.to_string();
    folder.push(&name);
    let stem = folder.join("/");
    let flat = format!("{stem}.rs");
    if sources.contains_key(&flat) { flat } else { format!("{stem}/mod.rs") }
}

fn path_attribute(module: &ItemMod) -> Option<String> {
    let attribute = module.attrs.iter().find(|attribute| attribute.path().is_ident("path"))?;
    let Meta::NameValue(pair) = &attribute.meta else { return None };
    let Expr::Lit(ExprLit { lit: Lit::Str(path), .. }) = &pair.value else { return None };
    Some(path.value())
}
