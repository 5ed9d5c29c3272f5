//! Which submission belongs on which row of the worksheet.

use std::collections::{HashMap, HashSet};

use super::names::{folded, person};
use super::same_name;
use super::table::{Row, Worksheet};
use crate::export::lookup;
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
    /// Whether it is the one submission of the row's whole team.
    pub is_by_team: bool,
    /// The report that the row's teammates may read. It is `report`, unless a decision is about this member alone.
    pub shared: &'a Report,
}

/// Where a submission goes on the worksheet.
pub(super) enum Place {
    Rows(ClaimedRows),
    /// The row at this position has its number, but someone else's name.
    OtherName(usize),
    Nowhere,
}

/// The rows that one submission claims.
#[derive(Default)]
pub(super) struct ClaimedRows {
    positions: Vec<usize>,
    is_by_name: bool,
    is_by_team: bool,
    team: Option<u64>,
}

/// The positions of the rows that have each name.
type NameIndex = HashMap<String, Vec<usize>>;

/// The ways to find a row.
pub(super) struct Roster<'a> {
    worksheet: &'a Worksheet,
    /// Whether the uploads are those of a group assignment on Canvas.
    has_canvas_teams: bool,
    by_number: HashMap<u64, usize>,
    by_name: NameIndex,
    by_words_in_any_order: NameIndex,
    by_any_spelling: NameIndex,
    by_team: NameIndex,
}

impl Worksheet {
    /// For each row, the submissions that claim it.
    pub fn join<'a>(&self, reports: &'a [Report]) -> Vec<Vec<Claim<'a>>> {
        let roster = Roster::new(self, senders(reports));
        let mut claims = vec![Vec::new(); self.rows.len()];
        for report in reports.iter().filter(|report| !report.is_of_member()) {
            let Place::Rows(claimed) = roster.place_of_report(report) else { continue };
            let ClaimedRows { positions, is_by_name, is_by_team, team } = claimed;
            for position in positions {
                claims[position].push(Claim { report, is_by_name, team, is_by_team, shared: report });
            }
        }
        for row_claims in &mut claims {
            join_other_name(row_claims, reports);
        }
        // A member who has a mark of their own takes over the team's claim on their row.
        for member in reports.iter().filter(|report| report.is_of_member()) {
            let Some(position) = roster.position_of_number(member.sender.as_ref()) else { continue };
            for claim in &mut claims[position] {
                if lookup::work_of(member) == Some(&claim.shared.id) {
                    claim.report = member;
                }
            }
        }
        claims
    }

    /// The submissions whose number the worksheet gives to someone else, by the position of that row.
    pub fn clashes<'a>(&self, reports: &'a [Report]) -> HashMap<usize, &'a Report> {
        let roster = Roster::new(self, senders(reports));
        let mut clashes = HashMap::new();
        for report in reports {
            if let Place::OtherName(position) = roster.place_of_report(report) {
                clashes.insert(position, report);
            }
        }
        clashes
    }
}

impl Roster<'_> {
    pub(super) fn new<'a>(worksheet: &'a Worksheet, senders: Vec<&Sender>) -> Roster<'a> {
        let rows = &worksheet.rows;
        let mut roster = Roster {
            worksheet,
            has_canvas_teams: false,
            by_number: rows.iter().enumerate().map(|(position, row)| (row.number, position)).collect(),
            by_name: index(rows, |row| folded(&row.name)),
            by_words_in_any_order: index(rows, |row| person(&row.name)),
            by_any_spelling: index(rows, |row| person(&same_name::without_digraphs(&row.name))),
            by_team: index(rows, |row| folded_team(row.group.as_deref().unwrap_or_default())),
        };
        roster.has_canvas_teams = roster.are_canvas_teams(&senders);
        roster
    }

    /// In a group assignment, Canvas labels an upload with the team's name and one member's id. So most
    /// of the names are then nobody's.
    fn are_canvas_teams(&self, senders: &[&Sender]) -> bool {
        if self.worksheet.platform != Platform::Canvas {
            return false;
        }
        let mut teams = 0;
        let mut students = 0;
        for sender in senders.iter().filter(|sender| sender.platform == Platform::Canvas) {
            let Some(position) = self.position_of_number(Some(sender)) else { continue };
            if may_be_from(&self.worksheet.rows[position], &sender.name) || self.has_student(&sender.name) {
                students += 1;
            } else {
                teams += 1;
            }
        }
        teams > students
    }

    fn has_student(&self, name: &str) -> bool {
        self.by_name.contains_key(&folded(name))
    }

    fn place_of_report(&self, report: &Report) -> Place {
        // Such a row was made from the worksheet, so its number is a student's even if a team has their name.
        if report.is_of_absent_student() {
            return self.position_of_number(report.sender.as_ref()).map_or(Place::Nowhere, one_row);
        }
        self.place_of(&report.id, report.sender.as_ref())
    }

    pub(super) fn place_of(&self, id: &str, sender: Option<&Sender>) -> Place {
        let Some(sender) = sender else {
            // The work was sent some other way, and may be named after the student.
            return self.row_of_file(id);
        };
        if sender.platform == self.worksheet.platform {
            return self.place_of_sender(sender);
        }
        match sender.platform {
            // This work goes on the other platform's worksheet, and its number means nothing here.
            Platform::Moodle | Platform::Canvas => Place::Nowhere,
            _ => self.row_named(&sender.name),
        }
    }

    /// A file may be named after a student's id, such as `Full Name_456`, or after their name alone.
    fn row_of_file(&self, id: &str) -> Place {
        let Some(position) = self.worksheet.position_of(id) else { return self.row_named(id) };
        Place::Rows(ClaimedRows { positions: vec![position], is_by_name: true, ..ClaimedRows::default() })
    }

    /// The rows that have `name` once `ü` and `ue` are taken for the same, and the like.
    fn rows_respelled(&self, name: &str) -> Vec<usize> {
        let key = person(&same_name::without_digraphs(name));
        let mut positions = self.by_any_spelling.get(&key).cloned().unwrap_or_default();
        if !same_name::has_special_letter(name) {
            positions.retain(|&position| same_name::has_special_letter(&self.worksheet.rows[position].name));
        }
        positions
    }

    /// The one row that has `name`. If several rows have it, none is claimed.
    fn row_named(&self, name: &str) -> Place {
        let in_order = self.by_name.get(&folded(name));
        let in_any_order = self.by_words_in_any_order.get(&person(name));
        let positions = in_order.or(in_any_order).cloned().unwrap_or_else(|| self.rows_respelled(name));
        if positions.len() != 1 {
            return Place::Nowhere;
        }
        Place::Rows(ClaimedRows { positions, is_by_name: true, ..ClaimedRows::default() })
    }

    /// A team claims the rows of its members, and a student the row with the same number and name.
    fn place_of_sender(&self, sender: &Sender) -> Place {
        let rows = &self.worksheet.rows;
        if let Some(candidates) = self.by_team.get(&folded_team(&sender.name)) {
            let positions = members(rows, candidates, &sender.name);
            return Place::Rows(ClaimedRows {
                positions,
                is_by_name: false,
                is_by_team: true,
                team: sender.number,
            });
        }
        let Some(position) = self.position_of_number(Some(sender)) else { return Place::Nowhere };
        let row = &rows[position];
        let is_canvas_team = self.has_canvas_teams && !self.has_student(&sender.name);
        if is_canvas_team || may_be_from(row, &sender.name) {
            return one_row(position);
        }
        // Up to Moodle 4.0, a member's folder is `<group>-<name>`. Any other number may be that of a team.
        let is_a_students_number = row.group.is_none() || sender.name.contains('-');
        if is_a_students_number { Place::OtherName(position) } else { Place::Nowhere }
    }

    fn position_of_number(&self, sender: Option<&Sender>) -> Option<usize> {
        self.by_number.get(&sender?.number?).copied()
    }
}

/// Where `also` gives a student their own work under the worksheet's name, the two rows are one claim.
fn join_other_name<'a>(claims: &mut Vec<Claim<'a>>, reports: &'a [Report]) {
    let Some(named) = claims.iter().find(|claim| lookup::work_of(claim.report).is_some()).copied() else {
        return;
    };
    let Some(work) = reports.iter().find(|work| named.report.is_other_name_of(work)) else { return };
    claims.retain(|claim| claim.report.id != work.id && claim.report.id != named.report.id);
    claims.push(Claim { shared: work, ..named });
}

/// The rows that decisions add do not say how the platform labels an upload.
fn senders(reports: &[Report]) -> Vec<&Sender> {
    let uploads =
        reports.iter().filter(|report| lookup::work_of(report).is_none() && !report.is_of_absent_student());
    uploads.filter_map(|report| report.sender.as_ref()).collect()
}

fn one_row(position: usize) -> Place {
    Place::Rows(ClaimedRows { positions: vec![position], ..ClaimedRows::default() })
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

/// Whether the name of the `sender` agrees with the row that has their number.
fn may_be_from(row: &Row, sender: &str) -> bool {
    if same_name::is_anonymous(sender) {
        return true;
    }
    // A team's number may equal some student's. So there the sender's name must hold all of the student's.
    if row.group.is_some() {
        return same_name::holds(sender, &row.name);
    }
    let row_has_name = !same_name::is_anonymous(&row.name) && same_name::has_letters(&row.name);
    let can_be_compared = row_has_name && same_name::has_letters(sender);
    !can_be_compared || same_name::is_same(sender, &row.name)
}
