//! Finds the lines of a student's files that rustfmt would change.

use std::collections::BTreeSet;

use similar::{DiffTag, TextDiff};

use super::attributes;
use super::breach::{Sighting, Unjudged, nothing_unless_it_compiles};
use super::own_code::{is_students, starters_text, targets};
use crate::error::Error;
use crate::files;
use crate::package::sites::sites;
use crate::package::teacher::TeacherCopy;
use crate::run::Role;
use crate::rust::component::ComponentOutput;
use crate::rust::recipe::Edition;
use crate::rust::source::LINE_CHARS;
use crate::rust::{Compiler, Source};
use crate::sheet::Lint;

/// How many lines are shown of each side of a difference.
const LINES_SHOWN: usize = 6;

pub(super) struct Rustfmt<'a> {
    pub compiler: &'a Compiler,
    pub teacher: &'a TeacherCopy,
    pub role: Role,
    /// The text of `rustfmt.toml`.
    pub settings: String,
}

/// Some lines in a row that rustfmt would write otherwise. Each has its line end.
struct Reformatting {
    /// The number of the first line.
    line: u32,
    written: Vec<String>,
    formatted: Vec<String>,
}

impl Rustfmt<'_> {
    /// The first difference in each of the student's modules. As for `cargo fmt`, those of tests are among them.
    pub fn sightings(&self, source: &Source) -> Result<Vec<Sighting>, Unjudged> {
        let mut paths = BTreeSet::new();
        for target in targets(source, self.teacher) {
            paths.extend(sites(&source.files, &target.root).into_iter().map(|site| site.file));
            paths.insert(target.root);
        }
        let mut sightings = Vec::new();
        for path in paths.into_iter().filter(|path| is_students(path, self.teacher)) {
            let text = files::decode_leniently(&source.files[&path]);
            let starter = starters_text(&path, source, self.teacher);
            if let Some(first) = self.first_own_difference(&text, &starter)? {
                let name = Lint::Rustfmt.name().to_owned();
                sightings.push(Sighting {
                    file: path,
                    bytes: 0..0,
                    line: first.line,
                    name,
                    message: first.diff(),
                });
            }
        }
        Ok(sightings)
    }

    /// A line that rustfmt would also change in the `starter` is not the student's.
    fn first_own_difference(&self, text: &str, starter: &str) -> Result<Option<Reformatting>, Unjudged> {
        let differences = self.differences(&attributes::for_rustfmt(text, starter))?;
        if differences.is_empty() {
            return Ok(None);
        }
        let given = nothing_unless_it_compiles(self.differences(starter))?;
        Ok(differences.into_iter().find(|difference| !difference.is_among(&given)))
    }

    fn differences(&self, text: &str) -> Result<Vec<Reformatting>, Unjudged> {
        // A file with nothing in it is left as it is.
        if text.trim().is_empty() {
            return Ok(Vec::new());
        }
        let formatted = self.formatted(text)?.replace("\r\n", "\n");
        let diff = TextDiff::from_lines(text, formatted.as_str());
        let mut differences = Vec::new();
        for operation in diff.ops().iter().filter(|operation| operation.tag() != DiffTag::Equal) {
            differences.push(Reformatting {
                line: operation.old_range().start as u32 + 1,
                written: owned(&diff.old_slices()[operation.old_range()]),
                formatted: owned(&diff.new_slices()[operation.new_range()]),
            });
        }
        Ok(differences)
    }

    /// A lone file is in edition 2024, unless it only parses in 2021.
    fn formatted(&self, text: &str) -> Result<String, Unjudged> {
        let editions = match self.teacher.package.edition {
            Some(edition) => vec![edition],
            None => vec![Edition::Rust2024, Edition::Rust2021],
        };
        let mut errors = String::new();
        for edition in editions {
            let output = self.run(text, edition)?;
            // It also fails on a line that it cannot format, but still gives the rest.
            if !output.formatted.is_empty() {
                return Ok(output.formatted);
            }
            errors = output.messages;
        }
        self.require_valid_settings()?;
        Err(Unjudged::DoesNotCompile(errors))
    }

    /// If rustfmt fails even on an empty program, the fault is not the student's.
    fn require_valid_settings(&self) -> Result<(), Unjudged> {
        let trial = self.run("fn main() {}\n", Edition::Rust2021)?;
        if trial.succeeded {
            return Ok(());
        }
        let cause = trial.messages.trim_end();
        Err(Error::new(format!("rustfmt does not run with the sheet's rustfmt.toml: {cause}")).into())
    }

    fn run(&self, text: &str, edition: Edition) -> Result<ComponentOutput, Unjudged> {
        let reply = self.compiler.rustfmt(text, &self.settings, edition, self.role)?;
        reply.output().map_err(Unjudged::Silence)
    }
}

impl Reformatting {
    /// Whether the `given` ones change the same lines. One that only adds lines is told by what it adds.
    fn is_among(&self, given: &[Reformatting]) -> bool {
        if self.written.is_empty() {
            return given.iter().any(|other| other.formatted == self.formatted);
        }
        self.written.iter().all(|line| given.iter().any(|other| other.written.contains(line)))
    }

    fn diff(&self) -> String {
        let mut lines = side_of_a_diff('-', &self.written);
        lines.extend(side_of_a_diff('+', &self.formatted));
        lines.join("\n")
    }
}

/// As `diff` does, it marks a last line that has no end.
fn side_of_a_diff(sign: char, side: &[String]) -> Vec<String> {
    let mut lines = Vec::new();
    for line in side.iter().take(LINES_SHOWN) {
        let text: String = line.trim_end_matches('\n').chars().take(LINE_CHARS).collect();
        lines.push(format!("{sign} {text}"));
        if !line.ends_with('\n') {
            lines.push("\\ No newline at end of file".to_owned());
        }
    }
    if side.len() > LINES_SHOWN {
        lines.push(format!("{sign} …"));
    }
    lines
}

fn owned(lines: &[&str]) -> Vec<String> {
    lines.iter().map(|line| line.to_string()).collect()
}
