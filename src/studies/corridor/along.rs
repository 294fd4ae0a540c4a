//! Dead conductors and pipelines along the route.

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use super::state::State;
use super::verdicts::Verdicts;
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::model::corridor::Corridor;
use crate::model::corridor::assembly::Size;
use crate::output::{Real, Series, Unit};
use crate::physics::corridor::{Peak, Peaks};
use crate::physics::search;

/// The most dangerous place.
#[derive(Serialize, ToSchema)]
pub struct WorstPoint {
    /// The conductor.
    label: String,
    /// From the start of the line (km).
    at: Real,
    /// To remote earth (kV).
    voltage: Real,
}

impl WorstPoint {
    pub fn new(corridor: &Corridor, conductor: usize, peak: Peak) -> Self {
        let units = corridor.line.units;
        Self {
            label: corridor.label(conductor).clone(),
            at: units.real(Unit::DISTANCE, peak.at),
            voltage: units.real(Unit::HIGH_VOLTAGE, peak.size),
        }
    }
}

/// A dead conductor along the line.
#[derive(Serialize, ToSchema)]
pub struct VictimAlong {
    /// Its row.
    pub label: String,
    /// The magnitude to remote earth at each distance (kV).
    pub voltage: Series,
    /// The magnitude at each distance; at an earthing, just beyond it (A).
    pub current: Series,
    /// The highest voltage, also between the points (kV).
    max_voltage: Real,
    /// Where that is (km).
    max_voltage_at: Real,
    /// The highest current, also between the points (A).
    max_current: Real,
    /// Whether it is above the touch-voltage limit in any case that was tried, against remote earth
    /// or against the tower. False is no pass: see `checks`.
    pub exceeds_touch_voltage: bool,
}

/// A pipeline along the line.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct PipelineAlong {
    /// Its name.
    pub name: String,
    /// The magnitude to remote earth at each distance; at a joint, just beyond it (kV).
    pub voltage: Series,
    /// The magnitude at each distance (A).
    current: Series,
    /// The highest voltage, also between the points (kV).
    max_voltage: Real,
    /// Where that is (km).
    max_voltage_at: Real,
    /// Whether it is above the touch-voltage limit in any case that was tried, against remote earth
    /// or against the soil. False is no pass: see `checks`.
    pub exceeds_touch_voltage: bool,
    /// Under load: the highest at a holiday of 1 cm² (A/m2).
    pub current_density: Option<Real>,
    /// Under load: whether it is above ISO 18086's 15 V or 30 A/m² in any case that was tried.
    pub exceeds_corrosion_limits: Option<bool>,
    /// In a fault: the highest across the coating, in the soil that towers and grids lift (kV).
    pub coating_stress: Option<Real>,
    /// Where that is (km).
    pub coating_stress_at: Option<Real>,
}

/// The dead phases and then the pipelines in the case that is shown.
pub struct Along<'a> {
    corridor: &'a Corridor<'a>,
    points: usize,
    /// For each conductor, its voltage and current at each point.
    samples: Vec<Vec<[f64; 2]>>,
    pub peaks: Vec<Peaks>,
}

/// For the peaks of one solution.
pub fn peaks_work(corridor: &Corridor, size: Size) -> Work {
    let exposed = corridor.exposed();
    let profile = Work::steps(size.conductors.pow(2), 25.0) + Work::steps(1, 600.0);
    let between_phases = profile * usize::from(corridor.victims.len() > 1);
    (profile + between_phases + Work::steps(exposed, 150.0)) * size.stretches
        + (profile + Work::steps(1, 1500.0)) * (6 * exposed)
}

pub fn work(corridor: &Corridor, size: Size, points: usize) -> Work {
    let exposed = corridor.exposed();
    peaks_work(corridor, size) * 2
        + Work::steps(points * exposed, 100.0)
        + Work::output(points * (2 * exposed + 1))
}

/// The conductor with the highest of these peaks, and that peak.
pub fn highest(peaks: impl Iterator<Item = Peak>) -> Option<(usize, Peak)> {
    let numbered = peaks.enumerate();
    numbered.max_by(|(_, first), (_, second)| first.size.total_cmp(&second.size))
}

impl<'a> Along<'a> {
    pub fn new(state: &State<'a>, points: usize, job: &Job) -> Self {
        let corridor = state.corridor();
        let is_wanted = job.wants_any(&["victims", "pipelines"]);
        let sampled = if is_wanted { points } else { 0 };
        let distances = search::evenly_spaced(0.0, corridor.length, sampled);
        Self {
            corridor,
            points,
            samples: state.solution.along(distances, corridor.exposed()),
            peaks: state.solution.peaks(corridor.exposed()),
        }
    }

    pub fn distances(&self) -> Series {
        self.corridor.line.units.series(
            Unit::DISTANCE,
            search::evenly_spaced(0.0, self.corridor.length, self.points),
        )
    }

    pub fn worst(&self) -> Option<WorstPoint> {
        highest(self.peaks.iter().map(|peaks| peaks.voltage))
            .map(|(conductor, peak)| WorstPoint::new(self.corridor, conductor, peak))
    }

    fn conductor(&self, conductor: usize, verdicts: &Verdicts) -> VictimAlong {
        let units = self.corridor.line.units;
        let Peaks { voltage, current } = self.peaks[conductor];
        VictimAlong {
            label: self.corridor.label(conductor).clone(),
            voltage: units.series(
                Unit::HIGH_VOLTAGE,
                self.samples[conductor].iter().map(|[voltage, _]| *voltage),
            ),
            current: units.series(
                Unit::CURRENT,
                self.samples[conductor].iter().map(|[_, current]| *current),
            ),
            max_voltage: units.real(Unit::HIGH_VOLTAGE, voltage.size),
            max_voltage_at: units.real(Unit::DISTANCE, voltage.at),
            max_current: units.real(Unit::CURRENT, current.size),
            exceeds_touch_voltage: verdicts.conductor_exceeds(conductor),
        }
    }

    pub fn victims(&self, verdicts: &Verdicts) -> Vec<VictimAlong> {
        (0..self.corridor.victims.len())
            .map(|conductor| self.conductor(conductor, verdicts))
            .collect()
    }

    /// Without what only a load or only a fault tells.
    pub fn pipeline(&self, index: usize, verdicts: &Verdicts) -> PipelineAlong {
        let VictimAlong {
            label,
            voltage,
            current,
            max_voltage,
            max_voltage_at,
            exceeds_touch_voltage,
            ..
        } = self.conductor(self.corridor.pipeline_conductor(index), verdicts);
        PipelineAlong {
            name: label,
            voltage,
            current,
            max_voltage,
            max_voltage_at,
            exceeds_touch_voltage,
            current_density: None,
            exceeds_corrosion_limits: None,
            coating_stress: None,
            coating_stress_at: None,
        }
    }
}
