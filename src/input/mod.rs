//! How JSON becomes a document: text encodings, strict objects, quantities, counts and named
//! options.

pub mod decode;
pub mod field;
pub mod number;
pub mod quantity;
pub mod unit;
pub mod values;

use std::fmt;
use std::marker::PhantomData;

use serde::de::{self, Deserialize, Deserializer, MapAccess, Visitor};
use utoipa::openapi::schema::{ObjectBuilder, Type};
use utoipa::openapi::{RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

use crate::findings::Findings;
use crate::findings::problem::Code;
use crate::findings::wording::{quoted, unknown};

/// Makes a derived struct refuse an array, which serde would read by position.
pub struct ObjectOnly<D>(pub D);

impl<'de, D: Deserializer<'de>> Deserializer<'de> for ObjectOnly<D> {
    type Error = D::Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_map(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}

/// Completes structs that derive `Deserialize` with `#[serde(remote = "Self")]`.
macro_rules! objects {
    ($($name:ty),* $(,)?) => {$(
        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::deserialize($crate::input::ObjectOnly(deserializer))
            }
        }
    )*};
}
pub(crate) use objects;

/// An enum whose values have names in documents.
pub trait Named: Copy + PartialEq + 'static {
    /// What a value is, for messages.
    const WHAT: &str;
    /// Each value with its name and other accepted spellings.
    const NAMES: &[(Self, &[&str])];

    /// Words that are no value, each with what to do instead.
    const HINTS: &[(&str, &str)] = &[];

    fn all() -> impl Iterator<Item = Self> + Clone {
        Self::NAMES.iter().map(|(value, _)| *value)
    }

    fn name(self) -> &'static str {
        Self::NAMES
            .iter()
            .find(|(value, _)| *value == self)
            .map_or("", |(_, names)| names[0])
    }

    /// Ignores letter case, and takes a space or a hyphen for an underscore.
    fn parse(text: &str) -> Result<Self, String> {
        if let Some((value, _)) = Self::NAMES.iter().find(|(_, names)| names[0] == text) {
            return Ok(*value);
        }
        let plain = |byte: u8| {
            if matches!(byte, b' ' | b'-') {
                b'_'
            } else {
                byte.to_ascii_lowercase()
            }
        };
        let same = |name: &&str| name.bytes().map(plain).eq(text.trim().bytes().map(plain));
        let found = Self::NAMES.iter().find(|(_, names)| names.iter().any(same));
        found.map(|(value, _)| *value).ok_or_else(|| {
            match Self::HINTS.iter().find(|(word, _)| same(word)) {
                Some((_, hint)) => format!("unknown {} {}; {hint}", Self::WHAT, quoted(text)),
                None => unknown(Self::WHAT, text, Self::all().map(Self::name)),
            }
        })
    }
}

pub struct NameVisitor<T>(pub PhantomData<T>);

impl<T: Named> Visitor<'_> for NameVisitor<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "one of: {}",
            T::all().map(T::name).collect::<Vec<_>>().join(", ")
        )
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        T::parse(text).map_err(E::custom)
    }
}

pub fn names_schema<T: Named>() -> RefOr<Schema> {
    let names = Some(T::all().map(T::name));
    let description = Some(format!("The {}. Letter case is ignored.", T::WHAT));
    ObjectBuilder::new()
        .schema_type(Type::String)
        .enum_values(names)
        .description(description)
        .into()
}

/// Gives an enum its names, its parser and its schema.
macro_rules! named {
    (
        $name:ty, $what:literal: $($variant:ident = $($spelling:literal)|+),+ $(,)?
        $(; $($word:literal)|+ => $hint:literal)?
    ) => {
        impl $crate::input::Named for $name {
            const WHAT: &str = $what;
            const NAMES: &[(Self, &[&str])] = &[$((Self::$variant, &[$($spelling),+])),+];
            $(const HINTS: &[(&str, &str)] = &[$(($word, $hint)),+];)?
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                deserializer.deserialize_str($crate::input::NameVisitor(std::marker::PhantomData))
            }
        }

        impl utoipa::PartialSchema for $name {
            fn schema() -> utoipa::openapi::RefOr<utoipa::openapi::Schema> {
                $crate::input::names_schema::<Self>()
            }
        }

        impl utoipa::ToSchema for $name {}
    };
}
pub(crate) use named;

/// A whole number, which JSON writers may spell `4.0`.
#[derive(Debug, Clone, Copy)]
pub struct Count(pub usize);

impl<'de> Deserialize<'de> for Count {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = quantity::Number::deserialize(deserializer)?.value;
        if value >= 0.0 && value.fract() == 0.0 {
            Ok(Self(value as usize))
        } else {
            Err(de::Error::invalid_value(
                de::Unexpected::Float(value),
                &"a whole number",
            ))
        }
    }
}

impl PartialSchema for Count {
    fn schema() -> RefOr<Schema> {
        ObjectBuilder::new()
            .schema_type(Type::Integer)
            .minimum(Some(0))
            .description(Some("A whole number."))
            .examples([3])
            .into()
    }
}

impl ToSchema for Count {}

impl Findings {
    /// Holds a count, or the length of a list, against its limits.
    pub fn count(
        &mut self,
        at: impl fmt::Display,
        Count(count): Count,
        low: usize,
        high: usize,
    ) -> usize {
        if count > high {
            self.error(
                at,
                Code::TooMany,
                format!("{count} is more than the limit of {high}"),
            );
        } else if count < low {
            self.error(
                at,
                Code::OutOfRange,
                format!("{count} is too few; at least {low} must be given"),
            );
        }
        count.clamp(low, high)
    }
}

/// An object with keys of the user's choice, each allowed once.
#[derive(Debug)]
pub struct ByName<T>(pub Vec<(String, T)>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for ByName<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Entries<T> {
            type Value = ByName<T>;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                const MAX_COUNT: usize = 1024;
                let mut entries: Vec<(String, T)> = Vec::new();
                while let Some(name) = map.next_key::<String>()? {
                    if entries.iter().any(|(other, _)| *other == name) {
                        return Err(de::Error::custom(format_args!("duplicate field `{name}`")));
                    }
                    if entries.len() == MAX_COUNT {
                        return Err(de::Error::custom(format_args!(
                            "too many entries from {} on; the limit is {MAX_COUNT}",
                            quoted(&name)
                        )));
                    }
                    entries.push((name, map.next_value()?));
                }
                Ok(ByName(entries))
            }
        }

        deserializer.deserialize_map(Entries(PhantomData))
    }
}
