//! Gradescope's `results.json`, for one submission.

use serde_json::{Value, json};

use crate::report::{Problem, Report, text, wording};
use crate::sheet::Points;

/// For a run that could not grade at all.
pub fn failure(message: &str) -> Value {
    let output = text::trouble(&Problem::GraderError { message: text::plain(message) });
    json!({ "score": null, "output": text::plain(&output), "output_format": "text", "tests": [] })
}

pub fn gradescope(report: &Report) -> Value {
    let mut tests = Vec::new();
    for (number, question) in (1..).zip(&report.questions) {
        let mut add = |number: String, name: &str, score, max_score, passes: bool, output: &str| {
            tests.push(json!({
                "number": number,
                "name": format!("{} {name}", question.id),
                "score": score,
                "max_score": max_score,
                "status": if passes { "passed" } else { "failed" },
                "output": text::plain(output),
                "output_format": "text",
                // A report holds nothing of a hidden case.
                "visibility": "visible",
            }));
        };
        if let (Some(score), []) = (question.score, &question.groups[..]) {
            add(
                number.to_string(),
                &question.title,
                score,
                question.max_score,
                false,
                wording::status(report.status),
            );
        }
        for (rank, group) in
            (1..).zip(&question.groups).filter(|_| !(question.optional && question.not_started()))
        {
            let (score, most, output) = match group.dropped {
                true => (Points::ZERO, Points::ZERO, wording::dropped()),
                false => (group.score, group.max_score, text::group(group)),
            };
            add(
                format!("{number}.{rank}"),
                &group.name,
                score,
                most,
                group.passes() || group.dropped,
                &output,
            );
        }
    }
    let output = text::notes(report)
        + &text::problem(report)
        + &text::diagnoses(report)
        + &text::questions(report)
        + &crate::report::graded::decisions(report);
    json!({ "score": report.score, "output": text::plain(&output), "output_format": "text", "test_output_format": "text", "tests": tests })
}
