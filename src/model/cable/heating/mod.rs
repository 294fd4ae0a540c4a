//! A cable document as a system to be rated.

mod construction;
mod ducts;
mod laying;
mod loading;
mod materials;
mod medium;
mod permitted;
mod withstand;

use std::fmt::Display;

use self::construction::Layers;
use self::ducts::Ducts;
use self::laying::Laying;
pub use self::laying::RatedCircuit;
pub use self::loading::{Charging, LoadCase};
use self::medium::{Ambient, Bodies};
pub use self::permitted::{Rating, exported_rating};
use super::{Cable, Needs, Trench};
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::catalogue::materials::Insulator;
use crate::checks::Gap;
use crate::document::cable::CableDocument;
use crate::document::cable_thermal::{CableThermal, EddyLosses};
use crate::findings::Findings;
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Missing, Problem};
use crate::input::Named;
use crate::model::insulation::HIGHEST_MEDIUM_VOLTAGE;
use crate::physics::cable::bonding::Bonding;
use crate::physics::cable::rating::System;
use crate::physics::cable::rating::construction::{Construction, Form};
use crate::physics::cable::rating::surroundings::{Contact, DuctKind, Surface, Surroundings};

const THERMAL: Pointer = Pointer::At("/thermal");

pub struct Heating {
    pub cable: Cable,
    pub system: System,
    /// Of the conductor, °C.
    pub limit: f64,
    /// Where that limit comes from.
    pub limit_basis: String,
    pub circuits: Vec<RatedCircuit>,
    /// Of each cable.
    pub labels: Vec<String>,
    /// The cables of each phase.
    pub in_parallel: usize,
    /// What may make the cables hotter than they are found to be.
    pub gaps: Vec<Gap>,
    thermal: CableThermal,
    insulator: Option<Insulator>,
    layers: Layers,
    /// The system with its cables in one duct, where the document may mean that.
    in_shared_duct: Option<System>,
}

fn uncovered(at: impl Display, what: &str) -> Problem {
    Problem::new(
        at,
        Code::Conflict,
        format!("the rating does not cover {what}"),
    )
}

/// A designation is a whole document, so it needs no `thermal`.
fn read_thermal(document: &CableDocument) -> Result<CableThermal, Problem> {
    match (document.thermal, &document.designation) {
        (Some(thermal), _) => Ok(thermal),
        (None, Some(_)) => Ok(CableThermal::default()),
        (None, None) => Err(Problem::new(
            THERMAL,
            Code::MissingField,
            "the rating of a cable needs thermal, which may be {} for its defaults",
        )),
    }
}

/// The conductor's highest temperature, and where it comes from.
fn read_limit(
    thermal: &CableThermal,
    insulator: Option<Insulator>,
    findings: &mut Findings,
) -> Result<(f64, String), Problem> {
    let at = THERMAL.key("max_temperature");
    let usual = insulator.and_then(|material| Some((material.highest_temperature()?, material)));
    let given = CableThermal::MAX_TEMPERATURE.optional(THERMAL, thermal.max_temperature, findings);
    match (given, usual) {
        (Some(given), _) => {
            if let Some((usual, _)) = usual.filter(|(usual, _)| given > usual + 15.0) {
                let detail = format!("this insulation is usually held to {usual} °C");
                findings.warn(at, Code::Implausible.id("too_hot_for_insulation"), detail);
            }
            Ok((given, "your thermal limit".into()))
        }
        (None, Some((usual, material))) => {
            let basis = format!("the usual limit of {}", material.name().to_uppercase());
            CableThermal::MAX_TEMPERATURE.assume(THERMAL, usual, &basis, findings);
            Ok((usual, basis))
        }
        (None, None) => {
            let detail = "give the conductor's highest temperature";
            Err(findings.refuse(at, Code::MissingField, detail))
        }
    }
}

/// Of all the steady states that a rating and its check take.
fn work(document: &CableDocument, cable: &Cable, trench: &Trench) -> Work {
    const ROUNDS: usize = 90;
    let circulates =
        trench.connections.bonding == Bonding::BothEnds || document.minor_sections.is_some();
    let cables = trench.power_cables;
    let each_round = Work::algebra(cables + 1, if circulates { 1.0 } else { 0.0 }, 4.0)
        + Work::steps(cables, 2e3);
    each_round * ROUNDS + cable.design.shunt_work() * 2
}

/// The standard's factors on the cable's own resistances in a buried trefoil, where the heat leaves
/// each cable on one side.
fn apply_trefoil_factors(
    construction: &mut Construction,
    voltage: Option<f64>,
    findings: &mut Findings,
) {
    construction.t3 *= 1.6;
    let mut screens = construction.screens.iter();
    let of_t1 = if screens.any(|screen| matches!(screen.form, Form::Tube { .. })) {
        ""
    } else if voltage.is_some_and(|voltage| voltage > HIGHEST_MEDIUM_VOLTAGE) {
        construction.t1 *= 1.16;
        ", and T1 under its wire screen 1.16 times, a factor that no published case confirms"
    } else {
        construction.t1 *= 1.07;
        ", and T1 under its wire screen 1.07 times"
    };
    findings.assume(
        "/layers",
        format_args!("In a touching trefoil T3 counts 1.6 times{of_t1}."),
    );
}

/// What makes a system, but for how its cables lie in their ducts.
struct Parts<'a> {
    cable: &'a Cable,
    trench: &'a Trench,
    construction: Construction,
    ambient: Ambient,
    keeps_eddies: bool,
}

impl Parts<'_> {
    fn system(
        &self,
        laying: &Laying,
        ducts: Option<Ducts>,
        findings: &mut Findings,
    ) -> Result<System, Problem> {
        let design = &self.cable.design;
        let mut construction = self.construction.clone();
        let bodies = match ducts {
            Some(ducts) => Bodies::new(laying, ducts.duct.cables, ducts.outer_diameter),
            None => Bodies::new(laying, 1, 2.0 * design.radius()),
        };
        bodies.check_room()?;
        let medium = match self.ambient.ground {
            None => bodies.in_air(findings),
            Some(ground) if ducts.is_some() || construction.screens.is_empty() => {
                bodies.in_soil(ground, Surface::NonMetallic, findings)?
            }
            Some(ground) => {
                if bodies
                    .sets
                    .iter()
                    .any(|set| set.contact == Contact::Trefoil)
                {
                    apply_trefoil_factors(&mut construction, self.cable.voltage, findings);
                }
                bodies.in_soil(ground, Surface::Metallic, findings)?
            }
        };
        let mut bonding = laying.bonding(self.trench, &construction, self.cable.frequency);
        bonding.eddies |= self.keeps_eddies;
        Ok(System {
            frequency: self.cable.frequency,
            construction,
            places: laying.places(design),
            bonding,
            surroundings: Surroundings {
                ambient: self.ambient.temperature,
                medium,
                duct: ducts.map(|ducts| ducts.duct),
            },
        })
    }

    /// The system with the cables of each circuit in one duct, if they would fit.
    fn in_shared_duct(&self, laying: &Laying, ducts: Ducts) -> Option<System> {
        let shared = ducts.shared(laying)?;
        let together = laying.drawn_together(ducts.duct.cable_diameter);
        self.system(&together, Some(shared), &mut Findings::default())
            .ok()
    }
}

impl Heating {
    pub fn new(
        document: &CableDocument,
        job: &Job,
        findings: &mut Findings,
    ) -> Result<Self, Problem> {
        let thermal = read_thermal(document)?;
        let needs = Needs {
            heat: true,
            ..Needs::SERIES
        };
        let cable = Cable::new(document, needs, findings)?;
        if !(15.0..=65.0).contains(&cable.frequency) {
            return Err(uncovered("/frequency", "frequencies outside 15 to 65 Hz"));
        }
        let design = &cable.design;
        let trench = cable.trench.as_ref().ok_or(Missing("the trench"))?;
        job.admit(work(document, &cable, trench), "/positions")?;

        let layers = Layers::read(&cable, findings);
        let (laying, circuits) = Laying::read(document, design, trench, findings)?;
        let ducts = thermal
            .duct
            .map(|duct| Ducts::read(&duct, design, &laying, findings));
        // The standard keeps the eddy loss around a segmental core, which a low k_s shows.
        let is_segmental = design.cores[0].conductor.factors.skin <= 0.8;
        let parts = Parts {
            cable: &cable,
            trench,
            construction: construction::read(document, &thermal, &cable, &layers, job, findings)?,
            ambient: Ambient::read(document, &thermal, &laying, findings)?,
            keeps_eddies: is_segmental || thermal.eddy_losses == Some(EddyLosses::Always),
        };
        let of_belt = document.belt.as_ref().and_then(|belt| belt.material);
        let insulator = cable.makeup.insulator().or(of_belt);
        let (limit, limit_basis) = read_limit(&thermal, insulator, findings)?;
        findings.settle()?;

        let system = parts.system(&laying, ducts, findings)?;
        let in_shared_duct = match (thermal.duct.and_then(|duct| duct.cables), ducts) {
            (None, Some(ducts)) if is_unspaced(document, &cable) => {
                parts.in_shared_duct(&laying, ducts)
            }
            _ => None,
        };
        let labels = trench.labels.iter().step_by(design.phases());
        Ok(Self {
            labels: labels.take(laying.centres.len()).cloned().collect(),
            gaps: warn_of_omissions(&cable, &system, &laying, findings),
            in_parallel: laying.in_parallel,
            cable,
            system,
            limit,
            limit_basis,
            circuits,
            thermal,
            insulator,
            layers,
            in_shared_duct,
        })
    }
}

/// Whether nothing says how far apart the cables lie.
fn is_unspaced(document: &CableDocument, cable: &Cable) -> bool {
    document.positions.is_none()
        && cable
            .makeup
            .layout
            .is_none_or(|layout| layout.spacing.is_none())
}

/// Warns of heat that the model leaves out for this document, and returns it as gaps in a check.
fn warn_of_omissions(
    cable: &Cable,
    system: &System,
    laying: &Laying,
    findings: &mut Findings,
) -> Vec<Gap> {
    let mut gaps = Vec::new();
    let mut omit = |at: &str, id: &'static str, detail: &str| {
        findings.warn(at, Code::ModelLimit.id(id), detail);
        gaps.push(Gap::new(at, detail));
    };
    let screens_carry_return = system.bonding.both_ends && !system.construction.screens.is_empty();
    let lacks_a_phase = laying.lacks_a_phase(&cable.design);
    if lacks_a_phase && !screens_carry_return {
        let detail = "the current returns outside these cables, and the heat of that way is left \
                      out; add the return conductor as another phase";
        omit(laying.at, "return_left_out", detail);
    }
    if cable.makeup.hangs_outdoors {
        let detail = "the rating holds in the shade, and an aerial bundle in the sun carries less";
        omit("/designation", "sun_left_out", detail);
    }
    if lacks_a_phase && screens_carry_return {
        findings.assume(laying.at, "The whole current returns through the screens.");
    }
    if cable.voltage.is_none() && construction::has_thick_insulation(&cable.design) {
        let detail =
            "without the voltage the dielectric loss is left out, and the rating is too high";
        findings.warn(
            "/voltage",
            Code::Incomplete.id("no_dielectric_loss"),
            detail,
        );
        gaps.push(Gap::new("/voltage", detail));
    }
    laying.warn_of_parallels(findings);
    if laying.in_parallel > 1 {
        let detail = "cables in parallel seldom share the current equally";
        gaps.push(Gap::new(laying.at, detail));
    }
    if system
        .surroundings
        .duct
        .is_some_and(|duct| duct.kind == DuctKind::Metal)
    {
        let detail = "the loss in a metal duct is left out";
        gaps.push(Gap::new("/thermal/duct/kind", detail));
    }
    gaps
}
