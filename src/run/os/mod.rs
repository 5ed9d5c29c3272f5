//! All of the grader's `unsafe`, and all that differs between platforms.
#![allow(unsafe_code)]

#[cfg(feature = "instructor")]
pub mod grading;

use std::io;
use std::process::{Child, Command, ExitStatus};

use std::time::Duration;

#[cfg(target_os = "linux")]
pub use platform::restrain;

/// What the kernel enforces on a child, where it can.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub struct Ceilings {
    pub address_space: u64,
    pub file_size: u64,
    pub cpu_seconds: u64,
}

/// What a running process has used.
pub struct Usage {
    pub cpu: Duration,
    pub resident: usize,
    pub threads: u64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
#[cfg_attr(not(target_os = "linux"), allow(dead_code))]
pub enum Activity {
    /// It runs, or waits for a processor or a disk.
    Busy,
    /// It waits for something else, or the platform does not tell.
    Asleep,
    /// By a signal or a debugger.
    Stopped,
}

/// A child that does not outlive this value.
pub struct OwnedChild(pub Child);

impl OwnedChild {
    pub fn spawn(command: &mut Command) -> io::Result<OwnedChild> {
        command.spawn().map(OwnedChild)
    }

    /// Ends the child and all that it started, and says how it ended.
    pub fn end(&mut self) -> io::Result<ExitStatus> {
        platform::kill_group(self.0.id());
        let _ = self.0.kill();
        self.0.wait()
    }

    /// `None` where the platform does not tell.
    pub fn usage(&self) -> Option<Usage> {
        platform::usage(self.0.id())
    }

    pub fn activity(&self) -> Activity {
        platform::activity(self.0.id())
    }
}

impl Drop for OwnedChild {
    fn drop(&mut self) {
        let _ = self.end();
    }
}

pub const WINDOWS_STACK_OVERFLOW: i32 = 0xC000_00FD_u32 as i32;

/// The signal that ended a process, or Windows' code for an exception.
pub fn signal(status: ExitStatus) -> Option<i32> {
    #[cfg(unix)]
    return std::os::unix::process::ExitStatusExt::signal(&status);
    #[cfg(not(unix))]
    return status.code().filter(|code| *code < 0);
}

/// Whether no fault of a program sends this signal: SIGHUP, SIGINT, SIGQUIT, SIGKILL or SIGTERM.
pub fn comes_from_outside(signal: i32) -> bool {
    matches!(signal, 1 | 2 | 3 | 9 | 15)
}

#[cfg(target_os = "linux")]
mod platform {
    use std::path::Path;
    use std::time::Duration;
    use std::{fs, io};

    use super::{Activity, Ceilings, Usage};

    /// Limits this process, and has it die with the thread that started it, even after `kill -9`.
    pub fn restrain(ceilings: Ceilings) -> io::Result<()> {
        for (resource, limit) in [
            (libc::RLIMIT_CORE, 0),
            (libc::RLIMIT_NOFILE, 1024),
            (libc::RLIMIT_AS, ceilings.address_space),
            (libc::RLIMIT_FSIZE, ceilings.file_size),
            (libc::RLIMIT_CPU, ceilings.cpu_seconds),
        ] {
            // At the soft limit on time the signal is SIGXCPU, which nothing else sends.
            let hard = limit.saturating_add((resource == libc::RLIMIT_CPU).into());
            let limit = libc::rlimit { rlim_cur: limit as _, rlim_max: hard as _ };
            // SAFETY: the pointer is to a live value. This fails only under a lower ceiling.
            unsafe { libc::setrlimit(resource, &limit) };
        }
        // SAFETY: this call takes numbers only.
        match unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        }
    }

    pub fn kill_group(leader: u32) {
        // SAFETY: this call takes numbers only.
        unsafe { libc::killpg(leader as i32, libc::SIGKILL) };
    }

    pub fn usage(pid: u32) -> Option<Usage> {
        let stat = stat(format!("/proc/{pid}").as_ref())?;
        let field = |number: usize| stat.split(' ').nth(number - 3)?.parse::<u64>().ok();
        // SAFETY: these calls take numbers only.
        let (ticks, page) = unsafe { (libc::sysconf(libc::_SC_CLK_TCK), libc::sysconf(libc::_SC_PAGESIZE)) };
        let cpu = Duration::from_secs(field(14)? + field(15)?) / ticks as u32;
        Some(Usage { cpu, threads: field(20)?, resident: field(24)? as usize * page as usize })
    }

    pub fn activity(pid: u32) -> Activity {
        let threads = fs::read_dir(format!("/proc/{pid}/task")).into_iter().flatten().flatten();
        let states: String = threads.filter_map(|thread| stat(&thread.path())?.chars().next()).collect();
        match (states.contains(['T', 't']), states.contains(['R', 'D'])) {
            (true, _) => Activity::Stopped,
            (_, true) => Activity::Busy,
            _ => Activity::Asleep,
        }
    }

    /// The fields of `stat` from the third on: the second is a name, which may hold anything.
    fn stat(task: &Path) -> Option<String> {
        let bytes = fs::read(task.join("stat")).ok()?;
        Some(String::from_utf8_lossy(&bytes).rsplit_once(") ")?.1.to_owned())
    }
}

/// Elsewhere, time is measured on the wall clock and the runtime counts the memory.
#[cfg(not(target_os = "linux"))]
mod platform {
    pub fn kill_group(_: u32) {}

    pub fn usage(_: u32) -> Option<super::Usage> {
        None
    }

    pub fn activity(_: u32) -> super::Activity {
        super::Activity::Asleep
    }
}
