//! The per-length matrices of a line or a cable, from which two-ports and exports are made alike.

use crate::document::line::LineDocument;
use crate::findings::job::{Job, Work};
use crate::findings::problem::Problem;
use crate::findings::report::Report;
use crate::model::cable::Cable;
use crate::model::line::sections::{self, Section};
use crate::model::line::{Circuit, Line, Needs};
use crate::output::{Labels, Units};
use crate::physics::induction::State;
use crate::physics::matrix::ComplexMatrix;
use crate::physics::{J, Unsolvable};

pub struct Parameters {
    pub frequency: f64,
    pub units: Units,
    pub length: Option<f64>,
    pub labels: Labels,
    pub circuits: Vec<Circuit>,
    /// For each circuit, whether a load applies to it.
    pub energized: Vec<bool>,
    /// Ω/m.
    pub impedance: ComplexMatrix,
    /// S/m.
    pub admittance: ComplexMatrix,
    /// False when the way back of the zero sequence is not described.
    pub return_known: bool,
}

impl Parameters {
    /// Averaged over the sections, if there are any. `more` is the caller's own work for so many phases.
    pub fn of_line(
        document: &LineDocument,
        more: fn(usize) -> Work,
        job: &Job,
        report: &mut Report,
    ) -> Result<(Line, Self), Problem> {
        let line =
            Line::new(document, Needs { shunt: true, series: true, sections: true, ..Needs::default() }, report)?;
        let more = more(line.layout.phases());
        let (length, section) = match sections::solve(document, &line, more, job, report)? {
            Some(sections) => {
                report.assume("/sections", "the matrices are averaged over the length of the sections");
                let mean = sections::mean(&sections);
                (Some(mean.length), mean)
            }
            None => {
                job.admit(line.series_work() + line.shunt_work(&line.layout) + more, "/circuits")?;
                (line.length, Section::uniform(&line)?)
            }
        };
        let parameters = Self::of_section(&line, length, section);
        Ok((line, parameters))
    }

    pub fn of_section(line: &Line, length: Option<f64>, section: Section) -> Self {
        let energized =
            |circuit: &Circuit| line.drives[circuit.rows.clone()].iter().all(|drive| drive.state == State::Energized);
        Self {
            frequency: line.frequency,
            units: line.units,
            length,
            labels: line.phase_labels.clone(),
            circuits: line.circuits.clone(),
            energized: line.circuits.iter().map(energized).collect(),
            impedance: section.impedance,
            admittance: line.admittance(&section.capacitance, line.frequency),
            return_known: true,
        }
    }

    /// `capacitance` is the complex Maxwell matrix, and `impedance` that of the cores with their bonding.
    pub fn of_cable(cable: &Cable, impedance: ComplexMatrix, capacitance: &ComplexMatrix) -> Result<Self, Problem> {
        let trench = cable.trench.as_ref().ok_or(Unsolvable)?;
        let Cable { frequency, units, length, .. } = *cable;
        Ok(Self {
            frequency,
            units,
            length,
            labels: trench.core_labels(),
            circuits: cable.circuits(),
            energized: vec![true; trench.circuits.len()],
            impedance,
            admittance: capacitance * (J * std::f64::consts::TAU * frequency),
            return_known: trench.return_known,
        })
    }

    pub fn angular_frequency(&self) -> f64 {
        std::f64::consts::TAU * self.frequency
    }
}
