//! A circuit as a line model, for overhead lines and cables alike.

mod load_flow;
pub mod relay;
pub mod response;
mod sequence_model;

use self::relay::{Relay, RelayImpedances};
pub use self::response::{CircuitModel, MulticonductorPi};
use self::response::{NoLoad, ShuntReactor};
use super::with_others::{self, Coupled, WithOthers};
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::findings::Findings;
use crate::findings::problem::{Code, Problem, WarningKind};
use crate::model::line::Circuit;
use crate::model::parameters::Parameters;
use crate::model::study::Options;
pub use crate::model::study::Requested;
use crate::output::{Unit, Units};
use crate::physics::overhead::two_wire;
use crate::physics::sequence::Sequences;
use crate::physics::two_port::{self, Abcd, Mode};
use crate::physics::{Complex64, J, SQRT_3, sequence};

pub const NOTHING_ARRIVES: WarningKind = Code::Incomplete.id("nothing_arrives");

/// The parts of a circuit's model that need its waves.
const OF_WAVES: [&str; 7] = [
    "circuits.positive",
    "circuits.zero",
    "circuits.natural_load",
    "circuits.ferranti_ratio",
    "circuits.no_load",
    "circuits.shunt_reactor",
    "circuits.load",
];

impl Requested<'_> {
    /// The model of each circuit; `None` when they are not wanted.
    pub fn circuits(
        &self,
        parameters: &Parameters,
        job: &Job,
        findings: &mut Findings,
    ) -> Result<Option<Vec<CircuitModel>>, Problem> {
        let options = self.check(parameters, findings)?;
        if options.load.is_some() {
            warn_of_coupled_load(parameters, findings);
        }
        if parameters.length.is_some() {
            with_others::warn_of_other_voltages(&parameters.circuits, findings);
        }
        if !job.wants("circuits") {
            return Ok(None);
        }
        if options.load.is_some() && job.wants("circuits.load") {
            let profile = Work::steps(options.points, 100.0) + Work::output(2 * options.points);
            job.admit(profile * parameters.circuits.len(), "/points")?;
        }
        let modeller = Modeller::new(parameters, options, job);
        let indices = 0..parameters.circuits.len();
        let models = indices.map(|index| modeller.circuit(index, findings));
        Ok(Some(models.collect()))
    }
}

fn warn_of_coupled_load(parameters: &Parameters, findings: &mut Findings) {
    if let Some(change) = with_others::neglected(parameters).positive {
        let detail = format!(
            "each circuit's load flow leaves out the others' currents, which change its z1 by \
             {change:.1} %; see with_others.in_parallel"
        );
        let kind = Code::ModelLimit.id("load_flow_without_coupling");
        findings.warn("/load", kind, detail);
    }
}

/// Works out what is wanted of each circuit, and nothing else.
struct Modeller<'a> {
    parameters: &'a Parameters,
    options: Options,
    job: &'a Job,
    wants_states: bool,
    wants_relay: bool,
    wants_waves: bool,
    /// For each circuit, in Ω/m; empty when nothing needs them.
    coupled_series: Vec<Option<Coupled>>,
    /// The same in F/m.
    coupled_shunt: Vec<Option<Coupled>>,
}

impl<'a> Modeller<'a> {
    fn new(parameters: &'a Parameters, options: Options, job: &'a Job) -> Self {
        let circuits = &parameters.circuits;
        let has_others = circuits.len() > 1;
        let wants_states = has_others && job.wants("circuits.with_others");
        let wants_relay = parameters.length.is_some() && job.wants("circuits.relay");
        let mut modeller = Self {
            parameters,
            options,
            job,
            wants_states,
            wants_relay,
            wants_waves: job.wants_any(&OF_WAVES),
            coupled_series: Vec::new(),
            coupled_shunt: Vec::new(),
        };
        if has_others && (wants_states || wants_relay) && parameters.return_known {
            modeller.coupled_series = with_others::coupled(&parameters.impedance, circuits);
        }
        if wants_states {
            let capacitance = &parameters.admittance / (J * parameters.angular_frequency());
            modeller.coupled_shunt = with_others::coupled(&capacitance, circuits);
        }
        modeller
    }

    fn circuit(&self, index: usize, findings: &mut Findings) -> CircuitModel {
        let circuit = &self.parameters.circuits[index];
        let mut model = CircuitModel {
            name: circuit.name.clone(),
            ..CircuitModel::default()
        };
        if let Some(first) = circuit.three_phase() {
            self.add_three_phases(&mut model, index, first, findings);
        } else if let Some(first) = circuit.two_wire() {
            self.add_loop(&mut model, first);
        }
        model
    }

    fn add_loop(&self, model: &mut CircuitModel, first: usize) {
        let Parameters {
            units,
            impedance,
            admittance,
            ..
        } = self.parameters;
        let omega = self.parameters.angular_frequency();
        let of_loop = two_wire::loop_impedance(impedance, first);
        let maxwell = |row, column| admittance[(row, column)].im / omega;
        let between = two_wire::capacitance_between(maxwell, first);
        model.loop_impedance = Some(units.complex(Unit::IMPEDANCE_PER_LENGTH, of_loop));
        model.loop_inductance = Some(units.real(Unit::INDUCTANCE_PER_LENGTH, of_loop.im / omega));
        model.capacitance_between_wires = Some(units.real(Unit::CAPACITANCE_PER_LENGTH, between));
    }

    /// `first` is the first row of the circuit with this index.
    fn add_three_phases(
        &self,
        model: &mut CircuitModel,
        index: usize,
        first: usize,
        findings: &mut Findings,
    ) {
        let parameters = self.parameters;
        let units = parameters.units;
        let circuit = &parameters.circuits[index];
        let series = sequence::values(&parameters.impedance, first);
        let shunt = sequence::values(&parameters.admittance, first);
        let impedance = |value| units.complex(Unit::IMPEDANCE_PER_LENGTH, value);
        let capacitance = |admittance: Complex64| {
            let value = admittance.im / parameters.angular_frequency();
            units.real(Unit::CAPACITANCE_PER_LENGTH, value)
        };
        model.z1 = Some(impedance(series.positive));
        model.z0 = parameters.return_known.then(|| impedance(series.zero));
        model.c1 = Some(capacitance(shunt.positive));
        model.c0 = has_zero_shunt(shunt).then(|| capacitance(shunt.zero));

        let coupled_series = self.coupled_series.get(index).copied().flatten();
        let coupled_shunt = self.coupled_shunt.get(index).copied().flatten();
        if self.wants_states {
            model.with_others = WithOthers::new(units, coupled_series, coupled_shunt).map(Box::new);
        }
        if self.wants_relay {
            model.relay = RelayImpedances::of_line(parameters, first, coupled_series)
                .map(|whole| Relay::new(units, &whole, self.options.secondary_ratio).into());
        }
        if let (Some(voltage), Some(length)) = (circuit.voltage, parameters.length) {
            let current = shunt.positive.im * length * voltage / SQRT_3;
            let power = SQRT_3 * voltage * current;
            model.charging_current = Some(units.real(Unit::CURRENT, current));
            model.charging_power = Some(units.real(Unit::REACTIVE_POWER, power));
        }
        if self.wants_waves {
            self.add_waves(model, circuit, series, shunt, findings);
        }
    }

    /// `series` is in Ω/m and `shunt` in S/m.
    fn add_waves(
        &self,
        model: &mut CircuitModel,
        circuit: &Circuit,
        series: Sequences<Complex64>,
        shunt: Sequences<Complex64>,
        findings: &mut Findings,
    ) {
        let Self {
            parameters, job, ..
        } = *self;
        let Parameters { units, length, .. } = *parameters;
        let positive = Mode::new(series.positive, shunt.positive);
        let zero = (has_zero_shunt(shunt) && parameters.return_known)
            .then(|| Mode::new(series.zero, shunt.zero));
        let dies_out = |mode: Mode| length.is_some_and(|length| !mode.arrives(length));
        if dies_out(positive) || zero.is_some_and(dies_out) {
            let detail =
                "the line is so long that nothing arrives, so the transfer values are left out";
            findings.warn("/length", NOTHING_ARRIVES, detail);
        }
        let base = self
            .options
            .base
            .and_then(|base| base.impedance(circuit.voltage));
        let present = |mode: Mode| Box::new(sequence_model::of_mode(parameters, &mode, base));
        model.positive = job.part("circuits.positive", || present(positive));
        model.zero = job.part_of("circuits.zero", zero, present);
        model.natural_load = circuit.voltage.map(|voltage| {
            units.real(
                Unit::POWER,
                voltage * voltage / positive.surge_impedance.norm(),
            )
        });

        let Some(length) = length else { return };
        let Some(abcd) = positive.chain(length) else {
            return;
        };
        model.ferranti_ratio = Some(1.0 / abcd.a.norm());
        if let Some(voltage) = circuit.voltage {
            model.no_load = job.part("circuits.no_load", || no_load(units, &abcd, voltage));
            model.shunt_reactor = self.options.compensation.map(|part| {
                let susceptance = part * shunt.positive.im * length;
                shunt_reactor(parameters, &abcd, voltage, susceptance)
            });
        }
        if let Some(load) = self.options.load
            && let Some(voltage) = load.voltage.or(circuit.voltage)
            && parameters.is_energized(circuit)
            && job.wants("circuits.load")
        {
            let loaded = load_flow::LoadedLine {
                mode: positive,
                length,
                power: load.power,
                voltage,
            };
            model.load = loaded.present(units, self.options.points).map(Box::new);
        }
    }
}

/// Without the earth, the zero sequence has no capacitance and is no wave.
fn has_zero_shunt(shunt: Sequences<Complex64>) -> bool {
    shunt.zero.im > 1e-9 * shunt.positive.im
}

/// With the far end open, the line takes the admittance C/A. `voltage` is line to line.
fn no_load(units: Units, abcd: &Abcd, voltage: f64) -> NoLoad {
    let admittance = abcd.c / abcd.a;
    NoLoad {
        receiving_voltage: units.real(Unit::HIGH_VOLTAGE, voltage / abcd.a.norm()),
        sending_current: units.complex(Unit::CURRENT, admittance * voltage / SQRT_3),
        reactive_power: units.real(Unit::REACTIVE_POWER, admittance.im * voltage * voltage),
    }
}

/// `susceptance` is that of all reactors together, of which half loads the open end.
fn shunt_reactor(
    parameters: &Parameters,
    abcd: &Abcd,
    voltage: f64,
    susceptance: f64,
) -> ShuntReactor {
    let units = parameters.units;
    let reactance = 1.0 / susceptance;
    ShuntReactor {
        power: units.real(Unit::REACTIVE_POWER, susceptance * voltage * voltage),
        reactance: units.real(Unit::IMPEDANCE, reactance),
        inductance: units.real(Unit::INDUCTANCE, reactance / parameters.angular_frequency()),
        ferranti_ratio: 1.0 / (abcd.a - abcd.b * J * (0.5 * susceptance)).norm(),
    }
}

/// For the line models of the circuits.
pub fn circuits_work(phases: usize, circuits: usize) -> Work {
    with_others::work(phases, circuits) * 2 + Work::output(260 * circuits)
}

pub fn multiconductor_work(phases: usize) -> Work {
    Work::algebra(phases, 40.0, 0.0) + Work::output(4 * phases * phases)
}

/// `None` without a length, or when it is not wanted.
pub fn multiconductor_pi(
    parameters: &Parameters,
    job: &Job,
) -> Result<Option<MulticonductorPi>, Problem> {
    let Parameters { units, labels, .. } = parameters;
    let length = match parameters.length {
        Some(length) if parameters.return_known && job.wants("multiconductor_pi") => length,
        _ => return Ok(None),
    };
    let pi = two_port::matrix_pi(&parameters.impedance, &parameters.admittance, length)?;
    Ok(Some(MulticonductorPi {
        series: pi
            .series
            .map(|series| units.complex_table(Unit::IMPEDANCE, labels, &series)),
        shunt_each_end: units.complex_table(Unit::ADMITTANCE, labels, &pi.shunt_each_end),
    }))
}
