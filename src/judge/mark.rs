//! The whole marking rule. It asks the reference about the sheet, and never runs the submission.
//!
//! 1. A group is lost unless all its cases were run, and all its written ones pass. A `partial` group that is
//!    lost keeps a share of its points for each written case that passes.
//! 2. A generated case that fails on a rule costs the group that owns the rule, unless that rule has already
//!    cost points.
//! 3. One that was traced to no rule costs the group that drew it. It is free if its derivation uses a rule
//!    that has already cost points, since that may well be its cause.
//! 4. The failures of a finding cost in the same way, but only when it is charged: see `unread.rs`.
//! 5. A lint is a written case. A group that forbids what it finds keeps no share, and a group of lints alone
//!    waits for another to earn something: see `report/lints.rs`.
//!
//! Say that division rounds down, so that the written cases of "q2 division" fail on R6. That group is lost, and
//! R6 is paid for. A generated case of q5 that fails on R6 then costs nothing. Had the written cases missed the
//! slip, that case would have cost "q2 division", and not q5.

use std::collections::{BTreeSet, HashMap};

use super::results::{BlamedStep, CaseResult, Disagreement, GroupResult};
use super::verdict::Verdict;
use crate::error::Result;
use crate::reference::Session;
use crate::sheet::{Group, Origin, Points, function};

/// Sets `earned` in each group, as if no finding were charged, and `at_stake` in each of the `disagreements`.
pub fn mark(groups: &mut [GroupResult<'_>], disagreements: &mut [Disagreement<'_>]) {
    let mut paid_for = BTreeSet::new();
    let mut generated = Vec::new();
    for result in groups.iter_mut() {
        let all_ran = result.cases.iter().all(|case| case.verdict != Some(Verdict::Skipped));
        result.earned = all_ran && result.passes_written_cases();
        if has_points(result.group) {
            paid_for.extend(rules_failed_by_written_cases(result));
        }
        generated.extend(result.failures(Origin::Generated).cloned());
    }
    for failure in costly_failures(groups, generated, &mut paid_for) {
        if groups[failure.owner].earned {
            groups[failure.owner].lose_to(failure);
        }
    }
    for disagreement in disagreements {
        let costly = costly_failures(groups, disagreement.failures.clone(), &mut paid_for.clone());
        let owners: BTreeSet<usize> = costly.iter().map(|failure| failure.owner).collect();
        disagreement.at_stake = owners.into_iter().filter(|owner| groups[*owner].earned).collect();
    }
}

/// Those of some drawn `failures` that cost their owner. The rules that they pay for are added to `paid_for`.
fn costly_failures<'a>(
    groups: &[GroupResult<'_>],
    mut failures: Vec<CaseResult<'a>>,
    paid_for: &mut BTreeSet<String>,
) -> Vec<CaseResult<'a>> {
    // Where written cases fail, drawn ones may not all have run, and add nothing.
    failures.retain(|failure| groups[failure.drawn_by].passes_written_cases());
    // The traced ones come first, since an untraced one is free if it uses a rule that they pay for.
    failures.sort_by_key(|failure| failure.rule().is_none());
    let mut costly = Vec::new();
    for failure in failures {
        let is_paid_for = match failure.rule() {
            Some(rule) => paid_for.contains(rule),
            None => !failure.rules_used.is_disjoint(paid_for),
        };
        if is_paid_for {
            continue;
        }
        if let Some(rule) = failure.rule()
            && has_points(groups[failure.owner].group)
        {
            paid_for.insert(rule.to_owned());
        }
        costly.push(failure);
    }
    costly
}

/// What a group gets. One that is `partial` gets a share for each written case that passes.
pub fn score(result: &GroupResult<'_>) -> Points {
    if result.earned { result.group.points } else { score_when_lost(result) }
}

/// Where a partial group passes its written cases and is lost to its generated ones, those count as one case more.
pub fn score_when_lost(result: &GroupResult<'_>) -> Points {
    let breaks_forbid = result.written().any(|case| case.case.is_forbid() && case.has_failed());
    if !result.group.is_partial || breaks_forbid {
        return Points::ZERO;
    }
    let written: Vec<&CaseResult<'_>> = result.written().filter(|case| has_a_share(case)).collect();
    // An untouched starter breaks no lint, so those earn no share until another case does.
    let passes_a_case = written.iter().any(|case| case.verdict.is_none() && case.case.lint().is_none());
    if !passes_a_case && !result.group.has_lints_alone {
        return Points::ZERO;
    }
    let passed = written.iter().filter(|case| case.verdict.is_none()).count();
    let cases = if passed == written.len() { passed + 1 } else { written.len() };
    result.group.points.share(passed, cases)
}

fn has_a_share(result: &CaseResult<'_>) -> bool {
    !result.case.is_unread && !result.case.is_forbid()
}

/// The sum of the groups earned, less `penalty` if the code had to be repaired. It is never below 0.
pub fn total(earned: Points, penalty: Points) -> Points {
    earned.less(penalty)
}

fn has_points(group: &Group) -> bool {
    group.points > Points::ZERO
}

/// A failure that was not traced is put down to the group's own rule.
fn rules_failed_by_written_cases(result: &GroupResult<'_>) -> Vec<String> {
    let mut rules = Vec::new();
    for failure in result.written().filter(|case| case.has_failed() && case.case.lint().is_none()) {
        if let Some(rule) = failure.rule().or(result.group.rule.as_deref()) {
            rules.push(rule.to_owned());
        }
    }
    rules
}

/// Gives each traced failure of a generated case to the group that owns its rule. Any other stays with the group
/// that drew it.
pub fn find_owners(groups: &mut [GroupResult<'_>], reference: &mut dyn Session) -> Result<()> {
    for drawn in 0..groups.len() {
        // What an optional question draws costs nothing anywhere.
        if !has_points(groups[drawn].group) || !groups[drawn].passes_written_cases() {
            continue;
        }
        let mut known: HashMap<(String, String), Vec<usize>> = HashMap::new();
        for rank in 0..groups[drawn].cases.len() {
            let failure = &groups[drawn].cases[rank];
            let (Origin::Generated, Some(step)) = (failure.case.origin, &failure.blamed) else { continue };
            let function_and_rule = (function(&step.conclusion.call).to_owned(), step.rule.clone());
            if !known.contains_key(&function_and_rule) {
                known.insert(function_and_rule.clone(), candidates(groups, drawn, step, reference)?);
            }
            let owner = choose(groups, &known[&function_and_rule], drawn, step, reference)?;
            groups[drawn].cases[rank].owner = owner;
        }
    }
    Ok(())
}

/// Among the groups that ask the step's function: those that name its rule, or else the one whose written
/// cases end in that rule most.
fn candidates(
    groups: &[GroupResult<'_>],
    drawn: usize,
    step: &BlamedStep,
    reference: &mut dyn Session,
) -> Result<Vec<usize>> {
    let mut asking = Vec::new();
    for (index, result) in groups.iter().enumerate() {
        let calls = written_calls(result.group);
        let asks_it = calls.iter().any(|call| function(call) == function(&step.conclusion.call));
        let only_draws_it = index == drawn && calls.is_empty();
        if has_points(result.group) && (asks_it || only_draws_it) {
            asking.push(index);
        }
    }
    let mut naming = asking.clone();
    naming.retain(|index| groups[*index].group.rule.as_ref() == Some(&step.rule));
    if !naming.is_empty() {
        return Ok(naming);
    }

    let mut best = Vec::new();
    let mut best_share = None;
    for index in asking {
        let steps = reference.steps(&written_calls(groups[index].group))?;
        let ending = steps.iter().flatten().filter(|last| last.rule == step.rule).count();
        if ending == 0 {
            continue;
        }
        let per_thousand = Some(1000 * ending / steps.len());
        if per_thousand > best_share {
            best_share = per_thousand;
            best = vec![index];
        }
    }
    Ok(best)
}

/// The group that drew the case, if it is a candidate. Of several questions, the first for which the call is fair.
fn choose(
    groups: &[GroupResult<'_>],
    candidates: &[usize],
    drawn: usize,
    step: &BlamedStep,
    reference: &mut dyn Session,
) -> Result<usize> {
    let Some(&first) = candidates.first() else { return Ok(drawn) };
    if candidates.contains(&drawn) {
        return Ok(drawn);
    }
    let are_of_one_question =
        candidates.iter().all(|index| groups[*index].question.id == groups[first].question.id);
    if !are_of_one_question {
        let call = [step.conclusion.call.clone()];
        for &index in candidates {
            if !reference.fair_judgements(&groups[index].question.id, &call)?.is_empty() {
                return Ok(index);
            }
        }
    }
    Ok(first)
}

/// The written calls of `group` that have a derivation.
fn written_calls(group: &Group) -> Vec<String> {
    let written =
        group.calls().filter(|case| case.origin != Origin::Generated && case.judgement().has_value());
    written.map(|case| case.judgement().call.clone()).collect()
}
