//! Request → checked model → physics → response. The routes, the batch and the command line all come through here.
//! It knows nothing of HTTP beyond the status of a refusal.

pub mod cable;
mod cable_load;
pub mod capacitance;
mod components;
pub mod earthing_study;
pub mod exposure;
mod field_points;
pub mod fields;
pub mod impedance;
pub mod induced_voltage;
pub mod line;
pub mod listings;
pub mod phasing;
pub mod sweep;
pub mod two_port;
mod typical;

use std::sync::LazyLock;

use utoipa::PartialSchema;
use utoipa::openapi::{RefOr, Schema};

use crate::document::AnyDocument;
use crate::document::line::LineDocument;
use crate::findings::job::Job;
use crate::findings::problem::{Code, Problem, unknown};
use crate::input::{Named, decode};
use crate::output::json::write_json;

/// A calculation on a JSON document, exactly as its route does it.
///
/// ```
/// let line = r#"{"frequency": 50, "circuits": [{"conductor": "Drake", "phases": [{"phase": "a", "x": 0, "height": 10}]}]}"#;
/// let response: serde_json::Value = serde_json::from_str(&ohmline::Calculation::Capacitance.run(line)?)?;
/// // 2πε0 / ln(2h/r)
/// assert!((response["capacitance"]["values"][0][0].as_f64().unwrap() - 7.663).abs() < 0.001);
///
/// assert_eq!(ohmline::Calculation::Capacitance.run("{}").unwrap_err().status(), 422);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Calculation {
    /// `/capacitance`
    Capacitance,
    /// `/impedance`
    Impedance,
    /// `/induced-voltage`
    InducedVoltage,
    /// `/line`
    Line,
    /// `/sweep`
    Sweep,
    /// `/earthing-study`
    EarthingStudy,
    /// `/fields`
    Fields,
    /// `/phasing`
    Phasing,
    /// `/cable`
    Cable,
}

impl Named for Calculation {
    const WHAT: &str = "calculation";
    const NAMES: &[(Self, &[&str])] = &[
        (Self::Capacitance, &["capacitance"]),
        (Self::Impedance, &["impedance"]),
        (Self::InducedVoltage, &["induced-voltage"]),
        (Self::Line, &["line"]),
        (Self::Sweep, &["sweep"]),
        (Self::EarthingStudy, &["earthing-study"]),
        (Self::Fields, &["fields"]),
        (Self::Phasing, &["phasing"]),
        (Self::Cable, &["cable"]),
    ];
}

/// What a calculation starts from. It appends its response to the bytes.
pub(crate) enum Solver {
    Line(fn(&LineDocument, &Job, &mut Vec<u8>) -> Result<(), Problem>),
    /// It may be given a cable, so it reads the document itself.
    Text(fn(&str, &Job, &mut Vec<u8>) -> Result<(), Problem>),
}

impl Calculation {
    /// Reads a document in UTF-8 or UTF-16, and returns the response as JSON.
    pub fn run(self, document: impl AsRef<[u8]>) -> Result<String, Problem> {
        let mut response = Vec::with_capacity(16 * 1024);
        self.write(&decode::text(document.as_ref())?, &Job::default(), &mut response)?;
        String::from_utf8(response).map_err(|_| Problem::panic())
    }

    /// Appends the response to `out`, or nothing.
    pub(crate) fn write(self, text: &str, job: &Job, out: &mut Vec<u8>) -> Result<(), Problem> {
        self.check_selection(job)?;
        match self.solver() {
            Solver::Line(solve) => solve(&decode::document(text)?, job, out),
            Solver::Text(solve) => solve(text, job, out),
        }
    }

    pub(crate) fn solver(self) -> Solver {
        match self {
            Self::Capacitance => {
                Solver::Line(|document, job, out| write_json(&capacitance::calculate(document, job)?, out))
            }
            Self::Impedance => {
                Solver::Line(|document, job, out| write_json(&impedance::calculate(document, job)?, out))
            }
            Self::InducedVoltage => {
                Solver::Line(|document, job, out| write_json(&induced_voltage::calculate(document, job)?, out))
            }
            Self::Line => Solver::Line(|document, job, out| write_json(&line::calculate(document, job)?, out)),
            Self::EarthingStudy => {
                Solver::Line(|document, job, out| write_json(&earthing_study::calculate(document, job)?, out))
            }
            Self::Fields => Solver::Line(|document, job, out| write_json(&fields::calculate(document, job)?, out)),
            Self::Phasing => Solver::Line(|document, job, out| write_json(&phasing::calculate(document, job)?, out)),
            Self::Sweep => {
                Solver::Text(|text, job, out| write_json(&sweep::calculate(&AnyDocument::parse(text)?, job)?, out))
            }
            Self::Cable => {
                Solver::Text(|text, job, out| write_json(&cable::calculate(&decode::document(text)?, job)?, out))
            }
        }
    }

    pub(crate) fn check_selection(self, job: &Job) -> Result<(), Problem> {
        let parts = self.parts();
        if let Some(field) = job.fields.iter().flatten().find(|field| !parts.contains(field)) {
            let detail = unknown("part", field, parts.iter().map(String::as_str));
            return Err(Problem::new("/fields", Code::UnknownName, detail));
        }
        Ok(())
    }

    /// The top-level parts of the response, which `fields` selects from.
    fn parts(self) -> &'static [String] {
        fn names<T: PartialSchema>() -> Vec<String> {
            match T::schema() {
                RefOr::T(Schema::Object(object)) => object.properties.into_keys().collect(),
                _ => Vec::new(),
            }
        }
        static PARTS: LazyLock<Vec<Vec<String>>> = LazyLock::new(|| {
            let of = |calculation| match calculation {
                Calculation::Capacitance => names::<capacitance::CapacitanceResponse>(),
                Calculation::Impedance => names::<impedance::ImpedanceResponse>(),
                Calculation::InducedVoltage => names::<induced_voltage::InducedVoltageResponse>(),
                Calculation::Line => names::<line::LineResponse>(),
                Calculation::Sweep => names::<sweep::SweepResponse>(),
                Calculation::EarthingStudy => names::<earthing_study::EarthingStudyResponse>(),
                Calculation::Fields => names::<fields::FieldsResponse>(),
                Calculation::Phasing => names::<phasing::PhasingResponse>(),
                Calculation::Cable => names::<cable::CableResponse>(),
            };
            Calculation::all().map(of).collect()
        });
        &PARTS[self as usize]
    }
}

/// The names in a comma-separated `fields` selection.
pub fn split_fields(selection: &str) -> Vec<String> {
    selection.split(',').map(|field| field.trim().to_string()).collect()
}
