//! From one line of a batch to its answer.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use serde_json::value::RawValue;
use utoipa::ToSchema;

use super::{PIECE_BYTES, Settings, Tally, too_long};
use crate::budget::job::Job;
use crate::budget::memory::Lease;
use crate::document::AnyDocument;
use crate::document::line::LineDocument;
use crate::findings::problem::{Code, Problem};
use crate::input::{Named, ObjectOnly, decode};
use crate::studies::Calculation;

/// One line of a batch.
#[derive(Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
#[schema(bound = "")]
pub struct BatchLine<'a, Document = &'a RawValue> {
    /// Any JSON value, returned with the answer. Default: the line's number, from 1.
    #[serde(borrow)]
    #[schema(value_type = Option<serde_json::Value>)]
    id: Option<&'a RawValue>,
    /// The calculation, such as `/line`.
    #[serde(borrow)]
    #[schema(value_type = String)]
    route: Cow<'a, str>,
    /// Its document.
    #[schema(value_type = AnyDocument)]
    request: Document,
    /// The parts to keep, as dotted paths such as `circuits.z1`. `warnings` and `checks` always
    /// stay.
    fields: Option<Vec<String>>,
}

impl<'de, Document: Deserialize<'de>> Deserialize<'de> for BatchLine<'de, Document> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::deserialize(ObjectOnly(deserializer))
    }
}

impl<Document> BatchLine<'_, Document> {
    fn calculation(&self) -> Result<Calculation, Problem> {
        Calculation::parse(self.route.trim_start_matches('/'))
            .map_err(|detail| Problem::new("/route", Code::NotFound, detail))
    }
}

/// The answer to one line of a batch.
#[derive(ToSchema)]
#[expect(dead_code, reason = "it describes what `Piece` writes")]
pub struct BatchAnswer {
    /// The line's `id`, or its number.
    id: Value,
    /// The HTTP status that the line's route would give.
    status: u16,
    /// The route's response, or a problem.
    response: Value,
}

/// What can still be read of a faulty line.
#[derive(Deserialize)]
struct OnlyId<'a> {
    #[serde(borrow)]
    id: Option<&'a RawValue>,
}

/// The answers to consecutive lines.
pub struct Piece {
    pub answers: Vec<u8>,
    pub tally: Tally,
    lease: Lease,
    /// The calculation that the job's selection is known to fit.
    checked: Option<Calculation>,
    /// Dropped with the piece, which tells its worker.
    pub unwritten: Option<std::sync::mpsc::Sender<()>>,
}

impl Piece {
    pub fn new(lease: Lease) -> Self {
        lease.settle_at(PIECE_BYTES);
        Self {
            answers: Vec::with_capacity(PIECE_BYTES),
            tally: Tally::default(),
            lease,
            checked: None,
            unwritten: None,
        }
    }

    fn open(&mut self, id: &(impl Serialize + ?Sized), status: u16) {
        self.answers.extend_from_slice(b"{\"id\":");
        // Writing to a vector cannot fail.
        let _ = serde_json::to_writer(&mut self.answers, id);
        self.answers.extend_from_slice(b",\"status\":");
        let _ = serde_json::to_writer(&mut self.answers, &status);
        self.answers.extend_from_slice(b",\"response\":");
    }

    pub fn refuse(&mut self, id: &(impl Serialize + ?Sized), problem: &Problem) {
        self.open(id, problem.status());
        let _ = serde_json::to_writer(&mut self.answers, problem);
        self.answers.extend_from_slice(b"}\n");
        self.tally.refused += 1;
    }

    pub fn answer(&mut self, line: &[u8], number: u64, job: &mut Job, settings: &Settings) {
        if line.is_empty() {
            return;
        }
        let text = match std::str::from_utf8(line) {
            Ok(_) if line.len() > settings.line_bytes => {
                return self.refuse(&number, &too_long(settings.line_bytes));
            }
            // Files that were joined end to end keep a byte-order mark each.
            Ok(text) => text.trim_start_matches('\u{feff}'),
            Err(_) => {
                return self.refuse(
                    &number,
                    &Problem::new("", Code::NotJson, "the line is not valid UTF-8"),
                );
            }
        };
        let start = self.answers.len();
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            self.calculate(text, number, job, settings)
        }));
        if self.answers.len() > PIECE_BYTES {
            self.lease.settle_at(self.answers.len());
        }
        job.restart(0);
        match outcome.unwrap_or_else(|_| Err(Problem::panic())) {
            Ok(()) => {
                self.answers.extend_from_slice(b"}\n");
                self.tally.answered += 1;
            }
            Err(problem) => {
                self.answers.truncate(start);
                match serde_json::from_str::<OnlyId>(text)
                    .ok()
                    .and_then(|line| line.id)
                {
                    Some(id) => self.refuse(id, &problem),
                    None => self.refuse(&number, &problem),
                }
            }
        }
    }

    fn calculate(
        &mut self,
        text: &str,
        number: u64,
        job: &mut Job,
        settings: &Settings,
    ) -> Result<(), Problem> {
        let start = self.answers.len();
        job.hold_document(text.as_bytes())?;
        // Most lines hold a sound line document, and reading it in place saves a pass over its
        // text.
        if let Ok(line) = serde_json::from_str::<BatchLine<LineDocument>>(text) {
            let calculation = self.begin(&line, number, job, settings)?;
            if let Some(written) =
                calculation
                    .study()
                    .write_line(&line.request, job, &mut self.answers)
            {
                return written;
            }
            self.answers.truncate(start);
        }
        let line: BatchLine = decode::document(text)?;
        self.begin(&line, number, job, settings)?.study().write(
            line.request.get(),
            job,
            &mut self.answers,
        )
    }

    /// Opens the answer, and sets the job up for the line.
    fn begin<D>(
        &mut self,
        line: &BatchLine<D>,
        number: u64,
        job: &mut Job,
        settings: &Settings,
    ) -> Result<Calculation, Problem> {
        let calculation = line.calculation()?;
        match line.id {
            Some(id) => self.open(id, 200),
            None => self.open(&number, 200),
        }
        let is_new = job.select(line.fields.as_deref().or(settings.fields.as_deref()));
        if is_new || self.checked != Some(calculation) {
            self.checked = None;
            calculation.check_selection(job)?;
            self.checked = Some(calculation);
        }
        Ok(calculation)
    }
}
