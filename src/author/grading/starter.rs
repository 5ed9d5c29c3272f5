//! The sheet's starter, and whether a submission is no more than that.

use crate::author::layout;
use crate::error::Result;
use crate::export::sources::{self, LONE_STARTER};
use crate::files::{self, Files};
use crate::rust::{Source, tokens};
use crate::sheet::Material;

/// The starter's code, as the folder of results keeps it. A sheet may have none.
pub fn read(material: &Material) -> Result<Files> {
    if material.is_package() {
        return Ok(sources::kept(&material.starter()?));
    }
    Ok(read_lone(material, &material.public("starter.rs")))
}

/// Each starter that a handout may hold, whatever its language.
pub fn in_each_language(material: &Material) -> Result<Vec<Files>> {
    if material.is_package() {
        return Ok(vec![read(material)?]);
    }
    Ok(layout::lone_starters(material).iter().map(|path| read_lone(material, path)).collect())
}

fn read_lone(material: &Material, path: &str) -> Files {
    let mut files = Files::new();
    if let Ok(starter) = material.document(path) {
        files.insert(LONE_STARTER.to_owned(), starter.text.into_bytes());
    }
    files
}

/// Whether `source` differs from `starter` in nothing but its spacing and its comments.
pub fn is_untouched(source: &Source, starter: &Files) -> bool {
    let is_one_file = starter.contains_key(LONE_STARTER);
    for (path, handed_in) in &source.files {
        // The root of a sheet of one file may have any name.
        let name = if is_one_file && *path == source.root { LONE_STARTER } else { path };
        let Some(given) = starter.get(name) else { return false };
        if !has_same_words(handed_in, given) {
            return false;
        }
    }
    true
}

fn has_same_words(one: &[u8], other: &[u8]) -> bool {
    let one = files::decode_leniently(one);
    let other = files::decode_leniently(other);
    tokens::words(&one) == tokens::words(&other)
}
