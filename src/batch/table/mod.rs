//! A table with one line or cable a row, which comes back with its sequence values added.

mod answer;
mod cable;
mod captions;
mod header;
mod inputs;
mod laying;
mod layout;
mod notes;
mod overhead;
mod phrase;
mod reading;
mod response;
mod results;
mod roles;
mod row;
mod text_rows;
mod titles;
mod unread;
mod words;

use self::header::LineHeadings;
use self::inputs::Input;
use self::layout::Layout;
pub use self::reading::Reading;
pub use self::response::{TableAnswer, TableColumns};
use self::row::Row;
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::document::AnyDocument;
use crate::findings::Findings;
use crate::findings::problem::{Code, Finding, Problem};
use crate::formats::export::{Exporter, Item};
use crate::formats::sheet::Sheet;
use crate::formats::sheet::writer::{Sink, TableFormat};
use crate::output::Units;

pub const TEMPLATE: &str = include_str!("../../../examples/line-types.csv");
/// For a row of one circuit with its ground wires, and for a cable with its rating.
const NANOSECONDS_PER_CIRCUIT: f64 = 6e3;
const NANOSECONDS_PER_CABLE: f64 = 3e5;
/// The longest name that a document may have.
const MAX_NAME: usize = 100;

#[derive(Default)]
pub struct Options {
    /// Without it, a workbook is answered in XLSX and any other file in CSV.
    pub format: Option<TableFormat>,
    pub units: Units,
    pub reading: Reading,
}

pub struct Answer {
    pub bytes: Vec<u8>,
    pub format: TableFormat,
    /// On the file as a whole.
    pub warnings: Vec<Finding>,
    pub refused_rows: usize,
}

struct Table<'a> {
    sheet: Sheet<'a>,
    layout: Layout,
}

impl<'a> Table<'a> {
    /// Its layout may have errors.
    fn open(bytes: &'a [u8], reading: &Reading, job: &Job) -> Result<Self, Problem> {
        let mappings = reading.mappings()?;
        for guesses in [false, true] {
            let headings = LineHeadings {
                mappings: &mappings,
                guesses,
            };
            if let Some(sheet) = Sheet::read(bytes, &reading.source, &headings, job)? {
                let layout = Layout::new(&sheet, reading, &mappings)?;
                let mut table = Self { sheet, layout };
                if table.layout.has_circuit(0) && table.cable_count(job)? == 0 {
                    table.layout.leave_out_cables();
                }
                table.layout.text_rows = text_rows::survey(&table, job)?;
                return Ok(table);
            }
        }
        Err(Problem::new(
            "",
            Code::MissingField,
            "the table is empty; start from the template",
        ))
    }

    /// A table whose rows can be calculated.
    fn checked(bytes: &'a [u8], reading: &Reading, job: &Job) -> Result<Self, Problem> {
        let table = Self::open(bytes, reading, job)?;
        if table.layout.errors.is_empty() {
            Ok(table)
        } else {
            Err(Problem::of(table.layout.errors))
        }
    }

    fn each_row(
        &self,
        job: &Job,
        mut visit: impl FnMut(usize, &Row) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        self.sheet.each_line(job, |number, cells, line| {
            let row = Row {
                layout: &self.layout,
                number,
                cells,
                line,
                decimals: self.sheet.dialect.decimals,
            };
            visit(number, &row)
        })
    }

    fn warnings(&self) -> Vec<Finding> {
        let doubts = self.layout.doubts.iter();
        let unread = doubts.map(|(_, doubt)| Finding::warning("", notes::UNREAD_COLUMN, doubt));
        unread.chain(self.sheet.warnings.iter().cloned()).collect()
    }

    fn cable_count(&self, job: &Job) -> Result<usize, Problem> {
        let mut count = 0;
        if self.layout.has(Input::DESIGNATION) {
            self.each_row(job, |_, row| {
                count += usize::from(row.is_cable());
                Ok(())
            })?;
        }
        Ok(count)
    }

    fn work(&self, job: &Job) -> Result<Work, Problem> {
        let circuits = 1 + usize::from(self.layout.has_circuit(1));
        let lines = Work::steps(self.sheet.row_count * circuits, NANOSECONDS_PER_CIRCUIT);
        Ok(lines + Work::steps(self.cable_count(job)?, NANOSECONDS_PER_CABLE))
    }
}

/// Tells how the columns are read, also of a table that cannot be calculated.
pub fn columns(bytes: &[u8], reading: &Reading, job: &Job) -> Result<TableColumns, Problem> {
    let table = Table::open(bytes, reading, job)?;
    let warnings = [job.remarks.clone(), table.warnings()].concat();
    Ok(TableColumns::new(&table.sheet, &table.layout, warnings))
}

/// With a `sink`, the answer's `bytes` are only the end of the table.
pub fn run<'a>(
    bytes: &[u8],
    options: &Options,
    sink: Option<Sink<'a>>,
    job: &'a Job,
) -> Result<Answer, Problem> {
    let table = Table::checked(bytes, &options.reading, job)?;
    let format = match options.format {
        Some(format) => format,
        None if table.sheet.is_workbook() => TableFormat::Xlsx,
        None => TableFormat::Csv,
    };
    job.admit(table.work(job)?, "")?;
    job.keep_admitted()?;
    let (writer, refused_rows) = answer::write(&table, format, options.units, sink, job)?;

    let mut warnings = [job.remarks.clone(), table.warnings()].concat();
    let columns = TableColumns::new(&table.sheet, &table.layout, warnings.clone());
    if table.sheet.row_count == 0 {
        let detail = "the table has no rows under its header";
        warnings.push(Finding::warning("", Code::Incomplete.id("no_rows"), detail));
    }
    if refused_rows > 0 {
        let row_count = table.sheet.row_count;
        let detail =
            format!("{refused_rows} of {row_count} rows have no result; see their column error");
        warnings.insert(
            0,
            Finding::warning("", Code::Unusable.id("rows_refused"), detail),
        );
    }
    Ok(Answer {
        bytes: writer.finish(&warnings, Some(&columns))?,
        format,
        warnings,
        refused_rows,
    })
}

/// The row's name, or else its cable's, or else its number.
fn export_name(row: &Row, number: usize) -> String {
    let cell = row
        .own_cell(Input::NAME)
        .or_else(|| row.own_cell(Input::DESIGNATION));
    let Some(cell) = cell else {
        return format!("row{number}");
    };
    cell.text()
        .chars()
        .filter(|letter| !letter.is_control())
        .take(MAX_NAME)
        .collect()
}

fn document(row: &Row) -> Result<AnyDocument, Problem> {
    if row.is_cable() {
        Ok(AnyDocument::Cable(Box::new(cable::document(
            row,
            Units::Metric,
        )?)))
    } else {
        Ok(AnyDocument::Line(Box::new(overhead::document(
            row,
            Units::Metric,
        )?)))
    }
}

/// Adds every row to an export.
pub fn export_with(
    bytes: &[u8],
    reading: &Reading,
    exporter: &mut Exporter,
    job: &Job,
) -> Result<(), Problem> {
    let table = Table::checked(bytes, reading, job)?;
    let own_columns = unread::own_columns(&table.layout, &table.sheet.header);
    for warning in job
        .remarks
        .iter()
        .cloned()
        .chain(table.warnings())
        .chain(own_columns)
    {
        exporter.warnings.add(warning);
    }
    table.each_row(job, |number, row| {
        let at = format!("/rows/{number}");
        if row.is_remark() {
            let detail = format!("row {number} is taken as a heading, a remark or a sum");
            exporter.warnings.add(Finding::warning(
                at,
                Code::Ignored.id("row_is_remark"),
                detail,
            ));
            return Ok(());
        }
        let mut findings = Findings::default();
        notes::warn_of_reading(row, Units::Metric, &mut findings);
        for mut warning in findings.warnings() {
            warning.pointer.insert_str(0, &at);
            exporter.warnings.add(warning);
        }
        let item = Item {
            name: &export_name(row, number),
            at: &at,
            keeps_neutrals: false,
        };
        exporter.add(document(row), &item)
    })
}
