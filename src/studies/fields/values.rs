//! The fields at the points that a document asks for.

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::findings::problem::Problem;
use crate::model::line::span::{self, Span};
use crate::model::line::{Line, Sources};
use crate::output::{Series, Unit};
use crate::physics::{Complex64, exposure, fields};
use crate::studies::field_points::{Points, USUAL_HEIGHT};

/// The fields at some points.
#[skip_serializing_none]
#[derive(Default, Serialize, ToSchema)]
pub struct FieldValues {
    /// Across the line (m).
    pub x: Option<Series>,
    /// Above the ground (m).
    pub height: Option<Series>,
    /// The rms resultant (kV/m).
    pub electric: Option<Series>,
    /// The rms value along the major axis of the field ellipse (kV/m).
    pub electric_major_axis: Option<Series>,
    /// The magnitude of the space potential (kV).
    pub potential: Option<Series>,
    /// The rms resultant (uT).
    pub magnetic: Option<Series>,
    /// The rms value along the major axis of the field ellipse (uT).
    pub magnetic_major_axis: Option<Series>,
}

/// Some points, and which fields are wanted at them.
pub struct Wanted {
    pub points: Points,
    electric: bool,
    magnetic: bool,
}

impl Wanted {
    /// `None` where the field is not known.
    fn at_each<T>(
        &self,
        job: &Job,
        field: impl Fn(Complex64) -> Option<T>,
    ) -> Result<Option<Vec<T>>, Problem> {
        self.points
            .iter()
            .map(|point| job.proceed().map(|()| field(point)))
            .collect()
    }

    pub fn values(&self, span: &Span, job: &Job) -> Result<FieldValues, Problem> {
        let units = span.line.units;
        let mut values = FieldValues {
            x: Some(units.series(Unit::LENGTH, self.points.iter().map(|point| point.re))),
            height: Some(units.series(Unit::LENGTH, self.points.iter().map(|point| point.im))),
            ..FieldValues::default()
        };
        if self.electric
            && let Some(electric) = self.at_each(job, |point| span.electric(point))?
        {
            let vectors = electric.iter().map(|field| field.components);
            let potentials = electric.iter().map(|field| field.potential.norm());
            values.electric =
                Some(units.series(Unit::FIELD, vectors.clone().map(fields::resultant)));
            values.electric_major_axis =
                Some(units.series(Unit::FIELD, vectors.map(fields::major_axis)));
            values.potential = Some(units.series(Unit::HIGH_VOLTAGE, potentials));
        }
        if self.magnetic
            && let Some(magnetic) = self.at_each(job, |point| span.magnetic(point))?
        {
            let vectors = magnetic.iter().copied();
            values.magnetic =
                Some(units.series(Unit::FLUX_DENSITY, vectors.clone().map(fields::resultant)));
            values.magnetic_major_axis =
                Some(units.series(Unit::FLUX_DENSITY, vectors.map(fields::major_axis)));
        }
        Ok(values)
    }

    fn work(&self, line: &Line, sources: &Sources) -> Work {
        let mut each = Work::output(2) + Work::steps(line.layout.discs().len(), 2.0);
        if self.electric {
            each = each + electric_work(line, sources) + Work::output(3);
        }
        if self.magnetic {
            each = each + magnetic_work(line, sources, &self.points.samples()) + Work::output(2);
        }
        each * self.points.count()
    }
}

/// For the charges and the currents of one span.
fn solving_work(line: &Line) -> Work {
    line.shunt_work(&line.layout) + line.series_work() * 2
}

fn electric_work(line: &Line, sources: &Sources) -> Work {
    span::electric_work(line) * usize::from(sources.voltages.is_some())
}

fn magnetic_work(line: &Line, sources: &Sources, samples: &[Complex64]) -> Work {
    span::magnetic_work(line, samples) * usize::from(sources.currents.is_some())
}

/// The points that the document asks for.
pub struct Sets {
    pub profile: Option<Wanted>,
    pub listed: Option<Wanted>,
    pub grid: Option<Wanted>,
    /// The listed points again, where they make a profile and the document has no other.
    pub listed_as_profile: Option<Wanted>,
}

impl Sets {
    pub fn read(document: &LineDocument, line: &Line, job: &Job, findings: &mut Findings) -> Self {
        let listed = Points::listed(document, findings);
        let grid = Points::grid(document, findings);
        let profile = if listed.is_some() || grid.is_some() {
            Points::profile(document, findings)
        } else {
            Some(Points::profile_or_default(document, line, findings))
        };
        let whole = |points, part: &str| Wanted {
            points,
            electric: job.wants(part),
            magnetic: job.wants(part),
        };
        let as_profile = |points| Wanted {
            points,
            electric: job.wants_any(&["electric", "electric_major_axis", "potential"]),
            magnetic: job.wants_any(&["magnetic", "magnetic_major_axis"]),
        };
        let listed_as_profile = match &listed {
            Some(points) if profile.is_none() && points.are_level() => Some(points.clone()),
            _ => None,
        };
        Self {
            profile: profile.map(as_profile),
            listed_as_profile: listed_as_profile.map(as_profile),
            listed: listed.map(|points| whole(points, "field_points")),
            grid: grid.map(|points| whole(points, "grid")),
        }
    }

    pub fn all(&self) -> impl Iterator<Item = &Wanted> {
        [&self.profile, &self.listed, &self.grid]
            .into_iter()
            .flatten()
    }

    /// At which exposure is judged, m.
    pub fn height(&self) -> f64 {
        self.profile
            .as_ref()
            .and_then(|profile| profile.points.iter().next())
            .map_or(USUAL_HEIGHT, |point| point.im)
    }

    /// That of holding the corridor and the listed points against their limits once.
    fn exposure_work(&self, line: &Line, sources: &Sources) -> Work {
        let both_fields = |samples: &[Complex64]| {
            electric_work(line, sources) + magnetic_work(line, sources, samples)
        };
        let height = self.height();
        let scanned: Vec<Complex64> = exposure::sampled(&line.layout, height)
            .map(|x| Complex64::new(x, height))
            .collect();
        let spread: Vec<Complex64> = scanned
            .iter()
            .copied()
            .step_by(scanned.len() / 48 + 1)
            .collect();
        let mut work = both_fields(&spread) * (scanned.len() * 3 / 2);
        if let Some(Wanted { points, .. }) = &self.listed {
            work = work + both_fields(&points.samples()) * points.count();
        }
        work
    }

    /// Whether so many further states can be judged in a tenth of the time.
    pub fn can_afford(&self, line: &Line, sources: &Sources, states: usize, job: &Job) -> bool {
        let each = || solving_work(line) + self.exposure_work(line, sources);
        states == 0 || (each() * states).seconds() <= 0.1 * job.work_seconds
    }

    /// `postures` is the number of states in which the line is judged.
    pub fn admit(
        &self,
        line: &Line,
        sources: &Sources,
        postures: usize,
        job: &Job,
    ) -> Result<(), Problem> {
        let spans = postures + usize::from(line.sags());
        let solving = solving_work(line) * spans;
        job.admit(
            solving + Work::algebra(line.layout.discs().len(), 0.0, 300.0),
            "/circuits",
        )?;

        let sets = self.all().chain(&self.listed_as_profile);
        let of_sets: Work = sets.map(|set| set.work(line, sources)).sum();
        let mut work = solving + of_sets + self.exposure_work(line, sources) * postures;
        if job.wants_any(&super::NOISE)
            && let Some(set) = self.all().next()
        {
            let noise = Work::steps(line.attachments.len(), 200.0) + Work::output(3);
            work = work + noise * set.points.count();
        }
        let largest = self.all().max_by_key(|set| set.points.count());
        job.admit(
            work,
            largest.map_or("/circuits", |set| set.points.pointer()),
        )
    }
}
