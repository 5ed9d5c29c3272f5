//! A handout on disk, made ready to grade.

use std::env;
use std::path::{Path, PathBuf};

use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::files;
use crate::grader::{HandoutGrader, Kit};
use crate::language::Language;
use crate::reference::Recording;
use crate::report::wording::lab as words;
use crate::rust::Source;
use crate::sheet::Material;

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

pub struct Project {
    pub root: PathBuf,
    pub material: Material,
    pub grader: HandoutGrader,
}

impl Project {
    /// It also settles the language.
    pub fn open(sheet: &str, language: Option<Language>) -> Result<Project> {
        let root = root();
        let kit = files::read(&root.join(KIT)).map_err(|error| error.to_string());
        let kit =
            kit.and_then(|json| serde_json::from_slice::<Kit>(&json).map_err(|cause| cause.to_string()));
        Language::choose(language, kit.as_ref().map(|kit| kit.language).unwrap_or_default())
            .map_err(Error::new)?;
        let kit = kit.map_err(|cause| Error::new(words::damaged(KIT, &cause)))?;
        let recording = files::read(&root.join(RECORDING))
            .map_err(|error| Error::new(words::damaged(RECORDING, &error.to_string())))?;
        let recording = Recording::read(&files::decode_leniently(&recording));
        let material = Material::public_folder(sheet, &root, ORIGINALS)?;
        let mut grader = HandoutGrader::recorded(&material, recording, kit, Cache::open(cache_folder())?)?;
        grader.wants_backtraces = env::var_os("RUST_BACKTRACE").is_some_and(|value| value != "0");
        Ok(Project { root, material, grader })
    }

    pub fn source(&self) -> Result<Source> {
        super::source::read(&self.root)
    }

    /// A line for each file of `sheet/` that is not as it was handed out.
    pub fn changed_files(&self) -> String {
        let change = |(original, bytes): (&String, &Vec<u8>)| {
            let path = original.replacen(ORIGINALS, SHEET_FOLDER, 1);
            match files::read(&self.root.join(&path)) {
                Ok(own)
                    if own == *bytes || files::decode_leniently(&own) == files::decode_leniently(bytes) =>
                {
                    None
                }
                Ok(_) => Some(words::changed_file(&path, original) + "\n\n"),
                Err(_) => Some(words::missing_file(&path, original) + "\n\n"),
            }
        };
        self.material.files.iter().filter_map(change).collect()
    }
}

/// Found when the tests run, since a handout may have been moved with its `target/`.
fn root() -> PathBuf {
    let start = env::var_os("CARGO_MANIFEST_DIR")
        .map(PathBuf::from)
        .or_else(|| env::current_dir().ok())
        .unwrap_or_default();
    start.ancestors().find(|folder| folder.join(".tme").is_dir()).unwrap_or(&start).to_owned()
}

/// In cargo's folder for the profile, where a test lies one level deeper than `cargo lab`.
fn cache_folder() -> Option<PathBuf> {
    let program = env::current_exe().ok()?;
    let folder: &Path = program.ancestors().skip(1).find(|folder| !folder.ends_with("deps"))?;
    Some(folder.join("tme"))
}
