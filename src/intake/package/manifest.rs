//! The little that intake reads in a `Cargo.toml`. Nothing is ever built with a student's.

use std::collections::BTreeSet;

use toml::{Table, Value};

use super::paths::plain_name;

#[derive(Clone, Default)]
pub struct ManifestFacts {
    /// The package's name, as [`plain_name`] writes it.
    pub name: Option<String>,
    pub is_workspace: bool,
    /// Its dependencies of every kind, as code names them.
    pub crates: BTreeSet<String>,
    /// The paths that `[lib]` and `[[bin]]` give.
    pub roots: Vec<String>,
}

impl ManifestFacts {
    /// A manifest that is malformed says nothing.
    pub fn of(text: &str) -> ManifestFacts {
        let Ok(table) = text.parse::<Table>() else { return ManifestFacts::default() };
        let manifest = Value::Table(table);
        let name = manifest.get("package").and_then(|package| package.get("name")).and_then(Value::as_str);
        ManifestFacts {
            name: name.map(plain_name),
            is_workspace: manifest.get("workspace").is_some(),
            crates: crates(&manifest),
            roots: roots(&manifest),
        }
    }
}

fn crates(manifest: &Value) -> BTreeSet<String> {
    let mut holders = vec![manifest];
    if let Some(Value::Table(platforms)) = manifest.get("target") {
        holders.extend(platforms.values());
    }
    let mut crates = BTreeSet::new();
    for holder in holders {
        for section in ["dependencies", "dev-dependencies"] {
            if let Some(Value::Table(declared)) = holder.get(section) {
                crates.extend(declared.keys().map(|name| name.replace('-', "_")));
            }
        }
    }
    crates
}

fn roots(manifest: &Value) -> Vec<String> {
    let mut targets = Vec::new();
    if let Some(library) = manifest.get("lib") {
        targets.push(library);
    }
    if let Some(Value::Array(programs)) = manifest.get("bin") {
        targets.extend(programs);
    }
    let paths = targets.into_iter().filter_map(|target| target.get("path")?.as_str());
    paths.map(|path| path.trim_start_matches("./").to_owned()).collect()
}
