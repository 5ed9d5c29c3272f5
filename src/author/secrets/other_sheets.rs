//! A public file that is an exact copy of a private file of another sheet.
//!
//! Only an exact copy counts, since a sheet may well start from last week's solution.

use std::path::Path;

use super::copies;
use crate::author::layout;
use crate::course::Course;
use crate::error::Result;
use crate::files;
use crate::sheet::Material;

const ADVICE: &str = "Remove it, or if students may have it, add a line to it that says so";

/// The private files of all the sheets but one.
pub struct OtherSheets {
    files: Vec<OtherFile>,
}

struct OtherFile {
    path: String,
    text: String,
    is_of_a_solution: bool,
}

impl OtherSheets {
    pub fn read(course: &Course, material: &Material) -> Result<OtherSheets> {
        let mut files = Vec::new();
        for name in course.sheets()? {
            if name == material.name {
                continue;
            }
            // A fault in one sheet's folder must not stop the other sheets.
            let Ok(other) = course.unchecked_material(&name) else { continue };
            for private in copies::private_files(&other) {
                files.push(OtherFile {
                    path: private.path.to_owned(),
                    text: files::decode_leniently(&other.files[private.path]),
                    is_of_a_solution: private.path.starts_with(&other.solution_path()),
                });
            }
        }
        Ok(OtherSheets { files })
    }

    pub fn leak(&self, material: &Material, path: &str, text: &str) -> Option<String> {
        let original = self.files.iter().find(|file| file.text.trim().lines().eq(text.trim().lines()))?;
        if is_built_upon(material, path, original) {
            return None;
        }
        Some(format!("{path} is a copy of {}, which is private. {ADVICE}", original.path))
    }
}

/// Whether the sheet needs the copy: as a helper such as `syntax.rs`, or as a solved part of its package.
fn is_built_upon(material: &Material, path: &str, original: &OtherFile) -> bool {
    if !material.has(path) || !layout::is_read(material, path) {
        return false;
    }
    let is_in_package = path.starts_with(&material.public("starter/"));
    let has_same_kind = Path::new(path).extension() == Path::new(&original.path).extension();
    let is_solved_part = is_in_package && has_same_kind && original.is_of_a_solution;
    let is_shared_helper = layout::is_helper(path) && layout::is_helper(&original.path);
    is_solved_part || is_shared_helper
}
