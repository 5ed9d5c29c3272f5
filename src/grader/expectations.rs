//! Holds each written `expect` against the reference, so that a wrong one never costs a right answer.

use super::Grader;
use crate::error::{Error, Result};
use crate::reference::Reference;
use crate::run::Stop;
use crate::sheet::{DIVERGES, PANICS, loosely, spelled};

impl Grader {
    /// Where an `expect` can be read in two ways, as `Error "x"` can for a `Result` whose value has such
    /// a constructor, takes the reference's. Gives an error for each one that the reference fails.
    pub fn settle_expectations(&mut self) -> Result<Vec<Error>> {
        self.sheet.require_expectations()?;
        let mut questions = std::mem::take(&mut self.sheet.questions);
        let (sheet, compare) = (&self.sheet, &self.sheet.compare);
        let groups = questions.iter_mut().flat_map(|question| &mut question.groups);
        let cases = groups
            .flat_map(|group| &mut group.cases)
            .filter(|case| !compare.is_checked(&case.judgement.call));
        let cases = Vec::from_iter(cases);
        let outcomes = self
            .reference
            .session()
            .outcomes(&Vec::from_iter(cases.iter().map(|case| case.judgement.call.as_str())))?;
        let mut faults = Vec::new();
        for (case, outcome) in cases.into_iter().zip(outcomes) {
            let (call, expect) = (&case.judgement.call, &case.judgement.expect);
            let actual = match outcome {
                Ok(answer) if expect == DIVERGES && compare.gives_up(&answer) => continue,
                Ok(answer) => answer,
                Err(_) if matches!(self.reference, Reference::Recorded { .. }) => continue,
                Err(stop) if stop.is_exhaustion() => DIVERGES.to_owned(),
                Err(Stop::Panic { .. }) if spelled(expect) == spelled(PANICS) => PANICS.to_owned(),
                Err(Stop::Panic { message, file, line }) => format!("a panic at {file}:{line}: {message}"),
                Err(stop) => format!("{stop:?}"),
            };
            if compare.accepts(call, expect, &actual) {
                continue;
            }
            if compare.accepts(call, &loosely(expect), &loosely(&actual))
                && loosely(&actual) != actual
                && loosely(expect) == *expect
            {
                case.judgement.expect = compare.canonical(call, &actual);
                continue;
            }
            let (place, name) = (&case.place, &case.name);
            let [expect, actual] = [expect, &actual].map(|answer| sheet.written_answer(call, answer));
            faults.push(Error::new(format!(
                "{place}: `{name}` expects {expect:.300}, but the reference gives {actual:.300}"
            )));
        }
        self.sheet.questions = questions;
        Ok(faults)
    }

    /// Fails on the first `expect` that the reference fails.
    #[cfg(feature = "instructor")]
    pub fn require_right_expectations(&mut self) -> Result<()> {
        match self.settle_expectations()?.first() {
            Some(fault) => Err(Error::new(format!(
                "{fault}\nA right answer would lose points. Mend the case or the reference; `tme check` lists all such cases."
            ))),
            None => Ok(()),
        }
    }
}
