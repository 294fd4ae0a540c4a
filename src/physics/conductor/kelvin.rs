//! The impedance of a tube that is not much thicker than its skin, as at power frequency.
//!
//! The field in the metal obeys E″ + E′/r = m²E. With tₙ = (mr/2)²ⁿ/n!² and the harmonic numbers
//! hₙ, two solutions are I₀ = Σ tₙ and S = ln(r/a)·I₀ − Σ hₙtₙ, where a is the inner radius
//! (Abramowitz and Stegun 9.6.12 and 9.6.13). Since m² is imaginary, the terms are real and
//! imaginary in turn, as in Kelvin's functions, and no exponential or angle is needed.

use std::ops::RangeInclusive;

use crate::physics::{Complex64, ZERO};

/// |mr| for which the series hold to round-off, and their division does not underflow.
pub const SIZES: RangeInclusive<f64> = 1e-30..=4.0;
/// At the largest size, the next term is below 10⁻¹⁸.
const TERMS: usize = 18;

/// The four sums at one radius. A slope is r times the derivative by r.
struct Sums {
    bessel: Complex64,
    bessel_slope: Complex64,
    harmonic: Complex64,
    harmonic_slope: Complex64,
}

/// For each n, what multiplies |mr/2|²ⁿ in each sum, with the sign of jⁿ.
const COEFFICIENTS: [[f64; 4]; TERMS] = {
    let mut all = [[1.0, 0.0, 0.0, 0.0]; TERMS];
    let mut size = 1.0;
    let mut harmonic = 0.0;
    let mut index = 1;
    while index < TERMS {
        let n = index as f64;
        size /= n * n;
        harmonic += 1.0 / n;
        let term = if index % 4 < 2 { size } else { -size };
        all[index] = [
            term,
            2.0 * n * term,
            harmonic * term,
            2.0 * n * harmonic * term,
        ];
        index += 1;
    }
    all
};

impl Sums {
    /// `size` is |mr|.
    fn at(size: f64) -> Self {
        let step = 0.25 * size * size;
        let double_step = step * step;
        let mut sums = [ZERO; 4];
        for [even, odd] in COEFFICIENTS.as_chunks().0.iter().rev() {
            for (index, sum) in sums.iter_mut().enumerate() {
                *sum = *sum * double_step + Complex64::new(even[index], odd[index]);
            }
        }
        let [bessel, bessel_slope, harmonic, harmonic_slope] =
            sums.map(|sum| Complex64::new(sum.re, sum.im * step));
        Self {
            bessel,
            bessel_slope,
            harmonic,
            harmonic_slope,
        }
    }
}

/// E/(r·E′) at the outer surface of a solid wire of the size |mr|.
pub fn solid(size: f64) -> Complex64 {
    let sums = Sums::at(size);
    sums.bessel / sums.bessel_slope
}

/// The same of a tube with no current in its hollow, so that E′ is 0 at its inner surface.
pub fn hollow(inner_size: f64, outer_size: f64) -> Complex64 {
    let inner = Sums::at(inner_size);
    let outer = Sums::at(outer_size);
    let logarithm = (outer_size / inner_size).ln();
    let second = logarithm * outer.bessel - outer.harmonic;
    let second_slope = outer.bessel + logarithm * outer.bessel_slope - outer.harmonic_slope;
    let of_bessel = inner.bessel - inner.harmonic_slope;
    let of_second = -inner.bessel_slope;
    (of_bessel * outer.bessel + of_second * second)
        / (of_bessel * outer.bessel_slope + of_second * second_slope)
}
