//! A buried pipeline in a line document.

use serde::Deserialize;
use utoipa::ToSchema;

use crate::input::field::{Field, fields};
use crate::input::quantity::{AreaResistance, Length, Number, Resistivity, Voltage};
use crate::input::{named, objects};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PipeEnds {
    Insulated,
    Continuing,
}
named!(PipeEnds, "kind of a pipeline's ends": Insulated = "insulated", Continuing = "continuing");

/// A buried steel pipeline beside the whole route.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Pipeline {
    /// Its label. Default P1, P2 and so on.
    pub name: Option<String>,
    pub x: Length,
    pub depth: Length,
    pub diameter: Length,
    pub wall_thickness: Length,
    pub resistivity: Option<Resistivity>,
    pub relative_permeability: Option<Number>,
    /// What insulates it.
    pub coating: Coating,
    /// Beyond both ends of the route. Default `insulated`, and the checks try both.
    pub ends: Option<PipeEnds>,
    pub joints: Option<Vec<Length>>,
    pub soil_resistivity: Option<Resistivity>,
}
fields!(
    impl Pipeline {
        pub const X: Field<Length> =
            Field::new("x", "Position", "m")
                .help("Across the line.")
                .range(-1e5..=1e5);
        pub const DEPTH: Field<Length> =
            Field::new("depth", "Depth", "m")
                .help("Of its axis, below the surface.")
                .range(0.0..=1000.0)
                .usual(0.2..=50.0);
        pub const DIAMETER: Field<Length> =
            Field::new("diameter", "Diameter", "mm")
                .help("Of the steel, outside.")
                .range(0.01..=5.0)
                .usual(0.02..=2.5);
        pub const WALL_THICKNESS: Field<Length> =
            Field::new("wall_thickness", "Wall thickness", "mm")
                .help("Of the steel.")
                .range(5e-4..=2.25)
                .usual(1e-3..=0.08);
        pub const RESISTIVITY: Field<Resistivity> =
            Field::new("resistivity", "Steel resistivity", "ohm·m")
                .help("Of the pipe's wall.")
                .range(1e-8..=1e-5)
                .default(1.8e-7, "that of line-pipe steel");
        pub const RELATIVE_PERMEABILITY: Field<Number> =
            Field::new("relative_permeability", "Steel permeability", "")
                .help("The relative permeability of the pipe's wall.")
                .range(0.9..=1e4)
                .default(300.0, "that of line-pipe steel");
        pub const JOINTS: Field<Length> =
            Field::new("joints", "Insulating joints", "km")
                .help("Their distances along the route.")
                .range(0.0..=1e8);
        pub const SOIL_RESISTIVITY: Field<Resistivity> =
            Field::new("soil_resistivity", "Soil at the pipe", "ohm·m")
                .help(
                    "Its resistivity at a holiday, for the current density. The touch-voltage \
                     limit counts it too, if it is below the earth's.",
                )
                .range(0.01..=1e6)
                .derived_default("that of the earth's surface");
    }
);

/// A pipeline's coating.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Coating {
    pub thickness: Length,
    pub resistance: AreaResistance,
    pub relative_permittivity: Option<Number>,
    /// Put the soil's resistance in series, which matters for a poor coating. Default false.
    pub soil_in_series: Option<bool>,
    pub withstand_voltage: Option<Voltage>,
}
fields!(
    impl Coating {
        pub const THICKNESS: Field<Length> =
            Field::new("thickness", "Coating thickness", "mm")
                .help("Its radial thickness.")
                .range(1e-5..=0.2);
        pub const RESISTANCE: Field<AreaResistance> =
            Field::new("resistance", "Coating resistance", "ohm·m²")
                .help("Of one square metre. It is the least certain input.")
                .range(1.0..=1e12);
        pub const RELATIVE_PERMITTIVITY: Field<Number> =
            Field::new("relative_permittivity", "Coating permittivity", "")
                .help("Its relative permittivity.")
                .range(1.0..=100.0)
                .default(2.3, "that of polyethylene");
        pub const WITHSTAND_VOLTAGE: Field<Voltage> =
            Field::new("withstand_voltage", "Withstand voltage", "kV")
                .help("What its stress in a fault is compared with.")
                .range(0.0..=5e6)
                .usual(100.0..=1e5);
    }
);

/// A pipeline's position in one section.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct SectionPipeline {
    /// The pipeline's name.
    pub name: String,
    pub x: Length,
    pub end_x: Option<Length>,
}
fields!(
    impl SectionPipeline {
        pub const X: Field<Length> =
            Pipeline::X.help("Across the line, at the start of the section.");
        pub const END_X: Field<Length> =
            Field::new("end_x", "Position at the end", "m")
                .help("At the end of the section, for an oblique approach.")
                .range(-1e5..=1e5)
                .derived_default("`x`");
    }
);

objects!(Pipeline, Coating, SectionPipeline);
