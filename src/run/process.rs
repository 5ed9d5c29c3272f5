//! One running program: calls are sent to it, and its replies are put together from its pipes.

use std::io::Write;
use std::path::Path;
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;
use std::{mem, thread};

use super::attempt::Attempt;
use super::capture::{self, Prints};
use super::guest::Guest;
use super::os::{self, Ceilings, GIB, MIB, OwnedChild};
use super::program::Program;
use super::reply::{Capture, Outcome, Reply, Stop};
use super::watch::{CallWatch, Overrun, Patience, TICK};
use super::{answers, launch, wire};
use crate::cache::policy::Role;
use crate::error::{Error, Result};
use crate::files::Scratch;
use crate::sheet::Budget;

/// How many calls may be sent ahead of their answers.
pub const WINDOW: usize = 256;

/// How long to wait for a program to start, or for a pipe that something else still holds open.
const GRACE: Duration = Duration::from_secs(5);
/// How long to wait before looking again at a program that has closed its stdout, and is about to end.
const MOMENT: Duration = Duration::from_micros(200);
/// Room for the large, untouched stack that a careful student gives a thread.
const SPARE_ADDRESS_SPACE: u64 = 4 * GIB;
/// Terms are many small blocks, and by default glibc keeps only seven of each size at hand.
const ALLOCATOR_SETTINGS: &str = "glibc.malloc.tcache_count=4096:glibc.malloc.top_pad=1048576";

/// What came of waiting for a program.
enum Waited {
    /// It wrote this line.
    Line(String),
    /// It went over a limit, or wrote what cannot be read.
    Stop(Stop),
    /// It ended without a word.
    Ended,
    /// The machine did not let it run.
    Stalled,
}

pub struct Process {
    child: OwnedChild,
    budget: Budget,
    /// Whether it has said that it is ready for calls.
    is_ready: bool,
    /// Whether a timeout was judged on the wall clock, as where the platform tells no better.
    pub timed_by_the_wall: bool,
    pub has_panicked: bool,
    /// Whether the current call has made a hash table.
    hashed: bool,
    pipes: Pipes,
    _scratch: Scratch,
}

/// Each pipe is served by a thread of its own, so that the grader never blocks on one.
struct Pipes {
    calls: Sender<String>,
    lines: Receiver<Result<String, Stop>>,
    /// The prints of each call that came to its end. It is `None` once the program has moved its stderr.
    prints: Option<Receiver<Prints>>,
    /// The prints of the call during which the program ended.
    last_prints: Receiver<Prints>,
}

impl Process {
    pub fn start(program: &Program, budget: Budget) -> Result<Process> {
        let scratch = Scratch::new(program.folder())?;
        let mut command = command_for(program, budget, scratch.path());
        let mut child = OwnedChild::spawn(&mut command).map_err(Error::io("start", &program.path()))?;
        let pipes = Pipes::of(&mut child.process, budget);
        Ok(Process {
            child,
            budget,
            is_ready: false,
            timed_by_the_wall: false,
            has_panicked: false,
            hashed: false,
            pipes,
            _scratch: scratch,
        })
    }

    /// Queues calls, without waiting for their answers.
    pub fn send(&self, calls: &[&str], capture: Capture, hash_seed: u8) {
        let tag = match capture {
            Capture::Prints => wire::LOUD,
            Capture::Nothing => wire::QUIET,
            Capture::Backtrace => wire::TRACED,
        };
        let seed_digit = char::from(b'0' + hash_seed);
        let mut text = String::new();
        for call in calls {
            text.push(tag);
            text.push(seed_digit);
            text.push_str(call);
            text.push('\n');
        }
        // If the program is gone, `receive` says how.
        let _ = self.pipes.calls.send(text);
    }

    /// The reply to the next call. Unless it is an answer or a panic, the process has ended.
    pub fn receive(&mut self, capture: Capture, patience: Patience) -> Result<Attempt<Reply>> {
        let outcome = match self.wait_for_outcome(patience) {
            Waited::Line(line) => answers::interpret(line),
            Waited::Stop(stop) => Err(stop),
            Waited::Ended => return self.explain_end(capture),
            Waited::Stalled => return Ok(Attempt::stalled()),
        };
        let prints = if outcome.as_ref().is_err_and(Stop::ends_the_process) {
            self.end()?;
            let last_prints = self.pipes.last_prints();
            self.pipes.unread_prints().unwrap_or(last_prints)
        } else if capture == Capture::Nothing {
            Prints::default()
        } else {
            self.pipes.next_prints()
        };
        Ok(Attempt::Done(self.reply(outcome, &prints, capture)))
    }

    /// The reply of a program that ended without a word.
    fn explain_end(&mut self, capture: Capture) -> Result<Attempt<Reply>> {
        let status = self.end()?;
        let last_prints = self.pipes.last_prints();
        let stop = stop_of(status, &last_prints);
        let prints = self.pipes.unread_prints().unwrap_or(last_prints);
        if let Some(signal) = os::signal(status)
            && os::comes_from_outside(signal)
        {
            return Ok(Attempt::Disturbed(format!("it was ended by signal {signal}")));
        }
        if !self.is_ready {
            return Err(Error::new(format!("a program did not start ({status}): {}", prints.text())));
        }
        Ok(Attempt::Done(self.reply(Err(stop), &prints, capture)))
    }

    fn end(&mut self) -> Result<ExitStatus> {
        self.child.end().map_err(|cause| Error::new(format!("cannot wait for a program: {cause}")))
    }

    fn reply(&mut self, outcome: Outcome, prints: &Prints, capture: Capture) -> Reply {
        let prints = if capture == Capture::Nothing { String::new() } else { prints.text() };
        let hashed = mem::take(&mut self.hashed);
        Reply { outcome, prints, hashed, is_suspect: false, was_cut_short: false }
    }

    /// Takes note of the lines that come before a call's outcome, and waits on.
    fn wait_for_outcome(&mut self, patience: Patience) -> Waited {
        // Starting is not the call's time: an antivirus can make it long.
        let to_start = Patience { cpu: GRACE, asleep: patience.asleep.max(GRACE) };
        loop {
            let waited = self.wait_for_line(if self.is_ready { patience } else { to_start });
            let Waited::Line(line) = &waited else { return waited };
            if !self.is_ready && line.starts_with(wire::READY) {
                self.is_ready = true;
            } else if !self.hashed && line.starts_with(wire::HASHED) {
                self.hashed = true;
            } else {
                return waited;
            }
        }
    }

    fn wait_for_line(&mut self, patience: Patience) -> Waited {
        let mut watch = CallWatch::start(self.budget, patience);
        loop {
            match self.pipes.lines.recv_timeout(TICK) {
                Ok(Ok(line)) => return Waited::Line(line),
                Ok(Err(stop)) => return Waited::Stop(stop),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    if !self.child.is_running() {
                        return Waited::Ended;
                    }
                    thread::sleep(MOMENT);
                }
            }
            match watch.tick(&self.child) {
                None => {}
                Some(Overrun::Time) => return Waited::Stop(Stop::TimeLimit),
                Some(Overrun::WallClock) => {
                    self.timed_by_the_wall = true;
                    return Waited::Stop(Stop::TimeLimit);
                }
                Some(Overrun::Memory) => return Waited::Stop(Stop::MemoryLimit),
                Some(Overrun::Stalled) => return Waited::Stalled,
            }
        }
    }
}

impl Pipes {
    fn of(child: &mut Child, budget: Budget) -> Pipes {
        let stdin = child.stdin.take().expect("it is piped");
        let (calls, call_receiver) = mpsc::channel();
        thread::spawn(move || write_calls(call_receiver, stdin));

        let stdout = child.stdout.take().expect("it is piped");
        let (line_sender, lines) = mpsc::sync_channel(WINDOW);
        thread::spawn(move || answers::forward_lines(stdout, budget.answer, &line_sender));

        let stderr = child.stderr.take().expect("it is piped");
        let (prints_sender, prints) = mpsc::sync_channel(WINDOW);
        let (last_sender, last_prints) = mpsc::channel();
        thread::spawn(move || {
            let last = capture::collect(stderr, &prints_sender);
            let _ = last_sender.send(last);
        });
        Pipes { calls, lines, prints: Some(prints), last_prints }
    }

    /// Waits for the prints of the call that was just answered.
    fn next_prints(&mut self) -> Prints {
        if let Some(receiver) = &self.prints
            && let Ok(prints) = receiver.recv_timeout(GRACE)
        {
            return prints;
        }
        // The program has moved its stderr: do not wait for it again.
        self.prints = None;
        Prints::default()
    }

    /// The prints of a call that came to its end, though the program did not live to answer it.
    fn unread_prints(&self) -> Option<Prints> {
        self.prints.as_ref()?.try_recv().ok()
    }

    /// Waits for all that a program printed before it ended.
    fn last_prints(&self) -> Prints {
        self.last_prints.recv_timeout(GRACE).unwrap_or_default()
    }
}

fn write_calls(calls: Receiver<String>, mut stdin: ChildStdin) {
    for text in calls {
        if stdin.write_all(text.as_bytes()).is_err() {
            break;
        }
    }
}

/// The command that runs `program` in `folder`.
fn command_for(program: &Program, budget: Budget, folder: &Path) -> Command {
    let ceilings = Ceilings {
        address_space: (budget.memory + budget.stack) as u64 + SPARE_ADDRESS_SPACE,
        file_size: 64 * MIB,
        // Time is watched call by call.
        cpu_seconds: u64::MAX,
        stack: os::USUAL_STACK,
    };
    let guest = if program.role == Role::Sandboxed { Some(Guest::Program(&program.libraries)) } else { None };
    let mut command = launch::command(&program.path(), ceilings, guest);
    command.arg(budget.stack.to_string()).arg(budget.memory.to_string());
    command.current_dir(folder).env("TMPDIR", folder);
    command.env("GLIBC_TUNABLES", ALLOCATOR_SETTINGS);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// What a program did, given how it ended and what it printed last.
fn stop_of(status: ExitStatus, last_prints: &Prints) -> Stop {
    let Some(signal) = os::signal(status) else {
        return Stop::EarlyExit { code: status.code().unwrap_or(0) };
    };
    if last_prints.ends_in_overflow() || signal == os::WINDOWS_STACK_OVERFLOW {
        Stop::StackOverflow
    } else {
        Stop::Crash { signal: Some(signal) }
    }
}
