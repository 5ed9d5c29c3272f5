//! Where a submission's page goes. An id is any text, and a file name is not.

use sha2::{Digest, Sha256};

/// In characters. At four bytes each, a name still fits in 255 bytes.
const LONGEST: usize = 48;

/// The page of `id`, from the folder of the class's page. It depends on no other id.
pub fn page_path(id: &str) -> String {
    format!("students/{}.html", file_name(id))
}

pub fn file_name(id: &str) -> String {
    if is_plain(id) {
        return id.to_owned();
    }
    let words = id.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let readable: String = words.collect::<Vec<_>>().join("-").chars().take(LONGEST).collect();
    let digest: String = Sha256::digest(id)[..8].iter().map(|byte| format!("{byte:02x}")).collect();
    // No plain id has a `~`, so the two kinds of name never meet.
    format!("{readable}~{digest}")
}

/// `page_path`, as a URL.
pub fn link(id: &str) -> String {
    let encoded = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-_.~".contains(&byte) => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    page_path(id).bytes().map(encoded).collect()
}

/// Whether every file system takes `id` as it is. Some fold case or accents; Windows has devices.
fn is_plain(id: &str) -> bool {
    let device = matches!(id, "con" | "prn" | "aux" | "nul")
        || matches!(id.as_bytes(), [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9']);
    (1..=LONGEST).contains(&id.len())
        && id.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_'))
        && !device
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn any_id_gets_one_short_file_of_its_own() {
        let (long, longer) = ("𠀀".repeat(300), "𠀀".repeat(301));
        let ids = ["ab", "Ab", "AB", "a b", "a/b", "a-b", "../ab", "", ".", "é", "e\u{301}", &long, &longer];
        let paths = BTreeSet::from(ids.map(|id| page_path(id).to_lowercase()));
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
