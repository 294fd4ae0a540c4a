//! Which studies a document asks for, by its fields, its limits and what a person may touch.

use utoipa::ToSchema;

use crate::document::branch::BranchDocument;
use crate::document::cable::CableDocument;
use crate::document::limits::Limits;
use crate::document::line::LineDocument;
use crate::document::{AnyDocument, Document};
use crate::findings::problem::{Code, Problem};
use crate::model::line::gives_current;
use crate::model::line::stringing::is_strung;
use crate::physics::induction::State;
use crate::studies::Calculation;

/// The document of a line, a cable or a branch.
#[derive(ToSchema)]
#[serde(untagged)]
#[schema(as = LineCableOrBranch)]
pub enum Subject {
    /// An overhead line.
    Line(Box<LineDocument>),
    /// A cable.
    Cable(Box<CableDocument>),
    /// A branch, which has `parts`.
    Branch(Box<BranchDocument>),
}

pub struct Asked {
    /// The study without which there is no report.
    pub main: Calculation,
    pub others: Vec<Calculation>,
    /// Those that would answer for another line than the document means, with the reason.
    pub unfit: Vec<(Calculation, Problem)>,
}

impl Asked {
    /// Adds a study that the reader names. The textbook steps have their own place.
    pub fn add(&mut self, study: Calculation) {
        if study != self.main && study != Calculation::Steps && !self.others.contains(&study) {
            self.unfit.retain(|(unfit, _)| *unfit != study);
            self.others.push(study);
        }
    }
}

fn has_victim(line: &LineDocument) -> bool {
    let mut has_live = false;
    let mut has_dead = false;
    for circuit in &line.circuits {
        for wire in &circuit.phases {
            match wire.state.or(circuit.state) {
                None | Some(State::Energized) => has_live = true,
                Some(_) => has_dead = true,
            }
        }
    }
    has_live && has_dead
}

/// Whether the dead phases are all said to be earthed, but not where and how.
fn lacks_earthings(line: &LineDocument) -> bool {
    let has_floating_phase = line.circuits.iter().any(|circuit| {
        let mut wires = circuit.phases.iter();
        wires.any(|wire| wire.state.or(circuit.state) == Some(State::Floating))
    });
    has_victim(line) && !has_floating_phase && line.earthing.is_none() && line.pipelines.is_none()
}

/// Also without a load current, whose lack leaves the checks under load open.
fn asks_for_load(line: &LineDocument, limits: &Limits) -> bool {
    let has_limit = limits.touch_voltage.is_some() || limits.current.is_some();
    // Without a ground wire, only a fault lifts the towers.
    let has_ground_wires = line.ground_wires.iter().flatten().next().is_some();
    let is_of_fault_alone = line.fault.is_some() && !has_ground_wires;
    has_victim(line)
        || line.earthing.is_some()
        || line.pipelines.is_some()
        || has_limit && !is_of_fault_alone
}

fn asks_for_fault(line: &LineDocument, limits: &Limits) -> bool {
    let mut pipelines = line.pipelines.iter().flatten();
    let earthings = line.earthing.iter().flatten();
    let mut switches = earthings.filter_map(|earthing| earthing.switch.as_ref());
    line.fault.is_some()
        || limits.fault_touch_voltage.is_some()
        || limits.standard.is_some()
        || limits.surface_layer.is_some()
        || limits.footwear.is_some()
        || pipelines.any(|pipeline| pipeline.coating.withstand_voltage.is_some())
        || switches.any(|switch| switch.short_time_current.is_some())
}

fn asks_for_fields(line: &LineDocument, limits: &Limits) -> bool {
    let has_places = line.profile.is_some() || line.field_points.is_some() || line.grid.is_some();
    let has_guidelines = limits.guidelines.iter().flatten().next().is_some();
    let has_limit = limits.electric.is_some() || limits.magnetic.is_some() || has_guidelines;
    has_places || has_limit || line.corona.is_some()
}

fn asks_for_rating(line: &LineDocument) -> bool {
    let Some(weather) = &line.weather else {
        // Without weather, the sag takes the thermal limit as its hottest state.
        return line.thermal.is_some() && !is_strung(line);
    };
    line.thermal.is_some() || gives_current(line) || weather.current.is_some()
}

fn asks_for_sag(line: &LineDocument, limits: &Limits) -> bool {
    is_strung(line) || limits.wire_clearance.is_some() || line.conditions.is_some()
}

fn of_line(line: &LineDocument) -> Asked {
    let none = Limits::default();
    let limits = line.limits.as_deref().unwrap_or(&none);
    let has_route = line.earthing.is_some()
        || line.pipelines.is_some()
        || line.sections.is_some()
        || line.fault.is_some();
    let mut unfit = Vec::new();
    if lacks_earthings(line) {
        let detail = "a grounded state does not say where and how well; list the earthings";
        let problem = Problem::new("/earthing", Code::MissingField, detail);
        unfit.push((Calculation::EarthingStudy, problem));
    }
    let studies = [
        (Calculation::InducedVoltage, has_victim(line) && !has_route),
        (
            Calculation::EarthingStudy,
            asks_for_load(line, limits) && !lacks_earthings(line),
        ),
        (Calculation::EarthFault, asks_for_fault(line, limits)),
        (Calculation::Fields, asks_for_fields(line, limits)),
        (Calculation::Phasing, line.rank_by.is_some()),
        (Calculation::Rating, asks_for_rating(line)),
        (Calculation::Sag, asks_for_sag(line, limits)),
        (Calculation::Sweep, line.frequencies.is_some()),
    ];
    let asked = studies.into_iter().filter(|(_, is_asked)| *is_asked);
    Asked {
        main: Calculation::Line,
        others: asked.map(|(calculation, _)| calculation).collect(),
        unfit,
    }
}

fn of_cable(cable: &CableDocument) -> Vec<Calculation> {
    let mut asked = Vec::new();
    if cable.thermal.is_some() {
        asked.push(Calculation::Rating);
    }
    if cable.frequencies.is_some() {
        asked.push(Calculation::Sweep);
    }
    asked
}

impl Subject {
    pub fn parse(text: &str) -> Result<Self, Problem> {
        if BranchDocument::is_meant(text) {
            return Ok(Self::Branch(Box::new(BranchDocument::parse(text)?)));
        }
        Ok(match AnyDocument::parse(text)? {
            AnyDocument::Line(line) => Self::Line(line),
            AnyDocument::Cable(cable) => Self::Cable(cable),
        })
    }

    pub(super) fn asked(&self) -> Asked {
        let (main, others) = match self {
            Self::Line(line) => return of_line(line),
            Self::Cable(cable) => (Calculation::Cable, of_cable(cable)),
            Self::Branch(_) => (Calculation::Branch, Vec::new()),
        };
        Asked {
            main,
            others,
            unfit: Vec::new(),
        }
    }
}
