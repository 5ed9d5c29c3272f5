//! A student's crate, as it lies on disk.

use std::collections::BTreeSet;
use std::path::Path;

use toml::{Table, Value};

use crate::error::{Error, Result};
use crate::files::{self, Files};
use crate::rust::Source;
use crate::rust::modules::{self, FileReader};

/// Reads a file, or a folder with `src/lib.rs` or `lib.rs`.
/// From a folder it takes all that lies beside the root, and the other files that the code names.
pub fn read(path: &Path) -> Result<Source> {
    if !path.is_dir() {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        return Ok(Source::single(&name, files::read(path)?));
    }
    let is_flat = path.join("lib.rs").is_file() && !path.join("src/lib.rs").is_file();
    let code_folder = if is_flat { "" } else { "src/" };
    let mut source = read_used(path, &format!("{code_folder}lib.rs"))?;
    for (name, bytes) in files::read_all(&path.join(code_folder))? {
        source.files.insert(format!("{code_folder}{name}"), bytes);
    }
    Ok(source)
}

/// Reads all of `src/` in a package whose code starts at `root`, and the other files that the code names.
pub fn read_package(folder: &Path, root: &str) -> Result<Source> {
    let mut source = Source::new(root, Files::new());
    // Writing the root may be part of the exercise.
    if folder.join(root).exists() {
        source = read_used(folder, root)?;
    }
    for (name, bytes) in files::read_all(&folder.join("src"))? {
        source.files.insert(format!("src/{name}"), bytes);
    }
    source.crates = declared_crates(folder);
    Ok(source)
}

/// The dependencies in the student's own `Cargo.toml`. One that grading lacks is then reported as not allowed.
fn declared_crates(folder: &Path) -> BTreeSet<String> {
    let bytes = files::read(&folder.join("Cargo.toml")).unwrap_or_default();
    let manifest: Table = files::decode_leniently(&bytes).parse().unwrap_or_default();
    let Some(Value::Table(dependencies)) = manifest.get("dependencies") else { return BTreeSet::new() };
    dependencies.keys().map(|name| name.replace('-', "_")).collect()
}

/// Reads `root`, and only the files that it leads to. These are the ones that grading reads.
pub fn read_used(folder: &Path, root: &str) -> Result<Source> {
    let reached = modules::walk(root, &mut DiskReader { folder })?;
    let mut used = Files::new();
    for path in reached.code.union(&reached.data) {
        used.insert(path.clone(), files::read(&folder.join(path))?);
    }
    Ok(Source::new(root, used))
}

struct DiskReader<'a> {
    folder: &'a Path,
}

impl FileReader for DiskReader<'_> {
    type Error = Error;

    fn has(&self, path: &str) -> bool {
        self.folder.join(path).is_file()
    }

    fn text(&mut self, path: &str) -> Result<Option<String>> {
        let bytes = files::read(&self.folder.join(path))?;
        Ok(Some(files::decode_leniently(&bytes)))
    }
}
