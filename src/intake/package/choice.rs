//! What the instructor's `file = …` says about a package.

use super::expected::ExpectedPackage;

/// What stands between a file and its place in a package, in a decision: `answer.rs as src/area.rs`.
pub const AS: &str = " as ";

/// A file or a folder of the submission that the instructor wants graded.
#[derive(Clone)]
pub struct Choice {
    /// That of a folder ends with `/`.
    pub path: String,
    /// The file of the package that it is, if the instructor has said so.
    pub place: Option<String>,
}

/// Reads `v2`, `area (1).rs`, `answer.rs as src/area.rs`, or several of these with commas between them. It gives
/// `None` unless each names one thing among `paths`, which are the submission's files.
pub fn choices(decision: &str, paths: &[String], expected: &ExpectedPackage) -> Option<Vec<Choice>> {
    // A name may hold a comma itself.
    if let Some(only) = choice(decision, paths, expected) {
        return Some(vec![only]);
    }
    decision.split(',').map(|part| choice(part.trim(), paths, expected)).collect()
}

fn choice(text: &str, paths: &[String], expected: &ExpectedPackage) -> Option<Choice> {
    if let Some(path) = only_match(text, paths) {
        return Some(Choice { path, place: None });
    }
    if let Some((file, place)) = text.rsplit_once(AS) {
        let place = expected.own_files().find(|own| own.path == place)?;
        return Some(Choice { path: only_match(file, paths)?, place: Some(place.path.clone()) });
    }
    // A folder is named by its whole path. Otherwise `mended/ada` and `ada` could not be told apart.
    let folder = format!("{}/", text.trim_end_matches('/'));
    let has_folder = paths.iter().any(|path| path.starts_with(&folder));
    if has_folder { Some(Choice { path: folder, place: None }) } else { None }
}

/// The path that is `wanted`, or else the only one that ends with it.
fn only_match(wanted: &str, paths: &[String]) -> Option<String> {
    if paths.iter().any(|path| path == wanted) {
        return Some(wanted.to_owned());
    }
    let ending = format!("/{wanted}");
    let with_ending: Vec<&String> = paths.iter().filter(|path| path.ends_with(&ending)).collect();
    if let [only] = with_ending[..] { Some(only.clone()) } else { None }
}
