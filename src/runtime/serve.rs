//! The loop that reads calls and writes answers.

use std::backtrace::Backtrace;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{env, mem, process, thread};

use super::data::{Data, Room};
use super::system::{self, send};
use super::{prints, wire};
use crate::term::Term;

/// Gives the answer to a call, or `None` when that is too large.
pub type Answerer<'a> = &'a (dyn Fn(&Term) -> Option<Term> + Sync);

static LAST_PANIC: Mutex<Option<String>> = Mutex::new(None);
static IS_TRACED: AtomicBool = AtomicBool::new(false);

/// Answers calls until there are no more. The program's arguments are its stack and its memory,
/// in bytes.
pub fn serve(answer: Answerer<'_>) {
    let limit = |index: usize| env::args().nth(index).and_then(|bytes| bytes.parse().ok());
    let (stack, memory) = limit(1).zip(limit(2)).expect("the grader starts this program");
    let calls = system::connect().expect("the grader opens the standard streams");
    panic::set_hook(Box::new(record));
    send(format!("{}\n", wire::READY).as_bytes());

    let mut calls = BufReader::with_capacity(1 << 16, calls);
    // Only a thread has the stack that we choose. It draws the keys of its hash tables once, so a
    // call that made one is its last.
    loop {
        let work = || {
            system::enlarge_stack_pages(stack);
            while !system::has_hashed() {
                answer_one(&mut calls, answer, memory);
            }
            system::seed_hashes(0);
        };
        thread::scope(|scope| {
            let thread = thread::Builder::new().stack_size(stack).spawn_scoped(scope, work);
            thread.expect("there is room for the stack").join().expect("the grader sends terms");
        });
    }
}

fn answer_one(calls: &mut BufReader<File>, answer: Answerer<'_>, memory: usize) {
    let mut line = String::new();
    if !matches!(calls.read_line(&mut line), Ok(1..)) {
        process::exit(0);
    }
    let call: Term = line[2..].parse().expect("the grader sends terms");
    system::seed_hashes(line.as_bytes()[1]);
    let run = || {
        system::allow(memory);
        let result = panic::catch_unwind(AssertUnwindSafe(|| answer(&call)));
        system::allow(usize::MAX);
        result
    };
    IS_TRACED.store(line.starts_with(wire::TRACED), Relaxed);
    let result = if line.starts_with(wire::QUIET) { run() } else { prints::keep(run) };
    let panic = LAST_PANIC.lock().map_or(None, |mut last| last.take());
    let reply = match &result {
        Ok(Some(term)) => format!("{}{term}\n", wire::ANSWER),
        Ok(None) => format!("{}\n", wire::TOO_LARGE),
        Err(_) => panic.unwrap_or_else(|| format!("{}(\"\", \"\", 0)\n", wire::PANIC)),
    };
    send(if system::has_hashed() { format!("{}\n{reply}", wire::HASHED) } else { reply }.as_bytes());
}

/// Turns what a function returned into a term, outside the call's memory limit.
pub fn encode(answer: impl Data) -> Option<Term> {
    system::allow(usize::MAX);
    let term = Room::fit(&answer);
    if term.is_none() {
        // Dropping something this deep would overflow the stack.
        mem::forget(answer);
    }
    term
}

fn record(info: &PanicHookInfo<'_>) {
    let payload = info.payload();
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    let message = owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("");
    let is_todo = message.starts_with("not yet implemented") || message.starts_with("not implemented");
    let (file, line) = info.location().map_or(("", 0), |at| (at.file(), at.line()));
    let about = (String::from_iter(message.chars().take(500)), file.to_owned(), line).to_term();
    let reply = format!("{}{about}\n", if is_todo { wire::NOT_STARTED } else { wire::PANIC });
    if IS_TRACED.load(Relaxed) {
        print_frames();
    }
    // `join().unwrap()` only repeats the panic of the thread that it joins.
    if let Ok(mut last) = LAST_PANIC.lock()
        && (last.is_none() || !message.ends_with("Any { .. }"))
    {
        *last = Some(reply);
    }
}

/// Those outside the standard library, which is known by its absolute paths.
fn print_frames() {
    system::allow(usize::MAX);
    prints::start_again();
    let trace = Backtrace::force_capture().to_string();
    for line in trace.lines() {
        if let Some((place, _column)) = line.trim().strip_prefix("at ").and_then(|at| at.rsplit_once(':'))
            && !Path::new(place).has_root()
        {
            prints::print(format_args!("{place}"), "\n");
        }
    }
}
