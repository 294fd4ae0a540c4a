//! From a part's line, cable or constants to its matrices.

use std::f64::consts::TAU;

use super::place::Place;
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::document::branch::{BranchDocument, Constants, SeriesConstants};
use crate::document::cable::CableDocument;
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Missing, Problem};
use crate::findings::wording::{quoted, unknown};
use crate::model::cable::{self, Cable};
use crate::model::line::sections::Sections;
use crate::model::line::{Circuit, KeptRows, Line, Matrices, Purpose};
use crate::model::parameters::Parameters;
use crate::physics::induction::State;
use crate::physics::matrix::ComplexMatrix;
use crate::physics::sequence::{self, Sequences};
use crate::physics::{Complex64, J};

/// A uniform length of the branch's own circuit. Its values are for each metre.
pub struct Stretch {
    /// m.
    pub length: f64,
    /// Of the phases a, b and c, each with earth return.
    pub self_impedances: [Complex64; 3],
    pub impedance: Sequences<Complex64>,
    pub admittance: Sequences<Complex64>,
}

impl Stretch {
    /// `first` is the first row of the branch's circuit.
    fn new(
        length: f64,
        impedance: &ComplexMatrix,
        admittance: &ComplexMatrix,
        first: usize,
    ) -> Self {
        Self {
            length,
            self_impedances: [first, first + 1, first + 2].map(|row| impedance[(row, row)]),
            impedance: sequence::values(impedance, first),
            admittance: sequence::values(admittance, first),
        }
    }
}

/// What each kind of part is solved to.
pub struct Solution {
    pub parameters: Parameters,
    pub own: usize,
    pub has_capacitance: Sequences<bool>,
    pub stretches: Vec<Stretch>,
}

impl Solution {
    fn uniform(parameters: Parameters, own: usize, has_capacitance: Sequences<bool>) -> Self {
        let stretch = Stretch::new(
            parameters.length.unwrap_or(0.0),
            &parameters.impedance,
            &parameters.admittance,
            parameters.circuits[own].rows.start,
        );
        Self {
            parameters,
            own,
            has_capacitance,
            stretches: vec![stretch],
        }
    }
}

/// Solves one part.
pub struct Solver<'a> {
    pub branch: &'a BranchDocument,
    /// The name of the circuit that is the branch.
    pub wanted: Option<&'a str>,
    pub place: Place,
    pub length: f64,
    pub job: &'a Job,
}

impl Solver<'_> {
    /// The index of the circuit that is the branch.
    fn own_circuit(&self, circuits: &[Circuit], findings: &mut Findings) -> Result<usize, Problem> {
        let at = format!("{}/circuit", self.place);
        let names = circuits.iter().map(|circuit| circuit.name.as_str());
        let own = match self.wanted {
            Some(wanted) => names
                .clone()
                .position(|name| name == wanted)
                .ok_or_else(|| {
                    let detail = unknown("circuit", wanted, names);
                    Problem::new(&at, Code::UnknownName, detail)
                })?,
            None => 0,
        };
        let name = quoted(&circuits[own].name);
        if circuits[own].three_phase().is_none() {
            let detail = format!("a branch has three phases, and the circuit {name} has not");
            return Err(Problem::new(at, Code::Conflict, detail));
        }
        if self.wanted.is_none() && circuits.len() > 1 {
            findings.assume(at, format_args!("The branch is the first circuit, {name}."));
        }
        Ok(own)
    }

    pub fn line(
        &self,
        document: &LineDocument,
        findings: &mut Findings,
    ) -> Result<Solution, Problem> {
        let job = self.job;
        let line = self.place.run(findings, |findings| {
            Line::new(document, Purpose::LineModel, findings)
        })?;
        let own = self.own_circuit(&line.circuits, findings)?;
        let phases = line.excitations.len();
        self.place.run(findings, |findings| {
            let sections = Sections::check(document, &line, job, findings)?;
            let stretches_kept = Work::memory(sections.count() * size_of::<Stretch>());
            let work = sections.work + matrices_kept(phases) + stretches_kept;
            job.admit(work, sections.pointer())?;

            let first = line.circuits[own].rows.start;
            let mut mean = Matrices::zeros(phases);
            let mut stretches = Vec::with_capacity(sections.count());
            for index in 0..sections.count() {
                job.proceed()?;
                let section = sections.get(index)?;
                let matrices = line.matrices(&section.layout, &section.earth, KeptRows::Phases)?;
                mean.add_share(&matrices, section.length / self.length);
                stretches.push(Stretch::new(
                    section.length,
                    &matrices.impedance,
                    &matrices.admittance,
                    first,
                ));
            }
            Ok(Solution {
                parameters: Parameters::of_matrices(&line, Some(self.length), mean),
                own,
                has_capacitance: Sequences {
                    positive: true,
                    zero: line.shunt_model.ground_plane,
                },
                stretches,
            })
        })
    }

    pub fn cable(
        &self,
        document: &CableDocument,
        findings: &mut Findings,
    ) -> Result<Solution, Problem> {
        let mut has_capacitance = true;
        let parameters = self.place.run(findings, |findings| {
            let cable = Cable::new(document, cable::Needs::SERIES, findings)?;
            let trench = cable.trench.as_ref().ok_or(Missing("the trench"))?;
            let phases = trench.phase_labels.len();
            let work = cable.design.shunt_work() + trench.work() * 2 + matrices_kept(phases);
            self.job.admit(work, "/positions")?;
            trench.require_return()?;
            if cable.neutral_is_taken_as_earthed() {
                let detail = "z0 takes the neutral as perfectly earthed, which gives the lowest \
                              impedance; say neutral_alone for a return without the earth, or \
                              metal_and_earth";
                let kind = Code::ModelLimit.id("neutral_taken_as_earthed");
                findings.warn("/zero_sequence_return", kind, detail);
            }
            let impedance = trench.impedance(&trench.bonded(cable.frequency)?)?;
            let capacitance = cable.capacitance()?.unwrap_or_else(|| {
                has_capacitance = false;
                ComplexMatrix::zeros(phases, phases)
            });
            Parameters::of_cable(&cable, impedance, &capacitance)
        })?;
        let own = self.own_circuit(&parameters.circuits, findings)?;
        let has_capacitance = Sequences {
            positive: has_capacitance,
            zero: has_capacitance,
        };
        Ok(Solution::uniform(parameters, own, has_capacitance))
    }

    pub fn constants(&self, constants: &Constants, findings: &mut Findings) -> Solution {
        let at = format!("{}/constants", self.place);
        let at = Pointer::At(&at);
        let given = [("circuit", self.wanted.is_some())];
        findings.ignore(self.place, &given, "constants are those of one circuit");
        let impedance = Sequences {
            positive: impedance(&constants.z1, &at.key("z1"), findings),
            zero: impedance(&constants.z0, &at.key("z0"), findings),
        };
        if impedance.positive.re == 0.0 && impedance.zero.re > 0.0 {
            let detail = "only a line without any loss has no resistance, and z0 has one";
            findings.error(at.key("z1").key("resistance"), Code::Conflict, detail);
        }
        let c1 = Constants::C1.optional(at, constants.c1, findings);
        let c0 = Constants::C0.optional(at, constants.c0, findings);
        if c1.zip(c0).is_some_and(|(c1, c0)| c0 > 1.02 * c1) {
            let detail = "no line or cable has a c0 above its c1; are the two exchanged?";
            findings.warn(at.key("c0"), Code::Implausible.id("c0_above_c1"), detail);
        }
        let frequency = self.branch.frequency.value;
        let admittance =
            |capacitance: Option<f64>| J * TAU * frequency * capacitance.unwrap_or(0.0);
        let circuit = Circuit {
            name: "L1".into(),
            rows: 0..3,
            voltage: self.branch.voltage.map(|voltage| voltage.value),
            current: None,
            conductance: 0.0,
            rating: Constants::RATING.optional(at, constants.rating, findings),
            emergency_rating: None,
        };
        let parameters = Parameters {
            frequency,
            units: self.branch.units.unwrap_or_default(),
            length: Some(self.length),
            labels: ["a", "b", "c"].map(String::from).into_iter().collect(),
            circuits: vec![circuit],
            states: vec![State::Energized; 3],
            impedance: sequence::balanced_matrix(impedance),
            admittance: sequence::balanced_matrix(Sequences {
                positive: admittance(c1),
                zero: admittance(c0),
            }),
            return_known: true,
        };
        let has_capacitance = Sequences {
            positive: c1.is_some(),
            zero: c0.is_some(),
        };
        Solution::uniform(parameters, 0, has_capacitance)
    }
}

/// Ω/m.
fn impedance(written: &SeriesConstants, at: &Pointer, findings: &mut Findings) -> Complex64 {
    Complex64::new(
        SeriesConstants::RESISTANCE.read(at, written.resistance, findings),
        SeriesConstants::REACTANCE.read(at, written.reactance, findings),
    )
}

/// The memory of a part's two matrices, which stay until the branch is done.
fn matrices_kept(phases: usize) -> Work {
    Work::memory(2 * phases * phases * size_of::<Complex64>() + 400 * phases)
}
