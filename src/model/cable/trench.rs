//! How cables lie in the ground and how their screens are connected.

use std::ops::Range as Rows;

use super::design::{Design, Dielectrics, TOUCHING};
use crate::document::Phase;
use crate::document::cable::{CableDocument, CablePosition, Formation};
use crate::findings::job::Work;
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Problem};
use crate::findings::report::Report;
use crate::findings::wording::{quoted, short};
use crate::input::Named;
use crate::input::range::Range;
use crate::model::conductor::{self, Context};
use crate::model::line::plausibility;
use crate::model::{self, ACROSS, MOST_WIRES, ROUTE_LENGTH};
use crate::output::Labels;
use crate::physics::cable::bonding::{Bonded, Bonding, Connections};
use crate::physics::cable::series::{self, BuriedEarthModel};
use crate::physics::cable::{Cable, Core, Internal, Metal};
use crate::physics::conductor::resistance;
use crate::physics::earth::{Earth, EarthModel};
use crate::physics::{Complex64, SQRT_3, ZERO};

const DEPTH: Range = Range::new(0.0, 1000.0, "m");

pub struct CableCircuit {
    pub name: String,
    pub rows: Rows<usize>,
    pub phases: Vec<Phase>,
}

impl CableCircuit {
    /// Its first row, if it has three phases.
    pub fn three_phase(&self) -> Option<usize> {
        (self.rows.len() == 3).then_some(self.rows.start)
    }
}

/// A cable at its place, with the entry of the document that put it there.
struct Place {
    centre: Complex64,
    at: String,
    circuit: Option<String>,
    phase: Option<Phase>,
}

pub struct Trench {
    pub resistivity: f64,
    pub earth_model: BuriedEarthModel,
    /// The power cables, then the bare wires.
    pub cables: Vec<Cable>,
    pub power_cables: usize,
    pub circuits: Vec<CableCircuit>,
    pub connections: Connections,
    /// Of all rows.
    pub labels: Labels,
    /// Of one major section of a cross-bonded system, or of the cable.
    pub bonded_length: Option<f64>,
    /// False when a belted cable's screen is not described, so that no return path is known.
    pub return_known: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Core,
    Screen,
    Armour,
    Earthed,
}

/// Gives each wire its row. Wires with the same label share one.
#[derive(Default)]
struct Naming {
    wires: Vec<(Role, String)>,
}

impl Naming {
    fn metals(&mut self, metals: &[Metal], prefix: &str) {
        for metal in metals {
            let (role, name) = if metal.armour { (Role::Armour, "armour") } else { (Role::Screen, "screen") };
            self.wires.push((role, format!("{prefix}{name}")));
        }
    }
}

impl Trench {
    /// `None` when the document has faults, which are reported.
    pub fn new(
        document: &CableDocument,
        design: &Design,
        frequency: f64,
        length: Option<f64>,
        report: &mut Report,
    ) -> Option<Self> {
        let model = document.model.unwrap_or_default();
        let resistivity = model::document_resistivity(report, document.earth.as_ref(), true);
        let earth_model = report.or_assume(
            model.earth,
            BuriedEarthModel::Pollaczek,
            "/model/earth",
            "pollaczek: the integral itself",
        );
        let wires_each =
            design.cores.iter().map(|core| 1 + core.stack.metals.len()).sum::<usize>() + design.common.metals.len();
        let bare_wires = document.ground_wires.as_deref().unwrap_or(&[]);
        let wires = wires_each * document.positions.as_ref().map_or(3, Vec::len) + bare_wires.len();
        if wires > MOST_WIRES {
            let at = if 2 * bare_wires.len() > wires { "/ground_wires" } else { "/positions" };
            report.error(
                at,
                Code::TooMany,
                format!("the trench holds {wires} conductors, and the limit is {MOST_WIRES}"),
            );
            return None;
        }
        let groups = group(places(document, design, report)?, design.cores.len() > 1, report);
        let derived = design.cores[0].conductor.internal.is_some_and(|conductor| conductor.stated_resistance.is_none());
        let proximity = derived
            && report.or_assume(model.proximity_effect, true, "/model/proximity_effect", "counted as in IEC 60287-1-1");

        let (mut cables, mut circuits, mut naming) = (Vec::new(), Vec::new(), Naming::default());
        let named = groups.len() > 1 || groups[0][0].circuit.is_some();
        for (index, group) in groups.iter().enumerate() {
            let name = group[0].circuit.clone().unwrap_or_else(|| format!("C{}", index + 1));
            let prefix = if named { format!("{name}.") } else { String::new() };
            let phases: Vec<Phase> = if design.cores.len() > 1 {
                Phase::all().collect()
            } else {
                group.iter().filter_map(|place| place.phase).collect()
            };
            let axes: Vec<Complex64> = group
                .iter()
                .flat_map(|place| design.cores.iter().take(3).map(|core| place.centre + core.offset))
                .collect();
            let neighbours = spacing(&axes).filter(|_| proximity).map(|spacing| (spacing, axes.len()));
            for place in group {
                for (position, core) in design.cores.iter().enumerate() {
                    let letter = place.phase.map_or(["a", "b", "c", "n"][position], Phase::name);
                    naming
                        .wires
                        .push((if position < 3 { Role::Core } else { Role::Earthed }, format!("{prefix}{letter}")));
                    naming.metals(&core.stack.metals, &format!("{prefix}{letter}."));
                }
                naming.metals(&design.common.metals, &prefix);
                let cores = design
                    .cores
                    .iter()
                    .enumerate()
                    .map(|(position, core)| core.core(neighbours.filter(|_| position < 3)))
                    .collect();
                cables.push(Cable {
                    centre: place.centre,
                    radius: design.radius(),
                    cores,
                    metals: design.common.metals.clone(),
                });
            }
            let first = circuits.last().map_or(0, |before: &CableCircuit| before.rows.end);
            circuits.push(CableCircuit { name, rows: first..first + phases.len(), phases });
        }
        let mut places: Vec<Place> = groups.into_iter().flatten().collect();
        let power_cables = cables.len();
        for (index, wire) in bare_wires.iter().enumerate() {
            let at = format!("/ground_wires/{index}");
            let pointer = Pointer::At(&at);
            let name = wire.name.clone().unwrap_or_else(|| format!("g{}", index + 1));
            model::name(report, pointer.key("name"), &name);
            if naming.wires.iter().any(|(_, label)| *label == name) {
                report.error(
                    pointer.key("name"),
                    Code::DuplicateField,
                    format!("the name {} is used twice", quoted(&name)),
                );
            }
            naming.wires.push((Role::Earthed, name));
            let checked = conductor::check(
                &wire.conductor,
                &[],
                &pointer.key("conductor"),
                Context { frequency, series: true },
                report,
            );
            checked.require_resistance(report);
            let centre = Complex64::new(
                report.within(pointer.key("x"), wire.x, &ACROSS),
                report.within(pointer.key("depth"), wire.depth, &DEPTH),
            );
            let core = Core {
                offset: ZERO,
                conductor: Internal::Fixed(checked.or_placeholder()),
                ks: 1.0,
                proximity: None,
                metals: Vec::new(),
            };
            cables.push(Cable { centre, radius: checked.radius, cores: vec![core], metals: Vec::new() });
            places.push(Place { centre, at, circuit: None, phase: None });
        }
        check_clearances(&cables, &places, power_cables, report);

        let mut rows = naming.wires.clone();
        rows.sort_by_key(|(role, _)| *role);
        rows.dedup();
        let count = |wanted: &[Role]| rows.iter().filter(|(role, _)| wanted.contains(role)).count();
        let screens = count(&[Role::Screen, Role::Armour]);
        let detail = "both_ends: screens and armour are earthed at both ends";
        let bonding = if screens == 0 {
            Bonding::BothEnds
        } else {
            report.or_assume(document.bonding, Bonding::BothEnds, "/bonding", detail)
        };
        let (rotating, shares, major_section) = rotation(document, design, bonding, &circuits, &rows, report);
        let connections = Connections {
            row_of: naming.wires.iter().filter_map(|wire| rows.iter().position(|row| row == wire)).collect(),
            cores: count(&[Role::Core]),
            screens,
            rows: rows.len(),
            bonding,
            rotating,
            shares,
        };
        let needs_screen = matches!(design.dielectrics, Dielectrics::Belted(_) | Dielectrics::Coaxial);
        let return_known = screens > 0 || !needs_screen;
        if !return_known {
            report.warn(
                "/common_layers",
                Code::Incomplete,
                "the zero sequence and the matrices need the common screen's metal",
            );
        }
        let trench = Self {
            resistivity,
            earth_model,
            cables,
            power_cables,
            circuits,
            connections,
            labels: rows.into_iter().map(|(_, label)| label).collect(),
            bonded_length: major_section.or(length),
            return_known,
        };
        trench.warn_of_models(frequency, "/frequency", report);
        Some(trench)
    }

    /// `frequency` is the highest of the request, and `at` where it stands.
    pub fn warn_of_models(&self, frequency: f64, at: &str, report: &mut Report) {
        plausibility::permittivity(frequency, self.resistivity, at, report);
        if self.earth_model == BuriedEarthModel::ModifiedCarson {
            let reach = |cable: &Cable| (cable.centre - self.cables[0].centre.conj()).norm();
            let depth = Earth::new(frequency, self.resistivity).return_depth(EarthModel::ModifiedCarson);
            plausibility::return_depth(depth, self.cables.iter().map(reach).fold(0.0, f64::max), "pollaczek", report);
        }
        let core = &self.cables[0].cores[0];
        let argument = |kp| resistance::proximity_argument(frequency, core.conductor.tube().resistance, kp);
        if core.proximity.is_some_and(|(kp, ..)| argument(kp) > resistance::PROXIMITY_ARGUMENT_LIMIT) {
            report.warn(
                "/model/proximity_effect",
                Code::ModelLimit,
                "the standard's formula is used beyond its range (x_p above 2.8)",
            );
        }
    }

    /// For a route that has no answer without the zero sequence.
    pub fn require_return(&self) -> Result<(), Problem> {
        let missing =
            || Problem::new("/common_layers", Code::MissingField, "this route needs the metal of the common screen");
        self.return_known.then_some(()).ok_or_else(missing)
    }

    pub fn bonded(&self, frequency: f64) -> Bonded<'_> {
        self.connections.apply(series::of_wires(
            &self.cables,
            &Earth::new(frequency, self.resistivity),
            self.earth_model,
        ))
    }

    /// The geometric mean distance between the cores of the first circuit.
    pub fn mean_core_distance(&self) -> Option<f64> {
        let all = self.cables.iter().flat_map(|cable| cable.cores.iter().map(|core| cable.centre + core.offset));
        let axes: Vec<Complex64> = all.take(self.circuits[0].rows.len()).collect();
        let product: f64 =
            axes.iter().zip(axes.iter().cycle().skip(1)).map(|(first, second)| (first - second).norm()).product();
        (axes.len() > 1).then(|| product.powf(1.0 / axes.len() as f64))
    }

    pub fn core_labels(&self) -> Labels {
        self.labels[..self.connections.cores].into()
    }

    /// At one frequency.
    pub fn work(&self) -> Work {
        let wires = self.connections.row_of.len();
        Work::algebra(self.cables.len(), 0.0, 3e4) + Work::algebra(wires, 1.0, 50.0) + Work::steps(wires, 3000.0)
    }
}

/// The distance that IEC 60287-1-1 takes for the proximity effect: √(s₁·s₂) of the two smaller of three.
fn spacing(axes: &[Complex64]) -> Option<f64> {
    match *axes {
        [first, second] => Some((first - second).norm()),
        [first, second, third] => {
            let distances = [first - second, second - third, third - first].map(Complex64::norm);
            Some((distances.iter().product::<f64>() / distances.into_iter().fold(0.0, f64::max)).sqrt())
        }
        _ => None,
    }
}

fn places(document: &CableDocument, design: &Design, report: &mut Report) -> Option<Vec<Place>> {
    let multi_core = design.cores.len() > 1;
    let errors = report.error_count();
    let listed = |(index, position): (usize, &CablePosition), report: &mut Report| {
        let at = format!("/positions/{index}");
        let pointer = Pointer::At(&at);
        match (position.phase, multi_core) {
            (None, false) => {
                report.error(pointer.key("phase"), Code::MissingField, "a single-core cable needs its phase")
            }
            (Some(_), true) => report.error(
                pointer.key("phase"),
                Code::Conflict,
                "a position holds a whole multi-core cable, and has no phase",
            ),
            _ => {}
        }
        position.circuit.iter().for_each(|name| model::name(report, pointer.key("circuit"), name));
        let centre = Complex64::new(
            report.within(pointer.key("x"), position.x, &ACROSS),
            report.within(pointer.key("depth"), position.depth, &DEPTH),
        );
        Place { centre, at, circuit: position.circuit.clone(), phase: position.phase }
    };
    let places = match (&document.positions, &document.layout) {
        (Some(_), Some(_)) => {
            report.error("/layout", Code::Conflict, "give either a layout or positions");
            Vec::new()
        }
        (Some(positions), None) if positions.is_empty() => {
            report.error("/positions", Code::OutOfRange, "list at least one cable");
            Vec::new()
        }
        (Some(positions), None) => positions.iter().enumerate().map(|position| listed(position, report)).collect(),
        (None, layout) => {
            let depth = report.optional("/layout/depth", layout.as_ref().and_then(|layout| layout.depth), &DEPTH);
            let centre = Complex64::new(0.0, report.or_assume(depth, 1.0, "/layout/depth", "1 m"));
            let (formation, spacing) =
                layout.as_ref().map_or((None, None), |layout| (layout.formation, layout.spacing));
            let offsets = match (formation, multi_core) {
                (None, true) if spacing.is_none() => {
                    return Some(vec![Place { centre, at: "/layout".into(), circuit: None, phase: None }]);
                }
                (Some(Formation::Flat), false) => [(-1.0, 0.0), (0.0, 0.0), (1.0, 0.0)],
                (Some(Formation::Trefoil), false) => [(0.0, -1.0 / SQRT_3), (-0.5, 0.5 / SQRT_3), (0.5, 0.5 / SQRT_3)],
                (None, false) => {
                    report.error("/layout/formation", Code::MissingField, "single-core cables need a formation");
                    return None;
                }
                (_, true) => {
                    report.error("/layout", Code::Conflict, "the layout of a multi-core cable has only a depth");
                    return None;
                }
            };
            let spacing = report.optional("/layout/spacing", spacing, &Range::new(0.0, 1000.0, "m"));
            let spacing = report.or_assume(spacing, 2.0 * design.radius(), "/layout/spacing", "the cables touch");
            let place = |((x, down), phase)| Place {
                centre: centre + Complex64::new(x, down) * spacing,
                at: "/layout".into(),
                circuit: None,
                phase: Some(phase),
            };
            offsets.into_iter().zip(Phase::all()).map(place).collect()
        }
    };
    (report.error_count() == errors).then_some(places)
}

/// The places circuit by circuit as first listed, each in the order a, b, c.
fn group(places: Vec<Place>, multi_core: bool, report: &mut Report) -> Vec<Vec<Place>> {
    let mut groups: Vec<Vec<Place>> = Vec::new();
    for place in places {
        let own = groups
            .iter_mut()
            .find(|group| group[0].circuit == place.circuit && !(multi_core && place.circuit.is_none()));
        match own {
            Some(group) if group.iter().any(|other| other.phase == place.phase) => {
                let field = if multi_core { "circuit" } else { "phase" };
                report.error(
                    format_args!("{}/{field}", place.at),
                    Code::DuplicateField,
                    "its circuit has this cable already; name another circuit",
                );
            }
            Some(group) => group.push(place),
            None => groups.push(vec![place]),
        }
    }
    groups.iter_mut().for_each(|group| group.sort_by_key(|place| place.phase));
    let name =
        |(index, group): (usize, &Vec<Place>)| group[0].circuit.clone().unwrap_or_else(|| format!("C{}", index + 1));
    let names: Vec<String> = groups.iter().enumerate().map(name).collect();
    model::distinct(report, &names, |index| format!("{}/circuit", groups[index][0].at));
    groups
}

fn check_clearances(cables: &[Cable], places: &[Place], power_cables: usize, report: &mut Report) {
    for (index, (cable, place)) in cables.iter().zip(places).enumerate() {
        if cable.centre.im < cable.radius && index < power_cables {
            report.error(
                format_args!("{}/depth", place.at),
                Code::ImpossibleGeometry,
                "the cable is not wholly below the surface",
            );
        } else if cable.centre.im < cable.radius {
            report.warn(format_args!("{}/depth", place.at), Code::Implausible, "the wire lies at the surface");
        }
        let overlaps =
            |other: &Cable| (other.centre - cable.centre).norm() < (cable.radius + other.radius) * (1.0 - TOUCHING);
        if let Some(other) = cables[..index].iter().position(overlaps) {
            let needed =
                format!("the axes must be at least {} mm apart", short(1e3 * (cable.radius + cables[other].radius)));
            match places[other].at == place.at {
                true => {
                    report.error("/layout/spacing", Code::ImpossibleGeometry, format!("the cables overlap: {needed}"))
                }
                false => report.error(
                    &place.at,
                    Code::ImpossibleGeometry,
                    format!("it overlaps {}: {needed}", places[other].at),
                ),
            }
        }
    }
}

/// The rows that change places, the minor sections' shares, and their whole length if they are given.
fn rotation(
    document: &CableDocument,
    design: &Design,
    bonding: Bonding,
    circuits: &[CableCircuit],
    rows: &[(Role, String)],
    report: &mut Report,
) -> (Vec<[usize; 3]>, Vec<f64>, Option<f64>) {
    let (crossed, transposed) = (bonding == Bonding::CrossBonded, document.transposed == Some(true));
    if document.minor_sections.is_some() && !crossed {
        report.error("/minor_sections", Code::Conflict, "minor sections belong to the bonding cross_bonded");
    }
    if !crossed && !transposed {
        return (Vec::new(), vec![1.0], None);
    }
    if design.cores.len() > 1 || circuits.iter().any(|circuit| circuit.rows.len() != 3) {
        report.error(
            if crossed { "/bonding" } else { "/transposed" },
            Code::Conflict,
            "this needs circuits of three single-core cables",
        );
    }
    // When cross-bonded cables are transposed, each screen path keeps its place in the trench.
    let moves = |role: Role| match role {
        Role::Core => transposed,
        Role::Screen | Role::Armour => crossed != transposed,
        Role::Earthed => false,
    };
    let moving: Vec<usize> = (0..rows.len()).filter(|&row| moves(rows[row].0)).collect();
    let rotating = moving.as_chunks::<3>().0.to_vec();
    let at = Pointer::At("/minor_sections");
    match document.minor_sections.as_deref() {
        Some(lengths @ [_, _, _]) => {
            let lengths: Vec<f64> =
                (0..3).map(|index| report.within(at.index(index), lengths[index], &ROUTE_LENGTH)).collect();
            let total: f64 = lengths.iter().sum();
            if document.length.is_some_and(|length| length.value < total * (1.0 - 1e-4)) {
                report.error(at, Code::Conflict, "the minor sections are longer than the cable");
            }
            return (rotating, lengths.iter().map(|length| length / total).collect(), Some(total));
        }
        Some(_) => report.error(at, Code::OutOfRange, "a major section has three minor sections"),
        None if crossed => report.assume(at, "one major section of three equal minor sections"),
        None => {}
    }
    (rotating, vec![1.0 / 3.0; 3], None)
}
