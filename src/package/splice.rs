//! Puts the teacher's tests in the student's modules, in place of any that the student has.
//!
//! The teacher's text stays in files of its own, so that its lines keep their numbers, and each module gets an
//! `include!` of its file. That file ends with a marker: an empty test whose name the student cannot know. If the
//! marker is among the tests that were built, so is the teacher's text.

use std::collections::{BTreeMap, BTreeSet};

use super::assertions::WITNESS_PATH;
use super::given_imports;
use super::own_text::{disable_test_conditions, without_tests};
use super::sites::{Site, sites};
use super::teacher::{ModuleTests, TeacherCopy};
use super::test_files::TestFile;
use crate::cache::Key;
use crate::rust::{Source, tokens};

/// The teacher's tests of one crate, and the student's modules in which they go.
pub struct Splice<'a> {
    tests: Vec<&'a ModuleTests>,
    own_sites: Vec<Site>,
    /// By path, the student's files without their tests.
    own_texts: BTreeMap<String, String>,
    marker: String,
}

/// Where something is added to a module. A macro is known only below its definition, so the teacher's macros that
/// the tests of other modules call go before those modules. All else goes after the student's own macros.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    BeforeModules,
    AtTheEnd,
}

impl<'a> Splice<'a> {
    pub fn new(source: &Source, tests: Vec<&'a ModuleTests>) -> Splice<'a> {
        let mut own_sites = sites(&source.files, &source.root);
        own_sites.retain(|site| !site.is_for_tests);
        // A student cannot write the hash of their own files in those files.
        let marker = format!("tme_{:x}", source.key(Key::default()).short());
        let own_texts = without_tests(&source.files, &own_sites);
        Splice { tests, own_sites, own_texts, marker }
    }

    /// The files that [`Splice::edit`] has the student's modules include.
    pub fn files(&self) -> Vec<TestFile> {
        let mut files = Vec::new();
        for (number, tests) in self.tests.iter().enumerate() {
            let mut file = TestFile::beside(tests, number);
            file.text += &format!("\n#[test] fn {}() {{}}\n", self.marker);
            // A module that the student has moved may still be found under its old name, by a `pub use`.
            if !self.student_has(&tests.tested_module) {
                file.text += &format!("use crate::{}::*;\n", tests.tested_module.join("::"));
            }
            if let Some(own_text) = self.own_text(&tests.module) {
                file.text += &given_imports::missing(&tests.imports, own_text);
            }
            files.push(file);
        }
        files
    }

    /// Takes the student's tests out of `source`, and includes the teacher's. No line moves.
    pub fn edit(&self, source: &mut Source, teacher: &TeacherCopy) {
        for (path, mut text) in self.own_texts.clone() {
            if !teacher.has_test_conditions {
                disable_test_conditions(&mut text);
            }
            let length = text.len();
            // The file may end in a comment, so what is added at its end goes on a new line.
            text.push('\n');
            let additions = self.additions_to_file(&path);
            // Going backwards keeps the other offsets right.
            for (offset, items) in additions.into_iter().rev() {
                let after_line_end = if offset == length { offset + 1 } else { offset };
                text.insert_str(after_line_end, &items);
            }
            source.files.insert(path, text.into_bytes());
        }
    }

    /// Of the tests that were `built`, those of the teacher's. Each has the name that it has for the teacher, then
    /// its name in this build.
    pub fn teachers_tests(&self, built: &BTreeSet<String>) -> BTreeMap<String, String> {
        let mut prefixes = BTreeMap::new();
        for tests in &self.tests {
            prefixes.insert(prefix(&tests.module), prefix(&self.path_in_build(&tests.module)));
        }
        let mut names = BTreeMap::new();
        for name_in_build in built.iter().filter(|name| !name.ends_with(&self.marker)) {
            let name = name_in_build.replace(&format!("_{}", self.marker), "");
            // The last module that fits is the innermost. The test is the teacher's only if that module's
            // marker was built too.
            let Some((_, module)) = prefixes.iter().rfind(|(module, _)| name.starts_with(*module)) else {
                continue;
            };
            if name_in_build.starts_with(module) && built.contains(&format!("{module}{}", self.marker)) {
                names.insert(name, name_in_build.clone());
            }
        }
        names
    }

    /// How the names of the tests start whose module of code the student has not declared.
    pub fn without_a_module(&self) -> Vec<String> {
        let orphans = self.tests.iter().filter(|tests| !self.student_has(&tests.tested_module));
        orphans.map(|tests| prefix(&tests.module)).collect()
    }

    /// The text of the student's `module`, if it has a file to itself.
    fn own_text(&self, module: &[String]) -> Option<&String> {
        let site = self.own_sites.iter().find(|site| site.module == module)?;
        let outermost = self.own_sites.iter().find(|other| other.file == site.file)?;
        if outermost.module == module { self.own_texts.get(&site.file) } else { None }
    }

    fn student_has(&self, module: &[String]) -> bool {
        self.own_sites.iter().any(|site| site.module == module)
    }

    /// A module of code that the student lacks is added under another name, since its own may be that of an import.
    fn path_in_build(&self, module: &[String]) -> Vec<String> {
        let mut path = module.to_vec();
        for (depth, name) in path.iter_mut().enumerate() {
            let outer = &module[..=depth];
            let is_code = self.tests.iter().any(|tests| tests.tested_module.starts_with(outer));
            if is_code && !self.student_has(outer) {
                *name += &format!("_{}", self.marker);
            }
        }
        path
    }

    /// The items to add to `file`, by the offset at which they go.
    fn additions_to_file(&self, file: &str) -> BTreeMap<usize, String> {
        let mut additions: BTreeMap<usize, String> = BTreeMap::new();
        for site in self.own_sites.iter().filter(|site| site.file == file) {
            let early = self.additions(&site.module, file, Position::BeforeModules);
            additions.entry(site.first_module.unwrap_or(site.end)).or_default().push_str(&early);
            let late = self.additions(&site.module, file, Position::AtTheEnd);
            additions.entry(site.end).or_default().push_str(&late);
        }
        additions
    }

    /// The tests of `module`, and those of the modules inside it that the student lacks.
    fn additions(&self, module: &[String], file: &str, position: Position) -> String {
        let mut items = String::new();
        let mut missing = BTreeSet::new();
        for (number, tests) in self.tests.iter().enumerate() {
            if tests.module == module {
                if self.position(module) == position {
                    let to_the_top = "../".repeat(file.matches('/').count());
                    let path = to_the_top + &TestFile::path_beside(&tests.file, number);
                    items += &format!(" {WITNESS_PATH}include!({path:?}); ");
                }
            } else if tests.module.starts_with(module) {
                missing.insert(&tests.module[..=module.len()]);
            }
        }
        missing.retain(|inner| !self.student_has(inner) && self.position(inner) == position);
        for inner in missing {
            let name = &self.path_in_build(inner)[module.len()];
            let attribute = if position == Position::BeforeModules { "#[macro_use]" } else { "" };
            let early = self.additions(inner, file, Position::BeforeModules);
            let late = self.additions(inner, file, Position::AtTheEnd);
            items += &format!(" {attribute} pub mod {name} {{ {early} {late} }} ");
        }
        items
    }

    /// The tests of `module` go early if they define a macro that the tests of another module need.
    fn position(&self, module: &[String]) -> Position {
        let Some(own) = self.tests.iter().find(|tests| tests.module == module) else {
            return Position::AtTheEnd;
        };
        for name in own.macros() {
            for other in self.tests.iter().filter(|other| other.module != module) {
                let calls_it = tokens::words(&other.text).windows(2).any(|pair| pair == [name, "!"]);
                let has_its_own = other.macros().contains(&name);
                if calls_it && !has_its_own {
                    return Position::BeforeModules;
                }
            }
        }
        Position::AtTheEnd
    }
}

/// How the names of the tests in `module` start, such as `area::tests::`.
fn prefix(module: &[String]) -> String {
    module.iter().map(|name| format!("{name}::")).collect()
}
