//! Runs a program as an ordinary command, such as a student's own tests.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use super::launch;
use super::os::{Ceilings, GIB, MIB, OwnedChild};
use super::pipe::read_in_background;
use super::program::Program;
use crate::error::{Error, Result};

/// How many bytes are kept of what the program prints.
const OUTPUT_CAP: u64 = 32 * 1024;
/// There is no ceiling on CPU time, since [`run`] limits the time on the wall clock.
const CEILINGS: Ceilings = Ceilings {
    address_space: 4 * GIB,
    file_size: 256 * MIB,
    cpu_seconds: u64::MAX,
    stack: super::os::USUAL_STACK,
};

type Variables = BTreeMap<String, String>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Success,
    Failure,
    TimeLimit,
}

impl Program {
    /// Runs the program in `folder`, for at most `limit`. Gives how it ended, and the start of what it printed.
    pub fn run(&self, arguments: &[&str], folder: &Path, limit: Duration) -> Result<(Ending, String)> {
        run_file(&self.path(), arguments, folder, &Variables::new(), limit)
    }
}

/// The same for a `program` that cargo has built. It is also given these `variables`.
pub fn run_file(
    program: &Path,
    arguments: &[&str],
    folder: &Path,
    variables: &Variables,
    limit: Duration,
) -> Result<(Ending, String)> {
    run(program, arguments, folder, variables, limit).map_err(Error::io("run", program))
}

fn run(
    program: &Path,
    arguments: &[&str],
    folder: &Path,
    variables: &Variables,
    limit: Duration,
) -> io::Result<(Ending, String)> {
    // The program's stdout and stderr share one pipe, so that their lines stay in order.
    let (reader, writer) = io::pipe()?;
    let no_sandbox = None;
    let mut command = launch::command(program, CEILINGS, no_sandbox);
    command.args(arguments).current_dir(folder).envs(variables);
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    let mut child = OwnedChild::spawn(&mut command)?;
    // The output only arrives once every writing end of the pipe is closed, and `command` still holds
    // two of them.
    drop(command);

    let output = read_in_background(reader, OUTPUT_CAP);
    let Ok(text) = output.recv_timeout(limit) else {
        // Dropping the child kills it. That closes the pipe, so what it has printed arrives.
        drop(child);
        let printed_so_far = output.recv().unwrap_or_default();
        return Ok((Ending::TimeLimit, printed_so_far));
    };
    let status = child.process.wait()?;
    let ending = if status.success() { Ending::Success } else { Ending::Failure };
    Ok((ending, text))
}
