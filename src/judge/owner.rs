//! Which group answers for a generated case that fails.

use std::cmp::Reverse;
use std::collections::hash_map::{Entry, HashMap};

use super::{GroupResult, Judge};
use crate::error::Result;
use crate::sheet::{Group, Origin, Points, function};

impl Judge<'_> {
    pub(super) fn find_owners(&mut self, groups: &mut [GroupResult<'_>]) -> Result<()> {
        let mut known: HashMap<(usize, String, String), Vec<usize>> = HashMap::new();
        for drawn in 0..groups.len() {
            // What an optional question draws costs nothing anywhere.
            if groups[drawn].group.points == Points::ZERO || !groups[drawn].passes_written_cases() {
                continue;
            }
            for rank in 0..groups[drawn].cases.len() {
                let failure = &groups[drawn].cases[rank];
                if failure.case.origin != Origin::Generated || !failure.has_failed() {
                    continue;
                }
                let call = failure
                    .blamed
                    .as_ref()
                    .map_or(&failure.case.judgement.call, |step| &step.conclusion.call);
                let key = (drawn, function(call).to_owned(), failure.rule().unwrap_or_default().to_owned());
                let candidates = match known.entry(key) {
                    Entry::Occupied(entry) => entry.into_mut(),
                    Entry::Vacant(entry) => {
                        entry.insert(self.candidates(groups, drawn, function(call), failure.rule())?)
                    }
                };
                groups[drawn].cases[rank].owner = self.choose(groups, candidates, drawn, call)?;
            }
        }
        Ok(())
    }

    /// Among the groups that ask `function`: those that name `rule`, or else the one whose written
    /// cases end in it most. Without a rule, those of the question that drew the case.
    fn candidates(
        &mut self,
        groups: &[GroupResult<'_>],
        drawn: usize,
        asked: &str,
        rule: Option<&str>,
    ) -> Result<Vec<usize>> {
        let asks = |index: &usize| {
            let group = groups[*index].group;
            group.points > Points::ZERO
                && (written_calls(group).any(|call| function(call) == asked)
                    || *index == drawn && written_calls(group).next().is_none())
        };
        let asking = (0..groups.len()).filter(asks);
        let Some(rule) = rule else {
            return Ok(asking
                .filter(|index| groups[*index].question.id == groups[drawn].question.id)
                .collect());
        };
        let naming: Vec<usize> =
            asking.clone().filter(|index| groups[*index].group.rule.as_deref() == Some(rule)).collect();
        if !naming.is_empty() {
            return Ok(naming);
        }
        let mut shares = Vec::new();
        for index in asking {
            let steps = self.reference.steps(&Vec::from_iter(written_calls(groups[index].group).cloned()))?;
            let ending = steps.iter().flatten().filter(|step| step.rule == rule).count();
            shares.extend((ending > 0).then(|| (1000 * ending / steps.len(), Reverse(index))));
        }
        Ok(shares.into_iter().max().map(|(_, Reverse(index))| index).into_iter().collect())
    }

    /// Of several questions, a call belongs to the first for which it is fair.
    fn choose(
        &mut self,
        groups: &[GroupResult<'_>],
        candidates: &[usize],
        drawn: usize,
        call: &str,
    ) -> Result<usize> {
        let question = |index: usize| &groups[index].question.id;
        if candidates.contains(&drawn) {
            return Ok(drawn);
        }
        if candidates.iter().any(|index| question(*index) != question(candidates[0])) {
            for &index in candidates {
                if !self.reference.fair_judgements(question(index), &[call.to_owned()])?.is_empty() {
                    return Ok(index);
                }
            }
        }
        Ok(candidates.first().copied().unwrap_or(drawn))
    }
}

fn written_calls(group: &Group) -> impl Iterator<Item = &String> {
    let written =
        group.cases.iter().filter(|case| case.origin != Origin::Generated && case.judgement.has_value());
    written.map(|case| &case.judgement.call)
}
