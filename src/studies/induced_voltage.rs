//! `/induced-voltage`

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use super::study::Study;
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::document::Document;
use crate::document::line::LineDocument;
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::{Assumption, Findings};
use crate::input::Named;
use crate::model::corridor::unmodelled;
use crate::model::line::{Circuit, Line, Purpose, Sources, plausibility};
use crate::output::{Complex, Real, Unit, Units};
use crate::physics::induction::{self, State};
use crate::physics::matrix::{self, Phasors};
use crate::physics::{J, Solved, sequence};

pub const STUDY: Study<LineDocument, InducedVoltageResponse> = Study {
    name: "induced-voltage",
    summary: "Voltages and currents induced on dead phases",
    description: "It needs a phase that is floating or grounded, and a voltage or a current on the \
                  others.",
    calculate,
};

/// What the energized phases induce on the others.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct InducedVoltageResponse {
    /// One entry for each phase that is not energized.
    pub victims: Option<Vec<Victim>>,
    /// The symmetrical components of each circuit whose three phases are all dead.
    circuits: Option<Vec<VictimCircuit>>,
    /// One entry a ground wire.
    ground_wires: Option<Vec<GroundWireInduction>>,
    /// The defaults that were used.
    assumptions: Option<Vec<Assumption>>,
    /// Input that is possible but looks like a mistake.
    pub warnings: Vec<Finding>,
}

/// A phase that is not energized.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct Victim {
    /// Its row.
    pub label: String,
    /// `floating` or `grounded`.
    state: &'static str,
    /// Through the electric field, when voltages are given.
    pub capacitive: Option<Capacitive>,
    /// Through the magnetic field, when currents are given.
    pub inductive: Option<Inductive>,
}

/// The coupling through the electric field.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct Capacitive {
    /// To earth, with every state as given (kV).
    pub voltage: Complex,
    /// To earth, with all victims earthed (A/km).
    earthing_current: Complex,
    /// `earthing_current` times the length (A).
    total_earthing_current: Option<Complex>,
    /// Released when this floating phase alone is earthed at the crest of its voltage (J).
    stored_energy: Option<Real>,
}

/// The coupling through the magnetic field.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct Inductive {
    /// Z·I, with no victim carrying current (V/km).
    pub emf: Complex,
    /// With all victims earthed solidly at both ends (A).
    loop_current: Complex,
    /// `emf` times the length: the voltage at one end when the other is earthed (V).
    total_emf: Option<Complex>,
}

/// A dead three-phase circuit.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
struct VictimCircuit {
    /// Its name.
    name: String,
    /// Of the capacitive voltages (kV).
    voltage: Option<Components>,
    /// Of the emfs (V/km).
    emf: Option<Components>,
}

/// Symmetrical components.
#[derive(Serialize, ToSchema)]
struct Components {
    /// Zero sequence.
    zero: Complex,
    /// Positive sequence.
    positive: Complex,
    /// Negative sequence.
    negative: Complex,
}

/// The currents of one ground wire.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
struct GroundWireInduction {
    /// Its row.
    label: String,
    /// From the wire to earth, with every state as given (A/km).
    capacitive_current: Option<Complex>,
    /// In the direction of the phase currents, with no victim carrying current (A).
    inductive_current: Option<Complex>,
}

/// For every phase, in SI.
struct Electric {
    voltages: Phasors,
    earthing_currents: Phasors,
    /// Seen from each floating phase while the others stay as they are.
    capacitances: Vec<Option<f64>>,
    ground_wire_currents: Phasors,
}

struct Magnetic {
    emfs: Phasors,
    loop_currents: Phasors,
    ground_wire_currents: Phasors,
}

fn electric(line: &Line, applied: &Phasors) -> Solved<Electric> {
    let shunt = line.shunt(&line.layout)?;
    let states = line.states();
    let omega = line.angular_frequency();
    let voltages = induction::voltages(&shunt.capacitance, applied, &states)?;
    let floating = induction::rows_where(&states, |state| state == State::Floating);
    let elastances =
        matrix::invert_definite(matrix::select(&shunt.capacitance, &floating, &floating))?;
    let capacitance = |row| {
        floating
            .iter()
            .position(|&other| other == row)
            .map(|index| 1.0 / elastances[(index, index)])
    };
    Ok(Electric {
        earthing_currents: matrix::to_complex(&shunt.capacitance) * applied * (-J * omega),
        capacitances: (0..states.len()).map(capacitance).collect(),
        ground_wire_currents: shunt.ground_wire_currents(&voltages, omega),
        voltages,
    })
}

fn magnetic(line: &Line, applied: &Phasors) -> Solved<Magnetic> {
    let series = line.series(&line.layout);
    let primitive = series.primitive(line.of_wires(&series, &line.earth));
    let ground_wire_currents = series.ground_wire_shares(&primitive)? * applied;
    let impedance = series.reduce(primitive);
    let loop_currents = induction::loop_currents(&impedance, applied, &line.states())?;
    Ok(Magnetic {
        emfs: impedance * applied,
        loop_currents,
        ground_wire_currents,
    })
}

fn components(units: Units, unit: Unit, phasors: &Phasors, first: usize) -> Components {
    let components = sequence::components([0, 1, 2].map(|phase| phasors[first + phase]));
    let [zero, positive, negative] = components.map(|component| units.complex(unit, component));
    Components {
        zero,
        positive,
        negative,
    }
}

fn warn_of_limits(document: &LineDocument, line: &Line, findings: &mut Findings) {
    if line.states().contains(&State::Floating) {
        unmodelled::warn_of_reactors(document, findings);
    }
    for index in 0..line.circuits.len() {
        unmodelled::warn_of_higher_current(document, line, index, findings);
    }
    if !line.shunt_model.ground_plane {
        findings.warn(
            "/model/ground_plane",
            Code::ModelLimit.id("induction_without_earth"),
            "without the earth, these are not the voltages that a crew meets",
        );
    }
    // A twentieth of a wavelength.
    if line
        .length
        .is_some_and(|length| length * line.frequency > 1.5e7)
    {
        findings.warn(
            "/length",
            Code::ModelLimit.id("not_electrically_short"),
            "the totals hold for an electrically short line; use /earthing-study for this one",
        );
    }
    plausibility::perfect_earth(line, findings);
}

/// With a length, the totals would be taken for all that the parallel induces.
fn warn_of_missing_currents(line: &Line, findings: &mut Findings) {
    if line.length.is_none() {
        return;
    }
    for (index, circuit) in line.circuits.iter().enumerate() {
        let phases = &line.excitations[circuit.rows.clone()];
        if line.is_live(index) && phases.iter().all(|phase| phase.current.is_none()) {
            let detail = format!(
                "{} has no current, so what its load induces along the parallel is left out, and \
                 earthing one end does not remove that; give its highest",
                circuit.name
            );
            let kind = Code::Incomplete.id("no_current");
            findings.warn(format_args!("/circuits/{index}/current"), kind, detail);
        }
    }
}

/// Where no dead phase floats, every capacitive voltage is 0 by assumption.
fn warn_of_assumed_earthing(line: &Line, findings: &mut Findings) {
    let states = line.states();
    let is_grounded = |circuit: &Circuit| states[circuit.rows.clone()].contains(&State::Grounded);
    let Some(index) = line.circuits.iter().position(is_grounded) else {
        return;
    };
    let at = format!("/circuits/{index}/state");
    if states.contains(&State::Floating) {
        findings.assume(at, "A grounded phase is perfectly earthed, and so at 0 V.");
    } else if line.excitations.iter().any(|phase| phase.voltage.is_some()) {
        let detail = "the 0 V is assumed, since a grounded phase counts as perfectly earthed; set \
                      floating for its voltage before it is earthed, and use /earthing-study for \
                      real earthings";
        findings.warn(at, Code::Caution.id("earthing_assumed"), detail);
    }
}

/// Both couplings, as far as the document gives their sources.
struct Induction<'a> {
    line: &'a Line,
    electric: Option<Electric>,
    magnetic: Option<Magnetic>,
}

impl Induction<'_> {
    fn victim(&self, row: usize) -> Victim {
        let units = self.line.units;
        let length = self.line.length;
        Victim {
            label: self.line.labels[row].clone(),
            state: self.line.excitations[row].state.name(),
            capacitive: self.electric.as_ref().map(|electric| Capacitive {
                voltage: units.complex(Unit::HIGH_VOLTAGE, electric.voltages[row]),
                earthing_current: units
                    .complex(Unit::CURRENT_PER_LENGTH, electric.earthing_currents[row]),
                total_earthing_current: length.map(|length| {
                    units.complex(Unit::CURRENT, electric.earthing_currents[row] * length)
                }),
                // ½·C·(√2·V)²
                stored_energy: (length.zip(electric.capacitances[row])).map(
                    |(length, capacitance)| {
                        units.real(
                            Unit::ENERGY,
                            capacitance * length * electric.voltages[row].norm_sqr(),
                        )
                    },
                ),
            }),
            inductive: self.magnetic.as_ref().map(|magnetic| Inductive {
                emf: units.complex(Unit::VOLTAGE_PER_LENGTH, magnetic.emfs[row]),
                loop_current: units.complex(Unit::CURRENT, magnetic.loop_currents[row]),
                total_emf: length
                    .map(|length| units.complex(Unit::VOLTAGE, magnetic.emfs[row] * length)),
            }),
        }
    }

    fn circuit(&self, circuit: &Circuit) -> Option<VictimCircuit> {
        let dead = self.line.excitations[circuit.rows.clone()]
            .iter()
            .all(|excitation| excitation.state != State::Energized);
        if !dead {
            return None;
        }
        let first = circuit.three_phase()?;
        let units = self.line.units;
        Some(VictimCircuit {
            name: circuit.name.clone(),
            voltage: self
                .electric
                .as_ref()
                .map(|electric| components(units, Unit::HIGH_VOLTAGE, &electric.voltages, first)),
            emf: self
                .magnetic
                .as_ref()
                .map(|magnetic| components(units, Unit::VOLTAGE_PER_LENGTH, &magnetic.emfs, first)),
        })
    }

    fn ground_wire(&self, index: usize) -> GroundWireInduction {
        let units = self.line.units;
        GroundWireInduction {
            label: self.line.labels[self.line.excitations.len() + index].clone(),
            capacitive_current: (self.electric.as_ref()).map(|electric| {
                units.complex(
                    Unit::CURRENT_PER_LENGTH,
                    electric.ground_wire_currents[index],
                )
            }),
            inductive_current: (self.magnetic.as_ref())
                .map(|magnetic| units.complex(Unit::CURRENT, magnetic.ground_wire_currents[index])),
        }
    }
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<InducedVoltageResponse, Problem> {
    let mut findings = document.findings(job);
    let line = Line::new(document, Purpose::Induction, &mut findings)?;
    if document.span_point.is_none() && line.sags() {
        findings.assume(
            "/span_point",
            "The wires are at their mean height; a short fence under mid-span takes more.",
        );
    }
    let victims = line.required_victims(&mut findings)?;
    let Sources { voltages, currents } = line.sources(&mut findings)?;
    job.admit(
        line.shunt_work(&line.layout) + line.series_work() + Work::algebra(victims.len(), 1.5, 0.0),
        "/circuits",
    )?;
    warn_of_limits(document, &line, &mut findings);
    warn_of_missing_currents(&line, &mut findings);
    warn_of_assumed_earthing(&line, &mut findings);
    findings.settle()?;
    let induction = Induction {
        line: &line,
        electric: voltages
            .map(|applied| electric(&line, &applied))
            .transpose()?,
        magnetic: currents
            .map(|applied| magnetic(&line, &applied))
            .transpose()?,
    };
    let ground_wires = 0..line.labels.len() - line.excitations.len();
    let (assumptions, warnings) = findings.finish();
    Ok(InducedVoltageResponse {
        victims: job.part("victims", || {
            victims.iter().map(|&row| induction.victim(row)).collect()
        }),
        circuits: job.part("circuits", || {
            line.circuits
                .iter()
                .filter_map(|circuit| induction.circuit(circuit))
                .collect()
        }),
        ground_wires: job.part("ground_wires", || {
            ground_wires
                .map(|index| induction.ground_wire(index))
                .collect()
        }),
        assumptions,
        warnings,
    })
}
