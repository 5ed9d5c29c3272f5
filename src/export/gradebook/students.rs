//! Finds which marks, across the sheets, are those of one student.
//!
//! Moodle numbers its participants afresh in each assignment. So students are joined by an address or
//! by Canvas's id where there is one, and else by a name that nobody else has.

use std::collections::{BTreeMap, BTreeSet};

use super::marks::{Account, MarkCell, SheetMark};
use super::name_key::name_key;
use crate::export::notices::NameLists;
use crate::export::worksheet::{has_special_letter, without_digraphs};

const AMBIGUOUS: &str = "ambiguous, so each has a row of its own: join them by hand";

pub struct StudentRow {
    pub name: String,
    /// The first address or id in Canvas that a sheet gives.
    account: Option<String>,
    /// The student's id in the first sheet that has them.
    first_id: String,
    /// One cell for each sheet.
    pub cells: Vec<MarkCell>,
}

impl StudentRow {
    fn blank(mark: &SheetMark, suffix: &str, sheets: usize) -> StudentRow {
        let shown = format!("{}{suffix}", mark.name);
        let cells = vec![MarkCell::Empty; sheets];
        StudentRow { name: shown.trim().to_owned(), account: None, first_id: mark.id.clone(), cells }
    }

    pub fn id(&self) -> &str {
        self.account.as_deref().unwrap_or(&self.first_id)
    }
}

/// Marks with the same identity go on one row.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct StudentIdentity<'a> {
    name: &'a str,
    /// What tells the student from others of that name, such as ` (ada@example.org)`. It is often empty.
    suffix: String,
}

/// The rows, sorted by name.
pub fn join(marks: &[SheetMark], sheets: usize, lists: &mut NameLists) -> Vec<StudentRow> {
    let names = names_for_the_term(marks);
    let shared = shared_names(marks, &names);
    let mut rows = BTreeMap::new();
    for (mark, name) in marks.iter().zip(&names) {
        let suffix = if shared.contains(name) { suffix(mark, lists) } else { String::new() };
        let blank_row = StudentRow::blank(mark, &suffix, sheets);
        let row = rows.entry(StudentIdentity { name, suffix }).or_insert(blank_row);
        row.cells[mark.column] = mark.cell;
        if row.account.is_none() {
            row.account = mark.account.as_ref().map(Account::to_string);
        }
    }
    rows.into_values().collect()
}

/// What is written after a name that several students have, to tell them apart.
fn suffix(mark: &SheetMark, lists: &mut NameLists) -> String {
    match &mark.account {
        Some(account) => format!(" ({account})"),
        None => {
            lists.add(AMBIGUOUS, mark.origin.clone());
            format!(" ({})", mark.origin)
        }
    }
}

/// The name under which each mark is joined. An account that changes its name keeps the first one.
fn names_for_the_term(marks: &[SheetMark]) -> Vec<String> {
    let spellings = special_spellings(marks);
    let mut first_names = BTreeMap::new();
    let mut names = Vec::new();
    for mark in marks {
        let special = spellings.get(&name_key(&without_digraphs(&mark.name)));
        let mut name = special.cloned().unwrap_or_else(|| name_key(&mark.name));
        if let Some(account) = &mark.account {
            name = first_names.entry(account).or_insert(name).clone();
        }
        names.push(name);
    }
    names
}

/// The key of each name such as `Grün`, by the form that it shares with `Gruen` and `Grun`.
fn special_spellings(marks: &[SheetMark]) -> BTreeMap<String, String> {
    let mut spellings = BTreeMap::new();
    for mark in marks.iter().filter(|mark| has_special_letter(&mark.name)) {
        spellings.entry(name_key(&without_digraphs(&mark.name))).or_insert(name_key(&mark.name));
    }
    spellings
}

/// The names that stand for several students. The empty name of anonymous marking is always among them.
fn shared_names<'a>(marks: &[SheetMark], names: &'a [String]) -> BTreeSet<&'a String> {
    let mut by_name: BTreeMap<&String, Vec<&SheetMark>> = BTreeMap::new();
    for (mark, name) in marks.iter().zip(names) {
        by_name.entry(name).or_default().push(mark);
    }
    by_name.retain(|name, marks| name.is_empty() || are_of_several_students(marks));
    by_name.into_keys().collect()
}

/// One student has at most one mark in each sheet, one address, and one id in Canvas.
fn are_of_several_students(marks: &[&SheetMark]) -> bool {
    let mut sheets = BTreeSet::new();
    let mut addresses = BTreeSet::new();
    let mut canvas_users = BTreeSet::new();
    for mark in marks {
        sheets.insert(mark.column);
        if let Some(Account::Email(address)) = &mark.account {
            addresses.insert(address);
        }
        if let Some(Account::CanvasUser(number)) = &mark.account {
            canvas_users.insert(number);
        }
    }
    marks.len() > sheets.len() || addresses.len() > 1 || canvas_users.len() > 1
}
