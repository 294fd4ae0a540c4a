//! `/fields`

pub mod exposure;

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use self::exposure::Exposure;
use super::field_points::{Points, USUAL_HEIGHT};
use super::study::Study;
use crate::document::line::LineDocument;
use crate::findings::job::{Job, Work};
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::report::{Assumption, Report};
use crate::findings::wording::short;
use crate::input::range::Range;
use crate::model::line::span::{self, Electrostatics};
use crate::model::line::{self, Line, Needs};
use crate::output::{Complex, Real, Series, Unit};
use crate::physics::induction::{self, State};
use crate::physics::matrix::Phasors;
use crate::physics::surface_charge::Energized;
use crate::physics::{Complex64, ZERO, corona, fields};

pub const STUDY: Study<LineDocument, FieldsResponse> = Study {
    name: "fields",
    summary: "Electric and magnetic fields, corona and exposure",
    description: "On a `profile`, at `field_points` or on a `grid`, always from the true surface charge.",
    calculate,
};

/// The fields around an overhead line. The series at the top belong to the profile.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct FieldsResponse {
    /// Across the line (m).
    pub x: Option<Series>,
    /// The rms resultant (kV/m).
    pub electric: Option<Series>,
    /// The rms value along the major axis of the field ellipse (kV/m).
    electric_major_axis: Option<Series>,
    /// The magnitude of the space potential (kV).
    potential: Option<Series>,
    /// The rms resultant (uT).
    pub magnetic: Option<Series>,
    /// The rms value along the major axis of the field ellipse (uT).
    magnetic_major_axis: Option<Series>,
    /// At the document's `field_points`.
    field_points: Option<FieldValues>,
    /// On the document's `grid`, row by row with x changing fastest.
    grid: Option<FieldValues>,
    /// Against each set of limits, at the profile's height or else at 1 m.
    pub exposure: Option<Vec<Exposure>>,
    /// One entry a phase.
    phases: Option<Vec<Surface>>,
    /// One entry a ground wire.
    ground_wires: Option<Vec<Surface>>,
    /// The defaults that were used.
    assumptions: Option<Vec<Assumption>>,
    /// Corona, and input that looks like a mistake.
    pub warnings: Vec<Finding>,
}

/// The fields at some points.
#[skip_serializing_none]
#[derive(Default, Serialize, ToSchema)]
struct FieldValues {
    /// Across the line (m).
    x: Option<Series>,
    /// Above the ground (m).
    height: Option<Series>,
    /// The rms resultant (kV/m).
    electric: Option<Series>,
    /// The rms value along the major axis of the field ellipse (kV/m).
    electric_major_axis: Option<Series>,
    /// The magnitude of the space potential (kV).
    potential: Option<Series>,
    /// The rms resultant (uT).
    magnetic: Option<Series>,
    /// The rms value along the major axis of the field ellipse (uT).
    magnetic_major_axis: Option<Series>,
}

/// The field on the wires of one row, when voltages are given.
#[skip_serializing_none]
#[derive(Default, Serialize, ToSchema)]
struct Surface {
    /// Its row.
    label: String,
    /// To earth: as given, or induced on a floating phase (kV).
    voltage: Option<Complex>,
    /// The highest point on any sub-conductor, rms (kV/cm).
    max_surface_gradient: Option<Real>,
    /// The mean of the sub-conductors' maxima, rms (kV/cm).
    mean_surface_gradient: Option<Real>,
    /// The maximum on each sub-conductor, rms (kV/cm).
    surface_gradients: Option<Series>,
    /// Peek's gradient for the sub-conductor closest to corona, rms (kV/cm).
    corona_onset_gradient: Option<Real>,
    /// 1 − gradient / onset on that sub-conductor, a plain number; negative in corona.
    corona_margin: Option<f64>,
}

/// The line with its charges and currents.
struct Sources<'a> {
    line: &'a Line,
    charges: Option<(Phasors, Energized<'a>)>,
    wire_currents: Option<Phasors>,
}

impl Sources<'_> {
    fn values(
        &self,
        points: &Points,
        [with_electric, with_magnetic]: [bool; 2],
        job: &Job,
    ) -> Result<FieldValues, Problem> {
        fn at_each<T>(points: &Points, job: &Job, value: impl Fn(Complex64) -> T) -> Result<Vec<T>, Problem> {
            points.iter().map(|point| job.proceed().map(|()| value(point))).collect()
        }
        let (units, discs, earth) = (self.line.units, self.line.layout.discs(), self.line.earth());
        let charges = self.charges.as_ref().filter(|_| with_electric);
        let electric =
            charges.map(|(_, charges)| at_each(points, job, |point| charges.above_plane(point))).transpose()?;
        let currents = self.wire_currents.as_ref().filter(|_| with_magnetic);
        let magnetic = currents
            .map(|currents| at_each(points, job, |point| fields::magnetic(discs, currents, &earth, point)))
            .transpose()?;
        let of_electric = |measure: fn(fields::Vector) -> f64| {
            electric
                .as_ref()
                .map(|values| units.series(Unit::FIELD, values.iter().map(|value| measure(value.components))))
        };
        let of_magnetic = |measure: fn(fields::Vector) -> f64| {
            magnetic.as_ref().map(|values| units.series(Unit::FLUX_DENSITY, values.iter().copied().map(measure)))
        };
        Ok(FieldValues {
            x: Some(units.series(Unit::LENGTH, points.iter().map(|point| point.re))),
            height: Some(units.series(Unit::LENGTH, points.iter().map(|point| point.im))),
            electric: of_electric(fields::resultant),
            electric_major_axis: of_electric(fields::major_axis),
            potential: electric
                .as_ref()
                .map(|values| units.series(Unit::HIGH_VOLTAGE, values.iter().map(|value| value.potential.norm()))),
            magnetic: of_magnetic(fields::resultant),
            magnetic_major_axis: of_magnetic(fields::major_axis),
        })
    }

    /// `onset` gives Peek's gradient for a radius.
    fn surface(&self, row: usize, onset: impl Fn(f64) -> f64, report: &mut Report) -> Surface {
        let (line, label) = (self.line, self.line.labels[row].clone());
        let Some((voltages, charges)) = &self.charges else { return Surface { label, ..Surface::default() } };
        let wires: Vec<(f64, f64)> = line
            .layout
            .wires_of(row)
            .map(|wire| (charges.max_gradient(wire), onset(line.layout.discs()[wire].radius)))
            .collect();
        let gradients = || wires.iter().map(|(gradient, _)| *gradient);
        let (gradient, onset) =
            wires.iter().fold(wires[0], |worst, wire| if wire.0 / wire.1 > worst.0 / worst.1 { *wire } else { worst });
        if let Some(hanging) = line.hangings.iter().find(|hanging| gradient > onset && hanging.attached.row == row) {
            let [gradient, onset] = [gradient, onset].map(|value| short(value / 1e5));
            report.warn(
                hanging.origin,
                Code::LimitExceeded,
                format!("{label} is in corona: {gradient} kV/cm against an onset of {onset}"),
            );
        }
        let units = line.units;
        Surface {
            label,
            voltage: Some(units.complex(Unit::HIGH_VOLTAGE, voltages.get(row).copied().unwrap_or(ZERO))),
            max_surface_gradient: Some(units.real(Unit::GRADIENT, gradients().fold(0.0, f64::max))),
            mean_surface_gradient: Some(units.real(Unit::GRADIENT, gradients().sum::<f64>() / wires.len() as f64)),
            surface_gradients: Some(units.series(Unit::GRADIENT, gradients())),
            corona_onset_gradient: Some(units.real(Unit::GRADIENT, onset)),
            corona_margin: Some(1.0 - gradient / onset),
        }
    }

    fn exposure(&self, height: f64, levels: &[exposure::Levels], job: &Job) -> Vec<Exposure> {
        let (discs, earth) = (self.line.layout.discs(), self.line.earth());
        let unless_abandoned =
            |field: &dyn Fn() -> fields::Vector| job.proceed().map_or(0.0, |()| fields::resultant(field()));
        let electric = self
            .charges
            .as_ref()
            .map(|(_, charges)| move |point| unless_abandoned(&|| charges.above_plane(point).components));
        let magnetic = (self.wire_currents.as_ref())
            .map(|currents| move |point| unless_abandoned(&|| fields::magnetic(discs, currents, &earth, point)));
        exposure::compare(
            self.line,
            height,
            levels,
            [electric.as_ref().map(|field| field as _), magnetic.as_ref().map(|field| field as _)],
        )
    }
}

/// The line of one span, for `/fields` and `/phasing`.
pub(super) fn span(document: &LineDocument, series: bool, report: &mut Report) -> Result<Line, Problem> {
    let needs = Needs {
        shunt: true,
        series: series || line::gives_current(document),
        one_span: true,
        earth: true,
        sections: false,
    };
    let line = Line::new(document, needs, report)?;
    if document.span_point.is_none() && line.hangings.iter().any(|hanging| hanging.sag > 0.0) {
        report.assume("/span_point", "mean: the wires at their mean height; the fields at midspan are higher");
    }
    for conductor in line.conductors.iter().filter(|conductor| needs.series && conductor.internal.is_none()) {
        report.assume(format_args!("{}/resistance_dc", conductor.at), "wires in parallel share their current equally");
    }
    Ok(line)
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<FieldsResponse, Problem> {
    let mut report = Report::new(job);
    let (listed, grid) = (Points::listed(document, &mut report), Points::grid(document, &mut report));
    let line = span(document, false, &mut report)?;
    let profile = Points::profile(document, &line, listed.is_none() && grid.is_none(), &mut report);
    let levels = exposure::levels(document.limits.as_ref(), line.frequency, &mut report);
    let corona = document.corona.as_ref();
    let surface_factor = report.optional(
        "/corona/surface_factor",
        corona.and_then(|corona| corona.surface_factor),
        &Range::new(0.1, 1.0, ""),
    );
    let air_density =
        report.optional("/corona/air_density", corona.and_then(|corona| corona.air_density), &Range::new(0.2, 1.5, ""));
    let surface_factor =
        report.or_assume(surface_factor, 0.82, "/corona/surface_factor", "0.82, for a dry stranded conductor");
    let air_density = report.or_assume(air_density, 1.0, "/corona/air_density", "1, at sea level");
    let (voltages, currents) = line.sources(&mut report)?;
    report.settle()?;
    if currents.is_some() && line.states().contains(&State::Grounded) {
        report.assume("/circuits", "dead phases carry no current");
    }

    let height = profile.as_ref().and_then(|profile| profile.iter().next()).map_or(USUAL_HEIGHT, |point| point.im);
    let in_profile = [
        job.wants_any(&["electric", "electric_major_axis", "potential"]),
        job.wants_any(&["magnetic", "magnetic_major_axis"]),
    ];
    let sets = [
        (profile, in_profile),
        (listed.filter(|_| job.wants("field_points")), [true; 2]),
        (grid.filter(|_| job.wants("grid")), [true; 2]),
    ];
    let all_points = || sets.iter().filter_map(|(points, _)| points.as_ref());
    let count: usize = all_points().map(Points::count).sum();
    let (electric, magnetic) = span::point_work(&line);
    let each = electric * usize::from(voltages.is_some()) + magnetic * usize::from(currents.is_some());
    let scanned = if job.wants("exposure") { exposure::evaluations(&line, height) } else { 0 };
    let work =
        line.shunt_work(&line.layout) + line.series_work() * 4 + each * (count + scanned) + Work::output(7 * count);
    job.admit(work, all_points().max_by_key(|points| points.count()).map_or("/circuits", Points::pointer))?;
    all_points().try_for_each(|points| points.refuse_inside_wires(&line))?;

    let electrostatics = voltages.as_ref().map(|_| Electrostatics::new(&line)).transpose()?;
    let charges = electrostatics.as_ref().zip(voltages).map(|(solved, applied)| {
        induction::voltages(&solved.capacitance, &applied, &line.states()).map(|voltages| {
            let charges = solved.energize(&voltages);
            (voltages, charges)
        })
    });
    let wire_currents = currents.map(|currents| span::wire_shares(&line).map(|shares| shares * currents));
    let sources = Sources { line: &line, charges: charges.transpose()?, wire_currents: wire_currents.transpose()? };
    let [profile, field_points, grid] =
        sets.map(|(points, wanted)| points.map(|points| sources.values(&points, wanted, job)).transpose());
    let profile = profile?.unwrap_or_default();
    let onset = |radius| corona::onset_gradient(radius, surface_factor, air_density);
    let mut phases: Vec<Surface> = (0..line.labels.len()).map(|row| sources.surface(row, onset, &mut report)).collect();
    let ground_wires = phases.split_off(line.drives.len());
    let exposure = job.part("exposure", || sources.exposure(height, &levels, job));
    job.proceed()?;
    let kept = |name: &str, series: Option<Series>| series.filter(|_| job.wants(name));
    let (assumptions, warnings) = report.finish();
    Ok(FieldsResponse {
        x: kept("x", profile.x),
        electric: kept("electric", profile.electric),
        electric_major_axis: kept("electric_major_axis", profile.electric_major_axis),
        potential: kept("potential", profile.potential),
        magnetic: kept("magnetic", profile.magnetic),
        magnetic_major_axis: kept("magnetic_major_axis", profile.magnetic_major_axis),
        field_points: field_points?,
        grid: grid?,
        exposure,
        phases: job.part("phases", || phases),
        ground_wires: job.part("ground_wires", || ground_wires),
        assumptions,
        warnings,
    })
}
