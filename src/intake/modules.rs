//! Gathers the crate that starts at a file, by following `mod`, `#[path]` and `include!`.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use super::contents::Contents;
use super::text::Text;
use super::{Unread, names};
use crate::rust::modules::{self, FileReader};

pub struct Crate {
    pub root: String,
    /// By the path at which rustc looks for each.
    pub modules: BTreeMap<String, Module>,
    /// The files of `include_str!` and `include_bytes!`.
    pub data: BTreeSet<String>,
}

pub struct Module {
    /// Its path in the submission.
    pub file: String,
    pub text: Rc<Text>,
}

/// The Rust files of a submission, by the path each had before it was renamed on the way.
pub struct Renamed(HashMap<String, Vec<String>>);

impl Renamed {
    pub fn new(contents: &Contents) -> Renamed {
        let mut files: HashMap<String, Vec<String>> = HashMap::new();
        for path in contents.paths().filter(|path| names::is_rust(path)) {
            files.entry(Renamed::key(path)).or_default().push(path.clone());
        }
        Renamed(files)
    }

    fn key(path: &str) -> String {
        names::split(path).0.to_lowercase() + &names::first_stem(path)
    }

    /// The one file that can stand for `path`.
    fn find(&self, path: &str) -> Option<&String> {
        self.0.get(&Renamed::key(path)).filter(|files| files.len() == 1)?.first()
    }
}

/// Reads the files that the walk asks for, and keeps them.
struct ModuleReader<'a> {
    contents: &'a mut Contents,
    renamed: &'a Renamed,
    modules: BTreeMap<String, Module>,
}

impl FileReader for ModuleReader<'_> {
    type Error = Unread;

    fn has(&self, path: &str) -> bool {
        self.contents.has(path)
    }

    fn has_stand_in(&self, path: &str) -> bool {
        self.renamed.find(path).is_some()
    }

    fn text(&mut self, path: &str) -> Result<Option<String>, Unread> {
        let file = match self.renamed.find(path) {
            Some(stand_in) if !self.contents.has(path) => stand_in,
            _ => path,
        };
        let Some(text) = self.contents.text(file)? else { return Ok(None) };
        let code = text.text.clone();
        self.modules.insert(path.to_owned(), Module { file: file.to_owned(), text });
        Ok(Some(code))
    }
}

impl Crate {
    /// `None` if `root` is not text. A missing module is left for rustc to report.
    pub fn gather(root: &str, contents: &mut Contents, renamed: &Renamed) -> Result<Option<Crate>, Unread> {
        let mut reader = ModuleReader { contents, renamed, modules: BTreeMap::new() };
        let reached = modules::walk(root, &mut reader)?;
        if !reached.code.contains(root) {
            return Ok(None);
        }
        Ok(Some(Crate { root: root.to_owned(), modules: reader.modules, data: reached.data }))
    }

    /// The files of the submission that it is made of, apart from its root.
    pub fn parts(&self) -> impl Iterator<Item = &String> {
        self.modules.values().map(|module| &module.file).filter(|file| **file != self.root)
    }

    pub fn texts(&self) -> Vec<&str> {
        self.modules.values().map(|module| module.text.text.as_str()).collect()
    }

    /// Its code without the names of its files: the same for two copies.
    pub fn code(&self) -> BTreeSet<&str> {
        self.modules.values().map(|module| module.text.text.trim()).collect()
    }
}
