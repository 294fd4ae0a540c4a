//! The heat balance of one bare wire: C·dT/dt = I²·R(T) + qs − qc − qr.
//!
//! C is the heat capacity and R the resistance for each metre, qs the sun, qc the convection and qr
//! the radiation. Heat flows are in W/m, and temperatures in °C.

mod cooling;
pub mod sun;

use self::cooling::Cooling;
pub use self::cooling::{WindDirection, relative_air_density};
use super::search;

/// °C. No conductor holds its span above this, and the formulas for air end not far beyond.
pub const HOTTEST: f64 = 600.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    Ieee738,
    Cigre601,
}

/// A quantity by temperature: straight lines through two or more points in rising order, continued
/// at both ends.
#[derive(Debug, Clone)]
pub struct Curve(pub Vec<(f64, f64)>);

impl Curve {
    pub fn at(&self, temperature: f64) -> f64 {
        let inner = &self.0[1..self.0.len() - 1];
        let upper = 1 + inner.partition_point(|&(at, _)| at < temperature);
        let (cooler, at_cooler) = self.0[upper - 1];
        let (warmer, at_warmer) = self.0[upper];
        at_cooler + (at_warmer - at_cooler) * (temperature - cooler) / (warmer - cooler)
    }
}

#[derive(Debug, Clone)]
pub struct HeatedWire {
    /// m.
    pub diameter: f64,
    /// Of an outer wire; 0 for a smooth surface.
    pub outer_wire: f64,
    pub emissivity: f64,
    pub absorptivity: f64,
    /// For alternating current, Ω/m.
    pub resistance: Curve,
}

#[derive(Debug, Clone, Copy)]
pub struct Air {
    pub temperature: f64,
    /// m/s.
    pub wind_speed: f64,
    pub wind_direction: WindDirection,
    /// m.
    pub elevation: f64,
    /// On the wire, W/m².
    pub irradiance: f64,
}

/// One wire in one state of the weather.
pub struct Balance<'a> {
    resistance: &'a Curve,
    air_temperature: f64,
    cooling: Cooling,
    /// W/m.
    solar: f64,
}

/// A wire that its current holds at a temperature. The heat flows are in W/m.
pub struct SteadyRating {
    /// A; 0 if air and sun alone pass the temperature.
    pub current: f64,
    pub convection: f64,
    pub radiation: f64,
    pub solar: f64,
}

impl<'a> Balance<'a> {
    pub fn new(method: Method, wire: &'a HeatedWire, air: &Air) -> Self {
        Self {
            resistance: &wire.resistance,
            air_temperature: air.temperature,
            cooling: Cooling::new(method, wire, air),
            solar: wire.absorptivity * air.irradiance * wire.diameter,
        }
    }

    /// What is left to warm the wire.
    fn surplus(&self, current: f64, temperature: f64) -> f64 {
        current * current * self.resistance.at(temperature) + self.solar
            - self.cooling.convection(temperature)
            - self.cooling.radiation(temperature)
    }

    /// Whether this current takes the wire to this temperature or past it.
    pub fn reaches(&self, current: f64, temperature: f64) -> bool {
        self.surplus(current, temperature) >= 0.0
    }

    /// The steady rating at a temperature: I = √((qc + qr − qs)/R).
    pub fn held_at(&self, temperature: f64) -> SteadyRating {
        let convection = self.cooling.convection(temperature);
        let radiation = self.cooling.radiation(temperature);
        let current = ((convection + radiation - self.solar).max(0.0)
            / self.resistance.at(temperature))
        .sqrt();
        SteadyRating {
            current,
            convection,
            radiation,
            solar: self.solar,
        }
    }

    /// The steady temperature; `None` above `HOTTEST`.
    pub fn temperature(&self, current: f64) -> Option<f64> {
        let surplus = |temperature: f64| self.surplus(current, temperature);
        let air = self.air_temperature;
        let at_air = current * current * self.resistance.at(air) + self.solar;
        if at_air <= 0.0 {
            return Some(air);
        }
        // A narrow bracket saves more steps than it takes to find.
        let mut low = (air, at_air);
        for upper in [air + 15.0, air + 50.0, air + 150.0, HOTTEST] {
            let at_upper = surplus(upper);
            if at_upper <= 0.0 {
                return Some(search::root(low, (upper, at_upper), 1e-4, surplus));
            }
            low = (upper, at_upper);
        }
        None
    }

    /// The temperature after `duration` seconds, or the first above `ceiling`. `capacity` is in
    /// J/(m·K). Each step solves the linearised balance exactly, so it is stable for any duration,
    /// and moves by about a kelvin at most.
    pub fn advance(
        &self,
        mut temperature: f64,
        current: f64,
        capacity: &Curve,
        duration: f64,
        ceiling: f64,
    ) -> f64 {
        const STEP: f64 = 1.0;
        let rate_at =
            |temperature: f64| self.surplus(current, temperature) / capacity.at(temperature);
        let mut remaining = duration;
        for _ in 0..2000 {
            let rate = rate_at(temperature);
            if remaining <= 0.0 || rate == 0.0 || temperature > ceiling {
                break;
            }
            let probe = 0.01 * rate.signum();
            let slope = (rate_at(temperature + probe) - rate) / probe;
            let settles = slope < 0.0 && (rate / slope).abs() < 0.05 * STEP;
            let time = if settles {
                remaining
            } else {
                remaining.min(STEP / rate.abs()).min(2.0 / slope.abs())
            };
            temperature += rate
                * if slope == 0.0 {
                    time
                } else {
                    (slope * time).exp_m1() / slope
                };
            remaining -= time;
        }
        temperature
    }

    /// The current that takes the wire from `start` to `limit` in `duration` seconds.
    pub fn emergency_rating(&self, start: f64, limit: f64, capacity: &Curve, duration: f64) -> f64 {
        let steady = self.held_at(limit).current;
        let margin =
            |current: f64| limit - self.advance(start, current, capacity, duration, limit + 100.0);
        if start >= limit {
            return steady;
        }
        let at_steady = margin(steady);
        if at_steady <= 0.0 {
            return steady;
        }
        // Beyond the steady rating, this much heats the wire in time even at its lowest resistance.
        let least_resistance = self.resistance.at(start).min(self.resistance.at(limit));
        let enough = 1.01
            * ((steady * steady * self.resistance.at(limit)
                + capacity.at(limit) * (limit - start) / duration)
                / least_resistance)
                .sqrt();
        search::root(
            (steady, at_steady),
            (enough, margin(enough)),
            1e-6 * enough,
            margin,
        )
    }
}
