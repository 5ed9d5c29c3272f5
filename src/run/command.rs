//! Runs a program as an ordinary command, such as a student's own tests.

use std::io::{self, Read};
use std::path::Path;
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use super::os::{Ceilings, OwnedChild};
use super::{Program, launch};
use crate::error::{Error, Result};

const OUTPUT_CAP: u64 = 32 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Success,
    Failure,
    TimeLimit,
}

impl Program {
    /// How it ends in `folder`, and the start of all that it prints.
    pub fn run(&self, arguments: &[&str], folder: &Path, limit: Duration) -> Result<(Ending, String)> {
        let run = || {
            let (mut output, input) = io::pipe()?;
            let ceilings = Ceilings { address_space: 4 << 30, file_size: 256 << 20, cpu_seconds: u64::MAX };
            let mut command = launch::command(&self.path(), ceilings, None);
            command.args(arguments).current_dir(folder);
            let mut child =
                OwnedChild::spawn(command.stdin(Stdio::null()).stdout(input.try_clone()?).stderr(input))?;
            // It holds the pipe open.
            drop(command);
            let (ended, end) = mpsc::channel();
            let reader = thread::spawn(move || {
                let mut bytes = Vec::new();
                let _ = output.by_ref().take(OUTPUT_CAP).read_to_end(&mut bytes);
                let _ = io::copy(&mut output, &mut io::sink());
                let _ = ended.send(());
                String::from_utf8_lossy(&bytes).into_owned()
            });
            let ending = match end.recv_timeout(limit) {
                Ok(()) if child.0.wait()?.success() => Ending::Success,
                Ok(()) => Ending::Failure,
                Err(_) => Ending::TimeLimit,
            };
            drop(child);
            Ok((ending, reader.join().unwrap_or_default()))
        };
        run().map_err(Error::io("run", &self.path()))
    }
}
