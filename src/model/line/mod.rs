//! The checked model of an overhead line.

mod check;
pub mod excitation;
pub mod heating;
mod matrices;
mod methods;
pub mod placement;
pub mod plausibility;
mod purpose;
mod ratings;
mod reader;
pub mod sections;
mod sources;
pub mod span;
pub mod stringing;
pub mod switching;

use std::f64::consts::TAU;
use std::ops::Range as Rows;

use self::excitation::Excitation;
pub use self::matrices::{Matrices, Rows as KeptRows};
use self::placement::{Attachment, Placement};
pub use self::purpose::{Purpose, gives_current};
pub use self::sources::Sources;
use crate::document::Phase;
use crate::findings::Findings;
use crate::input::Named;
use crate::model::conductor::Checked;
use crate::output::{Labels, Units};
use crate::physics::Complex64;
use crate::physics::earth::{EarthModel, Profile};
use crate::physics::overhead::Layout;
use crate::physics::overhead::shunt::ShuntModel;

#[derive(Debug, Clone)]
pub struct Circuit {
    pub name: String,
    pub rows: Rows<usize>,
    /// Line to line, V.
    pub voltage: Option<f64>,
    /// The line current, A.
    pub current: Option<f64>,
    /// From each phase to earth, S/m.
    pub conductance: f64,
    /// A.
    pub rating: Option<f64>,
    /// A.
    pub emergency_rating: Option<f64>,
}

impl Circuit {
    /// Its first row, if it has three phases.
    pub fn three_phase(&self) -> Option<usize> {
        (self.rows.len() == 3).then_some(self.rows.start)
    }

    /// Its first row, if it has two phases.
    pub fn two_wire(&self) -> Option<usize> {
        (self.rows.len() == 2).then_some(self.rows.start)
    }

    /// Whether the two could be on one busbar. A voltage that is not given could be any.
    pub fn shares_voltage_with(&self, other: &Self) -> bool {
        match (self.voltage, other.voltage) {
            (Some(own), Some(other)) => is_same_voltage_level(own, other),
            _ => true,
        }
    }
}

#[derive(Clone)]
pub struct Line {
    pub frequency: f64,
    pub units: Units,
    pub length: Option<f64>,
    pub earth: Profile,
    pub earth_model: EarthModel,
    pub shunt_model: ShuntModel,
    pub placement: Placement,
    pub conductors: Vec<Checked>,
    pub attachments: Vec<Attachment>,
    pub layout: Layout,
    pub circuits: Vec<Circuit>,
    /// Of all rows.
    pub labels: Labels,
    pub phase_labels: Labels,
    pub excitations: Vec<Excitation>,
    /// The first rows of the transposed circuits.
    pub transposed: Vec<usize>,
    /// The rows of the segmented ground wires.
    pub segmented: Vec<usize>,
    /// The indices of the circuits of one or two wires that name no `system` and need one.
    of_default_system: Vec<usize>,
}

/// Whether two voltages are of one level, as a nominal 380 kV and a highest 420 kV are.
pub fn is_same_voltage_level(first: f64, second: f64) -> bool {
    first.max(second) < 1.18 * first.min(second)
}

impl Line {
    pub fn angular_frequency(&self) -> f64 {
        TAU * self.frequency
    }

    pub fn sags(&self) -> bool {
        self.attachments
            .iter()
            .any(|attachment| attachment.sag > 0.0)
    }

    pub fn at_frequency(&self, frequency: f64) -> Self {
        let mut line = Self {
            frequency,
            ..self.clone()
        };
        for conductor in &mut line.conductors {
            conductor.internal = conductor.internal.map(|internal| internal.at(frequency));
        }
        line
    }

    /// The line with its wires at their lowest; `None` if they are there already.
    pub fn at_midspan(&self, findings: &mut Findings) -> Option<Self> {
        let placement = Placement {
            sag_factor: 1.0,
            ..self.placement
        };
        if !self.sags() || self.placement.sag_factor >= 1.0 {
            return None;
        }
        let layout = placement.layout(&self.attachments, None, findings)?;
        Some(Self {
            placement,
            layout,
            ..self.clone()
        })
    }

    /// The internal impedance of each conductor. Where a study lets a resistance be missing, it
    /// is so high that the sub-conductors share their current equally.
    pub fn internal_impedances(&self) -> Vec<Complex64> {
        let unknown = Complex64::from(self.frequency);
        self.conductors
            .iter()
            .map(|conductor| {
                conductor
                    .internal
                    .map_or(unknown, |internal| internal.impedance())
            })
            .collect()
    }

    /// The row of a label such as `L1.a`, whose letter may have any of its spellings.
    pub fn phase_row(&self, label: &str) -> Option<usize> {
        let (name, letter) = label.rsplit_once('.')?;
        let mut rows = self
            .circuits
            .iter()
            .find(|circuit| circuit.name == name)?
            .rows
            .clone();
        let letter = Phase::parse(letter).ok()?.name();
        rows.find(|&row| self.labels[row].ends_with(letter))
    }

    /// The first rows of the three-phase circuits.
    pub fn three_phase_circuits(&self) -> Vec<usize> {
        self.circuits
            .iter()
            .filter_map(Circuit::three_phase)
            .collect()
    }
}
