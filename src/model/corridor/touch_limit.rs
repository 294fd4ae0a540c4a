//! The voltage that a person may bridge, under lasting load and for the time of a fault.

use crate::document::corridor as document;
use crate::document::limits::Limits;
use crate::document::line::LineDocument;
use crate::findings::Findings;
use crate::findings::problem::Code;
use crate::findings::wording::short;
use crate::physics::corridor::touch::{self, Standing, SurfaceLayer, TouchStandard};

/// s. Without a clearing time, a limit is too high only if it is so even for this one.
const QUICKEST_CLEARING: f64 = 0.05;
/// A limit that was read from a standard's curve may be off by this part.
const ROUNDING: f64 = 0.01;

#[derive(Clone)]
pub struct TouchLimit {
    /// V.
    pub voltage: f64,
    pub basis: String,
    /// Whether a fault's voltages count with their decrement factor, as IEEE 80 asks.
    pub counts_offset: bool,
    /// On bare soil, where the limit rests on a surface layer, V.
    pub without_layer: Option<f64>,
    /// Whether it is held against lasting contact, though it can only be meant for a fault.
    pub is_too_high_to_last: bool,
    /// A standard's limit with nothing under the feet, V, and its basis.
    of_body_alone: Option<(f64, String)>,
}

impl TouchLimit {
    fn plain(voltage: f64, basis: impl Into<String>) -> Self {
        Self {
            voltage,
            basis: basis.into(),
            counts_offset: false,
            without_layer: None,
            is_too_high_to_last: false,
            of_body_alone: None,
        }
    }

    /// The limit between two hands, which neither shoes nor the ground raise.
    pub fn hand_to_hand(&self) -> Self {
        let mut limit = self.clone();
        if let Some((voltage, basis)) = limit.of_body_alone.take() {
            limit.voltage = voltage;
            limit.basis = basis;
        }
        limit
    }

    pub fn under_load(document: &LineDocument, findings: &mut Findings) -> Self {
        let limits = document.limits.as_ref();
        let given = limits.and_then(|limits| limits.touch_voltage);
        let voltage = Limits::TOUCH_VOLTAGE.or_default("/limits", given, findings);
        let basis = match given {
            Some(_) => "limits.touch_voltage",
            None => "the usual limit for lasting contact",
        };
        let is_too_high_to_last = voltage > touch::LASTING;
        if is_too_high_to_last {
            let detail = format!(
                "{} V is a limit for a short fault, and lasting contact allows at most {} V; give \
                 a fault's limit as fault_touch_voltage",
                short(voltage),
                touch::LASTING
            );
            let kind = Code::Implausible.id("fault_limit_under_load");
            findings.warn("/limits/touch_voltage", kind, detail);
        }
        Self {
            is_too_high_to_last,
            ..Self::plain(voltage, basis)
        }
    }

    /// `soil` is the lowest resistivity of the surface, Ω·m.
    pub fn in_fault(
        document: &LineDocument,
        clearing_time: Option<f64>,
        soil: f64,
        findings: &mut Findings,
    ) -> Self {
        let nothing = Limits::default();
        let limits = document.limits.as_deref().unwrap_or(&nothing);
        let of_standard = [
            ("standard", limits.standard.is_some()),
            ("surface_layer", limits.surface_layer.is_some()),
            ("footwear", limits.footwear.is_some()),
        ];
        let own =
            Limits::FAULT_TOUCH_VOLTAGE.optional("/limits", limits.fault_touch_voltage, findings);
        if let Some(voltage) = own {
            findings.ignore("/limits", &of_standard, "fault_touch_voltage is the limit");
            let at = "/limits/fault_touch_voltage";
            warn_of_lax_limit(at, voltage, limits, clearing_time, soil, findings);
            return Self::plain(voltage, "limits.fault_touch_voltage");
        }
        let follows_standard = limits.standard.is_some() || limits.touch_voltage.is_none();
        match clearing_time {
            Some(time) if follows_standard => return of_a_standard(limits, time, soil, findings),
            None if limits.standard.is_some() => findings.error(
                "/fault/clearing_time",
                Code::MissingField,
                "the standard's limit needs the clearing time",
            ),
            _ => {}
        }
        let why = "it belongs to a standard's limit, with a clearing time";
        findings.ignore("/limits", &of_standard, why);
        let voltage = Limits::TOUCH_VOLTAGE.or_default("/limits", limits.touch_voltage, findings);
        let at = "/limits/touch_voltage";
        warn_of_lax_limit(at, voltage, limits, clearing_time, soil, findings);
        let basis = match limits.touch_voltage {
            Some(_) => "limits.touch_voltage, for lack of a fault_touch_voltage or a standard",
            None => "lasting contact, for lack of fault.clearing_time",
        };
        Self::plain(voltage, basis)
    }
}

/// Warns where the document's own limit `voltage` is above the standard's for the clearing time.
fn warn_of_lax_limit(
    at: &str,
    voltage: f64,
    limits: &Limits,
    clearing_time: Option<f64>,
    soil: f64,
    findings: &mut Findings,
) {
    let time = clearing_time.unwrap_or(QUICKEST_CLEARING);
    let standard = of_a_standard(limits, time, soil, &mut Findings::default());
    if voltage > standard.voltage * (1.0 + ROUNDING) {
        let detail = format!(
            "your limit of {} V is above the {} V of {}; a pass holds only against your limit",
            short(voltage),
            short(standard.voltage),
            standard.basis
        );
        findings.warn(at, Code::Implausible.id("limit_above_standard"), detail);
    }
}

fn surface_layer(written: &document::SurfaceLayer, findings: &mut Findings) -> SurfaceLayer {
    let at = "/limits/surface_layer";
    SurfaceLayer {
        resistivity: document::SurfaceLayer::RESISTIVITY.read(at, written.resistivity, findings),
        thickness: document::SurfaceLayer::THICKNESS.read(at, written.thickness, findings),
    }
}

fn of_a_standard(limits: &Limits, time: f64, soil: f64, findings: &mut Findings) -> TouchLimit {
    let standard = findings.or_assume(
        limits.standard,
        TouchStandard::En50522Of2022,
        "/limits/standard",
        "The touch-voltage limit is that of EN 50522:2022 for the clearing time.",
    );
    if standard.is_ieee_80() {
        let given = [("footwear", limits.footwear.is_some())];
        findings.ignore("/limits", &given, "IEEE 80 counts no shoes");
        if !(0.03..=3.0).contains(&time) {
            findings.warn(
                "/fault/clearing_time",
                Code::ModelLimit.id("time_outside_ieee_80"),
                "IEEE 80's limit rests on tests with short shocks, and is doubtful for this time",
            );
        }
    }
    let written_layer = limits.surface_layer.as_ref();
    let standing = Standing {
        soil,
        surface_layer: written_layer.map(|layer| surface_layer(layer, findings)),
        footwear: Limits::FOOTWEAR.or_default("/limits", limits.footwear, findings),
    };
    if standard.is_ieee_80() || written_layer.is_some() {
        let detail = format_args!(
            "The limit is for a person over soil of {} ohm·m, the lowest along the route.",
            short(soil)
        );
        findings.assume("/earth/resistivity", detail);
    }
    let on_bare_soil = Standing {
        surface_layer: None,
        ..standing
    };
    let mut basis = format!("{}, cleared in {} s", standard.title(), short(time));
    let body_alone = Standing {
        soil: 0.0,
        surface_layer: None,
        footwear: 0.0,
    };
    let of_body_alone = (
        standard.limit(time, body_alone),
        format!("{basis}, hand to hand"),
    );
    if written_layer.is_some() {
        basis += ", on the surface layer";
    }
    if standing.footwear > 0.0 && !standard.is_ieee_80() {
        basis += ", in shoes";
    }
    TouchLimit {
        counts_offset: standard.is_ieee_80(),
        of_body_alone: Some(of_body_alone),
        without_layer: written_layer.map(|_| standard.limit(time, on_bare_soil)),
        ..TouchLimit::plain(standard.limit(time, standing), basis)
    }
}
