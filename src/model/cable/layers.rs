//! The concentric layers of a cable.

use std::f64::consts::{PI, TAU};

use crate::catalogue::materials::{self, Insulator, STEEL_ARMOUR_PERMEABILITY};
use crate::document::cable::{Layer, LayerKind};
use crate::findings::pointer::Pointer;
use crate::findings::problem::Code;
use crate::findings::report::Report;
use crate::findings::wording::short;
use crate::input::quantity::Number;
use crate::input::range::Range;
use crate::input::{Count, Named};
use crate::model::conductor::{self, Context};
use crate::model::{PERMEABILITY, TEMPERATURE};
use crate::physics::cable::shunt::{self, Dielectric, Insulation};
use crate::physics::cable::{Internal, Metal, MetalShape};
use crate::physics::conductor::resistance;
use crate::physics::conductor::tube::Tube;

const MOST_LAYERS: usize = 64;
const THICKNESS: Range = Range::new(1e-6, 0.2, "m");
pub const LOSS_TANGENT: Range = Range::new(0.0, 1.0, "");

#[derive(Debug, Clone, Copy)]
pub struct Setting {
    pub conductor: Context,
    /// Line to line, which decides the loss tangent of some insulations.
    pub voltage: Option<f64>,
    /// Whether the layers before the first metal are a core's insulation, whose capacitance is wanted.
    pub insulates: bool,
}

/// A layer as it is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Ring {
    pub kind: LayerKind,
    pub outer_radius: f64,
    /// The number and radius of the wires that it is made of, if any.
    pub wires: Option<(usize, f64)>,
}

#[derive(Debug, Clone, Default)]
pub struct Stack {
    pub rings: Vec<Ring>,
    /// Between core and screen, each with the index of its layer.
    pub insulation: Vec<(usize, Insulation)>,
    pub metals: Vec<Metal>,
    pub outer_radius: f64,
}

/// An insulation's constants: stated, or those of its material.
pub fn dielectric(
    at: &Pointer,
    material: Option<Insulator>,
    stated: (Option<Number>, Option<Number>),
    voltage: Option<f64>,
    report: &mut Report,
) -> Dielectric {
    let named =
        material.map(|material| (material.name(), material.dielectric(voltage.is_some_and(|voltage| voltage > 36e3))));
    let (permittivity_at, tangent_at) = (at.key("relative_permittivity"), at.key("loss_tangent"));
    let permittivity = report.optional(permittivity_at, stated.0, &Range::new(1.0, 1e4, "")).unwrap_or_else(|| {
        match named {
            Some((name, named)) => report.assume(permittivity_at, format_args!("{} for {name}", named.permittivity)),
            None => report.error(
                permittivity_at,
                Code::MissingField,
                "an insulation needs a material or a relative_permittivity",
            ),
        }
        named.map_or(1.0, |(_, named)| named.permittivity)
    });
    let loss_tangent = report.optional(tangent_at, stated.1, &LOSS_TANGENT).unwrap_or_else(|| {
        let tangent = named.map_or(0.0, |(_, named)| named.loss_tangent);
        report.assume(tangent_at, tangent);
        tangent
    });
    Dielectric { permittivity, loss_tangent }
}

/// `at` points at the list, and `radius` is that of what lies inside.
pub fn check(layers: &[Layer], at: &Pointer, radius: f64, setting: Setting, report: &mut Report) -> Stack {
    let mut stack = Stack { outer_radius: radius, ..Stack::default() };
    report.count(at, Count(layers.len()), 0, MOST_LAYERS);
    for (index, layer) in layers.iter().enumerate().take(MOST_LAYERS) {
        let at = at.index(index);
        if let Some(fault) = misplaced(layer.kind, &stack, setting.insulates) {
            report.error(at.key("type"), Code::ImpossibleGeometry, fault);
        }
        refuse_foreign_fields(layer, &at, report);
        let inner_radius = stack.outer_radius;
        let made_of_wires = layer.kind == LayerKind::WireScreen
            || layer.kind == LayerKind::Armour && (layer.wire.is_some() || layer.count.is_some());
        let (thickness, wires) = match made_of_wires {
            true => wire_layer(layer, &at, &mut stack, setting, report),
            false => (required_thickness(layer, &at, inner_radius, report), None),
        };
        let outer_radius = inner_radius + thickness;
        match layer.kind {
            LayerKind::Insulation if setting.insulates && stack.metals.is_empty() => {
                let material = material(layer, &at, report);
                let dielectric = dielectric(
                    &at,
                    material,
                    (layer.relative_permittivity, layer.loss_tangent),
                    setting.voltage,
                    report,
                );
                stack.insulation.push((
                    index,
                    Insulation { inner_radius, log_ratio: (outer_radius / inner_radius).ln(), dielectric },
                ));
            }
            LayerKind::Sheath | LayerKind::TapeScreen | LayerKind::Armour if !made_of_wires => {
                stack.metals.push(tube_layer(layer, &at, (inner_radius, outer_radius), setting, report));
            }
            _ => {}
        }
        stack.rings.push(Ring { kind: layer.kind, outer_radius, wires });
        stack.outer_radius = outer_radius;
    }
    stack
}

pub fn is_metal(kind: LayerKind) -> bool {
    matches!(kind, LayerKind::Sheath | LayerKind::TapeScreen | LayerKind::WireScreen | LayerKind::Armour)
}

fn misplaced(kind: LayerKind, inside: &Stack, insulates: bool) -> Option<&'static str> {
    let has = |kind: LayerKind| inside.rings.iter().any(|ring| ring.kind == kind);
    let in_core = insulates && inside.metals.is_empty();
    match kind {
        _ if in_core && has(LayerKind::Jacket) && kind != LayerKind::Jacket && kind != LayerKind::Semiconductor => {
            Some("a jacket lies outside the insulation and the screen")
        }
        _ if in_core && !has(LayerKind::Insulation) && (is_metal(kind) || kind == LayerKind::Jacket) => {
            Some("layers are listed inside out, and an insulation must come before this one")
        }
        LayerKind::Sheath | LayerKind::TapeScreen | LayerKind::WireScreen if has(LayerKind::Armour) => {
            Some("a screen lies inside the armour")
        }
        _ => None,
    }
}

fn refuse_foreign_fields(layer: &Layer, at: &Pointer, report: &mut Report) {
    let wired = matches!(layer.kind, LayerKind::WireScreen | LayerKind::Armour);
    let solid_metal = is_metal(layer.kind) && layer.kind != LayerKind::WireScreen && layer.wire.is_none();
    let on_wire = if is_metal(layer.kind) { "; state it on the wire" } else { "" };
    for (field, given, belongs, hint) in [
        ("relative_permittivity", layer.relative_permittivity.is_some(), !is_metal(layer.kind), ""),
        ("loss_tangent", layer.loss_tangent.is_some(), !is_metal(layer.kind), ""),
        ("material", layer.material.is_some(), solid_metal || !is_metal(layer.kind), on_wire),
        ("resistivity", layer.resistivity.is_some(), solid_metal || layer.kind == LayerKind::Semiconductor, on_wire),
        ("temperature", layer.temperature.is_some(), solid_metal, on_wire),
        ("relative_permeability", layer.relative_permeability.is_some(), solid_metal, on_wire),
        ("overlap", layer.overlap.is_some(), layer.kind == LayerKind::TapeScreen, ""),
        ("count", layer.count.is_some(), wired, ""),
        ("wire", layer.wire.is_some(), wired, ""),
        ("lay_length", layer.lay_length.is_some(), wired && !solid_metal, ""),
    ] {
        if given && !belongs {
            report.error(
                at.key(field),
                Code::Conflict,
                format!("this {} layer has no {field}{hint}", layer.kind.name()),
            );
        }
    }
}

fn material<T: Named>(layer: &Layer, at: &Pointer, report: &mut Report) -> Option<T> {
    let parsed = T::parse(layer.material.as_ref()?);
    // A stand-in keeps one fault from causing a second.
    parsed.map_err(|detail| report.error(at.key("material"), Code::UnknownName, detail)).ok().or(T::all().next())
}

fn stated_thickness(layer: &Layer, at: &Pointer, inner_radius: f64, report: &mut Report) -> Option<f64> {
    let thickness = report.optional(at.key("thickness"), layer.thickness, &THICKNESS);
    let Some(diameter) = layer.outer_diameter else { return thickness };
    let implied = diameter.value / 2.0 - inner_radius;
    let inside = short(2e3 * inner_radius);
    if !(THICKNESS.low..=THICKNESS.high).contains(&implied) {
        let detail = format!("{} mm does not fit over the {inside} mm beneath it", short(1e3 * diameter.value));
        report.error(at.key("outer_diameter"), Code::ImpossibleGeometry, detail);
    } else if thickness.is_some_and(|thickness| (thickness - implied).abs() > 0.01 * implied) {
        report.error(
            at.key("outer_diameter"),
            Code::Conflict,
            format!("over the {inside} mm beneath it, it contradicts the thickness"),
        );
    }
    thickness.or(Some(implied.clamp(THICKNESS.low, THICKNESS.high)))
}

fn required_thickness(layer: &Layer, at: &Pointer, inner_radius: f64, report: &mut Report) -> f64 {
    stated_thickness(layer, at, inner_radius, report).unwrap_or_else(|| {
        report.error(at.key("thickness"), Code::MissingField, "give a thickness or an outer_diameter");
        THICKNESS.low
    })
}

fn tube_layer(
    layer: &Layer,
    at: &Pointer,
    (inner_radius, outer_radius): (f64, f64),
    setting: Setting,
    report: &mut Report,
) -> Metal {
    let series = setting.conductor.series;
    let armour = layer.kind == LayerKind::Armour;
    let metal: Option<materials::Metal> = material(layer, at, report);
    let stated = report.optional(at.key("resistivity"), layer.resistivity, &Range::new(1e-8, 1e-4, "ohm·m"));
    if series && stated.is_none() && metal.is_none() {
        report.error(at.key("material"), Code::MissingField, "a metal layer needs a material or a resistivity");
    }
    let constants = metal.unwrap_or(materials::Metal::Aluminium).constants();
    let mut resistivity = stated.unwrap_or(constants.resistivity);
    match report.optional(at.key("temperature"), layer.temperature, &TEMPERATURE) {
        Some(temperature) => {
            if series && metal.is_none() {
                report.assume(at.key("material"), "the temperature coefficient of aluminium");
            }
            resistivity *= resistance::temperature_factor(temperature, constants.temperature_coefficient, 0.0);
        }
        None if series && stated.is_none() => report.assume(at.key("temperature"), "at 20 °C"),
        None => {}
    }
    let steel = metal == Some(materials::Metal::Steel);
    let permeability = report
        .optional(at.key("relative_permeability"), layer.relative_permeability, &PERMEABILITY)
        .unwrap_or_else(|| {
            let assumed = if steel { STEEL_ARMOUR_PERMEABILITY } else { 1.0 };
            if series && (steel || armour) {
                report.assume(at.key("relative_permeability"), assumed);
            }
            assumed
        });
    if series && permeability > 1.5 {
        report.warn(
            at,
            Code::ModelLimit,
            "a magnetic layer is taken as a linear closed tube, without saturation, hysteresis or gaps",
        );
    }
    let thickness = outer_radius - inner_radius;
    // The lapped tape of OpenDSS, in which the current follows the helix.
    let area = match report.optional(at.key("overlap"), layer.overlap, &Range::new(0.0, 0.9, "")) {
        Some(overlap) => TAU * outer_radius * thickness * (0.5 / (1.0 - overlap)).sqrt(),
        None => PI * thickness * (outer_radius + inner_radius),
    };
    let tube = Tube { inner_radius, outer_radius, resistance: resistivity / area, permeability };
    Metal { shape: MetalShape::Tube { tube, closed: layer.kind == LayerKind::Sheath }, armour }
}

/// Adds the metal, and returns the layer's thickness and wires. The wires lie against its outside.
fn wire_layer(
    layer: &Layer,
    at: &Pointer,
    stack: &mut Stack,
    setting: Setting,
    report: &mut Report,
) -> (f64, Option<(usize, f64)>) {
    let (Some(count), Some(choice)) = (layer.count, &layer.wire) else {
        let missing = if layer.count.is_none() { "count" } else { "wire" };
        report.error(at.key(missing), Code::MissingField, "a layer of wires needs their count and the wire");
        return (THICKNESS.low, None);
    };
    let count = report.count(at.key("count"), count, 1, 1000);
    let wire = conductor::check(choice, &[], &at.key("wire"), setting.conductor, report);
    if setting.conductor.series {
        wire.require_resistance(report);
    }
    let inner_radius = stack.outer_radius;
    let stated = stated_thickness(layer, at, inner_radius, report);
    if stated.is_some_and(|thickness| thickness < 1.98 * wire.radius) {
        let field = if layer.thickness.is_some() { "thickness" } else { "outer_diameter" };
        report.error(at.key(field), Code::ImpossibleGeometry, "the layer is thinner than its wires");
    }
    let thickness = stated.unwrap_or(0.0).max(2.0 * wire.radius);
    let pitch_radius = inner_radius + thickness - wire.radius;
    if count > 1 && pitch_radius * (PI / count as f64).sin() < 0.999 * wire.radius {
        let room = (PI / (wire.radius / pitch_radius).asin()).floor();
        report.error(at.key("count"), Code::ImpossibleGeometry, format!("only {room} such wires fit on their circle"));
    }
    let lay_length = report.optional(at.key("lay_length"), layer.lay_length, &Range::new(0.01, 100.0, "m"));
    let lay_factor = lay_length.map_or(1.0, |length| 1f64.hypot(TAU * pitch_radius / length));

    let on_insulation =
        stack.metals.is_empty() && stack.rings.last().is_some_and(|ring| ring.kind == LayerKind::Insulation);
    if let Some((_, last)) = stack.insulation.last_mut().filter(|_| on_insulation) {
        last.log_ratio += ((pitch_radius - wire.radius) / inner_radius).ln()
            + shunt::wire_screen_gap(count, wire.radius, pitch_radius);
    }
    let shape = MetalShape::Wires { count, wire: Internal::Fixed(wire.or_placeholder()), pitch_radius, lay_factor };
    stack.metals.push(Metal { shape, armour: layer.kind == LayerKind::Armour });
    (thickness, Some((count, wire.radius)))
}
