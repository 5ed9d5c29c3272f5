//! The folder of results. Nothing that it held is lost, whenever the run stops.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use super::adjustments::{self, Adjustments, Known};
use super::grades::{Dialect, grades};
use super::page_path::page_path;
use super::sources::Sources;
use super::worksheet::{self, Worksheet, Written};
use super::{adjust, html, results_file};
use crate::error::{Error, Result};
use crate::report::{Report, Results, Status, text, wording};
use crate::sheet::Points;

const FEEDBACK: &str = "feedback.zip";
/// New files wait here until all of them are whole.
const STAGING: &str = ".tme-staging";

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

pub struct Out {
    folder: PathBuf,
    dialect: Dialect,
    worksheet: Option<Worksheet>,
    overwrites: bool,
    pub adjustments: Adjustments,
    /// Those of the rows that it holds.
    ids: Vec<String>,
}

impl Options {
    /// Finds all that could be wrong before any grading starts. It writes nothing.
    pub fn open(&self, sheet: &str) -> Result<Option<Out>> {
        let Some(folder) = self.out.clone() else { return Ok(None) };
        if let Some(file) = folder.ancestors().find(|path| path.is_file()) {
            return Err(Error::new(format!(
                "cannot write in {}: {} is a file",
                folder.display(),
                file.display()
            )));
        }
        if let Some(input) = self.worksheet.as_ref().and_then(|path| path.canonicalize().ok())
            && [worksheet::NAME, "grades.csv"]
                .iter()
                .any(|name| folder.join(name).canonicalize().is_ok_and(|output| output == input))
        {
            return Err(Error::new(format!(
                "{} would be overwritten: keep the download outside --out",
                input.display()
            )));
        }
        let worksheet = self
            .worksheet
            .as_deref()
            .map(|path| Worksheet::read(path, self.column.as_deref(), sheet))
            .transpose()?;
        let decisions =
            self.adjustments.clone().or(Some(folder.join(adjustments::FILE)).filter(|path| path.exists()));
        let adjustments =
            decisions.map_or_else(|| Ok(Adjustments::none()), |path| Adjustments::read(&path))?;
        let mut earlier = earlier(&folder, sheet)?;
        earlier.iter_mut().for_each(adjust::undo);
        let ids =
            earlier.into_iter().flat_map(|results| results.submissions).map(|report| report.id).collect();
        Ok(Some(Out { folder, dialect: self.csv, worksheet, overwrites: self.overwrite, adjustments, ids }))
    }
}

fn earlier(folder: &Path, sheet: &str) -> Result<Option<Results>> {
    if !folder.join(results_file::NAME).exists() {
        return Ok(None);
    }
    match results_file::read(folder)? {
        earlier if earlier.sheet == sheet => Ok(Some(earlier)),
        earlier => Err(Error::new(format!(
            "{} holds the results of `{}`: choose another --out",
            folder.display(),
            earlier.sheet
        ))),
    }
}

impl Out {
    /// Holds the decisions against what is about to be added, and what is there.
    pub fn check<'a>(&'a self, mut known: Known<'a>) -> Result<()> {
        known.ids.extend(self.ids.iter().map(String::as_str));
        self.adjustments.check(&known)
    }

    /// Adds `new` to what the folder holds. Gives all its rows, adjusted, and what the instructor should be told.
    pub fn write(&self, new: Results, mut sources: Sources) -> Result<(Results, Vec<String>)> {
        fs::create_dir_all(&self.folder).map_err(Error::io("create", &self.folder))?;
        // Two runs into one folder take turns, where the file system can lock.
        let _lock = File::open(&self.folder).inspect(|folder| drop(folder.lock()));
        let (earlier, mut notices) = (earlier(&self.folder, &new.sheet)?, Vec::new());
        let marks = BTreeMap::from_iter(
            earlier.iter().flat_map(|earlier| &earlier.submissions).map(|row| (row.id.clone(), row.score)),
        );
        let mut results = match earlier {
            Some(earlier) => join(earlier, new, &mut sources, &mut notices),
            None => new,
        };
        sources.complete(&self.folder, results.submissions.iter().map(|report| &report.id));
        // A shard is adjusted once it is merged.
        if results.shard.is_none() {
            notices.extend(adjust::apply(&self.adjustments, &mut results));
        }
        notices.extend(changes(&marks, &results));
        let staging = self.folder.join(STAGING);
        let _ = fs::remove_dir_all(&staging);
        let written = self.stage(&staging, &results, &sources, &mut notices).and_then(|names| {
            sources.write(&self.folder, &staging)?;
            fs::create_dir_all(self.folder.join("students")).map_err(Error::io("write in", &self.folder))?;
            names.iter().try_for_each(|name| {
                let path = self.folder.join(name);
                fs::rename(staging.join(name), &path).map_err(Error::io("write", &path))
            })
        });
        let _ = fs::remove_dir_all(&staging);
        written?;
        let ids = BTreeSet::from_iter(results.submissions.iter().map(|report| &report.id));
        marks
            .keys()
            .filter(|id| !ids.contains(id))
            .for_each(|gone| drop(fs::remove_file(self.folder.join(page_path(gone)))));
        Ok((results, notices))
    }

    /// Writes every file in `staging`, and gives their names.
    fn stage(
        &self,
        staging: &Path,
        results: &Results,
        sources: &Sources,
        notices: &mut Vec<String>,
    ) -> Result<Vec<String>> {
        fs::create_dir_all(staging.join("students")).map_err(Error::io("write in", &self.folder))?;
        let file = File::create(staging.join(results_file::NAME));
        // The other files can be made again from this one, so it alone must survive a power cut.
        (file.and_then(|file| results_file::write(results, &file).and_then(|()| file.sync_all())))
            .map_err(Error::io("write", &self.folder.join(results_file::NAME)))?;
        let (stored, results, mut names) =
            (results, &results.clone().for_display(), vec![results_file::NAME.to_owned()]);
        let mut stage = |name: &str, bytes: &[u8]| {
            names.push(name.to_owned());
            fs::write(staging.join(name), bytes).map_err(Error::io("write", &self.folder.join(name)))
        };
        stage("grades.csv", &grades(results, self.dialect))?;
        stage("report.html", html::class(results, stored, sources).as_bytes())?;
        for report in &results.submissions {
            stage(&page_path(&report.id), html::student(results, report, sources).as_bytes())?;
        }
        let unread = results
            .submissions
            .iter()
            .filter(|report| report.score.is_none() && report.status != Status::GraderError);
        notices.extend(listed(
            "not read, so without a mark; report.html has the lines for adjustments.toml",
            unread.map(|report| report.id.clone()),
        ));
        let Some(worksheet) = &self.worksheet else {
            let is_stale = self.folder.join(worksheet::NAME).exists();
            notices.extend(is_stale.then(|| {
                format!(
                    "{} and {FEEDBACK} are from an earlier run: give --worksheet to refresh them",
                    worksheet::NAME
                )
            }));
            return Ok(names);
        };
        let mut written = Written::read(&self.folder)?;
        let filled = worksheet.fill(results, &mut written, self.overwrites);
        stage(worksheet::NAME, &filled.worksheet)?;
        stage(worksheet::WRITTEN, &written.to_json())?;
        if worksheet.takes_feedback() {
            let zip = File::create(staging.join(FEEDBACK));
            (zip.and_then(|zip| Ok(filled.write_feedback(results, sources, BufWriter::new(zip))?)))
                .map_err(Error::io("write", &self.folder.join(FEEDBACK)))?;
            names.push(FEEDBACK.to_owned());
        }
        notices.extend(filled.notices);
        Ok(names)
    }
}

/// A new row replaces the earlier one with its id, unless the grader failed on it.
fn join(mut earlier: Results, new: Results, sources: &mut Sources, notices: &mut Vec<String>) -> Results {
    adjust::undo(&mut earlier);
    let mut rows: BTreeMap<String, Report> =
        earlier.submissions.into_iter().map(|report| (report.id.clone(), report)).collect();
    let mut kept = rows.len();
    for report in &new.submissions {
        if report.status == Status::GraderError && rows.get(&report.id).is_some_and(|old| old.score.is_some())
        {
            sources.by_id.remove(&report.id);
        } else {
            kept -= usize::from(rows.insert(report.id.clone(), report.clone()).is_some());
        }
    }
    let stale = Vec::from_iter(rows.values().filter(|row| row.cases != new.cases).map(|row| row.id.clone()));
    let alone = rows.len() == new.submissions.len() && stale.is_empty();
    notices.extend(
        (kept > 0)
            .then(|| format!("kept {} from an earlier run", wording::grading::count(kept, "row", "rows"))),
    );
    notices.extend(listed("graded with other cases, so worth grading again", stale.into_iter()));
    let mut joined =
        Results { shard: new.shard.clone().filter(|_| alone), ..new.with(rows.into_values().collect()) };
    joined.take_translations(&earlier.translations);
    joined
}

fn changes(before: &BTreeMap<String, Option<Points>>, results: &Results) -> Option<String> {
    let shown = |mark: Option<Points>| mark.map_or("no mark".to_owned(), |mark| mark.to_string());
    let change = |Report { id, score, .. }: &Report| {
        before
            .get(id)
            .filter(|old| *old != score)
            .map(|old| format!("{id} ({} to {})", shown(*old), shown(*score)))
    };
    listed("marks that changed", results.submissions.iter().filter_map(change))
}

fn listed(what: &str, names: impl Iterator<Item = String>) -> Option<String> {
    let names = Vec::from_iter(names);
    (!names.is_empty()).then(|| format!("{what}: {}", text::printable(&names.join(", "))))
}
