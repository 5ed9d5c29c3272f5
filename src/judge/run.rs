//! Asks a case that is a run of the package's program, and gives a verdict on it.

use super::process_case::{Observation, ProcessJudge};
use super::verdict::Verdict;
use crate::error::Result;
use crate::run::{Executed, Execution, Input, Stop, os};
use crate::rust::diagnostic;
use crate::rust::rustc::Compiled;
use crate::sheet::{Budget, Invocation, Run, TestCopy};

/// How many characters of a wrong output are kept, beyond the length of the expected one.
const SHOWN: usize = 2000;
/// The exit code of a Rust program that has panicked.
const PANICKED: i32 = 101;

impl ProcessJudge<'_> {
    pub fn run(&mut self, run: &Run, copy: TestCopy, budget: Budget) -> Result<Observation> {
        let mut executed = match self.invoke(&run.invocation, copy, budget)? {
            Ok(executed) => executed,
            Err(errors) if errors.is_empty() => return Ok(self.compiler_limit()),
            Err(errors) => return Ok(Observation::of(Verdict::DoesNotCompile { errors })),
        };
        // In the sandbox, Rust cannot tell where the main thread's stack ends, and so says nothing of an overflow.
        // Safe code has no other way to get this signal.
        let has_bad_access = executed.ending == Err(Stop::Crash { signal: Some(os::BAD_MEMORY_ACCESS) });
        if has_bad_access && !self.package.source.words().contains(&"unsafe") {
            executed.ending = Err(Stop::StackOverflow);
        }
        let verdict = verdict(run, &executed);
        Ok(Observation { verdict, prints: executed.testimony.prints.text(), lines: Vec::new() })
    }

    /// Runs the program among the data of one `copy` of the package. If it cannot be built, the inner `Err` holds
    /// rustc's errors, and is empty if rustc ran into its limits.
    pub fn invoke(
        &mut self,
        invocation: &Invocation,
        copy: TestCopy,
        budget: Budget,
    ) -> Result<Result<Executed, String>> {
        let program = self.package.program()?;
        let program = match program.as_ref() {
            Compiled::Done(program) => program,
            Compiled::Refused(errors) => return Ok(Err(diagnostic::rendered(errors))),
            Compiled::OverLimit => return Ok(Err(String::new())),
        };
        let mut files = self.package.data(copy);
        for (name, text) in &invocation.files {
            files.insert(name.clone(), text.clone().into_bytes());
        }
        let execution = Execution {
            arguments: &invocation.args,
            input: Input::Text(&invocation.stdin),
            files: &files,
            variables: &self.package.variables(),
            budget,
        };
        Ok(Ok(self.execute(program, &execution)?))
    }
}

fn verdict(run: &Run, executed: &Executed) -> Option<Verdict> {
    let status = match &executed.ending {
        Ok(status) => *status,
        Err(stop) => return Some(Verdict::Stopped(stop.clone())),
    };
    // The panic of a `todo!()` is not the one that a case may ask for.
    if let Some(todo) = &executed.testimony.todo {
        return Some(Verdict::Stopped(todo.clone()));
    }
    if status == run.status && compared_lines(&executed.stdout) == compared_lines(&run.stdout) {
        return None;
    }
    if let Some(panic) = &executed.testimony.panic
        && status == PANICKED
        && run.status != PANICKED
    {
        return Some(Verdict::Stopped(panic.clone()));
    }
    let stdout = executed.stdout.chars().take(run.stdout.len() + SHOWN).collect();
    Some(Verdict::WrongOutput { stdout, status, expected_status: run.status })
}

/// Line ends, and spaces at the end of a line, are not compared.
pub fn compared_lines(output: &str) -> Vec<&str> {
    output.lines().map(str::trim_end).collect()
}
