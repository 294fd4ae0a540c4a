//! The flat earth as a return conductor.

pub mod carson;
pub mod pollaczek;
#[cfg(test)]
pub mod quadrature;
pub mod spectrum;

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, TAU};

use super::{Complex64, EPSILON_0, EULER_GAMMA, MU_0};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EarthModel {
    Carson,
    ModifiedCarson,
    Deri,
    Rudenberg,
    Wise,
}

#[derive(Debug, Clone, Copy)]
pub struct Layer {
    /// m.
    pub thickness: f64,
    /// Ω·m.
    pub resistivity: f64,
}

/// The ground as it is described, for any frequency.
#[derive(Debug, Clone)]
pub struct Profile {
    /// Below all layers and at low frequency, Ω·m.
    pub resistivity: f64,
    /// Relative.
    pub permittivity: f64,
    /// Top first.
    pub layers: Vec<Layer>,
    /// Resistivity and permittivity follow CIGRE TB 781.
    pub dispersive: bool,
}

/// CIGRE TB 781: ρ = ρ₀/(1 + 4.7·10⁻⁶·ρ₀^0.73·f^0.54), in Ω·m and Hz. Inlined, the powers would be
/// taken for every earth.
#[inline(never)]
fn dispersed_resistivity(low: f64, frequency: f64) -> f64 {
    low / (1.0 + 4.7e-6 * low.powf(0.73) * frequency.powf(0.54))
}

/// CIGRE TB 781: ε_r = 12 + 9.5·10⁴·ρ₀^−0.27·f^−0.46.
#[inline(never)]
fn dispersed_permittivity(low_resistivity: f64, frequency: f64) -> f64 {
    12.0 + 9.5e4 * low_resistivity.powf(-0.27) * frequency.powf(-0.46)
}

impl Profile {
    pub const USUAL_PERMITTIVITY: f64 = 10.0;
    /// Hz for which CIGRE TB 781 holds.
    pub const DISPERSIVE_RANGE: std::ops::RangeInclusive<f64> = 100.0..=4e6;

    pub fn uniform(resistivity: f64) -> Self {
        Self {
            resistivity,
            permittivity: Self::USUAL_PERMITTIVITY,
            layers: Vec::new(),
            dispersive: false,
        }
    }

    /// Ω·m. `low` is the resistivity at low frequency.
    pub fn resistivity_at(&self, low: f64, frequency: f64) -> f64 {
        if self.dispersive {
            dispersed_resistivity(low, frequency)
        } else {
            low
        }
    }

    /// Relative.
    pub fn permittivity_at(&self, frequency: f64) -> f64 {
        if self.dispersive {
            dispersed_permittivity(self.resistivity, frequency)
        } else {
            self.permittivity
        }
    }

    /// Without its layers and its permittivity.
    pub fn uniform_at(&self, frequency: f64) -> Earth {
        Earth::new(frequency, self.resistivity_at(self.resistivity, frequency))
    }

    /// At the surface, Ω·m.
    pub fn top_resistivity(&self) -> f64 {
        self.layers
            .first()
            .map_or(self.resistivity, |layer| layer.resistivity)
    }

    pub fn needs_quadrature(&self, model: EarthModel) -> bool {
        model == EarthModel::Wise || !self.layers.is_empty()
    }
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
        let angle = if offset == 0.0 {
            0.0
        } else {
            (offset / rise).atan()
        };
        Self {
            rise,
            offset,
            length,
            log_length: length.ln(),
            angle,
        }
    }
}

/// A homogeneous earth without displacement current, at one frequency.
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
        Self {
            frequency,
            wave_number,
            log_wave_number: wave_number.ln(),
        }
    }

    /// √(jωμ0/ρ), 1/m.
    pub fn propagation(&self) -> Complex64 {
        Complex64::new(FRAC_1_SQRT_2, FRAC_1_SQRT_2) * self.wave_number
    }

    /// The depth of the equivalent return conductor, m: 659·√(ρ/f) after Carson, 563·√(ρ/f) after
    /// Rüdenberg.
    pub fn return_depth(&self, model: EarthModel) -> f64 {
        let factor = match model {
            EarthModel::Rudenberg => 0.178 * (1e7 * TAU * MU_0).sqrt(),
            _ => 2.0 * (0.5 - EULER_GAMMA).exp(),
        };
        factor / self.wave_number
    }

    /// What the earth adds to ln(D/d) in Z = jω·μ0/2π·ln(D/d). Carson's is 2J. Deri's mirrors the
    /// wires at the complex depth 1/γ. The other two put the image at the return depth, and add
    /// the resistance ωμ0/8.
    pub fn correction(&self, model: EarthModel, path: &ImagePath) -> Complex64 {
        match model {
            EarthModel::Carson | EarthModel::Wise => 2.0 * carson::integral(self, path),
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

/// Hz above which the displacement current in the soil exceeds a tenth of the conduction.
pub fn displacement_onset(earth: &Profile) -> f64 {
    0.1 / (TAU * earth.permittivity * EPSILON_0 * earth.resistivity)
}
