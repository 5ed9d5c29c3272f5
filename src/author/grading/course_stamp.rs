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

/// A digest of each of the sheet's files, by its path. They tell a course that has moved from another course.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SheetDigests {
    by_path: BTreeMap<String, String>,
}

impl SheetDigests {
    pub fn of(material: &Material) -> SheetDigests {
        let mut by_path = BTreeMap::new();
        for (path, bytes) in &material.files {
            by_path.insert(path.clone(), digest::short(Key::default().and(bytes)));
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
        let unchanged = self.by_path.iter().filter(|&(path, digest)| now.get(path) == Some(digest));
        2 * unchanged.count() >= self.by_path.len()
    }
}
