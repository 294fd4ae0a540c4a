//! Units as people type them.

use std::borrow::Cow;
use std::f64::consts::PI;

use crate::physics::{FOOT, GRAVITY, INCH, MILE};

const CIRCULAR_MIL: f64 = PI / 4.0 * 25.4e-6 * 25.4e-6;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Length,
    Area,
    Frequency,
    Voltage,
    Current,
    Resistance,
    Resistivity,
    Conductance,
    Capacitance,
    /// W, var or VA.
    Power,
    FluxDensity,
    Temperature,
    Angle,
    Number,
    Ratio,
    Time,
    Speed,
    Force,
    Pressure,
    LinearMass,
    Density,
    Irradiance,
    ThermalResistivity,
    HeatCapacity,
    AreaResistance,
}

/// A base quantity, perhaps for each unit of length.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Dimension {
    pub base: Base,
    pub per_length: bool,
}

/// SI value = factor · number + offset.
#[derive(Debug, Clone, Copy)]
pub struct Unit {
    pub dimension: Dimension,
    pub factor: f64,
    pub offset: f64,
}

/// Units that take no prefix, in lower case.
fn whole_word(word: &str) -> Option<(Base, f64)> {
    Some(match word {
        "m" => (Base::Length, 1.0),
        "mm" => (Base::Length, 1e-3),
        "km" => (Base::Length, 1e3),
        "ft" | "foot" | "feet" | "'" | "′" => (Base::Length, FOOT),
        "in" | "inch" | "inches" | "\"" | "″" => (Base::Length, INCH),
        "mil" | "mils" | "thou" => (Base::Length, INCH / 1e3),
        "yd" | "yard" | "yards" => (Base::Length, 3.0 * FOOT),
        "kft" | "1000ft" | "1000feet" => (Base::Length, 1e3 * FOOT),
        "mi" | "mile" | "miles" => (Base::Length, MILE),
        "kcmil" | "mcm" => (Base::Area, 1e3 * CIRCULAR_MIL),
        "cmil" => (Base::Area, CIRCULAR_MIL),
        // Nobody means millihertz or milliwatts of a power line.
        "mhz" => (Base::Frequency, 1e6),
        "mw" | "mva" | "mvar" => (Base::Power, 1e6),
        "c" | "°c" | "ºc" | "℃" | "degc" | "celsius" => (Base::Temperature, 1.0),
        "f°" | "°f" | "ºf" | "℉" | "degf" | "fahrenheit" => (Base::Temperature, 5.0 / 9.0),
        "°" | "º" | "deg" | "degree" | "degrees" => (Base::Angle, 1.0),
        "%" | "percent" => (Base::Number, 0.01),
        _ => return None,
    })
}

fn prefixable(word: &str) -> Option<(Base, f64)> {
    let base = match word {
        "m" | "metre" | "metres" | "meter" | "meters" => Base::Length,
        "hz" | "hertz" => Base::Frequency,
        "v" | "volt" | "volts" => Base::Voltage,
        "a" | "amp" | "amps" | "ampere" | "amperes" => Base::Current,
        "ω" | "ohm" | "ohms" => Base::Resistance,
        "s" | "siemens" | "mho" | "mhos" => Base::Conductance,
        "f" | "farad" | "farads" => Base::Capacitance,
        "w" | "watt" | "watts" | "va" | "var" => Base::Power,
        "t" | "tesla" => Base::FluxDensity,
        "g" | "gauss" => return Some((Base::FluxDensity, 1e-4)),
        _ => return None,
    };
    Some((base, 1.0))
}

const PREFIXES: [(&str, f64); 16] = [
    ("k", 1e3),
    ("m", 1e-3),
    ("c", 1e-2),
    ("u", 1e-6),
    ("µ", 1e-6),
    ("μ", 1e-6),
    ("n", 1e-9),
    ("p", 1e-12),
    ("g", 1e9),
    ("kilo", 1e3),
    ("mega", 1e6),
    ("centi", 1e-2),
    ("milli", 1e-3),
    ("micro", 1e-6),
    ("nano", 1e-9),
    ("pico", 1e-12),
];

fn lower_case(typed: &str) -> Cow<'_, str> {
    if typed.bytes().all(|byte| byte.is_ascii_lowercase()) {
        typed.into()
    } else {
        typed.to_lowercase().into()
    }
}

/// One unit with its prefix.
fn word(typed: &str) -> Option<(Base, f64)> {
    // In these the case counts.
    match typed {
        "mHz" => return Some((Base::Frequency, 1e-3)),
        "mW" => return Some((Base::Power, 1e-3)),
        _ => {}
    }
    let lower = lower_case(typed);
    let prefixed = |(prefix, factor): &(&str, f64)| {
        let (base, size) = prefixable(lower.strip_prefix(prefix)?)?;
        // A capital M is mega only in MV and MΩ as the SI spells them. In capitals it could be
        // either.
        let mega = *prefix == "m" && typed.starts_with('M') && base != Base::Length;
        match (mega, typed) {
            (false, _) => Some((base, size * factor)),
            (true, "MV" | "MΩ" | "M\u{2126}" | "Mohm" | "MOhm" | "Mohms" | "MOhms") => {
                Some((base, 1e6))
            }
            (true, _) => None,
        }
    };
    whole_word(&lower)
        .or_else(|| prefixable(&lower))
        .or_else(|| PREFIXES.iter().find_map(prefixed))
}

/// A word, a squared length, or a resistance times a length or an area.
fn product(typed: &str) -> Option<(Base, f64, bool)> {
    if let Some((base, factor)) = word(typed) {
        return Some((base, factor, false));
    }
    let lower = lower_case(typed);
    let side = ["^2", "2", "²"]
        .iter()
        .find_map(|square| lower.strip_suffix(square))
        .or_else(|| lower.strip_prefix("sq"));
    if let Some((Base::Length, factor)) = side.and_then(word) {
        return Some((Base::Area, factor * factor, false));
    }
    let joints = typed
        .char_indices()
        .skip(1)
        .map(|(index, _)| typed.split_at(index));
    joints
        .filter(|(left, _)| matches!(word(left), Some((Base::Resistance, _))))
        .find_map(|(left, right)| {
            match product(right.trim_start_matches(['·', '⋅', '*', '-', '.', '×', '_']))? {
                (Base::Length, factor, _) => {
                    Some((Base::Resistivity, word(left)?.1 * factor, false))
                }
                (Base::Area, factor, _) => Some((Base::Resistivity, word(left)?.1 * factor, true)),
                _ => None,
            }
        })
}

/// The units that most documents are written in, which need not be taken apart.
fn commonest(typed: &str) -> Option<Unit> {
    let (base, per_length, factor) = match typed {
        "m" => (Base::Length, false, 1.0),
        "mm" => (Base::Length, false, 1e-3),
        "km" => (Base::Length, false, 1e3),
        "ft" => (Base::Length, false, FOOT),
        "in" => (Base::Length, false, INCH),
        "Hz" => (Base::Frequency, false, 1.0),
        "kV" => (Base::Voltage, false, 1e3),
        "A" => (Base::Current, false, 1.0),
        "°C" => (Base::Temperature, false, 1.0),
        "ohm/km" => (Base::Resistance, true, 1e-3),
        "ohm/mi" => (Base::Resistance, true, 1.0 / MILE),
        _ => return None,
    };
    Some(Unit {
        dimension: Dimension { base, per_length },
        factor,
        offset: 0.0,
    })
}

pub fn parse(typed: &str) -> Option<Unit> {
    commonest(typed).or_else(|| composed(typed))
}

fn composed(typed: &str) -> Option<Unit> {
    if typed.len() > 40 {
        return None;
    }
    let compact: Cow<str> = if typed.bytes().all(|byte| byte.is_ascii_graphic()) {
        typed.into()
    } else {
        typed.replace(" per ", "/").split_whitespace().collect()
    };
    let compact = compact.trim_end_matches('.');
    let (above, below) = compact
        .split_once('/')
        .map_or((compact, None), |(above, below)| (above, Some(below)));
    let (base, factor, needs_length) = product(above)?;
    let length = match below.map(word) {
        None if !needs_length => 1.0,
        Some(Some((Base::Length, length))) => length,
        _ => return None,
    };
    let offset = if base == Base::Temperature && factor != 1.0 {
        -32.0 * factor
    } else {
        0.0
    };
    Some(Unit {
        dimension: Dimension {
            base,
            per_length: below.is_some() && !needs_length,
        },
        factor: factor / length,
        offset,
    })
}

/// The units of the kinds that are not built from prefixes and lengths. `word` is in lower case,
/// without marks.
fn listed(base: Base, word: &str) -> Option<f64> {
    const POUND: f64 = 0.453_592_37;
    const POUND_FORCE: f64 = POUND * GRAVITY;
    Some(match (base, word) {
        (Base::Time, "s" | "sec" | "second" | "seconds")
        | (Base::Speed, "m/s" | "ms1" | "ms⁻¹" | "mps")
        | (Base::Force, "n")
        | (Base::Pressure, "pa" | "n/m2")
        | (Base::LinearMass, "kg/m")
        | (Base::Density, "kg/m3")
        | (Base::Irradiance, "w/m2" | "wm2" | "wm⁻2")
        | (Base::ThermalResistivity, "km/w" | "mk/w" | "°cm/w" | "degcm/w")
        | (Base::HeatCapacity, "j/mk" | "j/m/k" | "j/m°c")
        | (Base::AreaResistance, "ohmm2" | "ωm2")
        | (Base::Number, "/k" | "1/k") => 1.0,
        (Base::Force, "kn")
        | (Base::Pressure, "kpa")
        | (Base::Density, "g/cm3")
        | (Base::Irradiance, "kw/m2")
        | (Base::HeatCapacity, "kj/mk")
        | (Base::AreaResistance, "kohmm2" | "kωm2") => 1e3,
        (Base::Time, "ms") | (Base::LinearMass, "kg/km" | "g/m") => 1e-3,
        (Base::Time, "min" | "minute" | "minutes") => 60.0,
        (Base::Time, "h" | "hour" | "hours") => 3600.0,
        (Base::Speed, "km/h" | "kph" | "kmh" | "kmh1") => 1.0 / 3.6,
        (Base::Speed, "ft/s" | "fps") => FOOT,
        (Base::Speed, "mph" | "mi/h") => MILE / 3600.0,
        (Base::Speed, "kn" | "kt" | "kts" | "knot" | "knots") => 1852.0 / 3600.0,
        (Base::Angle, "rad" | "radian" | "radians") => 180.0 / PI,
        (Base::Force, "dan") => 10.0,
        (Base::Force, "kgf" | "kp") => GRAVITY,
        (Base::Force, "lbf" | "lb" | "lbs") => POUND_FORCE,
        (Base::Force, "kip" | "kips" | "klbf") => 1e3 * POUND_FORCE,
        (Base::Pressure, "mpa" | "n/mm2") => 1e6,
        (Base::Pressure, "gpa" | "kn/mm2") => 1e9,
        (Base::Pressure, "psf" | "lb/ft2" | "lbf/ft2") => POUND_FORCE / (FOOT * FOOT),
        (Base::Pressure, "psi") => POUND_FORCE / (INCH * INCH),
        (Base::LinearMass, "lb/ft") => POUND / FOOT,
        (Base::LinearMass, "lb/kft" | "lb/1000ft") => POUND / FOOT / 1e3,
        (Base::Density, "lb/ft3") => POUND / (FOOT * FOOT * FOOT),
        (Base::Irradiance, "w/ft2") => 1.0 / (FOOT * FOOT),
        (
            Base::ThermalResistivity,
            "kcm/w" | "°ccm/w" | "ccm/w" | "degccm/w" | "cmk/w" | "cm°c/w",
        ) => 0.01,
        (Base::AreaResistance, "ohmft2" | "ωft2") => FOOT * FOOT,
        _ => return None,
    })
}

/// A unit in a field of a known kind, where `F` can only be Fahrenheit and `kn` only one of its two
/// meanings.
pub fn parse_for(base: Base, typed: &str) -> Option<Unit> {
    if base == Base::Temperature && typed.eq_ignore_ascii_case("f") {
        return parse("°F");
    }
    if base == Base::Temperature
        && ["k", "kelvin"]
            .iter()
            .any(|name| typed.eq_ignore_ascii_case(name))
    {
        return parse("°C").map(|celsius| Unit {
            offset: -273.15,
            ..celsius
        });
    }
    let general = parse(typed);
    if general.is_some_and(|unit| unit.dimension.base == base)
        || typed.is_empty()
        || typed.len() > 40
    {
        return general;
    }
    let marks = |character: char| character.is_whitespace() || "·⋅*-.×_()^".contains(character);
    let word = typed
        .to_lowercase()
        .replace(marks, "")
        .replace('²', "2")
        .replace('³', "3");
    let dimension = Dimension {
        base,
        per_length: false,
    };
    listed(base, &word)
        .map(|factor| Unit {
            dimension,
            factor,
            offset: 0.0,
        })
        .or(general)
}

/// What people who work in feet and miles type in place of a metric unit.
pub fn imperial_counterpart(unit: &'static str) -> &'static str {
    match unit {
        "m" => "ft",
        "mm" | "cm" => "in",
        "km" => "mi",
        "mm²" => "kcmil",
        "°C" => "°F",
        "m/s" => "ft/s",
        "N" | "kN" => "lbf",
        "Pa" => "psf",
        "MPa" | "GPa" => "psi",
        "kg/m" => "lb/ft",
        "kg/km" => "lb/kft",
        "kg/m³" => "lb/ft³",
        "W/m²" => "W/ft²",
        "K·m/W" => "°C·cm/W",
        "ohm·m²" => "ohm·ft²",
        "ohm/km" => "ohm/mi",
        "nF/km" => "nF/mi",
        "µS/km" => "µS/mi",
        "kW/km" => "kW/mi",
        same => same,
    }
}

impl Dimension {
    /// The unit of a bare number; empty for a plain one.
    pub fn si_unit(self) -> &'static str {
        match (self.base, self.per_length) {
            (Base::Resistance, true) => "ohm/m",
            (Base::Conductance, true) => "S/m",
            (Base::Capacitance, true) => "F/m",
            (Base::Power, true) => "W/m",
            (Base::Voltage, true) => "V/m",
            (Base::Length, _) => "m",
            (Base::Area, _) => "m²",
            (Base::Frequency, _) => "Hz",
            (Base::Voltage, _) => "V",
            (Base::Current, _) => "A",
            (Base::Resistance, _) => "ohm",
            (Base::Resistivity, _) => "ohm·m",
            (Base::Conductance, _) => "S",
            (Base::Capacitance, _) => "F",
            (Base::Power, _) => "W",
            (Base::FluxDensity, _) => "T",
            (Base::Temperature, _) => "°C",
            (Base::Angle, _) => "deg",
            (Base::Time, _) => "s",
            (Base::Speed, _) => "m/s",
            (Base::Force, _) => "N",
            (Base::Pressure, _) => "Pa",
            (Base::LinearMass, _) => "kg/m",
            (Base::Density, _) => "kg/m³",
            (Base::Irradiance, _) => "W/m²",
            (Base::ThermalResistivity, _) => "K·m/W",
            (Base::HeatCapacity, _) => "J/(m·K)",
            (Base::AreaResistance, _) => "ohm·m²",
            (Base::Number | Base::Ratio, _) => "",
        }
    }

    /// Whether people who work in feet and miles use another unit for it.
    pub fn differs_in_imperial(self) -> bool {
        self.per_length
            || matches!(
                self.base,
                Base::Length
                    | Base::Area
                    | Base::Temperature
                    | Base::Speed
                    | Base::Force
                    | Base::Pressure
                    | Base::LinearMass
                    | Base::Density
                    | Base::Irradiance
                    | Base::ThermalResistivity
                    | Base::HeatCapacity
                    | Base::AreaResistance
            )
    }

    pub fn describe(self) -> String {
        let base = match self.base {
            Base::Length => "length",
            Base::Area => "area",
            Base::Frequency => "frequency",
            Base::Voltage => "voltage",
            Base::Current => "current",
            Base::Resistance => "resistance",
            Base::Resistivity => "resistivity",
            Base::Conductance => "conductance",
            Base::Capacitance => "capacitance",
            Base::Power => "power",
            Base::FluxDensity => "flux density",
            Base::Temperature => "temperature",
            Base::Angle => "angle",
            Base::Number => "plain number",
            Base::Ratio => "ratio",
            Base::Time => "time",
            Base::Speed => "speed",
            Base::Force => "force",
            Base::Pressure => "pressure",
            Base::LinearMass => "mass per length",
            Base::Density => "density",
            Base::Irradiance => "irradiance",
            Base::ThermalResistivity => "thermal resistivity",
            Base::HeatCapacity => "heat capacity per length",
            Base::AreaResistance => "resistance times area",
        };
        format!("{base}{}", if self.per_length { " per length" } else { "" })
    }
}
