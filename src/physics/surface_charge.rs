//! Electrostatics of parallel round wires: line charges with their images, and the true surface
//! charge.
//!
//! The true charge is a line charge and multipoles on each axis, each with its image, fitted so
//! that every wire is an equipotential at evenly spaced points. A point of the cross-section is the
//! complex number x + jy.

use std::f64::consts::TAU;

use super::matrix::{self, Phasors, RealMatrix};
use super::{Complex64, ONE, Solved, TAU_EPSILON_0, ZERO, search};

/// The size, against the line charge, of the first multipole left out. Capacitances err by about
/// its square.
const TRUNCATION: f64 = 1e-5;
const HIGHEST_ORDER: usize = 120;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Charges {
    Line,
    Exact,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Disc {
    pub centre: Complex64,
    pub radius: f64,
}

impl Disc {
    pub fn contains(&self, point: Complex64) -> bool {
        (point - self.centre).norm_sqr() < (self.radius * (1.0 - 1e-9)).powi(2)
    }
}

/// Where the potential is zero.
#[derive(Debug, Clone, Copy)]
pub enum Boundary {
    /// The plane y = 0.
    Plane,
    /// A round screen about the origin.
    Screen { radius: f64 },
    /// Nowhere. The distance fixes the arbitrary constant, and must exceed the size of the
    /// arrangement.
    Open { distance: f64 },
}

impl Boundary {
    /// The squared distance from `point` to the image of a line charge, scaled so that the boundary
    /// is at zero.
    fn image_distance_squared(self, point: Complex64, source: Complex64) -> f64 {
        match self {
            Self::Plane => (point - source.conj()).norm_sqr(),
            Self::Screen { radius } => (radius - source.conj() * point / radius).norm_sqr(),
            Self::Open { distance } => distance * distance,
        }
    }

    /// r / (mirrored point − centre), whose powers are the images of a wire's multipoles.
    fn image_base(self, point: Complex64, source: &Disc) -> Complex64 {
        match self {
            Self::Plane => source.radius / (point.conj() - source.centre),
            Self::Screen { radius } => {
                source.radius * point.conj() / (radius * radius - source.centre * point.conj())
            }
            Self::Open { .. } => ZERO,
        }
    }

    /// The wire or screen that stands in for the boundary when judging how close it is: (distance,
    /// radius).
    fn neighbour(self, disc: &Disc) -> Option<(f64, f64)> {
        match self {
            Self::Plane => Some((2.0 * disc.centre.im, disc.radius)),
            Self::Screen { radius } => Some((disc.centre.norm(), radius)),
            Self::Open { .. } => None,
        }
    }
}

/// Maxwell's potential coefficients in vacuum, m/F. For line charges P = ln(D/d)/2πε0, with d the
/// distance between two axes (or a wire's own radius) and D that to the other's image.
pub fn potential_coefficients(
    discs: &[Disc],
    boundary: Boundary,
    charges: Charges,
) -> Solved<RealMatrix> {
    match charges {
        Charges::Exact => {
            matrix::invert_definite(SurfaceCharge::solve(discs, boundary)?.capacitance())
        }
        Charges::Line => Ok(matrix::symmetric(discs.len(), |row, column| {
            let point = discs[row];
            let source = discs[column];
            let direct = if row == column {
                point.radius.powi(2)
            } else {
                (point.centre - source.centre).norm_sqr()
            };
            (boundary.image_distance_squared(point.centre, source.centre) / direct).ln()
                * (0.5 / TAU_EPSILON_0)
        })),
    }
}

/// For each wire, the ratio by which its multipoles fall: the bipolar focus of its closest
/// neighbour over its radius.
fn decay_ratios(discs: &[Disc], boundary: Boundary) -> impl Iterator<Item = f64> {
    discs.iter().enumerate().map(move |(index, disc)| {
        let others = discs
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != index);
        let neighbours =
            others.map(|(_, other)| ((other.centre - disc.centre).norm(), other.radius));
        let ratio = |(distance, radius): (f64, f64)| {
            let cosh = (distance.powi(2) + disc.radius.powi(2) - radius.powi(2)).abs()
                / (2.0 * distance * disc.radius);
            (-cosh.max(1.0).acosh()).exp()
        };
        neighbours
            .chain(boundary.neighbour(disc))
            .map(ratio)
            .fold(0.0, f64::max)
    })
}

fn order(ratio: f64) -> usize {
    ((TRUNCATION.ln() / -ratio.ln().abs()).ceil() as usize).clamp(1, HIGHEST_ORDER)
}

/// The size of the system that the true surface charge needs.
pub fn unknowns(discs: &[Disc], boundary: Boundary) -> usize {
    decay_ratios(discs, boundary)
        .map(|ratio| 2 * order(ratio) + 1)
        .sum()
}

/// A wire so close to another that the expansion leaves more than 1e-6 in the capacitance.
pub fn unresolved(discs: &[Disc], boundary: Boundary) -> Option<usize> {
    decay_ratios(discs, boundary).position(|ratio| ratio.powi(2 * HIGHEST_ORDER as i32) > 1e-6)
}

#[derive(Debug, Clone, Copy)]
struct Expansion {
    disc: Disc,
    /// The index of the line charge; the cosine and sine term of each order follow.
    first: usize,
    order: usize,
}

/// The solution for one volt on each wire in turn.
pub struct SurfaceCharge {
    expansions: Vec<Expansion>,
    coefficients: RealMatrix,
}

impl SurfaceCharge {
    pub fn solve(discs: &[Disc], boundary: Boundary) -> Solved<Self> {
        let mut size = 0;
        let mut expansions = Vec::with_capacity(discs.len());
        for (&disc, ratio) in discs.iter().zip(decay_ratios(discs, boundary)) {
            expansions.push(Expansion {
                disc,
                first: size,
                order: order(ratio),
            });
            size += 2 * order(ratio) + 1;
        }
        let mut system = RealMatrix::zeros(size, size);
        let mut voltages = RealMatrix::zeros(size, discs.len());
        for (wire, target) in expansions.iter().enumerate() {
            let points = 2 * target.order + 1;
            for index in 0..points {
                let row = target.first + index;
                let point = target.disc.centre
                    + Complex64::from_polar(target.disc.radius, TAU * index as f64 / points as f64);
                voltages[(row, wire)] = 1.0;
                for source in &expansions {
                    let away = point - source.disc.centre;
                    let image = boundary.image_distance_squared(point, source.disc.centre);
                    system[(row, source.first)] = 0.5 * (image / away.norm_sqr()).ln();
                    let own_base = source.disc.radius / away;
                    let image_base = boundary.image_base(point, &source.disc);
                    let mut own_power = ONE;
                    let mut image_power = ONE;
                    for order in 1..=source.order {
                        own_power *= own_base;
                        image_power *= image_base;
                        let term = own_power - image_power;
                        system[(row, source.first + 2 * order - 1)] = term.re;
                        system[(row, source.first + 2 * order)] = term.im;
                    }
                }
            }
        }
        Ok(Self {
            expansions,
            coefficients: matrix::solve(system, &voltages)?,
        })
    }

    /// The Maxwell matrix of the wires in vacuum, F/m.
    pub fn capacitance(&self) -> RealMatrix {
        let charge = |wire: usize, at_one_volt: usize| {
            self.coefficients[(self.expansions[wire].first, at_one_volt)]
        };
        matrix::symmetric(self.expansions.len(), |row, column| {
            0.5 * TAU_EPSILON_0 * (charge(row, column) + charge(column, row))
        })
    }

    /// The charge for a voltage on each wire.
    pub fn energize(&self, voltages: &Phasors) -> Energized {
        let part = |part: fn(Complex64) -> f64| &self.coefficients * voltages.map(part);
        let coefficients =
            part(|voltage| voltage.re).zip_map(&part(|voltage| voltage.im), Complex64::new);
        Energized {
            expansions: self.expansions.clone(),
            coefficients,
        }
    }
}

/// Phasors at one point.
#[derive(Debug, Clone, Copy, Default)]
pub struct ElectricField {
    /// V.
    pub potential: Complex64,
    /// Horizontal and vertical, V/m.
    pub components: [Complex64; 2],
}

pub struct Energized {
    expansions: Vec<Expansion>,
    coefficients: Phasors,
}

impl Energized {
    /// The highest field on a wire's surface, V/m.
    pub fn max_gradient(&self, wire: usize) -> f64 {
        let Expansion { disc, first, order } = self.expansions[wire];
        let terms = &self.coefficients.as_slice()[first..=first + 2 * order];
        // On an equipotential the outside field of each order equals the wire's own, hence the
        // factor 2.
        let gradient = |angle: f64| {
            let base = Complex64::cis(angle);
            let mut power = ONE;
            let mut sum = terms[0];
            for (index, pair) in terms[1..].chunks_exact(2).enumerate() {
                power *= base;
                sum += 2.0 * (index + 1) as f64 * (pair[0] * power.re + pair[1] * power.im);
            }
            sum.norm() / disc.radius
        };
        // The range overlaps itself, so that a maximum at zero can be refined.
        let (_, highest) = search::maximum(-0.5, TAU, 24 + 4 * order, gradient);
        highest
    }

    /// The field at a point above a conducting plane.
    pub fn above_plane(&self, point: Complex64) -> ElectricField {
        let direct = self.without_images(point);
        let image = self.without_images(point.conj());
        ElectricField {
            potential: direct.potential - image.potential,
            components: [
                direct.components[0] - image.components[0],
                direct.components[1] + image.components[1],
            ],
        }
    }

    fn without_images(&self, point: Complex64) -> ElectricField {
        let mut field = ElectricField::default();
        for &Expansion { disc, first, order } in &self.expansions {
            let terms = &self.coefficients.as_slice()[first..=first + 2 * order];
            let inverse = (point - disc.centre).inv();
            field.potential += terms[0] * (0.5 * inverse.norm_sqr().ln());
            field.components[0] += terms[0] * inverse.re;
            field.components[1] -= terms[0] * inverse.im;
            let mut power = ONE;
            for (index, pair) in terms[1..].chunks_exact(2).enumerate() {
                power *= inverse * disc.radius;
                let slope = power * inverse * (index + 1) as f64;
                field.potential += pair[0] * power.re + pair[1] * power.im;
                field.components[0] += pair[0] * slope.re + pair[1] * slope.im;
                field.components[1] += pair[1] * slope.re - pair[0] * slope.im;
            }
        }
        field
    }
}
