//! Asks a case that is a teacher's `#[test]`, and gives a verdict on it.

use std::hash::{BuildHasher, RandomState};

use anstream::adapter::strip_str;

use super::process_case::{Observation, ProcessJudge};
use super::verdict::{Sides, Verdict};
use crate::error::Result;
use crate::package::{TestProgram, as_written};
use crate::run::{Executed, Execution, Input, Stop};
use crate::sheet::{Budget, Test, TestCopy};

/// The options of a program of tests. With more than one thread, Rust's runner keeps its main thread for itself,
/// which the proof that a test ran to its end relies on.
const OPTIONS: [&str; 6] =
    ["--exact", "--include-ignored", "--nocapture", "--test-threads=2", "--color=never", "--format=pretty"];
/// What Rust's runner prints before a test.
const HEADING: &str = "\nrunning 1 test\n";
/// What `unimplemented!()` says.
const UNIMPLEMENTED: &str = "not implemented";

impl ProcessJudge<'_> {
    /// A test passes if each of its copies does.
    pub fn test(&mut self, test: &Test, budget: Budget) -> Result<Observation> {
        let mut passed = Observation::default();
        for (rank, copy) in test.copies.iter().enumerate() {
            let observation = self.test_copy(test, *copy, budget)?;
            let has_passed_in_public = rank > 0 && *copy == TestCopy::Hidden;
            match observation.verdict {
                None if *copy == TestCopy::Hidden => {}
                None => passed.prints = observation.prints,
                Some(_) if has_passed_in_public => return Ok(Observation::of(Verdict::FailsHiddenCopy)),
                Some(_) => return Ok(observation),
            }
        }
        Ok(passed)
    }

    fn test_copy(&mut self, test: &Test, copy: TestCopy, budget: Budget) -> Result<Observation> {
        let tests = self.package.tests(&test.root, copy)?;
        if tests.is_over_limit {
            return Ok(self.compiler_limit());
        }
        let program = match tests.with_test(&test.name_in_crate) {
            Ok(program) => program,
            Err(errors) => return Ok(Observation::of(Verdict::DoesNotCompile { errors })),
        };
        let mut arguments = OPTIONS.map(str::to_owned).to_vec();
        let name = &tests.names[&test.name_in_crate];
        arguments.push(name.clone());
        let secret = secret();
        let execution = Execution {
            arguments: &arguments,
            input: Input::Secret(&secret),
            files: &self.package.data(copy),
            variables: &self.package.variables(),
            budget,
        };
        let executed = self.execute(program, &execution)?;
        let mut observation = observe(&executed, &secret, &tests, &test.name_in_crate);
        as_written::renumber(&mut observation.lines, &self.package.source);
        observation.prints = own_prints(&executed.testimony.prints.text(), name);
        Ok(observation)
    }
}

/// The system gives each `RandomState` keys that no program can guess.
fn secret() -> String {
    format!("{:x}", RandomState::new().hash_one(()))
}

fn observe(executed: &Executed, secret: &str, tests: &TestProgram, name: &str) -> Observation {
    let testimony = &executed.testimony;
    let code = match &executed.ending {
        Ok(code) => *code,
        Err(stop) => return Observation::of(Verdict::Stopped(stop.clone())),
    };
    if testimony.proof.as_deref() != Some(secret) {
        return Observation::of(Verdict::Stopped(Stop::EarlyExit { code }));
    }
    let expected = tests.files.iter().find_map(|file| file.expected_panic(name));
    // The panic of a stub is not the one that a `#[should_panic]` asks for, unless it asks in those very words.
    let expects_a_stub = expected.as_ref().is_some_and(|expected| expected.message.contains(UNIMPLEMENTED));
    if let Some(todo) = &testimony.todo
        && !expects_a_stub
    {
        return Observation::of(Verdict::Stopped(todo.clone()));
    }
    if code == 0 {
        return Observation::default();
    }
    if let Some(expected) = expected {
        let actual = match &testimony.panic {
            Some(Stop::Panic { message, .. }) => Some(message.clone()),
            _ => None,
        };
        return Observation::of(Verdict::WrongPanic { expected: expected.message, actual });
    }
    match &testimony.panic {
        Some(panic) => observe_panic(panic, executed, tests),
        None => Observation::of(Verdict::FailedTest),
    }
}

/// A panic in the teacher's text is an assertion that fails.
fn observe_panic(panic: &Stop, executed: &Executed, tests: &TestProgram) -> Observation {
    let in_the_students_code = Observation::of(Verdict::Stopped(panic.clone()));
    let Stop::Panic { message, file, line } = panic else { return in_the_students_code };
    let Some(test_file) = tests.files.iter().find(|own| own.is_at(file)) else { return in_the_students_code };
    let verdict = match executed.testimony.comparison.clone() {
        Some(comparison) => Verdict::FailedAssertion {
            message: comparison.message,
            sides: Some(Sides { left: comparison.left, right: comparison.right }),
        },
        // A crate of assertions may colour its message.
        None => Verdict::FailedAssertion { message: strip_str(message).to_string(), sides: None },
    };
    Observation { lines: test_file.statement(*line), ..Observation::of(verdict) }
}

/// What lies between the runner's heading and its line about the test. Only feedback depends on this.
fn own_prints(output: &str, name: &str) -> String {
    let output = output.strip_prefix(HEADING).unwrap_or(output);
    let end = output.rfind(&format!("test {name} ")).unwrap_or(output.len());
    output[..end].to_owned()
}
