//! What the reference replied, as text: a request, a tab and its reply on each line. Terms are
//! printed with no tab and no line end.

use std::collections::BTreeMap;

#[derive(Clone, Default)]
pub struct Recording(pub(super) BTreeMap<String, String>);

impl Recording {
    pub fn read(text: &str) -> Recording {
        let pairs = text.lines().filter_map(|line| line.split_once('\t'));
        Recording(pairs.map(|(request, reply)| (request.to_owned(), reply.to_owned())).collect())
    }

    /// What students may have: no checked answer, which may be most of a solution, and none of the
    /// reference's own wording of what `compare` leaves open.
    #[cfg(feature = "instructor")]
    pub fn publish(&self, compare: &crate::sheet::Compare) -> String {
        use super::{Step, request::Request};
        use crate::term::Term;

        let line = |(request, reply): (&String, &String)| {
            let reply = match (Request::from(&request.parse::<Term>().ok()?), Step::read(reply)) {
                (Request::Check(..) | Request::Generate(..) | Request::Draw(..) | Request::Fair(..), _) => {
                    return None;
                }
                // A case says what is expected, unless it can be read in two ways.
                (Request::Answer(_), _) if crate::sheet::loosely(reply) == *reply => return None,
                (Request::Answer(_), _) => compare.canonical(request, reply),
                (Request::Rule(_), Some(Step { rule, premises })) => {
                    let premises = premises.into_iter().map(|premise| {
                        let expect = compare.canonical(&premise.call, &premise.expect);
                        Term::Tuple(vec![Term::Str(premise.call), Term::Str(expect)])
                    });
                    Term::Tuple(vec![Term::Str(rule), Term::List(premises.collect())]).to_string()
                }
                _ => reply.clone(),
            };
            Some(format!("{request}\t{reply}\n"))
        };
        self.0.iter().filter_map(line).collect()
    }
}
