//! Refuses the worksheet of another assignment.

use std::collections::HashMap;

use super::join::{Place, Roster};
use super::names::person;
use super::table::{NAME, Worksheet};
use crate::report::intake::{Platform, Sender};

/// What tells whose a submission is, even before it is graded.
pub struct WorkLabel<'a> {
    pub id: &'a str,
    pub sender: Option<&'a Sender>,
}

impl Worksheet {
    /// Fails, with the reason, unless this can be the worksheet of `class`.
    pub fn check_fits(&self, class: &[WorkLabel<'_>]) -> Result<(), String> {
        let senders = class.iter().filter_map(|work| work.sender).collect();
        let roster = Roster::new(self, senders);
        let witnesses = self.witnesses(class);
        let mut placed = 0;
        let mut clashes = Vec::new();
        for work in &witnesses {
            match roster.place_of(work.id, work.sender) {
                Place::Rows(_) => placed += 1,
                Place::OtherName(position) => {
                    let row = &self.rows[position];
                    clashes.push(format!("{} is {} there, but `{}` here", row.number, row.name, work.id));
                }
                Place::Nowhere => {}
            }
        }
        if clashes.len() > placed {
            return Err(format!("its numbers go with other names than in the submissions ({})", clashes[0]));
        }
        match witnesses.first() {
            Some(work) if placed == 0 => Err(format!("no submission belongs on it (such as `{}`)", work.id)),
            _ => Ok(()),
        }
    }

    /// A file sent by mail joins by name on any worksheet of the course. So where some work came through the
    /// platform, only that work counts.
    fn witnesses<'a>(&self, class: &'a [WorkLabel<'a>]) -> Vec<&'a WorkLabel<'a>> {
        let is_from_platform =
            |work: &&WorkLabel<'_>| work.sender.is_some_and(|by| by.platform == self.platform);
        let from_platform: Vec<_> = class.iter().filter(is_from_platform).collect();
        if from_platform.is_empty() { class.iter().collect() } else { from_platform }
    }

    /// Teams keep their names all term, but Moodle numbers its participants afresh in each assignment. So
    /// this fails if most students have another number than on the worksheet that was filled in `earlier`.
    pub fn check_follows(&self, earlier: &Worksheet) -> Result<(), String> {
        let has_teams = self.rows.iter().any(|row| row.group.is_some());
        if !has_teams || earlier.platform != Platform::Moodle {
            return Ok(());
        }
        let mut earlier_numbers: HashMap<String, Vec<u64>> = HashMap::new();
        for row in &earlier.rows {
            earlier_numbers.entry(person(&row.name)).or_default().push(row.number);
        }
        let mut same = 0;
        let mut renumbered = 0;
        for row in &self.rows {
            match earlier_numbers.get(&person(&row.name)) {
                Some(numbers) if numbers.contains(&row.number) => same += 1,
                Some(_) => renumbered += 1,
                None => {}
            }
        }
        if renumbered > same {
            return Err(format!(
                "its students have other numbers than in the {NAME} of --out (delete that one if it is the wrong one)"
            ));
        }
        Ok(())
    }
}
