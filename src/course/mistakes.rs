//! `mistakes.toml`: wrong and right solutions, each written as edits of the reference.

use std::collections::HashSet;
use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;

use super::solved::{SolvedCode, SolvedFile};
use crate::error::{Result, suggest};
use crate::package::TeacherCopy;
use crate::rust::Source;
use crate::sheet::document::Document;
use crate::sheet::{Material, Mistake, Sheet};

/// The reference, edited.
pub struct Rewrite {
    pub name: String,
    /// An edit that no longer applies spoils this one alone.
    pub source: Result<Source>,
}

/// All that the file holds.
#[derive(Default)]
pub struct Rewrites {
    pub mistakes: Vec<Rewrite>,
    /// One for each of `mistakes`.
    pub described: Vec<Mistake>,
    pub variants: Vec<Rewrite>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MistakeFile {
    #[serde(default, rename = "mistake")]
    mistakes: Vec<MistakeEntry>,
    #[serde(default, rename = "variant")]
    variants: Vec<VariantEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct MistakeEntry {
    name: Spanned<String>,
    title: Option<Spanned<String>>,
    rule: Option<Spanned<String>>,
    explanation: String,
    #[serde(rename = "edit")]
    edits: Vec<EditEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct VariantEntry {
    name: Spanned<String>,
    #[serde(rename = "edit")]
    edits: Vec<EditEntry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct EditEntry {
    /// In a package, the one file to search.
    file: Option<Spanned<String>>,
    find: Spanned<String>,
    replace: String,
}

pub(super) fn read(material: &Material, sheet: &Sheet, teacher: &TeacherCopy) -> Result<Rewrites> {
    let mut rewrites = Rewrites::default();
    let path = material.private("mistakes.toml");
    if !material.has(&path) {
        return Ok(rewrites);
    }
    let document = material.document(&path)?;
    let file: MistakeFile = document.toml()?;
    require_different_names(&file, &document)?;
    let solution = SolvedCode::of(&material.solution()?, teacher);
    let editor = Editor { document: &document, teacher };
    for entry in file.mistakes {
        let name = entry.name.into_inner();
        let rule = match &entry.rule {
            Some(rule) => Some(sheet.rule(rule, &document)?),
            None => None,
        };
        let title = match &entry.title {
            Some(title) => Some(one_line_title(title, &document)?),
            None => None,
        };
        rewrites.described.push(Mistake { name: name.clone(), title, rule, explanation: entry.explanation });
        rewrites.mistakes.push(Rewrite { name, source: edited(&solution, &entry.edits, &editor) });
    }
    for entry in file.variants {
        let source = edited(&solution, &entry.edits, &editor);
        rewrites.variants.push(Rewrite { name: entry.name.into_inner(), source });
    }
    Ok(rewrites)
}

/// A title stands in a heading and in a cell of a table.
fn one_line_title(title: &Spanned<String>, document: &Document) -> Result<String> {
    let text = title.get_ref();
    if text.trim().is_empty() || text.contains('\n') {
        return Err(document.error(title.span(), "a mistake's `title` must be a short phrase, on one line"));
    }
    Ok(text.clone())
}

fn require_different_names(file: &MistakeFile, document: &Document) -> Result<()> {
    let of_mistakes = file.mistakes.iter().map(|entry| &entry.name);
    let of_variants = file.variants.iter().map(|entry| &entry.name);
    let mut seen = HashSet::new();
    for name in of_mistakes.chain(of_variants) {
        if !seen.insert(name.get_ref()) {
            return Err(document.error(name.span(), format!("duplicate name `{}`", name.get_ref())));
        }
    }
    Ok(())
}

fn edited(solution: &SolvedCode, edits: &[EditEntry], editor: &Editor<'_>) -> Result<Source> {
    let mut source = solution.source.clone();
    let mut files = solution.files.clone();
    for edit in edits {
        let EditPlace { path, bytes, .. } = editor.place(edit, &files)?;
        let file = files.iter_mut().find(|file| file.path == path).expect("it was just searched");
        file.replace(bytes, &edit.replace);
        source.files.insert(path, file.text.clone().into_bytes());
    }
    Ok(source)
}

/// Finds where each edit goes.
struct Editor<'a> {
    /// `mistakes.toml`
    document: &'a Document,
    teacher: &'a TeacherCopy,
}

/// Some code that a `find` matches.
struct EditPlace {
    path: String,
    line: usize,
    bytes: Range<usize>,
}

impl Editor<'_> {
    /// `find` must match one place. A package's tests are not searched, since the teacher's text replaces them.
    fn place(&self, edit: &EditEntry, files: &[SolvedFile]) -> Result<EditPlace> {
        let mut places = Vec::new();
        let mut in_tests = Vec::new();
        for file in self.searched_files(edit, files)? {
            for bytes in edit.matches(&file.text) {
                let list = if file.is_test_code(bytes.start) { &mut in_tests } else { &mut places };
                let line = 1 + file.text[..bytes.start].matches('\n').count();
                list.push(EditPlace { path: file.path.clone(), line, bytes });
            }
        }
        let is_one_file = self.teacher.package.is_one_file();
        if is_one_file && places.is_empty() {
            places = in_tests;
        }
        if places.len() == 1 {
            return Ok(places.remove(0));
        }
        let solution = if is_one_file { "solution.rs" } else { "the solution" };
        let mut message =
            format!("`find` must match one place in {solution}, but it matches {}", places.len());
        if !is_one_file {
            message += &self.hint(edit, &places);
        }
        Err(self.document.error(edit.find.span(), message))
    }

    fn searched_files(&self, edit: &EditEntry, all: &[SolvedFile]) -> Result<Vec<SolvedFile>> {
        let mut files = all.to_vec();
        let Some(named) = &edit.file else { return Ok(files) };
        let hint = suggest(named.get_ref(), files.iter().map(|file| file.path.as_str()));
        files.retain(|file| file.path == *named.get_ref());
        if files.is_empty() {
            let message = format!("`{}` is not among the student's files; {hint}", named.get_ref());
            return Err(self.document.error(named.span(), message));
        }
        Ok(files)
    }

    /// The end of the error about an edit of a package, which has no place or several `places`.
    fn hint(&self, edit: &EditEntry, places: &[EditPlace]) -> String {
        if !places.is_empty() {
            let places: Vec<String> =
                places.iter().map(|place| format!("{}:{}", place.path, place.line)).collect();
            return format!(": {}. Lengthen it, or add `file`", places.join(", "));
        }
        for (path, bytes) in &self.teacher.public.files {
            if !edit.matches(&String::from_utf8_lossy(bytes)).is_empty() {
                return format!(
                    ". It is in {path}, which is the teacher's: no student can make a mistake there"
                );
            }
        }
        String::new()
    }
}

impl EditEntry {
    /// Whitespace is ignored, so that reformatting the reference breaks few edits.
    fn matches(&self, text: &str) -> Vec<Range<usize>> {
        let wanted = without_whitespace(self.find.get_ref());
        if wanted.is_empty() {
            return Vec::new();
        }
        // Where each byte that is kept stands in `text`.
        let offsets: Vec<usize> =
            (0..text.len()).filter(|at| !text.as_bytes()[*at].is_ascii_whitespace()).collect();
        let squeezed = without_whitespace(text);
        squeezed
            .match_indices(&wanted)
            .map(|(start, _)| offsets[start]..offsets[start + wanted.len() - 1] + 1)
            .collect()
    }
}

fn without_whitespace(text: &str) -> String {
    text.chars().filter(|c| !c.is_ascii_whitespace()).collect()
}
