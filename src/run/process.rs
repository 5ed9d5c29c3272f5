//! One running program: its pipes, and the watch on its time and memory.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::Guest;
use super::capture::{self, Prints};
use super::os::{self, Activity, Ceilings, OwnedChild};
use super::{Attempt, Outcome, Program, Reply, Role, Stop, launch, wire};
use crate::error::{Error, Result};
use crate::files::Scratch;
use crate::sheet::Budget;
use crate::term::Term;

/// How many calls may be sent ahead of their answers.
pub const WINDOW: usize = 256;

const TICK: Duration = Duration::from_millis(10);
/// A call that gets no processor for this many time limits is given up.
const BACKSTOP: u32 = 60;
/// So is one that has been stopped from outside for this long.
const STOPPED: Duration = Duration::from_secs(1);
const THREADS: u64 = 1024;
/// For a pipe that something other than the program still holds open.
const GRACE: Duration = Duration::from_secs(5);

/// How long one call may take.
#[derive(Debug, Clone, Copy)]
pub struct Patience {
    pub cpu: Duration,
    pub asleep: Duration,
}

/// What is kept of a call, beside its answer.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Capture {
    Prints,
    Nothing,
    /// The frames of a panic, as `file:line`.
    Backtrace,
}

/// What came of waiting for a program.
enum Waited {
    Line(Outcome),
    Ended,
    Stalled,
}

pub struct Process {
    child: OwnedChild,
    budget: Budget,
    ready: bool,
    /// Whether a timeout was judged on the wall clock, as where the platform tells no better.
    pub timed_by_the_wall: bool,
    pub has_panicked: bool,
    hashed: bool,
    calls: Sender<String>,
    lines: Receiver<Outcome>,
    prints: Receiver<Prints>,
    last_prints: Receiver<Prints>,
    _scratch: Scratch,
}

impl Process {
    pub fn start(program: &Program, budget: Budget) -> Result<Process> {
        let scratch = Scratch::new(program.folder())?;
        // Room for the large, untouched stack that a careful student gives a thread.
        let address_space = (budget.memory + budget.stack) as u64 + (4 << 30);
        // Time is watched call by call.
        let ceilings = Ceilings { address_space, file_size: 64 << 20, cpu_seconds: u64::MAX };
        let mut command = launch::command(
            &program.path(),
            ceilings,
            (program.role == Role::Sandboxed).then_some(Guest::Program),
        );
        command.args([budget.stack, budget.memory].map(|bytes| bytes.to_string()));
        command.current_dir(scratch.path()).env("TMPDIR", scratch.path());
        // Terms are many small blocks, of which glibc keeps only seven a size at hand.
        command.env("GLIBC_TUNABLES", "glibc.malloc.tcache_count=4096:glibc.malloc.top_pad=1048576");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = OwnedChild::spawn(&mut command).map_err(Error::io("start", &program.path()))?;

        let pipes = child.0.stdin.take().zip(child.0.stdout.take()).zip(child.0.stderr.take());
        let ((mut stdin, stdout), stderr) = pipes.expect("all three are piped");
        let (calls, to_write) = mpsc::channel::<String>();
        let (line_read, lines) = mpsc::sync_channel(WINDOW);
        let (printed, prints) = mpsc::sync_channel(WINDOW);
        let (ended, last_prints) = mpsc::channel();
        thread::spawn(move || to_write.iter().try_for_each(|text| stdin.write_all(text.as_bytes())));
        thread::spawn(move || read_lines(stdout, budget.answer).try_for_each(|line| line_read.send(line)));
        thread::spawn(move || ended.send(capture::collect(stderr, &printed)));
        Ok(Process {
            child,
            budget,
            ready: false,
            timed_by_the_wall: false,
            has_panicked: false,
            hashed: false,
            calls,
            lines,
            prints,
            last_prints,
            _scratch: scratch,
        })
    }

    /// Queues calls, without waiting for their answers.
    pub fn send(&self, calls: &[&str], capture: Capture, hash_seed: u8) {
        let mut text = String::new();
        for call in calls {
            text.push(match capture {
                Capture::Prints => wire::LOUD,
                Capture::Nothing => wire::QUIET,
                Capture::Backtrace => wire::TRACED,
            });
            text.push(char::from(b'0' + hash_seed));
            text.extend([call, "\n"]);
        }
        // If the program is gone, `receive` says how.
        let _ = self.calls.send(text);
    }

    /// The reply to the next call. Unless it is an answer or a panic, the process has ended.
    pub fn receive(&mut self, capture: Capture, patience: Patience) -> Result<Attempt<Reply>> {
        let outcome = match self.next_outcome(patience) {
            Waited::Line(outcome) => Some(outcome),
            Waited::Ended => None,
            Waited::Stalled => {
                return Ok(Attempt::Disturbed("it was stopped, or got no processor".to_owned()));
            }
        };
        let hashed = std::mem::take(&mut self.hashed);
        if let Some(outcome @ (Ok(_) | Err(Stop::NotStarted { .. } | Stop::Panic { .. }))) = outcome {
            let mut prints = String::new();
            if capture != Capture::Nothing {
                match self.prints.recv_timeout(GRACE) {
                    Ok(printed) => prints = printed.text(),
                    // The program has moved its stderr: do not wait for it again.
                    Err(_) => self.prints = mpsc::channel().1,
                }
            }
            return Ok(Attempt::Done(Reply { outcome, prints, hashed, is_suspect: false }));
        }
        let status =
            self.child.end().map_err(|cause| Error::new(format!("cannot wait for a program: {cause}")))?;
        let last = self.last_prints.recv_timeout(GRACE).unwrap_or_default();
        let overflowed = last.ends_in_overflow();
        let prints = self.prints.try_recv().unwrap_or(last);
        let outcome = match (outcome, os::signal(status)) {
            (Some(outcome), _) => outcome,
            (None, Some(signal)) if os::comes_from_outside(signal) => {
                return Ok(Attempt::Disturbed(format!("it was ended by signal {signal}")));
            }
            (None, _) if !self.ready => {
                return Err(Error::new(format!("a program did not start ({status}): {}", prints.text())));
            }
            (None, Some(signal)) if overflowed || signal == os::WINDOWS_STACK_OVERFLOW => {
                Err(Stop::StackOverflow)
            }
            (None, None) => Err(Stop::EarlyExit { code: status.code().unwrap_or(0) }),
            (None, signal) => Err(Stop::Crash { signal }),
        };
        let prints = if capture != Capture::Nothing { prints.text() } else { String::new() };
        Ok(Attempt::Done(Reply { outcome, prints, hashed, is_suspect: false }))
    }

    fn next_outcome(&mut self, patience: Patience) -> Waited {
        loop {
            // Starting is not the call's time: an antivirus can make it long.
            let patience = if self.ready {
                patience
            } else {
                Patience { cpu: GRACE, asleep: patience.asleep.max(GRACE) }
            };
            match self.next_line(patience) {
                Waited::Line(Ok(line)) if !self.ready && line.starts_with(wire::READY) => self.ready = true,
                Waited::Line(Ok(line)) if !self.hashed && line.starts_with(wire::HASHED) => {
                    self.hashed = true
                }
                Waited::Line(line) => return Waited::Line(line.and_then(interpret)),
                other => return other,
            }
        }
    }

    fn next_line(&mut self, patience: Patience) -> Waited {
        let started = Instant::now();
        // Taken at the first tick: most calls are over before it.
        let mut cpu_at_start = None;
        let (mut asleep, mut stopped) = (Duration::ZERO, Duration::ZERO);
        loop {
            match self.lines.recv_timeout(TICK) {
                Ok(line) => return Waited::Line(line),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => match self.child.0.try_wait() {
                    Ok(None) => thread::sleep(TICK / 50),
                    _ => return Waited::Ended,
                },
            }
            if let Some(usage) = self.child.usage() {
                if usage.cpu.saturating_sub(*cpu_at_start.get_or_insert(usage.cpu)) > patience.cpu {
                    return Waited::Line(Err(Stop::TimeLimit));
                }
                // The runtime counts the heap; this catches what goes around it.
                if usage.resident > 3 * self.budget.memory + self.budget.stack || usage.threads > THREADS {
                    return Waited::Line(Err(Stop::MemoryLimit));
                }
            }
            // Ticks are counted, not timed, so that a stalled machine adds nothing.
            match self.child.activity() {
                Activity::Busy => {}
                Activity::Asleep => asleep += TICK,
                Activity::Stopped => stopped += TICK,
            }
            if stopped > STOPPED
                || started.elapsed() > BACKSTOP * self.budget.time.max(Duration::from_secs(1))
            {
                return Waited::Stalled;
            }
            if asleep > patience.asleep {
                self.timed_by_the_wall = cpu_at_start.is_none();
                return Waited::Line(Err(Stop::TimeLimit));
            }
        }
    }
}

fn read_lines(pipe: impl Read, cap: usize) -> impl Iterator<Item = Outcome> {
    let mut pipe = BufReader::new(pipe);
    std::iter::from_fn(move || {
        let mut line = Vec::new();
        pipe.by_ref().take(cap as u64 + 2).read_until(b'\n', &mut line).ok()?;
        match line.pop()? {
            b'\n' => Some(String::from_utf8(line).map_err(|_| Stop::Crash { signal: None })),
            _ => (line.len() > cap).then_some(Err(Stop::AnswerTooLarge)),
        }
    })
}

fn interpret(mut line: String) -> Outcome {
    let tag = (!line.is_empty()).then(|| line.remove(0));
    Err(match tag {
        Some(wire::ANSWER) => return Ok(line),
        Some(wire::TOO_LARGE) => Stop::AnswerTooLarge,
        Some(wire::MEMORY) => Stop::MemoryLimit,
        Some(tag @ (wire::PANIC | wire::NOT_STARTED)) => match line.parse::<Term>().as_ref().map(Term::parts)
        {
            Ok([Term::Str(message), Term::Str(file), Term::Int(line)]) => {
                let (file, line) = (file.replace('\\', "/"), *line as u32);
                match tag {
                    wire::PANIC => Stop::Panic { message: message.clone(), file, line },
                    _ => Stop::NotStarted { at: Some((file, line)) },
                }
            }
            _ => Stop::Crash { signal: None },
        },
        _ => Stop::Crash { signal: None },
    })
}
