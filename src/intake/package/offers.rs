//! Finds which file of the package each file of a tree is: by its path, else by its name, else by what it defines.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::choice::Choice;
use super::expected::{ExpectedFile, ExpectedPackage};
use super::paths::{self, is_usual_root, mentions, module_key, module_name};
use super::settle::{FileOffer, narrow};
use super::trees::{SourceTree, UploadedFile};
use crate::intake::names;
use crate::rust::needs::{Need, needs};
use crate::rust::package::USUAL_LIBRARY;
use crate::rust::source::beside;

/// A tree, read as the student's version of the package.
pub struct Version {
    pub tree: Rc<SourceTree>,
    pub offers: Vec<FileOffer>,
    /// The files that are none of the package's: new modules, drafts, and files that could be several.
    pub others: Vec<OtherFile>,
}

pub struct OtherFile {
    pub file: Rc<UploadedFile>,
    /// The files of the package that it could be.
    pub places: Vec<String>,
}

impl Version {
    pub fn new(tree: SourceTree, expected: &ExpectedPackage, choices: &[Choice]) -> Version {
        let tree = Rc::new(tree);
        let placer = Placer::new(&tree, expected, choices);
        let mut offers = Vec::new();
        let mut others = Vec::new();
        for file in &tree.files {
            let places = placer.places(file);
            match places[..] {
                [place] if place.is_fixed => {}
                [place] => offers.push(offer(&tree, file, place)),
                _ => {
                    let places = places.iter().map(|place| place.path.clone()).collect();
                    others.push(OtherFile { file: Rc::clone(file), places });
                }
            }
        }
        Version { tree, offers, others }
    }

    /// The offers that are not the starter's code.
    pub fn work(&self) -> impl Iterator<Item = &FileOffer> {
        self.offers.iter().filter(|offer| offer.is_work)
    }

    pub fn has_work(&self) -> bool {
        self.work().next().is_some()
    }
}

fn offer(tree: &Rc<SourceTree>, file: &Rc<UploadedFile>, place: &ExpectedFile) -> FileOffer {
    // A student may turn `src/area.rs` into `src/area/mod.rs`, or the reverse.
    let own_path = tree.place_of(file);
    let key = module_key(&place.path);
    let is_a_spelling = own_path == format!("{key}.rs") || own_path == format!("{key}/mod.rs");
    let keeps_its_path = is_a_spelling && tree.keeps_folders() && !is_usual_root(&place.path);
    FileOffer {
        tree: Rc::clone(tree),
        file: Rc::clone(file),
        place: place.path.clone(),
        path: if keeps_its_path { own_path } else { place.path.clone() },
        is_work: place.is_changed_in(file.code()),
        resembles: place.resembles(&file.definitions),
    }
}

struct Placer<'a> {
    tree: &'a SourceTree,
    expected: &'a ExpectedPackage,
    choices: &'a [Choice],
    /// The keys and the names of the modules that the tree's files ask for.
    declared_keys: BTreeSet<String>,
    declared_names: BTreeSet<String>,
}

impl<'a> Placer<'a> {
    fn new(tree: &'a SourceTree, expected: &'a ExpectedPackage, choices: &'a [Choice]) -> Placer<'a> {
        let mut declared_keys = BTreeSet::new();
        let mut declared_names = BTreeSet::new();
        for file in &tree.files {
            declared_keys.extend(keys_declared_by(&tree.place_of(file), file.code()));
            declared_names.extend(paths::declared_names(file.code()));
            if expected.lacks_library_for(file.code()) {
                declared_keys.insert(module_key(USUAL_LIBRARY));
            }
        }
        Placer { tree, expected, choices, declared_keys, declared_names }
    }

    /// The files of the package that `file` could be. There is none for a module of the student's own.
    fn places(&self, file: &UploadedFile) -> Vec<&'a ExpectedFile> {
        let choice = self.choices.iter().find(|choice| choice.path == file.path);
        if let Some(Choice { place: Some(chosen), .. }) = choice {
            return self.files_where(|place| place.path == *chosen);
        }
        let path = self.tree.place_of(file);
        let mut places = self.by_path(&path);
        if places.is_empty() && self.declared_keys.contains(&module_key(&path)) {
            return Vec::new();
        }
        if places.is_empty() || !self.tree.keeps_folders() {
            places = self.by_name(&path);
        }
        if places.is_empty() && !self.declared_names.contains(&module_name(&path)) {
            places = self.by_definitions(file);
        }
        tell_apart(&mut places, file);
        // Among loose files that hold the root, the others are likely to be its neighbours.
        if choice.is_some() || self.tree.files.iter().any(|other| names::is_root(&other.path)) {
            narrow(&mut places, |place| place.path == path);
        }
        places
    }

    fn by_path(&self, path: &str) -> Vec<&'a ExpectedFile> {
        let key = module_key(path);
        let mut places = self.files_where(|place| module_key(&place.path) == key);
        narrow(&mut places, |place| place.path == path);
        places
    }

    /// A loose `b.rs` may be `src/a/b.rs` or `src/b/mod.rs`, and a loose `mod.rs` may be any `mod.rs`.
    fn by_name(&self, path: &str) -> Vec<&'a ExpectedFile> {
        let name = module_name(path);
        let has_the_name =
            |place: &ExpectedFile| module_name(&place.path) == name || names::first_stem(&place.path) == name;
        let mut places = self.files_where(has_the_name);
        narrow(&mut places, |place| names::file_name(&place.path) == names::file_name(path));
        places
    }

    fn by_definitions(&self, file: &UploadedFile) -> Vec<&'a ExpectedFile> {
        let own_files = self.files_where(|place| !place.is_fixed);
        if own_files.len() == 1 && self.tree.files.len() == 1 && !file.definitions.has_only_tests {
            return own_files;
        }
        let name = names::file_name(&file.path);
        let is_mentioned = |place: &ExpectedFile| mentions(name, &module_name(&place.path));
        let mut places = self.files_where(|place| place.resembles(&file.definitions));
        places.retain(|place| place.is_to_write || is_mentioned(place));
        narrow(&mut places, |place| is_mentioned(place));
        places
    }

    fn files_where(&self, fits: impl Fn(&ExpectedFile) -> bool) -> Vec<&'a ExpectedFile> {
        self.expected.files.iter().filter(|place| fits(place)).collect()
    }
}

/// The keys of the files that `code` asks for, if it lies at `path`.
fn keys_declared_by(path: &str, code: &str) -> Vec<String> {
    let folder = beside(path, "");
    let is_root = is_usual_root(path) || names::is_root(path);
    let module_folder = if is_root { folder.clone() } else { format!("{}/", module_key(path)) };
    let mut keys = Vec::new();
    for need in needs(code, &folder, &module_folder) {
        let (Need::Module(needed) | Need::Code(needed) | Need::Data(needed)) = need;
        keys.push(module_key(&needed));
    }
    keys
}

/// Keeps the places whose names `file` defines, then those of which it has a line that the others lack.
fn tell_apart(places: &mut Vec<&ExpectedFile>, file: &UploadedFile) {
    if places.len() < 2 {
        return;
    }
    narrow(places, |place| file.definitions.cover(&place.definitions));
    let own_lines = lines(file.code());
    let rivals = places.clone();
    narrow(places, |place| !telling_lines(place, &rivals).is_disjoint(&own_lines));
}

/// The lines that the starter has in `place` and in none of its `rivals`.
fn telling_lines<'a>(place: &'a ExpectedFile, rivals: &[&ExpectedFile]) -> BTreeSet<&'a str> {
    let mut telling = lines(place.starter.as_deref().unwrap_or_default());
    for rival in rivals.iter().filter(|rival| rival.path != place.path) {
        let shared = lines(rival.starter.as_deref().unwrap_or_default());
        telling.retain(|line| !shared.contains(line));
    }
    telling
}

/// The lines of `text` that are long enough not to be written again by chance, as `#[cfg(test)]` would be.
fn lines(text: &str) -> BTreeSet<&str> {
    const LONG_LINE: usize = 20;
    text.lines().map(str::trim).filter(|line| line.len() >= LONG_LINE && !line.starts_with("use ")).collect()
}
