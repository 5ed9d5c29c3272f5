//! What intake knows of the sheet's package. It is read without cargo, so it is cheap to have for every sheet.

use std::collections::BTreeSet;

use super::definitions::Definitions;
use super::manifest::ManifestFacts;
use super::paths::{self, MANIFEST, plain_name};
use crate::course::Course;
use crate::error::Result;
use crate::files;
use crate::intake::names;
use crate::rust::package::{USUAL_LIBRARY, crate_names_in};
use crate::rust::tokens;
use crate::sheet::{Manifest, Material};

pub struct ExpectedPackage {
    /// The name of the sheet and that of its package, as [`plain_name`] writes them.
    names: Vec<String>,
    /// The names of the course's other sheets, likewise.
    other_sheets: Vec<String>,
    /// The code under `src/`, that the starter has or asks for.
    pub files: Vec<ExpectedFile>,
    /// The paths of the starter's other files under `src/`.
    pub data: Vec<String>,
    /// The roots of its crates, the library first.
    pub roots: Vec<String>,
    /// The dependencies of the starter, those for tests included.
    pub crates: BTreeSet<String>,
}

pub struct ExpectedFile {
    /// Such as `src/area.rs`.
    pub path: String,
    /// `None` for a file that students must create.
    pub starter: Option<String>,
    pub definitions: Definitions,
    /// Whether the teacher's copy is always used.
    pub is_fixed: bool,
    /// Whether the solution changes it.
    pub is_to_write: bool,
}

impl ExpectedPackage {
    /// `None` for a sheet of one file.
    pub fn read(material: &Material, course: &Course) -> Result<Option<ExpectedPackage>> {
        if !material.is_package() {
            return Ok(None);
        }
        let manifest = material.document(&material.public(&format!("starter/{MANIFEST}")))?;
        let manifest = ManifestFacts::of(&manifest.text);
        let mut names = vec![plain_name(&material.name)];
        if let Some(name) = &manifest.name {
            names.push(name.clone());
        }
        let mut other_sheets: Vec<String> = course.sheets()?.iter().map(|sheet| plain_name(sheet)).collect();
        other_sheets.retain(|sheet| !names.contains(sheet));

        let files = expected_files(material)?;
        let data = material.starter()?.files.into_keys().filter(|path| !path.ends_with(".rs")).collect();
        let roots = roots(&files, &manifest);
        Ok(Some(ExpectedPackage { names, other_sheets, files, data, roots, crates: manifest.crates }))
    }

    pub fn file(&self, path: &str) -> Option<&ExpectedFile> {
        self.files.iter().find(|file| file.path == path)
    }

    /// The files that a student may change.
    pub fn own_files(&self) -> impl Iterator<Item = &ExpectedFile> {
        self.files.iter().filter(|file| !file.is_fixed)
    }

    /// Whether `name` is that of the sheet or of its package.
    pub fn is_called(&self, name: &str) -> bool {
        self.names.contains(&plain_name(name))
    }

    /// Whether `code` uses the package's own library, where the sheet has none.
    pub fn lacks_library_for(&self, code: &str) -> bool {
        let has_library = self.file(USUAL_LIBRARY).is_some();
        !has_library && crate_names_in(&tokens::words(code)).iter().any(|name| self.is_called(name))
    }

    pub fn is_another_sheet(&self, name: &str) -> bool {
        self.other_sheets.contains(&plain_name(name))
    }

    /// Whether a file or a folder that is called `name` would be at home under `src/`.
    pub fn has_part(&self, name: &str) -> bool {
        let stem = names::first_stem(name);
        let mut steps = self.files.iter().flat_map(|file| file.path.split('/'));
        steps.any(|step| names::first_stem(step) == stem)
    }

    /// Whether `path` is named as a backup is. A word that the sheet uses itself, as in `src/old.rs`, is no sign.
    pub fn is_backup(&self, path: &str) -> bool {
        let mut usual = self.names.join(" ");
        for file in &self.files {
            usual.push(' ');
            usual.push_str(&file.path);
        }
        paths::is_backup(path, &usual)
    }

    /// False for a sheet that gives no more than a `main` to write.
    pub fn has_names(&self) -> bool {
        self.own_files().any(|file| file.definitions.has_names())
    }

    /// Whether `texts` hold what one of its files defines.
    pub fn is_found_in(&self, texts: &[&str]) -> bool {
        let mut definitions = Definitions::default();
        for text in texts {
            definitions.add(&Definitions::of(text));
        }
        self.own_files().any(|file| definitions.cover(&file.definitions))
    }
}

impl ExpectedFile {
    /// Whether `text` holds code, and other code than the starter's. Comments and layout do not count.
    pub fn is_changed_in(&self, text: &str) -> bool {
        let words = tokens::words(text);
        let starter = self.starter.as_deref().unwrap_or_default();
        !words.is_empty() && words != tokens::words(starter)
    }

    /// Whether a file with these `definitions` could be this one.
    pub fn resembles(&self, definitions: &Definitions) -> bool {
        let both_are_programs = self.definitions.has_main && definitions.has_main;
        both_are_programs || definitions.cover(&self.definitions)
    }
}

fn expected_files(material: &Material) -> Result<Vec<ExpectedFile>> {
    let (settings, _) = Manifest::read(material)?;
    let starter = material.starter()?.files;
    let solution = material.solution()?.files;
    let paths: BTreeSet<&String> = starter.keys().chain(solution.keys()).collect();
    let mut declared = BTreeSet::new();
    for bytes in starter.values() {
        declared.extend(paths::declared_names(&files::decode_leniently(bytes)));
    }
    let mut expected = Vec::new();
    for path in paths.into_iter().filter(|path| path.ends_with(".rs")) {
        let given = starter.get(path).map(|bytes| files::decode_leniently(bytes));
        // How the solution splits its own code is private, and binds no student.
        let is_asked_for = paths::is_usual_root(path) || declared.contains(&paths::module_name(path));
        if given.is_none() && !is_asked_for {
            continue;
        }
        let solved = solution.get(path).map(|bytes| files::decode_leniently(bytes));
        let is_fixed = settings.fixed.iter().any(|fixed| fixed.get_ref() == path);
        expected.push(ExpectedFile {
            path: path.clone(),
            definitions: definitions(given.as_deref(), solved.as_deref()),
            is_to_write: !is_fixed && solved.is_some() && solved != given,
            is_fixed,
            starter: given,
        });
    }
    Ok(expected)
}

/// Those of the starter's file. If students start from nothing, those of the solution's.
fn definitions(given: Option<&str>, solved: Option<&str>) -> Definitions {
    let definitions = Definitions::of(given.unwrap_or_default());
    if definitions.has_names() || definitions.has_main {
        return definitions;
    }
    Definitions::of(solved.unwrap_or_default())
}

fn roots(files: &[ExpectedFile], manifest: &ManifestFacts) -> Vec<String> {
    let mut roots: Vec<String> = files.iter().map(|file| file.path.clone()).collect();
    roots.retain(|path| paths::is_usual_root(path) || manifest.roots.contains(path));
    // The paths are sorted, so `src/lib.rs` is first once those of `src/bin/` have gone last.
    roots.sort_by_key(|path| path.starts_with("src/bin/"));
    roots
}
