//! CSV as people save it: in any encoding, with any separator and any line ends.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::MAX_COLUMNS;
use super::cell::Cell;
use super::meter::Meter;
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::wording::quoted;
use crate::input::decode;

pub const SEPARATORS: [u8; 4] = *b",;\t|";
/// A longer text in quotes has lost its closing quote.
const MAX_QUOTED_BYTES: usize = 1 << 20;

/// Whether a text is UTF-8 but for a few stray bytes. A code page forms few such letters by chance.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut letters = 0;
    let mut faults = 0;
    for chunk in bytes.utf8_chunks() {
        letters += chunk
            .valid()
            .chars()
            .filter(|letter| !letter.is_ascii())
            .count();
        faults += chunk.invalid().len();
    }
    letters > 2 * faults
}

/// Single accents and degree signs are too few to tell code pages apart, and whole words of them
/// are another script.
fn guess_code_page(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(1 << 20)];
    if is_mostly_utf8(start) {
        return UTF_8;
    }
    if !start
        .windows(3)
        .any(|run| run.iter().all(|byte| !byte.is_ascii()))
    {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(start, true);
    detector.guess(None, Utf8Detection::Deny)
}

/// The text, and a warning if its code page had to be guessed.
pub fn decode<'a>(
    bytes: &'a [u8],
    label: Option<&str>,
    meter: &Meter,
) -> Result<(Cow<'a, str>, Option<Finding>), Problem> {
    decode::refuse_gzip(bytes)?;
    let (sniffed, _) = decode::sniff(bytes);
    if label.is_some() || sniffed != UTF_8 || str::from_utf8(bytes).is_err() {
        // Decoding may treble the text.
        meter.hold(3 * bytes.len())?;
    }
    if let Some(label) = label {
        let Some(encoding) = Encoding::for_label(label.as_bytes()) else {
            let detail = format!(
                "{} is no encoding; name one such as windows-1252",
                quoted(label)
            );
            return Err(Problem::new("", Code::Unreadable, detail));
        };
        let (text, ..) = encoding.decode(bytes);
        return Ok((text, None));
    }
    if let Ok(text) = decode::text(bytes) {
        return Ok((text, None));
    }
    let (text, encoding, _) = guess_code_page(bytes).decode(bytes);
    let detail = format!(
        "the file is not valid Unicode, and is read as {}; if names look wrong, name its encoding",
        encoding.name()
    );
    let warning = Finding::warning("", Code::Incomplete.id("encoding_guessed"), detail);
    Ok((text, Some(warning)))
}

/// Warns of a cell in quotes that holds what looks like a whole row, as two ditto marks make one.
pub fn swallowed_row(text: &str, separator: u8, columns: usize, line: usize) -> Option<Finding> {
    let separators = |line: &str| line.bytes().filter(|&byte| byte == separator).count();
    let is_row = |line: &str| separators(line) + 1 >= columns.max(3);
    let (_, later_lines) = text.split_once('\n')?;
    later_lines.lines().any(is_row).then(|| {
        let detail = format!(
            "a quote in line {line} takes the rows under it into one cell; remove it if it is a \
             ditto mark or stands for inches"
        );
        Finding::warning("", Code::Implausible.id("row_inside_quotes"), detail)
    })
}

/// Splits a text into rows by RFC 4180. The cells borrow from the text, so a row costs no memory.
pub struct Rows<'a> {
    rest: &'a str,
    separator: u8,
    /// Of the start of `rest`, from 1.
    line: usize,
    /// The last row as it is written, if it has no quote.
    pub unquoted: Option<&'a str>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, separator: u8) -> Self {
        Self {
            rest: text,
            separator,
            line: 1,
            unquoted: None,
        }
    }

    /// Takes the text up to the next separator or the end of the line.
    fn plain_text(&mut self) -> &'a str {
        let ends = |byte: u8| byte == self.separator || byte == b'\n' || byte == b'\r';
        let end = self.rest.bytes().position(ends).unwrap_or(self.rest.len());
        let (text, rest) = self.rest.split_at(end);
        self.rest = rest;
        text
    }

    /// Takes a cell in quotes, of which `opened` is all after the opening quote.
    fn quoted_text(&mut self, opened: &'a str) -> Result<Cow<'a, str>, Problem> {
        let mut end = 0;
        loop {
            match opened[end..].find('"') {
                Some(at) if end + at < MAX_QUOTED_BYTES => end += at,
                _ => {
                    let detail = format!("a quote in line {} is never closed", self.line);
                    return Err(Problem::new("", Code::Unreadable, detail));
                }
            }
            if !opened[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let inside = &opened[..end];
        self.line += inside.matches('\n').count();
        self.rest = &opened[end + 1..];
        match self.plain_text() {
            "" if !inside.contains('"') => Ok(inside.into()),
            after => Ok((inside.replace("\"\"", "\"") + after).into()),
        }
    }

    fn cell(&mut self) -> Result<Cell<'a>, Problem> {
        let unpadded = self.rest.strip_prefix(' ').unwrap_or(self.rest);
        match unpadded.strip_prefix('"') {
            Some(opened) => self.quoted_text(opened).map(Cell::Text),
            None => Ok(Cell::Text(self.plain_text().into())),
        }
    }

    /// Takes a whole line that has no quote, as most have.
    fn read_unquoted(&mut self, cells: &mut Vec<Cell<'a>>) -> bool {
        let bytes = self.rest.as_bytes();
        let end = memchr::memchr3(b'\n', b'\r', b'"', bytes).unwrap_or(bytes.len());
        let line_end = match bytes[end..] {
            [b'"', ..] => return false,
            [] => 0,
            [b'\r', b'\n', ..] => 2,
            _ => 1,
        };
        let mut rest = &self.rest[..end];
        self.unquoted = Some(rest);
        while cells.len() <= MAX_COLUMNS {
            let Some(at) = rest.bytes().position(|byte| byte == self.separator) else {
                cells.push(Cell::Text(rest.into()));
                break;
            };
            cells.push(Cell::Text(rest[..at].into()));
            rest = &rest[at + 1..];
        }
        self.rest = &self.rest[end + line_end..];
        self.line += 1;
        true
    }

    /// Fills in the cells of the next row, and gives the number of its line.
    pub fn read(&mut self, cells: &mut Vec<Cell<'a>>) -> Result<Option<usize>, Problem> {
        cells.clear();
        self.unquoted = None;
        if self.rest.is_empty() {
            return Ok(None);
        }
        let line = self.line;
        if self.read_unquoted(cells) {
            return Ok(Some(line));
        }
        loop {
            let cell = self.cell()?;
            if cells.len() <= MAX_COLUMNS {
                cells.push(cell);
            }
            let taken = match self.rest.as_bytes() {
                [first, ..] if *first == self.separator => {
                    self.rest = &self.rest[1..];
                    continue;
                }
                [] => 0,
                [b'\r', b'\n', ..] => 2,
                _ => 1,
            };
            self.rest = &self.rest[taken..];
            self.line += 1;
            return Ok(Some(line));
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(4180),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn what_another_library_writes_is_read_back(
            table in prop::collection::vec(prop::collection::vec("[aü1,;\"\r\n]{0,5}", 3), 1..5)
        ) {
            let mut writer = csv::WriterBuilder::new().delimiter(b';').from_writer(Vec::new());
            for row in &table {
                writer.write_record(row).unwrap();
            }
            let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
            let mut rows = Rows::new(&text, b';');
            let mut cells = Vec::new();
            for row in &table {
                rows.read(&mut cells).unwrap();
                let written: Vec<Cell> = row.iter().map(|text| Cell::Text(text.into())).collect();
                prop_assert_eq!(&cells, &written);
            }
            prop_assert_eq!(rows.read(&mut cells).unwrap(), None);
        }
    }
}
