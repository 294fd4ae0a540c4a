//! Dead conductors along a live line, with earthing points.
//!
//! In each uniform stretch dV/dx = −Z·I − e and dI/dx = −Y·V − j, with the live phases' emf e and leakage j. The state
//! is kept as waves a, b = (V ± R·I)/2, in which open ends, solid earths and very short stretches are all well
//! conditioned. One sweep from each end finds what every node sees on either side, so the solution at a node, with or
//! without one of its earthings, is local and the cost is linear.

use super::matrix::{self, ComplexMatrix, Phasors};
use super::{Complex64, Solved, Unsolvable, ZERO, search};

/// m. Places closer than this are one node.
const SAME_PLACE: f64 = 1e-3;

/// A uniform part of the route, per metre and for the dead conductors alone.
pub struct Section {
    pub length: f64,
    pub impedance: ComplexMatrix,
    pub admittance: ComplexMatrix,
    /// Z_uk·I_k, V/m.
    pub emf: Phasors,
    /// Y_uk·V_k, A/m.
    pub leakage: Phasors,
}

/// Conductors bonded at one place and joined to remote earth.
pub struct Earthing {
    pub conductors: Vec<usize>,
    pub at: f64,
    pub resistance: f64,
}

pub struct EarthingResult {
    /// Into the earth.
    pub current: Complex64,
    pub voltage: Complex64,
    /// Of each of its conductors when this earthing alone is taken away.
    pub open_voltages: Vec<Complex64>,
}

/// d/dx of (a, b) = slope·(a, b) + sources·(1, 1); the columns of `sources` come from the emf and from the leakage.
struct Equations {
    slope: ComplexMatrix,
    sources: ComplexMatrix,
}

/// What lies on one side of a place: arriving wave = reflection · leaving wave + source.
#[derive(Clone)]
struct Side {
    reflection: ComplexMatrix,
    source: Phasors,
}

struct Stretch {
    from: f64,
    length: f64,
    section: usize,
}

/// The route cut at section ends and earthings, and into pieces of at most a radian.
pub struct Route<'a> {
    earthings: &'a [Earthing],
    equations: Vec<Equations>,
    stretches: Vec<Stretch>,
    /// For each node, its earthings. Node k starts stretch k.
    nodes: Vec<Vec<usize>>,
    /// R of the waves, Ω.
    reference: f64,
    conductors: usize,
}

pub struct Solution<'a> {
    route: &'a Route<'a>,
    /// (a, b) at the start of each stretch.
    starts: Vec<Phasors>,
    pub earthings: Vec<EarthingResult>,
}

fn reference_resistance(sections: &[Section]) -> f64 {
    (sections[0].impedance.norm() / sections[0].admittance.norm()).sqrt()
}

/// A bound on the slope's norm, 1/m.
fn rate(section: &Section, reference: f64) -> f64 {
    let row_norm = |matrix: &ComplexMatrix| matrix.map(|entry| entry.norm()).column_sum().max();
    (row_norm(&section.impedance) / reference).max(row_norm(&section.admittance) * reference)
}

/// How many stretches the sections need, before the cuts at earthings.
pub fn stretch_count(sections: &[Section]) -> f64 {
    let reference = reference_resistance(sections);
    sections.iter().map(|section| (rate(section, reference) * section.length).ceil()).sum()
}

impl<'a> Route<'a> {
    pub fn new(sections: &[Section], earthings: &'a [Earthing]) -> Self {
        let reference = reference_resistance(sections);
        let mut pending: Vec<usize> = (0..earthings.len()).collect();
        pending.sort_by(|&left, &right| earthings[right].at.total_cmp(&earthings[left].at));
        let (mut stretches, mut nodes) = (Vec::new(), Vec::new());
        let mut section_start = 0.0;
        for (index, section) in sections.iter().enumerate() {
            let (mut from, end) = (section_start, section_start + section.length);
            let longest = 1.0 / rate(section, reference);
            while from < end {
                let here = std::iter::from_fn(|| pending.pop_if(|&mut next| earthings[next].at < from + SAME_PLACE));
                nodes.push(here.collect());
                let to = pending.last().map_or(end, |&next| earthings[next].at).min(from + longest);
                let to = if to > end - SAME_PLACE { end } else { to };
                stretches.push(Stretch { from, length: to - from, section: index });
                from = to;
            }
            section_start = end;
        }
        nodes.push(pending);
        let equations = sections.iter().map(|section| Equations::new(section, reference)).collect();
        Self { earthings, equations, stretches, nodes, reference, conductors: sections[0].emf.len() }
    }

    /// Stops with `Unsolvable` as soon as `wanted` says that nobody waits for the result.
    pub fn solve(&'a self, wanted: impl Fn() -> bool) -> Solved<Solution<'a>> {
        let size = self.conductors;
        let open_end = Side { reflection: ComplexMatrix::identity(size, size), source: Phasors::zeros(size) };
        let proceed = || if wanted() { Ok(()) } else { Err(Unsolvable) };

        let mut transfers = Vec::with_capacity(self.stretches.len());
        let mut left = vec![open_end.clone()];
        for (node, stretch) in self.stretches.iter().enumerate() {
            proceed()?;
            transfers.push(self.equations[stretch.section].transfer(stretch.length));
            left.push(left[node].past_node(&self.junction(&self.nodes[node]))?.past_stretch(&transfers[node], 1.0)?);
        }

        let mut starts = Vec::with_capacity(self.stretches.len());
        let mut results = Vec::with_capacity(self.earthings.len());
        let mut right = open_end;
        for (node, here) in self.nodes.iter().enumerate().rev() {
            let junction = self.junction(here);
            let (voltage, from_left, from_right) = meet(&left[node], &right, &junction)?;
            let into_earth = (from_left + &from_right - &voltage).scale(2.0 / self.reference);
            for &index in here {
                proceed()?;
                let others: Vec<usize> = here.iter().copied().filter(|&other| other != index).collect();
                let (open, ..) = meet(&left[node], &right, &self.junction(&others))?;
                let conductors = &self.earthings[index].conductors;
                let current = self.current(index, here, &voltage, &into_earth);
                let open_voltages = conductors.iter().map(|&conductor| open[conductor]).collect();
                results.push((index, EarthingResult { current, voltage: voltage[conductors[0]], open_voltages }));
            }
            if node < self.stretches.len() {
                let leaving = &voltage - &from_right;
                starts.push(Phasors::from_iterator(2 * size, leaving.iter().chain(&from_right).copied()));
            }
            if node > 0 {
                proceed()?;
                // Seen from the other end, a stretch is the same but for the direction of its emf.
                right = right.past_node(&junction)?.past_stretch(&transfers[node - 1], -1.0)?;
            }
        }
        starts.reverse();
        results.sort_by_key(|(index, _)| *index);
        Ok(Solution { route: self, starts, earthings: results.into_iter().map(|(_, result)| result).collect() })
    }

    /// For each conductor, a name shared by all that the earthings bond to it.
    fn groups(&self, earthings: &[usize]) -> Vec<usize> {
        let mut groups: Vec<usize> = (0..self.conductors).collect();
        for conductors in earthings.iter().map(|&index| &self.earthings[index].conductors) {
            for &conductor in &conductors[1..] {
                let (merged, kept) = (groups[conductor], groups[conductors[0]]);
                groups.iter_mut().filter(|group| **group == merged).for_each(|group| *group = kept);
            }
        }
        groups
    }

    /// K in: node voltage = K·(wave from the left + wave from the right).
    fn junction(&self, earthings: &[usize]) -> ComplexMatrix {
        let groups = self.groups(earthings);
        let mut load = vec![0.0; self.conductors];
        groups.iter().for_each(|&group| load[group] += 1.0);
        for earthing in earthings.iter().map(|&index| &self.earthings[index]) {
            load[groups[earthing.conductors[0]]] += 0.5 * self.reference / earthing.resistance.abs();
        }
        matrix::symmetric(self.conductors, |row, column| {
            if groups[row] == groups[column] { (1.0 / load[groups[row]]).into() } else { ZERO }
        })
    }

    /// An earthing's share of what its group sends into the earth. Solid earthings in parallel share equally.
    fn current(&self, index: usize, here: &[usize], voltage: &Phasors, into_earth: &Phasors) -> Complex64 {
        let Earthing { conductors, resistance, .. } = &self.earthings[index];
        if *resistance > 0.0 {
            return voltage[conductors[0]] / resistance;
        }
        let groups = self.groups(here);
        let bonded = |conductor: usize| groups[conductor] == groups[conductors[0]];
        let solid = |earthing: &&Earthing| earthing.resistance == 0.0 && bonded(earthing.conductors[0]);
        let total: Complex64 = (0..self.conductors).filter(|&other| bonded(other)).map(|other| into_earth[other]).sum();
        total / here.iter().map(|&other| &self.earthings[other]).filter(solid).count() as f64
    }
}

impl Equations {
    fn new(section: &Section, reference: f64) -> Self {
        let size = section.emf.len();
        let (series, shunt) = (section.impedance.scale(0.5 / reference), section.admittance.scale(0.5 * reference));
        let (sum, difference) = (&series + &shunt, &series - &shunt);
        let mut slope = ComplexMatrix::zeros(2 * size, 2 * size);
        for (corner, block) in
            [((0, 0), -&sum), ((size, 0), -&difference), ((0, size), difference), ((size, size), sum)]
        {
            slope.view_mut(corner, (size, size)).copy_from(&block);
        }
        let sources = ComplexMatrix::from_fn(2 * size, 2, |row, column| match column {
            0 => -0.5 * section.emf[row % size],
            _ => section.leakage[row % size] * if row < size { -0.5 * reference } else { 0.5 * reference },
        });
        Self { slope, sources }
    }

    /// The exponential series from the first derivative on. A stretch is short enough for it to converge fast.
    fn increment(&self, derivative: ComplexMatrix, length: f64) -> ComplexMatrix {
        let mut term = derivative.scale(length);
        let mut sum = term.clone();
        for order in 2..30 {
            term = (&self.slope * term).scale(length / f64::from(order));
            sum += &term;
            if term.norm_squared() <= 1e-32 * sum.norm_squared() {
                break;
            }
        }
        sum
    }

    /// The waves at the end of a stretch: the matrix for those at its start, and the sources' columns.
    fn transfer(&self, length: f64) -> (ComplexMatrix, ComplexMatrix) {
        let size = self.slope.nrows();
        let chain = self.increment(self.slope.clone(), length) + ComplexMatrix::identity(size, size);
        (chain, self.increment(self.sources.clone(), length))
    }
}

impl Side {
    fn past_node(&self, junction: &ComplexMatrix) -> Solved<Self> {
        let identity = ComplexMatrix::identity(junction.nrows(), junction.nrows());
        let coupled = &self.reflection * junction;
        let passed = junction * matrix::invert(&identity + &self.reflection - &coupled)?;
        Ok(Self { reflection: &passed * coupled + junction - identity, source: passed * &self.source })
    }

    fn past_stretch(&self, (chain, sources): &(ComplexMatrix, ComplexMatrix), direction: f64) -> Solved<Self> {
        let size = self.source.len();
        let gain = chain.columns(0, size) * &self.reflection + chain.columns(size, size);
        let offset = chain.columns(0, size) * &self.source + sources.column(0).scale(direction) + sources.column(1);
        let reflection = gain.rows(0, size) * matrix::invert(gain.rows(size, size).into_owned())?;
        let source = offset.rows(0, size) - &reflection * offset.rows(size, size);
        Ok(Self { reflection, source })
    }
}

/// A node's voltage, and the waves that arrive from the left and from the right.
fn meet(left: &Side, right: &Side, junction: &ComplexMatrix) -> Solved<(Phasors, Phasors, Phasors)> {
    let size = junction.nrows();
    let identity = ComplexMatrix::identity(size, size);
    let beyond = left.past_node(junction)?;
    let from_right = matrix::solve_phasors(
        &identity - &right.reflection * &beyond.reflection,
        &(&right.reflection * &beyond.source + &right.source),
    )?;
    let coupled = &left.reflection * junction;
    let driven = &coupled * &from_right + &left.source;
    let from_left = matrix::solve_phasors(identity + &left.reflection - coupled, &driven)?;
    Ok((junction * (&from_left + &from_right), from_left, from_right))
}

impl Solution<'_> {
    /// The voltage and the current of every conductor. At an earthing it is the current just beyond it.
    pub fn at(&self, distance: f64) -> (Phasors, Phasors) {
        let stretches = &self.route.stretches;
        let index = stretches.partition_point(|stretch| stretch.from < distance + SAME_PLACE).saturating_sub(1);
        self.within(index, (distance - stretches[index].from).max(0.0))
    }

    fn within(&self, stretch: usize, offset: f64) -> (Phasors, Phasors) {
        let size = self.route.conductors;
        let equations = &self.route.equations[self.route.stretches[stretch].section];
        let start = &self.starts[stretch];
        let derivative = &equations.slope * start + equations.sources.column_sum();
        let change = equations.increment(ComplexMatrix::from_column_slice(2 * size, 1, derivative.as_slice()), offset);
        let waves = start + change.column(0);
        let (forward, backward) = (waves.rows(0, size), waves.rows(size, size));
        (forward + backward, (forward - backward).unscale(self.route.reference))
    }

    /// For each conductor, the place and size of its highest voltage and of its highest current.
    pub fn peaks(&self) -> Vec<[(f64, f64); 2]> {
        const SAMPLES: usize = 9;
        let stretches = &self.route.stretches;
        let magnitudes = |(voltage, current): &(Phasors, Phasors), conductor: usize| {
            [voltage[conductor].norm(), current[conductor].norm()]
        };
        let mut best = vec![[(0, -1.0); 2]; self.route.conductors];
        for (index, stretch) in stretches.iter().enumerate() {
            for state in search::evenly_spaced(0.0, stretch.length, SAMPLES).map(|offset| self.within(index, offset)) {
                for (conductor, best) in best.iter_mut().enumerate() {
                    for (best, size) in best.iter_mut().zip(magnitudes(&state, conductor)) {
                        *best = if size > best.1 { (index, size) } else { *best };
                    }
                }
            }
        }
        let refine = |conductor: usize, kind: usize| {
            let sampled = best[conductor][kind].0;
            let around = sampled.saturating_sub(1)..stretches.len().min(sampled + 2);
            let peaks = around.map(|index| {
                let size = |offset| magnitudes(&self.within(index, offset), conductor)[kind];
                let (offset, size) = search::maximum(0.0, stretches[index].length, SAMPLES - 1, size);
                (stretches[index].from + offset, size)
            });
            peaks.fold((0.0, f64::NAN), |best, peak| if best.1 >= peak.1 { best } else { peak })
        };
        (0..self.route.conductors).map(|conductor| [refine(conductor, 0), refine(conductor, 1)]).collect()
    }
}
