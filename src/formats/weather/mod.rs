//! Weather files as they are downloaded or logged, as the lists of a document's `weather`.
//!
//! Every kind of file is read as a table: `source` finds its header and its place, `columns` and
//! `clock` read a row, `calendar` puts the rows in order, and `merge` writes the lists.

mod calendar;
mod captions;
mod clock;
mod columns;
mod compass;
mod file;
mod hours;
mod merge;
mod remarks;
mod rows;
mod source;
mod stamps;
mod stations;
mod titles;
mod zones;

use serde::Serialize;
use serde_with::skip_serializing_none;
use utoipa::ToSchema;

use self::file::File;
use self::merge::Object;
use self::remarks::Remarks;
use self::source::{WeatherPlace, WeatherSource};
use crate::budget::job::Job;
use crate::document::line::LineDocument;
use crate::document::operation::Weather;
use crate::findings::Assumption;
use crate::findings::problem::{Finding, Problem};
use crate::input::decode;

/// The lists of a weather file, and how it was read.
#[skip_serializing_none]
#[derive(Serialize, ToSchema)]
pub struct ImportedWeather {
    /// To be merged into a document's `weather`. Its bare numbers are in SI.
    #[schema(value_type = Weather)]
    pub weather: Object,
    /// The document that came with the file, with the file in its weather.
    #[schema(value_type = Option<LineDocument>)]
    pub document: Option<Object>,
    /// The kind of file.
    source: WeatherSource,
    /// The place and the zone, as far as the file names them.
    place: Option<WeatherPlace>,
    /// The length of each list.
    steps: usize,
    /// The rows that have a gap, or repeat a time.
    rows_left_out: usize,
    /// The columns that were read.
    columns: Vec<WeatherColumn>,
    /// The titles of the others.
    unread: Vec<String>,
    /// How the file was read, where it does not say.
    assumptions: Vec<Assumption>,
    /// What was not read, or is in doubt. `weather.file` takes it into every result.
    warnings: Vec<Finding>,
}

/// A column that was read.
#[derive(Serialize, ToSchema)]
struct WeatherColumn {
    /// As the file has it.
    title: String,
    /// The field of the weather that it goes into.
    field: &'static str,
}

/// Reads a file or one `sheet` of it, and puts it into the `document` if there is one.
pub fn import(
    bytes: &[u8],
    sheet: Option<&str>,
    document: Option<&[u8]>,
    job: &Job,
) -> Result<ImportedWeather, Problem> {
    let mut document: Option<Object> = match document {
        Some(bytes) => Some(decode::document(&decode::held(bytes, job)?)?),
        None => None,
    };
    let mut remarks = Remarks::default();
    let file = File::read(bytes, sheet, job, &mut remarks)?;
    let weather = match &mut document {
        Some(document) => merge::merge(&file, document, &mut remarks)?,
        None => {
            let mut weather = merge::lists(&file, None, &mut remarks);
            weather.extend(merge::carried(&remarks).map(|carried| ("file".into(), carried)));
            weather
        }
    };
    let read = file.columns.times.iter().chain(&file.columns.values);
    let columns = read.map(|column| WeatherColumn {
        title: column.title.clone(),
        field: column.role.field(),
    });
    remarks.warnings.extend(job.remarks.iter().cloned());
    Ok(ImportedWeather {
        weather,
        document,
        source: file.source,
        place: Some(file.place).filter(|place| *place != WeatherPlace::default()),
        steps: file.steps.len(),
        rows_left_out: file.rows_left_out,
        columns: columns.collect(),
        unread: file.unread,
        assumptions: remarks.assumptions,
        warnings: remarks.warnings,
    })
}
