//! The endpoints that read other tools' files and weather.

use std::sync::Arc;

use axum::extract::State;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::budget::job::Job;
use crate::findings::problem::Problem;
use crate::formats::imported::Imported;
use crate::formats::upload::{self, Uploaded};
use crate::formats::{atp, opendss, weather};
use crate::http::body::{Options, Upload};
use crate::http::reply::{Answer, Reply};
use crate::http::service::{Service, Shared};

pub fn routes() -> OpenApiRouter<Arc<Service>> {
    OpenApiRouter::new()
        .routes(routes!(import_opendss))
        .routes(routes!(import_atp))
        .routes(routes!(import_weather))
}

fn json(answer: &impl Serialize) -> Result<Reply, Problem> {
    let bytes = serde_json::to_vec(answer).map_err(|_| Problem::panic())?;
    Ok(Reply::json(bytes))
}

fn imported(mut imported: Imported, job: &Job) -> Result<Reply, Problem> {
    imported.warnings.extend(job.remarks.iter().cloned());
    json(&imported)
}

/// Requests from an OpenDSS script
///
/// Reads WireData, CNData, TSData, LineSpacing, LineGeometry, and Lines with a spacing. It never
/// opens a path that the script names.
#[utoipa::path(post, path = "/import/opendss", tag = "Exchange",
    request_body(content = String, content_type = "text/plain"),
    responses((status = 200, description = "A request for each geometry.", body = Imported)))]
async fn import_opendss(State(service): Shared, script: Upload) -> Answer {
    service
        .pool
        .run(script, None, |script, job| {
            let script = upload::file_of(script, job)?;
            imported(opendss::import("", &script, None, job)?, job)
        })
        .await
}

/// Requests from an ATP deck
///
/// Reads the cases of LINE CONSTANTS.
#[utoipa::path(post, path = "/import/atp", tag = "Exchange",
    request_body(content = String, content_type = "text/plain"),
    responses((status = 200, description = "A request for each frequency card.", body = Imported)))]
async fn import_atp(State(service): Shared, deck: Upload) -> Answer {
    service
        .pool
        .run(deck, None, |deck, job| {
            imported(atp::import(&upload::file_of(deck, job)?, job)?, job)
        })
        .await
}

/// A weather file, and the document that it goes into.
#[derive(ToSchema)]
#[expect(dead_code, reason = "it describes what `upload::read` reads")]
struct WeatherForm {
    /// The weather, as it was downloaded or logged.
    #[schema(value_type = String, format = Binary)]
    file: Vec<u8>,
    /// A line document, as JSON.
    document: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct WeatherSheet {
    /// The sheet of a workbook. Default: the first visible one with weather.
    sheet: Option<String>,
}

/// Weather from a download or a spreadsheet
///
/// The body is a file of Open-Meteo, NSRDB, TMY3, EPW or PVGIS, or a table with one step a row. A
/// form with that `file` and a `document` also gives the document with the file in its weather.
#[utoipa::path(post, path = "/import/weather", tag = "Exchange", params(WeatherSheet),
    request_body(content((String = "text/csv"), (WeatherForm = "multipart/form-data"))),
    responses((status = 200, description = "The lists for a document's weather.",
        body = weather::ImportedWeather)))]
async fn import_weather(
    State(service): Shared,
    Options(WeatherSheet { sheet }): Options<WeatherSheet>,
    body: Upload,
) -> Answer {
    let task = move |body: &[u8], job: &Job| {
        let Uploaded { file, beside } = upload::read(body, Some("document"), job)?;
        json(&weather::import(
            &file,
            sheet.as_deref(),
            beside.as_deref(),
            job,
        )?)
    };
    service.pool.run(body, None, task).await
}
