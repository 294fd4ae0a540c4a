//! `/phasing`

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use super::field_points::Points;
use super::study::Study;
use crate::document::line::LineDocument;
use crate::document::study::{Criterion, PhaseOrder};
use crate::findings::job::{Job, Work};
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::report::{Assumption, Report};
use crate::input::Named;
use crate::model::line::Line;
use crate::model::line::span::{self, Electrostatics};
use crate::output::{Real, Unit};
use crate::physics::induction::{self, State};
use crate::physics::matrix::{ComplexMatrix, Phasors, RealMatrix};
use crate::physics::sequence::BALANCED;
use crate::physics::{Complex64, ONE, Solved, Unsolvable, ZERO, fields, phasing};

pub const STUDY: Study<LineDocument, PhasingResponse> = Study {
    name: "phasing",
    summary: "The best phase arrangement",
    description: "Ranks the arrangements of 2 to 7 three-phase circuits by the document's `rank_by`.",
    calculate,
};

const MOST_CIRCUITS: usize = 7;

/// The phase arrangements of a line, the best first.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct PhasingResponse {
    /// The criterion that was used.
    rank_by: Option<&'static str>,
    /// The first three-phase circuit stays as it is, and each other takes its six orders.
    arrangements: Option<Vec<Arrangement>>,
    /// The defaults that were used.
    assumptions: Option<Vec<Assumption>>,
    /// Input that is possible but looks like a mistake.
    warnings: Vec<Finding>,
}

/// One arrangement, with every measure that the document allows.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
struct Arrangement {
    /// From 1. Equal values share a rank.
    rank: usize,
    /// Whether it is the document's own.
    as_given: bool,
    /// One entry a three-phase circuit.
    circuits: Vec<CircuitOrder>,
    /// The highest resultant on the profile (uT).
    magnetic: Option<Real>,
    /// The highest resultant on the profile (kV/m).
    electric: Option<Real>,
    /// The highest ratio of negative- to positive-sequence voltage drop in a circuit, a plain number.
    unbalance: Option<f64>,
    /// The highest on the dead phases when all float; if none is dead, on each circuit switched off in turn (kV).
    induced_voltage: Option<Real>,
    /// The highest emf on the same phases (V/km).
    induced_emf: Option<Real>,
}

/// The phases of one circuit in an arrangement.
#[derive(Serialize, ToSchema)]
struct CircuitOrder {
    /// Its name.
    name: String,
    /// The phases that take the positions which the document gives to a, b and c.
    phase_order: &'static str,
}

/// In SI.
#[derive(Clone, Copy)]
struct Measures {
    magnetic: Option<f64>,
    electric: Option<f64>,
    unbalance: Option<f64>,
    induced_voltage: Option<f64>,
    induced_emf: Option<f64>,
}

/// What every arrangement reuses. A response holds the field at each point for a unit source at each position.
struct Reused<'a> {
    line: &'a Line,
    /// The voltages, the Maxwell matrix and the response.
    electric: Option<(Phasors, RealMatrix, ComplexMatrix)>,
    /// The currents and the response.
    magnetic: Option<(Phasors, ComplexMatrix)>,
    impedance: Option<ComplexMatrix>,
    /// The currents for the unbalance, and the first rows of the circuits that carry them.
    balanced: Option<(Phasors, Vec<usize>)>,
    /// The sets of phases that are taken as dead.
    outages: Vec<Vec<usize>>,
}

fn response(
    points: &Points,
    columns: usize,
    job: &Job,
    field: impl Fn(Complex64, usize) -> fields::Vector,
) -> Result<ComplexMatrix, Problem> {
    let mut response = ComplexMatrix::zeros(2 * points.count(), columns);
    for (index, point) in points.iter().enumerate() {
        job.proceed()?;
        for column in 0..columns {
            [response[(2 * index, column)], response[(2 * index + 1, column)]] = field(point, column);
        }
    }
    Ok(response)
}

impl<'a> Reused<'a> {
    fn new(
        line: &'a Line,
        points: &Points,
        sources: (Option<Phasors>, Option<Phasors>),
        series: bool,
        job: &Job,
    ) -> Result<Self, Problem> {
        let (phases, discs, earth) = (line.layout.phases(), line.layout.discs(), line.earth());
        let electric = sources.0.map(|voltages| {
            let solved = Electrostatics::new(line)?;
            let unit =
                |row| solved.energize(&Phasors::from_fn(phases, |other, _| if other == row { ONE } else { ZERO }));
            let charges: Vec<_> = (0..phases).map(unit).collect();
            let response = response(points, phases, job, |point, row| charges[row].above_plane(point).components)?;
            Ok::<_, Problem>((voltages, solved.capacitance.clone(), response))
        });
        let magnetic = sources.1.map(|currents| {
            let of_wires = response(points, discs.len(), job, |point, wire| {
                fields::magnetic_per_ampere(discs[wire].centre, &earth, point)
            })?;
            Ok::<_, Problem>((currents, of_wires * span::wire_shares(line)?))
        });
        let (electric, magnetic) = (electric.transpose()?, magnetic.transpose()?);

        // A circuit carries its own current, or all the same one when none is given.
        let mut currents = Phasors::zeros(phases);
        let mut loaded = line.three_phase_circuits();
        loaded.retain(|&first| {
            let drives = &line.drives[first..first + 3];
            let size = if magnetic.is_some() { drives[0].current.unwrap_or(ZERO) } else { ONE };
            let carries = size != ZERO && drives.iter().all(|drive| drive.state == State::Energized);
            (0..3).filter(|_| carries).for_each(|phase| currents[first + phase] = size * BALANCED[phase]);
            carries
        });
        let resistive = line.conductors.iter().all(|conductor| conductor.internal.is_some());
        let victims = line.victims();
        Ok(Self {
            line,
            impedance: (series || magnetic.is_some()).then(|| line.impedance()),
            balanced: (resistive && !loaded.is_empty()).then_some((currents, loaded)),
            outages: if victims.is_empty() {
                line.circuits.iter().map(|circuit| circuit.rows.clone().collect()).collect()
            } else {
                vec![victims]
            },
            electric,
            magnetic,
        })
    }

    fn measure(&self, occupants: &[usize]) -> Solved<Measures> {
        let states: Vec<State> = occupants.iter().map(|&row| self.line.drives[row].state).collect();
        let dead_positions = |outage: &Vec<usize>| {
            (0..occupants.len()).filter(|&at| outage.contains(&occupants[at])).collect::<Vec<_>>()
        };
        let highest = |phasors: &Phasors, dead: &[usize]| dead.iter().map(|&at| phasors[at].norm()).fold(0.0, f64::max);
        let mut measures =
            Measures { magnetic: None, electric: None, unbalance: None, induced_voltage: None, induced_emf: None };
        if let Some((voltages, capacitance, response)) = &self.electric {
            let applied = voltages.select_rows(occupants);
            measures.electric =
                Some(phasing::highest_field(response, &induction::voltages(capacitance, &applied, &states)?));
            for dead in self.outages.iter().map(dead_positions) {
                let states: Vec<State> = (0..states.len())
                    .map(|at| if dead.contains(&at) { State::Floating } else { State::Energized })
                    .collect();
                let induced = highest(&induction::voltages(capacitance, &applied, &states)?, &dead);
                measures.induced_voltage = Some(measures.induced_voltage.map_or(induced, |other| other.max(induced)));
            }
        }
        if let (Some((currents, response)), Some(impedance)) = (&self.magnetic, &self.impedance) {
            let applied = currents.select_rows(occupants);
            measures.magnetic = Some(phasing::highest_field(response, &applied));
            let emf = |dead: Vec<usize>| {
                let live = applied.map_with_location(|at, _, current| if dead.contains(&at) { ZERO } else { current });
                highest(&(impedance * live), &dead)
            };
            measures.induced_emf = self.outages.iter().map(dead_positions).map(emf).reduce(f64::max);
        }
        if let (Some((currents, loaded)), Some(impedance)) = (&self.balanced, &self.impedance) {
            measures.unbalance = Some(phasing::negative_sequence_ratio(
                &(impedance * currents.select_rows(occupants)),
                occupants,
                loaded,
            ));
        }
        Ok(measures)
    }
}

impl Measures {
    fn of(&self, criterion: Criterion) -> Option<f64> {
        match criterion {
            Criterion::Magnetic => self.magnetic,
            Criterion::Electric => self.electric,
            Criterion::Unbalance => self.unbalance,
            Criterion::InducedVoltage => self.induced_voltage.or(self.induced_emf),
        }
    }
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<PhasingResponse, Problem> {
    let mut report = Report::new(job);
    let by_unbalance = document.rank_by == Some(Criterion::Unbalance);
    let line = super::fields::span(document, by_unbalance, &mut report)?;
    let circuits = line.three_phase_circuits();
    if !(2..=MOST_CIRCUITS).contains(&circuits.len()) {
        let code = if circuits.len() < 2 { Code::OutOfRange } else { Code::TooMany };
        report.error("/circuits", code, format!("phasing takes 2 to {MOST_CIRCUITS} three-phase circuits"));
    }
    line.conductors.iter().filter(|_| by_unbalance).for_each(|conductor| conductor.require_resistance(&mut report));
    let points = Points::profile(document, &line, true, &mut report).ok_or(Unsolvable)?;
    let driven = line.drives.iter().any(|drive| drive.voltage.or(drive.current).is_some());
    let sources = if by_unbalance && !driven { (None, None) } else { line.sources(&mut report)? };
    report.settle()?;
    let usual = if sources.1.is_some() { Criterion::Magnetic } else { Criterion::Electric };
    let criterion = report.or_assume(document.rank_by, usual, "/rank_by", usual.name());

    let (moving, phases) = (&circuits[1..], line.layout.phases());
    let count = 6usize.pow(moving.len() as u32);
    let (electric, magnetic) = span::point_work(&line);
    let each = Work::steps(points.count() * phases, 8.0)
        + Work::algebra(phases, 2.0, 30.0) * (line.circuits.len() + 1)
        + Work::output(6 + circuits.len());
    // The responses are kept in memory, so they count as output.
    let once = (electric * phases + magnetic + Work::output(line.layout.discs().len())) * points.count();
    job.admit(line.shunt_work(&line.layout) + line.series_work() * 5 + once + each * count, "/circuits")?;
    points.refuse_inside_wires(&line)?;

    let reused = Reused::new(&line, &points, sources, by_unbalance, job)?;
    let mut ranked = Vec::with_capacity(count);
    for index in 0..count {
        job.proceed()?;
        let measures = reused.measure(&phasing::occupants(phases, moving, index))?;
        let Some(value) = measures.of(criterion) else {
            let needed = match criterion {
                Criterion::Magnetic => "currents",
                Criterion::Unbalance => "an energized three-phase circuit with a current",
                _ => "voltages",
            };
            return Err(report.refuse("/rank_by", Code::Conflict, format!("this criterion needs {needed}")));
        };
        ranked.push((value, index, measures));
    }
    ranked.sort_by(|left, right| left.0.total_cmp(&right.0));

    let units = line.units;
    let arrangement = |&(value, index, measures): &(f64, usize, Measures)| {
        let names =
            line.circuits.iter().filter(|circuit| circuit.three_phase().is_some()).map(|circuit| circuit.name.clone());
        let orders = phasing::orders(index, circuits.len()).map(|order| PhaseOrder::NAMES[order].0.name());
        Arrangement {
            rank: 1 + ranked.partition_point(|other| other.0 < value * (1.0 - 1e-9)),
            as_given: index == 0,
            circuits: names.zip(orders).map(|(name, phase_order)| CircuitOrder { name, phase_order }).collect(),
            magnetic: measures.magnetic.map(|value| units.real(Unit::FLUX_DENSITY, value)),
            electric: measures.electric.map(|value| units.real(Unit::FIELD, value)),
            unbalance: measures.unbalance,
            induced_voltage: measures.induced_voltage.map(|value| units.real(Unit::HIGH_VOLTAGE, value)),
            induced_emf: measures.induced_emf.map(|value| units.real(Unit::VOLTAGE_PER_LENGTH, value)),
        }
    };
    let (assumptions, warnings) = report.finish();
    Ok(PhasingResponse {
        rank_by: job.part("rank_by", || criterion.name()),
        arrangements: job.part("arrangements", || ranked.iter().map(arrangement).collect()),
        assumptions,
        warnings,
    })
}
