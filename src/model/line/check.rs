//! The steps from a line document to the checked model.

use super::placement::Attachment;
use super::reader::Reader;
use super::{Line, Purpose, methods, plausibility, stringing};
use crate::document::line::{self as document, LineDocument};
use crate::findings::Findings;
use crate::findings::problem::{Code, Missing, Problem};
use crate::model::{self, MAX_WIRES};
use crate::output::{Labels, Units};

impl Line {
    /// Checks the document. Errors that `findings` already holds are refused with those found here.
    pub fn new(
        document: &LineDocument,
        purpose: Purpose,
        findings: &mut Findings,
    ) -> Result<Self, Problem> {
        count_wires(document)?;
        findings.imperial = document.units == Some(Units::Imperial);
        let frequency = LineDocument::FREQUENCY.read("", document.frequency, findings);
        if let Some(name) = &document.name {
            model::name(findings, "/name", name);
        }
        let length = document
            .length
            .map(|length| model::route_length(findings, "/length", length));
        let (earth, earth_model) = methods::earth(document, purpose, findings);
        if document.sections.is_some() && !purpose.follows_sections() {
            let why = "this study works on the document's own cross-section, not on its sections";
            findings.ignore("", &[("sections", true)], why);
        }

        let wires = Reader::read(document, purpose, frequency, findings);
        let shunt_model = methods::shunt(document, purpose, &wires, findings);
        let placement = methods::placement(document, purpose, &wires, &shunt_model, findings);
        let layout = placement.layout(&wires.attachments, None, findings);
        findings.settle()?;
        let labels: Labels = wires.labels.into();
        let phase_labels = labels.first(wires.excitations.len());
        let mut line = Self {
            frequency,
            units: document.units.unwrap_or_default(),
            length,
            earth,
            earth_model,
            shunt_model,
            placement,
            conductors: wires.conductors,
            attachments: wires.attachments,
            layout: layout.ok_or(Missing("the layout"))?,
            circuits: wires.circuits,
            labels,
            phase_labels,
            excitations: wires.excitations,
            transposed: wires.transposed,
            segmented: wires.segmented,
            of_default_system: wires.of_default_system,
        };
        if !purpose.finds_own_state() {
            line.follow_operation(document, purpose, findings)?;
        }
        plausibility::warn_of_line(document, &line, purpose, findings);
        Ok(line)
    }

    /// The chain from weather to temperature, and from temperature to sag.
    fn follow_operation(
        &mut self,
        document: &LineDocument,
        purpose: Purpose,
        findings: &mut Findings,
    ) -> Result<(), Problem> {
        if document.weather.is_none() && !stringing::is_strung(document) {
            return Ok(());
        }
        let is_strung = |wire: &Attachment| stringing::decides_sag(document, wire.origin);
        let strung = self.attachments.iter().any(is_strung);
        stringing::warn_of_stated_sags(document, findings);
        let takes_series = purpose.takes_series(document);
        let heated = document.weather.is_some() && (takes_series || strung);
        if heated {
            self.follow_weather(document, takes_series, findings)?;
        }
        if heated || strung {
            self.follow_stringing(document, findings);
            let layout = self.placement.layout(&self.attachments, None, findings);
            findings.settle()?;
            self.layout = layout.ok_or(Missing("the layout"))?;
        }
        Ok(())
    }
}

/// Refuses too many wires before any memory is taken for them.
fn count_wires(document: &LineDocument) -> Result<(), Problem> {
    // A count out of range is refused later, at its own field.
    let most_in_bundle = document::Bundle::COUNT.declaration.high as usize;
    let size = |bundle: Option<&document::Bundle>| {
        bundle.map_or(1, |bundle| bundle.count.0.clamp(1, most_in_bundle))
    };
    let of_circuit = |circuit: &document::Circuit| {
        let bundles = circuit.phases.iter().map(|wire| wire.bundle.as_ref());
        let wires: usize = bundles
            .map(|own| size(own.or(circuit.bundle.as_ref())))
            .sum();
        wires.max(1)
    };
    let in_phases: usize = document.circuits.iter().map(of_circuit).sum();
    let ground_wires = document.ground_wires.iter().flatten();
    let in_ground_wires: usize = ground_wires.map(|wire| size(wire.bundle.as_ref())).sum();
    let wires = in_phases + in_ground_wires;
    if wires <= MAX_WIRES {
        return Ok(());
    }
    let at = if in_phases >= in_ground_wires {
        "/circuits"
    } else {
        "/ground_wires"
    };
    let detail = format!("the line has {wires} wires, and the limit is {MAX_WIRES}");
    Err(Problem::new(at, Code::TooMany, detail))
}
