//! Sorts the code of a submission by the folders that may stand for `src/`.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::definitions::Definitions;
use super::expected::ExpectedPackage;
use super::manifest::ManifestFacts;
use super::paths::{MANIFEST, SRC, declared_names, folder_name, parent};
use crate::intake::contents::Contents;
use crate::intake::names;
use crate::intake::text::Text;
use crate::intake::unread::Unread;
use crate::rust::source::beside;

/// A file of code that was handed in.
pub struct UploadedFile {
    /// Its path in the submission.
    pub path: String,
    pub text: Rc<Text>,
    pub definitions: Definitions,
}

/// A `src/`, or another folder with code.
pub struct SourceTree {
    /// It ends with `/`, unless it is the top of the submission.
    pub folder: String,
    pub is_src: bool,
    /// The folder where its `Cargo.toml` would be.
    pub project: String,
    pub manifest: Option<ManifestFacts>,
    pub files: Vec<Rc<UploadedFile>>,
}

impl UploadedFile {
    /// `None` if the file is not text.
    pub fn read(path: &str, contents: &mut Contents) -> Result<Option<UploadedFile>, Unread> {
        let Some(text) = contents.text(path)? else { return Ok(None) };
        Ok(Some(UploadedFile { path: path.to_owned(), definitions: Definitions::of(&text.text), text }))
    }

    pub fn code(&self) -> &str {
        &self.text.text
    }
}

impl SourceTree {
    fn empty(folder: &str, contents: &mut Contents) -> Result<SourceTree, Unread> {
        let is_src = folder_name(folder).eq_ignore_ascii_case("src");
        let project = if is_src { parent(folder) } else { folder.to_owned() };
        let manifest = manifest_in(&project, contents)?;
        Ok(SourceTree { folder: folder.to_owned(), is_src, project, manifest, files: Vec::new() })
    }

    /// The path that `file` has in the package, if this tree is `src/`.
    pub fn place_of(&self, file: &UploadedFile) -> String {
        format!("{SRC}{}", &file.path[self.folder.len()..])
    }

    /// False for loose files, which may have come from any folder of the package.
    pub fn keeps_folders(&self) -> bool {
        self.is_src || self.files.iter().any(|file| beside(&file.path, "") != self.folder)
    }

    pub fn package_name(&self) -> Option<&str> {
        self.manifest.as_ref()?.name.as_deref()
    }
}

pub fn manifest_in(folder: &str, contents: &mut Contents) -> Result<Option<ManifestFacts>, Unread> {
    let path = format!("{folder}{MANIFEST}");
    if !contents.has(&path) {
        return Ok(None);
    }
    Ok(contents.text(&path)?.map(|text| ManifestFacts::of(&text.text)))
}

pub fn trees(
    files: &[Rc<UploadedFile>],
    expected: &ExpectedPackage,
    contents: &mut Contents,
) -> Result<Vec<SourceTree>, Unread> {
    let modules: BTreeSet<String> = files.iter().flat_map(|file| declared_names(file.code())).collect();
    let mut by_folder: BTreeMap<String, Vec<Rc<UploadedFile>>> = BTreeMap::new();
    for file in files {
        let folder = match src_of(&file.path) {
            Some(src) => src,
            None => top_of_loose_file(&file.path, &modules, expected, contents),
        };
        by_folder.entry(folder).or_default().push(Rc::clone(file));
    }
    let mut trees = Vec::new();
    for (folder, files) in by_folder {
        trees.push(SourceTree { files, ..SourceTree::empty(&folder, contents)? });
    }
    Ok(trees)
}

/// The nearest `src/` above `path`.
pub fn src_of(path: &str) -> Option<String> {
    let mut folder = beside(path, "");
    while !folder.is_empty() {
        if folder_name(&folder).eq_ignore_ascii_case("src") {
            return Some(folder);
        }
        folder = parent(&folder);
    }
    None
}

/// The first folder above `path` that is not a module's. For `work/shapes/circle.rs` it is `work/`, if there is a
/// module `shapes`.
fn top_of_loose_file(
    path: &str,
    modules: &BTreeSet<String>,
    expected: &ExpectedPackage,
    contents: &Contents,
) -> String {
    let mut folder = beside(path, "");
    while !folder.is_empty() && !contents.has(&format!("{folder}lib.rs")) {
        let name = folder_name(&folder).to_lowercase();
        let is_of_a_module = modules.contains(&name) || expected.has_part(&name);
        // `area/area.rs` is a file in a wrapper, unless the package has that very path.
        let repeats_its_folder = names::first_stem(path) == name;
        let is_expected =
            expected.files.iter().any(|file| file.path.ends_with(&format!("/{name}/{name}.rs")));
        if !is_of_a_module || (repeats_its_folder && !is_expected) {
            break;
        }
        folder = parent(&folder);
    }
    folder
}
