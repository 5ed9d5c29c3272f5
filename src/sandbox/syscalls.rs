//! seccomp: which system calls a child can make.

use std::collections::BTreeMap;
use std::{env, process, thread};

#[allow(clippy::wildcard_imports)] // a list of system calls
use libc::*;
use seccompiler::SeccompCmpOp::{Eq, MaskedEq};
use seccompiler::{
    BpfProgram, Error, SeccompAction, SeccompCmpArgLen, SeccompCmpOp, SeccompCondition, SeccompFilter,
    SeccompRule,
};

use super::Guest;

type Rules = BTreeMap<c_long, Vec<SeccompRule>>;

/// With this error the C library falls back from `clone3`, whose flags a filter cannot read.
const REFUSE: SeccompAction = SeccompAction::Errno(ENOSYS as u32);

/// All that a program may do freely. Landlock decides which files.
#[rustfmt::skip]
const HARMLESS: &[c_long] = &[
    SYS_read, SYS_write, SYS_readv, SYS_writev, SYS_pread64, SYS_pwrite64, SYS_lseek, SYS_close, SYS_dup, SYS_dup3,
    SYS_pipe2, SYS_ppoll, SYS_fstat, SYS_newfstatat, SYS_statx, SYS_faccessat, SYS_readlinkat, SYS_getcwd,
    SYS_getdents64, SYS_mkdirat, SYS_unlinkat, SYS_renameat2, SYS_ftruncate, SYS_fsync, SYS_fdatasync,
    SYS_brk, SYS_mmap, SYS_munmap, SYS_mremap, SYS_mprotect, SYS_madvise,
    SYS_rt_sigaction, SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_sigaltstack, SYS_restart_syscall,
    SYS_futex, SYS_sched_yield, SYS_sched_getaffinity, SYS_set_tid_address, SYS_set_robust_list, SYS_rseq,
    SYS_nanosleep, SYS_clock_nanosleep, SYS_clock_gettime, SYS_gettimeofday, SYS_getrandom,
    SYS_getpid, SYS_getppid, SYS_gettid, SYS_getuid, SYS_geteuid, SYS_getgid, SYS_getegid, SYS_uname,
    SYS_execve, SYS_exit, SYS_exit_group,
];

/// Older spellings of the same.
#[cfg(target_arch = "x86_64")]
const HARMLESS_HERE: &[c_long] = &[
    SYS_arch_prctl,
    SYS_access,
    SYS_dup2,
    SYS_poll,
    SYS_readlink,
    SYS_mkdir,
    SYS_rmdir,
    SYS_unlink,
    SYS_rename,
];
#[cfg(not(target_arch = "x86_64"))]
const HARMLESS_HERE: &[c_long] = &[];

/// The compiler runs none of the submission's code, and its linker's needs vary: it is only
/// kept from sockets, from other processes, and from leaving its process group.
const NOT_FOR_THE_COMPILER: &[c_long] =
    &[SYS_socket, SYS_io_uring_setup, SYS_kill, SYS_ptrace, SYS_setsid, SYS_setpgid];

/// Tries a filter on a thread that ends at once.
pub fn probe() -> Result<(), Error> {
    thread::spawn(|| restrict(Guest::Compiler(&[]))).join().expect("installing a filter does not panic")
}

pub fn restrict(guest: Guest<'_>) -> Result<(), Error> {
    let always = |calls: &[c_long]| calls.iter().map(|call| (*call, Vec::new())).collect::<Rules>();
    let (rules, listed, others) = match guest {
        Guest::Compiler(_) => (always(NOT_FOR_THE_COMPILER), REFUSE, SeccompAction::Allow),
        Guest::Program => {
            let mut rules = always(&[HARMLESS, HARMLESS_HERE].concat());
            rules.extend(conditional()?);
            (rules, SeccompAction::Allow, REFUSE)
        }
    };
    let filter: BpfProgram =
        SeccompFilter::new(rules, others, listed, env::consts::ARCH.try_into()?)?.try_into()?;
    seccompiler::apply_filter(&filter)
}

/// What a program may do with certain arguments only.
fn conditional() -> Result<Rules, Error> {
    let when = |argument: u8, test: SeccompCmpOp, values: &[c_int]| {
        let condition = |value: c_int| {
            SeccompCondition::new(argument, SeccompCmpArgLen::Dword, test.clone(), value as u64)
        };
        values.iter().map(|value| SeccompRule::new(vec![condition(*value)?])).collect::<Result<Vec<_>, _>>()
    };
    let itself = [process::id() as c_int];
    let no_new_limit = SeccompCondition::new(2, SeccompCmpArgLen::Qword, Eq, 0)?;
    // Before Linux 6.2, Landlock lets a file that is only read be truncated.
    let modes = [O_RDONLY, O_WRONLY, O_RDWR, O_WRONLY | O_TRUNC, O_RDWR | O_TRUNC];
    Ok(Rules::from([
        (SYS_clone, when(0, MaskedEq(CLONE_THREAD as u64), &[CLONE_THREAD])?),
        (SYS_kill, when(0, Eq, &itself)?),
        (SYS_tgkill, when(0, Eq, &itself)?),
        // `F_SETOWN` would signal another process.
        (SYS_fcntl, when(1, Eq, &[F_GETFD, F_SETFD, F_GETFL, F_DUPFD_CLOEXEC])?),
        (SYS_prctl, when(0, Eq, &[PR_SET_NAME])?),
        (SYS_prlimit64, vec![SeccompRule::new(vec![no_new_limit])?]),
        (SYS_openat, when(2, MaskedEq((O_ACCMODE | O_TRUNC) as u64), &modes)?),
    ]))
}
