//! What a name stands for, by Rust's own rules. A driver is a module of the starter, so it has only those of the
//! starter's names that it imports, and the starter has none of the driver's.

use syn::Item;

use super::file::{ApiFile, DefinedItem};
use super::imports::UseItems;

/// How many imports may be followed in a row. Past this, they go round in a circle.
const MOST_IMPORTS: usize = 8;

pub enum Meaning<'a> {
    /// A type or a constant at the top of one of the sheet's files.
    Own(DefinedItem<'a>),
    /// Anything else, by the name that it has where it is defined.
    Outside(String),
}

/// What `path` stands for where `file` writes it.
pub fn meaning<'a>(path: &syn::Path, file: &'a ApiFile<'a>) -> Meaning<'a> {
    let segments: Vec<String> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    let last = segments.last().expect("a path has a name");
    let top = Module { file, inline: Vec::new() };
    top.follow(&segments, 0).unwrap_or_else(|| Meaning::Outside(last.clone()))
}

/// The top of a file, or a `mod name { .. }` in it.
#[derive(Clone)]
struct Module<'a> {
    file: &'a ApiFile<'a>,
    /// The items of each `mod` that leads here from the top of the file.
    inline: Vec<&'a [Item]>,
}

impl<'a> Module<'a> {
    fn items(&self) -> &'a [Item] {
        self.inline.last().copied().unwrap_or(self.file.items)
    }

    /// `None` if the sheet neither defines nor imports what `path` leads to.
    fn follow(&self, path: &[String], imports: usize) -> Option<Meaning<'a>> {
        let (name, modules) = path.split_last()?;
        self.module_at(modules)?.look_up(name, imports)
    }

    /// A module's own definitions and named imports hide what its globs bring.
    fn look_up(&self, name: &str, imports: usize) -> Option<Meaning<'a>> {
        if let Some(item) = self.items().iter().find(|item| defines(item, name)) {
            // The glue can name only what is at the top of a file.
            if !self.inline.is_empty() {
                return Some(Meaning::Outside(name.to_owned()));
            }
            return Some(Meaning::Own(DefinedItem { file: self.file, item }));
        }
        if imports == MOST_IMPORTS {
            return None;
        }
        let uses = UseItems::among(self.items());
        if let Some(path) = uses.path_of(name) {
            let original = Meaning::Outside(path.last()?.clone());
            return Some(self.follow(path, imports + 1).unwrap_or(original));
        }
        uses.globs.iter().find_map(|glob| self.module_at(glob)?.look_up(name, imports + 1))
    }

    /// `None` if `path` leads out of the sheet's files.
    fn module_at(&self, path: &[String]) -> Option<Module<'a>> {
        let root = Module { file: self.file.root(), inline: Vec::new() };
        let mut module = self.clone();
        for step in path {
            match step.as_str() {
                "self" => {}
                "crate" => module = root.clone(),
                "super" if module.inline.is_empty() => module = root.clone(),
                "super" => module.inline.truncate(module.inline.len() - 1),
                name => module.inline.push(inline_module(module.items(), name)?),
            }
        }
        Some(module)
    }
}

fn inline_module<'a>(items: &'a [Item], name: &str) -> Option<&'a [Item]> {
    for item in items {
        if let Item::Mod(module) = item
            && module.ident == name
            && let Some((_braces, inside)) = &module.content
        {
            return Some(inside);
        }
    }
    None
}

fn defines(item: &Item, name: &str) -> bool {
    match item {
        Item::Struct(item) => item.ident == name,
        Item::Enum(item) => item.ident == name,
        Item::Type(item) => item.ident == name,
        Item::Const(item) => item.ident == name,
        _ => false,
    }
}
