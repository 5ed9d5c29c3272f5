//! Tells what a child did from what the machine did to it.

/// How often something is tried while the machine gets in its way. After that it is a fault of the grader.
pub const ATTEMPTS: usize = 3;

pub enum Attempt<T> {
    Done(T),
    /// The child was stopped, killed or starved from outside, as this says. That tells nothing of its code.
    Disturbed(String),
}

impl<T> Attempt<T> {
    /// The child is still there, but it was not allowed to run.
    pub fn stalled() -> Attempt<T> {
        Attempt::Disturbed("it was stopped, or got no processor".to_owned())
    }
}
