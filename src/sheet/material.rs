//! The files of one sheet.

use std::path::{Path, PathBuf};

use super::case::Origin;
use super::document::Document;
use crate::error::{Error, Result};
use crate::files::{self, Files};

/// The files of one sheet, by their path in the course.
#[derive(Clone)]
pub struct Material {
    pub name: String,
    pub files: Files,
    /// The course's folder, as messages show it.
    pub root: PathBuf,
    /// The folder of its public files.
    public: String,
}

impl Material {
    /// A sheet with no file yet. Its public files go in the folder `public`.
    pub fn new(name: &str, public: &str) -> Material {
        Material {
            name: name.to_owned(),
            files: Files::new(),
            root: PathBuf::new(),
            public: public.to_owned(),
        }
    }

    /// A sheet of which there is only the public part, in `folder` under `root`.
    pub fn public_folder(name: &str, root: &Path, folder: &str) -> Result<Material> {
        let mut material = Material::new(name, folder);
        for (path, bytes) in files::read_all(&root.join(folder))? {
            material.files.insert(format!("{folder}{path}"), bytes);
        }
        Ok(material)
    }

    /// The path that a public file has in the course.
    pub fn public(&self, file: &str) -> String {
        format!("{}{file}", self.public)
    }

    /// The path that a private file has in the course.
    pub fn private(&self, file: &str) -> String {
        format!("reference/{}/{file}", self.name)
    }

    pub fn has(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    /// Whether its starter is a cargo package, and not one file.
    pub fn is_package(&self) -> bool {
        self.paths(self.public("starter/"), "").next().is_some()
    }

    /// A handout has none.
    pub fn has_solution(&self) -> bool {
        self.has(&self.private("solution.rs")) || self.paths(self.private("solution/"), "").next().is_some()
    }

    /// The paths of its public case files, or of its hidden ones.
    pub fn case_files(&self, origin: Origin) -> Vec<&String> {
        if origin == Origin::Public {
            return self.paths(self.public("cases/"), ".toml").collect();
        }
        let folder = self.private("hidden/");
        let mut paths: Vec<&String> = self.paths(folder.clone(), ".toml").collect();
        if self.is_package() {
            paths.retain(|path| Material::is_hidden_case_file(&path[folder.len()..]));
        }
        paths
    }

    /// Whether `path`, in the `hidden/` of a package, is a case file. Any other file there is laid over the package.
    pub fn is_hidden_case_file(path: &str) -> bool {
        let is_of_the_package =
            ["Cargo.toml", "clippy.toml", "rustfmt.toml"].contains(&path.trim_start_matches('.'));
        path.to_lowercase().ends_with(".toml") && !path.contains('/') && !is_of_the_package
    }

    pub fn document(&self, path: &str) -> Result<Document> {
        let shown = self.root.join(path).display().to_string();
        let bytes = self.files.get(path).ok_or_else(|| Error::new(format!("{shown} is missing")))?;
        Ok(Document { path: shown, text: files::decode_leniently(bytes) })
    }

    /// The text of a public file, if the sheet has it.
    pub fn public_text(&self, file: &str) -> Result<Option<String>> {
        let path = self.public(file);
        if !self.has(&path) {
            return Ok(None);
        }
        let document = self.document(&path)?;
        Ok(Some(document.text))
    }

    /// The paths under `folder` that end in `extension`, sorted.
    pub fn paths(&self, folder: String, extension: &str) -> impl Iterator<Item = &String> {
        let inside = self.files.keys().filter(move |path| path.starts_with(&folder));
        inside.filter(move |path| path.to_lowercase().ends_with(extension))
    }
}
