//! Gathers the crate that starts at a file, by following `mod`, `#[path]` and `include!`.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use super::contents::Contents;
use super::text::Text;
use super::{Unread, names};
use crate::rust::needs::{Need, needs};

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

impl Crate {
    /// `None` if `root` is not text. A missing module is left for rustc to report.
    pub fn gather(root: &str, contents: &mut Contents, renamed: &Renamed) -> Result<Option<Crate>, Unread> {
        let mut found = Crate { root: root.to_owned(), modules: BTreeMap::new(), data: BTreeSet::new() };
        let beside = |path: &str| names::split(path).0.to_owned();
        // A path, the file that stands for it, and the folder of its own modules.
        let mut queue = vec![(root.to_owned(), root.to_owned(), beside(root))];
        while let Some((path, file, folder)) = queue.pop() {
            if found.modules.contains_key(&path) {
                continue;
            }
            let Some(text) = contents.text(&file)? else { continue };
            for need in needs(&text.text, &beside(&path), &folder) {
                match need {
                    Need::Module(stem) => {
                        let paths = [format!("{stem}.rs"), format!("{stem}/mod.rs")];
                        let exact = paths.iter().find(|path| contents.has(path)).map(|path| (path, path));
                        let module =
                            exact.or_else(|| paths.iter().find_map(|path| Some((path, renamed.find(path)?))));
                        queue.extend(
                            module.map(|(path, file)| (path.clone(), file.clone(), format!("{stem}/"))),
                        );
                    }
                    Need::Code(path) if contents.has(&path) => {
                        queue.push((path.clone(), path.clone(), beside(&path)))
                    }
                    Need::Data(path) if contents.has(&path) => _ = found.data.insert(path),
                    Need::Code(_) | Need::Data(_) => {}
                }
            }
            found.modules.insert(path, Module { file, text });
        }
        Ok(found.modules.contains_key(root).then_some(found))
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
