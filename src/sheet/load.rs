//! Reads a sheet from its `sheet.toml` and its case files.

use std::collections::BTreeSet;

use super::case::Origin;
use super::case_reader::CaseReader;
use super::data::Sheet;
use super::document::Document;
use super::group_reader::GroupReader;
use super::manifest::{Manifest, QuestionEntry};
use super::material::Material;
use super::notation::{Notation, Readers};
use super::points::Points;
use super::printed::function;
use super::question::Question;
use super::signature::Signature;
use super::tests_named::Suite;
use super::translation;
use super::value::Style;
use crate::error::{Error, Result};

impl Sheet {
    /// Reads and checks all the case files.
    pub fn load(
        material: &Material,
        signature: &Signature,
        readers: Readers<'_>,
        suite: Suite<'_>,
    ) -> Result<Sheet> {
        let (manifest, document) = Manifest::read(material)?;
        let notation = Notation::new(signature, style(&manifest, material), readers);
        let mut sheet = without_cases(material, &manifest, &document, &notation)?;
        read_cases(&mut sheet, material, &notation, suite, Origin::Public)?;
        read_cases(&mut sheet, material, &notation, suite, Origin::Hidden)?;

        if sheet.questions.is_empty() {
            return Err(Error::new(format!("{} has no case file", material.public("cases/"))));
        }
        for (entry, question) in manifest.questions.iter().zip(&sheet.questions) {
            if let Some(fault) = disagreement(entry, question, material) {
                return Err(document.error(entry.id.span(), fault));
            }
        }
        if material.has_solution() {
            require_more_than_lints(&sheet)?;
        }
        let called = sheet.calls().map(|case| function(&case.judgement().call).to_owned());
        sheet.functions_with_written_cases = called.collect();
        // Only the solution can answer a generated case.
        if !material.has_solution() {
            sheet.without_generated();
        }
        Ok(sheet)
    }
}

/// A sheet of lints alone could give no point.
fn require_more_than_lints(sheet: &Sheet) -> Result<()> {
    let Some(first) = sheet.groups().next() else { return Ok(()) };
    if sheet.groups().any(|group| !group.has_lints_alone) {
        return Ok(());
    }
    Err(Error::new(format!(
        "{}: a group of lints alone counts once another group has earned something, and this sheet has no other. \
         Add one with cases, or with `tests = [\"*\"]`",
        first.place
    )))
}

/// Unless `sheet.toml` chooses, a sheet with an `api.rs` has OCaml's notation, and any other has Rust's.
fn style(manifest: &Manifest, material: &Material) -> Style {
    let has_api = material.has(&material.public("api.rs"));
    let default = if has_api { Style::Ocaml } else { Style::Rust };
    manifest.notation.unwrap_or(default)
}

/// `document` is the text of `manifest`.
fn without_cases(
    material: &Material,
    manifest: &Manifest,
    document: &Document,
    notation: &Notation<'_>,
) -> Result<Sheet> {
    let has_private_syntax = material.has(&material.private("syntax.rs"));
    let has_public_syntax = material.has(&material.public("syntax.rs"));
    Ok(Sheet {
        name: material.name.clone(),
        title: manifest.title.clone().unwrap_or_else(|| material.name.clone()),
        style: notation.style,
        draws_from_types: !material.has(&material.private("generate.rs")),
        has_syntax: has_private_syntax || has_public_syntax,
        budget: manifest.limits.budget(),
        process_budget: manifest.limits.process_budget(),
        compare: manifest.compare.read(document, notation)?,
        signature: notation.signature.clone(),
        rules: manifest.rules.clone(),
        checks: manifest.checks.clone(),
        language: manifest.language,
        translations: translation::read(material)?,
        questions: manifest.questions.iter().map(without_groups).collect(),
        functions_with_written_cases: BTreeSet::new(),
        partial_build: manifest.partial_build.unwrap_or(true),
        build_penalty: manifest.build_penalty,
        quote_answers: manifest.quote_answers,
        digest: String::new(),
        mistakes: Vec::new(),
        blanks: Vec::new(),
    })
}

fn without_groups(entry: &QuestionEntry) -> Question {
    Question {
        id: entry.id.get_ref().clone(),
        title: entry.title.clone(),
        optional: entry.optional,
        groups: Vec::new(),
    }
}

/// Reads the public case files, or the hidden ones.
fn read_cases(
    sheet: &mut Sheet,
    material: &Material,
    notation: &Notation<'_>,
    suite: Suite<'_>,
    origin: Origin,
) -> Result<()> {
    let is_public = origin == Origin::Public;
    // Where `sheet.toml` lists no question, the questions are those that the public files name.
    let declares_questions = is_public && sheet.questions.is_empty();
    for path in material.case_files(origin) {
        let document = material.document(path)?;
        let cases = CaseReader {
            document: &document,
            origin,
            notation: notation.clone(),
            has_program: suite.has_program,
        };
        let reader = GroupReader { path, declares_questions, cases, suite };
        reader.read_into(sheet)?;
    }
    Ok(())
}

/// How the groups of `question` differ from what `sheet.toml` says of it, if they do.
fn disagreement(entry: &QuestionEntry, question: &Question, material: &Material) -> Option<String> {
    let id = &question.id;
    if question.groups.is_empty() {
        return Some(format!("no file in {} has cases for {id}", material.public("cases/")));
    }
    let sum: Points = question.groups.iter().map(|group| group.points).sum();
    if sum == entry.points {
        return None;
    }
    let mut fault = format!("the points of {id}'s groups add up to {sum}, not {}:", entry.points);
    for group in &question.groups {
        fault += &format!("\n  {}: {}", group.place, group.points);
    }
    Some(fault)
}
