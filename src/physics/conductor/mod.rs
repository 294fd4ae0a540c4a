//! The impedance inside a conductor.

mod kelvin;
pub mod resistance;
pub mod stranding;
pub mod tube;

use std::f64::consts::TAU;

use super::{Complex64, MU_0_BY_TAU, search};
use tube::Tube;

/// Where a conductor's internal inductance comes from.
#[derive(Debug, Clone, Copy)]
pub enum Gmr {
    /// The tube's own.
    OfTube,
    /// A data-sheet value in m, which holds at the conductor's `frequency`.
    Stated(f64),
    /// The geometric value of the wires in m, which holds for direct current.
    OfStranding(f64),
}

/// A tube with skin effect, which data-sheet values override at one frequency.
#[derive(Debug, Clone, Copy)]
pub struct Conductor {
    pub tube: Tube,
    /// Hz at which the stated values hold.
    pub frequency: f64,
    /// Ω/m. With it, `tube.resistance` is not used.
    pub stated_resistance: Option<f64>,
    pub gmr: Gmr,
}

/// A conductor's internal impedance at any frequency.
#[derive(Debug, Clone, Copy)]
pub struct Wideband {
    pub tube: Tube,
    reactance_scale: f64,
}

impl Conductor {
    /// Ω/m at the conductor's own frequency.
    pub fn impedance(&self) -> Complex64 {
        let resistance_and_gmr = (self.stated_resistance, self.gmr);
        match resistance_and_gmr {
            (Some(resistance), Gmr::Stated(gmr)) => {
                Complex64::new(resistance, self.reactance_of(gmr))
            }
            (None, Gmr::Stated(gmr)) => {
                Complex64::new(self.tube.outer(self.frequency).re, self.reactance_of(gmr))
            }
            (Some(resistance), _) => {
                Complex64::new(resistance, self.wideband().impedance(self.frequency).im)
            }
            (None, _) => self.wideband().impedance(self.frequency),
        }
    }

    /// The tube that has the stated resistance at `frequency`, with its reactance scaled to meet
    /// the GMR.
    pub fn wideband(&self) -> Wideband {
        let tube = self.stated_resistance.map_or(self.tube, |stated| {
            let with = |logarithm: f64| Tube {
                resistance: stated * logarithm.exp(),
                ..self.tube
            };
            with(search::boundary(-30.0, 0.0, 56, |logarithm| {
                with(logarithm).outer(self.frequency).re < stated
            }))
        });
        let reactance_scale = match self.gmr {
            Gmr::OfTube => 1.0,
            Gmr::Stated(gmr) => self.reactance_of(gmr) / tube.outer(self.frequency).im,
            // The flux between the wires is in air, so the metal's permeability adds to it and does
            // not scale it.
            Gmr::OfStranding(gmr) => {
                1.0 + ((tube.outer_radius / gmr).ln() / tube.log_radius_to_gmr() - 1.0)
                    / tube.permeability
            }
        };
        Wideband {
            tube,
            reactance_scale,
        }
    }

    /// The same conductor at another frequency, as in a sweep.
    pub fn at(&self, frequency: f64) -> Self {
        let impedance = self.wideband().impedance(frequency);
        let gmr =
            Gmr::Stated(self.tube.outer_radius * (-log_radius_to_gmr(impedance, frequency)).exp());
        Self {
            frequency,
            stated_resistance: Some(impedance.re),
            gmr,
            ..*self
        }
    }

    fn reactance_of(&self, gmr: f64) -> f64 {
        TAU * self.frequency * MU_0_BY_TAU * (self.tube.outer_radius / gmr).ln()
    }
}

impl Wideband {
    /// Ω/m.
    pub fn impedance(&self, frequency: f64) -> Complex64 {
        let impedance = self.tube.outer(frequency);
        Complex64::new(impedance.re, impedance.im * self.reactance_scale)
    }
}

/// ln(radius / GMR) of a conductor with the given internal impedance.
pub fn log_radius_to_gmr(internal: Complex64, frequency: f64) -> f64 {
    internal.im / (TAU * frequency * MU_0_BY_TAU)
}
