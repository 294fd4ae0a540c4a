//! A stretch or a node as it scatters waves, and a row of them seen from one end.

use crate::physics::matrix::{ComplexMatrix, Phasors};
use crate::physics::{Complex64, Solved, ZERO, matrix};

/// The ends are 0 (towards the start) and 1. leaving[e] = Σ scattering[e][f]·arriving[f] + source[e].
pub struct Element {
    pub scattering: [[ComplexMatrix; 2]; 2],
    pub source: [Phasors; 2],
}

/// matrix·x + offset.
pub struct Affine {
    pub matrix: ComplexMatrix,
    pub offset: Phasors,
}

impl Affine {
    /// How an open end returns a wave.
    pub fn open_end(size: usize) -> Self {
        Self { matrix: ComplexMatrix::identity(size, size), offset: Phasors::zeros(size) }
    }

    /// It allocates nothing, since a scan calls it millions of times.
    pub fn apply(&self, wave: &[Complex64], result: &mut [Complex64]) {
        match wave.len() {
            2 => self.apply_sized::<2>(wave, result),
            4 => self.apply_sized::<4>(wave, result),
            5 => self.apply_sized::<5>(wave, result),
            7 => self.apply_sized::<7>(wave, result),
            8 => self.apply_sized::<8>(wave, result),
            _ => self.apply_to_any(wave, result),
        }
    }

    /// For the usual lines of one or two circuits, whose sums then stay in registers.
    fn apply_sized<const SIZE: usize>(&self, wave: &[Complex64], result: &mut [Complex64]) {
        let mut sums: [Complex64; SIZE] = std::array::from_fn(|row| self.offset[row]);
        for (column, factor) in self.matrix.as_slice().as_chunks::<SIZE>().0.iter().zip(&wave[..SIZE]) {
            sums.iter_mut().zip(column).for_each(|(sum, entry)| *sum += entry * factor);
        }
        result[..SIZE].copy_from_slice(&sums);
    }

    fn apply_to_any(&self, wave: &[Complex64], result: &mut [Complex64]) {
        result.copy_from_slice(self.offset.as_slice());
        for (column, factor) in self.matrix.as_slice().chunks_exact(wave.len()).zip(wave) {
            result.iter_mut().zip(column).for_each(|(sum, entry)| *sum += entry * factor);
        }
    }
}

impl Element {
    /// With `behind` returning the waves that leave by the end `near`, and for a wave that arrives at the other end:
    /// the wave that leaves by `near`, and the one that is returned.
    pub fn fold(&self, behind: &Affine, near: usize) -> Solved<(Affine, Affine)> {
        let (far, size) = (1 - near, behind.offset.len());
        let (own, other) = (&self.scattering[near], &self.scattering[far]);
        let mut driven = own[far].clone().insert_column(size, ZERO);
        driven.set_column(size, &(&own[near] * &behind.offset + &self.source[near]));
        let passed = matrix::solve(ComplexMatrix::identity(size, size) - &own[near] * &behind.matrix, &driven)?;
        let passed = Affine { offset: passed.column(size).into_owned(), matrix: passed.remove_column(size) };
        let returned = Affine {
            matrix: &other[near] * (&behind.matrix * &passed.matrix) + &other[far],
            offset: &other[near] * (&behind.matrix * &passed.offset + &behind.offset) + &self.source[far],
        };
        Ok((passed, returned))
    }

    /// The waves that leave by each end, between what lies before and after it.
    pub fn between(&self, before: &Affine, after: &Affine) -> Solved<[Phasors; 2]> {
        let (passed, returned) = self.fold(before, 0)?;
        let size = after.offset.len();
        let system = ComplexMatrix::identity(size, size) - &returned.matrix * &after.matrix;
        let onwards = matrix::solve_phasors(system, &(&returned.matrix * &after.offset + &returned.offset))?;
        Ok([passed.matrix * (&after.matrix * &onwards + &after.offset) + passed.offset, onwards])
    }
}
