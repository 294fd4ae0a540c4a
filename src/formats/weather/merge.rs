//! A file's lists in a document's `weather`, in place of what they supersede.

use serde_json::{Map, Value, json};

use super::file::File;
use super::remarks::Remarks;
use super::rows::Row;
use super::titles::Role;
use crate::findings::problem::{Code, Problem};
use crate::findings::wording::short;
use crate::input::quantity::Angle;

pub type Object = Map<String, Value>;

/// The weather of two places further apart than this, in degrees, has little in common.
const FAR_APART: f64 = 3.0;

/// Without the noise that a change of unit leaves in the last digits.
fn tidy(value: f64) -> Value {
    ((value * 1e9).round() / 1e9 + 0.0).into()
}

fn list(values: impl Iterator<Item = f64>) -> Value {
    values.map(tidy).collect()
}

/// The wind's direction at each step. Where the file has none it is along the line, which cools
/// least; without the line's `azimuth` it is the last one that is known.
fn directions(file: &File, azimuth: Option<f64>, remarks: &mut Remarks) -> Value {
    let of_step = |step: &Row| step.value(&file.columns, Role::WindDirection);
    let gap_count = file
        .steps
        .iter()
        .filter(|step| of_step(step).is_none())
        .count();
    if gap_count > 0 {
        let stand_in = match azimuth {
            Some(_) => "along the line",
            None => "as at the step before",
        };
        let detail =
            format!("At steps without a direction, {gap_count} in all, the wind is {stand_in}.");
        remarks.assume("wind_direction_deg", detail);
    }
    let mut last = file.values(Role::WindDirection).next().unwrap_or(0.0);
    list(file.steps.iter().map(|step| {
        last = of_step(step).or(azimuth).unwrap_or(last);
        last
    }))
}

/// The file's own part of a `weather`.
pub fn lists(file: &File, azimuth: Option<f64>, remarks: &mut Remarks) -> Object {
    let mut weather = Object::new();
    if !file.moments.is_empty() {
        let stamps = file.moments.iter().map(|moment| moment.text());
        weather.insert("time".into(), stamps.collect());
    }
    for column in &file.columns.values {
        let field = column.role.field();
        let values = match field {
            _ if weather.contains_key(field) => continue,
            "irradiance" => list(
                file.steps
                    .iter()
                    .filter_map(|step| step.irradiance(&file.columns)),
            ),
            "wind_direction_deg" => directions(file, azimuth, remarks),
            _ => list(file.values(column.role)),
        };
        weather.insert(field.into(), values);
    }
    if let Some(elevation) = file.place.elevation {
        weather.insert("elevation".into(), elevation.into());
    }
    weather
}

/// The remarks as a `weather` carries them into every result.
pub fn carried(remarks: &Remarks) -> Option<Value> {
    const MAX_CARRIED: usize = 20;
    let warnings = remarks
        .warnings
        .iter()
        .map(|warning| warning.detail.as_str());
    let assumptions = remarks
        .assumptions
        .iter()
        .map(|assumed| assumed.detail.as_str());
    let mut file = Object::new();
    if !remarks.warnings.is_empty() {
        file.insert("warnings".into(), warnings.take(MAX_CARRIED).collect());
    }
    if !remarks.assumptions.is_empty() {
        file.insert(
            "assumptions".into(),
            assumptions.take(MAX_CARRIED).collect(),
        );
    }
    (!file.is_empty()).then(|| file.into())
}

/// An angle as a document has it: a number, or a text in degrees.
fn degrees(value: &Value) -> Option<f64> {
    let typed = || Angle::parse(value.as_str()?).ok();
    value.as_f64().or_else(|| Some(typed()?.value))
}

fn azimuth_of(weather: &Object) -> Option<&Value> {
    let of_sun = || weather.get("sun")?.get("line_azimuth_deg");
    weather.get("line_azimuth_deg").or_else(of_sun)
}

/// A document's own weather, which a file is put into.
struct Merge<'a> {
    file: &'a File,
    own: &'a mut Object,
    lists: Object,
    remarks: &'a mut Remarks,
}

impl Merge<'_> {
    fn settle_wind(&mut self) {
        if self.lists.contains_key("wind_angle_deg") {
            self.own.shift_remove("wind_direction_deg");
        } else if self.lists.contains_key("wind_direction_deg") {
            if azimuth_of(self.own).is_none() && self.own.contains_key("wind_angle_deg") {
                self.lists.shift_remove("wind_direction_deg");
                let detail = "the file's wind directions are not used, and the document's \
                    wind_angle_deg stands for every step; give weather.line_azimuth_deg, and \
                    then read the file again";
                self.remarks
                    .warn(Code::Ignored.id("directions_not_used"), detail);
            } else {
                self.own.shift_remove("wind_angle_deg");
            }
        }
    }

    fn settle_time(&mut self) {
        if let Some(first) = self.file.moments.first() {
            self.own.shift_remove("interval");
            if first.has_zone() {
                self.own.shift_remove("utc_offset");
            }
            return;
        }
        if !self.own.contains_key("time") {
            self.own.shift_remove("utc_offset");
        }
        if self.file.rows_left_out > 0 && self.own.shift_remove("interval").is_some() {
            let detail = "with rows left out the steps are not one interval apart, so the \
                temperature is not tracked; add a column of times";
            self.remarks
                .warn(Code::Incomplete.id("interval_not_used"), detail);
        }
    }

    fn warn_of_distance(&mut self) {
        let of_sun = |field: &str| degrees(self.own.get("sun")?.get(field)?);
        let place = self.file.place;
        let pairs = [
            ("latitude", place.latitude_deg),
            ("longitude", place.longitude_deg),
        ];
        for (name, of_file) in pairs {
            if let Some((own, of_file)) = of_sun(&format!("{name}_deg")).zip(of_file)
                && (own - of_file).abs() > FAR_APART
            {
                let detail = format!(
                    "the file is for the {name} {}°, and the document's sun for {}°",
                    short(of_file),
                    short(own)
                );
                self.remarks
                    .warn(Code::Implausible.id("weather_elsewhere"), detail);
            }
        }
    }

    /// Measured light takes the place of the sun. Without it, the sun follows the file's times.
    fn settle_sun(&mut self) {
        let azimuth = azimuth_of(self.own).cloned();
        if self.lists.contains_key("irradiance") {
            if self.own.shift_remove("sun").is_some() {
                let detail = "The file's sunlight takes the place of the document's sun.";
                self.remarks.assume("irradiance", detail);
            }
            let has_direction = self.lists.contains_key("wind_direction_deg")
                || self.own.contains_key("wind_direction_deg");
            if let Some(azimuth) = azimuth
                && has_direction
            {
                self.own.insert("line_azimuth_deg".into(), azimuth);
            }
            return;
        }
        let place = self.file.place;
        let Some((latitude, longitude)) = place.latitude_deg.zip(place.longitude_deg) else {
            return;
        };
        if self.file.moments.is_empty() || self.own.contains_key("irradiance") {
            return;
        }
        if let Some(azimuth) = azimuth {
            let sun = json!({"latitude_deg": latitude, "line_azimuth_deg": azimuth});
            self.own.entry("sun").or_insert(sun);
        }
        if let Some(sun) = self.own.get_mut("sun").and_then(Value::as_object_mut)
            && !sun.contains_key("longitude_deg")
        {
            sun.shift_remove("day");
            sun.shift_remove("solar_hour");
            sun.insert("longitude_deg".into(), longitude.into());
            let detail = "The sun is that of a clear sky at the file's place and times.";
            self.remarks.assume("sun", detail);
        }
    }

    /// Drops the lists of an earlier series, which cannot stand beside the file's.
    fn drop_other_lists(&mut self) {
        for field in [
            "time",
            "current",
            "irradiance",
            "wind_angle_deg",
            "wind_direction_deg",
        ] {
            let length = self.own.get(field).and_then(Value::as_array).map(Vec::len);
            if length.is_none_or(|length| length == self.file.steps.len()) {
                continue;
            }
            self.own.shift_remove(field);
            if !self.lists.contains_key(field) {
                let detail = format!(
                    "the document's list {field} is not used, since the file has another number \
                     of steps"
                );
                self.remarks.warn(Code::Ignored.id("list_not_used"), detail);
            }
        }
    }

    /// A document in feet and miles doubts bare numbers, so those whose unit is known get it.
    fn write_units(&mut self) {
        for (field, unit) in [
            ("air_temperature", "°C"),
            ("wind_speed", "m/s"),
            ("irradiance", "W/m2"),
            ("elevation", "m"),
        ] {
            let mut roles = self.file.columns.values.iter().map(|column| column.role);
            if roles.any(|role| role.field() == field && self.file.bare_title(role).is_some()) {
                continue;
            }
            let with_unit = |value: &mut Value| *value = format!("{value} {unit}").into();
            match self.lists.get_mut(field) {
                Some(Value::Array(values)) => values.iter_mut().for_each(with_unit),
                Some(value) => with_unit(value),
                None => {}
            }
        }
    }
}

/// Puts the file into the document's weather, and returns the file's own part of that.
pub fn merge(file: &File, document: &mut Object, remarks: &mut Remarks) -> Result<Object, Problem> {
    let is_imperial = document
        .get("units")
        .is_some_and(|units| units == "imperial");
    let own = document.entry("weather").or_insert_with(|| json!({}));
    let Some(own) = own.as_object_mut() else {
        return Err(Problem::new(
            "/weather",
            Code::WrongType,
            "expected an object",
        ));
    };
    own.shift_remove("file");
    let azimuth = azimuth_of(own).and_then(degrees);
    let lists = lists(
        file,
        azimuth.map(|degrees| degrees.rem_euclid(360.0)),
        remarks,
    );
    let mut merge = Merge {
        file,
        own,
        lists,
        remarks,
    };
    merge.drop_other_lists();
    merge.warn_of_distance();
    merge.settle_wind();
    merge.settle_time();
    merge.settle_sun();
    if merge.own.contains_key("elevation") {
        merge.lists.shift_remove("elevation");
    }
    if is_imperial {
        merge.write_units();
    }
    if let Some(carried) = carried(merge.remarks) {
        merge.lists.insert("file".into(), carried);
    }
    merge.own.extend(merge.lists.clone());
    Ok(merge.lists)
}
