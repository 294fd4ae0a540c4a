//! Holds the ratings that a circuit states against the currents that its weather permits.

use super::operation::Operation;
use super::permitted::LimitedBy;
use super::set::WireSet;
use super::spanned::Outlook;
use crate::document::line::Circuit;
use crate::findings::Findings;
use crate::findings::problem::{Code, WarningKind};

const ABOVE_PERMITTED: WarningKind = Code::LimitExceeded.id("rating_above_permitted_current");
const EMERGENCY_NOT_CHECKED: WarningKind = Code::Incomplete.id("emergency_rating_not_checked");

/// What rounding may add to a rating.
pub const ROUNDING: f64 = 1.005;

pub fn name_of(limit: LimitedBy) -> &'static str {
    match limit {
        LimitedBy::Temperature => "the thermal limit",
        LimitedBy::Clearance => "min_clearance",
    }
}

/// Warns of a rating that is above the permitted current, both in A.
pub fn warn_of_rating(
    at: &str,
    rating: f64,
    permitted: f64,
    limit: LimitedBy,
    findings: &mut Findings,
) {
    if rating > ROUNDING * permitted {
        let detail = format!(
            "{rating:.0} A is above the {permitted:.0} A that {} permits in this weather",
            name_of(limit)
        );
        findings.warn(at, ABOVE_PERMITTED, detail);
    }
}

/// Holds a circuit's stated rating against the current that its thermal limit or clearance permits.
pub fn warn_of_stated_rating(
    operation: &Operation,
    set: &WireSet,
    written: &Circuit,
    findings: &mut Findings,
) {
    if let Some(stated) = written.rating
        && let Some(ceiling) = operation.ceiling(set, Outlook::AsStated)
        && let Some(permitted) = operation.lowest_current_at(set, ceiling.temperature)
    {
        let at = format!("{}/rating", set.at);
        warn_of_rating(&at, stated.value, permitted, ceiling.limited_by, findings);
    }
}

/// Holds the emergency rating that a circuit or its conductors state against the current that the
/// document's emergency permits, A, or else against the steady one.
pub fn warn_of_emergency_rating(
    operation: &Operation,
    set: &WireSet,
    in_emergency: Option<f64>,
    findings: &mut Findings,
) {
    let circuit = set.circuit.map(|index| &operation.line.circuits[index]);
    let Some(stated) = circuit.and_then(|circuit| circuit.emergency_rating) else {
        return;
    };
    let at = format!("{}/emergency_rating", set.at);
    if let Some(permitted) = in_emergency {
        let limit = if operation.permitted_overload(set) == operation.input.limits.overload {
            LimitedBy::Temperature
        } else {
            LimitedBy::Clearance
        };
        return warn_of_rating(&at, stated, permitted, limit, findings);
    }
    let ceiling = operation.permitted_ceiling(set);
    let temperature = ceiling.map_or(operation.usual_limit(set), |ceiling| ceiling.temperature);
    if let Some(steady) = operation.lowest_current_at(set, temperature)
        && stated > ROUNDING * steady
    {
        let detail = format!(
            "{stated:.0} A is above the {steady:.0} A that hold the wire at {temperature:.0} °C, \
             and nothing says for how long; give thermal.emergency to have it checked"
        );
        findings.warn(at, EMERGENCY_NOT_CHECKED, detail);
    }
}
