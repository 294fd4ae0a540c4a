//! Carson's integral J = ∫₀^∞ exp(−Hu)·cos(xu) / (u + √(u² + γ²)) du, with γ² = jωμ0/ρ.
//! H is the sum of the two wires' heights, and x their horizontal distance.
//!
//! J is the mean of F(z) = π/(2z)·(𝐇₁(z) − Y₁(z)) − 1/z² at z = γ(H ± jx), with Struve's 𝐇₁ and
//! Bessel's Y₁. Its power series loses exp(|z|) digits and its asymptotic series is good to
//! exp(−|z|), so a fixed Gauss-Laguerre rule bridges the range where neither reaches 1e-8.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, LN_2, PI};
use std::num::NonZeroUsize;
use std::sync::LazyLock;

use gauss_quad::GaussLaguerre;

use super::{Earth, ImagePath};
use crate::physics::{Complex64, EULER_GAMMA, J, ONE, ZERO};

const SERIES_UP_TO: f64 = 15.0;
const ASYMPTOTIC_FROM: f64 = 23.0;
const SERIES_TERMS: usize = 40;
/// The size of the first term that is left out.
const NEGLIGIBLE: f64 = 1e-13;

pub fn integral(earth: &Earth, path: &ImagePath) -> Complex64 {
    let size = earth.wave_number * path.length;
    if size <= SERIES_UP_TO {
        return power_series(earth, path, size);
    }
    let half = |offset: f64| {
        let z = earth.propagation() * Complex64::new(path.rise, offset);
        let right_half_plane = |z| {
            if size < ASYMPTOTIC_FROM {
                laguerre(z)
            } else {
                asymptotic(z)
            }
        };
        if z.re >= 0.0 {
            return right_half_plane(z);
        }
        // Continuation across the imaginary axis (DLMF 11.4.16 and 10.11.2).
        let hankel = if z.im > 45.0 {
            ZERO
        } else {
            complex_bessel::hankel2(1.0, -z).unwrap_or(f64::NAN.into())
        };
        J * PI / z * hankel - right_half_plane(-z) - 2.0 / (z * z)
    };
    if path.offset == 0.0 {
        half(0.0)
    } else {
        0.5 * (half(path.offset) + half(-path.offset))
    }
}

/// About how many nanoseconds `integral` takes, for estimates of work.
pub fn cost(earth: &Earth, rise: f64, offset: f64) -> f64 {
    let size = earth.wave_number * rise.hypot(offset);
    let continued = offset.abs() > rise && size < 64.0;
    match size {
        ..=SERIES_UP_TO => 40.0 + 45.0 * size.sqrt(),
        ..ASYMPTOTIC_FROM => 2000.0 + 500.0 * f64::from(continued),
        _ => 140.0 + 500.0 * f64::from(continued),
    }
}

/// F(z) = Σ (−z²)ᵏ · [even·(digamma − ln(z/2)) + odd·z].
#[derive(Clone, Copy)]
struct Term {
    even: f64,
    odd: f64,
    digamma: f64,
}

const TERMS: [Term; SERIES_TERMS] = {
    let mut terms = [Term {
        even: 0.5,
        odd: 1.0 / 3.0,
        digamma: 0.5 - EULER_GAMMA,
    }; SERIES_TERMS];
    let mut index = 1;
    while index < SERIES_TERMS {
        let k = index as f64;
        let before = terms[index - 1];
        terms[index] = Term {
            even: before.even / (4.0 * k * (k + 1.0)),
            odd: before.odd / ((2.0 * k + 1.0) * (2.0 * k + 3.0)),
            digamma: before.digamma + 0.5 / k + 0.5 / (k + 1.0),
        };
        index += 1;
    }
    terms
};

/// With z = √j·w, both values of z share the real and imaginary parts of the powers of w.
fn power_series(earth: &Earth, path: &ImagePath, size: f64) -> Complex64 {
    let w = Complex64::new(path.rise, path.offset) * earth.wave_number;
    let square = w * w;
    let logarithm = earth.log_wave_number + path.log_length - LN_2;
    let of_term = |term: &Term, power: Complex64| {
        let even = term.even * (power.re * (term.digamma - logarithm) + path.angle * power.im);
        let odd = term.odd * FRAC_1_SQRT_2 * (power.re * w.re - power.im * w.im);
        Complex64::new(even + odd, odd - term.even * FRAC_PI_4 * power.re)
    };
    // Each term turns by −j, so each pair of terms changes its sign.
    let double_step = -square * square;
    let double_size = (size * size) * (size * size);
    let mut power = ONE;
    let mut magnitude = 1.0;
    let mut sum = ZERO;
    for [first, second] in TERMS.as_chunks().0 {
        if magnitude * first.even < NEGLIGIBLE {
            break;
        }
        let turned = of_term(second, power * square);
        sum += of_term(first, power) + Complex64::new(turned.im, -turned.re);
        power *= double_step;
        magnitude *= double_size;
    }
    sum
}

/// F(z) ~ 1/z − 1/z² + 1/z³ − 3/z⁵ + 45/z⁷ − …
fn asymptotic(z: Complex64) -> Complex64 {
    let inverse = z.inv();
    let square = inverse * inverse;
    let mut term = inverse;
    let mut sum = inverse - square;
    for k in 0..11 {
        term *= square * f64::from(1 - 4 * k * k);
        sum += term;
    }
    sum
}

/// F(z) = ∫₀^∞ exp(−zt)·(√(1 + t²) − t) dt, on a ray between the steepest descent and the branch
/// points ±j.
fn laguerre(z: Complex64) -> Complex64 {
    static RULE: LazyLock<GaussLaguerre> = LazyLock::new(|| {
        GaussLaguerre::new(const { NonZeroUsize::new(20).unwrap() }, Default::default())
    });
    let ray = Complex64::cis(-0.7 * z.arg());
    let turned = z * ray;
    let step = ray / turned.re;
    let oscillation = -turned.im / turned.re;
    let terms = RULE.as_node_weight_pairs().iter().map(|&(node, weight)| {
        let t = step * node;
        Complex64::from_polar(weight, oscillation * node) / (principal_root(1.0 + t * t) + t)
    });
    step * terms.sum::<Complex64>()
}

/// The square root off the negative axis, without the trigonometry of `Complex::sqrt`.
pub(super) fn principal_root(value: Complex64) -> Complex64 {
    let larger = (0.5 * (value.norm_sqr().sqrt() + value.re.abs())).sqrt();
    let smaller = 0.5 * value.im / larger;
    if value.re >= 0.0 {
        Complex64::new(larger, smaller)
    } else {
        Complex64::new(smaller.abs(), larger.copysign(value.im))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::physics::earth::quadrature;

    fn error(frequency: f64, resistivity: f64, rise: f64, offset: f64) -> f64 {
        let earth = Earth::new(frequency, resistivity);
        let square = earth.propagation().powi(2);
        let expected =
            quadrature::along_real_axis(earth.wave_number, 40.0 / rise, rise + offset, |u| {
                (-rise * u).exp() * (offset * u).cos() / (u + (u * u + square).sqrt())
            });
        (integral(&earth, &ImagePath::new(rise, offset)) / expected - 1.0).norm()
    }

    #[test]
    fn agrees_with_quadrature_over_the_whole_range() {
        for frequency in [0.1, 50.0, 3e3, 1e5, 1e7] {
            for resistivity in [0.1, 30.0, 1e3, 1e5] {
                for (rise, offset) in [
                    (0.2, 0.0),
                    (2.0, 30.0),
                    (40.0, 0.0),
                    (34.0, 11.0),
                    (200.0, 400.0),
                    (20.0, 1e4),
                ] {
                    let error = error(frequency, resistivity, rise, offset);
                    assert!(
                        error < 2e-8,
                        "{error:e} at {frequency} Hz, {resistivity} Ω·m, {rise} m, {offset} m"
                    );
                }
            }
        }
    }

    #[test]
    fn agrees_with_quadrature_where_the_methods_meet() {
        let wave_number = Earth::new(1e4, 10.0).wave_number;
        for size in [6.0, 12.0, 14.99, 15.01, 18.0, 22.99, 23.01, 30.0, 70.0] {
            for degrees in [0.0, 20.0, 40.0, 44.9, 45.1, 50.0, 70.0, 85.0, 89.5f64] {
                let (sine, cosine) = degrees.to_radians().sin_cos();
                let error = error(
                    1e4,
                    10.0,
                    size * cosine / wave_number,
                    size * sine / wave_number,
                );
                assert!(error < 2e-8, "{error:e} at |z| = {size}, {degrees}°");
            }
        }
    }
}
