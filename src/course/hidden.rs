//! The hidden failures, for the instructor's eyes. No report holds them.

use super::live::CourseGrader;
use crate::error::Result;
use crate::judge::Example;
use crate::report::Failure;
use crate::rust::Source;
use crate::sheet::Origin;

pub struct HiddenFailure {
    pub question: String,
    pub group: String,
    pub failure: Failure,
}

impl CourseGrader {
    pub fn hidden_failures(&self, source: &Source) -> Result<Vec<HiddenFailure>> {
        let build = self.build(source)?;
        let Some(program) = build.program() else { return Ok(Vec::new()) };
        let mut judge = self.judge(program);
        let groups = judge.judge()?;
        let mut hidden = Vec::new();
        for result in &groups {
            let failed: Vec<_> = result.failures(Origin::Hidden).collect();
            let examples: Vec<Example<'_>> = failed.iter().filter_map(|failed| failed.example()).collect();
            for (failed, mut failure) in
                failed.iter().zip(self.written_failures(&mut judge, source, &examples)?)
            {
                failure.case = Some(format!("{} ({})", failed.case.name, failed.case.place));
                hidden.push(HiddenFailure {
                    question: result.question.id.clone(),
                    group: result.group.name.clone(),
                    failure,
                });
            }
        }
        Ok(hidden)
    }
}
