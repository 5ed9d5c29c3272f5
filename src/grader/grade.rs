//! From a submission's source to its report.

use super::build::Build;
use super::ready::{Grader, Reference};
use crate::cache::policy::{Kept, Provenance};
use crate::cache::{BUILD, Key};
use crate::error::Result;
use crate::judge::{Disagreement, Example, GroupResult, Judge};
use crate::reference::program::StandIn;
use crate::report::Report;
use crate::run::Program;
use crate::rust::Source;

impl<R: Reference> Grader<R> {
    /// An `Err` is a fault of the grader, never of the student.
    pub fn grade(&self, id: &str, source: &Source) -> Result<Report> {
        let key = self.report_key(source);
        if let Some(report) = self.cached_report(key) {
            return Ok(Report { id: id.to_owned(), ..report });
        }
        let (report, provenance) = match self.build(source)? {
            Build::Whole(program) => self.examine(id, source, &program)?,
            Build::Repaired { program, problem, crates } => {
                let (report, provenance) = self.examine(id, source, &program)?;
                (report.repaired(problem, crates), provenance)
            }
            Build::Refused(problem) => {
                return Ok(Report { file: source.root.clone(), ..Report::not_run(id, &self.sheet, problem) });
            }
        };
        // A handout has no hash of its own sources, so it could not tell its reports from an older one's.
        if BUILD.is_some() {
            let json = serde_json::to_vec(&report).expect("it is plain data");
            self.compiler.cache.keep(key, &json, id, Kept::Report, provenance);
        }
        Ok(report)
    }

    fn report_key(&self, source: &Source) -> Key {
        let settings = [self.role as u8, u8::from(self.wants_backtraces)];
        let mut key = source.key(self.key.and(settings));
        for name in &source.crates {
            key = key.and(name);
        }
        key
    }

    fn cached_report(&self, key: Key) -> Option<Report> {
        let json = self.compiler.cache.get(key)?;
        serde_json::from_slice(&json).ok()
    }

    /// The report of a `program`, and what the cache must know of how it was made.
    fn examine(&self, id: &str, source: &Source, program: &Program) -> Result<(Report, Provenance)> {
        let stand_in = R::stand_in(self, source)?;
        let mut judge = self.judge_beside(program, stand_in.as_ref());
        let (groups, disagreements) = judge.judge_submission()?;
        let mut examples: Vec<Example<'_>> = groups.iter().flat_map(GroupResult::examples).collect();
        examples.extend(disagreements.iter().map(Disagreement::shown));
        let details = judge.details(&groups, &examples, &self.curriculum)?;

        let mut report = Report::judged(id, &self.sheet, &groups, &disagreements, &details);
        report.file = source.root.clone();
        let traces = self.traces(source, &examples)?;
        for group in report.questions.iter_mut().flat_map(|question| &mut question.groups) {
            for failure in &mut group.failures {
                traces.add_lines(failure);
            }
        }
        for finding in &mut report.findings {
            traces.add_lines(&mut finding.failure);
        }
        for mistake in self.diagnose(&mut judge, &groups)? {
            report.mistakes.push(mistake.name.clone());
            report.explanations.push(mistake.explanation.clone());
        }
        Ok((report, judge.provenance()))
    }

    /// A judge of `program` whose checker is run by `stand_in`, if there is one.
    pub(super) fn judge_beside<'a>(
        &'a self,
        program: &'a Program,
        stand_in: Option<&'a Program>,
    ) -> Judge<'a> {
        let stand_in = stand_in.map(|checker| StandIn::new(checker, self.sheet.budget));
        Judge { stand_in, ..self.judge(program) }
    }
}
