//! Finds `rustc` and runs it, within limits.

use std::collections::BTreeMap;
use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use super::diagnostic::{self, Diagnostic};
use super::recipe::OVERFLOW_LINT;
use crate::error::{Error, Result};
use crate::run::os::{self, Activity, Ceilings, GIB, MIB, OwnedChild};
use crate::run::{ATTEMPTS, Attempt, Guest, launch, read_in_background};

pub const CPU_SECONDS: u64 = 10;
pub const MEMORY_GIB: u64 = 4;
/// A whole package, with its tests and its crates' macros, may take this long.
pub const CPU_SECONDS_OF_A_PACKAGE: u64 = 60;
const MESSAGES_CAP: u64 = 16 * MIB;

/// How often rustc is looked at. Ticks are counted, not timed, so that a suspended machine adds nothing.
const TICK: Duration = Duration::from_millis(100);
/// It is given up after thirty times its limit on the wall clock, or once it has been stopped for two seconds.
const WALL_CLOCK_TICKS: u64 = 300 * CPU_SECONDS;
const STOPPED_TICKS: u64 = 20;

/// The exit code of rustc when the code has errors.
const REFUSED: i32 = 1;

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
    pub(super) sysroot: PathBuf,
    /// What it needs beyond the system's libraries: its own, and the linker.
    pub tools: Vec<PathBuf>,
    /// Where the linker is.
    search_path: OsString,
    /// All that `rustc -vV` says.
    pub version: String,
    /// How long one compilation may take.
    pub cpu_seconds: u64,
}

/// One call of rustc.
pub struct Compilation<'a> {
    /// It runs there, and that path appears in nothing that comes out.
    pub folder: &'a Path,
    pub arguments: &'a [OsString],
    /// What `env!` reads.
    pub variables: &'a BTreeMap<String, OsString>,
    /// With this folder of libraries, rustc reads nothing else but its tools.
    pub sandbox: Option<&'a Path>,
}

/// How clippy, rustfmt or the linker ended by itself.
pub(super) struct ToolExit {
    pub succeeded: bool,
    pub messages: String,
}

/// How a compilation ended.
#[derive(Clone)]
pub enum Compiled<T> {
    Done(T),
    Refused(Vec<Diagnostic>),
    OverLimit,
}

impl<T> Compiled<T> {
    /// Goes on with `next` if something was made. A failure stays as it is.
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
        // This goes past rustup's proxy, which costs as much as parsing a submission.
        let direct = sysroot.join("bin").join(format!("rustc{}", env::consts::EXE_SUFFIX));
        let path = if direct.is_file() { direct } else { PathBuf::from(name) };

        let linkers: Vec<PathBuf> = LINKERS.iter().filter_map(|linker| on_the_path(linker)).collect();
        let linker_folders = linkers.iter().filter_map(|linker| linker.parent());
        let search_path = env::join_paths(linker_folders).unwrap_or_default();
        let mut tools = vec![sysroot.join("lib")];
        tools.extend(linkers);
        Ok(Rustc { version: ask(&path, "-vV")?, path, sysroot, tools, search_path, cpu_seconds: CPU_SECONDS })
    }

    /// The platform that it runs on, such as `x86_64-unknown-linux-gnu`.
    pub fn host(&self) -> &str {
        self.version.lines().find_map(|line| line.strip_prefix("host: ")).unwrap_or_default()
    }

    /// Another tool of the same toolchain, or else the one of that name on the `PATH`.
    pub fn beside(&self, tool: &str) -> PathBuf {
        let own = self.path.with_file_name(format!("{tool}{}", env::consts::EXE_SUFFIX));
        if own.is_file() { own } else { PathBuf::from(tool) }
    }

    pub fn run(&self, compilation: &Compilation<'_>) -> Result<Compiled<()>> {
        let mut disturbance = String::new();
        for _ in 0..ATTEMPTS {
            let command = self.command(compilation);
            match self.attempt(command, compilation.folder)? {
                Attempt::Done(compiled) => return Ok(compiled),
                Attempt::Disturbed(how) => disturbance = how,
            }
        }
        let message = format!(
            "rustc failed {ATTEMPTS} times, for a reason outside the code that it compiled: {disturbance}"
        );
        Err(Error::new(message))
    }

    /// Runs another `program` of the toolchain. `None` if it runs into a limit.
    pub(super) fn run_other(
        &self,
        program: &Path,
        command: impl Fn() -> Result<Command>,
    ) -> Result<Option<ToolExit>> {
        let mut disturbance = "it did not end".to_owned();
        for _ in 0..ATTEMPTS {
            let mut child = OwnedChild::spawn(&mut command()?).map_err(Error::io("run", program))?;
            let Some(messages) = wait_for_messages(&mut child) else { continue };
            let status = child.process.wait().map_err(Error::io("wait for", program))?;
            if status.success() || status.code() == Some(REFUSED) {
                return Ok(Some(ToolExit { succeeded: status.success(), messages }));
            }
            if is_over_limit(status) {
                return Ok(None);
            }
            disturbance = format!("{status}\n{messages}");
        }
        Err(Error::new(format!("{} failed {ATTEMPTS} times: {disturbance}", program.display())))
    }

    fn command(&self, compilation: &Compilation<'_>) -> Command {
        let Compilation { folder, arguments, variables, sandbox } = *compilation;
        let mut command = self.limited(&self.path, folder, sandbox);
        let mut without_folder = OsString::from("--remap-path-prefix=");
        without_folder.push(folder);
        without_folder.push("=");
        command.arg("--error-format=json").arg(without_folder).args(arguments);
        command.envs(variables);
        command
    }

    /// Runs rustc or another `program` of its toolchain in `folder`, as a [`Compilation`] describes.
    pub(super) fn limited(&self, program: &Path, folder: &Path, sandbox: Option<&Path>) -> Command {
        let mut command = match sandbox {
            Some(libraries) => self.confined_command(program, libraries),
            None => launch::command(program, self.ceilings(), None),
        };
        command.current_dir(folder).env("TMPDIR", folder).envs(LARGE_PAGES);
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
        command
    }

    fn ceilings(&self) -> Ceilings {
        Ceilings {
            address_space: MEMORY_GIB * GIB,
            file_size: 256 * MIB,
            cpu_seconds: self.cpu_seconds,
            stack: os::USUAL_STACK,
        }
    }

    fn confined_command(&self, program: &Path, libraries: &Path) -> Command {
        let mut readable = self.tools.clone();
        readable.push(libraries.to_owned());
        let mut command = launch::command(program, self.ceilings(), Some(Guest::Compiler(&readable)));
        command.env("PATH", &self.search_path);
        command
    }

    fn attempt(&self, mut command: Command, folder: &Path) -> Result<Attempt<Compiled<()>>> {
        let mut child = OwnedChild::spawn(&mut command).map_err(Error::io("run", &self.path))?;
        let Some(messages) = wait_for_messages(&mut child) else { return Ok(Attempt::stalled()) };
        let status = child.process.wait().map_err(Error::io("wait for", &self.path))?;
        Ok(interpret(status, &messages, folder))
    }
}

/// All that rustc prints, or `None` if the machine does not let it finish.
fn wait_for_messages(child: &mut OwnedChild) -> Option<String> {
    let stderr = child.process.stderr.take().expect("it is piped");
    let messages = read_in_background(stderr, MESSAGES_CAP);
    let mut stopped_ticks = 0;
    for _ in 0..=WALL_CLOCK_TICKS {
        if let Ok(text) = messages.recv_timeout(TICK) {
            return Some(text);
        }
        if child.activity() == Activity::Stopped {
            stopped_ticks += 1;
        }
        if stopped_ticks > STOPPED_TICKS {
            break;
        }
    }
    None
}

/// What came of a run in `folder`, given how rustc ended and what it printed.
fn interpret(status: ExitStatus, messages: &str, folder: &Path) -> Attempt<Compiled<()>> {
    let mut errors = diagnostic::read(messages);
    errors.retain(|error| error.code != OVERFLOW_LINT || error.is_in_the_teachers_tests());
    let has_overflow = errors.iter().any(|error| error.code == OVERFLOW_LINT);
    if status.success() && !has_overflow {
        return Attempt::Done(Compiled::Done(()));
    }
    let folder = folder.to_string_lossy().into_owned();
    for error in &mut errors {
        error.rendered = error.rendered.replace(&folder, ".");
    }
    if has_overflow || (status.code() == Some(REFUSED) && !errors.is_empty()) {
        return Attempt::Done(Compiled::Refused(errors));
    }
    if is_over_limit(status) {
        return Attempt::Done(Compiled::OverLimit);
    }
    Attempt::Disturbed(format!("{status}\n{messages}"))
}

fn is_over_limit(status: ExitStatus) -> bool {
    os::signal(status).is_some_and(|signal| !os::comes_from_outside(signal))
}

/// The first file of this name in the folders of the `PATH`.
fn on_the_path(name: &str) -> Option<PathBuf> {
    let folders = env::var_os("PATH")?;
    env::split_paths(&folders).map(|folder| folder.join(name)).find(|path| path.is_file())
}

/// What rustc prints when it is given this one option.
fn ask(rustc: &Path, question: &str) -> Result<String> {
    // It runs away from any `rust-toolchain.toml` among the submissions.
    let output = Command::new(rustc).arg(question).current_dir("/").output();
    let cause = match output {
        Ok(output) if output.status.success() => {
            return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
        }
        Ok(output) => String::from_utf8_lossy(&output.stderr).trim().to_owned(),
        Err(cause) => cause.to_string(),
    };
    let advice = "Grading compiles Rust code: install Rust, or set RUSTC to the path of rustc.";
    Err(Error::new(format!("cannot run `{}`: {cause}\n{advice}", rustc.display())))
}
