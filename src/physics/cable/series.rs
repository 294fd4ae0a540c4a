//! The impedances of every conductor in a trench, by the loops between neighbouring metals.

use std::f64::consts::{FRAC_PI_4, TAU};

use super::{Cable, Core, Internal, Metal, MetalShape, flux_impedance};
use crate::physics::conductor::{Conductor, resistance};
use crate::physics::earth::{Earth, EarthModel, pollaczek};
use crate::physics::matrix::{self, ComplexMatrix};
use crate::physics::{Complex64, J, MU_0_BY_TAU, ONE, ZERO};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BuriedEarthModel {
    Pollaczek,
    ModifiedCarson,
}

impl Core {
    /// The conductor's internal impedance with skin and proximity effect, Ω/m.
    pub fn impedance(&self, frequency: f64) -> Complex64 {
        let slowed = match self.conductor {
            Internal::Fixed(conductor) => Conductor { frequency: self.ks * frequency, ..conductor }.impedance(),
            Internal::Swept(wideband) => wideband.impedance(self.ks * frequency),
        };
        let direct = self.conductor.tube().resistance;
        let proximity = self.proximity.map_or(0.0, |(kp, closeness, cores)| {
            resistance::proximity_factor(resistance::proximity_argument(frequency, direct, kp), closeness, cores)
        });
        Complex64::new(slowed.re + proximity * direct, slowed.im / self.ks)
    }

    /// The outside of its outermost metal, m.
    fn metal_radius(&self) -> f64 {
        self.metals.last().map_or(self.conductor.tube().outer_radius, |metal| metal.radii().1)
    }
}

/// A conductor and the metals around it, with the return at `outer_radius`. Row 0 is the conductor.
fn stack(inside: Complex64, radius: f64, metals: &[Metal], outer_radius: f64, frequency: f64) -> ComplexMatrix {
    let size = metals.len() + 1;
    // Loop k goes out on metal k and back on metal k + 1, so it carries the currents of all up to k.
    let mut loops = ComplexMatrix::zeros(size, size);
    let (mut surface, mut radius) = (inside, radius);
    for (index, metal) in metals.iter().enumerate() {
        let (surfaces, (inner, outer)) = (metal.surfaces(frequency), metal.radii());
        loops[(index, index)] = surface + flux_impedance(frequency) * (inner / radius).ln() + surfaces.inner;
        (loops[(index, index + 1)], loops[(index + 1, index)]) = (-surfaces.transfer, -surfaces.transfer);
        (surface, radius) = (surfaces.outer, outer);
    }
    loops[(size - 1, size - 1)] = surface + flux_impedance(frequency) * (outer_radius / radius).ln();
    matrix::symmetric(size, |row, column| loops.view_range(row.., column..).sum())
}

/// The closed sheaths among some metals as one thin shell: its radius and its resistance.
pub(super) fn shell(metals: &[Metal]) -> Option<(f64, f64)> {
    let mut sheaths = metals.iter().filter_map(|metal| match metal.shape {
        MetalShape::Tube { tube, closed: true } => {
            Some((0.5 * (tube.inner_radius + tube.outer_radius), tube.resistance))
        }
        _ => None,
    });
    let (radius, first) = sheaths.next()?;
    Some((radius, 1.0 / sheaths.fold(1.0 / first, |conductance, (_, other)| conductance + 1.0 / other)))
}

/// The mutual impedance of two line currents through the eddy currents of a thin shell, Ω/m.
///
/// A current enters as its offset over the shell's radius when it is inside, and as the inverse when outside. The
/// shell reflects the n-th harmonic of the field by −jm/(n + jm), with m = ω·μ0/(4π·R).
pub(super) fn eddy_coupling(resistance: f64, frequency: f64, first: Complex64, second: Complex64) -> Complex64 {
    let strength = J * (0.5 * TAU * frequency * MU_0_BY_TAU / resistance);
    let (base, mut power, mut sum) = (first * second.conj(), ONE, ZERO);
    for order in (1..400).map(f64::from) {
        power *= base;
        sum -= power.re / order * strength / (order + strength);
        if power.norm_sqr() < 1e-20 {
            break;
        }
    }
    flux_impedance(frequency) * sum
}

/// One cable's wires with the return on its surface.
fn within(cable: &Cable, frequency: f64) -> ComplexMatrix {
    let enclosure = cable.metals.first().map_or(cable.radius, |metal| metal.radii().0);
    let common = stack(ZERO, enclosure, &cable.metals, cable.radius, frequency);
    let own: Vec<_> = (cable.cores.iter())
        .map(|core| {
            stack(
                core.impedance(frequency),
                core.conductor.tube().outer_radius,
                &core.metals,
                core.metal_radius(),
                frequency,
            )
        })
        .collect();
    let between = matrix::symmetric(cable.cores.len(), |row, column| {
        let (first, second) = (&cable.cores[row], &cable.cores[column]);
        let distance = if row == column { first.metal_radius() } else { (first.offset - second.offset).norm() };
        let eddy = shell(&cable.metals).map_or(ZERO, |(radius, resistance)| {
            eddy_coupling(resistance, frequency, first.offset / radius, second.offset / radius)
        });
        flux_impedance(frequency) * (enclosure / distance).ln() + eddy
    });
    let of_cores: Vec<(usize, usize)> =
        own.iter().enumerate().flat_map(|(core, stack)| (0..stack.nrows()).map(move |layer| (core, layer))).collect();
    let common_row = |wire: usize| (wire + 1).saturating_sub(of_cores.len());
    matrix::symmetric(cable.wire_count(), |row, column| {
        let inside = match (of_cores.get(row), of_cores.get(column)) {
            (Some(&(core, layer)), Some(&(other, other_layer))) if core == other => {
                between[(core, core)] + own[core][(layer, other_layer)]
            }
            (Some(&(core, _)), Some(&(other, _))) => between[(core, other)],
            _ => ZERO,
        };
        inside + common[(common_row(row), common_row(column))]
    })
}

/// The impedances of all wires of all cables with earth return, Ω/m.
pub fn of_wires(cables: &[Cable], earth: &Earth, model: BuriedEarthModel) -> ComplexMatrix {
    let through_earth = matrix::symmetric(cables.len(), |row, column| {
        let (first, second) = (cables[row].centre, cables[column].centre);
        let offset = if row == column { cables[row].radius } else { first.re - second.re };
        let coupling = match model {
            BuriedEarthModel::Pollaczek => pollaczek::coupling(earth, (first.im, second.im), offset),
            BuriedEarthModel::ModifiedCarson => {
                let distance = offset.hypot(first.im - second.im);
                Complex64::new((earth.return_depth(EarthModel::ModifiedCarson) / distance).ln(), -FRAC_PI_4)
            }
        };
        flux_impedance(earth.frequency) * coupling
    });
    let owners: Vec<usize> =
        cables.iter().enumerate().flat_map(|(index, cable)| std::iter::repeat_n(index, cable.wire_count())).collect();
    let mut impedance = matrix::select(&through_earth, &owners, &owners);
    let mut first = 0;
    for cable in cables {
        let mut block = impedance.view_mut((first, first), (cable.wire_count(), cable.wire_count()));
        block += within(cable, earth.frequency);
        first += cable.wire_count();
    }
    impedance
}
