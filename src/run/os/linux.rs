//! Limits a process, and reads in `/proc` what it is doing.

use std::path::Path;
use std::time::Duration;
use std::{fs, io};

use walkdir::WalkDir;

use super::resources::{Activity, Ceilings, Usage};

const OPEN_FILES: u64 = 1024;

/// Fields of the file `stat`, by their numbers in `man proc_pid_stat`.
const STATE: usize = 3;
const USER_TICKS: usize = 14;
const SYSTEM_TICKS: usize = 15;
const THREADS: usize = 20;
const RESIDENT_PAGES: usize = 24;

/// Limits this process, and has it die with the thread that started it, even after `kill -9`.
pub fn restrain(ceilings: Ceilings) -> io::Result<()> {
    let limits = [
        (libc::RLIMIT_CORE, 0),
        (libc::RLIMIT_NOFILE, OPEN_FILES),
        (libc::RLIMIT_AS, ceilings.address_space),
        (libc::RLIMIT_FSIZE, ceilings.file_size),
        (libc::RLIMIT_STACK, ceilings.stack),
        (libc::RLIMIT_CPU, ceilings.cpu_seconds),
    ];
    for (resource, soft) in limits {
        // The soft limit on time must come first. Its signal is SIGXCPU, which nothing else sends.
        let hard = if resource == libc::RLIMIT_CPU { soft.saturating_add(1) } else { soft };
        let limit = libc::rlimit { rlim_cur: soft as libc::rlim_t, rlim_max: hard as libc::rlim_t };
        // SAFETY: the pointer is to a live value. This fails only under a lower ceiling.
        unsafe { libc::setrlimit(resource, &limit) };
    }
    // SAFETY: this call takes numbers only.
    let status = unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL) };
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

pub fn kill_group(leader: u32) {
    // SAFETY: this call takes numbers only.
    unsafe { libc::killpg(leader as i32, libc::SIGKILL) };
}

pub fn usage(pid: u32) -> Option<Usage> {
    // SAFETY: this call takes numbers only.
    let ticks_per_second = unsafe { libc::sysconf(libc::_SC_CLK_TCK) };
    // SAFETY: so does this one.
    let page_size = unsafe { libc::sysconf(libc::_SC_PAGESIZE) };

    let stat = StatFile::read(Path::new(&format!("/proc/{pid}")))?;
    let ticks = stat.number(USER_TICKS)? + stat.number(SYSTEM_TICKS)?;
    Some(Usage {
        cpu: Duration::from_secs(ticks) / ticks_per_second as u32,
        threads: stat.number(THREADS)?,
        resident: stat.number(RESIDENT_PAGES)? as usize * page_size as usize,
    })
}

/// A process is stopped if one of its threads is. Otherwise it is busy if one of them is.
pub fn activity(pid: u32) -> Activity {
    let threads = WalkDir::new(format!("/proc/{pid}/task")).min_depth(1).max_depth(1);
    let mut activity = Activity::Asleep;
    for thread in threads {
        // A thread may end at any time.
        let Ok(thread) = thread else { continue };
        let Some(stat) = StatFile::read(thread.path()) else { continue };
        match stat.field(STATE) {
            // It is stopped by a signal, or by a debugger.
            Some("T" | "t") => return Activity::Stopped,
            // It is running, or waiting for a disk.
            Some("R" | "D") => activity = Activity::Busy,
            _ => {}
        }
    }
    activity
}

/// The file `stat` of a process or a thread, such as `412 (program) R 409 ...`.
struct StatFile {
    /// The fields from the state on. Before it comes a name, which may hold spaces and brackets.
    fields: String,
}

impl StatFile {
    fn read(folder: &Path) -> Option<StatFile> {
        let bytes = fs::read(folder.join("stat")).ok()?;
        let text = String::from_utf8_lossy(&bytes);
        let (_id_and_name, fields) = text.rsplit_once(") ")?;
        Some(StatFile { fields: fields.to_owned() })
    }

    fn field(&self, position: usize) -> Option<&str> {
        self.fields.split(' ').nth(position - STATE)
    }

    fn number(&self, position: usize) -> Option<u64> {
        self.field(position)?.parse().ok()
    }
}
