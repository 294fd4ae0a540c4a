//! The current that each circuit of a line may carry, for exports and tables.

use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::document::line::{Circuit, LineDocument};
use crate::findings::Findings;
use crate::findings::problem::{Code, Problem, WarningKind};
use crate::model::line::Line;
use crate::model::line::stringing::stated_ratings::{
    ROUNDING, name_of, warn_of_emergency_rating, warn_of_rating,
};
use crate::model::line::stringing::{self, Ceiling, LimitedBy, Operation, Outlook, WireSet};

const TOO_HOT_AT_RATING: WarningKind = Code::Implausible.id("rating_too_high_for_weather");
const RATING_OF_BARE_ROPE: WarningKind = Code::Implausible.id("rating_of_the_bare_rope");
const RATING_NOT_CHECKED: WarningKind = Code::Incomplete.id("rating_not_checked");

/// A. A lower rating is none, and many programs take 0 for "no limit".
const LEAST_RATING: f64 = 0.1;

/// The currents of a phase that an export carries for one circuit, A.
#[derive(Debug, Clone, Copy)]
pub struct Ampacity {
    /// The circuit's stated rating, else its permitted current, else its conductors' rating.
    pub normal: Option<f64>,
    /// For the length of the document's emergency.
    pub emergency: Option<f64>,
    /// `None` where `normal` is stated or comes from the catalogue.
    pub limited_by: Option<LimitedBy>,
}

/// One circuit of a line in operation.
struct Rated<'a> {
    operation: &'a Operation<'a>,
    set: &'a WireSet,
    written: &'a Circuit,
    /// What the circuit or its conductors state.
    listed: Ampacity,
}

impl Rated<'_> {
    fn at(&self, field: &str) -> String {
        format!("{}/{field}", self.set.at)
    }

    fn ampacity(&self, job: &Job, findings: &mut Findings) -> Result<Ampacity, Problem> {
        let ceiling = self.operation.permitted_ceiling(self.set);
        let permitted = ceiling.and_then(|ceiling| {
            self.operation
                .lowest_current_at(self.set, ceiling.temperature)
        });
        let (Some(ceiling), Some(permitted)) = (ceiling, permitted) else {
            self.warn_of_listed_rating(findings);
            self.emergency(&self.listed, job, findings)?;
            return Ok(self.listed);
        };
        self.operation
            .warn_of_current_at(self.set, ceiling.temperature, findings);
        self.operation
            .warn_of_permitted_current(self.set, permitted, findings);

        let mut ampacity = self.listed;
        // Without a thermal limit, the conductors' own rating may be the lower one.
        let has_limit = self.operation.input.limits.steady.is_some();
        let is_lowest = has_limit || self.listed.normal.is_none_or(|listed| permitted < listed);
        if let Some(stated) = self.written.rating {
            warn_of_rating(
                &self.at("rating"),
                stated.value,
                permitted,
                ceiling.limited_by,
                findings,
            );
        } else if is_lowest {
            self.require_some_current(permitted, ceiling)?;
            let limit = name_of(ceiling.limited_by);
            findings.assume(
                self.at("rating"),
                format_args!(
                    "The rating is {permitted:.0} A, the lowest that {limit} permits in this \
                     weather."
                ),
            );
            ampacity.normal = Some(permitted);
            ampacity.limited_by = Some(ceiling.limited_by);
        }
        ampacity.emergency = self.emergency(&ampacity, job, findings)?;
        Ok(ampacity)
    }

    fn require_some_current(&self, permitted: f64, ceiling: Ceiling) -> Result<(), Problem> {
        if permitted >= LEAST_RATING {
            return Ok(());
        }
        let at = match ceiling.limited_by {
            LimitedBy::Temperature => "/thermal/max_temperature".into(),
            LimitedBy::Clearance => self.at("stringing/min_clearance"),
        };
        let detail = "air and sun alone take the wire past this, so it has no rating to export; \
                      state the circuit's rating to export it all the same";
        Err(Problem::new(at, Code::Conflict, detail))
    }

    fn emergency(
        &self,
        ampacity: &Ampacity,
        job: &Job,
        findings: &mut Findings,
    ) -> Result<Option<f64>, Problem> {
        let is_computed = ampacity.limited_by.is_some() && self.written.emergency_rating.is_none();
        let Some(overload) = self.operation.permitted_overload(self.set) else {
            warn_of_emergency_rating(self.operation, self.set, None, findings);
            return Ok(self.listed.emergency);
        };
        if !is_computed && self.listed.emergency.is_none() {
            return Ok(None);
        }
        let currents = self.operation.emergency_currents(self.set, overload, job)?;
        let lowest = currents.into_iter().flatten().reduce(f64::min);
        if is_computed {
            return Ok(lowest);
        }
        warn_of_emergency_rating(self.operation, self.set, lowest, findings);
        Ok(self.listed.emergency)
    }

    /// Holds a stated or catalogue rating against what is known short of a permitted current.
    fn warn_of_listed_rating(&self, findings: &mut Findings) {
        let Some(rating) = self.listed.normal else {
            return;
        };
        let usual_limit = self.operation.usual_limit(self.set);
        if let Some(usual) = self.operation.lowest_current_at(self.set, usual_limit) {
            if rating > ROUNDING * usual {
                let detail = format!(
                    "in this weather {rating:.0} A takes the wire past {usual_limit:.0} °C, which \
                     {usual:.0} A reaches; give thermal.max_temperature to rate it for this weather"
                );
                findings.warn(self.at("rating"), TOO_HOT_AT_RATING, detail);
            }
            return;
        }
        let Some(ceiling) = self.operation.ceiling(self.set, Outlook::AsStated) else {
            return;
        };
        let is_stated = self.written.rating.is_some();
        let is_of_concern = match ceiling.limited_by {
            LimitedBy::Temperature => !is_stated,
            LimitedBy::Clearance => ceiling.temperature < usual_limit,
        };
        if is_of_concern {
            let detail = format!(
                "{} allows {:.0} °C, and {rating:.0} A is not held against it; that takes the \
                 weather and a bare conductor",
                name_of(ceiling.limited_by),
                ceiling.temperature
            );
            findings.warn(self.at("rating"), RATING_NOT_CHECKED, detail);
        }
    }
}

/// A covering keeps the heat in, and stands less of it than the rope.
fn warn_of_coverings(document: &LineDocument, line: &Line, findings: &mut Findings) {
    for (index, circuit) in line.circuits.iter().enumerate() {
        let (Some(rating), None) = (circuit.rating, document.circuits[index].rating) else {
            continue;
        };
        let positions = line
            .attachments
            .iter()
            .map(|attachment| attachment.attached);
        let is_covered = positions
            .filter(|position| circuit.rows.contains(&position.row))
            .map(|position| &line.conductors[position.conductor])
            .any(|conductor| conductor.covering.is_some() && conductor.bulk.has_catalogue_rating);
        if is_covered {
            let detail = format!(
                "{rating:.0} A is the catalogue's rating of the bare rope, and a covered one \
                 carries less; state its maker's rating"
            );
            findings.warn(
                format_args!("/circuits/{index}/rating"),
                RATING_OF_BARE_ROPE,
                detail,
            );
        }
    }
}

/// One entry a circuit. It warns where a stated or catalogue rating is above what the document's
/// weather, clearance or covering allows.
pub fn ampacities(
    document: &LineDocument,
    line: &Line,
    job: &Job,
    findings: &mut Findings,
) -> Result<Vec<Ampacity>, Problem> {
    warn_of_coverings(document, line, findings);
    let listed = line.circuits.iter().map(|circuit| Ampacity {
        normal: circuit.rating,
        emergency: circuit.emergency_rating,
        limited_by: None,
    });
    if document.weather.is_none() && document.thermal.is_none() && !stringing::is_strung(document) {
        return Ok(listed.collect());
    }
    let operation = Operation::of_followed_line(document, line, job, findings)?;
    let emergency_work =
        |set: &WireSet| Some(operation.emergency_work(set, operation.permitted_overload(set)?));
    let work: Work = operation.circuits().iter().filter_map(emergency_work).sum();
    job.admit(operation.work() + work, "/weather")?;

    let mut ampacities = Vec::new();
    for (index, listed) in listed.enumerate() {
        let circuit = Rated {
            operation: &operation,
            set: &operation.sets[index],
            written: &document.circuits[index],
            listed,
        };
        ampacities.push(circuit.ampacity(job, findings)?);
    }
    Ok(ampacities)
}
