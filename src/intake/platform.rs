//! The names that Moodle, Canvas and Blackboard give to what students upload.

mod canvas;
mod upload_label;

use crate::report::intake::{Platform, Sender};
pub use canvas::Classmates;
pub use upload_label::{ONLINE_TEXT, PlatformLabel};

/// The name given to Blackboard's receipt.
pub const RECEIPT: &str = "receipt.txt";

pub fn label(name: &str) -> Option<PlatformLabel> {
    label_among(name, &Classmates::default())
}

/// The same, where the other names of the class may settle a doubt.
pub fn label_among(name: &str, classmates: &Classmates) -> Option<PlatformLabel> {
    moodle(name).or_else(|| blackboard(name)).or_else(|| canvas::label(name, classmates))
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
