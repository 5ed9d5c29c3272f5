//! The folder of results. Nothing that it held is lost, whenever the run stops.

mod earlier;
mod staging;
mod worksheets;

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::adjustments::{self, Adjustments, GroupNames, Known, is_numbered};
use super::decided::{ClassWork, DECIDED, Decided, WorkDigests};
use super::grades::{self, Dialect};
use super::notices::add_list;
use super::page_path::page_path;
use super::sources::Sources;
use super::worksheet::{self, Worksheet};
use super::{adjust, findings, html, late, results_file, side_file, subjects};
use crate::error::{Error, Result};
use crate::report::{Report, Results, Status};
use crate::sheet::Points;
use earlier::EarlierMarks;
use staging::Staging;
use worksheets::{Download, Worksheets};

pub use super::worksheet::WorkLabel;

const UNREAD: &str = "not read, so without a mark; report.html has the lines for adjustments.toml";
const OUTDATED: &str = "the work has changed since its decision, which still applies; edit the entry in \
    adjustments.toml, if only its reason, or delete it";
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
    worksheets: Worksheets,
    pub adjustments: Adjustments,
    /// Whether the decisions come from `--adjustments`, as those of a shard do.
    may_be_shard: bool,
    /// The rows that the folder already holds, as the grader gave them.
    earlier_rows: Vec<Report>,
    /// What this run would have graded without each `file`.
    handed_in: RefCell<WorkDigests>,
}

impl Options {
    /// Finds all that could be wrong before any grading starts. It writes nothing.
    pub fn open(&self, sheet: &str) -> Result<Option<Out>> {
        let Some(folder) = self.out.clone() else { return Ok(None) };
        check_can_be_folder(&folder)?;
        let adjustments = self.read_adjustments(&folder)?;
        let mut earlier_rows = Vec::new();
        if let Some(mut earlier) = earlier::read(&folder, sheet)? {
            adjust::undo(&mut earlier);
            earlier_rows = earlier.submissions;
        }
        let worksheets = self.read_worksheets(&folder, sheet)?;
        Ok(Some(Out {
            dialect: self.csv,
            worksheets,
            adjustments,
            may_be_shard: self.adjustments.is_some(),
            earlier_rows,
            handed_in: RefCell::default(),
            folder,
        }))
    }

    fn read_worksheets(&self, folder: &Path, sheet: &str) -> Result<Worksheets> {
        let Some(path) = &self.worksheet else {
            return Ok(Worksheets { download: None, earlier: worksheets::filled_in(folder, sheet) });
        };
        check_is_not_overwritten(path, folder)?;
        let worksheet = Worksheet::read(path, self.column.as_deref(), sheet)?;
        let download = Download { path: path.clone(), worksheet, overwrites: self.overwrite };
        if self.column.is_none() {
            download.check_same_column(folder)?;
        }
        Ok(Worksheets { download: Some(download), earlier: worksheets::to_be_replaced(folder, sheet)? })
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
    /// Checks the worksheet and the decisions against the `class` that is about to be added, and the rows
    /// that are there.
    pub fn check<'a>(
        &'a self,
        mut class: Vec<WorkLabel<'a>>,
        groups: GroupNames,
        max_score: Points,
    ) -> Result<()> {
        let mut ids: BTreeSet<&str> = class.iter().map(|work| work.id).collect();
        for row in &self.earlier_rows {
            let is_kept = ids.insert(&row.id);
            if is_kept {
                class.push(WorkLabel { id: &row.id, sender: row.sender.as_ref() });
            } else if let Some(work) = class.iter_mut().find(|work| work.id == row.id) {
                work.sender = work.sender.or(row.sender.as_ref());
            }
        }
        self.worksheets.check_fits(&class, &self.adjustments)?;
        let mut enrolled = self.enrolled()?;
        // A shard need not have the worksheet. If this run is none, `write` checks these entries.
        if self.may_be_shard && self.worksheets.latest().is_none() {
            enrolled.extend(self.entries().filter(|id| is_numbered(id)).cloned());
        }
        self.adjustments.check(&Known { ids, enrolled, groups, max_score })
    }

    fn entries(&self) -> impl Iterator<Item = &String> {
        self.adjustments.decisions.student.keys().map(|id| id.get_ref())
    }

    /// The ids of the students on the worksheet, both as it spells them and as the decisions do.
    fn enrolled(&self) -> Result<BTreeSet<String>> {
        let Some(worksheet) = self.worksheets.latest() else {
            return Ok(Decided::read(&self.folder)?.subjects().into_keys().collect());
        };
        let mut enrolled: BTreeSet<String> = worksheet.ids().into_iter().collect();
        enrolled.extend(self.entries().filter(|id| worksheet.position_of(id).is_some()).cloned());
        Ok(enrolled)
    }

    /// Notes the digest of what would have been graded for `id`, had no `file` been chosen.
    pub fn note_handed_in(&self, id: &str, digest: String) {
        self.handed_in.borrow_mut().insert(id.to_owned(), digest);
    }

    /// Takes from the folders of the shards what their results do not hold.
    pub fn learn_from_shards(&mut self, shards: &[PathBuf], sheet: &str) -> Result<()> {
        for shard in shards {
            self.handed_in.get_mut().extend(Decided::read(shard)?.handed_in);
            if self.worksheets.latest().is_none() {
                self.worksheets.earlier = worksheets::filled_in(shard, sheet);
            }
        }
        Ok(())
    }

    /// Adds `new` to what the folder holds. Gives all its rows, adjusted, and what the instructor should be told.
    pub fn write(&self, new: Results, mut sources: Sources) -> Result<(Results, Vec<String>)> {
        fs::create_dir_all(&self.folder).map_err(Error::io("create", &self.folder))?;
        // Two runs into one folder take turns. Where the file system cannot lock, the run goes on without.
        let _lock = lock(&self.folder);

        let mut notices = Vec::new();
        let mut results = new;
        let mut earlier_marks = EarlierMarks::default();
        let mut decided = Decided::read(&self.folder)?;
        if let Some(earlier) = earlier::read(&self.folder, &results.sheet)? {
            decided.recover(&earlier, &self.folder, &self.adjustments);
            earlier_marks = EarlierMarks::of(&earlier);
            results = earlier::join(earlier, results, &mut sources, &mut notices);
        }
        sources.complete(&self.folder, &results.submissions);
        decided.handed_in.extend(self.handed_in.take());
        // A shard is adjusted once it is merged.
        if results.shard.is_none() {
            notices.extend(self.apply_decisions(&mut results, &sources, &mut decided)?);
        }
        add_list(&mut notices, "marks that changed", &earlier_marks.changes(&results));

        notices.extend(self.write_files(&results, &sources, &decided)?);
        findings::add_notice(&mut notices, &results, UNDECIDED);
        for id in earlier_marks.ids_gone_from(&results) {
            let _ = fs::remove_file(self.folder.join(page_path(id)));
        }
        Ok((results, notices))
    }

    fn apply_decisions(
        &self,
        results: &mut Results,
        sources: &Sources,
        decided: &mut Decided,
    ) -> Result<Vec<String>> {
        let adjustments = &self.adjustments;
        let rows = &results.submissions;
        let ids = rows.iter().map(|row| row.id.as_str()).collect();
        adjustments.check_ids(&Known { ids, enrolled: self.enrolled()?, ..Known::default() })?;

        let subjects = subjects::find(adjustments, rows, self.worksheets.latest(), &decided.subjects());
        decided.update(&subjects, &ClassWork { rows, sources, adjustments });
        let mut notices = adjust::apply(adjustments, &subjects, results);
        if let Some(warning) = &adjustments.warning {
            notices.push(warning.clone());
        }
        add_list(&mut notices, OUTDATED, &decided.outdated_rows());
        Ok(notices)
    }

    /// Gives what the instructor should be told about them.
    fn write_files(&self, stored: &Results, sources: &Sources, decided: &Decided) -> Result<Vec<String>> {
        let mut staging = Staging::new(&self.folder)?;
        staging.write_with(results_file::NAME, |file| write_durably(stored, &file))?;
        if !decided.is_empty() || self.folder.join(DECIDED).exists() {
            staging.write(DECIDED, &side_file::to_json(decided))?;
        }

        let mut shown = stored.clone().for_display();
        let delays =
            self.worksheets.latest().map(|worksheet| late::delays(worksheet, &shown)).unwrap_or_default();
        late::add_notes(&mut shown, &delays);
        let reminders = html::Reminders { delays, outdated: decided.outdated_rows() };
        staging.write(grades::NAME, &grades::grades(&shown, self.dialect))?;
        staging.write("report.html", html::class(&shown, stored, sources, &reminders).as_bytes())?;
        for report in &shown.submissions {
            let page = html::student(&shown, report, sources);
            staging.write(&page_path(&report.id), page.as_bytes())?;
        }
        let mut notices = Vec::new();
        add_list(&mut notices, UNREAD, &unread_ids(&shown));
        late::add_notice(&mut notices, &reminders.delays);
        notices.extend(self.worksheets.stage(&self.folder, &mut staging, &shown, sources)?);

        sources.write(&self.folder, staging.path())?;
        staging.move_into_place()?;
        Ok(notices)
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
        let has_work = !report.is_of_absent_student();
        if has_work && report.score.is_none() && report.status != Status::GraderError {
            ids.push(report.id.clone());
        }
    }
    ids
}
