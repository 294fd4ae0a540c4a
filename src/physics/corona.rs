//! Peek's law for the start of visible corona.

use std::f64::consts::SQRT_2;

/// The onset gradient in V/m rms: 30·m·δ·(1 + 0.301/√(δ·r)) kV/cm at the crest, with r in cm.
pub fn onset_gradient(radius: f64, surface_factor: f64, air_density: f64) -> f64 {
    30e5 / SQRT_2 * surface_factor * air_density * (1.0 + 0.301 / (air_density * radius * 100.0).sqrt())
}
