//! The reference's side: besides calls, it answers the grader's requests about the sheet.

use std::collections::BTreeSet;

use super::data::{Data, Room};
use super::request::Request;
use super::serve::{self, Answerer};
use super::{Rng, fuel};
use crate::term::Term;

/// From `syntax.rs`: reads the inside of a quotation.
pub type Parse = fn(&str) -> Result<Term, String>;
/// From `syntax.rs`: writes a term in concrete syntax, if it has one.
pub type Print = fn(&Term) -> Option<String>;
/// From `rules.rs`: the rule that concludes a call, and the calls that are its premises.
pub type Rule<Call> = fn(&Call) -> Option<(&'static str, Vec<Call>)>;
/// From `generate.rs`: a random call for a question.
pub type Generate<Call> = fn(&str, &mut Rng) -> Call;
/// From `fairness.rs`: whether a call may be a case of a question.
pub type Fair<Call> = fn(&str, &Call) -> bool;
/// From `check.rs`: why an answer to a call does not behave as it should.
pub type Check<Call> = fn(&Call, &Term) -> Result<(), String>;

/// How many calls may be drawn for each one that is kept.
const DRAWS_PER_CASE: i64 = 50;

/// The reference, with whichever helpers the sheet has.
pub struct Helpers<'a, Call> {
    /// The model answer.
    pub solution: Answerer<'a>,
    /// The parser and the printer of the concrete syntax.
    pub syntax: Option<(Parse, Print)>,
    /// Gives the last step of a derivation.
    pub rules: Option<Rule<Call>>,
    /// Draws the calls of generated cases.
    pub generate: Option<Generate<Call>>,
    /// Which calls may be cases. When this is `None`, every call is fair.
    pub fairness: Option<Fair<Call>>,
    /// Judges an answer by what it does.
    pub check: Option<Check<Call>>,
}

impl<Call: Data> Helpers<'_, Call> {
    /// Answers the grader until it hangs up.
    pub fn serve(&self) {
        serve::serve(&|request| self.reply(request));
    }

    fn reply(&self, request: &Term) -> Option<Term> {
        fuel::fill(i64::MAX);
        match Request::from(request) {
            Request::Answer(call) => (self.solution)(call),
            Request::Sample(call, steps) => {
                fuel::fill(steps);
                (self.solution)(call)
            }
            Request::Draw(question, seed, count) => self.draw(question, Rng::new(seed as u64), count),
            Request::Parse(text) => Some(self.parse(text)),
            Request::Show(term) => Some(Term::Str(self.quote(term).to_string())),
            Request::Rule(call) => self.rule(&Call::from_term(call)?),
            Request::Fair(question, call) => Some(Term::Bool(self.fair(question, &Call::from_term(call)?))),
            Request::Generate(question, seed, count) => self.cases(question, Rng::new(seed as u64), count),
            Request::Check(call, answer) => self.check_answer(call, answer),
        }
    }

    /// The first `count` calls, fair or not.
    fn draw(&self, question: &str, mut rng: Rng, count: i64) -> Option<Term> {
        let generate = self.generate?;
        let mut calls = Vec::new();
        for _ in 0..count {
            calls.push(generate(question, &mut rng).to_term());
        }
        Some(Term::List(calls))
    }

    /// `true`, or why the answer is wrong.
    fn check_answer(&self, call: &Term, answer: &Term) -> Option<Term> {
        let check = self.check?;
        match check(&Call::from_term(call)?, answer) {
            Ok(()) => Some(Term::Bool(true)),
            Err(why) => Some(Term::Str(why)),
        }
    }

    /// `[term]`, or why `text` spells none.
    fn parse(&self, text: &str) -> Term {
        let Some((parse, _print)) = self.syntax else {
            return Term::Str("this sheet has no concrete syntax (no `syntax.rs`)".to_owned());
        };
        match parse(text) {
            Ok(term) => Term::List(vec![term]),
            Err(why) => Term::Str(why),
        }
    }

    /// Replaces what has a concrete syntax by a leaf that prints as its quotation.
    fn quote(&self, term: &Term) -> Term {
        if let Some((_parse, print)) = self.syntax
            && let Some(text) = print(term)
        {
            return Term::Ctor(format!("{{| {text} |}}"), Vec::new());
        }
        let parts = term.parts().iter().map(|part| self.quote(part)).collect();
        term.with_parts(parts)
    }

    /// `(rule, premises)`, or `()`.
    fn rule(&self, call: &Call) -> Option<Term> {
        let Some((rule, premises)) = self.rules.and_then(|rule| rule(call)) else {
            return Some(Term::Tuple(Vec::new()));
        };
        let mut judgements = Vec::new();
        for premise in &premises {
            let premise = Room::fit(premise)?;
            judgements.push(self.judgement(&premise)?);
        }
        Some(Term::Tuple(vec![Term::Str(rule.to_owned()), Term::List(judgements)]))
    }

    fn fair(&self, question: &str, call: &Call) -> bool {
        self.fairness.is_none_or(|fair| fair(question, call))
    }

    /// Up to `count` fair calls, all different, with their answers.
    fn cases(&self, question: &str, mut rng: Rng, count: i64) -> Option<Term> {
        let mut seen = BTreeSet::new();
        let mut cases = Vec::new();
        for _ in 0..count * DRAWS_PER_CASE {
            let generate = self.generate?;
            let call = generate(question, &mut rng);
            let term = call.to_term();
            if self.fair(question, &call) && seen.insert(term.to_string()) {
                cases.push(self.judgement(&term)?);
            }
            if cases.len() as i64 == count {
                break;
            }
        }
        Some(Term::List(cases))
    }

    /// A call and its answer, both printed.
    fn judgement(&self, call: &Term) -> Option<Term> {
        let answer = (self.solution)(call)?;
        Some(Term::Tuple(vec![Term::Str(call.to_string()), Term::Str(answer.to_string())]))
    }
}
