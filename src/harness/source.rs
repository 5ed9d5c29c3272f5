//! A student's crate, as it lies on disk.

use std::fs;
use std::path::Path;

use crate::error::Result;
use crate::files::{self, Files};
use crate::rust::needs::{Need, needs};
use crate::rust::{Source, beside};

/// A file, or a folder with `src/lib.rs` or `lib.rs`. It has all the files beside its root, and the others that it names.
pub fn read(path: &Path) -> Result<Source> {
    if !path.is_dir() {
        return Ok(Source::single(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            files::read(path)?,
        ));
    }
    let prefix =
        if path.join("src/lib.rs").is_file() || !path.join("lib.rs").is_file() { "src/" } else { "" };
    let mut source = named(path, &format!("{prefix}lib.rs"))?;
    let others = files::read_all(&path.join(prefix))?;
    source.files.extend(others.into_iter().map(|(name, bytes)| (format!("{prefix}{name}"), bytes)));
    Ok(source)
}

/// `root`, and only the files that it leads to: those that grading reads.
pub fn named(folder: &Path, root: &str) -> Result<Source> {
    let mut found = Files::from([(root.to_owned(), files::read(&folder.join(root))?)]);
    // A file of code, and the folder of its own modules.
    let mut queue = vec![(root.to_owned(), beside(root, ""))];
    while let Some((path, modules)) = queue.pop() {
        for need in needs(&String::from_utf8_lossy(&found[&path]), &beside(&path, ""), &modules) {
            let (paths, modules) = match need {
                Need::Module(stem) => {
                    (vec![format!("{stem}.rs"), format!("{stem}/mod.rs")], Some(format!("{stem}/")))
                }
                Need::Code(path) => (vec![path.clone()], Some(beside(&path, ""))),
                Need::Data(path) => (vec![path], None),
            };
            for path in paths {
                if let (false, Ok(bytes)) = (found.contains_key(&path), fs::read(folder.join(&path))) {
                    queue.extend(modules.clone().map(|modules| (path.clone(), modules)));
                    found.insert(path, bytes);
                }
            }
        }
    }
    Ok(Source::new(root, found))
}
