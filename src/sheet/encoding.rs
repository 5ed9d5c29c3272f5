//! Tells the instructor of a file whose encoding had to be assumed.

use std::collections::BTreeSet;
use std::sync::{Mutex, OnceLock};

use crate::{console, files};

/// Names the code page that some bytes seem to be in, unless that is Windows-1252.
type Detector = fn(&[u8]) -> Option<&'static str>;

/// The `tme` command sets this. A handout lacks the crates that it takes.
pub static DETECTOR: OnceLock<Detector> = OnceLock::new();

/// A command may read a file several times, and speaks of it once.
static NOTED_PATHS: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());

/// Writes a note to stderr, unless `bytes` are UTF-8 or UTF-16.
pub fn note_if_assumed(path: &str, bytes: &[u8]) {
    let Err(line) = files::decode(bytes) else { return };
    let is_new = NOTED_PATHS.lock().expect("nothing panics with it").insert(path.to_owned());
    if !is_new {
        return;
    }
    let advice = match DETECTOR.get().and_then(|detect| detect(bytes)) {
        Some(code_page) => format!(", but it looks like {code_page}: save it as UTF-8"),
        None => "; if that is wrong, save it as UTF-8".to_owned(),
    };
    console::eprint(&format!(
        "note: {path} is not UTF-8 (line {line}). It was read as Windows-1252{advice}\n"
    ));
}
