//! Where the wires of an overhead line hang, and whether they can.

use std::fmt::{self, Display};

use crate::document::line as document;
use crate::findings::Findings;
use crate::findings::pointer::Pointer;
use crate::findings::problem::Code;
use crate::findings::wording::short;
use crate::input::quantity::Length;
use crate::physics::Complex64;
use crate::physics::overhead::{Bundle, Bundles, GeometryError, Layout, Position};

/// The entry of the document that a position comes from. It displays as its pointer.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Phase { circuit: usize, index: usize },
    GroundWire(usize),
}

impl Origin {
    /// The pointer of its circuit, or of the ground wire.
    pub fn owner(self) -> String {
        match self {
            Self::Phase { circuit, .. } => format!("/circuits/{circuit}"),
            Self::GroundWire(_) => self.to_string(),
        }
    }
}

impl Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Phase { circuit, index } => {
                write!(formatter, "/circuits/{circuit}/phases/{index}")
            }
            Self::GroundWire(index) => write!(formatter, "/ground_wires/{index}"),
        }
    }
}

/// A position as it hangs from the tower. Lengths in m.
#[derive(Debug, Clone, Copy)]
pub struct Attachment {
    /// Its centre is where it is attached.
    pub attached: Position,
    pub insulator_length: f64,
    pub sag: f64,
    pub origin: Origin,
    /// Whether its bundle is the circuit's.
    pub shares_bundle: bool,
}

impl Attachment {
    /// The position lowered by its insulator and this part of its sag.
    pub fn lowered(&self, sag_factor: f64) -> Position {
        let drop = Complex64::new(0.0, self.insulator_length + sag_factor * self.sag);
        Position {
            centre: self.attached.centre - drop,
            ..self.attached
        }
    }

    /// The height of its lowest point at mid-span.
    pub fn clearance(&self) -> f64 {
        if self.attached.bundle.count == 1 {
            return self.lowered(1.0).centre.im - self.attached.outer_radius();
        }
        self.lowered(1.0)
            .discs()
            .map(|disc| disc.centre.im)
            .fold(f64::INFINITY, f64::min)
            - self.attached.outer_radius()
    }
}

/// How hanging wires become a layout.
#[derive(Debug, Clone, Copy)]
pub struct Placement {
    pub phases: usize,
    pub sag_factor: f64,
    pub bundles: Bundles,
    /// Whether the ground plays a part.
    pub grounded: bool,
}

pub(super) fn point(findings: &mut Findings, at: &Pointer, x: Length, height: Length) -> Complex64 {
    Complex64::new(
        document::PhaseWire::X.read(at, x, findings),
        document::PhaseWire::HEIGHT.read(at, height, findings),
    )
}

pub(super) fn bundle(
    findings: &mut Findings,
    at: &Pointer,
    bundle: Option<&document::Bundle>,
) -> Option<Bundle> {
    let bundle = bundle?;
    let at = at.key("bundle");
    let errors = findings.error_count();
    let count = document::Bundle::COUNT.read(at, bundle.count, findings);
    let spacing = document::Bundle::SPACING.optional(at, bundle.spacing, findings);
    if count == 1 {
        document::Bundle::ANGLE_DEG.optional(at, bundle.angle_deg, findings);
        let of_polygon = [
            ("spacing", bundle.spacing.is_some()),
            ("angle_deg", bundle.angle_deg.is_some()),
        ];
        findings.ignore(at, &of_polygon, "a bundle of one is a single wire");
        return Some(Bundle::SINGLE);
    }
    if spacing.is_none() {
        let detail = "a bundle needs the spacing of its sub-conductors";
        findings.error(at.key("spacing"), Code::MissingField, detail);
    }
    let angle = document::Bundle::ANGLE_DEG.or_default(at, bundle.angle_deg, findings);
    match spacing {
        Some(spacing) if findings.error_count() == errors => Some(Bundle {
            count,
            spacing,
            angle: angle.to_radians(),
        }),
        _ => Some(Bundle::SINGLE),
    }
}

impl Placement {
    /// Reports every wire that reaches the ground or another. `section` names the section whose
    /// changes are at fault.
    pub fn layout(
        &self,
        attachments: &[Attachment],
        section: Option<usize>,
        findings: &mut Findings,
    ) -> Option<Layout> {
        let mut refuse = |at: &dyn Display, detail: String| match section {
            None => findings.error(at, Code::ImpossibleGeometry, detail),
            Some(section) => findings.error(
                format_args!("/sections/{section}"),
                Code::ImpossibleGeometry,
                format!("{at}: {detail}"),
            ),
        };
        let sunk = |attachment: &Attachment| self.grounded && attachment.clearance() <= 0.0;
        for attachment in attachments.iter().filter(|attachment| sunk(attachment)) {
            let [height, insulator, sag] = [
                attachment.attached.centre.im,
                attachment.insulator_length,
                attachment.sag,
            ]
            .map(short);
            let detail = format!(
                "the wire reaches the ground: height {height} m, less insulator {insulator} m and \
                 sag {sag} m"
            );
            refuse(&attachment.origin, detail);
        }
        let positions: Vec<Position> = attachments
            .iter()
            .map(|attachment| attachment.lowered(self.sag_factor))
            .collect();
        let faults = match Layout::new(&positions, self.phases, self.bundles, self.grounded) {
            Ok(layout) => return Some(layout),
            Err(faults) => faults,
        };
        for fault in faults {
            match fault {
                GeometryError::TouchesGround(index) if sunk(&attachments[index]) => {}
                GeometryError::TouchesGround(index) => refuse(
                    &attachments[index].origin,
                    "the equivalent bundle reaches the ground".into(),
                ),
                GeometryError::Overlap { later, earlier } => {
                    refuse(
                        &attachments[later].origin,
                        format!(
                            "the wire touches or overlaps {}",
                            attachments[earlier].origin
                        ),
                    );
                }
                GeometryError::BundleOverlaps(index) => {
                    let Attachment {
                        origin,
                        shares_bundle,
                        ..
                    } = attachments[index];
                    let owner = if shares_bundle {
                        origin.owner()
                    } else {
                        origin.to_string()
                    };
                    refuse(
                        &format_args!("{owner}/bundle/spacing"),
                        "the spacing must exceed the sub-conductors' diameter".into(),
                    );
                }
            }
        }
        None
    }
}
