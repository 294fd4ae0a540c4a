//! The endpoints that write files: other tools' formats, and the series of a result.

use std::sync::Arc;

use axum::extract::State;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use super::table::ReadingParameters;
use crate::batch::export::{self, Origin};
use crate::batch::table::Reading;
use crate::budget::job::Job;
use crate::document::AnyDocument;
use crate::formats::export::Format;
use crate::formats::imported::Neutrals;
use crate::formats::series;
use crate::formats::sheet::writer::TableFormat;
use crate::formats::upload;
use crate::http::body::{Options, Segment, Upload, named};
use crate::http::reply::{Answer, Reply};
use crate::http::service::{Service, Shared};
use crate::input::{Named, decode};
use crate::studies::{Calculation, split_fields};

pub fn routes() -> OpenApiRouter<Arc<Service>> {
    OpenApiRouter::new()
        .routes(routes!(export_file))
        .routes(routes!(series_table))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Exported {
    /// Whether ground wires and neutrals keep their rows, where the format can hold them. Default
    /// `eliminate`, or what an imported script does.
    neutrals: Option<Neutrals>,
}

/// Lines or cables in another tool's format
///
/// The body is a line, a cable or a branch. It may also be an import's answer, a script, a deck or
/// a table; one file then holds all their lines. The header `Ohmline-Warnings` holds the warnings
/// as a JSON array.
#[utoipa::path(post, path = "/export/{format}", tag = "Exchange", request_body = AnyDocument,
    params(("format" = Format, Path, description = "The tool or format.", example = "opendss"),
        Exported, ReadingParameters),
    responses((status = 200, description = "The file.",
        content((String = "text/plain"), (Object = "application/json"),
            (String = "application/rdf+xml"), (String = "text/csv")))))]
async fn export_file(
    State(service): Shared,
    Segment(format): Segment,
    Options(options): Options<Exported>,
    reading: ReadingParameters,
    upload: Upload,
) -> Answer {
    let format: Format = named(&format)?;
    let reading = Reading::from(reading);
    let task = move |body: &[u8], job: &Job| {
        let body = upload::file_of(body, job)?;
        let origin = Origin::default();
        let file = export::export_with(format, options.neutrals, &body, origin, &reading, job)?;
        Ok(Reply::file(format.media_type(), file.text, file.warnings).saved_as(file.file_name))
    };
    service.pool.run(upload, None, task).await
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Tabulated {
    /// The format of the table. Default `csv`.
    format: Option<TableFormat>,
    /// The parts of the result to take, separated by commas, as the study itself takes them.
    fields: Option<String>,
}

/// The series of a result as a table
///
/// It runs the study, and writes one row for each step of the weather, or each point of a profile
/// or a route. The warnings are in the table too: in CSV's last column, or on a second sheet.
#[utoipa::path(post, path = "/series/{study}", tag = "Exchange", request_body = AnyDocument,
    params(("study" = String, Path, description = "The study's name.", example = "rating"),
        Tabulated),
    responses((status = 200, description = "The table.",
        content((String = "text/csv"), (Object = "application/json"),
            ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")))))]
async fn series_table(
    State(service): Shared,
    Segment(study): Segment,
    Options(options): Options<Tabulated>,
    upload: Upload,
) -> Answer {
    let calculation: Calculation = named(&study)?;
    let format = options.format.unwrap_or(TableFormat::Csv);
    let task = move |body: &[u8], job: &Job| {
        let table = series::write(calculation, &decode::held(body, job)?, format, job)?;
        let file_name = format!("{}.{}", calculation.name(), format.name());
        Ok(Reply::file(format.media_type(), table.bytes, table.warnings).saved_as(file_name))
    };
    let fields = options.fields.as_deref().map(split_fields);
    service.pool.run(upload, fields, task).await
}
