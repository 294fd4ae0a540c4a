//! The other states that a document allows its live circuits: switched off, or with the opposite
//! flow where it states no direction. The circuits' fields partly cancel, so any such state may be
//! worse than the document's own.

use super::span::Electrostatics;
use super::{Line, Sources};
use crate::checks::Gap;
use crate::document::line::LineDocument;
use crate::physics::induction::{self, State};
use crate::physics::{Solved, ZERO};

/// Five circuits without a direction have 243, before those that float.
const MAX_STATES: usize = 250;

/// The circuits are named by their indices.
#[derive(Clone, Default)]
pub struct Switching {
    pub switched_off: Vec<usize>,
    pub reversed: Vec<usize>,
    /// Whether those that are switched off float. Otherwise they are earthed, and screen more.
    pub floats: bool,
    /// Whether it only turns all the currents of another state around. That leaves the fields as
    /// they are, but not the sum of what the currents and the voltages induce.
    pub is_mirror: bool,
}

fn loaded_phases(line: &Line, sources: &Sources, circuit: usize) -> usize {
    let Some(currents) = &sources.currents else {
        return 0;
    };
    let rows = line.circuits[circuit].rows.clone();
    rows.filter(|&row| currents[row] != ZERO).count()
}

/// The loaded circuits whose direction is open. One wire alone is part of another's return.
fn reversible(document: &LineDocument, line: &Line, sources: &Sources) -> Vec<usize> {
    let states_direction = |index: usize| {
        let circuit = &document.circuits[index];
        circuit.current_angle_deg.is_some()
            || circuit.phases.iter().any(|wire| wire.current.is_some())
    };
    let is_open =
        |&index: &usize| loaded_phases(line, sources, index) > 1 && !states_direction(index);
    (0..line.circuits.len()).filter(is_open).collect()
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
    for state in &mut states {
        state.is_mirror = state.mirrors_another(line, sources, &reversible);
    }
    if sources.voltages.is_some() {
        let with_outage = states.iter().filter(|state| !state.switched_off.is_empty());
        let floating: Vec<Switching> = with_outage.map(Switching::floating).collect();
        states.extend(floating);
    }
    states.sort_by_key(|state| (state.is_mirror, state.floats, state.changes()));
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
    fn changes(&self) -> usize {
        self.switched_off.len() + self.reversed.len()
    }

    fn floating(&self) -> Self {
        Self {
            floats: true,
            ..self.clone()
        }
    }

    fn mirrors_another(&self, line: &Line, sources: &Sources, reversible: &[usize]) -> bool {
        let is_loaded = |index: &usize| {
            !self.switched_off.contains(index) && loaded_phases(line, sources, *index) > 0
        };
        let loaded: Vec<usize> = (0..line.circuits.len()).filter(is_loaded).collect();
        let all_can_turn = loaded.iter().all(|index| reversible.contains(index));
        all_can_turn
            && loaded
                .first()
                .is_some_and(|first| self.reversed.contains(first))
    }

    /// Whether it differs from the document's state, and is no dead line.
    fn is_distinct(&self, line: &Line) -> bool {
        let circuits = 0..line.circuits.len();
        let live_count = circuits.filter(|&index| line.is_live(index)).count();
        self.changes() > 0 && self.switched_off.len() < live_count
    }

    /// A circuit that floats is given the voltages that the others induce on it.
    pub fn apply(&self, line: &Line, sources: &Sources) -> Solved<Sources> {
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
        if let Some(applied) = &mut sources.voltages
            && self.floats
        {
            let mut states = line.states();
            for row in self.switched_off.iter().flat_map(rows) {
                states[row] = State::Floating;
            }
            let capacitance = Electrostatics::new(line)?.capacitance;
            let induced = induction::voltages(&capacitance, applied, &states)?;
            for row in self.switched_off.iter().flat_map(rows) {
                applied[row] = induced[row];
            }
        }
        Ok(sources)
    }

    /// What to tell where a limit is broken only in this state.
    pub fn gap(&self, line: &Line) -> Gap {
        let off = names(line, &self.switched_off);
        let how = if self.floats { " and not earthed" } else { "" };
        let Some(first) = self.reversed.first() else {
            let detail = format_args!(
                "with {off} switched off{how} the limit would be broken; study that in a \
                 document of its own"
            );
            return Gap::new("/circuits", detail);
        };
        let beside = match off.as_str() {
            "" => String::new(),
            off => format!(", with {off} switched off{how},"),
        };
        let detail = format_args!(
            "the opposite flow in {}{beside} would break the limit; give each circuit's current \
             angle, which is 0° for a flow from the start and 180° for one towards it",
            names(line, &self.reversed)
        );
        Gap::new(format_args!("/circuits/{first}/current_angle_deg"), detail)
    }
}
