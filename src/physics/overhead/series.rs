//! Series impedances of an overhead line.

use std::f64::consts::TAU;

use super::Layout;
use crate::physics::earth::spectrum::{Correction, Spectrum};
use crate::physics::earth::{EarthModel, ImagePath, Profile};
use crate::physics::matrix::{self, ComplexMatrix, Phasors, RealMatrix};
use crate::physics::{Complex64, MU_0_BY_TAU, Solved, TAU_EPSILON_0, sequence};

/// The part of the work that does not depend on frequency.
pub struct Series<'a> {
    layout: &'a Layout,
    /// For each pair of wires, row by row: ln(D/d) and the way to the image.
    pairs: Vec<(f64, ImagePath)>,
    /// The rows that carry lengthwise current: the phases, then the continuous ground wires.
    conducting: Vec<usize>,
    transposed: &'a [usize],
}

impl<'a> Series<'a> {
    /// `segmented` lists the rows of ground wires without current, `transposed` the first rows of
    /// circuits.
    pub fn new(layout: &'a Layout, segmented: &[usize], transposed: &'a [usize]) -> Self {
        let discs = layout.discs();
        let mut pairs = Vec::with_capacity(discs.len() * (discs.len() + 1) / 2);
        for (row, disc) in discs.iter().enumerate() {
            for (column, other) in discs[..=row].iter().enumerate() {
                let path = ImagePath::new(
                    disc.centre.im + other.centre.im,
                    disc.centre.re - other.centre.re,
                );
                let direct = if row == column {
                    disc.radius.powi(2)
                } else {
                    (disc.centre - other.centre).norm_sqr()
                };
                pairs.push((0.5 * (path.length * path.length / direct).ln(), path));
            }
        }
        let conducting = (0..layout.rows())
            .filter(|row| !segmented.contains(row))
            .collect();
        Self {
            layout,
            pairs,
            conducting,
            transposed,
        }
    }

    /// P = ln(D/d)/2πε0 of all wires, m/F, for bare wires with line charges over the earth.
    pub fn potential_coefficients(&self) -> RealMatrix {
        matrix::symmetric(self.layout.wires().len(), |row, column| {
            let (logarithm, _) = self.pairs[row * (row + 1) / 2 + column];
            logarithm * TAU_EPSILON_0.recip()
        })
    }

    /// Z = Z_internal + jω·μ0/2π·(ln(D/d) + 2J) of all wires, Ω/m. `internal` holds that of each
    /// conductor.
    pub fn of_wires(
        &self,
        earth: &Profile,
        model: EarthModel,
        frequency: f64,
        internal: &[Complex64],
    ) -> ComplexMatrix {
        let reactance = TAU * frequency * MU_0_BY_TAU;
        let wires = self.layout.wires();
        let uniform = earth.uniform_at(frequency);
        let integrated = earth.needs_quadrature(model).then(|| {
            Spectrum::new(earth, model, frequency)
                .correction(Correction::Series, &self.layout.centres())
        });
        matrix::symmetric(wires.len(), |row, column| {
            let (logarithm, path) = &self.pairs[row * (row + 1) / 2 + column];
            let correction = integrated
                .as_ref()
                .map_or_else(|| uniform.correction(model, path), |all| all[(row, column)]);
            let flux = correction + logarithm;
            let external = Complex64::new(-flux.im, flux.re) * reactance;
            if row == column {
                external + internal[wires[row].conductor] / wires[row].parallel as f64
            } else {
                external
            }
        })
    }

    /// Bundles joined, ground wires kept.
    pub fn primitive(&self, of_wires: ComplexMatrix) -> ComplexMatrix {
        matrix::reduce_bundles(of_wires, self.layout.rows(), |wire| {
            self.layout.wires()[wire].row
        })
    }

    /// The rows that carry lengthwise current: the phases, then the continuous ground wires.
    pub fn conducting(&self) -> &[usize] {
        &self.conducting
    }

    /// The phases alone, as they hang.
    pub fn as_listed(&self, primitive: ComplexMatrix) -> ComplexMatrix {
        let whole = self.conducting.len() == self.layout.rows();
        let conducting = if whole {
            primitive
        } else {
            matrix::select(&primitive, &self.conducting, &self.conducting)
        };
        matrix::kron_reduce(conducting, self.layout.phases())
    }

    /// The phases alone, transposed where asked.
    pub fn reduce(&self, primitive: ComplexMatrix) -> ComplexMatrix {
        let mut reduced = self.as_listed(primitive);
        sequence::transpose_circuits(&mut reduced, self.transposed);
        reduced
    }

    pub fn of_phases(
        &self,
        earth: &Profile,
        model: EarthModel,
        frequency: f64,
        internal: &[Complex64],
    ) -> ComplexMatrix {
        self.reduce(self.primitive(self.of_wires(earth, model, frequency, internal)))
    }

    /// The current in each ground wire for one ampere in each phase, where the wires hang as
    /// listed.
    pub fn ground_wire_shares(&self, primitive: &ComplexMatrix) -> Solved<ComplexMatrix> {
        let (phases, continuous) = self.conducting.split_at(self.layout.phases());
        let solved = matrix::solve(
            matrix::select(primitive, continuous, continuous),
            &matrix::select(primitive, continuous, phases),
        )?;
        let mut shares = ComplexMatrix::zeros(self.layout.rows() - phases.len(), phases.len());
        for (row, shares_of_row) in continuous.iter().zip(solved.row_iter()) {
            shares.set_row(row - phases.len(), &-shares_of_row);
        }
        Ok(shares)
    }

    /// The current in every wire for one ampere in each phase.
    pub fn wire_shares(&self, of_wires: ComplexMatrix) -> Solved<ComplexMatrix> {
        let phases = self.layout.phases();
        let rows = self.layout.rows();
        let primitive = self.primitive(of_wires.clone());
        let drops = primitive.columns(0, phases)
            + primitive.columns(phases, rows - phases) * self.ground_wire_shares(&primitive)?;
        matrix::solve(
            of_wires,
            &drops.select_rows(
                self.layout
                    .wires()
                    .iter()
                    .map(|wire| &wire.row)
                    .collect::<Vec<_>>(),
            ),
        )
    }
}

/// The part of a circuit's zero-sequence current that returns through the earth, not through the
/// ground wires.
pub fn screening_factor(
    ground_wire_shares: &ComplexMatrix,
    phases: std::ops::Range<usize>,
) -> Complex64 {
    let equal_currents = Phasors::repeat(phases.len(), (1.0 / phases.len() as f64).into());
    1.0 + (ground_wire_shares.columns_range(phases) * equal_currents).sum()
}
