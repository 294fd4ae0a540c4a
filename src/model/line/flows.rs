//! The directions of flow that a document leaves open.
//!
//! A circuit without `current_angle_deg` is calculated at 0°. Beside another loaded circuit, the
//! opposite direction gives other fields and induces other voltages.

use super::{Line, Sources};
use crate::checks::Gap;
use crate::document::line::LineDocument;
use crate::physics::ZERO;

/// So many circuits have 15 other ways to flow.
const MAX_REVERSIBLE: usize = 4;

/// The sources with the flow turned around in some circuits.
pub struct Reversal {
    pub sources: Sources,
    /// What to tell where a limit is broken only so.
    pub gap: Gap,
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
    let mut loaded: Vec<usize> = (0..line.circuits.len()).collect();
    loaded.retain(|&index| loaded_phases(index) > 0);
    let is_open = |&index: &usize| loaded_phases(index) > 1 && !states_direction(index);
    // The others' directions count from that of the first.
    loaded.into_iter().skip(1).filter(is_open).collect()
}

fn angle_of(circuit: usize) -> String {
    format!("/circuits/{circuit}/current_angle_deg")
}

fn reversal(line: &Line, sources: &Sources, circuits: &[usize]) -> Reversal {
    let mut sources = sources.clone();
    let mut names = Vec::new();
    for &index in circuits {
        let circuit = &line.circuits[index];
        names.push(circuit.name.as_str());
        if let Some(currents) = &mut sources.currents {
            currents.rows_range_mut(circuit.rows.clone()).neg_mut();
        }
    }
    let detail = format!(
        "the opposite flow in {} would break the limit; give the current's angle, which is 0° \
         for the same direction and 180° for the opposite",
        names.join(" and ")
    );
    Reversal {
        sources,
        gap: Gap::new(angle_of(circuits[0]), detail),
    }
}

/// Every other way in which the currents may flow. `Err` where those are too many to try.
pub fn reversals(
    document: &LineDocument,
    line: &Line,
    sources: &Sources,
) -> Result<Vec<Reversal>, Gap> {
    let open = reversible(document, line, sources);
    if open.len() > MAX_REVERSIBLE {
        let detail = "too many circuits have no direction of flow to try all; give their \
                      currents' angles";
        return Err(Gap::new(angle_of(open[0]), detail));
    }
    let mut subsets = vec![Vec::new()];
    for circuit in open {
        for mut subset in subsets.clone() {
            subset.push(circuit);
            subsets.push(subset);
        }
    }
    let turned = subsets[1..].iter();
    Ok(turned.map(|some| reversal(line, sources, some)).collect())
}
