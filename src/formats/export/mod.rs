//! Writes a line or a cable in other tools' formats.

mod cim;
mod csv;
mod json;
mod line_code;
mod power_flow;

use std::fmt::Write;

use crate::document::{AnyDocument, Document};
use crate::findings::job::{Job, Work};
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::report::Report;
use crate::input::{Named, named};
use crate::model::cable::Cable;
use crate::model::line::Circuit;
use crate::model::parameters::Parameters;
use crate::physics::sequence::{self, Sequences};
use crate::physics::two_port::Mode;
use crate::physics::{Complex64, Unsolvable};
use crate::studies::two_port;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Opendss,
    Pandapower,
    PowerGridModel,
    PowerGridModelAsym,
    Matpower,
    Psse,
    Cim,
    Csv,
}
named!(Format, "export format":
    Opendss = "opendss",
    Pandapower = "pandapower",
    PowerGridModel = "power-grid-model",
    PowerGridModelAsym = "power-grid-model-asym",
    Matpower = "matpower",
    Psse = "psse",
    Cim = "cim",
    Csv = "csv",
);

impl Format {
    /// The media type and the file name's ending.
    pub fn media(self) -> (&'static str, &'static str) {
        match self {
            Self::Opendss => ("text/plain; charset=utf-8", "dss"),
            Self::Pandapower | Self::PowerGridModel | Self::PowerGridModelAsym => ("application/json", "json"),
            Self::Matpower => ("text/plain; charset=utf-8", "m"),
            Self::Psse => ("text/plain; charset=utf-8", "raw"),
            Self::Cim => ("application/rdf+xml", "xml"),
            Self::Csv => ("text/csv; charset=utf-8", "csv"),
        }
    }
}

pub struct Export {
    pub text: String,
    /// Letters, digits and underscores, then the format's ending.
    pub file_name: String,
    pub warnings: Vec<Finding>,
}

/// What the writers work from.
struct Model {
    format: Format,
    name: String,
    parameters: Parameters,
    is_cable: bool,
    /// The power, and the voltage if it is not the circuits'.
    base: Option<(f64, Option<f64>)>,
    report: Report,
}

/// A three-phase circuit, per metre.
struct Branch {
    name: String,
    index: usize,
    circuit: Circuit,
    impedance: Sequences<Complex64>,
    admittance: Sequences<Complex64>,
}

/// A name in letters, digits and underscores, which every script language takes as one word.
fn identifier(name: &str) -> String {
    name.chars().map(|character| if character.is_ascii_alphanumeric() { character } else { '_' }).take(60).collect()
}

impl Model {
    fn branches(&self) -> Vec<Branch> {
        let Parameters { circuits, impedance, admittance, .. } = &self.parameters;
        let branch = |(index, circuit): (usize, &Circuit)| {
            let first = circuit.three_phase()?;
            let name = if circuits.len() == 1 { self.name.clone() } else { format!("{} {}", self.name, circuit.name) };
            Some(Branch {
                name,
                index,
                circuit: circuit.clone(),
                impedance: sequence::values(impedance, first),
                admittance: sequence::values(admittance, first),
            })
        };
        circuits.iter().enumerate().filter_map(branch).collect()
    }

    fn circuits_at(&self) -> &'static str {
        if self.is_cable { "/positions" } else { "/circuits" }
    }

    fn field_of(&self, branch: &Branch, field: &str) -> String {
        if self.is_cable { format!("/{field}") } else { format!("/circuits/{}/{field}", branch.index) }
    }

    /// The branches of a format that holds one circuit at a time.
    fn separate_branches(&mut self) -> Result<Vec<Branch>, Problem> {
        let (branches, at, format) = (self.branches(), self.circuits_at(), self.format.name());
        if branches.is_empty() {
            return Err(Problem::new(
                at,
                Code::Conflict,
                format!("{format} takes three-phase circuits; use opendss, cim or csv"),
            ));
        }
        if self.parameters.circuits.len() > 1 {
            let detail =
                format!("{format} takes each three-phase circuit alone, so the coupling between circuits is lost");
            self.report.warn(at, Code::Incomplete, detail);
        }
        Ok(branches)
    }

    fn length(&self) -> Result<f64, Problem> {
        self.parameters.length.ok_or_else(|| {
            Problem::new("/length", Code::MissingField, format!("{} needs the length", self.format.name()))
        })
    }

    fn voltage(&self, branch: &Branch) -> Result<f64, Problem> {
        let missing = || {
            let detail =
                format!("{} needs the rated voltage, of 1 V or more, for a dead circuit too", self.format.name());
            Problem::new(self.field_of(branch, "voltage"), Code::MissingField, detail)
        };
        let given = self.base.and_then(|(_, voltage)| voltage).or(branch.circuit.voltage);
        given.filter(|&voltage| voltage >= 1.0).ok_or_else(missing)
    }

    /// The series impedance and the whole shunt admittance of the exact π.
    fn exact_pi(&self, impedance: Complex64, admittance: Complex64) -> Result<(Complex64, Complex64), Problem> {
        let (mode, length) = (Mode::new(impedance, admittance), self.length()?);
        let too_long = || Problem::new("/length", Code::OutOfRange, "the line is too long for one π section");
        let chain = mode.chain(length).filter(|_| mode.propagation.im * length < 3.0).ok_or_else(too_long)?;
        Ok((chain.b, 2.0 * mode.half_tangent(length) / mode.surge_impedance))
    }

    fn warn_of_lost_conductance(&mut self) {
        if self.parameters.admittance.iter().any(|entry| entry.re != 0.0) {
            self.report.warn(
                "",
                Code::Incomplete,
                format!("{} has no place for the conductance, so shunt losses are lost", self.format.name()),
            );
        }
    }

    /// The warnings so far, as comment lines.
    fn comments(&self, start: &str) -> String {
        self.report.warnings().iter().fold(String::new(), |mut lines, warning| {
            let _ = writeln!(
                lines,
                "{start} warning: {}",
                warning.to_string().replace(|character: char| character.is_control() || character.is_whitespace(), " ")
            );
            lines
        })
    }
}

pub fn export(format: Format, text: &str, job: &Job) -> Result<Export, Problem> {
    let mut report = Report::new(job);
    let document = AnyDocument::parse(text)?;
    let output = |phases: usize| Work::output(16 * phases * phases) + two_port::multiconductor_work(phases);
    let (name, base, parameters) = match &document {
        AnyDocument::Line(line) => (&line.name, &line.base, Parameters::of_line(line, output, job, &mut report)?.1),
        AnyDocument::Cable(document) => {
            let cable = Cable::new(document, true, &mut report)?;
            let trench = cable.trench.as_ref().ok_or(Unsolvable)?;
            job.admit(cable.design.shunt_work() + trench.work() + output(trench.connections.cores), "/positions")?;
            trench.require_return()?;
            let impedance = trench.bonded(cable.frequency).impedance();
            (&document.name, &document.base, Parameters::of_cable(&cable, impedance, &cable.required_capacitance()?)?)
        }
    };
    let base = two_port::base(base.as_ref(), &mut report);
    report.settle()?;
    if !parameters.impedance.iter().chain(&parameters.admittance).all(|entry| entry.is_finite()) {
        return Err(Unsolvable.into());
    }
    let is_cable = matches!(document, AnyDocument::Cable(_));
    let name = name.clone().unwrap_or_else(|| if is_cable { "cable" } else { "line" }.into());
    let mut model = Model { format, name, parameters, is_cable, base, report };
    let text = match format {
        Format::Opendss => line_code::write(&mut model),
        Format::Pandapower => json::pandapower(&mut model)?,
        Format::PowerGridModel | Format::PowerGridModelAsym => json::power_grid_model(&mut model)?,
        Format::Matpower => power_flow::matpower(&mut model)?,
        Format::Psse => power_flow::psse(&mut model)?,
        Format::Cim => cim::write(&model),
        Format::Csv => csv::write(&model)?,
    };
    Ok(Export {
        text,
        file_name: format!("{}.{}", identifier(&model.name), format.media().1),
        warnings: model.report.finish().1,
    })
}
