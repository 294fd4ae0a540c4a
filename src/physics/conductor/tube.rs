//! Schelkunoff's impedances of a round tube, exact at any frequency.

use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2, TAU};

use super::kelvin;
use crate::physics::bessel::{scaled_i, scaled_i_and_k};
use crate::physics::{Complex64, J, MU_0};

#[derive(Debug, Clone, Copy)]
pub struct Tube {
    /// m; 0 for a solid wire.
    pub inner_radius: f64,
    pub outer_radius: f64,
    /// Ω/m for direct current.
    pub resistance: f64,
    /// Relative.
    pub permeability: f64,
}

/// Ω/m.
#[derive(Debug, Clone, Copy)]
pub struct Surfaces {
    /// With the return inside the tube.
    pub inner: Complex64,
    /// With the return outside.
    pub outer: Complex64,
    /// The voltage on one surface for a current returning on the other side.
    pub transfer: Complex64,
}

impl Tube {
    /// The impedance with the return outside, Ω/m. For a solid wire of radius r it is
    /// R·(mr/2)·I₀(mr)/I₁(mr), with R its resistance for direct current and m the wave number.
    pub fn outer(&self, frequency: f64) -> Complex64 {
        let is_hollow = self.inner_radius > 1e-9 * self.outer_radius;
        let wave_number = self.wave_number(frequency);
        let size = |radius: f64| SQRT_2 * wave_number.re * radius;
        if kelvin::SIZES.contains(&size(self.outer_radius)) {
            let ratio = if is_hollow {
                kelvin::hollow(size(self.inner_radius), size(self.outer_radius))
            } else {
                kelvin::solid(size(self.outer_radius))
            };
            // The current is 2πr·E′/jωμ.
            return J * ratio * (frequency * MU_0 * self.permeability);
        }
        if is_hollow {
            return self.surfaces(frequency).outer;
        }
        let argument = wave_number * self.outer_radius;
        let [i0, i1] = scaled_i(argument);
        0.5 * self.resistance * argument * i0 / i1
    }

    /// For a hollow tube only. With the radii a inside and b outside, the wave number m, and
    /// Δ = I₁(mb)·K₁(ma) − I₁(ma)·K₁(mb):
    ///
    /// - inner = ρm/(2πaΔ)·(I₀(ma)·K₁(mb) + K₀(ma)·I₁(mb)),
    /// - outer = ρm/(2πbΔ)·(I₀(mb)·K₁(ma) + K₀(mb)·I₁(ma)),
    /// - transfer = ρ/(2πabΔ).
    pub fn surfaces(&self, frequency: f64) -> Surfaces {
        let wave_number = self.wave_number(frequency);
        let inside = wave_number * self.inner_radius;
        let outside = wave_number * self.outer_radius;
        let ([i0_in, i1_in], [k0_in, k1_in]) = scaled_i_and_k(inside);
        let ([i0_out, i1_out], [k0_out, k1_out]) = scaled_i_and_k(outside);
        // I is scaled by exp(−Re z) and K by exp(z). All products are divided by the scale of
        // I(outside)·K(inside).
        let wall = outside - inside;
        let decay = (-wall - wall.re).exp();
        let factor = self.resistivity() / TAU / (i1_out * k1_in - i1_in * k1_out * decay);
        Surfaces {
            inner: factor * wave_number / self.inner_radius
                * (i0_in * k1_out * decay + k0_in * i1_out),
            outer: factor * wave_number / self.outer_radius
                * (i0_out * k1_in + k0_out * i1_in * decay),
            transfer: factor * (inside - outside.re).exp()
                / (self.inner_radius * self.outer_radius),
        }
    }

    /// ln(radius / GMR) for direct current in a non-magnetic tube: 1/4 for a solid wire.
    pub fn log_radius_to_gmr(&self) -> f64 {
        let hollow = (self.inner_radius / self.outer_radius).powi(2);
        if hollow == 0.0 {
            return 0.25;
        }
        (1.0 - 3.0 * hollow) / (4.0 * (1.0 - hollow))
            - 0.5 * hollow.ln() * (hollow / (1.0 - hollow)).powi(2)
    }

    /// Ω·m.
    pub fn resistivity(&self) -> f64 {
        self.resistance
            * PI
            * (self.outer_radius - self.inner_radius)
            * (self.outer_radius + self.inner_radius)
    }

    /// √(jωμ/ρ), 1/m.
    pub fn wave_number(&self, frequency: f64) -> Complex64 {
        let part = (TAU * frequency * MU_0 * self.permeability / self.resistivity()).sqrt()
            * FRAC_1_SQRT_2;
        Complex64::new(part, part)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHEATH: Tube = Tube {
        inner_radius: 0.03,
        outer_radius: 0.033,
        resistance: 5e-5,
        permeability: 1.0,
    };

    /// Integrates E' = jωμ·I/(2πr), I' = 2πr·E/ρ through the wall by Runge-Kutta.
    fn through_wall(tube: &Tube, frequency: f64, field: f64, current: f64) -> [Complex64; 2] {
        let slope = |radius: f64, [field, current]: [Complex64; 2]| {
            let magnetic = Complex64::new(0.0, frequency * MU_0 * tube.permeability / radius);
            [
                magnetic * current,
                TAU * radius * field / tube.resistivity(),
            ]
        };
        let step = (tube.outer_radius - tube.inner_radius) / 4000.0;
        let advance = |state: [Complex64; 2], by: [Complex64; 2], part: f64| {
            [0, 1].map(|k| state[k] + by[k] * part)
        };
        (0..4000).fold([field.into(), current.into()], |state, index| {
            let radius = tube.inner_radius + step * f64::from(index);
            let first = slope(radius, state);
            let second = slope(radius + step / 2.0, advance(state, first, step / 2.0));
            let third = slope(radius + step / 2.0, advance(state, second, step / 2.0));
            let fourth = slope(radius + step, advance(state, third, step));
            advance(
                state,
                [0, 1].map(|k| first[k] + 2.0 * (second[k] + third[k]) + fourth[k]),
                step / 6.0,
            )
        })
    }

    #[test]
    fn surfaces_solve_the_diffusion_equation() {
        let steel = Tube {
            permeability: 300.0,
            resistance: 3e-4,
            ..SHEATH
        };
        let thick = Tube {
            inner_radius: 0.002,
            ..SHEATH
        };
        for (tube, frequency) in [0.1, 50.0, 5e3, 4e4]
            .into_iter()
            .flat_map(|f| [SHEATH, steel, thick].map(|t| (t, f)))
        {
            let [field, current] = through_wall(&tube, frequency, 1.0, 0.0);
            let [_, current_from_inside] = through_wall(&tube, frequency, 0.0, 1.0);
            let surfaces = tube.surfaces(frequency);
            for (got, expected) in [
                (tube.outer(frequency), field / current),
                (surfaces.outer, field / current),
                (surfaces.transfer, 1.0 / current),
                (surfaces.inner, current_from_inside / current),
            ] {
                assert!(
                    (got / expected - 1.0).norm() < 1e-7,
                    "{tube:?} at {frequency} Hz: {got} for {expected}"
                );
            }
        }
    }

    #[test]
    fn kelvins_series_meet_the_bessel_functions() {
        for inner_radius in [1e-9, 0.002, 0.02, 0.0329] {
            let tube = Tube {
                inner_radius,
                ..SHEATH
            };
            let at_one_hertz = tube.wave_number(1.0).norm() * tube.outer_radius;
            for size in [0.01, 0.5, 1.5, 3.0, 3.999] {
                let frequency = (size / at_one_hertz).powi(2);
                let expected = tube.surfaces(frequency).outer;
                let error = (tube.outer(frequency) / expected - 1.0).norm();
                // In the thinnest wall, both lose three digits to cancellation.
                assert!(error < 1e-11, "{error:e} at {size}, {inner_radius} m");
            }
        }
    }

    #[test]
    fn a_thick_steel_wall_at_ten_megahertz_has_the_plane_surface_impedance() {
        let tube = Tube {
            permeability: 1000.0,
            ..SHEATH
        };
        let plane = tube.resistivity() * tube.wave_number(1e7) / (TAU * tube.outer_radius);
        assert!((tube.outer(1e7) / plane - 1.0).norm() < 1e-4);
        assert_eq!(tube.surfaces(1e7).transfer.norm(), 0.0);
    }
}
