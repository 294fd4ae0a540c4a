//! Units that stand apart from their titles: in a caption, a footnote, or a row above the header.

use super::columns::Column;
use super::remarks::Remarks;
use super::titles::{self, Title, compact};
use crate::findings::problem::{Code, WarningKind};
use crate::findings::wording::quoted;
use crate::input::unit::{Base, Unit};

const UNIT_NOT_APPLIED: WarningKind = Code::Implausible.id("unit_not_applied");

/// Words that say nothing of what a unit belongs to.
const FILLERS: [&str; 10] = [
    "all", "the", "and", "in", "en", "is", "are", "values", "unit", "units",
];

/// A unit that a row of text names.
struct Named<'a> {
    typed: &'a str,
    unit: Unit,
    /// It is said of this column or of all, and not of a dew point or a gust.
    is_of_column: bool,
}

/// Whether the words before a unit, such as "all winds", mean the column.
fn means(subject: &[&str], column: &Column) -> bool {
    let words = subject.iter().map(|word| compact(word));
    let name: String = words
        .filter(|word| !FILLERS.contains(&word.as_str()))
        .collect();
    let singular = name.strip_suffix('s').unwrap_or(&name);
    let has_role = |title: Title| title.role == column.role;
    singular.is_empty()
        || column.role.field().split('_').next() == Some(singular)
        || Title::parse(singular).is_some_and(has_role)
}

/// The units of one kind that a sentence names, as in "Wind in km/h" or "Load (kA)".
fn units_in<'a>(text: &'a str, base: Base, column: &Column) -> Vec<Named<'a>> {
    let mut units = Vec::new();
    let mut subject = Vec::new();
    for word in text.split_whitespace() {
        let before: &str = subject.last().copied().unwrap_or_default();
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
        if is_plain
            && (is_introduced || stands_alone && typed.contains(['/', '°']))
            && let Some(unit) = titles::unit_of(base, typed)
        {
            let is_of_column = means(&subject, column);
            units.push(Named {
                typed,
                unit,
                is_of_column,
            });
        }
        subject.push(word);
        if word.ends_with([',', ';', '.']) {
            subject.clear();
        }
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
        let unit = titles::unit_of(base, typed)?;
        Some(Named {
            typed,
            unit,
            is_of_column: true,
        })
    });
    if in_line.is_some() || base == Base::Angle {
        // A place is in degrees too, so a sentence tells nothing of an angle.
        return Vec::from_iter(in_line);
    }
    // A unit alone in another cell is that of another column.
    let sentences = row
        .iter()
        .filter(|text| row.len() == 1 || text.contains(' '));
    sentences
        .flat_map(|text| units_in(text, base, column))
        .collect()
}

fn is_same(first: Unit, second: Unit) -> bool {
    first.factor == second.factor && first.offset == second.offset
}

fn warn_of_unapplied(column: &Column, units: &[Named], remarks: &mut Remarks) {
    let mut units = units.iter();
    if let Some(Named { typed, .. }) =
        units.find(|Named { unit, .. }| unit.factor != 1.0 || unit.offset != 0.0)
    {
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
    let mut own = units.iter().filter(|named| named.is_of_column);
    let agreed = own
        .next()
        .filter(|first| own.all(|other| is_same(other.unit, first.unit)));
    let Some(&Named { typed, unit, .. }) = agreed else {
        return warn_of_unapplied(column, &units, remarks);
    };
    column.unit = Some(unit);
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
