//! The checks that a corridor gets under load and in a fault alike: what a person bridges.

use super::cases::Case;
use super::extremes::{Extremes, Reference, Worst, WorstVoltage};
use crate::checks::{Assessment, CheckKind, Gap, Status};
use crate::document::corridor::PipeEnds;
use crate::findings::Findings;
use crate::findings::problem::Code;
use crate::findings::wording::short;
use crate::model::corridor::omissions::{Doubt, Omissions};
use crate::model::corridor::touch_limit::TouchLimit;
use crate::model::corridor::towers::{self, End};
use crate::model::corridor::{Corridor, soil};
use crate::output::Unit;
use crate::physics::corridor::touch::LASTING;

/// A doubt that cannot change the verdict is told only if it is more than this part of the value.
const NOTABLE: f64 = 0.1;

pub struct Verdicts<'a> {
    pub corridor: &'a Corridor<'a>,
    pub extremes: &'a Extremes,
    pub omissions: &'a Omissions,
    pub limit: &'a TouchLimit,
    /// It touches every touch voltage.
    pub doubt: Option<Doubt>,
    /// A case in words, without the pipelines' ends.
    pub describe: &'a dyn Fn(Case) -> String,
}

/// "4.2 km", in the response's units.
pub fn spell_distance(corridor: &Corridor, distance: f64) -> String {
    let real = corridor.line.units.real(Unit::DISTANCE, distance);
    format!("{} {}", short(real.value), real.unit)
}

/// Leaves a check open whose value `size` keeps the limit by less than the doubt.
fn with_doubt(check: Assessment, size: f64, doubt: Option<&Doubt>) -> Assessment {
    let Some(doubt) = doubt else {
        return check;
    };
    let could_exceed = check.clone().case(size * doubt.factor, "").exceeds();
    if could_exceed && !check.exceeds() {
        return check.gaps([doubt.gap.clone()]);
    }
    check
}

impl Verdicts<'_> {
    /// The case in words, for something that rests on these dead phases and pipelines.
    pub fn case_for(&self, case: Case, conductors: &[usize]) -> String {
        let corridor = self.corridor;
        let has_unstated_ends = |conductor: &usize| {
            let pipeline = conductor.checked_sub(corridor.victims.len());
            pipeline.is_some_and(|index| corridor.pipelines[index].ends.is_none())
        };
        let mut words = (self.describe)(case);
        if case.unstated_ends == PipeEnds::Continuing && conductors.iter().any(has_unstated_ends) {
            words += ", if the pipeline goes on beyond the route";
        }
        words
    }

    /// Adds the worst case and the gaps of something that rests on these conductors. The check has
    /// its limit already, if there is one.
    pub fn with_worst(&self, check: Assessment, worst: Worst, conductors: &[usize]) -> Assessment {
        let check = check
            .case(worst.size, self.case_for(worst.case, conductors))
            .gaps(self.omissions.of(conductors));
        if conductors.is_empty() {
            return check;
        }
        with_doubt(check, worst.size, self.omissions.of_sag.as_ref())
    }

    /// As `with_worst`, and against the touch-voltage limit.
    fn with_touch(
        &self,
        check: Assessment,
        worst: &WorstVoltage,
        conductors: &[usize],
    ) -> Assessment {
        self.against_limit(check, worst, conductors, self.limit)
    }

    fn against_limit(
        &self,
        check: Assessment,
        worst: &WorstVoltage,
        conductors: &[usize],
        limit: &TouchLimit,
    ) -> Assessment {
        let size = worst.peak.size;
        let check = check.limit(limit.voltage, &limit.basis);
        let mut check = self.with_worst(check, worst.without_place(), conductors);
        if worst.decrement_factor > 1.0 {
            let factor = short(worst.decrement_factor);
            check = check.note(format_args!("it includes a decrement factor of {factor}"));
        }
        if check.exceeds() {
            return check;
        }
        if limit.is_too_high_to_last && size > LASTING {
            let detail = format_args!("no one can bear more than {LASTING} V for long");
            check = check.gaps([Gap::new("/limits/touch_voltage", detail)]);
        }
        with_doubt(check, size, self.doubt.as_ref())
    }

    /// Says so where a pass rests on the surface layer.
    fn warn_of_surface_layer(
        &self,
        check: Assessment,
        worst: &WorstVoltage,
        findings: &mut Findings,
    ) -> Assessment {
        let Some(bare) = self.limit.without_layer else {
            return check;
        };
        if check.status() != Status::Pass || worst.peak.size <= bare {
            return check;
        }
        let detail = format!(
            "the limit is kept only if the surface layer lies wherever a person may stand; on bare \
             soil the limit is {} V",
            short(bare)
        );
        let kind = Code::Caution.id("surface_layer_everywhere");
        findings.warn("/limits/surface_layer", kind, &detail);
        check.note(detail)
    }

    /// Such as "it is highest on L2.c against the tower, at 4 km".
    pub fn place(&self, conductor: usize, worst: &WorstVoltage) -> String {
        let against = match worst.against {
            Reference::RemoteEarth => "against remote earth",
            Reference::Tower => "against the tower or the grid",
            Reference::Soil => "against the soil",
            Reference::OtherSide => "across its joint",
            Reference::Phase(other) => &format!("against {}", self.corridor.label(other)),
        };
        let at = spell_distance(self.corridor, worst.peak.at);
        format!(
            "it is highest on {} {against}, at {at}",
            self.corridor.label(conductor)
        )
    }

    fn exceeds_touch_limit(&self, voltage: f64) -> bool {
        Assessment::new(CheckKind::CONDUCTOR_TOUCH_VOLTAGE, "", "")
            .case(voltage, "")
            .limit(self.limit.voltage, "")
            .exceeds()
    }

    /// The flag of a dead phase or a pipeline.
    pub fn conductor_exceeds(&self, conductor: usize) -> bool {
        self.exceeds_touch_limit(self.extremes.conductors[conductor].touch.peak.size)
    }

    pub fn earthing_rise_exceeds(&self, index: usize) -> bool {
        self.exceeds_touch_limit(self.extremes.earthings[index].touch.size)
    }

    /// Asks for the list of towers if one right beside the pipeline could change the verdict.
    pub fn ask_for_towers(
        &self,
        index: usize,
        worst: &WorstVoltage,
        limit: Option<f64>,
    ) -> Option<Gap> {
        let rise = |tower: usize| self.extremes.rise(tower).size * worst.decrement_factor;
        let more = soil::gap_of_tower_places(self.corridor, index, rise);
        let size = worst.peak.size;
        let matters = match limit {
            Some(limit) if size <= limit => size + more > limit,
            _ => more > NOTABLE * size,
        };
        let detail = format!(
            "the towers stand at even spans, and one nearer the pipe would add up to {} V; \
             give each tower's place (towers.list)",
            short(more)
        );
        matters.then(|| Gap::new("/towers/list", detail))
    }

    /// Of the circuit's worst dead phase, if it has any.
    fn assess_dead_circuit(&self, index: usize, findings: &mut Findings) -> Option<Assessment> {
        let circuit = &self.corridor.line.circuits[index];
        let victims = self.corridor.victims_of(index);
        let touch = |victim: usize| &self.extremes.conductors[victim].touch;
        let by_size = |first: &usize, second: &usize| {
            touch(*first).peak.size.total_cmp(&touch(*second).peak.size)
        };
        let highest = victims.iter().copied().max_by(by_size)?;
        let at = format_args!("/circuits/{index}");
        let check = Assessment::new(CheckKind::CONDUCTOR_TOUCH_VOLTAGE, &circuit.name, at)
            .note(self.place(highest, touch(highest)));
        let check = self.with_touch(check, touch(highest), &victims);
        Some(self.warn_of_surface_layer(check, touch(highest), findings))
    }

    /// Between the circuit's dead phases, if it has two or three.
    fn assess_between_phases(&self, index: usize) -> Option<Assessment> {
        let victims = self.corridor.victims_of(index);
        if victims.len() < 2 {
            return None;
        }
        let between = |victim: usize| &self.extremes.conductors[victim].between_phases;
        let size = |victim: &usize| between(*victim).peak.size;
        let by_size = |first: &usize, second: &usize| size(first).total_cmp(&size(second));
        let highest = victims.iter().copied().max_by(by_size)?;
        let name = &self.corridor.line.circuits[index].name;
        let detail = "a person bridges it with a jumper or an earthing lead in hand; join the \
                      phases where people work";
        let check = Assessment::new(CheckKind::PHASE_TO_PHASE_VOLTAGE, name, "/earthing")
            .only_a_bound(Gap::new("/earthing", detail))
            .note(self.place(highest, between(highest)));
        let hand_to_hand = self.limit.hand_to_hand();
        let check = self.against_limit(check, between(highest), &victims, &hand_to_hand);
        Some(check.supplementary())
    }

    /// An assessment of a pipeline, with the place of its worst voltage.
    pub fn of_pipeline(&self, kind: CheckKind, index: usize, worst: &WorstVoltage) -> Assessment {
        let name = &self.corridor.pipelines[index].name;
        Assessment::new(kind, name, format_args!("/pipelines/{index}"))
            .note(self.place(self.corridor.pipeline_conductor(index), worst))
    }

    fn assess_pipeline(&self, index: usize, findings: &mut Findings) -> Assessment {
        let conductor = self.corridor.pipeline_conductor(index);
        let worst = &self.extremes.conductors[conductor].touch;
        let check = self.of_pipeline(CheckKind::PIPELINE_TOUCH_VOLTAGE, index, worst);
        let check = self
            .with_touch(check, worst, &[conductor])
            .gaps(self.ask_for_towers(index, worst, Some(self.limit.voltage)));
        self.warn_of_surface_layer(check, worst, findings)
    }

    /// Nothing that a person stands on lies between one hand and the other.
    fn assess_joints(&self, index: usize) -> Assessment {
        let conductor = self.corridor.pipeline_conductor(index);
        let worst = &self.extremes.pipelines[index].joint;
        let check = self.of_pipeline(CheckKind::JOINT_VOLTAGE, index, worst);
        let hand_to_hand = self.limit.hand_to_hand();
        self.against_limit(check, worst, &[conductor], &hand_to_hand)
    }

    /// A potential rise only bounds the touch voltage, so it can pass but cannot fail.
    fn with_rise(&self, check: Assessment, worst: &WorstVoltage, at: &str) -> Assessment {
        let detail = "a person bridges only a part of the rise, which a study or a measurement of \
                      the earthing would tell";
        self.with_touch(check, worst, &[])
            .only_a_bound(Gap::new(at, detail))
    }

    fn assess_towers(&self, findings: &mut Findings) -> Option<Assessment> {
        let all = &self.corridor.towers;
        all.iter().find(|tower| !tower.is_station)?;
        let worst = &self.extremes.towers;
        let highest = &all[towers::nearest(all, worst.peak.at)];
        let check = Assessment::new(CheckKind::TOWER_TOUCH_VOLTAGE, "towers", "/towers")
            .note(format_args!("the highest is {}", highest.name));
        let check = self.with_rise(check, worst, "/towers");
        Some(self.warn_of_surface_layer(check, worst, findings))
    }

    fn assess_station(&self, end: End, findings: &mut Findings) -> Option<Assessment> {
        if self.corridor.towers.is_empty() || self.corridor.goes_on(end) {
            return None;
        }
        let name = &self.corridor.towers[self.corridor.tower_at(end)].name;
        let at = format!("/stations/{end}");
        let worst = &self.extremes.stations[end as usize];
        let check = Assessment::new(CheckKind::STATION_TOUCH_VOLTAGE, name, &at);
        let check = self.with_rise(check, worst, &at);
        Some(self.warn_of_surface_layer(check, worst, findings))
    }

    /// Of every dead circuit, pipeline and joint.
    pub fn assess_touch_voltages(&self, findings: &mut Findings) -> Vec<Assessment> {
        let mut checks = Vec::new();
        for index in 0..self.corridor.line.circuits.len() {
            checks.extend(self.assess_dead_circuit(index, findings));
            checks.extend(self.assess_between_phases(index));
        }
        for (index, pipeline) in self.corridor.pipelines.iter().enumerate() {
            checks.push(self.assess_pipeline(index, findings));
            if !pipeline.joints.is_empty() {
                checks.push(self.assess_joints(index));
            }
        }
        checks
    }

    /// Of the towers and of the stations.
    pub fn assess_rises(&self, findings: &mut Findings) -> Vec<Assessment> {
        let mut checks = Vec::from_iter(self.assess_towers(findings));
        for end in End::BOTH {
            checks.extend(self.assess_station(end, findings));
        }
        if self.corridor.exposed() == 0
            && let Some(first) = checks.first_mut()
        {
            let note = "no dead conductor or pipeline was judged, since the document has none";
            *first = first.clone().note(note);
        }
        checks
    }

    /// Of an earthing's highest current, in one lead or in all together. The limit comes with its
    /// basis.
    pub fn of_earthing(
        &self,
        kind: CheckKind,
        index: usize,
        limit: Option<(f64, &str)>,
    ) -> Assessment {
        let name = self.corridor.earthing_name(index);
        let mut check = Assessment::new(kind, name, format_args!("/earthing/{index}"));
        if let Some((current, basis)) = limit {
            check = check.limit(current, basis);
        }
        let worst = self.extremes.earthings[index].current;
        self.with_worst(check, worst, &self.corridor.earthings[index].conductors)
    }

    /// `None` for an earthing without a limit.
    pub fn assess_earthing_current(&self, index: usize) -> Option<Assessment> {
        let current = self.corridor.earthings[index].current_limit?;
        let limit = (current, "your limit for each lead and for their sum");
        Some(self.of_earthing(CheckKind::EARTHING_CURRENT, index, Some(limit)))
    }
}
