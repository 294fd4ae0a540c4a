//! The OpenAPI document: what utoipa derives from the routes and types, with what all routes share
//! added.

use std::sync::LazyLock;

use serde_json::{Map, Value, json};

use crate::batch::table;
use crate::examples::{self, Example};
use crate::findings::problem::Code;
use crate::formats::sheet::writer::TableFormat;
use crate::input::Named;
use crate::studies::Calculation;

const DESCRIPTION: &str = "\
Electrical parameters of overhead lines and cables from their geometry.

A quantity is a bare number in the plain SI unit, or a string with its unit, such as \
`\"29.25 mm\"`. Every result carries its unit; the descriptions give the metric ones. Phasors are \
rms. A result that does not apply is left out. Every refusal is `application/problem+json` with a \
JSON Pointer to each fault.";

const TAGS: [(&str, &str); 4] = [
    ("Calculations", "Studies of one line or cable."),
    (
        "Exchange",
        "Batches, tables, other tools' files, drawings and reports.",
    ),
    ("Catalogue", "Conductors, materials, soils and examples."),
    ("Operations", "Probes and metrics."),
];

/// The media types of ODS and XLS.
const OTHER_WORKBOOKS: [&str; 2] = [
    "application/vnd.oasis.opendocument.spreadsheet",
    "application/vnd.ms-excel",
];

pub fn document() -> &'static Value {
    static DOCUMENT: LazyLock<Value> = LazyLock::new(build);
    &DOCUMENT
}

fn build() -> Value {
    let mut derived = super::routes::documented().into_openapi();
    for study in Calculation::all().map(Calculation::study) {
        derived.components.get_or_insert_default().schemas.extend(
            study
                .document_schemas()
                .into_iter()
                .chain(study.response_schemas()),
        );
    }
    let mut document = serde_json::to_value(derived).unwrap_or_default();
    document["info"] = json!({
        "title": "Ohmline",
        "version": env!("CARGO_PKG_VERSION"),
        "description": DESCRIPTION,
        "license": {"name": "MIT", "identifier": "MIT"},
    });
    // Relative to this document, so that it holds under any path prefix.
    document["servers"] = json!([{"url": "."}]);
    document["components"]["responses"]["Problem"] = json!({
        "description": "A refusal.",
        "content": {"application/problem+json": {"schema": reference("Problem")}},
    });
    // Who may call is for the gateway to decide.
    document["security"] = json!([]);
    let tag = |(name, description)| json!({"name": name, "description": description});
    document["tags"] = TAGS.map(tag).into();
    open_codes(&mut document["components"]["schemas"]);
    type_batch(&mut document["components"]["schemas"]);
    for (path, item) in document["paths"].as_object_mut().into_iter().flatten() {
        for (method, operation) in item.as_object_mut().into_iter().flatten() {
            complete(path, method, operation);
        }
    }
    without_null(&mut document);
    super::declarations::describe_fields(&mut document["components"]["schemas"]);
    document
}

fn reference(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

/// A generated client would refuse a code that an `enum` does not list.
fn open_codes(schemas: &mut Value) {
    let codes = Code::ALL
        .iter()
        .map(|(code, meaning)| format!("- `{}`: {meaning}", code.name()));
    let description = format!(
        "What kind of fault or warning it is. New codes may be added.\n\n{}",
        codes.collect::<Vec<_>>().join("\n")
    );
    schemas["Code"] = json!({"type": "string", "description": description});
}

/// Lists the studies' routes and responses.
fn type_batch(schemas: &mut Value) {
    let routes = ["/", ""].into_iter().flat_map(|slash| {
        Calculation::all().map(move |calculation| format!("{slash}{}", calculation.name()))
    });
    schemas["BatchLine"]["properties"]["route"]["enum"] = routes.collect();
    let responses =
        Calculation::all().map(|calculation| reference(&calculation.study().schema_names()[1]));
    schemas["BatchAnswer"]["properties"]["response"]["anyOf"] =
        responses.chain([reference("Problem")]).collect();
}

fn complete(path: &str, method: &str, operation: &mut Value) {
    let refusals = [
        ("400", true),
        ("415", method == "post"),
        ("404", path.contains('{')),
        ("406", true),
        ("408", method == "post"),
        ("413", method == "post"),
        ("422", method == "post" && path != "/batch"),
        ("500", method == "post"),
        ("503", method == "post" || path == "/ready"),
    ];
    for (status, _) in refusals.into_iter().filter(|(_, possible)| *possible) {
        operation["responses"][status] = json!({"$ref": "#/components/responses/Problem"});
    }
    let parameters = operation
        .get_mut("parameters")
        .and_then(Value::as_array_mut);
    parameters
        .into_iter()
        .flatten()
        .for_each(complete_parameter);
    if let Some(Value::Object(contents)) = operation.pointer_mut("/requestBody/content") {
        describe_bodies(path, contents);
    }
}

/// utoipa drops `required` and `example` from a parameter that brings its own schema.
fn complete_parameter(parameter: &mut Value) {
    if parameter["in"] != "path" {
        return;
    }
    parameter["required"] = true.into();
    if let Some(example) = parameter.pointer("/schema/examples/0").cloned() {
        parameter["example"] = example;
    }
}

fn describe_bodies(path: &str, contents: &mut Map<String, Value>) {
    let bytes = json!({"schema": {"type": "string", "format": "binary"}});
    for (media_type, content) in &mut *contents {
        if media_type == TableFormat::Xlsx.media_type() {
            *content = bytes.clone();
        } else if media_type != "multipart/form-data" {
            content["examples"] = examples_for(path);
        }
    }
    let is_export = path.starts_with("/export");
    let takes_a_table = is_export || path.starts_with("/table") || path == "/import/weather";
    if is_export {
        let documents = ["LineOrCable", "Imported", "BranchDocument"].map(reference);
        contents["application/json"]["schema"] = json!({"anyOf": documents});
        let script = json!({"schema": {"type": "string"}, "example": examples::SCRIPT});
        contents.insert("text/plain".into(), script);
    }
    if takes_a_table {
        // Without a schema, which is how OpenAPI 3.1 writes raw bytes, TypeScript takes a `Blob`.
        for media_type in OTHER_WORKBOOKS {
            contents.insert(media_type.into(), json!({}));
        }
    }
    if takes_a_table || path.starts_with("/import") {
        // Generators that take no text as a body all take bytes.
        contents.insert("application/octet-stream".into(), bytes);
    }
}

fn examples_for(path: &str) -> Value {
    match path {
        "/batch" => {
            let first = examples::BATCH.lines().next().unwrap_or_default();
            json!({"batch": {"value": serde_json::from_str::<Value>(first).ok()}})
        }
        "/import/atp" => json!({"deck": {"value": examples::DECK}}),
        "/import/opendss" => json!({"feeder": {"value": examples::SCRIPT}}),
        "/import/weather" => json!({"day": {"value": examples::WEATHER}}),
        "/table" | "/table/columns" => json!({"template": {"value": table::TEMPLATE}}),
        "/series/{study}" => documents(|example| {
            example.document.get("weather").is_some() && example.route == "/rating"
        }),
        "/summary/{study}" => documents(|example| example.route == "/line"),
        "/export/{format}" | "/drawing/{picture}" | "/report" => {
            documents(|example| ["/line", "/cable"].contains(&example.route.as_str()))
        }
        _ => documents(|example| example.route == path),
    }
}

/// The example documents that fit, by name.
fn documents(fits: impl FnMut(&Example) -> bool) -> Value {
    let mut by_name = Map::new();
    for example in examples::all().filter(fits) {
        let entry = json!({"summary": example.title, "value": example.document});
        by_name.insert(example.name.into(), entry);
    }
    by_name.into()
}

/// utoipa lets every optional value be null; ours are left out instead.
fn without_null(schema: &mut Value) {
    match schema {
        Value::Array(items) => items.iter_mut().for_each(without_null),
        Value::Object(object) => {
            if let Some(Value::Array(types)) = object.get_mut("type") {
                types.retain(|name| name != "null");
                if let [only] = &types[..] {
                    object["type"] = only.clone();
                }
            }
            if let Some(Value::Array(choices)) = object.get_mut("oneOf") {
                choices.retain(|choice| choice["type"] != "null");
                if let [Value::Object(only)] = &choices[..] {
                    let only = only.clone();
                    object.shift_remove("oneOf");
                    object.extend(only);
                }
            }
            object.values_mut().for_each(without_null);
        }
        _ => {}
    }
}
