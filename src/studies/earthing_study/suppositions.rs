//! Whether a pass hangs on what the document leaves out: its towers, or the circuits' states.

use super::assessments::assess_all;
use super::loads::{self, Loads};
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::checks::{Assessment, Gap, Status};
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::findings::problem::Problem;
use crate::model::corridor::assembly::{Assembly, Size};
use crate::model::corridor::omissions::Omissions;
use crate::model::corridor::{Corridor, towers};
use crate::model::line::Sources;
use crate::model::line::switching::{self, Switching};
use crate::studies::corridor::verdicts::Verdicts;

/// Ω, at the start and at the end. A ground wire's voltage gathers at the poorer grid.
const SUPPOSED_GRIDS: [[f64; 2]; 2] = [[0.2, 1.5], [1.5, 0.2]];
/// The part of a request's time that each row of supposed towers may take, and all other
/// states of the circuits together.
const SHARE_OF_THE_TIME: f64 = 0.1;

/// The study as the document gives it.
pub struct Suppositions<'a> {
    pub document: &'a LineDocument,
    pub sources: &'a Sources,
    pub assembly: &'a Assembly<'a>,
    pub verdicts: &'a Verdicts<'a>,
    pub job: &'a Job,
}

fn passes(check: &Assessment) -> bool {
    check.status() == Status::Pass
}

fn leave_open(checks: &mut [Assessment], gap: &Gap) {
    for check in checks.iter_mut().filter(|check| passes(check)) {
        *check = check.clone().gaps([gap.clone()]);
    }
}

/// Leaves open each check that passes, while its twin among `supposed` breaks the limit.
fn leave_open_where_broken(checks: &mut [Assessment], supposed: &[Assessment], gap: &Gap) {
    for (check, twin) in checks.iter_mut().zip(supposed) {
        if twin.exceeds() {
            leave_open(std::slice::from_mut(check), gap);
        }
    }
}

impl Suppositions<'_> {
    /// For all cases on a network of this size, s.
    fn seconds_of_cases(&self, corridor: &Corridor, size: Size) -> f64 {
        let each = size.network_work(corridor) + loads::work(corridor, size);
        each.seconds() * self.verdicts.extremes.count as f64
    }

    /// For all cases on a row of supposed towers, s.
    fn seconds_with_towers(&self, corridor: &Corridor) -> f64 {
        let own = self.assembly.size;
        let line = corridor.line;
        let size = Size {
            conductors: own.conductors + line.labels.len() - line.excitations.len(),
            stretches: own.stretches + corridor.towers.len(),
            nodes: own.nodes + corridor.towers.len(),
            ..own
        };
        self.assembly.work.seconds() + self.seconds_of_cases(corridor, size)
    }

    /// The same checks in the same order, on another network or with other sources.
    fn assess(
        &self,
        assembly: &Assembly,
        sources: &Sources,
        can_be_out: &[usize],
    ) -> Result<Vec<Assessment>, Problem> {
        let untold = &mut Findings::default();
        let corridor = assembly.corridor;
        let mut omissions = Omissions::under_load(self.document, corridor, sources, untold);
        let loads = Loads::new(
            assembly,
            sources,
            can_be_out,
            &mut omissions,
            untold,
            self.job,
        )?;
        let solved = loads.solve(0, self.job)?;
        let verdicts = Verdicts {
            corridor,
            extremes: &solved.extremes,
            omissions: &omissions,
            limit: self.verdicts.limit,
            doubt: None,
            describe: &|case| loads.describe(case),
        };
        let has_own_towers = !self.verdicts.corridor.towers.is_empty();
        let rises = if has_own_towers {
            verdicts.assess_rises(untold)
        } else {
            Vec::new()
        };
        Ok(assess_all(&verdicts, &solved.switches, rises, untold))
    }

    /// With usual towers and these grids. `None` if that is too much work.
    fn assess_with_towers(&self, grids: [f64; 2]) -> Result<Option<Vec<Assessment>>, Problem> {
        let untold = &mut Findings::default();
        let line = self.verdicts.corridor.line;
        let towers = |length, _: &mut Findings| towers::supposed(length, grids);
        let corridor = Corridor::with_towers(self.document, line, towers, self.job, untold)?;
        let seconds = self.seconds_with_towers(&corridor);
        if seconds > SHARE_OF_THE_TIME * self.job.work_seconds {
            return Ok(None);
        }
        // The document's own solution is still held, and the other row takes as long as this.
        let besides = self.assembly.work + Work::steps(1, seconds * 1e9);
        let work = |size| loads::work(&corridor, size) + besides;
        let assembly = Assembly::new(&corridor, None, work, self.job)?;
        self.assess(&assembly, self.sources, &line.circuits_that_can_be_out())
            .map(Some)
    }

    /// Leaves open each check that passes, but would not with usual towers.
    pub fn ask_for_towers(&self, checks: &mut [Assessment]) -> Result<(), Problem> {
        let gap = |reason: &str| {
            let detail = format_args!(
                "the ground wires are taken as perfectly earthed, and {reason}; give the towers \
                 and the stations"
            );
            Gap::new("/towers", detail)
        };
        for grids in SUPPOSED_GRIDS {
            if !checks.iter().any(passes) {
                break;
            }
            if let Some(supposed) = self.assess_with_towers(grids)? {
                let gap = gap("usual footings and grids would break the limit");
                leave_open_where_broken(checks, &supposed, &gap);
            } else {
                let gap = gap("trying usual footings and grids is too much work");
                leave_open(checks, &gap);
            }
        }
        Ok(())
    }

    /// Leaves open each check that passes, but would not in another state of the circuits.
    pub fn ask_for_switching(&self, checks: &mut [Assessment]) -> Result<(), Problem> {
        let line = self.verdicts.corridor.line;
        let Some(states) = self.affordable_states() else {
            leave_open(checks, &switching::gap_of_untried());
            return Ok(());
        };
        for state in states {
            if !checks.iter().any(passes) {
                break;
            }
            // The document's own solution is still held.
            self.job.admit(self.assembly.work * 2, "/circuits")?;
            let sources = state.apply(line, self.sources)?;
            let supposed = self.assess(self.assembly, &sources, &[])?;
            leave_open_where_broken(checks, &supposed, &state.gap(line));
        }
        Ok(())
    }

    /// Those that the study has not tried as its own cases. `None` if they are too much work.
    fn affordable_states(&self) -> Option<Vec<Switching>> {
        let corridor = self.verdicts.corridor;
        let mut states = switching::other_states(self.document, corridor.line, self.sources)?;
        states.retain(|state| {
            state.switched_off.len() > 1 || state.floats || !state.reversed.is_empty()
        });
        let own_states = 1 + corridor.line.circuits_that_can_be_out().len();
        let each = self.seconds_of_cases(corridor, self.assembly.size) / own_states as f64;
        (each * states.len() as f64 <= SHARE_OF_THE_TIME * self.job.work_seconds).then_some(states)
    }
}
