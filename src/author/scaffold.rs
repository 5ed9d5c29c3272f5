//! Writes a course, or a sheet, to start from.

use std::hash::{BuildHasher, RandomState};
use std::path::Path;

use super::embedded;
use crate::course;
use crate::error::{Error, Result};
use crate::files::{self, Files};

/// An editable copy of the built-in course, whose generated cases nobody else knows.
pub fn init(folder: &Path) -> Result<()> {
    if !super::vacant::is_vacant(folder)? {
        return Err(Error::new(format!("{} is not empty", folder.display())));
    }
    let names = [
        ("README.md", "README.md"),
        ("github.yml", ".github/workflows/check.yml"),
        ("gitlab.yml", ".gitlab-ci.yml"),
    ];
    let mut files = embedded::templates("course", "", &names);
    for copied in ["exercises/", "reference/", "scripts/"] {
        files.extend(embedded::folder(copied, copied));
    }
    reseed(&mut files);
    let language = crate::language::Language::current().code();
    files.insert(
        "course.toml".into(),
        format!("# That of all that students read: en or fr.\nlanguage = \"{language}\"\n").into(),
    );
    files::write_all(folder, &files)
}

/// Adds a small sheet to the course in `folder`, and gives the paths of its files.
pub fn new(folder: &Path, sheet: &str) -> Result<Vec<String>> {
    course::check_name(sheet)?;
    let mut files = Files::from([(format!("reference/{sheet}/seed.toml"), Vec::new())]);
    for side in ["exercises", "reference"] {
        let inside = format!("{side}/{sheet}/");
        if !super::vacant::is_vacant(&folder.join(&inside))? {
            return Err(Error::new(format!("{} already has files", folder.join(inside).display())));
        }
        for (path, bytes) in embedded::folder(&format!("templates/sheet/{side}/"), &inside) {
            files.insert(path.trim_end_matches(".in").to_owned(), embedded::fill(&bytes, sheet));
        }
    }
    reseed(&mut files);
    files::write_all(folder, &files)?;
    Ok(files.into_keys().collect())
}

fn reseed(files: &mut Files) {
    for (path, bytes) in files.iter_mut().filter(|(path, _)| path.ends_with("/seed.toml")) {
        // `RandomState` draws its keys from the system. TOML's integers have 63 bits.
        let seed = RandomState::new().hash_one(path) >> 1;
        *bytes = format!("# Whoever knows this can compute the generated cases.\nseed = {seed}\n").into();
    }
}
