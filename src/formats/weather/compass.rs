//! Points of the compass. The letter O is east in German and Dutch, and west in French, Spanish and
//! Italian.

use super::columns::Column;
use super::remarks::Remarks;
use super::titles::compact;
use crate::budget::job::Job;
use crate::findings::problem::{Code, Problem};
use crate::findings::wording::quoted;
use crate::formats::sheet::Sheet;

const POINTS: [&str; 16] = [
    "n", "nne", "ne", "ene", "e", "ese", "se", "sse", "s", "ssw", "sw", "wsw", "w", "wnw", "nw",
    "nnw",
];
/// In English and German.
const WORDS: [(&str, &str); 7] = [
    ("north", "n"),
    ("south", "s"),
    ("east", "e"),
    ("west", "w"),
    ("nord", "n"),
    ("süd", "s"),
    ("ost", "e"),
];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum LetterO {
    East,
    West,
    #[default]
    Unknown,
}

/// The letters of a text, if they are a point with either meaning of O.
fn letters(text: &str) -> Option<String> {
    let mut letters = compact(text);
    for (word, letter) in WORDS {
        letters = letters.replace(word, letter);
    }
    let is_point = POINTS.contains(&letters.replace('o', "e").as_str());
    is_point.then_some(letters)
}

/// The bearing of a point in degrees. The inner `None` is for one that could be either of two.
pub fn bearing(text: &str, letter_o: LetterO) -> Option<Option<f64>> {
    let letters = letters(text)?;
    let english = match letter_o {
        LetterO::East => letters.replace('o', "e"),
        LetterO::West => letters.replace('o', "w"),
        LetterO::Unknown => letters,
    };
    let point = POINTS.iter().position(|point| *point == english);
    Some(point.map(|point| 22.5 * point as f64))
}

/// What O means in a column: the side for which its other points have no letter, or else what it
/// means in the language of the title.
pub fn letter_o(
    column: &Column,
    sheet: &Sheet,
    job: &Job,
    remarks: &mut Remarks,
) -> Result<LetterO, Problem> {
    let mut has_east = false;
    let mut has_west = false;
    let mut has_o = false;
    sheet.each_row(job, |_, cells| {
        let cell = column.cell(cells);
        if !cell.starts_as_number()
            && let Some(letters) = letters(&cell.text())
        {
            has_east |= letters.contains('e');
            has_west |= letters.contains('w');
            has_o |= letters.contains('o');
        }
        Ok(())
    })?;
    let title = compact(&column.title);
    let meaning = match (has_east, has_west) {
        (false, true) => LetterO::East,
        (true, false) => LetterO::West,
        _ if title.contains("richtung") => LetterO::East,
        _ if title.contains("vent") => LetterO::West,
        _ => LetterO::Unknown,
    };
    if has_o && meaning == LetterO::Unknown {
        let detail = format!(
            "in the column {}, O may be east or west, so such directions are not used; write E \
             or W, or degrees",
            quoted(&column.title)
        );
        remarks.warn(Code::Incomplete.id("compass_in_doubt"), detail);
    }
    Ok(meaning)
}
