//! Refuses decisions that name what does not exist, or that contradict each other.

use std::collections::BTreeSet;

use toml::Spanned;

use super::amount::Amount;
use super::calls::FindingName;
use super::decisions::{Adjustments, Decision};
use super::group_names::GroupNames;
use crate::error::{Error, Result, suggest};
use crate::sheet::Points;

/// Two ids that are at least this alike, from 0 to 1, differ by a typing slip.
const SLIP_LIKENESS: f32 = 0.85;
const ANY_LIKENESS: f32 = 0.0;

/// What the decisions may name.
#[derive(Default)]
pub struct Known<'a> {
    pub ids: BTreeSet<&'a str>,
    /// The ids of the students who are on the worksheet, whether or not they handed in.
    pub enrolled: BTreeSet<String>,
    pub groups: GroupNames,
    pub max_score: Points,
}

impl Adjustments {
    pub fn check(&self, known: &Known<'_>) -> Result<()> {
        self.check_groups(known)?;
        self.check_findings()?;
        self.check_partners(known)?;
        self.check_ids(known)?;
        self.check_amount(self.decisions.everyone.add.as_ref())?;
        for (id, decision) in &self.decisions.student {
            self.check_points(decision, known.max_score)?;
            self.check_row(id, decision)?;
        }
        Ok(())
    }

    fn check_groups(&self, known: &Known<'_>) -> Result<()> {
        // When no submission ran, the results do not say which groups the sheet has.
        if known.groups.is_empty() {
            return Ok(());
        }
        for dropped in &self.decisions.drop {
            let name = dropped.get_ref();
            let meant = known.groups.meant_by(name);
            if meant.len() > 1 {
                let message =
                    format!("`{name}` is the name of several groups; write `{}`", meant.join("` or `"));
                return Err(self.error(dropped.span(), &message));
            }
            if meant.is_empty() {
                let hint = nearest(name, known.groups.all());
                let message = format!("the sheet has no group `{name}`; {hint}");
                return Err(self.error(dropped.span(), &message));
            }
        }
        Ok(())
    }

    fn check_findings(&self) -> Result<()> {
        for forgiven in &self.decisions.forgive {
            let name = FindingName::of(forgiven.get_ref());
            for upheld in &self.decisions.uphold.calls {
                if FindingName::of(upheld.get_ref()) == name {
                    let message = format!("this call is also in `uphold`, at {}", self.place(upheld.span()));
                    return Err(self.error(forgiven.span(), &message));
                }
            }
        }
        Ok(())
    }

    /// A partner need not have handed in anything, so an unknown id is refused only if it looks mistyped.
    fn check_partners(&self, known: &Known<'_>) -> Result<()> {
        let mut seen = BTreeSet::new();
        for partner in self.decisions.partners() {
            let id = partner.get_ref();
            if !known.enrolled.contains(id) && looks_mistyped(id, known) {
                return Err(self.unknown_id(partner, known));
            }
            if seen.contains(id) {
                let message = format!("`{id}` is already someone's partner");
                return Err(self.error(partner.span(), &message));
            }
            seen.insert(id);
        }
        Ok(())
    }

    pub fn check_ids(&self, known: &Known<'_>) -> Result<()> {
        for id in &self.decisions.remove {
            if !known.ids.contains(id.get_ref().as_str()) {
                return Err(self.unknown_id(id, known));
            }
        }
        for (id, decision) in &self.decisions.student {
            if self.is_partner(id) || known.ids.contains(id.get_ref().as_str()) {
                continue;
            }
            if !known.enrolled.contains(id.get_ref()) {
                return Err(self.unknown_id(id, known));
            }
            if decision.needs_submission() {
                let hint = nearest(id.get_ref(), known.ids.iter().copied());
                let message = format!("`file` and `also` go under the id of a submission; {hint}");
                return Err(self.error(id.span(), &message));
            }
        }
        Ok(())
    }

    fn check_amount(&self, add: Option<&Spanned<Amount>>) -> Result<()> {
        if let Some(add) = add
            && let Amount::Points(points) = add.get_ref()
            && Points::try_from(points.abs()).is_err()
        {
            return Err(self.error(add.span(), "`add` is a number with at most two decimals"));
        }
        Ok(())
    }

    fn check_points(&self, decision: &Decision, max_score: Points) -> Result<()> {
        if let Some(add) = &decision.add
            && decision.set.is_some()
        {
            return Err(self.error(add.span(), "give either `add` or `set`, not both"));
        }
        self.check_amount(decision.add.as_ref())?;
        if let Some(set) = &decision.set
            && *set.get_ref() > max_score
        {
            let message = format!("the sheet is marked out of {max_score}");
            return Err(self.error(set.span(), &message));
        }
        Ok(())
    }

    fn check_row(&self, id: &Spanned<String>, decision: &Decision) -> Result<()> {
        if self.decisions.remove.contains(id) {
            return Err(self.error(id.span(), "this row is also in `remove`"));
        }
        if self.is_partner(id) && !decision.also.is_empty() {
            let message =
                "this student gets a partner's mark: list all the partners under the one who handed in";
            return Err(self.error(id.span(), message));
        }
        Ok(())
    }

    fn unknown_id(&self, id: &Spanned<String>, known: &Known<'_>) -> Error {
        let enrolled = known.enrolled.iter().map(String::as_str);
        let hint = nearest(id.get_ref(), known.ids.iter().copied().chain(enrolled));
        let mut message = format!("no submission has the id `{}`; {hint}", id.get_ref());
        if known.enrolled.is_empty() && is_numbered(id.get_ref()) {
            message += ". To name a team's member, or a student who handed in nothing, give --worksheet";
        }
        self.error(id.span(), &message)
    }
}

/// Whether `id` has the shape of `Full Name_456`.
pub fn is_numbered(id: &str) -> bool {
    id.rsplit_once('_').is_some_and(|(_name, number)| number.parse::<u64>().is_ok())
}

/// Whether `id` is unknown, but very like a known one with the same digits. `student-12` and `student-13`
/// are alike, and yet they are two students.
fn looks_mistyped(id: &str, known: &Known<'_>) -> bool {
    if known.ids.contains(id) {
        return false;
    }
    let same_digits = known.ids.iter().copied().filter(|other| digits(other) == digits(id));
    closest(id, same_digits, SLIP_LIKENESS).is_some()
}

fn digits(id: &str) -> String {
    id.chars().filter(char::is_ascii_digit).collect()
}

/// A class is too long a list for a message, so the nearest name is given however far it is.
pub fn nearest<'a>(unknown: &str, known: impl Iterator<Item = &'a str>) -> String {
    match closest(unknown, known, ANY_LIKENESS) {
        Some(name) => format!("the nearest is `{name}`"),
        None => suggest(unknown, []),
    }
}

fn closest<'a>(name: &str, others: impl Iterator<Item = &'a str>, least_likeness: f32) -> Option<&'a str> {
    let others: Vec<&str> = others.collect();
    let how_many = 1;
    similar::get_close_matches(name, &others, how_many, least_likeness).pop()
}
