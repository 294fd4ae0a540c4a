//! The wires of a line in its weather: their temperatures and their ratings.

mod follow;
mod limits;
mod stated;
mod surfaces;

pub use self::limits::{Overload, ThermalLimits};
pub use self::stated::{StatedCurrent, demand};
use super::Line;
use super::placement::Attachment;
use crate::checks::Gap;
use crate::findings::Findings;
use crate::findings::problem::{Code, Problem, WarningKind};
use crate::model::conductor::Checked;
use crate::model::study::Demand;
use crate::model::weather::Climate;
use crate::physics::heat::{Balance, HOTTEST, HeatedWire};
use crate::physics::induction::State;

const RESISTANCE_TOO_LOW: WarningKind = Code::ModelLimit.id("hot_resistance_too_low");
const UNLIKE_IN_PARALLEL: WarningKind = Code::ModelLimit.id("unlike_wires_in_parallel");
const SERIES_FOR_ONE_CIRCUIT: WarningKind = Code::Ignored.id("load_series_for_one_circuit");
const ABOVE_SERIES: WarningKind = Code::Implausible.id("current_above_load_series");

/// The current that heats a phase.
#[derive(Clone, PartialEq)]
enum Load {
    /// That of a ground wire or a dead phase.
    None,
    /// That of an energized phase for which the document gives none.
    Unknown,
    Constant(StatedCurrent),
    /// The weather's `current`, beside which the document may state a constant one.
    Series(Option<StatedCurrent>),
}

/// The wires of one conductor that carry one current.
#[derive(Clone)]
pub struct Heated {
    /// The index of the conductor.
    pub conductor: usize,
    pub wire: HeatedWire,
    /// The number of sub-conductors that share the phase's current.
    pub sharing: usize,
    load: Load,
    pub circuit: Option<usize>,
    /// Their indices.
    pub attachments: Vec<usize>,
}

impl Heated {
    pub fn balance(&self, climate: &Climate, step: usize) -> Balance<'_> {
        Balance::new(climate.method, &self.wire, &climate.steps[step])
    }

    pub fn is_energized(&self) -> bool {
        self.load != Load::None
    }

    pub fn lacks_current(&self) -> bool {
        self.load == Load::Unknown
    }

    pub fn is_loaded(&self) -> bool {
        self.is_energized() && !self.lacks_current()
    }

    /// The current of one sub-conductor, A: the series' where there is one, and 0 where none is.
    pub fn current_at(&self, climate: &Climate, step: usize) -> f64 {
        let of_phase = match (&self.load, &climate.currents) {
            (Load::Constant(current), _) => current.amperes,
            (Load::Series(_), Some(currents)) => currents[step],
            _ => 0.0,
        };
        of_phase / self.sharing as f64
    }

    /// The constant current that is above the series' in this step.
    fn above_series(&self, climate: &Climate, step: usize) -> Option<&StatedCurrent> {
        let (Load::Series(Some(constant)), Some(currents)) = (&self.load, &climate.currents) else {
            return None;
        };
        (constant.amperes > currents[step]).then_some(constant)
    }

    /// The highest current of a phase that the document states for a step.
    pub fn highest_current(&self, climate: &Climate, step: usize) -> StatedCurrent {
        let constant = self.above_series(climate, step).cloned();
        constant.unwrap_or_else(|| StatedCurrent {
            amperes: self.sharing as f64 * self.current_at(climate, step),
            pointer: self.current_pointer(),
        })
    }

    /// Where the document gives the current, or should.
    pub fn current_pointer(&self) -> String {
        match (&self.load, self.circuit) {
            (Load::Constant(current), _) => current.pointer.clone(),
            (Load::Series(_), _) | (_, None) => "/weather/current".into(),
            (_, Some(circuit)) => format!("/circuits/{circuit}/current"),
        }
    }

    /// The steady temperature at `current_at`, °C.
    pub fn temperature(&self, climate: &Climate, step: usize) -> Result<f64, Problem> {
        let current = self.current_at(climate, step);
        self.balance(climate, step)
            .temperature(current)
            .ok_or_else(|| too_hot(&self.current_pointer(), climate, step))
    }

    /// Whether `highest_current` takes the wire to this temperature or past it.
    fn reaches(&self, climate: &Climate, step: usize, temperature: f64) -> bool {
        let current = match self.above_series(climate, step) {
            Some(constant) => constant.amperes / self.sharing as f64,
            None => self.current_at(climate, step),
        };
        self.balance(climate, step).reaches(current, temperature)
    }

    /// The steady temperature at `highest_current`, °C.
    pub fn highest_temperature(&self, climate: &Climate, step: usize) -> Result<f64, Problem> {
        let Some(constant) = self.above_series(climate, step) else {
            return self.temperature(climate, step);
        };
        self.balance(climate, step)
            .temperature(constant.amperes / self.sharing as f64)
            .ok_or_else(|| too_hot(&constant.pointer, climate, step))
    }

    /// Tells that the temperatures of a series are below those that the checks take.
    pub fn warn_of_current_above_series(&self, climate: &Climate, findings: &mut Findings) {
        let mut steps = 0..climate.steps.len();
        if let Some(constant) = self.above_series(climate, 0)
            && steps.all(|step| self.above_series(climate, step).is_some())
        {
            let detail = format!(
                "the temperature is that under weather.current, but the checks take these \
                 {:.0} A, which are higher; leave out the one that does not hold",
                constant.amperes
            );
            findings.warn(&constant.pointer, ABOVE_SERIES, detail);
        }
    }

    /// The steady current of the phase at a temperature, A.
    pub fn rating(&self, climate: &Climate, step: usize, limit: f64) -> f64 {
        self.sharing as f64 * self.balance(climate, step).held_at(limit).current
    }
}

fn too_hot(at: &str, climate: &Climate, step: usize) -> Problem {
    let when = climate.when(step);
    let detail = format!(
        "held for long{when}, this current takes the wire past {HOTTEST} °C; for a fault current, \
         state the conductor's temperature"
    );
    Problem::new(at, Code::OutOfRange, detail)
}

/// Why the resistance of a hot wire may be higher than the model's.
pub fn resistance_gap(conductor: &Checked) -> Option<Gap> {
    if conductor.curve.is_none() && conductor.direct.is_none() {
        let detail = "resistance_ac is taken for every temperature, so a cold value makes the wire \
                      too cool; give resistance_ac_at";
        return Some(Gap::new(conductor.field("resistance_ac"), detail));
    }
    let detail = "the steel core under one layer adds up to 20 % of loss, which is left out; give \
                  the maker's resistance_ac_at";
    (layers_over_lossless_core(conductor) == Some(1))
        .then(|| Gap::new(conductor.field("resistance_ac_at"), detail))
}

/// The layers over a steel core whose loss no stated resistance includes.
fn layers_over_lossless_core(conductor: &Checked) -> Option<usize> {
    match conductor.internal?.stated_resistance {
        Some(_) => None,
        None => conductor.steel_cored_layers(),
    }
}

/// Tells where the resistance at the rating may be higher than the model's.
pub fn warn_of_resistance(conductor: &Checked, findings: &mut Findings) {
    if let Some(gap) = resistance_gap(conductor) {
        findings.warn(gap.pointer, RESISTANCE_TOO_LOW, gap.detail);
    } else if layers_over_lossless_core(conductor) == Some(3) {
        findings.assume(
            conductor.field("resistance_ac_at"),
            "The steel core has no loss; under three layers it can take up to 3 % off the rating.",
        );
    }
}

impl Line {
    pub fn is_energized(&self, row: usize) -> bool {
        let excitation = self.excitations.get(row);
        excitation.is_some_and(|excitation| excitation.state == State::Energized)
    }

    fn circuit_of(&self, row: usize) -> Option<usize> {
        self.circuits
            .iter()
            .position(|circuit| circuit.rows.contains(&row))
    }

    fn load_of(
        &self,
        row: usize,
        climate: &Climate,
        demand: Option<Demand>,
        findings: &mut Findings,
    ) -> Load {
        let (true, Some(circuit)) = (self.is_energized(row), self.circuit_of(row)) else {
            return Load::None;
        };
        let standing = self.standing_current(demand, circuit, row);
        if climate.currents.is_some() {
            if self.follows_series(circuit, row) {
                return Load::Series(standing);
            }
            let detail = "this circuit keeps its own current, and weather.current is the load of \
                          the first; leave this out if both carry that load";
            let at = format_args!("/circuits/{circuit}/current");
            findings.warn(at, SERIES_FOR_ONE_CIRCUIT, detail);
        }
        standing.map_or(Load::Unknown, Load::Constant)
    }

    /// The number of sub-conductors in the row of a wire.
    fn sharing(&self, attachment: &Attachment, findings: &mut Findings) -> usize {
        let own = attachment.attached;
        let positions = self.attachments.iter().map(|other| other.attached);
        let in_parallel = positions.filter(|other| other.row == own.row);
        if in_parallel.clone().any(|other| other.radius != own.radius) {
            let detail = "unlike wires in parallel are taken to share the current equally";
            findings.warn(attachment.origin, UNLIKE_IN_PARALLEL, detail);
        }
        in_parallel.map(|other| other.bundle.count).sum()
    }

    /// The wires with these indices, with those that heat alike taken together.
    pub fn heated(
        &self,
        climate: &Climate,
        demand: Option<Demand>,
        indices: impl IntoIterator<Item = usize>,
        findings: &mut Findings,
    ) -> Result<Vec<Heated>, Problem> {
        let mut groups: Vec<Heated> = Vec::new();
        for index in indices {
            let attachment = &self.attachments[index];
            let conductor = attachment.attached.conductor;
            let sharing = self.sharing(attachment, findings);
            let load = self.load_of(attachment.attached.row, climate, demand, findings);
            let circuit = self.circuit_of(attachment.attached.row);
            let alike = groups.iter_mut().find(|other| {
                other.conductor == conductor
                    && other.sharing == sharing
                    && other.load == load
                    && other.circuit == circuit
            });
            if let Some(group) = alike {
                group.attachments.push(index);
            } else if let Some(wire) = self.conductors[conductor].in_air(climate.method, findings) {
                groups.push(Heated {
                    conductor,
                    wire,
                    sharing,
                    load,
                    circuit,
                    attachments: vec![index],
                });
            }
        }
        findings.settle()?;
        Ok(groups)
    }
}

pub fn hottest_step(group: &Heated, climate: &Climate) -> Result<usize, Problem> {
    /// K. The steps of the cooling laws let a wire settle at either of two near temperatures.
    const MARGIN: f64 = 1.0;
    let mut hottest_step = 0;
    let mut highest = f64::NEG_INFINITY;
    for step in 0..climate.steps.len() {
        // Most steps are cooler than one before them, which shows without solving their balance.
        if step > 0 && !group.reaches(climate, step, highest - MARGIN) {
            continue;
        }
        let temperature = group.highest_temperature(climate, step)?;
        if temperature >= highest {
            hottest_step = step;
            highest = temperature;
        }
    }
    Ok(hottest_step)
}
