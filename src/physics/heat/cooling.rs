//! The heat that a bare wire gives off by convection and radiation, in W/m.
//!
//! The equations are those of IEEE 738 and CIGRE TB 601, as linerate and thermohl quote them.
//!
//! | Symbol | Meaning | Unit |
//! |---|---|---|
//! | T, Ta | The temperatures of the wire and of the air | °C |
//! | ΔT, Tf | T − Ta, and the film temperature (T + Ta)/2 | K, °C |
//! | D, d | The diameters of the conductor and of an outer wire | m |
//! | V, φ | The wind's speed, and its angle to the line | m/s, rad |
//! | ρ, μ, k | The film's density, viscosity and conductivity | kg/m³, Pa·s, W/(m·K) |
//! | Re | Reynolds' number, ρ·V·D/μ | |
//! | ε, y | The emissivity, and the elevation in m | |

use super::{Air, HeatedWire, Method};

/// The density of air at 0 °C, the same in both methods: ρ₀ = 1.293 − 1.525e-4·y + 6.379e-9·y².
fn density_at_freezing(elevation: f64) -> f64 {
    1.293 - 1.525e-4 * elevation + 6.379e-9 * elevation.powi(2)
}

/// The density of the air at an elevation in m, over that at sea level and the same temperature.
pub fn relative_air_density(elevation: f64) -> f64 {
    density_at_freezing(elevation) / density_at_freezing(0.0)
}

/// Kφ of the wind's angle to the line, by one method.
#[derive(Debug, Clone, Copy)]
pub struct WindDirection {
    of_smooth: f64,
    of_stranded: f64,
}

impl WindDirection {
    /// `angle` is in rad.
    pub fn new(method: Method, angle: f64) -> Self {
        // The angle is folded into the first quadrant.
        let sin = angle.sin().abs();
        let cos = angle.cos().abs();
        match method {
            Method::Ieee738 => Self {
                of_smooth: ieee738::direction_factor(sin, cos),
                of_stranded: ieee738::direction_factor(sin, cos),
            },
            Method::Cigre601 => Self {
                of_smooth: cigre601::smooth_direction_factor(sin, cos),
                of_stranded: cigre601::stranded_direction_factor(sin),
            },
        }
    }
}

/// The air next to the wire.
struct Film {
    /// Tf.
    temperature: f64,
    /// |ΔT|.
    rise: f64,
    /// ρ = ρ₀/(1 + 0.00367·Tf).
    density: f64,
}

/// One wire in one state of the weather.
pub struct Cooling {
    method: Method,
    diameter: f64,
    /// Rs = d/(2·(D − d)) of a stranded surface, and 0 for a smooth one.
    roughness: f64,
    emissivity: f64,
    air_temperature: f64,
    wind_speed: f64,
    /// Kφ, which is what the wind's angle leaves of the forced convection.
    direction_factor: f64,
    /// ρ₀.
    density_at_freezing: f64,
}

impl Cooling {
    pub fn new(method: Method, wire: &HeatedWire, air: &Air) -> Self {
        let direction_factor = if wire.outer_wire == 0.0 {
            air.wind_direction.of_smooth
        } else {
            air.wind_direction.of_stranded
        };
        Self {
            method,
            diameter: wire.diameter,
            roughness: wire.outer_wire / (2.0 * (wire.diameter - wire.outer_wire)),
            emissivity: wire.emissivity,
            air_temperature: air.temperature,
            wind_speed: air.wind_speed,
            direction_factor,
            density_at_freezing: density_at_freezing(air.elevation),
        }
    }

    /// qr = π·σ·D·ε·(T⁴ − Ta⁴) in kelvins. IEEE 738 rounds π·σ to 17.8e-8, and 0 °C to 273 K.
    pub fn radiation(&self, temperature: f64) -> f64 {
        let (pi_sigma, freezing) = match self.method {
            Method::Ieee738 => (17.8e-8, 273.0),
            Method::Cigre601 => (std::f64::consts::PI * 5.670_374e-8, 273.15),
        };
        let of_wire = (temperature + freezing).powi(4);
        let of_air = (self.air_temperature + freezing).powi(4);
        pi_sigma * self.diameter * self.emissivity * (of_wire - of_air)
    }

    /// qc, which is negative below the air's temperature.
    pub fn convection(&self, temperature: f64) -> f64 {
        let rise = temperature - self.air_temperature;
        let film_temperature = 0.5 * (temperature + self.air_temperature);
        let film = Film {
            temperature: film_temperature,
            rise: rise.abs(),
            density: self.density_at_freezing / (1.0 + 0.00367 * film_temperature),
        };
        let per_kelvin = match self.method {
            Method::Ieee738 => ieee738::convection_per_kelvin(self, &film),
            Method::Cigre601 => cigre601::convection_per_kelvin(self, &film),
        };
        rise * per_kelvin
    }
}

mod ieee738 {
    use super::{Cooling, Film};

    /// Kφ = 1.194 − cos φ + 0.194·cos 2φ + 0.368·sin 2φ.
    pub fn direction_factor(sin: f64, cos: f64) -> f64 {
        let cos_double = cos * cos - sin * sin;
        let sin_double = 2.0 * sin * cos;
        1.194 - cos + 0.194 * cos_double + 0.368 * sin_double
    }

    /// μ = 1.458e-6·(Tf + 273)^1.5/(Tf + 383.4).
    fn viscosity(film: f64) -> f64 {
        1.458e-6 * (film + 273.0) * (film + 273.0).sqrt() / (film + 383.4)
    }

    /// k = 2.424e-2 + 7.477e-5·Tf − 4.407e-9·Tf².
    fn conductivity(film: f64) -> f64 {
        2.424e-2 + 7.477e-5 * film - 4.407e-9 * film * film
    }

    /// qc/ΔT, by the highest of three laws:
    ///
    /// - in a low wind, qc = Kφ·(1.01 + 1.35·Re^0.52)·k·ΔT;
    /// - in a high wind, qc = Kφ·0.754·Re^0.6·k·ΔT;
    /// - in still air, qc = 3.645·ρ^0.5·D^0.75·ΔT^1.25.
    pub fn convection_per_kelvin(wire: &Cooling, film: &Film) -> f64 {
        let reynolds = wire.diameter * film.density * wire.wind_speed / viscosity(film.temperature);
        // The two powers share one logarithm, and square roots stand for the others, for speed.
        let logarithm = reynolds.ln();
        let low_wind = 1.01 + 1.35 * (0.52 * logarithm).exp();
        let high_wind = 0.754 * (0.6 * logarithm).exp();
        let forced =
            wire.direction_factor * low_wind.max(high_wind) * conductivity(film.temperature);
        let natural = 3.645 * (film.density * (wire.diameter.powi(3) * film.rise).sqrt()).sqrt();
        natural.max(forced)
    }
}

mod cigre601 {
    use std::f64::consts::PI;

    use super::{Cooling, Film};

    /// m/s², as the brochure rounds it.
    const GRAVITY: f64 = 9.807;
    /// The specific heat c of air, J/(kg·K).
    const SPECIFIC_HEAT: f64 = 1005.0;

    /// Kφ = (sin²φ + 0.0169·cos²φ)^0.225.
    pub fn smooth_direction_factor(sin: f64, cos: f64) -> f64 {
        (sin * sin + 0.0169 * cos * cos).powf(0.225)
    }

    /// Kφ = 0.42 + 0.68·(sin φ)^1.08 up to 24°, and 0.42 + 0.58·(sin φ)^0.9 above.
    pub fn stranded_direction_factor(sin: f64) -> f64 {
        if sin <= 24f64.to_radians().sin() {
            0.42 + 0.68 * sin.powf(1.08)
        } else {
            0.42 + 0.58 * sin.powf(0.9)
        }
    }

    /// μ = (17.239 + 4.635e-2·Tf − 2.03e-5·Tf²)·1e-6.
    fn viscosity(film: f64) -> f64 {
        (17.239 + 4.635e-2 * film - 2.03e-5 * film * film) * 1e-6
    }

    /// k = 2.368e-2 + 7.23e-5·Tf − 2.763e-8·Tf².
    fn conductivity(film: f64) -> f64 {
        2.368e-2 + 7.23e-5 * film - 2.763e-8 * film * film
    }

    /// Nusselt's number B·Reⁿ for a wind across a smooth wire. Below the table only natural
    /// convection counts, and its last row goes on above its range.
    fn smooth_nusselt(reynolds: f64) -> f64 {
        match reynolds {
            ..35.0 => 0.0,
            ..5e3 => 0.583 * reynolds.powf(0.471),
            ..5e4 => 0.148 * reynolds.powf(0.633),
            _ => 0.0208 * reynolds.powf(0.814),
        }
    }

    /// The same for a stranded wire of roughness Rs.
    fn stranded_nusselt(reynolds: f64, roughness: f64) -> f64 {
        match reynolds {
            ..100.0 => 0.0,
            ..2650.0 => 0.641 * reynolds.powf(0.471),
            _ if roughness <= 0.05 => 0.178 * reynolds.powf(0.633),
            _ => 0.048 * reynolds.powf(0.8),
        }
    }

    /// Nusselt's number A·(Gr·Pr)^m for a level wire in still air.
    fn natural_nusselt(rayleigh: f64) -> f64 {
        match rayleigh {
            ..1e2 => 1.02 * rayleigh.powf(0.148),
            ..1e4 => 0.85 * rayleigh.powf(0.188),
            ..1e7 => 0.48 * rayleigh.sqrt().sqrt(),
            _ => 0.125 * rayleigh.powf(0.333),
        }
    }

    /// qc/ΔT = π·k·Nu, with the higher of the forced and the natural Nusselt number. The latter
    /// follows from Gr = D³·|ΔT|·g/((Tf + 273.15)·ν²) and Pr = c·μ/k, where ν = μ/ρ.
    pub fn convection_per_kelvin(wire: &Cooling, film: &Film) -> f64 {
        let conductivity = conductivity(film.temperature);
        let viscosity = viscosity(film.temperature);
        let kinematic = viscosity / film.density;
        let reynolds = wire.wind_speed * wire.diameter / kinematic;
        let across = if wire.roughness == 0.0 {
            smooth_nusselt(reynolds)
        } else {
            stranded_nusselt(reynolds, wire.roughness)
        };
        let forced = wire.direction_factor * across;

        let buoyancy = wire.diameter.powi(3) * film.rise * GRAVITY;
        let grashof = buoyancy / ((film.temperature + 273.15) * kinematic * kinematic);
        let rayleigh = grashof * SPECIFIC_HEAT * viscosity / conductivity;
        // Natural convection stays below 4.81 up to Gr·Pr = 10⁴, so most winds save its power.
        let wind_prevails = rayleigh < 1e4 && forced > 4.81;
        let nusselt = if wind_prevails {
            forced
        } else {
            forced.max(natural_nusselt(rayleigh))
        };
        PI * conductivity * nusselt
    }
}
