//! Writes responses. It refuses a number that is not finite, where serde_json would write `null`,
//! and it copies the names of fields without searching them for characters to escape.

pub mod decimal;

use serde::Serialize;
use serde::ser::{self, Error as _, Impossible};
use serde_json::Error;

use crate::budget::selection::Selection;
use crate::findings::problem::Problem;
use crate::physics::Unsolvable;

/// For each byte, as RFC 8259 has it.
static NEEDS_ESCAPE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 128 {
        table[byte as usize] = matches!(byte, ..b' ' | b'"' | b'\\');
        byte += 1;
    }
    table
};

type Written = Result<(), Error>;

/// Appends a response to `out`, or nothing if one of its numbers is not finite.
pub fn write_json(response: &impl Serialize, out: &mut Vec<u8>) -> Result<(), Problem> {
    write_selected(response, None, out)
}

/// As `write_json`, but inside each top-level part only what is selected.
pub fn write_selected(
    response: &impl Serialize,
    selection: Option<&Selection>,
    out: &mut Vec<u8>,
) -> Result<(), Problem> {
    let start = out.len();
    let filter = selection.map_or(Filter::Everything, Filter::Response);
    response.serialize(Writer { out, filter }).map_err(|_| {
        out.truncate(start);
        Unsolvable.into()
    })
}

/// Which fields of an object are written.
#[derive(Clone, Copy)]
enum Filter<'a> {
    Everything,
    /// The study has left out the top-level parts that may go, and the rest must stay.
    Response(&'a Selection),
    Part(&'a Selection),
}

impl<'a> Filter<'a> {
    /// The filter for a field's value; `None` if the field is left out.
    #[inline(always)]
    fn of_field(self, name: &str) -> Option<Self> {
        let below = |part: &'a Selection| {
            if part.is_whole() {
                Self::Everything
            } else {
                Self::Part(part)
            }
        };
        match self {
            Self::Everything => Some(Self::Everything),
            Self::Response(_) if matches!(name, "warnings" | "checks") => Some(Self::Everything),
            Self::Response(selection) => Some(selection.part(name).map_or(Self::Everything, below)),
            Self::Part(selection) => selection.part(name).map(below),
        }
    }
}

/// Every member of a list or an object is followed by a comma, and `close` takes the last one back.
struct Writer<'a> {
    out: &'a mut Vec<u8>,
    filter: Filter<'a>,
}

impl Writer<'_> {
    fn open(self, bracket: u8) -> Result<Self, Error> {
        self.out.push(bracket);
        Ok(self)
    }

    #[inline(always)]
    fn followed_by(&mut self, value: &(impl Serialize + ?Sized), mark: u8) -> Written {
        value.serialize(Writer {
            out: self.out,
            filter: self.filter,
        })?;
        self.out.push(mark);
        Ok(())
    }

    fn close(self, bracket: u8) -> Written {
        self.out.pop_if(|last| *last == b',');
        self.out.push(bracket);
        Ok(())
    }
}

macro_rules! as_serde_json {
    ($($method:ident($kind:ty)),*) => {$(
        fn $method(self, value: $kind) -> Written {
            serde_json::to_writer(self.out, &value)
        }
    )*};
}

macro_rules! in_no_response {
    ($($method:ident($($kind:ty),*) -> $result:ty;)*) => {$(
        fn $method(self, $(_: $kind),*) -> Result<$result, Error> {
            Err(Error::custom(stringify!($method)))
        }
    )*};
}

impl ser::Serializer for Writer<'_> {
    type Ok = ();
    type Error = Error;
    type SerializeSeq = Self;
    type SerializeTuple = Self;
    type SerializeMap = Self;
    type SerializeStruct = Self;
    type SerializeTupleStruct = Impossible<(), Error>;
    type SerializeTupleVariant = Impossible<(), Error>;
    type SerializeStructVariant = Impossible<(), Error>;

    as_serde_json! {
        serialize_bool(bool), serialize_char(char), serialize_f32(f32), serialize_bytes(&[u8]),
        serialize_i8(i8), serialize_i16(i16), serialize_i32(i32), serialize_i64(i64),
        serialize_u8(u8), serialize_u16(u16), serialize_u32(u32), serialize_u64(u64)
    }

    in_no_response! {
        serialize_none() -> ();
        serialize_unit() -> ();
        serialize_unit_struct(&'static str) -> ();
        serialize_tuple_struct(&'static str, usize) -> Impossible<(), Error>;
        serialize_tuple_variant(&'static str, u32, &'static str, usize) -> Impossible<(), Error>;
        serialize_struct_variant(&'static str, u32, &'static str, usize) -> Impossible<(), Error>;
    }

    fn serialize_f64(self, value: f64) -> Written {
        if !value.is_finite() {
            return Err(Error::custom("not finite"));
        }
        decimal::write(value, self.out);
        Ok(())
    }

    fn serialize_str(self, text: &str) -> Written {
        if text.bytes().any(|byte| NEEDS_ESCAPE[usize::from(byte)]) {
            return serde_json::to_writer(self.out, text);
        }
        self.out.push(b'"');
        self.out.extend_from_slice(text.as_bytes());
        self.out.push(b'"');
        Ok(())
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Written {
        value.serialize(self)
    }

    fn serialize_unit_variant(self, _: &'static str, _: u32, variant: &'static str) -> Written {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Written {
        value.serialize(self)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Written {
        self.collect_map([(variant, value)])
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Self, Error> {
        self.open(b'[')
    }

    fn serialize_tuple(self, _: usize) -> Result<Self, Error> {
        self.open(b'[')
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Self, Error> {
        self.open(b'{')
    }

    fn serialize_struct(self, _: &'static str, _: usize) -> Result<Self, Error> {
        self.open(b'{')
    }
}

macro_rules! as_list {
    ($($kind:ident),*) => {$(
        impl ser::$kind for Writer<'_> {
            type Ok = ();
            type Error = Error;

            fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Written {
                self.followed_by(value, b',')
            }

            fn end(self) -> Written {
                self.close(b']')
            }
        }
    )*};
}
as_list!(SerializeSeq, SerializeTuple);

impl ser::SerializeMap for Writer<'_> {
    type Ok = ();
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Written {
        self.followed_by(key, b':')
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Written {
        self.followed_by(value, b',')
    }

    fn end(self) -> Written {
        self.close(b'}')
    }
}

impl ser::SerializeStruct for Writer<'_> {
    type Ok = ();
    type Error = Error;

    // Inlined, the name's length is a constant and its copy a single move.
    #[inline(always)]
    fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Written {
        let Some(filter) = self.filter.of_field(name) else {
            return Ok(());
        };
        let start = self.out.len();
        self.out.resize(start + name.len() + 3, b'"');
        let key = &mut self.out[start..];
        key[1..=name.len()].copy_from_slice(name.as_bytes());
        key[name.len() + 2] = b':';
        Writer {
            out: self.out,
            filter,
        }
        .followed_by(value, b',')
    }

    fn end(self) -> Written {
        self.close(b'}')
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn it_writes_what_serde_json_writes() {
        let value =
            json!({"a\"\n": [[], {}, [1, -2.5, true], "\\,", "\u{1}Ω,"], "": {"b": [{"c": ","}]}});
        let mut out = Vec::new();
        write_json(&value, &mut out).unwrap();
        assert_eq!(String::from_utf8(out).unwrap(), value.to_string());
    }

    #[test]
    fn a_number_that_is_not_finite_leaves_nothing() {
        for number in [f64::NAN, f64::INFINITY] {
            let mut out = b"before".to_vec();
            assert!(write_json(&[1.0, number], &mut out).is_err());
            assert_eq!(out, b"before");
        }
    }
}
