//! The columns of a list of cables that say how they are laid, under titles that name no input.

use super::cable;
use super::inputs::{Input, Part, Property};
use super::roles::Role;
use super::titles::{self, Title};
use crate::document::cable::Formation;
use crate::formats::sheet::Sheet;
use crate::formats::sheet::cell;
use crate::input::Named;
use crate::physics::cable::bonding::Bonding;

/// Parts of the titles that may be of each property.
const HINTS: [(Property, &str); 4] = [
    (Property::Depth, "depth cover tiefe"),
    (Property::CableSpacing, "spacing separation abstand"),
    (
        Property::Bonding,
        "bond earthing earthed grounding grounded erdung",
    ),
    (
        Property::Formation,
        "laying laid layout arrangement configuration installation verlegung verlegeart",
    ),
];
/// Parts of the titles of what changes a cable's rating, and is no input of a table.
const SURROUNDINGS: &str = "thermal ambient soiltemp groundtemp earthtemp bodentemp \
    wärmewiderstand backfill ducts ducted conduit grouping derating loadfactor tempsoil tempground \
    trench graben parallel systems";

fn has_part(name: &str, parts: &str) -> bool {
    parts.split_whitespace().any(|part| name.contains(part))
}

/// The property of which a text is an option, as "trefoil" is of the formation.
fn option_of(text: &str) -> Option<Property> {
    if Bonding::parse(text).is_ok() {
        Some(Property::Bonding)
    } else {
        Formation::parse(text).ok().map(|_| Property::Formation)
    }
}

/// A column is read where its title and its cells agree, and is doubtful where only one hints.
fn role(sheet: &Sheet, position: usize, given: &[Input]) -> Option<Role> {
    let title = &sheet.header[position];
    let name = cell::plain_name(title);
    if name == "duct" || has_part(&name, SURROUNDINGS) {
        return Some(Role::Surroundings);
    }
    let mut texts = sheet.first_rows.iter().filter_map(|row| row.get(position));
    let by_cells = texts.find_map(|text| option_of(text));
    let hint = HINTS.iter().find(|(_, parts)| has_part(&name, parts));
    let is_of_other = has_part(&name, "year date cost jahr");
    let by_title = hint.map(|&(property, _)| property);
    let property = by_cells.or(by_title)?;
    let input = Part::Line.input(property);
    if given.contains(&input) || is_of_other {
        return None;
    }
    let unit = titles::unit_in(title, property);
    // Beside overhead lines, a spacing may be that of a bundle.
    let is_plain_spacing = ["spacing", "axialspacing", "phasespacing", "achsabstand"]
        .contains(&name.as_str())
        && unit.is_some()
        && !given.iter().any(|input| input.property.is_position());
    if !is_plain_spacing && by_cells != by_title {
        return Some(Role::Doubtful(Some(input)));
    }
    Some(Role::Read(Title {
        input,
        unit,
        is_exact: false,
    }))
}

/// Gives a role to each such column among those that are taken for the user's own.
pub fn find(sheet: &Sheet, roles: &mut [Role]) {
    let mut given: Vec<Input> = roles.iter().filter_map(Role::input).collect();
    let mut texts = sheet.first_rows.iter().flatten();
    if !given.contains(&Input::DESIGNATION) || !texts.any(|text| cable::is_designation(text)) {
        return;
    }
    for (position, own) in roles.iter_mut().enumerate() {
        if matches!(own, Role::Own)
            && let Some(found) = role(sheet, position, &given)
        {
            given.extend(found.input());
            *own = found;
        }
    }
}
