//! `/earthing-study`

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use super::components::{self, RouteTotals};
use super::study::Study;
use crate::document::line::LineDocument;
use crate::document::study::EarthingPoint;
use crate::findings::job::{Job, Work};
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::report::{Assumption, Report};
use crate::findings::wording::{quoted, short, unknown};
use crate::input::Count;
use crate::input::range::Range;
use crate::model::line::sections::{self, Section};
use crate::model::line::{Line, Needs};
use crate::model::parameters::Parameters;
use crate::model::{self, CURRENT, MOST_EARTHINGS, MOST_LINE_POINTS, VOLTAGE};
use crate::output::{Complex, Real, Series, Unit};
use crate::physics::earthing::{self, Earthing, EarthingResult, Route};
use crate::physics::induction::State;
use crate::physics::matrix::{self, Phasors};
use crate::physics::search;

pub const STUDY: Study<LineDocument, EarthingStudyResponse> = Study {
    name: "earthing-study",
    summary: "Dead conductors with their earthings, along a live line",
    description: "Both couplings together. It needs a `length` or `sections`. Only the listed earthings earth a conductor.",
    calculate,
};

/// Dead conductors along a live line, with their earthings.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct EarthingStudyResponse {
    /// The highest voltage on any dead conductor, also between the points.
    worst: Option<WorstPoint>,
    /// The limit that voltages are compared with (V).
    pub touch_voltage_limit: Option<Real>,
    /// From the start of the line (km).
    pub distance: Option<Series>,
    /// One entry for each phase that is not energized.
    pub victims: Option<Vec<VictimAlong>>,
    /// One entry for each earthing, as listed.
    pub earthing: Option<Vec<EarthingDuty>>,
    /// The totals of a route that is made of sections.
    route: Option<RouteTotals>,
    /// The defaults that were used.
    assumptions: Option<Vec<Assumption>>,
    /// Exceeded limits, and input that looks like a mistake.
    pub warnings: Vec<Finding>,
}

/// The most dangerous place.
#[derive(Serialize, ToSchema)]
struct WorstPoint {
    /// The conductor.
    label: String,
    /// From the start of the line (km).
    at: Real,
    /// To remote earth (kV).
    voltage: Real,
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
    /// Whether `max_voltage` is above the touch-voltage limit.
    exceeds_touch_voltage: bool,
}

/// What one earthing carries, and what it must interrupt.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct EarthingDuty {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// The conductors that it bonds.
    conductors: Vec<String>,
    /// From the start of the line (km).
    pub at: Real,
    /// Into the earth (A).
    current: Complex,
    /// Of the bonded conductors against remote earth (kV).
    potential_rise: Complex,
    /// The highest of `open_voltages` (kV).
    open_voltage: Real,
    /// On each of its conductors when this earthing alone is taken away (kV).
    open_voltages: Vec<Complex>,
    /// Whether `potential_rise` is above the touch-voltage limit.
    exceeds_touch_voltage: bool,
    /// Whether `current` is above its limit; left out without one.
    exceeds_current: Option<bool>,
}

fn check_earthing(
    point: &EarthingPoint,
    at: &Pointer,
    line: &Line,
    victims: &[usize],
    length: f64,
    report: &mut Report,
) -> Earthing {
    let list = at.key("conductors");
    report.count(list, Count(point.conductors.len()), 1, model::MOST_WIRES);
    point.name.iter().for_each(|name| model::name(report, at.key("name"), name));
    let mut conductors = Vec::new();
    for (index, name) in point.conductors.iter().enumerate().take(model::MOST_WIRES) {
        // The phase letter ignores case, the circuit's name does not.
        let label = name.rsplit_once('.').map(|(circuit, letter)| format!("{circuit}.{}", letter.to_lowercase()));
        let row = line.phase_labels.iter().position(|other| Some(other) == label.as_ref());
        let rows = row
            .map(|row| row..row + 1)
            .or_else(|| Some(line.circuits.iter().find(|circuit| circuit.name == *name)?.rows.clone()));
        let dead: Vec<usize> = (0..victims.len())
            .filter(|&victim| rows.as_ref().is_some_and(|rows| rows.contains(&victims[victim])))
            .collect();
        match rows {
            None => report.error(
                list.index(index),
                Code::UnknownName,
                unknown("dead phase", name, victims.iter().map(|&row| line.labels[row].as_str())),
            ),
            Some(_) if dead.is_empty() => {
                report.error(list.index(index), Code::Conflict, format!("{} is energized", quoted(name)))
            }
            Some(_) if dead.iter().any(|victim| conductors.contains(victim)) => {
                report.error(list.index(index), Code::DuplicateField, format!("{} is listed twice", quoted(name)));
            }
            Some(_) => conductors.extend(dead),
        }
    }
    if point.at.bare && point.at.value > 0.0 && point.at.value < 0.002 * length {
        report.warn(
            at.key("at"),
            Code::Implausible,
            format!("a bare number is in metres, so this is {} m from the start", short(point.at.value)),
        );
    }
    let resistance = report.within(at.key("resistance"), point.resistance, &Range::new(0.0, 1e12, "ohm"));
    Earthing {
        conductors,
        at: report.within(at.key("at"), point.at, &Range::new(0.0, length * (1.0 + 1e-6), "m")).min(length),
        // Below this, the voltage from which the current would follow is lost in rounding.
        resistance: if resistance < 1e-7 { 0.0 } else { resistance },
    }
}

fn of_victims(
    line: &Line,
    section: &Section,
    victims: &[usize],
    (voltages, currents): &(Option<Phasors>, Option<Phasors>),
) -> earthing::Section {
    let admittance = line.admittance(&section.capacitance, line.frequency);
    let driven = |matrix: &matrix::ComplexMatrix, sources: &Option<Phasors>| {
        sources
            .as_ref()
            .map_or_else(|| Phasors::zeros(victims.len()), |sources| (matrix * sources).select_rows(victims))
    };
    earthing::Section {
        length: section.length,
        impedance: matrix::select(&section.impedance, victims, victims),
        admittance: matrix::select(&admittance, victims, victims),
        emf: driven(&section.impedance, currents),
        leakage: driven(&admittance, voltages),
    }
}

fn work(victims: usize, stretches: usize, earthings: usize, points: usize) -> Work {
    let evaluation = Work::algebra(victims, 0.0, 50.0) + Work::steps(1, 2500.0);
    let node = Work::algebra(victims, 200.0, 1000.0) + evaluation * 9;
    node * stretches.saturating_add(2 * earthings)
        + Work::steps(earthings * earthings * victims, 3.0)
        + evaluation * (points + 210 * victims)
        + Work::output(points * (2 * victims + 1) + 4 * earthings * victims)
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<EarthingStudyResponse, Problem> {
    let mut report = Report::new(job);
    let listed = document.earthing.as_deref().unwrap_or(&[]);
    report.count("/earthing", Count(listed.len()), 0, MOST_EARTHINGS);
    let points = report.count("/points", document.points.unwrap_or(Count(21)), 2, MOST_LINE_POINTS);
    if document.length.is_none() && document.sections.is_none() {
        report.error("/length", Code::MissingField, "the study needs the length of the parallel, or its sections");
    }
    let limits = document.limits.as_ref();
    let touch = report.optional("/limits/touch_voltage", limits.and_then(|limits| limits.touch_voltage), &VOLTAGE);
    let touch = report.or_assume(touch, 50.0, "/limits/touch_voltage", "50 V, a limit for lasting contact");
    let current_limit = report.optional("/limits/current", limits.and_then(|limits| limits.current), &CURRENT);
    let line = Line::new(
        document,
        Needs { shunt: true, series: true, sections: true, earth: true, ..Needs::default() },
        &mut report,
    )?;
    let victims = line.required_victims(&mut report)?;
    let sources = line.sources(&mut report)?;

    let least_work = work(victims.len(), document.sections.as_ref().map_or(1, Vec::len), listed.len(), points);
    let sections = match sections::solve(document, &line, least_work, job, &mut report)? {
        Some(sections) => sections,
        None => {
            job.admit(line.series_work() + line.shunt_work(&line.layout) + least_work, "/points")?;
            vec![Section::uniform(&line)?]
        }
    };
    let length: f64 = sections.iter().map(|section| section.length).sum();
    let all = Pointer::At("/earthing");
    let mut earthings = Vec::with_capacity(listed.len());
    let mut current_limits = Vec::with_capacity(listed.len());
    for (index, point) in listed.iter().enumerate() {
        earthings.push(check_earthing(point, &all.index(index), &line, &victims, length, &mut report));
        current_limits.push(
            report.optional(all.index(index).key("current_limit"), point.current_limit, &CURRENT).or(current_limit),
        );
    }
    report.settle()?;
    for (victim, &row) in victims.iter().enumerate() {
        if line.drives[row].state == State::Grounded
            && !earthings.iter().any(|earthing| earthing.conductors.contains(&victim))
        {
            let detail =
                format!("{} has the state grounded but is in no earthing, so it floats here", line.labels[row]);
            report.warn(all, Code::Ignored, detail);
        }
    }

    let stretches: Vec<_> = sections.iter().map(|section| of_victims(&line, section, &victims, &sources)).collect();
    job.admit(
        work(victims.len(), earthing::stretch_count(&stretches).min(1e15) as usize, listed.len(), points),
        "/length",
    )?;
    let route = Route::new(&stretches, &earthings);
    let solution = route.solve(|| job.proceed().is_ok())?;
    let peaks = solution.peaks();
    let distances = || search::evenly_spaced(0.0, length, points);
    let along =
        distances().filter(|_| job.wants("victims")).map(|distance| job.proceed().map(|()| solution.at(distance)));
    let along: Vec<(Phasors, Phasors)> = along.collect::<Result<_, _>>()?;

    let units = line.units;
    let worst = (0..victims.len()).max_by(|&left, &right| peaks[left][0].1.total_cmp(&peaks[right][0].1)).unwrap_or(0);
    let (worst_at, worst_voltage) = peaks[worst][0];
    if worst_voltage > touch {
        let [voltage, place, touch] = [worst_voltage, worst_at / 1e3, touch].map(short);
        let detail = format!(
            "{} reaches {voltage} V at {place} km, above the touch-voltage limit of {touch} V",
            line.labels[victims[worst]]
        );
        report.warn("/limits/touch_voltage", Code::LimitExceeded, detail);
    }
    let victim = |(victim, &row): (usize, &usize)| {
        let [(place, voltage), (_, current)] = peaks[victim];
        VictimAlong {
            label: line.labels[row].clone(),
            voltage: units.series(Unit::HIGH_VOLTAGE, along.iter().map(|(voltages, _)| voltages[victim].norm())),
            current: units.series(Unit::CURRENT, along.iter().map(|(_, currents)| currents[victim].norm())),
            max_voltage: units.real(Unit::HIGH_VOLTAGE, voltage),
            max_voltage_at: units.real(Unit::DISTANCE, place),
            max_current: units.real(Unit::CURRENT, current),
            exceeds_touch_voltage: voltage > touch,
        }
    };
    let duty = |(index, result): (usize, &EarthingResult)| {
        let exceeds_current = current_limits[index].map(|limit| result.current.norm() > limit);
        if exceeds_current == Some(true) {
            report.warn(
                all.index(index),
                Code::LimitExceeded,
                format!("it carries {} A, above its limit", short(result.current.norm())),
            );
        }
        EarthingDuty {
            name: listed[index].name.clone(),
            conductors: earthings[index]
                .conductors
                .iter()
                .map(|&victim| line.labels[victims[victim]].clone())
                .collect(),
            at: units.real(Unit::DISTANCE, earthings[index].at),
            current: units.complex(Unit::CURRENT, result.current),
            potential_rise: units.complex(Unit::HIGH_VOLTAGE, result.voltage),
            open_voltage: units.real(
                Unit::HIGH_VOLTAGE,
                result.open_voltages.iter().map(|voltage| voltage.norm()).fold(0.0, f64::max),
            ),
            open_voltages: result
                .open_voltages
                .iter()
                .map(|&voltage| units.complex(Unit::HIGH_VOLTAGE, voltage))
                .collect(),
            exceeds_touch_voltage: result.voltage.norm() > touch,
            exceeds_current,
        }
    };
    let duties: Vec<EarthingDuty> = solution.earthings.iter().enumerate().map(duty).collect();
    let (assumptions, warnings) = report.finish();
    Ok(EarthingStudyResponse {
        worst: job.part("worst", || WorstPoint {
            label: line.labels[victims[worst]].clone(),
            at: units.real(Unit::DISTANCE, worst_at),
            voltage: units.real(Unit::HIGH_VOLTAGE, worst_voltage),
        }),
        touch_voltage_limit: job.part("touch_voltage_limit", || units.real(Unit::VOLTAGE, touch)),
        distance: job.part("distance", || units.series(Unit::DISTANCE, distances())),
        victims: job.part("victims", || victims.iter().enumerate().map(victim).collect()),
        earthing: job.part("earthing", || duties),
        route: job.part_of("route", document.sections.as_ref(), |_| {
            components::route_totals(&Parameters::of_section(&line, Some(length), sections::mean(&sections)), length)
        }),
        assumptions,
        warnings,
    })
}
