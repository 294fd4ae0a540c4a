//! The other states that a document allows its live circuits: switched off, or with the opposite
//! flow where it states no direction. The circuits' fields partly cancel, so any such state may be
//! worse than the document's own.

use super::{Line, Sources};
use crate::checks::Gap;
use crate::document::line::LineDocument;
use crate::physics::ZERO;

/// Five circuits without a direction have 160.
const MAX_STATES: usize = 200;

/// The circuits are named by their indices.
#[derive(Clone, Default)]
pub struct Switching {
    pub switched_off: Vec<usize>,
    pub reversed: Vec<usize>,
}

/// The loaded circuits whose direction is open. One wire alone is part of another's return.
fn reversible(document: &LineDocument, line: &Line, sources: &Sources) -> Vec<usize> {
    let Some(currents) = &sources.currents else {
        return Vec::new();
    };
    let loaded_phases = |index: usize| {
        let rows = line.circuits[index].rows.clone();
        rows.filter(|&row| currents[row] != ZERO).count()
    };
    let states_direction = |index: usize| {
        let circuit = &document.circuits[index];
        circuit.current_angle_deg.is_some()
            || circuit.phases.iter().any(|wire| wire.current.is_some())
    };
    let loaded = (0..line.circuits.len()).filter(|&index| loaded_phases(index) > 0);
    let is_open = |&index: &usize| loaded_phases(index) > 1 && !states_direction(index);
    // The others' directions count from that of the first.
    loaded.skip(1).filter(is_open).collect()
}

/// Every state but the document's own, the plainest first. `None` where they are too many.
pub fn other_states(
    document: &LineDocument,
    line: &Line,
    sources: &Sources,
) -> Option<Vec<Switching>> {
    let can_be_out = line.circuits_that_can_be_out();
    let reversible = reversible(document, line, sources);
    let mut states = vec![Switching::default()];
    for circuit in 0..line.circuits.len() {
        for state in states.clone() {
            if can_be_out.contains(&circuit) {
                let mut other = state.clone();
                other.switched_off.push(circuit);
                states.push(other);
            }
            if reversible.contains(&circuit) {
                let mut other = state;
                other.reversed.push(circuit);
                states.push(other);
            }
        }
        if states.len() > MAX_STATES {
            return None;
        }
    }
    states.retain(|state| state.is_distinct(line));
    states.sort_by_key(|state| state.switched_off.len() + state.reversed.len());
    Some(states)
}

/// For a check whose other states are not tried.
pub fn gap_of_untried() -> Gap {
    let detail = "it is too much work to try the circuits switched off and with opposite flows; \
                  give their currents' angles, or study fewer circuits";
    Gap::new("/circuits", detail)
}

fn names(line: &Line, circuits: &[usize]) -> String {
    let names = circuits.iter().map(|&index| &*line.circuits[index].name);
    names.collect::<Vec<_>>().join(" and ")
}

impl Switching {
    /// Whether it differs from the document's state, and is no dead line or mirror of another.
    fn is_distinct(&self, line: &Line) -> bool {
        let is_live = |circuit: &&super::Circuit| {
            let mut rows = circuit.rows.clone();
            rows.any(|row| line.is_energized(row))
        };
        let changed = self.switched_off.len() + self.reversed.len();
        (1..line.circuits.iter().filter(is_live).count()).contains(&changed)
    }

    /// A circuit that is switched off is earthed.
    pub fn apply(&self, line: &Line, sources: &Sources) -> Sources {
        let mut sources = sources.clone();
        let rows = |&index: &usize| line.circuits[index].rows.clone();
        for row in self.switched_off.iter().flat_map(rows) {
            for phasors in [&mut sources.voltages, &mut sources.currents]
                .into_iter()
                .flatten()
            {
                phasors[row] = ZERO;
            }
        }
        if let Some(currents) = &mut sources.currents {
            for row in self.reversed.iter().flat_map(rows) {
                currents[row] = -currents[row];
            }
        }
        sources
    }

    /// What to tell where a limit is broken only in this state.
    pub fn gap(&self, line: &Line) -> Gap {
        let off = names(line, &self.switched_off);
        let Some(first) = self.reversed.first() else {
            let detail = format_args!(
                "with {off} switched off the limit would be broken; study that in a document of \
                 its own"
            );
            return Gap::new("/circuits", detail);
        };
        let beside = match off.as_str() {
            "" => String::new(),
            off => format!(", with {off} switched off,"),
        };
        let detail = format_args!(
            "the opposite flow in {}{beside} would break the limit; give the current's angle, \
             which is 0° for the same direction and 180° for the opposite",
            names(line, &self.reversed)
        );
        Gap::new(format_args!("/circuits/{first}/current_angle_deg"), detail)
    }
}
