//! What a folder of results remembers of the course that graded it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::cache::Key;
use crate::course::digest;
use crate::sheet::Material;

#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum CourseStamp {
    BuiltIn,
    Folder {
        /// The way from the folder of results to the course.
        place: String,
        files: SheetDigests,
    },
}

/// A digest of each of the sheet's files, by its [`stored_name`]. They tell a course that has moved from another course.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SheetDigests {
    by_path: BTreeMap<String, String>,
}

impl SheetDigests {
    pub fn of(material: &Material) -> SheetDigests {
        let mut by_path = BTreeMap::new();
        for (path, bytes) in &material.files {
            by_path.insert(stored_name(material, path), digest::short(Key::default().and(bytes)));
        }
        SheetDigests { by_path }
    }

    /// Whether `material` is this sheet, perhaps edited. Each course draws its own seed, so a seed decides.
    /// Without one, half of the files must be as they were.
    pub fn fit(&self, material: &Material) -> bool {
        let now = SheetDigests::of(material).by_path;
        let seed = material.private("seed.toml");
        if let (Some(old), Some(new)) = (self.by_path.get(&seed), now.get(&seed)) {
            return old == new;
        }
        let mut unchanged = 0;
        for (name, digest) in &self.by_path {
            // An older folder of results has the path of every file.
            if now.get(&stored_name(material, name)) == Some(digest) {
                unchanged += 1;
            }
        }
        2 * unchanged >= self.by_path.len()
    }
}

/// A private file goes by a digest of its path, since even the name of a hidden test may give something away.
fn stored_name(material: &Material, path: &str) -> String {
    let is_private = path.starts_with(&material.private(""));
    if is_private && path != material.private("seed.toml") {
        return digest::short(Key::default().and(path));
    }
    path.to_owned()
}
