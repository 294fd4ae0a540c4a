//! One span of a line, solved so that its fields follow from any voltages and currents.

use crate::findings::job::Work;
use crate::model::line::Line;
use crate::physics::matrix::{ComplexMatrix, Phasors, RealMatrix};
use crate::physics::surface_charge::{self, Boundary, Energized, SurfaceCharge};
use crate::physics::{Solved, ZERO};

pub struct Electrostatics<'a> {
    line: &'a Line,
    charge: SurfaceCharge,
    /// The Maxwell matrix of the phases, F/m.
    pub capacitance: RealMatrix,
}

impl<'a> Electrostatics<'a> {
    pub fn new(line: &'a Line) -> Solved<Self> {
        let charge = SurfaceCharge::solve(line.layout.discs(), Boundary::Plane)?;
        let wires = line.layout.wires();
        let incidence =
            RealMatrix::from_fn(wires.len(), line.layout.phases(), |wire, row| f64::from(wires[wire].row == row));
        let capacitance = incidence.tr_mul(&charge.capacitance()) * incidence;
        Ok(Self { line, charge, capacitance })
    }

    /// The charge for a voltage on each phase.
    pub fn energize(&self, voltages: &Phasors) -> Energized<'_> {
        let wires = self.line.layout.wires();
        self.charge
            .energize(&Phasors::from_fn(wires.len(), |wire, _| voltages.get(wires[wire].row).copied().unwrap_or(ZERO)))
    }
}

/// The current in every wire for one ampere in each phase.
pub fn wire_shares(line: &Line) -> Solved<ComplexMatrix> {
    let series = line.series(&line.layout);
    series.wire_shares(series.of_wires(&line.earth(), line.earth_model, &line.internal_impedances()))
}

/// The work for the electric and for the magnetic field at one point.
pub fn point_work(line: &Line) -> (Work, Work) {
    let discs = line.layout.discs();
    let electric = Work::steps(discs.len(), 40.0) + Work::steps(surface_charge::unknowns(discs, Boundary::Plane), 6.0);
    // Above power frequency more points fall in the range where Carson's integral takes longest.
    (electric, Work::steps(discs.len(), if line.frequency > 1e3 { 1000.0 } else { 250.0 }))
}
