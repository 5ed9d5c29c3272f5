//! All of a package that is the teacher's, whatever a student hands in.

use serde::{Deserialize, Serialize};

use super::given_imports::GivenImport;
use crate::files::Files;
use crate::rust::Source;
use crate::rust::outline::Outline;
use crate::rust::package::Package;

#[derive(Clone, Serialize, Deserialize)]
pub struct TeacherCopy {
    pub package: Package,
    /// The student's own files, as they were handed out. One that is not handed in is taken from here.
    pub starter: Files,
    /// Where the starter does not compile, mending it is the exercise.
    pub starter_compiles: bool,
    /// Whether the teacher's code, outside its tests, has a `cfg(test)` on which those may rely.
    pub has_test_conditions: bool,
    /// As students have it.
    pub public: Layer,
    /// With the solution's tests and the hidden files laid over it. No handout has it.
    pub hidden: Option<Layer>,
}

/// The teacher's files and tests.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Layer {
    /// The manifest, `tests/`, the data and the `fixed` files.
    pub files: Files,
    /// The tests that sit in the files under `src/`.
    pub unit_tests: Vec<ModuleTests>,
}

/// The tests of one module.
#[derive(Clone, Serialize, Deserialize)]
pub struct ModuleTests {
    /// The root of the crate that the module is in.
    pub root: String,
    /// The module's path in that crate. It is empty for the root itself.
    pub module: Vec<String>,
    /// The start of that path that is ordinary code: `area`, for the module `area::tests` of a file of tests.
    pub tested_module: Vec<String>,
    /// What the module imports beside its tests.
    pub imports: Vec<GivenImport>,
    pub file: String,
    /// The text of that file, with spaces in place of all but these tests.
    pub text: String,
}

impl TeacherCopy {
    /// The crate to build, given what a student handed in. Of that, only their own files are kept.
    pub fn around(&self, handed_in: &Source) -> Source {
        if self.package.is_one_file() {
            return handed_in.clone();
        }
        let mut files = handed_in.files.clone();
        files.retain(|path, _| path.starts_with("src/"));
        for (path, bytes) in &self.starter {
            if !files.contains_key(path) && !files.contains_key(&other_spelling(path)) {
                files.insert(path.clone(), bytes.clone());
            }
        }
        self.public.lay_over(&mut files);
        Source { root: self.package.main_target().root.clone(), files, crates: handed_in.crates.clone() }
    }
}

impl ModuleTests {
    /// The macros that these tests define outside their own blocks.
    pub(super) fn macros(&self) -> Vec<&str> {
        let Some(outline) = Outline::of(&self.text) else { return Vec::new() };
        let definitions = outline.children(None).filter(|item| item.name == "macro_rules");
        // `macro_rules`, `!`, then the name.
        definitions.map(|item| outline.word(item.keyword + 2)).collect()
    }
}

impl Layer {
    /// Adds what the student's code may read or build with: all but the code in `tests/`.
    pub fn lay_over(&self, files: &mut Files) {
        for (path, bytes) in self.files.iter().filter(|(path, _)| !is_test_code(path)) {
            files.remove(&other_spelling(path));
            files.insert(path.clone(), bytes.clone());
        }
    }

    /// What the folder of a test or of a program holds.
    pub fn data(&self) -> Files {
        let mut data = self.files.clone();
        data.retain(|path, _| !is_test_code(path));
        data
    }
}

pub fn is_test_code(path: &str) -> bool {
    path.starts_with("tests/") && path.ends_with(".rs")
}

/// `src/area/mod.rs` for `src/area.rs`, and the reverse. A crate may have only one of the two.
pub fn other_spelling(path: &str) -> String {
    if let Some(module) = path.strip_suffix("/mod.rs") {
        return format!("{module}.rs");
    }
    format!("{}/mod.rs", path.trim_end_matches(".rs"))
}
