//! The declaration of a numeric field of a document.
//!
//! A field's label, help, unit, range, usual range and default are written once, beside its
//! struct. The model reads the field through that declaration, and the OpenAPI document and the
//! workbench's form are made from it.

use std::fmt::Display;
use std::marker::PhantomData;
use std::ops::RangeInclusive;

use super::Count;
use super::quantity::{Kind, Quantity};
use super::unit::{self, Base, Dimension};
use crate::findings::Findings;
use crate::findings::problem::{Code, WarningKind};
use crate::findings::wording::short;

const UNUSUAL_VALUE: WarningKind = Code::Implausible.id("unusual_value");
const BARE_IN_IMPERIAL: WarningKind = Code::Implausible.id("bare_number_in_imperial");

/// What a field holds: a quantity of some kind, or a count.
pub trait Numeric {
    const DIMENSION: Dimension;
}

impl<K: Kind> Numeric for Quantity<K> {
    const DIMENSION: Dimension = K::DIMENSION;
}

impl Numeric for Count {
    const DIMENSION: Dimension = Dimension {
        base: Base::Number,
        per_length: false,
    };
}

/// What is taken for a field that is left out.
#[derive(Debug, Clone, Copy)]
pub enum DefaultValue {
    /// The field is required, or its absence switches something off.
    None,
    /// A value that stands for "there is none", and so is not worth an assumption.
    Neutral(f64),
    /// A value that changes the result, and where it comes from.
    Assumed(f64, &'static str),
    /// A value that the model works out from other fields, by this rule.
    Derived(&'static str),
}

/// Everything that is said of one field. Numbers are in SI.
#[derive(Debug, Clone, Copy)]
pub struct Declaration {
    pub name: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub dimension: Dimension,
    /// The unit that people type; empty for a plain number.
    pub unit: &'static str,
    pub low: f64,
    pub high: f64,
    pub usual_low: f64,
    pub usual_high: f64,
    pub default: DefaultValue,
}

/// The declaration of a field that holds a `T`.
pub struct Field<T> {
    pub declaration: Declaration,
    holds: PhantomData<T>,
}

/// The declarations of one struct of a document, as `fields!` registers them.
pub struct DeclaredObject {
    pub schema_name: fn() -> std::borrow::Cow<'static, str>,
    pub fields: &'static [Declaration],
}
inventory::collect!(DeclaredObject);

/// Wraps an `impl` of `Field` constants, so that the OpenAPI document finds them.
macro_rules! fields {
    (impl $object:ident {
        $($(#[$attribute:meta])* pub const $name:ident: $kind:ty = $field:expr;)*
    }) => {
        impl $object {
            $($(#[$attribute])* pub const $name: $kind = $field;)*
        }

        inventory::submit!($crate::input::field::DeclaredObject {
            schema_name: <$object as utoipa::ToSchema>::name,
            fields: &[$($object::$name.declaration),*],
        });
    };
}
pub(crate) use fields;

impl Declaration {
    /// A value in the unit that people type, such as `18 kA`.
    pub fn spell(&self, value: f64) -> String {
        with_unit(self.in_typed_unit(value), self.unit)
    }

    /// Two values in the unit that people type, such as `0.5 to 80 kA`.
    pub fn spell_range(&self, low: f64, high: f64) -> String {
        format!("{} to {}", short(self.in_typed_unit(low)), self.spell(high))
    }

    fn in_typed_unit(&self, value: f64) -> f64 {
        match unit::parse_for(self.dimension.base, self.unit) {
            Some(unit) => (value - unit.offset) / unit.factor,
            None => value,
        }
    }

    /// Whether the declaration has a usual range that is narrower than its range.
    pub fn has_usual_range(&self) -> bool {
        self.usual_low > self.low || self.usual_high < self.high
    }

    /// Zero is the same in every unit, so it is never a slip of the unit.
    fn is_usual(&self, value: f64) -> bool {
        value == 0.0 || (self.usual_low..=self.usual_high).contains(&value)
    }

    /// Whether there is nothing to say of a value, as of nearly all.
    #[inline]
    fn is_ordinary(&self, value: f64, bare: bool, findings: &Findings) -> bool {
        (self.low..=self.high).contains(&value)
            && self.is_usual(value)
            && !(bare && findings.imperial)
    }

    /// Holds a value against both ranges. One out of range comes back inside it, so that the
    /// reading can go on and find further errors.
    #[cold]
    fn hold(&self, at: &dyn Display, value: f64, bare: bool, findings: &mut Findings) -> f64 {
        if !(self.low..=self.high).contains(&value) {
            findings.error(at, Code::OutOfRange, self.out_of_range(value, bare));
            // Unlike `clamp`, this takes a computed range whose ends have crossed.
            return value.min(self.high).max(self.low);
        }
        if bare && findings.imperial && self.differs_in_imperial(value) {
            let detail = format!(
                "this is {}: units chooses only those of the response, and a bare number stays \
                 in SI; write its unit",
                with_unit(value, self.dimension.si_unit())
            );
            findings.warn(at, BARE_IN_IMPERIAL, detail);
        } else if !self.is_usual(value) {
            findings.warn(at, UNUSUAL_VALUE, self.unusual(value, bare));
        }
        value
    }

    fn differs_in_imperial(&self, value: f64) -> bool {
        let has_offset = self.dimension.base == Base::Temperature;
        self.dimension.differs_in_imperial() && (value != 0.0 || has_offset)
    }

    fn out_of_range(&self, value: f64, bare: bool) -> String {
        let given = self.spell(value);
        if self.low > self.high {
            return format!("{given} does not fit, and the other values leave no room for any");
        }
        let range = self.spell_range(self.low, self.high);
        format!("{given} is outside {range}{}", self.hint(value, bare))
    }

    fn unusual(&self, value: f64, bare: bool) -> String {
        let usual = self.spell_range(self.usual_low.max(self.low), self.usual_high.min(self.high));
        let given = with_unit(value, self.dimension.si_unit());
        let given = if bare { given } else { self.spell(value) };
        format!(
            "this is {given}, and {usual} is usual{}",
            self.hint(value, bare)
        )
    }

    /// What a bare number means, and how to write what was probably meant.
    fn hint(&self, value: f64, bare: bool) -> String {
        let si_unit = self.dimension.si_unit();
        if !bare || si_unit.is_empty() {
            return String::new();
        }
        if si_unit == self.unit {
            return format!("; a bare number is in {si_unit}, so write the unit if it is another");
        }
        let meant = with_unit(value, self.unit);
        format!("; a bare number is in {si_unit}, so write \"{meant}\" if you mean that")
    }

    #[inline(never)]
    fn assume(&self, parent: &dyn Display, value: f64, source: &str, findings: &mut Findings) {
        let separator = if source.is_empty() { "" } else { ", " };
        findings.assume(
            format_args!("{parent}/{}", self.name),
            format_args!("{}: {}{separator}{source}.", self.label, self.spell(value)),
        );
    }
}

fn with_unit(number: f64, unit: &str) -> String {
    let mut text = short(number);
    if !unit.is_empty() {
        text.push(' ');
        text.push_str(unit);
    }
    text
}

impl<T: Numeric> Field<T> {
    /// `name` is the key in JSON, `label` what a form shows, and `unit` what people type.
    pub const fn new(name: &'static str, label: &'static str, unit: &'static str) -> Self {
        let declaration = Declaration {
            name,
            label,
            help: "",
            dimension: T::DIMENSION,
            unit,
            low: f64::NEG_INFINITY,
            high: f64::INFINITY,
            usual_low: f64::NEG_INFINITY,
            usual_high: f64::INFINITY,
            default: DefaultValue::None,
        };
        Self {
            declaration,
            holds: PhantomData,
        }
    }

    /// Sentences that say what the field is. They state no range and no default.
    pub const fn help(mut self, help: &'static str) -> Self {
        self.declaration.help = help;
        self
    }

    /// The values that are accepted, in SI.
    pub const fn range(mut self, range: RangeInclusive<f64>) -> Self {
        self.declaration.low = *range.start();
        self.declaration.high = *range.end();
        self
    }

    /// The values that get no warning, in SI. Zero never gets one.
    pub const fn usual(mut self, range: RangeInclusive<f64>) -> Self {
        self.declaration.usual_low = *range.start();
        self.declaration.usual_high = *range.end();
        self
    }

    /// A default that is listed as an assumption. `source` ends the sentence "Ice density:
    /// 913 kg/m³, …", and may be empty.
    pub const fn default(mut self, value: f64, source: &'static str) -> Self {
        self.declaration.default = DefaultValue::Assumed(value, source);
        self
    }

    /// A default that stands for "there is none", and is not listed.
    pub const fn neutral_default(mut self, value: f64) -> Self {
        self.declaration.default = DefaultValue::Neutral(value);
        self
    }

    /// A default that follows from other fields. `rule` ends the sentence "Default: …".
    pub const fn derived_default(mut self, rule: &'static str) -> Self {
        self.declaration.default = DefaultValue::Derived(rule);
        self
    }

    /// The field with its range cut down to what other values allow.
    pub fn narrowed(mut self, range: RangeInclusive<f64>) -> Self {
        self.declaration.low = self.declaration.low.max(*range.start());
        self.declaration.high = self.declaration.high.min(*range.end());
        self
    }

    /// The declared default, which is listed unless it is neutral.
    ///
    /// # Panics
    ///
    /// If the field declares no value as its default, which is a fault of the program.
    #[inline]
    pub fn take_default(&self, parent: impl Display, findings: &mut Findings) -> f64 {
        match self.declaration.default {
            DefaultValue::Neutral(value) => value,
            DefaultValue::Assumed(value, source) => self.assume(parent, value, source, findings),
            DefaultValue::None | DefaultValue::Derived(_) => {
                unreachable!("{} declares no default value", self.declaration.name)
            }
        }
    }

    /// Lists a default that the model worked out, and returns it.
    pub fn assume(
        &self,
        parent: impl Display,
        value: f64,
        source: &str,
        findings: &mut Findings,
    ) -> f64 {
        if findings.lists_assumptions() {
            self.declaration.assume(&parent, value, source, findings);
        }
        value
    }
}

impl<K: Kind> Field<Quantity<K>> {
    /// The value in SI. `parent` points at the object that holds the field.
    #[inline]
    pub fn read(&self, parent: impl Display, given: Quantity<K>, findings: &mut Findings) -> f64 {
        let declaration = &self.declaration;
        if declaration.is_ordinary(given.value, given.bare, findings) {
            return given.value;
        }
        let at = format_args!("{parent}/{}", declaration.name);
        declaration.hold(&at, given.value, given.bare, findings)
    }

    /// As `read`, for an entry of a list: `at` points at the value itself.
    #[inline]
    pub fn read_at(&self, at: impl Display, given: Quantity<K>, findings: &mut Findings) -> f64 {
        let declaration = &self.declaration;
        if declaration.is_ordinary(given.value, given.bare, findings) {
            return given.value;
        }
        declaration.hold(&at, given.value, given.bare, findings)
    }

    /// As `read`, for a field that may be left out.
    #[inline]
    pub fn optional(
        &self,
        parent: impl Display,
        given: Option<Quantity<K>>,
        findings: &mut Findings,
    ) -> Option<f64> {
        given.map(|given| self.read(parent, given, findings))
    }

    /// The given value, or else the declared default.
    #[inline]
    pub fn or_default(
        &self,
        parent: impl Display,
        given: Option<Quantity<K>>,
        findings: &mut Findings,
    ) -> f64 {
        match given {
            Some(given) => self.read(parent, given, findings),
            None => self.take_default(parent, findings),
        }
    }
}

impl Field<Count> {
    /// The count. `parent` points at the object that holds the field.
    pub fn read(&self, parent: impl Display, given: Count, findings: &mut Findings) -> usize {
        let Declaration {
            name, low, high, ..
        } = self.declaration;
        let at = format_args!("{parent}/{name}");
        let count = findings.count(at, given, low as usize, high as usize);
        if count == given.0 && !self.declaration.is_usual(count as f64) {
            findings.warn(
                at,
                UNUSUAL_VALUE,
                self.declaration.unusual(count as f64, false),
            );
        }
        count
    }

    /// The given count, or else the declared default.
    pub fn or_default(
        &self,
        parent: impl Display,
        given: Option<Count>,
        findings: &mut Findings,
    ) -> usize {
        match given {
            Some(given) => self.read(parent, given, findings),
            None => self.take_default(parent, findings) as usize,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::quantity::{Current, Temperature};

    const LEVEL: Field<Current> = Field::new("level", "Fault level", "kA")
        .range(1.0..=1e6)
        .usual(500.0..=1e5)
        .default(2e4, "a usual one");

    fn warnings_of(text: &str) -> Vec<String> {
        let mut findings = Findings::default();
        LEVEL.read("/source", Current::parse(text).unwrap(), &mut findings);
        findings
            .warnings()
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    #[test]
    fn an_unusual_value_is_warned_of_with_or_without_its_unit() {
        assert!(warnings_of("18 kA").is_empty());
        assert_eq!(
            warnings_of("18 A"),
            ["/source/level: this is 0.018 kA, and 0.5 to 100 kA is usual"]
        );
        assert!(warnings_of("18")[0].ends_with("so write \"18 kA\" if you mean that"));
    }

    #[test]
    fn a_default_is_listed_with_its_source() {
        let mut findings = Findings::with_assumptions();
        assert_eq!(LEVEL.or_default("/source", None, &mut findings), 2e4);
        assert_eq!(findings.assumptions()[0].pointer, "/source/level");
        assert_eq!(
            findings.assumptions()[0].detail,
            "Fault level: 20 kA, a usual one."
        );
    }

    #[test]
    fn a_computed_range_without_room_is_an_error() {
        let mut findings = Findings::default();
        LEVEL
            .narrowed(2e6..=3e6)
            .read("", Current::of(1e4), &mut findings);
        assert_eq!(findings.error_count(), 1);
    }

    #[test]
    fn a_bare_zero_is_not_the_same_temperature_in_an_imperial_document() {
        let field: Field<Temperature> = Field::new("air", "Air", "°C").range(-80.0..=60.0);
        let mut findings = Findings::default();
        findings.imperial = true;
        field.read("", Temperature::bare(0.0), &mut findings);
        assert_eq!(findings.warnings()[0].id, Some("bare_number_in_imperial"));
    }

    #[test]
    fn every_declared_unit_is_one_that_the_field_takes() {
        for field in inventory::iter::<DeclaredObject>().flat_map(|object| object.fields) {
            let typed = unit::parse_for(field.dimension.base, field.unit);
            let fits = match typed {
                Some(unit) => unit.dimension == field.dimension,
                None => field.unit.is_empty() && field.dimension.si_unit().is_empty(),
            };
            assert!(fits, "{}: {}", field.name, field.unit);
        }
    }
}
