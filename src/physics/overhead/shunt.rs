//! Capacitances of an overhead line.

use super::Layout;
use super::series::Series;
use crate::physics::earth::spectrum::{Correction, Spectrum};
use crate::physics::earth::{EarthModel, Profile};
use crate::physics::matrix::{self, ComplexMatrix, Phasors, RealMatrix};
use crate::physics::surface_charge::{self, Boundary, Charges};
use crate::physics::{Complex64, J, Solved, TAU_EPSILON_0, sequence};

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
        let reach = discs
            .iter()
            .map(|disc| (disc.centre - discs[0].centre).norm() + disc.radius)
            .fold(0.0, f64::max);
        Boundary::Open {
            distance: 10.0 * reach,
        }
    }
}

pub struct Shunt {
    /// Of all rows, never transposed, m/F. Without the earth it holds an arbitrary constant.
    pub potential_coefficients: RealMatrix,
    /// The Maxwell matrix of all rows, never transposed, F/m.
    pub of_rows: RealMatrix,
    /// The Maxwell matrix of the phases, F/m.
    pub capacitance: RealMatrix,
    tower_allowance: f64,
}

impl Shunt {
    /// `transposed` lists the first rows of the transposed circuits.
    pub fn new(layout: &Layout, model: &ShuntModel, transposed: &[usize]) -> Solved<Self> {
        let of_wires = surface_charge::potential_coefficients(
            layout.charged_discs(),
            model.boundary(layout),
            model.charges,
        )?;
        Self::of_wires(of_wires, layout, model, transposed)
    }

    /// As `new`, with the logarithms that the impedances have taken already, where they fit.
    pub fn beside(
        series: &Series,
        layout: &Layout,
        model: &ShuntModel,
        transposed: &[usize],
    ) -> Solved<Self> {
        if model.charges == Charges::Line && model.ground_plane && !layout.has_covering() {
            Self::of_wires(series.potential_coefficients(), layout, model, transposed)
        } else {
            Self::new(layout, model, transposed)
        }
    }

    /// From the potential coefficients of all wires.
    fn of_wires(
        of_wires: RealMatrix,
        layout: &Layout,
        model: &ShuntModel,
        transposed: &[usize],
    ) -> Solved<Self> {
        let phases = layout.phases();
        let rows = layout.rows();
        let potential_coefficients =
            matrix::reduce_bundles(of_wires, rows, |wire| layout.wires()[wire].row);
        let maxwell = |coefficients: RealMatrix| {
            let inverse = matrix::invert_definite(coefficients)?;
            Ok(if model.ground_plane {
                inverse
            } else {
                matrix::without_return(&inverse)
            })
        };
        let of_rows = maxwell(potential_coefficients.clone())?;
        let mut capacitance = of_rows.view((0, 0), (phases, phases)).into_owned();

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
        allow_for_towers(&mut capacitance, model.tower_allowance);
        Ok(Self {
            potential_coefficients,
            of_rows,
            capacitance,
            tower_allowance: model.tower_allowance,
        })
    }

    /// The Maxwell matrix of the phases as they hang, never transposed, F/m.
    pub fn as_listed(&self) -> RealMatrix {
        let mut capacitance = self
            .of_rows
            .view((0, 0), self.capacitance.shape())
            .into_owned();
        allow_for_towers(&mut capacitance, self.tower_allowance);
        capacitance
    }

    /// From each ground wire to earth where the wires hang as listed, A/m.
    pub fn ground_wire_currents(&self, voltages: &Phasors, angular_frequency: f64) -> Phasors {
        let charges = self
            .of_rows
            .view_range(voltages.len().., ..voltages.len())
            .map(Complex64::from)
            * voltages;
        charges * (-J * angular_frequency)
    }
}

fn allow_for_towers(capacitance: &mut RealMatrix, allowance: f64) {
    if allowance > 0.0 {
        let raised = capacitance.diagonal() + capacitance.column_sum() * allowance;
        capacitance.set_diagonal(&raised);
    }
}

/// What Wise's earth adds to the Maxwell matrix of all rows, F/m: P = (ln(D/d) + 2W)/2πε0 against
/// W = 0.
pub fn wise_change(layout: &Layout, earth: &Profile, frequency: f64) -> Solved<ComplexMatrix> {
    let perfect = matrix::to_complex(&surface_charge::potential_coefficients(
        layout.charged_discs(),
        Boundary::Plane,
        Charges::Line,
    )?);
    let correction = Spectrum::new(earth, EarthModel::Wise, frequency)
        .correction(Correction::Shunt, &layout.centres());
    let maxwell = |of_wires| {
        matrix::invert(matrix::reduce_bundles(of_wires, layout.rows(), |wire| {
            layout.wires()[wire].row
        }))
    };
    Ok(maxwell(&perfect + correction.unscale(TAU_EPSILON_0))? - maxwell(perfect)?)
}

/// Partial capacitances from a Maxwell matrix: to earth on the diagonal, between the two phases
/// elsewhere.
pub fn partial(maxwell: &RealMatrix) -> RealMatrix {
    let mut partial = -maxwell;
    partial.set_diagonal(&maxwell.column_sum());
    partial
}

/// The reactive power ω·c·|ΔV|² of each partial capacitance, var/m.
pub fn partial_powers(
    maxwell: &RealMatrix,
    voltages: &Phasors,
    angular_frequency: f64,
) -> RealMatrix {
    let across = |row: usize, column: usize| {
        if row == column {
            voltages[row]
        } else {
            voltages[row] - voltages[column]
        }
    };
    partial(maxwell).map_with_location(|row, column, part| {
        angular_frequency * part * across(row, column).norm_sqr()
    })
}
