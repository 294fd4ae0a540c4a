//! A solution between its boundaries, and its peaks.

use super::super::cuts::SAME_PLACE;
use super::Solution;
use crate::physics::matrix::Phasors;
use crate::physics::{Complex64, ZERO, search};

/// Samples in a stretch, among which the search for a peak starts.
const SAMPLES: usize = 5;
/// The places of a voltage and of a current in a pair.
const VOLTAGE: usize = 0;
const CURRENT: usize = 1;

#[derive(Debug, Clone, Copy, Default)]
pub struct Peak {
    /// From the start, m.
    pub at: f64,
    /// V or A.
    pub size: f64,
}

impl Peak {
    fn higher(self, other: Self) -> Self {
        if other.size > self.size { other } else { self }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Peaks {
    pub voltage: Peak,
    pub current: Peak,
}

/// The waves along one stretch, as a polynomial in the part of its length.
struct Profile<'a> {
    terms: Vec<Phasors>,
    roots: &'a [f64],
}

impl Profile<'_> {
    /// The voltage and the current at a part of the stretch's length.
    fn at(&self, conductor: usize, part: f64) -> [Complex64; 2] {
        let wave = |row: usize| {
            let terms = self.terms.iter().rev();
            terms.fold(ZERO, |sum, term| sum * part + term[row])
        };
        let forward = wave(conductor);
        let backward = wave(conductor + self.roots.len());
        let root = self.roots[conductor];
        [(forward + backward) * root, (forward - backward) / root]
    }
}

/// The highest squared sample so far, and its stretch.
#[derive(Clone, Copy, Default)]
struct Sample {
    stretch: usize,
    square: f64,
}

impl Solution<'_> {
    fn profile(&self, index: usize) -> Profile<'_> {
        let stretch = &self.route.cuts.stretches[index];
        let size = self.route.roots.len();
        let own = stretch.boundary * size..(stretch.boundary + 1) * size;
        let waves = self.forward[own.clone()].iter().chain(&self.backward[own]);
        let start = Phasors::from_iterator(2 * size, waves.copied());
        Profile {
            terms: self.route.equations[stretch.part].polynomial(start, stretch.length),
            roots: &self.route.roots,
        }
    }

    /// For each of the first `count` conductors, the magnitudes of its voltage and its current at
    /// rising distances. At a node they are those just beyond it.
    pub fn along(&self, distances: impl Iterator<Item = f64>, count: usize) -> Vec<Vec<[f64; 2]>> {
        let stretches = &self.route.cuts.stretches;
        let mut lists = vec![Vec::new(); count];
        let mut profiled = 0;
        let mut profile = self.profile(profiled);
        for distance in distances {
            let index = stretches
                .partition_point(|stretch| stretch.from < distance + SAME_PLACE)
                .saturating_sub(1);
            if index != profiled {
                profiled = index;
                profile = self.profile(index);
            }
            let part = ((distance - stretches[index].from) / stretches[index].length).max(0.0);
            for (conductor, list) in lists.iter_mut().enumerate() {
                list.push(profile.at(conductor, part).map(Complex64::norm));
            }
        }
        lists
    }

    /// For each of the first `count` conductors, its highest sample of voltage and of current.
    fn highest_samples(&self, count: usize) -> Vec<[Sample; 2]> {
        let mut highest = vec![[Sample::default(); 2]; count];
        for stretch in 0..self.route.cuts.stretches.len() {
            let profile = self.profile(stretch);
            for (conductor, pair) in highest.iter_mut().enumerate() {
                for part in search::evenly_spaced(0.0, 1.0, SAMPLES) {
                    for (best, value) in pair.iter_mut().zip(profile.at(conductor, part)) {
                        let square = value.norm_sqr();
                        if square > best.square {
                            *best = Sample { stretch, square };
                        }
                    }
                }
            }
        }
        highest
    }

    /// The peak of the voltage or the current in the stretch of a sample, or in one next to it.
    fn peak_near(&self, sample: Sample, conductor: usize, quantity: usize) -> Peak {
        let stretches = &self.route.cuts.stretches;
        let in_stretch = |index: usize| {
            let profile = self.profile(index);
            let square_at = |part: f64| profile.at(conductor, part)[quantity].norm_sqr();
            let (part, square) = search::maximum(0.0, 1.0, 2 * SAMPLES, square_at);
            Peak {
                at: stretches[index].from + part * stretches[index].length,
                size: square.sqrt(),
            }
        };
        let near = sample.stretch.saturating_sub(1)..stretches.len().min(sample.stretch + 2);
        near.map(in_stretch)
            .reduce(Peak::higher)
            .unwrap_or_default()
    }

    /// For each pair of conductors, the highest voltage between the two, also between the nodes.
    pub fn peaks_between(&self, pairs: &[[usize; 2]]) -> Vec<Peak> {
        let mut peaks = vec![Peak::default(); pairs.len()];
        if pairs.is_empty() {
            return peaks;
        }
        for (index, stretch) in self.route.cuts.stretches.iter().enumerate() {
            let profile = self.profile(index);
            for (peak, &[first, second]) in peaks.iter_mut().zip(pairs) {
                for part in search::evenly_spaced(0.0, 1.0, SAMPLES) {
                    let between =
                        profile.at(first, part)[VOLTAGE] - profile.at(second, part)[VOLTAGE];
                    *peak = peak.higher(Peak {
                        at: stretch.from + part * stretch.length,
                        size: between.norm(),
                    });
                }
            }
        }
        peaks
    }

    /// Of the first `count` conductors, also between the nodes.
    pub fn peaks(&self, count: usize) -> Vec<Peaks> {
        let of_conductor = |(conductor, samples): (usize, [Sample; 2])| Peaks {
            voltage: self.peak_near(samples[VOLTAGE], conductor, VOLTAGE),
            current: self.peak_near(samples[CURRENT], conductor, CURRENT),
        };
        let samples = self.highest_samples(count).into_iter();
        samples.enumerate().map(of_conductor).collect()
    }
}
