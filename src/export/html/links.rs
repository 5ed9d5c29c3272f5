//! Links from the teacher's page to those of the students.

use minijinja::{Value, context};

use crate::export::page_path::link;

/// What the macro `links` of `class.html` takes.
pub fn links<'a>(ids: impl IntoIterator<Item = &'a str>) -> Value {
    ids.into_iter().map(|id| context! { id, link => link(id) }).collect()
}
