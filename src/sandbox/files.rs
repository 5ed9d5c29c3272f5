//! Landlock: which files a child can open.

use std::path::Path;

use landlock::{
    ABI, Access, AccessFs, CompatLevel, Compatible, Ruleset, RulesetAttr, RulesetCreated, RulesetCreatedAttr,
    RulesetError, Scope, path_beneath_rules,
};

use super::{Guest, SYSTEM};

/// The first that lets rustc move a file from one of its folders to another.
const OLDEST: ABI = ABI::V2;
/// What later ones add, seccomp refuses as well.
const NEWEST: ABI = ABI::V6;

pub fn probe() -> Result<RulesetCreated, RulesetError> {
    Ruleset::default()
        .set_compatibility(CompatLevel::HardRequirement)
        .handle_access(AccessFs::from_all(OLDEST))?
        .set_compatibility(CompatLevel::BestEffort)
        .handle_access(AccessFs::from_all(NEWEST))?
        .scope(Scope::from_all(NEWEST))?
        .create()
}

pub fn restrict(program: &Path, guest: Guest<'_>) -> Result<(), RulesetError> {
    use AccessFs::{
        Execute, MakeDir, MakeReg, ReadDir, ReadFile, Refer, RemoveDir, RemoveFile, Truncate, WriteFile,
    };
    let run = ReadFile | ReadDir | Execute;
    let scratch =
        ReadFile | ReadDir | WriteFile | Truncate | MakeReg | MakeDir | RemoveFile | RemoveDir | Refer;
    let tools = if let Guest::Compiler(tools) = guest { tools } else { &[] };
    probe()?
        .add_rules(path_beneath_rules(SYSTEM, run))?
        .add_rules(path_beneath_rules(tools, run))?
        .add_rules(path_beneath_rules([program], run))?
        .add_rules(path_beneath_rules([".", "/dev/null"], scratch))?
        .restrict_self()
        .map(drop)
}
