//! A route made of sections, and the matrices of each.

use super::placement::{self, Hanging};
use crate::document::line::LineDocument;
use crate::document::study::{Section as SectionDocument, SectionCircuit};
use crate::findings::job::{Job, Work};
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Problem};
use crate::findings::report::Report;
use crate::findings::wording::{quoted, short, unknown};
use crate::input::{Count, Named};
use crate::model::line::Line;
use crate::model::{self, ACROSS, MOST_SECTIONS};
use crate::physics::earth::Earth;
use crate::physics::matrix::{ComplexMatrix, RealMatrix};
use crate::physics::overhead::Layout;
use crate::physics::phasing::ORDERS;

/// A uniform part of the route, per metre.
pub struct Section {
    pub length: f64,
    pub impedance: ComplexMatrix,
    pub capacitance: RealMatrix,
}

impl Section {
    /// The document's own cross-section over its whole length.
    pub fn uniform(line: &Line) -> Result<Self, Problem> {
        let capacitance = line.shunt(&line.layout)?.capacitance;
        Ok(Self { length: line.length.unwrap_or(0.0), impedance: line.impedance(), capacitance })
    }
}

/// The document's sections with their matrices; `None` for a uniform line. `more` is the route's other work.
pub fn solve(
    document: &LineDocument,
    line: &Line,
    more: Work,
    job: &Job,
    report: &mut Report,
) -> Result<Option<Vec<Section>>, Problem> {
    let Some(sections) = &document.sections else { return Ok(None) };
    report.count("/sections", Count(sections.len()), 1, MOST_SECTIONS);
    report.settle()?;
    let series_work = line.series_work() + Work::steps(1, 1e4);
    job.admit((series_work + line.shunt_work(&line.layout)) * sections.len() + more, "/sections")?;

    let all = Pointer::At("/sections");
    let mut checked = Vec::with_capacity(sections.len());
    for (index, section) in sections.iter().enumerate() {
        job.proceed()?;
        let at = all.index(index);
        let length = model::route_length(report, at.key("length"), section.length);
        let resistivity =
            model::resistivity(report, &at.key("earth"), section.earth.as_ref()).unwrap_or(line.resistivity);
        checked.extend(layout(line, section, index, &at, report).map(|layout| (length, resistivity, layout)));
    }
    report.settle()?;
    let total: f64 = checked.iter().map(|(length, ..)| length).sum();
    if let Some(length) = line.length.filter(|length| (length / total - 1.0).abs() > 1e-4) {
        let [length, total] = [length, total].map(short);
        return Err(report.refuse(
            "/length",
            Code::Conflict,
            format!("the length is {length} m, but the sections add up to {total} m"),
        ));
    }
    // Wires that a section moves closer need more multipoles.
    job.admit(
        checked.iter().map(|(.., layout)| series_work + line.shunt_work(layout)).sum::<Work>() + more,
        "/sections",
    )?;

    let internal = line.internal_impedances();
    let solve = |(length, resistivity, layout): (f64, f64, Layout)| {
        job.proceed()?;
        super::plausibility::earth_under(line, &layout, line.frequency, resistivity, "/frequency", report);
        let impedance =
            line.series(&layout).of_phases(&Earth::new(line.frequency, resistivity), line.earth_model, &internal);
        Ok(Section { length, impedance, capacitance: line.shunt(&layout)?.capacitance })
    };
    checked.into_iter().map(solve).collect::<Result<_, _>>().map(Some)
}

/// The whole length, and the matrices averaged over it.
pub fn mean(sections: &[Section]) -> Section {
    let length: f64 = sections.iter().map(|section| section.length).sum();
    Section {
        length,
        impedance: sections.iter().map(|section| section.impedance.scale(section.length / length)).sum(),
        capacitance: sections.iter().map(|section| section.capacitance.scale(section.length / length)).sum(),
    }
}

fn layout(line: &Line, section: &SectionDocument, index: usize, at: &Pointer, report: &mut Report) -> Option<Layout> {
    let mut hangings = line.hangings.clone();
    let mut changed: Vec<&str> = Vec::new();
    let mut once = |name, at: &Pointer, report: &mut Report| {
        let first = !changed.contains(&name);
        match first {
            true => changed.push(name),
            false => report.error(
                at.key("name"),
                Code::DuplicateField,
                format!("{} is changed twice in this section", quoted(name)),
            ),
        }
        first
    };
    let circuits = at.key("circuits");
    for (position, change) in section.circuits.iter().flatten().enumerate().take(model::MOST_WIRES + 1) {
        if once(&change.name, &circuits.index(position), report) {
            change_circuit(line, &mut hangings, change, &circuits.index(position), report);
        }
    }
    let (ground_wires, phases) = (at.key("ground_wires"), line.layout.phases());
    for (position, change) in section.ground_wires.iter().flatten().enumerate().take(model::MOST_WIRES + 1) {
        let at = ground_wires.index(position);
        match hangings
            .iter_mut()
            .find(|hanging| hanging.attached.row >= phases && line.labels[hanging.attached.row] == change.name)
        {
            Some(hanging) if once(&change.name, &at, report) => {
                hanging.attached.centre = placement::point(report, &at, change.x, change.height)
            }
            Some(_) => {}
            None => {
                let known = line.labels[phases..].iter().map(String::as_str);
                report.error(at.key("name"), Code::UnknownName, unknown("ground wire", &change.name, known));
            }
        }
    }
    line.placement.layout(&hangings, Some(index), report)
}

fn change_circuit(line: &Line, hangings: &mut [Hanging], change: &SectionCircuit, at: &Pointer, report: &mut Report) {
    let Some(circuit) = line.circuits.iter().find(|circuit| circuit.name == change.name) else {
        let known = line.circuits.iter().map(|circuit| circuit.name.as_str());
        return report.error(at.key("name"), Code::UnknownName, unknown("circuit", &change.name, known));
    };
    let own = |hanging: &&mut Hanging| circuit.rows.contains(&hanging.attached.row);
    let mut unmoved: Vec<&mut Hanging> = hangings.iter_mut().filter(own).collect();
    let phases = at.key("phases");
    for (position, wire) in change.phases.iter().flatten().enumerate() {
        let at = phases.index(position);
        match unmoved.iter().position(|hanging| line.labels[hanging.attached.row].ends_with(wire.phase.name())) {
            Some(found) => unmoved.remove(found).attached.centre = placement::point(report, &at, wire.x, wire.height),
            None => report.error(at.key("phase"), Code::Conflict, "the circuit has no further wire of this letter"),
        }
    }
    let shift = report.optional(at.key("shift"), change.shift, &ACROSS).unwrap_or(0.0);
    if change.phase_order.is_some() && circuit.three_phase().is_none() {
        return report.error(at.key("phase_order"), Code::Conflict, "a phase order needs three phases");
    }
    let order = ORDERS[change.phase_order.map_or(0, |order| order as usize)];
    for hanging in hangings.iter_mut().filter(own) {
        hanging.attached.centre.re += shift;
        hanging.attached.row = circuit.rows.start + order[hanging.attached.row - circuit.rows.start];
    }
}
