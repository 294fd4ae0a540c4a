//! `/impedance`

use std::f64::consts::FRAC_PI_4;

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use super::components::{Transformed, Unbalance, ZeroSequenceCoupling};
use super::study::Study;
use crate::document::line::LineDocument;
use crate::findings::job::{Job, Work};
use crate::findings::problem::{Finding, Problem};
use crate::findings::report::{Assumption, Report};
use crate::model::conductor::Checked;
use crate::model::line::{Circuit, Line, Needs};
use crate::output::{Complex, ComplexTable, Real, RealTable, Unit};
use crate::physics::conductor::log_radius_to_gmr;
use crate::physics::matrix::{self, Phasors};
use crate::physics::overhead::{series, textbook};
use crate::physics::{Complex64, FOOT, MU_0_BY_TAU, ZERO, sequence};

pub const STUDY: Study<LineDocument, ImpedanceResponse> = Study {
    name: "impedance",
    summary: "Series impedances of an overhead line",
    description: "Matrices, sequence values and, with currents, voltage drops and ground-wire currents.",
    calculate,
};

/// The series impedances of an overhead line.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct ImpedanceResponse {
    /// Bundles joined, ground wires kept, never transposed (ohm/km).
    primitive: Option<ComplexTable>,
    /// Of the phases, with the ground wires eliminated (ohm/km).
    impedance: Option<ComplexTable>,
    /// The imaginary part of `impedance` over ω (mH/km).
    inductance: Option<RealTable>,
    /// `impedance` in the components 0, 1, 2 of each three-phase circuit (ohm/km).
    sequence: Option<ComplexTable>,
    /// One entry a circuit.
    circuits: Option<Vec<CircuitImpedance>>,
    /// One entry for each pair of three-phase circuits.
    zero_sequence_mutual: Option<Vec<ZeroSequenceCoupling>>,
    /// One entry a phase.
    phases: Option<Vec<PhaseImpedance>>,
    /// One entry a ground wire.
    ground_wires: Option<Vec<GroundWireCurrent>>,
    /// The conductors that are used, at `frequency`.
    conductors: Option<Vec<ConductorValues>>,
    /// The earth as an equivalent conductor.
    earth: Option<EarthReturn>,
    /// The defaults that were used.
    assumptions: Option<Vec<Assumption>>,
    /// Input that is possible but looks like a mistake.
    warnings: Vec<Finding>,
}

/// The impedances of one circuit.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
struct CircuitImpedance {
    /// Its name.
    name: String,
    /// Positive sequence (ohm/km).
    z1: Option<Complex>,
    /// Zero sequence, with no current in other circuits (ohm/km).
    z0: Option<Complex>,
    /// The positive-sequence inductance (mH/km).
    l1: Option<Real>,
    /// The zero-sequence inductance (mH/km).
    l0: Option<Real>,
    /// The part of its zero-sequence current that returns through the earth and not the ground wires.
    screening_factor: Option<Complex>,
    /// Of its impedances.
    unbalance: Option<Unbalance>,
    /// The circuit alone, transposed and without the earth.
    textbook: Option<SeriesTextbook>,
}

/// The quantities of textbooks and reactance tables.
#[derive(Serialize, ToSchema)]
struct SeriesTextbook {
    /// The geometric mean distance between phases (m).
    gmd: Real,
    /// Of a phase's bundle (mm).
    gmr: Real,
    /// The sum of the two terms below (ohm/km).
    reactance: Real,
    /// Xa, at a spacing of 1 ft (ohm/km).
    reactance_at_1ft: Real,
    /// Xd (ohm/km).
    spacing_factor: Real,
}

/// One phase at the given currents.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
struct PhaseImpedance {
    /// Its row.
    label: String,
    /// Its voltage drop over its current (ohm/km).
    operating_impedance: Option<Complex>,
    /// Its flux linkage over its current (mH/km).
    operating_inductance: Option<Complex>,
    /// In the direction of the currents (V/km).
    voltage_drop: Option<Complex>,
}

/// One ground wire at the given currents.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
struct GroundWireCurrent {
    /// Its row.
    label: String,
    /// In the direction of the phase currents (A).
    current: Option<Complex>,
}

/// One conductor at the document's frequency.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
struct ConductorValues {
    /// Its key or catalogue name.
    name: String,
    /// At 20 °C (ohm/km).
    resistance_dc: Option<Real>,
    /// k_T, a plain number.
    temperature_factor: Option<f64>,
    /// k_ac, a plain number.
    ac_factor: Option<f64>,
    /// At its temperature and the frequency (ohm/km).
    resistance_ac: Real,
    /// From the flux inside it (mH/km).
    internal_inductance: Real,
    /// At the frequency (mm).
    gmr: Real,
    /// ξ = GMR / radius, a plain number.
    gmr_ratio: f64,
}

/// The low-frequency picture of the earth.
#[derive(Serialize, ToSchema)]
struct EarthReturn {
    /// As used (ohm*m).
    resistivity: Real,
    /// Of the equivalent conductor: Rüdenberg's for that model, else Carson's (m).
    return_depth: Real,
    /// π²·f·1e-7 (ohm/km).
    return_resistance: Real,
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<ImpedanceResponse, Problem> {
    let mut report = Report::new(job);
    let line = Line::new(document, Needs { series: true, ..Needs::default() }, &mut report)?;
    job.admit(line.series_work() * 2 + Work::output(7 * line.labels.len().pow(2)), "/circuits")?;
    let (units, labels, omega, earth) = (line.units, &line.phase_labels, line.angular_frequency(), line.earth());
    let (series, internal) = (line.series(&line.layout), line.internal_impedances());
    let primitive = series.primitive(series.of_wires(&earth, line.earth_model, &internal));
    let impedance = series.reduce(primitive.clone());
    let inductance = impedance.map(|entry| entry.im / omega);
    let currents = line.applied_currents(&mut report);
    let has_ground_wires = line.labels.len() > labels.len();
    let shares = (has_ground_wires && job.wants_any(&["circuits", "ground_wires"]))
        .then(|| series.ground_wire_shares(&primitive))
        .transpose()?;
    let in_components = job.wants_any(&["sequence", "circuits", "zero_sequence_mutual"]);
    let transformed = in_components.then(|| Transformed::new(&impedance, &line.circuits)).flatten();
    let per_length = |value: Complex64| units.complex(Unit::IMPEDANCE_PER_LENGTH, value);

    let circuit = |circuit: &Circuit| {
        let values = circuit.three_phase().map(|first| sequence::values(&impedance, first));
        CircuitImpedance {
            name: circuit.name.clone(),
            z1: values.map(|values| per_length(values.positive)),
            z0: values.map(|values| per_length(values.zero)),
            l1: values.map(|values| units.real(Unit::INDUCTANCE_PER_LENGTH, values.positive.im / omega)),
            l0: values.map(|values| units.real(Unit::INDUCTANCE_PER_LENGTH, values.zero.im / omega)),
            screening_factor: shares
                .as_ref()
                .map(|shares| units.complex(Unit::RATIO, series::screening_factor(shares, circuit.rows.clone()))),
            unbalance: transformed.as_ref().and_then(|transformed| transformed.unbalance(circuit)),
            textbook: textbook(&line, circuit, &internal),
        }
    };
    let phases = || {
        let solve = |currents: &Phasors| (&impedance * currents, matrix::to_complex(&inductance) * currents);
        let solved = currents.as_ref().map(|currents| (currents, solve(currents)));
        let phase = |(row, label): (usize, &String)| {
            let loaded = solved.as_ref().filter(|(currents, _)| currents[row] != ZERO);
            PhaseImpedance {
                label: label.clone(),
                operating_impedance: loaded.map(|(currents, (drops, _))| per_length(drops[row] / currents[row])),
                operating_inductance: loaded
                    .map(|(currents, (_, flux))| units.complex(Unit::INDUCTANCE_PER_LENGTH, flux[row] / currents[row])),
                voltage_drop: solved
                    .as_ref()
                    .map(|(_, (drops, _))| units.complex(Unit::VOLTAGE_PER_LENGTH, drops[row])),
            }
        };
        labels.iter().enumerate().map(phase).collect()
    };
    let ground_wires = || {
        let induced = shares.as_ref().zip(currents.as_ref()).map(|(shares, currents)| shares * currents);
        let wire = |(index, label): (usize, &String)| GroundWireCurrent {
            label: label.clone(),
            current: induced.as_ref().map(|induced| units.complex(Unit::CURRENT, induced[index])),
        };
        line.labels[labels.len()..].iter().enumerate().map(wire).collect()
    };
    let (assumptions, warnings) = report.finish();
    Ok(ImpedanceResponse {
        primitive: job.part("primitive", || units.complex_table(Unit::IMPEDANCE_PER_LENGTH, &line.labels, &primitive)),
        impedance: job.part("impedance", || units.complex_table(Unit::IMPEDANCE_PER_LENGTH, labels, &impedance)),
        inductance: job.part("inductance", || units.real_table(Unit::INDUCTANCE_PER_LENGTH, labels, &inductance)),
        sequence: job.part_of("sequence", transformed.as_ref(), |transformed| {
            transformed.table(units, Unit::IMPEDANCE_PER_LENGTH)
        }),
        circuits: job.part("circuits", || line.circuits.iter().map(circuit).collect()),
        zero_sequence_mutual: job
            .part_of("zero_sequence_mutual", transformed.as_ref(), |transformed| {
                transformed.zero_sequence_couplings(units)
            })
            .filter(|couplings| !couplings.is_empty()),
        phases: job.part("phases", phases),
        ground_wires: job.part("ground_wires", ground_wires),
        conductors: job.part("conductors", || {
            line.conductors.iter().zip(&internal).map(|(each, &internal)| conductor(&line, each, internal)).collect()
        }),
        earth: job.part("earth", || EarthReturn {
            resistivity: units.real(Unit::RESISTIVITY, line.resistivity),
            return_depth: units.real(Unit::LENGTH, earth.return_depth(line.earth_model)),
            return_resistance: units.real(Unit::IMPEDANCE_PER_LENGTH, omega * MU_0_BY_TAU * FRAC_PI_4),
        }),
        assumptions,
        warnings,
    })
}

fn textbook(line: &Line, circuit: &Circuit, internal: &[Complex64]) -> Option<SeriesTextbook> {
    let shrink = |wire: usize| log_radius_to_gmr(internal[line.layout.wires()[wire].conductor], line.frequency);
    let means = textbook::means(&line.layout, circuit.rows.clone(), shrink)?;
    let reactance = |logarithm: f64| {
        line.units.real(Unit::IMPEDANCE_PER_LENGTH, line.angular_frequency() * MU_0_BY_TAU * logarithm)
    };
    Some(SeriesTextbook {
        gmd: line.units.real(Unit::LENGTH, means.distance),
        gmr: line.units.real(Unit::SIZE, means.log_radius.exp()),
        reactance: reactance(means.distance.ln() - means.log_radius),
        reactance_at_1ft: reactance(FOOT.ln() - means.log_radius),
        spacing_factor: reactance((means.distance / FOOT).ln()),
    })
}

fn conductor(line: &Line, conductor: &Checked, internal: Complex64) -> ConductorValues {
    let gmr_ratio = (-log_radius_to_gmr(internal, line.frequency)).exp();
    ConductorValues {
        name: conductor.name.clone(),
        resistance_dc: conductor.direct.map(|(at_20, _)| line.units.real(Unit::IMPEDANCE_PER_LENGTH, at_20)),
        temperature_factor: conductor.direct.map(|(_, factor)| factor),
        ac_factor: conductor.direct.map(|(at_20, factor)| internal.re / (at_20 * factor)),
        resistance_ac: line.units.real(Unit::IMPEDANCE_PER_LENGTH, internal.re),
        internal_inductance: line.units.real(Unit::INDUCTANCE_PER_LENGTH, internal.im / line.angular_frequency()),
        gmr: line.units.real(Unit::SIZE, gmr_ratio * conductor.radius),
        gmr_ratio,
    }
}
