//! The values of one row, by their inputs.

use std::borrow::Cow;
use std::fmt::Display;

use super::inputs::{Input, Part, Property};
use super::layout::Layout;
use crate::findings::problem::{Code, Problem};
use crate::findings::wording::quoted;
use crate::formats::sheet::cell::{self, Cell, Decimals, UNCALCULATED};
use crate::input::Named;
use crate::input::quantity::{Kind, Quantity};

pub struct Row<'a> {
    pub layout: &'a Layout,
    /// In its file, from 1.
    pub number: usize,
    pub cells: &'a [Cell<'a>],
    /// The cells as a CSV file writes them, if it needs no quote for them.
    pub line: Option<&'a str>,
    pub decimals: Decimals,
}

/// It points at the input's name.
pub fn fault(input: Input, code: Code, detail: impl Display) -> Problem {
    Problem::new(format_args!("/{input}"), code, detail)
}

/// Whether a cell is empty, or says that there is nothing.
#[inline]
pub fn is_blank(cell: &Cell) -> bool {
    let has_digit = |text: &str| text.bytes().any(|byte| byte.is_ascii_digit());
    !matches!(cell, Cell::Text(text) if has_digit(text)) && says_nothing(cell)
}

fn says_nothing(cell: &Cell) -> bool {
    const NOTHING: [&str; 10] = [
        "", "-", "--", "–", "—", "none", "n/a", "n.a.", "kein", "keine",
    ];
    match cell {
        Cell::Text(_) => {
            let text = cell.text();
            NOTHING.iter().any(|word| text.eq_ignore_ascii_case(word))
        }
        _ => cell.is_empty(),
    }
}

impl<'a> Row<'a> {
    /// The row's own cell for an input, unless it is blank.
    #[inline]
    pub fn own_cell(&self, input: Input) -> Option<&'a Cell<'a>> {
        let cell = self.cells.get(self.layout.origin(input).position?)?;
        (!is_blank(cell)).then_some(cell)
    }

    #[inline]
    fn cell(&self, input: Input) -> Option<&'a Cell<'a>> {
        self.own_cell(input)
            .or(self.layout.origin(input).value.as_ref())
    }

    #[inline]
    pub fn has(&self, input: Input) -> bool {
        self.cell(input).is_some()
    }

    /// Whether the row has anything of the place of a phase in this circuit.
    pub fn has_circuit(&self, circuit: u8) -> bool {
        self.layout.has_circuit(circuit) && Part::phases(circuit).any(|phase| self.is_placed(phase))
    }

    /// Whether the row has anything of the place of a wire.
    #[inline]
    pub fn is_placed(&self, wire: Part) -> bool {
        self.has(wire.input(Property::X)) || self.has(wire.input(Property::Height))
    }

    /// With the places of phases, a designation is only the name of a line.
    pub fn is_cable(&self) -> bool {
        self.has(Input::DESIGNATION) && !self.has_circuit(0)
    }

    /// Whether the row is a heading, a footnote or a sum, and so no line.
    pub fn is_remark(&self) -> bool {
        const SUMS: [&str; 5] = ["total", "totals", "sum", "summe", "gesamt"];
        let mut filled = self.cells.iter().filter(|cell| !cell.is_empty());
        let Some(first) = filled.next() else {
            return true;
        };
        let text = first.text();
        // Merged cells repeat their one text.
        if filled.all(|cell| cell == first) {
            let may_name_a_cable =
                self.is_cable() && text.contains(|letter: char| letter.is_ascii_digit());
            return !may_name_a_cable;
        }
        let is_sum = SUMS
            .iter()
            .any(|sum| text.trim_end_matches(':').eq_ignore_ascii_case(sum));
        is_sum
            && self
                .own_cell(Part::FIRST_CIRCUIT.input(Property::Conductor))
                .is_none()
    }

    #[inline]
    pub fn text(&self, input: Input) -> Result<Option<Cow<'a, str>>, Problem> {
        match self.cell(input) {
            Some(Cell::Uncalculated(_)) => Err(fault(input, Code::BadQuantity, UNCALCULATED)),
            cell => Ok(cell.map(Cell::text)),
        }
    }

    #[inline]
    pub fn quantity<K: Kind>(&self, input: Input) -> Result<Option<Quantity<K>>, Problem> {
        if !self.layout.has(input) {
            return Ok(None);
        }
        let unit = self.layout.origin(input).unit.as_ref();
        match self.plain_number(input) {
            Some(number) => Ok(Some(cell::in_column_unit(number, unit))),
            None => self.written_quantity(input),
        }
    }

    fn plain_number(&self, input: Input) -> Option<f64> {
        let cell = self.cells.get(self.layout.origin(input).position?)?;
        cell.plain_number(self.decimals)
    }

    /// In any of the ways in which people write one.
    #[inline(never)]
    fn written_quantity<K: Kind>(&self, input: Input) -> Result<Option<Quantity<K>>, Problem> {
        let origin = self.layout.origin(input);
        let quantity = match (self.own_cell(input), &origin.value) {
            (Some(cell), _) => cell.quantity(origin.unit.as_ref(), self.decimals),
            (None, Some(value)) => value.quantity(None, Decimals::default()),
            (None, None) => return Ok(None),
        };
        quantity.map_err(|cause| fault(input, Code::BadQuantity, cause))
    }

    #[inline]
    pub fn required<K: Kind>(&self, input: Input) -> Result<Quantity<K>, Problem> {
        self.quantity(input)?.ok_or_else(|| self.lacks(input))
    }

    pub fn lacks(&self, input: Input) -> Problem {
        let detail = if self.layout.has(input) {
            "it is empty"
        } else {
            "the table has no such column"
        };
        fault(input, Code::MissingField, detail)
    }

    /// One of a list of options.
    pub fn named<T: Named>(&self, input: Input) -> Result<Option<T>, Problem> {
        let parsed = self.text(input)?.map(|text| T::parse(&text)).transpose();
        parsed.map_err(|cause| fault(input, Code::UnknownName, cause))
    }

    pub fn flag(&self, input: Input) -> Result<Option<bool>, Problem> {
        let Some(text) = self.text(input)? else {
            return Ok(None);
        };
        match text.to_lowercase().as_str() {
            "yes" | "y" | "true" | "1" | "1.0" | "x" | "ja" | "wahr" | "oui" | "vrai" | "sí"
            | "verdadero" => Ok(Some(true)),
            "no" | "n" | "false" | "0" | "0.0" | "nein" | "falsch" | "non" | "faux" | "falso" => {
                Ok(Some(false))
            }
            _ => {
                let detail = format!("{} is neither yes nor no", quoted(&text));
                Err(fault(input, Code::WrongType, detail))
            }
        }
    }

    /// Refuses a row under another header, or whose cells have slipped out of their columns.
    pub fn check_columns(&self) -> Result<(), Problem> {
        if let Some(header) = self.layout.text_rows.other_header
            && header <= self.number
        {
            let detail = format!(
                "row {header} starts another table, with other titles or units; put that table \
                 in a file or a sheet of its own"
            );
            return Err(Problem::new("", Code::Conflict, detail));
        }
        if self
            .cells
            .iter()
            .skip(self.layout.roles.len())
            .all(Cell::is_empty)
        {
            return Ok(());
        }
        let detail = "the row has more cells than the header; look for a decimal comma or a \
                      separator outside quotes";
        Err(Problem::new("", Code::Conflict, detail))
    }
}
