//! The names that Moodle and Canvas give to what students upload.

use crate::report::intake::{Platform, Sender};

/// The name given to Moodle's online text.
pub const ONLINE_TEXT: &str = "onlinetext.html";

/// What a platform wrote in the name of a file or folder.
pub struct Label {
    pub sender: Sender,
    pub late: bool,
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
    moodle(name).or_else(|| canvas(name))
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
    (!who.trim_matches(['_', '.']).is_empty()).then(|| Label { sender, late: false, file: file.to_owned() })
}

/// `<name>[_LATE]_<user>_<attachment>_<file>`, or `[LATE_]anon_<user>_<attachment>_<file>`
fn canvas(entry: &str) -> Option<Label> {
    let words: Vec<&str> = entry.split('_').collect();
    let is_late = |word: &str| word.eq_ignore_ascii_case("late");
    let (late, name, rest) = match &words[..] {
        [late, "anon", rest @ ..] if is_late(late) => (true, "anon", rest),
        [name, late, rest @ ..] if is_late(late) => (true, *name, rest),
        [name, rest @ ..] => (false, *name, rest),
        [] => return None,
    };
    let [user, attachment, file @ ..] = rest else { return None };
    // A leading zero is a date's, not an id's.
    let id = |digits: &str| digits.parse::<u64>().ok().filter(|_| !digits.starts_with('0'));
    let (name, number) = match id(user) {
        Some(number) => (name.to_owned(), Some(number)),
        None if name == "anon" => (format!("anon_{user}"), None),
        None => return None,
    };
    let (sender, file) = (Sender { platform: Platform::Canvas, name, number }, file.join("_"));
    (id(attachment).is_some() && !file.trim_matches('.').is_empty()).then_some(Label { sender, late, file })
}
