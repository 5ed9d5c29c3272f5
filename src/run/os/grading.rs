//! What only `tme` itself asks of the kernel.

/// Whatever the grader's own parent left open is not passed on.
#[cfg(target_os = "linux")]
pub fn close_inherited_files() -> std::io::Result<()> {
    let first_after_stderr = libc::STDERR_FILENO + 1;
    // SAFETY: this call takes numbers only, and closes nothing before `exec`.
    let status = unsafe {
        libc::syscall(libc::SYS_close_range, first_after_stderr, u32::MAX, libc::CLOSE_RANGE_CLOEXEC)
    };
    if status == 0 { Ok(()) } else { Err(std::io::Error::last_os_error()) }
}

/// A thread that wakes waits for its turn, so a program answers many calls before the grader
/// reads them. Later threads and children inherit this.
#[cfg(target_os = "linux")]
pub fn prefer_throughput() {
    const THIS_THREAD: libc::pid_t = 0;
    // SAFETY: all zeros is the parameter that this policy needs, and it outlives the call.
    unsafe { libc::sched_setscheduler(THIS_THREAD, libc::SCHED_BATCH, &std::mem::zeroed()) };
}

#[cfg(not(target_os = "linux"))]
pub fn prefer_throughput() {}
