//! Runs a submission's test, or its program, from start to end: in a process and a folder of its own, within limits.

use std::io::{self, PipeReader, Read, Write};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::attempt::{ATTEMPTS, Attempt};
use super::guest::Guest;
use super::os::{self, Ceilings, GIB, MIB, OwnedChild};
use super::program::Program;
use super::reply::Stop;
use super::testimony::Testimony;
use super::watch::{CallWatch, Overrun, Patience, TICK};
use super::{events, launch};
use crate::cache::policy::{Incidents, Role};
use crate::error::{Error, Result};
use crate::files::{self, Files, Scratch};
use crate::sheet::Budget;

/// How many time limits it may spend asleep or blocked.
const ASLEEP: u32 = 5;
/// How long a pipe is waited for once the child has ended, in case something else still holds it open.
const GRACE: Duration = Duration::from_secs(5);
/// How many times a child that has closed its stderr is looked at, to see whether it has ended.
const LAST_LOOKS: u32 = 20;

/// What to run a program with.
pub struct Execution<'a> {
    pub arguments: &'a [String],
    pub input: Input<'a>,
    /// What its folder holds at the start.
    pub files: &'a Files,
    pub variables: &'a [(String, String)],
    /// Its `answer` bounds stdout.
    pub budget: Budget,
}

#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// A program's stdin. Its stdout is kept apart from its prints.
    Text(&'a str),
    /// What a test must give back to prove that it ran to its end. Its stdout is among its prints.
    Secret(&'a str),
}

/// What came of it.
pub struct Executed {
    /// Its exit code, or what ended it.
    pub ending: Result<i32, Stop>,
    pub stdout: String,
    pub testimony: Testimony,
    pub incidents: Incidents,
}

/// A child, and what will come of its pipes.
struct Running {
    child: OwnedChild,
    testimony: Receiver<Testimony>,
    stdout: Receiver<Vec<u8>>,
}

/// What was seen of a child while it was waited for.
struct Waited {
    /// `None` if it has not closed its stderr yet.
    heard: Option<Testimony>,
    /// `None` if it ended by itself.
    overrun: Option<Overrun>,
}

impl Program {
    pub fn execute(&self, execution: &Execution<'_>) -> Result<Executed> {
        let mut disturbance = String::new();
        for _ in 0..ATTEMPTS {
            let folder = Scratch::new(self.folder())?;
            files::write_all(folder.path(), execution.files)?;
            let command = self.command(execution, folder.path());
            let running = start(command, execution).map_err(Error::io("start", &self.path()))?;
            match running.finish(execution.budget)? {
                Attempt::Done(executed) => return Ok(executed),
                Attempt::Disturbed(how) => disturbance = how,
            }
        }
        Err(Error::new(format!("a program was kept from ending {ATTEMPTS} times: {disturbance}")))
    }

    fn command(&self, execution: &Execution<'_>, folder: &Path) -> Command {
        let Budget { stack, memory, .. } = execution.budget;
        let ceilings = Ceilings {
            // There is room for the large, untouched stack that a careful student gives a thread.
            address_space: (memory + stack) as u64 + 4 * GIB,
            file_size: 64 * MIB,
            cpu_seconds: u64::MAX,
            stack: stack as u64,
        };
        let guest = if self.role == Role::Sandboxed { Some(Guest::Command) } else { None };
        let mut command = launch::command(&self.path(), ceilings, guest);
        command.args(execution.arguments).current_dir(folder).env("TMPDIR", folder);
        for (name, value) in execution.variables {
            command.env(name, value);
        }
        command.env(events::MEMORY_VARIABLE, memory.to_string());
        if let Input::Secret(_) = execution.input {
            command.env(events::SECRET_VARIABLE, "1");
            // A test runs in a thread, whose stack has this size.
            command.env("RUST_MIN_STACK", stack.to_string());
        }
        command
    }
}

fn start(mut command: Command, execution: &Execution<'_>) -> io::Result<Running> {
    let (prints, prints_writer) = io::pipe()?;
    let (input, stdout) = match execution.input {
        Input::Text(text) => (text.to_owned(), Stdio::piped()),
        Input::Secret(secret) => (secret.to_owned(), Stdio::from(prints_writer.try_clone()?)),
    };
    command.stdin(Stdio::piped()).stdout(stdout).stderr(prints_writer);
    let mut child = OwnedChild::spawn(&mut command)?;
    // `command` still owns the writing ends. Until it is dropped, the readers never see the end.
    drop(command);

    let mut stdin = child.process.stdin.take().expect("it is piped");
    // A program may end without reading its input.
    thread::spawn(move || stdin.write_all(input.as_bytes()));
    let (sender, stdout_receiver) = mpsc::channel();
    if let Some(pipe) = child.process.stdout.take() {
        let cap = execution.budget.answer;
        // One byte more tells an output that is too long from one that just fits.
        thread::spawn(move || sender.send(read_up_to(pipe, cap + 1)));
    }
    Ok(Running { child, testimony: testimony_of(prints), stdout: stdout_receiver })
}

/// The pipe is then closed, so a program that prints without end fails at its next print.
fn read_up_to(pipe: impl Read, length: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    // An error ends the text.
    let _ = pipe.take(length as u64).read_to_end(&mut bytes);
    bytes
}

fn testimony_of(prints: PipeReader) -> Receiver<Testimony> {
    let (sender, receiver) = mpsc::channel();
    // No one listens any more if the program was given up.
    thread::spawn(move || sender.send(Testimony::read(prints)).is_ok());
    receiver
}

impl Running {
    fn finish(mut self, budget: Budget) -> Result<Attempt<Executed>> {
        let Waited { heard, overrun } = self.wait(budget);
        let status =
            self.child.end().map_err(|cause| Error::new(format!("cannot wait for a program: {cause}")))?;
        let testimony = heard.or_else(|| self.testimony.recv_timeout(GRACE).ok()).unwrap_or_default();
        let stdout = self.stdout.recv_timeout(GRACE).unwrap_or_default();

        if matches!(overrun, Some(Overrun::Stalled)) {
            return Ok(Attempt::stalled());
        }
        if overrun.is_none() {
            if let Some(signal) = os::signal(status)
                && os::comes_from_outside(signal)
            {
                return Ok(Attempt::Disturbed(format!("it was ended by signal {signal}")));
            }
            if !testimony.has_started {
                let prints = testimony.prints.text();
                return Err(Error::new(format!("a program did not start ({status}): {prints}")));
            }
        }
        let ending = if stdout.len() > budget.answer {
            Err(Stop::AnswerTooLarge)
        } else if matches!(overrun, Some(Overrun::Memory)) {
            Err(Stop::MemoryLimit)
        } else if matches!(overrun, Some(Overrun::Time | Overrun::WallClock)) {
            Err(Stop::TimeLimit)
        } else {
            own_ending(status, &testimony)
        };
        let incidents = incidents_of(&ending, &testimony, overrun);
        let stdout = String::from_utf8_lossy(&stdout).into_owned();
        Ok(Attempt::Done(Executed { ending, stdout, testimony, incidents }))
    }

    /// Until the child has ended, or has gone past a limit. Its testimony comes when it closes its stderr.
    fn wait(&mut self, budget: Budget) -> Waited {
        let mut watch = CallWatch::start(budget, Patience { cpu: budget.time, asleep: budget.time * ASLEEP });
        let mut heard = None;
        loop {
            match self.testimony.recv_timeout(TICK) {
                Ok(testimony) => heard = Some(testimony),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => thread::sleep(TICK),
            }
            if self.has_ended(heard.is_some()) {
                return Waited { heard, overrun: None };
            }
            if let Some(overrun) = watch.tick(&self.child) {
                return Waited { heard, overrun: Some(overrun) };
            }
        }
    }

    /// A child that has closed its stderr is most likely ending, and is given an instant for that.
    fn has_ended(&mut self, has_closed_stderr: bool) -> bool {
        let looks = if has_closed_stderr { LAST_LOOKS } else { 0 };
        for _ in 0..looks {
            if !self.child.is_running() {
                return true;
            }
            thread::sleep(TICK / 100);
        }
        !self.child.is_running()
    }
}

fn incidents_of(ending: &Result<i32, Stop>, testimony: &Testimony, overrun: Option<Overrun>) -> Incidents {
    Incidents {
        crash: matches!(ending, Err(Stop::Crash { .. })),
        panic: testimony.panic.is_some(),
        timeout: *ending == Err(Stop::TimeLimit),
        wall_clock: matches!(overrun, Some(Overrun::WallClock)),
        course_fault: false,
    }
}

/// How a child ended that was within its limits as far as the grader saw.
fn own_ending(status: ExitStatus, testimony: &Testimony) -> Result<i32, Stop> {
    if testimony.is_out_of_memory {
        return Err(Stop::MemoryLimit);
    }
    match os::signal(status) {
        None => Ok(status.code().unwrap_or(0)),
        Some(os::REFUSED_SYSTEM_CALL) => Err(Stop::Refused),
        Some(os::WINDOWS_STACK_OVERFLOW) => Err(Stop::StackOverflow),
        Some(_) if testimony.prints.ends_in_overflow() => Err(Stop::StackOverflow),
        signal => Err(Stop::Crash { signal }),
    }
}
