//! The one rule for what the cache may keep: only what would come out the same if it were made again.

/// What is to be kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kept {
    /// What rustc made of a crate, or its errors.
    Build,
    /// What a program replied to one call.
    Reply,
    /// All that was found by running a program on a sheet's cases, in order.
    Report,
}

/// Whose code a program is, and so how far it is trusted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The runtime, the sheet's API, or the reference with its helpers.
    Course,
    /// A submission, in the sandbox.
    Sandboxed,
    /// A submission, with the user's own rights.
    Unconfined,
}

/// What a crate may do, judged from its tokens. In doubt, a habit is taken to be there.
#[derive(Debug, Clone, Copy, Default)]
pub struct Habits {
    /// One call can leave something in memory for the next.
    pub keeps_state: bool,
    /// It uses files, the clock, threads or the like.
    pub has_effects: bool,
    /// Its build reads files or variables that are not its own.
    pub reads_outside: bool,
}

/// Where something that is to be kept comes from.
#[derive(Debug, Clone, Copy)]
pub struct Provenance {
    pub role: Role,
    pub habits: Habits,
    pub incidents: Incidents,
}

/// What happened while a build, a reply or a report was being made.
#[derive(Debug, Clone, Copy, Default)]
pub struct Incidents {
    /// A program ended by a signal or by itself, or rustc failed at no place in the source.
    pub crash: bool,
    pub panic: bool,
    pub timeout: bool,
    /// A limit was judged on the wall clock.
    pub wall_clock: bool,
    /// A known mistake could not be run, or the reference did not answer as it should.
    pub course_fault: bool,
}

/// Why something is not kept.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    /// A crash may come from the machine, and not from the code.
    Crash,
    /// Time on the wall clock depends on how busy the machine is.
    WallClock,
    /// The course's own code failed or ran out of time, which may only have been bad luck.
    CourseFault,
    /// The program may have panicked because the system refused it a file or a thread.
    PanicWithEffects,
    /// Outside the sandbox, the files and variables that a build reads can change.
    ReadsOutside,
    /// The next reply to the same call may differ.
    StateOrEffects,
}

/// The reason not to keep something, or `None` when it may be kept.
pub fn why_not(kept: Kept, provenance: Provenance) -> Option<Reason> {
    let Provenance { role, habits, incidents } = provenance;
    if incidents.crash {
        return Some(Reason::Crash);
    }
    if incidents.wall_clock {
        return Some(Reason::WallClock);
    }
    if incidents.course_fault {
        return Some(Reason::CourseFault);
    }
    if incidents.panic && habits.has_effects {
        return Some(Reason::PanicWithEffects);
    }
    if role == Role::Course {
        return if incidents.timeout { Some(Reason::CourseFault) } else { None };
    }
    if role == Role::Unconfined && habits.reads_outside {
        return Some(Reason::ReadsOutside);
    }
    let may_differ = match kept {
        Kept::Build => false,
        Kept::Reply => habits.keeps_state || habits.has_effects,
        // A report asks the same calls in the same order, so only the world outside can change it.
        Kept::Report => role == Role::Unconfined && habits.has_effects,
    };
    if may_differ { Some(Reason::StateOrEffects) } else { None }
}

impl Incidents {
    #[must_use]
    pub fn and(self, other: Incidents) -> Incidents {
        Incidents {
            crash: self.crash || other.crash,
            panic: self.panic || other.panic,
            timeout: self.timeout || other.timeout,
            wall_clock: self.wall_clock || other.wall_clock,
            course_fault: self.course_fault || other.course_fault,
        }
    }
}
