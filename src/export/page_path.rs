//! Where a submission's page goes. An id is any text, and a file name is not.

use sha2::{Digest, Sha256};

/// The folder of the students' pages, within the folder of results.
pub const STUDENTS: &str = "students";

/// The most characters that a name takes from an id. At four bytes each, it still fits in 255 bytes.
const LONGEST: usize = 48;
/// How much of an id's digest goes in a name.
const DIGEST_BYTES: usize = 8;

/// The page of `id`, from the folder of the class's page. It depends on no other id.
pub fn page_path(id: &str) -> String {
    format!("{STUDENTS}/{}.html", file_name(id))
}

/// A plain id is its own name. Any other gives its words, then `~` and a digest. No plain id has a `~`, so
/// the two kinds of name never meet.
pub fn file_name(id: &str) -> String {
    if is_plain(id) {
        return id.to_owned();
    }
    let words: Vec<&str> = id.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let mut name: String = words.join("-").chars().take(LONGEST).collect();
    name.push('~');
    for byte in &Sha256::digest(id)[..DIGEST_BYTES] {
        name += &format!("{byte:02x}");
    }
    name
}

/// `page_path`, as a URL.
pub fn link(id: &str) -> String {
    let mut url = String::new();
    for byte in page_path(id).bytes() {
        if byte.is_ascii_alphanumeric() || b"/-_.~".contains(&byte) {
            url.push(char::from(byte));
        } else {
            url += &format!("%{byte:02X}");
        }
    }
    url
}

/// Whether every file system takes `id` as it is. Some of them ignore case or accents.
fn is_plain(id: &str) -> bool {
    let fits = !id.is_empty() && id.len() <= LONGEST;
    let has_plain_characters = id.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '-' | '_'));
    fits && has_plain_characters && !is_windows_device(id)
}

/// Windows keeps names such as `nul` and `com1` for its devices.
fn is_windows_device(name: &str) -> bool {
    match name.strip_suffix(|c: char| c.is_ascii_digit()) {
        Some(port) => matches!(port, "com" | "lpt"),
        None => matches!(name, "con" | "prn" | "aux" | "nul"),
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn any_id_gets_one_short_file_of_its_own() {
        let long = "𠀀".repeat(300);
        let longer = "𠀀".repeat(301);
        let ids = ["ab", "Ab", "AB", "a b", "a/b", "a-b", "../ab", "", ".", "é", "e\u{301}", &long, &longer];
        let paths: BTreeSet<String> = ids.iter().map(|id| page_path(id).to_lowercase()).collect();
        assert_eq!(paths.len(), ids.len());
        for path in paths {
            let name = path.strip_prefix("students/").unwrap();
            assert!(name.len() < 255 && !name.contains('/') && !name.starts_with('.'), "{name}");
        }
        assert_eq!(page_path("stops-at-q4"), "students/stops-at-q4.html");
        assert!(page_path("nul").starts_with("students/nul~"));
        assert!(link("Équipe #1").starts_with("students/%C3%89quipe-1~"));
    }
}
