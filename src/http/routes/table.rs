//! The endpoints for spreadsheets of lines.

use std::sync::Arc;

use axum::extract::{FromRequestParts, Request, State};
use axum::http::header;
use axum::http::request::Parts;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::batch::table::{self, Reading, TableAnswer, TableColumns};
use crate::budget::job::Job;
use crate::findings::problem::Problem;
use crate::formats::sheet::Source;
use crate::formats::sheet::writer::TableFormat;
use crate::formats::upload;
use crate::http::body::{Options, Shown, Upload};
use crate::http::reply::{self, Answer, Reply};
use crate::http::service::{Service, Shared};
use crate::input::Named;
use crate::output::json::write_json;

pub fn routes() -> OpenApiRouter<Arc<Service>> {
    OpenApiRouter::new()
        .routes(routes!(answer_table))
        .routes(routes!(table_columns))
        .routes(routes!(table_template))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Tabled {
    /// The format of the answer. Default: XLSX for a workbook, and else CSV.
    format: Option<TableFormat>,
}

/// How a table is to be read.
#[derive(Default, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct ReadingParameters {
    /// The character set of a CSV file, such as `windows-1250`. Default: told from the content.
    encoding: Option<String>,
    /// The sheet of a workbook. Default: the first visible one with a table.
    sheet: Option<String>,
    /// Reads a column of a table as an input: `TITLE=INPUT`, such as `Twin=bundle_count`. The title
    /// may be a place such as `#3`, and the input may have a unit. With no input it is not read.
    column: Option<Vec<String>>,
    /// Gives an input to every row of a table that lacks it: `INPUT=VALUE`, such as `frequency=50`.
    set: Option<Vec<String>>,
}

/// Parameters that may be repeated are beyond the usual decoder.
impl<S: Sync> FromRequestParts<S> for ReadingParameters {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        let Options(pairs) =
            Options::<Vec<(String, String)>>::from_request_parts(parts, state).await?;
        let mut parameters = Self::default();
        for (name, value) in pairs {
            match name.as_str() {
                "encoding" => parameters.encoding = Some(value),
                "sheet" => parameters.sheet = Some(value),
                "column" => parameters.column.get_or_insert_default().push(value),
                "set" => parameters.set.get_or_insert_default().push(value),
                _ => {}
            }
        }
        Ok(parameters)
    }
}

impl From<ReadingParameters> for Reading {
    fn from(parameters: ReadingParameters) -> Self {
        Self {
            source: Source {
                encoding: parameters.encoding,
                sheet: parameters.sheet,
            },
            columns: parameters.column.unwrap_or_default(),
            values: parameters.set.unwrap_or_default(),
        }
    }
}

/// Sequence values for a spreadsheet of lines
///
/// The body is CSV, XLSX, ODS or XLS, by itself or as the file of a form, with one overhead line or
/// one cable's designation a row. The answer is the same table with results, assumptions, warnings
/// and errors added at the right. The header `Ohmline-Warnings` tells of the file as a whole.
#[utoipa::path(post, path = "/table", tag = "Exchange", params(Tabled, ReadingParameters, Shown),
    request_body(content(
        (String = "text/csv"),
        ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"))),
    responses((status = 200, description = "The table.", content(
        (String = "text/csv"),
        (TableAnswer = "application/json"),
        ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")))))]
async fn answer_table(
    State(service): Shared,
    Options(tabled): Options<Tabled>,
    Options(shown): Options<Shown>,
    reading: ReadingParameters,
    request: Request,
) -> Answer {
    let upload = Upload::read(request, service.settings.max_batch_bytes, &service).await?;
    let options = table::Options {
        format: tabled.format,
        units: shown.units.unwrap_or_default(),
        reading: reading.into(),
    };
    let task = move |body: &[u8], job: &Job| {
        let answer = table::run(&upload::file_of(body, job)?, &options, None, job)?;
        let reply = Reply::file(answer.format.media_type(), answer.bytes, answer.warnings);
        Ok(reply.saved_as(format!("lines.{}", answer.format.name())))
    };
    service.pool.run(upload, None, task).await
}

/// How a spreadsheet's columns are read
///
/// It takes what `/table` takes, and calculates nothing. It also answers for a table that lacks a
/// column, so that the columns can be mapped.
#[utoipa::path(post, path = "/table/columns", tag = "Exchange", params(ReadingParameters),
    request_body(content(
        (String = "text/csv"),
        ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"))),
    responses((status = 200, description = "The columns.", body = TableColumns)))]
async fn table_columns(
    State(service): Shared,
    reading: ReadingParameters,
    request: Request,
) -> Answer {
    let upload = Upload::read(request, service.settings.max_batch_bytes, &service).await?;
    let reading = Reading::from(reading);
    let task = move |body: &[u8], job: &Job| {
        let columns = table::columns(&upload::file_of(body, job)?, &reading, job)?;
        let mut bytes = Vec::new();
        write_json(&columns, &mut bytes)?;
        Ok(Reply::json(bytes))
    };
    service.pool.run(upload, None, task).await
}

/// A table to start from
///
/// It has the usual columns of `/table`, and rows that show them.
#[utoipa::path(get, path = "/table/template", tag = "Exchange",
    responses((status = 200, description = "The table.",
        body = String, content_type = "text/csv")))]
async fn table_template() -> axum::response::Response {
    let response = reply::typed(TableFormat::Csv.media_type(), table::TEMPLATE);
    reply::with_header(
        response,
        header::CONTENT_DISPOSITION,
        "attachment; filename=\"line-types.csv\"",
    )
}
