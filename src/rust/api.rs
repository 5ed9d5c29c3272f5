//! A sheet's API: its types, and the glue that is generated from them. A handout carries the result.

use serde::{Deserialize, Serialize};

use crate::sheet::signature::Signature;

/// The modules that are added to a submission for a sheet in ordinary Rust.
pub const CALLS: &str = "__tme_calls";
pub const DRIVER: &str = "__tme_driver";
/// Under this `cfg`, the module [`CALLS`] leaves out the functions that no case asks for.
pub const WITHOUT_SPARES: &str = "tme_without_spares";

#[derive(Clone, Serialize, Deserialize)]
pub struct Api {
    /// The name of the sheet's own crate.
    pub sheet: String,
    pub signature: Signature,
    pub form: Form,
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Form {
    /// The sheet has an `api.rs`, and students implement its trait.
    Trait(TraitApi),
    /// The sheet's API is that of its starter.
    Plain(PlainApi),
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct TraitApi {
    pub sheet: String,
    pub trait_name: String,
    /// The path of `api.rs`, and its text with `api!` unfolded. No line has moved.
    pub path: String,
    pub library: String,
    pub methods: Vec<Method>,
    /// All that students import from it, the trait included.
    pub exports: Vec<Export>,
    /// Its own `use` lines, which its signatures rely on.
    pub imports: String,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Method {
    pub name: String,
    /// From `fn` to the body, on one line.
    pub head: String,
    pub arguments: Vec<String>,
    /// Whether the trait has a body for it.
    pub is_provided: bool,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Export {
    pub name: String,
    pub variants: Vec<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PlainApi {
    /// The text of the module [`CALLS`].
    pub calls: String,
    pub driver: Option<String>,
    /// The module `calls`, with `Call`, for the sheet's helpers.
    pub call_type: String,
    /// The names of the starter's public items.
    pub items: Vec<String>,
}
