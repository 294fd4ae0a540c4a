//! Fields against exposure limits.

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use crate::document::study::Limits;
use crate::findings::problem::Code;
use crate::findings::report::Report;
use crate::input::Named;
use crate::input::range::Range;
use crate::model::line::Line;
use crate::output::{Real, Unit};
use crate::physics::Complex64;
use crate::physics::exposure::{self, Guideline, Scan};

/// The fields at the profile's height against one set of limits.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct Exposure {
    /// The guideline, or `own`.
    pub name: &'static str,
    /// The electric field (kV/m).
    pub electric: Option<Comparison>,
    /// The flux density (uT).
    pub magnetic: Option<Comparison>,
}

/// One field against one limit, across the whole corridor and not only the profile.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct Comparison {
    /// The rms limit.
    pub limit: Real,
    /// The highest resultant at this height.
    highest: Real,
    /// Whether the limit is exceeded anywhere at this height.
    exceeded: bool,
    /// If it is: the x to the left of which it is met (m).
    met_left_of: Option<Real>,
    /// If it is: the x to the right of which it is met (m).
    met_right_of: Option<Real>,
}

/// A name with its limits in V/m and T.
pub type Levels = (&'static str, Option<f64>, Option<f64>);

pub fn levels(limits: Option<&Limits>, frequency: f64, report: &mut Report) -> Vec<Levels> {
    let chosen = limits.and_then(|limits| limits.guidelines.as_ref());
    let covered = Guideline::FREQUENCIES.contains(&frequency);
    if !covered && chosen.is_none_or(|chosen| !chosen.is_empty()) {
        report.warn(
            "/limits/guidelines",
            Code::Incomplete,
            "the guidelines are built in from 8 to 800 Hz only; give your own limits",
        );
    }
    let guidelines =
        Guideline::all().filter(|guideline| covered && chosen.is_none_or(|chosen| chosen.contains(guideline)));
    let built_in = guidelines
        .map(|guideline| (guideline.name(), Some(guideline.levels(frequency).0), Some(guideline.levels(frequency).1)));
    let electric =
        report.optional("/limits/electric", limits.and_then(|limits| limits.electric), &Range::new(1e-3, 1e7, "V/m"));
    let magnetic =
        report.optional("/limits/magnetic", limits.and_then(|limits| limits.magnetic), &Range::new(1e-11, 0.1, "T"));
    built_in.chain(electric.or(magnetic).map(|_| ("own", electric, magnetic))).collect()
}

/// How often `compare` evaluates each field.
pub fn evaluations(line: &Line, height: f64) -> usize {
    let (discs, (left, right)) = (line.layout.discs(), line.layout.width());
    let clearance = discs.iter().map(|disc| (disc.centre.im - height).abs()).fold(f64::INFINITY, f64::min);
    exposure::evaluations(discs.len(), right - left, clearance)
}

/// `fields` holds the electric and the magnetic resultant at a point, where each is known.
pub fn compare(
    line: &Line,
    height: f64,
    levels: &[Levels],
    fields: [Option<&dyn Fn(Complex64) -> f64>; 2],
) -> Vec<Exposure> {
    let (units, discs) = (line.units, line.layout.discs());
    let nearest = |x: f64| {
        discs
            .iter()
            .map(|disc| (disc.centre - Complex64::new(x, height)).norm_sqr())
            .fold(f64::INFINITY, f64::min)
            .sqrt()
    };
    let scans = fields.map(|field| {
        let field = field.filter(|_| !levels.is_empty())?;
        Some(Scan::new(line.layout.width(), nearest, move |x| {
            let point = Complex64::new(x, height);
            if discs.iter().any(|disc| disc.contains(point)) { 0.0 } else { field(point) }
        }))
    });
    let comparison = |kind: usize, unit: Unit, limit: Option<f64>| {
        let (scan, limit) = (scans[kind].as_ref()?, limit?);
        let [met_left_of, met_right_of] = scan.corridor(limit).map(|edge| edge.map(|x| units.real(Unit::LENGTH, x)));
        let highest = scan.highest();
        Some(Comparison {
            limit: units.real(unit, limit),
            highest: units.real(unit, highest),
            exceeded: highest > limit,
            met_left_of,
            met_right_of,
        })
    };
    let exposure = |&(name, electric, magnetic): &Levels| Exposure {
        name,
        electric: comparison(0, Unit::FIELD, electric),
        magnetic: comparison(1, Unit::FLUX_DENSITY, magnetic),
    };
    levels.iter().map(exposure).collect()
}
