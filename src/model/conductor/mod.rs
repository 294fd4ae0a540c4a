//! From a conductor's description or name to its radius and internal impedance.

use std::f64::consts::PI;

use super::{PERMEABILITY, RATING, TEMPERATURE};
use crate::catalogue::conductors::{self, Entry};
use crate::catalogue::materials::{Metal, STEEL_STRAND_PERMEABILITY};
use crate::document::conductor::{self as document, ConductorChoice, SkinEffect, Stranding};
use crate::findings::pointer::Pointer;
use crate::findings::problem::Code;
use crate::findings::report::Report;
use crate::findings::wording::{closest, quoted, short};
use crate::input::range::Range;
use crate::physics::conductor::stranding::{Rope, Wires};
use crate::physics::conductor::tube::Tube;
use crate::physics::conductor::{Conductor, Gmr, resistance};

const DIAMETER: Range = Range::new(1e-4, 2.0, "m");
const WIRE_DIAMETER: Range = Range::new(1e-4, 0.05, "m");
const AREA: Range = Range::new(1e-8, 1.0, "m²");
const RESISTANCE: Range = Range::new(1e-8, 100.0, "ohm/m");
const FACTOR: Range = Range::new(0.01, 1.0, "");

/// The named conductors of a document.
pub type Library = [(String, document::Conductor)];

#[derive(Debug, Clone, Copy)]
pub struct Context {
    pub frequency: f64,
    /// Whether the internal impedance enters the result, so that its defaults and doubts are worth a word.
    pub series: bool,
}

#[derive(Debug, Clone)]
pub struct Checked {
    pub name: String,
    /// Where it is described or named.
    pub at: String,
    /// m. It is tiny when the description is faulty, so that one fault does not cause others.
    pub radius: f64,
    /// `None` when nothing tells its resistance.
    pub internal: Option<Conductor>,
    /// Ω/m at 20 °C and k_T, when the resistance is derived from them.
    pub direct: Option<(f64, f64)>,
    pub rating: Option<f64>,
    pub ks: f64,
    pub kp: f64,
    faulty: bool,
}

impl Checked {
    fn faulty(name: &str, at: &Pointer) -> Self {
        let (name, at) = (name.into(), at.to_string());
        Self { name, at, radius: 1e-6, internal: None, direct: None, rating: None, ks: 1.0, kp: 1.0, faulty: true }
    }

    /// The conductor. Without a resistance its impedance is NaN, so that no result can rest on it unnoticed.
    pub fn or_placeholder(&self) -> Conductor {
        let tube = Tube { inner_radius: 0.0, outer_radius: self.radius, resistance: f64::NAN, permeability: 1.0 };
        self.internal.unwrap_or(Conductor { tube, frequency: f64::NAN, stated_resistance: None, gmr: Gmr::OfTube })
    }

    pub fn require_resistance(&self, report: &mut Report) {
        if self.internal.is_none() && !self.faulty {
            let detail =
                "this result needs the conductor's resistance: give resistance_dc, resistance_ac, area or stranding";
            report.error(format_args!("{}/resistance_dc", self.at), Code::MissingField, detail);
        }
    }
}

pub fn unknown_name(name: &str, library: &Library) -> String {
    let own = closest(name, library.iter().map(|(key, _)| key.as_str()));
    let near = own.map_or_else(|| conductors::nearest(name), |own| vec![own]);
    format!(
        "unknown conductor {}; did you mean {}?",
        quoted(name),
        near.into_iter().map(quoted).collect::<Vec<_>>().join(" or ")
    )
}

/// `at` is where the choice stands.
pub fn check(
    choice: &ConductorChoice,
    library: &Library,
    at: &Pointer,
    context: Context,
    report: &mut Report,
) -> Checked {
    let named = Pointer::At("/conductors");
    let nothing = document::Conductor::default();
    let (name, written, at) = match choice {
        ConductorChoice::Written(written) => (written.catalogue.as_deref().unwrap_or("conductor"), &**written, *at),
        ConductorChoice::Named(name) => match library.iter().find(|(key, _)| key == name) {
            Some((key, written)) => (key.as_str(), written, named.key(key)),
            None => {
                let Some(entry) = conductors::find(name) else {
                    report.error(at, Code::UnknownName, unknown_name(name, library));
                    return Checked::faulty(name, at);
                };
                return Description { written: &nothing, entry: Some(entry), at, context }.check(entry.name, report);
            }
        },
    };
    let entry = written.catalogue.as_deref().and_then(conductors::find);
    if let (Some(wanted), None) = (&written.catalogue, entry) {
        report.error(at.key("catalogue"), Code::UnknownName, unknown_name(wanted, &[]));
        return Checked::faulty(name, &at);
    }
    Description { written, entry, at: &at, context }.check(name, report)
}

struct Description<'a> {
    written: &'a document::Conductor,
    entry: Option<&'static Entry>,
    at: &'a Pointer<'a>,
    context: Context,
}

/// Lengths in m.
struct Shape {
    radius: f64,
    core_radius: f64,
    gmr: Gmr,
    rope: Option<Rope>,
    area: Option<f64>,
}

impl Description<'_> {
    fn check(&self, name: &str, report: &mut Report) -> Checked {
        let (written, at) = (self.written, self.at);
        let errors = report.error_count();
        let Some(shape) = self.shape(report) else { return Checked::faulty(name, at) };
        let metal = written.material.or(self.entry.map(|entry| entry.metal)).unwrap_or(Metal::Aluminium);
        let stated = report.optional(at.key("resistance_ac"), written.resistance_ac, &RESISTANCE);
        let at_20 = self.resistance_at_20(&shape, metal, report);
        let direct =
            at_20.filter(|_| stated.is_none()).map(|at_20| (at_20, self.temperature_factor(&shape, metal, report)));
        let radius = match report.optional(at.key("capacitance_radius"), written.capacitance_radius, &DIAMETER) {
            Some(_) if written.gmr.is_none() => {
                report.error(at.key("gmr"), Code::MissingField, "capacitance_radius needs a gmr beside it");
                shape.radius
            }
            other => other.unwrap_or(shape.radius),
        };
        let internal = stated.or(direct.map(|(at_20, factor)| at_20 * factor)).map(|resistance| {
            let permeability = self.permeability(metal, report);
            let inner_radius = shape.core_radius * radius / shape.radius;
            let tube = Tube { inner_radius, outer_radius: radius, resistance, permeability };
            let empirical = direct.and_then(|(at_20, _)| self.empirical_ac_factor(&shape, at_20, report));
            let stated_resistance = stated.or(empirical.map(|factor| factor * resistance));
            Conductor { tube, frequency: self.context.frequency, stated_resistance, gmr: shape.gmr }
        });
        let rating =
            report.optional(at.key("rating"), written.rating, &RATING).or(self.entry.and_then(|entry| entry.rating));
        let ks = report.optional(at.key("ks"), written.ks, &FACTOR).unwrap_or(1.0);
        let kp = report.optional(at.key("kp"), written.kp, &FACTOR).unwrap_or(1.0);
        if report.error_count() > errors {
            return Checked::faulty(name, at);
        }
        self.warn(&shape, metal, stated.or(at_20), report);
        Checked { name: name.into(), at: at.to_string(), radius, internal, direct, rating, ks, kp, faulty: false }
    }

    fn rope(&self, stranding: &Stranding, report: &mut Report) -> Option<Rope> {
        let at = self.at.key("stranding");
        let mut wires = |count_key, count, diameter_key, diameter| Wires {
            count: report.count(at.key(count_key), count, 1, 1000),
            diameter: report.within(at.key(diameter_key), diameter, &WIRE_DIAMETER),
        };
        let conducting = wires("count", stranding.count, "wire_diameter", stranding.wire_diameter);
        let core = match (stranding.core_count, stranding.core_wire_diameter) {
            (Some(count), Some(diameter)) => Some(wires("core_count", count, "core_wire_diameter", diameter)),
            (None, None) => None,
            (count, _) => {
                let missing = if count.is_none() { "core_count" } else { "core_wire_diameter" };
                report.error(at.key(missing), Code::MissingField, "a core needs core_count and core_wire_diameter");
                return None;
            }
        };
        let rope = Rope::new(core, &[conducting]);
        if rope.is_none() {
            report.error(at, Code::ImpossibleGeometry, "these wires do not form closed concentric layers");
        }
        rope
    }

    fn shape(&self, report: &mut Report) -> Option<Shape> {
        let (written, at) = (self.written, self.at);
        let errors = report.error_count();
        let rope = match &written.stranding {
            Some(stranding) => Some(self.rope(stranding, report)?),
            None => self.entry.map(|entry| entry.rope),
        };
        let area = report.optional(at.key("area"), written.area, &AREA);
        let radius = match (report.optional(at.key("diameter"), written.diameter, &DIAMETER), rope, area) {
            (Some(diameter), ..) => diameter / 2.0,
            (None, Some(rope), _) => rope.radius,
            (None, None, Some(area)) => {
                report.assume(at.key("diameter"), "that of a solid wire of this area; a rope is about 15 % wider");
                (area / PI + written.core_diameter.map_or(0.0, |core| (core.value / 2.0).powi(2)))
                    .sqrt()
                    .min(DIAMETER.high)
            }
            (None, None, None) => {
                report.error(
                    at.key("diameter"),
                    Code::MissingField,
                    "give a diameter, an area, a stranding or a catalogue name",
                );
                return None;
            }
        };
        if report.error_count() > errors {
            return None;
        }
        let scale = rope.map_or(1.0, |rope| radius / rope.radius);
        let core_radius = match written.core_diameter {
            Some(core) => report.within(at.key("core_diameter"), core, &Range::new(0.0, 1.999 * radius, "m")) / 2.0,
            None => rope.map_or(0.0, |rope| rope.core_radius * scale),
        };
        if area.is_some_and(|area| area > 1.02 * PI * (radius * radius - core_radius * core_radius)) {
            report.error(at.key("area"), Code::Conflict, "the area does not fit in the diameter");
        }
        let gmr = match (written.gmr.map(|gmr| gmr.value), rope) {
            (Some(gmr), _) => {
                if !(gmr > 1e-100 && gmr <= radius * (1.0 + 1e-9)) {
                    let [gmr, radius] = [gmr, radius].map(|length| short(length * 1e3));
                    let detail =
                        format!("a GMR lies between 0 and the radius, but it is {gmr} mm and the radius {radius} mm");
                    report.error(at.key("gmr"), Code::OutOfRange, detail);
                }
                Gmr::Stated(gmr)
            }
            (None, Some(rope)) if written.core_diameter.is_none() => Gmr::OfStranding(rope.gmr * scale),
            _ => Gmr::OfTube,
        };
        Some(Shape { radius, core_radius, gmr, rope, area })
    }

    fn assume(&self, report: &mut Report, field: &str, detail: impl std::fmt::Display) {
        match self.entry {
            _ if !self.context.series => {}
            // A bare name has no fields to point at.
            Some(entry) if self.written.catalogue.is_none() => {
                report.assume(self.at, format_args!("{}: {detail}", entry.name))
            }
            _ => report.assume(self.at.key(field), detail),
        }
    }

    fn resistance_at_20(&self, shape: &Shape, metal: Metal, report: &mut Report) -> Option<f64> {
        let written = self.written;
        if written.resistance_dc.is_some() || written.resistance_ac.is_some() {
            return report.optional(self.at.key("resistance_dc"), written.resistance_dc, &RESISTANCE);
        }
        let unchanged = |entry: &&Entry| entry.metal == metal && written.stranding.is_none() && written.area.is_none();
        if let Some(entry) = self.entry.filter(unchanged) {
            return Some(entry.resistance());
        }
        let per_resistivity = shape.area.map(f64::recip).or(shape.rope.map(|rope| rope.resistance_per_resistivity))?;
        let resistivity = metal.constants().resistivity;
        let source = if shape.area.is_some() { "the area, with no allowance for lay" } else { "the stranding" };
        self.assume(report, "resistance_dc", format_args!("from {source}, at {resistivity:e} ohm·m"));
        if written.material.is_none() && self.entry.is_none() {
            self.assume(report, "material", "aluminium");
        }
        Some(resistivity * per_resistivity)
    }

    fn temperature_factor(&self, shape: &Shape, metal: Metal, report: &mut Report) -> f64 {
        let (written, at) = (self.written, self.at);
        let Some(temperature) = report.optional(at.key("temperature"), written.temperature, &TEMPERATURE) else {
            self.assume(report, "temperature", "at 20 °C");
            return 1.0;
        };
        let given = report.optional(
            at.key("temperature_coefficient"),
            written.temperature_coefficient,
            &Range::new(0.0, 0.008, ""),
        );
        if given.is_none() && written.material.is_none() && self.entry.is_none() && written.resistance_dc.is_some() {
            self.assume(report, "material", "aluminium");
        }
        let mut linear = given.unwrap_or(metal.constants().temperature_coefficient);
        if written.composite_coefficient == Some(true) {
            let steel = Metal::Steel.constants();
            match shape.rope.filter(|rope| rope.core_area > 0.0) {
                Some(rope) => {
                    let core = (steel.resistivity / rope.core_area, steel.temperature_coefficient);
                    linear =
                        resistance::composite_coefficient((metal.constants().resistivity / rope.area, linear), core);
                }
                None => report.error(
                    at.key("composite_coefficient"),
                    Code::Conflict,
                    "it needs a stranding with a steel core",
                ),
            }
        }
        let quadratic =
            report.optional(at.key("quadratic_coefficient"), written.quadratic_coefficient, &Range::new(0.0, 1e-4, ""));
        resistance::temperature_factor(temperature, linear, quadratic.unwrap_or(0.0))
    }

    fn permeability(&self, metal: Metal, report: &mut Report) -> f64 {
        let given =
            report.optional(self.at.key("relative_permeability"), self.written.relative_permeability, &PERMEABILITY);
        if given.is_none() && metal == Metal::Steel {
            self.assume(
                report,
                "relative_permeability",
                format_args!("relative permeability {STEEL_STRAND_PERMEABILITY}"),
            );
            return STEEL_STRAND_PERMEABILITY;
        }
        given.unwrap_or(1.0)
    }

    fn empirical_ac_factor(&self, shape: &Shape, at_20: f64, report: &mut Report) -> Option<f64> {
        let (at, frequency) = (self.at, self.context.frequency);
        let (factor, valid) = match self.written.skin_effect? {
            SkinEffect::Exact => return None,
            SkinEffect::Formula => {
                let factor = resistance::formula_ac_factor(shape.core_radius, shape.radius, frequency, at_20);
                (factor, factor <= 1.3)
            }
            SkinEffect::Layers => {
                let layers = self.written.layers.map(|layers| layers.0).or(shape.rope.map(|rope| rope.layers));
                let Some(factor) = layers.and_then(resistance::layered_ac_factor) else {
                    report.error(
                        at.key("layers"),
                        Code::OutOfRange,
                        "the factor by layers is known for 2, 3 or 4 aluminium layers",
                    );
                    return None;
                };
                (factor, (45.0..=65.0).contains(&frequency))
            }
        };
        if !valid {
            report.warn(
                at.key("skin_effect"),
                Code::ModelLimit,
                "the empirical factor does not hold at this frequency; use exact",
            );
        }
        Some(factor)
    }

    fn warn(&self, shape: &Shape, metal: Metal, resistance: Option<f64>, report: &mut Report) {
        let (written, at) = (self.written, self.at);
        if let Some(diameter) = written.diameter.filter(|diameter| diameter.bare && diameter.value > 0.15) {
            let detail = format!("a bare number is in metres, so the diameter is {} m", short(diameter.value));
            report.warn(at.key("diameter"), Code::Implausible, detail);
        }
        let magnetic = matches!(metal, Metal::Steel | Metal::AluminiumCladSteel);
        if matches!(shape.gmr, Gmr::Stated(gmr) if gmr < 0.15 * shape.radius && !magnetic) {
            report.warn(at.key("gmr"), Code::Implausible, "so small a GMR fits only steel; check its unit");
        }
        // An equivalent bundle is mostly air.
        if let (Some(resistance), None) = (resistance, written.capacitance_radius) {
            let resistivity = resistance * PI * (shape.radius.powi(2) - shape.core_radius.powi(2));
            let skin_allowance =
                if written.resistance_ac.is_some() { (self.context.frequency / 400.0).sqrt().max(1.0) } else { 1.0 };
            if !(1.5e-8..6e-7 * skin_allowance).contains(&resistivity) {
                let field = if written.resistance_ac.is_some() { "resistance_ac" } else { "resistance_dc" };
                let detail = format!(
                    "{} ohm/km in this diameter means a resistivity of {} ohm·m, unlike any conductor metal; check the unit",
                    short(resistance * 1e3),
                    short(resistivity),
                );
                report.warn(at.key(field), Code::Implausible, detail);
            }
        }
        if !self.context.series {
            return;
        }
        if written.resistance_ac.is_some() {
            let unused = [
                ("temperature", written.temperature.is_some()),
                ("resistance_dc", written.resistance_dc.is_some()),
                ("skin_effect", written.skin_effect.is_some()),
                ("ks", written.ks.is_some()),
            ];
            for (field, _) in unused.into_iter().filter(|(_, given)| *given) {
                report.warn(at.key(field), Code::Ignored, "resistance_ac is used exactly as given");
            }
        }
        let single_layer = shape.rope.is_some_and(|rope| rope.layers == 1 && rope.core_area > 0.0);
        let measured = written.resistance_ac.is_some() && written.gmr.is_some();
        if !measured && (single_layer || magnetic && written.relative_permeability.is_none()) {
            let cause =
                if single_layer { "one layer of aluminium magnetizes the steel core" } else { "the steel is magnetic" };
            let detail = format!(
                "{cause}, so resistance and reactance rise with the current; give resistance_ac and gmr for your load"
            );
            report.warn(at, Code::ModelLimit, detail);
        }
    }
}
