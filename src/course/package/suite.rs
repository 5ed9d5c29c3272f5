//! Finds the teacher's tests, by building them against the solution, and tries each on the starter.

use serde::{Deserialize, Serialize};

use crate::cache::policy::{Habits, Kept, Provenance};
use crate::cache::{BUILD, Key};
use crate::error::{Error, Result};
use crate::judge::process_case::ProcessJudge;
use crate::package::teacher::{Layer, is_test_code};
use crate::package::test_program::last_name;
use crate::package::{BuiltPackage, TeacherCopy};
use crate::run::Role;
use crate::rust::package::{Target, TargetKind};
use crate::rust::{Compiler, Source, tokens};
use crate::sheet::tests_named::matches;
use crate::sheet::{Budget, Case, CaseKind, Material, Origin, Test, TestCopy};

#[derive(Clone, Serialize, Deserialize)]
pub struct FoundTest {
    /// As cargo prints it, after the name of its file if that is in `tests/`.
    pub name: String,
    pub test: Test,
    pub passes_on_the_starter: bool,
}

pub struct SuiteFinder<'a> {
    pub compiler: &'a Compiler,
    pub teacher: &'a TeacherCopy,
    /// The budget of one test.
    pub budget: Budget,
    /// With the sandbox, a test that needs a socket or a child process is found out before any student meets it.
    pub role: Role,
    /// Only the tests that one of these matches are tried, since the others do not count.
    pub filters: &'a [String],
}

impl FoundTest {
    pub fn case(&self) -> Case {
        let origin = if self.test.copies == [TestCopy::Hidden] { Origin::Hidden } else { Origin::Public };
        Case {
            name: self.name.clone(),
            place: self.test.root.clone(),
            origin,
            is_unread: false,
            kind: CaseKind::Test(self.test.clone()),
        }
    }
}

impl<'a> SuiteFinder<'a> {
    /// `starter` is `None` if none of it can be built.
    pub fn find(&self, material: &Material, starter: Option<Source>) -> Result<Vec<FoundTest>> {
        let solution = self.teacher.around(&material.solution()?);
        let key = self.key(&solution, starter.as_ref());
        if let Some(json) = self.compiler.cache.get(key)
            && let Ok(found) = serde_json::from_slice(&json)
        {
            return Ok(found);
        }
        let mut solution = self.judge(solution)?;
        let mut starter = match starter {
            Some(source) => Some(self.judge(source)?),
            None => None,
        };
        let found = self.try_all(material, &mut solution, starter.as_mut())?;
        let json = serde_json::to_vec(&found).expect("it is plain data");
        let provenance =
            Provenance { role: Role::Course, habits: Habits::default(), incidents: solution.incidents };
        self.compiler.cache.keep(key, &json, "the sheet's tests", Kept::Report, provenance);
        Ok(found)
    }

    /// Lists the tests of every crate, and tries those that the filters match.
    fn try_all(
        &self,
        material: &Material,
        solution: &mut ProcessJudge<'_>,
        mut starter: Option<&mut ProcessJudge<'_>>,
    ) -> Result<Vec<FoundTest>> {
        let mut found: Vec<FoundTest> = Vec::new();
        for target in self.teacher.package.targets.iter().filter(|target| self.may_have_tests(target)) {
            for name_in_crate in self.names(target, solution, material)? {
                let test = Test { root: target.root.clone(), name_in_crate, copies: Vec::new() };
                let name = name(target, &test, &found);
                if self.filters.iter().any(|filter| matches(filter, &name)) {
                    found.push(self.tried(name, test, target, solution, starter.as_deref_mut())?);
                } else {
                    found.push(FoundTest { name, test, passes_on_the_starter: false });
                }
            }
        }
        Ok(found)
    }

    fn key(&self, solution: &Source, starter: Option<&Source>) -> Key {
        let Budget { time, stack, memory, .. } = self.budget;
        let limits = format!("{} {stack} {memory} {}", time.as_millis(), self.role as u8);
        let mut key = self.compiler.key.and(BUILD.unwrap_or_default()).and(limits);
        key = key.and(self.filters.join("\n"));
        for layer in [&self.teacher.public, self.hidden()] {
            let unit_tests = serde_json::to_vec(&layer.unit_tests).expect("it is plain data");
            key = key.and_files(&layer.files).and(unit_tests);
        }
        key = solution.key(key);
        starter.unwrap_or(&Source::default()).key(key)
    }

    fn hidden(&self) -> &'a Layer {
        self.teacher.hidden.as_ref().expect("only a handout lacks it")
    }

    fn judge(&self, source: Source) -> Result<ProcessJudge<'a>> {
        let mut package = BuiltPackage::new(self.compiler, self.teacher, source, self.role, self.budget);
        package.compiles()?;
        Ok(ProcessJudge::new(package, self.budget))
    }

    fn may_have_tests(&self, target: &Target) -> bool {
        target.kind == TargetKind::Tests
            || self.hidden().unit_tests.iter().any(|tests| tests.root == target.root)
    }

    /// The copy of the tests of `target` that counts. It is the public one unless the hidden one differs.
    fn last_copy(&self, target: &Target) -> TestCopy {
        let is_the_same = self.code(&self.teacher.public, target) == self.code(self.hidden(), target);
        let has_the_same_data = self.teacher.public.data() == self.hidden().data();
        if is_the_same && has_the_same_data { TestCopy::Public } else { TestCopy::Hidden }
    }

    /// The tokens of all the teacher's text that the tests of `target` are built from.
    fn code<'l>(&self, layer: &'l Layer, target: &Target) -> Vec<&'l str> {
        let mut texts: Vec<&str> = Vec::new();
        if target.kind == TargetKind::Tests {
            let is_another_root =
                |path: &str| self.teacher.package.targets.iter().any(|other| other.root == path);
            for (path, bytes) in &layer.files {
                if *path == target.root || (is_test_code(path) && !is_another_root(path)) {
                    texts.push(str::from_utf8(bytes).unwrap_or_default());
                }
            }
        } else {
            let own = layer.unit_tests.iter().filter(|tests| tests.root == target.root);
            texts.extend(own.map(|tests| tests.text.as_str()));
        }
        texts.into_iter().flat_map(tokens::words).collect()
    }

    /// All of the tests that count must compile against the solution.
    fn names(
        &self,
        target: &Target,
        solution: &mut ProcessJudge<'_>,
        material: &Material,
    ) -> Result<Vec<String>> {
        let tests = solution.package.tests(&target.root, self.last_copy(target))?;
        if let Some(error) = tests.first_error() {
            let folder = material.private("");
            return Err(Error::new(format!(
                "the tests of {} do not compile with the solution in {folder}:\n{error}",
                target.root
            )));
        }
        if tests.is_over_limit {
            let root = &target.root;
            return Err(Error::new(format!("rustc runs out of time or memory on the tests of {root}")));
        }
        Ok(tests.names.keys().cloned().collect())
    }

    /// Settles which copies of `test` a submission must pass.
    fn tried(
        &self,
        name: String,
        mut test: Test,
        target: &Target,
        solution: &mut ProcessJudge<'_>,
        mut starter: Option<&mut ProcessJudge<'_>>,
    ) -> Result<FoundTest> {
        let last = self.last_copy(target);
        test.copies = vec![last];
        let is_handed_out = last == TestCopy::Hidden && !self.code(&self.teacher.public, target).is_empty();
        let is_sound_in_public = is_handed_out && self.passes(solution, &test, &[TestCopy::Public])?;
        if is_sound_in_public {
            test.copies.insert(0, TestCopy::Public);
        }
        let mut passes_on_the_starter = false;
        if let Some(starter) = &mut starter {
            passes_on_the_starter = self.passes(starter, &test, &test.copies)?;
            // The starter's code is right, and its copy of the test is not: mending the test is the exercise.
            let is_wrong_as_handed_out = is_handed_out && !is_sound_in_public;
            if passes_on_the_starter && is_wrong_as_handed_out && self.starter_has(target, &test) {
                test.copies.insert(0, TestCopy::Students);
                passes_on_the_starter = self.passes(starter, &test, &test.copies)?;
            }
        }
        Ok(FoundTest { name, test, passes_on_the_starter })
    }

    /// Whether a file of the student's is handed out with a function of this test's name.
    fn starter_has(&self, target: &Target, test: &Test) -> bool {
        let name = last_name(&test.name_in_crate);
        let words = self.code(&self.teacher.public, target);
        target.kind != TargetKind::Tests && words.windows(2).any(|pair| pair == ["fn", name])
    }

    fn passes(&self, judge: &mut ProcessJudge<'_>, test: &Test, copies: &[TestCopy]) -> Result<bool> {
        let asked = Test { copies: copies.to_vec(), ..test.clone() };
        Ok(judge.test(&asked, self.budget)?.verdict.is_none())
    }
}

/// The name of a test in the sheet. One in `tests/` starts with the name of its crate. So does a test of a program,
/// if its plain name is already `taken`.
fn name(target: &Target, test: &Test, taken: &[FoundTest]) -> String {
    let is_taken = taken.iter().any(|other| other.name == test.name_in_crate);
    if target.kind == TargetKind::Tests || is_taken {
        format!("{}::{}", target.name, test.name_in_crate)
    } else {
        test.name_in_crate.clone()
    }
}
