//! Reads the circuits and ground wires of a line document.

use std::ops::Range;

use super::excitation::{self, Excitation};
use super::placement::{self, Attachment, Origin};
use super::{Circuit, Purpose, ratings};
use crate::document::conductor::ConductorChoice;
use crate::document::line::{self as document, GroundWire, LineDocument, PhaseWire, WireEarthing};
use crate::findings::pointer::Pointer;
use crate::findings::problem::Code;
use crate::findings::{Findings, NO_EFFECT, wording};
use crate::input::Named;
use crate::model;
use crate::model::conductor::{self, Checked, Context, Role};
use crate::physics::Complex64;
use crate::physics::overhead::{Bundle, Position};

/// The lists that grow while circuits and ground wires are read, as `Line` describes them.
pub struct Wires {
    pub conductors: Vec<Checked>,
    pub circuits: Vec<Circuit>,
    pub attachments: Vec<Attachment>,
    pub labels: Vec<String>,
    pub excitations: Vec<Excitation>,
    pub transposed: Vec<usize>,
    pub segmented: Vec<usize>,
    pub of_default_system: Vec<usize>,
}

/// What a circuit gives to each phase that has none of its own.
struct Shared {
    bundle: Option<Bundle>,
    sag: f64,
    insulator_length: f64,
}

pub struct Reader<'a> {
    document: &'a LineDocument,
    context: Context,
    purpose: Purpose,
    /// The choice behind each of the conductors.
    choices: Vec<&'a ConductorChoice>,
    wires: Wires,
}

impl<'a> Reader<'a> {
    pub fn read(
        document: &'a LineDocument,
        purpose: Purpose,
        frequency: f64,
        findings: &mut Findings,
    ) -> Wires {
        let ground_wires = document.ground_wires.as_deref().unwrap_or_default();
        let phases: usize = document
            .circuits
            .iter()
            .map(|circuit| circuit.phases.len())
            .sum();
        let mut reader = Reader {
            document,
            context: Context {
                frequency,
                series: purpose.takes_series(document),
                role: Role::Overhead,
                heated: document.weather.is_some(),
            },
            purpose,
            choices: Vec::with_capacity(2),
            wires: Wires {
                conductors: Vec::with_capacity(2),
                circuits: Vec::with_capacity(document.circuits.len()),
                attachments: Vec::with_capacity(phases + ground_wires.len()),
                labels: Vec::with_capacity(phases + ground_wires.len()),
                excitations: Vec::with_capacity(phases),
                transposed: Vec::new(),
                segmented: Vec::new(),
                of_default_system: Vec::new(),
            },
        };
        if document.circuits.is_empty() {
            let detail = "a line needs at least one circuit";
            findings.error("/circuits", Code::OutOfRange, detail);
        }
        for (index, circuit) in document.circuits.iter().enumerate() {
            reader.circuit(index, circuit, findings);
        }
        for (index, wire) in ground_wires.iter().enumerate() {
            reader.ground_wire(index, wire, findings);
        }
        reader.refuse_equal_names(findings);
        reader.warn_of_unused_conductors(findings);
        reader.wires
    }

    fn refuse_equal_names(&self, findings: &mut Findings) {
        let Wires {
            circuits,
            labels,
            excitations,
            ..
        } = &self.wires;
        let names = circuits.iter().map(|circuit| &circuit.name);
        model::distinct(findings, names, |index| format!("/circuits/{index}/name"));
        model::distinct(findings, labels, |row| {
            match circuits
                .iter()
                .position(|circuit| circuit.rows.contains(&row))
            {
                Some(circuit) => format!("/circuits/{circuit}/name"),
                None => format!("/ground_wires/{}/name", row - excitations.len()),
            }
        });
    }

    /// A document may carry a library of conductors. One that is unused while the catalogue's
    /// stands in is a slip.
    fn warn_of_unused_conductors(&self, findings: &mut Findings) {
        /// Bytes. A longer key is not worth repeating in a pointer.
        const LONGEST_KEY: usize = 400;
        let keys = || self.library().iter().map(|(key, _)| key.as_str());
        let used = || self.choices.iter().filter_map(|choice| choice.name());
        if used().all(|name| keys().any(|key| key == name)) {
            return;
        }
        for key in keys() {
            if key.len() <= LONGEST_KEY && used().all(|name| name != key) {
                let all = Pointer::At("/conductors");
                findings.warn(all.key(key), NO_EFFECT, "no wire is made of this conductor");
            }
        }
    }

    fn library(&self) -> &'a conductor::Library {
        let conductors = self.document.conductors.as_ref();
        conductors.map_or(&[], |named| &named.0)
    }

    /// The index of a conductor, which is checked on its first use. `owner` holds the choice.
    fn conductor(
        &mut self,
        choice: &'a ConductorChoice,
        owner: &Pointer,
        findings: &mut Findings,
    ) -> usize {
        let same = |other: &&ConductorChoice| {
            std::ptr::eq(choice, *other) || choice.name().is_some() && choice.name() == other.name()
        };
        if let Some(known) = self.choices.iter().position(same) {
            return known;
        }
        let at = owner.key("conductor");
        let checked = conductor::check(choice, self.library(), &at, self.context, findings);
        self.wires.conductors.push(checked);
        self.choices.push(choice);
        self.choices.len() - 1
    }

    fn circuit(&mut self, index: usize, circuit: &'a document::Circuit, findings: &mut Findings) {
        let all = Pointer::At("/circuits");
        let at = all.index(index);
        if let Some(name) = &circuit.name {
            model::name(findings, at.key("name"), name);
        }
        let name = circuit.name_at(index);
        let letters = excitation::letters(circuit, &at, findings);
        let first = self.wires.labels.len();
        let rows = first..first + letters.len();
        for letter in letters {
            let mut label = String::with_capacity(name.len() + 2);
            label.push_str(&name);
            label.push('.');
            label.push_str(letter.name());
            self.wires.labels.push(label);
        }
        let feed = excitation::Feed::read(circuit, letters, &at, findings);
        for position in 0..letters.len() {
            let excitation = feed.of_phase(position, &at, findings);
            self.wires.excitations.push(excitation);
        }
        if feed.rests_on_default_system() {
            self.wires.of_default_system.push(index);
        }
        self.transpose(circuit, &rows, &at, findings);
        self.assume_current_angle(circuit, &at, findings);

        let shared = self.shared(circuit, &at, findings);
        for (position, wire) in circuit.phases.iter().enumerate() {
            let earlier_letters = letters.iter().filter(|&&letter| letter < wire.phase);
            let row = first + earlier_letters.count();
            self.phase_wire(circuit, position, row, &shared, &at, findings);
        }
        let conductance = feed.conductance(&at, findings);
        let ratings = ratings::of_circuit(circuit, &self.wires, &rows, &at, findings);
        self.wires.circuits.push(Circuit {
            name,
            rows,
            voltage: feed.voltage.filter(|&voltage| voltage > 0.0),
            current: feed.current.filter(|&current| current > 0.0),
            conductance,
            rating: ratings.normal,
            emergency_rating: ratings.emergency,
        });
    }

    fn transpose(
        &mut self,
        circuit: &document::Circuit,
        rows: &Range<usize>,
        at: &Pointer,
        findings: &mut Findings,
    ) {
        let at = at.key("transposed");
        // Transposition changes the matrices, and leaves a line model's sequence values alone.
        let shows_matrices = matches!(self.purpose, Purpose::Capacitance | Purpose::Impedance);
        match circuit.transposed {
            Some(true) if rows.len() != 3 => {
                findings.error(at, Code::Conflict, "only three phases can be transposed");
            }
            Some(true) if self.purpose.is_of_one_span() => {
                findings.assume(at, "The span is one in which the phases hang as listed.");
            }
            Some(true) if self.purpose.has_victims() => {
                let detail = "a victim lies beside one stretch and not beside an average, so the \
                              wires are taken as listed; describe the transposition by sections \
                              in an earthing study";
                findings.warn(at, Code::Ignored.id("transposition_not_averaged"), detail);
            }
            Some(true) => self.wires.transposed.push(rows.start),
            None if rows.len() == 3 && shows_matrices => {
                findings.assume(at, "The circuit is not transposed.");
            }
            _ => {}
        }
    }

    /// Two loaded circuits whose power flows in opposite directions have other fields, and induce
    /// other voltages.
    fn assume_current_angle(
        &self,
        circuit: &document::Circuit,
        at: &Pointer,
        findings: &mut Findings,
    ) {
        let matters = self.purpose.has_victims() || self.purpose.is_of_one_span();
        let is_unturned = circuit.current.is_some() && circuit.current_angle_deg.is_none();
        let mut earlier = self.wires.circuits.iter();
        if matters && is_unturned && earlier.any(|other| other.current.is_some()) {
            let detail = "The current of phase a is at 0°; 180 turns the flow around.";
            findings.assume(at.key("current_angle_deg"), detail);
        }
    }

    fn shared(&self, circuit: &document::Circuit, at: &Pointer, findings: &mut Findings) -> Shared {
        let all_have = |own: fn(&PhaseWire) -> bool| circuit.phases.iter().all(own);
        let all_have_sag = all_have(|wire| wire.sag.is_some());
        let overridden = [
            (
                "conductor",
                circuit.conductor.is_some() && all_have(|wire| wire.conductor.is_some()),
            ),
            (
                "bundle",
                circuit.bundle.is_some() && all_have(|wire| wire.bundle.is_some()),
            ),
            ("sag", circuit.sag.is_some() && all_have_sag),
            (
                "insulator_length",
                circuit.insulator_length.is_some()
                    && all_have(|wire| wire.insulator_length.is_some()),
            ),
        ];
        findings.ignore(at, &overridden, "every phase has its own");
        let tells_sag = circuit.sag.is_some() || circuit.stringing.is_some() || all_have_sag;
        if self.purpose.takes_shunt() && !tells_sag {
            findings.assume(at.key("sag"), "The wires keep their height along the span.");
        }
        let bundle = placement::bundle(findings, at, circuit.bundle.as_ref());
        let sag = document::Circuit::SAG.optional(at, circuit.sag, findings);
        let insulator_length =
            document::Circuit::INSULATOR_LENGTH.or_default(at, circuit.insulator_length, findings);
        Shared {
            bundle,
            sag: sag.unwrap_or(0.0),
            insulator_length,
        }
    }

    fn position(
        &self,
        centre: Complex64,
        conductor: usize,
        bundle: Option<Bundle>,
        row: usize,
    ) -> Position {
        let checked = &self.wires.conductors[conductor];
        Position {
            centre,
            radius: checked.radius,
            covering: checked.covering,
            bundle: bundle.unwrap_or(Bundle::SINGLE),
            conductor,
            row,
        }
    }

    fn phase_wire(
        &mut self,
        circuit: &'a document::Circuit,
        index: usize,
        row: usize,
        shared: &Shared,
        circuit_at: &Pointer,
        findings: &mut Findings,
    ) {
        let wire = &circuit.phases[index];
        let phases = circuit_at.key("phases");
        let at = phases.index(index);
        let conductor = match (&wire.conductor, &circuit.conductor) {
            (Some(choice), _) => self.conductor(choice, &at, findings),
            (None, Some(choice)) => self.conductor(choice, circuit_at, findings),
            (None, None) => {
                let detail = "name a conductor on the circuit or on each phase";
                return findings.error(circuit_at.key("conductor"), Code::MissingField, detail);
            }
        };
        if self.context.series && !self.purpose.is_of_one_span() {
            self.wires.conductors[conductor].require_resistance(findings);
        }
        let bundle = placement::bundle(findings, &at, wire.bundle.as_ref()).or(shared.bundle);
        let insulator_length =
            PhaseWire::INSULATOR_LENGTH.optional(at, wire.insulator_length, findings);
        let centre = placement::point(findings, &at, wire.x, wire.height);
        let sag = PhaseWire::SAG.optional(at, wire.sag, findings);
        self.wires.attachments.push(Attachment {
            attached: self.position(centre, conductor, bundle, row),
            insulator_length: insulator_length.unwrap_or(shared.insulator_length),
            sag: sag.unwrap_or(shared.sag),
            origin: Origin::Phase {
                circuit: self.wires.circuits.len(),
                index,
            },
            shares_bundle: wire.bundle.is_none(),
        });
    }

    fn ground_wire(&mut self, index: usize, wire: &'a GroundWire, findings: &mut Findings) {
        let all = Pointer::At("/ground_wires");
        let at = all.index(index);
        let row = self.wires.labels.len();
        self.wires.labels.push(match &wire.name {
            Some(name) => {
                model::name(findings, at.key("name"), name);
                name.clone()
            }
            None => wording::numbered("g", index + 1),
        });
        let conductor = self.conductor(&wire.conductor, &at, findings);
        let is_segmented = wire.earthing == Some(WireEarthing::Segmented);
        if is_segmented {
            self.wires.segmented.push(row);
        }
        if self.context.series && !(is_segmented && self.purpose.is_of_one_span()) {
            self.wires.conductors[conductor].require_resistance(findings);
        }
        if findings.lists_assumptions() {
            self.assume_of_ground_wire(index, wire, &at, findings);
        }
        let centre = placement::point(findings, &at, wire.x, wire.height);
        let bundle = placement::bundle(findings, &at, wire.bundle.as_ref());
        let insulator_length =
            GroundWire::INSULATOR_LENGTH.or_default(at, wire.insulator_length, findings);
        let sag = GroundWire::SAG.optional(at, wire.sag, findings);
        self.wires.attachments.push(Attachment {
            attached: self.position(centre, conductor, bundle, row),
            insulator_length,
            sag: sag.unwrap_or(0.0),
            origin: Origin::GroundWire(index),
            shares_bundle: false,
        });
    }

    fn assume_of_ground_wire(
        &self,
        index: usize,
        wire: &GroundWire,
        at: &Pointer,
        findings: &mut Findings,
    ) {
        if self.context.series && wire.earthing.is_none() && index == 0 {
            let detail = "A ground wire is continuous, and carries current along the line.";
            findings.assume(at.key("earthing"), detail);
        }
        let mut circuits = self.document.circuits.iter();
        let others_sag = self.wires.attachments.iter().any(|other| other.sag > 0.0)
            || circuits.any(|circuit| circuit.stringing.is_some());
        let tells_sag = wire.sag.is_some() || wire.stringing.is_some();
        if others_sag && !tells_sag && !self.purpose.finds_own_state() {
            let detail = "The ground wire keeps its height along the span.";
            findings.assume(at.key("sag"), detail);
        }
    }
}
