//! Writes a table as CSV, XLSX or JSON. No cell becomes a formula.

mod csv;
mod xlsx;

use serde::Serialize;

use self::xlsx::Workbook;
use super::Dialect;
use super::cell::Cell;
use super::meter::Meter;
use crate::budget::job::Job;
use crate::findings::problem::{Finding, Problem};
use crate::input::named;
use crate::output::json::write_json;

/// The size of the whole is told from the first rows once they fill so many bytes.
const SAMPLE_BYTES: usize = 1 << 18;
const PIECE_BYTES: usize = 1 << 16;
const NANOSECONDS_PER_BYTE: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TableFormat {
    Csv,
    Xlsx,
    Json,
}
named!(TableFormat, "table format": Csv = "csv", Xlsx = "xlsx", Json = "json");

impl TableFormat {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Csv => "text/csv; charset=utf-8",
            Self::Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            Self::Json => "application/json",
        }
    }
}

enum Target {
    Csv(Dialect),
    Xlsx(Box<Workbook>),
    Json,
}

/// Takes a table's text in pieces as it is written, so that the whole is never held.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]);

/// It draws its own time and memory from the job.
pub struct TableWriter<'a> {
    target: Target,
    /// The text so far, of CSV or JSON.
    bytes: Vec<u8>,
    /// Under the header: those written, and those that will be in all.
    row_count: usize,
    expected_rows: usize,
    meter: Meter<'a>,
    sink: Option<Sink<'a>>,
}

fn write_json_cell(cell: &Cell, out: &mut Vec<u8>) -> Result<(), Problem> {
    match cell {
        Cell::Missing => out.extend_from_slice(b"null"),
        Cell::Formatted(_, format) if format.is_date_or_time() => write_json(&cell.text(), out)?,
        Cell::Number(number) | Cell::Formatted(number, _) => write_json(number, out)?,
        Cell::Bool(flag) => write_json(flag, out)?,
        Cell::Text(text) => write_json(text, out)?,
        Cell::Uncalculated(_) => write_json(&cell.text(), out)?,
    }
    out.push(b',');
    Ok(())
}

/// The most bytes that a cell takes as text: JSON may write six for one.
fn longest_text(cell: &Cell) -> usize {
    match cell {
        Cell::Text(text) => 8 + 6 * text.len(),
        Cell::Uncalculated(formula) => 8 + 6 * formula.len(),
        Cell::Formatted(_, format) => 400 + 6 * format.code.len(),
        _ => 40,
    }
}

impl<'a> TableWriter<'a> {
    /// Writes the header of a table that will have about `expected_rows` under it.
    pub fn new(
        format: TableFormat,
        dialect: Dialect,
        titles: &[String],
        expected_rows: usize,
        job: &'a Job,
    ) -> Result<Self, Problem> {
        let meter = Meter::new(job);
        let mut bytes = Vec::new();
        let header: Vec<Cell> = titles
            .iter()
            .map(|title| Cell::Text(title.into()))
            .collect();
        let target = match format {
            TableFormat::Csv => {
                if dialect.marked {
                    bytes.extend_from_slice("\u{feff}".as_bytes());
                }
                for cell in &header {
                    csv::write_cell(cell, dialect, &mut bytes);
                }
                bytes.pop();
                bytes.push(b'\n');
                Target::Csv(dialect)
            }
            TableFormat::Json => {
                bytes.extend_from_slice(b"{\"columns\":");
                write_json(&titles, &mut bytes)?;
                bytes.extend_from_slice(b",\"rows\":[");
                Target::Json
            }
            TableFormat::Xlsx => {
                // The compressor's tables and buffers.
                meter.hold(1 << 20)?;
                // A date with its time needs 19 characters, and shows as #### in fewer.
                let width = |title: &String| match title.to_lowercase() {
                    title if title.contains("time") || title.contains("date") => 21,
                    title => title.chars().count().clamp(10, 40) + 2,
                };
                let widths: Vec<usize> = titles.iter().map(width).collect();
                let mut workbook = Workbook::new();
                workbook.start_sheet("Sheet1", &widths, &meter)?;
                workbook.row(header.iter(), &meter)?;
                Target::Xlsx(Box::new(workbook))
            }
        };
        Ok(Self {
            target,
            bytes,
            row_count: 0,
            expected_rows,
            meter,
            sink: None,
        })
    }

    /// From now on, `finish` returns only what the sink has not had. A workbook is kept whole.
    pub fn drain_into(&mut self, sink: Sink<'a>) {
        self.sink = Some(sink);
    }

    /// Makes room for the whole table at once, since growing holds the old copy beside the new.
    #[cold]
    fn grow(&mut self, more: usize) -> Result<(), Problem> {
        let length = self.bytes.len();
        let is_foreseeable = self.sink.is_none() && self.row_count < self.expected_rows;
        let foreseen = if length < SAMPLE_BYTES || !is_foreseeable {
            2 * length
        } else {
            let whole = (length / self.row_count.max(1) + 1).saturating_mul(self.expected_rows);
            whole.saturating_add(whole / 16).max(length + length / 4)
        };
        let capacity = foreseen.saturating_add(more);
        self.meter.hold(capacity)?;
        self.bytes.reserve_exact(capacity - length);
        Ok(())
    }

    fn make_room(&mut self, needed: usize) -> Result<(), Problem> {
        if self.bytes.capacity() - self.bytes.len() < needed {
            self.grow(needed)?;
        }
        Ok(())
    }

    fn write_cells(&mut self, cells: &[Cell]) -> Result<(), Problem> {
        for cell in cells {
            self.make_room(longest_text(cell))?;
            match self.target {
                Target::Csv(dialect) => csv::write_cell(cell, dialect, &mut self.bytes),
                _ => write_json_cell(cell, &mut self.bytes)?,
            }
        }
        Ok(())
    }

    /// A row whose cells stand in several parts.
    pub fn row(&mut self, parts: &[&[Cell]]) -> Result<(), Problem> {
        let start = self.bytes.len();
        let cells = parts.iter().copied().flatten();
        match &mut self.target {
            Target::Xlsx(workbook) => return workbook.row(cells, &self.meter),
            Target::Json if self.row_count == 0 => self.bytes.push(b'['),
            Target::Json => self.bytes.extend_from_slice(b",["),
            Target::Csv(_) => {}
        }
        self.end_row(start, parts)
    }

    /// A row that starts with the `cells` which a `line` of this table's dialect was read as.
    pub fn row_after(
        &mut self,
        line: &str,
        cells: &[Cell],
        parts: [&[Cell]; 2],
    ) -> Result<(), Problem> {
        match self.target {
            Target::Csv(Dialect { separator, .. })
                if csv::is_harmless_line(line, cells, separator) =>
            {
                let start = self.bytes.len();
                self.make_room(line.len() + 1)?;
                self.bytes.extend_from_slice(line.as_bytes());
                self.bytes.push(separator);
                self.end_row(start, &parts)
            }
            _ => self.row(&[cells, parts[0], parts[1]]),
        }
    }

    /// Writes the rest of a row of text that began at `start`.
    fn end_row(&mut self, start: usize, parts: &[&[Cell]]) -> Result<(), Problem> {
        for part in parts {
            self.write_cells(part)?;
        }
        // The last cell needs no separator.
        self.bytes.pop();
        self.bytes.push(if matches!(self.target, Target::Json) {
            b']'
        } else {
            b'\n'
        });
        self.row_count += 1;
        let row_bytes = self.bytes.len() - start;
        if let Some(sink) = &mut self.sink
            && self.bytes.len() > PIECE_BYTES
        {
            sink(&self.bytes);
            self.bytes.clear();
        }
        self.meter.spend(NANOSECONDS_PER_BYTE * row_bytes)
    }

    /// JSON gets the warnings and `reading` as members, and a workbook a sheet of the warnings.
    pub fn finish(
        mut self,
        warnings: &[Finding],
        reading: Option<&impl Serialize>,
    ) -> Result<Vec<u8>, Problem> {
        match self.target {
            Target::Csv(_) => Ok(self.bytes),
            Target::Xlsx(mut workbook) => {
                if !warnings.is_empty() {
                    workbook.start_sheet("Warnings", &[120], &self.meter)?;
                    let details = warnings.iter().map(|warning| warning.detail.as_str());
                    for text in ["warning"].into_iter().chain(details) {
                        workbook.row([Cell::Text(text.into())].iter(), &self.meter)?;
                    }
                }
                workbook.finish(&self.meter)
            }
            Target::Json => {
                let mut end = b"],\"warnings\":".to_vec();
                write_json(&warnings, &mut end)?;
                if let Some(reading) = reading {
                    end.extend_from_slice(b",\"reading\":");
                    write_json(reading, &mut end)?;
                }
                end.push(b'}');
                self.bytes.reserve_exact(end.len());
                self.bytes.append(&mut end);
                Ok(self.bytes)
            }
        }
    }
}

/// A whole table at once. CSV has no place for the warnings.
pub fn write_table<'c>(
    format: TableFormat,
    titles: &[String],
    rows: impl Iterator<Item = Vec<Cell<'c>>>,
    warnings: &[Finding],
    job: &Job,
) -> Result<Vec<u8>, Problem> {
    let (expected_rows, _) = rows.size_hint();
    let mut writer = TableWriter::new(format, Dialect::default(), titles, expected_rows, job)?;
    for row in rows {
        writer.row(&[&row])?;
    }
    writer.finish(warnings, None::<&()>)
}
