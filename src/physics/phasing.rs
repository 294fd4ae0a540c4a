//! Arrangements of the phases on fixed positions.

use super::matrix::{ComplexMatrix, Phasors};
use super::{ZERO, sequence};

/// Entry k is the phase that takes the position of phase k.
pub type Order = [usize; 3];

pub const ORDERS: [Order; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// The indices in `ORDERS` of the `index`-th of the 6ⁿ arrangements of n circuits. The first changes nothing.
pub fn orders(index: usize, circuits: usize) -> impl Iterator<Item = usize> {
    (0..circuits).map(move |circuit| index / 6usize.pow((circuits - 1 - circuit) as u32) % 6)
}

/// For each position, the row of the phase on it. `circuits` holds the first rows of those that move.
pub fn occupants(rows: usize, circuits: &[usize], index: usize) -> Vec<usize> {
    let mut occupants: Vec<usize> = (0..rows).collect();
    for (&first, order) in circuits.iter().zip(orders(index, circuits.len())) {
        occupants[first..first + 3].copy_from_slice(&ORDERS[order].map(|phase| first + phase));
    }
    occupants
}

/// The highest resultant over the points, whose two components are consecutive rows of `response`.
pub fn highest_field(response: &ComplexMatrix, sources: &Phasors) -> f64 {
    let field = response * sources;
    field.as_slice().chunks_exact(2).map(|pair| pair[0].norm_sqr() + pair[1].norm_sqr()).fold(0.0, f64::max).sqrt()
}

/// The highest ratio of negative to positive sequence among the circuits, for phasors given by position.
pub fn negative_sequence_ratio(by_position: &Phasors, occupants: &[usize], circuits: &[usize]) -> f64 {
    let mut by_phase = vec![ZERO; occupants.len()];
    occupants.iter().zip(by_position).for_each(|(&row, &value)| by_phase[row] = value);
    let ratio = |&first: &usize| {
        let [_, positive, negative] = sequence::components([0, 1, 2].map(|phase| by_phase[first + phase]));
        (negative / positive).norm()
    };
    circuits.iter().map(ratio).fold(0.0, f64::max)
}
