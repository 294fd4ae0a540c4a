//! The decimal mark of a CSV file, as its own numbers show it.

use std::borrow::Cow;

use crate::findings::wording::quoted;

#[derive(Debug, Clone, Copy, Default)]
pub struct Decimals {
    /// Some number can only have a decimal comma.
    comma: bool,
    /// Some number can only have a decimal point.
    point: bool,
    /// The separator is that of countries with a decimal comma.
    semicolons: bool,
}

/// The digits and marks that a text starts with, after its sign.
fn leading_number(text: &str) -> &str {
    let unsigned = text.trim_start_matches(['-', '+', '−']);
    let end = unsigned.find(|letter: char| !matches!(letter, '0'..='9' | '.' | ','));
    &unsigned[..end.unwrap_or(unsigned.len())]
}

/// The mark of a number such as 1,500 or 1.500, which has two readings.
fn ambiguous_mark(text: &str) -> Option<char> {
    let number = leading_number(text);
    let at = number.find(['.', ','])?;
    let may_be_grouped = (1..=3).contains(&at)
        && !number.starts_with('0')
        && number.len() == at + 4
        && !number[at + 1..].contains(['.', ',']);
    may_be_grouped.then(|| char::from(number.as_bytes()[at]))
}

impl Decimals {
    pub fn for_separator(separator: u8) -> Self {
        Self {
            semicolons: separator == b';',
            ..Self::default()
        }
    }

    /// Learns from a cell of a column of numbers.
    #[inline]
    pub fn note(&mut self, text: &str) {
        // Only a comma, a first point or a second point in one number can teach anything.
        let mut points = 0;
        for byte in text.bytes() {
            points += match byte {
                b'.' => 1,
                b',' => 2,
                _ => continue,
            };
            if points > u8::from(self.point) {
                return self.learn(text);
            }
        }
    }

    fn learn(&mut self, text: &str) {
        let text = text.trim();
        let number = leading_number(text);
        let Some(last) = number.rfind(['.', ',']) else {
            return;
        };
        if last + 1 == number.len() || ambiguous_mark(text).is_some() {
            return;
        }
        // A mark that stands twice groups the thousands.
        let mark = &number[last..=last];
        if (mark == ",") == number[..last].contains(mark) {
            self.point = true;
        } else {
            self.comma = true;
        }
    }

    /// Whether numbers are written with a decimal comma.
    pub fn uses_comma(&self) -> bool {
        self.comma && !self.point
    }

    fn uses_point(&self) -> bool {
        self.point && !self.comma
    }

    /// Whether a point is always a decimal point.
    pub fn takes_points(&self) -> bool {
        !self.comma && (self.point || !self.semicolons)
    }

    /// The text with an ambiguous mark settled by the rest of the file.
    pub fn settle<'a>(&self, text: &'a str) -> Result<Cow<'a, str>, String> {
        match ambiguous_mark(text) {
            Some(',') if self.uses_comma() => Ok(text.replacen(',', ".", 1).into()),
            Some(',') if self.uses_point() => Ok(text.replacen(',', "", 1).into()),
            Some('.') if self.uses_comma() => Ok(text.replacen('.', "", 1).into()),
            Some('.') if self.comma || self.semicolons && !self.point => Err(format!(
                "cannot read {}: the point is ambiguous in this file; write it without \
                 thousands, or with another number of decimals",
                quoted(text)
            )),
            _ => Ok(text.into()),
        }
    }
}
