//! Finds the student's own lines behind each panic and each `todo!()`.

use std::collections::HashMap;

use super::Grader;
use crate::error::Result;
use crate::judge::{Example, Verdict};
use crate::report::{Failure, Line};
use crate::run::{Runner, Stop, Voice};
use crate::rust::Source;
use crate::rust::rustc::Compiled;

/// For how many different panics a backtrace is taken, and how many of its lines are kept.
const TRACES: usize = 5;
const FRAMES: usize = 12;
const LINE_CHARS: usize = 160;

/// The lines that led to each panic, innermost first.
pub(super) struct Traces<'a> {
    source: &'a Source,
    frames: HashMap<Stop, Vec<Line>>,
}

impl Grader {
    /// A backtrace costs another build. It is taken on request, and for a panic inside the standard library.
    pub(super) fn traces<'a>(&self, source: &'a Source, examples: &[Example<'_>]) -> Result<Traces<'a>> {
        let mut wanted: Vec<(&Stop, &str)> = Vec::new();
        for example in examples {
            if let Verdict::Stopped(stop @ Stop::Panic { .. }) = example.verdict
                && (self.wants_backtraces || own_line(source, stop).is_none())
                && wanted.len() < TRACES
                && wanted.iter().all(|(known, _)| known != &stop)
            {
                wanted.push((stop, &example.judgement.call));
            }
        }
        let mut frames = HashMap::new();
        if !wanted.is_empty()
            && let Compiled::Done(program) = self.compiler.with_lines(source, self.role)?
        {
            let mut runner = Runner::new(&program, self.sheet.budget);
            for (stop, call) in wanted {
                let prints = runner.ask(&[call], Voice::Traced, |_| true)?.remove(0).prints;
                let mut lines = Vec::from_iter(prints.lines().filter_map(|frame| read_frame(source, frame)));
                lines.dedup();
                lines.truncate(if self.wants_backtraces { FRAMES } else { 1 });
                frames.insert(stop.clone(), lines);
            }
        }
        Ok(Traces { source, frames })
    }
}

impl Traces<'_> {
    pub fn add_lines(&self, failure: &mut Failure) {
        if let Verdict::Stopped(stop) = &failure.verdict {
            let traced = self.frames.get(stop).filter(|lines| !lines.is_empty());
            failure.lines =
                traced.cloned().unwrap_or_else(|| own_line(self.source, stop).into_iter().collect());
        }
        // A `todo!()` of the sheet's API or of the glue is at no place that the student knows.
        for verdict in
            [&mut failure.verdict].into_iter().chain(failure.blame.as_mut().map(|blame| &mut blame.verdict))
        {
            if matches!(verdict, Verdict::Stopped(stop @ Stop::NotStarted { .. }) if own_line(self.source, stop).is_none())
            {
                *verdict = Verdict::Stopped(Stop::MISSING);
            }
        }
    }
}

fn own_line(source: &Source, stop: &Stop) -> Option<Line> {
    stop.place().and_then(|(file, number)| line(source, file, number))
}

fn read_frame(source: &Source, frame: &str) -> Option<Line> {
    let (file, number) = frame.rsplit_once(':')?;
    line(source, &file.replace('\\', "/"), number.parse().ok()?)
}

fn line(source: &Source, file: &str, number: u32) -> Option<Line> {
    let file = file.trim_start_matches("./");
    let text = source.line(file, number)?.trim().chars().take(LINE_CHARS).collect();
    Some(Line { file: file.to_owned(), number, text })
}
