//! A weather file once it is read: its steps in order, and how it was read.

use super::calendar::{self, Convention, Moment, Stamped};
use super::clock::{self, Clock};
use super::columns::Columns;
use super::remarks::Remarks;
use super::rows::{self, Row};
use super::source::{WeatherHeadings, WeatherPlace, WeatherSource};
use super::stamps::HOUR;
use super::titles::{Role, compact};
use super::zones::{self, Mention};
use super::{captions, compass};
use crate::budget::job::Job;
use crate::budget::work::Work;
use crate::findings::problem::{Code, Problem, WarningKind};
use crate::findings::wording::{quoted, short};
use crate::formats::sheet::{Sheet, Source};
use crate::model::weather::MAX_STEPS;

const UNIT_IN_DOUBT: WarningKind = Code::Implausible.id("unit_in_doubt");
/// Few places on land have a higher mean wind, m/s, and many do in km/h or mph.
const HIGH_MEAN_WIND: f64 = 8.0;
/// Air is rarely hotter in °C, and often in °F.
const HOT_AIR: f64 = 50.0;

pub struct File {
    pub source: WeatherSource,
    pub place: WeatherPlace,
    pub columns: Columns,
    pub unread: Vec<String>,
    pub steps: Vec<Row>,
    /// One for each step, or none in a file without times.
    pub moments: Vec<Moment>,
    pub rows_left_out: usize,
}

fn open<'a>(bytes: &'a [u8], name: Option<&str>, job: &Job) -> Result<Sheet<'a>, Problem> {
    let source = Source {
        sheet: name.map(String::from),
        encoding: None,
    };
    let Some(sheet) = Sheet::read(bytes, &source, &WeatherHeadings, job)? else {
        let detail = "no row near the top has the columns of weather, such as air_temperature and \
            wind_speed; the file must be CSV, EPW or a workbook";
        return Err(Problem::new("", Code::MissingField, detail));
    };
    if sheet.row_count > MAX_STEPS {
        let detail = format!("the table has more than {MAX_STEPS} rows; split it");
        return Err(Problem::new("", Code::TooMany, detail));
    }
    let each_row = Work::steps(1, 8000.0) + Work::memory(1500) + Work::text(100);
    job.admit(each_row * sheet.row_count, "")?;
    Ok(sheet)
}

impl File {
    pub fn read(
        bytes: &[u8],
        sheet_name: Option<&str>,
        job: &Job,
        remarks: &mut Remarks,
    ) -> Result<Self, Problem> {
        let sheet = open(bytes, sheet_name, job)?;
        // A guess at the code page changes no number, and a title that it spoils is warned of.
        let of_sheet = sheet
            .warnings
            .iter()
            .filter(|warning| warning.id != Some("encoding_guessed"));
        remarks.warnings.extend(of_sheet.cloned());
        let source = WeatherSource::of(&sheet.preamble, &sheet.header);
        let mut columns = Columns::find(&sheet.header, source, &sheet.preamble, remarks)?;
        for column in &mut columns.values {
            if source == WeatherSource::Table {
                captions::take_unit(column, &sheet.preamble, remarks);
            }
            if column.role == Role::WindDirection {
                column.letter_o = compass::letter_o(column, &sheet, job, remarks)?;
            }
        }
        clock::drop_needless_ends(&mut columns.times, &sheet);
        for column in &mut columns.times {
            clock::settle(column, &sheet, job, remarks)?;
        }
        let (mut rows, zone) = rows::read(&sheet, &columns, job, remarks)?;
        rows::drop_empty_columns(&mut rows, &mut columns);
        if columns.values.is_empty() {
            let detail = "the table has no row of weather under its header";
            return Err(Problem::new("", Code::MissingField, detail));
        }
        columns.warn_of_unread(&sheet.header, source, remarks);
        let mut file = Self {
            source,
            place: source.place(&sheet.preamble),
            unread: columns.unread(&sheet.header).into_iter().cloned().collect(),
            columns,
            steps: Vec::new(),
            moments: Vec::new(),
            rows_left_out: 0,
        };
        file.take_zone(zone.as_ref(), remarks);
        file.take_steps(rows, remarks)?;
        file.warn_of_unread_zone(zone, remarks);
        file.tell_origin(remarks);
        file.tell_bare_units(remarks);
        file.tell_sunlight(remarks);
        Ok(file)
    }

    /// Gives the times the zone of a caption, unless they have a word of their own on it.
    fn take_zone(&mut self, of_caption: Option<&Mention>, remarks: &mut Remarks) {
        let Some(Mention {
            name,
            offset: Some(offset),
        }) = of_caption
        else {
            return;
        };
        let times = &self.columns.times;
        let mut notes = times.iter().flat_map(|column| &column.notes);
        let is_local =
            notes.any(|note| compact(note).starts_with("local") || compact(note) == "lst");
        let has_own = self.place.utc_offset.is_some() || self.zone_of_titles().is_some();
        if times.is_empty() || has_own || is_local && *offset == 0 {
            return;
        }
        self.place.utc_offset = Some(*offset);
        let detail = format!("Times without a zone are in {name}, which the file names.");
        remarks.assume("time", detail);
    }

    fn zone_of_titles(&self) -> Option<Mention> {
        let mut times = self.columns.times.iter();
        times.find_map(|column| zones::in_notes(&column.notes))
    }

    fn warn_of_unread_zone(&self, of_caption: Option<Mention>, remarks: &mut Remarks) {
        if self.moments.first().is_some_and(|first| !first.has_zone())
            && let Some(zone) = self.zone_of_titles().or(of_caption)
        {
            let detail = format!(
                "the file names the zone {}, which is not applied, so the document's \
                 utc_offset holds and the sun may stand wrong; put the offset in the title of \
                 the times, as in (UTC+2)",
                quoted(&zone.name)
            );
            remarks.warn(Code::Ignored.id("zone_not_read"), detail);
        }
    }

    /// How long before its stamp a step begins, s.
    fn lead(&self, stamps: &[Stamped]) -> i32 {
        let has = |role| self.columns.times.iter().any(|column| column.role == role);
        let mut notes = self.columns.times.iter().flat_map(|column| &column.notes);
        let says_hour_ending = |note: &String| compact(note).contains("hourend");
        match self.source {
            // An EPW counts its hours from 1, and the minutes within that hour end a shorter step.
            WeatherSource::Epw if has(Role::Minute) => {
                let seconds = stamps.iter().filter_map(|(_, stamp)| stamp.seconds);
                let within_hour = seconds.map(|seconds| seconds % HOUR);
                HOUR + within_hour
                    .filter(|&seconds| seconds > 0)
                    .min()
                    .unwrap_or(0)
            }
            WeatherSource::Epw | WeatherSource::Tmy3 => HOUR,
            _ if has(Role::HourEnding) || notes.any(says_hour_ending) => HOUR,
            _ => 0,
        }
    }

    /// The moment of each row that has a stamp. Rows with a gap help to settle the dates too.
    fn moments_of(&self, rows: &[Row], remarks: &mut Remarks) -> Result<Vec<Moment>, Problem> {
        let stamped = rows.iter().filter_map(|row| Some((row.number, row.stamp?)));
        let stamps: Vec<Stamped> = stamped.collect();
        let clock = Clock {
            columns: &self.columns.times,
        };
        let convention = Convention {
            order: clock.stated_order(),
            offset: self.place.utc_offset,
            lead: self.lead(&stamps),
        };
        calendar::moments(&stamps, &convention, remarks)
    }

    /// Keeps the whole rows, in the order of their times.
    fn take_steps(&mut self, rows: Vec<Row>, remarks: &mut Remarks) -> Result<(), Problem> {
        let row_count = rows.len();
        let is_whole = rows::whole(&rows, &self.columns, remarks)?;
        let mut of_stamps = self.moments_of(&rows, remarks)?.into_iter();
        let mut moments = Vec::new();
        for (row, is_whole) in rows.into_iter().zip(is_whole) {
            let moment = row.stamp.and_then(|_| of_stamps.next());
            if is_whole {
                moments.extend(moment);
                self.steps.push(row);
            }
        }
        if !moments.is_empty() {
            let order = calendar::in_sequence(&moments, |index| self.steps[index].number, remarks)?;
            let mut rows: Vec<Option<Row>> = self.steps.drain(..).map(Some).collect();
            self.steps = order
                .iter()
                .filter_map(|&index| rows[index].take())
                .collect();
            self.moments = order.iter().map(|&index| moments[index]).collect();
        }
        self.rows_left_out = row_count - self.steps.len();
        Ok(())
    }

    /// The column's value at each step that has one.
    pub fn values(&self, role: Role) -> impl Iterator<Item = f64> {
        self.steps
            .iter()
            .filter_map(move |step| step.value(&self.columns, role))
    }

    /// The title of the role's column, if that has numbers whose unit the file does not state.
    pub fn bare_title(&self, role: Role) -> Option<&str> {
        let index = self
            .columns
            .values
            .iter()
            .position(|column| column.role == role)?;
        let is_bare = |step: &Row| step.readings[index].is_some_and(|reading| reading.bare);
        let title = self.columns.values[index].title.as_str();
        self.steps.iter().any(is_bare).then_some(title)
    }

    /// Says first where a download is from, so that a filed report shows it.
    fn tell_origin(&self, remarks: &mut Remarks) {
        let mut detail = match self.source.name() {
            Some(name) => format!("The weather is from {name}"),
            None if self.place.latitude_deg.is_some() => "The weather is from a table".into(),
            None => return,
        };
        if let Some((north, east)) = self.place.latitude_deg.zip(self.place.longitude_deg) {
            let north_south = if north < 0.0 { 'S' } else { 'N' };
            let east_west = if east < 0.0 { 'W' } else { 'E' };
            let [north, east] = [north.abs(), east.abs()].map(short);
            detail += &format!(", at {north}° {north_south}, {east}° {east_west}");
        }
        if let Some(elevation) = self.place.elevation {
            detail += &format!(", {} m above the sea", short(elevation));
        }
        if let Some((first, last)) = self.moments.first().zip(self.moments.last()) {
            detail += &format!(", from {} to {}", first.text(), last.text());
        }
        remarks.assume("file", detail + ".");
        remarks.assumptions.rotate_right(1);
    }

    fn tell_bare_units(&self, remarks: &mut Remarks) {
        if let Some(title) = self.bare_title(Role::AirTemperature).map(quoted) {
            let detail = format!("The column {title} has no unit, and is taken as the air in °C.");
            remarks.assume("air_temperature", detail);
            let highest = self.values(Role::AirTemperature).fold(f64::MIN, f64::max);
            if highest > HOT_AIR {
                let detail = format!(
                    "the column {title} is taken in °C, and reaches {}; if it is in °F, add (°F) \
                     to its title",
                    short(highest)
                );
                remarks.warn(UNIT_IN_DOUBT, detail);
            }
        }
        if let Some(title) = self.bare_title(Role::WindSpeed).map(quoted) {
            let detail = format!("The column {title} has no unit, and is taken in m/s.");
            remarks.assume("wind_speed", detail);
            let mean = self.values(Role::WindSpeed).sum::<f64>() / self.steps.len() as f64;
            let air_unit = self
                .columns
                .get(Role::AirTemperature)
                .and_then(|column| column.unit);
            let is_beside_fahrenheit = air_unit.is_some_and(|unit| unit.factor != 1.0);
            if mean > HIGH_MEAN_WIND || is_beside_fahrenheit {
                let detail = format!(
                    "the column {title} is taken in m/s, with a mean of {mean:.1}; if it is in mph \
                     or km/h the ratings are too high, so add the unit to its title, as in (mph)"
                );
                remarks.warn(UNIT_IN_DOUBT, detail);
            }
        }
    }

    fn tell_sunlight(&self, remarks: &mut Remarks) {
        let has = |role| self.columns.get(role).is_some();
        if has(Role::DirectNormal) && has(Role::Diffuse) {
            let detail = "The sunlight on the wire is the direct normal and the diffuse light \
                together, as if the sun stood square to the line.";
            remarks.assume("irradiance", detail);
        } else if has(Role::DirectNormal) && has(Role::GlobalHorizontal) {
            let detail = "The sunlight on the wire is the more of the direct normal light and \
                that on level ground.";
            remarks.assume("irradiance", detail);
        } else if has(Role::DirectNormal) {
            let detail = "the file has the direct light alone, and the diffuse light heats the \
                wire too; add a column of it";
            remarks.warn(Code::Incomplete.id("no_diffuse_light"), detail);
        } else if has(Role::GlobalHorizontal) {
            let detail = "The sunlight on the wire is that on level ground, which may rate a line \
                up to 8 % higher than the direct normal and the diffuse light would.";
            remarks.assume("irradiance", detail);
        }
    }
}
