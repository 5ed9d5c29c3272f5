//! Runs a program as an ordinary command, such as a student's own tests.

use std::io;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use super::launch;
use super::os::{Ceilings, GIB, MIB, OwnedChild};
use super::pipe::read_in_background;
use super::program::Program;
use crate::error::{Error, Result};

/// How many bytes of its output are kept.
const OUTPUT_CAP: u64 = 32 * 1024;
/// Its time is watched on the wall clock instead.
const CEILINGS: Ceilings = Ceilings { address_space: 4 * GIB, file_size: 256 * MIB, cpu_seconds: u64::MAX };

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Success,
    Failure,
    TimeLimit,
}

impl Program {
    /// How it ends in `folder`, and the start of all that it prints.
    pub fn run(&self, arguments: &[&str], folder: &Path, limit: Duration) -> Result<(Ending, String)> {
        let path = self.path();
        run(&path, arguments, folder, limit).map_err(Error::io("run", &path))
    }
}

fn run(program: &Path, arguments: &[&str], folder: &Path, limit: Duration) -> io::Result<(Ending, String)> {
    // Its stdout and its stderr share one pipe, so that their lines stay in order.
    let (reader, writer) = io::pipe()?;
    let mut command = launch::command(program, CEILINGS, None);
    command.args(arguments).current_dir(folder);
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    let mut child = OwnedChild::spawn(&mut command)?;
    // The command would hold the pipe open.
    drop(command);

    let output = read_in_background(reader, OUTPUT_CAP);
    let Ok(text) = output.recv_timeout(limit) else {
        // Ending the child closes the pipe.
        drop(child);
        return Ok((Ending::TimeLimit, output.recv().unwrap_or_default()));
    };
    let status = child.process.wait()?;
    let ending = if status.success() { Ending::Success } else { Ending::Failure };
    Ok((ending, text))
}
