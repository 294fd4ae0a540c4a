//! What a request is told: errors, warnings and the defaults that were used.

pub mod pointer;
pub mod problem;
pub mod warnings;
pub mod wording;

use std::fmt::Display;

use serde::Serialize;
use utoipa::ToSchema;

use self::problem::{Code, Finding, Problem, WarningKind};
use self::warnings::Warnings;
use self::wording::{quoted, unknown};

pub const NO_EFFECT: WarningKind = Code::Ignored.id("no_effect");

const MAX_ERRORS: usize = 100;
/// Finding the nearest name is slow, and nobody reads further than this before trying again.
const MAX_SUGGESTIONS: usize = 5;

/// A default that was used and changes a number.
#[derive(Debug, Clone, PartialEq, Serialize, ToSchema)]
pub struct Assumption {
    /// Where to give another value.
    pub pointer: String,
    /// What was assumed.
    pub detail: String,
}

/// Most documents have no error and no warning. What makes one is marked cold, so that the compiler
/// moves its wording out of the way of the calculation.
#[derive(Default)]
pub struct Findings {
    errors: Vec<Finding>,
    /// Also those that are repeats, or past the limit of the list.
    error_count: usize,
    warnings: Warnings,
    assumptions: Option<Vec<Assumption>>,
    /// The document asks for feet and miles, so a bare length may not be meant in metres.
    pub imperial: bool,
}

impl Findings {
    /// Findings that also list the defaults that were used.
    pub fn with_assumptions() -> Self {
        Self {
            assumptions: Some(Vec::with_capacity(16)),
            ..Self::default()
        }
    }

    /// Adds a warning that was made elsewhere.
    pub fn add_warning(&mut self, warning: Finding) {
        self.warnings.add(warning);
    }

    #[cold]
    pub fn error(&mut self, at: impl Display, code: Code, detail: impl Display) {
        self.add_error(&at, code, &detail);
    }

    fn add_error(&mut self, at: &dyn Display, code: Code, detail: &dyn Display) {
        self.error_count += 1;
        if self.errors.len() == MAX_ERRORS {
            self.errors.push(Finding::new(
                "",
                Code::TooMany,
                "there are more errors than are listed",
            ));
        } else if self.errors.len() < MAX_ERRORS {
            let error = Finding::new(at, code, detail);
            if !self
                .errors
                .iter()
                .any(|other| other.pointer == error.pointer && other.detail == error.detail)
            {
                self.errors.push(error);
            }
        }
    }

    /// Whether the next error is early enough in the list to be worth a search for what was meant.
    pub fn suggests(&self) -> bool {
        self.error_count < MAX_SUGGESTIONS
    }

    pub fn unknown<'a>(
        &mut self,
        at: impl Display,
        what: &str,
        name: &str,
        known: impl IntoIterator<Item = &'a str> + Clone,
    ) {
        let detail = if self.suggests() {
            unknown(what, name, known)
        } else {
            format!("unknown {what} {}", quoted(name))
        };
        self.error(at, Code::UnknownName, detail);
    }

    #[cold]
    pub fn warn(&mut self, at: impl Display, kind: WarningKind, detail: impl Display) {
        self.warn_at(&at, kind, &detail);
    }

    fn warn_at(&mut self, at: &dyn Display, kind: WarningKind, detail: &dyn Display) {
        self.warnings.add(Finding::warning(at, kind, detail));
    }

    /// Warns of each field of the object `at` that is given, as its flag says, and has no effect.
    #[inline]
    pub fn ignore(&mut self, at: impl Display, fields: &[(&str, bool)], why: &str) {
        for &(field, is_given) in fields {
            if is_given {
                self.warn(format_args!("{at}/{field}"), NO_EFFECT, why);
            }
        }
    }

    pub fn lists_assumptions(&self) -> bool {
        self.assumptions.is_some()
    }

    #[inline]
    pub fn assume(&mut self, at: impl Display, detail: impl Display) {
        if self.lists_assumptions() {
            self.list_assumption(&at, &detail);
        }
    }

    #[inline(never)]
    fn list_assumption(&mut self, at: &dyn Display, detail: &dyn Display) {
        if let Some(assumptions) = &mut self.assumptions {
            let new = Assumption {
                pointer: pointer::written(at),
                detail: detail.to_string(),
            };
            // Wires of one conductor follow each other, and would repeat its defaults.
            if assumptions
                .iter()
                .rev()
                .take(8)
                .all(|other| other.pointer != new.pointer || other.detail != new.detail)
            {
                assumptions.push(new);
            }
        }
    }

    /// The given value, or the default, which is then listed.
    pub fn or_assume<T>(
        &mut self,
        given: Option<T>,
        default: T,
        at: impl Display,
        detail: impl Display,
    ) -> T {
        given.unwrap_or_else(|| {
            self.assume(at, detail);
            default
        })
    }

    pub fn error_count(&self) -> usize {
        self.error_count
    }

    /// Refuses the request with every error so far, if there is one.
    pub fn settle(&mut self) -> Result<(), Problem> {
        if self.errors.is_empty() {
            Ok(())
        } else {
            Err(Problem::of(std::mem::take(&mut self.errors)))
        }
    }

    /// Refuses the request with this error and those before it.
    pub fn refuse(&mut self, at: impl Display, code: Code, detail: impl Display) -> Problem {
        self.error(at, code, detail);
        Problem::of(std::mem::take(&mut self.errors))
    }

    /// The warnings so far.
    pub fn warnings(&self) -> Vec<Finding> {
        self.warnings.clone().into_list()
    }

    pub fn assumptions(&self) -> &[Assumption] {
        self.assumptions.as_deref().unwrap_or_default()
    }

    pub fn finish(self) -> (Option<Vec<Assumption>>, Vec<Finding>) {
        (self.assumptions, self.warnings.into_list())
    }
}
