//! Starts a child through this same executable, which puts the limits on itself and then becomes
//! the program. Doing that after a `fork` would copy the grader's page tables for every child.
//!
//! The executable is given these arguments:
//!
//! ```text
//! --tme-launch GRADER ADDRESS_SPACE FILE_SIZE CPU_SECONDS STACK KIND READABLE... -- PROGRAM ARGUMENTS...
//! ```

use std::convert::Infallible;
use std::env::{self, ArgsOs};
use std::os::unix::process::{CommandExt, parent_id};
use std::path::{Path, PathBuf};
use std::process::{self, Command};
use std::time::Duration;
use std::{io, thread};

use crate::run::guest::{Confine, Guest};
use crate::run::os::{self, Ceilings};

const FLAG: &str = "--tme-launch";
/// The kinds of child.
const UNCONFINED: &str = "unconfined";
const PROGRAM: &str = "program";
const COMMAND: &str = "command";
const COMPILER: &str = "compiler";
/// Ends the list of what may be read.
const END: &str = "--";

/// The exit code with which a shell says that it could not run a command.
const CANNOT_RUN: i32 = 126;
/// A program whose file is busy is tried this many more times, with this pause between them.
const BUSY_TRIES: usize = 1000;
const BUSY_PAUSE: Duration = Duration::from_millis(2);

/// The command that runs `program` under `ceilings` and, given a `guest`, in the sandbox: it can
/// then write in its current folder alone. Its own arguments may be added.
pub fn command(program: &Path, ceilings: Ceilings, guest: Option<Guest<'_>>) -> Command {
    let mut command = Command::new("/proc/self/exe");
    command.arg(FLAG);
    command.arg(process::id().to_string());
    command.arg(ceilings.address_space.to_string());
    command.arg(ceilings.file_size.to_string());
    command.arg(ceilings.cpu_seconds.to_string());
    command.arg(ceilings.stack.to_string());
    match guest {
        None => command.arg(UNCONFINED),
        Some(Guest::Program(readable)) => command.arg(PROGRAM).args(readable),
        Some(Guest::Command) => command.arg(COMMAND),
        Some(Guest::Compiler(readable)) => command.arg(COMPILER).args(readable),
    };
    command.arg(END).arg(program);
    if guest.is_some() {
        command.env_clear();
    }
    // It leads a new group, so that all that it starts can be ended with it.
    command.process_group(0);
    command
}

/// Returns at once, unless this process was started by [`command`].
pub fn intercept(sandbox: Option<Confine>) {
    let mut arguments = env::args_os();
    if arguments.nth(1).is_some_and(|first| first == FLAG) {
        let Err(cause) = launch(arguments, sandbox);
        eprintln!("{cause}");
        process::exit(CANNOT_RUN);
    }
}

/// Becomes the program, and so returns only if it fails.
fn launch(mut arguments: ArgsOs, sandbox: Option<Confine>) -> io::Result<Infallible> {
    let grader = next_number(&mut arguments)?;
    let address_space = next_number(&mut arguments)?;
    let file_size = next_number(&mut arguments)?;
    let cpu_seconds = next_number(&mut arguments)?;
    let stack = next_number(&mut arguments)?;
    let kind = arguments.next().unwrap_or_default();
    let readable: Vec<PathBuf> =
        arguments.by_ref().take_while(|path| path != END).map(PathBuf::from).collect();
    let program = PathBuf::from(arguments.next().unwrap_or_default());

    os::restrain(Ceilings { address_space, file_size, cpu_seconds, stack })?;
    // From here on this process dies with the grader, but the grader may have died just before.
    if u64::from(parent_id()) != grader {
        return Err(io::Error::other("the grader has ended"));
    }
    let guest = match kind.to_str() {
        Some(UNCONFINED) => None,
        Some(PROGRAM) => Some(Guest::Program(&readable)),
        Some(COMMAND) => Some(Guest::Command),
        Some(COMPILER) => Some(Guest::Compiler(&readable)),
        _ => return Err(io::Error::other(format!("unknown kind of child `{}`", kind.display()))),
    };
    if let Some(guest) = guest {
        let confine = sandbox.ok_or(io::ErrorKind::Unsupported)?;
        confine(&program, guest)?;
    }
    Err(exec_when_free(Command::new(program).args(arguments)))
}

fn next_number(arguments: &mut ArgsOs) -> io::Result<u64> {
    let argument = arguments.next().unwrap_or_default();
    argument.to_string_lossy().parse().map_err(io::Error::other)
}

/// A program cannot start while its file is open for writing. One that was just written may be, for an
/// instant: a child that another thread was starting meanwhile has inherited the open file.
fn exec_when_free(command: &mut Command) -> io::Error {
    for _ in 0..BUSY_TRIES {
        let error = command.exec();
        if error.kind() != io::ErrorKind::ExecutableFileBusy {
            return error;
        }
        thread::sleep(BUSY_PAUSE);
    }
    command.exec()
}
