//! Folds what the judge found into a report, leaving out all that is hidden. It runs nothing.

use super::intake::Note;
use super::{
    Blame, Expected, Failure, Generated, GroupReport, Premise, Problem, QuestionReport, Report, Status,
};
use crate::judge::{self, BlamedStep, Example, GroupResult, Quotations, Verdict};
use crate::sheet::{Judgement, Origin, Points, Question, Sheet};

impl Report {
    /// The report of a submission of which no case ran.
    pub fn not_run(id: &str, sheet: &Sheet, problem: Problem) -> Report {
        let zero = (problem.status() != Status::GraderError).then_some(Points::ZERO);
        let blank = |asked| QuestionReport { score: zero, ..question(asked, Vec::new()) };
        Report::total(id, sheet, sheet.questions.iter().map(blank).collect()).with_problem(problem)
    }

    pub fn judged(id: &str, sheet: &Sheet, groups: &[GroupResult<'_>], quotations: &Quotations) -> Report {
        let (writer, mut rest) = (Writer { sheet, quotations }, groups.iter());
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
            blamed_rules: judge::blamed_rules(groups),
            ..Report::total(id, sheet, questions.collect())
        }
    }

    /// The same report, of code that was built only after `repairs`. `crates` are outside ones that it uses.
    pub fn repaired(
        mut self,
        repairs: Vec<crate::rust::Repair>,
        errors: String,
        crates: Vec<String>,
        penalty: Points,
    ) -> Report {
        self.score = self.score.map(|earned| judge::total(earned, penalty));
        self.notes.extend((!crates.is_empty()).then_some(Note::OutsideCrates { crates }));
        self.with_problem(Problem::PartlyBuilt { errors, repairs, penalty })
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

/// Writes terms as they are shown.
struct Writer<'a> {
    sheet: &'a Sheet,
    quotations: &'a Quotations,
}

impl Writer<'_> {
    fn group(&self, result: &GroupResult<'_>) -> GroupReport {
        let GroupResult { group, earned, .. } = *result;
        let written = || result.of(Origin::Public).chain(result.of(Origin::Hidden));
        let hidden = (1..).zip(result.of(Origin::Hidden)).filter(|(_, case)| case.verdict.is_some());
        GroupReport {
            name: group.name.clone(),
            score: if earned { group.points } else { Points::ZERO },
            max_score: group.points,
            cases: written().count(),
            passed: written().filter(|case| case.verdict.is_none()).count(),
            generated: Generated {
                cases: result.of(Origin::Generated).count(),
                failed: result.failures(Origin::Generated).count(),
            },
            hint: if earned { String::new() } else { group.hint.clone() },
            rule: group.rule.clone().filter(|_| !earned),
            blamed_rules: if earned { Vec::new() } else { judge::blamed_rules(std::slice::from_ref(result)) },
            failures: result.examples().into_iter().map(|example| self.failure(example)).collect(),
            hidden_failures: hidden.map(|(rank, _)| rank).collect(),
        }
    }

    fn failure(&self, example: Example<'_>) -> Failure {
        let (expected, verdict) = self.answers(example.judgement, example.verdict);
        Failure {
            case: example.name.map(str::to_owned),
            call: self.call(&example.judgement.call),
            expected,
            verdict,
            prints: example.prints.to_owned(),
            blame: example.blamed.map(|step| self.blame(step)),
        }
    }

    fn blame(&self, step: &BlamedStep) -> Blame {
        let (expected, verdict) = self.answers(&step.conclusion, &step.verdict);
        let premise = |premise: &Judgement| Premise {
            call: self.call(&premise.call),
            answer: self.expected(premise, self.sheet.quote_answers),
        };
        Blame {
            rule: step.rule.clone(),
            statement: self.sheet.rules.get(&step.rule).cloned().unwrap_or_default(),
            premises: step.premises.iter().map(premise).collect(),
            call: self.call(&step.conclusion.call),
            expected,
            verdict,
        }
    }

    /// The expected answer and the verdict: both in concrete syntax, or neither.
    fn answers(&self, asked: &Judgement, verdict: &Verdict) -> (Expected, Verdict) {
        let quote = self.sheet.quote_answers
            && verdict.answer().is_none_or(|actual| self.quotations.contains_key(actual));
        let mut verdict = verdict.clone();
        if let Verdict::WrongAnswer { actual } | Verdict::Rejected { actual, .. } = &mut verdict {
            *actual = self.answer(&asked.call, actual, quote);
        }
        (self.expected(asked, quote), verdict)
    }

    fn expected(&self, Judgement { call, expect }: &Judgement, quote: bool) -> Expected {
        if self.sheet.compare.is_checked(call) {
            return Expected::Checked;
        }
        let answer = self.sheet.compare.canonical(call, expect);
        Expected::Answer(self.answer(call, &answer, quote))
    }

    fn call(&self, call: &str) -> String {
        self.quotations.get(call).cloned().unwrap_or_else(|| self.sheet.written_call(call))
    }

    fn answer(&self, call: &str, answer: &str, quote: bool) -> String {
        self.quotations
            .get(answer)
            .filter(|_| quote)
            .cloned()
            .unwrap_or_else(|| self.sheet.written_answer(call, answer))
    }
}
