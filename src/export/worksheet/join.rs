//! Which submission belongs on which row of the worksheet.

use std::collections::{HashMap, HashSet};

use super::names::{folded, person};
use super::table::{Row, Worksheet};
use crate::report::Report;
use crate::report::intake::{Platform, Sender};

/// Some signs, and what Moodle writes for each in the name of a team's folder.
const ESCAPES: [(&str, &str); 5] =
    [("&", "amp;"), ("<", "lt;"), (">", "gt;"), ("\"", "quot;"), ("'", "#039;")];

/// A submission that belongs on a row.
#[derive(Clone, Copy)]
pub struct Claim<'a> {
    pub report: &'a Report,
    /// Whether only a name ties it to the row.
    pub is_by_name: bool,
    /// Moodle's id of the row's team, where the submission tells it.
    pub team: Option<u64>,
}

/// The rows that one submission claims.
#[derive(Default)]
struct ClaimedRows {
    positions: Vec<usize>,
    is_by_name: bool,
    team: Option<u64>,
}

/// The positions of the rows that have each name.
type NameIndex = HashMap<String, Vec<usize>>;

/// The ways to find a row.
struct Roster<'a> {
    worksheet: &'a Worksheet,
    by_number: HashMap<u64, usize>,
    by_name: NameIndex,
    by_words_in_any_order: NameIndex,
    by_team: NameIndex,
}

impl Worksheet {
    /// For each row, the submissions that claim it.
    pub fn join<'a>(&self, reports: &'a [Report]) -> Vec<Vec<Claim<'a>>> {
        let roster = Roster::new(self);
        let mut claims = vec![Vec::new(); self.rows.len()];
        for report in reports {
            let claimed = roster.rows_of(report);
            let claim = Claim { report, is_by_name: claimed.is_by_name, team: claimed.team };
            for position in claimed.positions {
                claims[position].push(claim);
            }
        }
        claims
    }
}

impl Roster<'_> {
    fn new(worksheet: &Worksheet) -> Roster<'_> {
        let rows = &worksheet.rows;
        Roster {
            worksheet,
            by_number: rows.iter().enumerate().map(|(position, row)| (row.number, position)).collect(),
            by_name: index(rows, |row| folded(&row.name)),
            by_words_in_any_order: index(rows, |row| person(&row.name)),
            by_team: index(rows, |row| folded_team(row.group.as_deref().unwrap_or_default())),
        }
    }

    fn rows_of(&self, report: &Report) -> ClaimedRows {
        let Some(sender) = &report.sender else {
            // The work was sent some other way, and may be named after the student.
            return self.row_named(&report.id);
        };
        if sender.platform == self.worksheet.platform {
            return self.rows_of_sender(sender);
        }
        match sender.platform {
            // This work goes on the other platform's worksheet, and its number means nothing here.
            Platform::Moodle | Platform::Canvas => ClaimedRows::default(),
            Platform::Blackboard | Platform::Gradescope => self.row_named(&sender.name),
        }
    }

    /// The one row that has `name`. If several rows have it, none is claimed.
    fn row_named(&self, name: &str) -> ClaimedRows {
        let in_order = self.by_name.get(&folded(name));
        let in_any_order = self.by_words_in_any_order.get(&person(name));
        match in_order.or(in_any_order) {
            Some(positions) if positions.len() == 1 => {
                ClaimedRows { positions: positions.clone(), is_by_name: true, team: None }
            }
            _ => ClaimedRows::default(),
        }
    }

    /// A team claims the rows of its members, and a student the row with the same number.
    fn rows_of_sender(&self, sender: &Sender) -> ClaimedRows {
        let rows = &self.worksheet.rows;
        if let Some(candidates) = self.by_team.get(&folded_team(&sender.name)) {
            let positions = members(rows, candidates, &sender.name);
            return ClaimedRows { positions, is_by_name: false, team: sender.number };
        }
        if let Some(number) = sender.number
            && let Some(&position) = self.by_number.get(&number)
            && may_be_from(&rows[position], &sender.name)
        {
            return ClaimedRows { positions: vec![position], is_by_name: false, team: None };
        }
        ClaimedRows::default()
    }
}

fn index(rows: &[Row], name_of: impl Fn(&Row) -> String) -> NameIndex {
    let mut index = NameIndex::new();
    for (position, row) in rows.iter().enumerate() {
        let name = name_of(row);
        if !name.is_empty() {
            index.entry(name).or_default().push(position);
        }
    }
    index
}

/// A form of a team's name that is the same for the worksheet's `A & B` and the folder's `A amp; B`.
fn folded_team(name: &str) -> String {
    let mut name = name.to_owned();
    for (_sign, escape) in ESCAPES {
        name = name.replace(escape, "");
    }
    folded(&name)
}

/// Those of `candidates` who are in `team`. They may be in several teams whose names differ only in
/// punctuation, such as `1.1` and `11`. Then only the exact name counts.
fn members(rows: &[Row], candidates: &[usize], team: &str) -> Vec<usize> {
    let teams: HashSet<_> = candidates.iter().map(|&position| &rows[position].group).collect();
    let mut members = candidates.to_vec();
    if teams.len() > 1 {
        members.retain(|&position| is_exactly_in(&rows[position], team));
    }
    members
}

fn is_exactly_in(row: &Row, team: &str) -> bool {
    let Some(group) = &row.group else { return false };
    let mut escaped = group.clone();
    for (sign, escape) in ESCAPES {
        escaped = escaped.replace(sign, escape);
    }
    group == team || escaped == team
}

/// In an assignment for teams, a team's number may equal some student's. So there the sender's name must
/// also hold each word of the student's.
fn may_be_from(row: &Row, sender: &str) -> bool {
    if row.group.is_none() {
        return true;
    }
    let sender = folded(sender);
    let mut words = row.name.split(|c: char| !c.is_alphabetic());
    words.all(|word| sender.contains(&folded(word)))
}
