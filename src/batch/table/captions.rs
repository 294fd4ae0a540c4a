//! The texts above a table's titles, and the units that they give to the columns under them.

use super::inputs::Property;
use crate::formats::sheet::cell::ColumnUnit;
use crate::physics::{FOOT, INCH};

/// A text above a title.
pub struct Caption<'a> {
    pub text: &'a str,
    /// It stands further left, as that of merged cells does once they are saved as CSV.
    pub is_carried: bool,
}

pub fn text_at(row: &[String], column: usize) -> &str {
    row.get(column).map_or("", String::as_str)
}

pub fn caption<'a>(row: &'a [String], below: &[String], column: usize) -> Option<Caption<'a>> {
    let start = (0..=column).rfind(|&start| !text_at(row, start).is_empty())?;
    let is_carried = start < column;
    // With nothing under it, the text is the title of its own column.
    let heads_a_group = !text_at(below, start).is_empty() || start == 0;
    (!is_carried || heads_a_group).then(|| Caption {
        text: &row[start],
        is_carried,
    })
}

/// Whether a word stands where a unit would: "(m)", "in m" or "Unit: m". Feet count anywhere but
/// after a number.
fn is_meant_as_unit(before: &str, word: &str, unit: &str) -> bool {
    let is_introduced = ["in", "is", "are"].contains(&before) || before.ends_with(':');
    let is_feet = ["ft", "feet", "inches"].contains(&unit.to_lowercase().as_str());
    let follows_a_number = before.ends_with(|last: char| last.is_ascii_digit());
    word.starts_with(['(', '[']) || is_introduced || is_feet && !follows_a_number
}

/// The units of length that a caption names, as in "Positions (ft)" or "All heights in feet".
pub fn length_units(caption: &str) -> Vec<&str> {
    units_of(caption, Property::Height)
}

fn units_of(caption: &str, property: Property) -> Vec<&str> {
    let mut units = Vec::new();
    let mut before = "";
    for word in caption.split_whitespace() {
        let unit = word.trim_matches(['(', ')', '[', ']', ',', '.', ';', ':']);
        let fits = property.unit(unit).is_some();
        let is_preposition =
            unit == "in" && !word.ends_with([')', ']']) && !caption.ends_with(word);
        let is_unit = word == caption || is_meant_as_unit(before, word, unit);
        if fits && is_unit && !is_preposition && !units.contains(&unit) {
            units.push(unit);
        }
        before = word;
    }
    units
}

pub fn is_imperial(unit: ColumnUnit) -> bool {
    unit.factor == FOOT || unit.factor == INCH
}

/// Whether a text names feet or inches as a unit, or the system that has them.
pub fn speaks_of_feet(text: &str) -> bool {
    const SYSTEMS: [&str; 4] = ["imperial", "english", "us customary", "imperial units"];
    let mut units = length_units(text).into_iter();
    SYSTEMS.iter().any(|name| text.eq_ignore_ascii_case(name))
        || units.any(|typed| Property::Height.unit(typed).is_some_and(is_imperial))
}

/// The one unit that a caption gives to a column under it.
fn unit_from<'a>(caption: &Caption<'a>, property: Property) -> Option<&'a str> {
    if property == Property::Temperature {
        // A letter alone is more likely a phase or a type.
        let mut units = units_of(caption.text, property);
        units.retain(|typed| typed.len() > 1);
        return units.pop().filter(|_| units.is_empty());
    }
    let [typed] = length_units(caption.text)[..] else {
        return None;
    };
    // Nobody measures a tower in miles, and a caption in feet is not about the route.
    let is_of_routes = property.unit(typed)?.factor >= 100.0;
    let fits = match property {
        Property::Length => is_of_routes,
        Property::BundleSpacing => !is_of_routes && !caption.is_carried,
        property => !is_of_routes && property.is_tower_dimension(),
    };
    fits.then_some(typed)
}

/// The unit that the nearest caption gives to a column. The last of `rows` has its title.
pub fn unit_above(rows: &[Vec<String>], column: usize, property: Property) -> Option<&str> {
    let pairs = rows.windows(2).rev();
    let mut captions = pairs.filter_map(|pair| caption(&pair[0], &pair[1], column));
    captions.find_map(|caption| unit_from(&caption, property))
}
