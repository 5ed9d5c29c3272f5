//! The errors and notices that GitHub shows beside the code.

use std::path::Path;

use crate::console::defuse;
use crate::report::{GroupReport, Problem, QuestionReport, Report, Results, text, wording};

/// GitHub's own limits.
const MOST_ANNOTATIONS: usize = 10;
const MESSAGE_CHARS: usize = 4000;

struct Annotation<'a> {
    file: &'a str,
    line: u32,
    title: String,
    message: String,
}

impl<'a> Annotation<'a> {
    /// An annotation stands at the top of the crate's root, unless a better place is known.
    fn at_the_top(report: &'a Report, title: String, message: String) -> Annotation<'a> {
        Annotation { file: &report.file, line: 1, title, message }
    }
}

/// One error for each failed group, and a notice for each remark. The code is in `folder`.
pub fn annotations(results: &Results, folder: &Path) -> String {
    commands("error", errors, results, folder) + &commands("notice", notices, results, folder)
}

/// The commands of one `level`, as far as GitHub shows them.
fn commands(
    level: &str,
    of_report: fn(&Report) -> Vec<Annotation<'_>>,
    results: &Results,
    folder: &Path,
) -> String {
    let mut commands = Vec::new();
    for report in &results.submissions {
        // The files of a class are not those of the repository.
        let is_in_repository = results.submissions.len() == 1 && !report.file.is_empty();
        for annotation in of_report(report) {
            let properties = if is_in_repository {
                place_and_title(&annotation, folder)
            } else {
                id_and_title(&annotation, &report.id)
            };
            commands.push(command(level, &properties, &annotation.message));
        }
    }
    commands.truncate(MOST_ANNOTATIONS);
    commands.concat()
}

fn notices(report: &Report) -> Vec<Annotation<'_>> {
    let mut annotations = Vec::new();
    for finding in report.remarks() {
        let title = wording::finding::remark_heading();
        let message = format!("{}\n{}", wording::finding::remark(finding), text::evidence(&finding.failure));
        annotations.push(Annotation::at_the_top(report, title, message));
    }
    annotations
}

fn errors(report: &Report) -> Vec<Annotation<'_>> {
    let mut annotations = Vec::new();
    if let Some(problem) = &report.problem {
        annotations.push(of_problem(report, problem));
    }
    for question in report.questions.iter().filter(|question| !question.optional) {
        if question.not_started() {
            let title = format!("{} {}", question.id, question.title);
            annotations.push(Annotation::at_the_top(report, title, wording::not_started()));
            continue;
        }
        for group in question.failed_groups() {
            annotations.push(of_group(report, question, group));
        }
    }
    annotations
}

fn of_problem<'a>(report: &'a Report, problem: &'a Problem) -> Annotation<'a> {
    let title = wording::status(report.status).to_owned();
    let message = text::trouble(problem);
    if let Problem::DoesNotCompile { at: Some((file, line)), .. } = problem {
        return Annotation { file, line: *line, title, message };
    }
    if let Problem::PartlyBuilt { repairs, .. } = problem
        && let Some(repair) = repairs.first()
    {
        return Annotation { file: &repair.file, line: repair.line, title, message };
    }
    Annotation::at_the_top(report, title, message)
}

fn of_group<'a>(report: &'a Report, question: &QuestionReport, group: &'a GroupReport) -> Annotation<'a> {
    let title = wording::group_heading(question, group);
    let message = text::group(group);
    match group.failures.iter().find_map(|failure| failure.lines.first()) {
        Some(line) => Annotation { file: &line.file, line: line.number, title, message },
        None => Annotation::at_the_top(report, title, message),
    }
}

fn place_and_title(annotation: &Annotation<'_>, folder: &Path) -> String {
    let path = folder.join(annotation.file).to_string_lossy().replace('\\', "/");
    let file = escape_property(path.trim_start_matches("./"));
    let title = escape_property(&annotation.title);
    format!("file={file},line={},title={title}", annotation.line)
}

fn id_and_title(annotation: &Annotation<'_>, id: &str) -> String {
    let title = wording::titled(id, &annotation.title);
    format!("title={}", escape_property(&title))
}

fn command(level: &str, properties: &str, message: &str) -> String {
    let message: String = defuse(message).trim_end().chars().take(MESSAGE_CHARS).collect();
    format!("::{level} {properties}::{}\n", escape(&message))
}

fn escape(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

/// A colon or a comma would end a property.
fn escape_property(value: &str) -> String {
    let harmless = defuse(&text::printable(value));
    escape(&harmless).replace(':', "%3A").replace(',', "%2C")
}
