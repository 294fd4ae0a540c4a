//! The wires of a line in their spans, and the states that the document allows them.

mod conditions;
mod moves;
mod operation;
mod permitted;
mod set;
mod spanned;
pub mod stated_ratings;
mod surface;

pub use self::conditions::State;
pub use self::moves::{field_gap_of_sections, gap_of_unknown_names};
pub use self::operation::{OperatingInput, Operation};
pub use self::permitted::{Ceiling, LimitedBy};
pub use self::set::{HungWire, WireSet};
pub use self::spanned::{Hang, Outlook, Spanned, decides_sag, is_strung, states_sag};
use super::Line;
use super::placement::Origin;
use crate::document::line::LineDocument;
use crate::findings::Findings;

/// Warns where a stated sag wins over a stringing.
pub fn warn_of_stated_sags(document: &LineDocument, findings: &mut Findings) {
    const WHY: &str = "the stated sag is used here, and the stringing only in /sag and in checks";
    for (index, circuit) in document.circuits.iter().enumerate() {
        let has_both = circuit.stringing.is_some() && circuit.sag.is_some();
        findings.ignore(
            format_args!("/circuits/{index}"),
            &[("stringing", has_both)],
            WHY,
        );
    }
    for (index, wire) in document.ground_wires.iter().flatten().enumerate() {
        let has_both = wire.stringing.is_some() && wire.sag.is_some();
        findings.ignore(Origin::GroundWire(index), &[("stringing", has_both)], WHY);
    }
}

impl Line {
    /// Gives each wire that has a stringing and no sag the sag at its conductor's temperature.
    pub(super) fn follow_stringing(&mut self, document: &LineDocument, findings: &mut Findings) {
        for attachment in &mut self.attachments {
            if !decides_sag(document, attachment.origin) {
                continue;
            }
            let conductor = &self.conductors[attachment.attached.conductor];
            let Some(spanned) = Spanned::read(document, attachment.origin, conductor, findings)
            else {
                continue;
            };
            let temperature = conductor.temperature.unwrap_or(20.0);
            let sag = spanned.still_sag(temperature, Outlook::AsStated);
            attachment.sag = sag;
            findings.assume(
                &spanned.at,
                format_args!(
                    "The sag is {sag:.2} m, that of the bare wire at {temperature:.1} °C."
                ),
            );
        }
    }
}
