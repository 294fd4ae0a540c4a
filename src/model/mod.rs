//! From a document to a checked model in SI. Every fault is reported with its pointer, and all of them together.

pub mod cable;
pub mod conductor;
pub mod line;
pub mod parameters;

use std::fmt::Display;

use crate::document::Ground;
use crate::findings::pointer::Pointer;
use crate::findings::problem::Code;
use crate::findings::report::Report;
use crate::findings::wording::{quoted, short};
use crate::input::Named;
use crate::input::quantity::Length;
use crate::input::range::Range;

/// Sub-conductors, screens and ground wires together.
pub const MOST_WIRES: usize = 512;
pub const MOST_SECTIONS: usize = 2000;
pub const MOST_EARTHINGS: usize = 2000;
pub const MOST_FREQUENCIES: usize = 2000;
pub const MOST_FIELD_POINTS: usize = 250_000;
pub const MOST_LINE_POINTS: usize = 100_000;

pub const FREQUENCY: Range = Range::new(0.1, 1e7, "Hz");
pub const VOLTAGE: Range = Range::new(0.0, 5e6, "V");
pub const CURRENT: Range = Range::new(0.0, 1e6, "A");
pub const ACROSS: Range = Range::new(-1e5, 1e5, "m");
pub const ROUTE_LENGTH: Range = Range::new(0.01, 1e8, "m");
const RATING: Range = Range::new(0.1, 1e6, "A");
const TEMPERATURE: Range = Range::new(-80.0, 400.0, "°C");
const PERMEABILITY: Range = Range::new(0.9, 1e4, "");
pub const EARTH_RESISTIVITY: Range = Range::new(0.01, 1e6, "ohm·m");

/// A name that goes into labels, files and drawings.
pub fn name(report: &mut Report, at: impl Display, name: &str) {
    let unwritable = |character: char| character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}');
    if name.trim().is_empty() || name.chars().count() > 100 || name.contains(unwritable) {
        report.error(at, Code::OutOfRange, "a name has 1 to 100 characters, and no control character");
    }
}

/// Refuses the later of two equal labels. `at` points at the name behind a label.
fn distinct<D: Display>(report: &mut Report, labels: &[String], at: impl Fn(usize) -> D) {
    for (index, label) in labels.iter().enumerate().filter(|(index, label)| labels[..*index].contains(label)) {
        report.error(at(index), Code::DuplicateField, format!("the name {} is used twice", quoted(label)));
    }
}

/// Ω·m; `None` when the document says nothing.
fn resistivity(report: &mut Report, at: &Pointer, ground: Option<&Ground>) -> Option<f64> {
    match ground? {
        Ground { resistivity: Some(_), soil: Some(_) } => {
            report.error(at.key("soil"), Code::Conflict, "give either a soil or a resistivity");
            None
        }
        Ground { soil: Some(soil), .. } => {
            report.assume(at.key("resistivity"), format_args!("{} ohm·m for {}", soil.resistivity(), soil.name()));
            Some(soil.resistivity())
        }
        Ground { resistivity, .. } => report.optional(at.key("resistivity"), *resistivity, &EARTH_RESISTIVITY),
    }
}

/// The document's earth resistivity. `matters`: the default is listed when it is used.
fn document_resistivity(report: &mut Report, ground: Option<&Ground>, matters: bool) -> f64 {
    resistivity(report, &Pointer::At("/earth"), ground).unwrap_or_else(|| {
        if matters {
            report.assume("/earth/resistivity", "100 ohm·m");
        }
        100.0
    })
}

fn route_length(report: &mut Report, at: impl Display + Copy, length: Length) -> f64 {
    if length.bare && (ROUTE_LENGTH.low..100.0).contains(&length.value) {
        report.warn(at, Code::Implausible, format!("a bare number is in metres, so this is {} m", short(length.value)));
    }
    report.within(at, length, &ROUTE_LENGTH)
}
