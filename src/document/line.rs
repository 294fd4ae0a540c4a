//! The line document, which every overhead study accepts.

mod circuit;

use serde::Deserialize;
use utoipa::ToSchema;

pub use self::circuit::{Bundle, Circuit, GroundWire, PhaseWire, System, WireEarthing};
use super::conductor::Conductor;
use super::corridor::{Fault, Pipeline, Stations, Towers};
use super::fields::{Corona, Criterion, FieldPoint, Grid, Profile, SpanPoint};
use super::ground::Ground;
use super::limits::Limits;
use super::operation::{Condition, LineThermal, Weather};
use super::route::{EarthingPoint, Section};
use super::study::{Frequencies, Load, PerUnitBase, Transformers};
use crate::input::field::{Field, fields};
use crate::input::quantity::{Frequency, Length, Number};
use crate::input::{ByName, Count, named, objects};
use crate::output::Units;
use crate::physics::earth::EarthModel;
use crate::physics::overhead::Bundles;
use crate::physics::overhead::shunt::Transposition;
use crate::physics::surface_charge::Charges;

named!(EarthModel, "earth model":
    Carson = "carson",
    ModifiedCarson = "modified_carson",
    Deri = "deri",
    Rudenberg = "rudenberg" | "rüdenberg",
    Wise = "wise",
);
named!(Charges, "charge model": Line = "line", Exact = "exact");
named!(Bundles, "bundle model": Exact = "exact", Equivalent = "equivalent");
named!(Transposition, "kind of transposition":
    Capacitance = "capacitance", Potential = "potential");

// Reading moves a document several times, so its large and rare parts are boxed.
/// An overhead line. A study asks only for what it needs and accepts the rest.
#[derive(Debug, Default, Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct LineDocument {
    /// A name for exports and drawings.
    pub name: Option<String>,
    pub frequency: Frequency,
    /// The units of the response. Default metric.
    pub units: Option<Units>,
    pub length: Option<Length>,
    /// The ground under the line.
    pub earth: Option<Ground>,
    /// Conductors under names of your choice.
    #[schema(value_type = Option<std::collections::BTreeMap<String, Conductor>>)]
    pub conductors: Option<ByName<Conductor>>,
    /// The circuits. A fence or a pipe is a circuit of one floating phase.
    pub circuits: Vec<Circuit>,
    /// Shield wires and neutrals.
    pub ground_wires: Option<Vec<GroundWire>>,
    /// The methods.
    pub model: Option<LineModel>,
    /// `/line`, exports: the base of per-unit values.
    pub base: Option<Box<PerUnitBase>>,
    pub compensation: Option<Number>,
    /// The load at the receiving end of each energized circuit. `/line` gives its load flow, and
    /// the checks count its current.
    pub load: Option<Box<Load>>,
    /// `/line`: the ratios for a relay's secondary ohms.
    pub transformers: Option<Box<Transformers>>,
    pub points: Option<Count>,
    /// `/line`, `/earthing-study`, exports: the parts of a route that is not uniform, in order.
    pub sections: Option<Vec<Section>>,
    /// `/earthing-study`, `/earth-fault`: where the dead conductors are earthed.
    pub earthing: Option<Vec<EarthingPoint>>,
    /// `/earthing-study`, `/earth-fault`: the towers. Without them, ground wires are perfectly
    /// earthed.
    pub towers: Option<Box<Towers>>,
    /// `/earthing-study`, `/earth-fault`: the earth grids and the sources at the two ends.
    pub stations: Option<Box<Stations>>,
    /// `/earth-fault`: the fault.
    pub fault: Option<Box<Fault>>,
    /// `/earthing-study`, `/earth-fault`: buried pipelines.
    pub pipelines: Option<Vec<Pipeline>>,
    /// `/earthing-study`, `/earth-fault`, `/fields`: the limits to compare with.
    pub limits: Option<Box<Limits>>,
    /// For `/rating`, and for the temperature of every conductor that states none.
    pub weather: Option<Box<Weather>>,
    /// `/rating`, exports: how hot the wires may get.
    pub thermal: Option<Box<LineThermal>>,
    /// `/sag`: the states to calculate. Default: that of the stringing, the wire's temperature, and
    /// its limit.
    pub conditions: Option<Vec<Condition>>,
    /// `/fields`, `/phasing`: points on a level line across the corridor.
    pub profile: Option<Box<Profile>>,
    /// `/fields`: listed points.
    pub field_points: Option<Vec<FieldPoint>>,
    /// `/fields`: a rectangle of points.
    pub grid: Option<Box<Grid>>,
    /// `/fields`, `/phasing`, `/induced-voltage`: the wires at their `mean` height (default) or at
    /// `midspan`.
    pub span_point: Option<SpanPoint>,
    /// `/fields`: the conditions for corona onset.
    pub corona: Option<Box<Corona>>,
    /// `/phasing`: what to rank by. Default `magnetic` when currents are given, else `electric`.
    pub rank_by: Option<Criterion>,
    pub frequencies: Option<Frequencies>,
    /// `/sweep`: add the matrices to each point. Default false.
    pub matrices: Option<bool>,
    /// `/sweep`: add the modes to each point. Default true.
    pub modes: Option<bool>,
}
fields!(
    impl LineDocument {
        pub const FREQUENCIES: Field<Frequency> = Field::new("frequencies", "Frequencies", "Hz")
            .help("Those of a sweep: a list, or a range with its number of points.")
            .range(0.1..=1e7);
        pub const FREQUENCY: Field<Frequency> = Field::new("frequency", "Frequency", "Hz")
            .help("The frequency of the system.")
            .range(0.1..=1e7);
        pub const LENGTH: Field<Length> = Field::new("length", "Length", "km")
            .help("The length of the line, or of the parallel.")
            .range(0.01..=1e8)
            .usual(1.0..=4e6);
        pub const COMPENSATION: Field<Number> = Field::new("compensation", "Compensation", "%")
            .help("The part of the charging power that shunt reactors take.")
            .range(0.0..=1.5)
            .neutral_default(0.0);
        pub const POINTS: Field<Count> = Field::new("points", "Points", "")
            .help("How many evenly spaced points along the line, ends included.")
            .range(2.0..=1e5)
            .neutral_default(21.0);
    }
);

/// The methods for an overhead line.
#[derive(Debug, Default, Clone, Copy, Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct LineModel {
    /// Default `carson`, his full integral. `wise` adds the earth's permittivity.
    pub earth: Option<EarthModel>,
    /// Default `exact`: each sub-conductor, then reduced.
    pub bundles: Option<Bundles>,
    /// Default `line`: a line charge on each axis. `exact`: the true surface charge.
    pub charges: Option<Charges>,
    /// Which matrix is averaged. Default `capacitance`.
    pub transposition: Option<Transposition>,
    pub sag_factor: Option<Number>,
    /// False gives capacitances without the earth. Default true.
    pub ground_plane: Option<bool>,
    pub tower_allowance: Option<Number>,
}
fields!(
    impl LineModel {
        pub const SAG_FACTOR: Field<Number> = Field::new("sag_factor", "Sag factor", "")
            .help("The part of the sag that lowers the mean height.")
            .range(0.0..=1.0)
            .default(2.0 / 3.0, "which gives the mean height of a parabola");
        pub const TOWER_ALLOWANCE: Field<Number> =
            Field::new("tower_allowance", "Tower allowance", "%")
                .help(
                    "The part by which towers raise the capacitance to earth: 3 to 6 % for steel \
                     ones.",
                )
                .range(0.0..=0.5)
                .neutral_default(0.0);
    }
);
objects!(LineDocument, LineModel);
