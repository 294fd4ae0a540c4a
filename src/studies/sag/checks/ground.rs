//! The clearance of a circuit or a ground wire to the ground.

use super::tension::stretching_gap;
use super::verdict;
use crate::checks::{Assessment, CheckKind, Gap};
use crate::model::line::stringing::{Outlook, WireSet};

fn with_cases(mut assessment: Assessment, set: &WireSet, outlook: Outlook) -> Assessment {
    for (wire, spanned) in set.strung_wires() {
        let suffix = spanned.case_suffix(outlook);
        let (depth, place) = match wire.moves.lowest {
            Some(lowest) => (lowest.depth, format!(", in section {}", lowest.section + 1)),
            None => (0.0, String::new()),
        };
        for state in set.states_in(outlook) {
            let sag = spanned
                .hang(state.temperature, &state.loading, outlook)
                .vertical_sag();
            assessment = assessment.case(
                wire.clearance(sag) - depth,
                format_args!("{state}{suffix}{place}"),
            );
        }
        if let Some(sag) = wire.stated_sag {
            assessment = assessment.case(
                wire.clearance(sag) - depth,
                format_args!("at the stated sag{place}"),
            );
        }
    }
    assessment
}

/// `None` without a stringing. Without `min_clearance`, only the ground itself can fail it.
pub fn assess_ground_clearance(set: &WireSet) -> Option<Assessment> {
    let at = format!("{}/stringing", set.at);
    let blank = Assessment::new(CheckKind::GROUND_CLEARANCE, &set.name, &at);
    if let Some(gap) = set.stringing_gap() {
        return Some(blank.gaps([gap]));
    }
    let Some(least) = set.spanned()?.min_clearance else {
        let as_stated = with_cases(blank.clone(), set, Outlook::AsStated).limit(0.0, "the ground");
        if as_stated.exceeds() {
            return Some(as_stated);
        }
        let no_limit = Gap::new(format_args!("{at}/min_clearance"), "give min_clearance");
        return Some(with_cases(
            blank.gaps([no_limit]),
            set,
            Outlook::Unfavourable,
        ));
    };
    let limited = blank.limit(least, "your least clearance");
    let mut as_stated = with_cases(limited.clone(), set, Outlook::AsStated);
    let is_lowered = set.wires.iter().any(|wire| wire.moves.lowest.is_some());
    if let Some(highest) = set.clearance_temperature(Outlook::AsStated)
        && highest.is_finite()
        && !is_lowered
    {
        as_stated = as_stated.note(format_args!("the bare wire keeps it up to {highest:.1} °C"));
    }
    let unfavourable = with_cases(limited, set, Outlook::Unfavourable);
    let gaps = set.gaps.iter().cloned().chain(stretching_gap(set));
    Some(verdict(as_stated, unfavourable.gaps(gaps), set.doubts()))
}
