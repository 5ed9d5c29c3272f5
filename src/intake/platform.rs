//! The names that Moodle, Canvas and Blackboard give to what students upload.

use crate::report::intake::{Platform, Sender};

/// The name given to Moodle's online text.
pub const ONLINE_TEXT: &str = "onlinetext.html";

/// The name given to Blackboard's receipt.
pub const RECEIPT: &str = "receipt.txt";

/// What a platform wrote in the name of a file or folder.
pub struct PlatformLabel {
    pub sender: Sender,
    pub late: bool,
    /// Blackboard's time of the attempt. It is empty on the other platforms.
    pub attempt: String,
    /// The student's own name for the file. A folder has none.
    pub file: String,
}

impl PlatformLabel {
    fn new(sender: Sender, file: &str) -> PlatformLabel {
        PlatformLabel { sender, late: false, attempt: String::new(), file: file.to_owned() }
    }

    pub fn id(&self) -> String {
        match self.sender.number {
            Some(number) => format!("{}_{number}", self.sender.name),
            None => self.sender.name.clone(),
        }
    }
}

pub fn label(name: &str) -> Option<PlatformLabel> {
    moodle(name).or_else(|| blackboard(name)).or_else(|| canvas(name))
}

/// `<name>[_<number>]_assignsubmission_<plugin>[_<file>]`
fn moodle(entry: &str) -> Option<PlatformLabel> {
    let (who, what) = entry.split_once("_assignsubmission_")?;
    if who.trim_matches(['_', '.']).is_empty() {
        return None;
    }
    Some(PlatformLabel::new(moodle_sender(who), moodle_file(what)))
}

/// `<name>[_<number>]`
fn moodle_sender(who: &str) -> Sender {
    let platform = Platform::Moodle;
    if let Some((name, digits)) = who.rsplit_once('_')
        && let Ok(number) = digits.parse()
    {
        return Sender { platform, name: name.to_owned(), number: Some(number) };
    }
    Sender { platform, name: who.trim_end_matches('_').to_owned(), number: None }
}

/// `<plugin>[_<file>]`
fn moodle_file(what: &str) -> &str {
    if what.starts_with("onlinetext") && what.ends_with(".html") {
        return ONLINE_TEXT;
    }
    match what.split_once('_') {
        Some((_plugin, file)) if !file.is_empty() => file,
        _ => what,
    }
}

/// `<assignment>_<user>_attempt_<time>_<file>`, or a receipt that ends in `<time>.txt`. The name keeps the assignment.
fn blackboard(entry: &str) -> Option<PlatformLabel> {
    let (name, rest) = entry.split_once("_attempt_")?;
    let (time, rest) = rest.split_at_checked("2000-01-01-00-00-00".len())?;
    if !time.chars().all(|c| c.is_ascii_digit() || c == '-') {
        return None;
    }
    let file = if rest == ".txt" { RECEIPT } else { rest.strip_prefix('_')? };
    let sender = Sender { platform: Platform::Blackboard, name: name.to_owned(), number: None };
    Some(PlatformLabel { attempt: time.to_owned(), ..PlatformLabel::new(sender, file) })
}

/// `<name>[_LATE]_<user>_<attachment>_<file>`, where a text or a link has `text.html` or `link.html` after the user.
/// The name may hold `_`, so each word is tried in turn as the user.
fn canvas(entry: &str) -> Option<PlatformLabel> {
    let words: Vec<&str> = entry.split('_').collect();
    (1..words.len()).find_map(|at| canvas_around(&words[..at], words[at], &words[at + 1..]))
}

/// Reads the name on the guess that `user` is the user, given the words `before` and `after` it.
fn canvas_around(before: &[&str], user: &str, after: &[&str]) -> Option<PlatformLabel> {
    if belongs_to_the_name(user, after) {
        return None;
    }
    let file = canvas_file(after)?;
    if file.trim_matches('.').is_empty() {
        return None;
    }
    let without_late = without_late(before);
    let late = without_late.is_some();
    let name = without_late.unwrap_or(before).join("_");
    let sender = canvas_sender(name, user)?;
    Some(PlatformLabel { late, ..PlatformLabel::new(sender, &file) })
}

/// The words of the name, if `LATE` is with them. It comes after a name, but before `anon`.
fn without_late<'a>(words: &'a [&'a str]) -> Option<&'a [&'a str]> {
    match words {
        [first, "anon"] if is_late(first) => Some(&["anon"]),
        [name @ .., last] if is_late(last) && !name.is_empty() => Some(name),
        _ => None,
    }
}

/// In `team_1_49_680_lib.rs`, the user is 49: a short number before two ids is the end of the name.
fn belongs_to_the_name(word: &str, after: &[&str]) -> bool {
    match after {
        [user, attachment, _file, ..] => {
            // Beside an id of four digits or more, a number of two digits is short as well.
            let short = if user.len() >= 4 { 2 } else { 1 };
            word.len() <= short && canvas_id(user).is_some() && canvas_id(attachment).is_some()
        }
        [user, "text.html" | "link.html"] => word.len() == 1 && canvas_id(user).is_some(),
        _ => false,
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
