//! Gradescope's `results.json`, for one submission.

use serde_json::{Value, json};

use crate::report::{GroupReport, Problem, QuestionReport, Report, graded, text, wording};
use crate::sheet::Points;

/// What Gradescope calls a test: a group, or a whole question when nothing ran.
struct GradescopeTest {
    /// Gradescope sorts by it. The third group of the second question is `2.3`.
    number: String,
    name: String,
    score: Points,
    max_score: Points,
    passes: bool,
    output: String,
}

/// For a run that could not grade at all. The student is told so, without the `message`.
pub fn failure(message: &str) -> Value {
    let problem = Problem::GraderError { message: text::plain(message) };
    let output = no_mark_heading() + &text::trouble(&problem);
    json!({ "score": Points::ZERO, "output": text::plain(&output), "output_format": "text", "tests": [] })
}

pub fn gradescope(report: &Report) -> Value {
    let heading = if report.score.is_none() { no_mark_heading() } else { String::new() };
    let output = heading
        + &text::notes(report)
        + &text::problem(report)
        + &text::diagnoses(report)
        + &text::remarks(report)
        + &text::questions(report)
        + &graded::decisions(report);
    let tests: Vec<Value> = tests(report).iter().map(GradescopeTest::to_json).collect();
    json!({
        "score": report.score.unwrap_or(Points::ZERO),
        "output": text::plain(&output),
        "output_format": "text",
        "test_output_format": "text",
        "tests": tests,
    })
}

/// Gradescope requires a number, so work without a mark gets 0, under this heading.
fn no_mark_heading() -> String {
    format!("{}\n\n", wording::no_mark())
}

fn tests(report: &Report) -> Vec<GradescopeTest> {
    let mut tests = Vec::new();
    for (number, question) in (1..).zip(&report.questions) {
        if question.groups.is_empty()
            && let Some(score) = question.score
        {
            tests.push(GradescopeTest {
                number: number.to_string(),
                name: format!("{} {}", question.id, question.title),
                score,
                max_score: question.max_score,
                passes: false,
                output: wording::status(report.status).to_owned(),
            });
        }
        if question.optional && question.not_started() {
            continue;
        }
        for (rank, group) in (1..).zip(&question.groups) {
            tests.push(group_test(format!("{number}.{rank}"), question, group));
        }
    }
    tests
}

fn group_test(number: String, question: &QuestionReport, group: &GroupReport) -> GradescopeTest {
    let name = format!("{} {}", question.id, group.name);
    if group.dropped {
        let output = wording::dropped();
        return GradescopeTest {
            number,
            name,
            score: Points::ZERO,
            max_score: Points::ZERO,
            passes: true,
            output,
        };
    }
    let output = text::group(group);
    GradescopeTest {
        number,
        name,
        score: group.score,
        max_score: group.max_score,
        passes: group.passes(),
        output,
    }
}

impl GradescopeTest {
    fn to_json(&self) -> Value {
        let status = if self.passes { "passed" } else { "failed" };
        json!({
            "number": self.number,
            "name": self.name,
            "score": self.score,
            "max_score": self.max_score,
            "status": status,
            "output": text::plain(&self.output),
            "output_format": "text",
            // A report holds nothing of a hidden case, so all of it may be shown.
            "visibility": "visible",
        })
    }
}
