//! The live and the dead phases of a line.

use super::Line;
use crate::findings::Findings;
use crate::findings::problem::{Code, Problem};
use crate::model::line::excitation::Excitation;
use crate::physics::induction::{self, State};
use crate::physics::matrix::Phasors;
use crate::physics::{Complex64, ZERO};

/// What is applied to each phase, zero on the dead ones. A kind that is not given is `None`.
#[derive(Clone, Default)]
pub struct Sources {
    pub voltages: Option<Phasors>,
    pub currents: Option<Phasors>,
}

impl Line {
    pub fn states(&self) -> Vec<State> {
        self.excitations
            .iter()
            .map(|excitation| excitation.state)
            .collect()
    }

    pub fn has_dead_phase(&self) -> bool {
        let mut phases = self.excitations.iter();
        phases.any(|phase| phase.state != State::Energized)
    }

    pub fn victims(&self) -> Vec<usize> {
        induction::rows_where(&self.states(), |state| state != State::Energized)
    }

    /// Whether any phase of the circuit is energized.
    pub fn is_live(&self, circuit: usize) -> bool {
        let mut rows = self.circuits[circuit].rows.clone();
        rows.any(|row| self.is_energized(row))
    }

    /// The circuits that can be out while another stays. One wire alone is part of another's
    /// return.
    pub fn circuits_that_can_be_out(&self) -> Vec<usize> {
        let live_phases = |index: &usize| {
            let rows = self.circuits[*index].rows.clone();
            rows.filter(|&row| self.is_energized(row)).count()
        };
        let all = 0..self.circuits.len();
        let mut live: Vec<usize> = all.filter(|&index| self.is_live(index)).collect();
        if live.len() < 2 {
            return Vec::new();
        }
        live.retain(|index| live_phases(index) > 1);
        live
    }

    /// The indices of the circuits with an energized phase for which `missing` holds.
    fn circuits_lacking(&self, missing: fn(&Excitation) -> bool) -> impl Iterator<Item = usize> {
        let lacks = move |excitation: &Excitation| {
            excitation.state == State::Energized && missing(excitation)
        };
        (0..self.circuits.len()).filter(move |&index| {
            self.excitations[self.circuits[index].rows.clone()]
                .iter()
                .any(lacks)
        })
    }

    fn warn_of_default_system(&self, findings: &mut Findings) {
        for circuit in &self.of_default_system {
            let detail = "its wires are taken as part of a three-phase system, at 1/√3 of the \
                          voltage and 120° apart; say three_phase or single_phase";
            let kind = Code::Implausible.id("system_not_stated");
            findings.warn(format_args!("/circuits/{circuit}/system"), kind, detail);
        }
    }

    /// One value of each phase, zero where it has none. `None` when no phase has one.
    fn applied(&self, value: fn(&Excitation) -> Option<Complex64>) -> Option<Phasors> {
        self.excitations.iter().find_map(value)?;
        let values = self
            .excitations
            .iter()
            .map(|phase| value(phase).unwrap_or(ZERO));
        Some(Phasors::from_iterator(self.excitations.len(), values))
    }

    /// The applied voltages, zero on dead phases. `None` when none is given; `Err` names a circuit
    /// that lacks its own.
    pub fn applied_voltages(&self, findings: &mut Findings) -> Result<Option<Phasors>, usize> {
        let Some(voltages) = self.applied(|phase| phase.voltage) else {
            return Ok(None);
        };
        self.warn_of_default_system(findings);
        match self
            .circuits_lacking(|phase| phase.voltage.is_none())
            .next()
        {
            Some(circuit) => Err(circuit),
            None => Ok(Some(voltages)),
        }
    }

    /// The applied currents, zero where none is given. `None` when none is.
    pub fn applied_currents(&self, findings: &mut Findings) -> Option<Phasors> {
        let currents = self.applied(|phase| phase.current)?;
        let has_two_wires = |&circuit: &usize| self.circuits[circuit].two_wire().is_some();
        if self.of_default_system.iter().any(has_two_wires) {
            self.warn_of_default_system(findings);
        }
        for circuit in self.circuits_lacking(|phase| phase.current.is_none()) {
            let at = format_args!("/circuits/{circuit}/current");
            findings.assume(at, "The phases without a current carry 0 A.");
        }
        Some(currents)
    }

    /// Voltages and currents for a study of their effects, which needs at least one of the two.
    pub fn sources(&self, findings: &mut Findings) -> Result<Sources, Problem> {
        let Some(live) = self.circuits_lacking(|_| true).next() else {
            return Err(findings.refuse("/circuits", Code::Conflict, "no phase is energized"));
        };
        let at = |circuit: usize, field: &str| format!("/circuits/{circuit}/{field}");
        let voltages = self.applied_voltages(findings).map_err(|circuit| {
            let detail = "an energized phase needs its voltage, or another state";
            findings.refuse(at(circuit, "voltage"), Code::MissingField, detail)
        })?;
        let currents = self.applied_currents(findings);
        match (&voltages, &currents) {
            (None, None) => {
                let detail = "give a voltage, a current or both";
                return Err(findings.refuse(at(live, "voltage"), Code::MissingField, detail));
            }
            (None, Some(_)) => {
                let detail = "no voltage is given, so the electric field's part is left out";
                findings.warn(
                    at(live, "voltage"),
                    Code::Incomplete.id("no_voltage"),
                    detail,
                );
            }
            (Some(_), None) => {
                let detail = "No current is given, so the magnetic field's part is left out.";
                findings.assume(at(live, "current"), detail);
            }
            (Some(_), Some(_)) => {}
        }
        Ok(Sources { voltages, currents })
    }

    /// The victims of a study that needs some.
    pub fn required_victims(&self, findings: &mut Findings) -> Result<Vec<usize>, Problem> {
        let victims = self.victims();
        if victims.is_empty() {
            let detail = "every phase is energized; set a state to floating or grounded";
            return Err(findings.refuse("/circuits", Code::Conflict, detail));
        }
        Ok(victims)
    }
}
