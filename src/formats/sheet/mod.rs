//! Spreadsheets as people save them, in CSV, XLSX, ODS or XLS: a header near the top, and rows.

pub mod cell;
mod decimals;
mod delimited;
mod head;
mod meter;
mod number_format;
mod workbook;
pub mod writer;

use std::borrow::Cow;

use self::cell::{Cell, Decimals};
use self::head::Head;
pub use self::head::{Header, Headings};
use self::meter::Meter;
pub use self::workbook::is_workbook;
use self::workbook::{Contents, Grid, Tab};
use crate::budget::job::Job;
use crate::findings::NO_EFFECT;
use crate::findings::problem::{Code, Finding, Problem};
use crate::findings::wording::{quoted, unknown};

const MAX_COLUMNS: usize = 512;
/// The header of a CSV file is looked for in so many bytes.
const HEAD_BYTES: usize = 1 << 20;
/// To decode a CSV file and to split it twice.
const NANOSECONDS_PER_BYTE: usize = 10;

/// How a CSV file was written, so that the answer can be written alike.
#[derive(Debug, Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    pub decimals: Decimals,
    /// It needs a byte-order mark for a spreadsheet to show its letters right.
    pub marked: bool,
}

impl Default for Dialect {
    fn default() -> Self {
        Self {
            separator: b',',
            decimals: Decimals::default(),
            marked: false,
        }
    }
}

/// What a user may say of a file.
#[derive(Debug, Clone, Default)]
pub struct Source {
    /// The character set of a CSV file.
    pub encoding: Option<String>,
    /// The name of a workbook's sheet.
    pub sheet: Option<String>,
}

enum Rows<'a> {
    Text(Cow<'a, str>),
    Grid(Grid, Contents),
}

pub struct Sheet<'a> {
    /// In a workbook, the name of this sheet, and those of all.
    pub name: Option<String>,
    pub names: Vec<String>,
    /// The rows above the header that are not empty.
    pub preamble: Vec<Vec<String>>,
    pub header: Vec<String>,
    /// The row of units under the header, or no texts.
    pub units_row: Vec<String>,
    /// Some row has fewer than two numbers, as a footnote or another header has.
    pub has_text_rows: bool,
    /// The texts of the first rows under the header.
    pub first_rows: Vec<Vec<String>>,
    /// For each column, whether a workbook has numbers, dates or truth values in it.
    pub typed_columns: Vec<bool>,
    /// The rows under the header that are not empty.
    pub row_count: usize,
    /// Of the text in those rows.
    pub bytes: usize,
    pub dialect: Dialect,
    pub warnings: Vec<Finding>,
    rows: Rows<'a>,
    /// The number of the header's last row, or of the row of units under it.
    header_end: usize,
}

fn head_of_text(text: &str, separator: u8) -> Head {
    let mut rows = delimited::Rows::new(text, separator);
    let mut head = Head::default();
    let mut cells = Vec::new();
    // With the wrong separator, quotes may not pair up.
    while let Ok(Some(number)) = rows.read(&mut cells) {
        head.add(number, &cells);
        if head.is_full() {
            break;
        }
    }
    head
}

/// The index of the sheet to read: the named one, or else the first visible one with a table.
fn choose_tab(
    tabs: &[Tab],
    with_table: &[usize],
    wanted: Option<&str>,
    warnings: &mut Vec<Finding>,
) -> Result<Option<usize>, Problem> {
    if let Some(wanted) = wanted {
        let is_wanted = |tab: &Tab| tab.name.to_lowercase() == wanted.to_lowercase();
        let Some(index) = tabs.iter().position(is_wanted) else {
            let names = tabs.iter().map(|tab| tab.name.as_str());
            return Err(Problem::new(
                "",
                Code::UnknownName,
                unknown("sheet", wanted, names),
            ));
        };
        return Ok(Some(index));
    }
    let mut visible = with_table
        .iter()
        .copied()
        .filter(|&index| !tabs[index].hidden);
    let Some(chosen) = visible.next().or(with_table.first().copied()) else {
        return Ok(None);
    };
    let name = quoted(&tabs[chosen].name);
    if tabs[chosen].hidden {
        let detail = format!("no visible sheet has a table, so the hidden sheet {name} is read");
        warnings.push(Finding::warning(
            "",
            Code::Implausible.id("hidden_sheet_read"),
            detail,
        ));
    }
    for other in visible {
        let detail = format!(
            "only the table on the sheet {name} is read, and not that on the sheet {}; the option \
             sheet chooses",
            quoted(&tabs[other].name)
        );
        warnings.push(Finding::warning(
            "",
            Code::Ignored.id("sheet_not_read"),
            detail,
        ));
    }
    Ok(Some(chosen))
}

impl<'a> Sheet<'a> {
    /// Gives `None` when no row is a header.
    pub fn read(
        bytes: &'a [u8],
        source: &Source,
        headings: &dyn Headings,
        job: &Job,
    ) -> Result<Option<Self>, Problem> {
        let meter = Meter::new(job);
        let mut found = if is_workbook(bytes) {
            Self::of_workbook(bytes, source.sheet.as_deref(), headings, &meter)?
        } else {
            Self::of_text(bytes, source, headings, &meter)?
        };
        if let Some(sheet) = &mut found {
            sheet.survey(headings, job)?;
        }
        Ok(found)
    }

    fn new(
        mut head: Head,
        mut header: Header,
        rows: Rows<'a>,
        headings: &dyn Headings,
    ) -> Result<Self, Problem> {
        if header.titles.len() > MAX_COLUMNS {
            let detail = format!("the table has more than {MAX_COLUMNS} columns");
            return Err(Problem::new("", Code::TooMany, detail));
        }
        let mut last = header.index;
        let mut units_row = Vec::new();
        if let Some(below) = head.rows.get(last + 1)
            && head::take_units(&mut header.titles, below, headings)?
        {
            last += 1;
            units_row.clone_from(below);
        }
        let first_rows = head.rows.split_off(last + 1);
        head.rows.truncate(header.index);
        Ok(Self {
            name: None,
            names: Vec::new(),
            preamble: head.rows,
            header: header.titles,
            units_row,
            has_text_rows: false,
            first_rows,
            typed_columns: Vec::new(),
            row_count: 0,
            bytes: 0,
            dialect: Dialect::default(),
            warnings: header.warnings,
            rows,
            header_end: head.numbers[last],
        })
    }

    fn of_workbook(
        bytes: &[u8],
        wanted: Option<&str>,
        headings: &dyn Headings,
        meter: &Meter,
    ) -> Result<Option<Self>, Problem> {
        let mut contents = Contents::default();
        let mut book = workbook::open(bytes, &mut contents, meter)?;
        let tabs = book.tabs(&mut contents, meter)?;
        let mut with_table = Vec::new();
        for (index, tab) in tabs.iter().enumerate() {
            if headings
                .find_header(&tab.top.head(&contents, meter)?.rows)
                .is_some()
            {
                with_table.push(index);
            }
        }
        let mut warnings = Vec::new();
        let Some(chosen) = choose_tab(&tabs, &with_table, wanted, &mut warnings)? else {
            return Ok(None);
        };
        let mut grid = book.grid(chosen, &mut contents, meter)?;
        grid.fill_merged_cells(meter)?;
        let head = grid.head(&contents, meter)?;
        let Some(mut header) = headings.find_header(&head.rows) else {
            return Ok(None);
        };
        grid.unrepeat_titles(head.numbers[header.index], &mut header.titles);
        let mut sheet = Self::new(head, header, Rows::Grid(grid, contents), headings)?;
        sheet.warnings.append(&mut warnings);
        sheet.name = Some(tabs[chosen].name.clone());
        sheet.names = tabs.into_iter().map(|tab| tab.name).collect();
        Ok(Some(sheet))
    }

    fn of_text(
        bytes: &'a [u8],
        source: &Source,
        headings: &dyn Headings,
        meter: &Meter,
    ) -> Result<Option<Self>, Problem> {
        meter.spend(NANOSECONDS_PER_BYTE * bytes.len())?;
        // A head holds each of its cells as a text of its own, and two heads are compared.
        meter.hold(8 * bytes.len().min(HEAD_BYTES))?;
        let (text, warning) = delimited::decode(bytes, source.encoding.as_deref(), meter)?;
        let start = &text[..text.floor_char_boundary(HEAD_BYTES)];
        let mut widest: Option<(u8, Head, Header)> = None;
        for separator in delimited::SEPARATORS {
            // A list of one column has no separator at all.
            if separator != b',' && !start.contains(char::from(separator)) {
                continue;
            }
            let head = head_of_text(start, separator);
            meter.spend(head.nanoseconds())?;
            let Some(header) = headings.find_header(&head.rows) else {
                continue;
            };
            let width = |head: &Head, header: &Header| head.rows[header.index].len();
            if widest
                .as_ref()
                .is_none_or(|(_, other, its)| width(&head, &header) > width(other, its))
            {
                widest = Some((separator, head, header));
            }
        }
        let Some((separator, head, header)) = widest else {
            return Ok(None);
        };
        let was_plain_utf8 = matches!(text, Cow::Borrowed(_)) && text.len() == bytes.len();
        let mut sheet = Self::new(head, header, Rows::Text(text), headings)?;
        sheet.dialect = Dialect {
            separator,
            decimals: Decimals::for_separator(separator),
            marked: !was_plain_utf8 && !bytes.is_ascii(),
        };
        sheet.warnings.extend(warning);
        if source.sheet.is_some() {
            let detail = "a sheet is named, but a CSV file has none";
            sheet.warnings.push(Finding::warning("", NO_EFFECT, detail));
        }
        Ok(Some(sheet))
    }

    /// Counts the rows, and learns the decimal mark from them.
    fn survey(&mut self, headings: &dyn Headings, job: &Job) -> Result<(), Problem> {
        let columns = self.header.iter().enumerate();
        let numeric: Vec<bool> = columns
            .map(|(position, title)| headings.column_holds_numbers(position, title))
            .collect();
        let mut typed_columns = vec![false; numeric.len()];
        let mut row_count = 0;
        let mut has_text_rows = false;
        let mut bytes = 0;
        let mut decimals = self.dialect.decimals;
        let mut swallowed = None;
        self.each_row(job, |number, cells| {
            row_count += 1;
            let is_number = |(cell, numeric): &(&Cell, &bool)| **numeric && cell.starts_as_number();
            let mut numbers = cells.iter().zip(&numeric).filter(is_number);
            has_text_rows = has_text_rows || numbers.nth(1).is_none();
            for (position, cell) in cells.iter().enumerate() {
                match cell {
                    Cell::Text(text) => {
                        bytes += text.len();
                        if numeric.get(position) == Some(&true) {
                            decimals.note(text);
                        } else if text.len() > 2 * numeric.len() && swallowed.is_none() {
                            let separator = self.dialect.separator;
                            swallowed =
                                delimited::swallowed_row(text, separator, numeric.len(), number);
                        }
                    }
                    _ if position < numeric.len() => typed_columns[position] = true,
                    _ => {}
                }
            }
            Ok(())
        })?;
        if !self.is_workbook() {
            self.warnings.extend(swallowed);
        }
        self.row_count = row_count;
        self.has_text_rows = has_text_rows;
        self.bytes = bytes;
        self.typed_columns = typed_columns;
        self.dialect.decimals = decimals;
        Ok(())
    }

    pub fn is_workbook(&self) -> bool {
        matches!(self.rows, Rows::Grid(..))
    }

    /// Calls `visit` with the number and the cells of each row under the header that is not empty.
    ///
    /// A row may be shorter or longer than the header.
    pub fn each_row(
        &self,
        job: &Job,
        mut visit: impl FnMut(usize, &[Cell]) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        self.each_line(job, |number, cells, _| visit(number, cells))
    }

    /// As `each_row`, and also with the line of a CSV file that the cells are, if it has no quote.
    pub fn each_line(
        &self,
        job: &Job,
        mut visit: impl FnMut(usize, &[Cell], Option<&str>) -> Result<(), Problem>,
    ) -> Result<(), Problem> {
        /// Asking the clock would cost as much as splitting a short row.
        const ROWS_BETWEEN_CHECKS: usize = 16;
        let mut seen = 0;
        let mut offer = |number: usize, cells: &[Cell], line: Option<&str>| {
            seen += 1;
            if seen % ROWS_BETWEEN_CHECKS == 0 {
                job.proceed()?;
            }
            if number <= self.header_end || cells.iter().all(Cell::is_empty) {
                return Ok(());
            }
            visit(number, cells, line)
        };
        let mut cells = Vec::new();
        match &self.rows {
            Rows::Text(text) => {
                let mut rows = delimited::Rows::new(text, self.dialect.separator);
                while let Some(number) = rows.read(&mut cells)? {
                    offer(number, &cells, rows.unquoted)?;
                }
            }
            Rows::Grid(grid, contents) => {
                for (number, values) in grid.rows() {
                    contents.fill(values, &mut cells);
                    offer(number, &cells, None)?;
                }
            }
        }
        Ok(())
    }
}
