//! `/sweep`

use std::f64::consts::TAU;

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use super::study::Study;
use crate::document::AnyDocument;
use crate::document::cable::CableDocument;
use crate::document::line::LineDocument;
use crate::document::study::Frequencies;
use crate::findings::job::{Job, Work};
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::report::{Assumption, Report};
use crate::input::Count;
use crate::model::cable::Cable;
use crate::model::line::{Line, Needs, plausibility};
use crate::model::{FREQUENCY, MOST_FREQUENCIES};
use crate::output::{Complex, ComplexTable, Labels, Real, Unit, Units};
use crate::physics::earth::Earth;
use crate::physics::matrix::ComplexMatrix;
use crate::physics::modes::{NaturalMode, Tracker};
use crate::physics::{J, Unsolvable, search, sequence};

pub const STUDY: Study<AnyDocument, SweepResponse> = Study {
    name: "sweep",
    summary: "A line or a cable over frequency",
    description: "Sequence values and natural modes at each of the document's `frequencies`.",
    calculate,
};

/// A line or a cable over frequency.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct SweepResponse {
    /// One entry a frequency, in the order given.
    pub points: Option<Vec<SweepPoint>>,
    /// The defaults that were used.
    assumptions: Option<Vec<Assumption>>,
    /// Input that is possible but looks like a mistake.
    pub warnings: Vec<Finding>,
}

/// The line at one frequency.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct SweepPoint {
    /// The frequency (Hz).
    pub frequency: Real,
    /// One entry a circuit.
    pub circuits: Vec<SweepCircuit>,
    /// Slowest first at the first frequency; each keeps its place from then on.
    pub modes: Option<Vec<SweepMode>>,
    /// Of the phases, with `matrices` (ohm/km).
    impedance: Option<ComplexTable>,
    /// Of the phases, with `matrices` (uS/km).
    admittance: Option<ComplexTable>,
}

/// One circuit at one frequency.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct SweepCircuit {
    /// Its name.
    pub name: String,
    /// Positive sequence (ohm/km).
    pub z1: Option<Complex>,
    /// Zero sequence (ohm/km).
    pub z0: Option<Complex>,
    /// Positive sequence (nF/km).
    c1: Option<Real>,
    /// Zero sequence (nF/km).
    c0: Option<Real>,
}

/// A natural mode at one frequency.
#[derive(Serialize, ToSchema)]
pub struct SweepMode {
    /// The real part of its propagation constant (Np/km).
    pub attenuation: Real,
    /// Its phase velocity (km/s).
    pub velocity: Real,
    /// For a current vector t with tᵀt = 1 (ohm).
    characteristic_impedance: Complex,
}

/// What lines and cables have in common here.
struct Sweep {
    frequencies: Vec<f64>,
    with_modes: bool,
    with_matrices: bool,
}

impl Sweep {
    fn new(
        frequencies: Option<&Frequencies>,
        modes: Option<bool>,
        matrices: Option<bool>,
        report: &mut Report,
    ) -> Self {
        let at = Pointer::At("/frequencies");
        let frequencies = match frequencies {
            None => {
                report.error(at, Code::MissingField, "list the frequencies, or give from, to and points");
                Vec::new()
            }
            Some(Frequencies::Listed(listed)) => {
                let count = report.count(at, Count(listed.len()), 1, MOST_FREQUENCIES);
                listed
                    .iter()
                    .take(count)
                    .enumerate()
                    .map(|(index, &each)| report.within(at.index(index), each, &FREQUENCY))
                    .collect()
            }
            Some(Frequencies::Range(range)) => {
                let (from, to) = (
                    report.within(at.key("from"), range.from, &FREQUENCY),
                    report.within(at.key("to"), range.to, &FREQUENCY),
                );
                let count = report.count(at.key("points"), range.points, 2, MOST_FREQUENCIES);
                let spaced =
                    search::evenly_spaced(from.log10(), to.log10(), count).map(|exponent| 10f64.powf(exponent));
                let mut frequencies: Vec<f64> = spaced.collect();
                (frequencies[0], frequencies[count - 1]) = (from, to);
                frequencies
            }
        };
        Self { frequencies, with_modes: modes != Some(false), with_matrices: matrices == Some(true) }
    }

    fn highest(&self) -> f64 {
        self.frequencies.iter().copied().fold(0.0, f64::max)
    }

    /// `each` is the work for the matrices at one frequency.
    fn work(&self, phases: usize, each: Work) -> Work {
        let modes = Work::algebra(phases, 150.0, 500.0) + Work::output(6 * phases);
        let optional =
            modes * usize::from(self.with_modes) + Work::output(4 * phases * phases) * usize::from(self.with_matrices);
        (each + optional + Work::output(4 * phases)) * self.frequencies.len()
    }

    /// `circuits` holds each name with the first row, if it has three phases; `at` gives Z and Y.
    fn points(
        &self,
        job: &Job,
        (units, labels): (Units, &Labels),
        circuits: &[(&String, Option<usize>)],
        at: impl Fn(f64) -> (ComplexMatrix, ComplexMatrix),
    ) -> Result<Vec<SweepPoint>, Problem> {
        let mut tracker = Tracker::default();
        let point = |&frequency: &f64| {
            job.proceed()?;
            let (impedance, admittance) = at(frequency);
            let circuit = |&(name, first): &(&String, Option<usize>)| {
                let values =
                    first.map(|first| (sequence::values(&impedance, first), sequence::values(&admittance, first)));
                let capacitance =
                    |susceptance: f64| units.real(Unit::CAPACITANCE_PER_LENGTH, susceptance / (TAU * frequency));
                SweepCircuit {
                    name: name.clone(),
                    z1: values.map(|(series, _)| units.complex(Unit::IMPEDANCE_PER_LENGTH, series.positive)),
                    z0: values.map(|(series, _)| units.complex(Unit::IMPEDANCE_PER_LENGTH, series.zero)),
                    c1: values.map(|(_, shunt)| capacitance(shunt.positive.im)),
                    c0: values.map(|(_, shunt)| capacitance(shunt.zero.im)),
                }
            };
            let mode = |mode: &NaturalMode| SweepMode {
                attenuation: units.real(Unit::ATTENUATION, mode.propagation.re),
                velocity: units.real(Unit::VELOCITY, TAU * frequency / mode.propagation.im),
                characteristic_impedance: units.complex(Unit::IMPEDANCE, mode.surge_impedance),
            };
            let modes = self.with_modes.then(|| tracker.next(&impedance, &admittance)).transpose()?;
            Ok(SweepPoint {
                frequency: units.real(Unit::FREQUENCY, frequency),
                circuits: circuits.iter().map(circuit).collect(),
                modes: modes.map(|modes| modes.iter().map(mode).collect()),
                impedance: self
                    .with_matrices
                    .then(|| units.complex_table(Unit::IMPEDANCE_PER_LENGTH, labels, &impedance)),
                admittance: self
                    .with_matrices
                    .then(|| units.complex_table(Unit::ADMITTANCE_PER_LENGTH, labels, &admittance)),
            })
        };
        self.frequencies.iter().filter(|_| job.wants("points")).map(point).collect()
    }
}

pub fn calculate(document: &AnyDocument, job: &Job) -> Result<SweepResponse, Problem> {
    let mut report = Report::new(job);
    let points = match document {
        AnyDocument::Line(document) => of_line(document, job, &mut report)?,
        AnyDocument::Cable(document) => of_cable(document, job, &mut report)?,
    };
    let (assumptions, warnings) = report.finish();
    Ok(SweepResponse { points: job.part("points", || points), assumptions, warnings })
}

fn of_line(document: &LineDocument, job: &Job, report: &mut Report) -> Result<Vec<SweepPoint>, Problem> {
    let sweep = Sweep::new(document.frequencies.as_ref(), document.modes, document.matrices, report);
    let line =
        Line::new(document, Needs { shunt: true, series: true, earth: sweep.with_modes, ..Needs::default() }, report)?;
    job.admit(line.shunt_work(&line.layout) + sweep.work(line.layout.phases(), line.series_work()), "/frequencies")?;
    plausibility::earth_under(&line, &line.layout, sweep.highest(), line.resistivity, "/frequencies", report);
    let (series, capacitance) = (line.series(&line.layout), line.shunt(&line.layout)?.capacitance);
    let conductors: Vec<_> = line.conductors.iter().map(|conductor| conductor.or_placeholder().wideband()).collect();
    let circuits: Vec<_> = line.circuits.iter().map(|circuit| (&circuit.name, circuit.three_phase())).collect();
    sweep.points(job, (line.units, &line.phase_labels), &circuits, |frequency| {
        let internal: Vec<_> = conductors.iter().map(|conductor| conductor.impedance(frequency)).collect();
        let impedance = series.of_phases(&Earth::new(frequency, line.resistivity), line.earth_model, &internal);
        (impedance, line.admittance(&capacitance, frequency))
    })
}

fn of_cable(document: &CableDocument, job: &Job, report: &mut Report) -> Result<Vec<SweepPoint>, Problem> {
    let sweep = Sweep::new(document.frequencies.as_ref(), document.modes, document.matrices, report);
    let mut cable = Cable::new(document, true, report)?;
    let trench = cable.trench.as_mut().ok_or(Unsolvable)?;
    let fitting = Work::steps(trench.connections.row_of.len(), 5e4);
    job.admit(
        cable.design.shunt_work() + fitting + sweep.work(trench.connections.cores, trench.work()),
        "/frequencies",
    )?;
    trench.require_return()?;
    trench.warn_of_models(sweep.highest(), "/frequencies", report);
    trench.cables.iter_mut().for_each(|cable| cable.prepare_for_sweep());
    let (capacitance, trench) = (cable.required_capacitance()?, cable.trench.as_ref().ok_or(Unsolvable)?);
    let circuits: Vec<_> = trench.circuits.iter().map(|circuit| (&circuit.name, circuit.three_phase())).collect();
    sweep.points(job, (cable.units, &trench.core_labels()), &circuits, |frequency| {
        (trench.bonded(frequency).impedance(), &capacitance * (J * TAU * frequency))
    })
}
