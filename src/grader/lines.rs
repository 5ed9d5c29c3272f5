//! Finds the student's own lines behind each panic and each `todo!()`.

use std::collections::HashMap;

use super::cuts::Cuts;
use super::ready::{Grader, Reference};
use crate::error::Result;
use crate::judge::results::CaseResult;
use crate::judge::{Details, Example, Judge, Verdict};
use crate::report::{Failure, Line};
use crate::run::{Capture, Runner, Stop, at_first_crash};
use crate::rust::Source;
use crate::rust::rustc::Compiled;
use crate::rust::source::LINE_CHARS;

/// For how many different panics a backtrace is taken, and how many of its lines are kept.
const TRACES: usize = 5;
const FRAMES: usize = 12;

/// The lines that led to each panic, innermost first.
pub struct Traces<'a> {
    source: &'a Source,
    frames: HashMap<Stop, Vec<Line>>,
}

impl<R: Reference> Grader<R> {
    /// Some failures that no report holds, as a report would show them.
    pub fn written_failures(
        &self,
        judge: &mut Judge<'_>,
        source: &Source,
        cuts: &Cuts,
        examples: &[Example<'_>],
    ) -> Result<Vec<Failure>> {
        let quotations = judge.quotations(examples, &[])?;
        let details = Details { quotations, ..Details::default() };
        let traces = self.traces(source, examples)?;
        let mut failures = Vec::new();
        for example in examples {
            let mut failure = Failure::of(*example, &self.sheet, &details);
            cuts.mark_failure(&mut failure);
            traces.add_lines(&mut failure);
            failures.push(failure);
        }
        Ok(failures)
    }

    /// The same for a test or a run. `None` when it passed.
    pub fn process_failure(&self, result: &CaseResult<'_>, source: &Source, cuts: &Cuts) -> Option<Failure> {
        let mut failure = Failure::of_process(result)?;
        cuts.mark_failure(&mut failure);
        Traces { source, frames: HashMap::new() }.add_lines(&mut failure);
        Some(failure)
    }

    pub(super) fn traces<'a>(&self, source: &'a Source, examples: &[Example<'_>]) -> Result<Traces<'a>> {
        let mut panics = Vec::new();
        for example in examples {
            if let Verdict::Stopped(stop) = example.verdict {
                panics.push((stop, example.judgement.call.as_str()));
            }
        }
        self.traces_of(source, &panics)
    }

    /// A backtrace costs another build. It is taken on request, and for a panic outside the student's files.
    pub(super) fn traces_of<'a>(&self, source: &'a Source, stops: &[(&Stop, &str)]) -> Result<Traces<'a>> {
        let mut wanted: Vec<(&Stop, &str)> = Vec::new();
        for &(stop, call) in stops {
            let is_panic = matches!(stop, Stop::Panic { .. });
            let is_new = wanted.iter().all(|(known, _)| *known != stop);
            if is_panic && is_new && (self.wants_backtraces || own_line(source, stop).is_none()) {
                wanted.push((stop, call));
            }
        }
        wanted.truncate(TRACES);

        let mut traces = Traces { source, frames: HashMap::new() };
        if wanted.is_empty() {
            return Ok(traces);
        }
        let Compiled::Done(program) = self.compiler.with_lines(source, self.role)? else { return Ok(traces) };
        let mut runner = Runner::new(&program, self.sheet.budget);
        for (stop, call) in wanted {
            let backtrace = runner.ask(&[call], Capture::Backtrace, at_first_crash)?.remove(0).prints;
            let frames = backtrace.lines().filter_map(|frame| read_frame(source, frame));
            let mut lines: Vec<Line> = frames.collect();
            lines.dedup();
            lines.truncate(if self.wants_backtraces { FRAMES } else { 1 });
            traces.frames.insert(stop.clone(), lines);
        }
        Ok(traces)
    }
}

impl Traces<'_> {
    pub fn add_lines(&self, failure: &mut Failure) {
        if let Verdict::Stopped(stop) = &mut failure.verdict {
            failure.lines = self.lines(stop);
            self.drop_foreign_place(stop);
        }
        if let Some(blame) = &mut failure.blame
            && let Verdict::Stopped(stop) = &mut blame.verdict
        {
            self.drop_foreign_place(stop);
        }
    }

    pub fn lines(&self, stop: &Stop) -> Vec<Line> {
        match self.frames.get(stop) {
            Some(lines) if !lines.is_empty() => lines.clone(),
            _ => own_line(self.source, stop).into_iter().collect(),
        }
    }

    /// A `todo!()` of the sheet's API or of the glue is at no place that the student knows.
    pub fn drop_foreign_place(&self, stop: &mut Stop) {
        if matches!(stop, Stop::NotStarted { cut: false, .. }) && own_line(self.source, stop).is_none() {
            *stop = Stop::MISSING;
        }
    }
}

fn own_line(source: &Source, stop: &Stop) -> Option<Line> {
    let (file, number) = stop.place()?;
    line(source, file, number)
}

/// A frame is `file:line`.
fn read_frame(source: &Source, frame: &str) -> Option<Line> {
    let (file, number) = frame.rsplit_once(':')?;
    line(source, &file.replace('\\', "/"), number.parse().ok()?)
}

fn line(source: &Source, file: &str, number: u32) -> Option<Line> {
    let file = file.trim_start_matches("./");
    let text = source.line(file, number)?.trim().chars().take(LINE_CHARS).collect();
    Some(Line { file: file.to_owned(), number, text })
}
