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

/// Makes a zip archive of some files. The program `cargo lab` brings it, so that only that program needs `zip`.
pub type Archiver = fn(&Files) -> io::Result<Vec<u8>>;

/// The archive is written only if its files get the same result as the folder.
pub fn pack(project: &Project, archiver: Archiver) -> Result<ExitCode> {
    let name = format!("{}.zip", project.grader.sheet.name);
    let path = project.root.join(&name);
    let folder = project.source()?;
    let used = source::read_used(&project.root, &folder.root)?;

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

fn has_same_result(one: &Report, other: &Report) -> bool {
    let tallies = one.questions.iter().map(QuestionReport::tally);
    let other_tallies = other.questions.iter().map(QuestionReport::tally);
    one.status == other.status && tallies.eq(other_tallies)
}
