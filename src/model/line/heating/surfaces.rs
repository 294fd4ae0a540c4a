//! The surfaces that a conductor may have where its document leaves them out.
//!
//! A weathered wire is the hotter one in the sun at a low limit, and a bright one at night or at a
//! high limit. So no one default is on the safe side.

use super::Heated;
use crate::model::line::Line;

/// Emissivity and absorptivity rise together with age, over the range that their fields name.
const BRIGHT: f64 = 0.2;
const WEATHERED: f64 = 0.9;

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
        let with = |value: f64, name: &'static str, field: &str| {
            let mut group = group.clone();
            group.wire.emissivity = value;
            group.wire.absorptivity = value;
            OtherSurface {
                group,
                name,
                pointer: conductor.field(field),
            }
        };
        match (conductor.bulk.emissivity, conductor.bulk.absorptivity) {
            (Some(_), Some(_)) => Vec::new(),
            (Some(stated), None) => {
                let name = "an absorptivity like its emissivity";
                vec![with(stated, name, "absorptivity")]
            }
            (None, Some(stated)) => {
                let name = "an emissivity like its absorptivity";
                vec![with(stated, name, "emissivity")]
            }
            (None, None) => vec![
                with(WEATHERED, "a weathered surface", "absorptivity"),
                with(BRIGHT, "a bright new surface", "emissivity"),
            ],
        }
    }
}
