//! Finds the files of a crate, by following `mod`, `#[path]` and the `include` macros from its root.
//!
//! Paths are written with `/`, from the top of the submission. None leads out of it.

use std::collections::BTreeSet;
use std::convert::Infallible;

use super::needs::{Need, needs};
use super::source::{Source, beside};

/// A way to read the files of a submission, which may lie on disk or in an archive.
pub trait FileReader {
    type Error;

    fn has(&self, path: &str) -> bool;

    /// Whether another file can stand for a missing module, as `env (1).rs` does for `env.rs`.
    fn has_stand_in(&self, _path: &str) -> bool {
        false
    }

    /// The text of the file at `path`, or of its stand-in. It is `None` if the file is not text.
    fn text(&mut self, path: &str) -> Result<Option<String>, Self::Error>;
}

impl FileReader for &Source {
    type Error = Infallible;

    fn has(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    fn text(&mut self, path: &str) -> Result<Option<String>, Infallible> {
        Ok(self.files.get(path).map(|bytes| String::from_utf8_lossy(bytes).into_owned()))
    }
}

/// The files that a root leads to, by the paths at which rustc looks for them.
#[derive(Default)]
pub struct Reached {
    /// The root, its modules, and the files of `include!`.
    pub code: BTreeSet<String>,
    /// The files of `include_str!` and `include_bytes!`.
    pub data: BTreeSet<String>,
}

/// A file of code that is still to be read.
struct CodeFile {
    path: String,
    /// Where its own modules are: `src/eval/` for `src/eval.rs`, but `src/` for `src/lib.rs`.
    module_folder: String,
}

impl CodeFile {
    /// A root, or a file that `#[path]` or `include!` names, has its modules beside it.
    fn named(path: String) -> CodeFile {
        CodeFile { module_folder: beside(&path, ""), path }
    }
}

/// Follows the crate that starts at `root`. A missing file is left out, for rustc to report.
pub fn walk<R: FileReader>(root: &str, reader: &mut R) -> Result<Reached, R::Error> {
    let mut reached = Reached::default();
    let mut waiting = vec![CodeFile::named(root.to_owned())];
    while let Some(file) = waiting.pop() {
        if reached.code.contains(&file.path) {
            continue;
        }
        let Some(text) = reader.text(&file.path)? else { continue };
        let folder = beside(&file.path, "");
        for need in needs(&text, &folder, &file.module_folder) {
            match need {
                Need::Module(stem) => {
                    if let Some(path) = module_path(&stem, reader) {
                        waiting.push(CodeFile { path, module_folder: format!("{stem}/") });
                    }
                }
                Need::Code(path) if reader.has(&path) => waiting.push(CodeFile::named(path)),
                Need::Data(path) if reader.has(&path) => {
                    reached.data.insert(path);
                }
                Need::Code(_) | Need::Data(_) => {}
            }
        }
        reached.code.insert(file.path);
    }
    Ok(reached)
}

/// The module `src/eval` is `src/eval.rs` or `src/eval/mod.rs`. A stand-in counts only if both are missing.
fn module_path(stem: &str, reader: &impl FileReader) -> Option<String> {
    let paths = [format!("{stem}.rs"), format!("{stem}/mod.rs")];
    if let Some(path) = paths.iter().find(|path| reader.has(path)) {
        return Some(path.clone());
    }
    paths.into_iter().find(|path| reader.has_stand_in(path))
}
