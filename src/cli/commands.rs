//! Reads the command line, and runs the command that it names.

use std::env;
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::Ordering;

use clap::{CommandFactory, Parser, Subcommand};

use super::check::CheckCommand;
use super::eval::EvalCommand;
use super::grade::GradeCommand;
use super::gradebook::GradebookCommand;
use super::handout::HandoutCommand;
use super::init::InitCommand;
use super::merge::MergeCommand;
use super::new::NewCommand;
use super::{course, list, output};
use crate::author::handout;
use crate::course::Course;
use crate::error::{Error, Result};
use crate::export::encoding::other_code_page;
use crate::language::Language;
use crate::sheet::encoding;
use crate::{console, run, sandbox, stack};

const USAGE_EXIT_CODE: u8 = 2;

/// An autograder for Rust exercises and lab sheets.
#[derive(Parser)]
#[command(
    name = "tme",
    version,
    after_help = "Examples:
  tme init course && cd course        a private copy of the built-in course
  tme list                            its sheets
  tme handout SHEET ../lab            the students' cargo project
  tme grade SHEET ../class --out ../marks"
)]
struct Cli {
    /// The course [default: the nearest from the current folder upward, else the built-in course]
    #[arg(long, global = true, value_name = "DIR")]
    course: Option<PathBuf>,
    /// The language of all that students read [default: TME_LANG, else the course's own, else en]
    #[arg(long, global = true, value_name = "en|fr")]
    lang: Option<Language>,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Grade(GradeCommand),
    Merge(MergeCommand),
    Gradebook(GradebookCommand),
    /// Show the course in use, and its sheets
    List,
    Eval(EvalCommand),
    Check(CheckCommand),
    Handout(HandoutCommand),
    Init(InitCommand),
    New(NewCommand),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  tme completions bash > ~/.local/share/bash-completion/completions/tme"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Runs the `tme` command on the program's arguments.
pub fn main() -> ExitCode {
    // `tme` also starts itself to launch a submission, and then goes no further than this.
    run::launch::intercept(Some(sandbox::enter));
    console::HAS_GITHUB_FORMAT.store(has_github_format(), Ordering::Relaxed);
    let cli = match Cli::try_parse() {
        Ok(cli) => cli,
        Err(error) => return print_usage(&error),
    };
    encoding::DETECTOR.get_or_init(|| other_code_page);
    run::os::grading::prefer_throughput();
    match stack::on_deep_stack(|| cli.run()) {
        Ok(code) => code,
        Err(error) => error.exit(),
    }
}

/// It reads the arguments itself, since the answer is needed even when clap refuses them.
fn has_github_format() -> bool {
    let arguments: Vec<OsString> = env::args_os().collect();
    let is_one_word = arguments.iter().any(|argument| argument == "--format=github");
    let is_two_words = arguments.windows(2).any(|pair| pair == ["--format", "github"]);
    is_one_word || is_two_words
}

/// Prints the help that was asked for, or the fault in the command line. A fault may quote a student's file.
fn print_usage(error: &clap::Error) -> ExitCode {
    if !error.use_stderr() {
        error.exit();
    }
    console::eprint(&error.render().ansi().to_string());
    ExitCode::from(USAGE_EXIT_CODE)
}

impl Cli {
    fn run(self) -> Result<ExitCode> {
        // A fault in the course only stops the commands that need one.
        let course = self.open_course();
        match self.command {
            Command::Grade(grade) => grade.run(course),
            Command::Merge(merge) => merge.run(),
            Command::Gradebook(gradebook) => gradebook.run(),
            Command::List => list::run(&course?),
            Command::Eval(eval) => eval.run(&course?),
            Command::Check(check) => check.run(&course?),
            Command::Handout(handout) => handout.run(&course?),
            Command::Init(init) => init.run(),
            Command::New(new) => new.run(&course?),
            Command::Completions { shell } => print_completions(shell),
        }
    }

    /// Finds the course, and sets the language of this process.
    fn open_course(&self) -> Result<Course> {
        let course = course::find(self.course.as_deref())?;
        let default = self.default_language(&course)?;
        Language::choose(self.lang, default).map_err(Error::new)?;
        if matches!(self.command, Command::Grade(_) | Command::Check(_) | Command::Handout(_)) {
            output::notify(&[format!("using {}", course::describe(&course))]);
        }
        Ok(course)
    }

    /// A handout that is updated keeps its language. All else is in the course's.
    fn default_language(&self, course: &Course) -> Result<Language> {
        if let Command::Handout(command) = &self.command
            && let Some(language) = handout::language(&command.dir)
        {
            return Ok(language);
        }
        course.language()
    }
}

fn print_completions(shell: clap_complete::Shell) -> Result<ExitCode> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "tme", &mut script);
    output::print(&String::from_utf8_lossy(&script))?;
    Ok(ExitCode::SUCCESS)
}
