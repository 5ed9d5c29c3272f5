//! A handout on disk, made ready to grade.

use std::env;
use std::path::{Path, PathBuf};

use super::source;
use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::files;
use crate::grader::{HandoutGrader, HandoutKind, Kit};
use crate::language::Language;
use crate::reference::Recording;
use crate::report::wording::lab as words;
use crate::rust::Source;
use crate::sheet::{CaseKind, Material, Sheet, Test};

/// Where a student reads the public part of the sheet, and may add cases.
pub const SHEET_FOLDER: &str = "sheet/";
/// The same files as they were handed out. It is these that are graded with.
pub const ORIGINALS: &str = ".tme/sheet/";
/// What the reference answered when the handout was made.
pub const RECORDING: &str = ".tme/recording.txt";
/// The API's types, the translations, and the known mistakes' explanations and answers.
pub const KIT: &str = ".tme/kit.json";
/// The crate `tme`, for a student's own tests.
pub const NOTATION: &str = ".tme/notation/lib.rs";
/// The sources of all the crates, in a handout that builds without the network.
pub const VENDORED: &str = ".cargo/tme-crates";

pub struct Project {
    pub root: PathBuf,
    pub material: Material,
    pub grader: HandoutGrader,
    pub kind: HandoutKind,
    /// Where the crate with the student's code starts, such as `src/lib.rs`.
    crate_root: String,
    /// The teacher's tests that are cases of the sheet, whatever a filter later leaves of them.
    pub counted_tests: Vec<Test>,
}

impl Project {
    /// It also settles the language: `language` if there is one, or else the handout's own.
    pub fn open(sheet: &str, language: Option<Language>) -> Result<Project> {
        let root = root();
        let kit = read_kit(&root);
        // The language comes first, so that a damaged handout is reported in it.
        let own_language = kit.as_ref().map(|kit| kit.language).unwrap_or_default();
        Language::choose(language, own_language).map_err(Error::new)?;
        let kit = kit.map_err(|cause| damaged(KIT, &cause))?;

        let recording = files::read(&root.join(RECORDING)).map_err(|cause| damaged(RECORDING, &cause))?;
        let recording = Recording::read(&files::decode_leniently(&recording));
        let material = Material::public_folder(sheet, &root, ORIGINALS)?;
        let cache = Cache::open(cache_folder(&root))?;
        let kind = kit.kind;
        let crate_root = kit.root().to_owned();
        let mut grader = HandoutGrader::recorded(&material, recording, kit, cache)?;
        grader.wants_backtraces = env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0");
        let counted_tests = tests_of(&grader.sheet);
        Ok(Project { root, material, grader, kind, crate_root, counted_tests })
    }

    pub fn source(&self) -> Result<Source> {
        match self.kind {
            HandoutKind::Calls => source::read(&self.root),
            HandoutKind::Tests | HandoutKind::Package => source::read_package(&self.root, &self.crate_root),
        }
    }

    /// A paragraph for each file of `sheet/` that is not as it was handed out.
    pub fn changed_files(&self) -> String {
        let mut out = String::new();
        for (original, handed_out) in &self.material.files {
            let Some(name) = original.strip_prefix(ORIGINALS) else { continue };
            let path = format!("{SHEET_FOLDER}{name}");
            let notice = match files::read(&self.root.join(&path)) {
                Ok(bytes) if is_same_text(&bytes, handed_out) => continue,
                Ok(_) => words::changed_file(&path, original),
                Err(_) => words::missing_file(&path, original),
            };
            out += &format!("{notice}\n\n");
        }
        out
    }
}

fn tests_of(sheet: &Sheet) -> Vec<Test> {
    let mut tests = Vec::new();
    for case in sheet.cases() {
        if let CaseKind::Test(test) = &case.kind {
            tests.push(test.clone());
        }
    }
    tests
}

/// An editor or git may change the encoding or the line ends of a file that nobody has edited.
fn is_same_text(one: &[u8], other: &[u8]) -> bool {
    one == other || files::decode_leniently(one) == files::decode_leniently(other)
}

fn read_kit(root: &Path) -> Result<Kit> {
    let json = files::read(&root.join(KIT))?;
    serde_json::from_slice(&json).map_err(|cause| Error::new(cause.to_string()))
}

fn damaged(path: &str, cause: &Error) -> Error {
    Error::new(words::damaged(path, &cause.to_string()))
}

/// The handout's folder. It is found when the tests run, since it may have been moved with its `target/`.
fn root() -> PathBuf {
    let start = match env::var_os("CARGO_MANIFEST_DIR") {
        Some(folder) => PathBuf::from(folder),
        None => env::current_dir().unwrap_or_default(),
    };
    let root = start.ancestors().find(|folder| folder.join(".tme").is_dir());
    root.unwrap_or(&start).to_owned()
}

fn cache_folder(root: &Path) -> Option<PathBuf> {
    let folder = build_folder()?;
    // Cargo builds the teacher's crates in the cache, and only finds the vendored ones from within the handout.
    if root.join(VENDORED).is_dir() && !folder.starts_with(root) {
        return Some(root.join("target/tme"));
    }
    Some(folder.join("tme"))
}

/// `target/debug`, both for `target/debug/tme-lab` and for a test program in `target/debug/deps/`.
pub fn build_folder() -> Option<PathBuf> {
    let program = env::current_exe().ok()?;
    let mut folder = program.parent()?;
    if folder.ends_with("deps") {
        folder = folder.parent()?;
    }
    Some(folder.to_owned())
}
