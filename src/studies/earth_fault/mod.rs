//! `/earth-fault`

mod faulted;
mod heating;
mod plan;
mod scan;
mod stations;
mod verdicts;

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use self::faulted::Faulted;
use self::plan::Plan;
use self::scan::{FaultScan, Scan};
use self::stations::StationsInFault;
use super::corridor::along::{self, Along, PipelineAlong, VictimAlong, WorstPoint};
use super::corridor::earthings::{self, Carried};
use super::corridor::envelope::{self, Envelope};
use super::corridor::extremes::{self, Extremes};
use super::corridor::towers::{self, GroundWireAlong, TowersAlong};
use super::corridor::verdicts::Verdicts;
use super::study::Study;
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::checks::{self, Check};
use crate::document::Document;
use crate::document::line::LineDocument;
use crate::findings::Assumption;
use crate::findings::problem::{Finding, Problem};
use crate::model::corridor::Corridor;
use crate::model::corridor::assembly::{Assembly, Size};
use crate::model::corridor::fault::Fault;
use crate::model::corridor::omissions::Omissions;
use crate::model::corridor::touch_limit::TouchLimit;
use crate::model::corridor::unmodelled;
use crate::model::line::{Line, Purpose};
use crate::output::{Complex, Real, Series, Unit};
use crate::physics::Solved;

pub const STUDY: Study<LineDocument, EarthFaultResponse> = Study {
    name: "earth-fault",
    summary: "Towers, stations, dead circuits and pipelines in an earth fault",
    description: "It needs `towers`, a `fault`, and the fault's currents or the stations' sources. \
                  Checks can pass only with `fault.at` set to `every_tower`.",
    calculate,
};

/// The corridor in an earth fault. `checks`, `envelope`, `scan` and the flags hold for all the
/// faults that were tried. The other numbers are those of one fault on the document's phase: in a
/// scan, that which lifts its own tower highest, and which need not be the worst for anything else.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct EarthFaultResponse {
    /// The verdicts, the gravest first.
    pub checks: Vec<Check>,
    /// The fault itself.
    pub fault: Option<FaultValues>,
    /// The limit that voltages are compared with (V).
    pub touch_voltage_limit: Option<Real>,
    /// The highest voltage of any dead conductor or pipeline against remote earth, also between the
    /// points; in a scan, in any fault.
    worst: Option<WorstPoint>,
    /// The grids and the relays at the two ends.
    pub stations: Option<StationsInFault>,
    /// The towers.
    pub towers: Option<TowersAlong>,
    /// One entry a ground wire.
    pub ground_wires: Option<Vec<GroundWireAlong>>,
    /// Of the points of `victims` and `pipelines`, from the start of the line (km).
    pub distance: Option<Series>,
    /// One entry for each phase that is not energized.
    pub victims: Option<Vec<VictimAlong>>,
    /// One entry a pipeline.
    pub pipelines: Option<Vec<PipelineAlong>>,
    /// One entry for each earthing, as listed.
    pub earthing: Option<Vec<EarthingInFault>>,
    /// The dead phases and the pipelines in all the faults that were tried.
    pub envelope: Option<Envelope>,
    /// With `fault.at` set to `every_tower`.
    pub scan: Option<FaultScan>,
    /// The defaults that were used.
    assumptions: Option<Vec<Assumption>>,
    /// Exceeded limits, and input that looks like a mistake.
    pub warnings: Vec<Finding>,
}

/// The fault, with symmetrical rms values.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct FaultValues {
    /// The tower or the station that it is at.
    tower: String,
    /// From the start of the line (km).
    pub at: Real,
    /// From the phase into the tower (A).
    current: Complex,
    /// The part that comes from the start (A).
    from_start: Complex,
    /// The part that comes from the end (A).
    from_end: Complex,
    /// Of its tower against remote earth. It bounds the touch voltage, and is not one (kV).
    potential_rise: Complex,
    /// With sources and a clearing time: the rms value with a full offset over that without, a
    /// plain number.
    decrement_factor: Option<f64>,
}

/// What one earthing carries in the fault.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct EarthingInFault {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// The conductors that it bonds.
    conductors: Vec<String>,
    /// From the start of the line (km).
    pub at: Real,
    /// Into its electrode (A).
    current: Complex,
    /// From each of its conductors into it (A).
    lead_currents: Vec<Complex>,
    /// Of the bonded conductors against remote earth (kV).
    potential_rise: Complex,
    /// Whether its potential rise is above the touch-voltage limit in any fault that was tried.
    exceeds_touch_voltage: bool,
    /// Whether its current or a lead's is above the switch's short-time current or its own limit,
    /// in any fault that was tried; left out without either.
    exceeds_current: Option<bool>,
}

fn fault_values(faulted: &Faulted) -> FaultValues {
    let corridor = faulted.state.corridor();
    let units = corridor.line.units;
    let tower = faulted.case.tower;
    let [from_start, from_end] = faulted.shares();
    FaultValues {
        tower: corridor.towers[tower].name.clone(),
        at: units.real(Unit::DISTANCE, corridor.towers[tower].at),
        current: units.complex(Unit::CURRENT, faulted.current),
        from_start: units.complex(Unit::CURRENT, from_start),
        from_end: units.complex(Unit::CURRENT, from_end),
        potential_rise: units.complex(Unit::HIGH_VOLTAGE, faulted.state.rises[tower]),
        decrement_factor: faulted.decrement_factor(),
    }
}

fn earthings_in(faulted: &Faulted, verdicts: &Verdicts) -> Solved<Vec<EarthingInFault>> {
    let corridor = verdicts.corridor;
    let units = corridor.line.units;
    let in_amperes = |current| units.complex(Unit::CURRENT, current);
    let earthing = |(index, carried): (usize, Carried)| EarthingInFault {
        name: corridor.earthings[index].name.clone(),
        conductors: earthings::labels(corridor, index),
        at: units.real(Unit::DISTANCE, corridor.earthings[index].at),
        current: in_amperes(carried.current()),
        lead_currents: carried.leads.iter().copied().map(in_amperes).collect(),
        potential_rise: units.complex(Unit::HIGH_VOLTAGE, carried.voltage),
        exceeds_touch_voltage: verdicts.earthing_rise_exceeds(index),
        exceeds_current: verdicts::exceeds_current(verdicts, index),
    };
    let carried = earthings::carried(&faulted.state)?;
    Ok(carried.into_iter().enumerate().map(earthing).collect())
}

fn pipelines_in(faulted: &Faulted, along: &Along, verdicts: &Verdicts) -> Vec<PipelineAlong> {
    let units = verdicts.corridor.line.units;
    let pipeline = |index: usize| {
        let stress = extremes::against_soil(&faulted.state, index, |_, _| {});
        let mut response = along.pipeline(index, verdicts);
        response.coating_stress = stress.map(|peak| units.real(Unit::HIGH_VOLTAGE, peak.size));
        response.coating_stress_at = stress.map(|peak| units.real(Unit::DISTANCE, peak.at));
        response
    };
    (0..verdicts.corridor.pipelines.len())
        .map(pipeline)
        .collect()
}

fn worst_of_all(corridor: &Corridor, extremes: &Extremes) -> Option<WorstPoint> {
    let peaks = extremes.conductors.iter().map(|own| own.voltage.peak);
    let (conductor, peak) = along::highest(peaks)?;
    Some(WorstPoint::new(corridor, conductor, peak))
}

/// For the fault that is shown, and for the response.
fn work(corridor: &Corridor, fault: &Fault, size: Size, points: usize) -> Work {
    let scan = Work::output(5 * corridor.towers.len()) + earthings::output_work(corridor);
    plan::fault_work(corridor, size)
        + along::work(corridor, size, points)
        + envelope::work(corridor, size)
        + towers::work(corridor)
        + corridor.sections.work
        + earthings::output_work(corridor)
        + scan * usize::from(fault.is_scan())
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<EarthFaultResponse, Problem> {
    let mut findings = document.findings(job);
    let points = LineDocument::POINTS.or_default("", document.points, &mut findings);
    let line = Line::new(document, Purpose::Corridor, &mut findings)?;
    let corridor = Corridor::new(document, &line, job, &mut findings)?;
    let fault = Fault::read(document, &corridor, &mut findings)?;
    let soil = corridor.lowest_resistivity();
    let limit = TouchLimit::in_fault(document, fault.clearing_time, soil, &mut findings);
    let mut omissions = Omissions::in_fault(document, &corridor, &fault, &mut findings);
    findings.settle()?;

    let own_work = |size| work(&corridor, &fault, size, points);
    let assembly = Assembly::new(&corridor, Some(&fault), own_work, job)?;
    let plan = Plan::new(&assembly, &fault, &limit, &mut omissions, job)?;
    let (scan, network) = Scan::run(&plan, job)?;
    let extremes = &scan.extremes;
    let shown = plan.solve(&network, scan.shown())?;
    let along = Along::new(&shown.state, points, job);

    let highest_rise = extremes.towers.peak.size;
    if let Some(gap) = unmodelled::warn_of_flashover(&corridor, highest_rise, &mut findings) {
        omissions.add(gap);
    }
    let verdicts = Verdicts {
        corridor: &corridor,
        extremes,
        omissions: &omissions,
        limit: &limit,
        doubt: verdicts::gap_of_offset(document, &plan, &mut findings),
        describe: &|case| plan.describe(case),
    };
    let mut assessments =
        verdicts::assess(&verdicts, &fault, scan.supposed.as_ref(), &mut findings);
    assessments.extend(heating::assess(&plan, &scan.wire_heating));
    let checks = checks::conclude(assessments, line.units, &mut findings);

    let worst = if fault.is_scan() {
        worst_of_all(&corridor, extremes)
    } else {
        along.worst()
    };
    let (assumptions, warnings) = findings.finish();
    Ok(EarthFaultResponse {
        checks,
        fault: job.part("fault", || fault_values(&shown)),
        touch_voltage_limit: job.part("touch_voltage_limit", || {
            line.units.real(Unit::VOLTAGE, limit.voltage)
        }),
        worst: job.part("worst", || worst).flatten(),
        stations: job
            .part("stations", || stations::present(&shown, job))
            .transpose()?,
        towers: job.part("towers", || towers::towers(&shown.state)),
        ground_wires: job.part("ground_wires", || {
            towers::ground_wires(&shown.state, shown.heating_time())
        }),
        distance: job.part("distance", || along.distances()),
        victims: job.part("victims", || along.victims(&verdicts)),
        pipelines: job.part("pipelines", || pipelines_in(&shown, &along, &verdicts)),
        earthing: job
            .part("earthing", || earthings_in(&shown, &verdicts))
            .transpose()?,
        envelope: job.part("envelope", || {
            extremes.bounds.present(&corridor, extremes.count)
        }),
        scan: job.part_of("scan", fault.is_scan().then_some(&scan), |scan| {
            scan.present(&verdicts)
        }),
        assumptions,
        warnings,
    })
}
