//! The command line. A command's file parses, calls the library and prints.

mod check;
mod course;
mod eval;
mod grade;
mod gradebook;
mod handout;
mod init;
mod merge;
mod new;
mod submission;

use std::io;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::cache::{Cache, variable};
use crate::course::Course;
use crate::error::{Error, Result};
use crate::language::Language;
use crate::report::{Problem, Results, github, text};
use crate::{console, stack};

/// An autograder for programming-language lab sheets.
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
    Grade(grade::Grade),
    Merge(merge::Merge),
    Gradebook(gradebook::Gradebook),
    /// Show the course in use, and its sheets
    List,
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
    crate::run::launch::intercept(Some(crate::sandbox::enter));
    let cli = Cli::parse();
    crate::run::os::grading::prefer_throughput();
    let done = stack::on_deep_stack(|| {
        let course = course::find(cli.course);
        let remembered = match &cli.command {
            Command::Handout(handout) => crate::author::handout::language(&handout.dir),
            _ => None,
        };
        let own = |course: Course| {
            Language::choose(cli.lang, remembered.map_or_else(|| course.language(), Ok)?)
                .map_err(Error::new)
                .map(|()| course)
        };
        let course = course.and_then(own);
        if let (Ok(course), Command::Grade(_) | Command::Check(_) | Command::Handout(_)) =
            (&course, &cli.command)
        {
            notify(&[format!("using {}", course::describe(course))]);
        }
        match cli.command {
            Command::Grade(grade) => grade.run(course),
            Command::Gradebook(gradebook) => gradebook.run(),
            Command::List => course::list(&course?),
            Command::Check(check) => check.run(&course?),
            Command::Handout(handout) => handout.run(&course?),
            Command::Merge(merge) => merge.run(),
            Command::Init(init) => init.run(),
            Command::New(new) => new.run(&course?),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "tme", &mut script);
                print(&String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
            }
            Command::Eval(eval) => eval.run(&course?),
        }
    });
    done.unwrap_or_else(Error::exit)
}

fn cache() -> Result<Cache> {
    Cache::open(user_caches().map(|folder| folder.join("tme")))
}

/// Where the user's caches go on this platform.
fn user_caches() -> Option<PathBuf> {
    let named = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
    named.or_else(|| Some(variable("HOME")?.join(".cache")))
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
