//! Refuses the slips in laying out a package that would otherwise show only by their effects, or not at all.

use toml::{Table, Value};

use super::layers::Layers;
use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::rust::tokens;
use crate::sheet::Material;

const DEPENDENCY_TABLES: [&str; 3] = ["dependencies", "dev-dependencies", "build-dependencies"];

/// `fixed` are the files under `src/` that are not the student's.
pub fn refuse_misplaced(material: &Material, layers: &Layers, fixed: &[String]) -> Result<()> {
    refuse_solution_outside_src(material, layers)?;
    refuse_loose_hidden_code(material, layers)?;
    refuse_work_in_a_fixed_file(material, layers, fixed)?;
    refuse_another_name(material)?;
    refuse_dependency_outside(material)
}

fn refuse_solution_outside_src(material: &Material, layers: &Layers) -> Result<()> {
    if layers.solution.keys().any(|path| path.starts_with("src/")) {
        return Ok(());
    }
    let solution = material.solution_path();
    Err(Error::new(format!(
        "{solution} has no src/. \
         Its files have the paths that they have in the starter, as {solution}src/lib.rs"
    )))
}

fn refuse_loose_hidden_code(material: &Material, layers: &Layers) -> Result<()> {
    for path in layers.hidden.keys() {
        if path.ends_with(".rs") && !path.contains('/') && !layers.starter.contains_key(path) {
            let hidden = material.private("hidden/");
            return Err(Error::new(format!(
                "nothing would read {hidden}{path}. A file of hidden tests goes in {hidden}tests/"
            )));
        }
    }
    Ok(())
}

fn refuse_work_in_a_fixed_file(material: &Material, layers: &Layers, fixed: &[String]) -> Result<()> {
    let solved = layers.solved();
    for path in fixed {
        if stubs(&layers.starter, path) > stubs(&solved, path) {
            let manifest = material.public("sheet.toml");
            return Err(Error::new(format!(
                "{manifest}: `{path}` is `fixed`, so no student can change it, \
                 but the solution fills in its todo!()"
            )));
        }
    }
    Ok(())
}

/// How many `todo!()`s the file at `path` has.
fn stubs(files: &Files, path: &str) -> usize {
    let text = files::decode_leniently(&files[path]);
    let words = tokens::words(&text);
    words.windows(2).filter(|pair| tokens::starts_stub(pair[0], pair[1])).count()
}

/// Everyone's code is built with the solution's manifest, and their tests name the crate as the starter's does.
fn refuse_another_name(material: &Material) -> Result<()> {
    let solutions = material.private("solution/Cargo.toml");
    if !material.has(&solutions) {
        return Ok(());
    }
    let given = library_name(&material.document(&material.public("starter/Cargo.toml"))?.toml()?);
    let solved = library_name(&material.document(&solutions)?.toml()?);
    match (given, solved) {
        (Some(given), Some(solved)) if given != solved => Err(Error::new(format!(
            "{solutions} names the crate `{solved}`, and the starter names it `{given}`. \
             Give both the same name"
        ))),
        _ => Ok(()),
    }
}

fn library_name(manifest: &Table) -> Option<String> {
    let name_in = |section: &str| manifest.get(section)?.get("name")?.as_str();
    let name = name_in("lib").or(name_in("package"))?;
    Some(name.replace('-', "_"))
}

fn refuse_dependency_outside(material: &Material) -> Result<()> {
    let path = material.manifest_path();
    let manifest: Table = material.document(&path)?.toml()?;
    for table in DEPENDENCY_TABLES {
        let Some(Value::Table(dependencies)) = manifest.get(table) else { continue };
        for (name, dependency) in dependencies {
            let folder = dependency.get("path").and_then(Value::as_str).unwrap_or_default();
            if folder.starts_with("..") {
                return Err(Error::new(format!(
                    "{path}: `{name}` is at `{folder}`, outside the package. \
                     Copy it into the starter, and change its `path`"
                )));
            }
        }
    }
    Ok(())
}

impl Material {
    /// The files of the starter that are left to write, and of which the solution has no copy.
    pub fn unsolved_files(&self) -> Result<Vec<String>> {
        let layers = Layers::read(self)?;
        let mut unsolved = Vec::new();
        for path in layers.starter.keys().filter(|path| path.starts_with("src/") && path.ends_with(".rs")) {
            if !layers.solution.contains_key(path) && stubs(&layers.starter, path) > 0 {
                unsolved.push(path.clone());
            }
        }
        Ok(unsolved)
    }
}
