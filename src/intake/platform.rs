//! The names that Moodle, Canvas and Blackboard give to what students upload.

use crate::report::intake::{Platform, Sender};

/// The name given to Moodle's online text.
pub const ONLINE_TEXT: &str = "onlinetext.html";

/// The name given to Blackboard's receipt.
pub const RECEIPT: &str = "receipt.txt";

/// What a platform wrote in the name of a file or folder.
pub struct Label {
    pub sender: Sender,
    pub late: bool,
    /// Blackboard's time of the attempt.
    pub attempt: String,
    /// The student's own name for the file. A folder has none.
    pub file: String,
}

impl Label {
    pub fn id(&self) -> String {
        match self.sender.number {
            Some(number) => format!("{}_{number}", self.sender.name),
            None => self.sender.name.clone(),
        }
    }
}

pub fn label(name: &str) -> Option<Label> {
    moodle(name).or_else(|| blackboard(name)).or_else(|| canvas(name))
}

/// `<name>[_<number>]_assignsubmission_<plugin>[_<file>]`
fn moodle(entry: &str) -> Option<Label> {
    let (who, what) = entry.split_once("_assignsubmission_")?;
    let numbered = who.rsplit_once('_').and_then(|(name, digits)| Some((name, Some(digits.parse().ok()?))));
    let (name, number) = numbered.unwrap_or((who.trim_end_matches('_'), None));
    let file = match what.split_once('_') {
        _ if what.starts_with("onlinetext") && what.ends_with(".html") => ONLINE_TEXT,
        Some((_plugin, file)) if !file.is_empty() => file,
        _ => what,
    };
    let sender = Sender { platform: Platform::Moodle, name: name.to_owned(), number };
    (!who.trim_matches(['_', '.']).is_empty()).then(|| Label {
        sender,
        late: false,
        attempt: String::new(),
        file: file.to_owned(),
    })
}

/// `<assignment>_<user>_attempt_<time>_<file>`, or a receipt that ends in `<time>.txt`. The name keeps the assignment.
fn blackboard(entry: &str) -> Option<Label> {
    let (name, rest) = entry.split_once("_attempt_")?;
    let (time, rest) = rest.split_at_checked("2000-01-01-00-00-00".len())?;
    let file = if rest == ".txt" { RECEIPT } else { rest.strip_prefix('_')? };
    let sender = Sender { platform: Platform::Blackboard, name: name.to_owned(), number: None };
    let is_time = time.chars().all(|c| c.is_ascii_digit() || c == '-');
    is_time.then(|| Label { sender, late: false, attempt: time.to_owned(), file: file.to_owned() })
}

/// `<name>[_LATE]_<user>_<attachment>_<file>`, where a text or a link has `text.html` or `link.html` after the user.
/// The name may hold `_`, or be `[LATE_]anon`.
fn canvas(entry: &str) -> Option<Label> {
    let words: Vec<&str> = entry.split('_').collect();
    let is_late = |word: &&str| word.eq_ignore_ascii_case("late");
    // A leading zero is a date's, not an id's.
    let id = |digits: &str| digits.parse::<u64>().ok().filter(|_| !digits.starts_with('0'));
    let read = |at: usize| {
        let (before, user) = (&words[..at], words[at]);
        let file = match words[at + 1..] {
            ["text.html"] => ONLINE_TEXT.to_owned(),
            ["link.html"] => "link.html".to_owned(),
            // In `team_1_49_680_lib.rs`, so short a number belongs to the name.
            [next, third, _, ..]
                if id(next).and(id(third)).is_some() && user.len() <= 1 + usize::from(next.len() > 3) =>
            {
                return None;
            }
            [next, "text.html" | "link.html"] if id(next).is_some() && user.len() == 1 => return None,
            [attachment, ref file @ ..] if id(attachment).is_some() => file.join("_"),
            _ => return None,
        };
        let (late, name) = match before {
            [late, "anon"] if is_late(late) => (true, "anon".to_owned()),
            [name @ .., late] if is_late(late) && !name.is_empty() => (true, name.join("_")),
            name => (false, name.join("_")),
        };
        let (name, number) = match id(user) {
            Some(number) => (name, Some(number)),
            None if name == "anon" && !is_late(&user) => (format!("anon_{user}"), None),
            None => return None,
        };
        let sender = Sender { platform: Platform::Canvas, name, number };
        (!file.trim_matches('.').is_empty()).then_some(Label { sender, late, attempt: String::new(), file })
    };
    (1..words.len()).find_map(read)
}
