//! `cargo lab pack`: the one archive to hand in.

use super::zip;
use crate::error::{Error, Result};
use crate::harness::project::Project;
use crate::harness::source;
use crate::report::wording::lab as words;
use crate::report::{Report, text};
use crate::rust::Source;
use crate::{console, files};

pub fn pack(project: &Project) -> Result<()> {
    let folder = project.source()?;
    let archive = zip::write(&source::named(&project.root, &folder.root)?.files);
    let unpacked = Source::new(&folder.root, zip::read(&archive).unwrap_or_default());
    let (expected, report) = (project.grader.grade("", &folder)?, project.grader.grade("", &unpacked)?);
    let result = |report: &Report| {
        (report.status, Vec::from_iter(report.questions.iter().map(|question| question.tally())))
    };
    let name = format!("{}.zip", project.grader.sheet.name);
    if result(&report) != result(&expected) {
        // An older one would be handed in by mistake.
        let _ = std::fs::remove_file(project.root.join(&name));
        return Err(Error::new(words::pack_differs(&report, &expected)));
    }
    files::replace(&project.root.join(&name), &archive)?;
    let files = Vec::from_iter(unpacked.files.into_keys()).join(", ");
    console::print(&format!("{}{}\n", text::problem(&report), words::packed(&name, &files, &report)));
    Ok(())
}
