//! The checked model of a corridor: a line along its route, with towers, pipelines and earthings.

pub mod assembly;
mod distance;
pub mod earthings;
pub mod fault;
pub mod network;
pub mod omissions;
mod parts;
pub mod pipelines;
pub mod sites;
pub mod soil;
pub mod sources;
pub mod touch_limit;
pub mod towers;
pub mod unmodelled;

use self::earthings::{Earthing, Surroundings};
use self::pipelines::Pipeline;
use self::sites::Site;
use self::towers::{End, Tower};
use crate::budget::job::Job;
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::findings::problem::{Code, Problem};
use crate::model::line::Line;
use crate::model::line::sections::Sections;
use crate::physics::corridor::soil::Plan;

pub struct Corridor<'a> {
    pub line: &'a Line,
    pub sections: Sections<'a>,
    /// m.
    pub length: f64,
    /// The rows of the dead phases.
    pub victims: Vec<usize>,
    pub pipelines: Vec<Pipeline>,
    /// The grid or the tower at the start, the towers, and that at the end; or nothing.
    pub towers: Vec<Tower>,
    /// Whether the towers are where `span` put them, and not where a list says.
    pub has_even_spans: bool,
    pub earthings: Vec<Earthing>,
    /// One for each section.
    pub sites: Vec<Site>,
}

impl<'a> Corridor<'a> {
    pub fn new(
        document: &'a LineDocument,
        line: &'a Line,
        job: &Job,
        findings: &mut Findings,
    ) -> Result<Self, Problem> {
        let towers = |length, findings: &mut Findings| towers::read(document, length, findings);
        Self::with_towers(document, line, towers, job, findings)
    }

    /// `towers` gives them for the route's length.
    pub fn with_towers(
        document: &'a LineDocument,
        line: &'a Line,
        towers: impl FnOnce(f64, &mut Findings) -> Vec<Tower>,
        job: &Job,
        findings: &mut Findings,
    ) -> Result<Self, Problem> {
        let sections = Sections::check(document, line, job, findings)?;
        let Some(length) = sections.length else {
            return Err(findings.refuse(
                "/length",
                Code::MissingField,
                "the study needs the length of the parallel, or its sections",
            ));
        };
        let victims = line.victims();
        let towers = towers(length, findings);
        let pipelines = pipelines::read(document, line, sections.count(), length, findings);
        let surroundings = Surroundings {
            line,
            victims: &victims,
            pipelines: &pipelines,
            towers: &towers,
            length,
        };
        let earthings = surroundings.earthings(document, job, findings)?;
        findings.settle()?;
        let written_towers = document.towers.as_ref();
        Ok(Self {
            sites: sites::survey(document, line, &sections, job)?,
            has_even_spans: written_towers.is_some_and(|towers| towers.span.is_some()),
            line,
            sections,
            length,
            victims,
            pipelines,
            towers,
            earthings,
        })
    }

    /// Of the surface anywhere along the route, Ω·m.
    pub fn lowest_resistivity(&self) -> f64 {
        let resistivities = self.sites.iter().map(|site| site.resistivity);
        let at_pipes = self.pipelines.iter().filter_map(|own| own.soil_resistivity);
        resistivities.chain(at_pipes).fold(f64::INFINITY, f64::min)
    }

    /// The dead phases of a circuit, by their indices among the victims.
    pub fn victims_of(&self, circuit: usize) -> Vec<usize> {
        let rows = self.line.circuits[circuit].rows.clone();
        rows.filter_map(|row| self.victims.binary_search(&row).ok())
            .collect()
    }

    /// The index of the section that holds a distance.
    pub fn site_at(&self, distance: f64) -> usize {
        let beyond = self.sites.partition_point(|site| site.from <= distance);
        beyond.saturating_sub(1)
    }

    /// Where a pipeline lies at a distance, which is brought into the section.
    pub fn pipeline_place(&self, pipeline: &Pipeline, section: usize, distance: f64) -> Plan {
        let site = &self.sites[section];
        let part = ((distance - site.from) / site.length).clamp(0.0, 1.0);
        Plan::new(distance, pipeline.tracks[section].at(part))
    }

    /// How many dead phases and pipelines there are. They come first among the conductors.
    pub fn exposed(&self) -> usize {
        self.victims.len() + self.pipelines.len()
    }

    pub fn pipeline_conductor(&self, index: usize) -> usize {
        self.victims.len() + index
    }

    pub fn label(&self, conductor: usize) -> &String {
        match self.victims.get(conductor) {
            Some(&row) => &self.line.labels[row],
            None => &self.pipelines[conductor - self.victims.len()].name,
        }
    }

    pub fn earthing_name(&self, index: usize) -> String {
        match &self.earthings[index].name {
            Some(name) => name.clone(),
            None => format!("earthing {}", index + 1),
        }
    }

    /// The index of the grid or the tower at an end. The corridor must have towers.
    pub fn tower_at(&self, end: End) -> usize {
        match end {
            End::Start => 0,
            End::End => self.towers.len() - 1,
        }
    }

    /// Whether the towers go on beyond an end, for lack of a station there.
    pub fn goes_on(&self, end: End) -> bool {
        !self.towers.is_empty() && !self.towers[self.tower_at(end)].is_station
    }
}
