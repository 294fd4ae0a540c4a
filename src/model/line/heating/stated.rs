//! The currents that a document states for a circuit. Each is a case that it allows.

use crate::checks::Gap;
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::model::line::Line;
use crate::model::study::{self, Demand};
use crate::physics::SQRT_3;

/// The current of a phase, with the field that states it.
#[derive(Debug, Clone, PartialEq)]
pub struct StatedCurrent {
    pub amperes: f64,
    pub pointer: String,
}

impl StatedCurrent {
    /// Whether it is above so many amperes, by more than rounding may add.
    pub fn is_above(&self, amperes: f64) -> bool {
        const ROUNDING: f64 = 1.005;
        self.amperes > ROUNDING * amperes
    }

    /// The first of the highest.
    fn highest(currents: impl IntoIterator<Item = Self>) -> Option<Self> {
        currents.into_iter().reduce(|highest, next| {
            if next.amperes > highest.amperes {
                next
            } else {
                highest
            }
        })
    }
}

/// The document's `load`. Its faults are reported by those who read it for a result.
pub fn demand(document: &LineDocument) -> Option<Demand> {
    let mut findings = Findings::default();
    let demand = study::demand(document.load.as_ref()?, &mut findings);
    findings.settle().ok().map(|()| demand)
}

impl Line {
    /// `load` is that of each live circuit of three phases, or else of each live circuit.
    fn takes_load(&self, circuit: usize) -> bool {
        let has_three_phases =
            |index: usize| self.is_live(index) && self.circuits[index].three_phase().is_some();
        has_three_phases(circuit)
            || self.is_live(circuit) && !(0..self.circuits.len()).any(has_three_phases)
    }

    /// The current that `load` draws at the receiving end, A: S/(√3·U) in three phases, and S/U
    /// between two wires or from one to earth.
    fn load_current(&self, demand: Option<Demand>, circuit: usize) -> Option<f64> {
        let demand = demand?;
        if !self.takes_load(circuit) {
            return None;
        }
        let phases = &self.excitations[self.circuits[circuit].rows.clone()];
        let stated = demand.voltage.or(self.circuits[circuit].voltage);
        let to_earth = phases.iter().find_map(|phase| Some(phase.voltage?.norm()));
        let voltage = match phases {
            [_] => demand.voltage.or(to_earth)?,
            [first, second] => {
                stated.or_else(|| Some((first.voltage? - second.voltage?).norm()))?
            }
            _ => SQRT_3 * stated.or(to_earth.map(|voltage| SQRT_3 * voltage))?,
        };
        (voltage > 0.0).then(|| demand.power.norm() / voltage)
    }

    /// Why the current of the document's `load` is not known for a circuit that carries it.
    pub fn load_gap(&self, demand: Option<Demand>, circuit: usize) -> Option<Gap> {
        let is_loaded = demand.is_some() && self.takes_load(circuit);
        let detail = "without a voltage the current of the load is not known";
        (is_loaded && self.load_current(demand, circuit).is_none())
            .then(|| Gap::new(format_args!("/circuits/{circuit}/voltage"), detail))
    }

    /// The higher of a phase's own current and that of the `load`.
    pub(super) fn standing_current(
        &self,
        demand: Option<Demand>,
        circuit: usize,
        row: usize,
    ) -> Option<StatedCurrent> {
        // Rounding makes the three phases of a balanced circuit alike.
        let own = self.excitations[row].current.map(|current| StatedCurrent {
            amperes: (current.norm() * 1e6).round() / 1e6,
            pointer: format!("/circuits/{circuit}/current"),
        });
        let of_load = self
            .load_current(demand, circuit)
            .map(|amperes| StatedCurrent {
                amperes,
                pointer: "/load".into(),
            });
        StatedCurrent::highest(own.into_iter().chain(of_load))
    }

    /// `weather.current` loads the first live circuit, and any other phase without a current.
    pub(super) fn follows_series(&self, circuit: usize, row: usize) -> bool {
        let is_first = !(0..circuit).any(|earlier| self.is_live(earlier));
        is_first || self.excitations[row].current.is_none()
    }

    /// The highest current that the document states for any live phase of a circuit: by `current`,
    /// by `load` or by `weather.current`. `None` for a dead circuit, and where none is stated.
    pub fn highest_stated_current(
        &self,
        document: &LineDocument,
        circuit: usize,
    ) -> Option<StatedCurrent> {
        let demand = demand(document);
        let weather = document.weather.as_ref();
        let of_series = weather.and_then(|weather| weather.current.as_ref()?.highest());
        let mut currents = Vec::new();
        for row in self.circuits[circuit].rows.clone() {
            if !self.is_energized(row) {
                continue;
            }
            currents.extend(self.standing_current(demand, circuit, row));
            if let Some(highest) = of_series
                && self.follows_series(circuit, row)
            {
                currents.push(StatedCurrent {
                    amperes: highest.value,
                    pointer: "/weather/current".into(),
                });
            }
        }
        StatedCurrent::highest(currents)
    }
}
