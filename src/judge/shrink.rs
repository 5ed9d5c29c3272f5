//! Cuts a failing call down. Only the API's types guide it, so it works for any sheet.

use std::collections::HashSet;

use super::{CaseResult, GroupResult, Judge, Shrunk};
use crate::error::Result;
use crate::run::Voice;
use crate::sheet::signature::{Signature, Type};
use crate::sheet::{Judgement, Origin, is_error};
use crate::term::Term;

/// How many smaller calls are tried, at most, for one failure.
const STEPS: usize = 600;
/// How many are tried in one exchange.
const BATCH: usize = 12;

impl Judge<'_> {
    /// Gives each group that is lost without a public case to show a small generated one.
    pub fn shrink_failures(&mut self, groups: &mut [GroupResult<'_>]) -> Result<()> {
        let public = groups.iter().flat_map(|group| group.failures(Origin::Public));
        let mut shown: HashSet<String> = public.filter_map(CaseResult::rule).map(str::to_owned).collect();
        for (index, group) in groups.iter_mut().enumerate() {
            if group.earned || group.failures(Origin::Public).next().is_some() {
                continue;
            }
            let known = |result: &CaseResult<'_>| result.rule().is_some_and(|rule| shown.contains(rule));
            let smallest = group.failures(Origin::Generated).min_by_key(|result| {
                (
                    result.owner != index,
                    known(result),
                    is_error(&result.case.judgement.expect),
                    result.case.judgement.call.len(),
                )
            });
            group.shrunk = smallest.map(|result| self.shrink(result)).transpose()?;
            shown.extend(group.shrunk.iter().flat_map(|shrunk| &shrunk.blamed).map(|step| step.rule.clone()));
        }
        Ok(())
    }
    /// The smallest call found that is fair for its question and fails on the same rule.
    fn shrink(&mut self, result: &CaseResult<'_>) -> Result<Shrunk> {
        let verdict = result.verdict.clone().expect("only failures are shrunk");
        let mut best = Shrunk {
            judgement: result.case.judgement.clone(),
            verdict,
            prints: String::new(),
            depends_on_order: false,
            blamed: result.blamed.clone(),
        };
        let mut tried = HashSet::new();
        'smaller: loop {
            let blamed = best.blamed.iter().map(|step| step.conclusion.call.clone());
            let mut calls: Vec<String> =
                blamed.chain(smaller_calls(&self.sheet.signature, &best.judgement.call)).collect();
            calls.retain(|call| weight(call) < weight(&best.judgement.call) && !tried.contains(call));
            calls.sort_by(|left, right| weight(left).cmp(&weight(right)));
            calls.dedup();
            for batch in calls.chunks(BATCH) {
                if tried.len() >= STEPS {
                    break 'smaller;
                }
                tried.extend(batch.iter().cloned());
                if let Some(smaller) = self.first_failing(result.question, batch, &best)? {
                    best = smaller;
                    continue 'smaller;
                }
            }
            break;
        }
        let mut answers = self.ask(&[&best.judgement], Voice::Loud, |_| true)?;
        self.try_other_orders(&[&best.judgement], &mut answers, Voice::Loud)?;
        if let Some(answer) = answers.pop().filter(|answer| answer.verdict.is_some()) {
            (best.prints, best.depends_on_order) = (answer.prints, answer.depends_on_order);
        }
        Ok(best)
    }

    fn first_failing(&mut self, question: &str, calls: &[String], like: &Shrunk) -> Result<Option<Shrunk>> {
        let mut fair = self.reference.fair_judgements(question, calls)?;
        // An ill-typed program is often the shortest, but it teaches less than one that has a value.
        fair.retain(|judgement| is_error(&like.judgement.expect) || !is_error(&judgement.expect));
        let asked: Vec<&Judgement> = fair.iter().collect();
        let verdicts = self.probe(&asked)?;
        let failures = asked
            .into_iter()
            .zip(&verdicts)
            .filter_map(|(judgement, verdict)| Some((judgement, verdict.as_ref()?)));
        let failures: Vec<_> =
            failures.filter(|(_, verdict)| verdict.is_fault() == like.verdict.is_fault()).collect();
        let rule = like.blamed.as_ref().map(|blamed| &blamed.rule);
        let mut steps = failures.iter().zip(self.blame(&failures)?);
        let same = steps.find(|(_, blamed)| blamed.as_ref().map(|blamed| &blamed.rule) == rule);
        Ok(same.map(|(&(judgement, verdict), blamed)| Shrunk {
            judgement: judgement.clone(),
            verdict: verdict.clone(),
            prints: String::new(),
            depends_on_order: false,
            blamed,
        }))
    }
}

/// Shorter first; the text breaks ties, so that shrinking ends.
fn weight(call: &str) -> (usize, &str) {
    (call.len(), call)
}

fn smaller_calls(signature: &Signature, call: &str) -> Vec<String> {
    let smaller = call.parse().map(|call| smaller(signature, &call, &Type::call()));
    smaller.unwrap_or_default().iter().map(Term::to_string).collect()
}

/// The terms of the same type that are one simplification away.
fn smaller(signature: &Signature, term: &Term, of: &Type) -> Vec<Term> {
    let mut terms = match (term, of) {
        (Term::Int(n), Type::Int(range)) => [0, 1, -1, 2, n / 2, n / 10, n - n.signum()]
            .into_iter()
            .filter(|n| range.contains(n))
            .map(Term::Int)
            .collect(),
        (Term::List(items), _) => {
            let without = |index: usize| Term::List([&items[..index], &items[index + 1..]].concat());
            (0..items.len()).map(without).chain([Term::List(Vec::new())]).collect()
        }
        (Term::Ctor(..), Type::Named(name)) => leaves(signature, name),
        _ => Vec::new(),
    };
    if let Term::Ctor(..) = term {
        inner(signature, term, of, of, &mut terms);
    }
    for (index, (part, of)) in
        term.parts().iter().zip(signature.parts(term, of).unwrap_or_default()).enumerate()
    {
        terms.extend(smaller(signature, part, &of).into_iter().map(|part| {
            let mut parts = term.parts().to_vec();
            parts[index] = part;
            term.with_parts(parts)
        }));
    }
    terms
}

/// The constructors of a named type that hold no more than a number or a boolean.
fn leaves(signature: &Signature, name: &str) -> Vec<Term> {
    let values = |(ctor, fields): (&String, &Vec<Type>)| match fields[..] {
        [] => vec![Term::ctor(ctor, Vec::new())],
        [Type::Int(_)] => [0, 1].map(|n| Term::ctor(ctor, vec![Term::Int(n)])).into(),
        [Type::Bool] => [true, false].map(|b| Term::ctor(ctor, vec![Term::Bool(b)])).into(),
        _ => Vec::new(),
    };
    signature.types[name].iter().flat_map(values).collect()
}

/// Adds the terms of type `wanted` that lie inside `term`.
fn inner(signature: &Signature, term: &Term, of: &Type, wanted: &Type, found: &mut Vec<Term>) {
    for (part, of) in term.parts().iter().zip(signature.parts(term, of).unwrap_or_default()) {
        if of == *wanted {
            found.push(part.clone());
        }
        inner(signature, part, &of, wanted, found);
    }
}
