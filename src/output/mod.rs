//! The shapes of results, and their units in the three systems.

pub mod json;

use std::ops::Deref;
use std::rc::Rc;

use serde::{Serialize, Serializer};
use utoipa::ToSchema;

use crate::input::named;
use crate::physics::matrix::{ComplexMatrix, RealMatrix};
use crate::physics::{Complex64, FOOT, INCH, MILE};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Units {
    #[default]
    Metric,
    Imperial,
    Si,
}
named!(Units, "system of units": Metric = "metric", Imperial = "imperial", Si = "si");

/// The name and the factor from SI in each system.
#[derive(Debug, Clone, Copy)]
pub struct Unit([(&'static str, f64); 3]);

macro_rules! per_length {
    ($scaled:literal, $factor:literal, $plain:literal) => {
        Unit([
            (concat!($scaled, "/km"), $factor * 1e3),
            (concat!($scaled, "/mi"), $factor * MILE),
            (concat!($plain, "/m"), 1.0),
        ])
    };
}

impl Unit {
    const fn scaled(scaled: &'static str, factor: f64, plain: &'static str) -> Self {
        Self([(scaled, factor), (scaled, factor), (plain, 1.0)])
    }

    /// Its name, and the factor from SI.
    fn in_system(self, units: Units) -> (&'static str, f64) {
        let Self(systems) = self;
        systems[units as usize]
    }

    const fn fixed(name: &'static str) -> Self {
        Self::scaled(name, 1.0, name)
    }

    pub const IMPEDANCE_PER_LENGTH: Self = per_length!("ohm", 1.0, "ohm");
    pub const INDUCTANCE_PER_LENGTH: Self = per_length!("mH", 1e3, "H");
    pub const CAPACITANCE_PER_LENGTH: Self = per_length!("nF", 1e9, "F");
    pub const ADMITTANCE_PER_LENGTH: Self = per_length!("uS", 1e6, "S");
    pub const CURRENT_PER_LENGTH: Self = per_length!("A", 1.0, "A");
    pub const VOLTAGE_PER_LENGTH: Self = per_length!("V", 1.0, "V");
    pub const POWER_PER_LENGTH: Self = per_length!("kW", 1e-3, "W");
    pub const REACTIVE_POWER_PER_LENGTH: Self = per_length!("kvar", 1e-3, "var");
    pub const PER_LENGTH: Self = per_length!("1", 1.0, "1");
    pub const ATTENUATION: Self = per_length!("Np", 1.0, "Np");
    pub const PHASE_CONSTANT: Self = per_length!("rad", 1.0, "rad");
    pub const POTENTIAL_COEFFICIENT: Self =
        Self([("km/uF", 1e-9), ("mi/uF", 1e-6 / MILE), ("m/F", 1.0)]);
    pub const SHUNT_REACTANCE: Self =
        Self([("Mohm*km", 1e-9), ("Mohm*mi", 1e-6 / MILE), ("ohm*m", 1.0)]);
    pub const DISTANCE: Self = Self([("km", 1e-3), ("mi", 1.0 / MILE), ("m", 1.0)]);
    pub const LENGTH: Self = Self([("m", 1.0), ("ft", 1.0 / FOOT), ("m", 1.0)]);
    pub const SIZE: Self = Self([("mm", 1e3), ("in", 1.0 / INCH), ("m", 1.0)]);
    pub const AREA: Self = Self([("mm2", 1e6), ("in2", 1.0 / (INCH * INCH)), ("m2", 1.0)]);
    pub const VELOCITY: Self = Self([("km/s", 1e-3), ("mi/s", 1.0 / MILE), ("m/s", 1.0)]);
    pub const HIGH_VOLTAGE: Self = Self::scaled("kV", 1e-3, "V");
    pub const ADMITTANCE: Self = Self::scaled("uS", 1e6, "S");
    pub const POWER: Self = Self::scaled("MW", 1e-6, "W");
    pub const REACTIVE_POWER: Self = Self::scaled("Mvar", 1e-6, "var");
    pub const FIELD: Self = Self::scaled("kV/m", 1e-3, "V/m");
    pub const GRADIENT: Self = Self::scaled("kV/cm", 1e-5, "V/m");
    pub const STRESS: Self = Self::scaled("kV/mm", 1e-6, "V/m");
    pub const FLUX_DENSITY: Self = Self::scaled("uT", 1e6, "T");
    pub const FORCE: Self = Self([("kN", 1e-3), ("lbf", 1.0 / 4.448_221_615_260_5), ("N", 1.0)]);
    pub const LOAD: Self = Self([
        ("N/m", 1.0),
        ("lbf/ft", FOOT / 4.448_221_615_260_5),
        ("N/m", 1.0),
    ]);
    pub const HEAT_FLOW: Self = Self([("W/m", 1.0), ("W/ft", FOOT), ("W/m", 1.0)]);
    pub const MODULUS: Self = Self::scaled("GPa", 1e-9, "Pa");
    pub const HOURS: Self = Self::scaled("h", 1.0 / 3600.0, "s");
    pub const SHORT_CIRCUIT: Self = Self::scaled("kA", 1e-3, "A");
    pub const THERMAL_RESISTANCE: Self = Self::fixed("K*m/W");
    pub const TEMPERATURE: Self = Self::fixed("degC");
    pub const HEATING: Self = Self::scaled("kA2*s", 1e-6, "A2*s");
    pub const CURRENT_DENSITY: Self = Self::fixed("A/m2");
    pub const SOUND_LEVEL: Self = Self::fixed("dB(A)");
    pub const INTERFERENCE: Self = Self::fixed("dB(uV/m)");
    pub const DEGREES: Self = Self::fixed("deg");
    pub const VOLTAGE: Self = Self::fixed("V");
    pub const CURRENT: Self = Self::fixed("A");
    pub const IMPEDANCE: Self = Self::fixed("ohm");
    pub const INDUCTANCE: Self = Self::fixed("H");
    pub const RESISTIVITY: Self = Self::fixed("ohm*m");
    pub const FREQUENCY: Self = Self::fixed("Hz");
    pub const ENERGY: Self = Self::fixed("J");
    pub const PER_KELVIN: Self = Self::fixed("1/K");
    pub const PER_UNIT: Self = Self::fixed("pu");
    pub const RATIO: Self = Self::fixed("1");
}

/// The names of a matrix's rows, which many tables share.
#[derive(Debug, Clone)]
pub struct Labels {
    shared: Rc<Vec<String>>,
    count: usize,
}

impl Labels {
    pub fn first(&self, count: usize) -> Self {
        Self {
            shared: self.shared.clone(),
            count,
        }
    }
}

impl Deref for Labels {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.shared[..self.count]
    }
}

impl From<Vec<String>> for Labels {
    fn from(names: Vec<String>) -> Self {
        Self {
            count: names.len(),
            shared: names.into(),
        }
    }
}

impl FromIterator<String> for Labels {
    fn from_iter<I: IntoIterator<Item = String>>(names: I) -> Self {
        Vec::from_iter(names).into()
    }
}

impl Serialize for Labels {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}

/// A real value.
#[derive(Debug, Clone, Copy, Serialize, ToSchema)]
pub struct Real {
    /// The number.
    pub value: f64,
    /// Its unit.
    #[schema(example = "nF/km")]
    pub unit: &'static str,
}

/// A complex value or an rms phasor.
#[derive(Debug, Clone, Copy, Serialize, ToSchema)]
pub struct Complex {
    /// The real part.
    pub re: f64,
    /// The imaginary part.
    pub im: f64,
    /// The modulus.
    pub magnitude: f64,
    /// The argument, in degrees.
    pub angle_deg: f64,
    /// The unit of the parts and the modulus.
    #[schema(example = "ohm/km")]
    pub unit: &'static str,
}

/// Real values of one unit.
#[derive(Debug, Serialize, ToSchema)]
pub struct Series {
    /// Their unit.
    #[schema(example = "kV/m")]
    pub unit: &'static str,
    /// The numbers.
    pub values: Vec<f64>,
}

/// A real matrix.
#[derive(Debug, Serialize, ToSchema)]
pub struct RealTable {
    /// The unit of every entry.
    #[schema(example = "nF/km")]
    unit: &'static str,
    /// The names of the rows and columns.
    #[schema(value_type = Vec<String>)]
    labels: Labels,
    /// Row by row.
    #[schema(value_type = Vec<Vec<f64>>)]
    values: Rows,
}

/// A complex matrix.
#[derive(Debug, Serialize, ToSchema)]
pub struct ComplexTable {
    /// The unit of every entry.
    #[schema(example = "ohm/km")]
    unit: &'static str,
    /// The names of the rows and columns.
    #[schema(value_type = Vec<String>)]
    labels: Labels,
    /// The real parts, row by row.
    #[schema(value_type = Vec<Vec<f64>>)]
    re: Rows,
    /// The imaginary parts, row by row.
    #[schema(value_type = Vec<Vec<f64>>)]
    im: Rows,
}

/// A square matrix in one allocation.
#[derive(Debug)]
struct Rows(Vec<f64>);

impl Serialize for Rows {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.chunks(self.0.len().isqrt().max(1)))
    }
}

/// Adding zero turns −0 into 0.
fn rows(size: usize, entry: impl Fn((usize, usize)) -> f64) -> Rows {
    let mut entries = Vec::with_capacity(size * size);
    for row in 0..size {
        entries.extend((0..size).map(|column| entry((row, column)) + 0.0));
    }
    Rows(entries)
}

impl Units {
    pub fn real(self, unit: Unit, value: f64) -> Real {
        let (unit, factor) = unit.in_system(self);
        Real {
            value: value * factor + 0.0,
            unit,
        }
    }

    pub fn complex(self, unit: Unit, value: Complex64) -> Complex {
        let (unit, factor) = unit.in_system(self);
        let re = value.re * factor + 0.0;
        let im = value.im * factor + 0.0;
        Complex {
            re,
            im,
            magnitude: (re * re + im * im).sqrt(),
            angle_deg: im.atan2(re).to_degrees(),
            unit,
        }
    }

    pub fn series(self, unit: Unit, values: impl IntoIterator<Item = f64>) -> Series {
        let (unit, factor) = unit.in_system(self);
        Series {
            unit,
            values: values
                .into_iter()
                .map(|value| value * factor + 0.0)
                .collect(),
        }
    }

    pub fn real_table(self, unit: Unit, labels: &Labels, matrix: &RealMatrix) -> RealTable {
        let (unit, factor) = unit.in_system(self);
        RealTable {
            unit,
            labels: labels.clone(),
            values: rows(labels.len(), |at| matrix[at] * factor),
        }
    }

    pub fn complex_table(
        self,
        unit: Unit,
        labels: &Labels,
        matrix: &ComplexMatrix,
    ) -> ComplexTable {
        let (unit, factor) = unit.in_system(self);
        let re = rows(labels.len(), |at| matrix[at].re * factor);
        let im = rows(labels.len(), |at| matrix[at].im * factor);
        ComplexTable {
            unit,
            labels: labels.clone(),
            re,
            im,
        }
    }
}
