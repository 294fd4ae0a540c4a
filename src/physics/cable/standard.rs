//! The loss formulas of IEC 60287-1-1, as public texts and code quote them. Resistances are in Ω/m, lengths in m and
//! frequencies in Hz.

use std::f64::consts::TAU;

/// A steel wire armour.
#[derive(Debug, Clone, Copy)]
pub struct WireArmour {
    /// Of all wires in parallel, with their lay, for direct current.
    pub resistance: f64,
    pub wire_diameter: f64,
    pub mean_diameter: f64,
}

impl WireArmour {
    /// λ2·R around three cores whose screens carry no current: 1.23·R_A·(2c/d_A)² / ((2.77·10⁶·R_A/ω)² + 1), where c
    /// is `core_offset`. R_A is 1.2 times that for direct current for 2 mm wires, and 1.4 times for 5 mm.
    pub fn loss(&self, core_offset: f64, frequency: f64) -> f64 {
        let resistance = self.resistance * (1.2 + 0.2 * (self.wire_diameter - 2e-3) / 3e-3);
        1.23 * resistance * (2.0 * core_offset / self.mean_diameter).powi(2)
            / ((2.77e6 * resistance / (TAU * frequency)).powi(2) + 1.0)
    }
}
