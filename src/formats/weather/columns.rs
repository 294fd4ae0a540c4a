//! Which column gives what, and the number in one of its cells.

use std::ops::RangeInclusive;

use super::compass::{self, LetterO};
use super::hours::HourStyle;
use super::remarks::{Remarks, listed};
use super::source::{self, WeatherSource};
use super::titles::{self, Role, Title, compact};
use crate::findings::problem::{Code, Problem};
use crate::findings::wording::{quoted, short};
use crate::formats::sheet::cell::{Cell, Decimals, EMPTY};
use crate::input::quantity::{Kind, kind};
use crate::input::unit::{Base, Unit};

/// What stations write in place of a missing value, without its marks. Marks alone count too.
const GAP_WORDS: [&str; 12] = [
    "", "na", "nan", "inf", "null", "none", "m", "nd", "missing", "vrb", "var", "variable",
];
/// Above this height, m, a wind is plainly stronger than at the lowest wire of a span.
const HIGHEST_WIND: f64 = 30.0;

pub struct Column {
    pub role: Role,
    pub title: String,
    pub notes: Vec<String>,
    /// That of its bare numbers, if the file states one.
    pub unit: Option<Unit>,
    /// Of a column of times, how it writes them as plain numbers.
    pub hour_style: HourStyle,
    /// Of a column of times, how far the zone in its title is ahead of UTC, s.
    pub offset: Option<i32>,
    /// Of a column of the wind's directions.
    pub letter_o: LetterO,
    pub position: usize,
    vagueness: u8,
    height: Option<f64>,
}

/// A number in the unit of the document's field.
#[derive(Clone, Copy)]
pub struct Reading {
    pub value: f64,
    /// Neither the cell nor the column gives its unit.
    pub bare: bool,
}

#[derive(Default)]
pub struct Columns {
    pub times: Vec<Column>,
    pub values: Vec<Column>,
}

fn reading<K: Kind>(cell: &Cell, decimals: Decimals) -> Result<Option<Reading>, String> {
    let quantity = cell.quantity::<K>(None, decimals)?;
    Ok(quantity.map(|quantity| Reading {
        value: quantity.value,
        bare: quantity.bare,
    }))
}

impl Column {
    pub fn cell<'a>(&self, cells: &'a [Cell<'a>]) -> &'a Cell<'a> {
        cells.get(self.position).unwrap_or(&EMPTY)
    }

    /// Whether a bare number is one by which stations mark a gap.
    fn marks_gap(&self, number: f64) -> bool {
        let is_fahrenheit = self.unit.is_some_and(|unit| unit.factor != 1.0);
        match self.role {
            Role::Current => [-999.0, -9999.0].contains(&number),
            _ if number <= -99.0 && self.role != Role::WindAngle => true,
            Role::AirTemperature => number >= 999.0 || number == 99.9 && !is_fahrenheit,
            Role::WindSpeed => number >= 999.0 || [99.0, 99.9].contains(&number),
            Role::WindAngle | Role::WindDirection => number.abs() >= 990.0,
            _ => number >= 9999.0,
        }
    }

    /// What weather can be, and the unit that a value beyond it is likely in.
    fn bounds(&self) -> (RangeInclusive<f64>, &'static str) {
        match self.role.base() {
            Some(Base::Temperature) => (-70.0..=70.0, "°F"),
            Some(Base::Speed) => (0.0..=80.0, "km/h"),
            Some(Base::Angle) => (-360.0..=360.0, "deg"),
            Some(Base::Irradiance) => (-99.0..=3000.0, "W/m²"),
            _ => (-1e6..=1e6, "A"),
        }
    }

    /// A value that is written as a word: a gap, a calm or a point of the compass.
    fn word(&self, text: &str) -> Option<Option<f64>> {
        let word = compact(text);
        match (self.role, compass::bearing(text, self.letter_o)) {
            (Role::WindDirection, Some(bearing)) => Some(bearing),
            (Role::WindSpeed, _) if word == "calm" => Some(Some(0.0)),
            // A spreadsheet shows a formula that fails as #N/A or #DIV/0!.
            _ if text.starts_with('#') => Some(None),
            _ if word == "calm" || GAP_WORDS.contains(&word.as_str()) => Some(None),
            _ => None,
        }
    }

    /// The cell's number, or `None` for a gap.
    pub fn read(&self, cells: &[Cell], decimals: Decimals) -> Result<Option<Reading>, String> {
        let cell = self.cell(cells);
        let number = match self.role.base() {
            Some(Base::Temperature) => reading::<kind::Temperature>(cell, decimals),
            Some(Base::Speed) => reading::<kind::Speed>(cell, decimals),
            Some(Base::Angle) => reading::<kind::Angle>(cell, decimals),
            Some(Base::Irradiance) => reading::<kind::Irradiance>(cell, decimals),
            _ => reading::<kind::Current>(cell, decimals),
        };
        let mut reading = match number {
            Ok(Some(reading)) if !(reading.bare && self.marks_gap(reading.value)) => reading,
            Ok(_) => return Ok(None),
            Err(cause) => {
                let is_formula = matches!(cell, Cell::Uncalculated(_));
                return match self.word(&cell.text()) {
                    Some(value) if !is_formula => {
                        Ok(value.map(|value| Reading { value, bare: false }))
                    }
                    _ => Err(format!("in the column {}, {cause}", quoted(&self.title))),
                };
            }
        };
        if let Some(unit) = self.unit
            && reading.bare
        {
            reading.value = reading.value * unit.factor + unit.offset;
            reading.bare = false;
        }
        let (bounds, likely_unit) = self.bounds();
        if !bounds.contains(&reading.value) {
            return Err(format!(
                "{} cannot be right in the column {}; if its unit is another, name it in the \
                 title, as in ({likely_unit})",
                quoted(&cell.text()),
                quoted(&self.title)
            ));
        }
        reading.value = match self.role.base() {
            // A pyranometer reads a little below 0 at night.
            Some(Base::Irradiance) if reading.value <= 0.0 => 0.0,
            // The sign of a load is its direction, which does not change its heat.
            Some(Base::Current) => reading.value.abs(),
            _ if self.role == Role::WindDirection && reading.value < 0.0 => reading.value + 360.0,
            _ => reading.value,
        };
        Ok(Some(reading))
    }

    /// Finds the unit among the notes of its title, or above the table. False if they hold another.
    fn find_unit(&mut self, base: Base, source: WeatherSource, preamble: &[Vec<String>]) -> bool {
        let label = compact(&self.title) + "units";
        let above = source::labelled(preamble, &[&label]);
        let mut notes = self
            .notes
            .iter()
            .map(String::as_str)
            .chain(above)
            .peekable();
        if notes.peek().is_some() {
            self.unit = notes.find_map(|note| titles::unit_of(base, note));
            return self.unit.is_some();
        }
        if source.is_in_si() {
            self.unit = ["°C", "m/s", "W/m2"]
                .iter()
                .find_map(|si| titles::unit_of(base, si));
        }
        true
    }
}

impl Columns {
    pub fn find(
        header: &[String],
        source: WeatherSource,
        preamble: &[Vec<String>],
        remarks: &mut Remarks,
    ) -> Result<Self, Problem> {
        let mut columns = Self::default();
        let mut candidates = Vec::new();
        let mut in_other_units = Vec::new();
        for (position, text) in header.iter().enumerate() {
            let Some(title) = Title::parse(text) else {
                continue;
            };
            let mut column = Column {
                role: title.role,
                title: text.clone(),
                notes: title.notes,
                unit: None,
                hour_style: HourStyle::default(),
                offset: None,
                letter_o: LetterO::default(),
                position,
                vagueness: title.vagueness,
                height: title.height,
            };
            match column.role.base() {
                None => columns.times.push(column),
                Some(base) if column.find_unit(base, source, preamble) => candidates.push(column),
                Some(_) => in_other_units.push(column),
            }
        }
        // The lowest wind is the weakest, and the air near the ground the warmest by day.
        let rank = |column: &Column| (column.height.unwrap_or(0.0) as u32, column.vagueness);
        candidates.sort_by_key(rank);
        for column in candidates {
            match columns.get(column.role) {
                None => columns.values.push(column),
                Some(taken) if rank(taken) == rank(&column) => return Err(twice(taken, &column)),
                Some(_) => {}
            }
        }
        for column in in_other_units {
            let is_needed = matches!(column.role, Role::AirTemperature | Role::WindSpeed);
            if is_needed && columns.get(column.role).is_none() {
                let title = quoted(&column.title);
                let detail = format!("the title {title} has no unit of {}", column.role.field());
                return Err(Problem::new("", Code::BadQuantity, detail));
            }
        }
        columns.drop_needless();
        columns.values.sort_by_key(|column| column.position);
        columns.tell_wind_height(remarks);
        Ok(columns)
    }

    pub fn get(&self, role: Role) -> Option<&Column> {
        self.values.iter().find(|column| column.role == role)
    }

    /// Drops the columns that others make needless.
    fn drop_needless(&mut self) {
        let mut needless = Vec::new();
        if self.get(Role::WindAngle).is_some() {
            needless.push(Role::WindDirection);
        }
        if self.get(Role::Irradiance).is_some() {
            needless.push(Role::GlobalHorizontal);
        }
        if self.get(Role::Irradiance).is_some() || self.get(Role::DirectNormal).is_none() {
            needless.extend([Role::DirectNormal, Role::Diffuse]);
        }
        self.values
            .retain(|column| !needless.contains(&column.role));
    }

    fn tell_wind_height(&self, remarks: &mut Remarks) {
        let Some(height) = self.get(Role::WindSpeed).and_then(|column| column.height) else {
            return;
        };
        let metres = short(height);
        if height > HIGHEST_WIND {
            let detail = format!(
                "the file's lowest wind is at {metres} m, where it is stronger than at the wires, \
                 so the ratings are too high; download the wind at 10 m"
            );
            remarks.warn(Code::ModelLimit.id("wind_above_wires"), detail);
        } else {
            let detail = format!("The wind at the wires is that at {metres} m, the file's lowest.");
            remarks.assume("wind_speed", detail);
        }
    }

    /// The titles of the columns that are not read.
    pub fn unread<'a>(&self, header: &'a [String]) -> Vec<&'a String> {
        let all = || self.times.iter().chain(&self.values);
        let is_read = |position: usize| all().any(|column| column.position == position);
        let titles = header.iter().enumerate();
        titles
            .filter(|(position, title)| !is_read(*position) && !title.is_empty())
            .map(|(_, title)| title)
            .collect()
    }

    /// Whether the title is like that of a field which no column fills.
    fn might_fill_a_field(&self, title: &str) -> bool {
        let word = compact(title);
        let field = match Title::parse(title) {
            Some(title) => title.role.field(),
            None if word.contains("radia") => "irradiance",
            None if word.contains("current") || word.contains("load") => "current",
            None => return false,
        };
        let mut filled = self.values.iter().map(|column| column.role.field());
        !filled.any(|other| other == field)
    }

    /// Warns where the document's own values stand in for a column, or a column may matter.
    pub fn warn_of_unread(&self, header: &[String], source: WeatherSource, remarks: &mut Remarks) {
        let mut doubtful = self.unread(header);
        doubtful.retain(|title| !titles::is_unrelated(title));
        for (role, name) in [
            (Role::AirTemperature, "air temperature"),
            (Role::WindSpeed, "wind"),
        ] {
            if self.get(role).is_none() {
                let detail = format!(
                    "the file gives no {name}, so the document's stands for every step, and the \
                     ratings may be too high; name its column {}",
                    role.field()
                );
                remarks.warn(Code::Incomplete.id("weather_half_read"), detail);
            }
        }
        if source != WeatherSource::Table {
            doubtful.retain(|title| self.might_fill_a_field(title));
        }
        if !doubtful.is_empty() {
            let detail = format!(
                "these columns are not read: {}; those that are have titles such as time, \
                 air_temperature, wind_speed, wind_direction, irradiance (W/m²) and current (A)",
                listed(&doubtful)
            );
            remarks.warn(Code::Ignored.id("columns_not_read"), detail);
        }
    }
}

fn twice(first: &Column, second: &Column) -> Problem {
    let titles = listed(&[&first.title, &second.title]);
    let detail = format!(
        "two columns give {}: {titles}; keep one",
        first.role.field()
    );
    Problem::new("", Code::DuplicateField, detail)
}
