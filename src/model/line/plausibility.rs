//! Warnings about input that is possible but looks like a mistake, or that strains a model.

use super::placement::{Attachment, Origin};
use super::{Line, Purpose};
use crate::document::line::{Circuit, LineDocument};
use crate::findings::Findings;
use crate::findings::problem::{Code, WarningKind};
use crate::findings::wording::short;
use crate::model;
use crate::physics::ZERO;
use crate::physics::earth::{EarthModel, Profile, spectrum};
use crate::physics::induction::State;
use crate::physics::overhead::Layout;
use crate::physics::surface_charge::{self, Charges};

const LOW_VOLTAGE: WarningKind = Code::Implausible.id("voltage_low_for_tower");
/// m. Wires above this height hang on a tower for high voltage.
const HIGH_TOWER: f64 = 15.0;

pub fn warn_of_line(
    document: &LineDocument,
    line: &Line,
    purpose: Purpose,
    findings: &mut Findings,
) {
    warn_of_low_circuit_voltages(line, findings);
    warn_of_low_phase_voltages(line, findings);
    warn_of_scattered_phases(line, findings);
    if line.placement.grounded {
        warn_of_low_wires(line, findings);
    }
    if purpose.takes_series(document) {
        let frequency = line.frequency;
        earth_under(
            line,
            &line.layout,
            &line.earth,
            frequency,
            "/frequency",
            findings,
        );
        model::earth::warn_of_dispersion(&line.earth, &[frequency], findings);
    }
    if purpose.takes_shunt() {
        warn_of_close_coverings(line, findings);
        match line.shunt_model.charges {
            Charges::Line => warn_of_close_line_charges(line, findings),
            Charges::Exact => warn_of_unresolved_charge(line, findings),
        }
    }
}

/// A slip of the unit or of the decimal mark in one position leaves the others where they belong.
fn warn_of_scattered_phases(line: &Line, findings: &mut Findings) {
    /// m. The outer phases of the widest crossings hang closer than this.
    const WIDEST: f64 = 150.0;
    let discs = line.layout.discs();
    for (index, circuit) in line.circuits.iter().enumerate() {
        let Some(first) = circuit.three_phase() else {
            continue;
        };
        let [a, b, c] = [0, 1, 2].map(|phase| discs[first + phase].centre.re);
        let width = a.max(b).max(c) - a.min(b).min(c);
        if width > WIDEST {
            let detail = format!(
                "its phases are {} m apart; check the unit and the decimal mark of their positions",
                short(width)
            );
            let kind = Code::Implausible.id("phases_far_apart");
            findings.warn(format_args!("/circuits/{index}"), kind, detail);
        }
    }
}

fn warn_of_low_wires(line: &Line, findings: &mut Findings) {
    /// m.
    const LEAST_CLEARANCE: f64 = 3.0;
    for attachment in &line.attachments {
        let excitation = line.excitations.get(attachment.attached.row);
        let is_live = excitation.is_some_and(|excitation| excitation.state == State::Energized);
        if is_live && attachment.clearance() < LEAST_CLEARANCE {
            let detail = format!(
                "the live wire is {} m above the ground at mid-span; heights count from the ground",
                short(attachment.clearance())
            );
            let at = format_args!("{}/height", attachment.origin);
            findings.warn(at, Code::Implausible.id("live_wire_low"), detail);
        }
    }
}

/// A voltage such as 400 V is usual on a pole, but on a tower it was meant in kV.
fn warn_of_low_circuit_voltages(line: &Line, findings: &mut Findings) {
    let low_voltage = Circuit::VOLTAGE.declaration.usual_low..1200.0;
    for (index, circuit) in line.circuits.iter().enumerate() {
        let Some(voltage) = circuit
            .voltage
            .filter(|voltage| low_voltage.contains(voltage))
        else {
            continue;
        };
        let mut positions = line
            .attachments
            .iter()
            .map(|attachment| attachment.attached)
            .filter(|position| circuit.rows.contains(&position.row));
        let Some(first) = positions.next() else {
            continue;
        };
        let is_wide = positions.any(|other| (other.centre - first.centre).norm() > 2.0);
        if is_wide || first.bundle.count > 1 || first.centre.im > HIGH_TOWER {
            let detail = format!(
                "{} V is low for this line; a bare number is in volts, so write kV if you mean \
                 them",
                short(voltage)
            );
            findings.warn(
                format_args!("/circuits/{index}/voltage"),
                LOW_VOLTAGE,
                detail,
            );
        }
    }
}

/// The same for phases that state their own voltages.
fn warn_of_low_phase_voltages(line: &Line, findings: &mut Findings) {
    /// V to earth.
    const HIGH_VOLTAGE: f64 = 700.0;
    let mut voltages = line.excitations.iter().filter_map(|phase| phase.voltage);
    if voltages.any(|voltage| voltage.norm_sqr() >= HIGH_VOLTAGE * HIGH_VOLTAGE) {
        return;
    }
    for Attachment {
        attached, origin, ..
    } in &line.attachments
    {
        let Origin::Phase { circuit, .. } = *origin else {
            continue;
        };
        let voltage = line.excitations[attached.row].voltage;
        let has_own_voltage = voltage.is_some_and(|voltage| voltage != ZERO)
            && line.circuits[circuit].voltage.is_none();
        if has_own_voltage && attached.centre.im > HIGH_TOWER {
            let detail = "this is low for such a tower; a bare number is in volts";
            findings.warn(
                format_args!("{origin}/voltage_to_earth"),
                LOW_VOLTAGE,
                detail,
            );
        }
    }
}

/// Hz from which the earth's permittivity matters for these wires, if that is below `frequency`.
fn permittivity_onset(layout: &Layout, earth: &Profile, frequency: f64) -> Option<f64> {
    let discs = layout.discs();
    let mean_height = discs.iter().map(|disc| disc.centre.im).sum::<f64>() / discs.len() as f64;
    let surface = Profile {
        resistivity: earth.top_resistivity(),
        layers: Vec::new(),
        ..*earth
    };
    spectrum::permittivity_onset(&surface, mean_height.max(0.1), frequency)
}

/// Warns where the earth's model does not hold. `frequency` is the highest of the request, and
/// `at` where it stands.
pub fn earth_under(
    line: &Line,
    layout: &Layout,
    earth: &Profile,
    frequency: f64,
    at: &str,
    findings: &mut Findings,
) {
    /// m/s.
    const LIGHT: f64 = 299_792_458.0;
    let highest = layout.height();
    if line.earth_model == EarthModel::Wise {
        let quarter_wave = LIGHT / 4.0 / highest;
        if frequency > quarter_wave {
            let detail = format!(
                "above {} Hz a wire is over a quarter of a wavelength high and radiates, which is \
                 left out",
                short(quarter_wave)
            );
            findings.warn(at, Code::ModelLimit.id("radiation_left_out"), detail);
        }
    } else if let Some(onset) = permittivity_onset(layout, earth, frequency) {
        let detail = format!(
            "from {} Hz on, the earth's permittivity changes the attenuation by over 5 %; the \
             earth model wise has it",
            short(onset)
        );
        findings.warn(
            at,
            Code::ModelLimit.id("earth_permittivity_left_out"),
            detail,
        );
    }
    if let EarthModel::ModifiedCarson | EarthModel::Rudenberg = line.earth_model {
        let (left, right) = layout.width();
        let reach = (right - left).hypot(2.0 * highest);
        let depth = earth.uniform_at(frequency).return_depth(line.earth_model);
        model::earth::warn_of_return_depth(depth, reach, "carson", findings);
    }
}

/// Warns in a study whose electric field ends on a perfect earth under every model.
pub fn perfect_earth(line: &Line, findings: &mut Findings) {
    if line.earth_model == EarthModel::Wise
        && permittivity_onset(&line.layout, &line.earth, line.frequency).is_some()
    {
        let detail = "this study takes the earth as a perfect conductor for the electric field; \
                      /line and /sweep have Wise's admittance";
        findings.warn("/model/earth", Code::ModelLimit.id("perfect_earth"), detail);
    }
}

/// A covering counts exactly for the wire's own charge, and only roughly for what a neighbour's
/// field does to it.
fn warn_of_close_coverings(line: &Line, findings: &mut Findings) {
    let discs = line.layout.discs();
    let wires = line.layout.wires();
    let nearly_touch = |own: usize, other: usize| {
        let reach = wires[own].outer_radius + wires[other].outer_radius;
        wires[own].row != wires[other].row
            && (discs[own].centre - discs[other].centre).norm() < 1.5 * reach
    };
    let mut covered = (0..wires.len()).filter(|&own| wires[own].outer_radius > discs[own].radius);
    if covered.any(|own| (0..wires.len()).any(|other| nearly_touch(own, other))) {
        let detail = "covered wires this close have capacitances that are several per cent off";
        findings.warn(
            "/circuits",
            Code::ModelLimit.id("covered_wires_close"),
            detail,
        );
    }
}

fn warn_of_unresolved_charge(line: &Line, findings: &mut Findings) {
    let boundary = line.shunt_model.boundary(&line.layout);
    if let Some(wire) = surface_charge::unresolved(line.layout.charged_discs(), boundary) {
        let detail = format!(
            "{} almost touches its neighbour, and its charge is not fully resolved",
            line.labels[line.layout.wires()[wire].row]
        );
        findings.warn(
            "/model/charges",
            Code::ModelLimit.id("charge_unresolved"),
            detail,
        );
    }
}

/// At eight radii between two axes, line charges are 0.8 % low.
fn warn_of_close_line_charges(line: &Line, findings: &mut Findings) {
    let discs = line.layout.charged_discs();
    let wires = line.layout.wires();
    let is_close = |&wire: &usize| {
        let disc = discs[wire];
        let is_beside = |other: usize| {
            let least = 4.0 * (disc.radius + discs[other].radius);
            wires[other].row != wires[wire].row
                && (discs[other].centre - disc.centre).norm_sqr() < least * least
        };
        let is_near_earth = line.shunt_model.ground_plane && disc.centre.im < 4.0 * disc.radius;
        is_near_earth || (0..wire).any(is_beside)
    };
    if let Some(wire) = (0..discs.len()).find(is_close) {
        let detail = format!(
            "{} is so close to its neighbour that line charges are about 1 % low or more; use \
             exact",
            line.labels[wires[wire].row]
        );
        findings.warn(
            "/model/charges",
            Code::ModelLimit.id("line_charges_close"),
            detail,
        );
    }
}
