//! Makes a program out of a crate whose errors all lie inside functions, by stubbing those.
//!
//! No edit adds or removes a line: every message keeps its original line.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::diagnostic::Diagnostic;
use super::outline::{Function, Outline};
use super::{Built, Compiler, Refusal, Source};
use crate::error::Result;
use crate::run::{Program, Role};

/// rustc reports errors phase by phase, and a stub lets it reach the next.
const ROUNDS: usize = 6;

/// What could be built, and rustc's errors about the rest.
pub struct Repaired {
    pub program: Program,
    pub errors: Vec<Diagnostic>,
}

impl Compiler {
    pub fn repaired(&self, source: &Source, errors: &[Diagnostic], role: Role) -> Result<Option<Repaired>> {
        let (mut source, mut errors, mut shown, mut seen) =
            (source.clone(), errors.to_vec(), Vec::new(), BTreeSet::new());
        for _ in 1..ROUNDS {
            errors.retain(|error| !error.places.is_empty());
            let is_new =
                |error: &&Diagnostic| seen.insert(error.rendered.lines().take(2).collect::<String>());
            shown.extend(errors.iter().filter(is_new).cloned());
            if self.stub(&mut source, &errors).is_none() {
                break;
            }
            match self.submission(&source, role)? {
                Built::Whole(program) => return Ok(Some(Repaired { program, errors: shown })),
                Built::Refused(Refusal::Errors(next)) => errors = next,
                Built::Refused(_) => break,
            }
        }
        Ok(None)
    }

    /// `None` when an error lies outside every function.
    fn stub(&self, source: &mut Source, errors: &[Diagnostic]) -> Option<()> {
        let mut by_file: BTreeMap<&str, Vec<&Diagnostic>> = BTreeMap::new();
        errors.iter().for_each(|error| by_file.entry(&error.places[0].file).or_default().push(error));
        for (file, errors) in by_file {
            let bytes = source.files.get_mut(file)?;
            let mut text = String::from_utf8(bytes.clone()).ok()?;
            let outline = Outline::of(&text)?;
            let mut edits =
                errors.iter().map(|error| self.edit(&text, &outline, error)).collect::<Option<Vec<_>>>()?;
            edits.sort_by_key(|(range, _)| (range.start, usize::MAX - range.end));
            edits.dedup_by(|inner, outer| inner.0.start < outer.0.end);
            edits.into_iter().rev().for_each(|(range, new)| text.replace_range(range, &new));
            *bytes = text.into();
        }
        Some(())
    }

    fn edit(&self, text: &str, outline: &Outline<'_>, error: &Diagnostic) -> Option<(Range<usize>, String)> {
        let span = &error.places[0].bytes;
        // The span of the first two errors ends where the braces to fill are about to open.
        let next = outline.tokens.partition_point(|token| token.start < span.end);
        let close = outline.tokens.get(next).filter(|token| token.text == "{").map(|_| outline.ends[next]);
        match (error.code.as_str(), close) {
            ("E0004", Some(close)) => {
                let comma = if matches!(outline.tokens[close - 1].text, "," | "{") { "" } else { "," };
                Some((outline.bytes(close..close + 1), format!("{comma} _ => todo!() }}")))
            }
            ("E0046", Some(close)) => {
                let (api, block) =
                    (str::from_utf8(&self.api.files[&self.api.root]).ok()?, outline.bytes(next..close));
                let is_missing = |wanted: &&Function<'_>| {
                    let is_it =
                        |own: &Function<'_>| own.name == wanted.name && block.contains(&own.head.start);
                    wanted.body.is_none() && !outline.functions.iter().any(is_it)
                };
                let stub = |wanted: &Function<'_>| {
                    format!("{} {{ todo!() }} ", api[wanted.head.clone()].replace('\n', " "))
                };
                let stubs: String = Outline::of(api)?.functions.iter().filter(is_missing).map(stub).collect();
                Some((outline.bytes(close..close + 1), format!("{stubs}}} use ::{}::*;", self.sheet)))
            }
            (code, _) => outline.functions.iter().rev().find_map(|function| {
                let body = function.body.clone()?;
                // An empty body, or a `;` too many, is reported at the type that it should have had.
                let reach = if code == "E0308" { function.head.start..body.end } else { body.clone() };
                let stub = format!("{{ todo!() {}}}", "\n".repeat(text[body.clone()].matches('\n').count()));
                (reach.contains(&span.start) && text[body.clone()] != stub).then_some((body, stub))
            }),
        }
    }
}
