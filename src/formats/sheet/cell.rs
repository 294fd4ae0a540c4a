//! One cell, and the quantity that it holds.

use std::borrow::Cow;

use jiff::civil::DateTime;

pub use super::decimals::Decimals;
use super::number_format::{self, Meaning, NumberFormat};
use crate::findings::wording::quoted;
use crate::input::number;
use crate::input::quantity::{Kind, Quantity};
use crate::input::unit::Base;

#[derive(Debug, Clone, PartialEq)]
pub enum Cell<'a> {
    Text(Cow<'a, str>),
    Number(f64),
    /// A workbook's number with its format, which may make it a date or give it a unit.
    Formatted(f64, &'a NumberFormat),
    Bool(bool),
    /// A formula for which the workbook stores no value.
    Uncalculated(&'a str),
    /// No value, where an empty text would be of the wrong type.
    Missing,
}

pub const EMPTY: Cell = Cell::Text(Cow::Borrowed(""));

pub const UNCALCULATED: &str = "the cell holds a formula with no stored value; open the file in \
                                a spreadsheet program, let it calculate, and save it";

pub type ColumnUnit = crate::input::unit::Unit;

/// Without spaces around it, or the apostrophe by which spreadsheets mark text.
fn trimmed(text: &str) -> &str {
    let is_plain = |byte: &u8| byte.is_ascii_graphic() && *byte != b'\'';
    if text.as_bytes().first().is_none_or(is_plain) && text.as_bytes().last().is_none_or(is_plain) {
        return text;
    }
    let is_blank = |letter: char| {
        letter.is_whitespace() || letter.is_control() || matches!(letter, '\u{feff}' | '\u{200b}')
    };
    text.trim_matches(is_blank).trim_start_matches('\'')
}

/// What a text says. East Asian keyboards type digits, letters and brackets in wide forms.
fn plain(text: &str) -> Cow<'_, str> {
    const WIDE: std::ops::RangeInclusive<char> = '！'..='～';
    let text = trimmed(text);
    if text.is_ascii() || !text.contains(|letter| WIDE.contains(&letter)) {
        return text.into();
    }
    let narrow = |letter: char| match WIDE.contains(&letter) {
        true => char::from((u32::from(letter) - u32::from(*WIDE.start())) as u8 + b'!'),
        false => letter,
    };
    text.chars().map(narrow).collect()
}

/// A number that its format shows in a unit, in per cent or as a date.
fn shown_quantity<K: Kind>(
    number: f64,
    format: &NumberFormat,
    column_unit: Option<&ColumnUnit>,
) -> Result<Quantity<K>, String> {
    let shown = format.text(number);
    match &format.meaning {
        Meaning::Plain => Ok(Quantity::bare(number)),
        // A word after a count, as in "2 wires", is no unit.
        Meaning::Unit { text, .. } if K::DIMENSION.base == Base::Number && text != "%" => {
            Ok(Quantity::bare(number))
        }
        Meaning::Percent | Meaning::Unit { .. } => {
            let quantity = Quantity::<K>::parse(&shown)
                .map_err(|cause| format!("as the cell's format shows it, {cause}"))?;
            let agrees = |unit: &ColumnUnit| {
                let by_header = number * unit.factor + unit.offset;
                (by_header - quantity.value).abs() <= 1e-9 * by_header.abs()
            };
            if format.meaning != Meaning::Percent && !column_unit.is_none_or(agrees) {
                return Err(format!(
                    "the cell's format shows {}, but its header names another unit",
                    quoted(&shown)
                ));
            }
            Ok(quantity)
        }
        Meaning::Date | Meaning::Time | Meaning::DateAndTime => Err(format!(
            "the cell holds the date or time {shown}, and no number; format it as a number and \
             type it again"
        )),
    }
}

/// A bare number under a title that may have a unit.
pub fn in_column_unit<K: Kind>(number: f64, unit: Option<&ColumnUnit>) -> Quantity<K> {
    match unit {
        Some(unit) => Quantity::of(number * unit.factor + unit.offset),
        None => Quantity::bare(number),
    }
}

impl Cell<'_> {
    /// A cell that a workbook stores as a date.
    pub fn date_time(moment: DateTime) -> Self {
        Self::Formatted(number_format::serial(moment), &number_format::DATE_AND_TIME)
    }

    /// What the cell says. Dates and times are in ISO 8601, and a format's unit follows its number.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => plain(text),
            Self::Number(number) => number.to_string().into(),
            Self::Formatted(number, format) => format.text(*number).into(),
            Self::Bool(flag) => flag.to_string().into(),
            Self::Uncalculated(formula) => format!("={formula}").into(),
            Self::Missing => "".into(),
        }
    }

    pub fn is_empty(&self) -> bool {
        match self {
            Self::Text(text) => trimmed(text).is_empty(),
            Self::Missing => true,
            _ => false,
        }
    }

    /// Whether it starts as a number does, which a unit such as W/m2 does not.
    pub fn starts_as_number(&self) -> bool {
        match self {
            Self::Text(text) => plain(text)
                .trim_start_matches(['-', '+', '−', '.', ',', '<', '>'])
                .starts_with(|mark: char| mark.is_ascii_digit()),
            Self::Number(_) | Self::Formatted(..) | Self::Uncalculated(_) => true,
            Self::Bool(_) | Self::Missing => false,
        }
    }

    /// The number of a cell that holds nothing else, and leaves no doubt of its decimal mark.
    #[inline]
    pub fn plain_number(&self, decimals: Decimals) -> Option<f64> {
        match self {
            Self::Text(text) => match number::plain(text)? {
                (value, "") if decimals.takes_points() || !text.contains('.') => Some(value),
                _ => None,
            },
            _ => None,
        }
    }

    /// `unit` is that of the column, for a bare number. An empty cell gives `None`.
    pub fn quantity<K: Kind>(
        &self,
        unit: Option<&ColumnUnit>,
        decimals: Decimals,
    ) -> Result<Option<Quantity<K>>, String> {
        let mut quantity = match self {
            Self::Text(text) => match &*plain(text) {
                "" => return Ok(None),
                text => Quantity::parse(&decimals.settle(text)?)?,
            },
            Self::Number(number) => Quantity::bare(*number),
            Self::Formatted(number, format) => shown_quantity(*number, format, unit)?,
            Self::Bool(flag) => return Err(format!("the cell holds {flag}, and no number")),
            Self::Uncalculated(_) => return Err(UNCALCULATED.into()),
            Self::Missing => return Ok(None),
        };
        if quantity.bare {
            quantity = in_column_unit(quantity.value, unit);
        }
        if quantity.value.is_finite() {
            Ok(Some(quantity))
        } else {
            Err("the number is too large".into())
        }
    }
}

/// A title's name in lower case without spaces and marks, and the unit in brackets after it.
pub fn split_header(title: &str) -> (String, Option<&str>) {
    let (name, rest) = title.split_once(['[', '(']).unwrap_or((title, ""));
    let letters = name.chars().filter(|letter| letter.is_alphanumeric());
    let unit = match rest.trim().trim_end_matches([']', ')']).trim() {
        "" | "-" => None,
        unit => Some(unit),
    };
    (letters.flat_map(char::to_lowercase).collect(), unit)
}

/// A title's name as `split_header` gives it.
pub fn plain_name(title: &str) -> String {
    let (name, _) = split_header(title);
    name
}
