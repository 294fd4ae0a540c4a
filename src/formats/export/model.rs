//! One line or cable, solved and rated, as the writers need it.

use super::format::Format;
use super::names::Names;
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::document::cable::CableDocument;
use crate::document::line::LineDocument;
use crate::document::study::PerUnitBase;
use crate::findings::Findings;
use crate::findings::problem::{Code, Missing, Problem, WarningKind};
use crate::formats::text;
use crate::input::Named;
use crate::model::cable::{Cable, heating};
use crate::model::line::sections::Sections;
use crate::model::line::{Circuit, KeptRows, Line};
use crate::model::parameters::Parameters;
use crate::model::study::{self, Base};
use crate::physics::Unsolvable;
use crate::physics::matrix::ComplexMatrix;
use crate::studies::{self, with_others};

/// Something of the line that the format has no place for.
pub const NOT_IN_FORMAT: WarningKind = Code::Incomplete.id("not_in_format");

pub enum Source<'a> {
    Line(&'a LineDocument, Box<Line>),
    Cable(Box<Cable>),
    /// Sequence values that a part of a branch states.
    Constants,
}

/// What a model is to the file that it goes into.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role<'a> {
    Alone,
    /// One of the lines of a feeder or a table.
    OneOfMany,
    Part(Part<'a>),
}

/// A part of a branch, which starts where the one before it ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Part<'a> {
    pub branch_name: &'a str,
    /// From 0.
    pub index: usize,
    /// The index of the circuit that is the branch.
    pub circuit: usize,
}

/// What a model is solved for.
#[derive(Clone, Copy)]
pub struct Order<'a> {
    pub format: Format,
    pub name: &'a str,
    pub kept: KeptRows,
    pub role: Role<'a>,
    pub job: &'a Job,
}

pub struct Model<'a> {
    pub format: Format,
    pub name: String,
    pub source: Source<'a>,
    pub role: Role<'a>,
    kept: KeptRows,
    /// Its circuits have the ratings to export.
    pub parameters: Parameters,
    pub base: Option<Base>,
    pub findings: Findings,
    pub job: &'a Job,
}

/// One file, which grows model by model. A model that it refuses leaves no trace.
pub trait Writer {
    fn add(&mut self, model: &mut Model, names: &mut Names) -> Result<(), Problem>;
    /// `name` is that of the whole file.
    fn finish(self: Box<Self>, name: &str) -> String;
}

impl Order<'_> {
    /// The work of writing a model whose rows have these labels.
    pub fn output_work(&self, labels: &[String]) -> Work {
        let rows = labels.len();
        let entries = rows * rows;
        let name = self.name.len();
        let label = labels.iter().map(String::len).max().unwrap_or(0);
        let matrices = match self.format {
            Format::Csv => {
                Work::text(5 * entries * (2 * (name + 2 * label) + 40))
                    + Work::steps(5 * entries, 400.0)
            }
            Format::Cim => Work::text(entries * 400) + Work::steps(entries, 1000.0),
            Format::Opendss => Work::text(entries * 30) + Work::steps(entries, 300.0),
            _ => Work::default(),
        };
        matrices
            + Work::text(rows * (3 * (name + label) + 1500))
            + Work::steps(rows, 1e4)
            + with_others::work(rows, 0)
    }
}

impl<'a> Model<'a> {
    pub fn new(
        source: Source<'a>,
        parameters: Parameters,
        base: Option<&PerUnitBase>,
        order: Order<'a>,
        mut findings: Findings,
    ) -> Result<Self, Problem> {
        let base = study::base(base, &mut findings);
        findings.settle()?;
        let mut entries = parameters.impedance.iter().chain(&parameters.admittance);
        if !entries.all(|entry| entry.is_finite()) {
            return Err(Unsolvable.into());
        }
        Ok(Self {
            format: order.format,
            name: order.name.into(),
            source,
            role: order.role,
            kept: order.kept,
            parameters,
            base,
            findings,
            job: order.job,
        })
    }

    pub fn of_line(
        document: &'a LineDocument,
        order: Order<'a>,
        mut findings: Findings,
    ) -> Result<Self, Problem> {
        let job = order.job;
        let work = |line: &Line| {
            let output = order.output_work(&line.labels);
            if order.format != Format::Opendss {
                return output;
            }
            // A LineCode's earth terms take a second solution, at a harmonic.
            let sections = Sections::check(document, line, job, &mut Findings::default());
            output + sections.map_or(Work::default(), |sections| sections.work)
        };
        let (line, mut parameters) =
            studies::line::solve(document, order.kept, work, job, &mut findings)?;
        let ampacities = studies::rating::ampacities(document, &line, job, &mut findings)?;
        for (circuit, ampacity) in parameters.circuits.iter_mut().zip(ampacities) {
            circuit.rating = ampacity.normal;
            circuit.emergency_rating = ampacity.emergency;
        }
        let source = Source::Line(document, Box::new(line));
        Self::new(
            source,
            parameters,
            document.base.as_deref(),
            order,
            findings,
        )
    }

    pub fn of_cable(
        document: &CableDocument,
        order: Order<'a>,
        mut findings: Findings,
    ) -> Result<Self, Problem> {
        let job = order.job;
        let work = |cable: &Cable| {
            let labels = cable.trench.as_ref().map(|trench| &*trench.labels);
            order.output_work(labels.unwrap_or_default())
        };
        let (cable, mut parameters) =
            studies::cable::solve(document, order.kept, work, job, &mut findings)?;
        let rating = heating::exported_rating(document, &cable, job, &mut findings)?;
        for circuit in &mut parameters.circuits {
            circuit.rating = rating;
        }
        let source = Source::Cable(Box::new(cable));
        Self::new(source, parameters, document.base.as_ref(), order, findings)
    }

    pub fn part(&self) -> Option<Part<'a>> {
        match self.role {
            Role::Part(part) => Some(part),
            _ => None,
        }
    }

    /// Whether it starts at the end of the model before it.
    pub fn continues(&self) -> bool {
        self.part().is_some_and(|part| part.index > 0)
    }

    /// The same rows at another frequency, Ω/m. Stated constants have none.
    pub fn impedance_at(&mut self, frequency: f64) -> Result<Option<ComplexMatrix>, Problem> {
        match &mut self.source {
            Source::Line(document, line) => {
                let line = line.at_frequency(frequency);
                let sections =
                    Sections::check(document, &line, self.job, &mut Findings::default())?;
                Ok(Some(sections.mean(self.kept, self.job)?.impedance))
            }
            Source::Cable(cable) => {
                let trench = cable.trench.as_mut().ok_or(Missing("the trench"))?;
                for cable in &mut trench.cables {
                    cable.prepare_for_sweep();
                }
                let bonded = trench.bonded(frequency)?;
                Ok(Some(match self.kept {
                    KeptRows::Phases => trench.impedance(&bonded)?,
                    _ => bonded.impedance_with_earthed_wires(),
                }))
            }
            Source::Constants => Ok(None),
        }
    }

    /// The earth's resistivity, Ω·m.
    pub fn resistivity(&self) -> Option<f64> {
        match &self.source {
            Source::Line(_, line) => Some(line.earth.resistivity),
            Source::Cable(cable) => Some(cable.trench.as_ref()?.earth.resistivity),
            Source::Constants => None,
        }
    }

    /// The rows in the order in which they are written.
    pub fn row_order(&self) -> Vec<usize> {
        let mut rows: Vec<usize> = (0..self.parameters.labels.len()).collect();
        // The buses of a feeder's Lines are in the order of their geometry's wires.
        if let (Source::Line(_, line), Role::OneOfMany) = (&self.source, self.role) {
            rows[..line.excitations.len()].sort_by_key(|&row| {
                line.attachments
                    .iter()
                    .position(|attachment| attachment.attached.row == row)
            });
        }
        rows
    }

    /// Whether a format that holds one circuit at a time writes this one.
    pub fn writes(&self, circuit: usize) -> bool {
        self.part().is_none_or(|part| part.circuit == circuit)
    }

    pub fn name_of(&self, circuit: &Circuit) -> String {
        let circuits = &self.parameters.circuits;
        let is_own = |part: Part| circuits[part.circuit].rows == circuit.rows;
        if circuits.len() == 1 || self.part().is_some_and(is_own) {
            self.name.clone()
        } else {
            format!("{} {}", self.name, circuit.name)
        }
    }

    /// The pointer to its circuits.
    pub fn circuits_at(&self) -> &'static str {
        match self.source {
            Source::Line(..) => "/circuits",
            Source::Cable(_) => "/positions",
            Source::Constants => "",
        }
    }

    /// The pointer to a field of a circuit.
    pub fn field_of(&self, circuit: usize, field: &str) -> String {
        match self.source {
            Source::Line(..) => format!("/circuits/{circuit}/{field}"),
            _ => format!("/{field}"),
        }
    }

    /// m.
    pub fn length(&self) -> Result<f64, Problem> {
        self.parameters.length.ok_or_else(|| {
            let detail = format!("{} needs the length", self.format.name());
            Problem::new("/length", Code::MissingField, detail)
        })
    }

    pub fn warn_of_lost_conductance(&mut self) {
        let mut entries = self.parameters.admittance.iter();
        if entries.any(|entry| entry.re.abs() > 1e-6 * entry.im.abs()) {
            let format = self.format.name();
            let detail =
                format!("{format} has no place for the conductance, so shunt losses are lost");
            self.findings.warn("", NOT_IN_FORMAT, detail);
        }
    }

    /// The warnings so far and the assumptions, as comment lines that begin with `start`.
    pub fn comments(&self, start: &str) -> String {
        const MAX_ASSUMPTIONS: usize = 40;
        let warnings = self.findings.warnings();
        let warnings = warnings.iter().map(|warning| format!("warning: {warning}"));
        let assumptions = self.findings.assumptions().iter().take(MAX_ASSUMPTIONS);
        let assumptions =
            assumptions.map(|assumed| format!("assumed: {}: {}", assumed.pointer, assumed.detail));
        warnings
            .chain(assumptions)
            .map(|line| format!("{start} {}\n", text::comment(&line)))
            .collect()
    }
}
