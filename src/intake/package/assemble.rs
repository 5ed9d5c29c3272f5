//! Puts together the student's files: one for each place, then the modules and the data that those ask for.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::choice::Choice;
use super::expected::ExpectedPackage;
use super::offers::Version;
use super::paths::{SRC, module_key, module_name};
use super::settle::{FileOffer, narrow, settle};
use crate::files::Files;
use crate::intake::contents::Contents;
use crate::intake::names;
use crate::intake::unread::Unread;
use crate::report::intake::Cause;
use crate::rust::modules::{self, FileReader};
use crate::rust::needs::{Need, needs};
use crate::rust::package::USUAL_LIBRARY;
use crate::rust::source::beside;
use crate::rust::tokens;

pub struct Assembly<'a> {
    pub expected: &'a ExpectedPackage,
    pub choices: &'a [Choice],
    /// The one with the most work comes first.
    pub versions: Vec<&'a Version>,
    /// By the path at which each is built.
    pub taken: BTreeMap<String, FileOffer>,
    /// The files that the code asks for, and that only the starter has.
    pub lent: BTreeSet<String>,
}

/// Versions are sorted by these, in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct VersionRank {
    most_work: Reverse<usize>,
    is_backup: bool,
    folder_length: usize,
}

impl<'a> Assembly<'a> {
    pub fn new(
        mut versions: Vec<&'a Version>,
        expected: &'a ExpectedPackage,
        choices: &'a [Choice],
    ) -> Result<Assembly<'a>, Cause> {
        versions.sort_by_key(|version| VersionRank {
            most_work: Reverse(version.work().count()),
            is_backup: expected.is_backup(&version.tree.folder),
            folder_length: version.tree.folder.len(),
        });
        let mut assembly =
            Assembly { expected, choices, versions, taken: BTreeMap::new(), lent: BTreeSet::new() };
        for offers in assembly.offers_by_place().into_values() {
            let offer = settle(offers, expected, choices)?;
            assembly.taken.insert(offer.path.clone(), offer);
        }
        for root in &expected.roots {
            modules::walk(root, &mut assembly)?;
        }
        if assembly.taken.values().any(|offer| expected.lacks_library_for(offer.file.code())) {
            modules::walk(USUAL_LIBRARY, &mut assembly)?;
        }
        Ok(assembly)
    }

    fn offers_by_place(&self) -> BTreeMap<String, Vec<FileOffer>> {
        let mut offers: Vec<&FileOffer> = self.versions.iter().flat_map(|version| &version.offers).collect();
        // A backup fills no gap in the real work: the student may have dropped that file for a reason.
        let is_current = |offer: &FileOffer| {
            let is_chosen = self.choices.iter().any(|choice| choice.path == offer.file.path);
            is_chosen || !self.expected.is_backup(&offer.file.path)
        };
        if offers.iter().any(|offer| offer.is_work && is_current(offer)) {
            offers.retain(|offer| is_current(offer));
        }
        let mut by_place: BTreeMap<String, Vec<FileOffer>> = BTreeMap::new();
        for offer in offers {
            by_place.entry(offer.place.clone()).or_default().push(offer.clone());
        }
        by_place
    }

    pub fn has_work(&self) -> bool {
        self.taken.values().any(|offer| offer.is_work)
    }

    /// The offer that was taken for the package's file `place`.
    pub fn taken_for(&self, place: &str) -> Option<&FileOffer> {
        self.taken.values().find(|offer| offer.place == place)
    }

    pub fn uses(&self, file: &str) -> bool {
        self.taken.values().any(|offer| offer.file.path == file)
    }

    /// The files that could be the student's own module at `path`.
    fn offers_for_module(&self, path: &str) -> Vec<FileOffer> {
        let mut offers = Vec::new();
        for version in &self.versions {
            for other in &version.others {
                let own_path = version.tree.place_of(&other.file);
                let is_there = module_key(&own_path) == module_key(path);
                let has_lost_its_folder = !version.tree.is_src && module_name(&own_path) == module_name(path);
                if is_there || has_lost_its_folder {
                    offers.push(FileOffer {
                        tree: Rc::clone(&version.tree),
                        file: Rc::clone(&other.file),
                        place: path.to_owned(),
                        path: path.to_owned(),
                        is_work: true,
                        resembles: true,
                    });
                }
            }
        }
        narrow(&mut offers, |offer| module_key(&offer.tree.place_of(&offer.file)) == module_key(path));
        offers
    }

    /// The starter's text at `path`, unless the student has that file under its other spelling.
    fn starter_text(&self, path: &str) -> Option<&'a String> {
        if self.taken_for(path).is_some() {
            return None;
        }
        self.expected.file(path)?.starter.as_ref()
    }

    /// The code and the data, by their paths in the package.
    pub fn files(&self, contents: &mut Contents) -> Result<Files, Unread> {
        let mut files = Files::new();
        for (path, offer) in &self.taken {
            files.insert(path.clone(), offer.file.code().as_bytes().to_vec());
        }
        for path in self.data_paths(contents) {
            if !files.contains_key(&path)
                && let Some(file) = self.data_file(&path, contents)
            {
                files.insert(path, contents.bytes(&file)?);
            }
        }
        Ok(files)
    }

    /// The paths under `src/` that the starter has data at, or that the code includes.
    fn data_paths(&self, contents: &Contents) -> BTreeSet<String> {
        let mut paths: BTreeSet<String> = self.expected.data.iter().cloned().collect();
        for (path, offer) in &self.taken {
            let folder = beside(path, "");
            for need in needs(offer.file.code(), &folder, &folder) {
                if let Need::Data(included) | Need::Code(included) = need {
                    paths.insert(included);
                }
            }
            if offer.tree.is_src && includes_a_computed_path(offer.file.code()) {
                let inside = contents.paths().filter_map(|file| file.strip_prefix(&offer.tree.folder));
                paths.extend(inside.filter(|file| !names::is_rust(file)).map(|file| format!("{SRC}{file}")));
            }
        }
        paths.retain(|path| path.starts_with(SRC));
        paths
    }

    /// The file of the submission that is the data at `path`. A loose one has lost its folder.
    fn data_file(&self, path: &str, contents: &Contents) -> Option<String> {
        let mut trees: Vec<_> = self.versions.iter().map(|version| &version.tree).collect();
        let gives_code = |folder: &str| self.taken.values().any(|offer| offer.tree.folder == folder);
        // The trees whose code is graded come first.
        trees.sort_by_key(|tree| !gives_code(&tree.folder));
        for tree in trees {
            let in_place = format!("{}{}", tree.folder, &path[SRC.len()..]);
            if contents.has(&in_place) {
                return Some(in_place);
            }
            let loose = format!("{}{}", tree.folder, names::file_name(path));
            if !tree.is_src && contents.has(&loose) {
                return Some(loose);
            }
        }
        None
    }
}

/// Such as `include_str!(concat!(…))`, of which only rustc knows the path.
fn includes_a_computed_path(code: &str) -> bool {
    let words = tokens::words(code);
    for at in 0..words.len() {
        if let ["include" | "include_str" | "include_bytes", "!", _bracket, _other_macro, "!", ..] =
            words[at..]
        {
            return true;
        }
    }
    false
}

/// The walk from each root takes the student's own modules as it meets them.
impl FileReader for Assembly<'_> {
    type Error = Cause;

    fn has(&self, path: &str) -> bool {
        let is_own_module = self.offers_for_module(path).iter().any(FileOffer::is_in_place);
        self.taken.contains_key(path) || is_own_module || self.starter_text(path).is_some()
    }

    fn has_stand_in(&self, path: &str) -> bool {
        !self.offers_for_module(path).is_empty()
    }

    fn text(&mut self, path: &str) -> Result<Option<String>, Cause> {
        if let Some(offer) = self.taken.get(path) {
            return Ok(Some(offer.file.code().to_owned()));
        }
        if let Some(text) = self.starter_text(path) {
            self.lent.insert(path.to_owned());
            return Ok(Some(text.clone()));
        }
        let offers = self.offers_for_module(path);
        if offers.is_empty() || !path.starts_with(SRC) {
            return Ok(None);
        }
        let offer = settle(offers, self.expected, self.choices)?;
        let text = offer.file.code().to_owned();
        self.taken.insert(path.to_owned(), offer);
        Ok(Some(text))
    }
}
