//! The folder of results. Nothing that it held is lost, whenever the run stops.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::grades::{Dialect, grades};
use super::html;
use super::moodle::Worksheet;
use crate::error::{Error, Result};
use crate::files;
use crate::report::{FORMAT, Report, Results, Status, text};

const RESULTS: &str = "results.json";
const WORKSHEET: &str = "worksheet.csv";
const FEEDBACK: &str = "feedback.zip";
/// New files wait here until all of them are whole.
const STAGING: &str = ".tme-staging";

/// Where and how to write results.
#[derive(clap::Args)]
pub struct Options {
    /// Write results.json, grades.csv and report.html in this folder, keeping the rows already there
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// The dialect of grades.csv
    #[arg(long, value_enum, default_value_t = Dialect::Standard, requires = "out")]
    csv: Dialect,
    /// Moodle's offline grading worksheet: also write worksheet.csv and feedback.zip, to upload
    #[arg(long, value_name = "FILE", requires = "out")]
    worksheet: Option<PathBuf>,
}

pub struct Out {
    folder: PathBuf,
    dialect: Dialect,
    worksheet: Option<Worksheet>,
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
            && [WORKSHEET, "grades.csv"]
                .iter()
                .any(|name| folder.join(name).canonicalize().is_ok_and(|output| output == input))
        {
            return Err(Error::new(format!(
                "{} would be overwritten: keep the download outside --out",
                input.display()
            )));
        }
        let worksheet = self.worksheet.as_deref().map(Worksheet::read).transpose()?;
        let out = Out { folder, dialect: self.csv, worksheet };
        out.earlier(sheet)?;
        Ok(Some(out))
    }
}

/// The results in `folder`.
pub fn read(folder: &Path) -> Result<Results> {
    #[derive(serde::Deserialize)]
    struct Version {
        format: u32,
    }
    let path = folder.join(RESULTS);
    let unreadable = |cause: &dyn std::fmt::Display| {
        Error::new(format!("{} is not a file of results: {cause}", path.display()))
    };
    let text = files::decode(&files::read(&path)?)
        .map_err(|line| unreadable(&format!("line {line} is not text")))?;
    let Version { format } = serde_json::from_str(&text).map_err(|cause| unreadable(&cause))?;
    if format != FORMAT {
        return Err(Error::new(format!(
            "{} has format {format}, and this tme reads format {FORMAT}: update tme",
            path.display()
        )));
    }
    serde_json::from_str(&text).map_err(|cause| unreadable(&cause))
}

pub fn write_json(results: &Results, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    serde_json::to_writer_pretty(&mut out, results)?;
    writeln!(out).and_then(|()| out.flush())
}

impl Out {
    fn earlier(&self, sheet: &str) -> Result<Option<Results>> {
        if !self.folder.join(RESULTS).exists() {
            return Ok(None);
        }
        match read(&self.folder)? {
            earlier if earlier.sheet == sheet => Ok(Some(earlier)),
            earlier => Err(Error::new(format!(
                "{} holds the results of `{}`: choose another --out",
                self.folder.display(),
                earlier.sheet
            ))),
        }
    }

    /// Adds `new` to what the folder holds, and gives what the teacher should be told.
    pub fn write(&self, new: &Results) -> Result<Vec<String>> {
        fs::create_dir_all(&self.folder).map_err(Error::io("create", &self.folder))?;
        // Two runs into one folder take turns, where the file system can lock.
        let _lock = File::open(&self.folder).inspect(|folder| drop(folder.lock()));
        let mut notices = Vec::new();
        let joined = self.earlier(&new.sheet)?.map(|earlier| join(earlier, new, &mut notices));
        let staging = self.folder.join(STAGING);
        let _ = fs::remove_dir_all(&staging);
        let written = self.stage(&staging, joined.as_ref().unwrap_or(new), &mut notices).and_then(|names| {
            fs::create_dir_all(self.folder.join("students")).map_err(Error::io("write in", &self.folder))?;
            names.iter().try_for_each(|name| {
                let path = self.folder.join(name);
                fs::rename(staging.join(name), &path).map_err(Error::io("write", &path))
            })
        });
        let _ = fs::remove_dir_all(&staging);
        written.map(|()| notices)
    }

    /// Writes every file in `staging`, and gives their names.
    fn stage(&self, staging: &Path, results: &Results, notices: &mut Vec<String>) -> Result<Vec<String>> {
        fs::create_dir_all(staging.join("students")).map_err(Error::io("write in", &self.folder))?;
        let results_file = File::create(staging.join(RESULTS));
        // The other files can be made again from this one, so it alone must survive a power cut.
        (results_file.and_then(|file| write_json(results, &file).and_then(|()| file.sync_all())))
            .map_err(Error::io("write", &self.folder.join(RESULTS)))?;
        let mut names = vec![RESULTS.to_owned()];
        let results = &results.clone().translated();
        let mut stage = |name: &str, bytes: &[u8]| {
            names.push(name.to_owned());
            fs::write(staging.join(name), bytes).map_err(Error::io("write", &self.folder.join(name)))
        };
        stage("grades.csv", &grades(results, self.dialect))?;
        stage("report.html", html::class(results).as_bytes())?;
        for report in &results.submissions {
            stage(&html::page_path(&report.id), html::student(results, report).as_bytes())?;
        }
        if let Some(worksheet) = &self.worksheet {
            let filled = worksheet.fill(results);
            stage(WORKSHEET, &filled.worksheet)?;
            let zip = File::create(staging.join(FEEDBACK));
            (zip.and_then(|zip| Ok(filled.write_feedback(results, BufWriter::new(zip))?)))
                .map_err(Error::io("write", &self.folder.join(FEEDBACK)))?;
            names.push(FEEDBACK.to_owned());
            notices.extend(filled.notices);
        } else if self.folder.join(WORKSHEET).exists() {
            notices.push(format!(
                "{WORKSHEET} and {FEEDBACK} are from an earlier run: give --worksheet to refresh them"
            ));
        }
        Ok(names)
    }
}

/// A new row replaces the earlier one with its id, unless that would trade a mark for none.
fn join(earlier: Results, new: &Results, notices: &mut Vec<String>) -> Results {
    let mut rows: BTreeMap<String, Report> =
        earlier.submissions.into_iter().map(|report| (report.id.clone(), report)).collect();
    let (mut kept, mut changed) = (rows.len(), Vec::new());
    for report in &new.submissions {
        match rows.get(&report.id) {
            Some(old) if report.status == Status::GraderError && old.score.is_some() => continue,
            Some(old) => {
                kept -= 1;
                changed.extend(
                    old.score
                        .zip(report.score)
                        .filter(|(old, new)| old != new)
                        .map(|(old, new)| format!("{} ({old} to {new})", report.id)),
                );
            }
            None => {}
        }
        rows.insert(report.id.clone(), report.clone());
    }
    let stale: Vec<String> =
        rows.values().filter(|row| row.cases != new.cases).map(|row| row.id.clone()).collect();
    let alone = rows.len() == new.submissions.len() && stale.is_empty();
    if kept > 0 {
        notices
            .push(format!("kept {} from an earlier run", crate::report::wording::count(kept, "row", "rows")));
    }
    for (what, ids) in
        [("marks that changed", changed), ("graded with other cases, so worth grading again", stale)]
    {
        notices.extend((!ids.is_empty()).then(|| format!("{what}: {}", text::printable(&ids.join(", ")))));
    }
    let mut joined =
        Results { shard: new.shard.clone().filter(|_| alone), ..new.with(rows.into_values().collect()) };
    joined.take_translations(&earlier.translations);
    joined
}
