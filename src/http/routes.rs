//! The routes. Each is registered with its OpenAPI entry in one step; `openapi` adds the refusals and examples.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use axum::extract::{Request, State};
use axum::http::header;
use axum::response::Response;
use serde::{Deserialize, Serialize};
use utoipa::openapi::path::{HttpMethod, OperationBuilder, PathItem, PathsBuilder};
use utoipa::openapi::request_body::RequestBodyBuilder;
use utoipa::openapi::{Content, Ref, Required, ResponseBuilder};
use utoipa::{IntoParams, OpenApi, ToSchema};
use utoipa_axum::router::{OpenApiRouter, UtoipaMethodRouter};
use utoipa_axum::routes;

use super::body::{Options, Segment, Whole};
use super::{Service, reply};
use crate::batch::BatchLine;
use crate::document::AnyDocument;
use crate::drawing::{self, Picture};
use crate::examples::{self, ExampleList};
use crate::findings::problem::{Code, Problem};
use crate::formats::export::{self, Format};
use crate::formats::opendss::{self, Imported};
use crate::input::{Named, decode};
use crate::output::Units;
use crate::studies::listings::{self, CatalogueEntry, ConductorList, MaterialList, SoilList};
use crate::studies::{Calculation, split_fields};

type Shared = State<Arc<Service>>;
type Answer = Result<Response, Problem>;

#[derive(OpenApi)]
#[openapi(components(schemas(Problem, Units, Format, Picture)))]
struct Components;

pub fn documented() -> OpenApiRouter<Arc<Service>> {
    let common = OpenApiRouter::with_openapi(Components::openapi());
    Calculation::all()
        .fold(common, |router, calculation| router.routes(study_route(calculation)))
        .routes(routes!(batch))
        .routes(routes!(import_opendss))
        .routes(routes!(export_file))
        .routes(routes!(draw))
        .routes(routes!(conductors))
        .routes(routes!(conductor))
        // A name such as "AlFe 450/52" may come with its slash unescaped.
        .route("/conductors/{name}/{*rest}", axum::routing::get(conductor_with_slash))
        .routes(routes!(materials))
        .routes(routes!(soils))
        .routes(routes!(example_list))
        .routes(routes!(example))
        .routes(routes!(health))
        .routes(routes!(ready))
        .routes(routes!(metrics))
}

/// A study's route with its OpenAPI entry.
fn study_route(calculation: Calculation) -> UtoipaMethodRouter<Arc<Service>> {
    let (name, study) = (calculation.name(), calculation.study());
    let (document, response) = (study.document_schemas(), study.response_schemas());
    let content = |schemas: &[(String, _)]| Content::new(Some(Ref::from_schema_name(&schemas[0].0)));
    let body = RequestBodyBuilder::new().content("application/json", content(&document)).required(Some(Required::True));
    let results = ResponseBuilder::new().description("The results.").content("application/json", content(&response));
    let operation = OperationBuilder::new()
        .tag("Calculations")
        .summary(Some(study.summary()))
        .description(Some(study.description()))
        .operation_id(Some(name.replace('-', "_")))
        .parameters(Some(Selection::into_params(|| None)))
        .request_body(Some(body.build()))
        .response("200", results);
    let paths = PathsBuilder::new().path(format!("/{name}"), PathItem::new(HttpMethod::Post, operation));
    let handler = move |State(service): Shared, Options(selection): Options<Selection>, Whole(body): Whole| async move {
        calculate(&service, calculation, selection, body).await
    };
    ([document, response].concat(), paths.build(), axum::routing::post(handler))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Selection {
    /// The top-level parts to return, separated by commas; the work for the others is skipped. `warnings` always stays.
    fields: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Lookup {
    /// Words that a name, an alias or the family must hold. Case, spaces and punctuation are ignored.
    #[param(example = "Drake")]
    search: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct Shown {
    /// The units of the response. Default metric.
    units: Option<Units>,
}

fn named<T: Named>(name: &str) -> Result<T, Problem> {
    T::parse(name).map_err(|detail| Problem::new("", Code::NotFound, detail))
}

async fn calculate(service: &Service, calculation: Calculation, selection: Selection, body: Vec<u8>) -> Answer {
    let fields = selection.fields.as_deref().map(split_fields);
    let response = service.pool.run(body.len(), fields, move |job| {
        let mut response = Vec::with_capacity(16 * 1024);
        calculation.write(&decode::text(&body)?, job, &mut response).map(|()| response)
    });
    Ok(reply::typed("application/json", response.await?))
}

/// Many calculations in one stream
///
/// One JSON object a line in, and `{"id", "status", "response"}` a line out, in order. A bad line gets its own problem
/// as its response. The schema describes one line.
#[utoipa::path(post, path = "/batch", tag = "Exchange", params(Selection),
    request_body(content = BatchLine, content_type = "application/x-ndjson"),
    responses((status = 200, description = "One answer a line.", body = String, content_type = "application/x-ndjson")))]
async fn batch(State(service): Shared, Options(selection): Options<Selection>, request: Request) -> Answer {
    super::batch::answer(&service, selection.fields.as_deref().map(split_fields), request).await
}

/// Requests from an OpenDSS script
///
/// Reads WireData, CNData, TSData, LineSpacing, LineGeometry, and Lines with a spacing. It never opens a path that the
/// script names.
#[utoipa::path(post, path = "/import/opendss", tag = "Exchange", request_body(content = String, content_type = "text/plain"),
    responses((status = 200, description = "A request for each geometry.", body = Imported)))]
async fn import_opendss(State(service): Shared, Whole(script): Whole) -> Answer {
    service.pool.run(script.len(), None, move |job| reply::json(&opendss::import("", &script, None, job)?)).await
}

/// A line or a cable in another tool's format
///
/// The header `Ohmline-Warnings` holds the warnings as a JSON array.
#[utoipa::path(post, path = "/export/{format}", tag = "Exchange", request_body = AnyDocument,
    params(("format" = Format, Path, description = "The tool or format.", example = "opendss")),
    responses((status = 200, description = "The file.",
        content((String = "text/plain"), (Object = "application/json"), (String = "application/rdf+xml"), (String = "text/csv")))))]
async fn export_file(State(service): Shared, Segment(format): Segment, Whole(body): Whole) -> Answer {
    let format: Format = named(&format)?;
    let file =
        service.pool.run(body.len(), None, move |job| export::export(format, &decode::text(&body)?, job)).await?;
    let response = reply::with_warnings(reply::typed(format.media().0, file.text), &file.warnings);
    Ok(reply::with_header(
        response,
        header::CONTENT_DISPOSITION,
        &format!("attachment; filename=\"{}\"", file.file_name),
    ))
}

/// A drawing as SVG
///
/// The cross-section to scale, or the charts of the calculation of that name. The header `Ohmline-Warnings` holds the
/// warnings as a JSON array.
#[utoipa::path(post, path = "/drawing/{picture}", tag = "Exchange", request_body = AnyDocument,
    params(("picture" = Picture, Path, description = "What to draw.", example = "cross-section")),
    responses((status = 200, description = "The drawing.", body = String, content_type = "image/svg+xml")))]
async fn draw(State(service): Shared, Segment(picture): Segment, Whole(body): Whole) -> Answer {
    let picture: Picture = named(&picture)?;
    let drawing =
        service.pool.run(body.len(), None, move |job| drawing::draw(picture, &decode::text(&body)?, job)).await?;
    Ok(reply::with_warnings(reply::typed("image/svg+xml", drawing.svg), &drawing.warnings))
}

/// Search the conductor catalogue
///
/// Without `search` it lists every entry.
#[utoipa::path(get, path = "/conductors", tag = "Catalogue", params(Lookup, Shown),
    responses((status = 200, description = "The entries that match.", body = ConductorList)))]
async fn conductors(Options(lookup): Options<Lookup>, Options(shown): Options<Shown>) -> Answer {
    reply::json(&listings::search(&lookup.search.unwrap_or_default(), shown.units.unwrap_or_default()))
}

/// One conductor of the catalogue
///
/// An unknown name is refused with the nearest ones.
#[utoipa::path(get, path = "/conductors/{name}", tag = "Catalogue",
    params(("name" = String, Path, description = "A name or an alias.", example = "Drake"), Shown),
    responses((status = 200, description = "The entry.", body = CatalogueEntry)))]
async fn conductor(Segment(name): Segment, Options(shown): Options<Shown>) -> Answer {
    reply::json(&listings::conductor(&name, shown.units.unwrap_or_default())?)
}

async fn conductor_with_slash(Segment((name, rest)): Segment<(String, String)>, shown: Options<Shown>) -> Answer {
    conductor(Segment(format!("{name}/{rest}")), shown).await
}

/// The named metals and insulations
///
/// With their constants and sources.
#[utoipa::path(get, path = "/materials", tag = "Catalogue", responses((status = 200, description = "The materials.", body = MaterialList)))]
async fn materials() -> Answer {
    reply::json(&listings::materials())
}

/// The named soils
///
/// With their ranges of resistivity.
#[utoipa::path(get, path = "/soils", tag = "Catalogue", responses((status = 200, description = "The soils.", body = SoilList)))]
async fn soils() -> Answer {
    reply::json(&listings::soils())
}

/// The example documents
///
/// They are the workbench's presets.
#[utoipa::path(get, path = "/examples", tag = "Catalogue", responses((status = 200, description = "The examples.", body = ExampleList)))]
async fn example_list() -> Answer {
    reply::json(&examples::list())
}

/// One example document
///
/// It is ready to send to its route.
#[utoipa::path(get, path = "/examples/{name}", tag = "Catalogue",
    params(("name" = String, Path, description = "A name from the list.", example = "induced-voltage-220kv")),
    responses((status = 200, description = "The document.", body = AnyDocument)))]
async fn example(Segment(name): Segment) -> Answer {
    Ok(reply::typed("application/json", examples::find(&name)?))
}

/// The server's state.
#[derive(Serialize, ToSchema)]
struct Health {
    /// Always `ok`.
    status: &'static str,
    /// The release.
    version: &'static str,
}

/// Liveness
///
/// It answers for as long as the process serves.
#[utoipa::path(get, path = "/health", tag = "Operations", responses((status = 200, description = "The server lives.", body = Health)))]
async fn health() -> Answer {
    reply::json(&Health { status: "ok", version: env!("CARGO_PKG_VERSION") })
}

/// Readiness
///
/// It answers 503 from the moment that the server is told to stop.
#[utoipa::path(get, path = "/ready", tag = "Operations", responses((status = 200, description = "The server takes work.", body = Health)))]
async fn ready(State(service): Shared) -> Answer {
    if service.stopping.load(Ordering::Relaxed) {
        Err(Problem::new("", Code::Overloaded, "the server is stopping"))
    } else {
        health().await
    }
}

/// Prometheus metrics
///
/// Requests by route and status, their durations, and the jobs that run and wait.
#[utoipa::path(get, path = "/metrics", tag = "Operations",
    responses((status = 200, description = "The metrics.", body = String, content_type = "application/openmetrics-text")))]
async fn metrics(State(service): Shared) -> Response {
    reply::typed("application/openmetrics-text; version=1.0.0; charset=utf-8", service.metrics.encode())
}
