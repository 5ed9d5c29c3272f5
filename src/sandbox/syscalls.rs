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

use crate::run::Guest;

/// A system call matches if one of its rules does. With no rule, it always matches.
type Rules = BTreeMap<c_long, Vec<SeccompRule>>;

/// With this error the C library falls back from `clone3`, whose flags a filter cannot read.
const REFUSE: SeccompAction = SeccompAction::Errno(ENOSYS as u32);

/// The positions of a system call's arguments.
const FIRST: u8 = 0;
const SECOND: u8 = 1;
const THIRD: u8 = 2;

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

/// What an asynchronous runtime needs, as under `#[tokio::test]`. A pair of sockets leads only back to the program.
const FOR_AN_EVENT_LOOP: &[c_long] = &[
    SYS_epoll_create1,
    SYS_epoll_ctl,
    SYS_epoll_pwait,
    #[cfg(target_arch = "x86_64")]
    SYS_epoll_wait,
    SYS_eventfd2,
    SYS_socketpair,
];

/// The compiler runs none of the submission's code, and its linker's needs vary: it is only
/// kept from sockets, from other processes, and from leaving its process group.
const NOT_FOR_THE_COMPILER: &[c_long] =
    &[SYS_socket, SYS_io_uring_setup, SYS_kill, SYS_ptrace, SYS_setsid, SYS_setpgid];

/// Tries a filter on a thread that ends at once.
pub fn probe() -> Result<(), Error> {
    thread::spawn(|| restrict(Guest::Compiler(&[]))).join().expect("installing a filter does not panic")
}

/// From now on, this thread and all that it starts can make only the calls that `guest` needs.
pub fn restrict(guest: Guest<'_>) -> Result<(), Error> {
    let filter = match guest {
        Guest::Compiler(_) => allow_all_but(with_any_arguments(NOT_FOR_THE_COMPILER), REFUSE)?,
        Guest::Program(_) => allow_only(for_a_program()?)?,
        Guest::Command => {
            // Filters add up, and the harsher answer wins.
            seccompiler::apply_filter(&allow_all_but(sockets_and_processes()?, SeccompAction::KillProcess)?)?;
            let mut rules = for_a_program()?;
            rules.extend(with_any_arguments(FOR_AN_EVENT_LOOP));
            allow_only(rules)?
        }
    };
    seccompiler::apply_filter(&filter)
}

fn for_a_program() -> Result<Rules, Error> {
    let mut rules = with_any_arguments(HARMLESS);
    rules.extend(with_any_arguments(HARMLESS_HERE));
    rules.extend(with_certain_arguments()?);
    Ok(rules)
}

fn sockets_and_processes() -> Result<Rules, Error> {
    let mut rules = with_any_arguments(&[SYS_socket]);
    // This is `clone` without the flag for a thread.
    rules.insert(SYS_clone, one_of(FIRST, MaskedEq(CLONE_THREAD as u64), &[0])?);
    #[cfg(target_arch = "x86_64")]
    rules.extend(with_any_arguments(&[SYS_fork, SYS_vfork]));
    Ok(rules)
}

fn allow_only(rules: Rules) -> Result<BpfProgram, Error> {
    let architecture = env::consts::ARCH.try_into()?;
    let filter = SeccompFilter::new(rules, REFUSE, SeccompAction::Allow, architecture)?;
    Ok(filter.try_into()?)
}

fn allow_all_but(rules: Rules, refusal: SeccompAction) -> Result<BpfProgram, Error> {
    let architecture = env::consts::ARCH.try_into()?;
    let filter = SeccompFilter::new(rules, SeccompAction::Allow, refusal, architecture)?;
    Ok(filter.try_into()?)
}

fn with_any_arguments(calls: &[c_long]) -> Rules {
    calls.iter().map(|call| (*call, Vec::new())).collect()
}

/// What a program may do with certain arguments only.
fn with_certain_arguments() -> Result<Rules, Error> {
    let mut rules = Rules::new();

    // It may start a thread and name it, but it may not start a process.
    rules.insert(SYS_clone, one_of(FIRST, MaskedEq(CLONE_THREAD as u64), &[CLONE_THREAD])?);
    rules.insert(SYS_prctl, one_of(FIRST, Eq, &[PR_SET_NAME])?);

    // It may signal only itself. `F_SETOWN` is left out, since it would signal another process.
    let itself = process::id() as c_int;
    rules.insert(SYS_kill, one_of(FIRST, Eq, &[itself])?);
    rules.insert(SYS_tgkill, one_of(FIRST, Eq, &[itself])?);
    rules.insert(SYS_fcntl, one_of(SECOND, Eq, &[F_GETFD, F_SETFD, F_GETFL, F_DUPFD_CLOEXEC])?);

    // It may read its limits but not set them: the pointer to a new limit must be null.
    let no_new_limit = SeccompCondition::new(THIRD, SeccompCmpArgLen::Qword, Eq, 0)?;
    rules.insert(SYS_prlimit64, vec![SeccompRule::new(vec![no_new_limit])?]);

    // It may truncate only a file that it opens for writing. Before Linux 6.2, Landlock does not check that.
    let mode_bits = (O_ACCMODE | O_TRUNC) as u64;
    let modes = [O_RDONLY, O_WRONLY, O_RDWR, O_WRONLY | O_TRUNC, O_RDWR | O_TRUNC];
    rules.insert(SYS_openat, one_of(THIRD, MaskedEq(mode_bits), &modes)?);

    Ok(rules)
}

/// Rules that match when this argument, compared in this way, is one of `values`.
fn one_of(argument: u8, comparison: SeccompCmpOp, values: &[c_int]) -> Result<Vec<SeccompRule>, Error> {
    let mut rules = Vec::new();
    for &value in values {
        let condition =
            SeccompCondition::new(argument, SeccompCmpArgLen::Dword, comparison.clone(), value as u64)?;
        rules.push(SeccompRule::new(vec![condition])?);
    }
    Ok(rules)
}
