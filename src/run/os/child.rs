//! A child process that is never left behind.

use std::io;
use std::process::{Child, Command, ExitStatus};

#[cfg(not(target_os = "linux"))]
use super::elsewhere as platform;
#[cfg(target_os = "linux")]
use super::linux as platform;
use super::resources::{Activity, Usage};

/// A child that does not outlive this value.
pub struct OwnedChild {
    pub process: Child,
}

impl OwnedChild {
    pub fn spawn(command: &mut Command) -> io::Result<OwnedChild> {
        Ok(OwnedChild { process: command.spawn()? })
    }

    pub fn is_running(&mut self) -> bool {
        self.process.try_wait().is_ok_and(|status| status.is_none())
    }

    /// Ends the child and all that it started, and says how it ended.
    pub fn end(&mut self) -> io::Result<ExitStatus> {
        platform::kill_group(self.process.id());
        let _ = self.process.kill();
        self.process.wait()
    }

    /// `None` where the platform does not tell.
    pub fn usage(&self) -> Option<Usage> {
        platform::usage(self.process.id())
    }

    pub fn activity(&self) -> Activity {
        platform::activity(self.process.id())
    }
}

impl Drop for OwnedChild {
    fn drop(&mut self) {
        let _ = self.end();
    }
}
