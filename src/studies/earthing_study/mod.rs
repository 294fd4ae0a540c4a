//! `/earthing-study`

mod assessments;
mod corrosion;
mod duties;
mod loads;
mod suppositions;
mod switches;

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use self::corrosion::Corrosion;
use self::duties::EarthingDuty;
use self::loads::Loads;
use self::suppositions::Suppositions;
use super::components::{self, RouteTotals};
use super::corridor::along::{self, Along, PipelineAlong, VictimAlong, WorstPoint};
use super::corridor::earthings;
use super::corridor::envelope::{self, Envelope};
use super::corridor::state::State;
use super::corridor::towers::{self, GroundWireAlong, TowersAlong};
use super::corridor::verdicts::Verdicts;
use super::study::Study;
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::checks::{self, Check};
use crate::document::Document;
use crate::document::line::LineDocument;
use crate::findings::problem::{Finding, Problem};
use crate::findings::{Assumption, Findings};
use crate::model::corridor::Corridor;
use crate::model::corridor::assembly::{Assembly, Size};
use crate::model::corridor::omissions::Omissions;
use crate::model::corridor::touch_limit::TouchLimit;
use crate::model::line::{KeptRows, Line, Purpose};
use crate::model::parameters::Parameters;
use crate::output::{Real, Series, Unit};

pub const STUDY: Study<LineDocument, EarthingStudyResponse> = Study {
    name: "earthing-study",
    summary: "Dead conductors and pipelines with their earthings, along a live line",
    description: "Both couplings together, under load. It needs a `length` or `sections`. Only the \
                  listed earthings earth a conductor.",
    calculate,
};

/// Dead conductors along a live line, with their earthings. `checks`, `envelope` and the flags also
/// cover each live circuit being out. The other numbers are those with all circuits in service.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct EarthingStudyResponse {
    /// The verdicts, the gravest first.
    pub checks: Vec<Check>,
    /// The highest voltage of any dead conductor or pipeline against remote earth, also between the
    /// points.
    worst: Option<WorstPoint>,
    /// The limit that voltages are compared with (V).
    pub touch_voltage_limit: Option<Real>,
    /// From the start of the line (km).
    pub distance: Option<Series>,
    /// One entry for each phase that is not energized.
    pub victims: Option<Vec<VictimAlong>>,
    /// One entry a pipeline.
    pub pipelines: Option<Vec<PipelineAlong>>,
    /// One entry for each earthing, as listed.
    pub earthing: Option<Vec<EarthingDuty>>,
    /// The dead phases and the pipelines in all the cases that were tried.
    pub envelope: Option<Envelope>,
    /// With the document's `towers`.
    towers: Option<TowersAlong>,
    /// One entry a ground wire, with the document's `towers`.
    ground_wires: Option<Vec<GroundWireAlong>>,
    /// The totals of a route that is made of sections.
    route: Option<RouteTotals>,
    /// The defaults that were used.
    assumptions: Option<Vec<Assumption>>,
    /// Exceeded limits, and input that looks like a mistake.
    pub warnings: Vec<Finding>,
}

/// For the case that is shown, and for the response.
fn work(corridor: &Corridor, size: Size, points: usize, job: &Job) -> Work {
    let phases = corridor.line.excitations.len();
    let totals = corridor.sections.work + Work::output(8 * phases * phases);
    loads::work(corridor, size)
        + along::work(corridor, size, points)
        + envelope::work(corridor, size)
        + duties::work(corridor, size, job)
        + earthings::output_work(corridor)
        + towers::work(corridor)
        + totals * usize::from(corridor.sections.count() > 1)
}

fn route_totals(corridor: &Corridor, job: &Job) -> Result<RouteTotals, Problem> {
    let mean = Parameters::of_matrices(
        corridor.line,
        Some(corridor.length),
        corridor.sections.mean(KeptRows::Phases, job)?,
    );
    Ok(components::route_totals(&mean, corridor.length))
}

pub fn calculate(document: &LineDocument, job: &Job) -> Result<EarthingStudyResponse, Problem> {
    let mut findings = document.findings(job);
    let points = LineDocument::POINTS.or_default("", document.points, &mut findings);
    let limit = TouchLimit::under_load(document, &mut findings);
    let line = Line::new(document, Purpose::Corridor, &mut findings)?;
    let has_pipelines = document
        .pipelines
        .as_ref()
        .is_some_and(|list| !list.is_empty());
    let has_ground_wires = line.rows(KeptRows::Conducting).len() > line.excitations.len();
    let has_live_towers = document.towers.is_some() && has_ground_wires;
    if !has_pipelines && !has_live_towers {
        line.required_victims(&mut findings)?;
    }
    let sources = line.sources(&mut findings)?;
    let corridor = Corridor::new(document, &line, job, &mut findings)?;
    let mut omissions = Omissions::under_load(document, &corridor, &sources, &mut findings);
    findings.settle()?;

    let assembly = Assembly::new(
        &corridor,
        None,
        |size| work(&corridor, size, points, job),
        job,
    )?;
    let can_be_out = line.circuits_that_can_be_out();
    let loads = Loads::new(
        &assembly,
        &sources,
        &can_be_out,
        &mut omissions,
        &mut findings,
        job,
    )?;
    let solved = loads.solve(points, job)?;
    let extremes = &solved.extremes;
    let shown = State::new(&solved.network, 0, &solved.network.node(0))?;
    let along = Along::new(&shown, points, job);

    let verdicts = Verdicts {
        corridor: &corridor,
        extremes,
        omissions: &omissions,
        limit: &limit,
        doubt: None,
        describe: &|case| loads.describe(case),
    };
    let rises = verdicts.assess_rises(&mut findings);
    let mut assessments =
        assessments::assess_all(&verdicts, &solved.switches, rises, &mut findings);
    let suppositions = Suppositions {
        document,
        sources: &sources,
        assembly: &assembly,
        verdicts: &verdicts,
        job,
    };
    suppositions.ask_for_switching(&mut assessments)?;
    if has_ground_wires && corridor.towers.is_empty() {
        suppositions.ask_for_towers(&mut assessments)?;
    }
    let pipeline = |index: usize| {
        Corrosion::assess(&verdicts, index, &mut Findings::default()).present(&along, &verdicts)
    };
    let pipelines = (0..corridor.pipelines.len()).map(pipeline).collect();
    let duties = duties::of_all(&shown, &verdicts, &solved.switches, job, &mut findings)?;
    let checks = checks::conclude(assessments, line.units, &mut findings);

    let written_towers = document.towers.as_ref();
    let (assumptions, warnings) = findings.finish();
    Ok(EarthingStudyResponse {
        checks,
        worst: job.part("worst", || along.worst()).flatten(),
        touch_voltage_limit: job.part("touch_voltage_limit", || {
            line.units.real(Unit::VOLTAGE, limit.voltage)
        }),
        distance: job.part("distance", || along.distances()),
        victims: job.part("victims", || along.victims(&verdicts)),
        pipelines: job.part_of("pipelines", document.pipelines.as_ref(), |_| pipelines),
        earthing: job.part("earthing", || duties),
        envelope: job.part("envelope", || {
            extremes.bounds.present(&corridor, extremes.count)
        }),
        towers: job.part_of("towers", written_towers, |_| towers::towers(&shown)),
        ground_wires: job.part_of("ground_wires", written_towers, |_| {
            towers::ground_wires(&shown, None)
        }),
        route: job
            .part_of("route", document.sections.as_ref(), |_| {
                route_totals(&corridor, job)
            })
            .transpose()?,
        assumptions,
        warnings,
    })
}
