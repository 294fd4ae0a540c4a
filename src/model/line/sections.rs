//! A route as a row of uniform sections. Each is laid out when it is needed, so that none is kept.

use std::borrow::Cow;

use super::Line;
use super::matrices::{Matrices, Rows};
use super::placement::Attachment;
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::document::line::LineDocument;
use crate::document::route::{
    Section as SectionDocument, SectionCircuit, SectionGroundWire, SectionPhase,
};
use crate::findings::Findings;
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Missing, Problem};
use crate::findings::wording::{quoted, short};
use crate::input::{Count, Named};
use crate::model::{self, MAX_SECTIONS};
use crate::physics::Complex64;
use crate::physics::earth::Profile;
use crate::physics::overhead::Layout;
use crate::physics::phasing::ORDERS;

/// m. A bare length below this was probably meant in km; with its unit it may be a crossing.
const SHORT_SECTION: f64 = 100.0;

/// A uniform part of the route.
pub struct Section<'a> {
    /// m.
    pub length: f64,
    pub earth: Profile,
    pub layout: Cow<'a, Layout>,
}

/// The document's sections, or its own cross-section as the only one.
pub struct Sections<'a> {
    line: &'a Line,
    written: &'a [SectionDocument],
    /// Of the whole route, m.
    pub length: Option<f64>,
    /// For the matrices of all sections.
    pub work: Work,
}

impl<'a> Sections<'a> {
    pub fn check(
        document: &'a LineDocument,
        line: &'a Line,
        job: &Job,
        findings: &mut Findings,
    ) -> Result<Self, Problem> {
        let own_work = line.series_work() + line.shunt_work(&line.layout);
        let Some(written) = &document.sections else {
            return Ok(Self {
                line,
                written: &[],
                length: line.length,
                work: own_work,
            });
        };
        findings.count("/sections", Count(written.len()), 1, MAX_SECTIONS);
        findings.settle()?;
        let laying_out = Work::algebra(line.attachments.len(), 0.0, 5.0) + Work::steps(1, 5e3);
        job.admit((own_work + laying_out) * written.len(), "/sections")?;

        let mut length = 0.0;
        let mut work = laying_out * written.len();
        for (index, section) in written.iter().enumerate() {
            job.proceed()?;
            let Some(section) = read(line, section, index, findings) else {
                continue;
            };
            if written[index].earth.is_some() || index == 0 {
                super::plausibility::earth_under(
                    line,
                    &section.layout,
                    &section.earth,
                    line.frequency,
                    "/frequency",
                    findings,
                );
            }
            length += section.length;
            // Wires that a section moves closer need more multipoles.
            work = work
                + line.series_work_at(&section.layout, &section.earth, line.frequency)
                + line.shunt_work(&section.layout);
        }
        findings.settle()?;
        if let Some(stated) = line.length
            && (stated / length - 1.0).abs() > 1e-4
        {
            let detail = format!(
                "the length is {} m, but the sections add up to {} m",
                short(stated),
                short(length)
            );
            return Err(findings.refuse("/length", Code::Conflict, detail));
        }
        Ok(Self {
            line,
            written,
            length: Some(length),
            work,
        })
    }

    pub fn count(&self) -> usize {
        self.written.len().max(1)
    }

    /// What a refusal for too much work points at.
    pub fn pointer(&self) -> &'static str {
        if self.written.is_empty() {
            "/circuits"
        } else {
            "/sections"
        }
    }

    pub fn get(&self, index: usize) -> Result<Section<'a>, Missing> {
        let line = self.line;
        match self.written.get(index) {
            // `check` has reported all that there is to say.
            Some(written) => read(line, written, index, &mut Findings::default())
                .ok_or(Missing("a section that was checked")),
            None => Ok(Section {
                length: line.length.unwrap_or(0.0),
                earth: line.earth.clone(),
                layout: Cow::Borrowed(&line.layout),
            }),
        }
    }

    /// The matrices averaged over the length.
    pub fn mean(&self, kept: Rows, job: &Job) -> Result<Matrices, Problem> {
        let line = self.line;
        let length = match self.length {
            Some(length) if !self.written.is_empty() => length,
            _ => return Ok(line.matrices(&line.layout, &line.earth, kept)?),
        };
        let mut mean = Matrices::zeros(line.rows(kept).len());
        for index in 0..self.count() {
            job.proceed()?;
            let section = self.get(index)?;
            let own = line.matrices(&section.layout, &section.earth, kept)?;
            mean.add_share(&own, section.length / length);
        }
        Ok(mean)
    }
}

fn read<'a>(
    line: &'a Line,
    section: &SectionDocument,
    index: usize,
    findings: &mut Findings,
) -> Option<Section<'a>> {
    let all = Pointer::At("/sections");
    let at = all.index(index);
    let length = SectionDocument::LENGTH.read(at, section.length, findings);
    if section.length.bare && length < SHORT_SECTION && length == section.length.value {
        let detail = format!("a bare number is in metres, so this is {} m", short(length));
        findings.warn(
            at.key("length"),
            Code::Implausible.id("bare_distance"),
            detail,
        );
    }
    let earth = model::earth::over(
        &line.earth,
        section.earth.as_ref(),
        &at.key("earth"),
        findings,
    );
    model::earth::match_model(
        section.earth.as_ref(),
        line.earth_model,
        &at.key("earth"),
        findings,
    );
    let moves = section.circuits.is_some() || section.ground_wires.is_some();
    let layout = if moves {
        Cow::Owned(layout(line, section, index, &at, findings)?)
    } else {
        Cow::Borrowed(&line.layout)
    };
    Some(Section {
        length,
        earth,
        layout,
    })
}

fn layout(
    line: &Line,
    section: &SectionDocument,
    index: usize,
    at: &Pointer,
    findings: &mut Findings,
) -> Option<Layout> {
    let mut attachments = line.attachments.clone();
    let mut changed: Vec<&str> = Vec::new();
    let mut is_first_change = |name, at: &Pointer, findings: &mut Findings| {
        if changed.contains(&name) {
            let detail = format!("{} is changed twice in this section", quoted(name));
            findings.error(at.key("name"), Code::DuplicateField, detail);
            return false;
        }
        changed.push(name);
        true
    };
    // One more than can exist is sure to bring an error.
    let most = model::MAX_WIRES + 1;
    let circuits = at.key("circuits");
    for (position, change) in section.circuits.iter().flatten().enumerate().take(most) {
        let at = circuits.index(position);
        if is_first_change(&change.name, &at, findings) {
            change_circuit(line, &mut attachments, change, &at, findings);
        }
    }
    let ground_wires = at.key("ground_wires");
    for (position, change) in section.ground_wires.iter().flatten().enumerate().take(most) {
        let at = ground_wires.index(position);
        if is_first_change(&change.name, &at, findings) {
            move_ground_wire(line, &mut attachments, change, &at, findings);
        }
    }
    line.placement.layout(&attachments, Some(index), findings)
}

fn move_ground_wire(
    line: &Line,
    attachments: &mut [Attachment],
    change: &SectionGroundWire,
    at: &Pointer,
    findings: &mut Findings,
) {
    let phases = line.layout.phases();
    let is_named = |attachment: &&mut Attachment| {
        let row = attachment.attached.row;
        row >= phases && line.labels[row] == change.name
    };
    let Some(attachment) = attachments.iter_mut().find(is_named) else {
        let known = line.labels[phases..].iter().map(String::as_str);
        return findings.unknown(at.key("name"), "ground wire", &change.name, known);
    };
    attachment.attached.centre = Complex64::new(
        SectionGroundWire::X.read(at, change.x, findings),
        SectionGroundWire::HEIGHT.read(at, change.height, findings),
    );
}

fn change_circuit(
    line: &Line,
    attachments: &mut [Attachment],
    change: &SectionCircuit,
    at: &Pointer,
    findings: &mut Findings,
) {
    let Some(circuit) = line
        .circuits
        .iter()
        .find(|circuit| circuit.name == change.name)
    else {
        let known = line.circuits.iter().map(|circuit| circuit.name.as_str());
        return findings.unknown(at.key("name"), "circuit", &change.name, known);
    };
    let own = |attachment: &&mut Attachment| circuit.rows.contains(&attachment.attached.row);
    let mut unmoved: Vec<&mut Attachment> = attachments.iter_mut().filter(own).collect();
    let phases = at.key("phases");
    for (position, wire) in change.phases.iter().flatten().enumerate() {
        let at = phases.index(position);
        match unmoved.iter().position(|attachment| {
            line.labels[attachment.attached.row].ends_with(wire.phase.name())
        }) {
            Some(found) => {
                unmoved.remove(found).attached.centre = Complex64::new(
                    SectionPhase::X.read(at, wire.x, findings),
                    SectionPhase::HEIGHT.read(at, wire.height, findings),
                );
            }
            None => findings.error(
                at.key("phase"),
                Code::Conflict,
                "the circuit has no further wire of this letter",
            ),
        }
    }
    let shift = SectionCircuit::SHIFT.or_default(at, change.shift, findings);
    if change.phase_order.is_some() && circuit.three_phase().is_none() {
        return findings.error(
            at.key("phase_order"),
            Code::Conflict,
            "a phase order needs three phases",
        );
    }
    let order = ORDERS[change.phase_order.map_or(0, |order| order as usize)];
    for attachment in attachments.iter_mut().filter(own) {
        attachment.attached.centre.re += shift;
        attachment.attached.row =
            circuit.rows.start + order[attachment.attached.row - circuit.rows.start];
    }
}
