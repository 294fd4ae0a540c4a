//! The states that a document allows its wires: as strung, in operation, at the thermal limit, in
//! an emergency and in each condition. Ratings, sags, fields and exports are all judged from these.

use std::ops::Range;

use super::conditions::{self, Source, State};
use super::moves::{Moves, gap_of_unknown_names};
use super::set::{Hottest, HungWire, WireSet};
use super::spanned::{Spanned, states_min_clearance, states_sag};
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::checks::Gap;
use crate::document::limits::Limits;
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::findings::problem::Problem;
use crate::model::line::Line;
use crate::model::line::heating::{self, Heated, ThermalLimits};
use crate::model::study::{self, Demand};
use crate::model::weather::Climate;

/// °C. A cooler state cannot be the hottest that a live wire gets.
const WARM: f64 = 40.0;
/// As strung, in operation, at the thermal limit, in an emergency, in the cold, and on a hot day
/// or with another surface.
const MAX_IMPLIED_STATES: usize = 6;

/// What a document says of its line's operation, apart from the stringing.
pub struct OperatingInput {
    pub climate: Option<Climate>,
    pub limits: ThermalLimits,
    pub demand: Option<Demand>,
    is_load_unbearable: bool,
    /// The document's own limit, m.
    pub wire_clearance: Option<f64>,
    conditions: Vec<State>,
}

impl OperatingInput {
    pub fn read(document: &LineDocument, findings: &mut Findings) -> Self {
        let wire_clearance = document
            .limits
            .as_ref()
            .and_then(|limits| limits.wire_clearance);
        Self {
            wire_clearance: Limits::WIRE_CLEARANCE.optional("/limits", wire_clearance, findings),
            climate: Climate::read(document, findings),
            limits: ThermalLimits::read(document, findings),
            demand: document
                .load
                .as_ref()
                .map(|load| study::demand(load, findings)),
            is_load_unbearable: false,
            conditions: conditions::listed(document, findings),
        }
    }

    fn drop_unbearable_load(&mut self, line: &Line, findings: &mut Findings) {
        let (Some(climate), Some(_)) = (&self.climate, self.demand) else {
            return;
        };
        self.demand = line.bearable(self.demand, climate, findings);
        self.is_load_unbearable = self.demand.is_none();
    }

    pub fn state_count(&self) -> usize {
        self.conditions.len() + MAX_IMPLIED_STATES
    }

    pub fn step_count(&self) -> usize {
        self.climate
            .as_ref()
            .map_or(0, |climate| climate.steps.len())
    }
}

/// A line with the states that its document allows.
pub struct Operation<'a> {
    pub line: &'a Line,
    pub input: OperatingInput,
    /// The circuits, and then the ground wires.
    pub sets: Vec<WireSet>,
    /// Of all steps of the weather, °C.
    pub coldest_air: Option<f64>,
}

/// Findings of their own, with the settings of these.
fn apart(findings: &Findings) -> Findings {
    let mut own = if findings.lists_assumptions() {
        Findings::with_assumptions()
    } else {
        Findings::default()
    };
    own.imperial = findings.imperial;
    own
}

/// Takes over the warnings, and the assumptions that are not listed yet.
fn adopt(own: Findings, findings: &mut Findings) {
    let (assumptions, warnings) = own.finish();
    for assumption in assumptions.unwrap_or_default() {
        if !findings.assumptions().contains(&assumption) {
            findings.assume(assumption.pointer, assumption.detail);
        }
    }
    for warning in warnings {
        findings.add_warning(warning);
    }
}

impl<'a> Operation<'a> {
    pub fn new(
        document: &LineDocument,
        line: &'a Line,
        mut input: OperatingInput,
        job: &Job,
        findings: &mut Findings,
    ) -> Result<Self, Problem> {
        input.drop_unbearable_load(line, findings);
        let mut operation = Self {
            line,
            coldest_air: input.climate.as_ref().map(Climate::coldest_air),
            input,
            sets: Vec::new(),
        };
        let circuits = line
            .circuits
            .iter()
            .map(|circuit| (&circuit.name, circuit.rows.clone()));
        let ground_rows = line.excitations.len()..line.labels.len();
        let ground_wires = ground_rows.map(|row| (&line.labels[row], row..row + 1));
        for (index, (name, rows)) in circuits.chain(ground_wires).enumerate() {
            let circuit = (index < line.circuits.len()).then_some(index);
            let set = operation.read_set(document, name, circuit, rows, findings)?;
            operation.sets.push(set);
        }
        job.admit(operation.work(), operation.largest_input())?;

        let mut sets = std::mem::take(&mut operation.sets);
        for set in &mut sets {
            job.proceed()?;
            operation.find_hottest(set)?;
            set.hotter_surface = operation.hotter_surface(set);
            operation.list_states(set, findings)?;
        }
        Ok(Self { sets, ..operation })
    }

    /// For a line that has followed its weather and stringing, and so has told of them already.
    pub fn of_followed_line(
        document: &LineDocument,
        line: &'a Line,
        job: &Job,
        findings: &mut Findings,
    ) -> Result<Self, Problem> {
        let mut own = apart(findings);
        let input = OperatingInput::read(document, &mut own);
        own.settle()?;
        let operation = Self::new(document, line, input, job, &mut own)?;
        adopt(own, findings);
        Ok(operation)
    }

    /// Refuses a faulty stringing, for a result that cannot do without the sag.
    pub fn require_stringing(&self) -> Result<(), Problem> {
        let mut findings = Findings::default();
        let faults = self
            .sets
            .iter()
            .filter_map(|set| set.stringing_fault.as_ref());
        for error in faults.flat_map(|fault| &fault.errors) {
            findings.error(&error.pointer, error.code, &error.detail);
        }
        findings.settle()
    }

    pub fn circuits(&self) -> &[WireSet] {
        &self.sets[..self.line.circuits.len()]
    }

    pub fn heated_count(&self) -> usize {
        self.sets.iter().map(|set| set.heated.len()).sum()
    }

    /// That of finding the states, and of judging each wire and its permitted current in them.
    pub fn work(&self) -> Work {
        let strung: usize = self.sets.iter().map(|set| set.strung_wires().count()).sum();
        let changes_of_state = 8 * self.input.state_count() + 128;
        Work::steps(changes_of_state * strung, 3e3)
            + Work::steps(self.input.step_count() * self.heated_count(), 700.0)
    }

    /// The pointer of what makes the work large.
    pub fn largest_input(&self) -> &'static str {
        if self.input.step_count() > self.input.state_count() {
            "/weather"
        } else {
            "/conditions"
        }
    }

    fn read_set(
        &self,
        document: &LineDocument,
        name: &str,
        circuit: Option<usize>,
        mut rows: Range<usize>,
        findings: &mut Findings,
    ) -> Result<WireSet, Problem> {
        // A rating or a field can do without the sag, so a faulty stringing refuses nothing here.
        let mut of_stringing = apart(findings);
        let mut wires = Vec::new();
        for (index, attachment) in self.line.attachments.iter().enumerate() {
            if rows.contains(&attachment.attached.row) {
                let conductor = &self.line.conductors[attachment.attached.conductor];
                wires.push(HungWire {
                    attachment: *attachment,
                    index,
                    spanned: Spanned::read(
                        document,
                        attachment.origin,
                        conductor,
                        &mut of_stringing,
                    ),
                    stated_sag: states_sag(document, attachment.origin).then_some(attachment.sag),
                    moves: Moves::of(document, self.line, attachment),
                });
            }
        }
        let stringing_fault = of_stringing.settle().err();
        if stringing_fault.is_some() {
            wires.iter_mut().for_each(|wire| wire.spanned = None);
        } else {
            adopt(of_stringing, findings);
        }

        let mut set = WireSet {
            name: name.into(),
            at: wires
                .first()
                .map(|wire| wire.attachment.origin.owner())
                .unwrap_or_default(),
            circuit,
            is_energized: rows.any(|row| self.line.is_energized(row)),
            has_min_clearance: wires
                .iter()
                .any(|wire| states_min_clearance(document, wire.attachment.origin)),
            wires,
            stringing_fault,
            heated: Vec::new(),
            hottest: None,
            hotter_surface: None,
            states: Vec::new(),
            gaps: Vec::new(),
        };
        set.gaps.extend(self.load_gap(&set));
        set.gaps.extend(self.heat_balance_gap(document, &set));
        set.gaps.extend(gap_of_unknown_names(document, self.line));
        if let Some(climate) = &self.input.climate
            && (circuit.is_some() || set.spanned().is_some())
        {
            set.heated = self.heated(&set, climate, findings)?;
        }
        Ok(set)
    }

    fn heated(
        &self,
        set: &WireSet,
        climate: &Climate,
        findings: &mut Findings,
    ) -> Result<Vec<Heated>, Problem> {
        let has_balance = |wire: &HungWire| {
            self.line.conductors[wire.attachment.attached.conductor].has_heat_balance()
        };
        if !set.wires.iter().all(has_balance) {
            return Ok(Vec::new());
        }
        let indices = set.wires.iter().map(|wire| wire.index);
        self.line
            .heated(climate, self.input.demand, indices, findings)
    }

    /// Without a heat balance, only a stated rating tells that a current keeps the thermal limit.
    fn heat_balance_gap(&self, document: &LineDocument, set: &WireSet) -> Option<Gap> {
        let circuit = set.circuit?;
        self.input.limits.steady?;
        if self
            .conductors(set)
            .all(|conductor| conductor.has_heat_balance())
        {
            return None;
        }
        let current = self.line.highest_stated_current(document, circuit)?.amperes;
        let rating = document.circuits[circuit].rating;
        let detail = format!(
            "the wire is covered or has no resistance, so {current:.0} A may take it past its \
             thermal limit; state a rating that is at least this"
        );
        (current > rating.map_or(0.0, |rating| rating.value))
            .then(|| Gap::new(format_args!("{}/rating", set.at), detail))
    }

    /// Why the current of the document's `load` is not known.
    pub fn load_gap(&self, set: &WireSet) -> Option<Gap> {
        if self.input.is_load_unbearable && set.is_energized {
            let detail = "the load is left out, since it would destroy the wires";
            return Some(Gap::new("/load", detail));
        }
        self.line.load_gap(self.input.demand, set.circuit?)
    }

    fn find_hottest(&self, set: &mut WireSet) -> Result<(), Problem> {
        let Some(climate) = &self.input.climate else {
            return Ok(());
        };
        for group in set.heated.iter().filter(|group| !group.lacks_current()) {
            let states_temperature = self.line.conductors[group.conductor].temperature.is_some();
            let step = match heating::hottest_step(group, climate) {
                Ok(step) => step,
                // With a stated temperature, such a current is that of a fault.
                Err(_) if states_temperature => {
                    let detail = "held for long, this current would destroy the wire";
                    set.gaps.push(Gap::new(group.current_pointer(), detail));
                    continue;
                }
                Err(too_hot) => return Err(too_hot),
            };
            let temperature = group.highest_temperature(climate, step)?;
            if set
                .hottest
                .as_ref()
                .is_none_or(|other| temperature > other.temperature)
            {
                set.hottest = Some(Hottest {
                    temperature,
                    step,
                    current: group.highest_current(climate, step),
                });
            }
        }
        Ok(())
    }

    /// The higher of the conductors' stated temperature and the one from load and weather.
    fn in_operation(&self, set: &WireSet) -> Option<State> {
        let stated = set.wires.iter().filter_map(|wire| {
            self.line.conductors[wire.attachment.attached.conductor].temperature
        });
        let under_load = set.hottest.as_ref().map(|hottest| hottest.temperature);
        let temperature = stated.chain(under_load).reduce(f64::max)?;
        let air = set.hottest.as_ref().zip(self.input.climate.as_ref());
        Some(State {
            air_temperature: air.map(|(hottest, climate)| climate.steps[hottest.step].temperature),
            ..State::still("in operation", temperature)
        })
    }

    fn list_states(&self, set: &mut WireSet, findings: &mut Findings) -> Result<(), Problem> {
        let Some(spanned) = set.spanned() else {
            return Ok(());
        };
        let ThermalLimits { steady, overload } = self.input.limits;
        let mut states = vec![State::still("as strung", spanned.strung.temperature)];
        states.extend(self.in_operation(set));
        if set.circuit.is_some() {
            states.extend(steady.map(|limit| State::still("at the thermal limit", limit)));
            states.extend(overload.map(|overload| State::still("in an emergency", overload.limit)));
        }
        states.extend_from_slice(&self.input.conditions);
        if let Some(coldest) = self.coldest_air
            && coldest < spanned.strung.temperature
        {
            states.push(State {
                source: Source::Cold,
                air_temperature: Some(coldest),
                ..State::still("without load in the coldest air", coldest)
            });
        }
        states.extend(
            set.hotter_surface
                .as_ref()
                .map(|hotter| hotter.state.clone()),
        );
        set.states = states;
        if set.is_energized {
            self.bound_temperature(set, findings)?;
        }
        Ok(())
    }

    /// What stands in for the weather, if the document states a load that can be followed in it.
    fn on_hot_day(&self, set: &WireSet, findings: &Findings) -> Result<Option<State>, Problem> {
        let hot_day = Climate::hot_day();
        let groups = self.heated(set, &hot_day, &mut apart(findings))?;
        let temperature = |group: &Heated| group.temperature(&hot_day, 0).unwrap_or(Self::HOTTEST);
        let loaded = groups.iter().filter(|group| group.is_loaded());
        let hottest = loaded.map(temperature).reduce(f64::max);
        // Without a limit, a phase whose current is not known may be hotter than any other.
        if self.input.limits.is_empty() && groups.iter().any(Heated::lacks_current) {
            return Ok(None);
        }
        Ok(hottest.map(|hottest| State {
            source: Source::Assumed,
            air_temperature: Some(hot_day.coldest_air()),
            ..State::still("under its load on a hot day", hottest.max(WARM))
        }))
    }

    /// A load may take a live wire past its thermal limit. Without a limit, the load or a hot
    /// condition must tell how hot it gets.
    fn bound_temperature(&self, set: &mut WireSet, findings: &mut Findings) -> Result<(), Problem> {
        if self.input.climate.is_none()
            && let Some(state) = self.on_hot_day(set, findings)?
        {
            let limit = self.input.limits.steady;
            if limit.is_none_or(|limit| state.temperature > limit) {
                set.states.push(state);
            }
            return Ok(());
        }
        if !self.input.limits.is_empty() {
            if set.heated.iter().any(Heated::is_loaded) {
                set.gaps.extend(self.temperature_gaps(set));
            }
            return Ok(());
        }
        if !set.heated.is_empty() && !set.heated.iter().any(Heated::lacks_current) {
            set.gaps.extend(self.temperature_gaps(set));
            return Ok(());
        }
        let is_hot =
            |state: &State| state.temperature >= WARM && state.loading.wind_pressure == 0.0;
        if !set.states.iter().any(is_hot) {
            let detail = format!(
                "nothing tells how hot {} gets; give thermal.max_temperature, or a hot condition \
                 in still air",
                set.name
            );
            set.gaps.push(Gap::new("/thermal/max_temperature", detail));
        }
        Ok(())
    }

    /// Why the wires may be hotter under their load than the heat balance says.
    pub fn temperature_gaps(&self, set: &WireSet) -> Vec<Gap> {
        let mut gaps = self
            .input
            .climate
            .as_ref()
            .map_or(Vec::new(), |climate| climate.gaps.clone());
        let mut conductors = set
            .heated
            .iter()
            .map(|group| &self.line.conductors[group.conductor]);
        gaps.extend(conductors.find_map(heating::resistance_gap));
        gaps
    }
}
