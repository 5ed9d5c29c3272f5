//! Refuses decisions that name what does not exist, or that contradict each other.

use std::collections::BTreeSet;

use toml::Spanned;

use super::calls::FindingName;
use super::decisions::{Adjustments, Decision, is_same_group};
use crate::error::{Error, Result, suggest};
use crate::sheet::Points;

/// Two ids that are at least this alike, from 0 to 1, differ by a typing slip.
const SLIP_LIKENESS: f32 = 0.85;
const ANY_LIKENESS: f32 = 0.0;

/// What the decisions may name.
pub struct Known<'a> {
    pub ids: BTreeSet<&'a str>,
    /// Each is written `question/group`.
    pub groups: BTreeSet<String>,
    pub max_score: Points,
}

impl Adjustments {
    pub fn check(&self, known: &Known<'_>) -> Result<()> {
        self.check_groups(known)?;
        self.check_findings()?;
        self.check_partners(known)?;
        self.check_ids(known)?;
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
            let exists = known.groups.iter().any(|group| is_same_group(group, name));
            if !exists {
                let hint = nearest(name, known.groups.iter().map(String::as_str));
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
            if looks_mistyped(id, known) {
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

    fn check_ids(&self, known: &Known<'_>) -> Result<()> {
        let non_partners = self.decisions.student.keys().filter(|id| !self.is_partner(id));
        for id in self.decisions.remove.iter().chain(non_partners) {
            if !known.ids.contains(id.get_ref().as_str()) {
                return Err(self.unknown_id(id, known));
            }
        }
        Ok(())
    }

    fn check_points(&self, decision: &Decision, max_score: Points) -> Result<()> {
        if let Some(add) = &decision.add {
            if decision.set.is_some() {
                return Err(self.error(add.span(), "give either `add` or `set`, not both"));
            }
            if Points::try_from(add.get_ref().abs()).is_err() {
                return Err(self.error(add.span(), "`add` is a number with at most two decimals"));
            }
        }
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

    fn is_partner(&self, id: &Spanned<String>) -> bool {
        self.decisions.partners().any(|partner| partner.get_ref() == id.get_ref())
    }

    fn unknown_id(&self, id: &Spanned<String>, known: &Known<'_>) -> Error {
        let hint = nearest(id.get_ref(), known.ids.iter().copied());
        let message = format!("no submission has the id `{}`; {hint}", id.get_ref());
        self.error(id.span(), &message)
    }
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
