//! The loads that the document allows: all circuits in service, and each live circuit out in turn.

use super::switches::{self, Switches};
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::findings::Findings;
use crate::findings::problem::{Missing, Problem};
use crate::model::corridor::Corridor;
use crate::model::corridor::assembly::{Assembly, Size};
use crate::model::corridor::network::{Connections, Excitation, Network};
use crate::model::corridor::omissions::Omissions;
use crate::model::line::Sources;
use crate::physics::ZERO;
use crate::physics::corridor::Given;
use crate::physics::matrix::Phasors;
use crate::studies::corridor::along;
use crate::studies::corridor::cases::{self, Case};
use crate::studies::corridor::extremes::{self, Extremes, Trial};
use crate::studies::corridor::state::{self, State};

pub struct Loads<'a> {
    assembly: &'a Assembly<'a>,
    in_service: Given,
    /// For each variant, the circuit that is out.
    outages: Vec<Option<usize>>,
    cases: Vec<Case>,
}

pub struct SolvedLoads<'a> {
    pub extremes: Extremes,
    pub switches: Switches,
    /// With all circuits in service.
    pub network: Network<'a>,
}

/// For one case, without its network.
pub fn work(corridor: &Corridor, size: Size) -> Work {
    state::work(corridor, size)
        + extremes::work(corridor, size)
        + along::peaks_work(corridor, size) * 2
        + switches::work(corridor, size)
}

impl<'a> Loads<'a> {
    pub fn new(
        assembly: &'a Assembly,
        sources: &Sources,
        can_be_out: &[usize],
        omissions: &mut Omissions,
        findings: &mut Findings,
        job: &Job,
    ) -> Result<Self, Problem> {
        let corridor = assembly.corridor;
        let mut outages = vec![None];
        outages.extend(can_be_out.iter().copied().map(Some));
        if outages.len() > 1 {
            findings.assume(
                "/circuits",
                "While one circuit is out, the others keep their currents; give the highest that \
                 each then carries.",
            );
        }
        let mut cases = cases::of_variants(outages.len(), corridor);
        let each = (assembly.size.network_work(corridor) + work(corridor, assembly.size)).seconds();
        if let Some(gap) = cases::keep_affordable(&mut cases, assembly.work.seconds(), each, job) {
            omissions.add(gap);
        }
        job.admit(
            assembly.work + Work::steps(cases.len() - 1, each * 1e9),
            "/circuits",
        )?;

        let or_zeros = |given: &Option<Phasors>| {
            let zeros = || Phasors::zeros(corridor.line.excitations.len());
            given.clone().unwrap_or_else(zeros)
        };
        Ok(Self {
            assembly,
            in_service: Given {
                currents: or_zeros(&sources.currents),
                voltages: or_zeros(&sources.voltages),
            },
            outages,
            cases,
        })
    }

    fn given(&self, case: Case) -> Given {
        let mut given = self.in_service.clone();
        if let Some(circuit) = self.outages[case.variant] {
            for row in self.assembly.corridor.line.circuits[circuit].rows.clone() {
                given.currents[row] = ZERO;
                given.voltages[row] = ZERO;
            }
        }
        given
    }

    pub fn describe(&self, case: Case) -> String {
        let circuits = &self.assembly.corridor.line.circuits;
        match self.outages[case.variant] {
            Some(circuit) => format!("under load, with {} out", circuits[circuit].name),
            None if self.outages.len() > 1 => "under load, with all circuits in service".into(),
            None => "under load".into(),
        }
    }

    /// The document as written is solved last, so that only one network is kept at a time.
    pub fn solve(&self, points: usize, job: &Job) -> Result<SolvedLoads<'a>, Problem> {
        let mut extremes = Extremes::new(self.assembly, points);
        let mut switches = Switches::new(self.assembly.corridor);
        let mut latest = None;
        for &case in self.cases.iter().rev() {
            drop(latest.take());
            let given = self.given(case);
            let connections = Connections {
                excitation: Excitation::Load(&given),
                unstated_ends: case.unstated_ends,
                has_earthings: true,
            };
            if switches.any() {
                let without_earthings = Connections {
                    has_earthings: false,
                    ..connections
                };
                switches.take_in_as_last(
                    &self.assembly.connect(without_earthings, job)?,
                    case,
                    job,
                )?;
            }
            let network = self.assembly.connect(connections, job)?;
            let state = State::new(&network, 0, &network.node(0))?;
            extremes.take_in(&state, Trial::symmetrical(case))?;
            extremes.take_in_peaks(&state, Trial::symmetrical(case));
            switches.take_in(&network, case, job)?;
            latest = Some(network);
        }
        Ok(SolvedLoads {
            extremes,
            switches,
            network: latest.ok_or(Missing("the document's own load"))?,
        })
    }
}
