//! A student's crate, as it lies on disk.

use std::path::Path;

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
