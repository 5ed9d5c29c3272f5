//! A test that has its result.

use libtest_mimic::Conclusion;

pub struct Finished {
    pub name: String,
    pub result: TestResult,
    /// What it printed, if that is to be shown and is not already in the message of a failure.
    pub prints: String,
}

#[derive(Clone, PartialEq)]
pub enum TestResult {
    Passed,
    Ignored { reason: Option<String> },
    Failed { message: String },
}

impl TestResult {
    pub fn ignored(reason: impl Into<String>) -> TestResult {
        TestResult::Ignored { reason: Some(reason.into()) }
    }

    pub fn failed(message: impl Into<String>) -> TestResult {
        TestResult::Failed { message: message.into() }
    }
}

impl Finished {
    pub fn new(name: &str, result: TestResult) -> Finished {
        Finished { name: name.to_owned(), result, prints: String::new() }
    }

    pub fn has_failed(&self) -> bool {
        matches!(self.result, TestResult::Failed { .. })
    }
}

/// The totals of a run that libtest-mimic does not print. It still gives the exit code for them.
pub fn conclusion<'a>(tests: impl IntoIterator<Item = &'a Finished>, filtered_out: usize) -> Conclusion {
    let mut conclusion = Conclusion {
        num_passed: 0,
        num_failed: 0,
        num_ignored: 0,
        num_measured: 0,
        num_filtered_out: filtered_out as u64,
    };
    for test in tests {
        match test.result {
            TestResult::Passed => conclusion.num_passed += 1,
            TestResult::Failed { .. } => conclusion.num_failed += 1,
            TestResult::Ignored { .. } => conclusion.num_ignored += 1,
        }
    }
    conclusion
}
