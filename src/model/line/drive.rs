//! The state, voltage and current of each phase.

use super::placement::ANGLE;
use crate::document::Phase;
use crate::document::line::Circuit;
use crate::findings::pointer::Pointer;
use crate::findings::problem::Code;
use crate::findings::report::Report;
use crate::model::{CURRENT, VOLTAGE};
use crate::physics::induction::State;
use crate::physics::sequence::BALANCED;
use crate::physics::{Complex64, SQRT_3};

#[derive(Debug, Clone, Copy)]
pub struct Drive {
    pub state: State,
    /// As given; a dead phase has none.
    pub voltage: Option<Complex64>,
    pub current: Option<Complex64>,
}

/// The drive of each of `letters`. Wires in parallel must not contradict each other.
pub fn of_circuit(circuit: &Circuit, letters: &[Phase], at: &Pointer, report: &mut Report) -> Vec<Drive> {
    let mut turned =
        |key, angle| Complex64::cis(report.optional(at.key(key), angle, &ANGLE).unwrap_or(0.0).to_radians());
    let turns = (
        turned("voltage_angle_deg", circuit.voltage_angle_deg),
        turned("current_angle_deg", circuit.current_angle_deg),
    );
    let voltage = report.optional(at.key("voltage"), circuit.voltage, &VOLTAGE).map(|line| turns.0 * line / SQRT_3);
    let current = report.optional(at.key("current"), circuit.current, &CURRENT).map(|line| turns.1 * line);
    let phases = at.key("phases");

    let of_letter = |&letter: &Phase| {
        let (mut state, mut own_voltage, mut own_current) = (None, None, None);
        for (index, wire) in circuit.phases.iter().enumerate().filter(|(_, wire)| wire.phase == letter) {
            let at = phases.index(index);
            let wire_state = wire.state.or(circuit.state).unwrap_or(State::Energized);
            agree(&mut state, wire_state, &at.key("state"), report);
            let phasor = |key, kept: &mut Option<Complex64>, given: Option<(f64, f64)>, report: &mut Report| {
                let Some((magnitude, angle)) = given else { return };
                agree(kept, Complex64::from_polar(magnitude, angle.to_radians()), &at.key(key), report);
                if wire_state != State::Energized {
                    report.warn(at.key(key), Code::Ignored, "the phase is not energized");
                }
            };
            let given = wire.voltage_to_earth.as_ref().map(|given| {
                (
                    report.within(at.key("voltage_to_earth").key("magnitude"), given.magnitude, &VOLTAGE),
                    given.angle_deg.value % 360.0,
                )
            });
            phasor("voltage_to_earth", &mut own_voltage, given, report);
            let given = wire.current.as_ref().map(|given| {
                (
                    report.within(at.key("current").key("magnitude"), given.magnitude, &CURRENT),
                    given.angle_deg.value % 360.0,
                )
            });
            phasor("current", &mut own_current, given, report);
        }
        let state = state.unwrap_or(State::Energized);
        let driven = |own: Option<Complex64>, shared: Option<Complex64>| {
            own.or(shared.map(|shared| shared * BALANCED[letter as usize])).filter(|_| state == State::Energized)
        };
        Drive { state, voltage: driven(own_voltage, voltage), current: driven(own_current, current) }
    };
    letters.iter().map(of_letter).collect()
}

fn agree<T: PartialEq + Copy>(kept: &mut Option<T>, value: T, at: &Pointer, report: &mut Report) {
    if *kept.get_or_insert(value) != value {
        report.error(at, Code::Conflict, "wires of one letter are in parallel, and this differs from the one before");
    }
}
