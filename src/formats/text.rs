//! Users' text in other formats, where it must stay text.

use std::borrow::Cow;

use crate::input::{decode, number, unit};

/// Text as XML character data or as an attribute's value.
pub fn escape_xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&apos;"),
            _ if character.is_control() => escaped.push(' '),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// Where a spreadsheet may start another cell.
const CELL_ENDS: [char; 4] = [';', '\t', '\n', '\r'];

/// Whether a text is a number, perhaps with a unit after a space.
fn is_quantity(text: &str) -> bool {
    let Ok((_, unit)) = number::split(text) else {
        return false;
    };
    let number = text.trim_end().strip_suffix(unit);
    let is_spaced = number.is_some_and(|number| number.ends_with(' '));
    unit.is_empty() || is_spaced && unit::parse(unit).is_some()
}

fn starts_like_a_formula(text: &str) -> bool {
    text.trim_start_matches(|first: char| first.is_whitespace() || first == '"')
        .starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

/// Text that a spreadsheet will not take for a formula, even if it splits at another separator.
pub fn inert(text: &str) -> Cow<'_, str> {
    let is_formula = |part: &str| {
        let is_whole = part.len() == text.len();
        starts_like_a_formula(part) && !(is_whole && is_quantity(part))
    };
    if !text.split_inclusive(CELL_ENDS).any(is_formula) {
        return text.into();
    }
    let mut marked = String::new();
    for part in text.split_inclusive(CELL_ENDS) {
        if is_formula(part) {
            marked.push('\'');
        }
        marked.push_str(part);
    }
    marked.into()
}

/// Guards what follows a comma, for a file with another separator that is opened as one with
/// commas. A number stays as it is, so that decimal commas do.
pub fn inert_after_commas(text: &str) -> String {
    let mut parts = text.split(',');
    let mut marked = String::from(parts.next().unwrap_or_default());
    for part in parts {
        marked.push(',');
        if starts_like_a_formula(part) && !is_quantity(part) {
            marked.push('\'');
        }
        marked.push_str(part);
    }
    marked
}

/// Text for a comment that ends with its line, in letters that no script language acts on.
pub fn comment(text: &str) -> String {
    const HARMLESS_MARKS: &str = " .,;:/()%+-_#=·²°√'";
    let is_harmless = |letter: char| letter.is_alphanumeric() || HARMLESS_MARKS.contains(letter);
    text.chars()
        .map(|letter| if is_harmless(letter) { letter } else { '_' })
        .collect()
}

/// A script or a deck: UTF-8 or UTF-16, and else Windows-1252, in which the tools' editors save.
pub fn of_script(bytes: &[u8]) -> Cow<'_, str> {
    decode::text(bytes).unwrap_or_else(|_| {
        let (text, ..) = encoding_rs::WINDOWS_1252.decode(bytes);
        text
    })
}

/// The lines with their numbers, from 1. A line ends in LF, CR LF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(
        text.split('\n')
            .flat_map(|line| line.strip_suffix('\r').unwrap_or(line).split('\r')),
    )
}
