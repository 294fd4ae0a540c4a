//! The request documents as users write them. Nothing here is checked beyond its type and unit.

pub mod cable;
pub mod conductor;
pub mod line;
pub mod study;

use serde::Deserialize;
use serde::de::IgnoredAny;
use utoipa::ToSchema;

use self::cable::CableDocument;
use self::line::LineDocument;
use crate::catalogue::materials::Soil;
use crate::findings::problem::Problem;
use crate::input::quantity::Resistivity;
use crate::input::{decode, named, objects};
use crate::physics::surface_charge::Charges;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Phase {
    A,
    B,
    C,
}
named!(Phase, "phase": A = "a", B = "b", C = "c");
named!(Charges, "charge model": Line = "line", Exact = "exact");
named!(Soil, "soil":
    Peat = "peat",
    TopsoilAndClay = "topsoil_and_clay" | "topsoil" | "clay",
    MoistSand = "moist_sand",
    DryGravelAndSand = "dry_gravel_and_sand" | "dry_gravel" | "dry_sand",
    Stony = "stony_soil" | "stony",
);

/// The ground, by its resistivity or by name.
#[derive(Debug, Deserialize, ToSchema)]
#[serde(remote = "Self", deny_unknown_fields)]
pub struct Ground {
    /// 0.01 to 1e6 ohm·m. Default 100.
    pub resistivity: Option<Resistivity>,
    /// A soil of `GET /soils`, in place of `resistivity`.
    pub soil: Option<Soil>,
}
objects!(Ground);

/// A line document, or a cable document, which has a `construction`.
#[derive(ToSchema)]
#[serde(untagged)]
#[schema(as = LineOrCable)]
pub enum AnyDocument {
    /// An overhead line.
    Line(Box<LineDocument>),
    /// A cable.
    Cable(Box<CableDocument>),
}

/// What a study reads.
pub trait Document: Sized + ToSchema {
    fn parse(text: &str) -> Result<Self, Problem>;

    /// The line itself if this is its type, so that a batch need not read it twice.
    fn of_line(_: &LineDocument) -> Option<&Self> {
        None
    }
}

impl Document for LineDocument {
    fn parse(text: &str) -> Result<Self, Problem> {
        decode::document(text)
    }

    fn of_line(line: &LineDocument) -> Option<&Self> {
        Some(line)
    }
}

impl Document for CableDocument {
    fn parse(text: &str) -> Result<Self, Problem> {
        decode::document(text)
    }
}

impl Document for AnyDocument {
    /// A document with a `construction` or with `layers` is a cable.
    fn parse(text: &str) -> Result<Self, Problem> {
        #[derive(Deserialize)]
        struct Marks {
            construction: Option<IgnoredAny>,
            layers: Option<IgnoredAny>,
        }
        match serde_json::from_str::<Marks>(text) {
            Ok(marks) if marks.construction.or(marks.layers).is_some() => decode::document(text).map(Self::Cable),
            _ => decode::document(text).map(Self::Line),
        }
    }
}
