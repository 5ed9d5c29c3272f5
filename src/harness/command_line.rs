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

/// How feedback heads the group of a case, in the reader's language.
#[derive(Clone)]
pub struct GroupHeading {
    pub question_id: String,
    pub name: String,
    pub rule: Option<String>,
}

/// All the names of a test. Only a case of the sheet has French ones, and a heading.
#[derive(Clone, Copy)]
pub struct AllNames<'a> {
    pub own: TestNames<'a>,
    pub french: Option<&'a FrenchNames>,
    pub heading: Option<&'a GroupHeading>,
}

impl<'a> From<TestNames<'a>> for AllNames<'a> {
    fn from(own: TestNames<'a>) -> AllNames<'a> {
        AllNames { own, french: None, heading: None }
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

impl GroupHeading {
    /// Whether `filter` is the group's rule, or a heading such as `q3 capture (S-rename): 0 / 2`.
    /// The heading may lack its question, its rule or its mark.
    fn is_named_by(&self, filter: &str) -> bool {
        if self.rule.as_deref() == Some(filter) {
            return true;
        }
        let GroupHeading { question_id, name, rule } = self;
        let mut titles = vec![name.clone(), format!("{question_id} {name}")];
        if let Some(rule) = rule {
            titles.push(format!("{name} ({rule})"));
            titles.push(format!("{question_id} {name} ({rule})"));
        }
        let without_mark = filter.rsplit_once(": ").map_or(filter, |(title, _mark)| title);
        titles.iter().any(|title| have_same_words(title, filter) || have_same_words(title, without_mark))
    }
}

fn have_same_words(one: &str, other: &str) -> bool {
    let has_a_word = one.contains(char::is_alphanumeric);
    has_a_word && as_typed(one).trim_matches('_') == as_typed(other).trim_matches('_')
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
        let AllNames { own: test, french, heading } = names.into();
        if self.is_exact {
            return test.whole == filter || test.in_crate == Some(filter);
        }
        let is_in_french_name = french.is_some_and(|names| names.contain(filter));
        let is_heading = heading.is_some_and(|heading| heading.is_named_by(filter));
        test.whole.contains(filter) || test.function == Some(filter) || is_in_french_name || is_heading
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_is_named_by_its_heading_or_by_its_rule() {
        let rule = Some("CALL-static".to_owned());
        let heading =
            GroupHeading { question_id: "q4".to_owned(), name: "portée statique".to_owned(), rule };
        assert!(heading.is_named_by("CALL-static"));
        assert!(heading.is_named_by("q4 portée statique (CALL-static)"));
        assert!(heading.is_named_by("q4 portee statique (CALL-static) : 0 / 2"));
        assert!(heading.is_named_by("portée statique"));
        assert!(!heading.is_named_by("CALL"));
        assert!(!heading.is_named_by("q5 portée statique (CALL-static)"));
    }
}
