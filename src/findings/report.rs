//! What the checks of one request find: errors, warnings and the defaults that were used.

use std::fmt::Display;

use serde::Serialize;
use utoipa::ToSchema;

use super::job::Job;
use super::problem::{Code, Finding, Problem};

const MOST_FINDINGS: usize = 100;

/// A default that was used and changes a number.
#[derive(Debug, Serialize, ToSchema)]
pub struct Assumption {
    /// Where to give another value.
    pointer: String,
    /// What was assumed.
    detail: String,
}

pub struct Report {
    errors: Vec<Finding>,
    warnings: Vec<Finding>,
    assumptions: Option<Vec<Assumption>>,
}

fn note(findings: &mut Vec<Finding>, at: impl Display, code: Code, detail: impl Display) {
    if findings.len() < MOST_FINDINGS {
        let finding = Finding::new(at, code, detail);
        if !findings.iter().any(|other| other.pointer == finding.pointer && other.detail == finding.detail) {
            findings.push(finding);
        }
    }
}

impl Report {
    pub fn new(job: &Job) -> Self {
        Self { errors: Vec::new(), warnings: Vec::new(), assumptions: job.part("assumptions", Vec::new) }
    }

    pub fn error(&mut self, at: impl Display, code: Code, detail: impl Display) {
        note(&mut self.errors, at, code, detail);
    }

    pub fn warn(&mut self, at: impl Display, code: Code, detail: impl Display) {
        note(&mut self.warnings, at, code, detail);
    }

    pub fn assume(&mut self, at: impl Display, detail: impl Display) {
        if let Some(assumptions) = &mut self.assumptions {
            assumptions.push(Assumption { pointer: at.to_string(), detail: detail.to_string() });
        }
    }

    /// The given value, or the default, which is then listed.
    pub fn or_assume<T>(&mut self, given: Option<T>, default: T, at: impl Display, detail: impl Display) -> T {
        given.unwrap_or_else(|| {
            self.assume(at, detail);
            default
        })
    }

    pub fn warnings(&self) -> &[Finding] {
        &self.warnings
    }

    pub fn error_count(&self) -> usize {
        self.errors.len()
    }

    /// Refuses the request with every error so far, if there is one.
    pub fn settle(&mut self) -> Result<(), Problem> {
        if self.errors.is_empty() { Ok(()) } else { Err(Problem::of(std::mem::take(&mut self.errors))) }
    }

    /// Refuses the request with this error and those before it.
    pub fn refuse(&mut self, at: impl Display, code: Code, detail: impl Display) -> Problem {
        self.error(at, code, detail);
        Problem::of(std::mem::take(&mut self.errors))
    }

    pub fn finish(self) -> (Option<Vec<Assumption>>, Vec<Finding>) {
        (self.assumptions, self.warnings)
    }
}
