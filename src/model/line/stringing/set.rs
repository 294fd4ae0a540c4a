//! The wires of one circuit or ground wire, with the states that they can be in.

use super::conditions::State;
use super::moves::Moves;
use super::spanned::{Outlook, Spanned};
use crate::checks::Gap;
use crate::findings::problem::Problem;
use crate::model::line::heating::{Heated, StatedCurrent};
use crate::model::line::placement::Attachment;
use crate::model::weather::Climate;

/// A wire or bundle, with what is known of its sag.
pub struct HungWire {
    pub attachment: Attachment,
    /// Among the line's attachments.
    pub index: usize,
    pub spanned: Option<Spanned>,
    /// m.
    pub stated_sag: Option<f64>,
    pub moves: Moves,
}

impl HungWire {
    /// The height of its lowest point when it sags this far below its supports, m.
    pub fn clearance(&self, sag: f64) -> f64 {
        Attachment {
            sag,
            ..self.attachment
        }
        .clearance()
    }
}

/// The step of the weather in which a set of wires is hottest.
pub struct Hottest {
    /// The steady one, °C.
    pub temperature: f64,
    pub step: usize,
    pub current: StatedCurrent,
}

/// The wires under their load, with a surface that the document leaves open.
pub struct HotterSurface {
    pub state: State,
    /// What would settle it.
    pub gap: Gap,
}

/// The wires of one circuit, or one ground wire.
pub struct WireSet {
    pub name: String,
    /// Its pointer.
    pub at: String,
    /// Its index, if it is a circuit.
    pub circuit: Option<usize>,
    pub is_energized: bool,
    pub wires: Vec<HungWire>,
    pub has_min_clearance: bool,
    /// Why its stringing gives no sag, if it has a faulty one.
    pub stringing_fault: Option<Problem>,
    /// Empty without weather, and where a wire is covered or has no resistance.
    pub heated: Vec<Heated>,
    /// At the document's load, if that is known.
    pub hottest: Option<Hottest>,
    pub hotter_surface: Option<HotterSurface>,
    /// Empty without a stringing.
    pub states: Vec<State>,
    /// Why the wires may hang lower than in any of the states.
    pub gaps: Vec<Gap>,
}

impl WireSet {
    pub fn strung_wires(&self) -> impl Iterator<Item = (&HungWire, &Spanned)> {
        self.wires
            .iter()
            .filter_map(|wire| Some((wire, wire.spanned.as_ref()?)))
    }

    /// The first wire in its span. All share the stringing, but they may differ in their ropes.
    pub fn spanned(&self) -> Option<&Spanned> {
        self.strung_wires().next().map(|(_, spanned)| spanned)
    }

    /// Whether nothing tells the sag of one of its wires.
    pub fn lacks_sag(&self) -> bool {
        self.wires
            .iter()
            .any(|wire| wire.spanned.is_none() && wire.stated_sag.is_none())
    }

    /// The cases that the document itself gives, or those with usual values for what it leaves out.
    pub fn states_in(&self, outlook: Outlook) -> impl Iterator<Item = &State> {
        let takes_assumed = outlook == Outlook::Unfavourable;
        self.states
            .iter()
            .filter(move |state| takes_assumed || !state.is_assumed())
    }

    /// What would settle a check that only the unfavourable outlook breaks.
    pub fn doubts(&self) -> Vec<Gap> {
        let mut doubts = Vec::new();
        if let Some(hotter) = &self.hotter_surface {
            doubts.push(hotter.gap.clone());
        } else if self.states.iter().any(State::is_assumed) {
            let detail = format!(
                "the load is taken in {}; give the weather",
                Climate::HOT_DAY
            );
            doubts.push(Gap::either_way("/weather", detail));
        }
        let of_wires = self.strung_wires().map(|(_, spanned)| spanned.doubts());
        doubts.extend(of_wires.max_by_key(Vec::len).unwrap_or_default());
        doubts
    }

    /// Why its sag is not known although it has a stringing.
    pub fn stringing_gap(&self) -> Option<Gap> {
        let error = self.stringing_fault.as_ref()?.errors.first()?;
        Some(Gap::new(&error.pointer, &error.detail))
    }
}
