//! From one row to the document of an overhead line, and from its pointers back to the inputs.

use super::inputs::{CIRCUITS, GROUND_WIRES, Input, OWN_VALUES, Part, Property};
use super::row::{Row, fault};
use crate::catalogue::names::{self, Found};
use crate::document::Ground;
use crate::document::conductor::{Conductor, ConductorChoice};
use crate::document::line::{Bundle, Circuit, GroundWire, LineDocument, PhaseWire};
use crate::document::phase::Phase;
use crate::findings::problem::{Code, Problem};
use crate::input::quantity::{Kind, Length, Number, Quantity};
use crate::input::{Count, Named};
use crate::output::Units;

pub fn has_own_values(row: &Row, part: Part) -> bool {
    row.layout.has_own_values
        && OWN_VALUES
            .iter()
            .any(|&property| row.has(part.input(property)))
}

fn phases(row: &Row, circuit: u8) -> impl Iterator<Item = Part> {
    Part::phases(circuit).filter(|&phase| row.is_placed(phase))
}

pub fn ground_wires(row: &Row) -> impl Iterator<Item = Part> {
    let is_there = |&wire: &Part| {
        // A conductor that is set for all rows is only for those that have the wire.
        row.own_cell(wire.input(Property::Conductor)).is_some() || row.is_placed(wire)
    };
    Part::ground_wires().filter(is_there)
}

/// A value of a data sheet. Nobody writes those in SI, so a bare number would be misread.
fn own_value<K: Kind>(row: &Row, input: Input) -> Result<Option<Quantity<K>>, Problem> {
    match (row.quantity(input)?, input.property.declaration()) {
        (Some(Quantity { bare: true, .. }), Some(field)) => {
            let detail = format!("it needs a unit, such as [{}] in its title", field.unit);
            Err(fault(input, Code::BadQuantity, detail))
        }
        (quantity, _) => Ok(quantity),
    }
}

/// With values of its own, a name that the catalogue does not know is only a label.
fn own_conductor(row: &Row, part: Part, name: Option<String>) -> Result<Conductor, Problem> {
    let input = |property| part.input(property);
    let mut conductor = Conductor {
        diameter: own_value(row, input(Property::Diameter))?,
        resistance_dc: own_value(row, input(Property::ResistanceDc))?,
        resistance_ac: own_value(row, input(Property::ResistanceAc))?,
        gmr: own_value(row, input(Property::Gmr))?,
        area: own_value(row, input(Property::Area))?,
        material: row.named(input(Property::Material))?,
        ..Conductor::default()
    };
    let has_resistance = conductor
        .resistance_dc
        .or(conductor.resistance_ac)
        .is_some();
    let is_whole = conductor.area.is_some() || conductor.diameter.is_some() && has_resistance;
    conductor.catalogue =
        name.filter(|name| !is_whole || matches!(names::find(name), Found::One(_)));
    Ok(conductor)
}

fn conductor(row: &Row, part: Part) -> Result<ConductorChoice, Problem> {
    let name = row.text(part.input(Property::Conductor))?.map(String::from);
    let temperature = row.quantity(part.input(Property::Temperature))?;
    let mut conductor = match name {
        name if has_own_values(row, part) => own_conductor(row, part, name)?,
        Some(name) if temperature.is_none() => return Ok(ConductorChoice::Named(name)),
        Some(name) => Conductor {
            catalogue: Some(name),
            ..Conductor::default()
        },
        None => return Err(row.lacks(part.input(Property::Conductor))),
    };
    conductor.temperature = temperature;
    Ok(ConductorChoice::Written(Box::new(conductor)))
}

fn bundle(row: &Row, circuit: Part) -> Result<Option<Bundle>, Problem> {
    let count_input = circuit.input(Property::BundleCount);
    let count: Option<Number> = row.quantity(count_input)?;
    let spacing_input = circuit.input(Property::BundleSpacing);
    let spacing: Option<Length> = row.quantity(spacing_input)?;
    // A spacing that is set for all rows, or is the other circuit's, is only for bundles.
    let has_own_spacing = || {
        row.own_cell(spacing_input).is_some()
            && !row.layout.inherited.contains(&spacing_input)
            && spacing.is_some_and(|spacing| spacing.value != 0.0)
    };
    match count.map(|count| count.value) {
        Some(1.0) => Ok(None),
        Some(count) if count >= 0.0 && count.fract() == 0.0 => Ok(Some(Bundle {
            count: Count(count as usize),
            spacing,
            angle_deg: None,
        })),
        Some(_) => Err(fault(count_input, Code::WrongType, "it is no whole number")),
        None if has_own_spacing() => {
            let detail = format!("it is empty, but there is a {spacing_input}");
            Err(fault(count_input, Code::MissingField, detail))
        }
        None => Ok(None),
    }
}

fn place(row: &Row, wire: Part) -> Result<(Length, Length), Problem> {
    let x = row.required(wire.input(Property::X))?;
    let height = row.required(wire.input(Property::Height))?;
    Ok((x, height))
}

/// Gives `None` for a circuit that has no phase in this row.
fn circuit(row: &Row, index: u8) -> Result<Option<Circuit>, Problem> {
    if !row.has_circuit(index) {
        return Ok(None);
    }
    let mut phases = Vec::with_capacity(3);
    for (wire, phase) in Part::phases(index).zip(Phase::all()) {
        if row.is_placed(wire) {
            let (x, height) = place(row, wire)?;
            phases.push(PhaseWire::at(phase, x, height));
        }
    }
    let part = Part::Circuit(index);
    Ok(Some(Circuit {
        phases,
        conductor: Some(conductor(row, part)?),
        voltage: row.quantity(part.input(Property::Voltage))?,
        sag: row.quantity(part.input(Property::Sag))?,
        insulator_length: row.quantity(part.input(Property::InsulatorLength))?,
        bundle: bundle(row, part)?,
        transposed: row.flag(part.input(Property::Transposed))?,
        rating: row.quantity(part.input(Property::RatedCurrent))?,
        ..Circuit::default()
    }))
}

fn ground_wire(row: &Row, wire: Part) -> Result<GroundWire, Problem> {
    let conductor = conductor(row, wire)?;
    let (x, height) = place(row, wire)?;
    let mut ground_wire = GroundWire::at(conductor, x, height);
    ground_wire.sag = row.quantity(wire.input(Property::Sag))?;
    if let Part::GroundWire(index) = wire {
        ground_wire.name = Some(GROUND_WIRES[usize::from(index)].into());
    }
    Ok(ground_wire)
}

pub fn earth(row: &Row) -> Result<Ground, Problem> {
    Ok(Ground {
        resistivity: row.quantity(Input::EARTH_RESISTIVITY)?,
        ..Ground::default()
    })
}

/// A fault points at its input.
pub fn document(row: &Row, units: Units) -> Result<LineDocument, Problem> {
    row.check_columns()?;
    let frequency = row.required(Input::FREQUENCY)?;
    let Some(first) = circuit(row, 0)? else {
        let a_x = Part::Phase {
            circuit: 0,
            phase: 0,
        }
        .input(Property::X);
        return Err(match row.layout.has(a_x) {
            true => fault(a_x, Code::MissingField, "the row has no phase"),
            false => row.lacks(Input::DESIGNATION),
        });
    };
    let mut circuits = vec![first];
    if let Some(second) = circuit(row, 1)? {
        circuits.push(second);
    }
    let length = row.quantity(Input::LENGTH)?;
    let earth = earth(row)?;
    let mut wires = Vec::with_capacity(2);
    for wire in ground_wires(row) {
        wires.push(ground_wire(row, wire)?);
    }
    Ok(LineDocument {
        frequency,
        units: Some(units),
        length,
        earth: Some(earth),
        circuits,
        ground_wires: Some(wires),
        ..LineDocument::default()
    })
}

/// The input or inputs of a part that the rest of a pointer stands for.
fn inputs_of(part: Part, steps: &[&str]) -> String {
    let field = match steps {
        [] if matches!(part, Part::Circuit(_)) => return String::new(),
        [] => {
            return format!(
                "{}, {}",
                part.input(Property::X),
                part.input(Property::Height)
            );
        }
        ["conductor", field, ..] => (*field).to_string(),
        ["bundle"] => "bundle_count".into(),
        ["bundle", field, ..] => format!("bundle_{field}"),
        ["rating"] => "rated_current".into(),
        [field, ..] => (*field).to_string(),
    };
    match part.inputs().find(|input| input.property.name() == field) {
        Some(input) => input.to_string(),
        None if steps[0] == "conductor" => part.input(Property::Conductor).to_string(),
        None => field,
    }
}

/// The input or inputs that the steps of a pointer into the row's document stand for.
pub fn inputs_at(row: &Row, steps: &[&str]) -> Option<String> {
    let circuit = |index: &str| index.parse::<u8>().ok().filter(|&index| index < CIRCUITS);
    Some(match steps {
        ["circuits", index, "phases", phase, rest @ ..] => {
            inputs_of(phases(row, circuit(index)?).nth(phase.parse().ok()?)?, rest)
        }
        ["circuits", "1"] => "circuit 2".into(),
        ["circuits", index, rest @ ..] => inputs_of(Part::Circuit(circuit(index)?), rest),
        ["ground_wires", index, rest @ ..] => {
            inputs_of(ground_wires(row).nth(index.parse().ok()?)?, rest)
        }
        _ => return None,
    })
}
