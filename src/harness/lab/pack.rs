//! `cargo lab pack`: the one archive to hand in.

use std::process::ExitCode;
use std::{fs, io};

use crate::console;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::harness::project::Project;
use crate::harness::source;
use crate::report::wording::lab as words;
use crate::report::{QuestionReport, Report, text};
use crate::rust::Source;

/// Grading only reads from it the names of the crates that the student meant to use.
const MANIFEST: &str = "Cargo.toml";

/// Makes a zip archive of some files. The program `cargo lab` brings it, so that only that program needs `zip`.
pub type Archiver = fn(&Files) -> io::Result<Vec<u8>>;

/// The archive is written only if its files get the same result as the folder.
pub fn pack(project: &Project, archiver: Archiver) -> Result<ExitCode> {
    let name = format!("{}.zip", project.grader.sheet.name);
    let path = project.root.join(&name);
    let folder = project.source()?;
    let used = handed_in(project, &folder)?;

    let folder_report = project.grader.grade("", &folder)?;
    let report = project.grader.grade("", &used)?;
    if !has_same_result(&report, &folder_report) {
        // An older archive would be handed in by mistake.
        let _ = fs::remove_file(&path);
        return Err(Error::new(words::pack_differs(&report, &folder_report)));
    }
    let packed = archiver(&used.files).map_err(Error::io("write", &path))?;
    files::replace(&path, &packed)?;

    let file_names: Vec<String> = used.files.into_keys().collect();
    let summary = words::packed(&name, &file_names.join(", "), &report);
    console::print(&format!("{}{summary}\n", text::problem(&report)));
    Ok(ExitCode::SUCCESS)
}

/// Of a package, all the files of `src/`. Otherwise, those that the crate uses.
fn handed_in(project: &Project, folder: &Source) -> Result<Source> {
    let mut source = folder.clone();
    if project.grader.teacher.package.is_one_file() {
        source.files = source::read_used(&project.root, &folder.root)?.files;
    } else {
        source.files.retain(|path, _| path.starts_with("src/"));
        source.files.insert(MANIFEST.to_owned(), files::read(&project.root.join(MANIFEST))?);
    }
    Ok(source)
}

fn has_same_result(one: &Report, other: &Report) -> bool {
    let tallies = one.questions.iter().map(QuestionReport::tally);
    let other_tallies = other.questions.iter().map(QuestionReport::tally);
    one.status == other.status && tallies.eq(other_tallies)
}
