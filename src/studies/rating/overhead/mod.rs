//! The rating of bare conductors.

pub mod permitted;

use serde::Serialize;
use utoipa::ToSchema;

use super::{CircuitRating, RatingResponse, RealOrSeries};
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::checks::{Assessment, conclude};
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::findings::problem::{Code, Missing, Problem, WarningKind};
use crate::model::line::heating::{self, Heated};
use crate::model::line::stringing::stated_ratings::{
    warn_of_emergency_rating, warn_of_stated_rating,
};
use crate::model::line::stringing::{Ceiling, LimitedBy, OperatingInput, Operation, WireSet};
use crate::model::line::{Line, Purpose};
use crate::model::weather::Climate;
use crate::output::{Real, Unit};
use crate::physics::heat::{HOTTEST, SteadyRating};
use crate::studies::sag::checks::{
    assess_ground_clearance, assess_temperature, assess_wire_clearances, is_overloaded,
};

const NO_RATING: WarningKind = Code::LimitExceeded.id("too_hot_without_load");
const NO_HEAT_CAPACITY: WarningKind = Code::Incomplete.id("no_heat_capacity");

/// The heat balance of one sub-conductor.
#[derive(Serialize, ToSchema)]
pub struct Heat {
    /// Given off to the air (W/m).
    pub convection: RealOrSeries,
    /// Given off as radiation (W/m).
    pub radiation: RealOrSeries,
    /// Taken in from the sun (W/m).
    pub solar: RealOrSeries,
    /// For alternating current (ohm/km).
    pub resistance: Real,
}

struct Rater<'a> {
    document: &'a LineDocument,
    operation: &'a Operation<'a>,
    climate: &'a Climate,
    job: &'a Job,
}

fn lowest(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::INFINITY, f64::min)
}

/// Step by step, the highest of all the wires' values.
fn highest_of_each_step(of_wires: Vec<Vec<f64>>) -> Option<Vec<f64>> {
    of_wires.into_iter().reduce(|mut highest, next| {
        for (highest, value) in highest.iter_mut().zip(next) {
            *highest = highest.max(value);
        }
        highest
    })
}

impl Rater<'_> {
    fn each_step(
        &self,
        mut value: impl FnMut(usize) -> Result<f64, Problem>,
    ) -> Result<Vec<f64>, Problem> {
        let mut values = Vec::with_capacity(self.climate.steps.len());
        for step in 0..self.climate.steps.len() {
            if step.is_multiple_of(256) {
                self.job.proceed()?;
            }
            values.push(value(step)?);
        }
        Ok(values)
    }

    fn shown(&self, unit: Unit, values: Vec<f64>) -> RealOrSeries {
        let units = self.operation.line.units;
        if self.climate.is_series {
            RealOrSeries::Many(units.series(unit, values))
        } else {
            RealOrSeries::One(units.real(unit, values[0]))
        }
    }

    /// The heat balance of the circuit's weakest wire at a temperature.
    fn heat(&self, set: &WireSet, limit: f64) -> Option<Heat> {
        let steps = 0..self.climate.steps.len();
        let lowest_rating = |group: &Heated| {
            let ratings = steps
                .clone()
                .map(|step| group.rating(self.climate, step, limit));
            ratings.fold(f64::INFINITY, f64::min)
        };
        let weakest = set
            .heated
            .iter()
            .min_by(|left, right| lowest_rating(left).total_cmp(&lowest_rating(right)))?;
        let balances: Vec<SteadyRating> = steps
            .map(|step| weakest.balance(self.climate, step).held_at(limit))
            .collect();
        let flow = |of: fn(&SteadyRating) -> f64| {
            self.shown(Unit::HEAT_FLOW, balances.iter().map(of).collect())
        };
        let resistance = weakest.wire.resistance.at(limit);
        Some(Heat {
            convection: flow(|held| held.convection),
            radiation: flow(|held| held.radiation),
            solar: flow(|held| held.solar),
            resistance: self
                .operation
                .line
                .units
                .real(Unit::IMPEDANCE_PER_LENGTH, resistance),
        })
    }

    /// Each step's load and weather hold until the next begins. The wire is settled at the start,
    /// and again after a hole.
    fn tracked(
        &self,
        group: &Heated,
        steady: &[f64],
        findings: &mut Findings,
    ) -> Result<Option<Vec<f64>>, Problem> {
        let Some(timeline) = &self.climate.timeline else {
            return Ok(None);
        };
        let conductor = &self.operation.line.conductors[group.conductor];
        let Some(capacity) = conductor.heat_capacity() else {
            let detail =
                "the tracked temperature needs the heat capacity, or the area or stranding";
            findings.warn(conductor.field("heat_capacity"), NO_HEAT_CAPACITY, detail);
            return Ok(None);
        };
        let mut temperature = steady[0];
        let at_start = |step: usize| {
            temperature = match timeline.time_before(step) {
                None => steady[step],
                Some(duration) => {
                    let current = group.current_at(self.climate, step - 1);
                    let balance = group.balance(self.climate, step - 1);
                    balance.advance(temperature, current, &capacity, duration, HOTTEST)
                }
            };
            Ok(temperature)
        };
        self.each_step(at_start).map(Some)
    }

    fn add_temperatures(
        &self,
        set: &WireSet,
        circuit: &mut CircuitRating,
        findings: &mut Findings,
    ) -> Result<(), Problem> {
        let mut steady = Vec::new();
        let mut tracked = Vec::new();
        for group in set.heated.iter().filter(|group| group.is_loaded()) {
            group.warn_of_current_above_series(self.climate, findings);
            let own = self.each_step(|step| group.temperature(self.climate, step))?;
            tracked.extend(self.tracked(group, &own, findings)?);
            steady.push(own);
        }
        let units = self.operation.line.units;
        circuit.temperature =
            highest_of_each_step(steady).map(|values| self.shown(Unit::TEMPERATURE, values));
        circuit.tracked_temperature =
            highest_of_each_step(tracked).map(|values| units.series(Unit::TEMPERATURE, values));
        Ok(())
    }

    /// The lowest of a series of currents.
    fn lowest_shown(&self, currents: &[f64]) -> Option<Real> {
        let units = self.operation.line.units;
        self.climate
            .is_series
            .then(|| units.real(Unit::CURRENT, lowest(currents)))
    }

    /// Returns the rating at each step, A.
    fn add_rating(
        &self,
        set: &WireSet,
        limit: f64,
        circuit: &mut CircuitRating,
        findings: &mut Findings,
    ) -> Option<Vec<f64>> {
        let ratings = self.operation.currents_at(set, limit)?;
        self.operation.warn_of_current_at(set, limit, findings);
        let zeros = ratings.iter().filter(|&&rating| rating == 0.0).count();
        if zeros > 0 {
            let when = if self.climate.is_series {
                format!("at {zeros} of {} steps, ", ratings.len())
            } else {
                String::new()
            };
            let detail =
                format!("{when}air and sun alone take the wire past its limit, so the rating is 0");
            findings.warn("/thermal/max_temperature", NO_RATING, detail);
        }
        circuit.heat = self.heat(set, limit);
        circuit.lowest_rating = self.lowest_shown(&ratings);
        circuit.rating = Some(self.shown(Unit::CURRENT, ratings.clone()));
        Some(ratings)
    }

    fn add_permitted(
        &self,
        set: &WireSet,
        ceiling: Ceiling,
        ratings: Option<Vec<f64>>,
        circuit: &mut CircuitRating,
        findings: &mut Findings,
    ) {
        let currents = match ceiling.limited_by {
            LimitedBy::Temperature => ratings,
            LimitedBy::Clearance => self.operation.currents_at(set, ceiling.temperature),
        };
        let Some(currents) = currents else {
            return;
        };
        let least = lowest(&currents);
        self.operation
            .warn_of_permitted_current(set, least, findings);
        circuit.limited_by = Some(ceiling.limited_by);
        circuit.lowest_permitted_current = self.lowest_shown(&currents);
        circuit.permitted_current = Some(self.shown(Unit::CURRENT, currents));
    }

    /// Returns the lowest current that the emergency permits, A.
    fn add_emergency(
        &self,
        set: &WireSet,
        circuit: &mut CircuitRating,
    ) -> Result<Option<f64>, Problem> {
        let Some(overload) = self.operation.input.limits.overload else {
            return Ok(None);
        };
        let shown = |currents| self.shown(Unit::CURRENT, currents);
        let thermal = self.operation.emergency_currents(set, overload, self.job)?;
        let mut least = thermal.as_deref().map(lowest);
        circuit.emergency_rating = thermal.map(shown);
        if let Some(permitted) = self.operation.permitted_overload(set)
            && permitted != overload
        {
            let currents = self
                .operation
                .emergency_currents(set, permitted, self.job)?;
            least = currents.as_deref().map(lowest);
            circuit.permitted_emergency_current = currents.map(shown);
        }
        Ok(least)
    }

    fn circuit(&self, set: &WireSet, findings: &mut Findings) -> Result<CircuitRating, Problem> {
        let mut circuit = CircuitRating {
            name: set.name.clone(),
            ..CircuitRating::default()
        };
        for group in &set.heated {
            heating::warn_of_resistance(&self.operation.line.conductors[group.conductor], findings);
        }
        self.add_temperatures(set, &mut circuit, findings)?;
        let mut ratings = None;
        if let Some(limit) = self.operation.input.limits.steady {
            ratings = self.add_rating(set, limit, &mut circuit, findings);
            if circuit.temperature.is_some() {
                circuit.overloaded = is_overloaded(self.operation, set);
            }
        }
        if let Some(ceiling) = self.operation.permitted_ceiling(set) {
            self.add_permitted(set, ceiling, ratings, &mut circuit, findings);
        }
        if let Some(index) = set.circuit {
            warn_of_stated_rating(
                self.operation,
                set,
                &self.document.circuits[index],
                findings,
            );
        }
        let in_emergency = self.add_emergency(set, &mut circuit)?;
        warn_of_emergency_rating(self.operation, set, in_emergency, findings);
        Ok(circuit)
    }

    fn work(&self) -> Work {
        let operation = self.operation;
        let steps = self.climate.steps.len();
        let each_step = if self.climate.timeline.is_some() {
            2500.0
        } else {
            1000.0
        };
        let mut work = operation.work()
            + Work::steps(steps * operation.heated_count(), each_step)
            + Work::memory(steps * size_of::<SteadyRating>())
            + Work::text(self.climate.stamps.iter().flatten().map(String::len).sum());
        for set in operation
            .circuits()
            .iter()
            .filter(|set| !set.heated.is_empty())
        {
            work = work + Work::output(7 * steps) + Work::memory(16 * steps * set.heated.len());
            let stated = operation.input.limits.overload;
            let permitted = operation
                .permitted_overload(set)
                .filter(|&own| Some(own) != stated);
            for overload in stated.into_iter().chain(permitted) {
                work = work + operation.emergency_work(set, overload) + Work::output(steps);
            }
        }
        work
    }

    fn assess(&self) -> Result<Vec<Assessment>, Problem> {
        let mut assessments = Vec::new();
        for set in self.operation.circuits() {
            assessments.extend(assess_temperature(self.operation, set));
            let is_asked = set.has_min_clearance;
            assessments
                .extend(assess_ground_clearance(set).filter(|ground| is_asked || ground.exceeds()));
        }
        assessments.extend(assess_wire_clearances(self.operation, self.job)?);
        Ok(assessments)
    }
}

pub fn calculate(
    document: &LineDocument,
    job: &Job,
    findings: &mut Findings,
) -> Result<RatingResponse, Problem> {
    let input = OperatingInput::read(document, findings);
    let line = Line::new(document, Purpose::Rating, findings)?;
    let operation = Operation::new(document, &line, input, job, findings)?;
    operation.require_rating_input(findings)?;
    let climate = operation
        .input
        .climate
        .as_ref()
        .ok_or(Missing("the weather"))?;
    let rater = Rater {
        document,
        operation: &operation,
        climate,
        job,
    };
    job.admit(rater.work(), "/weather")?;

    let mut circuits = Vec::new();
    for set in operation.circuits() {
        circuits.push(rater.circuit(set, findings)?);
    }
    let timeline = climate.timeline.as_ref();
    let holes = timeline.map_or(0, |timeline| timeline.hole_count());
    if holes > 0
        && circuits
            .iter()
            .any(|circuit| circuit.tracked_temperature.is_some())
    {
        let detail = format_args!(
            "The tracked temperature starts afresh after each hole in time: {holes} in all."
        );
        findings.assume("/weather/time", detail);
    }
    Ok(RatingResponse {
        checks: conclude(rater.assess()?, line.units, findings),
        circuits: Some(circuits),
        time: climate.stamps.clone(),
        elapsed: timeline.map(|timeline| {
            line.units
                .series(Unit::HOURS, timeline.elapsed.iter().copied())
        }),
        ..RatingResponse::default()
    })
}
