//! Fields against exposure limits.

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use super::loading::Loading;
use super::postures::{Posture, Postures};
use crate::budget::job::Job;
use crate::checks::{Assessment, CheckKind, Gap};
use crate::document::limits::Limits;
use crate::findings::Findings;
use crate::findings::problem::{Code, Problem, WarningKind};
use crate::findings::wording::short;
use crate::input::Named;
use crate::model::line::span::Span;
use crate::model::line::switching::{self, Switching};
use crate::model::line::{Circuit, Line, Sources};
use crate::output::{Real, Unit};
use crate::physics::exposure::{Guideline, Scan};
use crate::physics::{Complex64, fields};
use crate::studies::field_points::Points;
use crate::studies::sag::checks::verdict;

const NO_GUIDELINE: WarningKind = Code::Incomplete.id("no_guideline_for_frequency");
const OWN: &str = "own";

/// The fields at the profile's height and at mid-span against one set of limits.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct Exposure {
    /// The guideline, or `own`.
    pub name: &'static str,
    /// The electric field (kV/m).
    pub electric: Option<Comparison>,
    /// The flux density (uT).
    pub magnetic: Option<Comparison>,
}

/// One field against one limit, across the whole corridor and not only the profile.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct Comparison {
    /// The rms limit.
    pub limit: Real,
    /// The highest resultant at this height, with the wires at mid-span in their lowest state.
    pub highest: Real,
    /// Whether the limit is exceeded anywhere at this height.
    pub exceeded: bool,
    /// If it is: the x to the left of which it is met (m).
    pub met_left_of: Option<Real>,
    /// If it is: the x to the right of which it is met (m).
    pub met_right_of: Option<Real>,
}

/// One set of limits.
pub struct Levels {
    name: &'static str,
    /// V/m.
    electric: Option<f64>,
    /// T.
    magnetic: Option<f64>,
}

impl Levels {
    fn in_words(&self) -> &'static str {
        match self.name {
            OWN => "your own limit",
            guideline => guideline,
        }
    }
}

pub fn levels(limits: Option<&Limits>, frequency: f64, findings: &mut Findings) -> Vec<Levels> {
    let chosen = limits.and_then(|limits| limits.guidelines.as_ref());
    let mut levels = Vec::new();
    if Guideline::FREQUENCIES.contains(&frequency) {
        let guidelines = Guideline::all()
            .filter(|guideline| chosen.is_none_or(|chosen| chosen.contains(guideline)));
        levels.extend(guidelines.map(|guideline| Levels {
            name: guideline.name(),
            electric: Some(guideline.electric_level(frequency)),
            magnetic: Some(guideline.magnetic_level(frequency)),
        }));
    } else if chosen.is_none_or(|chosen| !chosen.is_empty()) {
        let detail = "the guidelines are built in from 8 to 800 Hz only; give your own limits";
        findings.warn("/limits/guidelines", NO_GUIDELINE, detail);
    }
    let electric = Limits::ELECTRIC.optional(
        "/limits",
        limits.and_then(|limits| limits.electric),
        findings,
    );
    let magnetic = Limits::MAGNETIC.optional(
        "/limits",
        limits.and_then(|limits| limits.magnetic),
        findings,
    );
    if electric.is_some() || magnetic.is_some() {
        levels.push(Levels {
            name: OWN,
            electric,
            magnetic,
        });
    }
    levels
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Electric,
    Magnetic,
}

impl Kind {
    fn unit(self) -> Unit {
        match self {
            Self::Electric => Unit::FIELD,
            Self::Magnetic => Unit::FLUX_DENSITY,
        }
    }

    fn check(self) -> CheckKind {
        match self {
            Self::Electric => CheckKind::EXPOSURE_ELECTRIC,
            Self::Magnetic => CheckKind::EXPOSURE_MAGNETIC,
        }
    }

    fn limit(self, levels: &Levels) -> Option<f64> {
        match self {
            Self::Electric => levels.electric,
            Self::Magnetic => levels.magnetic,
        }
    }

    fn is_known(self, span: &Span) -> bool {
        match self {
            Self::Electric => span.charges.is_some(),
            Self::Magnetic => span.has_currents(),
        }
    }

    /// It is 0 inside a wire, and once nobody waits for it.
    fn resultant(self, span: &Span, point: Complex64, job: &Job) -> f64 {
        if job.proceed().is_err() || span.line.layout.wire_at(point).is_some() {
            return 0.0;
        }
        let vector = match self {
            Self::Electric => span.electric(point).map(|field| field.components),
            Self::Magnetic => span.magnetic(point),
        };
        vector.map_or(0.0, fields::resultant)
    }
}

/// A posture with its charges and currents.
pub struct Solved<'a> {
    pub span: Span<'a>,
    pub case: &'a str,
}

impl<'a> Solved<'a> {
    pub fn new(posture: &'a Posture, sources: &Sources) -> Result<Self, Problem> {
        Ok(Self {
            span: Span::new(&posture.line, sources)?,
            case: &posture.case,
        })
    }
}

/// A span in another state of its circuits.
pub struct Switched<'a> {
    span: Span<'a>,
    gap: Gap,
}

impl<'a> Switched<'a> {
    /// Leaves out the states whose fields are those of another.
    pub fn distinct(mut states: Vec<Switching>) -> Vec<Switching> {
        states.retain(|state| !state.is_mirror && (!state.floats || state.reversed.is_empty()));
        states
    }

    pub fn new(line: &'a Line, state: &Switching, sources: &Sources) -> Result<Self, Problem> {
        let mut sources = state.apply(line, sources)?;
        // The state without the reversal has the same electric field.
        if !state.reversed.is_empty() {
            sources.voltages = None;
        }
        // The state with the circuits earthed has the same magnetic field.
        if state.floats {
            sources.currents = None;
        }
        Ok(Self {
            span: Span::new(line, &sources)?,
            gap: state.gap(line),
        })
    }
}

/// Holds the fields of a line against its limits.
pub struct Survey<'a> {
    pub postures: &'a Postures,
    pub loading: &'a Loading,
    pub lowest: &'a Solved<'a>,
    pub unfavourable: Option<Solved<'a>>,
    pub highest: Option<Solved<'a>>,
    /// With the wires at their lowest. `None` where they are too much work.
    pub switched: Option<Vec<Switched<'a>>>,
    pub levels: &'a [Levels],
    /// At which the corridor is searched, m.
    pub height: f64,
    pub listed: Option<&'a Points>,
    pub has_grid: bool,
    pub job: &'a Job,
}

impl Survey<'_> {
    fn scan<'a>(&'a self, kind: Kind, span: &'a Span) -> Scan<impl Fn(f64) -> f64 + 'a> {
        let field = move |x: f64| kind.resultant(span, Complex64::new(x, self.height), self.job);
        Scan::new(&span.line.layout, self.height, field)
    }

    /// The lowest limit of a kind, with the name of its set.
    fn strictest(&self, kind: Kind) -> Option<(f64, &'static str)> {
        let limits = self
            .levels
            .iter()
            .filter_map(|levels| Some((kind.limit(levels)?, levels.in_words())));
        limits.min_by(|(left, _), (right, _)| left.total_cmp(right))
    }

    /// The first energized circuit that lacks the source of a field.
    fn source_gap(&self, kind: Kind) -> Option<Gap> {
        let line = self.lowest.span.line;
        let lacks = |row: usize| {
            let excitation = &line.excitations[row];
            let source = if kind == Kind::Electric {
                excitation.voltage
            } else {
                excitation.current
            };
            line.is_energized(row) && source.is_none()
        };
        let index = line
            .circuits
            .iter()
            .position(|circuit| circuit.rows.clone().any(lacks))?;
        let field = if kind == Kind::Electric {
            "voltage"
        } else {
            "current"
        };
        let detail = format!("give the {field} of {}", line.circuits[index].name);
        Some(Gap::new(format_args!("/circuits/{index}/{field}"), detail))
    }

    /// An assessment against the strictest limit, without a case yet.
    fn blank(&self, kind: Kind, subject: &str, at: &str) -> Option<Assessment> {
        let (limit, basis) = self.strictest(kind)?;
        let mut assessment = Assessment::new(kind.check(), subject, at)
            .limit(limit, basis)
            .gaps(self.source_gap(kind));
        let line = self.lowest.span.line;
        let live = line
            .circuits
            .iter()
            .filter(|circuit| line.is_energized(circuit.rows.start));
        if live.count() > 1 {
            assessment = assessment.note("this is with all live circuits in service together");
        }
        let is_off = |circuit: &&Circuit| {
            circuit
                .three_phase()
                .is_some_and(|first| !line.is_energized(first))
        };
        for circuit in line.circuits.iter().filter(is_off) {
            assessment =
                assessment.note(format_args!("this is with {} switched off", circuit.name));
        }
        if kind == Kind::Magnetic {
            assessment = assessment.gaps(self.loading.gaps.iter().cloned());
            if !self.loading.cases.is_empty() {
                let cases = self.loading.cases.join(" and ");
                assessment = assessment.note(format_args!("this is with {cases}"));
            }
        }
        Some(assessment)
    }

    /// Leaves a check open that only another state of the circuits breaks. `highest` finds the
    /// judged field of a span.
    fn with_other_states(
        &self,
        check: Assessment,
        kind: Kind,
        highest: impl Fn(&Span) -> f64,
    ) -> Assessment {
        if check.exceeds() {
            return check;
        }
        let Some(switched) = &self.switched else {
            return check.gaps([switching::gap_of_untried()]);
        };
        let breaks = |Switched { span, .. }: &&Switched| {
            kind.is_known(span) && check.clone().case(highest(span), "").exceeds()
        };
        let gap = switched.iter().find(breaks).map(|state| state.gap.clone());
        check.gaps(gap)
    }

    /// Joins the two outlooks, and names each set of limits that the stated one exceeds.
    fn conclude(
        &self,
        kind: Kind,
        as_stated: Assessment,
        highest: f64,
        unfavourable: Assessment,
    ) -> Assessment {
        let exceeded = self
            .levels
            .iter()
            .filter(|levels| kind.limit(levels).is_some_and(|limit| highest > limit));
        let names: Vec<&str> = exceeded.map(Levels::in_words).collect();
        let as_stated = as_stated.note(format_args!("it exceeds {}", names.join(", ")));
        let unfavourable = unfavourable.gaps(self.postures.gaps.iter().cloned());
        verdict(as_stated, unfavourable, self.postures.doubts.clone())
    }

    /// `highest` is the field in the lowest posture.
    fn assess_corridor(&self, kind: Kind, highest: f64) -> Option<Assessment> {
        let height = self.lowest.span.line.units.real(Unit::LENGTH, self.height);
        let subject = format!("{} {} above the ground", short(height.value), height.unit);
        let mut as_stated = self
            .blank(kind, &subject, "/limits")?
            .case(highest, self.lowest.case);
        if self.has_grid {
            as_stated = as_stated.note(
                "the grid is not judged, so list any higher place that people reach as a point",
            );
        }
        let mut unfavourable = as_stated.clone();
        if let Some(solved) = &self.unfavourable {
            unfavourable = unfavourable.case(self.scan(kind, &solved.span).highest(), solved.case);
        }
        let across = |span: &Span| self.scan(kind, span).highest();
        let unfavourable = self.with_other_states(unfavourable, kind, across);
        Some(self.conclude(kind, as_stated, highest, unfavourable))
    }

    /// The worst of the listed points, such as a balcony, which may lie far above the profile.
    fn assess_points(&self, kind: Kind) -> Option<Assessment> {
        let points = self.listed?;
        let worst_point = |span: &Span| {
            let sizes = points
                .iter()
                .map(|point| kind.resultant(span, point, self.job));
            sizes
                .enumerate()
                .max_by(|(_, left), (_, right)| left.total_cmp(right))
        };
        let (solved, (index, highest)) = std::iter::once(self.lowest)
            .chain(&self.highest)
            .filter_map(|solved| Some((solved, worst_point(&solved.span)?)))
            .max_by(|(_, (_, left)), (_, (_, right))| left.total_cmp(right))?;
        let case = |index: usize, solved: &Solved| format!("point {}, {}", index + 1, solved.case);
        let blank = self.blank(kind, "the listed points", &format!("/field_points/{index}"))?;
        let as_stated = blank.case(highest, case(index, solved));
        let mut unfavourable = as_stated.clone().gaps(self.postures.swing_gap.clone());
        if let Some(solved) = &self.unfavourable {
            let (index, size) = worst_point(&solved.span)?;
            unfavourable = unfavourable.case(size, case(index, solved));
        }
        let at_points = |span: &Span| worst_point(span).map_or(0.0, |(_, size)| size);
        let unfavourable = self.with_other_states(unfavourable, kind, at_points);
        Some(self.conclude(kind, as_stated, highest, unfavourable))
    }

    /// The comparison of one field with each set of limits. Its checks are added to `assessments`.
    fn compare(&self, kind: Kind, assessments: &mut Vec<Assessment>) -> Vec<Option<Comparison>> {
        let span = &self.lowest.span;
        if !kind.is_known(span) || self.strictest(kind).is_none() {
            // A field that has a limit but no source is open, lest all checks seem to pass.
            assessments.extend(self.blank(kind, "the corridor", "/limits"));
            return self.levels.iter().map(|_| None).collect();
        }
        let scan = self.scan(kind, span);
        let highest = scan.highest();
        assessments.extend(self.assess_corridor(kind, highest));
        assessments.extend(self.assess_points(kind));

        let units = span.line.units;
        let comparison = |levels: &Levels| {
            let limit = kind.limit(levels)?;
            let [met_left_of, met_right_of] = scan
                .corridor(limit)
                .map(|edge| edge.map(|x| units.real(Unit::LENGTH, x)));
            Some(Comparison {
                limit: units.real(kind.unit(), limit),
                highest: units.real(kind.unit(), highest),
                exceeded: highest > limit,
                met_left_of,
                met_right_of,
            })
        };
        self.levels.iter().map(comparison).collect()
    }

    /// One entry a set of limits. The checks are added to `assessments`.
    pub fn exposure(&self, assessments: &mut Vec<Assessment>) -> Result<Vec<Exposure>, Problem> {
        let electric = self.compare(Kind::Electric, assessments);
        let magnetic = self.compare(Kind::Magnetic, assessments);
        self.job.proceed()?;
        let sets = self.levels.iter().zip(electric).zip(magnetic);
        let exposure = sets.map(|((levels, electric), magnetic)| Exposure {
            name: levels.name,
            electric,
            magnetic,
        });
        Ok(exposure.collect())
    }
}
