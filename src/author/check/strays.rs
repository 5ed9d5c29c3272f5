//! Names each file of a sheet that nothing reads, and says where it may belong.

use crate::author::layout;
use crate::language::Language;
use crate::sheet::Material;

/// How like a known name a file's must be, from 0 to 1, to be taken for a misspelling of it.
const LIKENESS: f32 = 0.75;

pub fn remarks(material: &Material) -> Vec<String> {
    let mut remarks = Vec::new();
    for path in material.files.keys() {
        if !layout::is_read(material, path) {
            remarks.push(format!("nothing reads {path}: {}", advice(material, path)));
        }
    }
    remarks
}

fn advice(material: &Material, path: &str) -> String {
    let is_public = path.starts_with(&material.public(""));
    let hidden = material.private("hidden/");
    if layout::known_paths(material).iter().any(|known| known == path) {
        return "a helper is for calls, and this sheet has none".to_owned();
    }
    if layout::is_backup(path) {
        return "it looks like an editor's backup, so remove it".to_owned();
    }
    if let Some(advice) = advice_on_translation(material, path) {
        return advice;
    }
    if layout::is_case_file(material, path) {
        let cases = material.public("cases/");
        return format!("hidden cases go in {hidden}*.toml, and public ones in {cases}*.toml");
    }
    let is_hidden_code = path.starts_with(&hidden) && path.ends_with(".rs");
    if is_hidden_code && material.is_package() {
        return format!("hidden tests go directly in {hidden}tests/, and a module needs its `mod`");
    }
    if is_hidden_code {
        return format!("the hidden tests of a sheet of one file go in {}", material.solution_path());
    }
    if let Some(meant) = meant_path(material, path) {
        return format!("did you mean {meant}?");
    }
    if is_public {
        let private = material.private("");
        return format!("it is public all the same, so move it to {private} unless it is for students");
    }
    "docs/course.md lists the files of a sheet".to_owned()
}

/// For a translation of the starter that has the wrong form, or is of a file that has no language.
fn advice_on_translation(material: &Material, path: &str) -> Option<String> {
    for language in Language::ALL {
        let folder = material.translated_starter_folder(language);
        let lone_file = material.public(&format!("starter.{}.rs", language.code()));
        if material.is_package() && (path == lone_file || path.starts_with(&folder)) {
            return Some(format!(
                "{folder} translates the starter's .rs and .md files, each at its own path"
            ));
        }
        if path.starts_with(&folder) {
            return Some(format!("a starter of one file is translated in {lone_file}"));
        }
    }
    None
}

/// The known path whose name is most like that of `path`. One on the same side of the course comes first.
fn meant_path(material: &Material, path: &str) -> Option<String> {
    let mut known = layout::known_paths(material);
    let names: Vec<&str> = known.iter().map(|known| layout::file_name(known)).collect();
    let name = layout::file_name(path).to_lowercase();
    let closest = similar::get_close_matches(name.as_str(), &names, 1, LIKENESS).first()?.to_string();
    known.retain(|known| layout::file_name(known) == closest);
    let private = material.private("");
    let on_same_side = known.iter().find(|known| known.starts_with(&private) == path.starts_with(&private));
    on_same_side.or(known.first()).cloned()
}
