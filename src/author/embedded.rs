//! The files that the binary carries: the course, the templates, and the student's half of itself.

use crate::files::Files;

/// The path of each file in the package, and its bytes. `build.rs` writes the list.
pub const ALL: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/embedded.rs"));

/// The files under `folder`, moved under `to`.
pub fn folder(folder: &str, to: &str) -> Files {
    let mut files = Files::new();
    for (path, bytes) in ALL {
        if let Some(rest) = path.strip_prefix(folder) {
            files.insert(format!("{to}{rest}"), bytes.to_vec());
        }
    }
    files
}

/// Templates of `templates/<kind>/`, filled in for `sheet`. `names` pairs each with the path that it gets.
pub fn templates(kind: &str, sheet: &str, names: &[(&str, &str)]) -> Files {
    let mut files = Files::new();
    for (name, path) in names {
        let filled = fill(template(kind, name).as_bytes(), sheet);
        files.insert(path.to_string(), filled);
    }
    files
}

/// The text of `templates/<kind>/<name>`.
pub fn template(kind: &str, name: &str) -> String {
    let wanted = format!("templates/{kind}/{name}");
    let (_path, bytes) = ALL.iter().find(|(path, _)| *path == wanted).expect("every template is carried");
    String::from_utf8_lossy(bytes).into_owned()
}

pub fn fill(template: &[u8], sheet: &str) -> Vec<u8> {
    String::from_utf8_lossy(template).replace("{{sheet}}", sheet).into_bytes()
}
