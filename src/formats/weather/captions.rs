//! Units that stand apart from their titles: in a caption, a footnote, or a row above the header.

use super::columns::Column;
use super::remarks::Remarks;
use super::titles;
use crate::findings::problem::{Code, WarningKind};
use crate::findings::wording::quoted;
use crate::input::unit::{Base, Unit};

const UNIT_NOT_APPLIED: WarningKind = Code::Implausible.id("unit_not_applied");

/// A unit, and how the file spells it.
type Named<'a> = (&'a str, Unit);

/// The units of one kind that a sentence names, as in "Wind in km/h" or "Load (kA)".
fn units_in(text: &str, base: Base) -> Vec<Named<'_>> {
    let mut units = Vec::new();
    let mut before = "";
    for word in text.split_whitespace() {
        let typed = word.trim_matches(['(', ')', '[', ']', ',', '.', ';', ':']);
        let is_introduced = ["in", "en", "is", "are"].contains(&before)
            || before.ends_with([':', '='])
            || word.starts_with(['(', '[']);
        // Bare watts are a load's as well, and "a" is a word.
        let is_plain = match base {
            Base::Irradiance => typed.contains('/'),
            _ => typed != "a",
        };
        let stands_alone = !before.ends_with(|last: char| last.is_ascii_digit());
        if is_plain && (is_introduced || stands_alone && typed.contains(['/', '°'])) {
            units.extend(titles::unit_of(base, typed).map(|unit| (typed, unit)));
        }
        before = word;
    }
    units
}

/// What a row of text says of a column that has no unit of its own.
fn units_for<'a>(column: &Column, row: &'a [String]) -> Vec<Named<'a>> {
    let (Some(base), None) = (column.role.base(), column.unit) else {
        return Vec::new();
    };
    let in_line = row.get(column.position).and_then(|text| {
        let typed = text.trim_matches(['(', ')', '[', ']']);
        Some((typed, titles::unit_of(base, typed)?))
    });
    match in_line {
        Some(named) => vec![named],
        // A place is in degrees too.
        None if base == Base::Angle => Vec::new(),
        None => row.iter().flat_map(|text| units_in(text, base)).collect(),
    }
}

fn is_same(first: Unit, second: Unit) -> bool {
    first.factor == second.factor && first.offset == second.offset
}

fn warn_of_unapplied(column: &Column, units: &[Named], remarks: &mut Remarks) {
    let mut units = units.iter();
    if let Some((typed, _)) = units.find(|(_, unit)| unit.factor != 1.0 || unit.offset != 0.0) {
        let detail = format!(
            "the file speaks of {}, but the column {} is not read in that unit; put its unit in \
             its title",
            quoted(typed),
            quoted(&column.title)
        );
        remarks.warn(UNIT_NOT_APPLIED, detail);
    }
}

/// Gives a column without a unit the one that the rows above the header name.
pub fn take_unit(column: &mut Column, preamble: &[Vec<String>], remarks: &mut Remarks) {
    let rows = preamble.iter();
    let units: Vec<Named> = rows.flat_map(|row| units_for(column, row)).collect();
    let Some(&(typed, first)) = units.first() else {
        return;
    };
    if !units.iter().all(|&(_, unit)| is_same(unit, first)) {
        return warn_of_unapplied(column, &units, remarks);
    }
    column.unit = Some(first);
    let detail = format!(
        "The column {} is in {typed}, as the file says above it.",
        quoted(&column.title)
    );
    remarks.assume(column.role.field(), detail);
}

/// Warns of a unit in a row of text among or under the steps, which may hold for only some.
pub fn warn_of_footnote(columns: &[Column], row: &[String], remarks: &mut Remarks) {
    let mut warnings = remarks.warnings.iter();
    if warnings.any(|warning| warning.id == Some("unit_not_applied")) {
        return;
    }
    for column in columns {
        warn_of_unapplied(column, &units_for(column, row), remarks);
    }
}
