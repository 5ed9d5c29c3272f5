//! Starts a child through this same executable, which puts the limits on itself and then becomes
//! the program. Doing that after a `fork` would copy the grader's page tables for every child.

use std::convert::Infallible;
use std::ffi::OsString;
use std::os::unix::process::{CommandExt, parent_id};
use std::path::Path;
use std::process::{self, Command};
use std::time::Duration;
use std::{env, io, thread};

use super::kernel::{self, Ceilings};

const FLAG: &str = "--tme-launch";

/// The command that runs `program` under `ceilings`. Its own arguments may be added.
pub fn command(program: &Path, ceilings: Ceilings) -> Command {
    let Ceilings { address_space, file_size, cpu_seconds } = ceilings;
    let numbers = [process::id().into(), address_space, file_size, cpu_seconds];
    let mut command = Command::new("/proc/self/exe");
    command.arg(FLAG).args(numbers.map(|number| number.to_string())).arg(program).process_group(0);
    command
}

/// Returns at once, unless this process was started by [`command`].
pub fn intercept() {
    let mut arguments = env::args_os().skip(1);
    if arguments.next().is_some_and(|first| first == FLAG) {
        let Err(cause) = launch(arguments);
        eprintln!("{cause}");
        process::exit(126);
    }
}

fn launch(mut arguments: impl Iterator<Item = OsString>) -> io::Result<Infallible> {
    let mut next = || arguments.next().ok_or(io::ErrorKind::InvalidInput);
    let mut number = || next()?.to_string_lossy().parse::<u64>().map_err(io::Error::other);
    let grader = number()?;
    kernel::restrain(Ceilings { address_space: number()?, file_size: number()?, cpu_seconds: number()? })?;
    if u64::from(parent_id()) != grader {
        return Err(io::Error::other("the grader has ended"));
    }
    let mut command = Command::new(next()?);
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
