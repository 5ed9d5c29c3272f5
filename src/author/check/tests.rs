//! What an author should know of the sheet's `#[test]`s.

use crate::course::CourseGrader;
use crate::error::Result;
use crate::package::teacher::is_test_code;
use crate::package::test_items::is_test_function;
use crate::report::wording::{self, grading::count};
use crate::rust::outline::Outline;
use crate::sheet::{CaseKind, Material, TestCopy};

/// How many names a remark lists.
const NAMES: usize = 8;

pub fn remarks(grader: &CourseGrader, material: &Material) -> Result<Vec<String>> {
    let mut remarks = Vec::new();
    if !grader.reference.default_cases.is_empty() {
        remarks.push(default_cases(grader, material));
    }
    remarks.extend(warnings_on_found_tests(grader));
    let replaced = replaced_tests(grader, material)?;
    if !replaced.is_empty() {
        remarks.push(format!(
            "warning: these tests are handed out, but do not count. \
             A private file of the same name replaces theirs, or a `cfg` turns them off: {}",
            listed(&replaced)
        ));
    }
    if !grader.teacher.starter_compiles {
        remarks.push(starter_to_mend(grader, material)?);
    }
    if let Some(path) = file_with_a_doc_test(material)? {
        remarks.push(format!("{path} has doc tests. They do not count: to count one, make it a #[test]"));
    }
    Ok(remarks)
}

/// Warns of the tests that count for nothing, and of those whose text is the student's to mend.
fn warnings_on_found_tests(grader: &CourseGrader) -> Vec<String> {
    let mut uncounted = Vec::new();
    let mut students_own = Vec::new();
    for found in &grader.reference.tests {
        if !is_counted(grader, &found.name) {
            uncounted.push(found.name.clone());
        } else if found.test.copies.contains(&TestCopy::Students) {
            students_own.push(found.name.clone());
        }
    }
    let mut warnings = Vec::new();
    if !uncounted.is_empty() {
        let has_case_file = grader.reference.default_cases.is_empty();
        let why = if has_case_file { "no group names" } else { "the starter passes" };
        let tests = count(uncounted.len(), "test", "tests");
        let names = listed(&uncounted);
        warnings.push(format!("warning: {why} {tests}, so failing there costs nothing: {names}"));
    }
    if !students_own.is_empty() {
        let names = listed(&students_own);
        warnings.push(format!(
            "warning: the starter is right but for its own text of these tests, \
             so the student's own must pass too, and an empty one would: {names}"
        ));
    }
    warnings
}

fn is_counted(grader: &CourseGrader, test: &str) -> bool {
    grader.sheet.cases().any(|case| matches!(case.kind, CaseKind::Test(_)) && case.name == test)
}

/// The starter's test functions of which grading has no copy.
fn replaced_tests(grader: &CourseGrader, material: &Material) -> Result<Vec<String>> {
    let found = &grader.reference.tests;
    let mut replaced = Vec::new();
    if found.is_empty() {
        return Ok(replaced);
    }
    let mut files = material.starter()?.files;
    files.extend(grader.teacher.public.files.clone());
    files.retain(|path, _| is_test_code(path) || grader.teacher.starter.contains_key(path));
    for (path, bytes) in files {
        let text = String::from_utf8_lossy(&bytes);
        let Some(outline) = Outline::of(&text) else { continue };
        for function in outline.items.iter().filter(|item| is_test_function(&outline, item)) {
            // A crate's attribute may make a module of the function, with a test for each of its rows.
            if !found.iter().any(|test| test.name.split("::").any(|part| part == function.name)) {
                replaced.push(format!("{} in {path}", function.name));
            }
        }
    }
    Ok(replaced)
}

/// It quotes the first error, in case that is a slip and not the exercise.
fn starter_to_mend(grader: &CourseGrader, material: &Material) -> Result<String> {
    let mut remark =
        "the starter does not compile, so nothing is mended for a student: what does not compile is only cut"
            .to_owned();
    if let Some(problem) = grader.grade("starter", &material.starter()?)?.problem {
        let (_sentence, errors) = wording::problem(&problem);
        for line in errors.lines().take(2) {
            remark += &format!("\n{line}");
        }
    }
    Ok(remark)
}

fn default_cases(grader: &CourseGrader, material: &Material) -> String {
    let mut remark = "with no case file, each test that the starter fails is worth the same. \
        To change that, paste and edit:"
        .to_owned();
    for (name, text) in &grader.reference.default_cases {
        remark += &format!("\n# {}\n{text}", material.public(&format!("cases/{name}")));
    }
    remark
}

fn listed(names: &[String]) -> String {
    let more = if names.len() > NAMES { ", …" } else { "" };
    format!("{}{more}", names[..names.len().min(NAMES)].join(", "))
}

fn file_with_a_doc_test(material: &Material) -> Result<Option<String>> {
    if !material.is_package() {
        return Ok(None);
    }
    for (path, bytes) in material.starter()?.files {
        if path.ends_with(".rs") && has_a_doc_test(&String::from_utf8_lossy(&bytes)) {
            return Ok(Some(material.public(&format!("starter/{path}"))));
        }
    }
    Ok(None)
}

/// Whether a doc comment opens a block of Rust. Rustdoc takes one with no language for Rust.
fn has_a_doc_test(text: &str) -> bool {
    const OF_RUST: [&str; 5] = ["", "rust", "should_panic", "no_run", "compile_fail"];
    let mut is_in_a_block = false;
    for line in text.lines().map(str::trim) {
        let comment = line.strip_prefix("///").or(line.strip_prefix("//!")).unwrap_or_default();
        let Some(language) = comment.trim().strip_prefix("```") else { continue };
        if !is_in_a_block && language.split(',').all(|word| OF_RUST.contains(&word.trim())) {
            return true;
        }
        is_in_a_block = !is_in_a_block;
    }
    false
}
