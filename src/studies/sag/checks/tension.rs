//! The tension of a circuit's or a ground wire's ropes, which is highest before they creep.

use crate::checks::{Assessment, CheckKind, Gap};
use crate::findings::Findings;
use crate::model::line::stringing::{Outlook, Spanned, WireSet};

/// The NESC's limit on the tension under its loads, as a share of the rated strength.
const HIGH_TENSION: f64 = 0.6;

fn with_cases(set: &WireSet, spanned: &Spanned) -> Assessment {
    let mut assessment = Assessment::new(CheckKind::TENSION, &set.name, &spanned.at);
    for state in set.states_in(Outlook::BeforeCreep) {
        let case = format_args!("{state}, before creep, at the higher support");
        assessment = assessment.case(spanned.highest_tension(state), case);
    }
    assessment
}

fn highest_tension(set: &WireSet, spanned: &Spanned) -> f64 {
    let tensions = set
        .states_in(Outlook::BeforeCreep)
        .map(|state| spanned.highest_tension(state));
    tensions.fold(0.0, f64::max)
}

/// A rope that is strained this far does not come back to its length.
pub fn stretching_gap(set: &WireSet) -> Option<Gap> {
    let (_, stretched) = set.strung_wires().find(|(_, spanned)| {
        spanned
            .strength
            .is_some_and(|strength| highest_tension(set, spanned) > HIGH_TENSION * strength)
    })?;
    let detail = "above 60 % of its strength the wire stretches for good, and then sags more";
    Some(Gap::new(&stretched.at, detail))
}

/// The rope that comes closest to its limit; before it, one whose limit is not known.
fn most_strained(set: &WireSet) -> Option<&Spanned> {
    let share_of_limit = |spanned: &Spanned| {
        let limit = spanned
            .max_tension
            .or(spanned.strength.map(|strength| HIGH_TENSION * strength));
        limit.map_or(1.0, |limit| highest_tension(set, spanned) / limit)
    };
    set.strung_wires()
        .map(|(_, spanned)| (spanned, share_of_limit(spanned)))
        .max_by(|(_, left), (_, right)| left.total_cmp(right))
        .map(|(spanned, _)| spanned)
}

/// `None` without a stringing, and where the document neither loads the wire nor limits it.
pub fn assess_tension(set: &WireSet, findings: &mut Findings) -> Option<Assessment> {
    let spanned = most_strained(set)?;
    let assessment = with_cases(set, spanned);
    let assessment = match (spanned.max_tension, spanned.strength) {
        (Some(limit), _) => assessment.limit(limit, "your highest tension"),
        (None, Some(strength)) => {
            assessment.limit(HIGH_TENSION * strength, "60 % of the rated strength")
        }
        (None, None) => assessment.gaps([Gap::new(
            format_args!("{}/max_tension", spanned.at),
            "give max_tension, or the conductor's rated_strength",
        )]),
    };
    if assessment.exceeds()
        || set
            .states
            .iter()
            .any(|state| state.loading.has_ice_or_wind())
    {
        return Some(assessment);
    }
    if spanned.max_tension.is_some() {
        return Some(
            assessment.gaps([Gap::new("/conditions", "list a condition with ice or wind")]),
        );
    }
    findings.assume(
        "/conditions",
        "No condition has ice or wind, so the tension is not checked.",
    );
    None
}
