//! What another surface would do to wires whose document leaves theirs out.

use super::conditions::{Source, State};
use super::operation::Operation;
use super::set::{HotterSurface, WireSet};
use crate::checks::Gap;
use crate::findings::Findings;
use crate::findings::problem::{Code, WarningKind};
use crate::model::line::heating::{self, Heated};

const SURFACE_DECIDES: WarningKind = Code::Incomplete.id("surface_not_stated");
const ADVICE: &str = "give the conductor's emissivity and absorptivity";
/// The surface moves most ratings by a few per cent, which the assumptions cover.
const NOTABLE: f64 = 0.1;

impl Operation<'_> {
    /// `None` where no other surface makes the loaded wires hotter than they are calculated.
    pub(super) fn hotter_surface(&self, set: &WireSet) -> Option<HotterSurface> {
        let climate = self.input.climate.as_ref()?;
        let mut highest = set.hottest.as_ref()?.temperature;
        let mut hotter = None;
        let loaded = set.heated.iter().filter(|group| group.is_loaded());
        for other in loaded.flat_map(|group| self.line.other_surfaces(group)) {
            let step = heating::hottest_step(&other.group, climate).ok();
            let settled = step.and_then(|step| other.group.highest_temperature(climate, step).ok());
            let temperature = settled.map_or(Self::HOTTEST, |own| own.min(Self::HOTTEST));
            if temperature > highest {
                highest = temperature;
                let state = State {
                    source: Source::Assumed,
                    air_temperature: step.map(|step| climate.steps[step].temperature),
                    ..State::still(&format!("in operation with {}", other.name), temperature)
                };
                let detail = format!(
                    "with {} the wire reaches {temperature:.0} °C; {ADVICE}",
                    other.name
                );
                let gap = Gap::either_way(other.pointer, detail);
                hotter = Some(HotterSurface { state, gap });
            }
        }
        hotter
    }

    /// Warns where another surface takes much off the current that reaches this temperature.
    pub(super) fn warn_of_surface(&self, set: &WireSet, temperature: f64, findings: &mut Findings) {
        let Some(climate) = &self.input.climate else {
            return;
        };
        let lowest = |group: &Heated| {
            let steps = 0..climate.steps.len();
            let ratings = steps.map(|step| group.rating(climate, step, temperature));
            ratings.fold(f64::INFINITY, f64::min)
        };
        for group in &set.heated {
            let others = self.line.other_surfaces(group);
            if others.is_empty() {
                continue;
            }
            let calculated = lowest(group);
            for other in others {
                let supposed = lowest(&other.group);
                if supposed < (1.0 - NOTABLE) * calculated {
                    let detail = format!(
                        "with {}, {supposed:.0} A reach {temperature:.0} °C and not \
                         {calculated:.0} A; {ADVICE}",
                        other.name
                    );
                    return findings.warn(other.pointer, SURFACE_DECIDES, detail);
                }
            }
        }
    }
}
