//! The temperature that a circuit may reach, and the current that takes it there.

use serde::Serialize;
use utoipa::ToSchema;

use super::operation::Operation;
use super::set::{HungWire, WireSet};
use super::spanned::{Outlook, Spanned};
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::findings::Findings;
use crate::findings::problem::{Code, Problem, WarningKind};
use crate::findings::wording::quoted;
use crate::model::conductor::Checked;
use crate::model::line::heating::{self, Overload};
use crate::physics::search;

const TOO_HOT_FOR_ROPE: WarningKind = Code::Implausible.id("too_hot_for_the_rope");
const LESS_IF_UNFAVOURABLE: WarningKind = Code::Incomplete.id("permitted_current_may_be_lower");
const CLEARANCE_LEFT_OUT: WarningKind = Code::Incomplete.id("clearance_not_in_permitted_current");
const LOWER_SECTION: WarningKind = Code::Incomplete.id("section_not_in_permitted_current");

/// The limit that a rising current reaches first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum LimitedBy {
    Temperature,
    Clearance,
}

/// The highest steady temperature that a circuit may have.
#[derive(Clone, Copy)]
pub struct Ceiling {
    /// °C.
    pub temperature: f64,
    pub limited_by: LimitedBy,
}

/// At which the bare wire comes down to its least clearance, °C. It is infinite where the clearance
/// holds at every temperature, and negative infinity where at none. `depth` lowers its supports, m.
fn clearance_temperature(
    wire: &HungWire,
    spanned: &Spanned,
    outlook: Outlook,
    depth: f64,
) -> Option<f64> {
    let least = spanned.min_clearance? + depth;
    let is_too_low =
        |temperature: f64| wire.clearance(spanned.still_sag(temperature, outlook)) < least;
    Some(if is_too_low(Operation::COLDEST) {
        f64::NEG_INFINITY
    } else if is_too_low(Operation::HOTTEST) {
        search::boundary(Operation::HOTTEST, Operation::COLDEST, 30, is_too_low)
    } else {
        f64::INFINITY
    })
}

impl WireSet {
    /// At which its lowest wire comes down to `min_clearance`, °C. It may be infinite either way.
    pub fn clearance_temperature(&self, outlook: Outlook) -> Option<f64> {
        self.strung_wires()
            .filter_map(|(wire, spanned)| clearance_temperature(wire, spanned, outlook, 0.0))
            .reduce(f64::min)
    }
}

impl Operation<'_> {
    /// °C. These are the ends of the range of a wire's temperature.
    pub const COLDEST: f64 = -80.0;
    pub const HOTTEST: f64 = 400.0;

    /// Refuses a document from which neither a rating nor a temperature follows.
    pub fn require_rating_input(&self, findings: &mut Findings) -> Result<(), Problem> {
        if self.input.climate.is_none() {
            let detail = "the rating of an overhead line needs the weather";
            return Err(findings.refuse("/weather", Code::MissingField, detail));
        }
        // A dead wire without a heat balance is a fence or the like.
        for set in self.circuits().iter().filter(|set| set.is_energized) {
            self.conductors(set)
                .for_each(|conductor| conductor.require_heat_balance(findings));
        }
        findings.settle()?;
        let has_answer = |set: &WireSet| {
            set.heated.iter().any(|group| group.is_loaded())
                || self.permitted_ceiling(set).is_some()
        };
        if self.input.limits.is_empty() && !self.circuits().iter().any(has_answer) {
            let detail =
                "a rating needs the highest temperature, and a temperature needs a current";
            return Err(findings.refuse("/thermal/max_temperature", Code::MissingField, detail));
        }
        Ok(())
    }

    pub fn conductors<'a>(&'a self, set: &'a WireSet) -> impl Iterator<Item = &'a Checked> {
        let indices = set
            .wires
            .iter()
            .map(|wire| wire.attachment.attached.conductor);
        indices.map(|index| &self.line.conductors[index])
    }

    /// The lower of the thermal limit and the temperature that `min_clearance` allows.
    pub fn ceiling(&self, set: &WireSet, outlook: Outlook) -> Option<Ceiling> {
        let thermal = self.input.limits.steady;
        match set.clearance_temperature(outlook) {
            Some(temperature) if thermal.is_none_or(|thermal| temperature < thermal) => {
                Some(Ceiling {
                    temperature: temperature.clamp(Self::COLDEST, Self::HOTTEST),
                    limited_by: LimitedBy::Clearance,
                })
            }
            _ => thermal.map(|temperature| Ceiling {
                temperature,
                limited_by: LimitedBy::Temperature,
            }),
        }
    }

    /// The ceiling that a permitted current rests on. Without a thermal limit, a clearance that
    /// allows more heat than such ropes are usually given permits nothing.
    pub fn permitted_ceiling(&self, set: &WireSet) -> Option<Ceiling> {
        let ceiling = self.ceiling(set, Outlook::AsStated)?;
        let is_bounded =
            self.input.limits.steady.is_some() || ceiling.temperature <= self.usual_limit(set);
        is_bounded.then_some(ceiling)
    }

    /// The temperature that its conductors are usually rated for, °C.
    pub fn usual_limit(&self, set: &WireSet) -> f64 {
        let limits = self
            .conductors(set)
            .map(|conductor| conductor.bulk.endurance.usual_limit());
        limits.fold(f64::INFINITY, f64::min)
    }

    /// The steady current of a phase at a temperature, for each step of the weather, A.
    pub fn currents_at(&self, set: &WireSet, temperature: f64) -> Option<Vec<f64>> {
        let climate = self.input.climate.as_ref()?;
        let of_weakest = |step: usize| {
            let ratings = set
                .heated
                .iter()
                .map(|group| group.rating(climate, step, temperature));
            ratings.reduce(f64::min)
        };
        (0..climate.steps.len()).map(of_weakest).collect()
    }

    /// As `currents_at`, in the worst step.
    pub fn lowest_current_at(&self, set: &WireSet, temperature: f64) -> Option<f64> {
        self.currents_at(set, temperature)?
            .into_iter()
            .reduce(f64::min)
    }

    /// The document's overload, ended where the wires come down to `min_clearance`.
    pub fn permitted_overload(&self, set: &WireSet) -> Option<Overload> {
        let overload = self.input.limits.overload?;
        let highest = set
            .clearance_temperature(Outlook::AsStated)
            .unwrap_or(f64::INFINITY);
        Some(overload.capped(highest.max(Self::COLDEST)))
    }

    /// That of `emergency_currents`.
    pub fn emergency_work(&self, set: &WireSet, overload: Overload) -> Work {
        let each = if overload.from < overload.limit {
            3e4
        } else {
            100.0
        };
        Work::steps(self.input.step_count() * set.heated.len(), each)
    }

    /// The current of a phase that ends an overload at its limit, for each step of the weather, A.
    pub fn emergency_currents(
        &self,
        set: &WireSet,
        overload: Overload,
        job: &Job,
    ) -> Result<Option<Vec<f64>>, Problem> {
        let Some(climate) = &self.input.climate else {
            return Ok(None);
        };
        let mut lowest = vec![f64::INFINITY; climate.steps.len()];
        for group in &set.heated {
            let capacity = self.line.conductors[group.conductor].required_heat_capacity()?;
            for (step, lowest) in lowest.iter_mut().enumerate() {
                job.proceed()?;
                let balance = group.balance(climate, step);
                let current = balance.emergency_rating(
                    overload.from,
                    overload.limit,
                    &capacity,
                    overload.duration,
                );
                *lowest = lowest.min(group.sharing as f64 * current);
            }
        }
        Ok((!set.heated.is_empty()).then_some(lowest))
    }

    /// Tells what a current that holds the wires at this temperature must not be taken for.
    pub fn warn_of_current_at(&self, set: &WireSet, temperature: f64, findings: &mut Findings) {
        self.warn_of_surface(set, temperature, findings);
        for conductor in self.conductors(set) {
            heating::warn_of_resistance(conductor, findings);
            let endurance = conductor.bulk.endurance;
            let highest = match self.input.limits.steady {
                Some(_) => endurance.highest_limit(),
                None => endurance.tacit_limit(),
            };
            if temperature > highest {
                let detail = format!(
                    "the current is that for {temperature:.0} °C, at which {} may lose strength; \
                     give the limit that it is held to",
                    quoted(&conductor.name)
                );
                findings.warn("/thermal/max_temperature", TOO_HOT_FOR_ROPE, detail);
            }
        }
    }

    /// The permitted current is that of the document's own cross-section, A.
    fn warn_of_lower_section(&self, set: &WireSet, permitted: f64, findings: &mut Findings) {
        let in_lowest_section = |(wire, spanned): (&HungWire, &Spanned)| {
            let lowest = wire.moves.lowest?;
            let temperature =
                clearance_temperature(wire, spanned, Outlook::AsStated, lowest.depth)?;
            Some((
                lowest.section,
                temperature.clamp(Self::COLDEST, Self::HOTTEST),
            ))
        };
        let Some((section, temperature)) = set
            .strung_wires()
            .filter_map(in_lowest_section)
            .min_by(|(_, left), (_, right)| left.total_cmp(right))
        else {
            return;
        };
        if let Some(lower) = self.lowest_current_at(set, temperature)
            && lower < permitted
        {
            let detail = format!(
                "{} hangs lower in this section, where min_clearance permits {lower:.0} A and not \
                 {permitted:.0} A",
                set.name
            );
            findings.warn(format_args!("/sections/{section}"), LOWER_SECTION, detail);
        }
    }

    /// Tells where what the document leaves out could lower a permitted current, A.
    pub fn warn_of_permitted_current(
        &self,
        set: &WireSet,
        permitted: f64,
        findings: &mut Findings,
    ) {
        if !set.has_min_clearance {
            return;
        }
        if let Some(gap) = set.stringing_gap() {
            let detail = format!(
                "the permitted current takes no account of the sag: {}",
                gap.detail
            );
            return findings.warn(gap.pointer, CLEARANCE_LEFT_OUT, detail);
        }
        let Some(spanned) = set.spanned() else {
            return;
        };
        self.warn_of_lower_section(set, permitted, findings);
        let doubts = spanned.doubts();
        let Some(first) = doubts.first() else {
            return;
        };
        let unfavourable = self
            .ceiling(set, Outlook::Unfavourable)
            .and_then(|ceiling| self.lowest_current_at(set, ceiling.temperature));
        if let Some(lower) = unfavourable.filter(|&lower| lower < 0.99 * permitted) {
            let remedies: Vec<&str> = doubts.iter().map(|doubt| doubt.detail.as_str()).collect();
            let detail = format!(
                "min_clearance permits {permitted:.0} A as stated, but only {lower:.0} A{}; {}",
                spanned
                    .case_suffix(Outlook::Unfavourable)
                    .trim_start_matches(','),
                remedies.join("; ")
            );
            findings.warn(&first.pointer, LESS_IF_UNFAVOURABLE, detail);
        }
    }
}
