//! Folds what the judge found into a report, leaving out all that is hidden. It runs nothing.

use super::intake::Note;
use super::{
    Blame, BlameKind, Expected, Failure, Generated, GroupReport, Premise, Problem, QuestionReport, Report,
    Status,
};
use crate::judge::{self, BlamedStep, Details, Example, GroupResult, Verdict};
use crate::sheet::{Judgement, Origin, Points, Question, Sheet, function};

impl Report {
    /// The report of a submission of which no case ran.
    pub fn not_run(id: &str, sheet: &Sheet, problem: Problem) -> Report {
        let zero = (!problem.leaves_no_mark()).then_some(Points::ZERO);
        let blank = |asked| QuestionReport { score: zero, ..question(asked, Vec::new()) };
        Report::total(id, sheet, sheet.questions.iter().map(blank).collect()).with_problem(problem)
    }

    pub fn judged(id: &str, sheet: &Sheet, groups: &[GroupResult<'_>], details: &Details) -> Report {
        let (writer, mut rest) = (Writer { sheet, details }, groups.iter());
        let questions = sheet.questions.iter().map(|asked| {
            question(
                asked,
                rest.by_ref().take(asked.groups.len()).map(|result| writer.group(result)).collect(),
            )
        });
        let by_order = groups.iter().filter(|result| result.depends_on_order());
        let by_order =
            Vec::from_iter(by_order.map(|result| format!("{} {}", result.question.id, result.group.name)));
        let notes = Vec::from_iter((!by_order.is_empty()).then_some(Note::HashOrder { groups: by_order }));
        Report {
            notes,
            blamed_rules: writer.blamed_rules(groups),
            ..Report::total(id, sheet, questions.collect())
        }
    }

    /// The same report, of code that was built only after repairs. `crates` are outside ones that it uses.
    pub fn repaired(mut self, problem: Problem, crates: Vec<String>) -> Report {
        if let Problem::PartlyBuilt { penalty, .. } = problem {
            self.score = self.score.map(|earned| judge::total(earned, penalty));
            self.earned = self.score;
        }
        self.notes.extend((!crates.is_empty()).then_some(Note::OutsideCrates { crates }));
        self.with_problem(problem)
    }

    fn with_problem(self, problem: Problem) -> Report {
        Report { status: problem.status(), problem: Some(problem), ..self }
    }

    fn total(id: &str, sheet: &Sheet, questions: Vec<QuestionReport>) -> Report {
        Report {
            id: id.to_owned(),
            file: String::new(),
            status: Status::Graded,
            score: questions.iter().map(|question| question.score).sum(),
            earned: questions.iter().map(|question| question.score).sum(),
            adjustment: None,
            max_score: questions.iter().map(|question| question.max_score).sum(),
            questions,
            blamed_rules: Vec::new(),
            mistakes: Vec::new(),
            explanations: Vec::new(),
            problem: None,
            notes: Vec::new(),
            sender: None,
            cases: sheet.digest.clone(),
            sandbox: false,
        }
    }
}

fn question(question: &Question, groups: Vec<GroupReport>) -> QuestionReport {
    QuestionReport {
        id: question.id.clone(),
        title: question.title.clone(),
        score: Some(groups.iter().map(|group| group.score).sum()),
        max_score: question.groups.iter().map(|group| group.points).sum(),
        optional: question.optional,
        groups,
    }
}

impl Failure {
    pub fn of(example: Example<'_>, sheet: &Sheet, details: &Details) -> Failure {
        Writer { sheet, details }.failure(example)
    }
}

/// Writes terms as they are shown.
struct Writer<'a> {
    sheet: &'a Sheet,
    details: &'a Details,
}

/// How much of a failure is in concrete syntax. It is the same for all its blocks.
#[derive(Clone, Copy, PartialEq)]
enum Quoting {
    Nothing,
    Calls,
    Everything,
}

impl Writer<'_> {
    /// A rule's partners come before it, since the fault is more likely theirs.
    fn blamed_rules(&self, groups: &[GroupResult<'_>]) -> Vec<String> {
        let mut rules: Vec<String> = Vec::new();
        for rule in judge::blamed_rules(groups) {
            for rule in self.details.partners.get(&rule).into_iter().flatten().chain([&rule]) {
                rules.extend((!rules.contains(rule)).then(|| rule.clone()));
            }
        }
        rules
    }
    fn group(&self, result: &GroupResult<'_>) -> GroupReport {
        let GroupResult { group, earned, .. } = *result;
        let written = || result.of(Origin::Public).chain(result.of(Origin::Hidden));
        let hidden = |is_skipped: bool| {
            let ranked = (1..).zip(result.of(Origin::Hidden));
            let wanted = ranked.filter(|(_, case)| case.verdict.is_some() && case.has_failed() != is_skipped);
            wanted.map(|(rank, _)| rank).collect()
        };
        GroupReport {
            name: group.name.clone(),
            score: if earned { group.points } else { Points::ZERO },
            max_score: group.points,
            dropped: false,
            cases: written().count(),
            passed: written().filter(|case| case.verdict.is_none()).count(),
            generated: Generated {
                cases: result.of(Origin::Generated).count(),
                failed: result.failures(Origin::Generated).count(),
                skipped: result
                    .of(Origin::Generated)
                    .filter(|case| case.verdict == Some(Verdict::Skipped))
                    .count(),
            },
            hint: if earned { String::new() } else { group.hint.clone() },
            rule: group.rule.clone().filter(|_| !earned),
            blamed_rules: if earned { Vec::new() } else { self.blamed_rules(std::slice::from_ref(result)) },
            failures: result.examples().into_iter().map(|example| self.failure(example)).collect(),
            hidden_failures: hidden(false),
            hidden_skipped: hidden(true),
        }
    }

    fn failure(&self, example: Example<'_>) -> Failure {
        let (call, quoting) = (&example.judgement.call, self.quoting(&example));
        let behaviour = self.sheet.checks.get(function(call)).filter(|_| self.sheet.compare.is_checked(call));
        Failure {
            case: example.name.map(str::to_owned),
            call: self.call(call, quoting),
            expected: self.expected(example.judgement, quoting),
            verdict: self.verdict(call, example.verdict, quoting),
            prints: example.prints.to_owned(),
            blame: example.blamed.map(|step| self.blame(step, quoting)),
            behaviour: behaviour.cloned().unwrap_or_default(),
            lines: Vec::new(),
        }
    }

    fn quoting(
        &self,
        Example { judgement: Judgement { call, expect }, verdict, .. }: &Example<'_>,
    ) -> Quoting {
        let quotations = &self.details.quotations;
        let is_changed = |term: &str| quotations.get(term).is_some_and(|quoted| quoted != term);
        match verdict.answer() {
            // It was cut short, or a handout cannot write it.
            Some(actual) if !quotations.contains_key(actual) => {
                match is_changed(&self.sheet.compare.canonical(call, expect)) {
                    true => Quoting::Nothing,
                    false => Quoting::Calls,
                }
            }
            _ if self.sheet.quote_answers || is_changed(call) => Quoting::Everything,
            // A parser's answer is a tree, which its own syntax would hide.
            _ => Quoting::Nothing,
        }
    }

    fn blame(&self, step: &BlamedStep, quoting: Quoting) -> Blame {
        let Sheet { rules, checks, .. } = self.sheet;
        let (kind, statement) = if step.passes_an_error_on() {
            (BlameKind::PassError, None)
        } else if step.lacks_a_check() {
            let exact = format!("{} {}", step.rule, step.error().unwrap_or_default());
            (BlameKind::Check, checks.get(&exact).or(checks.get(&step.rule)))
        } else {
            (BlameKind::ApplyRule, rules.get(&step.rule))
        };
        let premise = |premise: &Judgement| Premise {
            call: self.call(&premise.call, quoting),
            answer: match self.details.accepted.get(&premise.call) {
                Some(own) => Expected::Answer(self.answer(&premise.call, own, quoting)),
                None => self.expected(premise, quoting),
            },
        };
        let partners =
            self.details.partners.get(&step.rule).into_iter().flatten().filter(|_| kind != BlameKind::Check);
        Blame {
            rule: step.rule.clone(),
            kind,
            statement: statement.cloned().unwrap_or_default(),
            partners: partners
                .map(|rule| (rule.clone(), rules.get(rule).cloned().unwrap_or_default()))
                .collect(),
            premises: step.premises.iter().map(premise).collect(),
            call: self.call(&step.conclusion.call, quoting),
            expected: self.expected(&step.conclusion, quoting),
            verdict: self.verdict(&step.conclusion.call, &step.verdict, quoting),
        }
    }

    fn verdict(&self, call: &str, verdict: &Verdict, quoting: Quoting) -> Verdict {
        let mut verdict = verdict.clone();
        if let Verdict::WrongAnswer { actual } | Verdict::Rejected { actual, .. } = &mut verdict {
            *actual = self.answer(call, actual, quoting);
        }
        verdict
    }

    fn expected(&self, Judgement { call, expect }: &Judgement, quoting: Quoting) -> Expected {
        if self.sheet.compare.is_checked(call) {
            return Expected::Checked;
        }
        Expected::Answer(self.answer(call, &self.sheet.compare.canonical(call, expect), quoting))
    }

    fn call(&self, call: &str, quoting: Quoting) -> String {
        let quoted = self.details.quotations.get(call).filter(|_| quoting != Quoting::Nothing);
        quoted.cloned().unwrap_or_else(|| self.sheet.written_call(call))
    }

    fn answer(&self, call: &str, answer: &str, quoting: Quoting) -> String {
        let quoted = self.details.quotations.get(answer).filter(|_| quoting == Quoting::Everything);
        quoted.cloned().unwrap_or_else(|| self.sheet.written_answer(call, answer))
    }
}
