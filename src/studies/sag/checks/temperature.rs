//! The steady temperature of a circuit under its load, and the one that it states.

use crate::checks::{Assessment, CheckKind, Gap};
use crate::model::line::stringing::{Operation, WireSet};

/// K. The heat balance is solved to a tenth of this, so a wire at its rating is not overloaded.
const TOLERANCE: f64 = 1e-3;

/// `None` for a dead circuit, and where neither a load nor a stated temperature gives a case.
pub fn assess_temperature(operation: &Operation, set: &WireSet) -> Option<Assessment> {
    let under_load = assess_load(operation, set);
    if under_load.as_ref().is_some_and(Assessment::exceeds) {
        return under_load;
    }
    assess_stated_excess(operation, set)
        .or(under_load)
        .or_else(|| assess_hot_day(operation, set))
}

/// Open where the document has no weather, and its load passes the limit on a hot day.
fn assess_hot_day(operation: &Operation, set: &WireSet) -> Option<Assessment> {
    let limit = operation.input.limits.steady?;
    let state = set.states.iter().find(|state| state.is_assumed())?;
    let assessment = Assessment::new(CheckKind::CONDUCTOR_TEMPERATURE, &set.name, &set.at)
        .limit(limit, "your thermal limit")
        .case(state.temperature, &state.name)
        .gaps([Gap::either_way("/weather", "give the weather")]);
    Some(assessment)
}

/// Whether the load takes the circuit past its limit.
pub fn is_overloaded(operation: &Operation, set: &WireSet) -> Option<bool> {
    assess_load(operation, set).map(|assessment| assessment.exceeds())
}

fn assess_stated_excess(operation: &Operation, set: &WireSet) -> Option<Assessment> {
    let limit = operation.input.limits.steady?;
    let (conductor, stated) = operation
        .conductors(set)
        .filter_map(|conductor| Some((conductor, conductor.temperature?)))
        .max_by(|(_, left), (_, right)| left.total_cmp(right))?;
    if !set.is_energized || stated <= limit + TOLERANCE {
        return None;
    }
    let at = conductor.field("temperature");
    let assessment = Assessment::new(CheckKind::CONDUCTOR_TEMPERATURE, &set.name, at)
        .limit(limit, "your thermal limit")
        .case(stated, "the conductor's stated temperature");
    Some(assessment)
}

fn assess_load(operation: &Operation, set: &WireSet) -> Option<Assessment> {
    let climate = operation.input.climate.as_ref()?;
    let mut groups = operation.sets.iter().flat_map(|set| &set.heated);
    if !set.is_energized || !groups.any(|group| group.is_loaded()) {
        return None;
    }
    let loaded = set.heated.iter().find(|group| group.is_loaded());
    let at = match (&set.hottest, loaded) {
        (Some(hottest), Some(_)) => hottest.current.pointer.clone(),
        (None, Some(group)) => group.current_pointer(),
        (_, None) => format!("{}/current", set.at),
    };
    let mut assessment = Assessment::new(CheckKind::CONDUCTOR_TEMPERATURE, &set.name, at);
    let limit = operation.input.limits.steady;
    assessment = match limit {
        Some(limit) => assessment.limit(limit, "your thermal limit"),
        None => assessment.gaps([Gap::new(
            "/thermal/max_temperature",
            "give thermal.max_temperature",
        )]),
    };
    if let Some(unloaded) = set.heated.iter().find(|group| group.lacks_current()) {
        assessment = assessment.gaps([Gap::new(unloaded.current_pointer(), "give its current")]);
    }
    let (Some(hottest), Some(_)) = (&set.hottest, loaded) else {
        return Some(assessment);
    };

    let temperature = match limit {
        Some(limit) if hottest.temperature <= limit + TOLERANCE => hottest.temperature.min(limit),
        _ => hottest.temperature,
    };
    let case = format!(
        "settled under {:.0} A{}",
        hottest.current.amperes,
        climate.when(hottest.step)
    );
    assessment = assessment
        .case(temperature, case)
        .gaps(operation.temperature_gaps(set))
        .gaps(operation.load_gap(set));
    if let (Some(limit), Some(hotter)) = (limit, &set.hotter_surface)
        && temperature <= limit
        && hotter.state.temperature > limit + TOLERANCE
    {
        assessment = assessment.gaps([hotter.gap.clone()]);
    }
    Some(assessment)
}
