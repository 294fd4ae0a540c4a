//! The earth as a return conductor: homogeneous, flat, without displacement current.

pub mod carson;
pub mod pollaczek;
#[cfg(test)]
pub mod quadrature;

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, TAU};

use super::{Complex64, EPSILON_0, MU_0};

const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EarthModel {
    Carson,
    ModifiedCarson,
    Deri,
    Rudenberg,
}

/// The way from a wire to the image of another.
#[derive(Debug, Clone, Copy)]
pub struct ImagePath {
    /// The sum of the two heights, m.
    pub rise: f64,
    /// The horizontal distance, not negative, m.
    pub offset: f64,
    pub length: f64,
    pub log_length: f64,
    /// From the vertical, rad.
    pub angle: f64,
}

impl ImagePath {
    pub fn new(rise: f64, offset: f64) -> Self {
        let offset = offset.abs();
        let length = (rise * rise + offset * offset).sqrt();
        let angle = if offset == 0.0 { 0.0 } else { (offset / rise).atan() };
        Self { rise, offset, length, log_length: length.ln(), angle }
    }
}

/// The earth at one frequency.
#[derive(Debug, Clone, Copy)]
pub struct Earth {
    pub frequency: f64,
    /// √(ωμ0/ρ), 1/m.
    pub wave_number: f64,
    log_wave_number: f64,
}

impl Earth {
    pub fn new(frequency: f64, resistivity: f64) -> Self {
        let wave_number = (TAU * frequency * MU_0 / resistivity).sqrt();
        Self { frequency, wave_number, log_wave_number: wave_number.ln() }
    }

    /// √(jωμ0/ρ), 1/m.
    pub fn propagation(&self) -> Complex64 {
        Complex64::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2) * self.wave_number
    }

    /// The depth of the equivalent return conductor, m: 659·√(ρ/f) after Carson, 563·√(ρ/f) after Rüdenberg.
    pub fn return_depth(&self, model: EarthModel) -> f64 {
        let factor = match model {
            EarthModel::Rudenberg => 0.178 * (1e7 * TAU * MU_0).sqrt(),
            _ => 2.0 * (0.5 - EULER_GAMMA).exp(),
        };
        factor / self.wave_number
    }

    /// What the earth adds to ln(D/d) in Z = jω·μ0/2π·ln(D/d).
    pub fn correction(&self, model: EarthModel, path: &ImagePath) -> Complex64 {
        match model {
            EarthModel::Carson => 2.0 * carson::integral(self, path),
            EarthModel::Deri => {
                let rise = path.rise + 2.0 / self.propagation();
                0.5 * ((rise * rise + path.offset * path.offset) / (path.length * path.length)).ln()
            }
            EarthModel::ModifiedCarson | EarthModel::Rudenberg => {
                Complex64::new(self.return_depth(model).ln() - path.log_length, -FRAC_PI_4)
            }
        }
    }
}

/// Hz above which the displacement current in soil of relative permittivity 10 exceeds a tenth of the conduction.
pub fn permittivity_onset(resistivity: f64) -> f64 {
    0.1 / (TAU * 10.0 * EPSILON_0 * resistivity)
}
