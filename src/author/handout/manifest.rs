//! The `Cargo.toml` of a handout that is a package.

use toml::{Table, Value};

use crate::error::Result;
use crate::files::Files;
use crate::rust::package::{Package, Target, TargetKind};
use crate::sheet::document::Document;

/// The sections that list targets, each with the folder in which cargo looks for their files.
const TARGET_SECTIONS: [(&str, &str); 4] =
    [("bin", "src/bin"), ("test", "tests"), ("example", "examples"), ("bench", "benches")];

/// The test target that starts the runner. Cargo runs tests in the order of their names, so this one is first.
const RUNNER_NAME: &str = "_sheet";
pub const RUNNER_PATH: &str = ".tme/start.rs";

pub struct HandoutManifest {
    table: Table,
}

impl HandoutManifest {
    /// The manifest that the sheet is `graded` with, without the targets that are not among the handout's `files`.
    pub fn public(graded: &Document, files: &Files) -> Result<HandoutManifest> {
        let mut table: Table = graded.toml()?;
        for (section, folder) in TARGET_SECTIONS {
            let Some(Value::Array(entries)) = table.get_mut(section) else { continue };
            entries.retain(|entry| has_file(entry, folder, files));
            if entries.is_empty() {
                table.remove(section);
            }
        }
        // With this, the package builds even inside a workspace that does not list it.
        table.entry("workspace").or_insert(Table::new().into());
        Ok(HandoutManifest { table })
    }

    /// Makes `cargo test` start the runner, and leave the tests of `package` to it.
    ///
    /// Cargo stops at the first program of tests that fails, so any other would hide the sheet's report.
    pub fn add_runner(&mut self, package: &Package, files: &Files) {
        for target in package.targets.iter().filter(|target| files.contains_key(&target.root)) {
            self.entry_of(target).insert("test".to_owned(), false.into());
        }
        let mut runner = new_entry(RUNNER_NAME, RUNNER_PATH);
        runner.insert("harness".to_owned(), false.into());
        self.entries("test").push(runner.into());
    }

    /// The table that describes `target`. It is added if cargo had found the target by itself.
    fn entry_of(&mut self, target: &Target) -> &mut Table {
        let entry = match target.kind {
            TargetKind::Library => self.table.entry("lib").or_insert(Table::new().into()),
            TargetKind::Program => self.entry_in("bin", target),
            TargetKind::Tests => self.entry_in("test", target),
        };
        entry.as_table_mut().expect("cargo has read this manifest")
    }

    fn entry_in(&mut self, section: &str, target: &Target) -> &mut Value {
        let name = self.inferred_name(&target.root);
        let entries = self.entries(section);
        let found = entries.iter().position(|entry| text_of(entry, "name").replace('-', "_") == target.name);
        if let Some(index) = found {
            return &mut entries[index];
        }
        entries.push(new_entry(&name, &target.root).into());
        entries.last_mut().expect("it was just added")
    }

    fn entries(&mut self, section: &str) -> &mut Vec<Value> {
        let entries = self.table.entry(section).or_insert(Value::Array(Vec::new()));
        entries.as_array_mut().expect("cargo has read this manifest")
    }

    /// The name that cargo gives to the target at `root`: `big-sums` for `tests/big-sums/main.rs`.
    fn inferred_name(&self, root: &str) -> String {
        if root == "src/main.rs" {
            return text_of(&self.table["package"], "name").to_owned();
        }
        let inside = root.strip_prefix("src/bin/").or(root.strip_prefix("tests/")).unwrap_or(root);
        let first_step = inside.split('/').next().unwrap_or(inside);
        first_step.trim_end_matches(".rs").to_owned()
    }

    /// Where sections are only added to the `starter`'s manifest, its text is kept, with its comments.
    /// Otherwise all is written anew, so that no comment of the solution's gets out.
    pub fn text(&self, starter: &Document) -> Result<String> {
        let given: Table = starter.toml()?;
        let is_kept = given.iter().all(|(section, value)| self.table.get(section) == Some(value));
        let mut rest = self.table.clone();
        let start = if is_kept {
            rest.retain(|section, _| !given.contains_key(section));
            starter.text.clone()
        } else {
            let mut head = self.table.clone();
            head.retain(|section, _| section == "package");
            rest.remove("package");
            head.to_string()
        };
        if rest.is_empty() {
            return Ok(start);
        }
        Ok(format!("{}\n\n{rest}", start.trim_end()))
    }
}

fn new_entry(name: &str, path: &str) -> Table {
    let mut entry = Table::new();
    entry.insert("name".to_owned(), name.into());
    entry.insert("path".to_owned(), path.into());
    entry
}

/// Whether the target that `entry` describes has its root among `files`.
fn has_file(entry: &Value, folder: &str, files: &Files) -> bool {
    let path = text_of(entry, "path");
    if !path.is_empty() {
        return files.contains_key(path.trim_start_matches("./"));
    }
    let name = text_of(entry, "name");
    let mut usual_paths = vec![format!("{folder}/{name}.rs"), format!("{folder}/{name}/main.rs")];
    if folder == "src/bin" {
        usual_paths.push("src/main.rs".to_owned());
    }
    usual_paths.iter().any(|path| files.contains_key(path))
}

/// It is empty if `table` lacks that key.
fn text_of<'a>(table: &'a Value, key: &str) -> &'a str {
    table.get(key).and_then(Value::as_str).unwrap_or_default()
}
