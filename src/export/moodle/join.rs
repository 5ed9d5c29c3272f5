//! Which submission belongs on which row of the worksheet.

use std::collections::{HashMap, HashSet};

use super::folded;
use super::worksheet::Row;
use crate::report::Report;
use crate::report::intake::{Platform, Sender};

/// For each row, the submissions that claim it.
pub fn join<'a>(rows: &[Row], reports: &'a [Report]) -> Vec<Vec<&'a Report>> {
    let by_number: HashMap<u64, usize> =
        rows.iter().zip(0..).map(|(row, at)| (row.participant, at)).collect();
    let by_name = index(rows, |row| Some(&row.name));
    let by_group = index(rows, |row| row.group.as_deref());
    let mut claims = vec![Vec::new(); rows.len()];
    for report in reports {
        let found = match &report.sender {
            Some(Sender { platform: Platform::Moodle, name, number }) => match by_group.get(&folded(name)) {
                Some(members) => team(rows, members, name),
                None => {
                    let at = number.and_then(|number| by_number.get(&number).copied());
                    at.filter(|at| is_from(&rows[*at], name)).into_iter().collect()
                }
            },
            Some(_) => Vec::new(),
            // Sent some other way, and named after the student.
            None => {
                by_name.get(&folded(&report.id)).filter(|rows| rows.len() == 1).cloned().unwrap_or_default()
            }
        };
        found.into_iter().for_each(|at| claims[at].push(report));
    }
    claims
}

fn index(rows: &[Row], text: impl Fn(&Row) -> Option<&str>) -> HashMap<String, Vec<usize>> {
    let mut index: HashMap<String, Vec<usize>> = HashMap::new();
    for (at, row) in rows.iter().enumerate() {
        if let Some(key) = text(row).map(folded).filter(|key| !key.is_empty()) {
            index.entry(key).or_default().push(at);
        }
    }
    index
}

/// Groups whose names differ only in punctuation, such as `1.1` and `11`, need the exact name.
fn team(rows: &[Row], members: &[usize], name: &str) -> Vec<usize> {
    let groups: HashSet<_> = members.iter().map(|at| &rows[*at].group).collect();
    members
        .iter()
        .copied()
        .filter(|at| groups.len() == 1 || rows[*at].group.as_deref() == Some(name))
        .collect()
}

/// Among teams, a number may be a group's, so it counts only along with the student's name.
fn is_from(row: &Row, sender: &str) -> bool {
    let sender = folded(sender);
    let mut words = row.name.split(|c: char| !c.is_alphabetic()).map(folded);
    row.group.is_none() || words.all(|word| sender.contains(&word))
}
