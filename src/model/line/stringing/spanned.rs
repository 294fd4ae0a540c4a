//! One wire in its span: the tension that it is strung with, and how it then hangs.

use super::conditions::State;
use crate::checks::Gap;
use crate::document::line::LineDocument;
use crate::document::operation::Stringing;
use crate::findings::Findings;
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, WarningKind};
use crate::findings::wording::short;
use crate::input::Count;
use crate::model::conductor::Checked;
use crate::model::line::placement::Origin;
use crate::physics::catenary::{Loading, Span, Strung};

const SPAN_NOT_LISTED: WarningKind = Code::Implausible.id("span_not_in_section");
const MAX_SPANS: usize = 200;
/// Spans that differ by less than this part are the same.
const SAME_SPAN: f64 = 0.01;

/// The age of a wire, and how far what its document leaves out is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outlook {
    BeforeCreep,
    /// After the stated creep, or none.
    AsStated,
    /// After the stated creep, or the usual one.
    AfterCreep,
    /// As `AfterCreep`, in the longest span of the section with its supports at the same height.
    Unfavourable,
}

/// How a wire hangs in one state. Forces are in N.
#[derive(Clone, Copy)]
pub struct Hang {
    /// The resultant of weight, ice and wind, N/m.
    pub load: f64,
    /// From the vertical, rad.
    pub swing: f64,
    pub horizontal_tension: f64,
    /// At the higher support.
    pub support_tension: f64,
    /// In the plane of the swing, m.
    pub sag: f64,
    pub lifts_support: bool,
}

impl Hang {
    /// m.
    pub fn vertical_sag(&self) -> f64 {
        self.sag * self.swing.cos()
    }
}

#[derive(Clone)]
pub struct Spanned {
    /// With the stated creep, or none.
    pub strung: Strung,
    pub span: Span,
    /// The longest span of the section, if that is another.
    longer_span: Option<Span>,
    /// That of such a rope, if the document states no creep and the rope has any.
    pub usual_creep: Option<f64>,
    /// m.
    pub min_clearance: Option<f64>,
    /// As stated, N.
    pub max_tension: Option<f64>,
    /// N.
    pub strength: Option<f64>,
    /// The pointer of the stringing.
    pub at: String,
}

fn stringing_of(document: &LineDocument, origin: Origin) -> Option<&Stringing> {
    match origin {
        Origin::Phase { circuit, .. } => document.circuits[circuit].stringing.as_deref(),
        Origin::GroundWire(index) => document.ground_wires.as_ref()?[index].stringing.as_deref(),
    }
}

pub(super) fn states_min_clearance(document: &LineDocument, origin: Origin) -> bool {
    stringing_of(document, origin).is_some_and(|stringing| stringing.min_clearance.is_some())
}

pub fn states_sag(document: &LineDocument, origin: Origin) -> bool {
    match origin {
        Origin::Phase { circuit, index } => {
            let circuit = &document.circuits[circuit];
            circuit.sag.or(circuit.phases[index].sag).is_some()
        }
        Origin::GroundWire(index) => {
            let wires = document.ground_wires.as_deref().unwrap_or_default();
            wires[index].sag.is_some()
        }
    }
}

/// Whether the wire's sag follows from its stringing.
pub fn decides_sag(document: &LineDocument, origin: Origin) -> bool {
    stringing_of(document, origin).is_some() && !states_sag(document, origin)
}

/// Whether any circuit or ground wire has a stringing.
pub fn is_strung(document: &LineDocument) -> bool {
    let mut ground_wires = document.ground_wires.iter().flatten();
    document
        .circuits
        .iter()
        .any(|circuit| circuit.stringing.is_some())
        || ground_wires.any(|wire| wire.stringing.is_some())
}

/// The lengths of all spans of the section, m.
fn section(
    stringing: &Stringing,
    own: f64,
    at: Pointer,
    findings: &mut Findings,
) -> Option<Vec<f64>> {
    let listed = stringing.spans.as_ref()?;
    let at = at.key("spans");
    let count = findings.count(at, Count(listed.len()), 1, MAX_SPANS);
    let mut spans = Vec::new();
    for (index, span) in listed.iter().take(count).enumerate() {
        spans.push(Stringing::SPANS.read_at(at.index(index), *span, findings));
    }
    if spans
        .iter()
        .all(|span| (span - own).abs() > SAME_SPAN * own)
    {
        let detail = "none of them is the span itself, which belongs in the list";
        findings.warn(at, SPAN_NOT_LISTED, detail);
    }
    Some(spans)
}

impl Spanned {
    /// `None` for a wire without stringing, or with faults, which are reported.
    pub fn read(
        document: &LineDocument,
        origin: Origin,
        conductor: &Checked,
        findings: &mut Findings,
    ) -> Option<Self> {
        let stringing = stringing_of(document, origin)?;
        let errors = findings.error_count();
        let pointer = format!("{}/stringing", origin.owner());
        let at = Pointer::At(&pointer);

        let length = Stringing::SPAN.read(at, stringing.span, findings);
        let rise = Stringing::RISE
            .narrowed(-2.0 * length..=2.0 * length)
            .or_default(at, stringing.rise, findings);
        let span = Span { length, rise };
        let section = section(stringing, length, at, findings);
        let longest = section.iter().flatten().copied().fold(length, f64::max);
        let creep = Stringing::CREEP.optional(at, stringing.creep, findings);
        let usual_creep = if creep.is_none() {
            conductor.usual_creep()
        } else {
            None
        };
        if let Some(usual) = usual_creep {
            let detail = format_args!(
                "Sags and currents take the tension as final. Checks add the creep that is usual \
                 for such a rope, {} %.",
                short(100.0 * usual)
            );
            findings.assume(at.key("creep"), detail);
        }

        if conductor.bulk.strength.is_none() && conductor.strength().is_some() {
            let detail = "The strength is that of wires of the usual grade: AL1, ST1A or 20SA.";
            findings.assume(conductor.field("rated_strength"), detail);
        }

        let spanned = Self {
            span,
            longer_span: (longest > (1.0 + SAME_SPAN) * length).then_some(Span::level(longest)),
            usual_creep,
            min_clearance: Stringing::MIN_CLEARANCE.optional(at, stringing.min_clearance, findings),
            max_tension: Stringing::MAX_TENSION.optional(at, stringing.max_tension, findings),
            strength: conductor.strength(),
            strung: Strung {
                ruling: section.as_deref().map_or(span, Span::ruling),
                tension: Stringing::TENSION.read(at, stringing.tension, findings),
                temperature: Stringing::TEMPERATURE.read(at, stringing.temperature, findings),
                creep: creep.unwrap_or(0.0),
                wire: conductor.in_span(findings)?,
            },
            at: pointer,
        };
        spanned.refuse_impossible_tension(longest, findings);
        (findings.error_count() == errors).then_some(spanned)
    }

    fn refuse_impossible_tension(&self, longest_span: f64, findings: &mut Findings) {
        let at = Pointer::At(&self.at);
        let tension = self.strung.tension;
        let is_above_strength = |force: f64| self.strength.is_some_and(|strength| force > strength);
        let too_high = "it is above the conductor's rated strength";
        if tension < 0.5 * self.strung.wire.weight * longest_span {
            let detail = format!(
                "at {} N the sag is over a quarter of the span; a bare number is in newtons",
                short(tension)
            );
            findings.error(at.key("tension"), Code::OutOfRange, detail);
        } else if is_above_strength(tension) {
            findings.error(at.key("tension"), Code::OutOfRange, too_high);
        }
        if self.max_tension.is_some_and(is_above_strength) {
            findings.error(at.key("max_tension"), Code::OutOfRange, too_high);
        }
    }

    fn hang_in(&self, span: Span, creep: f64, temperature: f64, loading: &Loading) -> Hang {
        let resultant = loading.on(&self.strung.wire);
        let strung = Strung {
            creep,
            ..self.strung
        };
        let tension = strung.tension_at(temperature, resultant.load);
        let parameter = tension / resultant.load;
        Hang {
            load: resultant.load,
            swing: resultant.swing,
            horizontal_tension: tension,
            support_tension: tension * span.support_factor(parameter),
            sag: span.sag(parameter),
            lifts_support: span.low_point(parameter) < 0.0,
        }
    }

    pub fn hang(&self, temperature: f64, loading: &Loading, outlook: Outlook) -> Hang {
        let creep = match outlook {
            Outlook::BeforeCreep => 0.0,
            Outlook::AsStated => self.strung.creep,
            Outlook::AfterCreep | Outlook::Unfavourable => {
                self.usual_creep.unwrap_or(self.strung.creep)
            }
        };
        let span = match (outlook, self.longer_span) {
            (Outlook::Unfavourable, Some(longer)) => longer,
            _ => self.span,
        };
        self.hang_in(span, creep, temperature, loading)
    }

    /// The sag of the bare wire in still air, m.
    pub fn still_sag(&self, temperature: f64, outlook: Outlook) -> f64 {
        self.hang(temperature, &Loading::default(), outlook).sag
    }

    /// At any support of the section, before creep has slackened the wire, N.
    pub fn highest_tension(&self, state: &State) -> f64 {
        let spans = std::iter::once(self.span).chain(self.longer_span);
        spans
            .map(|span| {
                self.hang_in(span, 0.0, state.temperature, &state.loading)
                    .support_tension
            })
            .fold(0.0, f64::max)
    }

    pub fn has_span_of(&self, other: &Self) -> bool {
        (self.span.length - other.span.length).abs() <= SAME_SPAN * self.span.length
    }

    /// What an outlook adds to the name of a case.
    pub fn case_suffix(&self, outlook: Outlook) -> String {
        let mut text = String::new();
        if outlook == Outlook::BeforeCreep && self.strung.creep > 0.0 {
            text += ", before creep";
        }
        if outlook != Outlook::Unfavourable {
            return text;
        }
        if let Some(creep) = self.usual_creep {
            text += &format!(", after a usual creep of {} %", short(100.0 * creep));
        }
        if let Some(span) = self.longer_span {
            text += &format!(", in the span of {} m", short(span.length));
        }
        text
    }

    /// What would settle a check that only the unfavourable outlook breaks.
    pub fn doubts(&self) -> Vec<Gap> {
        let mut doubts = Vec::new();
        if self.longer_span.is_some() {
            let detail = "the supports of the longest span are taken to be as high as these; \
                          describe that span with its own heights";
            doubts.push(Gap::either_way(format_args!("{}/spans", self.at), detail));
        }
        if self.usual_creep.is_some() {
            let detail = "give the creep, which is 0 if the tension is the final one";
            doubts.push(Gap::either_way(format_args!("{}/creep", self.at), detail));
        }
        doubts
    }
}
