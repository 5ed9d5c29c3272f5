//! A file that declares part of a sheet's API, and the names that are known in it.

use syn::spanned::Spanned;
use syn::{Ident, Item, UseTree};

use crate::error::Error;
use crate::rust::api::DRIVER;
use crate::sheet::document::Document;

pub struct ApiFile<'a> {
    pub role: FileRole<'a>,
    pub document: &'a Document,
    pub items: &'a [Item],
}

pub enum FileRole<'a> {
    /// `api.rs`
    Api,
    /// `starter.rs`, in a sheet without `api.rs`.
    Starter,
    /// `driver.rs`, which also sees the names of the starter.
    Driver { starter: &'a ApiFile<'a> },
}

/// A type or a constant, and the file that defines it.
#[derive(Clone, Copy)]
pub struct DefinedItem<'a> {
    pub file: &'a ApiFile<'a>,
    pub item: &'a Item,
}

impl<'a> ApiFile<'a> {
    /// Its path from the crate's root.
    pub fn module(&self) -> String {
        match self.role {
            FileRole::Api | FileRole::Starter => "crate".to_owned(),
            FileRole::Driver { .. } => format!("crate::{DRIVER}"),
        }
    }

    /// The file that `crate::` and `super::` lead to.
    pub fn root(&'a self) -> &'a ApiFile<'a> {
        match self.role {
            FileRole::Api | FileRole::Starter => self,
            FileRole::Driver { starter } => starter,
        }
    }

    /// The text of a piece of this file.
    pub fn text_of(&self, piece: &impl Spanned) -> &'a str {
        &self.document.text[piece.span().byte_range()]
    }

    /// The one message for all that calls cannot reach.
    pub fn unsupported(&self, at: &impl Spanned, what: &str) -> Error {
        let way = match self.role {
            FileRole::Api => "A sheet without api.rs can reach it through a driver.rs",
            FileRole::Starter => "Reach it through a driver.rs, whose functions take and give plain data",
            FileRole::Driver { .. } => "A driver's own functions take and give plain data",
        };
        let message = format!("{what} is not plain data. {way}: see docs/authoring.md");
        self.document.error(at.span().byte_range(), message)
    }

    /// The sheet's own type or constant that `name` stands for in this file.
    pub fn find(&'a self, name: &Ident) -> Option<DefinedItem<'a>> {
        if let Some(item) = self.items.iter().find(|item| defines(item, name)) {
            return Some(DefinedItem { file: self, item });
        }
        match self.role {
            FileRole::Api | FileRole::Starter => None,
            FileRole::Driver { starter } => starter.find(name),
        }
    }

    /// What `use … as name` renames, or else `name`.
    pub fn original_name(&self, name: &Ident) -> String {
        for item in self.items {
            if let Item::Use(import) = item
                && let Some(original) = renamed_to(name, &import.tree)
            {
                return original.to_string();
            }
        }
        name.to_string()
    }
}

fn defines(item: &Item, name: &Ident) -> bool {
    match item {
        Item::Struct(item) => item.ident == *name,
        Item::Enum(item) => item.ident == *name,
        Item::Type(item) => item.ident == *name,
        Item::Const(item) => item.ident == *name,
        _ => false,
    }
}

fn renamed_to<'a>(name: &Ident, tree: &'a UseTree) -> Option<&'a Ident> {
    match tree {
        UseTree::Path(path) => renamed_to(name, &path.tree),
        UseTree::Group(group) => group.items.iter().find_map(|tree| renamed_to(name, tree)),
        UseTree::Rename(rename) if rename.rename == *name => Some(&rename.ident),
        _ => None,
    }
}
