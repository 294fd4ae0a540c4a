//! A row's assumptions, warnings and errors, in the terms of its columns.

use std::fmt::Write;

use super::captions::speaks_of_feet;
use super::inputs::{Input, Part, Property};
use super::roles::Role;
use super::row::{Row, is_blank};
use super::{cable, overhead};
use crate::findings::problem::{Code, Finding, WarningKind};
use crate::findings::wording::short;
use crate::findings::{Assumption, Findings, NO_EFFECT};
use crate::input::quantity::Length;
use crate::output::Units;

pub const UNREAD_COLUMN: WarningKind = Code::Ignored.id("column_not_read");
const BARE_LENGTH: WarningKind = Code::Implausible.id("column_without_unit");
/// A line's bare length below this is more likely in km or miles than in metres.
const SHORT_ROUTE: f64 = 300.0;

/// Adds a note to the text of a cell.
pub fn add(cell: &mut String, note: impl std::fmt::Display) {
    add_text(cell, "");
    // Writing to a string cannot fail.
    let _ = write!(cell, "{note}");
}

fn add_text(cell: &mut String, note: &str) {
    if !cell.is_empty() {
        cell.push_str(" | ");
    }
    cell.push_str(note);
}

/// The input or inputs that a pointer into the row's document stands for.
fn inputs_at(row: &Row, pointer: &str) -> String {
    let steps: Vec<&str> = pointer.split('/').skip(1).collect();
    let of_line = if row.is_cable() {
        cable::input_at(&steps).map(|input| input.to_string())
    } else {
        overhead::inputs_at(row, &steps)
    };
    of_line.unwrap_or_else(|| match steps[..] {
        ["earth", field] => format!("earth_{field}"),
        [field] => field.into(),
        _ => String::new(),
    })
}

fn add_about(cell: &mut String, row: &Row, pointer: &str, detail: &str) {
    let in_own_terms = |word: &str| {
        let pointer = word.trim_end_matches([',', ';', '.']);
        if word.starts_with("/circuits/") || word.starts_with("/ground_wires/") {
            inputs_at(row, pointer) + &word[pointer.len()..]
        } else {
            word.into()
        }
    };
    let detail = detail
        .split(' ')
        .map(in_own_terms)
        .collect::<Vec<_>>()
        .join(" ");
    match inputs_at(row, pointer).as_str() {
        "" => add(cell, detail),
        inputs => add(cell, format_args!("{inputs}: {detail}")),
    }
}

pub fn add_findings(cell: &mut String, row: &Row, findings: &[Finding]) {
    for finding in findings {
        add_about(cell, row, &finding.pointer, &finding.detail);
    }
}

/// Lists the defaults that stand in for the empty cells of an overhead line.
fn add_line_defaults(cell: &mut String, row: &Row) {
    let is_double = row.has_circuit(1);
    for (input, default) in [
        (Input::EARTH_RESISTIVITY, "earth_resistivity 100 ohm m"),
        (
            Part::FIRST_CIRCUIT.input(Property::Temperature),
            "temperature 20 degC",
        ),
        (Part::FIRST_CIRCUIT.input(Property::Sag), "sag 0"),
        (
            Part::SECOND_CIRCUIT.input(Property::Temperature),
            "circuit2_temperature 20 degC",
        ),
        (Part::SECOND_CIRCUIT.input(Property::Sag), "circuit2_sag 0"),
    ] {
        if (is_double || input.part != Part::SECOND_CIRCUIT) && !row.has(input) {
            add_text(cell, default);
        }
    }
    if row.has(Part::FIRST_CIRCUIT.input(Property::Sag)) {
        let sags = overhead::ground_wires(row).map(|wire| wire.input(Property::Sag));
        for sag in sags.filter(|&sag| !row.has(sag)) {
            add(cell, format_args!("{sag} 0"));
        }
    }
    if !is_double {
        return;
    }
    let inherited = row.layout.inherited.iter().filter(|&&input| row.has(input));
    let names: Vec<&str> = inherited.map(|input| input.property.name()).collect();
    if !names.is_empty() {
        add(
            cell,
            format_args!("circuit 2 has the {} of circuit 1", names.join(", ")),
        );
    }
    add(
        cell,
        "each circuit's r0 and x0 are for no zero-sequence current in the other",
    );
}

/// `listed` are the study's own, of which a line's row shows those on its own conductors.
pub fn add_assumptions(cell: &mut String, row: &Row, listed: &[Assumption]) {
    for &input in &row.layout.given {
        if let Some(value) = &row.layout.origin(input).value
            && row.own_cell(input).is_none()
            && !row.layout.inherited.contains(&input)
        {
            add(cell, format_args!("{input} {}", value.text()));
        }
    }
    let is_cable = row.is_cable();
    if !is_cable {
        add_line_defaults(cell, row);
    }
    for (index, Assumption { pointer, detail }) in listed.iter().enumerate() {
        // The rating lists the cable's assumptions again, and a row cannot change a layer.
        let is_new = listed[..index]
            .iter()
            .all(|earlier| earlier.detail != *detail);
        if is_cable && is_new && !pointer.contains("layers/") {
            add(cell, detail);
        } else if !is_cable && pointer.contains("/conductor/") && !pointer.ends_with("/temperature")
        {
            add_about(cell, row, pointer, detail);
        }
    }
}

fn bare_length(row: &Row, input: Input) -> Option<f64> {
    let length: Length = row.quantity(input).ok()??;
    (length.bare && length.value != 0.0).then_some(length.value)
}

/// Whether the table speaks of feet or inches, or a cell of this row that is not read does.
fn may_be_in_feet(row: &Row) -> bool {
    let layout = row.layout;
    let lacks_unit =
        |&input: &Input| input.property.is_dimension() && layout.origin(input).unit.is_none();
    let cells = row.cells.iter().zip(&layout.roles);
    let mut unread = cells.filter(|(_, role)| matches!(role, Role::Own | Role::Doubtful(_)));
    layout.mentions_feet
        || layout.text_rows.mention_feet
        || layout.given.iter().any(lacks_unit)
            && unread.any(|(cell, _)| speaks_of_feet(&cell.text()))
}

/// Whether the table speaks of feet, or a cell of this row that is not read is a unit of length.
fn may_have_other_length_unit(row: &Row) -> bool {
    let layout = row.layout;
    let cells = row.cells.iter().zip(&layout.roles);
    let unread = cells.filter(|(_, role)| matches!(role, Role::Own | Role::Doubtful(_)));
    let mut units = unread.filter_map(|(cell, _)| Property::Length.unit(&cell.text()));
    layout.mentions_feet || layout.text_rows.mention_feet || units.any(|unit| unit.factor != 1.0)
}

fn warn_of_bare_lengths(row: &Row, findings: &mut Findings) {
    if row.layout.origin(Input::LENGTH).unit.is_none()
        && let Some(length) = bare_length(row, Input::LENGTH)
        && (length < SHORT_ROUTE || may_have_other_length_unit(row))
    {
        let detail = format!(
            "it has no unit, so the totals are for {} m; write it in the title, as in length \
             [km] or length [m]",
            short(length)
        );
        findings.warn("/length", BARE_LENGTH, detail);
    }
    if !may_be_in_feet(row) {
        return;
    }
    let is_bare =
        |input: &&Input| input.property.is_dimension() && bare_length(row, **input).is_some();
    let bare: Vec<String> = row
        .layout
        .given
        .iter()
        .filter(is_bare)
        .map(Input::to_string)
        .collect();
    if !bare.is_empty() {
        let detail = format!(
            "{}: read in m for lack of a unit, though the table speaks of feet or inches; \
             if they are meant, add [ft] or [in] to the titles",
            bare.join(", ")
        );
        findings.warn("", BARE_LENGTH, detail);
    }
}

/// In a table of both lines and cables, a row may fill a column of the other kind.
fn warn_of_other_kind(row: &Row, findings: &mut Findings) {
    let is_cable = row.is_cable();
    for &input in &row.layout.given {
        let (is_foreign, why) = match is_cable {
            true => (input.is_overhead_only(), "it has no effect on a cable"),
            false => (
                input.property.is_of_laying(),
                "it has no effect on an overhead line",
            ),
        };
        if is_foreign && row.own_cell(input).is_some() {
            findings.warn(format_args!("/{input}"), NO_EFFECT, why);
        }
    }
}

/// Warns of what the table, and not the document, may have got wrong.
pub fn warn_of_reading(row: &Row, units: Units, findings: &mut Findings) {
    // With imperial results, the model itself warns of every bare length.
    if units == Units::Metric {
        warn_of_bare_lengths(row, findings);
    }
    if let Some(heading) = row.layout.text_rows.other_unit
        && heading < row.number
    {
        let detail = format!(
            "row {heading} names another unit than the titles do, and that of the titles is used"
        );
        findings.warn("", Code::Implausible.id("heading_in_other_unit"), detail);
    }
    if row.layout.has(Input::DESIGNATION) {
        warn_of_other_kind(row, findings);
    }
}

/// Names the unread columns that look like inputs, where this row has a value in them.
pub fn add_doubts(cell: &mut String, row: &Row) {
    for (position, doubt) in &row.layout.doubts {
        if row.cells.get(*position).is_some_and(|cell| !is_blank(cell)) {
            add(cell, doubt);
        }
    }
}
