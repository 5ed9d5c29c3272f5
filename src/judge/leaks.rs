//! Finds a name that leaks out of its scope, by trying another name.
//!
//! A bound name means nothing outside its scope. So if a program is wrong on `(let x := 1 in x) + x`, and right on
//! `(let x_0 := 1 in x_0) + x`, the fault is in its `let` and not in its `+`.

use std::collections::BTreeSet;

use super::examiner::Judge;
use super::results::BlamedStep;
use crate::error::Result;
use crate::sheet::Judgement;
use crate::term::Term;

impl Judge<'_> {
    /// The rules of those premises of `step` that leak a name into another premise.
    pub(super) fn leaking_rules(&mut self, step: &BlamedStep) -> Result<BTreeSet<String>> {
        let mut leaking = Vec::new();
        for binder in binders(step) {
            let Some(renamed) = with_fresh_names(&step.conclusion, &binder.term) else { continue };
            let verdicts = self.probe(&[&renamed])?;
            let is_right = matches!(verdicts[..], [None]);
            if is_right {
                leaking.push(binder.premise);
            }
        }
        if leaking.is_empty() {
            return Ok(BTreeSet::new());
        }
        let steps = self.reference.steps(&leaking)?;
        Ok(steps.into_iter().flatten().map(|step| step.rule).collect())
    }
}

/// A part of a conclusion that has a name and a body, as `Let ("x", e1, e2)` has.
struct BindingPart {
    term: Term,
    /// The call that is about this part.
    premise: String,
}

/// There is none unless each premise is about a part of the conclusion, in the same environment. Any other rule
/// may handle names itself, as that of an application does, and so be the one at fault.
fn binders(step: &BlamedStep) -> Vec<BindingPart> {
    let Ok(conclusion) = step.conclusion.call.parse::<Term>() else { return Vec::new() };
    if step.premises.len() < 2 {
        return Vec::new();
    }
    let mut binders = Vec::new();
    for premise in &step.premises {
        let Some(term) = part_asked(&conclusion, &premise.call) else { return Vec::new() };
        if !bound_names(&term).is_empty() {
            binders.push(BindingPart { term, premise: premise.call.clone() });
        }
    }
    binders
}

/// The field of an argument of `conclusion` that `premise` has in place of that argument, if nothing else differs.
fn part_asked(conclusion: &Term, premise: &str) -> Option<Term> {
    let premise: Term = premise.parse().ok()?;
    let arguments = conclusion.parts().iter().zip(premise.parts());
    let differing: Vec<_> = arguments.filter(|(whole, part)| whole != part).collect();
    let [(whole, part)] = differing[..] else { return None };
    if whole.parts().contains(part) { Some(part.clone()) } else { None }
}

/// Whether `term`, or a part of it at any depth, binds a name.
pub(super) fn has_a_binder(term: &Term) -> bool {
    !bound_names(term).is_empty() || term.parts().iter().any(has_a_binder)
}

/// The strings among the fields of a constructor whose last field, its body, is a constructor too.
fn bound_names(term: &Term) -> Vec<&str> {
    let Term::Ctor(_, fields) = term else { return Vec::new() };
    let [others @ .., Term::Ctor(..)] = &fields[..] else { return Vec::new() };
    let mut names = Vec::new();
    for field in others {
        if let Term::Str(name) = field {
            names.push(name.as_str());
        }
    }
    names
}

/// `judgement`, in which `binder` binds names that are used nowhere else.
fn with_fresh_names(judgement: &Judgement, binder: &Term) -> Option<Judgement> {
    let mut renamed = binder.clone();
    for name in bound_names(binder) {
        let mut candidates = (0..).map(|number| format!("{name}_{number}"));
        let fresh = candidates.find(|candidate| !judgement.call.contains(candidate))?;
        renamed = rename(&renamed, name, &fresh);
    }
    let call: Term = judgement.call.parse().ok()?;
    // An answer may hold the binder too, as that of a substitution does.
    let expect: Term = judgement.expect.parse().ok()?;
    Some(Judgement {
        call: replace(&call, binder, &renamed).to_string(),
        expect: replace(&expect, binder, &renamed).to_string(),
    })
}

/// The name changes where it is bound and in the body. The definition of a `let` is outside its scope.
fn rename(binder: &Term, name: &str, fresh: &str) -> Term {
    let Term::Ctor(constructor, fields) = binder else { return binder.clone() };
    let old = Term::Str(name.to_owned());
    let new = Term::Str(fresh.to_owned());
    let mut renamed = Vec::new();
    for (index, field) in fields.iter().enumerate() {
        let is_body = index + 1 == fields.len();
        if is_body || *field == old {
            renamed.push(replace(field, &old, &new));
        } else {
            renamed.push(field.clone());
        }
    }
    Term::Ctor(constructor.clone(), renamed)
}

/// `term`, with `new` in place of each `old`.
fn replace(term: &Term, old: &Term, new: &Term) -> Term {
    if term == old {
        return new.clone();
    }
    let parts = term.parts().iter().map(|part| replace(part, old, new)).collect();
    term.with_parts(parts)
}
