//! What every crate of a sheet is compiled with, as cargo would: its edition, its features and its dependencies.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use super::package::{Crates, OUT_FOLDER, PACKAGE_FOLDER, Package};
use super::recipe::{Product, Recipe};
use crate::cache::Key;
use crate::error::{Error, Result};
use crate::files;

pub struct Setting {
    package: Package,
    crates: Crates,
    /// Where the files of the crates are.
    folder: PathBuf,
}

impl Setting {
    /// Writes the files of `crates` in `folder`.
    pub fn new(package: Package, mut crates: Crates, folder: &Path) -> Result<Setting> {
        let files = std::mem::take(&mut crates.files);
        fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
        files::write_all(folder, &files)?;
        // What a build script writes may change while the names stay.
        crates.listing.extend(files.iter().filter(|(name, _)| name.starts_with(OUT_FOLDER)).map(digest));
        Ok(Setting { package, crates, folder: folder.to_owned() })
    }

    /// Whether the package's own code may use crates of the teacher's.
    pub fn has_crates(&self) -> bool {
        !self.crates.normal.is_empty()
    }

    /// Covers all that this adds to a build.
    pub fn key(&self, base: Key) -> Key {
        let Package { edition, features, variables, is_optimised, manifest_of_crates, .. } = &self.package;
        let all = (edition, features, variables, is_optimised, manifest_of_crates, &self.crates);
        base.and(serde_json::to_vec(&all).expect("it is plain data"))
    }

    /// `recipe`, as the package has it.
    pub fn fitted(&self, recipe: &Recipe) -> Recipe {
        let mut fitted = recipe.clone();
        fitted.edition = self.package.edition.unwrap_or(recipe.edition);
        fitted.is_optimised |= self.package.is_optimised;
        for feature in &self.package.features {
            fitted.cfgs.push(format!("feature=\"{feature}\""));
        }
        fitted.cfgs.extend(self.crates.cfgs.iter().cloned());
        fitted
    }

    /// What tells rustc where the dependencies are. Code can name those of the manifest, and not theirs in turn.
    pub fn arguments(&self, product: Product) -> Vec<OsString> {
        let mut search = OsString::from("-Ldependency=");
        search.push(&self.folder);
        // Optimising would turn off `debug_assert!`, on which a test may rely.
        let mut arguments = vec![search, "-Cdebug-assertions".into()];
        let for_tests = if matches!(product, Product::Tests) { &self.crates.for_tests[..] } else { &[] };
        for dependency in self.crates.normal.iter().chain(for_tests) {
            let mut argument = OsString::from(format!("--extern={}=", dependency.name));
            argument.push(self.folder.join(&dependency.file));
            arguments.push(argument);
        }
        arguments
    }

    /// What `env!` reads in the crate `name`.
    pub fn variables(&self, name: &str) -> BTreeMap<String, OsString> {
        let mut variables = BTreeMap::new();
        for (variable, value) in self.package.variables.iter().chain(&self.crates.variables) {
            variables.insert(variable.clone(), value.into());
        }
        variables.insert("CARGO_CRATE_NAME".to_owned(), name.into());
        variables.insert("CARGO_MANIFEST_DIR".to_owned(), PACKAGE_FOLDER.into());
        variables.insert("CARGO_TARGET_TMPDIR".to_owned(), PACKAGE_FOLDER.into());
        variables.insert("OUT_DIR".to_owned(), self.folder.join(OUT_FOLDER).into());
        variables
    }
}

fn digest((name, bytes): (&String, &Vec<u8>)) -> String {
    Key::default().and(name).and(bytes).hex()
}
