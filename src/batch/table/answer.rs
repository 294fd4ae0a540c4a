//! Writes the table again, with the results and the notes of each row at its right.

use std::borrow::Cow;

use super::inputs::Part;
use super::layout::Layout;
use super::results::{NOTES, Results};
use super::roles::Role;
use super::row::Row;
use super::{Table, cable, notes, overhead};
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::findings::Findings;
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::wording::quoted;
use crate::formats::sheet::cell::{Cell, EMPTY};
use crate::formats::sheet::writer::{Sink, TableFormat, TableWriter};
use crate::input::quantity::Number;
use crate::model::line::{KeptRows, Line};
use crate::output::Units;
use crate::studies;

const MAX_ERRORS_IN_A_ROW: usize = 3;

/// What becomes of the texts in a column that is passed on.
#[derive(Clone, Copy)]
enum Passing {
    Text,
    /// An input's plain numbers become numbers, in a format that tells them from text.
    Input,
    /// A workbook's own column of numbers or dates, in which an empty cell is no text.
    Typed,
    /// A text becomes a number only if nothing is lost by it, as the zeros of 00123 would be.
    Lossless,
}

/// The positions of the columns that are passed on, each with its way.
fn passed_on(table: &Table, format: TableFormat) -> Vec<(usize, Passing)> {
    let mut columns = Vec::new();
    for (position, role) in table.layout.roles.iter().enumerate() {
        let passing = match role {
            Role::Result => continue,
            _ if format == TableFormat::Csv => Passing::Text,
            Role::Read(title) if title.input.property.declaration().is_some() => Passing::Input,
            Role::Read(_) => Passing::Text,
            _ if table.sheet.typed_columns[position] => Passing::Typed,
            _ if format == TableFormat::Xlsx && !table.sheet.is_workbook() => Passing::Lossless,
            _ => Passing::Text,
        };
        columns.push((position, passing));
    }
    columns
}

/// The number that a text is, if it would be written in just that way again.
fn lossless_number(text: &str, uses_comma: bool) -> Option<f64> {
    /// A workbook keeps 15 digits.
    const MAX_LENGTH: usize = 15;
    if text.len() > MAX_LENGTH || uses_comma && text.contains('.') {
        return None;
    }
    let text = if uses_comma {
        text.replace(',', ".")
    } else {
        text.into()
    };
    let number: f64 = text.parse().ok()?;
    (number.is_finite() && number.to_string() == text).then_some(number)
}

fn passed_cell<'a>(row: &Row<'a>, position: usize, passing: Passing) -> Cell<'a> {
    let cell = row.cells.get(position).unwrap_or(&EMPTY);
    let Cell::Text(text) = cell else {
        return cell.clone();
    };
    let number = match passing {
        Passing::Input | Passing::Typed if cell.is_empty() => return Cell::Missing,
        Passing::Text | Passing::Typed => None,
        Passing::Input => match cell.quantity(None, row.decimals) {
            Ok(Some(Number {
                bare: true, value, ..
            })) => Some(value),
            _ => None,
        },
        Passing::Lossless => lossless_number(text, row.decimals.uses_comma()),
    };
    number.map_or(Cell::Text(Cow::Borrowed(text)), Cell::Number)
}

/// The cells that a row gains. They are used again for each row.
#[derive(Default)]
struct Added {
    values: Vec<Cell<'static>>,
    assumptions: String,
    warnings: String,
    error: String,
}

impl Added {
    fn clear(&mut self) {
        self.values.clear();
        self.assumptions.clear();
        self.warnings.clear();
        self.error.clear();
    }

    fn solve(
        &mut self,
        row: &Row,
        results: &Results,
        units: Units,
        job: &Job,
    ) -> Result<(), Problem> {
        let mut findings = Findings::default();
        if row.is_cable() {
            findings = Findings::with_assumptions();
            let (parameters, rating) =
                cable::solve(&cable::document(row, units)?, job, &mut findings)?;
            results.fill(&parameters, rating, &mut self.values)?;
        } else {
            // Listing assumptions takes time, and those of a catalogue's conductor are known.
            let mut parts = Part::ground_wires().chain([Part::FIRST_CIRCUIT, Part::SECOND_CIRCUIT]);
            if row.layout.has_own_values && parts.any(|part| overhead::has_own_values(row, part)) {
                findings = Findings::with_assumptions();
            }
            let document = overhead::document(row, units)?;
            let no_more = |_: &Line| Work::default();
            let (_, parameters) =
                studies::line::solve(&document, KeptRows::Phases, no_more, job, &mut findings)?;
            results.fill(&parameters, None, &mut self.values)?;
        }
        notes::warn_of_reading(row, units, &mut findings);
        notes::add_assumptions(&mut self.assumptions, row, findings.assumptions());
        let (_, warnings) = findings.finish();
        notes::add_findings(&mut self.warnings, row, &warnings);
        Ok(())
    }

    /// Tells once what concerns the whole file, since CSV has no other place for it.
    fn note_file(&mut self, header: &[String], layout: &Layout, warnings: &[Finding]) {
        let is_unread = |(title, role): &(&String, &Role)| {
            !title.is_empty() && !matches!(role, Role::Read(_) | Role::Result)
        };
        let unread = header.iter().zip(&layout.roles).filter(is_unread);
        let titles: Vec<String> = unread.map(|(title, _)| quoted(title)).collect();
        if !titles.is_empty() {
            notes::add(
                &mut self.assumptions,
                format_args!("not read: {}", titles.join(", ")),
            );
        }
        for warning in warnings {
            notes::add(&mut self.warnings, &warning.detail);
        }
    }
}

/// Whether a fault is the row's own, and not one that ends the whole job.
fn is_of_row(problem: &Problem) -> bool {
    problem.status() == 422 && problem.errors[0].code != Code::TooMuchWork
}

/// Writes all rows, and counts those that have no result.
pub fn write<'j>(
    table: &Table,
    format: TableFormat,
    units: Units,
    sink: Option<Sink<'j>>,
    job: &'j Job,
) -> Result<(TableWriter<'j>, usize), Problem> {
    let Table { sheet, layout } = table;
    let passed = passed_on(table, format);
    let passes_all_as_text = format == TableFormat::Csv && passed.len() == layout.roles.len();
    let results = Results::new(layout, units);
    let result_titles = results.titles();
    let result_count = result_titles.len();
    let mut titles: Vec<String> = passed
        .iter()
        .map(|&(position, _)| sheet.header[position].clone())
        .collect();
    titles.extend(result_titles);
    titles.extend(NOTES.map(String::from));

    let mut writer = TableWriter::new(format, sheet.dialect, &titles, sheet.row_count, job)?;
    if let Some(sink) = sink {
        writer.drain_into(sink);
    }
    let mut added = Added::default();
    let mut is_first = true;
    let mut refused_rows = 0;
    table.each_row(job, |_, row| {
        added.clear();
        if row.is_remark() {
            added
                .warnings
                .push_str("the row is taken as a heading, a remark or a sum");
        } else if let Err(problem) = added.solve(row, &results, units, job) {
            if !is_of_row(&problem) {
                return Err(problem);
            }
            refused_rows += 1;
            added.values.clear();
            let errors = &problem.errors[..problem.errors.len().min(MAX_ERRORS_IN_A_ROW)];
            notes::add_findings(&mut added.error, row, errors);
        }
        added.values.resize(result_count, Cell::Missing);
        notes::add_doubts(&mut added.warnings, row);
        if std::mem::take(&mut is_first) {
            added.note_file(
                &sheet.header,
                layout,
                &[&job.remarks[..], &sheet.warnings].concat(),
            );
        }
        let notes =
            [&added.assumptions, &added.warnings, &added.error].map(|note| Cell::Text(note.into()));
        if let Some(line) = row.line
            && passes_all_as_text
            && row.cells.len() == passed.len()
        {
            return writer.row_after(line, row.cells, [&added.values, &notes]);
        }
        let pass = |&(position, passing)| passed_cell(row, position, passing);
        let own: Vec<Cell> = passed.iter().map(pass).collect();
        writer.row(&[&own, &added.values, &notes])
    })?;
    Ok((writer, refused_rows))
}
