//! A file that declares part of a sheet's API.

use syn::Item;
use syn::spanned::Spanned;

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
    /// `driver.rs`, which is a module of the starter.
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
}
