//! The endpoints whose answers are for people: summaries, drawings and the report.

use std::sync::Arc;

use axum::extract::State;
use axum::http::header;
use serde::Deserialize;
use utoipa::openapi::{ObjectBuilder, Type};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::router::OpenApiRouter;
use utoipa_axum::routes;

use crate::budget::job::Job;
use crate::document::AnyDocument;
use crate::drawing::{self, Picture};
use crate::findings::problem::Problem;
use crate::http::body::{Options, Segment, Upload, named};
use crate::http::reply::{self, Answer, Reply};
use crate::http::service::{Service, Shared};
use crate::input::{Named, decode};
use crate::report::{self, Subject};
use crate::studies::Calculation;
use crate::summary::{self, Summary};

/// Of a series in a summary, unless all are asked for.
const THINNED_ROWS: usize = 60;

pub fn routes() -> OpenApiRouter<Arc<Service>> {
    OpenApiRouter::new()
        .routes(routes!(summarize))
        .routes(routes!(draw))
        .routes(routes!(write_report))
}

#[derive(Clone, Copy, PartialEq, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
enum Rows {
    Thinned,
    All,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Summarized {
    /// Of a long series: `all`, or by default about 60 with each column's lowest and highest value.
    #[param(inline)]
    rows: Option<Rows>,
}

fn study_names() -> ObjectBuilder {
    let names = Calculation::all().map(Calculation::name);
    ObjectBuilder::new()
        .schema_type(Type::String)
        .enum_values(Some(names))
        .examples(["line"])
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
struct Studied {
    /// The study, as its own endpoint is named.
    #[param(schema_with = study_names)]
    study: String,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Drawn {
    /// Of charts and the plan in pixels, held to 300 to 2000. Default 760.
    width: Option<u16>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Reported {
    /// Add the textbook steps of an overhead line. Default false.
    steps: Option<bool>,
    /// Add this study, even if the document does not ask for it.
    #[param(schema_with = study_names, required = false)]
    study: Option<String>,
    /// The date in the title block. Default: today, in UTC.
    date: Option<String>,
    /// Who prepared the report. Default: a blank to fill in.
    author: Option<String>,
    /// Who checks it. Default: a blank to fill in.
    checker: Option<String>,
}

/// A study's result for people
///
/// The verdict, the headline and every table as finished text, as the command line, the report and
/// the workbench show them. The body is the document of that study.
#[utoipa::path(
    post,
    path = "/summary/{study}",
    tag = "Exchange",
    request_body = Subject,
    params(Studied, Summarized),
    responses((status = 200, description = "The summary.", body = Summary))
)]
async fn summarize(
    State(service): Shared,
    Segment(Studied { study }): Segment<Studied>,
    Options(summarized): Options<Summarized>,
    upload: Upload,
) -> Answer {
    let calculation: Calculation = named(&study)?;
    let task = move |body: &[u8], job: &Job| {
        let mut summary = summary::calculate(calculation, &decode::held(body, job)?, job)?;
        if summarized.rows != Some(Rows::All) {
            summary.thin(THINNED_ROWS);
        }
        let json = serde_json::to_vec(&summary).map_err(|_| Problem::panic())?;
        Ok(Reply::json(json))
    };
    service.pool.run(upload, None, task).await
}

/// A drawing as SVG
///
/// The cross-section to scale, the plan of the route, or the charts of the study of that name. The
/// header `Ohmline-Warnings` holds the warnings as a JSON array.
#[utoipa::path(
    post,
    path = "/drawing/{picture}",
    tag = "Exchange",
    request_body = AnyDocument,
    params(
        ("picture" = Picture, Path, description = "What to draw.", example = "cross-section"),
        Drawn
    ),
    responses(
        (status = 200, description = "The drawing.", body = String, content_type = "image/svg+xml")
    )
)]
async fn draw(
    State(service): Shared,
    Segment(picture): Segment,
    Options(drawn): Options<Drawn>,
    upload: Upload,
) -> Answer {
    let picture: Picture = named(&picture)?;
    let task = move |body: &[u8], job: &Job| {
        let drawing = drawing::draw(picture, &decode::held(body, job)?, drawn.width, job)?;
        Ok(Reply::file("image/svg+xml", drawing.svg, drawing.warnings))
    };
    service.pool.run(upload, None, task).await
}

/// A report to file
///
/// One self-contained HTML page for A4 or Letter, with every study that the document asks for.
#[utoipa::path(
    post,
    path = "/report",
    tag = "Exchange",
    request_body = Subject,
    params(Reported),
    responses((status = 200, description = "The page.", body = String, content_type = "text/html"))
)]
async fn write_report(
    State(service): Shared,
    Options(reported): Options<Reported>,
    upload: Upload,
) -> Answer {
    let options = report::Options {
        steps: reported.steps == Some(true),
        study: reported.study.as_deref().map(named).transpose()?,
        date: reported.date,
        author: reported.author,
        checker: reported.checker,
    };
    let task = move |body: &[u8], job: &Job| {
        let page = report::write(&decode::held(body, job)?, &options, job)?;
        let media_type = "text/html; charset=utf-8";
        Ok(Reply::file(media_type, page.html, page.warnings))
    };
    let response = service.pool.run(upload, None, task).await?;
    let policy = header::CONTENT_SECURITY_POLICY;
    Ok(reply::with_header(response, policy, report::POLICY))
}
