//! Starts a child through this same executable, which puts the limits on itself and then becomes
//! the program. Doing that after a `fork` would copy the grader's page tables for every child.

use std::convert::Infallible;
use std::ffi::OsString;
use std::os::unix::process::{CommandExt, parent_id};
use std::path::Path;
use std::process::{self, Command};
use std::time::Duration;
use std::{env, io, thread};

use super::os::{self, Ceilings};
use super::{Confine, Guest};

const FLAG: &str = "--tme-launch";
/// Ends the list of what may be read.
const END: &str = "--";

/// The command that runs `program` under `ceilings` and, given a `guest`, in the sandbox: it can
/// then write in its current folder alone. Its own arguments may be added.
pub fn command(program: &Path, ceilings: Ceilings, guest: Option<Guest<'_>>) -> Command {
    let Ceilings { address_space, file_size, cpu_seconds } = ceilings;
    let (kind, readable) = match guest {
        None => (0, &[][..]),
        Some(Guest::Program) => (1, &[][..]),
        Some(Guest::Compiler(readable)) => (2, readable),
    };
    let numbers = [process::id().into(), address_space, file_size, cpu_seconds, kind];
    let mut command = Command::new("/proc/self/exe");
    command.arg(FLAG).args(numbers.map(|number| number.to_string())).args(readable).arg(END).arg(program);
    if guest.is_some() {
        command.env_clear();
    }
    command.process_group(0);
    command
}

/// Returns at once, unless this process was started by [`command`].
pub fn intercept(sandbox: Option<Confine>) {
    let mut arguments = env::args_os().skip(1);
    if arguments.next().is_some_and(|first| first == FLAG) {
        let Err(cause) = launch(arguments, sandbox);
        eprintln!("{cause}");
        process::exit(126);
    }
}

fn launch(mut arguments: impl Iterator<Item = OsString>, sandbox: Option<Confine>) -> io::Result<Infallible> {
    let mut number =
        || arguments.next().unwrap_or_default().to_string_lossy().parse::<u64>().map_err(io::Error::other);
    let grader = number()?;
    os::restrain(Ceilings { address_space: number()?, file_size: number()?, cpu_seconds: number()? })?;
    if u64::from(parent_id()) != grader {
        return Err(io::Error::other("the grader has ended"));
    }
    let kind = number()?;
    let readable: Vec<_> = arguments.by_ref().take_while(|path| path != END).map(Into::into).collect();
    let program = arguments.next().unwrap_or_default();
    match kind {
        0 => {}
        1 => sandbox.ok_or(io::ErrorKind::Unsupported)?(program.as_ref(), Guest::Program)?,
        _ => sandbox.ok_or(io::ErrorKind::Unsupported)?(program.as_ref(), Guest::Compiler(&readable))?,
    }
    let mut command = Command::new(program);
    command.args(arguments);
    // A child of another thread may hold, for an instant, a program that was just written.
    for _ in 0..1000 {
        if command.exec().kind() != io::ErrorKind::ExecutableFileBusy {
            break;
        }
        thread::sleep(Duration::from_millis(2));
    }
    Err(command.exec())
}
