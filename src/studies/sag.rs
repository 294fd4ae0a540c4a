//! Sag, tension and clearance of an overhead line's wires in several states of the weather.

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use super::study::Study;
use crate::document::line::LineDocument;
use crate::document::operation::Condition;
use crate::findings::job::Job;
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::report::{Assumption, Report};
use crate::findings::wording::{quoted, short};
use crate::findings::work::Work;
use crate::input::Count;
use crate::input::range::Range;
use crate::model::conductor::Checked;
use crate::model::line::heating::{self, Limits};
use crate::model::line::placement::Hanging;
use crate::model::line::stringing::Spanned;
use crate::model::line::{Line, Needs};
use crate::model::weather::Climate;
use crate::model::{self, TEMPERATURE};
use crate::output::{Real, Unit, Units};
use crate::physics::catenary::{GRAVITY, Loading};
use crate::physics::search;

pub const STUDY: Study<LineDocument, SagResponse> = Study {
    name: "sag",
    summary: "Sag, tension and clearance of an overhead line",
    description: "The change of state of each strung wire with temperature, ice, wind and creep, and the highest temperature and current that a clearance allows.",
    calculate,
};

const MOST_CONDITIONS: usize = 200;
/// The NESC's limit on the tension under its loads, as a share of the rated strength.
const HIGH_TENSION: f64 = 0.6;

/// The wires of an overhead line in their spans.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct SagResponse {
    /// One entry a circuit. Each value is that of its worst wire.
    circuits: Option<Vec<WireSag>>,
    /// One entry a ground wire.
    ground_wires: Option<Vec<WireSag>>,
    /// The defaults that were used.
    assumptions: Option<Vec<Assumption>>,
    /// Exceeded limits, and input that looks like a mistake.
    warnings: Vec<Finding>,
}

/// A circuit or a ground wire. One without `stringing` has only its name.
#[skip_serializing_none]
#[derive(Default, Serialize, ToSchema)]
struct WireSag {
    /// Its name.
    name: String,
    /// The span that decides the tension (m).
    ruling_span: Option<Real>,
    /// Of the bare wire (N/m).
    weight: Option<Real>,
    /// Over the whole cross-section (GPa).
    elastic_modulus: Option<Real>,
    /// Of the whole rope (1/K).
    thermal_expansion: Option<Real>,
    /// The tension at which it breaks (kN).
    rated_strength: Option<Real>,
    /// At which the bare wire comes down to `min_clearance` (°C). Left out above 400 °C, and where no temperature keeps it.
    highest_temperature: Option<Real>,
    /// The steady current of a phase that reaches that temperature, or the thermal limit if that is lower, in the worst step of the weather (A).
    highest_current: Option<Real>,
    /// One entry a condition.
    conditions: Vec<SagState>,
}

/// A wire in one condition.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
struct SagState {
    /// The condition's name.
    name: String,
    /// Of the wire (°C).
    temperature: Real,
    /// Horizontal, of one sub-conductor (kN).
    tension: Real,
    /// In the plane of the swing (m).
    sag: Real,
    /// Of the lowest point, over ground that follows the line between the supports (m).
    clearance: Real,
    /// Whether the clearance is below `min_clearance`.
    too_low: Option<bool>,
    /// At the higher support (kN).
    support_tension: Real,
    /// That tension over the rated strength.
    share_of_strength: Option<f64>,
    /// The resultant of weight, ice and wind (N/m).
    load: Real,
    /// From the vertical (deg).
    swing: Real,
}

#[derive(Clone)]
struct State {
    name: String,
    temperature: f64,
    loading: Loading,
}

fn still(name: &str, temperature: f64) -> State {
    State { name: name.into(), temperature, loading: Loading::default() }
}

fn read_condition(index: usize, condition: &Condition, report: &mut Report) -> State {
    let all = Pointer::At("/conditions");
    let at = all.index(index);
    let temperature = report.within(at.key("temperature"), condition.temperature, &TEMPERATURE);
    condition.name.iter().for_each(|name| model::name(report, at.key("name"), name));
    let ice = report.optional(at.key("ice"), condition.ice, &Range::new(0.0, 0.3, "m")).unwrap_or(0.0);
    let density = report.optional(at.key("ice_density"), condition.ice_density, &Range::new(50.0, 1000.0, "kg/m³"));
    report.ignore(at, &[("ice_density", density.is_some() && ice == 0.0)], "the condition has no ice");
    let loading = Loading {
        ice,
        ice_density: if ice > 0.0 {
            report.or_assume(density, 913.0, at.key("ice_density"), "The ice is glaze of 913 kg/m³.")
        } else {
            0.0
        },
        wind_pressure: report
            .optional(at.key("wind_pressure"), condition.wind_pressure, &Range::new(0.0, 1e4, "Pa"))
            .unwrap_or(0.0),
        added: GRAVITY
            * report
                .optional(at.key("added_load"), condition.added_load, &Range::new(0.0, 50.0, "kg/m"))
                .unwrap_or(0.0),
    };
    State {
        name: condition.name.clone().unwrap_or_else(|| format!("{} °C", short(temperature))), temperature, loading
    }
}

struct Wire<'a> {
    hanging: &'a Hanging,
    conductor: &'a Checked,
    spanned: Spanned,
}

impl Wire<'_> {
    /// `drop` is how far it sags below its supports.
    fn clearance(&self, drop: f64) -> f64 {
        Hanging { sag: drop, ..*self.hanging }.clearance()
    }

    fn in_state(&self, state: &State, units: Units, report: &mut Report) -> SagState {
        let Spanned { strung, span, min_clearance, at } = &self.spanned;
        let (load, swing) = state.loading.on(&strung.wire);
        let tension = strung.tension_at(state.temperature, load);
        let (sag, support_tension) = (span.sag(tension / load), tension * span.support_factor(tension / load));
        let (clearance, share) =
            (self.clearance(sag * swing.cos()), self.conductor.strength().map(|strength| support_tension / strength));
        let name = quoted(&state.name);
        if clearance < min_clearance.unwrap_or(0.0) {
            report.warn(at, Code::LimitExceeded, format!("in {name} the lowest wire has too little clearance"));
        }
        if let Some(share) = share.filter(|&share| share > HIGH_TENSION) {
            let code = if share > 1.0 { Code::LimitExceeded } else { Code::ModelLimit };
            report.warn(at, code, format!("in {name} the tension is {:.0} % of the rated strength; above 60 % the wire stretches for good, and then sags more", 100.0 * share));
        }
        if span.low_point(tension / load) < 0.0 {
            report.warn(
                format_args!("{at}/rise"),
                Code::Implausible,
                format!("in {name} the wire lifts the lower support"),
            );
        }
        self.spanned.warn_if_hot(self.conductor, state.temperature, report);
        SagState {
            name: state.name.clone(),
            temperature: units.real(Unit::TEMPERATURE, state.temperature),
            tension: units.real(Unit::FORCE, tension),
            sag: units.real(Unit::LENGTH, sag),
            clearance: units.real(Unit::LENGTH, clearance),
            too_low: min_clearance.map(|least| clearance < least),
            support_tension: units.real(Unit::FORCE, support_tension),
            share_of_strength: share,
            load: units.real(Unit::LOAD, load),
            swing: units.real(Unit::DEGREES, swing.to_degrees()),
        }
    }

    /// Infinite where the clearance holds at every temperature, and negative infinity where at none.
    fn highest_temperature(&self) -> Option<f64> {
        let least = self.spanned.min_clearance?;
        let too_low = |temperature: f64| self.clearance(self.spanned.sag_at(temperature)) < least;
        Some(match (too_low(TEMPERATURE.low), too_low(TEMPERATURE.high)) {
            (true, _) => f64::NEG_INFINITY,
            (_, false) => f64::INFINITY,
            _ => search::boundary(TEMPERATURE.high, TEMPERATURE.low, 30, too_low),
        })
    }
}

struct Survey<'a> {
    document: &'a LineDocument,
    line: &'a Line,
    listed: Option<Vec<State>>,
    climate: Option<Climate>,
    limits: Limits,
    job: &'a Job,
}

impl Survey<'_> {
    /// The highest temperature that the wires of these rows have in operation, if the document tells it.
    fn operating_temperature(&self, wires: &[Wire], report: &mut Report) -> Result<Option<f64>, Problem> {
        let mut hottest = wires.iter().filter_map(|wire| wire.conductor.temperature).reduce(f64::max);
        let Some(climate) = &self.climate else { return Ok(hottest) };
        let follows = |hanging: &Hanging| {
            wires.iter().any(|wire| {
                wire.hanging.origin == hanging.origin
                    && wire.conductor.temperature.is_none()
                    && wire.conductor.internal.is_some()
            })
        };
        for group in
            self.line.heated(climate, follows, report)?.iter().filter(|group| group.current_at(climate, 0).is_some())
        {
            self.job.proceed()?;
            for step in 0..climate.steps.len() {
                let temperature = group.temperature(climate, step)?;
                hottest = Some(hottest.map_or(temperature, |other| other.max(temperature)));
            }
        }
        Ok(hottest)
    }

    fn states(&self, wires: &[Wire], is_circuit: bool, report: &mut Report) -> Result<Vec<State>, Problem> {
        if let Some(listed) = &self.listed {
            return Ok(listed.clone());
        }
        let limits = if is_circuit { self.limits } else { Limits::default() };
        let known = [
            ("as strung", Some(wires[0].spanned.strung.temperature)),
            ("in operation", self.operating_temperature(wires, report)?),
            ("at the thermal limit", limits.steady),
            ("in an emergency", limits.overload.map(|overload| overload.limit)),
        ];
        let states: Vec<State> =
            known.into_iter().filter_map(|(name, temperature)| Some(still(name, temperature?))).collect();
        if states.len() == 1 && is_circuit {
            report.warn(
                "/conditions",
                Code::Incomplete,
                "only the state as strung is known, and a hot or iced wire hangs lower; list conditions",
            );
        }
        Ok(states)
    }

    fn highest_current(&self, wires: &[Wire], temperature: f64, report: &mut Report) -> Result<Option<f64>, Problem> {
        let Some(climate) = &self.climate else { return Ok(None) };
        let limit = temperature.min(self.limits.steady.unwrap_or(TEMPERATURE.high)).max(TEMPERATURE.low);
        let groups = self.line.heated(
            climate,
            |hanging| wires.iter().any(|wire| wire.hanging.origin == hanging.origin),
            report,
        )?;
        groups.iter().for_each(|group| heating::doubt_resistance(&self.line.conductors[group.conductor], report));
        Ok(groups
            .iter()
            .flat_map(|group| (0..climate.steps.len()).map(move |step| group.rating(climate, step, limit)))
            .reduce(f64::min))
    }

    fn of_rows(&self, name: &str, rows: std::ops::Range<usize>, report: &mut Report) -> Result<WireSag, Problem> {
        let (line, units, is_circuit) = (self.line, self.line.units, rows.start < self.line.drives.len());
        let mut wires = Vec::new();
        for hanging in line.hangings.iter().filter(|hanging| rows.contains(&hanging.attached.row)) {
            let conductor = &line.conductors[hanging.attached.conductor];
            wires.extend(Spanned::read(self.document, hanging, conductor, report).map(|spanned| Wire {
                hanging,
                conductor,
                spanned,
            }));
        }
        report.settle().and_then(|()| self.job.proceed())?;
        let Some(Wire { conductor, spanned, .. }) = wires.first() else {
            return Ok(WireSag { name: name.into(), ..WireSag::default() });
        };
        let states = self.states(&wires, is_circuit, report)?;
        let conditions = states
            .iter()
            .filter_map(|state| wires.iter().map(|wire| wire.in_state(state, units, report)).reduce(worse))
            .collect();
        let highest = wires.iter().filter_map(Wire::highest_temperature).reduce(f64::min);
        let current = highest
            .filter(|_| is_circuit)
            .map(|highest| self.highest_current(&wires, highest, report))
            .transpose()?
            .flatten();
        Ok(WireSag {
            name: name.into(),
            ruling_span: Some(units.real(Unit::LENGTH, spanned.strung.ruling.length)),
            weight: Some(units.real(Unit::LOAD, spanned.strung.wire.weight)),
            elastic_modulus: conductor
                .whole_area()
                .map(|area| units.real(Unit::MODULUS, spanned.strung.wire.stiffness / area)),
            thermal_expansion: Some(units.real(Unit::PER_KELVIN, spanned.strung.wire.expansion)),
            rated_strength: conductor.strength().map(|strength| units.real(Unit::FORCE, strength)),
            highest_temperature: highest
                .filter(|highest| highest.is_finite())
                .map(|highest| units.real(Unit::TEMPERATURE, highest)),
            highest_current: current.map(|current| units.real(Unit::CURRENT, current)),
            conditions,
        })
    }
}

/// The lower of two wires, with the tensions of the more strained.
fn worse(first: SagState, second: SagState) -> SagState {
    let strain = |state: &SagState| state.share_of_strength.unwrap_or(state.support_tension.value);
    let (lower, other) = if second.clearance.value < first.clearance.value { (second, first) } else { (first, second) };
    if strain(&other) > strain(&lower) {
        return SagState {
            tension: other.tension,
            support_tension: other.support_tension,
            share_of_strength: other.share_of_strength,
            ..lower
        };
    }
    lower
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<SagResponse, Problem> {
    let mut report = Report::new(job);
    let listed = document.conditions.as_ref().map(|conditions| {
        let count = report.count("/conditions", Count(conditions.len()), 1, MOST_CONDITIONS);
        conditions
            .iter()
            .take(count)
            .enumerate()
            .map(|(index, condition)| read_condition(index, condition, &mut report))
            .collect::<Vec<_>>()
    });
    if document.circuits.iter().all(|circuit| circuit.stringing.is_none())
        && document.ground_wires.iter().flatten().all(|wire| wire.stringing.is_none())
    {
        report.error(
            "/circuits/0/stringing",
            Code::MissingField,
            "the sag needs the stringing of a circuit or a ground wire",
        );
    }
    let (climate, limits) = (Climate::read(document, &mut report), Limits::read(document, &mut report));
    let line = Line::new(document, Needs { own_state: true, earth: true, ..Needs::default() }, &mut report)?;
    let (states, steps) =
        (listed.as_ref().map_or(4, Vec::len), climate.as_ref().map_or(0, |climate| climate.steps.len()));
    let each_wire = Work::steps(states + 32, 3e3) + Work::steps(steps, 200.0) + Work::output(12 * states);
    job.admit(each_wire * line.hangings.len(), "/conditions")?;
    let survey = Survey { document, line: &line, listed, climate, limits, job };
    let circuits = line
        .circuits
        .iter()
        .map(|circuit| survey.of_rows(&circuit.name, circuit.rows.clone(), &mut report))
        .collect::<Result<_, _>>()?;
    let rows = line.drives.len()..line.labels.len();
    let ground_wires =
        rows.map(|row| survey.of_rows(&line.labels[row], row..row + 1, &mut report)).collect::<Result<_, _>>()?;
    let (assumptions, warnings) = report.finish();
    Ok(SagResponse {
        circuits: job.part("circuits", || circuits),
        ground_wires: job.part("ground_wires", || ground_wires),
        assumptions,
        warnings,
    })
}
