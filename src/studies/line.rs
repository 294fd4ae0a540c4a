//! `/line`

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use super::components::{self, RouteTotals, ZeroSequenceCoupling};
use super::study::Study;
use super::two_port::{self, CircuitModel, MulticonductorPi, Requested};
use super::{typical, with_others};
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::document::Document;
use crate::document::line::LineDocument;
use crate::findings::problem::{Finding, Problem};
use crate::findings::{Assumption, Findings};
use crate::model::line::{KeptRows, Line, Purpose};
use crate::model::parameters::Parameters;
use crate::output::{ComplexTable, RealTable, Unit};

pub const STUDY: Study<LineDocument, LineResponse> = Study {
    name: "line",
    summary: "The line model of an overhead line",
    description: "Sequence constants and, with a length, two-ports, compensation, per-unit \
                  values and a load flow.",
    calculate,
};

/// An overhead line as a planner's model.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct LineResponse {
    /// One entry a circuit.
    circuits: Option<Vec<CircuitModel>>,
    /// One entry for each pair of three-phase circuits.
    zero_sequence_mutual: Option<Vec<ZeroSequenceCoupling>>,
    /// Of the phases (ohm/km).
    impedance: Option<ComplexTable>,
    /// The Maxwell matrix of the phases (nF/km).
    capacitance: Option<RealTable>,
    /// ω times the Maxwell matrix (uS/km).
    susceptance: Option<RealTable>,
    /// The exact π of all phases, for a uniform line with a length.
    multiconductor_pi: Option<MulticonductorPi>,
    /// The totals of a route that is made of sections.
    route: Option<RouteTotals>,
    /// The defaults that were used.
    assumptions: Option<Vec<Assumption>>,
    /// Input that is possible but looks like a mistake.
    warnings: Vec<Finding>,
}

/// For what is wanted beyond the matrices.
fn work(line: &Line, job: &Job) -> Work {
    let phases = line.layout.phases();
    let table = Work::output(phases * phases);
    let mut work = two_port::circuits_work(phases, line.circuits.len());
    for part in ["impedance", "capacitance", "susceptance"] {
        if job.wants(part) {
            work = work + table;
        }
    }
    if job.wants("zero_sequence_mutual") {
        work = work + table + components::coupling_work(&line.circuits);
    }
    let whole_line = match line.length {
        Some(_) => "multiconductor_pi",
        None => "route",
    };
    if job.wants(whole_line) {
        work = work + two_port::multiconductor_work(phases) + table * 4;
    }
    work
}

/// Checks a line, and solves its matrices along its sections. `more` is the caller's own work.
pub fn solve(
    document: &LineDocument,
    kept: KeptRows,
    more: impl FnOnce(&Line) -> Work,
    job: &Job,
    findings: &mut Findings,
) -> Result<(Line, Parameters), Problem> {
    let line = Line::new(document, Purpose::LineModel, findings)?;
    let parameters = Parameters::of_line(document, &line, kept, more(&line), job, findings)?;
    // With their own rows kept, the neutrals have not yet acted on the sequence values.
    if kept == KeptRows::Phases {
        typical::warn_of_line(&line, &parameters, findings);
    }
    Ok((line, parameters))
}

fn assume_no_leakage(document: &LineDocument, findings: &mut Findings) {
    let mut circuits = document.circuits.iter();
    if circuits.all(|circuit| circuit.conductance.is_none() && circuit.corona_loss.is_none()) {
        let detail = "There is no leakage or corona loss.";
        findings.assume("/circuits/0/conductance", detail);
    }
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<LineResponse, Problem> {
    let mut findings = document.findings(job);
    let more = |line: &Line| work(line, job);
    let (line, parameters) = solve(document, KeptRows::Phases, more, job, &mut findings)?;
    let Parameters {
        units,
        labels,
        circuits,
        states,
        impedance,
        admittance,
        ..
    } = &parameters;
    with_others::warn_of_earthed(impedance, circuits, states, &mut findings);
    with_others::warn_of_floating(admittance, circuits, states, &mut findings);
    assume_no_leakage(document, &mut findings);
    let requested = Requested {
        base: document.base.as_deref(),
        compensation: document.compensation,
        load: document.load.as_deref(),
        points: document.points,
        transformers: document.transformers.as_deref(),
    };
    let models = requested.circuits(&parameters, job, &mut findings)?;

    let susceptance = || admittance.map(|entry| entry.im);
    let (assumptions, warnings) = findings.finish();
    let mut response = LineResponse {
        circuits: models,
        zero_sequence_mutual: job
            .part("zero_sequence_mutual", || {
                components::zero_sequence_couplings(impedance, circuits, *units)
            })
            .filter(|couplings| !couplings.is_empty()),
        impedance: job.part("impedance", || {
            units.complex_table(Unit::IMPEDANCE_PER_LENGTH, labels, impedance)
        }),
        capacitance: job.part("capacitance", || {
            let capacitance = susceptance() / line.angular_frequency();
            units.real_table(Unit::CAPACITANCE_PER_LENGTH, labels, &capacitance)
        }),
        susceptance: job.part("susceptance", || {
            units.real_table(Unit::ADMITTANCE_PER_LENGTH, labels, &susceptance())
        }),
        multiconductor_pi: None,
        route: None,
        assumptions,
        warnings,
    };
    if document.sections.is_some() {
        response.route = job.part_of("route", parameters.length, |length| {
            components::route_totals(&parameters, length)
        });
    } else {
        response.multiconductor_pi = two_port::multiconductor_pi(&parameters, job)?;
    }
    Ok(response)
}
