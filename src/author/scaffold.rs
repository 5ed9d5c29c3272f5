//! Writes a course, or a sheet, to start from.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use super::embedded;
use super::vacant::is_vacant;
use crate::course;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::language::Language;

/// Each template of a course, and the path at which it is written.
const COURSE_TEMPLATES: &[(&str, &str)] = &[
    ("README.md", "README.md"),
    ("github.yml", ".github/workflows/check.yml"),
    ("gitlab.yml", ".gitlab-ci.yml"),
];

/// Writes an editable copy of the built-in course, whose generated cases nobody else knows.
pub fn init(folder: &Path) -> Result<()> {
    if !is_vacant(folder)? {
        return Err(Error::new(format!("{} is not empty", folder.display())));
    }
    let no_sheet = "";
    let mut files = embedded::templates("course", no_sheet, COURSE_TEMPLATES);
    for copied in ["exercises/", "reference/", "scripts/"] {
        files.extend(embedded::folder(copied, copied));
    }
    reseed(&mut files);
    let language = Language::current().code();
    let settings = format!("# That of all that students read: en or fr.\nlanguage = \"{language}\"\n");
    files.insert("course.toml".to_owned(), settings.into_bytes());
    files::write_all(folder, &files)
}

/// What the students of a new sheet are given.
#[derive(Clone, Copy)]
pub enum StarterForm {
    OneFile,
    Package,
}

/// Adds a small sheet to the course in `folder`, and gives the paths of its files.
pub fn new(folder: &Path, sheet: &str, form: StarterForm) -> Result<Vec<String>> {
    course::check_name(sheet)?;
    let kind = match form {
        StarterForm::OneFile => "templates/sheet",
        StarterForm::Package => "templates/sheet/package",
    };
    let mut files = Files::new();
    // `reseed` gives this file its text.
    files.insert(format!("reference/{sheet}/seed.toml"), Vec::new());
    for side in ["exercises", "reference"] {
        let inside = format!("{side}/{sheet}/");
        let on_disk = folder.join(&inside);
        if !is_vacant(&on_disk)? {
            return Err(Error::new(format!("{} already has files", on_disk.display())));
        }
        let templates = embedded::folder(&format!("{kind}/{side}/"), &inside);
        for (path, template) in templates {
            let path = path.trim_end_matches(".in").to_owned();
            // Not every sheet's name is one that cargo takes.
            let name = if path.ends_with("/Cargo.toml") { &course::crate_name(sheet) } else { sheet };
            files.insert(path, embedded::fill(&template, name));
        }
    }
    reseed(&mut files);
    files::write_all(folder, &files)?;
    Ok(files.into_keys().collect())
}

/// Puts a new random seed in each `seed.toml`.
fn reseed(files: &mut Files) {
    for (path, bytes) in files {
        if !path.ends_with("/seed.toml") {
            continue;
        }
        // `RandomState` draws its keys from the system, so its hashes are random.
        let random = RandomState::new().hash_one(path);
        // A positive integer of TOML has only 63 bits.
        let seed = random >> 1;
        let text = format!("# Whoever knows this can compute the generated cases.\nseed = {seed}\n");
        *bytes = text.into_bytes();
    }
}
