//! From a script's objects to our documents.

use serde_json::{Map, Value, json};

use super::objects::{Class, EarthModel, LengthUnit, Object, Objects, Slot};
use super::{Findings, ImportedLine, Place};
use crate::findings::job::{Job, Work};
use crate::findings::problem::Code;
use crate::findings::report::Report;
use crate::findings::wording::short;
use crate::input::decode;
use crate::model::cable::Cable;
use crate::model::line::{Line, Needs};

/// OpenDSS's constants.
const GMR_RATIO: f64 = 0.7788;
const AC_TO_DC: f64 = 1.02;
const TAPE_RESISTIVITY: f64 = 2.3718e-8;

type Usable<T> = Result<T, (Place, String)>;

/// An object that becomes a request, and the one that holds its conductors.
pub struct Wanted<'a> {
    owner: &'a Object,
    geometry: Result<&'a Object, String>,
}

pub fn wanted(objects: &Objects) -> Vec<Wanted<'_>> {
    let wanted = objects.all.iter().filter_map(|owner| {
        let own_earth = owner.number("rho").is_some_and(|rho| rho != 100.0) || owner.number("earthmodel").is_some();
        match (owner.class, &owner.geometry) {
            (Class::Line, Some(name)) if own_earth => {
                Some(Wanted { owner, geometry: objects.find(Class::LineGeometry, name) })
            }
            (Class::Line, None) if owner.has_spacing => Some(Wanted { owner, geometry: Ok(owner) }),
            (Class::LineGeometry, _) => Some(Wanted { owner, geometry: Ok(owner) }),
            _ => None,
        }
    });
    wanted.collect()
}

/// A quantity in the script's own unit, without the noise of arithmetic.
fn quantity(value: f64, unit: impl std::fmt::Display) -> Value {
    let tidy: f64 = format!("{value:.11e}").parse().unwrap_or(value);
    if tidy == 0.0 || (1e-6..1e12).contains(&tidy.abs()) {
        format!("{tidy} {unit}").into()
    } else {
        format!("{tidy:e} {unit}").into()
    }
}

fn sound(object: &Object) -> Usable<&Object> {
    object.fault.clone().map_or(Ok(object), |(place, cause)| Err((place, format!("in {}, {cause}", object.title()))))
}

/// A WireData, CNData or TSData, read with its units.
struct Data<'a> {
    object: &'a Object,
    size: LengthUnit,
    gmr: LengthUnit,
    per: String,
}

impl<'a> Data<'a> {
    fn new(object: &'a Object) -> Usable<Self> {
        let (size, gmr) = (sound(object)?.unit("radunits"), object.unit("gmrunits"));
        Ok(Self {
            object,
            size: size.or(gmr).unwrap_or(LengthUnit::METRE),
            gmr: gmr.or(size).unwrap_or(LengthUnit::METRE),
            per: format!("ohm/{}", object.unit("runits").unwrap_or(LengthUnit::METRE).name),
        })
    }

    fn lacks(&self, what: &str) -> (Place, String) {
        (self.object.place.clone(), format!("{} has no {what}", self.object.title()))
    }

    fn required(&self, property: &str) -> Usable<f64> {
        self.object.number(property).ok_or_else(|| self.lacks(property))
    }

    fn warn(&self, code: Code, detail: impl std::fmt::Display, findings: &mut Findings) {
        findings.add(self.object.place.finding(code, format_args!("{}: {detail}", self.object.title())));
    }

    /// In the unit of sizes.
    fn radius(&self) -> Usable<f64> {
        let from_gmr = self.object.number("gmrac").map(|gmr| gmr / GMR_RATIO * self.gmr.metres / self.size.metres);
        self.object.number("radius").or(from_gmr).ok_or_else(|| self.lacks("radius, diam or gmrac"))
    }

    fn conductor(&self, model: EarthModel, findings: &mut Findings) -> Usable<Value> {
        let (object, radius) = (self.object, self.radius()?);
        let (direct, alternating) = (object.number("rdc"), object.number("rac"));
        let gmr = object
            .number("gmrac")
            .map_or_else(|| quantity(GMR_RATIO * radius, self.size.name), |gmr| quantity(gmr, self.gmr.name));
        let mut conductor = json!({"diameter": quantity(2.0 * radius, self.size.name), "gmr": gmr});
        // Under Deri, OpenDSS finds the skin effect of a solid wire from Rdc.
        let (field, resistance) = match model {
            EarthModel::Deri => ("resistance_dc", direct.or(alternating.map(|rac| rac / AC_TO_DC))),
            _ => ("resistance_ac", alternating.or(direct.map(|rdc| rdc * AC_TO_DC))),
        };
        conductor[field] = quantity(resistance.ok_or_else(|| self.lacks("rac or rdc"))?, &self.per);
        if let Some(radius) = object.number("capradius").filter(|_| object.class == Class::WireData) {
            conductor["capacitance_radius"] = quantity(radius, self.size.name);
        }
        if let Some(rating) = object.number("normamps").filter(|&rating| rating > 0.0) {
            conductor["rating"] = quantity(rating, "A");
        }

        if model == EarthModel::Deri && direct.zip(alternating).is_some_and(|(rdc, rac)| rac > 1.05 * rdc) {
            self.warn(
                Code::Misread,
                "under the earth model Deri, OpenDSS uses Rdc and ignores the higher Rac; so does this request",
                findings,
            );
        }
        if self.size != self.gmr && (object.number("gmrac").is_none() || object.number("radius").is_none()) {
            self.warn(
                Code::Misread,
                "OpenDSS does not convert a derived GMR or radius between the two units; it is converted here",
                findings,
            );
        }
        if object.unit("runits").is_none() {
            self.warn(Code::Implausible, "without Runits, the resistance is in ohm per metre", findings);
        }
        for (property, place) in &object.stale {
            let detail = format!(
                "after like= or an edit, OpenDSS keeps the {property} that it derived before; {} gets a new one here",
                object.title()
            );
            findings.add(place.finding(Code::Misread, detail));
        }
        Ok(conductor)
    }

    /// The layers, with the insulation where DiaIns and InsLayer put it and semiconductor in the gaps.
    fn layers(&self, findings: &mut Findings) -> Usable<Vec<Value>> {
        let size = |value: f64| quantity(value, self.size.name);
        let (core, wall, stated) = (2.0 * self.radius()?, self.required("inslayer")?, self.required("diains")?);
        let (under_screen, over_screen, screen) = if self.object.class == Class::CnData {
            let (strand, cable) = (self.required("diastrand")?, self.required("diacable")?);
            let gmr = self
                .object
                .number("gmrstrand")
                .map_or_else(|| size(GMR_RATIO * strand / 2.0), |gmr| quantity(gmr, self.gmr.name));
            let wire = json!({"diameter": size(strand), "gmr": gmr, "resistance_ac": quantity(self.required("rstrand")?, &self.per)});
            (
                cable - 2.0 * strand,
                cable,
                json!({"type": "wire_screen", "count": self.required("k")?.round() as u64, "wire": wire}),
            )
        } else {
            let (tape, shield) = (self.required("tapelayer")?, self.required("diashield")?);
            let overlap = self.object.number("tapelap").unwrap_or(20.0) / 100.0;
            (
                shield - 2.0 * tape,
                shield,
                json!({"type": "tape_screen", "thickness": size(tape), "resistivity": TAPE_RESISTIVITY, "overlap": overlap}),
            )
        };
        let inner = (stated.min(under_screen) - 2.0 * wall).max(core);
        let outer = (inner + 2.0 * wall).min(under_screen);
        let change = (stated / (stated - 2.0 * wall)).ln() / (outer / inner).ln() - 1.0;
        if change.is_nan() || change.abs() > 1e-3 {
            let [inner, outer] = [inner, outer].map(short);
            let detail = format!(
                "DiaIns and InsLayer do not fit between conductor and screen; the insulation is put from {inner} to {outer} {}, so the capacitance differs from OpenDSS's",
                self.size.name
            );
            self.warn(Code::Implausible, detail, findings);
        }
        let permittivity = self.object.number("epsr").unwrap_or(2.3);
        let filler = |kind: &str, from: f64, to: f64| {
            ((to - from) * self.size.metres > 4e-6).then(|| json!({"type": kind, "outer_diameter": size(to)}))
        };
        let layers = [
            filler("semiconductor", core, inner),
            Some(
                json!({"type": "insulation", "outer_diameter": size(outer), "relative_permittivity": permittivity, "loss_tangent": 0}),
            ),
            filler("semiconductor", outer, under_screen),
            Some(screen),
            filler("jacket", over_screen, self.object.number("diacable").unwrap_or(0.0)),
        ];
        Ok(layers.into_iter().flatten().collect())
    }
}

/// A conductor of a geometry, with all that it needs.
struct Placed<'a> {
    data: Data<'a>,
    x: Value,
    h: f64,
    unit: LengthUnit,
}

const LETTERS: [&str; 3] = ["a", "b", "c"];

impl Wanted<'_> {
    pub fn title(&self) -> String {
        self.owner.title()
    }

    pub fn work(&self) -> Work {
        let conductors = self.geometry.as_ref().map_or(1, |geometry| geometry.slots.len());
        Work::algebra(conductors, 0.0, 100.0) + Work::steps(conductors, 1e4) + Work::output(10 * conductors)
    }

    pub fn request(&self, objects: &Objects, findings: &mut Findings) -> Usable<ImportedLine> {
        let owner = sound(self.owner)?;
        let here = |cause: String| (owner.place.clone(), cause);
        let geometry = sound(self.geometry.clone().map_err(here)?)?;
        let place = |(index, slot): (usize, &Slot)| {
            let (Some(reference), Some(x), Some(h)) = (&slot.data, slot.x, slot.h) else {
                return Err((geometry.place.clone(), format!("conductor {} lacks its wire, x or h", index + 1)));
            };
            let data =
                objects.find(reference.class, &reference.name).map_err(|cause| (reference.place.clone(), cause))?;
            let unit = slot.unit.unwrap_or(LengthUnit::FOOT);
            Ok(Placed { data: Data::new(data)?, x: quantity(x, unit.name), h, unit })
        };
        let placed: Vec<Placed> = geometry.slots.iter().enumerate().map(place).collect::<Usable<_>>()?;
        let (phases, others) = placed.split_at(geometry.phases.min(placed.len()));
        let first = phases.first().ok_or_else(|| here("it has no conductors".into()))?;

        let stated_model = if owner.class == Class::Line { owner.earth_model } else { objects.earth_model };
        let model = stated_model.unwrap_or(EarthModel::Deri);
        let mut request = json!({
            "name": owner.name,
            "frequency": objects.frequency.unwrap_or(60.0),
            "units": if first.unit.metres == 1.0 || first.unit.name.ends_with('m') { "metric" } else { "imperial" },
            "earth": {"resistivity": owner.number("rho").unwrap_or(100.0)},
        });
        match (owner.number("length"), owner.unit("units")) {
            (Some(length), Some(unit)) => request["length"] = quantity(length, unit.name),
            (Some(_), None) => findings.add(owner.place.finding(
                Code::Incomplete,
                format_args!("{} has a length without units, which is left out", owner.title()),
            )),
            (None, _) => {}
        }
        let route = match first.data.object.class {
            Class::WireData => overhead(&mut request, (phases, others), model, findings).map(|()| "/line"),
            _ => cable(&mut request, (phases, others), model, findings).map(|()| "/cable"),
        }?;
        if let Some(rating) = owner.number("normamps").or(geometry.number("normamps")).filter(|&rating| rating > 0.0) {
            match request.get_mut("circuits").and_then(Value::as_array_mut) {
                Some(circuits) => circuits.iter_mut().for_each(|circuit| circuit["rating"] = quantity(rating, "A")),
                None => request["rating"] = quantity(rating, "A"),
            }
        }
        verify(&request, route).map_err(here)?;
        if objects.frequency.is_none() {
            let detail = "the script sets no DefaultBaseFrequency, so the requests have OpenDSS's 60 Hz";
            findings.add(crate::findings::problem::Finding::new("", Code::Implausible, detail));
        }
        if !geometry.reduce && !others.is_empty() {
            let detail = format!(
                "{} has no reduce=yes, so OpenDSS keeps its neutrals as rows; here they are earthed, and kept in `primitive`",
                geometry.title()
            );
            findings.add(geometry.place.finding(Code::Ignored, detail));
        }
        Ok(ImportedLine { name: owner.name.clone(), route, request })
    }
}

fn overhead(
    request: &mut Value,
    (phases, others): (&[Placed], &[Placed]),
    model: EarthModel,
    findings: &mut Findings,
) -> Usable<()> {
    let mut conductors = Map::new();
    let mut wire = |placed: &Placed, key: &str, label: String| {
        let object = placed.data.object;
        if object.class != Class::WireData || placed.h <= 0.0 {
            return Err((
                object.place.clone(),
                format!(
                    "{} is a cable among bare phases, or a bare phase that is not above the ground",
                    object.title()
                ),
            ));
        }
        if !conductors.contains_key(&object.name) {
            conductors.insert(object.name.clone(), placed.data.conductor(model, findings)?);
        }
        Ok(json!({key: label, "x": placed.x, "height": quantity(placed.h, placed.unit.name), "conductor": object.name}))
    };
    let mut circuits = Vec::new();
    for (index, three) in phases.chunks(3).enumerate() {
        let wires = three
            .iter()
            .zip(LETTERS)
            .map(|(placed, letter)| wire(placed, "phase", letter.into()))
            .collect::<Usable<Vec<_>>>()?;
        circuits.push(json!({"name": format!("L{}", index + 1), "phases": wires}));
    }
    let ground_wires = others
        .iter()
        .zip(1..)
        .map(|(placed, number)| wire(placed, "name", format!("n{number}")))
        .collect::<Usable<Vec<_>>>()?;
    let earth = match model {
        EarthModel::Carson => "modified_carson",
        EarthModel::FullCarson => "carson",
        EarthModel::Deri => "deri",
    };
    request["model"] = json!({"earth": earth});
    request["conductors"] = conductors.into();
    request["circuits"] = circuits.into();
    request["ground_wires"] = ground_wires.into();
    Ok(())
}

fn cable(
    request: &mut Value,
    (phases, others): (&[Placed], &[Placed]),
    model: EarthModel,
    findings: &mut Findings,
) -> Usable<()> {
    let design = &phases[0].data;
    let differs = phases.iter().find(|placed| !std::ptr::eq(placed.data.object, design.object));
    if let Some(odd) = differs.or(others.iter().find(|placed| placed.data.object.class != Class::WireData)) {
        let cause = format!(
            "one document holds one design of cable with bare neutrals, and {} is neither",
            odd.data.object.title()
        );
        return Err((odd.data.object.place.clone(), cause));
    }
    let depth = |placed: &Placed| quantity(0.0 - placed.h, placed.unit.name);
    let position = |(index, placed): (usize, &Placed)| {
        let mut position = json!({"phase": LETTERS[index % 3], "x": placed.x, "depth": depth(placed)});
        if phases.len() > 3 {
            position["circuit"] = format!("C{}", index / 3 + 1).into();
        }
        position
    };
    request["model"] = json!({"earth": if model == EarthModel::Carson { "modified_carson" } else { "pollaczek" }, "proximity_effect": false});
    request["construction"] = "single_core".into();
    request["conductor"] = design.conductor(model, findings)?;
    request["layers"] = design.layers(findings)?.into();
    request["bonding"] = "both_ends".into();
    request["positions"] = phases.iter().enumerate().map(position).collect();
    let wire = |(placed, number): (&Placed, usize)| {
        Ok(
            json!({"name": format!("n{number}"), "x": placed.x, "depth": depth(placed), "conductor": placed.data.conductor(model, findings)?}),
        )
    };
    request["ground_wires"] = others.iter().zip(1..).map(wire).collect::<Usable<Vec<_>>>()?.into();
    Ok(())
}

/// Runs the route's own checks, so that a request that is handed out is one that works.
fn verify(request: &Value, route: &str) -> Result<(), String> {
    let (text, mut report) = (request.to_string(), Report::new(&Job::default()));
    let checked = match route {
        "/cable" => decode::document(&text).and_then(|document| Cable::new(&document, true, &mut report)).map(drop),
        _ => decode::document(&text)
            .and_then(|document| Line::new(&document, Needs { series: true, ..Needs::default() }, &mut report))
            .map(drop),
    };
    checked.map_err(|problem| problem.errors[0].to_string())
}
