//! The objects of a script that bear on line constants, and their properties.

use std::collections::HashMap;
use std::rc::Rc;

use super::place::Place;
use super::{arithmetic, syntax};
use crate::findings::problem::Code;
use crate::findings::wording::quoted;
use crate::formats::imported::Findings;
use crate::input::unit;
use crate::model::MOST_WIRES;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Class {
    WireData,
    CnData,
    TsData,
    LineSpacing,
    LineGeometry,
    Line,
}

macro_rules! names {
    ($($name:ident)*) => { &[$(stringify!($name)),*] };
}

impl Class {
    pub const ALL: [Self; 6] =
        [Self::WireData, Self::CnData, Self::TsData, Self::LineSpacing, Self::LineGeometry, Self::Line];

    pub fn name(self) -> &'static str {
        ["WireData", "CNData", "TSData", "LineSpacing", "LineGeometry", "Line"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|class| class.name().eq_ignore_ascii_case(name))
    }

    /// In OpenDSS's order, which decides abbreviations and unnamed values.
    #[rustfmt::skip]
    pub fn properties(self) -> &'static [&'static str] {
        match self {
            Self::WireData => names!(rdc rac runits gmrac gmrunits radius radunits normamps emergamps diam seasons
                ratings capradius like),
            Self::CnData => names!(k diastrand gmrstrand rstrand epsr inslayer diains diacable rdc rac runits gmrac
                gmrunits radius radunits normamps emergamps diam seasons ratings capradius like semiconlayer),
            Self::TsData => names!(diashield tapelayer tapelap epsr inslayer diains diacable rdc rac runits gmrac
                gmrunits radius radunits normamps emergamps diam seasons ratings capradius like),
            Self::LineSpacing => names!(nconds nphases x h units like),
            Self::LineGeometry => names!(nconds nphases cond wire x h units normamps emergamps reduce spacing wires
                cncable tscable cncables tscables seasons ratings linetype like),
            Self::Line => names!(bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg
                xg rho geometry units spacing wires earthmodel cncables tscables b1 b0 seasons ratings linetype
                normamps emergamps faultrate pctperm repair basefreq enabled like epsrmedium heightoffset heightunit),
        }
    }
}

/// A unit of length, by the name that our documents use.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LengthUnit {
    pub name: &'static str,
    pub metres: f64,
}

impl LengthUnit {
    pub const METRE: Self = Self { name: "m", metres: 1.0 };
    pub const FOOT: Self = Self { name: "ft", metres: crate::physics::FOOT };

    /// The unit, and whether OpenDSS knows this spelling. `none` gives no unit.
    fn parse(text: &str) -> Result<(Option<Self>, bool), String> {
        let text = text.to_ascii_lowercase();
        if text == "none" {
            return Ok((None, true));
        }
        let metres =
            unit::parse(&text).filter(|unit| unit.dimension.base == unit::Base::Length).map(|unit| unit.factor);
        let known = ["m", "km", "cm", "mm", "mi", "kft", "ft", "in", "yd"].into_iter().find_map(|name| {
            unit::parse(name).filter(|unit| Some(unit.factor) == metres).map(|unit| Self { name, metres: unit.factor })
        });
        let unit = known.ok_or_else(|| format!("{} is not a unit of length", quoted(&text)))?;
        Ok((Some(unit), unit == Self::METRE || text == unit.name && text != "yd" || text == "miles" || text == "mile"))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EarthModel {
    Carson,
    FullCarson,
    Deri,
}

impl EarthModel {
    pub fn parse(text: &str) -> Result<Self, String> {
        let found = syntax::abbreviated(text, &["carson", "fullcarson", "deri"])
            .map(|index| [Self::Carson, Self::FullCarson, Self::Deri][index]);
        found.ok_or_else(|| format!("{} is not an earth model", quoted(text)))
    }
}

/// The WireData, CNData or TSData that a conductor is made of.
#[derive(Debug, Clone)]
pub struct Reference {
    pub class: Class,
    pub name: std::rc::Rc<str>,
    pub place: Place,
}

#[derive(Debug, Clone, Default)]
pub struct Slot {
    pub data: Option<Reference>,
    pub x: Option<f64>,
    pub h: Option<f64>,
    pub unit: Option<LengthUnit>,
}

#[derive(Debug, Clone)]
pub struct Object {
    pub class: Class,
    pub name: Rc<str>,
    pub place: Place,
    /// The first property that could not be read.
    pub fault: Option<(Place, String)>,
    /// By property. A diameter is kept as the radius.
    numbers: Vec<(&'static str, f64)>,
    units: Vec<(&'static str, LengthUnit)>,
    /// The properties that OpenDSS derived from a value which has changed since.
    pub stale: Vec<(&'static str, Place)>,
    /// The conductors of a spacing, a geometry or a line.
    pub slots: Vec<Slot>,
    active_slot: usize,
    pub phases: usize,
    pub reduce: bool,
    pub has_spacing: bool,
    pub geometry: Option<Rc<str>>,
    /// The nodes of a Line's first bus, if they are all phases.
    pub nodes: Vec<u8>,
    pub earth_model: Option<EarthModel>,
}

#[derive(Default)]
pub struct Objects {
    pub all: Vec<Object>,
    index: HashMap<(Class, String), usize>,
    pub frequency: Option<f64>,
    pub earth_model: Option<EarthModel>,
}

/// Longer names are faults, so that no step takes longer for them.
const LONGEST_NAME: usize = 400;

fn clipped(name: &str) -> &str {
    &name[..name.floor_char_boundary(LONGEST_NAME + 4)]
}

fn key(name: &str) -> String {
    clipped(name).to_lowercase()
}

impl Objects {
    pub fn position(&self, class: Class, name: &str) -> Option<usize> {
        self.index.get(&(class, key(name))).copied()
    }

    pub fn find(&self, class: Class, name: &str) -> Result<&Object, String> {
        self.position(class, name)
            .map(|index| &self.all[index])
            .ok_or_else(|| format!("{}.{} is not defined", class.name(), quoted(name)))
    }

    pub fn has_geometry(&self) -> bool {
        self.all.iter().any(|object| object.class == Class::LineGeometry || object.has_spacing)
    }

    /// A repeated `New` edits.
    pub fn create(&mut self, class: Class, name: &str, place: &Place) -> usize {
        *self.index.entry((class, key(name))).or_insert_with(|| {
            let has_slots = matches!(class, Class::LineSpacing | Class::LineGeometry);
            self.all.push(Object {
                class,
                name: clipped(name).into(),
                place: place.clone(),
                fault: (name.len() > LONGEST_NAME)
                    .then(|| (place.clone(), format!("its name is longer than {LONGEST_NAME} bytes"))),
                numbers: Vec::new(),
                units: Vec::new(),
                stale: Vec::new(),
                slots: vec![Slot::default(); if has_slots { 3 } else { 0 }],
                active_slot: 0,
                phases: 3,
                reduce: false,
                has_spacing: false,
                geometry: None,
                nodes: Vec::new(),
                earth_model: self.earth_model.filter(|_| class == Class::Line),
            });
            self.all.len() - 1
        })
    }

    pub fn set(
        &mut self,
        index: usize,
        property: &'static str,
        value: &str,
        place: &Place,
        findings: &mut Findings,
    ) -> Result<(), String> {
        let class = self.all[index].class;
        match property {
            "like" => {
                let (own, parent) = (&self.all[index], self.find(class, value)?);
                let fault = parent.fault.clone().or(own.fault.clone().filter(|_| own.name.len() > LONGEST_NAME));
                self.all[index] = Object {
                    name: own.name.clone(),
                    place: own.place.clone(),
                    nodes: own.nodes.clone(),
                    fault,
                    ..parent.clone()
                };
            }
            "spacing" => {
                self.all[index].has_spacing = true;
                let spacing = self.find(Class::LineSpacing, value)?.clone();
                self.all[index].take_spacing(&spacing)?;
            }
            _ => self.all[index].set(property, value, place, findings)?,
        }
        Ok(())
    }
}

fn count(value: &str) -> Result<usize, String> {
    let count = arithmetic::number(value)?;
    let whole = count.fract() == 0.0 && (1.0..=MOST_WIRES as f64).contains(&count);
    whole.then_some(count as usize).ok_or_else(|| format!("{} is not a count from 1 to {MOST_WIRES}", quoted(value)))
}

impl Object {
    pub fn title(&self) -> String {
        format!("{}.{}", self.class.name(), self.name.chars().take(100).collect::<String>())
    }

    pub fn number(&self, property: &str) -> Option<f64> {
        self.numbers.iter().find(|(name, _)| *name == property).map(|(_, value)| *value)
    }

    pub fn unit(&self, property: &str) -> Option<LengthUnit> {
        self.units.iter().find(|(name, _)| *name == property).map(|(_, unit)| *unit)
    }

    fn set_number(&mut self, property: &'static str, value: f64, place: &Place) {
        let derived = match property {
            "radius" => &["gmrac", "capradius"][..],
            "gmrac" => &["radius"],
            "rac" => &["rdc"],
            "rdc" => &["rac"],
            _ => &[],
        };
        self.stale.retain(|(name, _)| *name != property);
        if self.number(property).is_some_and(|old| old != value) {
            let unstated: Vec<_> =
                derived.iter().filter(|name| self.number(name).is_none()).map(|&name| (name, place.clone())).collect();
            self.stale.retain(|(name, _)| !derived.contains(name));
            self.stale.extend(unstated);
        }
        self.numbers.retain(|(name, _)| *name != property);
        self.numbers.push((property, value));
    }

    fn take_spacing(&mut self, spacing: &Object) -> Result<(), String> {
        if let Some((place, cause)) = &spacing.fault {
            return Err(format!("{} is faulty in line {}: {cause}", spacing.title(), place.line));
        }
        if self.class == Class::Line {
            self.slots.resize(spacing.slots.len(), Slot::default());
            (self.phases, self.reduce, self.geometry) = (spacing.phases, true, None);
        } else if self.slots.len() != spacing.slots.len() {
            return Err(format!(
                "{} has {} conductors, and nconds is {}",
                spacing.title(),
                spacing.slots.len(),
                self.slots.len()
            ));
        }
        for (slot, source) in self.slots.iter_mut().zip(&spacing.slots) {
            (slot.x, slot.h, slot.unit) = (source.x, source.h, spacing.unit("units").or(Some(LengthUnit::FOOT)));
        }
        Ok(())
    }

    /// After cables, `wires=` lists the neutrals.
    fn set_conductors(&mut self, class: Class, list: &str, place: &Place) -> Result<(), String> {
        let names: Vec<&str> = syntax::entries(list).take(MOST_WIRES + 1).collect();
        let (phases, all) = (self.phases.min(self.slots.len()), self.slots.len());
        let after_cables =
            self.slots.first().and_then(|slot| slot.data.as_ref()).is_some_and(|data| data.class != Class::WireData);
        let range = match class {
            Class::WireData if after_cables && names.len() < all => phases..all,
            Class::WireData => 0..all,
            _ => 0..if names.len() == all { all } else { phases },
        };
        if names.len() != range.len() {
            return Err(format!("{} conductors are listed where {} are needed", names.len(), range.len()));
        }
        for (slot, name) in self.slots[range].iter_mut().zip(names) {
            slot.data = Some(Reference { class, name: clipped(name).into(), place: place.clone() });
        }
        Ok(())
    }

    fn set(
        &mut self,
        property: &'static str,
        value: &str,
        place: &Place,
        findings: &mut Findings,
    ) -> Result<(), String> {
        let mut misread = |detail: String| findings.add(place.finding(Code::Misread, detail));
        let reference = |class| Some(Reference { class, name: clipped(value).into(), place: place.clone() });
        match (self.class, property) {
            (_, "units" | "runits" | "gmrunits" | "radunits" | "heightunit") => {
                let (unit, known) = LengthUnit::parse(value)?;
                if let (Some(unit), false) = (unit, known) {
                    misread(format!(
                        "OpenDSS takes the unit {} for metres; it is read here as {}",
                        quoted(value),
                        unit.name
                    ));
                }
                let unit = unit.or((property == "units" && self.class != Class::Line).then_some(LengthUnit::METRE));
                self.units.retain(|(name, _)| *name != property);
                self.units.extend(unit.map(|unit| (property, unit)));
                if self.class == Class::LineGeometry {
                    self.slots[self.active_slot].unit = unit;
                }
            }
            (_, "nconds") => {
                if let Some(unit) = self.unit("units").filter(|&unit| unit != LengthUnit::FOOT) {
                    misread(format!(
                        "nconds= makes OpenDSS forget units={} and use feet; the unit is kept here",
                        unit.name
                    ));
                }
                (self.slots, self.active_slot) = (vec![Slot::default(); count(value)?], 0);
                self.slots[0].unit = self.unit("units");
            }
            (_, "nphases") => self.phases = count(value)?,
            (_, "cond") => {
                let (wanted, last_unit) = (count(value)?, self.unit("units"));
                let slot =
                    self.slots.get_mut(wanted - 1).ok_or_else(|| format!("conductor {wanted} is beyond nconds"))?;
                slot.unit = slot.unit.or(last_unit).or(Some(LengthUnit::FOOT));
                self.active_slot = wanted - 1;
            }
            (Class::LineSpacing, "x" | "h") => {
                let values = syntax::entries(value)
                    .take(MOST_WIRES + 1)
                    .map(arithmetic::number)
                    .collect::<Result<Vec<_>, _>>()?;
                if values.len() != self.slots.len() {
                    let cure = if values.len() < self.slots.len() { "the rest are 0" } else { "the rest are dropped" };
                    misread(format!(
                        "{property} has {} values for {} conductors; {cure}, as in OpenDSS",
                        values.len(),
                        self.slots.len()
                    ));
                }
                for (index, slot) in self.slots.iter_mut().enumerate() {
                    *(if property == "x" { &mut slot.x } else { &mut slot.h }) =
                        Some(values.get(index).copied().unwrap_or(0.0));
                }
            }
            (_, "x") => self.slots[self.active_slot].x = Some(arithmetic::number(value)?),
            (_, "h") => self.slots[self.active_slot].h = Some(arithmetic::number(value)?),
            (_, "wire") => self.slots[self.active_slot].data = reference(Class::WireData),
            (_, "cncable") => self.slots[self.active_slot].data = reference(Class::CnData),
            (_, "tscable") => self.slots[self.active_slot].data = reference(Class::TsData),
            (_, "wires") => self.set_conductors(Class::WireData, value, place)?,
            (_, "cncables") => self.set_conductors(Class::CnData, value, place)?,
            (_, "tscables") => self.set_conductors(Class::TsData, value, place)?,
            (_, "reduce") => {
                if value == "1" {
                    misread("OpenDSS takes reduce=1 for no; write reduce=yes".into());
                }
                self.reduce = value.starts_with(['y', 'Y', 't', 'T', '1']);
            }
            (_, "geometry") => (self.geometry, self.has_spacing) = (Some(clipped(value).into()), false),
            (
                Class::Line,
                "r1" | "x1" | "r0" | "x0" | "c1" | "c0" | "b1" | "b0" | "rmatrix" | "xmatrix" | "cmatrix" | "switch",
            ) => {
                let overrides = property != "switch" || value.starts_with(['y', 'Y', 't', 'T']);
                if overrides && (self.has_spacing || self.geometry.is_some()) {
                    findings.add(place.finding(
                        Code::Ignored,
                        format_args!(
                            "{property} takes the place of the geometry in {}, which so has no request of its own",
                            self.title()
                        ),
                    ));
                    (self.geometry, self.has_spacing) = (None, false);
                }
            }
            (Class::Line, "bus1") => {
                self.nodes = value
                    .split('.')
                    .skip(1)
                    .take(3)
                    .map_while(|node| node.parse().ok().filter(|node| (1..=3).contains(node)))
                    .collect()
            }
            (_, "semiconlayer") => self.set_number(property, f64::from(value.starts_with(['y', 'Y', 't', 'T'])), place),
            (_, "linecode") => (self.geometry, self.has_spacing) = (None, false),
            (_, "earthmodel") => {
                self.earth_model = Some(EarthModel::parse(value)?);
                self.set_number("earthmodel", 1.0, place);
            }
            (_, "diam") => self.set_number("radius", arithmetic::number(value)? / 2.0, place),
            (Class::Line, "length" | "rho" | "normamps" | "basefreq" | "epsrmedium" | "heightoffset") => {
                self.set_number(property, arithmetic::number(value)?, place)
            }
            (Class::Line, _) | (_, "emergamps" | "seasons" | "ratings" | "linetype") => {}
            _ => self.set_number(property, arithmetic::number(value)?, place),
        }
        Ok(())
    }
}
