//! New files wait in a temporary folder until all of them are whole.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use crate::error::{Error, Result};
use crate::export::page_path::STUDENTS;

/// The name never varies, so that a run can clear what a killed one left.
const NAME: &str = ".tme-staging";

/// The temporary folder is removed when this is dropped.
pub struct Staging {
    temporary: TempDir,
    /// The folder of results.
    destination: PathBuf,
    /// The files that wait, in the order in which they were written.
    names: Vec<String>,
}

impl Staging {
    /// The temporary folder is inside `destination`, since a file can only be renamed within one disk.
    pub fn new(destination: &Path) -> Result<Staging> {
        let _ = fs::remove_dir_all(destination.join(NAME));
        let created = tempfile::Builder::new().prefix(NAME).rand_bytes(0).tempdir_in(destination);
        let temporary = created.map_err(Error::io("write in", destination))?;
        fs::create_dir(temporary.path().join(STUDENTS)).map_err(Error::io("write in", destination))?;
        Ok(Staging { temporary, destination: destination.to_owned(), names: Vec::new() })
    }

    pub fn path(&self) -> &Path {
        self.temporary.path()
    }

    pub fn write(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        self.write_with(name, |mut file| file.write_all(bytes))
    }

    /// Creates the file `name`, and lets `fill` write in it. An error names the file by its final place.
    pub fn write_with(&mut self, name: &str, fill: impl FnOnce(File) -> io::Result<()>) -> Result<()> {
        let final_path = self.destination.join(name);
        let file = File::create(self.path().join(name)).map_err(Error::io("write", &final_path))?;
        fill(file).map_err(Error::io("write", &final_path))?;
        self.names.push(name.to_owned());
        Ok(())
    }

    pub fn move_into_place(self) -> Result<()> {
        let students = self.destination.join(STUDENTS);
        fs::create_dir_all(students).map_err(Error::io("write in", &self.destination))?;
        for name in &self.names {
            let final_path = self.destination.join(name);
            fs::rename(self.path().join(name), &final_path).map_err(Error::io("write", &final_path))?;
        }
        Ok(())
    }
}
