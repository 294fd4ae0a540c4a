//! The results of a line model.

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use super::relay::Relay;
use crate::output::{Complex, ComplexTable, Real, Series, Unit, Units};
use crate::physics::two_port;
use crate::studies::with_others::WithOthers;

// Its large parts are boxed, so that a model without them is small.
/// One circuit as a line. Values that need a length, a voltage or three phases are left out without
/// them.
#[skip_serializing_none]
#[derive(Default, Serialize, ToSchema)]
pub struct CircuitModel {
    /// Its name.
    pub(super) name: String,
    /// The positive-sequence impedance (ohm/km).
    pub(super) z1: Option<Complex>,
    /// The zero-sequence impedance (ohm/km).
    pub(super) z0: Option<Complex>,
    /// The positive-sequence capacitance (nF/km).
    pub(super) c1: Option<Real>,
    /// The zero-sequence capacitance (nF/km).
    pub(super) c0: Option<Real>,
    /// Of two wires: out on one and back on the other (ohm/km).
    pub(super) loop_impedance: Option<Complex>,
    /// Of two wires: that of the loop, which is twice that of one wire (mH/km).
    pub(super) loop_inductance: Option<Real>,
    /// Of two wires: from one to the other, which is half of that to neutral (nF/km).
    pub(super) capacitance_between_wires: Option<Real>,
    /// For other states of the circuits beside it; the values above have them open and at earth
    /// potential.
    pub(super) with_others: Option<Box<WithOthers>>,
    /// For a distance relay.
    pub(super) relay: Option<Box<Relay>>,
    /// The positive sequence.
    pub(super) positive: Option<Box<SequenceModel>>,
    /// The zero sequence, with the other circuits open and at earth potential.
    pub(super) zero: Option<Box<SequenceModel>>,
    /// U² over the modulus of the surge impedance (MW).
    pub(super) natural_load: Option<Real>,
    /// B·l·U/√3, with the rated voltage all along (A).
    pub(super) charging_current: Option<Real>,
    /// B·l·U², with the rated voltage all along (Mvar).
    pub(super) charging_power: Option<Real>,
    /// The open end's voltage over the sending end's, a plain number.
    pub(super) ferranti_ratio: Option<f64>,
    /// The line fed at its rated voltage, with the far end open.
    pub(super) no_load: Option<NoLoad>,
    /// For the document's `compensation`.
    pub(super) shunt_reactor: Option<ShuntReactor>,
    /// For the document's `load`.
    pub(super) load: Option<Box<LoadFlow>>,
}

/// One sequence of a circuit.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub(super) struct SequenceModel {
    /// R (ohm/km).
    pub(super) resistance: Real,
    /// X (ohm/km).
    pub(super) reactance: Real,
    /// L (mH/km).
    pub(super) inductance: Real,
    /// G (uS/km).
    pub(super) conductance: Real,
    /// B (uS/km).
    pub(super) susceptance: Real,
    /// C (nF/km).
    pub(super) capacitance: Real,
    /// √(z/y) (ohm).
    pub(super) surge_impedance: Complex,
    /// √(z·y) (1/km).
    pub(super) propagation_constant: Complex,
    /// Its real part (Np/km).
    pub(super) attenuation: Real,
    /// Its imaginary part (rad/km).
    pub(super) phase_constant: Real,
    /// The phase velocity (km/s).
    pub(super) velocity: Real,
    /// One turn of the phase (km).
    pub(super) wavelength: Real,
    /// z·l (ohm).
    pub(super) total_impedance: Option<Complex>,
    /// y·l (uS).
    pub(super) total_admittance: Option<Complex>,
    /// The chain parameters; left out when the line is so long that nothing arrives.
    pub(super) abcd: Option<Abcd>,
    /// The exact π.
    pub(super) pi: Option<Pi>,
    /// The π of the totals.
    pub(super) nominal_pi: Option<Pi>,
    /// The exact T.
    pub(super) t: Option<Tee>,
    /// The exact π on the document's `base`.
    pub(super) per_unit: Option<PerUnit>,
}

/// V_s = a·V_r + b·I_r and I_s = c·V_r + d·I_r.
#[derive(Serialize, ToSchema)]
pub struct Abcd {
    /// In a uniform line, cosh γl.
    pub(super) a: Complex,
    /// In a uniform line, Z₀·sinh γl (ohm).
    pub(super) b: Complex,
    /// In a uniform line, sinh γl / Z₀ (uS).
    pub(super) c: Complex,
    /// In a uniform line, equal to `a`.
    pub(super) d: Complex,
}

impl Abcd {
    pub fn new(units: Units, abcd: two_port::Abcd) -> Self {
        Self {
            a: units.complex(Unit::RATIO, abcd.a),
            b: units.complex(Unit::IMPEDANCE, abcd.b),
            c: units.complex(Unit::ADMITTANCE, abcd.c),
            d: units.complex(Unit::RATIO, abcd.d),
        }
    }
}

/// A π section.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub(super) struct Pi {
    /// The series branch (ohm); left out when nothing arrives.
    pub(super) series: Option<Complex>,
    /// The shunt at each end (uS).
    pub(super) shunt_each_end: Complex,
}

/// A T section.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub(super) struct Tee {
    /// Each of the two arms (ohm).
    pub(super) series_each_end: Complex,
    /// The shunt in the middle (uS); left out when nothing arrives.
    pub(super) shunt: Option<Complex>,
}

/// The exact π in per unit.
#[derive(Serialize, ToSchema)]
pub(super) struct PerUnit {
    /// U²/S (ohm).
    pub(super) base_impedance: Real,
    /// The series resistance (pu).
    pub(super) r: Real,
    /// The series reactance (pu).
    pub(super) x: Real,
    /// The conductance of both ends together (pu).
    pub(super) g: Real,
    /// The susceptance of both ends together (pu).
    pub(super) b: Real,
}

/// An open-ended line.
#[derive(Serialize, ToSchema)]
pub(super) struct NoLoad {
    /// Line to line at the open end (kV).
    pub(super) receiving_voltage: Real,
    /// Into the line (A).
    pub(super) sending_current: Complex,
    /// That the line gives to its source (Mvar).
    pub(super) reactive_power: Real,
}

/// Shunt compensation.
#[derive(Serialize, ToSchema)]
pub(super) struct ShuntReactor {
    /// Of all reactors together, at the rated voltage (Mvar).
    pub(super) power: Real,
    /// Of one phase, in star, if it is a single reactor (ohm).
    pub(super) reactance: Real,
    /// Of the same (H).
    pub(super) inductance: Real,
    /// With half of the power at each end, a plain number.
    pub(super) ferranti_ratio: f64,
}

/// The line under its load. Angles count from the receiving voltage.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub(super) struct LoadFlow {
    /// Line to line (kV).
    pub(super) sending_voltage: Complex,
    /// Into the line (A).
    pub(super) sending_current: Complex,
    /// Into the load (A).
    pub(super) receiving_current: Complex,
    /// Into the line (MW).
    pub(super) sending_power: Real,
    /// Into the line (Mvar).
    pub(super) sending_reactive_power: Real,
    /// The rise of the receiving voltage when the load is dropped, over that voltage; a plain
    /// number.
    pub(super) regulation: f64,
    /// In all three phases (MW).
    pub(super) losses: Real,
    /// The power that leaves over the power that enters, a plain number.
    pub(super) efficiency: Option<f64>,
    /// From the sending end (km).
    pub(super) distance: Series,
    /// Line to line at each distance (kV).
    pub(super) voltage: Series,
}

/// The exact π of all phases together.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct MulticonductorPi {
    /// The series branch (ohm); left out when nothing arrives.
    pub(super) series: Option<ComplexTable>,
    /// The shunt at each end (uS).
    pub(super) shunt_each_end: ComplexTable,
}
