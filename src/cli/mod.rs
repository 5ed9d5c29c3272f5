//! The command line. A command's file parses, calls the library and prints.

mod check;
mod eval;
mod grade;
mod handout;
mod init;
mod merge;
mod new;

use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::cache::Cache;
use crate::error::{Error, Result};
use crate::language::Language;
use crate::report::{Problem, Results, github, text};
use crate::sheet::course::Course;
use crate::{batch, console};

/// An autograder for programming-language lab sheets.
#[derive(Parser)]
#[command(
    name = "tme",
    version,
    after_help = "Examples:
  tme init course && cd course        a private copy of the built-in course
  tme check                           list its sheets, and check them
  tme handout SHEET ../lab            the students' cargo project
  tme grade SHEET ../class --out ../marks"
)]
struct Cli {
    /// The course [default: the current folder if it is one, else the built-in course]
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
    Grade(grade::Grade),
    Merge(merge::Merge),
    Eval(eval::Eval),
    Check(check::Check),
    Handout(handout::Handout),
    Init(init::Init),
    New(new::New),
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
    crate::run::launch::intercept();
    let cli = Cli::parse();
    crate::run::os::prefer_throughput();
    let done = batch::on_deep_stack(|| {
        let course = course(cli.course)?;
        let remembered = match &cli.command {
            Command::Handout(handout) => crate::author::handout::language(&handout.dir),
            _ => None,
        };
        Language::choose(cli.lang, remembered.map_or_else(|| course.language(), Ok)?).map_err(Error::new)?;
        match cli.command {
            Command::Grade(grade) => grade.run(&course),
            Command::Check(check) => check.run(&course),
            Command::Handout(handout) => handout.run(&course),
            Command::Merge(merge) => merge.run(),
            Command::Init(init) => init.run(),
            Command::New(new) => new.run(&course),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "tme", &mut script);
                print(&String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
            }
            Command::Eval(eval) => eval.run(&course),
        }
    });
    done.unwrap_or_else(Error::exit)
}

fn course(folder: Option<PathBuf>) -> Result<Course> {
    let is_course = |folder: &Path| folder.join("exercises").is_dir() && folder.join("reference").is_dir();
    match folder {
        Some(folder) if is_course(&folder) => Ok(Course::Folder(folder)),
        Some(folder) => Err(Error::new(format!(
            "{} is not a course: it needs `exercises/` and `reference/`",
            folder.display()
        ))),
        None if is_course(Path::new(".")) => Ok(Course::Folder(".".into())),
        None => Ok(Course::BuiltIn(crate::author::embedded::ALL)),
    }
}

fn cache() -> Result<Cache> {
    Cache::open(Cache::user_folder())
}

/// Writes to stdout. A reader that has seen enough, such as `head`, is no fault.
fn print(text: &str) -> Result<()> {
    written(console::write(io::stdout().lock(), text))
}

/// Names the submissions on which the grader failed, if there are any.
fn unmarked(results: &Results) -> Option<ExitCode> {
    let mut code = None;
    for report in &results.submissions {
        if let Some(Problem::GraderError { message }) = &report.problem {
            code =
                Some(Error::new(text::printable(&format!("`{}` has no mark: {message}", report.id))).exit());
        }
    }
    code
}

fn notify(notices: &[String]) {
    for notice in notices {
        console::eprint(&format!("note: {}\n", github::for_log(notice)));
    }
}

fn written(result: io::Result<()>) -> Result<()> {
    match result {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format!("cannot write the output: {cause}")))
        }
        _ => Ok(()),
    }
}
