//! The folder of results. Nothing that it held is lost, whenever the run stops.

mod earlier;
mod staging;

use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};

use super::adjustments::{self, Adjustments, Known};
use super::grades::{self, Dialect};
use super::notices::add_list;
use super::page_path::page_path;
use super::sources::Sources;
use super::worksheet::{self, FEEDBACK, WRITTEN, Worksheet, Written};
use super::{adjust, findings, html, results_file};
use crate::error::{Error, Result};
use crate::report::{Results, Status};
use earlier::EarlierMarks;
use staging::Staging;

const UNREAD: &str = "not read, so without a mark; report.html has the lines for adjustments.toml";
const UNDECIDED: &str = "report.html has the calls, and the lines for adjustments.toml";

/// Where and how to write results.
#[derive(clap::Args)]
pub struct Options {
    /// Write the marks, pages and sources in this folder, keeping its other rows and applying its adjustments.toml
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// The dialect of grades.csv
    #[arg(long, value_enum, default_value_t = Dialect::Standard, requires = "out")]
    csv: Dialect,
    /// Moodle's grading worksheet or Canvas's gradebook: also write it filled in, to upload
    #[arg(long, value_name = "FILE", requires = "out")]
    worksheet: Option<PathBuf>,
    /// The assignment's column in Canvas's gradebook: its id, or part of its name
    #[arg(long, value_name = "NAME", requires = "worksheet")]
    column: Option<String>,
    /// Also replace the worksheet's grades that tme did not write
    #[arg(long, requires = "worksheet")]
    overwrite: bool,
    /// Read the instructor's decisions from this file, as a shard must [default: adjustments.toml in --out]
    #[arg(long, value_name = "FILE", requires = "out")]
    adjustments: Option<PathBuf>,
}

/// The folder of results, with all that the options ask to put in it.
pub struct Out {
    folder: PathBuf,
    dialect: Dialect,
    worksheet: Option<Worksheet>,
    overwrites: bool,
    pub adjustments: Adjustments,
    /// The ids of the rows that the folder already holds.
    ids: Vec<String>,
}

impl Options {
    /// Finds all that could be wrong before any grading starts. It writes nothing.
    pub fn open(&self, sheet: &str) -> Result<Option<Out>> {
        let Some(folder) = self.out.clone() else { return Ok(None) };
        check_can_be_folder(&folder)?;
        let mut worksheet = None;
        if let Some(download) = &self.worksheet {
            check_is_not_overwritten(download, &folder)?;
            worksheet = Some(Worksheet::read(download, self.column.as_deref(), sheet)?);
        }
        let adjustments = self.read_adjustments(&folder)?;
        let ids = earlier::ids(&folder, sheet)?;
        Ok(Some(Out { folder, dialect: self.csv, worksheet, overwrites: self.overwrite, adjustments, ids }))
    }

    fn read_adjustments(&self, folder: &Path) -> Result<Adjustments> {
        if let Some(path) = &self.adjustments {
            return Adjustments::read(path);
        }
        let path = folder.join(adjustments::FILE);
        if path.exists() { Adjustments::read(&path) } else { Ok(Adjustments::none()) }
    }
}

fn check_can_be_folder(folder: &Path) -> Result<()> {
    if let Some(file) = folder.ancestors().find(|path| path.is_file()) {
        let message = format!("cannot write in {}: {} is a file", folder.display(), file.display());
        return Err(Error::new(message));
    }
    Ok(())
}

fn check_is_not_overwritten(download: &Path, folder: &Path) -> Result<()> {
    // A download that is missing is reported when it is read.
    let Ok(download) = download.canonicalize() else { return Ok(()) };
    for name in [worksheet::NAME, grades::NAME] {
        let output = folder.join(name).canonicalize();
        if output.is_ok_and(|output| output == download) {
            let message =
                format!("{} would be overwritten: keep the download outside --out", download.display());
            return Err(Error::new(message));
        }
    }
    Ok(())
}

impl Out {
    /// Checks the decisions against the rows that are about to be added, and those that are there.
    pub fn check<'a>(&'a self, mut known: Known<'a>) -> Result<()> {
        known.ids.extend(self.ids.iter().map(String::as_str));
        self.adjustments.check(&known)
    }

    /// Adds `new` to what the folder holds. Gives all its rows, adjusted, and what the instructor should be told.
    pub fn write(&self, new: Results, mut sources: Sources) -> Result<(Results, Vec<String>)> {
        fs::create_dir_all(&self.folder).map_err(Error::io("create", &self.folder))?;
        // Two runs into one folder take turns. Where the file system cannot lock, the run goes on without.
        let _lock = lock(&self.folder);

        let mut notices = Vec::new();
        let mut results = new;
        let mut earlier_marks = EarlierMarks::default();
        if let Some(earlier) = earlier::read(&self.folder, &results.sheet)? {
            earlier_marks = EarlierMarks::of(&earlier);
            results = earlier::join(earlier, results, &mut sources, &mut notices);
        }
        sources.complete(&self.folder, &results.submissions);
        // A shard is adjusted once it is merged.
        if results.shard.is_none() {
            notices.extend(adjust::apply(&self.adjustments, &mut results));
        }
        add_list(&mut notices, "marks that changed", &earlier_marks.changes(&results));

        notices.extend(self.write_files(&results, &sources)?);
        findings::add_notice(&mut notices, &results, UNDECIDED);
        for id in earlier_marks.ids_gone_from(&results) {
            let _ = fs::remove_file(self.folder.join(page_path(id)));
        }
        Ok((results, notices))
    }

    /// Gives what the instructor should be told about them.
    fn write_files(&self, stored: &Results, sources: &Sources) -> Result<Vec<String>> {
        let mut staging = Staging::new(&self.folder)?;
        staging.write_with(results_file::NAME, |file| write_durably(stored, &file))?;

        let shown = stored.clone().for_display();
        staging.write(grades::NAME, &grades::grades(&shown, self.dialect))?;
        staging.write("report.html", html::class(&shown, stored, sources).as_bytes())?;
        for report in &shown.submissions {
            let page = html::student(&shown, report, sources);
            staging.write(&page_path(&report.id), page.as_bytes())?;
        }
        let mut notices = Vec::new();
        add_list(&mut notices, UNREAD, &unread_ids(&shown));
        notices.extend(self.stage_worksheet(&mut staging, &shown, sources)?);

        sources.write(&self.folder, staging.path())?;
        staging.move_into_place()?;
        Ok(notices)
    }

    fn stage_worksheet(
        &self,
        staging: &mut Staging,
        results: &Results,
        sources: &Sources,
    ) -> Result<Vec<String>> {
        let Some(worksheet) = &self.worksheet else { return Ok(self.stale_worksheet_notices()) };
        let mut written = Written::read(&self.folder)?;
        let filled = worksheet.fill(results, &mut written, self.overwrites);
        staging.write(worksheet::NAME, &filled.worksheet)?;
        staging.write(WRITTEN, &written.to_json())?;
        if worksheet.takes_feedback() {
            let pages = &filled.feedback;
            staging.write_with(FEEDBACK, |file| pages.write_zip(results, sources, BufWriter::new(file)))?;
        }
        Ok(filled.notices)
    }

    fn stale_worksheet_notices(&self) -> Vec<String> {
        let name = worksheet::NAME;
        if !self.folder.join(name).exists() {
            return Vec::new();
        }
        vec![format!("{name} and {FEEDBACK} are from an earlier run: give --worksheet to refresh them")]
    }
}

/// Waits for any other run in `folder`. The lock lasts until the file is dropped.
fn lock(folder: &Path) -> io::Result<File> {
    let file = File::open(folder)?;
    file.lock()?;
    Ok(file)
}

/// The other files can be made again from `results.json`, so it alone must survive a power cut.
fn write_durably(results: &Results, file: &File) -> io::Result<()> {
    results_file::write(results, file)?;
    file.sync_all()
}

fn unread_ids(results: &Results) -> Vec<String> {
    let mut ids = Vec::new();
    for report in &results.submissions {
        if report.score.is_none() && report.status != Status::GraderError {
            ids.push(report.id.clone());
        }
    }
    ids
}
