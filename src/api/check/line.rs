//! The checked model of an overhead line.

use std::f64::consts::TAU;
use std::ops::Range as Rows;

use super::conductor::{self, Checked, Context};
use super::drive::{self, Drive};
use super::placement::{self, DROP, Hanging, Origin, Placement};
use super::{FREQUENCY, MOST_WIRES, RATING, plausibility};
use crate::api::document::Phase;
use crate::api::document::conductor::ConductorChoice;
use crate::api::document::line::{self as document, LineDocument, WireEarthing};
use crate::api::document::study::SpanPoint;
use crate::api::input::Named;
use crate::api::job::Work;
use crate::api::output::{Labels, Units};
use crate::api::pointer::Pointer;
use crate::api::problem::{Code, Problem};
use crate::api::report::{Range, Report};
use crate::physics::earth::{Earth, EarthModel};
use crate::physics::induction::{self, State};
use crate::physics::matrix::{self, ComplexMatrix, Phasors, RealMatrix};
use crate::physics::overhead::series::Series;
use crate::physics::overhead::shunt::{Shunt, ShuntModel, Transposition};
use crate::physics::overhead::{Bundle, Bundles, Layout, Position};
use crate::physics::surface_charge::{self, Charges};
use crate::physics::{Complex64, J, Solved, ZERO};

/// What a route takes from the document.
#[derive(Debug, Clone, Copy, Default)]
pub struct Needs {
    pub shunt: bool,
    pub series: bool,
    /// The route follows `sections`.
    pub sections: bool,
    /// The route works on the wires as they hang in one span: real sub-conductors over the earth, none transposed.
    pub one_span: bool,
    /// The route is about safety, and keeps the earth.
    pub earth: bool,
}

#[derive(Debug, Clone)]
pub struct Circuit {
    pub name: String,
    pub rows: Rows<usize>,
    /// Line to line, V.
    pub voltage: Option<f64>,
    /// The line current, A.
    pub current: Option<f64>,
    /// From each phase to earth, S/m.
    pub conductance: f64,
    pub rating: Option<f64>,
}

impl Circuit {
    /// Its first row, if it has three phases.
    pub fn three_phase(&self) -> Option<usize> {
        (self.rows.len() == 3).then_some(self.rows.start)
    }
}

pub struct Line {
    pub frequency: f64,
    pub units: Units,
    pub length: Option<f64>,
    pub resistivity: f64,
    pub earth_model: EarthModel,
    pub shunt_model: ShuntModel,
    pub placement: Placement,
    pub conductors: Vec<Checked>,
    pub hangings: Vec<Hanging>,
    pub layout: Layout,
    pub circuits: Vec<Circuit>,
    /// Of all rows.
    pub labels: Labels,
    pub phase_labels: Labels,
    pub drives: Vec<Drive>,
    /// The first rows of the transposed circuits.
    pub transposed: Vec<usize>,
    /// The rows of the segmented ground wires.
    pub segmented: Vec<usize>,
}

pub fn gives_current(document: &LineDocument) -> bool {
    let energized = |circuit: &document::Circuit, wire: &document::PhaseWire| {
        wire.state.or(circuit.state).is_none_or(|state| state == State::Energized)
    };
    (document.circuits.iter()).any(|circuit| {
        circuit
            .phases
            .iter()
            .any(|wire| energized(circuit, wire) && (circuit.current.is_some() || wire.current.is_some()))
    })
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
        super::name(report, at.key("name"), &name);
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
        super::name(report, at.key("name"), &self.labels[row]);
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

impl Line {
    /// Checks the document. Errors that `report` already holds are refused with those found here.
    pub fn new(document: &LineDocument, needs: Needs, report: &mut Report) -> Result<Self, Problem> {
        count_wires(document)?;
        let frequency = report.within("/frequency", document.frequency, &FREQUENCY);
        document.name.iter().for_each(|name| super::name(report, "/name", name));
        let length = document.length.map(|length| super::route_length(report, "/length", length));
        let resistivity = super::document_resistivity(report, document.earth.as_ref(), needs.series);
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
        super::distinct(report, &names, |index| format!("/circuits/{index}/name"));
        super::distinct(report, &reader.labels, |row| {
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

    pub fn angular_frequency(&self) -> f64 {
        TAU * self.frequency
    }

    pub fn earth(&self) -> Earth {
        Earth::new(self.frequency, self.resistivity)
    }

    /// The internal impedance of each conductor. Where a route lets a resistance be missing, it is so high that the
    /// sub-conductors share their current equally.
    pub fn internal_impedances(&self) -> Vec<Complex64> {
        let unknown = Complex64::from(self.frequency);
        self.conductors
            .iter()
            .map(|conductor| conductor.internal.map_or(unknown, |internal| internal.impedance()))
            .collect()
    }

    pub fn series<'a>(&'a self, layout: &'a Layout) -> Series<'a> {
        Series::new(layout, &self.segmented, &self.transposed)
    }

    /// Of the phases, Ω/m.
    pub fn impedance(&self) -> ComplexMatrix {
        self.series(&self.layout).of_phases(&self.earth(), self.earth_model, &self.internal_impedances())
    }

    pub fn shunt(&self, layout: &Layout) -> Solved<Shunt> {
        Shunt::new(layout, &self.shunt_model, &self.transposed)
    }

    /// G + jωC, S/m.
    pub fn admittance(&self, capacitance: &RealMatrix, frequency: f64) -> ComplexMatrix {
        let mut admittance = matrix::to_complex(capacitance) * (J * TAU * frequency);
        for circuit in &self.circuits {
            circuit.rows.clone().for_each(|row| admittance[(row, row)] += circuit.conductance);
        }
        admittance
    }

    pub fn shunt_work(&self, layout: &Layout) -> Work {
        let discs = layout.discs();
        let multipoles = match self.shunt_model.charges {
            Charges::Line => 0,
            Charges::Exact => surface_charge::unknowns(discs, self.shunt_model.boundary(layout)),
        };
        Work::algebra(discs.len(), 1.0, 20.0)
            + Work::algebra(multipoles, 0.3, 10.0)
            + Work::steps(multipoles * multipoles * discs.len(), 0.7)
    }

    /// At one frequency.
    pub fn series_work(&self) -> Work {
        Work::algebra(self.layout.discs().len(), 0.5, 100.0) + Work::steps(self.conductors.len(), 2000.0)
    }

    pub fn states(&self) -> Vec<State> {
        self.drives.iter().map(|drive| drive.state).collect()
    }

    pub fn victims(&self) -> Vec<usize> {
        induction::rows_where(&self.states(), |state| state != State::Energized)
    }

    /// The first rows of the three-phase circuits.
    pub fn three_phase_circuits(&self) -> Vec<usize> {
        self.circuits.iter().filter_map(Circuit::three_phase).collect()
    }

    /// The indices of the circuits with an energized phase for which `missing` holds.
    fn circuits_lacking(&self, missing: fn(&Drive) -> bool) -> impl Iterator<Item = usize> {
        let lacks = move |drive: &Drive| drive.state == State::Energized && missing(drive);
        (0..self.circuits.len()).filter(move |&index| self.drives[self.circuits[index].rows.clone()].iter().any(lacks))
    }

    /// The applied voltages, zero on dead phases. `None` when none is given; `Err` names a circuit that lacks its own.
    pub fn applied_voltages(&self) -> Result<Option<Phasors>, usize> {
        if self.drives.iter().all(|drive| drive.voltage.is_none()) {
            return Ok(None);
        }
        match self.circuits_lacking(|drive| drive.voltage.is_none()).next() {
            Some(circuit) => Err(circuit),
            None => Ok(Some(Phasors::from_iterator(
                self.drives.len(),
                self.drives.iter().map(|drive| drive.voltage.unwrap_or(ZERO)),
            ))),
        }
    }

    /// The applied currents, zero where none is given. `None` when none is.
    pub fn applied_currents(&self, report: &mut Report) -> Option<Phasors> {
        self.drives.iter().find_map(|drive| drive.current)?;
        for circuit in self.circuits_lacking(|drive| drive.current.is_none()) {
            report.assume(format_args!("/circuits/{circuit}/current"), "0 A in the phases that have none");
        }
        Some(Phasors::from_iterator(self.drives.len(), self.drives.iter().map(|drive| drive.current.unwrap_or(ZERO))))
    }

    /// Voltages and currents for a route that is about their effects, and so needs at least one of the two.
    pub fn sources(&self, report: &mut Report) -> Result<(Option<Phasors>, Option<Phasors>), Problem> {
        let Some(live) = self.circuits_lacking(|_| true).next() else {
            return Err(report.refuse("/circuits", Code::Conflict, "no phase is energized"));
        };
        let at = |circuit: usize, field: &str| format!("/circuits/{circuit}/{field}");
        let voltages = self.applied_voltages().map_err(|circuit| {
            report.refuse(
                at(circuit, "voltage"),
                Code::MissingField,
                "an energized phase needs its voltage, or another state",
            )
        })?;
        let currents = self.applied_currents(report);
        match (&voltages, &currents) {
            (None, None) => {
                return Err(report.refuse(
                    at(live, "voltage"),
                    Code::MissingField,
                    "give a voltage, a current or both",
                ));
            }
            (None, _) => report.warn(
                at(live, "voltage"),
                Code::Incomplete,
                "no voltage is given, so the electric field's part is left out",
            ),
            (_, None) => report.assume(at(live, "current"), "no current, so the magnetic field's part is left out"),
            _ => {}
        }
        Ok((voltages, currents))
    }

    /// The victims of a route that needs some.
    pub fn required_victims(&self, report: &mut Report) -> Result<Vec<usize>, Problem> {
        let victims = self.victims();
        if victims.is_empty() {
            return Err(report.refuse(
                "/circuits",
                Code::Conflict,
                "every phase is energized; set a state to floating or grounded",
            ));
        }
        Ok(victims)
    }
}
