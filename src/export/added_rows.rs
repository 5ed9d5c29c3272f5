//! The rows that decisions add: a partner's, a team member's, and that of a student who handed in nothing.

use super::changes;
use crate::report::intake::Sender;
use crate::report::{Adjustment, QuestionReport, Report, Status};

/// A copy of the row of the `leader`, who handed in the work. The partner's own row is kept inside it, so
/// that the decision can be undone.
pub fn partner(id: &str, own_row: Option<Report>, leader: &Report, adjustment: Adjustment) -> Report {
    let sender = match &own_row {
        Some(own_row) => own_row.sender.clone(),
        None => sender_of(id, leader),
    };
    let mut row = Report { id: id.to_owned(), sender, ..leader.clone() };
    let work_of = Some(leader.id.clone());
    changes::apply(&mut row, Adjustment { work_of, own: own_row.map(Box::new), ..adjustment });
    row
}

/// A partner who handed in nothing is on the leader's platform, and has an id such as `Full Name_456`.
fn sender_of(id: &str, leader: &Report) -> Option<Sender> {
    let platform = leader.sender.as_ref()?.platform;
    let (name, number) = id.rsplit_once('_')?;
    let number = number.parse().ok()?;
    Some(Sender { platform, name: name.to_owned(), number: Some(number) })
}

/// A copy of the row of the `team`, for one of its members.
pub fn member(id: &str, student: &Sender, team: &Report, adjustment: Adjustment) -> Report {
    let mut row = Report { id: id.to_owned(), sender: Some(student.clone()), ..team.clone() };
    changes::apply(&mut row, Adjustment { work_of: Some(team.id.clone()), is_member: true, ..adjustment });
    row
}

/// A row without work. It takes the sheet's questions from the `model`, which is any other row.
pub fn absent(id: &str, student: &Sender, model: &Report, adjustment: Adjustment) -> Report {
    let questions = model.questions.iter().map(unanswered).collect();
    let mut row = Report {
        status: Status::Empty,
        score: None,
        earned: None,
        max_score: model.max_score,
        sender: Some(student.clone()),
        sandbox: true,
        ..Report::total(id, &model.cases, questions)
    };
    changes::apply(&mut row, Adjustment { is_absent: true, ..adjustment });
    row
}

fn unanswered(question: &QuestionReport) -> QuestionReport {
    QuestionReport { score: None, groups: Vec::new(), ..question.clone() }
}
