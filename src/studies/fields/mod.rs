//! The electric and magnetic fields of an overhead line, its corona, and exposure to them.

pub mod exposure;
mod loading;
mod noise;
mod postures;
mod surface;
mod values;

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use self::exposure::{Exposure, Solved, Survey, Switched};
use self::loading::Loading;
use self::noise::{AudibleNoise, Emitters};
use self::postures::Postures;
pub use self::surface::Surface;
pub use self::values::FieldValues;
use self::values::{Sets, Wanted};
use super::study::Study;
use crate::budget::job::Job;
use crate::checks::{Check, conclude};
use crate::document::Document;
use crate::document::line::LineDocument;
use crate::findings::Assumption;
use crate::findings::problem::{Finding, Problem};
use crate::model::line::Purpose;
use crate::model::line::span::{self, Span};
use crate::model::line::stringing::field_gap_of_sections;
use crate::model::line::switching::{self, Switching};
use crate::model::weather::CoronaAir;
use crate::output::Series;
use crate::physics::induction::State;

/// The parts of the response that rest on the noise of corona.
const NOISE: [&str; 2] = ["audible_noise", "radio_interference"];

pub const STUDY: Study<LineDocument, FieldsResponse> = Study {
    name: "fields",
    summary: "Electric and magnetic fields, corona and exposure",
    description: "On a `profile`, at `field_points` or on a `grid`, always from the true surface \
                  charge.",
    calculate,
};

/// The fields around an overhead line. The series at the top belong to the profile; without one,
/// to `field_points` that lie at one height from left to right.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct FieldsResponse {
    /// The verdicts on exposure and corona, the gravest first.
    pub checks: Vec<Check>,
    /// Across the line (m).
    pub x: Option<Series>,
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
    /// On the profile, or else at the `field_points` or on the `grid`; left out below 10 kV/cm.
    pub audible_noise: Option<AudibleNoise>,
    /// At the same points: CIGRE's level in fair weather at 0.5 MHz; foul weather adds 17 dB
    /// (dB(uV/m)).
    pub radio_interference: Option<Series>,
    /// At the document's `field_points`.
    pub field_points: Option<FieldValues>,
    /// On the document's `grid`, row by row with x changing fastest.
    pub grid: Option<FieldValues>,
    /// Against each set of limits, with the wires at their lowest, and at the profile's height or
    /// else at 1 m.
    pub exposure: Option<Vec<Exposure>>,
    /// One entry a phase.
    pub phases: Option<Vec<Surface>>,
    /// One entry a ground wire.
    pub ground_wires: Option<Vec<Surface>>,
    /// The defaults that were used.
    pub assumptions: Option<Vec<Assumption>>,
    /// Corona, and input that looks like a mistake.
    pub warnings: Vec<Finding>,
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<FieldsResponse, Problem> {
    let mut findings = document.findings(job);
    let line = span::read(document, Purpose::Fields, &mut findings)?;
    let sets = Sets::read(document, &line, job, &mut findings);
    let levels = exposure::levels(document.limits.as_deref(), line.frequency, &mut findings);
    let air = CoronaAir::read(document, &mut findings);
    let sources = line.sources(&mut findings)?;
    findings.settle()?;
    if sources.currents.is_some() && line.states().contains(&State::Grounded) {
        findings.assume("/circuits", "Dead phases carry no current.");
    }
    let postures = Postures::new(document, &line, job, &mut findings)?;
    let loading = Loading::new(document, &line, &sources, &mut findings);
    let judged = loading.raised.as_ref().unwrap_or(&sources);
    let other_states = switching::other_states(document, &line, judged)
        .map(Switched::distinct)
        .filter(|states| sets.can_afford(&line, judged, states.len(), job));
    let state_count = postures.count() + other_states.as_ref().map_or(0, Vec::len);
    sets.admit(&line, judged, state_count, job)?;
    for set in sets.all() {
        set.points.refuse_inside_wires(&line)?;
    }

    let lowest = Solved::new(&postures.lowest, judged)?;
    let as_listed = (line.sags() || loading.raised.is_some())
        .then(|| Span::new(&line, &sources))
        .transpose()?;
    let span = as_listed.as_ref().unwrap_or(&lowest.span);
    let solve = |posture| Solved::new(posture, judged);
    let deepest = postures.unfavourable.as_ref().unwrap_or(&postures.lowest);
    let solve_switched = |states: Vec<Switching>| {
        let solve = |state| Switched::new(&deepest.line, state, judged);
        states.iter().map(solve).collect()
    };
    let survey = Survey {
        postures: &postures,
        loading: &loading,
        lowest: &lowest,
        unfavourable: postures.unfavourable.as_ref().map(solve).transpose()?,
        highest: postures.highest.as_ref().map(solve).transpose()?,
        switched: other_states.map(solve_switched).transpose()?,
        levels: &levels,
        height: sets.height(),
        listed: sets.listed.as_ref().map(|listed| &listed.points),
        has_grid: sets.grid.is_some(),
        job,
    };
    let mut assessments = Vec::new();
    let exposure = survey.exposure(&mut assessments)?;
    let of_sections = field_gap_of_sections(document, &line);
    let corona = surface::assess_corona(&[span, &lowest.span], &air).into_iter();
    assessments.extend(corona.map(|assessment| assessment.gaps(of_sections.clone())));
    let checks = conclude(assessments, line.units, &mut findings);

    let rows = 0..line.labels.len();
    let mut phases: Vec<Surface> = rows.map(|row| surface::describe(span, row, &air)).collect();
    let ground_wires = phases.split_off(line.excitations.len());
    let emitters = if job.wants_any(&NOISE) {
        Emitters::new(span, air.elevation)
    } else {
        None
    };
    if let Some(emitters) = &emitters {
        emitters.warn_of_ranges(line.frequency, &mut findings);
    }
    let noisy = emitters.as_ref().zip(sets.all().next());
    let of_set = |name: &str, set: &Option<Wanted>| {
        job.part_of(name, set.as_ref(), |set| set.values(span, job))
            .transpose()
    };
    let profile = match sets.profile.as_ref().or(sets.listed_as_profile.as_ref()) {
        Some(profile) => profile.values(span, job)?,
        None => FieldValues::default(),
    };
    let kept = |name: &str, series: Option<Series>| job.part(name, || series).flatten();
    let (assumptions, warnings) = findings.finish();
    Ok(FieldsResponse {
        checks,
        x: kept("x", profile.x),
        electric: kept("electric", profile.electric),
        electric_major_axis: kept("electric_major_axis", profile.electric_major_axis),
        potential: kept("potential", profile.potential),
        magnetic: kept("magnetic", profile.magnetic),
        magnetic_major_axis: kept("magnetic_major_axis", profile.magnetic_major_axis),
        audible_noise: job.part_of("audible_noise", noisy, |(emitters, set)| {
            emitters.audible(&set.points)
        }),
        radio_interference: job.part_of("radio_interference", noisy, |(emitters, set)| {
            emitters.radio(&set.points)
        }),
        field_points: of_set("field_points", &sets.listed)?,
        grid: of_set("grid", &sets.grid)?,
        exposure: job.part("exposure", || exposure),
        phases: job.part("phases", || phases),
        ground_wires: job.part("ground_wires", || ground_wires),
        assumptions,
        warnings,
    })
}
