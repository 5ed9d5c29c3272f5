//! Mends the slips that cost nothing. A mend is tried on a copy of the draft, and kept only if rustc agrees.

use super::draft::{Draft, DraftFile};
use super::edit::{self, Edit};
use super::wrapping::heads;
use super::{signs, suggestions};
use crate::error::Result;
use crate::run::Program;
use crate::rust::api::TraitApi;
use crate::rust::diagnostic::Diagnostic;
use crate::rust::outline::Outline;
use crate::rust::rustc::Compiled;

/// With more ways to mend a line than this, it is cut.
const GUESSES: usize = 16;
/// The second attempt is without the suggestions that failed in the first.
const ATTEMPTS: usize = 2;
/// How many errors are looked at for suggestions in one round.
const SUGGESTIONS: usize = 100;

/// A draft with some mends, and what came of building it.
pub struct Mended {
    pub draft: Draft,
    pub compiled: Compiled<Program>,
}

pub type Build<'a> = &'a dyn Fn(&Draft) -> Result<Compiled<Program>>;

/// Takes rustc's suggestions for `errors`. Those that leave an error on their line are dropped.
pub fn by_suggestions(draft: &Draft, errors: &[Diagnostic], build: Build<'_>) -> Result<Option<Mended>> {
    let mut errors = errors.to_vec();
    errors.retain(|error| draft.history.own(error).is_some());
    errors.truncate(SUGGESTIONS);
    for _ in 0..ATTEMPTS {
        let mut copy = draft.clone();
        let taken = take_suggestions(&mut copy, &errors);
        if taken.is_empty() {
            break;
        }
        let mended = Mended { compiled: build(&copy)?, draft: copy };
        errors = taken.iter().filter(|error| mended.is_rid_of(error)).cloned().collect();
        if errors.len() == taken.len() {
            return Ok(Some(mended));
        }
    }
    Ok(None)
}

/// Mends each of `errors` that has one fair suggestion, and gives those errors.
fn take_suggestions(draft: &mut Draft, errors: &[Diagnostic]) -> Vec<Diagnostic> {
    let mut taken = Vec::new();
    for file in draft.modules() {
        let mut edits = Vec::new();
        for error in errors.iter().filter(|error| file.holds(error.main_place())) {
            let suggested = suggestions::only(&file, error);
            if !suggested.is_empty() {
                taken.push(error.clone());
            }
            edits.extend(suggested);
        }
        draft.apply(&file, edits, &taken);
    }
    taken
}

/// Tries each way to mend the first of `errors`. Failing those, puts back the sheet's own head, if `api` has one.
pub fn by_trying(
    draft: &Draft,
    errors: &[Diagnostic],
    api: Option<&TraitApi>,
    build: Build<'_>,
) -> Result<Option<Mended>> {
    let Some(error) = errors.first() else { return Ok(None) };
    if draft.history.own(error).is_none() {
        return Ok(None);
    }
    let place = error.main_place();
    let Some(file) = draft.modules().into_iter().find(|file| file.path == place.file) else {
        return Ok(None);
    };
    let mut guesses = suggestions::several(&file, error);
    if error.is_syntax() {
        for edit in signs::guesses(&file.text, place) {
            guesses.push(vec![edit]);
        }
    }
    if let Some(mended) = best_of(draft, &file, guesses, errors, build)? {
        return Ok(Some(mended));
    }
    let Some(head) = api.and_then(|api| heads::restored(&file.text, error, api)) else { return Ok(None) };
    best_of(draft, &file, vec![vec![head]], errors, build)
}

/// The guess that mends the first of `errors`, if it leaves fewer errors than any other.
fn best_of(
    draft: &Draft,
    file: &DraftFile,
    guesses: Vec<Vec<Edit>>,
    errors: &[Diagnostic],
    build: Build<'_>,
) -> Result<Option<Mended>> {
    let guesses = balanced(file, guesses);
    if guesses.len() > GUESSES {
        return Ok(None);
    }
    let mut fitting = Vec::new();
    for guess in guesses {
        let line = file.line_of(guess[0].bytes.start);
        let mut copy = draft.clone();
        copy.apply(file, guess, errors);
        let mended = Mended { compiled: build(&copy)?, draft: copy };
        let has_new_syntax_error = mended.errors().any(|new| new.is_syntax() && !is_among(new, &errors[1..]));
        let persists = mended.errors().any(|new| new.is_same_as(&errors[0]));
        if mended.is_sound_at(&file.path, line) && !persists && !has_new_syntax_error {
            fitting.push(mended);
        }
    }
    let fewest = fitting.iter().map(|mended| mended.errors().count()).min();
    fitting.retain(|mended| Some(mended.errors().count()) == fewest);
    Ok(if fitting.len() == 1 { fitting.pop() } else { None })
}

fn is_among(error: &Diagnostic, others: &[Diagnostic]) -> bool {
    others.iter().any(|other| other.is_same_as(error))
}

/// The `guesses` that leave the brackets balanced, each once.
fn balanced(file: &DraftFile, guesses: Vec<Vec<Edit>>) -> Vec<Vec<Edit>> {
    let mut texts = Vec::new();
    let mut kept = Vec::new();
    for guess in guesses {
        let text = edit::made(&file.text, &guess);
        let without_spaces = text.replace(' ', "");
        if Outline::of(&text).is_some() && !texts.contains(&without_spaces) {
            texts.push(without_spaces);
            kept.push(guess);
        }
    }
    kept
}

impl Mended {
    fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        let errors: &[Diagnostic] = match &self.compiled {
            Compiled::Refused(errors) => errors,
            Compiled::Done(_) | Compiled::OverLimit => &[],
        };
        errors.iter().filter(|error| !error.places.is_empty())
    }

    fn is_rid_of(&self, error: &Diagnostic) -> bool {
        let place = error.main_place();
        self.is_sound_at(&place.file, place.line)
    }

    fn is_sound_at(&self, file: &str, line: u32) -> bool {
        if matches!(self.compiled, Compiled::OverLimit) {
            return false;
        }
        let mut places = self.errors().map(Diagnostic::main_place);
        !places.any(|place| place.file == file && place.line == line)
    }
}
