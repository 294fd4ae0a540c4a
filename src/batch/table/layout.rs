//! Where the rows of a file have each input.

use super::captions::{is_imperial, speaks_of_feet};
use super::inputs::{CIRCUITS, Input, OWN_VALUES, Part, Property};
use super::reading::{Mapping, Reading};
use super::roles::{self, Role};
use super::text_rows::TextRows;
use super::unread;
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::wording::quoted;
use crate::formats::sheet::Sheet;
use crate::formats::sheet::cell::{Cell, ColumnUnit};

const MAX_HINTS: usize = 5;

/// Where a row finds an input.
#[derive(Clone, Default)]
pub struct Origin {
    pub position: Option<usize>,
    pub unit: Option<ColumnUnit>,
    /// The caller's value, for a row that has none.
    pub value: Option<Cell<'static>>,
}

impl Origin {
    fn is_given(&self) -> bool {
        self.position.is_some() || self.value.is_some()
    }
}

pub struct Layout {
    /// Of each column.
    pub roles: Vec<Role>,
    /// By `Input::index`.
    origins: Vec<Origin>,
    /// The inputs that have a column or a value.
    pub given: Vec<Input>,
    /// The inputs that the second circuit takes from the first, for lack of a column.
    pub inherited: Vec<Input>,
    /// The place of each doubtful column, with the warning for a row that has a value in it.
    pub doubts: Vec<(usize, String)>,
    /// The table speaks of feet or inches, so a bare length may not be meant in metres.
    pub mentions_feet: bool,
    /// For each circuit, whether the table has anything of the place of a phase.
    has_circuits: [bool; CIRCUITS as usize],
    pub text_rows: TextRows,
    /// Some conductor has values of its own.
    pub has_own_values: bool,
    pub errors: Vec<Finding>,
}

impl Layout {
    /// A fault of the table is listed in `errors`, so that its columns can still be shown.
    pub fn new(sheet: &Sheet, reading: &Reading, mappings: &[Mapping]) -> Result<Self, Problem> {
        let values = reading.values()?;
        let set: Vec<Input> = values.iter().map(|(input, _)| *input).collect();
        let mut errors = Vec::new();
        let mut layout = Self {
            roles: roles::assign(sheet, mappings, &set, &mut errors),
            origins: vec![Origin::default(); Input::SLOTS],
            given: Vec::new(),
            inherited: Vec::new(),
            doubts: Vec::new(),
            mentions_feet: false,
            has_circuits: Default::default(),
            text_rows: TextRows::default(),
            has_own_values: false,
            errors,
        };
        for (input, value) in values {
            layout.origins[input.index()].value = Some(Cell::Text(value.into()));
        }
        layout.locate_inputs(&sheet.header);
        layout.has_circuits = std::array::from_fn(|circuit| {
            let mut places = Part::phases(circuit as u8).flat_map(Part::inputs);
            places.any(|input| layout.has(input))
        });
        layout.inherit();
        layout.given = Input::all().filter(|&input| layout.has(input)).collect();
        layout.has_own_values = layout
            .given
            .iter()
            .any(|input| input.property.is_own_value());
        layout.find_doubts(&sheet.header);
        layout.mentions_feet = layout.finds_feet(sheet);
        layout.require_columns();
        Ok(layout)
    }

    /// In a table of overhead lines alone, "designation" or "depth" is the user's own column.
    pub fn leave_out_cables(&mut self) {
        let is_of_cables =
            |input: Input| input == Input::DESIGNATION || input.property.is_of_laying();
        for role in &mut self.roles {
            if role.input().is_some_and(is_of_cables) {
                *role = Role::Own;
            }
        }
        for input in self.given.extract_if(.., |input| is_of_cables(*input)) {
            self.origins[input.index()] = Origin::default();
        }
    }

    pub fn origin(&self, input: Input) -> &Origin {
        &self.origins[input.index()]
    }

    pub fn has(&self, input: Input) -> bool {
        self.origin(input).is_given()
    }

    pub fn has_circuit(&self, circuit: u8) -> bool {
        self.has_circuits[usize::from(circuit)]
    }

    fn error(&mut self, code: Code, detail: String) {
        self.errors.push(Finding::new("", code, detail));
    }

    fn locate_inputs(&mut self, header: &[String]) {
        for (position, text) in header.iter().enumerate() {
            let Role::Read(title) = &self.roles[position] else {
                continue;
            };
            let input = title.input;
            let unit = title.column_unit();
            if let Some(typed) = &title.unit
                && unit.is_none()
                && input.property.has_unit()
            {
                let [text, typed] = [text, typed].map(|text| quoted(text));
                self.error(
                    Code::BadQuantity,
                    format!("the column {text} cannot have the unit {typed}"),
                );
            }
            let origin = &mut self.origins[input.index()];
            origin.unit = unit;
            if origin.position.replace(position).is_some() {
                self.error(
                    Code::DuplicateField,
                    format!("the table has two columns \"{input}\""),
                );
            }
        }
    }

    /// Gives the second circuit what the table says only of the first.
    fn inherit(&mut self) {
        if !self.has_circuit(1) {
            return;
        }
        // A conductor of its own takes neither the values nor the rating of the other.
        let has_own_conductor = self.describes_conductor(Part::SECOND_CIRCUIT);
        for input in Part::SECOND_CIRCUIT.inputs() {
            let first = self.origin(Part::FIRST_CIRCUIT.input(input.property));
            let is_of_conductor = input.property.is_own_value()
                || matches!(input.property, Property::Conductor | Property::RatedCurrent);
            if first.is_given() && !self.has(input) && !(is_of_conductor && has_own_conductor) {
                self.origins[input.index()] = first.clone();
                self.inherited.push(input);
            }
        }
    }

    fn describes_conductor(&self, part: Part) -> bool {
        let mut properties = OWN_VALUES.into_iter().chain([Property::Conductor]);
        properties.any(|property| self.has(part.input(property)))
    }

    fn find_doubts(&mut self, header: &[String]) {
        for (position, role) in unread::roles(self, header) {
            self.roles[position] = role;
        }
        for (position, role) in self.roles.iter().enumerate() {
            let warning = match role {
                Role::Doubtful(suggestion) => unread::warning(&header[position], *suggestion),
                Role::Surroundings => unread::warning_of_surroundings(&header[position]),
                _ => continue,
            };
            self.doubts.push((position, warning));
        }
    }

    fn finds_feet(&self, sheet: &Sheet) -> bool {
        let columns = sheet.header.iter().zip(&self.roles);
        let unread = columns.filter(|(_, role)| matches!(role, Role::Own));
        let captions = sheet.preamble.iter().flatten();
        let mut texts = captions.chain(unread.map(|(title, _)| title));
        let mut units = self
            .given
            .iter()
            .filter(|input| input.property.is_dimension())
            .filter_map(|&input| self.origin(input).unit);
        texts.any(|text| speaks_of_feet(text)) || units.any(is_imperial)
    }

    fn require_columns(&mut self) {
        let mut lacking = Vec::new();
        if !self.has(Input::DESIGNATION) && !self.has_circuit(0) {
            lacking.push(
                "for the place of a phase, such as a_x and a_height, or for a cable's \
                 designation; map its columns, or start from the template",
            );
        } else if !self.has(Input::DESIGNATION) && !self.describes_conductor(Part::FIRST_CIRCUIT) {
            lacking.push("conductor, which has no default");
        }
        if !self.has(Input::FREQUENCY) {
            lacking.push(
                "frequency, which has no default; add one, or set frequency=50 or 60 for all rows",
            );
        }
        let doubts = self.doubts.iter().take(MAX_HINTS);
        let mut hints: String = doubts.map(|(_, doubt)| format!("; {doubt}")).collect();
        for column in lacking {
            let detail = format!(
                "the table has no column {column}{}",
                std::mem::take(&mut hints)
            );
            self.error(Code::MissingField, detail);
        }
    }
}
