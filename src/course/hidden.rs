//! The hidden failures, for the instructor's eyes. No report holds them.

use super::live::CourseGrader;
use crate::error::Result;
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
        let mut build = self.builder().build(source)?;
        if !build.runs() {
            return Ok(Vec::new());
        }
        let source = &build.source.clone();
        let cuts = build.cuts.clone();
        let mut judge = self.judge(&mut build);
        let groups = judge.judge()?;
        let mut hidden = Vec::new();
        for result in &groups {
            for failed in result.failures(Origin::Hidden) {
                let written = match failed.example() {
                    Some(example) => self.written_failures(&mut judge, source, &cuts, &[example])?.pop(),
                    None => self.process_failure(failed, source, &cuts),
                };
                let Some(mut failure) = written else { continue };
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
