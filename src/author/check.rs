//! Checks a sheet against itself: its reference, its starter, its variants and its mistakes.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use anstyle::Style;

use crate::batch;
use crate::course::CourseGrader;
use crate::error::Result;
use crate::judge::Verdict;
use crate::reference::Session;
use crate::report::table::table;
use crate::report::wording::{self, grading::count};
use crate::report::{Failure, Report, Status, text};
use crate::run::Runner;
use crate::rust::Source;
use crate::rust::api::Form;
use crate::sheet::Material;
use crate::sheet::{Budget, Mistake, Origin, Points};

/// One thing that was checked, and what is wrong with it.
pub struct Finding {
    pub claim: String,
    pub faults: Vec<String>,
}

/// The findings, and remarks on the quality of the feedback, which fail nothing.
pub fn check(grader: &CourseGrader, material: &Material) -> Result<(Vec<Finding>, Vec<String>)> {
    let sheet = &grader.sheet;
    let grade = |name: &str, text: &Result<String>| {
        built(grader.grade(name, &Source::single("solution.rs", text.clone()?))?)
    };
    let variants = batch::map(&grader.reference.variants, batch::default_jobs(), |variant| {
        grade(&variant.name, &variant.source)
    });
    let mistakes = batch::map(&grader.reference.mistakes, batch::default_jobs(), |mistake| {
        grade(&mistake.name, &mistake.source)
    });
    let starter = Source::single("starter.rs", material.document(&material.public("starter.rs"))?.text);
    // In ordinary Rust a starter may leave out what its driver calls, such as an `impl` for students to add.
    let may_lack = matches!(grader.compiler.api.form, Form::Plain(_));
    let starter_report = grader.grade("starter", &starter).and_then(|report| {
        if may_lack && report.status == Status::PartlyBuilt { Ok(report) } else { built(report) }
    });
    if let Some(checker) = material.public_text("check.rs")? {
        let built = grader.compiler.around_checker(&starter, &checker)?;
        built.in_course("without the reference, as in a handout, check.rs")?;
    }

    let fault = |name: &str, graded: &Result<Report>, judge: fn(&Report) -> Option<String>| match graded {
        Ok(report) => judge(report).map(|fault| format!("`{name}` {fault}")),
        Err(error) => Some(format!("`{name}`: {error}")),
    };
    let cases = |origin| sheet.cases_from(origin).count();
    let [public, hidden, generated] = [Origin::Public, Origin::Hidden, Origin::Generated].map(cases);
    let finding = |claim: String, faults: Vec<String>| Finding { claim, faults };
    let findings = vec![
        finding(
            format!("the cases are valid and fair: {public} public, {hidden} hidden, {generated} generated"),
            unfair(grader)?,
        ),
        finding(
            "the reference passes every case, in a quarter of the stack".into(),
            reference(grader, material)?,
        ),
        finding(
            "the starter gets 0".into(),
            fault("starter.rs", &starter_report, earns).into_iter().collect(),
        ),
        finding(
            format!("each correct variant gets full marks: {}", count(variants.len(), "variant", "variants")),
            grader
                .reference
                .variants
                .iter()
                .zip(&variants)
                .filter_map(|(variant, graded)| fault(&variant.name, graded, loses))
                .collect(),
        ),
        finding(
            format!(
                "each known mistake fails a public case: {}",
                count(mistakes.len(), "mistake", "mistakes")
            ),
            sheet
                .mistakes
                .iter()
                .zip(&mistakes)
                .filter_map(|(mistake, graded)| fault(&mistake.name, graded, survives))
                .collect(),
        ),
    ];
    let graded: Vec<_> = sheet
        .mistakes
        .iter()
        .zip(&mistakes)
        .filter_map(|(mistake, graded)| Some((mistake, graded.as_ref().ok()?)))
        .collect();
    Ok((
        findings,
        [super::spread::spread(sheet), super::translations::missing(sheet, material), remarks(&graded)]
            .concat(),
    ))
}

fn built(report: Report) -> Result<Report> {
    match &report.problem {
        Some(problem) if report.status != Status::Graded => {
            Err(crate::error::Error::new(format!("it does not compile\n{}", wording::problem(problem).1)))
        }
        _ => Ok(report),
    }
}

fn failures(report: &Report) -> impl Iterator<Item = &Failure> {
    report
        .questions
        .iter()
        .filter(|question| !question.optional)
        .flat_map(|question| &question.groups)
        .flat_map(|group| &group.failures)
}

fn earns(report: &Report) -> Option<String> {
    (report.score != Some(Points::ZERO)).then(|| format!("gets {}", wording::mark(report)))
}

fn loses(report: &Report) -> Option<String> {
    let right = report.score == Some(report.max_score)
        && report.blamed_rules.is_empty()
        && report.mistakes.is_empty();
    (!right).then(|| {
        format!(
            "gets {}\n{}",
            wording::mark(report),
            failures(report).next().map(text::failure).unwrap_or_default()
        )
    })
}

fn survives(report: &Report) -> Option<String> {
    match failures(report).find(|failure| failure.case.is_some()) {
        Some(_) => None,
        None => Some(match failures(report).next() {
            Some(generated) => {
                format!("survives the public cases; this one would catch it\n{}", text::failure(generated))
            }
            None => format!("survives the public cases, and gets {}", wording::mark(report)),
        }),
    }
}

fn unfair(grader: &CourseGrader) -> Result<Vec<String>> {
    let (mut reference, mut faults, mut rules) = (grader.reference.session(), Vec::new(), BTreeSet::new());
    for question in &grader.sheet.questions {
        let cases =
            question.groups.iter().flat_map(|group| &group.cases).filter(|case| case.judgement.has_value());
        for case in cases.filter(|case| case.origin != Origin::Generated) {
            let call = std::slice::from_ref(&case.judgement.call);
            if reference.fair_judgements(&question.id, call)?.is_empty() {
                faults.push(format!("{}: `{}` is not fair for {}", case.place, case.name, question.id));
            }
            rules.extend(reference.steps(call)?.into_iter().flatten().map(|step| step.rule));
        }
    }
    let unknown = rules.into_iter().filter(|rule| !grader.sheet.rules.contains_key(rule));
    faults.extend(
        unknown.map(|rule| format!("rules.rs names `{rule}`, which is not under [rules] in sheet.toml")),
    );
    Ok(faults)
}

/// The author may see hidden cases, so this reads the judge's results and not a report.
fn reference(grader: &CourseGrader, material: &Material) -> Result<Vec<String>> {
    let path = material.private("solution.rs");
    let program = grader.compiler.solution(&path, material.document(&path)?.text)?;
    let mut judge = grader.judge(&program);
    judge.runner =
        Runner::new(&program, Budget { stack: grader.sheet.budget.stack / 4, ..grader.sheet.budget });
    let groups = judge.judge()?;
    let failed = groups
        .iter()
        .flat_map(|group| &group.cases)
        .filter_map(|result| Some((result.case, result.verdict.as_ref()?)));
    let fault = |(case, verdict): (&crate::sheet::Case, &Verdict)| {
        format!(
            "{}: `{}` expects {}, but got: {}",
            case.place,
            case.name,
            grader.sheet.written_answer(&case.judgement.call, &case.judgement.expect),
            verdict.answer().map_or_else(
                || wording::failure::actual(verdict),
                |actual| grader.sheet.written_answer(&case.judgement.call, actual)
            )
        )
    };
    Ok(failed.filter(|(_, verdict)| **verdict != Verdict::Skipped).map(fault).collect())
}

fn remarks(graded: &[(&Mistake, &Report)]) -> Vec<String> {
    let share = |what: &str, among: Vec<&(&Mistake, &Report)>, holds: fn(&Mistake, &Report) -> bool| {
        let missed: Vec<&str> = among
            .iter()
            .filter(|(mistake, report)| !holds(mistake, report))
            .map(|(mistake, _)| mistake.name.as_str())
            .collect();
        let names = if missed.is_empty() { String::new() } else { format!(" (not: {})", missed.join(", ")) };
        (!among.is_empty()).then(|| {
            format!(
                "{what} for {} of {}{names}",
                among.len() - missed.len(),
                count(among.len(), "mistake", "mistakes")
            )
        })
    };
    let with_rule = graded.iter().filter(|(mistake, _)| mistake.rule.is_some()).collect();
    let blame = share("the first blamed rule is the broken one", with_rule, |mistake, report| {
        report.blamed_rules.first() == mistake.rule.as_ref()
    });
    let diagnosis = share("the diagnosis is right", graded.iter().collect(), |mistake, report| {
        report.mistakes == [mistake.name.clone()]
    });
    blame.into_iter().chain(diagnosis).chain(costs(graded)).collect()
}

/// What each mistake costs and where, the dearest first.
fn costs(graded: &[(&Mistake, &Report)]) -> Option<String> {
    let cost = |report: &Report| report.max_score.less(report.score.unwrap_or_default());
    let mut graded = graded.to_vec();
    graded.sort_by_key(|(_, report)| Reverse(cost(report)));
    let row = |(mistake, report): &(&Mistake, &Report)| {
        let places = report.questions.iter().filter_map(|question| {
            let lost = question.groups.iter().filter(|group| group.score < group.max_score).count();
            (lost > 0).then(|| format!("{} ({lost})", question.id))
        });
        [cost(report).to_string(), mistake.name.clone(), Vec::from_iter(places).join(", ")]
            .map(|text| (text, Style::new()))
            .into()
    };
    let rows: Vec<_> = graded.iter().map(row).collect();
    (!rows.is_empty()).then(|| {
        format!(
            "what each mistake costs, and how many groups in each question\n{}",
            table(&rows, |column| column == 0)
        )
    })
}
