//! Bare wires above a flat earth.

pub mod series;
pub mod shunt;
pub mod textbook;
pub mod two_wire;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::Complex64;
use super::surface_charge::Disc;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Bundles {
    Exact,
    Equivalent,
}

/// A regular polygon of sub-conductors.
#[derive(Debug, Clone, Copy)]
pub struct Bundle {
    pub count: usize,
    /// Between neighbours, m.
    pub spacing: f64,
    /// Anticlockwise from the position with the lowest side level, rad.
    pub angle: f64,
}

impl Bundle {
    pub const SINGLE: Self = Self {
        count: 1,
        spacing: 0.0,
        angle: 0.0,
    };

    pub fn radius(&self) -> f64 {
        if self.count == 1 {
            0.0
        } else {
            self.polygon_radius()
        }
    }

    // Inlined, the sine would be taken for single wires too.
    #[inline(never)]
    fn polygon_radius(&self) -> f64 {
        self.spacing / (2.0 * (PI / self.count as f64).sin())
    }

    /// From the centre to a sub-conductor.
    #[inline(never)]
    fn corner(&self, index: usize) -> Complex64 {
        let angle = self.angle - FRAC_PI_2 + (PI + TAU * index as f64) / self.count as f64;
        Complex64::from_polar(self.polygon_radius(), angle)
    }

    /// R·ⁿ√(n·r/R).
    fn equivalent_radius(&self, wire_radius: f64) -> f64 {
        let count = self.count as f64;
        if self.count == 1 {
            wire_radius
        } else {
            self.radius() * (count * wire_radius / self.radius()).powf(1.0 / count)
        }
    }
}

/// The insulation of a covered conductor.
#[derive(Debug, Clone, Copy)]
pub struct Covering {
    /// Over it, m.
    pub radius: f64,
    /// Relative.
    pub permittivity: f64,
}

impl Covering {
    /// The bare wire with the same potential for the same charge: R·(r/R)^(1/ε), from Gauss's law
    /// in the layer. In m.
    fn equivalent_radius(&self, metal_radius: f64) -> f64 {
        self.radius * (metal_radius / self.radius).powf(1.0 / self.permittivity)
    }
}

/// A wire or bundle at its place.
#[derive(Debug, Clone, Copy)]
pub struct Position {
    /// x + j·height, m.
    pub centre: Complex64,
    /// Of one sub-conductor, m.
    pub radius: f64,
    pub covering: Option<Covering>,
    pub bundle: Bundle,
    /// The index of its conductor, for the internal impedance.
    pub conductor: usize,
    /// Positions of one row are in parallel. The phases come first, then the ground wires.
    pub row: usize,
}

impl Position {
    /// Of one sub-conductor with its covering, m.
    pub fn outer_radius(&self) -> f64 {
        self.covering
            .map_or(self.radius, |covering| covering.radius)
    }

    /// As far as it takes up room. Coverings may touch, and data sheets round, so they count a
    /// little less.
    fn solid(&self) -> Self {
        Self {
            radius: self.covering.map_or(self.radius, |covering| {
                (0.999 * covering.radius).max(self.radius)
            }),
            ..*self
        }
    }

    /// As the electric field sees it.
    fn charged(&self) -> Self {
        Self {
            radius: self.covering.map_or(self.radius, |covering| {
                covering.equivalent_radius(self.radius)
            }),
            ..*self
        }
    }

    pub fn discs(&self) -> impl Iterator<Item = Disc> {
        let Self {
            centre,
            radius,
            bundle,
            ..
        } = *self;
        (0..bundle.count).map(move |index| {
            let offset = if bundle.count == 1 {
                Complex64::ZERO
            } else {
                bundle.corner(index)
            };
            Disc {
                centre: centre + offset,
                radius,
            }
        })
    }
}

/// Why positions make no line. The numbers index the positions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GeometryError {
    TouchesGround(usize),
    BundleOverlaps(usize),
    Overlap { later: usize, earlier: usize },
}

impl GeometryError {
    pub fn position(self) -> usize {
        let (Self::TouchesGround(position)
        | Self::BundleOverlaps(position)
        | Self::Overlap {
            later: position, ..
        }) = self;
        position
    }
}

/// One wire of the calculation: a sub-conductor, or a whole bundle when bundles are `Equivalent`.
#[derive(Debug, Clone, Copy, Default)]
pub struct PlacedWire {
    pub row: usize,
    pub conductor: usize,
    /// How many sub-conductors it stands for.
    pub parallel: usize,
    /// Of one sub-conductor with its covering, m.
    pub outer_radius: f64,
}

/// A cross-section in which no wires touch. Wire `k < rows` leads row `k`.
#[derive(Debug, Clone)]
pub struct Layout {
    discs: Vec<Disc>,
    /// The same wires for the electric field; empty when none is covered.
    charged: Vec<Disc>,
    wires: Vec<PlacedWire>,
    phases: usize,
    rows: usize,
}

impl Layout {
    /// Every row up to the highest must have a position. `grounded` says whether the plane y = 0 is
    /// there.
    pub fn new(
        positions: &[Position],
        phases: usize,
        bundles: Bundles,
        grounded: bool,
    ) -> Result<Self, Vec<GeometryError>> {
        let faults = faults(positions, bundles, grounded);
        if !faults.is_empty() {
            return Err(faults);
        }
        let rows = positions
            .iter()
            .map(|position| position.row + 1)
            .max()
            .unwrap_or(0);
        let (discs, wires) = arrange(positions.iter().copied(), rows, bundles);
        let covered = positions.iter().any(|position| position.covering.is_some());
        let charged = if covered {
            arrange(positions.iter().map(Position::charged), rows, bundles).0
        } else {
            Vec::new()
        };
        Ok(Self {
            discs,
            charged,
            wires,
            phases,
            rows,
        })
    }

    /// The wires as the electric field sees them.
    pub fn charged_discs(&self) -> &[Disc] {
        if self.has_covering() {
            &self.charged
        } else {
            &self.discs
        }
    }

    pub fn has_covering(&self) -> bool {
        !self.charged.is_empty()
    }

    /// The wire that a point lies in, its covering included.
    pub fn wire_at(&self, point: Complex64) -> Option<usize> {
        let holds = |(disc, wire): (&Disc, &PlacedWire)| {
            Disc {
                radius: wire.outer_radius,
                ..*disc
            }
            .contains(point)
        };
        self.discs.iter().zip(&self.wires).position(holds)
    }

    pub fn discs(&self) -> &[Disc] {
        &self.discs
    }

    pub fn centres(&self) -> Vec<Complex64> {
        self.discs.iter().map(|disc| disc.centre).collect()
    }

    pub fn wires(&self) -> &[PlacedWire] {
        &self.wires
    }

    pub fn phases(&self) -> usize {
        self.phases
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The indices of a row's wires.
    pub fn wires_of(&self, row: usize) -> impl Iterator<Item = usize> + Clone {
        std::iter::once(row)
            .chain((self.rows..self.wires.len()).filter(move |&wire| self.wires[wire].row == row))
    }

    /// Of the highest wire, m.
    pub fn height(&self) -> f64 {
        let heights = self.discs.iter().map(|disc| disc.centre.im);
        heights.fold(0.0, f64::max)
    }

    /// The leftmost and the rightmost wire's x.
    pub fn width(&self) -> (f64, f64) {
        let widen = |(left, right): (f64, f64), disc: &Disc| {
            (left.min(disc.centre.re), right.max(disc.centre.re))
        };
        self.discs
            .iter()
            .fold((f64::INFINITY, f64::NEG_INFINITY), widen)
    }
}

/// The wires of the positions, with the first of each row in front.
fn arrange(
    positions: impl Iterator<Item = Position>,
    rows: usize,
    bundles: Bundles,
) -> (Vec<Disc>, Vec<PlacedWire>) {
    let mut discs = vec![Disc::default(); rows];
    let mut wires = vec![PlacedWire::default(); rows];
    for position in positions {
        let mut place = |disc: Disc, parallel: usize| {
            let wire = PlacedWire {
                row: position.row,
                conductor: position.conductor,
                parallel,
                outer_radius: position.outer_radius(),
            };
            let has_leader = wires[position.row].parallel > 0;
            if has_leader {
                discs.push(disc);
                wires.push(wire);
            } else {
                discs[position.row] = disc;
                wires[position.row] = wire;
            }
        };
        match bundles {
            Bundles::Exact => position.discs().for_each(|disc| place(disc, 1)),
            Bundles::Equivalent => place(equivalent_disc(&position), position.bundle.count),
        }
    }
    (discs, wires)
}

fn equivalent_disc(position: &Position) -> Disc {
    Disc {
        centre: position.centre,
        radius: position.bundle.equivalent_radius(position.radius),
    }
}

fn touch(first: Disc, second: Disc) -> bool {
    (first.centre - second.centre).norm_sqr() <= (first.radius + second.radius).powi(2)
}

/// The disc that holds all wires of a position.
fn envelope(position: &Position) -> Disc {
    Disc {
        centre: position.centre,
        radius: position.bundle.radius() + position.outer_radius(),
    }
}

/// For a position whose envelope reaches the ground.
#[cold]
fn touches_ground(position: &Position, bundles: Bundles) -> bool {
    let position = position.solid();
    let buried = |disc: Disc| disc.centre.im <= disc.radius;
    position.discs().any(buried)
        || bundles == Bundles::Equivalent && buried(equivalent_disc(&position))
}

/// For positions whose envelopes touch.
#[cold]
fn collide(first: &Position, second: &Position, bundles: Bundles) -> bool {
    let first = first.solid();
    let second = second.solid();
    let touches_second = |own: Disc| second.discs().any(|other| touch(own, other));
    first.discs().any(touches_second)
        || bundles == Bundles::Equivalent
            && touch(equivalent_disc(&first), equivalent_disc(&second))
}

/// At most one fault for each position.
fn faults(positions: &[Position], bundles: Bundles, grounded: bool) -> Vec<GeometryError> {
    let envelopes: Vec<Disc> = positions.iter().map(envelope).collect();
    let mut faults = Vec::new();
    for (index, (position, &own)) in positions.iter().zip(&envelopes).enumerate() {
        let collides = |&earlier: &usize| {
            touch(own, envelopes[earlier]) && collide(position, &positions[earlier], bundles)
        };
        if position.bundle.count > 1 && position.bundle.spacing <= 2.0 * position.solid().radius {
            faults.push(GeometryError::BundleOverlaps(index));
        } else if grounded && own.centre.im <= own.radius && touches_ground(position, bundles) {
            faults.push(GeometryError::TouchesGround(index));
        } else if let Some(earlier) = (0..index).find(collides) {
            faults.push(GeometryError::Overlap {
                later: index,
                earlier,
            });
        }
    }
    faults
}
