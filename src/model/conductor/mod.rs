//! From a conductor's description or name to its radius and internal impedance.

mod bulk;
mod consistency;
mod context;
mod description;
mod lookup;
mod resistance;
mod shape;

use std::sync::LazyLock;

pub use self::context::{Context, Role};
use self::description::Description;
use self::lookup::entry_or_error;
pub use self::lookup::find_entry;
pub use self::resistance::Direct;
use self::shape::Shape;
use crate::catalogue::cores::CoreFactors;
use crate::catalogue::materials::Metal;
use crate::document::conductor::{self as document, ConductorChoice};
use crate::findings::Findings;
use crate::findings::pointer::Pointer;
use crate::findings::problem::Code;
use crate::input::Named;
use crate::physics::conductor::tube::Tube;
use crate::physics::conductor::{Conductor, Gmr};
use crate::physics::heat::Curve;
use crate::physics::overhead::Covering;

static NOTHING_WRITTEN: LazyLock<document::Conductor> = LazyLock::new(Default::default);

/// The named conductors of a document.
pub type Library = [(String, document::Conductor)];

#[derive(Debug, Clone)]
pub struct Checked {
    pub name: String,
    /// Where it is described or named.
    pub at: String,
    /// m. It is tiny when the description is faulty, so that one fault does not cause others.
    pub radius: f64,
    pub covering: Option<Covering>,
    pub metal: Metal,
    /// `None` when nothing tells its resistance.
    pub internal: Option<Conductor>,
    /// `None` when the resistance for alternating current is stated.
    pub direct: Option<Direct>,
    /// A.
    pub rating: Option<f64>,
    /// A.
    pub emergency_rating: Option<f64>,
    pub factors: CoreFactors,
    /// `None` when the description is faulty.
    pub shape: Option<Shape>,
    /// °C, if the document states it or the weather has set it.
    pub temperature: Option<f64>,
    /// The stated resistances by temperature.
    pub curve: Option<Curve>,
    pub bulk: bulk::Bulk,
    /// The document names a catalogue entry, and has no fields to point at.
    is_bare_name: bool,
}

impl Checked {
    fn faulty(name: &str, at: &Pointer) -> Self {
        Self {
            name: name.chars().take(100).collect(),
            at: at.text(),
            radius: 1e-6,
            covering: None,
            metal: Metal::Aluminium,
            internal: None,
            direct: None,
            rating: None,
            emergency_rating: None,
            factors: CoreFactors {
                skin: 1.0,
                proximity: 1.0,
            },
            shape: None,
            temperature: None,
            curve: None,
            bulk: bulk::Bulk::default(),
            is_bare_name: false,
        }
    }

    /// The conductor. Without a resistance its impedance is NaN, so that no result can rest on it
    /// unnoticed.
    pub fn or_placeholder(&self) -> Conductor {
        let tube = Tube {
            inner_radius: 0.0,
            outer_radius: self.radius,
            resistance: f64::NAN,
            permeability: 1.0,
        };
        self.internal.unwrap_or(Conductor {
            tube,
            frequency: f64::NAN,
            stated_resistance: None,
            gmr: Gmr::OfTube,
        })
    }

    /// The internal impedance at another temperature. A single stated resistance stays as it is.
    fn internal_at(&self, temperature: f64) -> Option<Conductor> {
        let mut internal = self.internal?;
        let resistance = match (&self.curve, self.direct) {
            (Some(curve), _) => curve.at(temperature),
            (None, Some(direct)) => Direct {
                temperature,
                ..direct
            }
            .resistance(),
            (None, None) => internal.tube.resistance,
        };
        internal.stated_resistance = internal
            .stated_resistance
            .map(|stated| stated * resistance / internal.tube.resistance);
        internal.tube.resistance = resistance;
        Some(internal)
    }

    pub fn at_temperature(&self, temperature: f64) -> Self {
        let direct = self.direct.map(|direct| Direct {
            temperature,
            ..direct
        });
        Self {
            internal: self.internal_at(temperature),
            direct,
            temperature: Some(temperature),
            ..self.clone()
        }
    }

    /// For alternating current. It is so nearly straight that steps of 25 K hold it to 0.01 %.
    pub fn resistance_by_temperature(&self) -> Option<Curve> {
        let point = |step: i32| {
            let temperature = 25.0 * f64::from(step);
            Some((temperature, self.internal_at(temperature)?.impedance().re))
        };
        self.curve
            .clone()
            .or_else(|| (-2..=12).map(point).collect::<Option<_>>().map(Curve))
    }

    pub fn require_resistance(&self, findings: &mut Findings) {
        if self.internal.is_none() && self.shape.is_some() {
            let detail = "this result needs the conductor's resistance: give resistance_dc, \
                          resistance_ac, area or stranding";
            findings.error(
                format_args!("{}/resistance_dc", self.at),
                Code::MissingField,
                detail,
            );
        }
    }
}

/// `at` is where the choice stands.
pub fn check(
    choice: &ConductorChoice,
    library: &Library,
    at: &Pointer,
    context: Context,
    findings: &mut Findings,
) -> Checked {
    let name = match choice {
        ConductorChoice::Named(name) => name,
        ConductorChoice::Written(written) => {
            let name = written.catalogue.as_deref().unwrap_or("conductor");
            return check_written(name, written, at, context, findings);
        }
    };
    if let Some((key, written)) = library.iter().find(|(key, _)| key == name) {
        let all = Pointer::At("/conductors");
        return check_written(key, written, &all.key(key), context, findings);
    }
    let Some(entry) = entry_or_error(name, library, at, findings) else {
        return Checked::faulty(name, at);
    };
    let description = Description {
        written: &NOTHING_WRITTEN,
        entry: Some(entry),
        at,
        context,
    };
    read(&description, entry.name, findings)
}

fn check_written(
    name: &str,
    written: &document::Conductor,
    at: &Pointer,
    context: Context,
    findings: &mut Findings,
) -> Checked {
    let mut entry = None;
    if let Some(wanted) = &written.catalogue {
        entry = entry_or_error(wanted, &[], &at.key("catalogue"), findings);
        if entry.is_none() {
            return Checked::faulty(name, at);
        }
    }
    let description = Description {
        written,
        entry,
        at,
        context,
    };
    read(&description, name, findings)
}

fn read(description: &Description, name: &str, findings: &mut Findings) -> Checked {
    use document::Conductor as Fields;
    let Description {
        written, at, entry, ..
    } = *description;
    let errors = findings.error_count();
    let Some(shape) = description.shape(findings) else {
        return Checked::faulty(name, at);
    };
    let temperature = Fields::TEMPERATURE.optional(at, written.temperature, findings);
    let curve = description.stated_curve(findings);
    let of_curve = curve
        .as_ref()
        .map(|curve| curve.at(temperature.unwrap_or(resistance::REFERENCE_TEMPERATURE)));
    let stated = Fields::RESISTANCE_AC
        .optional(at, written.resistance_ac, findings)
        .or(of_curve);
    let at_20 = description.resistance_at_20(&shape, findings);
    let direct = match (stated, at_20) {
        (None, Some(at_20)) => Some(description.direct(&shape, at_20, temperature, findings)),
        _ => None,
    };
    let radius = electric_radius(description, &shape, findings);
    let checked = Checked {
        name: name.into(),
        at: at.text(),
        radius,
        covering: covering(description, radius, findings),
        metal: description.metal(),
        internal: internal(description, &shape, radius, stated, direct, findings),
        direct,
        rating: Fields::RATING
            .optional(at, written.rating, findings)
            .or(entry.and_then(|entry| entry.rating)),
        emergency_rating: Fields::EMERGENCY_RATING.optional(at, written.emergency_rating, findings),
        factors: description.core_factors(direct, findings),
        shape: Some(shape),
        temperature,
        curve,
        bulk: description.bulk(&shape, findings),
        is_bare_name: entry.is_some() && written.catalogue.is_none(),
    };
    if findings.error_count() > errors {
        return Checked::faulty(name, at);
    }
    description.warn(&shape, stated.or(at_20), findings);
    checked
}

fn electric_radius(description: &Description, shape: &Shape, findings: &mut Findings) -> f64 {
    let Description { written, at, .. } = *description;
    let field = document::Conductor::CAPACITANCE_RADIUS;
    let given = field.optional(at, written.capacitance_radius, findings);
    if given.is_some() && written.gmr.is_none() {
        let detail = "capacitance_radius needs a gmr beside it";
        findings.error(at.key("gmr"), Code::MissingField, detail);
    }
    given.unwrap_or(shape.radius)
}

fn covering(description: &Description, radius: f64, findings: &mut Findings) -> Option<Covering> {
    let written = description.written.covering.as_ref()?;
    let at = description.at.key("covering");
    if description.context.role != Role::Overhead {
        let detail = "a covering belongs to an overhead conductor; a cable has layers";
        findings.error(at, Code::Conflict, detail);
    }
    let thickness = document::Covering::THICKNESS.read(at, written.thickness, findings);
    let field = document::Covering::RELATIVE_PERMITTIVITY;
    let permittivity = match (written.relative_permittivity, written.material) {
        (Some(given), _) => field.read(at, given, findings),
        (None, Some(material)) => {
            let source = format!("that of {}", material.name());
            field.assume(
                at,
                material.dielectric(false).permittivity,
                &source,
                findings,
            )
        }
        (None, None) => {
            let detail = "an insulation needs a material or a relative_permittivity";
            findings.error(at.key("relative_permittivity"), Code::MissingField, detail);
            1.0
        }
    };
    Some(Covering {
        radius: radius + thickness,
        permittivity,
    })
}

fn internal(
    description: &Description,
    shape: &Shape,
    radius: f64,
    stated: Option<f64>,
    direct: Option<Direct>,
    findings: &mut Findings,
) -> Option<Conductor> {
    let resistance = stated.or(direct.map(|direct| direct.resistance()))?;
    let inner_radius = shape.core_radius * radius / shape.radius;
    let tube = Tube {
        inner_radius,
        outer_radius: radius,
        resistance,
        permeability: description.permeability(findings),
    };
    if matches!(shape.gmr, Gmr::OfTube) && description.context.role == Role::Overhead {
        description.assume(
            findings,
            "gmr",
            "The GMR is that of a smooth wire or tube of this size.",
        );
    }
    let empirical =
        direct.and_then(|direct| description.empirical_ac_factor(shape, direct.at_20, findings));
    let stated_resistance = stated.or(empirical.map(|factor| factor * resistance));
    Some(Conductor {
        tube,
        frequency: description.context.frequency,
        stated_resistance,
        gmr: shape.gmr,
    })
}
