//! The modified Bessel functions of orders 0 and 1, scaled so that they neither overflow nor vanish.

use complex_bessel::{Scaling, besseli_seq_into, besselk_seq_into};

use super::{Complex64, ZERO};

/// An argument that the library refuses gives NaN, which ends the calculation with a refusal.
const REFUSED: [Complex64; 2] = [Complex64::new(f64::NAN, f64::NAN); 2];

/// I0 and I1 times exp(−Re z).
pub fn scaled_i(argument: Complex64) -> [Complex64; 2] {
    let mut values = [ZERO; 2];
    besseli_seq_into(0.0, argument, Scaling::Exponential, &mut values).map_or(REFUSED, |_| values)
}

/// K0 and K1 times exp(z).
pub fn scaled_k(argument: Complex64) -> [Complex64; 2] {
    let mut values = [ZERO; 2];
    besselk_seq_into(0.0, argument, Scaling::Exponential, &mut values).map_or(REFUSED, |_| values)
}
