//! The modules that declare a sheet's API.

use std::rc::Rc;

use syn::spanned::Spanned;
use syn::{Item, Visibility};

use crate::error::Error;
use crate::sheet::document::Document;

/// All of them, the root first.
#[derive(Default)]
pub struct ApiCrate {
    pub modules: Vec<ApiModule>,
    /// The names of the crates that it depends on.
    pub dependencies: Vec<String>,
    /// In edition 2015, the path of a `use` needs no `crate::`.
    pub imports_from_the_root: bool,
}

/// A file, or a `mod name { … }` in one.
pub struct ApiModule {
    pub role: FileRole,
    /// From the crate's root, for which it is empty.
    pub path: Vec<String>,
    /// That of its file, in the course.
    pub file: String,
    pub document: Rc<Document>,
    pub items: Vec<Item>,
    /// Whether code at the crate's root may name it, once it can name the module around it.
    pub is_visible: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum FileRole {
    /// `api.rs`
    Api,
    /// The starter, in a sheet without `api.rs`.
    Starter,
    /// `driver.rs`, which is a module of the starter.
    Driver,
}

/// One module, among the others.
#[derive(Clone, Copy)]
pub struct ApiScope<'a> {
    pub whole: &'a ApiCrate,
    pub module: &'a ApiModule,
}

/// A type, a constant or a function, and the module that defines it.
#[derive(Clone, Copy)]
pub struct DefinedItem<'a> {
    pub scope: ApiScope<'a>,
    pub item: &'a Item,
}

/// Something that calls cannot reach.
pub struct Obstacle {
    /// With an excerpt of the code.
    error: Error,
    /// The same on one line.
    pub summary: String,
}

impl From<Obstacle> for Error {
    fn from(obstacle: Obstacle) -> Error {
        obstacle.error
    }
}

impl ApiCrate {
    pub fn root(&self) -> ApiScope<'_> {
        ApiScope { whole: self, module: &self.modules[0] }
    }

    pub fn scopes(&self) -> impl Iterator<Item = ApiScope<'_>> {
        self.modules.iter().map(|module| ApiScope { whole: self, module })
    }
}

impl<'a> ApiScope<'a> {
    pub fn items(self) -> &'a [Item] {
        &self.module.items
    }

    pub fn is_root(self) -> bool {
        self.module.path.is_empty()
    }

    pub fn parent(self) -> Option<ApiScope<'a>> {
        let (_own_name, path) = self.module.path.split_last()?;
        self.whole.scopes().find(|other| other.module.path == path)
    }

    pub fn child(self, name: &str) -> Option<ApiScope<'a>> {
        let mut path = self.module.path.clone();
        path.push(name.to_owned());
        self.whole.scopes().find(|other| other.module.path == path)
    }

    /// The path of its item `name`, as in `area::square`.
    pub fn path_of(self, name: &str) -> String {
        let mut path = self.module.path.clone();
        path.push(name.to_owned());
        path.join("::")
    }

    /// The text of a piece of this module.
    pub fn text_of(self, piece: &impl Spanned) -> &'a str {
        &self.module.document.text[piece.span().byte_range()]
    }

    /// The one message for all that is not plain data.
    pub fn unsupported(self, at: &impl Spanned, what: &str) -> Obstacle {
        let way = match self.module.role {
            FileRole::Api => "A sheet without api.rs can reach it through a driver.rs",
            FileRole::Starter => "Reach it through a driver.rs, whose functions take and give plain data",
            FileRole::Driver => "A driver's own functions take and give plain data",
        };
        self.obstacle(at, &format!("{what} is not plain data. {way}: see docs/authoring.md"))
    }

    pub fn obstacle(self, at: &impl Spanned, message: &str) -> Obstacle {
        let ApiModule { file, document, .. } = self.module;
        let line = at.span().start().line;
        Obstacle {
            error: document.error(at.span().byte_range(), message),
            summary: format!("{file}:{line}: {message}"),
        }
    }
}

impl DefinedItem<'_> {
    pub fn is_same_as(self, other: DefinedItem<'_>) -> bool {
        std::ptr::eq(self.item, other.item)
    }
}

/// Whether code at the crate's root may name an item of the module at `path` that has this `visibility`.
pub fn is_seen_from_the_root(visibility: &Visibility, path: &[String]) -> bool {
    match visibility {
        Visibility::Public(_) => true,
        Visibility::Restricted(within) => {
            within.path.is_ident("crate") || (within.path.is_ident("super") && path.len() == 1)
        }
        Visibility::Inherited => false,
    }
}
