//! Refuses the worksheet of another assignment.

use std::collections::HashSet;

use super::edits::is_same_student;
use super::join::{Place, Roster};
use super::names::person;
use super::table::{NAME, Row, Worksheet};
use crate::export::adjustments::{Adjustments, quoted};
use crate::report::intake::{Platform, Sender};

/// What tells whose a submission is, even before it is graded.
pub struct WorkLabel<'a> {
    pub id: &'a str,
    pub sender: Option<&'a Sender>,
}

/// Why a worksheet seems to be another assignment's.
pub struct Misfit {
    pub cause: String,
    /// How to go on if it is the right one after all.
    pub remedy: String,
    /// Whether names that were read in the wrong encoding would explain it.
    pub is_about_names: bool,
}

const OWN_FOLDER: &str = "grade its own submissions into another --out";

impl Worksheet {
    /// Fails unless this can be the worksheet of `class`.
    pub fn check_fits(&self, class: &[WorkLabel<'_>], adjustments: &Adjustments) -> Result<(), Misfit> {
        let senders = class.iter().filter_map(|work| work.sender).collect();
        let roster = Roster::new(self, senders);
        let witnesses = self.witnesses(class);
        let mut placed = 0;
        let mut clashes = Vec::new();
        let mut renumbered = Vec::new();
        for work in &witnesses {
            match roster.place_of(work.id, work.sender) {
                Place::Rows(_) => placed += 1,
                Place::OtherName(position) => {
                    let row = &self.rows[position];
                    if adjustments.leader_of(&row.id()).is_some_and(|leader| leader == work.id) {
                        placed += 1;
                    } else {
                        clashes.push(clash(row, work));
                    }
                }
                Place::Nowhere => {
                    if let Some(row) = self.row_with_other_number(work) {
                        renumbered.push(renumbering(row, work));
                    }
                }
            }
        }
        if clashes.len() > placed {
            return Err(clashes.remove(0));
        }
        if placed == 0
            && let Some(work) = witnesses.first()
        {
            let cause = format!("no submission belongs on it (such as `{}`)", work.id);
            return Err(Misfit {
                cause,
                remedy: OWN_FOLDER.to_owned(),
                is_about_names: renumbered.is_empty(),
            });
        }
        if renumbered.len() > placed { Err(renumbered.remove(0)) } else { Ok(()) }
    }

    /// The row that has the name of a submission from Moodle, whose number is on no row.
    fn row_with_other_number(&self, work: &WorkLabel<'_>) -> Option<&Row> {
        let sender = work.sender.filter(|sender| sender.platform == Platform::Moodle)?;
        let name = person(&sender.name);
        self.rows.iter().find(|row| row.group.is_none() && person(&row.name) == name)
    }

    /// A file sent by mail joins by name on any worksheet of the course. So where some work came through the
    /// platform, only that work counts.
    fn witnesses<'a>(&self, class: &'a [WorkLabel<'a>]) -> Vec<&'a WorkLabel<'a>> {
        let is_from_platform =
            |work: &&WorkLabel<'_>| work.sender.is_some_and(|by| by.platform == self.platform);
        let from_platform: Vec<_> = class.iter().filter(is_from_platform).collect();
        if from_platform.is_empty() { class.iter().collect() } else { from_platform }
    }

    /// Students and teams keep their names all term, but Moodle numbers its participants afresh in each
    /// assignment. And every class has its `Group 1`. So this compares with the worksheet filled in `earlier`.
    pub fn check_follows(&self, earlier: &Worksheet) -> Result<(), Misfit> {
        if self.platform != Platform::Moodle || earlier.platform != Platform::Moodle {
            return Ok(());
        }
        let earlier_names: HashSet<String> = earlier.rows.iter().map(|row| person(&row.name)).collect();
        let mut same = 0;
        let mut renumbered = 0;
        for row in &self.rows {
            if earlier.rows.iter().any(|old| is_same_student(old, row)) {
                same += 1;
            } else if earlier_names.contains(&person(&row.name)) {
                renumbered += 1;
            }
        }
        let remedy = format!("move {NAME} out of --out, and grade again");
        if renumbered > same {
            let cause = format!("its students have other numbers than in the {NAME} of --out");
            return Err(Misfit { cause, remedy, is_about_names: false });
        }
        if same == 0 && self.shares_a_team_with(earlier) {
            let cause = format!("it has the teams of the {NAME} of --out, but none of its students");
            return Err(Misfit { cause, remedy, is_about_names: true });
        }
        Ok(())
    }

    fn shares_a_team_with(&self, other: &Worksheet) -> bool {
        let teams: HashSet<&String> = other.rows.iter().filter_map(|row| row.group.as_ref()).collect();
        self.rows.iter().filter_map(|row| row.group.as_ref()).any(|team| teams.contains(team))
    }
}

fn clash(row: &Row, work: &WorkLabel<'_>) -> Misfit {
    let example = format!("{} is {} there, but `{}` here", row.number, row.name, work.id);
    let entry = format!("`also = [{}]` under `[student.{}]`", quoted(&row.id()), quoted(work.id));
    Misfit {
        cause: format!("its numbers go with other names than in the submissions ({example})"),
        remedy: format!("say who is who in adjustments.toml, as with {entry}"),
        is_about_names: true,
    }
}

fn renumbering(row: &Row, work: &WorkLabel<'_>) -> Misfit {
    let example = format!("{} is {} there, but `{}` here", row.name, row.number, work.id);
    Misfit {
        cause: format!("its students have other numbers than in the submissions ({example})"),
        remedy: OWN_FOLDER.to_owned(),
        is_about_names: false,
    }
}
