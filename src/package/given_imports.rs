//! A test may rely on an import of the starter's, through `use super::*`. A student who needs it no more and
//! removes it has done nothing wrong, so the tests get it back.

use serde::{Deserialize, Serialize};

use crate::rust::outline::{ItemKind, Outline};
use crate::rust::tokens;

/// `use path as name;`
#[derive(Clone, Serialize, Deserialize)]
pub struct GivenImport {
    pub name: String,
    pub path: String,
}

/// The `use` items for those of `imports` whose name is free in `own_text`, a student's file without its tests.
pub(super) fn missing(imports: &[GivenImport], own_text: &str) -> String {
    let taken = taken_words(own_text);
    let mut items = String::new();
    for GivenImport { name, path } in imports {
        if !taken.contains(&name.as_str()) {
            items += &format!("use {path} as {name};\n");
        }
    }
    items
}

/// The words that may have a meaning already: those that it imports, and those that it writes without a path.
/// A starter's `std::io::Result` must not come back to a student who now means the usual `Result`.
fn taken_words(text: &str) -> Vec<&str> {
    let Some(outline) = Outline::of(text) else { return tokens::words(text) };
    let mut taken = Vec::new();
    for import in outline.children(None).filter(|item| item.kind == ItemKind::Use) {
        taken.extend(outline.names_given_by(import));
    }
    for at in 0..outline.tokens.len() {
        if !outline.follows_a_path(at) {
            taken.push(outline.word(at));
        }
    }
    taken
}
