//! Puts in a handout the sources of all its crates, for every platform, so that it builds without the network.

use std::fs;
use std::path::Path;
use std::process::Command;

use toml::Table;
use walkdir::WalkDir;

use super::contents::{Contents, LOCKFILE};
use super::settings::SETTINGS;
use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::files::{self, Scratch};
use crate::harness::project::VENDORED;
use crate::rust::rustc::Rustc;

/// The runner of a package is a workspace apart.
const RUNNERS_MANIFEST: &str = ".tme/Cargo.toml";
/// The name that `cargo vendor` gives to its source, and ours. A folder that someone has vendored has the first.
const CARGOS_SOURCE: &str = "vendored-sources";
const OUR_SOURCE: &str = "tme-crates";
/// Cargo checks the hash of each vendored file. So git must leave none out, and change no line end.
const FOR_GIT: [(&str, &str); 2] = [(".gitattributes", "* -text\n"), (".gitignore", "!*\n")];

/// The crates of a handout, in a scratch folder until they are installed.
pub struct VendoredCrates {
    scratch: Scratch,
}

/// Whether the handout in `folder` was made with `--offline`. Someone may have left its crates out of a copy.
pub fn is_offline(folder: &Path) -> bool {
    let text = fs::read_to_string(folder.join(SETTINGS)).unwrap_or_default();
    let settings: Table = text.parse().unwrap_or_default();
    let has_our_source = settings.get("source").is_some_and(|sources| sources.get(OUR_SOURCE).is_some());
    has_our_source || folder.join(VENDORED).is_dir()
}

impl VendoredCrates {
    /// Also gives `contents` the settings that lead cargo to the crates, and the lockfile that goes with them.
    pub fn fetch(contents: &mut Contents, cache: &Cache) -> Result<VendoredCrates> {
        let scratch = cache.scratch()?;
        for files in contents.kinds() {
            files::write_all(scratch.path(), files)?;
        }
        let sources = vendor(scratch.path())?;
        for (name, text) in FOR_GIT {
            files::replace(&scratch.path().join(VENDORED).join(name), text.as_bytes())?;
        }
        if !sources.trim().is_empty() {
            let settings = contents.teachers.entry(SETTINGS.to_owned()).or_default();
            let sources = sources.trim().replace(CARGOS_SOURCE, OUR_SOURCE);
            settings.extend(
                format!("\n# The crates are in this folder, so cargo needs no network.\n{sources}\n").bytes(),
            );
        }
        contents.teachers.insert(LOCKFILE.to_owned(), files::read(&scratch.path().join(LOCKFILE))?);
        contents.is_offline = true;
        Ok(VendoredCrates { scratch })
    }

    /// They take the place of those that the handout in `folder` had.
    pub fn install(self, folder: &Path) -> Result<()> {
        let destination = folder.join(VENDORED);
        if destination.exists() {
            fs::remove_dir_all(&destination).map_err(Error::io("remove", &destination))?;
        }
        for entry in WalkDir::new(self.scratch.path().join(VENDORED)) {
            let entry = entry.map_err(|cause| Error::new(format!("cannot read the crates: {cause}")))?;
            let path = destination.join(entry.relative_path());
            if entry.file_type().is_dir() {
                fs::create_dir_all(&path).map_err(Error::io("create", &path))?;
            } else {
                // A copy keeps the permissions, and a crate may have a script to run.
                fs::copy(entry.path(), &path).map_err(Error::io("write", &path))?;
            }
        }
        Ok(())
    }
}

/// Runs `cargo vendor` on the handout in `folder`, and gives the settings that it prints.
/// It goes to the network only if it cannot do without.
fn vendor(folder: &Path) -> Result<String> {
    let cargo = Rustc::find()?.beside("cargo");
    let mut complaint = String::new();
    for network in [Some("--offline"), None] {
        let mut command = Command::new(&cargo);
        // The crates come through the instructor's mirror, if there is one. The settings do not name it.
        command.args(["vendor", "--respect-source-config", "--versioned-dirs", VENDORED]).args(network);
        // A quiet cargo prints no settings.
        command.current_dir(folder).env("CARGO_TERM_QUIET", "false");
        if folder.join(RUNNERS_MANIFEST).exists() {
            command.args(["--sync", RUNNERS_MANIFEST]);
        }
        let output = command.output().map_err(Error::io("run", &cargo))?;
        if output.status.success() {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        complaint = String::from_utf8_lossy(&output.stderr).replace(&*folder.to_string_lossy(), ".");
    }
    Err(Error::new(format!("cargo cannot get the crates of an offline handout:\n{}", complaint.trim_end())))
}
