//! The surfaces that a conductor may have where its document leaves them out.
//!
//! A weathered wire is the hotter one in the sun at a low limit, and a bright one at night or at a
//! high limit. So no one default is on the safe side.

use super::Heated;
use crate::model::line::Line;

/// Emissivity and absorptivity rise together with age, over the range that their fields name.
const BRIGHT: f64 = 0.2;
const WEATHERED: f64 = 0.9;
/// How far the absorptivity may lie above the emissivity.
const LEAD: f64 = 0.2;

/// A group of wires with another surface than the default.
pub struct OtherSurface {
    pub group: Heated,
    /// Such as "a weathered surface".
    pub name: &'static str,
    /// The field that would settle it.
    pub pointer: String,
}

impl Line {
    /// Empty where the conductor states both its emissivity and its absorptivity.
    pub fn other_surfaces(&self, group: &Heated) -> Vec<OtherSurface> {
        let conductor = &self.conductors[group.conductor];
        let with = |emissivity: f64, absorptivity: f64, name: &'static str, field: &str| {
            let mut group = group.clone();
            group.wire.emissivity = emissivity;
            group.wire.absorptivity = absorptivity;
            OtherSurface {
                group,
                name,
                pointer: conductor.field(field),
            }
        };
        match (conductor.bulk.emissivity, conductor.bulk.absorptivity) {
            (Some(_), Some(_)) => Vec::new(),
            (Some(stated), None) => {
                let name = "the highest usual absorptivity";
                let highest = (stated + LEAD).min(WEATHERED).max(stated);
                vec![with(stated, highest, name, "absorptivity")]
            }
            (None, Some(stated)) => {
                let name = "the lowest usual emissivity";
                let lowest = (stated - LEAD).max(BRIGHT).min(stated);
                vec![with(lowest, stated, name, "emissivity")]
            }
            (None, None) => vec![
                with(
                    WEATHERED - LEAD,
                    WEATHERED,
                    "a weathered surface",
                    "absorptivity",
                ),
                with(BRIGHT, BRIGHT + LEAD, "a bright new surface", "emissivity"),
            ],
        }
    }
}
