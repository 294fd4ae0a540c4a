//! Sag, tension and clearance of an overhead line's wires in several states of the weather.

pub mod checks;
mod wire;

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use self::checks::{
    assess_ground_clearance, assess_temperature, assess_tension, assess_wire_clearances,
};
pub use self::wire::SagState;
use super::study::Study;
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::checks::{Assessment, Check, conclude};
use crate::document::Document;
use crate::document::line::LineDocument;
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::{Assumption, Findings};
use crate::model::line::stringing::stated_ratings::{
    warn_of_emergency_rating, warn_of_stated_rating,
};
use crate::model::line::stringing::{self, LimitedBy, OperatingInput, Operation, Outlook, WireSet};
use crate::model::line::{Line, Purpose};
use crate::output::{Real, Unit};

pub const STUDY: Study<LineDocument, SagResponse> = Study {
    name: "sag",
    summary: "Sag, tension and clearance of an overhead line",
    description: "The change of state of each strung wire with temperature, ice, wind and creep, \
                  and the highest temperature and current that a clearance allows.",
    calculate,
};

/// The wires of an overhead line in their spans.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct SagResponse {
    /// The verdicts for all states that the document allows, listed or not, the gravest first.
    pub checks: Vec<Check>,
    /// One entry a circuit. Each value is that of its worst wire.
    pub circuits: Option<Vec<WireSag>>,
    /// One entry a ground wire.
    pub ground_wires: Option<Vec<WireSag>>,
    /// The defaults that were used.
    pub assumptions: Option<Vec<Assumption>>,
    /// Exceeded limits, and input that looks like a mistake.
    pub warnings: Vec<Finding>,
}

/// A circuit or a ground wire. One without `stringing` has only its name.
#[skip_serializing_none]
#[derive(Default, Serialize, ToSchema)]
pub struct WireSag {
    /// Its name.
    pub name: String,
    /// The span that decides the tension (m).
    pub ruling_span: Option<Real>,
    /// Of the bare wire (N/m).
    pub weight: Option<Real>,
    /// Over the whole cross-section (GPa).
    pub elastic_modulus: Option<Real>,
    /// Of the whole rope (1/K).
    pub thermal_expansion: Option<Real>,
    /// The tension at which it breaks (kN).
    pub rated_strength: Option<Real>,
    /// At which the bare wire comes down to `min_clearance` (°C). Left out above 400 °C, and where
    /// no temperature keeps it.
    pub highest_temperature: Option<Real>,
    /// The steady current of a phase that reaches that temperature, or the thermal limit if that
    /// is lower, in the worst step of the weather (A).
    pub highest_current: Option<Real>,
    /// Which of the two sets that current.
    pub limited_by: Option<LimitedBy>,
    /// One entry a condition.
    pub conditions: Vec<SagState>,
}

struct HighestCurrent {
    /// A.
    current: f64,
    limited_by: LimitedBy,
}

/// `None` without `min_clearance` or weather.
fn highest_current(
    operation: &Operation,
    set: &WireSet,
    findings: &mut Findings,
) -> Option<HighestCurrent> {
    set.circuit?;
    set.spanned()?.min_clearance?;
    let ceiling = operation.ceiling(set, Outlook::AsStated)?;
    let current = operation.lowest_current_at(set, ceiling.temperature)?;
    operation.warn_of_current_at(set, ceiling.temperature, findings);
    operation.warn_of_permitted_current(set, current, findings);
    Some(HighestCurrent {
        current,
        limited_by: ceiling.limited_by,
    })
}

/// A stated rating is a current that the wires are allowed, so their sag must allow it too.
fn warn_of_stated_ratings(
    document: &LineDocument,
    operation: &Operation,
    job: &Job,
    findings: &mut Findings,
) -> Result<(), Problem> {
    for (set, written) in operation.circuits().iter().zip(&document.circuits) {
        warn_of_stated_rating(operation, set, written, findings);
        if written.emergency_rating.is_some() {
            let in_emergency = lowest_in_emergency(operation, set, job)?;
            warn_of_emergency_rating(operation, set, in_emergency, findings);
        }
    }
    Ok(())
}

/// A. `None` where the document has no emergency, or too little to work it out.
fn lowest_in_emergency(
    operation: &Operation,
    set: &WireSet,
    job: &Job,
) -> Result<Option<f64>, Problem> {
    let mut conductors = operation.conductors(set);
    let is_known = conductors.all(|conductor| conductor.heat_capacity().is_some());
    let (true, Some(overload)) = (is_known, operation.permitted_overload(set)) else {
        return Ok(None);
    };
    let of_circuits = operation.emergency_work(set, overload) * operation.circuits().len();
    job.admit(operation.work() + of_circuits, "/weather")?;
    let currents = operation.emergency_currents(set, overload, job)?;
    Ok(currents.into_iter().flatten().reduce(f64::min))
}

fn describe(operation: &Operation, set: &WireSet, findings: &mut Findings) -> WireSag {
    let name = set.name.clone();
    let (Some(spanned), Some(conductor)) = (set.spanned(), operation.conductors(set).next()) else {
        return WireSag {
            name,
            ..WireSag::default()
        };
    };
    let units = operation.line.units;
    let rope = spanned.strung.wire;
    let lists_conditions = set.states.iter().any(|state| state.is_listed());
    let conditions = set
        .states_in(Outlook::AsStated)
        .filter(|state| state.is_listed() || state.is_implied() && !lists_conditions)
        .filter_map(|state| wire::describe(set, state, units, findings))
        .collect();
    let temperature = set
        .clearance_temperature(Outlook::AsStated)
        .filter(|highest| highest.is_finite());
    let highest = highest_current(operation, set, findings);
    WireSag {
        name,
        ruling_span: Some(units.real(Unit::LENGTH, spanned.strung.ruling.length)),
        weight: Some(units.real(Unit::LOAD, rope.weight)),
        elastic_modulus: conductor
            .whole_area()
            .map(|area| units.real(Unit::MODULUS, rope.stiffness / area)),
        thermal_expansion: Some(units.real(Unit::PER_KELVIN, rope.expansion)),
        rated_strength: spanned
            .strength
            .map(|strength| units.real(Unit::FORCE, strength)),
        highest_temperature: temperature.map(|highest| units.real(Unit::TEMPERATURE, highest)),
        highest_current: highest
            .as_ref()
            .map(|highest| units.real(Unit::CURRENT, highest.current)),
        limited_by: highest.map(|highest| highest.limited_by),
        conditions,
    }
}

fn assess(
    operation: &Operation,
    job: &Job,
    findings: &mut Findings,
) -> Result<Vec<Assessment>, Problem> {
    let mut assessments = Vec::new();
    for set in &operation.sets {
        job.proceed()?;
        // A wire that is not live needs no clearance unless the document asks for one.
        let is_asked = set.is_energized || set.has_min_clearance;
        assessments
            .extend(assess_ground_clearance(set).filter(|ground| is_asked || ground.exceeds()));
        assessments.extend(assess_tension(set, findings));
        if operation.input.limits.steady.is_some() {
            assessments.extend(assess_temperature(operation, set));
        }
    }
    assessments.extend(assess_wire_clearances(operation, job)?);
    Ok(assessments)
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<SagResponse, Problem> {
    let mut findings = document.findings(job);
    let input = OperatingInput::read(document, &mut findings);
    if !stringing::is_strung(document) {
        let detail = "the sag needs the stringing of a circuit or a ground wire";
        findings.error("/circuits/0/stringing", Code::MissingField, detail);
    }
    let line = Line::new(document, Purpose::Sag, &mut findings)?;
    let output = Work::output(14 * input.state_count() * line.labels.len());
    let operation = Operation::new(document, &line, input, job, &mut findings)?;
    operation.require_stringing()?;
    job.admit(operation.work() + output, operation.largest_input())?;

    let mut circuits = Vec::new();
    for set in &operation.sets {
        job.proceed()?;
        circuits.push(describe(&operation, set, &mut findings));
    }
    let ground_wires = circuits.split_off(line.circuits.len());
    warn_of_stated_ratings(document, &operation, job, &mut findings)?;
    let assessments = assess(&operation, job, &mut findings)?;
    let checks = conclude(assessments, line.units, &mut findings);
    let (assumptions, warnings) = findings.finish();
    Ok(SagResponse {
        checks,
        circuits: job.part("circuits", || circuits),
        ground_wires: job.part("ground_wires", || ground_wires),
        assumptions,
        warnings,
    })
}
