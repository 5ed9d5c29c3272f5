//! The three folders that make a sheet's package, each laid over the one before.

use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::language::Language;
use crate::rust::Source;
use crate::sheet::Material;

/// The names under which a package of one file is built.
const STARTER_FILE: &str = "starter.rs";
const SOLUTION_FILE: &str = "solution.rs";

/// Each holds its own files alone, by their paths in the package.
pub struct Layers {
    pub starter: Files,
    pub solution: Files,
    /// The files of `hidden/`, apart from its case files.
    pub hidden: Files,
}

impl Layers {
    pub fn read(material: &Material) -> Result<Layers> {
        if !material.is_package() {
            return Ok(Layers {
                starter: one_file(material, &material.public(STARTER_FILE), STARTER_FILE),
                solution: one_file(material, &material.private(SOLUTION_FILE), STARTER_FILE),
                hidden: Files::new(),
            });
        }
        require_one_form(material)?;
        // A faulty translation is an error in any language, so that it is found before a handout needs it.
        for language in Language::ALL {
            material.translated_starter(language)?;
        }
        let mut hidden = files_under(material, &material.private("hidden/"));
        hidden.retain(|path, _| !Material::is_hidden_case_file(path));
        Ok(Layers {
            starter: files_under(material, &material.public("starter/")),
            solution: files_under(material, &material.private("solution/")),
            hidden,
        })
    }

    /// The starter, solved.
    pub fn solved(&self) -> Files {
        let mut files = self.starter.clone();
        files.extend(self.solution.clone());
        files
    }

    /// The same, with the hidden files.
    pub fn all(&self) -> Files {
        let mut files = self.solved();
        files.extend(self.hidden.clone());
        files
    }
}

impl Material {
    /// The starter, as a student would hand it in untouched.
    pub fn starter(&self) -> Result<Source> {
        self.handed_in(&self.public(STARTER_FILE), STARTER_FILE, &self.public("starter/"))
    }

    /// The solution, as a student would hand it in. Of a package, only the files that it has itself.
    pub fn solution(&self) -> Result<Source> {
        self.handed_in(&self.private(SOLUTION_FILE), SOLUTION_FILE, &self.private("solution/"))
    }

    /// The solution's file, or its folder, in the course.
    pub fn solution_path(&self) -> String {
        self.private(if self.is_package() { "solution/" } else { SOLUTION_FILE })
    }

    /// The path of the manifest with which everyone's code is built: the solution's, if it has one.
    pub(super) fn manifest_path(&self) -> String {
        let solutions = self.private("solution/Cargo.toml");
        if self.has(&solutions) { solutions } else { self.public("starter/Cargo.toml") }
    }

    /// How a message names a `file` of the solved package. One that the solution lacks is the starter's.
    pub fn shown_in_solution(&self, file: &str) -> String {
        let mut path = self.solution_path();
        if self.is_package() {
            path += file;
            if !self.has(&path) {
                path = self.public(&format!("starter/{file}"));
            }
        }
        self.root.join(path).display().to_string()
    }

    fn handed_in(&self, path: &str, name: &str, folder: &str) -> Result<Source> {
        if !self.is_package() {
            refuse_misplaced_package(self)?;
            return Ok(Source::single(name, self.document(path)?.text));
        }
        let mut files = files_under(self, folder);
        files.retain(|path, _| path.starts_with("src/"));
        Ok(Source::new("src/lib.rs", files))
    }
}

fn one_file(material: &Material, path: &str, name: &str) -> Files {
    let mut files = Files::new();
    if let Ok(document) = material.document(path) {
        files.insert(name.to_owned(), document.text.into_bytes());
    }
    files
}

/// Code and TOML are put in UTF-8, whatever the teacher's editor wrote. Data stays as it is.
fn files_under(material: &Material, folder: &str) -> Files {
    let mut files = Files::new();
    for (path, bytes) in &material.files {
        let Some(name) = path.strip_prefix(folder) else { continue };
        let is_code = name.ends_with(".rs") || name.ends_with("Cargo.toml") || name.ends_with("Cargo.lock");
        let bytes = if is_code { files::decode_leniently(bytes).into_bytes() } else { bytes.clone() };
        files.insert(name.to_owned(), bytes);
    }
    files
}

/// A package that was copied one folder too high.
fn refuse_misplaced_package(material: &Material) -> Result<()> {
    let manifest = material.public("Cargo.toml");
    if material.has(&manifest) && !material.has(&material.public(STARTER_FILE)) {
        let starter = material.public("starter/");
        return Err(Error::new(format!(
            "{manifest} is out of place: a package goes in {starter}, with its src/"
        )));
    }
    Ok(())
}

fn require_one_form(material: &Material) -> Result<()> {
    let starter = material.public("starter/");
    for path in [material.public(STARTER_FILE), material.public("api.rs"), material.private(SOLUTION_FILE)] {
        if material.has(&path) {
            let solution = material.private("solution/");
            return Err(Error::new(format!(
                "{path} is for a sheet of one file, but {starter} is a package. \
                 Its solution goes in {solution}"
            )));
        }
    }
    let manifest = format!("{starter}Cargo.toml");
    let is_a_deeper_manifest = |path: &&String| path.starts_with(&starter) && path.ends_with("/Cargo.toml");
    if !material.has(&manifest)
        && let Some(deeper) = material.files.keys().find(is_a_deeper_manifest)
    {
        return Err(Error::new(format!("{deeper} is too deep: the package's own files go in {starter}")));
    }
    material.document(&manifest)?;
    if !material.has_solution() {
        let solution = material.private("solution/");
        return Err(Error::new(format!(
            "{solution} is missing. It holds the files of {starter} that differ, solved"
        )));
    }
    Ok(())
}
