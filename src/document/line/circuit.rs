//! The circuits and ground wires of an overhead line.

use serde::Deserialize;
use utoipa::ToSchema;

use crate::document::conductor::ConductorChoice;
use crate::document::operation::Stringing;
use crate::document::phase::{CurrentPhasor, Phase, VoltagePhasor};
use crate::findings::wording;
use crate::input::field::{Field, fields};
use crate::input::quantity::{
    Angle, ConductancePerLength, Current, Length, PowerPerLength, Voltage,
};
use crate::input::{Count, named, objects};
use crate::physics::induction::State;

named!(State, "state":
    Energized = "energized" | "energised",
    Floating = "floating",
    Grounded = "grounded" | "earthed",
);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum WireEarthing {
    Continuous,
    Segmented,
}
named!(WireEarthing, "earthing of a ground wire":
    Continuous = "continuous", Segmented = "segmented");

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum System {
    ThreePhase,
    SinglePhase,
}
named!(System, "system": ThreePhase = "three_phase", SinglePhase = "single_phase");

/// One, two or three phases.
#[derive(Debug, Default, Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Circuit {
    /// The start of its rows' labels. Default L1, L2 and so on.
    pub name: Option<String>,
    /// The wires. A letter that appears twice means wires in parallel.
    pub phases: Vec<PhaseWire>,
    /// The conductor of every phase that names none.
    pub conductor: Option<ConductorChoice>,
    /// The bundle of every phase that has none.
    pub bundle: Option<Bundle>,
    pub sag: Option<Length>,
    /// For `/sag`, and for the sag at the conductor's temperature.
    pub stringing: Option<Box<Stringing>>,
    pub insulator_length: Option<Length>,
    /// Default energized.
    pub state: Option<State>,
    /// Default `three_phase`. `single_phase`: one wire has `voltage` to earth; two have it between
    /// them, with opposite currents.
    pub system: Option<System>,
    pub voltage: Option<Voltage>,
    pub voltage_angle_deg: Option<Angle>,
    pub current: Option<Current>,
    pub current_angle_deg: Option<Angle>,
    /// Average a three-phase circuit over its three rotations. Induction and fields take it as
    /// listed. Default false.
    pub transposed: Option<bool>,
    pub conductance: Option<ConductancePerLength>,
    pub corona_loss: Option<PowerPerLength>,
    pub rating: Option<Current>,
    pub emergency_rating: Option<Current>,
}
fields!(
    impl Circuit {
        pub const SAG: Field<Length> = Field::new("sag", "Sag", "m")
            .help("How far the wires hang below their ends at mid-span.")
            .range(0.0..=500.0)
            .derived_default("that of the stringing, or none");
        pub const INSULATOR_LENGTH: Field<Length> =
            Field::new("insulator_length", "Insulator length", "m")
                .help("How far the wires hang below their height.")
                .range(0.0..=500.0)
                .usual(0.0..=20.0)
                .neutral_default(0.0);
        pub const VOLTAGE: Field<Voltage> = Field::new("voltage", "Voltage", "kV")
            .help("Line to line, with a at 0°, b at −120° and c at +120°.")
            .range(0.0..=5e6)
            .usual(200.0..=1.5e6);
        pub const VOLTAGE_ANGLE_DEG: Field<Angle> =
            Field::new("voltage_angle_deg", "Voltage angle", "deg")
                .help("Turns the three voltages.")
                .range(-720.0..=720.0)
                .neutral_default(0.0);
        pub const CURRENT: Field<Current> = Field::new("current", "Current", "A")
            .help("The line current, with a at 0°, b at −120° and c at +120°.")
            .range(0.0..=1e6)
            .usual(0.0..=1e5);
        pub const CURRENT_ANGLE_DEG: Field<Angle> =
            Field::new("current_angle_deg", "Current angle", "deg")
                .help("Turns the three currents; 180 turns the flow around.")
                .range(-720.0..=720.0)
                .neutral_default(0.0);
        pub const CONDUCTANCE: Field<ConductancePerLength> =
            Field::new("conductance", "Conductance", "µS/km")
                .help("The leakage from each phase to earth.")
                .range(0.0..=1.0)
                .usual(0.0..=1e-7)
                .neutral_default(0.0);
        pub const CORONA_LOSS: Field<PowerPerLength> =
            Field::new("corona_loss", "Corona loss", "kW/km")
                .help("Of all phases together at the voltage, in place of a conductance.")
                .range(0.0..=1e4);
        pub const RATING: Field<Current> = Field::new("rating", "Rating", "A")
            .help("The rated current, for exports.")
            .range(0.1..=1e6)
            .usual(5.0..=3e4)
            .derived_default("that of its conductors");
        pub const EMERGENCY_RATING: Field<Current> =
            Field::new("emergency_rating", "Emergency rating", "A")
                .help("The current that it may carry for a short time, for exports.")
                .range(0.1..=1e6)
                .usual(5.0..=3e4)
                .derived_default("that of its conductors");
    }
);

/// A wire or bundle of one phase.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct PhaseWire {
    /// Its letter.
    pub phase: Phase,
    pub x: Length,
    pub height: Length,
    /// In place of the circuit's.
    pub conductor: Option<ConductorChoice>,
    /// In place of the circuit's.
    pub bundle: Option<Bundle>,
    pub sag: Option<Length>,
    pub insulator_length: Option<Length>,
    /// In place of the circuit's.
    pub state: Option<State>,
    /// In place of its share of the circuit's `voltage`.
    pub voltage_to_earth: Option<Box<VoltagePhasor>>,
    /// The current of the whole phase, in place of the circuit's.
    pub current: Option<CurrentPhasor>,
}
fields!(
    impl PhaseWire {
        pub const X: Field<Length> = Field::new("x", "Across", "m")
            .help("Across the line, from any origin.")
            .range(-1e5..=1e5);
        pub const HEIGHT: Field<Length> = Field::new("height", "Height", "m")
            .help("Above the ground, at the tower.")
            .range(-1000.0..=1000.0);
        pub const SAG: Field<Length> = Circuit::SAG
            .derived_default("the circuit's");
        pub const INSULATOR_LENGTH: Field<Length> = Circuit::INSULATOR_LENGTH
            .derived_default("the circuit's");
    }
);

/// Sub-conductors on a regular polygon.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Bundle {
    pub count: Count,
    pub spacing: Option<Length>,
    pub angle_deg: Option<Angle>,
}
fields!(
    impl Bundle {
        pub const COUNT: Field<Count> = Field::new("count", "Sub-conductors", "")
            .help("How many wires the bundle has.")
            .range(1.0..=32.0);
        pub const SPACING: Field<Length> = Field::new("spacing", "Spacing", "mm")
            .help("Between neighbours; required for two or more.")
            .range(0.0..=10.0)
            .usual(0.0..=1.5);
        pub const ANGLE_DEG: Field<Angle> = Field::new("angle_deg", "Bundle angle", "deg")
            .help("Turns the bundle anticlockwise.")
            .range(-720.0..=720.0)
            .default(0.0, "with its lowest side level");
    }
);

/// A wire at earth potential.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct GroundWire {
    /// Its row's label. Default g1, g2 and so on.
    pub name: Option<String>,
    pub x: Length,
    pub height: Length,
    /// What it is made of.
    pub conductor: ConductorChoice,
    pub sag: Option<Length>,
    /// For `/sag`, and for the sag at the conductor's temperature.
    pub stringing: Option<Box<Stringing>>,
    pub insulator_length: Option<Length>,
    /// Default: a single wire.
    pub bundle: Option<Bundle>,
    /// `continuous` (default), or `segmented`, which carries no lengthwise current.
    pub earthing: Option<WireEarthing>,
}
fields!(
    impl GroundWire {
        pub const X: Field<Length> = PhaseWire::X;
        pub const HEIGHT: Field<Length> = PhaseWire::HEIGHT;
        pub const SAG: Field<Length> = Circuit::SAG
            .help("How far it hangs below its ends at mid-span.");
        pub const INSULATOR_LENGTH: Field<Length> = Circuit::INSULATOR_LENGTH
            .help("How far it hangs below its height.");
    }
);

objects!(Circuit, PhaseWire, Bundle, GroundWire);

impl Circuit {
    /// Its name, if it stands at this index of its line's circuits.
    pub fn name_at(&self, index: usize) -> String {
        match &self.name {
            Some(name) => name.clone(),
            None => wording::numbered("L", index + 1),
        }
    }
}

impl PhaseWire {
    /// With all else as its circuit has it.
    pub fn at(phase: Phase, x: Length, height: Length) -> Self {
        Self {
            phase,
            x,
            height,
            conductor: None,
            bundle: None,
            sag: None,
            insulator_length: None,
            state: None,
            voltage_to_earth: None,
            current: None,
        }
    }
}

impl GroundWire {
    /// A single continuous wire without sag.
    pub fn at(conductor: ConductorChoice, x: Length, height: Length) -> Self {
        Self {
            name: None,
            x,
            height,
            conductor,
            sag: None,
            stringing: None,
            insulator_length: None,
            bundle: None,
            earthing: None,
        }
    }
}
