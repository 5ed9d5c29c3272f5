//! What the reference replied when a handout was made.

use std::collections::BTreeMap;

use super::program::{replies, roomy_runner};
use super::request::Request;
use super::session::{Asked, Session};
use crate::error::Result;
use crate::run::{Outcome, Program, Runner, Stop};
use crate::sheet::Budget;

/// The replies, by request.
pub struct Recording(BTreeMap<String, String>);

impl Recording {
    /// Each line is a request, a tab and its reply. Terms are printed with no tab and no line end.
    pub fn read(text: &str) -> Recording {
        let mut replies = BTreeMap::new();
        for line in text.lines() {
            if let Some((request, reply)) = line.split_once('\t') {
                replies.insert(request.to_owned(), reply.to_owned());
            }
        }
        Recording(replies)
    }

    /// `syntax` reads and writes the quotations that the recording lacks, if the sheet's syntax is public.
    pub fn replay<'a>(&'a self, syntax: Option<&'a Program>, budget: Budget) -> Replay<'a> {
        Replay { recording: self, syntax: syntax.map(|program| roomy_runner(Some(program), budget)) }
    }
}

/// A session with a recording.
pub struct Replay<'a> {
    recording: &'a Recording,
    syntax: Option<Runner<'a>>,
}

impl Session for Replay<'_> {
    fn ask_all(&mut self, requests: &[Asked<'_>]) -> Result<Vec<Outcome>> {
        let mut outcomes = Vec::new();
        let mut for_syntax = Vec::new();
        for (rank, request) in requests.iter().enumerate() {
            let recorded = self.recording.0.get(&request.to_string());
            if recorded.is_none() && matches!(request, Request::Parse(_) | Request::Show(_)) {
                for_syntax.push(rank);
            }
            outcomes.push(recorded.cloned().ok_or(Stop::MISSING));
        }
        if let Some(syntax) = &mut self.syntax {
            let asked: Vec<Asked<'_>> = for_syntax.iter().map(|rank| requests[*rank]).collect();
            for (rank, reply) in for_syntax.into_iter().zip(replies(syntax, &asked)?) {
                outcomes[rank] = reply.outcome;
            }
        }
        Ok(outcomes)
    }

    fn is_live(&self) -> bool {
        false
    }
}
