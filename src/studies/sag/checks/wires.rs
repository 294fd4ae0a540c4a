//! The distance between the wires of two circuits, or of a circuit and a ground wire.
//!
//! Each set of wires takes each of its states in turn. The other shares its weather, but may be
//! switched off and may have shed its ice. The wind blows from either side.

use super::air_gaps::AirGap;
use super::verdict;
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::checks::{Assessment, CheckKind, Gap};
use crate::findings::problem::Problem;
use crate::findings::wording::short;
use crate::model::line::stringing::{HungWire, Operation, Outlook, Spanned, State, WireSet};
use crate::physics::catenary::{self, Loading, Path};
use crate::physics::{Complex64, SQRT_3};

/// °C. Only a current takes a wire above this.
const HOTTEST_AIR: f64 = 50.0;
/// s. Beyond this, the checks are left open and the request still answers.
const MAX_SECONDS: f64 = 1.0;

/// Two sets of wires, of which at least one is strung.
struct Pair<'a> {
    operation: &'a Operation<'a>,
    first: &'a WireSet,
    second: &'a WireSet,
}

/// The way of a wire from its support to mid-span, with the radius that holds its bundle.
struct Way {
    path: Path,
    radius: f64,
}

impl Way {
    /// The insulator swings with the wire.
    fn new(wire: &HungWire, sag: f64, swing: f64) -> Self {
        let attached = wire.attachment.attached;
        let down = Complex64::new(swing.sin(), -swing.cos());
        let support = attached.centre + wire.attachment.insulator_length * down;
        Self {
            path: Path {
                support,
                midspan: support + sag * down,
            },
            radius: attached.bundle.radius() + attached.outer_radius(),
        }
    }

    /// From surface to surface, m. It is negative where they clash.
    fn distance(&self, other: &Self) -> f64 {
        catenary::least_distance(self.path, other.path) - self.radius - other.radius
    }
}

/// A wire with its sag in m and its swing in rad.
struct Swung<'a> {
    wire: &'a HungWire,
    sag: f64,
    swing: f64,
}

fn swung<'a>(
    set: &'a WireSet,
    temperature: f64,
    loading: &Loading,
    outlook: Outlook,
) -> Vec<Swung<'a>> {
    let of_wire = |(wire, spanned): (&'a HungWire, &Spanned)| {
        let hang = spanned.hang(temperature, loading, outlook);
        Swung {
            wire,
            sag: hang.sag,
            swing: hang.swing,
        }
    };
    set.strung_wires().map(of_wire).collect()
}

fn least_distance(first: &[Swung], second: &[Swung]) -> f64 {
    let mut least = f64::INFINITY;
    for side in [-1.0, 1.0] {
        let way = |swung: &Swung| Way::new(swung.wire, swung.sag, side * swung.swing);
        for own in first.iter().map(way) {
            least = second
                .iter()
                .map(|other| own.distance(&way(other)))
                .fold(least, f64::min);
        }
    }
    least
}

/// How the other set hangs while one is in a state.
struct Companion<'a> {
    wires: Vec<Swung<'a>>,
    /// What the case adds about it.
    remark: String,
}

/// What a set without a stringing takes from the strung one beside it.
struct Beside {
    /// In the present state, rad.
    swing: f64,
    /// In any state, m.
    deepest_sag: f64,
}

/// A set without a stringing keeps its stated sag and swings with the other. Without a sag it may
/// hang anywhere from taut to as deep as the other ever does.
fn unstrung_companions<'a>(
    set: &'a WireSet,
    beside: &Beside,
    outlook: Outlook,
) -> Vec<Companion<'a>> {
    let with_sag = |unknown: f64, remark: &str| Companion {
        wires: set
            .wires
            .iter()
            .map(|wire| Swung {
                wire,
                sag: wire.stated_sag.unwrap_or(unknown),
                swing: beside.swing,
            })
            .collect(),
        remark: format!(", with {} {remark}", set.name),
    };
    if !set.lacks_sag() {
        vec![with_sag(0.0, "at its stated sag")]
    } else if outlook == Outlook::Unfavourable {
        vec![
            with_sag(0.0, "taut"),
            with_sag(beside.deepest_sag, "at the other's deepest sag"),
        ]
    } else {
        Vec::new()
    }
}

impl<'a> Pair<'a> {
    /// The temperature of an unloaded wire while another is in this state, °C.
    fn unloaded_temperature(&self, state: &State, strung_at: f64) -> f64 {
        if state.is_listed() && state.temperature <= HOTTEST_AIR {
            return state.temperature;
        }
        let coldest_air = self.operation.coldest_air.unwrap_or(strung_at);
        state
            .air_temperature
            .unwrap_or(coldest_air)
            .min(state.temperature)
    }

    fn companions(
        &self,
        set: &'a WireSet,
        state: &State,
        beside: &Beside,
        outlook: Outlook,
    ) -> Vec<Companion<'a>> {
        let Some(spanned) = set.spanned() else {
            return unstrung_companions(set, beside, outlook);
        };
        let unloaded = self.unloaded_temperature(state, spanned.strung.temperature);
        let companion = |temperature: f64, loading: &Loading, remark: String| Companion {
            wires: swung(set, temperature, loading, outlook),
            remark,
        };
        let name = &set.name;
        let mut companions = vec![companion(
            unloaded,
            &state.loading,
            format!(", with {name} at {unloaded:.0} °C"),
        )];
        if set.circuit.is_some() && state.temperature > unloaded {
            companions.push(companion(
                state.temperature,
                &state.loading,
                format!(", with {name} as hot"),
            ));
        }
        if state.loading.ice > 0.0 {
            let bare = Loading {
                ice: 0.0,
                ..state.loading
            };
            companions.push(companion(
                unloaded,
                &bare,
                format!(", with {name} rid of its ice"),
            ));
        }
        companions
    }

    fn with_cases(&self, mut assessment: Assessment, outlook: Outlook) -> Assessment {
        for (own, other) in [(self.first, self.second), (self.second, self.first)] {
            let Some(spanned) = own.spanned() else {
                continue;
            };
            let suffix = spanned.case_suffix(outlook);
            let sag_in =
                |state: &State| spanned.hang(state.temperature, &state.loading, outlook).sag;
            let deepest_sag = own.states_in(outlook).map(sag_in).fold(0.0, f64::max);
            for state in own.states_in(outlook) {
                // A condition as hot as this is one of the phases under load.
                if own.circuit.is_none() && state.is_listed() && state.temperature > HOTTEST_AIR {
                    continue;
                }
                let wires = swung(own, state.temperature, &state.loading, outlook);
                let beside = Beside {
                    swing: wires[0].swing,
                    deepest_sag,
                };
                for companion in self.companions(other, state, &beside, outlook) {
                    let distance = least_distance(&wires, &companion.wires);
                    let case = format_args!("{} {state}{suffix}{}", own.name, companion.remark);
                    assessment = assessment.case(distance, case);
                }
            }
        }
        assessment
    }

    /// Line to line, V. It is 0 for what is not energized.
    fn voltage(&self, set: &WireSet) -> Option<f64> {
        let line = self.operation.line;
        let rows = set.wires.iter().map(|wire| wire.attachment.attached.row);
        let mut highest: f64 = 0.0;
        for row in rows.filter(|&row| line.is_energized(row)) {
            highest = highest.max(SQRT_3 * line.excitations[row].voltage?.norm());
        }
        Some(highest)
    }

    fn with_usual_limit(&self, assessment: Assessment) -> Option<Assessment> {
        let gap = AirGap::at(self.voltage(self.first)?.max(self.voltage(self.second)?))?;
        let both_live = self.first.is_energized && self.second.is_energized;
        let limit = if both_live {
            gap.between_phases
        } else {
            gap.to_earth
        };
        let basis = format_args!(
            "the usual electrical clearance up to {} kV",
            short(gap.system_voltage)
        );
        Some(assessment.limit(limit, basis))
    }

    fn blank(&self) -> Assessment {
        let subject = format_args!("{} and {}", self.first.name, self.second.name);
        let strung = self.first.spanned().or(self.second.spanned());
        let at = strung.map_or(&self.first.at, |spanned| &spanned.at);
        Assessment::new(CheckKind::WIRE_CLEARANCE, subject, at)
    }

    fn gaps(&self) -> Vec<Gap> {
        let mut gaps = Vec::new();
        for set in [self.first, self.second] {
            gaps.extend(set.gaps.iter().cloned().chain(set.stringing_gap()));
        }
        let mut wires = self.first.wires.iter().chain(&self.second.wires);
        gaps.extend(wires.find_map(|wire| wire.moves.gap()));
        if let (Some(first), Some(second)) = (self.first.spanned(), self.second.spanned())
            && !first.has_span_of(second)
        {
            let detail = "the two are taken to share their supports, but their spans differ";
            gaps.push(Gap::new(format_args!("{}/span", second.at), detail));
        }
        gaps
    }

    fn doubts(&self) -> Vec<Gap> {
        let mut doubts: Vec<Gap> = Vec::new();
        for set in [self.first, self.second] {
            if set.lacks_sag() {
                let detail = format!("give the sag or the stringing of {}", set.name);
                doubts.insert(0, Gap::either_way(format_args!("{}/sag", set.at), detail));
            }
            for doubt in set.doubts() {
                if doubts.iter().all(|other| other.detail != doubt.detail) {
                    doubts.push(doubt);
                }
            }
        }
        doubts
    }

    fn assess(&self) -> Assessment {
        let limited = match self.operation.input.wire_clearance {
            Some(own) => Some(
                self.blank()
                    .limit(own, "your least clearance between wires"),
            ),
            None => self.with_usual_limit(self.blank()),
        };
        let no_limit = Gap::new(
            "/limits/wire_clearance",
            "give limits.wire_clearance, or the voltages",
        );
        let clash_only = || self.blank().limit(0.0, "the wires' touching");
        let as_stated = limited.clone().unwrap_or_else(clash_only);
        let as_stated = self.with_cases(
            self.with_cases(as_stated, Outlook::BeforeCreep),
            Outlook::AsStated,
        );
        let unfavourable = [Outlook::BeforeCreep, Outlook::Unfavourable]
            .into_iter()
            .fold(
                limited.unwrap_or_else(|| self.blank().gaps([no_limit])),
                |assessment, outlook| self.with_cases(assessment, outlook),
            );
        verdict(as_stated, unfavourable.gaps(self.gaps()), self.doubts())
    }

    fn work(&self) -> Work {
        // Four outlooks, three companions, and two sides for the wind.
        let cases = 12 * (self.first.states.len() + self.second.states.len());
        let wires = self.first.wires.len() + self.second.wires.len();
        let pairs = self.first.wires.len() * self.second.wires.len();
        Work::steps(cases * wires, 2e3) + Work::steps(2 * cases * pairs, 60.0)
    }
}

/// One for each two sets of which one is energized and one is strung.
pub fn assess_wire_clearances(
    operation: &Operation,
    job: &Job,
) -> Result<Vec<Assessment>, Problem> {
    let mut pairs = Vec::new();
    for (index, first) in operation.circuits().iter().enumerate() {
        for second in &operation.sets[index + 1..] {
            let is_live = first.is_energized || second.is_energized;
            let is_strung = first.spanned().or(second.spanned()).is_some();
            if is_live && is_strung {
                pairs.push(Pair {
                    operation,
                    first,
                    second,
                });
            }
        }
    }
    let work: Work = pairs.iter().map(Pair::work).sum();
    if work.seconds() > MAX_SECONDS {
        let detail = "there are too many wires and conditions to try; send a part of them";
        let assessment = Assessment::new(CheckKind::WIRE_CLEARANCE, "all wires", "/circuits");
        return Ok(vec![assessment.gaps([Gap::new("/circuits", detail)])]);
    }
    job.admit(operation.work() + work, "/circuits")?;
    let assess = |pair: &Pair| job.proceed().map(|()| pair.assess());
    pairs.iter().map(assess).collect()
}
