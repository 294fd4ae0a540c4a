//! The temperatures that the weather gives a line for its impedance and its sag.

use super::{Heated, demand, hottest_step, warn_of_resistance};
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::findings::problem::{Code, Problem, WarningKind};
use crate::model::line::Line;
use crate::model::line::placement::{Attachment, Origin};
use crate::model::line::stringing::decides_sag;
use crate::model::study::Demand;
use crate::model::weather::Climate;
use crate::physics::heat::HOTTEST;

const STATED_TOO_COOL: WarningKind = Code::Implausible.id("stated_temperature_too_low");
const UNBEARABLE_LOAD: WarningKind = Code::LimitExceeded.id("load_destroys_wires");
const NO_LOAD: WarningKind = Code::Incomplete.id("wires_at_no_load");

impl Line {
    /// Gives each conductor that states no temperature the one that it has in the weather.
    /// `needs_resistance`: the result rests on the resistances, and not only on the sags.
    pub(in crate::model::line) fn follow_weather(
        &mut self,
        document: &LineDocument,
        needs_resistance: bool,
        findings: &mut Findings,
    ) -> Result<(), Problem> {
        let Some(climate) = Climate::read(document, findings) else {
            return findings.settle();
        };
        self.warn_of_cool_conductors(document, &climate, needs_resistance, findings)?;
        let follows = |&index: &usize| {
            let Attachment {
                attached, origin, ..
            } = self.attachments[index];
            let conductor = &self.conductors[attached.conductor];
            let matters = needs_resistance || decides_sag(document, origin);
            let is_live_phase =
                matches!(origin, Origin::Phase { .. }) && self.is_energized(attached.row);
            conductor.temperature.is_none()
                && matters
                && (conductor.has_heat_balance() || is_live_phase)
        };
        let wires: Vec<usize> = (0..self.attachments.len()).filter(follows).collect();
        let demand = self.bearable(demand(document), &climate, findings);
        let groups = self.heated(&climate, demand, wires, findings)?;
        let energized = groups.iter().find(|group| group.is_energized());
        let Some(leading) = energized.or(groups.first()) else {
            return Ok(());
        };
        let step = hottest_step(leading, &climate)?;
        if climate.is_series {
            findings.assume(
                "/weather",
                format_args!(
                    "Of the series, step {step} counts, in which the first circuit is hottest."
                ),
            );
        }
        for group in &groups {
            self.set_temperature(group, group.highest_temperature(&climate, step)?, findings);
        }
        Ok(())
    }

    /// A `load`, unless no wire could carry it. A load flow may well ask what such a load would do,
    /// so it does not keep the line from having its results.
    pub fn bearable(
        &self,
        demand: Option<Demand>,
        climate: &Climate,
        findings: &mut Findings,
    ) -> Option<Demand> {
        demand?;
        let has_balance = |&index: &usize| {
            self.conductors[self.attachments[index].attached.conductor].has_heat_balance()
        };
        let wires = (0..self.attachments.len()).filter(has_balance);
        let groups = self.heated(climate, demand, wires, &mut Findings::default());
        let is_destroyed = |group: &Heated| {
            (0..climate.steps.len()).any(|step| {
                group.reaches(climate, step, HOTTEST)
                    && group.highest_current(climate, step).pointer == "/load"
            })
        };
        if groups.ok()?.iter().any(is_destroyed) {
            let detail = "this load would destroy the wires, so their temperature, resistance and \
                          sag are those without it";
            findings.warn("/load", UNBEARABLE_LOAD, detail);
            return None;
        }
        demand
    }

    /// A stated temperature wins over the weather's, which flatters where it is the lower.
    fn warn_of_cool_conductors(
        &self,
        document: &LineDocument,
        climate: &Climate,
        needs_resistance: bool,
        findings: &mut Findings,
    ) -> Result<(), Problem> {
        /// K.
        const NOTABLE: f64 = 5.0;
        let states_temperature = |&index: &usize| {
            let Attachment {
                attached, origin, ..
            } = self.attachments[index];
            let conductor = &self.conductors[attached.conductor];
            let matters = needs_resistance || decides_sag(document, origin);
            matters && conductor.temperature.is_some() && conductor.has_heat_balance()
        };
        let indices = (0..self.attachments.len()).filter(states_temperature);
        let groups = self.heated(climate, demand(document), indices, &mut Findings::default())?;
        let Some(group) = groups.iter().find(|group| group.is_loaded()) else {
            return Ok(());
        };
        // A current that no wire stands for long is that of a fault.
        let Ok(step) = hottest_step(group, climate) else {
            return Ok(());
        };
        for group in groups.iter().filter(|group| group.is_loaded()) {
            let conductor = &self.conductors[group.conductor];
            if let (Some(stated), Ok(settled)) = (
                conductor.temperature,
                group.highest_temperature(climate, step),
            ) && settled > stated + NOTABLE
            {
                let detail = format!(
                    "resistance and sag are those at this temperature, but load and weather take \
                     the wire to {settled:.0} °C; leave it out to follow them"
                );
                findings.warn(conductor.field("temperature"), STATED_TOO_COOL, detail);
            }
        }
        Ok(())
    }

    fn set_temperature(&mut self, group: &Heated, temperature: f64, findings: &mut Findings) {
        if group.lacks_current() {
            let detail = "without a current the wires are at no load, which gives the least \
                          resistance and sag";
            findings.warn(group.current_pointer(), NO_LOAD, detail);
        }
        findings.assume(
            self.attachments[group.attachments[0]].origin,
            format_args!(
                "In this weather and at its current, the conductor is at {temperature:.1} °C."
            ),
        );
        let conductor = &self.conductors[group.conductor];
        if conductor.curve.is_none() && conductor.direct.is_none() {
            warn_of_resistance(conductor, findings);
        }
        self.conductors.push(conductor.at_temperature(temperature));
        for &index in &group.attachments {
            self.attachments[index].attached.conductor = self.conductors.len() - 1;
        }
    }
}
