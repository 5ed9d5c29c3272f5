//! A term's marks: a row for each student, a column for each sheet.
//!
//! Moodle numbers its participants afresh in each assignment. So students are joined by an address or
//! by Canvas's id where there is one, and else by a name that nobody else has.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use super::grades::{Dialect, inert};
use super::results_file;
use super::worksheet::{self, Claim, Row, Worksheet, Written, person};
use crate::error::Result;
use crate::report::intake::{Platform, Sender};
use crate::report::{Report, Results, text};
use crate::sheet::Points;

/// One student's mark for one sheet.
struct Entry {
    sheet: usize,
    /// What tells it from the others of its sheet.
    id: String,
    /// Empty when marking was anonymous.
    name: String,
    key: Option<Key>,
    mark: Option<Points>,
}

struct Student {
    name: String,
    /// One for each sheet.
    marks: Vec<Option<Points>>,
}

/// What stays the same all term.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Email(String),
    CanvasUser(u64),
}

/// The table, and what the instructor should check.
pub fn gradebook(folders: &[PathBuf], dialect: Dialect) -> Result<(Vec<u8>, Vec<String>)> {
    let (mut titles, mut entries, mut lists) = (Vec::new(), Vec::new(), BTreeMap::<&str, Vec<String>>::new());
    for (sheet, folder) in folders.iter().enumerate() {
        let results = results_file::read(folder)?.for_display();
        let title = if titles.contains(&results.sheet) {
            format!("{} ({})", results.sheet, folder.display())
        } else {
            results.sheet.clone()
        };
        let mut list =
            |what: &'static str, who: &str| lists.entry(what).or_default().push(format!("{who} in {title}"));
        entries.extend(read(sheet, folder, &results, &mut list)?);
        titles.push(title);
    }
    let mut rows: BTreeMap<(String, String), Student> = BTreeMap::new();
    let (names, shared) = names(&entries);
    for (entry, name) in entries.iter().zip(names) {
        let about = format!("{} in {}", entry.id, titles[entry.sheet]);
        let detail = match &entry.key {
            _ if !shared.contains(&name) => String::new(),
            Some(Key::Email(address)) => format!(" ({address})"),
            Some(Key::CanvasUser(number)) => format!(" ({number})"),
            None => {
                lists
                    .entry("ambiguous, so each has a row of its own: join them by hand")
                    .or_default()
                    .push(about);
                format!(" ({} in {})", entry.id, titles[entry.sheet])
            }
        };
        let shown = format!("{}{detail}", entry.name).trim().to_owned();
        let student = rows
            .entry((name, detail))
            .or_insert_with(|| Student { name: shown, marks: vec![None; titles.len()] });
        student.marks[entry.sheet] = entry.mark;
    }
    let mut table =
        vec![["student"].into_iter().chain(titles.iter().map(String::as_str)).map(inert).collect()];
    let row = |Student { name, marks }| {
        [inert(&name)].into_iter().chain(marks.into_iter().map(|mark| dialect.number(mark))).collect()
    };
    table.extend(rows.into_values().map(row));
    let notices = lists.iter().map(|(what, who)| text::printable(&format!("{what}: {}", who.join(", "))));
    Ok((dialect.write(&table), notices.collect()))
}

/// The name under which each entry is joined, and the names that stand for several students.
fn names(entries: &[Entry]) -> (Vec<String>, BTreeSet<String>) {
    // A name that changes keeps its key.
    let mut first = BTreeMap::new();
    let name = |entry: &Entry| match &entry.key {
        Some(key) => first.entry(key.clone()).or_insert_with(|| person(&entry.name)).clone(),
        None => person(&entry.name),
    };
    let names = Vec::from_iter(entries.iter().map(name));
    let (mut shared, mut seen, mut keys) =
        (BTreeSet::from([String::new()]), BTreeSet::new(), BTreeMap::new());
    for (entry, name) in entries.iter().zip(&names) {
        let is_other =
            |key: &Key| *keys.entry((name, matches!(key, Key::Email(_)))).or_insert(key.clone()) != *key;
        if entry.key.as_ref().is_some_and(is_other) | !seen.insert((name, entry.sheet)) {
            shared.insert(name.clone());
        }
    }
    (names, shared)
}

/// The worksheet, if the folder has one, names the members of each team and holds the grades given by hand.
fn read(
    sheet: usize,
    folder: &Path,
    results: &Results,
    list: &mut dyn FnMut(&'static str, &str),
) -> Result<Vec<Entry>> {
    let (mut entries, mut joined) = (Vec::new(), BTreeSet::new());
    let (path, written) = (folder.join(worksheet::NAME), Written::read(folder)?);
    if path.exists() {
        let worksheet =
            Worksheet::read(&path, Some(&*written.column).filter(|title| !title.is_empty()), &results.sheet)?;
        let out_of = results.submissions.first().map(|report| report.max_score).unwrap_or_default();
        for (row, claims) in worksheet.rows.iter().zip(worksheet.join(&results.submissions)) {
            joined.extend(claims.iter().map(|claim| &claim.report.id));
            let mark = match (&claims[..], row.grade.filter(|_| written.is_by_hand(&worksheet, row))) {
                (_, Some(grade)) => {
                    list("given by hand in the worksheet, and taken from there", &row.name);
                    Some(Points::rounded(grade / row.maximum * out_of.as_f64()))
                }
                ([], _) => None,
                ([Claim { report, .. }], _) => report.score.or_else(|| {
                    list("without a mark", &row.name);
                    None
                }),
                _ => {
                    list("ambiguous, with several submissions, so left empty", &row.name);
                    None
                }
            };
            entries.push(enrolled(sheet, worksheet.platform, row, mark));
        }
    }
    for report in results.submissions.iter().filter(|report| !joined.contains(&report.id)) {
        if report.score.is_none() {
            list("without a mark", &report.id);
        }
        entries.push(sent(sheet, report));
    }
    Ok(entries)
}

fn enrolled(sheet: usize, platform: Platform, row: &Row, mark: Option<Points>) -> Entry {
    let key = row
        .email
        .clone()
        .map(Key::Email)
        .or((platform == Platform::Canvas).then_some(Key::CanvasUser(row.number)));
    let name = if row.is_anonymous { String::new() } else { row.name.clone() };
    Entry { sheet, id: format!("{}_{}", row.name, row.number), name, key, mark }
}

fn sent(sheet: usize, report: &Report) -> Entry {
    let (name, key) = match &report.sender {
        Some(Sender { platform: Platform::Moodle, name, .. }) if name == "Participant" => {
            (String::new(), None)
        }
        Some(Sender { platform: Platform::Canvas, name, number }) => {
            (name.clone(), number.map(Key::CanvasUser))
        }
        Some(sender) => (sender.name.clone(), None),
        None => (report.id.clone(), None),
    };
    Entry { sheet, id: report.id.clone(), name, key, mark: report.score }
}
