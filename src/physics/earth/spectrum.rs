//! The earth's integrals where no series is known: Wise's, with the earth's permittivity, and those
//! over layers.
//!
//! J = ∫₀^∞ exp(−Hu)·cos(xu)/(u + s) du and W = ∫₀^∞ exp(−Hu)·cos(xu)/(n²u + s) du, with
//! s = √(u² + m²), m² = jωμ0·(σ + jωε0·(ε_r − 1)) and n² = ε_r + σ/(jωε0) (Wise). Over layers, s
//! becomes the surface value of Sunde's recursion. H is the sum of two heights and x their
//! horizontal distance, in m; u is in 1/m.
//!
//! The branch point of s comes arbitrarily close to the real axis, so a rotated ray is not safe.
//! Gauss-Legendre panels on the real axis keep their distance from it instead. All pairs of wires
//! share the nodes, and each node needs one exponential for each wire.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::num::NonZeroUsize;
use std::sync::LazyLock;

use gauss_quad::GaussLegendre;

use super::carson::principal_root;
use super::{EarthModel, Profile};
use crate::physics::earth::ImagePath;
use crate::physics::matrix::ComplexMatrix;
use crate::physics::{Complex64, EPSILON_0, J, MU_0, ZERO, matrix, search};

const NODES_IN_PANEL: usize = 8;
/// A singular point stays this many half-widths from a panel's centre, for an error of about 1e-9.
const CLEARANCE: f64 = 1.9;
/// How far H·u goes before a pair's integrand counts as zero.
const DECAYED: f64 = 30.0;
/// How many radians of exp((−H + jx)·u) one panel spans.
const TURN_IN_PANEL: f64 = 4.5;

/// The earth at one frequency, as the integrands need it.
pub struct Spectrum {
    /// Each layer's thickness and m², from the bottom up.
    layers: Vec<(f64, Complex64)>,
    /// m² of the endless earth.
    bottom: Complex64,
    /// n², under Wise's model.
    index: Option<Complex64>,
}

/// What the earth adds to ln(D/d).
#[derive(Debug, Clone, Copy)]
pub enum Correction {
    /// 2J.
    Series,
    /// 2W; zero but for Wise's model.
    Shunt,
}

/// Up to `end`, some pair's integrand still turns at `rate`, in m.
struct Oscillation {
    end: f64,
    rate: f64,
}

/// By rising `end` and falling `rate`. The wires are x + j·height.
fn oscillations(wires: &[Complex64]) -> Vec<Oscillation> {
    let pairs = wires
        .iter()
        .enumerate()
        .flat_map(|(row, wire)| wires[..=row].iter().map(move |other| wire - other.conj()));
    let mut all: Vec<_> = pairs
        .map(|path| Oscillation {
            end: DECAYED / path.im,
            rate: path.norm_sqr().sqrt(),
        })
        .collect();
    all.sort_unstable_by(|left, right| right.end.total_cmp(&left.end));
    let mut fastest = 0.0;
    all.retain(|pair| {
        let faster = pair.rate > fastest;
        fastest = pair.rate.max(fastest);
        faster
    });
    all.reverse();
    all
}

/// An upper estimate of the nodes that these wires need at any frequency.
pub fn nodes(wires: &[Complex64]) -> f64 {
    let mut from = 0.0;
    let mut panels = 16.0;
    for Oscillation { end, rate } in oscillations(wires) {
        panels += (end - from) * rate / TURN_IN_PANEL;
        from = end;
    }
    panels * NODES_IN_PANEL as f64
}

impl Spectrum {
    pub fn new(earth: &Profile, model: EarthModel, frequency: f64) -> Self {
        let omega = TAU * frequency;
        let square =
            |resistivity: f64| J * omega * MU_0 / earth.resistivity_at(resistivity, frequency);
        let permittivity = (model == EarthModel::Wise).then(|| earth.permittivity_at(frequency));
        let displacement = permittivity.map_or(0.0, |permittivity| {
            omega * omega * MU_0 * EPSILON_0 * (permittivity - 1.0)
        });
        let conduction =
            1.0 / (omega * EPSILON_0 * earth.resistivity_at(earth.resistivity, frequency));
        Self {
            layers: earth
                .layers
                .iter()
                .rev()
                .map(|layer| (layer.thickness, square(layer.resistivity)))
                .collect(),
            bottom: square(earth.resistivity) - displacement,
            index: permittivity.map(|permittivity| Complex64::new(permittivity, -conduction)),
        }
    }

    /// s at the surface: Y = s·(1 − q)/(1 + q), with q = (s − Y_below)/(s + Y_below)·exp(−2sd).
    fn surface(&self, u: f64) -> Complex64 {
        self.layers.iter().fold(
            principal_root(self.bottom + u * u),
            |below, &(thickness, square)| {
                let own = principal_root(square + u * u);
                let reflected = (own - below) / (own + below) * (-2.0 * thickness * own).exp();
                own * (1.0 - reflected) / (1.0 + reflected)
            },
        )
    }

    /// The distance from `u` to the nearest point at which an integrand is singular.
    fn clearance(&self, u: f64) -> f64 {
        let wave_number = principal_root(self.bottom);
        if !self.layers.is_empty() {
            // The poles of layers lie on or below the ray at −45°, from the smallest wave number
            // on.
            let least = self
                .layers
                .iter()
                .map(|(_, square)| square.im)
                .fold(self.bottom.im, f64::min)
                .sqrt();
            return FRAC_1_SQRT_2 * u.max(least);
        }
        let branch = (u + J * wave_number).norm_sqr();
        // Zenneck's pole of W, at u² = m²/(n⁴ − 1).
        let pole = self
            .index
            .map(|index| (u - principal_root(self.bottom / (index * index - 1.0))).norm_sqr());
        pole.map_or(branch, |pole| pole.min(branch)).sqrt()
    }

    fn panel_width(&self, from: f64, rate: f64) -> f64 {
        let mut width = (2.0 * self.clearance(from)).min(TURN_IN_PANEL / rate);
        while self.clearance(from + 0.5 * width) < 0.5 * CLEARANCE * width {
            width *= 0.85;
        }
        width.max(1e-13 * from)
    }

    /// For each pair of the wires, which are x + j·height.
    pub fn correction(&self, kind: Correction, wires: &[Complex64]) -> ComplexMatrix {
        static RULE: LazyLock<GaussLegendre> = LazyLock::new(|| {
            GaussLegendre::new(const { NonZeroUsize::new(NODES_IN_PANEL).unwrap() })
        });
        let mut sums = vec![ZERO; wires.len() * (wires.len() + 1) / 2];
        let mut waves = vec![ZERO; wires.len()];
        let mut from = 0.0;
        for Oscillation { end, rate } in oscillations(wires) {
            while from < end {
                let width = self.panel_width(from, rate);
                for &(node, weight) in RULE.as_node_weight_pairs() {
                    let u = from + 0.5 * width * (node + 1.0);
                    for (wave, wire) in waves.iter_mut().zip(wires) {
                        *wave = exponential(Complex64::new(-wire.im, wire.re - wires[0].re) * u);
                    }
                    accumulate(&mut sums, &waves, self.kernel(kind, u) * (weight * width));
                }
                from += width;
            }
        }
        matrix::symmetric(wires.len(), |row, column| {
            sums[row * (row + 1) / 2 + column]
        })
    }

    fn kernel(&self, kind: Correction, u: f64) -> Complex64 {
        match kind {
            Correction::Series => (self.surface(u) + u).inv(),
            Correction::Shunt => self
                .index
                .map_or(ZERO, |index| (index * u + self.surface(u)).inv()),
        }
    }
}

/// Most nodes lie so near 0 that a few terms of the series are exact to 1e-12.
fn exponential(z: Complex64) -> Complex64 {
    const TERMS: [f64; 8] = [
        1.0,
        1.0,
        0.5,
        1.0 / 6.0,
        1.0 / 24.0,
        1.0 / 120.0,
        1.0 / 720.0,
        1.0 / 5040.0,
    ];
    match z.norm_sqr() {
        ..1e-6 => real_polynomial(&TERMS[..4], z),
        ..1e-2 => real_polynomial(&TERMS, z),
        _ => z.exp(),
    }
}

/// Σ aₖ·zᵏ with half of Horner's products: z² = 2·Re z·z − |z|² leaves a straight line in z (Knuth,
/// section 4.6.4).
fn real_polynomial(terms: &[f64], z: Complex64) -> Complex64 {
    let twice_real = 2.0 * z.re;
    let square = z.norm_sqr();
    let mut slope = 0.0;
    let mut constant = 0.0;
    for term in terms.iter().rev() {
        let next_constant = term - square * slope;
        slope = constant + twice_real * slope;
        constant = next_constant;
    }
    z * slope + constant
}

/// exp(−Hu)·cos(xu) of a pair is the real part of one wire's wave times the other's conjugate.
fn accumulate(sums: &mut [Complex64], waves: &[Complex64], kernel: Complex64) {
    let mut rest = sums;
    for (row, wave) in waves.iter().enumerate() {
        let own;
        (own, rest) = rest.split_at_mut(row + 1);
        for (sum, other) in own.iter_mut().zip(waves) {
            *sum += kernel * (wave.re * other.re + wave.im * other.im);
        }
    }
}

/// Hz from which Wise's attenuation of a wave on a wire at `height` is 5 % off Carson's, if that is
/// below `highest`. The earth's part of the attenuation is proportional to −Im(J − W).
pub fn permittivity_onset(earth: &Profile, height: f64, highest: f64) -> Option<f64> {
    let off = |frequency: f64| {
        let spectrum = Spectrum::new(earth, EarthModel::Wise, frequency);
        let [series, shunt] = [Correction::Series, Correction::Shunt]
            .map(|kind| spectrum.correction(kind, &[J * height]));
        let carson = earth
            .uniform_at(frequency)
            .correction(EarthModel::Carson, &ImagePath::new(2.0 * height, 0.0));
        ((series[0] - shunt[0]).im / carson.im - 1.0).abs() > 0.05
    };
    // Where this measure of W against J is so small, the error is under 2 %.
    let matters = |frequency: &f64| {
        let displacement = TAU
            * frequency
            * EPSILON_0
            * earth.resistivity
            * (1.0 + 0.1 * earth.permittivity_at(*frequency));
        displacement * (1.0 + 2.0 * height * earth.uniform_at(*frequency).wave_number) > 1e-3
    };
    // The error changes its sign further up, so the search is for the lowest frequency.
    let downwards = std::iter::successors(Some(highest), |frequency| {
        Some(frequency / 1.25).filter(|&lower| lower > 0.1)
    });
    let lowest = downwards
        .take_while(matters)
        .filter(|&frequency| off(frequency))
        .last()?;
    Some(search::boundary(lowest, lowest / 1.25, 6, off))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::physics::earth::{Layer, quadrature};

    const PAIRS: [(f64, f64, f64); 4] = [
        (20.0, 14.0, 10.0),
        (1.0, 30.0, 0.0),
        (8.0, 2.0, 300.0),
        (0.3, 0.3, 0.5),
    ];

    /// Against panels that know nothing of the singular points, but are very many.
    fn check(earth: &Profile, model: EarthModel, frequency: f64) {
        let spectrum = Spectrum::new(earth, model, frequency);
        let wave_number = spectrum.bottom.norm().sqrt();
        for (height, other, offset) in PAIRS {
            let rise = height + other;
            for kind in [Correction::Series, Correction::Shunt]
                .into_iter()
                .take(1 + usize::from(spectrum.index.is_some()))
            {
                let got = spectrum.correction(kind, &[J * height, Complex64::new(offset, other)]);
                let integrand = |u: f64| {
                    2.0 * (-rise * u).exp() * (offset * u).cos() * spectrum.kernel(kind, u)
                };
                // The substitution u = u₀ ± t² crowds the nodes at the branch point.
                let branch = principal_root(spectrum.bottom).im.min(20.0 / rise);
                let rate = 8.0 * (rise + offset);
                let near = |side: f64| {
                    quadrature::along_real_axis(1e-6, 0.5f64.sqrt(), 2.0 * rate * branch, |t| {
                        2.0 * t * branch * integrand(branch * (1.0 + side * t * t))
                    })
                };
                let expected =
                    quadrature::along_real_axis(1e-15 * wave_number, 0.5 * branch, rate, integrand)
                        + near(-1.0)
                        + near(1.0)
                        + quadrature::along_real_axis(0.1 * branch, 40.0 / rise, rate, |u| {
                            integrand(1.5 * branch + u)
                        });
                let error = (got[(1, 0)] / expected - 1.0).norm();
                assert!(
                    error < 1e-6,
                    "{error:e} in {kind:?} at {frequency} Hz, {earth:?}, {height} m, {offset} m"
                );
            }
        }
    }

    #[test]
    fn the_integrals_agree_with_direct_quadrature() {
        for frequency in [0.1, 50.0, 1e4, 1e6, 1e7] {
            for resistivity in [1.0, 100.0, 1e4] {
                let plain = Profile::uniform(resistivity);
                check(&plain, EarthModel::Wise, frequency);
                check(
                    &Profile {
                        dispersive: true,
                        ..plain.clone()
                    },
                    EarthModel::Wise,
                    frequency,
                );
                let layers = vec![
                    Layer {
                        thickness: 3.0,
                        resistivity: 3000.0,
                    },
                    Layer {
                        thickness: 200.0,
                        resistivity: 10.0,
                    },
                ];
                check(&Profile { layers, ..plain }, EarthModel::Carson, frequency);
            }
        }
    }

    #[test]
    fn equal_layers_are_carsons_earth() {
        let earth = Profile {
            layers: vec![Layer {
                thickness: 20.0,
                resistivity: 100.0,
            }],
            ..Profile::uniform(100.0)
        };
        for frequency in [0.1, 50.0, 1e5, 1e7] {
            let got = Spectrum::new(&earth, EarthModel::Carson, frequency)
                .correction(Correction::Series, &[J * 20.0, Complex64::new(40.0, 9.0)]);
            let expected = earth
                .uniform_at(frequency)
                .correction(EarthModel::Carson, &ImagePath::new(29.0, 40.0));
            assert!((got[(1, 0)] / expected - 1.0).norm() < 1e-7);
        }
    }
}
