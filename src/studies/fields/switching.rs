//! The other states of a line's circuits. Their fields partly cancel, so one circuit alone, or the
//! opposite flow in one, may give more than the document's own state.

use super::postures::Posture;
use crate::checks::Gap;
use crate::document::line::LineDocument;
use crate::model::line::span::Span;
use crate::model::line::{Line, Sources, flows};
use crate::physics::Solved;

/// Each takes another search of the corridor.
const MAX_OUTAGES: usize = 8;

pub struct OtherState {
    pub sources: Sources,
    /// What to tell where a limit is broken only in this state.
    pub gap: Gap,
}

#[derive(Default)]
pub struct Switching {
    pub states: Vec<OtherState>,
    /// Where there are too many to try.
    pub untried_outages: Option<Gap>,
    pub untried_flows: Option<Gap>,
}

impl Switching {
    pub fn new(document: &LineDocument, line: &Line, sources: &Sources) -> Self {
        let mut switching = Self::default();
        let outages = line.circuits_that_can_be_out();
        if outages.len() > MAX_OUTAGES {
            let detail = "the circuits are too many to try each one switched off";
            switching.untried_outages = Some(Gap::new("/circuits", detail));
        } else {
            let states = outages.iter().map(|&index| outage(line, sources, index));
            switching.states.extend(states);
        }
        match flows::reversals(document, line, sources) {
            Ok(reversals) => switching.states.extend(reversals.into_iter().map(reversed)),
            Err(too_many) => switching.untried_flows = Some(too_many),
        }
        switching
    }

    /// One for each of the states.
    pub fn spans<'a>(&self, posture: &'a Posture) -> Solved<Vec<Span<'a>>> {
        let solve = |state: &OtherState| Span::new(&posture.line, &state.sources);
        self.states.iter().map(solve).collect()
    }
}

fn outage(line: &Line, sources: &Sources, index: usize) -> OtherState {
    let circuit = &line.circuits[index];
    let detail = format!(
        "with {} switched off the field would break the limit; set it to grounded to study that",
        circuit.name
    );
    OtherState {
        sources: sources.without(circuit),
        gap: Gap::new(format_args!("/circuits/{index}/state"), detail),
    }
}

/// The electric field stays as it is, and is left out.
fn reversed(reversal: flows::Reversal) -> OtherState {
    OtherState {
        sources: Sources {
            voltages: None,
            ..reversal.sources
        },
        gap: reversal.gap,
    }
}
