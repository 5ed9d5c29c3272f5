//! The options of Rust's own test programs. They are read by hand, since every student compiles this.

use std::env;
use std::path::PathBuf;

use crate::console;
use crate::error::{Error, Result};
use crate::language::Language;
use crate::report::wording::lab as words;

#[derive(Default)]
pub struct Arguments {
    /// For `cargo lab`, its command and what follows.
    pub filters: Vec<String>,
    pub skips: Vec<String>,
    pub is_exact: bool,
    pub lists: bool,
    pub wants_help: bool,
    pub shows_prints: bool,
    pub ignored: Ignored,
    pub format: Option<Format>,
    pub log: Option<PathBuf>,
    pub language: Option<Language>,
}

/// What is done with tests that have `#[ignore]`.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ignored {
    #[default]
    Left,
    Included,
    Only,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Pretty,
    Terse,
    Json,
}

impl Arguments {
    pub fn read() -> Result<Arguments> {
        let shows_prints = env::var_os("RUST_TEST_NOCAPTURE").is_some_and(|value| value != "0");
        let mut arguments = Arguments { shows_prints, ..Arguments::default() };
        let mut words = env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
        while let Some(word) = words.next() {
            let (name, attached) =
                word.split_once('=').map_or((&*word, None), |(name, value)| (name, Some(value)));
            let unknown = || Error::new(words::unknown_option(&word));
            let mut value = || attached.map(str::to_owned).or_else(|| words.next()).ok_or_else(unknown);
            match name {
                "--exact" => arguments.is_exact = true,
                "--list" => arguments.lists = true,
                "-h" | "--help" => arguments.wants_help = true,
                "--nocapture" | "--no-capture" | "--show-output" => arguments.shows_prints = true,
                "--include-ignored" => arguments.ignored = Ignored::Included,
                "--ignored" => arguments.ignored = Ignored::Only,
                "-q" | "--quiet" => arguments.format = Some(Format::Terse),
                "--skip" => arguments.skips.push(value()?),
                "--logfile" => arguments.log = Some(value()?.into()),
                "--lang" => arguments.language = Some(value()?.parse().map_err(Error::new)?),
                "--format" => {
                    let formats =
                        [("pretty", Format::Pretty), ("terse", Format::Terse), ("json", Format::Json)];
                    let wanted = value()?;
                    arguments.format =
                        Some(formats.into_iter().find(|(name, _)| *name == wanted).ok_or_else(unknown)?.1);
                }
                "--color" => match value()?.as_str() {
                    "auto" => {}
                    choice => console::force_styles(choice == "always"),
                },
                "--test-threads" | "-Z" => drop(value()?),
                "--" | "--test" | "--bench" | "--report-time" | "-Zunstable-options" => {}
                _ if name.starts_with("--") => return Err(unknown()),
                _ => arguments.filters.push(word),
            }
        }
        Ok(arguments)
    }

    /// Whether `filter` selects the test `name`, whose case calls `function`.
    pub fn matches(&self, filter: &str, name: &str, function: Option<&str>) -> bool {
        if self.is_exact { name == filter } else { name.contains(filter) || function == Some(filter) }
    }

    pub fn selects(&self, name: &str, function: Option<&str>) -> bool {
        let matches = |filter: &String| self.matches(filter, name, function);
        (self.filters.is_empty() || self.filters.iter().any(matches)) && !self.skips.iter().any(matches)
    }
}
