//! The cells of a CSV file, by RFC 4180. None becomes a formula.

use crate::formats::sheet::Dialect;
use crate::formats::sheet::cell::Cell;
use crate::formats::text::{inert, inert_after_commas};
use crate::output::json::decimal;

/// Puts all from `start` on in quotes.
fn quote(start: usize, out: &mut Vec<u8>) {
    let plain = out.split_off(start);
    out.push(b'"');
    for byte in plain {
        if byte == b'"' {
            out.push(byte);
        }
        out.push(byte);
    }
    out.push(b'"');
}

fn write_number(number: f64, dialect: Dialect, out: &mut Vec<u8>) {
    let start = out.len();
    decimal::write(number, out);
    if dialect.decimals.uses_comma()
        && let Some(point) = out[start..].iter_mut().find(|byte| **byte == b'.')
    {
        *point = b',';
        if dialect.separator == b',' {
            quote(start, out);
        }
    }
}

/// Whether a text is a number or starts as a word, so that no spreadsheet takes it for a formula.
fn starts_harmless(text: &str) -> bool {
    match text.as_bytes() {
        [] => true,
        [b'-', rest @ ..] => {
            !rest.is_empty() && rest.iter().all(|byte| matches!(byte, b'0'..=b'9' | b'.'))
        }
        [first, ..] => first.is_ascii_alphanumeric(),
    }
}

/// Whether a text needs quotes, or a spreadsheet may start another cell within it.
fn has_mark(text: &str, separator: u8) -> bool {
    // Without a branch for each byte, the compiler tests many at once.
    let is_mark = |byte: u8| {
        (byte < b' ') | (byte == b'"') | (byte == b';') | (byte == b',') | (byte == separator)
    };
    text.bytes()
        .fold(false, |found, byte| found | is_mark(byte))
}

/// Whether a line that was read as these cells can be written again as it stands.
pub fn is_harmless_line(line: &str, cells: &[Cell], separator: u8) -> bool {
    let is_other_end = |byte: u8| ((byte == b';') | (byte == b'\t')) & (byte != separator);
    let is_harmless = |cell: &Cell| matches!(cell, Cell::Text(text) if starts_harmless(text));
    let has_other_end = line
        .bytes()
        .fold(false, |found, byte| found | is_other_end(byte));
    let is_decimal =
        |after_comma: &str| after_comma.starts_with(|next: char| next.is_ascii_digit());
    let has_harmless_commas = separator == b',' || line.split(',').skip(1).all(is_decimal);
    !has_other_end && has_harmless_commas && cells.iter().all(is_harmless)
}

#[inline(never)]
fn write_text(text: &str, dialect: Dialect, out: &mut Vec<u8>) {
    if starts_harmless(text) && !has_mark(text, dialect.separator) {
        return out.extend_from_slice(text.as_bytes());
    }
    let start = out.len();
    let mut guarded = inert(text);
    if dialect.separator != b',' {
        guarded = inert_after_commas(&guarded).into();
    }
    out.extend_from_slice(guarded.as_bytes());
    let needs_quotes = |byte: u8| byte == dialect.separator || matches!(byte, b'"' | b'\n' | b'\r');
    if text.bytes().any(needs_quotes) {
        quote(start, out);
    }
}

/// With the separator after it.
#[inline]
pub fn write_cell(cell: &Cell, dialect: Dialect, out: &mut Vec<u8>) {
    match cell {
        Cell::Missing => {}
        Cell::Number(number) => write_number(*number, dialect, out),
        Cell::Text(text) => write_text(text, dialect, out),
        _ => write_text(&cell.text(), dialect, out),
    }
    out.push(dialect.separator);
}
