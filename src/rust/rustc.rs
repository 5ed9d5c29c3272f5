//! Finds `rustc` and runs it, within limits.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;
use std::{env, thread};

use super::diagnostic::{self, Diagnostic};
use crate::error::{Error, Result};
use crate::run::Guest;
use crate::run::os::{self, Activity, Ceilings, OwnedChild};
use crate::run::{ATTEMPTS, Attempt, launch};

pub const CPU_SECONDS: u64 = 10;
pub const MEMORY_GIB: u64 = 4;
const TICK: Duration = Duration::from_millis(100);
/// Ticks are counted, not timed, so that a suspended machine adds nothing.
const WALL_CLOCK_TICKS: u64 = 300 * CPU_SECONDS;
const STOPPED_TICKS: u64 = 20;
const MESSAGES_CAP: u64 = 16 << 20;

/// A short compilation spends half its time on page faults. These are for rustc's allocator, and the linker's.
const LARGE_PAGES: [(&str, &str); 3] = [
    ("MALLOC_CONF", JEMALLOC),
    ("_RJEM_MALLOC_CONF", JEMALLOC),
    ("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1"),
];
const JEMALLOC: &str = if cfg!(target_os = "linux") { "thp:always,dirty_decay_ms:-1,narenas:1" } else { "" };

const LINKERS: &[&str] = &["cc", "ld", "ld.bfd", "ld.gold", "ld.lld"];

pub struct Rustc {
    path: PathBuf,
    /// What it needs beyond the system's libraries: its own, and the linker.
    pub tools: Vec<PathBuf>,
    /// Where the linker is.
    search_path: OsString,
    /// All that `rustc -vV` says.
    pub version: String,
}

/// How a compilation ended.
pub enum Compiled<T> {
    Done(T),
    Refused(Vec<Diagnostic>),
    OverLimit,
}

impl<T> Compiled<T> {
    pub fn and_then<U>(self, next: impl FnOnce(T) -> Result<Compiled<U>>) -> Result<Compiled<U>> {
        match self {
            Compiled::Done(made) => next(made),
            Compiled::Refused(errors) => Ok(Compiled::Refused(errors)),
            Compiled::OverLimit => Ok(Compiled::OverLimit),
        }
    }

    /// In the course's own code, a refusal is the author's fault.
    pub fn in_course(self, what: &str) -> Result<T> {
        match self {
            Compiled::Done(made) => Ok(made),
            Compiled::Refused(errors) => {
                Err(Error::new(format!("{what} does not compile:\n{}", diagnostic::rendered(&errors))))
            }
            Compiled::OverLimit => Err(Error::new(format!("rustc ran out of time or memory on {what}"))),
        }
    }
}

impl Rustc {
    /// `RUSTC`, or the one on the `PATH`.
    pub fn find() -> Result<Rustc> {
        let name = env::var_os("RUSTC").unwrap_or_else(|| "rustc".into());
        let sysroot = PathBuf::from(ask(Path::new(&name), "--print=sysroot")?.trim());
        // Past rustup's proxy, which costs as much as parsing a submission.
        let direct = sysroot.join("bin").join(format!("rustc{}", env::consts::EXE_SUFFIX));
        let path = if direct.is_file() { direct } else { name.into() };
        let folders: Vec<PathBuf> = env::var_os("PATH").iter().flat_map(env::split_paths).collect();
        let find = |tool: &&str| folders.iter().map(|folder| folder.join(tool)).find(|path| path.is_file());
        let linkers: Vec<PathBuf> = LINKERS.iter().filter_map(find).collect();
        let search_path =
            env::join_paths(linkers.iter().filter_map(|linker| linker.parent())).unwrap_or_default();
        let tools = [vec![sysroot.join("lib")], linkers].concat();
        Ok(Rustc { version: ask(&path, "-vV")?, path, tools, search_path })
    }

    /// Runs in `folder`, whose own path appears in nothing that comes out. Given `sandbox`,
    /// it reads nothing else but that folder of libraries and its tools.
    pub fn run(&self, folder: &Path, arguments: &[OsString], sandbox: Option<&Path>) -> Result<Compiled<()>> {
        let mut last = String::new();
        for _ in 0..ATTEMPTS {
            match self.attempt(folder, arguments, sandbox)? {
                Attempt::Done(compiled) => return Ok(compiled),
                Attempt::Disturbed(how) => last = how,
            }
        }
        Err(Error::new(format!(
            "rustc failed {ATTEMPTS} times, for a reason outside the code that it compiled: {last}"
        )))
    }

    fn attempt(
        &self,
        folder: &Path,
        arguments: &[OsString],
        sandbox: Option<&Path>,
    ) -> Result<Attempt<Compiled<()>>> {
        let mut remap = OsString::from("--remap-path-prefix=");
        remap.extend([folder.as_os_str(), "=".as_ref()]);
        let ceilings =
            Ceilings { address_space: MEMORY_GIB << 30, file_size: 256 << 20, cpu_seconds: CPU_SECONDS };
        let readable = sandbox.map(|libraries| [&self.tools[..], &[libraries.to_owned()]].concat());
        let mut command = launch::command(&self.path, ceilings, readable.as_deref().map(Guest::Compiler));
        if sandbox.is_some() {
            command.env("PATH", &self.search_path);
        }
        command.envs(LARGE_PAGES);
        command.args(["--cap-lints=allow", "--error-format=json", "-Coverflow-checks", "-Cembed-bitcode=no"]);
        command.arg(remap).args(arguments).current_dir(folder).env("TMPDIR", folder);
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut child = OwnedChild::spawn(&mut command).map_err(Error::io("run", &self.path))?;

        let mut pipe = child.0.stderr.take().expect("it is piped");
        let (done, messages) = mpsc::channel();
        thread::spawn(move || {
            let mut bytes = Vec::new();
            let _ = pipe.by_ref().take(MESSAGES_CAP).read_to_end(&mut bytes);
            let _ = io::copy(&mut pipe, &mut io::sink());
            done.send(String::from_utf8_lossy(&bytes).into_owned())
        });
        let (mut ticks, mut stopped) = (0, 0);
        let messages = loop {
            if let Ok(messages) = messages.recv_timeout(TICK) {
                break messages;
            }
            ticks += 1;
            stopped += u64::from(child.activity() == Activity::Stopped);
            if ticks > WALL_CLOCK_TICKS || stopped > STOPPED_TICKS {
                return Ok(Attempt::Disturbed("it was stopped, or got no processor".to_owned()));
            }
        };
        let status = child.0.wait().map_err(Error::io("wait for", &self.path))?;
        let mut errors = diagnostic::read(&messages);
        for error in &mut errors {
            error.rendered = error.rendered.replace(&*folder.to_string_lossy(), ".");
        }
        Ok(match (status.code(), os::signal(status)) {
            (Some(0), _) => Attempt::Done(Compiled::Done(())),
            (Some(1), _) if !errors.is_empty() => Attempt::Done(Compiled::Refused(errors)),
            (_, Some(signal)) if !os::comes_from_outside(signal) => Attempt::Done(Compiled::OverLimit),
            _ => Attempt::Disturbed(format!("{status}\n{messages}")),
        })
    }
}

fn ask(rustc: &Path, question: &str) -> Result<String> {
    // Away from any `rust-toolchain.toml` among the submissions.
    let output = Command::new(rustc).arg(question).current_dir("/").output();
    let cause = match output {
        Ok(output) if output.status.success() => {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        Ok(output) => String::from_utf8_lossy(&output.stderr).trim().to_owned(),
        Err(cause) => cause.to_string(),
    };
    Err(Error::new(format!(
        "cannot run `{}`: {cause}\nGrading compiles Rust code: install Rust, or set RUSTC to the path of rustc.",
        rustc.display()
    )))
}
