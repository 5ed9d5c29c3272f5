//! The reference as the instructor has it: the solution runs, and so do the known mistakes.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;

use super::fingerprint;
use super::mistakes::Rewrite;
use super::package::FoundTest;
use super::session::{LiveSession, Solution};
use crate::batch;
use crate::cache::policy::Kept;
use crate::console;
use crate::error::{Error, Result};
use crate::grader::build::{Build, Builder};
use crate::grader::ready::{Grader, Reference};
use crate::judge::diagnosis::Fingerprint;
use crate::reference::Session;
use crate::report::wording;
use crate::run::Program;
use crate::rust::{Repairs, Source};
use crate::term::Term;

pub type CourseGrader = Grader<Live>;

pub struct Live {
    pub(super) solution: Solution,
    /// The code of each of the sheet's known mistakes.
    pub mistakes: Vec<Rewrite>,
    /// Right solutions other than the reference.
    pub variants: Vec<Rewrite>,
    /// How many known mistakes may be built at once.
    pub jobs: NonZeroUsize,
    /// One for each known mistake. One that is not stored is built and run when a submission first needs it.
    pub(super) fingerprints: Vec<OnceLock<Fingerprint>>,
    /// Whether the sheet has neither `generate.rs` nor `fairness.rs` to vouch for its generated cases.
    pub draws_unread_calls: bool,
    /// The seed of the generated cases.
    pub(super) seed: u64,
    /// The package's tests, if the sheet counts any.
    pub tests: Vec<FoundTest>,
    /// Where the sheet has no case file, the text of those that stand in, by name.
    pub default_cases: BTreeMap<String, String>,
    /// The literals of the solution, from which calls are drawn.
    pub(super) literals: Vec<Term>,
}

impl Live {
    pub fn session(&self) -> LiveSession<'_> {
        LiveSession::new(&self.solution)
    }

    /// So that each known mistake is run again.
    pub(super) fn forget_fingerprints(&mut self) {
        self.fingerprints = vec![OnceLock::new(); self.mistakes.len()];
    }
}

impl Reference for Live {
    fn consult(&self) -> Box<dyn Session + '_> {
        Box::new(self.session())
    }

    fn fingerprints<'g>(grader: &'g CourseGrader, indices: &[usize]) -> Vec<&'g Fingerprint> {
        let mut missing = indices.to_vec();
        missing.retain(|index| grader.reference.fingerprints[*index].get().is_none());
        batch::map(&missing, grader.reference.jobs, |index| grader.fingerprint(*index));
        indices.iter().map(|index| grader.fingerprint(*index)).collect()
    }

    fn stand_in(_: &CourseGrader, _: &Source) -> Result<Option<Program>> {
        Ok(None)
    }
}

impl CourseGrader {
    /// The fingerprint of every known mistake, in order.
    pub(super) fn all_fingerprints(&self) -> Vec<&Fingerprint> {
        let indices: Vec<usize> = (0..self.sheet.mistakes.len()).collect();
        Live::fingerprints(self, &indices)
    }

    /// A mistake that cannot be run matches nothing: no mark depends on it.
    fn fingerprint(&self, index: usize) -> &Fingerprint {
        let mistake = &self.reference.mistakes[index];
        self.reference.fingerprints[index].get_or_init(|| self.fingerprint_or_warning(mistake))
    }

    fn fingerprint_or_warning(&self, mistake: &Rewrite) -> Fingerprint {
        if let Ok(fingerprint) = self.run_mistake(mistake) {
            return fingerprint;
        }
        let name = &mistake.name;
        console::eprint(&format!(
            "warning: the known mistake `{name}` cannot be diagnosed; `tme check` says why\n"
        ));
        self.reference.solution.has_broken_mistake.store(true, Relaxed);
        Fingerprint::default()
    }

    /// Builds a solution that the course itself holds, so that a refusal is the author's fault.
    pub fn build_own(&self, what: &str, source: &Source) -> Result<Build<'_>> {
        let build = Builder { repairs: Repairs::None, ..self.builder() }.build(source)?;
        match &build.problem {
            None => Ok(build),
            Some(problem) => {
                let (sentence, errors) = wording::problem(problem);
                let why = if errors.is_empty() { sentence.as_str() } else { errors };
                Err(Error::new(format!("{what} does not compile:\n{why}")))
            }
        }
    }

    fn run_mistake(&self, mistake: &Rewrite) -> Result<Fingerprint> {
        let cache = &self.compiler.cache;
        let key = self.key.and("fingerprint").and(&mistake.name);
        if let Some(json) = cache.get(key)
            && let Ok(known) = serde_json::from_slice(&json)
        {
            return Ok(known);
        }
        let mut build = self.build_own(&mistake.name, &mistake.source.clone()?)?;
        let mut judge = self.judge(&mut build);
        let fingerprint = fingerprint::of(&self.sheet.compare, &judge.judge()?);
        let json = serde_json::to_vec(&fingerprint).expect("it is plain data");
        cache.keep(key, &json, &mistake.name, Kept::Report, judge.provenance());
        Ok(fingerprint)
    }
}
