//! Canvas's names: `<name>[_LATE]_<user>_<attachment>_<file>`. A text or a link has `text.html` or
//! `link.html` after the user.
//!
//! The user is the first number after the name. But a team's name may end with a number, and a file's may
//! start with one: `team_2_53_683_lib.rs` is from user 53, and `ada_7_680_2026_lib.rs` from user 7.

use std::collections::{BTreeMap, BTreeSet};

use super::upload_label::{ONLINE_TEXT, PlatformLabel};
use crate::report::intake::{Platform, Sender};

/// A number after one of these words is likely to be that of a team.
const TEAM_WORDS: &[&str] =
    &["team", "group", "pair", "groupe", "équipe", "equipe", "binôme", "binome", "gruppe", "grupo"];

/// Canvas numbers attachments in order, so those of one assignment are within this factor of each other.
const ATTACHMENT_SPREAD: u64 = 2;

/// One way to read a name.
struct NameReading {
    label: PlatformLabel,
    /// A text or a link has none.
    attachment: Option<u64>,
}

/// The ways to read a name.
struct NameReadings {
    /// The first number is the user.
    plain: NameReading,
    /// The first number ends the name of a team, and the second is the user.
    as_team: Option<NameReading>,
}

/// What the names of a whole class show.
#[derive(Default)]
pub struct Classmates {
    /// The ids and the attachments in the names that can be read in only one way.
    ids: BTreeSet<String>,
    attachments: BTreeSet<u64>,
    /// From the other names, the first numbers after each name: `team` may have 1, 2 and 3.
    first_numbers: BTreeMap<String, BTreeSet<Option<u64>>>,
}

pub fn label(name: &str, classmates: &Classmates) -> Option<PlatformLabel> {
    let NameReadings { plain, as_team } = readings(name)?;
    match as_team {
        Some(team) if classmates.suggest_a_team(&plain, &team) => Some(team.label),
        _ => Some(plain.label),
    }
}

impl Classmates {
    pub fn of<'a>(names: impl Iterator<Item = &'a str>) -> Classmates {
        let mut classmates = Classmates::default();
        for NameReadings { plain, as_team } in names.filter_map(readings) {
            if as_team.is_some() {
                let sender = plain.label.sender;
                classmates.first_numbers.entry(sender.name).or_default().insert(sender.number);
                continue;
            }
            classmates.ids.insert(plain.label.id());
            if let Some(attachment) = plain.attachment {
                classmates.attachments.insert(attachment);
            }
        }
        classmates
    }

    /// Chooses between two readings of a name. The surest signs come first.
    fn suggest_a_team(&self, plain: &NameReading, team: &NameReading) -> bool {
        if self.ids.contains(&plain.label.id()) {
            return false;
        }
        let is_text_or_link = team.attachment.is_none();
        if is_text_or_link || self.ids.contains(&team.label.id()) {
            return true;
        }
        let team_fits = self.has_attachment_near(team);
        if team_fits != self.has_attachment_near(plain) {
            return team_fits;
        }
        // A team's number is smaller than the id of a user.
        let name = &plain.label.sender.name;
        plain.label.sender.number < team.label.sender.number && self.is_name_of_teams(name)
    }

    fn has_attachment_near(&self, reading: &NameReading) -> bool {
        let Some(attachment) = reading.attachment else { return false };
        let near = attachment / ATTACHMENT_SPREAD..=attachment.saturating_mul(ATTACHMENT_SPREAD);
        self.attachments.range(near).next().is_some()
    }

    fn is_name_of_teams(&self, name: &str) -> bool {
        let has_several_numbers = self.first_numbers.get(name).is_some_and(|numbers| numbers.len() > 1);
        let last_word = name.rsplit('_').next().unwrap_or(name).to_lowercase();
        has_several_numbers || TEAM_WORDS.contains(&last_word.as_str())
    }
}

/// The name may hold `_`, so each word is tried in turn as the user.
fn readings(entry: &str) -> Option<NameReadings> {
    let words: Vec<&str> = entry.split('_').collect();
    for user_at in 1..words.len() {
        let Some(plain) = reading(&words, user_at) else { continue };
        // After `LATE` or `anon`, the name is over.
        let name_is_over = plain.label.late || words[..user_at] == ["anon"];
        let as_team = if name_is_over { None } else { reading(&words, user_at + 1) };
        return Some(NameReadings { plain, as_team });
    }
    None
}

/// Reads the name on the guess that the word at `user_at` is the user.
fn reading(words: &[&str], user_at: usize) -> Option<NameReading> {
    let (before, rest) = words.split_at_checked(user_at)?;
    let (user, after) = rest.split_first()?;
    let file = canvas_file(after)?;
    if file.trim_matches('.').is_empty() {
        return None;
    }
    let without_late = without_late(before);
    let late = without_late.is_some();
    let name = without_late.unwrap_or(before).join("_");
    // Canvas keeps no `@` in a name. `ada@example.org_3_2026_lib.rs` is from Autolab.
    if name.contains('@') {
        return None;
    }
    let sender = canvas_sender(name, user)?;
    let label = PlatformLabel { late, ..PlatformLabel::new(sender, &file) };
    Some(NameReading { label, attachment: canvas_id(after[0]) })
}

/// The words of the name, if `LATE` is with them. It comes after a name, but before `anon`.
fn without_late<'a>(words: &'a [&'a str]) -> Option<&'a [&'a str]> {
    match words {
        [first, "anon"] if is_late(first) => Some(&["anon"]),
        [name @ .., last] if is_late(last) && !name.is_empty() => Some(name),
        _ => None,
    }
}

/// The name of the file, from the words after the user.
fn canvas_file(after: &[&str]) -> Option<String> {
    match after {
        ["text.html"] => Some(ONLINE_TEXT.to_owned()),
        ["link.html"] => Some("link.html".to_owned()),
        [attachment, file @ ..] if canvas_id(attachment).is_some() => Some(file.join("_")),
        _ => None,
    }
}

/// A user is a number, except that an anonymous one may be any code.
fn canvas_sender(name: String, user: &str) -> Option<Sender> {
    let platform = Platform::Canvas;
    if let Some(number) = canvas_id(user) {
        return Some(Sender { platform, name, number: Some(number) });
    }
    if name == "anon" && !is_late(user) {
        return Some(Sender { platform, name: format!("anon_{user}"), number: None });
    }
    None
}

/// A number that starts with a zero is part of a date, and no id.
fn canvas_id(word: &str) -> Option<u64> {
    if word.starts_with('0') { None } else { word.parse().ok() }
}

fn is_late(word: &str) -> bool {
    word.eq_ignore_ascii_case("late")
}
