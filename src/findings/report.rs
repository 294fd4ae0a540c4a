//! What the checks of one request find: errors, warnings and the defaults that were used.

use std::fmt::Display;

use serde::Serialize;
use utoipa::ToSchema;

use super::job::Job;
use super::problem::{Code, Finding, Problem};
use crate::input::Count;
use crate::input::quantity::Quantity;

const MOST_FINDINGS: usize = 100;

/// A default that was used and changes a number.
#[derive(Debug, Serialize, ToSchema)]
pub struct Assumption {
    /// Where to give another value.
    pointer: String,
    /// What was assumed.
    detail: String,
}

/// The values that a field may take, in SI.
pub struct Range {
    pub low: f64,
    pub high: f64,
    pub unit: &'static str,
}

impl Range {
    pub const fn new(low: f64, high: f64, unit: &'static str) -> Self {
        Self { low, high, unit }
    }
}

pub struct Report {
    errors: Vec<Finding>,
    warnings: Vec<Finding>,
    assumptions: Option<Vec<Assumption>>,
}

/// Four significant digits, for messages.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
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

    /// The value in SI. One out of range is an error, and comes back clamped so that the checks can go on.
    pub fn within<K>(&mut self, at: impl Display, quantity: Quantity<K>, range: &Range) -> f64 {
        let Range { low, high, unit } = *range;
        let value = quantity.value;
        if !(low..=high).contains(&value) {
            let (space, hint) = match (unit.is_empty(), quantity.bare) {
                (true, _) => ("", String::new()),
                (false, true) => (" ", format!("; a bare number is in {unit}, so write the unit if it is another")),
                (false, false) => (" ", String::new()),
            };
            let [value, low, high] = [value, low, high].map(short);
            self.error(
                at,
                Code::OutOfRange,
                format!("{value}{space}{unit} is outside {low} to {high}{space}{unit}{hint}"),
            );
        }
        value.clamp(low, high)
    }

    pub fn optional<K>(&mut self, at: impl Display, quantity: Option<Quantity<K>>, range: &Range) -> Option<f64> {
        quantity.map(|quantity| self.within(at, quantity, range))
    }

    pub fn count(&mut self, at: impl Display, Count(count): Count, low: usize, high: usize) -> usize {
        if count > high {
            self.error(at, Code::TooMany, format!("{count} is more than the limit of {high}"));
        } else if count < low {
            self.error(at, Code::OutOfRange, format!("{count} is too few; at least {low} must be given"));
        }
        count.clamp(low, high)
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
