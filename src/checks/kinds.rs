//! What can be checked: each id with its title, its unit and its sense.

use crate::output::Unit;

/// On which side of its limit a value must stay.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sense {
    AtMost,
    AtLeast,
}

impl Sense {
    pub fn is_worse(self, value: f64, other: f64) -> bool {
        match self {
            Self::AtMost => value > other,
            Self::AtLeast => value < other,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct CheckKind {
    pub(super) id: &'static str,
    pub(super) title: &'static str,
    pub(super) unit: Unit,
    pub(super) sense: Sense,
}

impl CheckKind {
    pub const fn at_most(id: &'static str, title: &'static str, unit: Unit) -> Self {
        Self {
            id,
            title,
            unit,
            sense: Sense::AtMost,
        }
    }

    pub const fn at_least(id: &'static str, title: &'static str, unit: Unit) -> Self {
        Self {
            id,
            title,
            unit,
            sense: Sense::AtLeast,
        }
    }

    pub const CONDUCTOR_TOUCH_VOLTAGE: Self = Self::at_most(
        "conductor_touch_voltage",
        "Touch voltage of a dead phase",
        Unit::HIGH_VOLTAGE,
    );
    pub const PHASE_TO_PHASE_VOLTAGE: Self = Self::at_most(
        "phase_to_phase_voltage",
        "Voltage between dead phases",
        Unit::HIGH_VOLTAGE,
    );
    pub const PIPELINE_TOUCH_VOLTAGE: Self = Self::at_most(
        "pipeline_touch_voltage",
        "Touch voltage of a pipeline",
        Unit::HIGH_VOLTAGE,
    );
    pub const COATING_STRESS: Self = Self::at_most(
        "coating_stress",
        "Stress on the coating",
        Unit::HIGH_VOLTAGE,
    );
    pub const JOINT_VOLTAGE: Self = Self::at_most(
        "joint_voltage",
        "Voltage across an insulating joint",
        Unit::HIGH_VOLTAGE,
    );
    pub const PIPELINE_CORROSION_VOLTAGE: Self = Self::at_most(
        "pipeline_corrosion_voltage",
        "Voltage for AC corrosion",
        Unit::HIGH_VOLTAGE,
    );
    pub const PIPELINE_CORROSION_DENSITY: Self = Self::at_most(
        "pipeline_corrosion_density",
        "Current density for AC corrosion",
        Unit::CURRENT_DENSITY,
    );
    pub const TOWER_TOUCH_VOLTAGE: Self = Self::at_most(
        "tower_touch_voltage",
        "Potential rise of a tower",
        Unit::HIGH_VOLTAGE,
    );
    pub const STATION_TOUCH_VOLTAGE: Self = Self::at_most(
        "station_touch_voltage",
        "Potential rise of a station",
        Unit::HIGH_VOLTAGE,
    );
    pub const EARTHING_CURRENT: Self =
        Self::at_most("earthing_current", "Current in an earthing", Unit::CURRENT);
    pub const SWITCH_CURRENT: Self = Self::at_most(
        "switch_current",
        "Current of an earthing switch",
        Unit::CURRENT,
    );
    pub const SWITCH_VOLTAGE: Self = Self::at_most(
        "switch_voltage",
        "Voltage of an earthing switch",
        Unit::HIGH_VOLTAGE,
    );
    pub const EXPOSURE_ELECTRIC: Self = Self::at_most(
        "exposure_electric",
        "Exposure to the electric field",
        Unit::FIELD,
    );
    pub const EXPOSURE_MAGNETIC: Self = Self::at_most(
        "exposure_magnetic",
        "Exposure to the magnetic field",
        Unit::FLUX_DENSITY,
    );
    pub const CORONA: Self = Self::at_most(
        "corona",
        "Surface gradient against corona onset",
        Unit::GRADIENT,
    );
    pub const CONDUCTOR_TEMPERATURE: Self = Self::at_most(
        "conductor_temperature",
        "Conductor temperature",
        Unit::TEMPERATURE,
    );
    pub const TENSION: Self = Self::at_most("tension", "Tension", Unit::FORCE);
    pub const GROUND_CLEARANCE: Self =
        Self::at_least("ground_clearance", "Clearance to the ground", Unit::LENGTH);
    pub const WIRE_CLEARANCE: Self =
        Self::at_least("wire_clearance", "Clearance between wires", Unit::LENGTH);
}
