//! Landlock: which files a child can open.

use std::path::Path;

use landlock::{
    ABI, Access, AccessFs, CompatLevel, Compatible, Ruleset, RulesetAttr, RulesetCreated, RulesetCreatedAttr,
    RulesetError, Scope, path_beneath_rules,
};

use super::readable::SYSTEM;
use crate::run::Guest;

/// The first version of Landlock that lets rustc move a file from one of its folders to another.
const OLDEST: ABI = ABI::V2;
/// What versions up to this one add is used where the kernel has it. Seccomp refuses the same things.
const NEWEST: ABI = ABI::V6;

/// Rules that allow nothing yet. This fails where the kernel's Landlock is missing or too old.
pub fn empty_ruleset() -> Result<RulesetCreated, RulesetError> {
    Ruleset::default()
        .set_compatibility(CompatLevel::HardRequirement)
        .handle_access(AccessFs::from_all(OLDEST))?
        .set_compatibility(CompatLevel::BestEffort)
        .handle_access(AccessFs::from_all(NEWEST))?
        .scope(Scope::from_all(NEWEST))?
        .create()
}

/// From now on, this process can write in its current folder alone, and read only what it needs to run.
pub fn restrict(program: &Path, guest: Guest<'_>) -> Result<(), RulesetError> {
    use AccessFs::{
        Execute, MakeDir, MakeReg, ReadDir, ReadFile, Refer, RemoveDir, RemoveFile, Truncate, WriteFile,
    };
    let read_and_run = ReadFile | ReadDir | Execute;
    let read_and_write =
        ReadFile | ReadDir | WriteFile | Truncate | MakeReg | MakeDir | RemoveFile | RemoveDir | Refer;
    let readable = match guest {
        Guest::Compiler(readable) | Guest::Program(readable) => readable,
        Guest::Command => &[],
    };
    empty_ruleset()?
        .add_rules(path_beneath_rules(SYSTEM, read_and_run))?
        .add_rules(path_beneath_rules(readable, read_and_run))?
        .add_rules(path_beneath_rules([program], read_and_run))?
        .add_rules(path_beneath_rules([".", "/dev/null"], read_and_write))?
        .restrict_self()?;
    Ok(())
}
