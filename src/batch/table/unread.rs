//! Tells the unread columns that look like inputs from those that are plainly the user's own.

use super::inputs::{Input, Part, Property};
use super::layout::Layout;
use super::phrase::Phrase;
use super::results;
use super::roles::Role;
use super::titles::{MAX_TITLE_BYTES, without_brackets};
use super::words::{Word, words};
use crate::findings::problem::{Code, Finding};
use crate::findings::wording::{closest, quoted};
use crate::formats::sheet::cell;
use crate::input::unit::{self, Base};

/// What a title that is not read seems to be about.
enum Resemblance {
    Input(Input),
    /// Something else of a bundle or a wire, which matters if the table lacks this input.
    Beside(Input),
    /// The place of a wire that a table cannot have, or has under another name.
    Position,
}

fn names_a_wire(word: &Word) -> bool {
    use Word::*;
    matches!(
        word,
        Earth | Opgw | Neutral | Phase | Letter(_) | Number(1..) | Conductor
    )
}

fn resemblance(title: &str) -> Option<Resemblance> {
    let title = &title[..title.floor_char_boundary(MAX_TITLE_BYTES)];
    let (name, typed) = without_brackets(title).unwrap_or((title.into(), ""));
    let base = unit::parse(typed).map(|unit| unit.dimension.base);
    let words = words(&name);
    let has = |word| words.contains(&word);
    let is_position = (has(Word::Names(Property::X)) || has(Word::Names(Property::Height)))
        && base.is_none_or(|base| base == Base::Length);
    let beside = |part: Part, property| Some(Resemblance::Beside(part.input(property)));
    match Phrase::new(&name).and_then(|phrase| phrase.input()) {
        Some(input) if is_position => Some(Resemblance::Input(input)),
        _ if is_position && words.iter().any(names_a_wire) => Some(Resemblance::Position),
        _ if has(Word::Foreign) => None,
        Some(input) if base.is_none() || input.property.unit(typed).is_some() => {
            Some(Resemblance::Input(input))
        }
        // As in "Rac at 75 °C", whose temperature the row may not have.
        _ if has(Word::Resistance) && (has(Word::Ac) || has(Word::Dc)) && !has(Word::Earth) => {
            beside(Part::FIRST_CIRCUIT, Property::ResistanceAc)
        }
        _ if has(Word::Bundle) => beside(Part::FIRST_CIRCUIT, Property::BundleCount),
        _ if has(Word::Neutral) && name.trim().len() > 1 => {
            beside(Part::GroundWire(0), Property::X)
        }
        _ if has(Word::Earth) || has(Word::Opgw) => beside(Part::GroundWire(1), Property::X),
        // A title in another language still has its unit.
        _ => [Input::EARTH_RESISTIVITY, Input::FREQUENCY]
            .into_iter()
            .find(|input| input.property.unit(typed).is_some())
            .map(Resemblance::Input),
    }
}

/// The inputs that would change a table's results, and that it lacks.
struct Lacking<'a> {
    layout: &'a Layout,
    has_lines: bool,
    /// Each with its name as `plain_name` gives it.
    inputs: Vec<(Input, String)>,
}

impl<'a> Lacking<'a> {
    fn new(layout: &'a Layout) -> Self {
        let has_cables = layout.has(Input::DESIGNATION);
        let has_lines = layout.has_circuit(0) || !has_cables;
        let matters = |input: Input| match input.property {
            Property::Name | Property::RatedCurrent => false,
            Property::Designation => !layout.has_circuit(0),
            property if property.is_of_laying() => has_cables,
            _ if input.part == Part::SECOND_CIRCUIT => layout.has_circuit(1),
            _ => has_lines || !input.is_overhead_only(),
        };
        let lacks = |input: Input| !layout.has(input) || layout.inherited.contains(&input);
        let inputs = Input::all().filter(|&input| matters(input) && lacks(input));
        Self {
            layout,
            has_lines,
            inputs: inputs
                .map(|input| (input, input.to_string().replace('_', "")))
                .collect(),
        }
    }

    fn contains(&self, input: Input) -> bool {
        self.inputs.iter().any(|(lacking, _)| *lacking == input)
    }

    fn misspelt_as(&self, name: &str) -> Option<Input> {
        let is_meant = |own: &str| {
            let is_close = name.len() + 2 >= own.len() && closest(name, [own]).is_some();
            name.len() > 3 && (is_close || own.len() > 5 && name.starts_with(own))
        };
        let (input, _) = self.inputs.iter().find(|(_, own)| is_meant(own))?;
        Some(*input)
    }

    /// The role of a column that is not read.
    fn role(&self, title: &str, name: &str) -> Role {
        match resemblance(title) {
            // Beside a conductor's name, its size only repeats what the catalogue knows.
            Some(Resemblance::Input(Input { part, property }))
                if property.is_own_value()
                    && !property.is_resistance()
                    && self.layout.has(part.input(Property::Conductor)) =>
            {
                Role::Own
            }
            Some(Resemblance::Input(input)) if self.contains(input) => Role::Doubtful(Some(input)),
            Some(Resemblance::Input(input)) if input.property.is_position() && self.has_lines => {
                Role::Doubtful(None)
            }
            Some(Resemblance::Position) if self.has_lines => Role::Doubtful(None),
            Some(Resemblance::Beside(input)) if self.contains(input) => Role::Doubtful(None),
            _ => match self.misspelt_as(name) {
                Some(input) => Role::Doubtful(Some(input)),
                None => Role::Own,
            },
        }
    }
}

/// The new roles of the columns that are not read, by their positions.
pub fn roles(layout: &Layout, header: &[String]) -> Vec<(usize, Role)> {
    let lacking = Lacking::new(layout);
    let mut roles = Vec::new();
    for (position, title) in header.iter().enumerate() {
        let name = cell::plain_name(title);
        match layout.roles[position] {
            // A user's own x1 is a reactance to compare with, and no place.
            Role::Own | Role::Doubtful(_) if results::is_result(&name) => {
                roles.push((position, Role::Own));
            }
            Role::Own => roles.push((position, lacking.role(title, &name))),
            _ => {}
        }
    }
    roles
}

/// Names the user's own columns for an export, which has no assumptions to list them in.
pub fn own_columns(layout: &Layout, header: &[String]) -> Option<Finding> {
    let columns = header.iter().zip(&layout.roles);
    let own = columns.filter(|(title, role)| !title.is_empty() && matches!(role, Role::Own));
    let titles: Vec<&String> = own.map(|(title, _)| title).collect();
    if titles.is_empty() {
        return None;
    }
    const MAX_NAMED: usize = 20;
    let mut named: Vec<String> = titles
        .iter()
        .take(MAX_NAMED)
        .map(|title| quoted(title))
        .collect();
    if titles.len() > MAX_NAMED {
        named.push(format!("and {} more", titles.len() - MAX_NAMED));
    }
    let detail = format!("these columns are not read: {}", named.join(", "));
    Some(Finding::warning(
        "",
        Code::Ignored.id("columns_not_read"),
        detail,
    ))
}

pub fn warning_of_surroundings(title: &str) -> String {
    format!(
        "the column {} is not read, so a cable's rating is for the default surroundings and may \
         be too high; give rated_current, or rate the cable in a document",
        quoted(title)
    )
}

pub fn warning(title: &str, suggestion: Option<Input>) -> String {
    let advice = match suggestion {
        Some(input) => format!("if it is {input}, map it to that or rename it"),
        None => "if it is one, map it or rename it".into(),
    };
    format!(
        "the column {} is not read, but looks like an input; {advice}",
        quoted(title)
    )
}
