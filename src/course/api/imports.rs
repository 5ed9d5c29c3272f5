//! What the `use` items of a module bring into it.

use syn::{Item, UseTree};

#[derive(Default)]
pub struct UseItems {
    named: Vec<NamedUse>,
    /// The path before each `::*`.
    pub globs: Vec<Vec<String>>,
}

/// `use a::b as c` brings the path `a::b` under the name `c`.
struct NamedUse {
    name: String,
    path: Vec<String>,
}

impl UseItems {
    pub fn among<'a>(items: impl IntoIterator<Item = &'a Item>) -> UseItems {
        let mut uses = UseItems::default();
        for item in items {
            if let Item::Use(import) = item {
                uses.add(&import.tree, Vec::new());
            }
        }
        uses
    }

    /// The path that is imported as `name`.
    pub fn path_of(&self, name: &str) -> Option<&[String]> {
        let import = self.named.iter().find(|import| import.name == name)?;
        Some(&import.path)
    }

    pub fn names(&self) -> impl Iterator<Item = String> {
        self.named.iter().map(|import| import.name.clone())
    }

    /// `path` is what stands before `tree`.
    fn add(&mut self, tree: &UseTree, mut path: Vec<String>) {
        match tree {
            UseTree::Path(step) => {
                path.push(step.ident.to_string());
                self.add(&step.tree, path);
            }
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.add(tree, path.clone());
                }
            }
            UseTree::Name(last) => {
                // `use a::{self}` brings `a`.
                if last.ident != "self" {
                    path.push(last.ident.to_string());
                }
                let name = path.last().cloned().unwrap_or_default();
                self.named.push(NamedUse { name, path });
            }
            UseTree::Rename(last) => {
                path.push(last.ident.to_string());
                self.named.push(NamedUse { name: last.rename.to_string(), path });
            }
            UseTree::Glob(_) => self.globs.push(path),
        }
    }
}
