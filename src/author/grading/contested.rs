//! A path in the `sources/` of a folder of results stands for a row, which is graded again as itself.
//!
//! The row is named by its folder, such as `sources/Full-Name-123~1f0c…`, or by its id: `sources/Full Name_123`.

use std::collections::BTreeMap;
use std::path::{self, Path, PathBuf};

use unicode_normalization::UnicodeNormalization;

use super::ledger::Ledger;
use crate::error::{Error, Result};
use crate::export::adjustments::nearest;
use crate::export::{results_file, sources};
use crate::intake::KeptCode;
use crate::report::{Report, text};

/// The paths of the command line, by what they stand for.
#[derive(Default)]
pub struct GivenPaths {
    /// Those that are in no `sources/`.
    pub handed_in: Vec<PathBuf>,
    pub kept: Vec<KeptCode>,
    /// The folders that `kept` comes from.
    pub folders_of_results: Vec<PathBuf>,
}

/// A path, cut at `sources/`.
struct KeptPath {
    folder_of_results: PathBuf,
    /// What follows `sources/`. It is empty where all the rows are meant.
    name: String,
}

pub fn sort_paths(paths: &[PathBuf], sheet: &str) -> Result<GivenPaths> {
    let mut given = GivenPaths::default();
    let mut names_by_folder: BTreeMap<PathBuf, Vec<String>> = BTreeMap::new();
    for path in paths {
        match kept_path(path) {
            Some(kept) => names_by_folder.entry(kept.folder_of_results).or_default().push(kept.name),
            None => given.handed_in.push(path.clone()),
        }
    }
    for (folder, names) in names_by_folder {
        given.kept.extend(kept_code(&folder, &names, sheet)?);
        given.folders_of_results.push(folder);
    }
    Ok(given)
}

/// A path that ends with an id does not exist, so it is also tried as it was typed.
fn kept_path(path: &Path) -> Option<KeptPath> {
    let path = path.canonicalize().or_else(|_| path::absolute(path)).ok()?;
    let sources = path.ancestors().find(|folder| is_sources(folder))?;
    let name = path.strip_prefix(sources).ok()?.to_string_lossy().nfc().collect();
    Some(KeptPath { folder_of_results: sources.parent()?.canonicalize().ok()?, name })
}

fn is_sources(folder: &Path) -> bool {
    folder.ends_with(sources::FOLDER) && folder.with_file_name(results_file::NAME).is_file()
}

fn kept_code(folder: &Path, names: &[String], sheet: &str) -> Result<Vec<KeptCode>> {
    let ledger = Ledger::read(folder)?;
    if let Some(results) = &ledger.results
        && results.sheet != sheet
    {
        let other = &results.sheet;
        return Err(Error::new(format!(
            "{} holds the results of `{other}`, not `{sheet}`",
            folder.display()
        )));
    }
    let mut by_id = BTreeMap::new();
    for name in names {
        for row in rows_named(&ledger, name)? {
            let code = sources::code_folder(folder, &row.id);
            let root = sources::kept_root(&row.file);
            by_id.insert(&row.id, KeptCode { row: row.clone(), folder: code, root });
        }
    }
    Ok(by_id.into_values().collect())
}

fn rows_named<'a>(ledger: &'a Ledger, name: &str) -> Result<Vec<&'a Report>> {
    if name.is_empty() {
        return Ok(ledger.rows().iter().filter(|row| has_code(ledger, row)).collect());
    }
    let row = find_row(ledger.rows(), name);
    if let Some(row) = row
        && has_code(ledger, row)
    {
        return Ok(vec![row]);
    }
    if let Some(partner) = partner_row(ledger, name)? {
        return Ok(vec![partner]);
    }
    let folder = ledger.folder.display();
    let message = if row.is_some() {
        format!("{folder} holds no code of `{name}`, since none was read: its page says why")
    } else {
        let hint = nearest(name, ledger.rows().iter().map(|row| row.id.as_str()));
        format!("{folder} has no row `{name}`; {hint}")
    };
    Err(Error::new(text::printable(&message)))
}

/// `name` is an id, the folder of a row, or a path in that folder.
fn find_row<'a>(rows: &'a [Report], name: &str) -> Option<&'a Report> {
    let by_id = rows.iter().find(|row| row.id.nfc().eq(name.chars()));
    by_id.or_else(|| rows.iter().find(|row| Path::new(name).starts_with(sources::folder_name(&row.id))))
}

/// The row whose work gave `name` its mark, if that is a partner's.
fn partner_row<'a>(ledger: &'a Ledger, name: &str) -> Result<Option<&'a Report>> {
    let adjusted = results_file::read(&ledger.folder)?;
    let adjustment = find_row(&adjusted.submissions, name).and_then(|row| row.adjustment.as_ref());
    let Some(id) = adjustment.and_then(|adjustment| adjustment.work_of.as_ref()) else { return Ok(None) };
    Ok(ledger.row(id).filter(|row| has_code(ledger, row)))
}

fn has_code(ledger: &Ledger, row: &Report) -> bool {
    sources::code_folder(&ledger.folder, &row.id).is_dir()
}
