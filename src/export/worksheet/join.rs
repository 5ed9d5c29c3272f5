//! Which submission belongs on which row of the worksheet.

use std::collections::{HashMap, HashSet};

use super::read::{Row, Worksheet};
use super::{folded, person};
use crate::report::Report;
use crate::report::intake::{Platform, Sender};

/// What Moodle writes for these signs in the name of a team's folder.
const ESCAPES: [(&str, &str); 5] =
    [("&", "amp;"), ("<", "lt;"), (">", "gt;"), ("\"", "quot;"), ("'", "#039;")];

#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub report: &'a Report,
    pub is_by_name: bool,
    /// Moodle's id of the row's team, where the submission tells it.
    pub team: Option<u64>,
}

impl Worksheet {
    /// For each row, the submissions that claim it.
    pub fn join<'a>(&self, reports: &'a [Report]) -> Vec<Vec<Claim<'a>>> {
        let rows = &self.rows;
        let by_number: HashMap<u64, usize> = rows.iter().zip(0..).map(|(row, at)| (row.number, at)).collect();
        let (by_name, by_words) =
            (index(rows, |row| folded(&row.name)), index(rows, |row| person(&row.name)));
        let by_group = index(rows, |row| row.group.as_deref().map(team_name).unwrap_or_default());
        let mut claims = vec![Vec::new(); rows.len()];
        for report in reports {
            let claim = Claim { report, is_by_name: false, team: None };
            let named = |name: &str| {
                let found =
                    by_name.get(&folded(name)).or(by_words.get(&person(name))).filter(|rows| rows.len() == 1);
                (found.cloned().unwrap_or_default(), Claim { is_by_name: true, ..claim })
            };
            let (found, claim) = match &report.sender {
                Some(Sender { platform, name, number }) if *platform == self.platform => {
                    match by_group.get(&team_name(name)) {
                        Some(members) => (team(rows, members, name), Claim { team: *number, ..claim }),
                        None => {
                            let at = number.and_then(|number| by_number.get(&number).copied());
                            (at.filter(|at| is_from(&rows[*at], name)).into_iter().collect(), claim)
                        }
                    }
                }
                // Another platform's numbers mean nothing here.
                Some(Sender { platform: Platform::Moodle | Platform::Canvas, .. }) => (Vec::new(), claim),
                Some(sender) => named(&sender.name),
                // Sent some other way, and named after the student.
                None => named(&report.id),
            };
            found.into_iter().for_each(|at| claims[at].push(claim));
        }
        claims
    }
}

fn index(rows: &[Row], key: impl Fn(&Row) -> String) -> HashMap<String, Vec<usize>> {
    let mut index: HashMap<String, Vec<usize>> = HashMap::new();
    for (at, key) in rows.iter().map(key).enumerate().filter(|(_, key)| !key.is_empty()) {
        index.entry(key).or_default().push(at);
    }
    index
}

/// The same for the worksheet's `A & B` and the folder's `A amp; B`.
fn team_name(name: &str) -> String {
    folded(&ESCAPES.iter().fold(name.to_owned(), |name, (_, escape)| name.replace(escape, "")))
}

/// Groups whose names differ only in punctuation, such as `1.1` and `11`, need the exact name.
fn team(rows: &[Row], members: &[usize], name: &str) -> Vec<usize> {
    let groups: HashSet<_> = members.iter().map(|at| &rows[*at].group).collect();
    let escaped = |group: &String| {
        ESCAPES.iter().fold(group.clone(), |group, (sign, escape)| group.replace(sign, escape))
    };
    let is_exact =
        |at: &usize| rows[*at].group.as_ref().is_some_and(|group| group == name || escaped(group) == name);
    members.iter().copied().filter(|at| groups.len() == 1 || is_exact(at)).collect()
}

/// Among teams, a number may be a group's, so it counts only along with the student's name.
fn is_from(row: &Row, sender: &str) -> bool {
    let sender = folded(sender);
    let mut words = row.name.split(|c: char| !c.is_alphabetic()).map(folded);
    row.group.is_none() || words.all(|word| sender.contains(&word))
}
