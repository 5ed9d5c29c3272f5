//! The loop that reads calls and writes answers.

use std::backtrace::Backtrace;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::panic::{self, AssertUnwindSafe, Location, PanicHookInfo};
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{env, mem, process, thread};

use super::data::{Data, Room};
use super::system::{self, send};
use super::{heap, prints, wire};
use crate::term::Term;

/// Gives the answer to a call, or `None` when that is too large.
pub type Answerer<'a> = &'a (dyn Fn(&Term) -> Option<Term> + Sync);

const READ_BUFFER_BYTES: usize = 64 * 1024;
/// On each line from the grader, a tag and a seed of one byte each come before the call.
const TAG_AND_SEED_BYTES: usize = 2;
/// How many characters of a panic's message are sent.
const LONGEST_MESSAGE: usize = 500;

/// The reply that reports the current call's panic, if it had one.
static LAST_PANIC: Mutex<Option<String>> = Mutex::new(None);
/// Whether the current call's panic is to print its frames.
static IS_TRACED: AtomicBool = AtomicBool::new(false);

/// Answers calls until there are no more. The program's arguments are its stack and its memory,
/// in bytes.
pub fn serve(answer: Answerer<'_>) {
    let stack = number_argument(1).expect("the grader starts this program");
    let memory = number_argument(2).expect("the grader starts this program");
    let calls = system::connect().expect("the grader opens the standard streams");
    panic::set_hook(Box::new(record_panic));
    send(format!("{}\n", wire::READY).as_bytes());

    let mut calls = BufReader::with_capacity(READ_BUFFER_BYTES, calls);
    // Calls run in a thread, since only there can we choose the size of the stack. A thread draws the
    // keys of its hash tables once, and each call has its own seed. So after a call that made a hash
    // table, a new thread takes over.
    loop {
        let work = || {
            system::enlarge_stack_pages(stack);
            while !system::has_hashed() {
                answer_one(&mut calls, answer, memory);
            }
            // This clears `has_hashed`, or the next thread would stop before its first call. The seed does
            // not matter, since each call sets its own.
            system::seed_hashes(0);
        };
        thread::scope(|scope| {
            let thread = thread::Builder::new().stack_size(stack).spawn_scoped(scope, work);
            let thread = thread.expect("there is room for the stack");
            thread.join().expect("the grader sends terms");
        });
    }
}

fn number_argument(index: usize) -> Option<usize> {
    env::args().nth(index)?.parse().ok()
}

fn answer_one(calls: &mut BufReader<File>, answer: Answerer<'_>, memory: usize) {
    let mut line = String::new();
    let bytes_read = calls.read_line(&mut line).unwrap_or(0);
    if bytes_read == 0 {
        process::exit(0);
    }
    // A line is a tag, one digit that seeds the hash tables, then the call.
    let [_tag, seed, ..] = *line.as_bytes() else { panic!("the grader sends a tag and a seed") };
    let call_text = &line[TAG_AND_SEED_BYTES..];
    let call: Term = call_text.parse().expect("the grader sends terms");
    system::seed_hashes(seed);
    let run = || {
        system::limit_memory(memory);
        let result = panic::catch_unwind(AssertUnwindSafe(|| answer(&call)));
        heap::lift_memory_limit();
        result
    };
    IS_TRACED.store(line.starts_with(wire::TRACED), Relaxed);
    let result = if line.starts_with(wire::QUIET) { run() } else { prints::keep(run) };
    let mut reply = reply_to(&result);
    if system::has_hashed() {
        reply = format!("{}\n{reply}", wire::HASHED);
    }
    send(reply.as_bytes());
}

fn reply_to(result: &thread::Result<Option<Term>>) -> String {
    // The recorded panic is always cleared, so that one which the call caught is not blamed on the next call.
    let last_panic = match LAST_PANIC.lock() {
        Ok(mut last) => last.take(),
        Err(_) => None,
    };
    match result {
        Ok(Some(term)) => format!("{}{term}\n", wire::ANSWER),
        Ok(None) => format!("{}\n", wire::TOO_LARGE),
        Err(_) => last_panic.unwrap_or_else(unrecorded_panic_reply),
    }
}

/// The reply for a panic that went past our hook, as when the program has set its own.
fn unrecorded_panic_reply() -> String {
    let message = "";
    let location = None;
    panic_reply(message, location)
}

/// Turns what a function returned into a term, outside the call's memory limit.
pub fn encode(answer: impl Data) -> Option<Term> {
    heap::lift_memory_limit();
    let term = Room::fit(&answer);
    if term.is_none() {
        // Dropping something this deep would overflow the stack.
        mem::forget(answer);
    }
    term
}

fn record_panic(info: &PanicHookInfo<'_>) {
    let message = panic_message(info);
    let reply = panic_reply(message, info.location());
    if IS_TRACED.load(Relaxed) {
        print_frames();
    }
    let Ok(mut last) = LAST_PANIC.lock() else { return };
    // After a thread panics, `join().unwrap()` panics in turn with a message that ends in `Any { .. }`.
    // The first panic says more, so it is kept.
    let is_repeat = last.is_some() && message.ends_with("Any { .. }");
    if !is_repeat {
        *last = Some(reply);
    }
}

fn panic_message<'a>(info: &'a PanicHookInfo<'_>) -> &'a str {
    if let Some(formatted) = info.payload().downcast_ref::<String>() {
        return formatted;
    }
    if let Some(literal) = info.payload().downcast_ref::<&str>() {
        return literal;
    }
    ""
}

fn panic_reply(message: &str, location: Option<&Location<'_>>) -> String {
    let is_todo = message.starts_with("not yet implemented") || message.starts_with("not implemented");
    let tag = if is_todo { wire::NOT_STARTED } else { wire::PANIC };
    let shortened: String = message.chars().take(LONGEST_MESSAGE).collect();
    let file = location.map_or("", Location::file);
    let line = location.map_or(0, Location::line);
    let about = (shortened, file.to_owned(), line).to_term();
    format!("{tag}{about}\n")
}

/// Prints `file:line` for each frame of the stack. The standard library's frames have absolute paths, and
/// are left out.
fn print_frames() {
    heap::lift_memory_limit();
    prints::start_again();
    let trace = Backtrace::force_capture().to_string();
    for line in trace.lines() {
        if let Some(location) = line.trim().strip_prefix("at ")
            && let Some((place, _column)) = location.rsplit_once(':')
            && !Path::new(place).has_root()
        {
            prints::print(format_args!("{place}"), "\n");
        }
    }
}
