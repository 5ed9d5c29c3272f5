//! Gathers the crate that starts at a file of a submission, even if its modules were renamed on the way.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use super::contents::Contents;
use super::names;
use super::text::Text;
use super::unread::Unread;
use crate::rust::modules::{self, FileReader};
use crate::rust::source::beside;

pub struct Crate {
    pub root: String,
    /// Its source files, the root included, by the path at which rustc looks for each.
    pub modules: BTreeMap<String, ModuleFile>,
    /// The files of `include_str!` and `include_bytes!`.
    pub data: BTreeSet<String>,
}

pub struct ModuleFile {
    /// Its path in the submission.
    pub file: String,
    pub text: Rc<Text>,
}

/// The Rust files of a submission, by the path each had before it was renamed on the way.
pub struct Renamed {
    files: HashMap<String, Vec<String>>,
}

impl Renamed {
    pub fn new(contents: &Contents) -> Renamed {
        let mut files: HashMap<String, Vec<String>> = HashMap::new();
        for path in contents.paths().filter(|path| names::is_rust(path)) {
            files.entry(Renamed::key(path)).or_default().push(path.clone());
        }
        Renamed { files }
    }

    /// `src/env.rs` and `Src/Env (1).rs` have the same key.
    fn key(path: &str) -> String {
        beside(&path.to_lowercase(), &names::first_stem(path))
    }

    /// The one file that can stand for `path`.
    fn find(&self, path: &str) -> Option<&String> {
        let files = self.files.get(&Renamed::key(path))?;
        if files.len() == 1 { files.first() } else { None }
    }
}

/// Reads the files that the walk asks for, and keeps them.
struct ModuleReader<'a> {
    contents: &'a mut Contents,
    renamed: &'a Renamed,
    modules: BTreeMap<String, ModuleFile>,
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
        self.modules.insert(path.to_owned(), ModuleFile { file: file.to_owned(), text });
        Ok(Some(code))
    }
}

impl Crate {
    /// The crate that starts at `root`, or `None` if that file is not text. A missing module is left
    /// for rustc to report.
    pub fn gather(root: &str, contents: &mut Contents, renamed: &Renamed) -> Result<Option<Crate>, Unread> {
        let mut reader = ModuleReader { contents, renamed, modules: BTreeMap::new() };
        let reached = modules::walk(root, &mut reader)?;
        if !reached.code.contains(root) {
            return Ok(None);
        }
        Ok(Some(Crate { root: root.to_owned(), modules: reader.modules, data: reached.data }))
    }

    /// The paths in the submission of this crate's files, apart from the root.
    pub fn parts(&self) -> impl Iterator<Item = &String> {
        self.modules.values().map(|module| &module.file).filter(|file| **file != self.root)
    }

    pub fn texts(&self) -> Vec<&str> {
        self.modules.values().map(|module| module.text.text.as_str()).collect()
    }

    /// The crate's texts without the names of their files. Two copies of a crate give the same set.
    pub fn code(&self) -> BTreeSet<&str> {
        self.modules.values().map(|module| module.text.text.trim()).collect()
    }
}
