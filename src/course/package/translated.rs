//! A package's starter in another language: `starter.fr/` holds the files that differ.
//!
//! Only comments may differ, so every student has the same code and the same tests, and the language changes no mark.

use crate::error::{Error, Result};
use crate::files::Files;
use crate::language::Language;
use crate::rust::tokens;
use crate::sheet::Material;

impl Material {
    /// The folder of the starter's translation, such as `exercises/scope/starter.fr/`.
    pub fn translated_starter_folder(&self, language: Language) -> String {
        self.public(&format!("starter.{}/", language.code()))
    }

    /// The translated files, by their paths in the package.
    pub fn translated_starter(&self, language: Language) -> Result<Files> {
        let folder = self.translated_starter_folder(language);
        let mut files = Files::new();
        for path in self.paths(folder.clone(), "") {
            let name = &path[folder.len()..];
            if can_be_translated(name) {
                require_translation(self, path, &self.public(&format!("starter/{name}")))?;
                files.insert(name.to_owned(), self.document(path)?.text.into_bytes());
            }
        }
        Ok(files)
    }

    /// The path in the package of a file that translates one of the starter's.
    pub fn name_in_translated_starter<'a>(&self, path: &'a str) -> Option<&'a str> {
        let mut folders = Language::ALL.into_iter().map(|language| self.translated_starter_folder(language));
        let name = folders.find_map(|folder| path.strip_prefix(&folder))?;
        if can_be_translated(name) { Some(name) } else { None }
    }
}

/// Data and the manifest are the same for everyone.
fn can_be_translated(name: &str) -> bool {
    name.ends_with(".rs") || name.ends_with(".md")
}

/// Fails unless the file at `path` translates the one at `original_path`.
fn require_translation(material: &Material, path: &str, original_path: &str) -> Result<()> {
    let translation = material.document(path)?;
    if !material.has(original_path) {
        return Err(Error::new(format!(
            "{} translates nothing: there is no {original_path}",
            translation.path
        )));
    }
    if !path.ends_with(".rs") {
        return Ok(());
    }
    let original = material.document(original_path)?;
    let message = format!("this code differs from that of {original_path}. Translate the comments alone");
    let mut expected = tokens::words(&original.text).into_iter();
    for token in tokens::lex(&translation.text) {
        if expected.next() != Some(token.text) {
            return Err(translation.error(token.bytes(), message));
        }
    }
    if expected.next().is_some() {
        let end = translation.text.trim_end().len();
        return Err(translation.error(end..end, message));
    }
    Ok(())
}
