//! Folds what the judge found into a report, leaving out all that is hidden.

use super::{
    Blame, Failure, Generated, GroupReport, Premise, Problem, QuestionReport, Report, Status, wording,
};
use crate::error::Result;
use crate::judge::{self, Culprit, Hearing, Judge, Trial, Verdict};
use crate::sheet::{Judgement, Origin, Points, Question, Sheet};
use crate::term::Term;

/// How many of a group's failures carry their blame.
const BLAMES: usize = 3;

impl Report {
    /// The report of a submission of which no case ran.
    pub fn not_run(id: &str, sheet: &Sheet, problem: Problem) -> Report {
        let zero = (problem.status() != Status::GraderError).then_some(Points::ZERO);
        let blank = |asked| QuestionReport { score: zero, ..question(asked, Vec::new()) };
        let report = Report::total(id, sheet, sheet.questions.iter().map(blank).collect());
        Report { status: problem.status(), problem: Some(problem), ..report }
    }

    pub fn heard(id: &str, judge: &mut Judge<'_>, hearings: &[Hearing<'_>]) -> Result<Report> {
        let (mut questions, mut rest) = (Vec::new(), hearings.iter());
        for asked in &judge.sheet.questions {
            let groups = rest.by_ref().take(asked.groups.len()).map(|hearing| group(judge, hearing));
            questions.push(question(asked, groups.collect::<Result<_>>()?));
        }
        Ok(Report {
            blamed_rules: judge::blamed_rules(hearings),
            ..Report::total(id, judge.sheet, questions)
        })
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

fn group(judge: &mut Judge<'_>, hearing: &Hearing<'_>) -> Result<GroupReport> {
    let Hearing { group, trials, passes, shrunk } = hearing;
    let of = |origin: Origin| trials.iter().filter(move |trial| trial.case.origin == origin);
    let written = || of(Origin::Public).chain(of(Origin::Hidden));

    let mut public: Vec<(&Trial<'_>, &Verdict)> =
        of(Origin::Public).flat_map(|trial| Some((trial, trial.verdict.as_ref()?))).collect();
    public.sort_by_key(|(trial, verdict)| (**verdict == Verdict::Skipped, trial.case.judgement.call.len()));
    let mut failures = Vec::new();
    for (rank, (trial, verdict)) in public.into_iter().enumerate() {
        let culprit = trial.culprit.as_ref().filter(|_| rank < BLAMES);
        let failure = failure(judge, &trial.case.judgement, verdict, &trial.prints, culprit)?;
        failures.push(Failure { case: Some(trial.case.name.clone()), ..failure });
    }
    if let Some(shrunk) = shrunk {
        failures.push(failure(
            judge,
            &shrunk.judgement,
            &shrunk.verdict,
            &shrunk.prints,
            shrunk.culprit.as_ref(),
        )?);
    }

    let generated = Generated {
        cases: of(Origin::Generated).count(),
        failed: hearing.failures(Origin::Generated).count(),
    };
    let hidden = (1..).zip(of(Origin::Hidden)).filter(|(_, trial)| trial.verdict.is_some());
    Ok(GroupReport {
        name: group.name.clone(),
        score: if *passes { group.points } else { Points::ZERO },
        max_score: group.points,
        cases: written().count(),
        passed: written().filter(|trial| trial.verdict.is_none()).count(),
        generated,
        hint: if *passes { String::new() } else { group.hint.clone() },
        rule: group.rule.clone().filter(|_| !passes),
        blamed_rules: if *passes { Vec::new() } else { judge::blamed_rules(std::slice::from_ref(hearing)) },
        failures,
        hidden_failures: hidden.map(|(rank, _)| rank).collect(),
    })
}

fn failure(
    judge: &mut Judge<'_>,
    asked: &Judgement,
    verdict: &Verdict,
    prints: &str,
    culprit: Option<&Culprit>,
) -> Result<Failure> {
    let culprit = culprit.filter(|culprit| culprit.verdict.is_fault());
    let (expected, verdict) = answers(judge, asked, verdict)?;
    Ok(Failure {
        case: None,
        call: judge.teacher.show(&asked.call)?,
        expected,
        verdict,
        prints: prints.to_owned(),
        blame: culprit.map(|culprit| blame(judge, culprit)).transpose()?,
    })
}

/// The expected answer and the verdict as they are shown: both in concrete syntax, or neither.
fn answers(judge: &mut Judge<'_>, asked: &Judgement, verdict: &Verdict) -> Result<(String, Verdict)> {
    let (mut quote, mut verdict) = (judge.sheet.quote_answers, verdict.clone());
    if quote && let Verdict::WrongAnswer { actual } | Verdict::Rejected { actual, .. } = &mut verdict {
        let shown = if actual.parse::<Term>().is_ok() { judge.teacher.try_show(actual)? } else { None };
        match shown {
            Some(shown) => *actual = shown,
            None => quote = false,
        }
    }
    Ok((expected_answer(judge, asked, quote)?, verdict))
}

fn expected_answer(
    judge: &mut Judge<'_>,
    Judgement { call, expect }: &Judgement,
    quote: bool,
) -> Result<String> {
    if judge.sheet.compare.is_checked(call) {
        return Ok(wording::CHECKED.to_owned());
    }
    let answer = judge.sheet.compare.canonical(call, expect);
    if quote { judge.teacher.show(&answer) } else { Ok(answer) }
}

fn blame(judge: &mut Judge<'_>, culprit: &Culprit) -> Result<Blame> {
    let (expected, verdict) = answers(judge, &culprit.conclusion, &culprit.verdict)?;
    let call = judge.teacher.show(&culprit.conclusion.call)?;
    let premise = |premise: &Judgement| {
        Ok(Premise {
            call: judge.teacher.show(&premise.call)?,
            answer: expected_answer(judge, premise, judge.sheet.quote_answers)?,
        })
    };
    Ok(Blame {
        premises: culprit.premises.iter().map(premise).collect::<Result<_>>()?,
        rule: culprit.rule.clone(),
        statement: judge.sheet.rules.get(&culprit.rule).cloned().unwrap_or_default(),
        call,
        expected,
        verdict,
    })
}
