//! From a document to a checked model in SI. All faults are reported together, each with its
//! pointer.

pub mod branch;
pub mod cable;
pub mod conductor;
pub mod corridor;
pub mod earth;
mod insulation;
pub mod line;
pub mod parameters;
pub mod study;
pub mod weather;

use std::fmt::Display;

use crate::document::line::{Circuit, LineDocument};
use crate::findings::Findings;
use crate::findings::problem::{Code, WarningKind};
use crate::findings::wording::{quoted, short};
use crate::input::quantity::{Current, Length, Voltage};

/// A number without a unit that is possible in SI, but far more likely in another unit.
const BARE_NUMBER: WarningKind = Code::Implausible.id("bare_number");

/// Sub-conductors, screens and ground wires together.
pub const MAX_WIRES: usize = 512;
pub const MAX_SECTIONS: usize = 2000;
pub const MAX_EARTHINGS: usize = 2000;
pub const MAX_TOWERS: usize = 5000;
pub const MAX_PIPELINES: usize = 16;
pub const MAX_FIELD_POINTS: usize = 250_000;

/// A name that goes into labels, files and drawings.
pub fn name(findings: &mut Findings, at: impl Display, name: &str) {
    let unwritable =
        |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    if name.trim().is_empty() || name.chars().count() > 100 || name.contains(unwritable) {
        let detail = "a name has 1 to 100 characters, and no control character";
        findings.error(at, Code::OutOfRange, detail);
    }
}

/// Refuses the later of two equal labels. `at` points at the name behind a label.
pub fn distinct<'a, D: Display>(
    findings: &mut Findings,
    labels: impl IntoIterator<Item = &'a String, IntoIter: Clone>,
    at: impl Fn(usize) -> D,
) {
    let labels = labels.into_iter();
    for (index, label) in labels.clone().enumerate() {
        // Labels such as L1.a and L1.b differ at their ends.
        let last = label.as_bytes().last();
        let is_same = |earlier: &String| earlier.as_bytes().last() == last && earlier == label;
        if labels.clone().take(index).any(is_same) {
            let detail = format!("the name {} is used twice", quoted(label));
            findings.error(at(index), Code::DuplicateField, detail);
        }
    }
}

/// The length of a route or of a part of it, m. Some tens of metres are usual for a service cable,
/// but without their unit they were more likely meant as kilometres.
pub fn route_length(findings: &mut Findings, at: impl Display + Copy, length: Length) -> f64 {
    let field = LineDocument::LENGTH;
    if length.bare && (field.declaration.usual_low..100.0).contains(&length.value) {
        let detail = format!(
            "a bare number is in metres, so this is {} m",
            short(length.value)
        );
        findings.warn(at, BARE_NUMBER, detail);
    }
    field.read_at(at, length, findings)
}

/// The current of a circuit, A. On a line of some kilovolts, a few bare amperes are probably kA;
/// one ampere is a unit current.
pub fn load_current(
    findings: &mut Findings,
    at: impl Display + Copy,
    current: Current,
    voltage: Option<Voltage>,
) -> f64 {
    let is_tiny = current.value > 0.0 && current.value < 5.0 && current.value != 1.0;
    if current.bare && is_tiny && voltage.is_some_and(|voltage| voltage.value >= 1e4) {
        let detail = format!(
            "a bare number is in A, so this is {} A; write kA if you mean them",
            short(current.value)
        );
        findings.warn(at, BARE_NUMBER, detail);
    }
    Circuit::CURRENT.read_at(at, current, findings)
}
