//! Verdicts: whether a value keeps its limit in every case that the document allows.
//!
//! A study states the worst value that it found, the limit, and each gap in what it could try. The
//! status follows from those here and nowhere else: one case can fail a check, and only all cases
//! can pass it. The warnings and the `exceeds_…` flags follow from the status.

mod kinds;

use std::fmt::Display;

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

pub use self::kinds::CheckKind;
use self::kinds::Sense;
use crate::findings::Findings;
use crate::findings::problem::Code;
use crate::findings::wording::short;
use crate::output::{Real, Units};

/// `fail`: a case that the document allows breaks the limit. `pass`: every such case keeps it.
/// `open`: neither is shown.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
#[schema(as = CheckStatus)]
pub enum Status {
    Fail,
    Open,
    Pass,
}

/// One value held against its limit, for the worst case that the document allows.
#[skip_serializing_none]
#[derive(Debug, Clone, Serialize, ToSchema)]
pub struct Check {
    /// What is judged, such as `pipeline_touch_voltage`. New ids may be added.
    pub id: &'static str,
    /// The same in words.
    pub title: &'static str,
    /// The circuit, pipeline, earthing or place that is judged.
    pub subject: String,
    /// The verdict.
    pub status: Status,
    /// That of the worst case. Left out where none could be worked out.
    pub value: Option<Real>,
    /// Left out where none is known.
    pub limit: Option<Real>,
    /// Where the limit comes from.
    pub basis: Option<String>,
    /// The case that gave the value.
    pub case: Option<String>,
    /// The verdict in words, and what would settle an open check.
    pub detail: String,
    /// JSON Pointer to the subject, or to the input that would settle an open check.
    pub pointer: String,
}

/// Something that keeps a check from passing: a missing input, a case that was not tried, or a
/// limit of the model.
#[derive(Debug, Clone, PartialEq)]
pub struct Gap {
    pub pointer: String,
    /// What is missing and what would settle it, in lower case and without a full stop.
    pub detail: String,
    /// The value may also be too high, so that it cannot fail the check either.
    pub may_overstate: bool,
}

impl Gap {
    /// The truth may be worse than the value that was found.
    pub fn new(pointer: impl Display, detail: impl Display) -> Self {
        Self {
            pointer: pointer.to_string(),
            detail: detail.to_string(),
            may_overstate: false,
        }
    }

    /// The truth may be worse or better than the value that was found.
    pub fn either_way(pointer: impl Display, detail: impl Display) -> Self {
        Self {
            may_overstate: true,
            ..Self::new(pointer, detail)
        }
    }
}

/// What a study found out about one subject. Numbers are in SI.
#[derive(Debug, Clone)]
pub struct Assessment {
    kind: CheckKind,
    subject: String,
    pointer: String,
    value: Option<f64>,
    case: Option<String>,
    limit: Option<f64>,
    basis: Option<String>,
    gaps: Vec<Gap>,
    /// What would tell the true value, where the value only bounds it from the unsafe side.
    refinement: Option<Gap>,
    notes: Vec<String>,
    is_supplement: bool,
}

impl Assessment {
    /// `pointer` is where the subject stands in the document.
    pub fn new(kind: CheckKind, subject: impl Display, pointer: impl Display) -> Self {
        Self {
            kind,
            subject: subject.to_string(),
            pointer: pointer.to_string(),
            value: None,
            case: None,
            limit: None,
            basis: None,
            gaps: Vec::new(),
            refinement: None,
            notes: Vec::new(),
            is_supplement: false,
        }
    }

    /// The value in one case. Of several cases the worst is kept.
    pub fn case(mut self, value: f64, case: impl Display) -> Self {
        if self
            .value
            .is_none_or(|worst| self.kind.sense.is_worse(value, worst))
        {
            self.value = Some(value);
            self.case = Some(case.to_string());
        }
        self
    }

    /// The limit, and where it comes from.
    pub fn limit(mut self, limit: f64, basis: impl Display) -> Self {
        self.limit = Some(limit);
        self.basis = Some(basis.to_string());
        self
    }

    /// Gaps that keep the check from passing. It takes an `Option` too.
    pub fn gaps(mut self, gaps: impl IntoIterator<Item = Gap>) -> Self {
        self.gaps.extend(gaps);
        self
    }

    /// The value only bounds the truth: within the limit it passes, and beyond it the check is open
    /// for this reason.
    pub fn only_a_bound(mut self, refinement: Gap) -> Self {
        self.refinement = Some(refinement);
        self
    }

    /// It is listed only where it is graver than the assessment before it, whose gaps it shares.
    pub fn supplementary(mut self) -> Self {
        self.is_supplement = true;
        self
    }

    fn adds_to(&self, earlier: &Self) -> bool {
        !self.is_supplement
            || self.status() < earlier.status()
            || self.exceeds() && !earlier.exceeds()
    }

    /// A remark that ends the detail whatever the status, such as what a pass rests on.
    pub fn note(mut self, note: impl Display) -> Self {
        self.notes.push(note.to_string());
        self
    }

    /// Whether the worst value is beyond the limit, which is what an `exceeds_…` flag says.
    pub fn exceeds(&self) -> bool {
        match (self.value, self.limit) {
            (Some(value), Some(limit)) => self.kind.sense.is_worse(value, limit),
            _ => false,
        }
    }

    pub fn status(&self) -> Status {
        if self.exceeds() {
            let in_doubt = self.gaps.iter().any(|gap| gap.may_overstate);
            let is_proven = self.refinement.is_none() && !in_doubt;
            return if is_proven {
                Status::Fail
            } else {
                Status::Open
            };
        }
        let is_compared = self.value.is_some_and(f64::is_finite) && self.limit.is_some();
        if is_compared && self.gaps.is_empty() {
            Status::Pass
        } else {
            Status::Open
        }
    }

    /// The gaps that the reader is told of.
    fn told_gaps(&self) -> Vec<&Gap> {
        let mut gaps = Vec::new();
        if self.exceeds() {
            gaps.extend(&self.refinement);
        }
        gaps.extend(&self.gaps);
        gaps
    }

    /// Such as "2.92 kV is above the limit of 0.655 kV (fault at tower 31)".
    fn comparison(&self, value: Option<Real>, limit: Option<Real>) -> String {
        let spell = |real: Real| format!("{} {}", short(real.value), real.unit.replace("deg", "°"));
        let Some(value) = value.map(spell) else {
            return "not assessed".into();
        };
        let case = self.case.as_deref().unwrap_or_default();
        let case = if case.is_empty() {
            String::new()
        } else {
            format!(" ({case})")
        };
        let Some(limit) = limit.map(spell) else {
            return format!("{value}{case}, and no limit is known");
        };
        let relation = match (self.kind.sense, self.exceeds()) {
            (Sense::AtMost, true) => "is above the limit of",
            (Sense::AtMost, false) => "is within the limit of",
            (Sense::AtLeast, true) => "is less than the required",
            (Sense::AtLeast, false) => "keeps the required",
        };
        format!("{value} {relation} {limit}{case}")
    }

    fn into_check(self, units: Units) -> Check {
        let in_units = |number: f64| units.real(self.kind.unit, number);
        let value = self.value.map(in_units);
        let limit = self.limit.map(in_units);
        let status = self.status();
        let gaps = self.told_gaps();

        let mut detail = self.comparison(value, limit);
        if status == Status::Open && value.is_some() && limit.is_some() && !self.exceeds() {
            detail += ", but that is no pass";
        }
        for remark in gaps.iter().map(|gap| &gap.detail).chain(&self.notes) {
            detail += "; ";
            detail += remark;
        }
        let pointer = match gaps.first() {
            Some(gap) if status == Status::Open => gap.pointer.clone(),
            _ => self.pointer.clone(),
        };
        Check {
            id: self.kind.id,
            title: self.kind.title,
            subject: self.subject,
            status,
            value,
            limit,
            basis: self.basis,
            case: self.case,
            detail,
            pointer,
        }
    }
}

/// The checks of one response, the gravest first. Each that does not pass is also a warning.
pub fn conclude(
    assessments: impl IntoIterator<Item = Assessment>,
    units: Units,
    findings: &mut Findings,
) -> Vec<Check> {
    let mut assessments = Vec::from_iter(assessments);
    assessments.dedup_by(|later, earlier| !later.adds_to(earlier));
    let mut checks: Vec<Check> = assessments
        .into_iter()
        .map(|assessment| assessment.into_check(units))
        .collect();
    checks.sort_by_key(|check| check.status);
    for check in &checks {
        let code = match check.status {
            Status::Fail => Code::LimitExceeded,
            Status::Open => Code::CheckOpen,
            Status::Pass => continue,
        };
        let detail = format!("{}, {}: {}", check.title, check.subject, check.detail);
        findings.warn(&check.pointer, code.id(check.id), detail);
    }
    checks
}

#[cfg(test)]
mod tests {
    use super::*;

    fn touch(volts: f64) -> Assessment {
        Assessment::new(CheckKind::PIPELINE_TOUCH_VOLTAGE, "gas", "/pipelines/0")
            .case(volts, "under load")
            .limit(50.0, "your limit")
    }

    fn gap() -> Gap {
        Gap::new("/fault/at", "only one fault was tried")
    }

    #[test]
    fn one_case_can_fail_a_check_and_only_all_can_pass_it() {
        assert_eq!(touch(40.0).status(), Status::Pass);
        assert_eq!(touch(40.0).gaps([gap()]).status(), Status::Open);
        assert_eq!(touch(60.0).gaps([gap()]).status(), Status::Fail);
        assert_eq!(touch(60.0).case(40.0, "another").status(), Status::Fail);
        assert_eq!(touch(f64::NAN).status(), Status::Open);
    }

    #[test]
    fn a_value_that_may_be_too_high_fails_nothing() {
        assert_eq!(touch(40.0).only_a_bound(gap()).status(), Status::Pass);
        assert_eq!(touch(60.0).only_a_bound(gap()).status(), Status::Open);
        assert_eq!(
            touch(60.0).gaps([Gap::either_way("", "")]).status(),
            Status::Open
        );
    }

    #[test]
    fn a_clearance_is_worst_where_it_is_least() {
        let clearance = Assessment::new(CheckKind::GROUND_CLEARANCE, "L1", "")
            .case(9.0, "cool")
            .case(7.0, "hot")
            .limit(8.0, "your limit");
        let check = clearance.into_check(Units::Metric);
        assert_eq!(check.status, Status::Fail);
        assert_eq!(check.detail, "7 m is less than the required 8 m (hot)");
    }

    #[test]
    fn the_gravest_come_first_and_all_but_a_pass_warn() {
        let mut findings = Findings::default();
        let assessments = [touch(40.0), touch(40.0).gaps([gap()]), touch(60.0)];
        let checks = conclude(assessments, Units::Metric, &mut findings);
        let statuses: Vec<Status> = checks.iter().map(|check| check.status).collect();
        assert_eq!(statuses, [Status::Fail, Status::Open, Status::Pass]);
        assert_eq!(checks[1].pointer, "/fault/at");
        let codes: Vec<Code> = findings
            .warnings()
            .iter()
            .map(|warning| warning.code)
            .collect();
        assert_eq!(codes, [Code::LimitExceeded, Code::CheckOpen]);
    }
}
