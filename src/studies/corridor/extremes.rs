//! The highest value of everything that is judged, over all the cases that were solved.

use super::cases::Case;
use super::earthings;
use super::envelope::Bounds;
use super::state::State;
use crate::budget::work::Work;
use crate::model::corridor::Corridor;
use crate::model::corridor::assembly::{Assembly, Size};
use crate::model::corridor::soil::{self, Foothold};
use crate::model::corridor::towers::End;
use crate::physics::Solved;
use crate::physics::corridor::Peak;

/// What a voltage is measured against.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Reference {
    #[default]
    RemoteEarth,
    Tower,
    Soil,
    /// The other side of an insulating joint.
    OtherSide,
    /// Another dead phase of the same circuit, by its index among the victims.
    Phase(usize),
}

/// A highest value in V or A, and the case that causes it.
#[derive(Debug, Clone, Copy, Default)]
pub struct Worst {
    pub size: f64,
    pub case: Case,
}

impl Worst {
    /// Of equal cases the later one stays, since a study solves its plainest case last.
    pub fn raise(&mut self, size: f64, case: Case) {
        if size >= self.size {
            *self = Self { size, case };
        }
    }
}

/// A highest voltage with its place.
#[derive(Debug, Clone, Copy, Default)]
pub struct WorstVoltage {
    /// With the decrement factor in it.
    pub peak: Peak,
    pub case: Case,
    pub against: Reference,
    pub decrement_factor: f64,
}

/// One solved case, and the factor by which its voltages count for a person.
#[derive(Clone, Copy)]
pub struct Trial {
    pub case: Case,
    pub decrement_factor: f64,
}

impl Trial {
    pub fn symmetrical(case: Case) -> Self {
        Self {
            case,
            decrement_factor: 1.0,
        }
    }
}

impl WorstVoltage {
    pub fn without_place(&self) -> Worst {
        Worst {
            size: self.peak.size,
            case: self.case,
        }
    }

    fn raise(&mut self, peak: Peak, against: Reference, trial: Trial) {
        let size = peak.size * trial.decrement_factor;
        if size >= self.peak.size {
            *self = Self {
                peak: Peak { size, ..peak },
                case: trial.case,
                against,
                decrement_factor: trial.decrement_factor,
            };
        }
    }
}

#[derive(Clone, Default)]
pub struct OfConductor {
    /// Against remote earth, without the decrement factor.
    pub voltage: WorstVoltage,
    /// What a person bridges.
    pub touch: WorstVoltage,
    /// Of a dead phase, against the later ones of its circuit.
    pub between_phases: WorstVoltage,
}

#[derive(Clone, Default)]
pub struct OfPipeline {
    pub coating_stress: WorstVoltage,
    pub joint: WorstVoltage,
}

#[derive(Clone, Default)]
pub struct OfEarthing {
    /// In one lead or in all together.
    pub current: Worst,
    pub lead: Worst,
    pub rise: Worst,
    /// The rise with the decrement factor.
    pub touch: Worst,
}

pub struct Extremes {
    /// How many cases were taken in.
    pub count: usize,
    /// The dead phases and then the pipelines.
    pub conductors: Vec<OfConductor>,
    pub pipelines: Vec<OfPipeline>,
    pub earthings: Vec<OfEarthing>,
    /// Of each tower and grid, V².
    rise_squares: Vec<f64>,
    rise_cases: Vec<Case>,
    /// The rise of any tower, and that of the grid at each end, as they count for a person.
    pub towers: WorstVoltage,
    pub stations: [WorstVoltage; 2],
    pub bounds: Bounds,
    /// For each dead phase, and each tower and grid.
    footholds: Vec<Vec<Foothold>>,
    /// The dead phases that are of one circuit, two by two.
    phase_pairs: Vec<[usize; 2]>,
}

/// The highest of many squared voltages, which are quicker to find than magnitudes.
#[derive(Default)]
struct HighestSquare {
    square: f64,
    at: f64,
}

impl HighestSquare {
    fn raise(&mut self, square: f64, at: f64) {
        if square > self.square {
            *self = Self { square, at };
        }
    }

    fn peak(&self) -> Peak {
        Peak {
            at: self.at,
            size: self.square.sqrt(),
        }
    }
}

/// For taking in one case.
pub fn work(corridor: &Corridor, size: Size) -> Work {
    Work::steps(size.boundaries(), 8.0) * corridor.exposed()
        + Work::steps(size.boundaries(), 4.0) * corridor.victims.len()
        + Work::steps(size.stretches, 30.0) * corridor.pipelines.len()
        + earthings::solving_work(corridor)
}

fn footholds(corridor: &Corridor, row: usize) -> Vec<Foothold> {
    let towers = corridor.towers.iter();
    towers
        .map(|tower| soil::foothold(corridor, tower, row))
        .collect()
}

fn phase_pairs(corridor: &Corridor) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    for circuit in 0..corridor.line.circuits.len() {
        let victims = corridor.victims_of(circuit);
        for (index, &first) in victims.iter().enumerate() {
            pairs.extend(victims[index + 1..].iter().map(|&second| [first, second]));
        }
    }
    pairs
}

/// The highest voltage between a pipeline and the soil. `note` hears of each probe's boundary and
/// squared voltage.
pub fn against_soil(state: &State, index: usize, mut note: impl FnMut(usize, f64)) -> Option<Peak> {
    let assembly = state.network.assembly;
    let conductor = assembly.corridor.pipeline_conductor(index);
    let distances = &assembly.cuts.distances;
    let mut highest = HighestSquare::default();
    for probe in &assembly.soil.as_ref()?.probes[index] {
        let start = probe.boundary;
        let part = probe.part;
        let pipe = state.solution.boundary_voltage(start, conductor) * (1.0 - part)
            + state.solution.boundary_voltage(start + 1, conductor) * part;
        let square = (pipe - state.soil[probe.place]).norm_sqr();
        highest.raise(
            square,
            distances[start] * (1.0 - part) + distances[start + 1] * part,
        );
        note(if part < 0.5 { start } else { start + 1 }, square);
    }
    Some(highest.peak())
}

impl Extremes {
    /// `points` is how many the response has along the route.
    pub fn new(assembly: &Assembly, points: usize) -> Self {
        let corridor = assembly.corridor;
        let victims = corridor.victims.iter();
        Self {
            count: 0,
            conductors: vec![OfConductor::default(); corridor.exposed()],
            pipelines: vec![OfPipeline::default(); corridor.pipelines.len()],
            earthings: vec![OfEarthing::default(); corridor.earthings.len()],
            rise_squares: vec![0.0; corridor.towers.len()],
            rise_cases: vec![Case::default(); corridor.towers.len()],
            towers: WorstVoltage::default(),
            stations: [WorstVoltage::default(); 2],
            bounds: Bounds::new(assembly, points),
            footholds: victims.map(|&row| footholds(corridor, row)).collect(),
            phase_pairs: phase_pairs(corridor),
        }
    }

    /// Of a tower or a grid, without the decrement factor.
    pub fn rise(&self, tower: usize) -> Worst {
        Worst {
            size: self.rise_squares[tower].sqrt(),
            case: self.rise_cases[tower],
        }
    }

    /// It looks at the ends of the stretches; `take_in_peaks` looks between them.
    pub fn take_in(&mut self, state: &State, trial: Trial) -> Solved<()> {
        let corridor = state.corridor();
        self.count += 1;
        self.take_in_rises(state, trial);
        for conductor in 0..corridor.exposed() {
            self.take_in_against_earth(state, conductor, trial);
        }
        for victim in 0..corridor.victims.len() {
            self.take_in_against_towers(state, victim, trial);
        }
        self.take_in_between_phases(state, trial);
        for index in 0..corridor.pipelines.len() {
            self.take_in_pipeline(state, index, trial);
        }
        self.bounds.take_in_points(state);
        for (worst, carried) in self.earthings.iter_mut().zip(earthings::carried(state)?) {
            let rise = carried.voltage.norm();
            worst.current.raise(carried.highest_current(), trial.case);
            worst.lead.raise(carried.highest_lead(), trial.case);
            worst.rise.raise(rise, trial.case);
            worst.touch.raise(rise * trial.decrement_factor, trial.case);
        }
        Ok(())
    }

    pub fn take_in_peaks(&mut self, state: &State, trial: Trial) {
        for (conductor, peaks) in state
            .solution
            .peaks(self.conductors.len())
            .iter()
            .enumerate()
        {
            self.raise_against_earth(conductor, peaks.voltage, trial);
        }
        let peaks = state.solution.peaks_between(&self.phase_pairs);
        for (&[first, second], peak) in self.phase_pairs.iter().zip(peaks) {
            let worst = &mut self.conductors[first].between_phases;
            worst.raise(peak, Reference::Phase(second), trial);
        }
    }

    fn raise_against_earth(&mut self, conductor: usize, peak: Peak, trial: Trial) {
        let worst = &mut self.conductors[conductor];
        let symmetrical = Trial::symmetrical(trial.case);
        worst
            .voltage
            .raise(peak, Reference::RemoteEarth, symmetrical);
        worst.touch.raise(peak, Reference::RemoteEarth, trial);
    }

    fn take_in_rises(&mut self, state: &State, trial: Trial) {
        let corridor = state.corridor();
        if corridor.towers.is_empty() {
            return;
        }
        let mut highest = HighestSquare::default();
        for (index, (rise, tower)) in state.rises.iter().zip(&corridor.towers).enumerate() {
            let square = rise.norm_sqr();
            if square >= self.rise_squares[index] {
                self.rise_squares[index] = square;
                self.rise_cases[index] = trial.case;
            }
            if !tower.is_station {
                highest.raise(square, tower.at);
            }
        }
        self.towers
            .raise(highest.peak(), Reference::RemoteEarth, trial);
        for end in End::BOTH {
            let grid = corridor.tower_at(end);
            let peak = Peak {
                at: corridor.towers[grid].at,
                size: state.rises[grid].norm(),
            };
            self.stations[end as usize].raise(peak, Reference::RemoteEarth, trial);
        }
    }

    fn take_in_against_earth(&mut self, state: &State, conductor: usize, trial: Trial) {
        let weight = trial.decrement_factor.powi(2);
        let distances = &state.network.assembly.cuts.distances;
        let bounds = &mut self.bounds.squares[conductor];
        let mut highest = HighestSquare::default();
        for (boundary, (bound, &at)) in bounds.iter_mut().zip(distances).enumerate() {
            let voltage = state
                .solution
                .boundary_voltage(boundary, conductor)
                .norm_sqr();
            let current = state
                .solution
                .boundary_current(boundary, conductor)
                .norm_sqr();
            bound.raise(voltage, voltage * weight, current);
            highest.raise(voltage, at);
        }
        self.raise_against_earth(conductor, highest.peak(), trial);
    }

    fn take_in_against_towers(&mut self, state: &State, victim: usize, trial: Trial) {
        let assembly = state.network.assembly;
        let weight = trial.decrement_factor.powi(2);
        let bounds = &mut self.bounds.squares[victim];
        let mut highest = HighestSquare::default();
        let mut against = None;
        for (tower, foothold) in self.footholds[victim].iter().enumerate() {
            let (under_foot, reference) = match *foothold {
                Foothold::Tower => (state.rises[tower], Reference::Tower),
                Foothold::Soil(share) => (state.rises[tower] * share, Reference::Soil),
            };
            let boundary = assembly.cuts.node_boundaries[assembly.tower_nodes[tower]];
            let phase = state.solution.boundary_voltage(boundary, victim);
            let square = (phase - under_foot).norm_sqr();
            bounds[boundary].raise_touch(square * weight);
            if square > highest.square {
                against = Some(reference);
                highest.raise(square, assembly.cuts.distances[boundary]);
            }
        }
        if let Some(against) = against {
            self.conductors[victim]
                .touch
                .raise(highest.peak(), against, trial);
        }
    }

    fn take_in_between_phases(&mut self, state: &State, trial: Trial) {
        let distances = &state.network.assembly.cuts.distances;
        for &[first, second] in &self.phase_pairs {
            let mut highest = HighestSquare::default();
            for (boundary, &at) in distances.iter().enumerate() {
                let voltage = |victim| state.solution.boundary_voltage(boundary, victim);
                highest.raise((voltage(first) - voltage(second)).norm_sqr(), at);
            }
            let worst = &mut self.conductors[first].between_phases;
            worst.raise(highest.peak(), Reference::Phase(second), trial);
        }
    }

    fn take_in_pipeline(&mut self, state: &State, index: usize, trial: Trial) {
        let assembly = state.network.assembly;
        let conductor = assembly.corridor.pipeline_conductor(index);
        let weight = trial.decrement_factor.powi(2);
        let bounds = &mut self.bounds.squares[conductor];
        let worst = &mut self.pipelines[index];
        let note = |boundary: usize, square: f64| bounds[boundary].raise_touch(square * weight);
        if let Some(peak) = against_soil(state, index, note) {
            self.conductors[conductor]
                .touch
                .raise(peak, Reference::Soil, trial);
            let symmetrical = Trial::symmetrical(trial.case);
            worst
                .coating_stress
                .raise(peak, Reference::Soil, symmetrical);
        }
        let joints = &assembly.corridor.pipelines[index].joints;
        for (&node, &at) in assembly.joint_nodes[index].iter().zip(joints) {
            let size = state.solution.voltage_across(node, conductor).norm();
            worst
                .joint
                .raise(Peak { at, size }, Reference::OtherSide, trial);
        }
    }
}
