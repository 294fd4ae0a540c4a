//! The checked model of a cable: its design, and the system that it is laid in.

mod design;
mod layers;
mod trench;

pub use self::design::{Design, Dielectrics};
pub use self::layers::Ring;
use self::layers::Setting;
pub use self::trench::Trench;
use crate::document::cable::{CableDocument, Construction};
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Problem};
use crate::findings::report::Report;
use crate::findings::wording::short;
use crate::input::Named;
use crate::model::conductor::{self, Context};
use crate::model::line::Circuit;
use crate::model::{self, CURRENT, FREQUENCY, RATING, VOLTAGE};
use crate::output::Units;
use crate::physics::matrix::ComplexMatrix;

pub struct Cable {
    pub frequency: f64,
    pub units: Units,
    pub voltage: Option<f64>,
    pub current: Option<f64>,
    pub rating: Option<f64>,
    pub length: Option<f64>,
    pub design: Design,
    /// `None` when the document does not say how single cores lie, or tells no resistance.
    pub trench: Option<Trench>,
}

impl Cable {
    /// `series_required`: the route has no answer without the impedances.
    pub fn new(document: &CableDocument, series_required: bool, report: &mut Report) -> Result<Self, Problem> {
        let frequency = report.within("/frequency", document.frequency, &FREQUENCY);
        document.name.iter().for_each(|name| model::name(report, "/name", name));
        let voltage = report.optional("/voltage", document.voltage, &VOLTAGE).filter(|&voltage| voltage > 0.0);
        refuse_foreign_fields(document, report);
        let core_count = core_count(document, report);
        let laid = document.positions.is_some() || document.layout.is_some();
        let sized = document.construction != Construction::Unscreened || document.layers.is_some();
        let conductor = conductor::check(
            &document.conductor,
            &[],
            &Pointer::At("/conductor"),
            Context { frequency, series: true },
            report,
        );
        let series = laid || core_count > 1 && sized && (series_required || conductor.internal.is_some());
        if series {
            conductor.require_resistance(report);
        } else if series_required {
            let (at, detail) = if sized {
                ("/layout", "give a layout or positions")
            } else {
                ("/layers", "give the cores' insulation")
            };
            report.error(at, Code::MissingField, format!("this route needs the cable's impedance: {detail}"));
        }
        let stated_rating = conductor.rating.filter(|_| document.conductor.states_rating());
        let setting = Setting { conductor: Context { frequency, series }, voltage, insulates: true };
        let design = design::read(document, conductor, core_count, setting, report);
        if let Some(voltage) = voltage.filter(|&voltage| voltage < 1000.0 && thick(&design)) {
            let detail = format!(
                "{} V is low for this insulation; a bare number is in volts, so write kV if you mean them",
                short(voltage)
            );
            report.warn("/voltage", Code::Implausible, detail);
        }
        let length = document.length.map(|length| model::route_length(report, "/length", length));
        let trench = if series { Trench::new(document, &design, frequency, length, report) } else { None };
        if !series && (document.ground_wires.is_some() || length.is_some() || document.current.is_some()) {
            report.warn(
                "/layout",
                Code::Incomplete,
                "impedances, screen currents and the two-port need a layout or positions, and a resistance",
            );
        }
        let cable = Self {
            frequency,
            units: document.units.unwrap_or_default(),
            voltage,
            current: report.optional("/current", document.current, &CURRENT).filter(|&current| current > 0.0),
            rating: report.optional("/rating", document.rating, &RATING).or(stated_rating),
            length,
            design,
            trench,
        };
        report.settle()?;
        Ok(cable)
    }

    /// The rows of each circuit. Without a layout it is one circuit of three phases.
    pub fn circuit_rows(&self) -> Vec<std::ops::Range<usize>> {
        match &self.trench {
            Some(trench) => trench.circuits.iter().map(|circuit| circuit.rows.clone()).collect(),
            None => std::iter::once(0..3).collect(),
        }
    }

    /// The circuits that are laid.
    pub fn circuits(&self) -> Vec<Circuit> {
        let Self { voltage, current, rating, .. } = *self;
        let laid = self.trench.iter().flat_map(|trench| &trench.circuits);
        laid.map(|laid| Circuit {
            name: laid.name.clone(),
            rows: laid.rows.clone(),
            voltage,
            current,
            conductance: 0.0,
            rating,
        })
        .collect()
    }

    /// The capacitance for a route that has no answer without it.
    pub fn required_capacitance(&self) -> Result<ComplexMatrix, Problem> {
        let missing = || {
            Problem::new(
                "/measured",
                Code::MissingField,
                "this route needs the measured capacitance of an unscreened cable",
            )
        };
        self.design.capacitance(&self.circuit_rows())?.ok_or_else(missing)
    }
}

fn thick(design: &Design) -> bool {
    matches!(design.dielectrics, Dielectrics::Coaxial | Dielectrics::Belted(_))
        && design
            .cores
            .first()
            .is_some_and(|core| core.stack.outer_radius - core.conductor.radius > 5e-3 || core.stack.rings.is_empty())
}

fn refuse_foreign_fields(document: &CableDocument, report: &mut Report) {
    use Construction::{SingleCore, ThreeCoreBelted, ThreeCoreScreened, Unscreened};
    let kind = document.construction;
    for (field, given, belongs, hint) in [
        (
            "/layers",
            document.layers.is_some(),
            kind != ThreeCoreBelted,
            "; its screen and all outside it go in common_layers",
        ),
        ("/belt", document.belt.is_some(), kind == ThreeCoreBelted, ""),
        ("/common_layers", document.common_layers.is_some(), kind != SingleCore, ""),
        ("/core_spacing", document.core_spacing.is_some(), matches!(kind, ThreeCoreScreened | Unscreened), ""),
        ("/cores", document.cores.is_some(), kind == Unscreened, ""),
        ("/neutral", document.neutral.is_some(), kind == Unscreened, "; a bare neutral goes in ground_wires"),
        ("/measured", document.measured.is_some(), kind == Unscreened, ""),
    ] {
        if given && !belongs {
            report.error(
                field,
                Code::Conflict,
                format!("the construction {} has no {}{hint}", kind.name(), &field[1..]),
            );
        }
    }
}

fn core_count(document: &CableDocument, report: &mut Report) -> usize {
    let by_phase = document.positions.iter().flatten().any(|position| position.phase.is_some())
        || document.layout.as_ref().is_some_and(|layout| layout.formation.is_some());
    match (document.construction, document.cores.map(|cores| cores.0), &document.neutral) {
        (Construction::SingleCore, ..) => 1,
        (Construction::ThreeCoreBelted | Construction::ThreeCoreScreened, ..) => 3,
        (_, None | Some(4), Some(_)) | (_, Some(4), None) => 4,
        (_, Some(count @ (1 | 3)), None) => count,
        (_, None, None) if by_phase => 1,
        (_, None, None) => report.or_assume(None, 3, "/cores", "three cores, no neutral"),
        _ => {
            report.error("/cores", Code::OutOfRange, "an unscreened cable has 1 or 3 cores, or 4 with a neutral");
            3
        }
    }
}
