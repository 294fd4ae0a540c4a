//! Capacitances of an overhead line.

use super::Layout;
use crate::physics::matrix::{self, Phasors, RealMatrix};
use crate::physics::surface_charge::{self, Boundary, Charges};
use crate::physics::{J, Solved, sequence};

/// Which matrix transposition averages.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Transposition {
    Capacitance,
    Potential,
}

#[derive(Debug, Clone, Copy)]
pub struct ShuntModel {
    pub charges: Charges,
    pub transposition: Transposition,
    pub ground_plane: bool,
    /// The fraction by which steel towers raise the capacitance to earth.
    pub tower_allowance: f64,
}

impl Default for ShuntModel {
    fn default() -> Self {
        Self {
            charges: Charges::Line,
            transposition: Transposition::Capacitance,
            ground_plane: true,
            tower_allowance: 0.0,
        }
    }
}

impl ShuntModel {
    pub fn boundary(&self, layout: &Layout) -> Boundary {
        if self.ground_plane {
            return Boundary::Plane;
        }
        let discs = layout.discs();
        let reach = discs.iter().map(|disc| (disc.centre - discs[0].centre).norm() + disc.radius).fold(0.0, f64::max);
        Boundary::Open { distance: 10.0 * reach }
    }
}

pub struct Shunt {
    /// Of all rows, never transposed, m/F. Without the earth it holds an arbitrary constant.
    pub potential_coefficients: RealMatrix,
    /// The Maxwell matrix of all rows, never transposed, F/m.
    pub of_rows: RealMatrix,
    /// The Maxwell matrix of the phases, F/m.
    pub capacitance: RealMatrix,
    /// The charge on each ground wire for one volt on each phase, F/m.
    ground_wire_charge: RealMatrix,
}

impl Shunt {
    /// `transposed` lists the first rows of the transposed circuits.
    pub fn new(layout: &Layout, model: &ShuntModel, transposed: &[usize]) -> Solved<Self> {
        let (phases, rows) = (layout.phases(), layout.rows());
        let of_wires = surface_charge::potential_coefficients(layout.discs(), model.boundary(layout), model.charges)?;
        let potential_coefficients = matrix::join(of_wires, rows, |wire| layout.wires()[wire].row);
        let maxwell = |coefficients: RealMatrix| {
            let inverse = matrix::invert_definite(coefficients)?;
            Ok(if model.ground_plane { inverse } else { matrix::without_return(&inverse) })
        };
        let of_rows = maxwell(potential_coefficients.clone())?;
        let mut capacitance = of_rows.view((0, 0), (phases, phases)).into_owned();
        let mut ground_wire_charge = of_rows.view((phases, 0), (rows - phases, phases)).into_owned();
        sequence::average_columns(&mut ground_wire_charge, transposed);

        let averaged = |mut matrix: RealMatrix| {
            sequence::transpose_circuits(&mut matrix, transposed);
            matrix
        };
        capacitance = match model.transposition {
            Transposition::Potential if !transposed.is_empty() && rows == phases => {
                maxwell(averaged(potential_coefficients.clone()))?
            }
            Transposition::Potential if !transposed.is_empty() => {
                matrix::invert_definite(averaged(matrix::invert_definite(capacitance)?))?
            }
            _ => averaged(capacitance),
        };
        if model.tower_allowance > 0.0 {
            let raised = capacitance.diagonal() + capacitance.column_sum() * model.tower_allowance;
            capacitance.set_diagonal(&raised);
        }
        Ok(Self { potential_coefficients, of_rows, capacitance, ground_wire_charge })
    }

    /// From each ground wire to earth, A/m.
    pub fn ground_wire_currents(&self, voltages: &Phasors, angular_frequency: f64) -> Phasors {
        matrix::to_complex(&self.ground_wire_charge) * voltages * (-J * angular_frequency)
    }
}

/// Partial capacitances from a Maxwell matrix: to earth on the diagonal, between the two phases elsewhere.
pub fn partial(maxwell: &RealMatrix) -> RealMatrix {
    let mut partial = -maxwell;
    partial.set_diagonal(&maxwell.column_sum());
    partial
}
