//! The rows of a table of weather, without those that have a gap.

use super::captions;
use super::clock::Clock;
use super::columns::{Column, Columns, Reading};
use super::remarks::{Remarks, refuse_row};
use super::stamps::Stamp;
use super::stations::Stations;
use super::titles::{Role, Title};
use super::zones::{self, Mention};
use crate::budget::job::Job;
use crate::findings::problem::{Code, Problem};
use crate::findings::wording::quoted;
use crate::formats::sheet::Sheet;
use crate::formats::sheet::cell::{Cell, Decimals};

pub struct Row {
    pub number: usize,
    /// `None` in a file without times, and where a cell of the time is empty.
    pub stamp: Option<Stamp>,
    /// One for each column of values; `None` is a gap.
    pub readings: Vec<Option<Reading>>,
}

fn has_digit(cell: &Cell) -> bool {
    cell.text().contains(|mark: char| mark.is_ascii_digit())
}

/// One row, or `None` for one that is no step: a legend, a repeated header or a row of totals.
fn read_row(
    number: usize,
    cells: &[Cell],
    columns: &Columns,
    decimals: Decimals,
) -> Result<Option<Row>, String> {
    let clock = Clock {
        columns: &columns.times,
    };
    let has_number = columns
        .values
        .iter()
        .any(|column| column.cell(cells).starts_as_number());
    let is_label =
        |column: &Column| !column.cell(cells).is_empty() && !has_digit(column.cell(cells));
    let is_read = |column: &Column| matches!(column.read(cells, decimals), Ok(Some(_)));
    let stamp = match clock.read(cells) {
        _ if columns.times.is_empty() => None,
        Ok(None) if !has_number => return Ok(None),
        Ok(stamp) => stamp,
        Err(_) if !columns.values.iter().any(is_read) => return Ok(None),
        Err(_) if columns.times.first().is_some_and(is_label) => return Ok(None),
        Err(cause) => return Err(cause),
    };
    let readings = columns
        .values
        .iter()
        .map(|column| column.read(cells, decimals));
    match readings.collect() {
        Ok(readings) => Ok(Some(Row {
            number,
            stamp,
            readings,
        })),
        Err(_) if !has_number && stamp.is_none() => Ok(None),
        Err(cause) => Err(cause),
    }
}

/// Whether the row has titles of weather that are not the header's, as the daily values under
/// Open-Meteo's hourly ones have.
fn is_other_header(cells: &[Cell], header: &[String]) -> bool {
    if cells.len() < 2 || cells.iter().any(Cell::starts_as_number) {
        return false;
    }
    // A header's title may have gained the unit from the row below it.
    let is_repeated = cells
        .iter()
        .zip(header)
        .all(|(cell, title)| title.starts_with(&*cell.text()));
    !is_repeated
        && cells
            .iter()
            .any(|cell| Title::parse(&cell.text()).is_some())
}

/// The steps, and the zone that the captions and footnotes around them name.
pub fn read(
    sheet: &Sheet,
    columns: &Columns,
    job: &Job,
    remarks: &mut Remarks,
) -> Result<(Vec<Row>, Option<Mention>), Problem> {
    let mut rows = Vec::with_capacity(sheet.row_count);
    let mut next_table = None;
    let mut stations = Stations::new(&sheet.header);
    let mut zone = zones::agreed(
        sheet
            .preamble
            .iter()
            .filter_map(|row| zones::in_caption(row)),
    );
    sheet.each_row(job, |number, cells| {
        if next_table.is_some() || !rows.is_empty() && is_other_header(cells, &sheet.header) {
            next_table.get_or_insert(number);
            return Ok(());
        }
        let row = read_row(number, cells, columns, sheet.dialect.decimals);
        let surplus = cells.get(sheet.header.len()..).unwrap_or_default();
        if !matches!(row, Ok(None)) && surplus.iter().any(Cell::starts_as_number) {
            let cause = "it has more numbers than the header has titles; where commas separate \
                the cells, write decimals with a point";
            return Err(refuse_row(number, cause));
        }
        if let Some(row) = row.map_err(|cause| refuse_row(number, cause))? {
            stations.warn_of_another(number, cells, remarks);
            rows.push(row);
        } else {
            let texts: Vec<String> = cells.iter().map(|cell| cell.text().into()).collect();
            captions::warn_of_footnote(&columns.values, &texts, remarks);
            zone = zones::agreed(zone.take().into_iter().chain(zones::in_caption(&texts)));
        }
        Ok(())
    })?;
    if let Some(number) = next_table {
        let detail = format!("another table begins in row {number}, and is not read");
        remarks.warn(Code::Ignored.id("second_table"), detail);
    }
    Ok((rows, zone))
}

/// Drops each column that has no value at all, since it would leave no row.
pub fn drop_empty_columns(rows: &mut [Row], columns: &mut Columns) {
    for index in (0..columns.values.len()).rev() {
        let is_empty = |index: usize| rows.iter().all(|row| row.readings[index].is_none());
        // Diffuse light is of no use without the direct light.
        let is_direct = |column: &Column| column.role == Role::DirectNormal;
        let lacks_direct = columns
            .values
            .iter()
            .position(is_direct)
            .is_none_or(is_empty);
        if is_empty(index) || columns.values[index].role == Role::Diffuse && lacks_direct {
            columns.values.remove(index);
            for row in rows.iter_mut() {
                row.readings.remove(index);
            }
        }
    }
}

impl Row {
    pub fn value(&self, columns: &Columns, role: Role) -> Option<f64> {
        let index = columns
            .values
            .iter()
            .position(|column| column.role == role)?;
        self.readings[index].map(|reading| reading.value)
    }

    /// The sunlight on the wire, W/m². A level surface meets a low sun at a slant, and a wire may
    /// meet it squarely, so the direct and the diffuse light count in full where both are known.
    pub fn irradiance(&self, columns: &Columns) -> Option<f64> {
        let value = |role| self.value(columns, role);
        let diffuse = match columns.get(Role::Diffuse) {
            Some(_) => value(Role::Diffuse),
            None => Some(0.0),
        };
        let parts = value(Role::DirectNormal).zip(diffuse);
        let on_wire = parts.map(|(direct, diffuse)| direct + diffuse);
        let measured = value(Role::Irradiance).or(value(Role::GlobalHorizontal));
        on_wire.into_iter().chain(measured).reduce(f64::max)
    }

    /// The title of the first column in which it has a gap that nothing can fill.
    fn gap<'a>(&self, columns: &'a Columns) -> Option<&'a str> {
        if let Some(first) = columns.times.first()
            && self.stamp.is_none()
        {
            return Some(&first.title);
        }
        let is_gap = |(column, reading): &(&Column, &Option<Reading>)| match column.role.field() {
            // Calm hours have no direction, and are the very ones that limit a line.
            "wind_direction_deg" => false,
            "irradiance" => self.irradiance(columns).is_none(),
            _ => reading.is_none(),
        };
        let (column, _) = columns.values.iter().zip(&self.readings).find(is_gap)?;
        Some(&column.title)
    }
}

/// Whether each row is whole. It warns of those that are not, and refuses a file with no other.
pub fn whole(rows: &[Row], columns: &Columns, remarks: &mut Remarks) -> Result<Vec<bool>, Problem> {
    let is_whole: Vec<bool> = rows.iter().map(|row| row.gap(columns).is_none()).collect();
    let gap_count = is_whole.iter().filter(|whole| !**whole).count();
    let first_gap = rows
        .iter()
        .find_map(|row| Some((row.number, row.gap(columns)?)));
    if let Some((number, title)) = first_gap {
        let title = quoted(title);
        if gap_count == rows.len() {
            return Err(refuse_row(
                number,
                format_args!("{title} has a gap, as every row has"),
            ));
        }
        let detail = format!(
            "rows with a gap are left out: {gap_count} of {}, the first being row {number} in \
             the column {title}",
            rows.len()
        );
        remarks.warn(Code::Incomplete.id("rows_left_out"), detail);
    }
    Ok(is_whole)
}
