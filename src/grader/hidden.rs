//! The hidden failures, for the instructor's eyes. No report holds them.

use super::{Build, Grader};
use crate::error::Result;
use crate::judge::{Details, Example, Verdict};
use crate::report::Failure;
use crate::rust::Source;
use crate::sheet::Origin;

impl Grader {
    /// Each with its question and its group.
    pub fn hidden_failures(&self, source: &Source) -> Result<Vec<(String, String, Failure)>> {
        let (Build::Whole(program) | Build::Repaired(program, ..)) = self.build(source)? else {
            return Ok(Vec::new());
        };
        let mut judge = self.judge(&program);
        let groups = judge.judge()?;
        let traces = self.traces(source, &[])?;
        let mut failures = Vec::new();
        for result in &groups {
            for failed in result.failures(Origin::Hidden) {
                let (Some(verdict), judgement, blamed) =
                    (&failed.verdict, &failed.case.judgement, failed.blamed.as_ref())
                else {
                    continue;
                };
                let name = format!("{} ({})", failed.case.name, failed.case.place);
                let example = Example { name: Some(&name), judgement, verdict, prints: "", blamed };
                let steps =
                    blamed.into_iter().flat_map(|step| step.premises.iter().chain([&step.conclusion]));
                let answers =
                    [verdict].into_iter().chain(blamed.map(|step| &step.verdict)).filter_map(Verdict::answer);
                let quotations = judge.quotations(&Vec::from_iter(steps.chain([judgement])), answers)?;
                let mut failure =
                    Failure::of(example, &self.sheet, &Details { quotations, ..Details::default() });
                traces.add_lines(&mut failure);
                failures.push((result.question.id.clone(), result.group.name.clone(), failure));
            }
        }
        Ok(failures)
    }
}
