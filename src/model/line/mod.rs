//! The checked model of an overhead line.

mod drive;
pub mod placement;
pub mod plausibility;
mod reader;
pub mod sections;
mod sources;
pub mod span;

use std::f64::consts::TAU;
use std::ops::Range as Rows;

use self::drive::Drive;
use self::placement::{Hanging, Placement};
use crate::document::line::{self as document, LineDocument};
use crate::findings::job::Work;
use crate::model::conductor::Checked;
use crate::output::{Labels, Units};
use crate::physics::earth::{Earth, EarthModel};
use crate::physics::induction::State;
use crate::physics::matrix::{self, ComplexMatrix, RealMatrix};
use crate::physics::overhead::Layout;
use crate::physics::overhead::series::Series;
use crate::physics::overhead::shunt::{Shunt, ShuntModel};
use crate::physics::surface_charge::{self, Charges};
use crate::physics::{Complex64, J, Solved};

/// What a route takes from the document.
#[derive(Debug, Clone, Copy, Default)]
pub struct Needs {
    pub shunt: bool,
    pub series: bool,
    /// The route follows `sections`.
    pub sections: bool,
    /// The route works on the wires as they hang in one span: real sub-conductors over the earth, none transposed.
    pub one_span: bool,
    /// The route is about safety, and keeps the earth.
    pub earth: bool,
}

#[derive(Debug, Clone)]
pub struct Circuit {
    pub name: String,
    pub rows: Rows<usize>,
    /// Line to line, V.
    pub voltage: Option<f64>,
    /// The line current, A.
    pub current: Option<f64>,
    /// From each phase to earth, S/m.
    pub conductance: f64,
    pub rating: Option<f64>,
}

impl Circuit {
    /// Its first row, if it has three phases.
    pub fn three_phase(&self) -> Option<usize> {
        (self.rows.len() == 3).then_some(self.rows.start)
    }
}

pub struct Line {
    pub frequency: f64,
    pub units: Units,
    pub length: Option<f64>,
    pub resistivity: f64,
    pub earth_model: EarthModel,
    pub shunt_model: ShuntModel,
    pub placement: Placement,
    pub conductors: Vec<Checked>,
    pub hangings: Vec<Hanging>,
    pub layout: Layout,
    pub circuits: Vec<Circuit>,
    /// Of all rows.
    pub labels: Labels,
    pub phase_labels: Labels,
    pub drives: Vec<Drive>,
    /// The first rows of the transposed circuits.
    pub transposed: Vec<usize>,
    /// The rows of the segmented ground wires.
    pub segmented: Vec<usize>,
}

pub fn gives_current(document: &LineDocument) -> bool {
    let energized = |circuit: &document::Circuit, wire: &document::PhaseWire| {
        wire.state.or(circuit.state).is_none_or(|state| state == State::Energized)
    };
    (document.circuits.iter()).any(|circuit| {
        circuit
            .phases
            .iter()
            .any(|wire| energized(circuit, wire) && (circuit.current.is_some() || wire.current.is_some()))
    })
}

impl Line {
    pub fn angular_frequency(&self) -> f64 {
        TAU * self.frequency
    }

    pub fn earth(&self) -> Earth {
        Earth::new(self.frequency, self.resistivity)
    }

    /// The internal impedance of each conductor. Where a route lets a resistance be missing, it is so high that the
    /// sub-conductors share their current equally.
    pub fn internal_impedances(&self) -> Vec<Complex64> {
        let unknown = Complex64::from(self.frequency);
        self.conductors
            .iter()
            .map(|conductor| conductor.internal.map_or(unknown, |internal| internal.impedance()))
            .collect()
    }

    pub fn series<'a>(&'a self, layout: &'a Layout) -> Series<'a> {
        Series::new(layout, &self.segmented, &self.transposed)
    }

    /// Of the phases, Ω/m.
    pub fn impedance(&self) -> ComplexMatrix {
        self.series(&self.layout).of_phases(&self.earth(), self.earth_model, &self.internal_impedances())
    }

    pub fn shunt(&self, layout: &Layout) -> Solved<Shunt> {
        Shunt::new(layout, &self.shunt_model, &self.transposed)
    }

    /// G + jωC, S/m.
    pub fn admittance(&self, capacitance: &RealMatrix, frequency: f64) -> ComplexMatrix {
        let mut admittance = matrix::to_complex(capacitance) * (J * TAU * frequency);
        for circuit in &self.circuits {
            circuit.rows.clone().for_each(|row| admittance[(row, row)] += circuit.conductance);
        }
        admittance
    }

    pub fn shunt_work(&self, layout: &Layout) -> Work {
        let discs = layout.discs();
        let multipoles = match self.shunt_model.charges {
            Charges::Line => 0,
            Charges::Exact => surface_charge::unknowns(discs, self.shunt_model.boundary(layout)),
        };
        Work::algebra(discs.len(), 1.0, 20.0)
            + Work::algebra(multipoles, 0.3, 10.0)
            + Work::steps(multipoles * multipoles * discs.len(), 0.7)
    }

    /// At one frequency.
    pub fn series_work(&self) -> Work {
        Work::algebra(self.layout.discs().len(), 0.5, 100.0) + Work::steps(self.conductors.len(), 2000.0)
    }

    /// The first rows of the three-phase circuits.
    pub fn three_phase_circuits(&self) -> Vec<usize> {
        self.circuits.iter().filter_map(Circuit::three_phase).collect()
    }
}
