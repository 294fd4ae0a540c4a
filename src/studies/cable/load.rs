//! A cable system under a balanced load: screen currents, losses and standing voltages.

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use crate::model::cable::{Cable, Trench};
use crate::output::{Complex, Real, Unit};
use crate::physics::Solved;
use crate::physics::cable::bonding::{self, Bonded, Bonding, Loaded};
use crate::physics::cable::losses::{self, Loss};
use crate::physics::matrix::Phasors;
use crate::physics::sequence::BALANCED;

/// The losses of all cables at the document's `current`.
#[derive(Serialize, ToSchema)]
pub struct CableLosses {
    /// In the cores (kW/km).
    conductor: Real,
    /// From the lengthwise currents of screens and armour (kW/km).
    circulating: Real,
    /// From eddy currents in screens and armour (kW/km).
    eddy: Real,
    /// In neutrals and bare wires (kW/km).
    ground_wires: Real,
}

/// A screen or an armour at the document's `current`. A cross-bonded one is named for where it starts.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct ScreenLoad {
    /// Its row.
    label: String,
    /// In the direction of the core currents (A).
    current: Complex,
    /// From that current (kW/km).
    circulating_loss: Real,
    /// From eddy currents (kW/km).
    eddy_loss: Real,
    /// Along a screen that is earthed at a single point (V/km).
    standing_voltage_gradient: Option<Real>,
    /// The highest to earth: at the open end, or at a cross-bonding joint (V).
    standing_voltage: Option<Real>,
}

/// A neutral or a bare wire at the document's `current`.
#[derive(Serialize, ToSchema)]
pub struct BuriedWireLoad {
    /// Its row.
    label: String,
    /// In the direction of the core currents (A).
    current: Complex,
}

/// The system with one ampere in every core.
pub struct UnitLoad<'a> {
    cable: &'a Cable,
    trench: &'a Trench,
    currents: Phasors,
    sections: Vec<Loaded>,
    /// Of each path, W/m.
    losses: Vec<Loss>,
}

impl<'a> UnitLoad<'a> {
    pub fn new(cable: &'a Cable, trench: &'a Trench, bonded: &Bonded) -> Solved<Self> {
        let phases = trench.circuits.iter().flat_map(|circuit| &circuit.phases);
        let currents = bonded.path_currents(&Phasors::from_iterator(
            trench.connections.cores,
            phases.map(|&phase| BALANCED[phase as usize]),
        ))?;
        let sections = bonded.sections(&currents)?;
        let mut of_paths = vec![Loss::default(); currents.len()];
        for section in &sections {
            let of_wires = losses::of_wires(&trench.cables, &section.wire_currents, cable.frequency);
            for (loss, row) in of_wires.iter().zip(&trench.connections.row_of) {
                let path = &mut of_paths[section.places.iter().position(|place| place == row).unwrap_or(*row)];
                path.joule += section.share * loss.joule;
                path.eddy += section.share * loss.eddy;
            }
        }
        Ok(Self { cable, trench, currents, sections, losses: of_paths })
    }

    fn screens(&self) -> std::ops::Range<usize> {
        self.trench.connections.cores..self.trench.connections.cores + self.trench.connections.screens
    }

    /// In the cores, circulating, eddy, and in the earthed wires.
    fn totals(&self) -> [f64; 4] {
        let joule = |losses: &[Loss]| losses.iter().map(|loss| loss.joule).sum();
        let screens = self.screens();
        let eddy = self.losses.iter().map(|loss| loss.eddy).sum();
        [
            joule(&self.losses[..screens.start]),
            joule(&self.losses[screens.clone()]),
            eddy,
            joule(&self.losses[screens.end..]),
        ]
    }

    /// The circulating and the eddy loss over the cores' loss. `None` without a screen.
    pub fn loss_factors(&self) -> Option<(f64, f64)> {
        let [cores, circulating, eddy, _] = self.totals();
        (!self.screens().is_empty()).then_some((circulating / cores, eddy / cores))
    }

    fn power(&self, loss: f64, current: f64) -> Real {
        self.cable.units.real(Unit::POWER_PER_LENGTH, loss * current * current)
    }

    pub fn losses(&self, current: f64) -> CableLosses {
        let [conductor, circulating, eddy, ground_wires] = self.totals().map(|loss| self.power(loss, current));
        CableLosses { conductor, circulating, eddy, ground_wires }
    }

    pub fn screen_loads(&self, current: f64) -> Vec<ScreenLoad> {
        let (units, kind) = (self.cable.units, self.trench.connections.bonding);
        let screen = |path: usize| {
            let gradient =
                Some(current * bonding::standing_voltage(&self.sections, path)).filter(|_| kind != Bonding::BothEnds);
            ScreenLoad {
                label: self.trench.labels[path].clone(),
                current: units.complex(Unit::CURRENT, self.currents[path] * current),
                circulating_loss: self.power(self.losses[path].joule, current),
                eddy_loss: self.power(self.losses[path].eddy, current),
                standing_voltage_gradient: gradient
                    .filter(|_| kind == Bonding::SinglePoint)
                    .map(|gradient| units.real(Unit::VOLTAGE_PER_LENGTH, gradient)),
                standing_voltage: gradient
                    .zip(self.trench.bonded_length)
                    .map(|(gradient, length)| units.real(Unit::VOLTAGE, gradient * length)),
            }
        };
        self.screens().map(screen).collect()
    }

    pub fn wire_loads(&self, current: f64) -> Vec<BuriedWireLoad> {
        let wire = |path: usize| BuriedWireLoad {
            label: self.trench.labels[path].clone(),
            current: self.cable.units.complex(Unit::CURRENT, self.currents[path] * current),
        };
        (self.screens().end..self.currents.len()).map(wire).collect()
    }
}
