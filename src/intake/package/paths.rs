//! What a path says about the place of a file in a package.

use crate::course::is_usual_program;
use crate::intake::names;
use crate::rust::needs::{Need, needs};
use crate::rust::package::USUAL_LIBRARY;
use crate::rust::source::beside;

pub const SRC: &str = "src/";
pub const MANIFEST: &str = "Cargo.toml";

/// By one of these words in its name, a student says that a file or a folder is not the one to grade.
const BACKUP_WORDS: [&str; 12] = [
    "backup",
    "backups",
    "bak",
    "old",
    "orig",
    "draft",
    "drafts",
    "sauvegarde",
    "ancien",
    "ancienne",
    "brouillon",
    "brouillons",
];

/// `src/a/b.rs`, `src/a/B (1).rs` and `src/a/b/mod.rs` all have the key `src/a/b`.
pub fn module_key(path: &str) -> String {
    let folder = beside(path, "").to_lowercase();
    let stem = names::first_stem(path);
    if stem == "mod" && folder != SRC {
        return folder.trim_end_matches('/').to_owned();
    }
    folder + &stem
}

/// `b` for each of those paths.
pub fn module_name(path: &str) -> String {
    names::file_name(&module_key(path)).to_owned()
}

/// The names of the modules and files that `code` asks for, by `mod` or by an include.
pub fn declared_names(code: &str) -> Vec<String> {
    let mut declared = Vec::new();
    for need in needs(code, SRC, SRC) {
        let (Need::Module(path) | Need::Code(path) | Need::Data(path)) = need;
        declared.push(module_name(&path));
    }
    declared
}

/// Whether cargo takes the file at `path` for the root of a crate, without being told.
pub fn is_usual_root(path: &str) -> bool {
    path == USUAL_LIBRARY || is_usual_program(path)
}

/// The last name in the path of `folder`, without the extension of an archive.
pub fn folder_name(folder: &str) -> &str {
    let name = names::file_name(folder.trim_end_matches('/'));
    if names::is_archive(name) { names::stem(name) } else { name }
}

/// The folder that holds `folder`. Both end with `/`, unless they are the top of the submission.
pub fn parent(folder: &str) -> String {
    beside(folder.trim_end_matches('/'), "")
}

/// `Linked-List` and `linked_list` are one name.
pub fn plain_name(name: &str) -> String {
    name.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "_")
}

/// Whether `text` holds the words of `name`, as `ada-linked-list.rs` holds `linked_list`.
pub fn mentions(text: &str, name: &str) -> bool {
    let text = format!("_{}_", plain_name(text));
    text.contains(&format!("_{}_", plain_name(name)))
}

/// Whether `path` has a word such as `old` that `usual` lacks. `usual` holds the names that the sheet itself uses.
pub fn is_backup(path: &str, usual: &str) -> bool {
    let without_numbers = path.replace(|c: char| c.is_ascii_digit(), "_");
    BACKUP_WORDS.iter().any(|word| mentions(&without_numbers, word) && !mentions(usual, word))
}
