//! A bare number in SI, or a string with its unit.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer, Visitor};
use utoipa::openapi::schema::{ObjectBuilder, SchemaType, Type};
use utoipa::openapi::{RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

use super::unit::{Base, Dimension};
use super::{number, unit};
use crate::findings::wording::quoted;
use crate::physics::INCH;

pub trait Kind: Copy {
    const NAME: &str;
    const DIMENSION: Dimension;
    const DESCRIPTION: &str;
    const EXAMPLE: &str;
}

#[derive(Debug, Clone, Copy)]
pub struct Quantity<K> {
    /// In SI; always finite.
    pub value: f64,
    /// Given without a unit.
    pub bare: bool,
    /// A voltage given as U₀/U, of which `value` is U.
    pub paired: bool,
    kind: PhantomData<K>,
}

macro_rules! kinds {
    ($($name:ident: $base:ident $per_length:literal, $example:literal, $description:literal;)*) => {
        pub mod kind {
            $(#[derive(Debug, Clone, Copy)] pub struct $name;)*
        }
        $(
            #[allow(dead_code, reason = "some kinds come only as `Values`")]
            pub type $name = Quantity<kind::$name>;

            impl Kind for kind::$name {
                const NAME: &str = stringify!($name);
                const DIMENSION: Dimension =
                    Dimension { base: Base::$base, per_length: $per_length };
                const DESCRIPTION: &str = $description;
                const EXAMPLE: &str = $example;
            }
        )*
    };
}

kinds! {
    Length: Length false, "29.25 mm",
        "A number in m, or a string with its unit: mm, cm, km, in, mil, ft, kft, yd, mi.";
    Area: Area false, "240 mm2",
        "A number in m², or a string with its unit: mm2, in2, kcmil, AWG.";
    Frequency: Frequency false, "50 Hz",
        "A number in Hz, or a string with its unit: kHz, MHz.";
    Voltage: Voltage false, "220 kV",
        "A number in V rms, or a string with its unit: kV.";
    Current: Current false, "600 A",
        "A number in A rms, or a string with its unit: mA, kA.";
    Resistance: Resistance false, "20 ohm",
        "A number in ohm, or a string with its unit: mohm, kohm.";
    ResistancePerLength: Resistance true, "0.0643 ohm/km",
        "A number in ohm/m, or a string with its unit: ohm/km, ohm/mi, ohm/kft.";
    Resistivity: Resistivity false, "100 ohm m",
        "A number in ohm·m, or a string with its unit: ohm cm, ohm mm2/m.";
    ConductancePerLength: Conductance true, "0.02 uS/km",
        "A number in S/m, or a string with its unit: S/km, uS/km, nS/mi.";
    CapacitancePerLength: Capacitance true, "260 nF/km",
        "A number in F/m, or a string with its unit: nF/km, uF/km, pF/m.";
    Power: Power false, "100 MVA",
        "A number in W, var or VA, or a string with its unit: kW, MW, Mvar, MVA.";
    PowerPerLength: Power true, "2 kW/km",
        "A number in W/m, or a string with its unit: kW/km, kW/mi.";
    FieldStrength: Voltage true, "5 kV/m",
        "A number in V/m rms, or a string with its unit: kV/m.";
    FluxDensity: FluxDensity false, "100 uT",
        "A number in T rms, or a string with its unit: uT, mT, mG.";
    Temperature: Temperature false, "60 °C",
        "A number in °C, or a string with its unit: °C, °F, K.";
    Angle: Angle false, "30 deg",
        "A number in degrees, or a string with its unit: deg, rad.";
    Time: Time false, "0.12 s",
        "A number in s, or a string with its unit: ms, min, h.";
    Speed: Speed false, "0.6 m/s",
        "A number in m/s, or a string with its unit: km/h, ft/s, mph, kn.";
    Force: Force false, "25 kN",
        "A number in N, or a string with its unit: daN, kN, kgf, lbf.";
    Pressure: Pressure false, "400 Pa",
        "A number in Pa, or a string with its unit: MPa, GPa, N/mm2, psf, psi.";
    MassPerLength: LinearMass false, "1628 kg/km",
        "A number in kg/m, or a string with its unit: kg/km, lb/ft, lb/kft.";
    Density: Density false, "900 kg/m3",
        "A number in kg/m³, or a string with its unit: g/cm3, lb/ft3.";
    Irradiance: Irradiance false, "1000 W/m2",
        "A number in W/m², or a string with its unit: kW/m2, W/ft2.";
    ThermalResistivity: ThermalResistivity false, "1 K m/W",
        "A number in K·m/W, or a string with its unit: K cm/W.";
    HeatCapacity: HeatCapacity false, "1310 J/(m K)",
        "A number in J/(m·K), or a string with its unit: kJ/(m K).";
    AreaResistance: AreaResistance false, "1e5 ohm m2",
        "A number in ohm·m², or a string with its unit: kohm m2, ohm ft2.";
    Ratio: Ratio false, "800/1",
        "A plain number, or a string with both sides: 800/1, 132 kV/110 V.";
    Number: Number false, "5 %",
        "A plain number, or a string in per cent.";
}

impl<K: Kind> Default for Quantity<K> {
    fn default() -> Self {
        Self::of(0.0)
    }
}

impl<K: Kind> Quantity<K> {
    fn new(value: f64, bare: bool) -> Self {
        Self {
            value,
            bare,
            paired: false,
            kind: PhantomData,
        }
    }

    /// A number that was given without a unit.
    pub fn bare(value: f64) -> Self {
        Self::new(value, true)
    }

    /// A value that is known to be in SI.
    pub fn of(value: f64) -> Self {
        Self::new(value, false)
    }

    /// A plain number, alone or before a space and a fitting unit, as nearly all input is.
    fn parse_plain(text: &str) -> Option<Self> {
        let (value, rest) = number::plain(text)?;
        match rest.as_bytes() {
            [] => Some(Self::bare(value)),
            [b' ', first, ..] if first.is_ascii_alphabetic() => {
                let unit = unit::parse_for(K::DIMENSION.base, &rest[1..])?;
                let fits = unit.dimension == K::DIMENSION;
                fits.then(|| Self::of(value * unit.factor + unit.offset))
            }
            _ => None,
        }
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        if let Some(plain) = Self::parse_plain(text) {
            return Ok(plain);
        }
        let refuse = |cause: String| format!("cannot read {}: {cause}", quoted(text));
        if let Some(inches) = (K::DIMENSION.base == Base::Length)
            .then(|| number::feet_and_inches(text))
            .flatten()
        {
            return Ok(Self::of(inches * INCH));
        }
        if K::DIMENSION.base == Base::Area
            && let Some(area) = number::wire_gauge(text)
        {
            return Ok(Self::of(area));
        }
        if let Some((primary, secondary)) = (K::DIMENSION.base == Base::Ratio)
            .then(|| text.split_once(['/', ':']))
            .flatten()
        {
            return ratio(primary, secondary)
                .map(Self::of)
                .ok_or_else(|| refuse("write it as 800/1 or 132 kV/110 V".into()));
        }
        let pair = (K::DIMENSION.base == Base::Voltage)
            .then(|| number::rated_voltage(text))
            .flatten();
        let (value, typed_unit) = pair
            .map_or_else(|| number::split_mixed(text), Ok)
            .map_err(refuse)?;
        let value = match unit::parse_for(K::DIMENSION.base, typed_unit) {
            _ if typed_unit.is_empty() => value,
            Some(unit) if unit.dimension == K::DIMENSION => value * unit.factor + unit.offset,
            other => {
                let found = other.map_or("is not a known unit".into(), |unit| {
                    format!("measures {}", unit.dimension.describe())
                });
                let wanted = K::DIMENSION.describe();
                return Err(refuse(format!(
                    "{} {found}, and the field takes {wanted}, such as {:?}",
                    quoted(typed_unit),
                    K::EXAMPLE
                )));
            }
        };
        if value.is_finite() {
            Ok(Self {
                paired: pair.is_some(),
                ..Self::new(value, typed_unit.is_empty())
            })
        } else {
            Err(refuse("it is too large".into()))
        }
    }
}

/// A side without a unit takes the other's, but `132/110 V` could mean kilovolts and is refused.
fn ratio(primary: &str, secondary: &str) -> Option<f64> {
    let side = |text: &str| {
        let (value, typed) = number::split(text).ok()?;
        let unit = unit::parse(typed)
            .filter(|unit| matches!(unit.dimension.base, Base::Voltage | Base::Current));
        (unit.is_some() || typed.is_empty()).then_some((value, unit))
    };
    let ((primary, primary_unit), (secondary, secondary_unit)) = (side(primary)?, side(secondary)?);
    let scale = match (primary_unit, secondary_unit) {
        (Some(above), Some(below)) => {
            (above.dimension == below.dimension).then(|| above.factor / below.factor)?
        }
        (Some(above), None) => above.factor,
        (None, Some(below))
            if below.dimension.base == Base::Voltage && below.factor == 1.0 && primary < 1e3 =>
        {
            return None;
        }
        (None, _) => 1.0,
    };
    Some(scale * primary / secondary).filter(|ratio| ratio.is_finite())
}

struct QuantityVisitor<K>(PhantomData<K>);

impl<K: Kind> Visitor<'_> for QuantityVisitor<K> {
    type Value = Quantity<K>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "a number, or a string such as {:?}", K::EXAMPLE)
    }

    fn visit_f64<E>(self, value: f64) -> Result<Self::Value, E> {
        Ok(Quantity::bare(value))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<Self::Value, E> {
        self.visit_f64(value as f64)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<Self::Value, E> {
        self.visit_f64(value as f64)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        Quantity::parse(text).map_err(E::custom)
    }
}

impl<'de, K: Kind> Deserialize<'de> for Quantity<K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(QuantityVisitor(PhantomData))
    }
}

impl<K: Kind> PartialSchema for Quantity<K> {
    fn schema() -> RefOr<Schema> {
        let types = SchemaType::from_iter([Type::Number, Type::String]);
        ObjectBuilder::new()
            .schema_type(types)
            .description(Some(K::DESCRIPTION))
            .examples([K::EXAMPLE])
            .into()
    }
}

impl<K: Kind> ToSchema for Quantity<K> {
    fn name() -> Cow<'static, str> {
        K::NAME.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn reads<K: Kind>(cases: &[(&str, f64)]) {
        for &(text, expected) in cases {
            approx::assert_relative_eq!(
                Quantity::<K>::parse(text).unwrap().value,
                expected,
                max_relative = 1e-9,
                epsilon = 0.0
            );
        }
    }

    #[test]
    fn spellings_that_people_type_are_read() {
        reads::<kind::Length>(&[
            ("28 feet", 8.5344),
            ("28'", 8.5344),
            ("5 mil", 1.27e-4),
            ("1 MM", 1e-3),
            ("−1,5\u{a0}m", -1.5),
            ("1,500.5 m", 1500.5),
            ("1.500,5 m", 1500.5),
            ("1 500 m", 1500.0),
            ("1,500,000 mm", 1500.0),
            ("0,125 km", 125.0),
            ("1.500 m", 1.5),
            ("2E3 centimetres", 20.0),
            (" .5in. ", 0.0127),
            ("12", 12.0),
            ("40' 6\"", 12.3444),
            ("-40'-6 1/2\"", -12.3571),
            ("40 ft 6 in", 12.3444),
            ("3/8 in", 0.009525),
            ("1½ in", 0.0381),
        ]);
        reads::<kind::ResistancePerLength>(&[
            ("0,0646 ohm/km", 6.46e-5),
            ("1.609344 Ohms/mile", 1e-3),
            ("1 \u{2126} / km", 1e-3),
            ("1 mΩ/m", 1e-3),
            ("0.3048 ohm per 1000 ft", 1e-3),
        ]);
        reads::<kind::Resistivity>(&[
            ("100 ohm·m", 100.0),
            ("100 Ohm-m", 100.0),
            ("1 Ωcm", 0.01),
            ("0.0178 Ω mm²/m", 1.78e-8),
        ]);
        reads::<kind::Voltage>(&[
            ("220 KV", 2.2e5),
            ("220kv", 2.2e5),
            ("1.1 MV", 1.1e6),
            ("5 mV", 5e-3),
        ]);
        reads::<kind::Voltage>(&[
            ("19/33 kV", 33e3),
            ("0,6/1 kV", 1e3),
            ("12/20 (24) kV", 2e4),
            ("230/400 V", 400.0),
        ]);
        reads::<kind::Frequency>(&[("16 2/3 Hz", 50.0 / 3.0)]);
        reads::<kind::Time>(&[("15 min", 900.0), ("120 ms", 0.12)]);
        reads::<kind::Speed>(&[("2 ft/s", 0.6096), ("36 km/h", 10.0)]);
        reads::<kind::Pressure>(&[("58.9 GPa", 5.89e10), ("4 psf", 191.521_035_921)]);
        reads::<kind::AreaResistance>(&[("1e5 ohm m2", 1e5), ("10 kΩ·m²", 1e4)]);
        reads::<kind::ThermalResistivity>(&[("1.2 K·m/W", 1.2), ("90 °C cm/W", 0.9)]);
        reads::<kind::Area>(&[
            ("240 mm²", 2.4e-4),
            ("240 sq mm", 2.4e-4),
            ("1000 kcmil", 5.067074791e-4),
        ]);
        // ASTM B258: 4/0 is 211.6 kcmil, and No. 36 has a diameter of 5 mil.
        reads::<kind::Area>(&[
            ("4/0 AWG", 1.072193026e-4),
            ("AWG 0000", 1.072193026e-4),
            ("#36 AWG", 1.266768698e-8),
        ]);
        reads::<kind::Temperature>(&[("298.15 K", 25.0)]);
        reads::<kind::Angle>(&[("0.5 rad", 28.647889757)]);
        reads::<kind::Speed>(&[("3.6 kn", 1.852), ("3.6 kts", 1.852), ("2 m s-1", 2.0)]);
        reads::<kind::Force>(&[("2500 daN", 25e3), ("25 kN", 25e3)]);
        reads::<kind::ThermalResistivity>(&[("90 C cm/W", 0.9), ("90 C-cm/W", 0.9)]);
        reads::<kind::Frequency>(&[("1 MHz", 1e6), ("1 mhz", 1e6), ("100 mHz", 0.1)]);
        reads::<kind::Temperature>(&[("167 °F", 75.0), ("60C", 60.0), ("167 F", 75.0)]);
        reads::<kind::ConductancePerLength>(&[("2e-8 S/km", 2e-11), ("1 µS/km", 1e-9)]);
        reads::<kind::FluxDensity>(&[("1000 mG", 1e-4), ("100 μT", 1e-4)]);
    }

    #[test]
    fn doubtful_text_is_refused_with_the_cause() {
        for (text, cause) in [
            ("1,500 m", "ambiguous"),
            ("1,50,0 m", "grouped"),
            ("10 5 m", "grouped"),
            ("28 kV", "measures voltage"),
            ("5 parsec", "not a known unit"),
            ("26/7 mm", "not a known unit"),
            ("NaN", "does not start with a number"),
            ("inf m", "does not start with a number"),
            ("1e999 m", "too large"),
            ("", "does not start with a number"),
        ] {
            let message = Length::parse(text).unwrap_err();
            assert!(message.contains(cause), "{text}: {message}");
        }
        assert!(Current::parse("5 MA").is_err());
        assert!(
            ResistancePerLength::parse("2.6 ohm")
                .unwrap_err()
                .contains("per length")
        );
        assert!(
            CapacitancePerLength::parse("3 uS/km")
                .unwrap_err()
                .contains("measures conductance")
        );
    }
}
