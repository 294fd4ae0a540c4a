//! What the model cannot tell of this very document. Each is a warning, and a gap in some checks.

use std::fmt::Display;

use super::fault::{Fault, Feed};
use super::towers::End;
use super::{Corridor, sources};
use crate::checks::Gap;
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::findings::problem::Code;
use crate::findings::wording::short;
use crate::model::line::Line;
use crate::physics::ZERO;
use crate::physics::corridor::node::Terminal;
use crate::physics::induction::State;

/// m. A pipe may step aside by this much between sections, or by a tenth of its distance.
const SMALL_STEP: f64 = 10.0;
/// The most |Z₀/Z₁| of a solidly earthed network. Effective earthing ends at about 3.
const SOLID_EARTHING_RATIO: f64 = 5.0;
/// A. A solidly earthed network drives more than this into an earth fault.
const SOLID_EARTHING_CURRENT: f64 = 500.0;
/// V. A cautious figure for what the gaps of a segmented ground wire withstand.
const GAP_WITHSTAND: f64 = 3e3;

/// Warns of a limit of the model, and returns it as a gap.
fn unmodelled(at: impl Display, id: &'static str, detail: &str, findings: &mut Findings) -> Gap {
    findings.warn(&at, Code::ModelLimit.id(id), detail);
    Gap::new(at, detail)
}

/// For a line on which a dead phase can float.
pub fn warn_of_reactors(document: &LineDocument, findings: &mut Findings) -> Option<Gap> {
    let compensation = LineDocument::COMPENSATION.optional("", document.compensation, findings)?;
    let detail = "shunt reactors are not modelled; left on a dead circuit they can resonate with \
                  its capacitance and raise its voltage many times, so disconnect them or study \
                  that apart";
    (compensation > 0.0).then(|| {
        unmodelled(
            "/compensation",
            "reactors_on_dead_circuit",
            detail,
            findings,
        )
    })
}

/// Where `load` or `weather.current` is above the `current` that a circuit is solved with.
pub fn warn_of_higher_current(
    document: &LineDocument,
    line: &Line,
    index: usize,
    findings: &mut Findings,
) -> Option<Gap> {
    let circuit = &line.circuits[index];
    let phases = line.excitations[circuit.rows.clone()].iter();
    let currents = phases.filter_map(|phase| Some(phase.current?.norm()));
    let own = currents.reduce(f64::max)?;
    let stated = line.highest_stated_current(document, index)?;
    if !stated.is_above(own) {
        return None;
    }
    let detail = format!(
        "{} is solved with its current of {} A, but the document also loads it with {} A; give \
         that as its current",
        circuit.name,
        short(own),
        short(stated.amperes)
    );
    findings.warn(
        &stated.pointer,
        Code::Incomplete.id("higher_current_stated"),
        &detail,
    );
    Some(Gap::new(format_args!("/circuits/{index}/current"), detail))
}

/// A circuit with a current of 0 and no state may be meant as switched off.
pub fn warn_of_idle_circuits(document: &LineDocument, line: &Line, findings: &mut Findings) {
    if line.circuits.len() < 2 {
        return;
    }
    for (index, (written, circuit)) in document.circuits.iter().zip(&line.circuits).enumerate() {
        let mut wires = written.phases.iter();
        let has_state = written.state.is_some() || wires.any(|wire| wire.state.is_some());
        let mut phases = line.excitations[circuit.rows.clone()].iter();
        if has_state || !phases.all(|phase| phase.current == Some(ZERO)) {
            continue;
        }
        let detail = format!(
            "{} carries no current but counts as live, so it is not judged as a dead conductor; \
             set its state to floating if it is switched off, or else to energized",
            circuit.name
        );
        let kind = Code::Implausible.id("idle_circuit_is_live");
        findings.warn(format_args!("/circuits/{index}/state"), kind, detail);
    }
}

/// `fed_rows` are the phases that faults are tried on.
pub fn warn_of_second_line(
    corridor: &Corridor,
    fed_rows: &[usize],
    findings: &mut Findings,
) -> Option<Gap> {
    if corridor.towers.is_empty() {
        return None;
    }
    let line = corridor.line;
    let phases = line.excitations.len();
    let is_apart = |row: usize| corridor.sites.iter().any(|site| !site.on_towers[row]);
    let is_bonded = |row: &usize| !line.segmented.contains(row);
    let mut bonded_wires = (phases..line.labels.len()).filter(is_bonded);
    let mut circuits = line.circuits.iter().map(|circuit| circuit.rows.start);
    let mut earthings = corridor.earthings.iter();

    let at = if let Some(row) = bonded_wires.find(|&row| is_apart(row)) {
        format!("/ground_wires/{}", row - phases)
    } else if let Some(index) = circuits.position(|row| fed_rows.contains(&row) && is_apart(row)) {
        format!("/circuits/{index}")
    } else {
        let index = earthings.position(|earthing| {
            let site = &corridor.sites[corridor.site_at(earthing.at)];
            let mut rows = earthing
                .conductors
                .iter()
                .filter_map(|&own| corridor.victims.get(own));
            earthing.electrode == Terminal::Tower && rows.any(|&row| !site.on_towers[row])
        })?;
        format!("/earthing/{index}/to")
    };
    let detail = "this seems to belong to a second line, but the model has one row of towers and \
                  joins it to them, so rises and ground-wire currents may be far too low; study \
                  each line with only its own ground wires";
    Some(unmodelled(at, "second_line", detail, findings))
}

pub fn warn_of_jumps(corridor: &Corridor, index: usize, findings: &mut Findings) -> Option<Gap> {
    let pipeline = &corridor.pipelines[index];
    let jump_into = |section: usize| {
        let before = pipeline.tracks[section - 1].to;
        let after = pipeline.tracks[section].from;
        let axis = corridor.sites[section].x;
        let crosses = (before - axis) * (after - axis) < 0.0;
        let distance = (before - axis).abs().min((after - axis).abs());
        if !crosses && (after - before).abs() <= SMALL_STEP.max(0.1 * distance) {
            return None;
        }
        let detail = format!(
            "{} jumps from x = {} m to {} m, and the pipe in between is not modelled; lead it \
             there in a short oblique section (end_x)",
            pipeline.name,
            short(before),
            short(after)
        );
        Some(Gap::new(format_args!("/sections/{section}"), detail))
    };
    let jumps: Vec<Gap> = (1..corridor.sites.len()).filter_map(jump_into).collect();
    for jump in &jumps {
        findings.warn(
            &jump.pointer,
            Code::ModelLimit.id("pipeline_jumps"),
            &jump.detail,
        );
    }
    jumps.into_iter().next()
}

pub fn warn_of_poor_coating(
    corridor: &Corridor,
    index: usize,
    findings: &mut Findings,
) -> Option<Gap> {
    let pipeline = &corridor.pipelines[index];
    let resistivities = corridor.sites.iter().map(|site| site.resistivity);
    let soil = pipeline
        .pipe
        .soil_resistance(resistivities.fold(0.0, f64::max), corridor.length);
    let coating = pipeline.pipe.coating_admittance(corridor.line.frequency);
    if pipeline.soil_in_series || soil * coating.norm() <= 0.1 {
        return None;
    }
    let at = format!("/pipelines/{index}/coating/soil_in_series");
    let detail = "the soil's resistance is not small against this coating's, and leaving it out \
                  makes the voltages too low; set soil_in_series";
    Some(unmodelled(at, "poor_coating", detail, findings))
}

pub fn warn_of_weak_earthing(fault: &Fault, findings: &mut Findings) -> Option<Gap> {
    let end = End::BOTH.into_iter().find(|&end| fault.is_fed_from(end));
    let end = end.unwrap_or(End::Start);
    let at = match &fault.feed {
        Feed::Sources { impedances, .. } => {
            let mut sources = impedances.iter().flatten();
            if sources.any(|own| own.zero.norm() <= SOLID_EARTHING_RATIO * own.positive.norm()) {
                return None;
            }
            sources::pointer(end)
        }
        Feed::Currents(currents) => {
            let total: f64 = currents
                .iter()
                .flatten()
                .map(|current| current.norm())
                .sum();
            if total >= SOLID_EARTHING_CURRENT {
                return None;
            }
            format!("/fault/from_{end}")
        }
    };
    let detail = "so small an earth-fault current means a network that is not solidly earthed, \
                  where a double earth fault draws far more and is not modelled; try its current \
                  as fault.from_start";
    Some(unmodelled(at, "not_solidly_earthed", detail, findings))
}

/// The live circuits on which no fault is tried.
pub fn warn_of_unfed_circuits(
    corridor: &Corridor,
    fault: &Fault,
    findings: &mut Findings,
) -> Vec<Gap> {
    let line = corridor.line;
    let is_unfed = |row: usize| {
        line.excitations[row].state == State::Energized && !fault.fed_rows.contains(&row)
    };
    let mut gaps = Vec::new();
    for (index, circuit) in line.circuits.iter().enumerate() {
        if !circuit.rows.clone().any(is_unfed) {
            continue;
        }
        let at = format!("/circuits/{index}");
        if matches!(fault.feed, Feed::Sources { .. }) {
            let detail = "the sources feed only whole three-phase circuits of the faulted one's \
                          voltage, so this one has no voltage and no current here";
            findings.warn(&at, Code::ModelLimit.id("circuit_not_fed"), detail);
        }
        if fault.is_scan() {
            let detail = format!("no fault on {} was tried; study that apart", circuit.name);
            gaps.push(Gap::new(at, detail));
        }
    }
    gaps
}

/// `rise` is the highest of any tower, V.
pub fn warn_of_flashover(corridor: &Corridor, rise: f64, findings: &mut Findings) -> Option<Gap> {
    let line = corridor.line;
    let row = line.segmented.first()?;
    if rise <= GAP_WITHSTAND {
        return None;
    }
    let at = format!("/ground_wires/{}/earthing", row - line.excitations.len());
    let detail = format!(
        "a tower rises to {} kV, at which the gaps of a segmented ground wire may flash over, and \
         that is not modelled; study it as continuous too",
        short(rise / 1e3)
    );
    Some(unmodelled(
        at,
        "segmented_wire_flashover",
        &detail,
        findings,
    ))
}
