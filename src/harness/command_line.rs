//! The options of `cargo test` and `cargo lab`.
//!
//! libtest-mimic could read most of them. But it takes only one filter, and has neither `--no-capture` nor `--lang`.

use std::env;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use anstream::ColorChoice;
use libtest_mimic::FormatSetting;

use crate::console;
use crate::error::{Error, Result};
use crate::language::{Language, without_accents};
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

/// What French feedback calls a case, its group and its question.
#[derive(Clone, Default)]
pub struct FrenchNames {
    /// Each is such as `q6 portée statique`.
    pub names: Vec<String>,
    /// The functions that the sheet calls. The filter `eval` asks for one of them, not for all that is named
    /// `évaluation`.
    pub functions: Vec<String>,
}

/// All the names of a test. Only a case of the sheet has French ones.
#[derive(Clone, Copy)]
pub struct AllNames<'a> {
    pub own: TestNames<'a>,
    pub french: Option<&'a FrenchNames>,
}

impl<'a> From<TestNames<'a>> for AllNames<'a> {
    fn from(own: TestNames<'a>) -> AllNames<'a> {
        AllNames { own, french: None }
    }
}

impl FrenchNames {
    fn contain(&self, filter: &str) -> bool {
        let is_function = self.functions.iter().any(|function| function == filter);
        if is_function || !filter.contains(char::is_alphanumeric) {
            return false;
        }
        let wanted = as_typed(filter);
        // With a space on each side, a filter may start or end with a sign, as a name may.
        self.names.iter().any(|name| as_typed(&format!(" {name} ")).contains(&wanted))
    }
}

/// Without accents, and with one `_` for all that stands between two words. A `_` at the end is kept, so that
/// `q1::` does not match `q10`.
fn as_typed(text: &str) -> String {
    let mut typed = String::new();
    for character in without_accents(text).chars() {
        if character.is_alphanumeric() {
            typed.push(character);
        } else if !typed.ends_with('_') {
            typed.push('_');
        }
    }
    typed
}

/// The options that take a value, as in `--skip q2` or `--skip=q2`.
const WITH_VALUE: &[&str] = &["--skip", "--logfile", "--lang", "--format", "--color", "--test-threads", "-Z"];
/// Cargo and editors pass these, and they change nothing here.
const WITHOUT_EFFECT: &[&str] = &["--", "--test", "--bench", "--report-time", "-Zunstable-options"];

impl CommandLine {
    /// A list and JSON are read by a program, so their lines stay whole even on a terminal.
    pub fn set_up_console(&self) {
        let is_for_a_program = self.wants_list || self.format == Some(FormatSetting::Json);
        console::KEEPS_LINES_WHOLE.store(is_for_a_program, Ordering::Relaxed);
    }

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

    pub fn matches<'a>(&self, filter: &str, names: impl Into<AllNames<'a>>) -> bool {
        let AllNames { own: test, french } = names.into();
        if self.is_exact {
            return test.whole == filter || test.in_crate == Some(filter);
        }
        let is_in_french_name = french.is_some_and(|names| names.contain(filter));
        test.whole.contains(filter) || test.function == Some(filter) || is_in_french_name
    }

    /// Whether the filters and `--skip` let that test through.
    pub fn selects<'a>(&self, names: impl Into<AllNames<'a>>) -> bool {
        let test = names.into();
        let matches = |filter: &String| self.matches(filter, test);
        let is_wanted = self.filters.is_empty() || self.filters.iter().any(matches);
        let is_skipped = self.skips.iter().any(matches);
        is_wanted && !is_skipped
    }
}

fn unusable(option: &str) -> Error {
    Error::new(words::unknown_option(option))
}
