//! Where a loaded cable system dissipates its power.

use super::series::{eddy_coupling, shell};
use super::{Cable, Metal};
use crate::physics::matrix::Phasors;
use crate::physics::{Complex64, ZERO};

/// W/m in one wire.
#[derive(Debug, Clone, Copy, Default)]
pub struct Loss {
    /// From the wire's own current.
    pub joule: f64,
    /// From the field of the other currents.
    pub eddy: f64,
}

/// The losses of every wire, in the order of `series::of_wires`.
pub fn of_wires(cables: &[Cable], currents: &Phasors, frequency: f64) -> Vec<Loss> {
    let mut remaining = currents.as_slice();
    let mut take = |count: usize| remaining.split_off(..count).unwrap_or_default();
    // A stack is a core with its metals, or a cable's common metals.
    let stacks: Vec<(Vec<&[Complex64]>, &[Complex64])> = (cables.iter())
        .map(|cable| (cable.cores.iter().map(|core| take(1 + core.metals.len())).collect(), take(cable.metals.len())))
        .collect();
    let net = |currents: &[Complex64]| currents.iter().sum::<Complex64>();

    let mut losses = Vec::with_capacity(currents.len());
    for (index, (cable, (of_cores, of_common))) in cables.iter().zip(&stacks).enumerate() {
        let neighbours: Vec<(Complex64, Complex64)> = (cables.iter().zip(&stacks).enumerate())
            .filter(|(other, _)| *other != index)
            .map(|(_, (other, (cores, common)))| {
                (other.centre - cable.centre, cores.iter().map(|core| net(core)).sum::<Complex64>() + net(common))
            })
            .collect();
        let cores: Vec<_> =
            cable.cores.iter().zip(of_cores).map(|(core, currents)| (core.offset, net(currents))).collect();
        for (own, (core, currents)) in cable.cores.iter().zip(of_cores).enumerate() {
            losses.push(Loss { joule: core.impedance(frequency).re * currents[0].norm_sqr(), eddy: 0.0 });
            let siblings = cores.iter().enumerate().filter(|(other, _)| *other != own).map(|(_, source)| source);
            let sources: Vec<_> =
                siblings.chain(&neighbours).map(|&(at, current)| (at - core.offset, current)).collect();
            losses.extend(in_metals(&core.metals, currents[0], &currents[1..], &sources, frequency));
        }
        let enclosed = cores.iter().map(|(_, current)| current).sum();
        losses.extend(in_metals(&cable.metals, enclosed, of_common, &[cores, neighbours].concat(), frequency));
    }
    losses
}

/// `sources` are the line currents off the metals' axis, as (offset, current).
fn in_metals(
    metals: &[Metal],
    mut enclosed: Complex64,
    currents: &[Complex64],
    sources: &[(Complex64, Complex64)],
    frequency: f64,
) -> Vec<Loss> {
    let mut transverse = shell(metals).map_or(0.0, |(radius, resistance)| {
        let seen = |offset: Complex64| if offset.norm() < radius { offset / radius } else { radius / offset.conj() };
        let pairs = sources.iter().flat_map(|first| sources.iter().map(move |second| (first, second)));
        let power = pairs.fold(ZERO, |power, (first, second)| {
            power + eddy_coupling(resistance, frequency, seen(first.0), seen(second.0)).re * first.1 * second.1.conj()
        });
        power.re
    });
    let loss = |(metal, &current): (&Metal, &Complex64)| {
        let surfaces = metal.surfaces(frequency);
        let with_outside = |outside: Complex64| {
            surfaces.inner.re * enclosed.norm_sqr() + surfaces.outer.re * outside.norm_sqr()
                - 2.0 * surfaces.transfer.re * (enclosed * outside.conj()).re
        };
        let (open, whole) = (with_outside(enclosed), with_outside(enclosed + current));
        enclosed += current;
        let closed = shell(std::slice::from_ref(metal)).is_some();
        // A wall thick against the skin depth loses less with its return current than without.
        let radial = open.min(whole).max(0.0);
        Loss {
            joule: (whole - radial).max(0.0),
            eddy: radial + if closed { std::mem::take(&mut transverse) } else { 0.0 },
        }
    };
    metals.iter().zip(currents).map(loss).collect()
}
