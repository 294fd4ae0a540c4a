//! The state, voltage and current of each phase.

use crate::document::line::{Circuit, PhaseWire, System};
use crate::document::phase::{CurrentPhasor, Phase, VoltagePhasor};
use crate::findings::Findings;
use crate::findings::pointer::Pointer;
use crate::findings::problem::Code;
use crate::model;
use crate::physics::induction::State;
use crate::physics::sequence::BALANCED;
use crate::physics::{Complex64, ONE, SQRT_3};

#[derive(Debug, Clone, Copy)]
pub struct Excitation {
    pub state: State,
    /// As given; a dead phase has none.
    pub voltage: Option<Complex64>,
    pub current: Option<Complex64>,
}

fn state(circuit: &Circuit, wire: &PhaseWire) -> State {
    wire.state.or(circuit.state).unwrap_or(State::Energized)
}

pub fn is_energized(circuit: &Circuit, wire: &PhaseWire) -> bool {
    state(circuit, wire) == State::Energized
}

/// The letters that the circuit's wires have, each once and in order.
pub fn letters(circuit: &Circuit, at: &Pointer, findings: &mut Findings) -> &'static [Phase] {
    use Phase::{A, B, C};
    /// By a number whose bits stand for a, b and c.
    const SUBSETS: [&[Phase]; 8] = [&[], &[A], &[B], &[A, B], &[C], &[A, C], &[B, C], &[A, B, C]];
    let wires = circuit.phases.iter();
    let letters = SUBSETS[wires.fold(0, |bits, wire| bits | 1 << wire.phase as usize)];
    if letters.is_empty() {
        let detail = "a circuit needs at least one phase";
        findings.error(at.key("phases"), Code::OutOfRange, detail);
    } else if circuit.phases.len() == 3 && letters.len() == 2 && circuit.system.is_none() {
        let detail = "two of the three wires have one letter, and so are in parallel; give system \
                      if that is meant";
        findings.warn(
            at.key("phases"),
            Code::Implausible.id("repeated_letter"),
            detail,
        );
    }
    letters
}

/// What a circuit as a whole is fed with.
pub struct Feed<'a> {
    circuit: &'a Circuit,
    letters: &'a [Phase],
    system: System,
    /// Between lines, V.
    pub voltage: Option<f64>,
    /// A.
    pub current: Option<f64>,
    /// Unit phasors.
    voltage_turn: Complex64,
    current_turn: Complex64,
}

/// The voltage and the current of a phase for one volt and one ampere of its circuit.
struct Share {
    voltage: Complex64,
    current: Complex64,
}

impl<'a> Feed<'a> {
    pub fn read(
        circuit: &'a Circuit,
        letters: &'a [Phase],
        at: &Pointer,
        findings: &mut Findings,
    ) -> Self {
        let system = circuit.system.unwrap_or(System::ThreePhase);
        if system == System::SinglePhase && letters.len() == 3 {
            let detail = "a single-phase circuit has one or two phase letters";
            findings.error(at.key("system"), Code::Conflict, detail);
        }
        let voltage_angle =
            Circuit::VOLTAGE_ANGLE_DEG.or_default(at, circuit.voltage_angle_deg, findings);
        let current_angle =
            Circuit::CURRENT_ANGLE_DEG.or_default(at, circuit.current_angle_deg, findings);
        let voltage = Circuit::VOLTAGE.optional(at, circuit.voltage, findings);
        let current = circuit
            .current
            .map(|given| model::load_current(findings, at.key("current"), given, circuit.voltage));
        if circuit.voltage.is_some_and(|voltage| voltage.paired) && system == System::SinglePhase {
            let detail = "a single-phase circuit takes one voltage, not a pair";
            findings.error(at.key("voltage"), Code::BadQuantity, detail);
        }
        let unturned = [
            (
                "voltage_angle_deg",
                circuit.voltage_angle_deg.is_some() && voltage.is_none(),
            ),
            (
                "current_angle_deg",
                circuit.current_angle_deg.is_some() && current.is_none(),
            ),
        ];
        findings.ignore(at, &unturned, "the circuit has no such quantity to turn");
        Self {
            circuit,
            letters,
            system,
            voltage,
            current,
            voltage_turn: phasor(1.0, voltage_angle),
            current_turn: phasor(1.0, current_angle),
        }
    }

    /// `position` is that of the phase among the circuit's letters.
    fn share(&self, position: usize) -> Share {
        let turn = BALANCED[self.letters[position] as usize];
        let (voltage, current) = match self.system {
            System::ThreePhase => (turn * SQRT_3.recip(), turn),
            System::SinglePhase if self.letters.len() == 1 => (ONE, ONE),
            System::SinglePhase if position == 0 => (0.5 * ONE, ONE),
            System::SinglePhase => (-0.5 * ONE, -ONE),
        };
        Share { voltage, current }
    }

    /// What the phase states for itself, or else its share. `at` points at the circuit.
    pub fn of_phase(&self, position: usize, at: &Pointer, findings: &mut Findings) -> Excitation {
        let own = of_wires(self.circuit, self.letters[position], at, findings);
        if own.state != State::Energized {
            return Excitation {
                state: own.state,
                voltage: None,
                current: None,
            };
        }
        if self.voltage.is_none() && self.current.is_none() {
            return own;
        }
        let share = self.share(position);
        let voltage = self
            .voltage
            .map(|size| self.voltage_turn * size * share.voltage);
        let current = self
            .current
            .map(|size| self.current_turn * size * share.current);
        Excitation {
            state: own.state,
            voltage: own.voltage.or(voltage),
            current: own.current.or(current),
        }
    }

    /// Whether the voltages or currents of one or two wires rest on the default that they are part
    /// of three phases.
    pub fn rests_on_default_system(&self) -> bool {
        let circuit = self.circuit;
        let takes_share = |wire: &PhaseWire| {
            let of_voltage = self.voltage.is_some() && wire.voltage_to_earth.is_none();
            let of_current =
                self.letters.len() == 2 && self.current.is_some() && wire.current.is_none();
            is_energized(circuit, wire) && (of_voltage || of_current)
        };
        circuit.system.is_none() && self.letters.len() < 3 && circuit.phases.iter().any(takes_share)
    }

    /// From each phase to earth, S/m. A corona loss P gives G = P / Σ|U|² of the phases.
    pub fn conductance(&self, at: &Pointer, findings: &mut Findings) -> f64 {
        let circuit = self.circuit;
        let given = Circuit::CONDUCTANCE.or_default(at, circuit.conductance, findings);
        let Some(loss) = Circuit::CORONA_LOSS.optional(at, circuit.corona_loss, findings) else {
            return given;
        };
        if circuit.conductance.is_some() {
            let detail = "give either conductance or corona_loss";
            findings.error(at.key("corona_loss"), Code::Conflict, detail);
            return given;
        }
        let Some(voltage) = self.voltage.filter(|&voltage| voltage > 0.0) else {
            let detail = "corona_loss needs the circuit's voltage";
            findings.error(at.key("voltage"), Code::MissingField, detail);
            return given;
        };
        let square = |position| (self.share(position).voltage * voltage).norm_sqr();
        loss / (0..self.letters.len()).map(square).sum::<f64>()
    }
}

/// What the wires of one letter state for themselves. Wires in parallel must agree.
fn of_wires(circuit: &Circuit, letter: Phase, at: &Pointer, findings: &mut Findings) -> Excitation {
    let phases = at.key("phases");
    let mut common_state = None;
    let mut voltage = None;
    let mut current = None;
    for (index, wire) in circuit.phases.iter().enumerate() {
        if wire.phase != letter {
            continue;
        }
        let at = phases.index(index);
        agree(
            &mut common_state,
            state(circuit, wire),
            &at.key("state"),
            findings,
        );
        if let Some(given) = &wire.voltage_to_earth {
            let at = at.key("voltage_to_earth");
            let own = voltage_phasor(given, &at, findings);
            agree(&mut voltage, own, &at, findings);
        }
        if let Some(given) = &wire.current {
            let at = at.key("current");
            let own = current_phasor(given, &at, findings);
            agree(&mut current, own, &at, findings);
        }
        if !is_energized(circuit, wire) {
            let given = [
                ("voltage_to_earth", wire.voltage_to_earth.is_some()),
                ("current", wire.current.is_some()),
            ];
            findings.ignore(at, &given, "the phase is not energized");
        }
    }
    Excitation {
        state: common_state.unwrap_or(State::Energized),
        voltage,
        current,
    }
}

fn phasor(magnitude: f64, degrees: f64) -> Complex64 {
    if degrees == 0.0 {
        return magnitude.into();
    }
    Complex64::from_polar(magnitude, (degrees % 360.0).to_radians())
}

fn voltage_phasor(given: &VoltagePhasor, at: &Pointer, findings: &mut Findings) -> Complex64 {
    if given.magnitude.paired {
        let detail = "this field takes one voltage, not a pair";
        findings.error(at.key("magnitude"), Code::BadQuantity, detail);
    }
    let magnitude = VoltagePhasor::MAGNITUDE.read(at, given.magnitude, findings);
    phasor(
        magnitude,
        VoltagePhasor::ANGLE_DEG.read(at, given.angle_deg, findings),
    )
}

pub fn current_phasor(given: &CurrentPhasor, at: &Pointer, findings: &mut Findings) -> Complex64 {
    let magnitude = CurrentPhasor::MAGNITUDE.read(at, given.magnitude, findings);
    phasor(
        magnitude,
        CurrentPhasor::ANGLE_DEG.read(at, given.angle_deg, findings),
    )
}

fn agree<T: PartialEq + Copy>(
    kept: &mut Option<T>,
    value: T,
    at: &Pointer,
    findings: &mut Findings,
) {
    if *kept.get_or_insert(value) != value {
        let detail = "wires of one letter are in parallel, and this differs from the one before";
        findings.error(at, Code::Conflict, detail);
    }
}
