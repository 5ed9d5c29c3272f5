//! From a submission's source to its report.

use super::build::Build;
use super::ready::{Grader, Reference};
use crate::cache::policy::{Kept, Provenance};
use crate::cache::{BUILD, Key};
use crate::error::Result;
use crate::judge::{Disagreement, Example, GroupResult, Judge};
use crate::reference::program::StandIn;
use crate::report::Report;
use crate::report::intake::Note;
use crate::run::Program;
use crate::rust::Source;

/// A handout has no hash of its own sources, so it could not tell its reports from an older one's.
/// Since this is a constant, its first build is also spared the code that reads and writes them.
const KEEPS_REPORTS: bool = BUILD.is_some();

impl<R: Reference> Grader<R> {
    /// An `Err` is a fault of the grader, never of the student.
    pub fn grade(&self, id: &str, source: &Source) -> Result<Report> {
        let key = self.report_key(source);
        if KEEPS_REPORTS && let Some(report) = self.cached_report(key) {
            return Ok(Report { id: id.to_owned(), ..report });
        }
        let mut build = self.builder().build(source)?;
        let problem = build.problem.take();
        if !build.runs() {
            let problem = problem.expect("a build that gives nothing says why");
            return Ok(Report { file: source.root.clone(), ..Report::not_run(id, &self.sheet, problem) });
        }
        let (mut report, provenance) = self.examine(id, &mut build)?;
        report.file = source.root.clone();
        if let Some(problem) = problem {
            report = report.repaired(problem);
        }
        if let Some(crates) = build.crates {
            report.notes.push(Note::OutsideCrates(crates));
        }
        if KEEPS_REPORTS {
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

    /// The report of a `build` that runs, and what the cache must know of how it was made.
    fn examine(&self, id: &str, build: &mut Build<'_>) -> Result<(Report, Provenance)> {
        let source = &build.source.clone();
        let cuts = build.cuts.clone();
        let stand_in = R::stand_in(self, build.buildable())?;
        let mut judge = self.judge_beside(build, stand_in.as_ref());
        let (groups, disagreements) = judge.judge_submission()?;
        let mut examples: Vec<Example<'_>> = groups.iter().flat_map(GroupResult::examples).collect();
        examples.extend(disagreements.iter().map(Disagreement::shown));
        let details = judge.details(&groups, &examples, &self.curriculum)?;

        let mut report = Report::judged(id, &self.sheet, &groups, &disagreements, &details);
        let traces = self.traces(source, &examples)?;
        for group in report.questions.iter_mut().flat_map(|question| &mut question.groups) {
            for failure in &mut group.failures {
                cuts.mark_failure(failure);
                traces.add_lines(failure);
            }
        }
        for finding in &mut report.findings {
            cuts.mark_failure(&mut finding.failure);
            traces.add_lines(&mut finding.failure);
        }
        for mistake in self.diagnose(&mut judge, &groups)? {
            report.mistakes.push(mistake.name.clone());
            report.explanations.push(mistake.explanation.clone());
            if let Some(title) = &mistake.title {
                report.mistake_titles.insert(mistake.name.clone(), title.clone());
            }
        }
        Ok((report, judge.provenance()))
    }

    /// A judge of `build` whose checker is run by `stand_in`, if there is one.
    pub(super) fn judge_beside<'a, 'g: 'a>(
        &'a self,
        build: &'a mut Build<'g>,
        stand_in: Option<&'a Program>,
    ) -> Judge<'a> {
        let stand_in = stand_in.map(|checker| StandIn::new(checker, self.sheet.budget));
        Judge { stand_in, ..self.judge(build) }
    }
}
