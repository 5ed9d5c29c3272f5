//! The options of `cargo test` and `cargo lab`.
//!
//! libtest-mimic could read most of them. But it takes only one filter, and has neither `--no-capture` nor `--lang`.

use std::env;
use std::path::PathBuf;

use anstream::ColorChoice;
use libtest_mimic::FormatSetting;

use crate::error::{Error, Result};
use crate::language::Language;
use crate::report::wording::lab as words;

#[derive(Default)]
pub struct CommandLine {
    /// For `cargo lab`, these are its command and what follows.
    pub filters: Vec<String>,
    pub skips: Vec<String>,
    pub is_exact: bool,
    pub wants_list: bool,
    pub wants_help: bool,
    pub wants_prints: bool,
    pub ignored: Ignored,
    pub format: Option<FormatSetting>,
    pub logfile: Option<PathBuf>,
    pub language: Option<Language>,
}

/// What is done with the tests that have `#[ignore]`.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ignored {
    #[default]
    NotRun,
    RunToo,
    RunAlone,
}

/// The names by which a filter can choose a test.
#[derive(Clone, Copy)]
pub struct TestNames<'a> {
    /// As it is listed.
    pub whole: &'a str,
    /// The function that its case calls.
    pub function: Option<&'a str>,
    /// For a `#[test]`, the name that cargo would print.
    pub in_crate: Option<&'a str>,
}

/// The options that take a value, as in `--skip q2` or `--skip=q2`.
const WITH_VALUE: &[&str] = &["--skip", "--logfile", "--lang", "--format", "--color", "--test-threads", "-Z"];
/// Cargo and editors pass these, and they change nothing here.
const WITHOUT_EFFECT: &[&str] = &["--", "--test", "--bench", "--report-time", "-Zunstable-options"];

impl CommandLine {
    /// The value of `--lang`. It is wanted first, so that a fault of [`CommandLine::read`] is translated.
    pub fn language() -> Option<Language> {
        CommandLine::read().ok()?.language
    }

    pub fn read() -> Result<CommandLine> {
        let wants_prints = env::var_os("RUST_TEST_NOCAPTURE").is_some_and(|value| value != "0");
        let mut command_line = CommandLine { wants_prints, ..CommandLine::default() };
        let mut rest = env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
        while let Some(word) = rest.next() {
            if let Some((option, value)) = word.split_once('=')
                && WITH_VALUE.contains(&option)
            {
                command_line.set_option(option, value)?;
            } else if WITH_VALUE.contains(&word.as_str()) {
                let value = rest.next().ok_or_else(|| unusable(&word))?;
                command_line.set_option(&word, &value)?;
            } else {
                command_line.add_flag_or_filter(&word)?;
            }
        }
        Ok(command_line)
    }

    fn set_option(&mut self, option: &str, value: &str) -> Result<()> {
        match (option, value) {
            ("--skip", filter) => self.skips.push(filter.to_owned()),
            ("--logfile", path) => self.logfile = Some(PathBuf::from(path)),
            ("--lang", code) => self.language = Some(code.parse().map_err(Error::new)?),
            ("--format", "pretty") => self.format = Some(FormatSetting::Pretty),
            ("--format", "terse") => self.format = Some(FormatSetting::Terse),
            ("--format", "json") => self.format = Some(FormatSetting::Json),
            ("--color", "auto") => ColorChoice::Auto.write_global(),
            ("--color", "always") => ColorChoice::Always.write_global(),
            ("--color", "never") => ColorChoice::Never.write_global(),
            ("--test-threads" | "-Z", _) => {}
            _ => return Err(unusable(&format!("{option}={value}"))),
        }
        Ok(())
    }

    fn add_flag_or_filter(&mut self, word: &str) -> Result<()> {
        match word {
            "--exact" => self.is_exact = true,
            "--list" => self.wants_list = true,
            "-h" | "--help" => self.wants_help = true,
            "--nocapture" | "--no-capture" | "--show-output" => self.wants_prints = true,
            "--include-ignored" => self.ignored = Ignored::RunToo,
            "--ignored" => self.ignored = Ignored::RunAlone,
            "-q" | "--quiet" => self.format = Some(FormatSetting::Terse),
            flag if WITHOUT_EFFECT.contains(&flag) => {}
            // One dash is not enough for an option: `cargo lab try '-7 / 2'` gives an expression.
            flag if flag.starts_with("--") => return Err(unusable(flag)),
            filter => self.filters.push(filter.to_owned()),
        }
        Ok(())
    }

    pub fn matches(&self, filter: &str, test: TestNames<'_>) -> bool {
        if self.is_exact {
            return test.whole == filter || test.in_crate == Some(filter);
        }
        test.whole.contains(filter) || test.function == Some(filter)
    }

    /// Whether the filters and `--skip` let that test through.
    pub fn selects(&self, test: TestNames<'_>) -> bool {
        let matches = |filter: &String| self.matches(filter, test);
        let is_wanted = self.filters.is_empty() || self.filters.iter().any(matches);
        let is_skipped = self.skips.iter().any(matches);
        is_wanted && !is_skipped
    }
}

fn unusable(option: &str) -> Error {
    Error::new(words::unknown_option(option))
}
