//! From a line document to the checked model.

use super::plausibility;
use super::{Circuit, Line, Needs};
use crate::document::Phase;
use crate::document::conductor::ConductorChoice;
use crate::document::line::{self as document, LineDocument, WireEarthing};
use crate::document::study::SpanPoint;
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Problem};
use crate::findings::report::Report;
use crate::input::Named;
use crate::input::range::Range;
use crate::model::conductor::{self, Checked, Context};
use crate::model::line::drive::{self, Drive};
use crate::model::line::placement::{self, DROP, Hanging, Origin, Placement};
use crate::model::{self, FREQUENCY, MOST_WIRES, RATING};
use crate::physics::earth::EarthModel;
use crate::physics::overhead::shunt::{ShuntModel, Transposition};
use crate::physics::overhead::{Bundle, Bundles, Position};
use crate::physics::surface_charge::Charges;

impl Line {
    /// Checks the document. Errors that `report` already holds are refused with those found here.
    pub fn new(document: &LineDocument, needs: Needs, report: &mut Report) -> Result<Self, Problem> {
        count_wires(document)?;
        let frequency = report.within("/frequency", document.frequency, &FREQUENCY);
        document.name.iter().for_each(|name| model::name(report, "/name", name));
        let length = document.length.map(|length| model::route_length(report, "/length", length));
        let resistivity = model::document_resistivity(report, document.earth.as_ref(), needs.series);
        let earth_model = match (document.model.and_then(|model| model.earth), needs.series) {
            (given, true) => report.or_assume(given, EarthModel::Carson, "/model/earth", "carson: the integral itself"),
            (given, false) => given.unwrap_or(EarthModel::Carson),
        };
        if document.circuits.is_empty() {
            report.error("/circuits", Code::OutOfRange, "a line needs at least one circuit");
        }
        if document.sections.is_some() && !needs.sections {
            report.warn(
                "/sections",
                Code::Ignored,
                "this route works on the document's own cross-section, and not on its sections",
            );
        }

        let mut reader = Reader {
            document,
            context: Context { frequency, series: needs.series },
            needs,
            choices: Vec::new(),
            conductors: Vec::new(),
            hangings: Vec::with_capacity(8),
            labels: Vec::with_capacity(8),
            drives: Vec::with_capacity(8),
            transposed: Vec::new(),
            segmented: Vec::new(),
        };
        let circuits: Vec<Circuit> = document
            .circuits
            .iter()
            .enumerate()
            .map(|(index, circuit)| reader.circuit(index, circuit, report))
            .collect();
        let phases = reader.labels.len();
        for (index, wire) in document.ground_wires.iter().flatten().enumerate() {
            reader.ground_wire(index, wire, report);
        }
        let names: Vec<String> = circuits.iter().map(|circuit| circuit.name.clone()).collect();
        model::distinct(report, &names, |index| format!("/circuits/{index}/name"));
        model::distinct(report, &reader.labels, |row| {
            match circuits.iter().position(|circuit| circuit.rows.contains(&row)) {
                Some(circuit) => format!("/circuits/{circuit}/name"),
                None => format!("/ground_wires/{}/name", row - phases),
            }
        });

        let shunt_model = reader.shunt_model(report);
        let placement = reader.placement(phases, shunt_model.ground_plane, report);
        let layout = placement.layout(&reader.hangings, None, report);
        report.settle()?;
        let Reader { conductors, hangings, labels, drives, transposed, segmented, .. } = reader;
        let line = Self {
            frequency,
            units: document.units.unwrap_or_default(),
            length,
            resistivity,
            earth_model,
            shunt_model,
            placement,
            conductors,
            hangings,
            layout: layout.ok_or(crate::physics::Unsolvable)?,
            circuits,
            phase_labels: labels[..phases].into(),
            labels: labels.into(),
            drives,
            transposed,
            segmented,
        };
        plausibility::of_line(&line, needs, report);
        Ok(line)
    }
}

fn count_wires(document: &LineDocument) -> Result<(), Problem> {
    let size = |bundle: Option<&document::Bundle>| bundle.map_or(1, |bundle| bundle.count.0.clamp(1, 32));
    let of_circuit = |circuit: &document::Circuit| {
        circuit.phases.iter().map(|wire| size(wire.bundle.as_ref().or(circuit.bundle.as_ref()))).sum::<usize>().max(1)
    };
    let phases: usize = document.circuits.iter().map(of_circuit).sum();
    let wires = phases + document.ground_wires.iter().flatten().map(|wire| size(wire.bundle.as_ref())).sum::<usize>();
    if wires > MOST_WIRES {
        let at = if 2 * phases >= wires { "/circuits" } else { "/ground_wires" };
        return Err(Problem::new(
            at,
            Code::TooMany,
            format!("the line has {wires} wires, and the limit is {MOST_WIRES}"),
        ));
    }
    Ok(())
}

/// The lists that grow while circuits and ground wires are read.
struct Reader<'a> {
    document: &'a LineDocument,
    context: Context,
    needs: Needs,
    choices: Vec<&'a ConductorChoice>,
    conductors: Vec<Checked>,
    hangings: Vec<Hanging>,
    labels: Vec<String>,
    drives: Vec<Drive>,
    transposed: Vec<usize>,
    segmented: Vec<usize>,
}

impl<'a> Reader<'a> {
    /// The index of a conductor, which is checked on its first use. `owner` holds the choice.
    fn conductor(&mut self, choice: &'a ConductorChoice, owner: &Pointer, report: &mut Report) -> usize {
        let same = |other: &&ConductorChoice| match (choice, other) {
            (ConductorChoice::Named(name), ConductorChoice::Named(other)) => name == other,
            _ => std::ptr::eq(choice, *other),
        };
        self.choices.iter().position(same).unwrap_or_else(|| {
            let library = self.document.conductors.as_ref().map_or(&[][..], |named| &named.0);
            self.conductors.push(conductor::check(choice, library, &owner.key("conductor"), self.context, report));
            self.choices.push(choice);
            self.choices.len() - 1
        })
    }

    fn circuit(&mut self, index: usize, circuit: &'a document::Circuit, report: &mut Report) -> Circuit {
        let circuits = Pointer::At("/circuits");
        let at = circuits.index(index);
        let name = circuit.name.clone().unwrap_or_else(|| format!("L{}", index + 1));
        model::name(report, at.key("name"), &name);
        let letters: Vec<Phase> =
            Phase::all().filter(|&letter| circuit.phases.iter().any(|wire| wire.phase == letter)).collect();
        if letters.is_empty() {
            report.error(at.key("phases"), Code::OutOfRange, "a circuit needs at least one phase");
        }
        let rows = self.labels.len()..self.labels.len() + letters.len();
        self.labels.extend(letters.iter().map(|letter| [name.as_str(), ".", letter.name()].concat()));
        self.drives.extend(drive::of_circuit(circuit, &letters, &at, report));
        match circuit.transposed {
            Some(true) if letters.len() != 3 => {
                report.error(at.key("transposed"), Code::Conflict, "only three phases can be transposed")
            }
            Some(true) if self.needs.one_span => {
                report.assume(at.key("transposed"), "the span in which the phases hang as listed")
            }
            Some(true) => self.transposed.push(rows.start),
            _ => {}
        }

        let shared_bundle = placement::bundle(report, &at, circuit.bundle.as_ref());
        let shared_sag = report.optional(at.key("sag"), circuit.sag, &DROP);
        let shared_insulator = report.optional(at.key("insulator_length"), circuit.insulator_length, &DROP);
        if self.needs.earth && shared_sag.is_none() && circuit.phases.iter().all(|wire| wire.sag.is_none()) {
            report.assume(at.key("sag"), "0: the wires keep their height along the span");
        }
        let mut ratings = [Some(0.0); 3];
        let phases = at.key("phases");
        for (position, wire) in circuit.phases.iter().enumerate() {
            let own = phases.index(position);
            let conductor = match (&wire.conductor, &circuit.conductor) {
                (Some(choice), _) => self.conductor(choice, &own, report),
                (None, Some(choice)) => self.conductor(choice, &at, report),
                (None, None) => {
                    report.error(
                        at.key("conductor"),
                        Code::MissingField,
                        "name a conductor on the circuit or on each phase",
                    );
                    continue;
                }
            };
            if self.needs.series && !self.needs.one_span {
                self.conductors[conductor].require_resistance(report);
            }
            let offset = letters.iter().position(|&letter| letter == wire.phase).unwrap_or(0);
            let bundle =
                placement::bundle(report, &own, wire.bundle.as_ref()).or(shared_bundle).unwrap_or(Bundle::SINGLE);
            let Checked { radius, rating, .. } = self.conductors[conductor];
            ratings[offset] = ratings[offset].zip(rating).map(|(sum, each)| sum + each * bundle.count as f64);
            let centre = placement::point(report, &own, wire.x, wire.height);
            self.hangings.push(Hanging {
                attached: Position { centre, radius, bundle, conductor, row: rows.start + offset },
                insulator_length: report
                    .optional(own.key("insulator_length"), wire.insulator_length, &DROP)
                    .or(shared_insulator)
                    .unwrap_or(0.0),
                sag: report.optional(own.key("sag"), wire.sag, &DROP).or(shared_sag).unwrap_or(0.0),
                origin: Origin::Phase { circuit: index, index: position },
                shares_bundle: wire.bundle.is_none(),
            });
        }
        let weakest = ratings[..letters.len()]
            .iter()
            .try_fold(f64::INFINITY, |lowest, rating| rating.map(|rating| rating.min(lowest)));
        let voltage = circuit.voltage.map(|voltage| voltage.value).filter(|&voltage| voltage > 0.0);
        Circuit {
            conductance: conductance(circuit, voltage, letters.len(), &at, report),
            rating: report.optional(at.key("rating"), circuit.rating, &RATING).or(weakest),
            current: circuit.current.map(|current| current.value).filter(|&current| current > 0.0),
            name,
            rows,
            voltage,
        }
    }

    fn ground_wire(&mut self, index: usize, wire: &'a document::GroundWire, report: &mut Report) {
        let wires = Pointer::At("/ground_wires");
        let at = wires.index(index);
        let row = self.labels.len();
        self.labels.push(wire.name.clone().unwrap_or_else(|| format!("g{}", index + 1)));
        model::name(report, at.key("name"), &self.labels[row]);
        let conductor = self.conductor(&wire.conductor, &at, report);
        let segmented = wire.earthing == Some(WireEarthing::Segmented);
        if segmented {
            self.segmented.push(row);
        }
        if self.needs.series && !(segmented && self.needs.one_span) {
            self.conductors[conductor].require_resistance(report);
        }
        let centre = placement::point(report, &at, wire.x, wire.height);
        let bundle = placement::bundle(report, &at, wire.bundle.as_ref()).unwrap_or(Bundle::SINGLE);
        self.hangings.push(Hanging {
            attached: Position { centre, radius: self.conductors[conductor].radius, bundle, conductor, row },
            insulator_length: report.optional(at.key("insulator_length"), wire.insulator_length, &DROP).unwrap_or(0.0),
            sag: report.optional(at.key("sag"), wire.sag, &DROP).unwrap_or(0.0),
            origin: Origin::GroundWire(index),
            shares_bundle: false,
        });
    }

    fn placement(&self, phases: usize, ground_plane: bool, report: &mut Report) -> Placement {
        let model = self.document.model.unwrap_or_default();
        let sags = self.hangings.iter().any(|hanging| hanging.sag > 0.0);
        let sag_factor = match report.optional("/model/sag_factor", model.sag_factor, &Range::new(0.0, 1.0, "")) {
            _ if self.needs.one_span && self.document.span_point == Some(SpanPoint::Midspan) => 1.0,
            given if sags => {
                report.or_assume(given, 2.0 / 3.0, "/model/sag_factor", "2/3 of the sag lowers the mean height")
            }
            _ => 0.0,
        };
        let bundles =
            match self.hangings.iter().any(|hanging| hanging.attached.bundle.count > 1) && !self.needs.one_span {
                true => report.or_assume(
                    model.bundles,
                    Bundles::Exact,
                    "/model/bundles",
                    "exact: each sub-conductor, then reduced",
                ),
                false => Bundles::Exact,
            };
        Placement { phases, sag_factor, bundles, grounded: ground_plane || self.needs.series }
    }

    fn shunt_model(&self, report: &mut Report) -> ShuntModel {
        let model = self.document.model.unwrap_or_default();
        let allowance = report.optional("/model/tower_allowance", model.tower_allowance, &Range::new(0.0, 0.5, ""));
        let mut shunt = ShuntModel { tower_allowance: allowance.unwrap_or(0.0), ..ShuntModel::default() };
        match model.ground_plane {
            Some(false) if self.needs.earth => {
                report.warn("/model/ground_plane", Code::Ignored, "this route always counts the earth")
            }
            Some(false) => shunt.ground_plane = false,
            _ => {}
        }
        if self.needs.one_span {
            return ShuntModel { charges: Charges::Exact, ..ShuntModel::default() };
        }
        if self.needs.shunt {
            shunt.charges =
                report.or_assume(model.charges, Charges::Line, "/model/charges", "line: a line charge on each axis");
            if !self.transposed.is_empty() {
                let detail = "capacitance: the Maxwell matrix is averaged";
                shunt.transposition =
                    report.or_assume(model.transposition, Transposition::Capacitance, "/model/transposition", detail);
            }
            if !shunt.ground_plane && self.labels.len() == 1 {
                report.error(
                    "/model/ground_plane",
                    Code::Conflict,
                    "without the earth, a single phase has no capacitance",
                );
            }
        }
        shunt
    }
}

fn conductance(
    circuit: &document::Circuit,
    voltage: Option<f64>,
    phases: usize,
    at: &Pointer,
    report: &mut Report,
) -> f64 {
    let given = report.optional(at.key("conductance"), circuit.conductance, &Range::new(0.0, 1.0, "S/m"));
    let loss = report.optional(at.key("corona_loss"), circuit.corona_loss, &Range::new(0.0, 1e4, "W/m"));
    match (given, loss, voltage) {
        (Some(_), Some(_), _) => {
            report.error(at.key("corona_loss"), Code::Conflict, "give either conductance or corona_loss")
        }
        (None, Some(_), None) => {
            report.error(at.key("voltage"), Code::MissingField, "corona_loss needs the circuit's voltage")
        }
        (None, Some(loss), Some(voltage)) => return 3.0 * loss / (phases as f64 * voltage * voltage),
        (_, None, _) => {}
    }
    given.unwrap_or(0.0)
}
