//! The OpenAPI document: what utoipa derives from the routes and types, with what all routes share added.

use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::examples;
use crate::findings::problem::Code;

const DESCRIPTION: &str = "\
Electrical parameters of overhead lines and cables from their geometry.

A quantity is a bare number in the plain SI unit, or a string with its unit, such as `\"29.25 mm\"`. Every result carries \
its unit; the descriptions give the metric ones. Phasors are rms. A result that does not apply is left out. Every \
refusal is `application/problem+json` with a JSON Pointer to each fault.";

pub fn document() -> &'static Value {
    static DOCUMENT: LazyLock<Value> = LazyLock::new(build);
    &DOCUMENT
}

fn build() -> Value {
    let mut document = serde_json::to_value(super::routes::documented().into_openapi()).unwrap_or_default();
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
        "content": {"application/problem+json": {"schema": {"$ref": "#/components/schemas/Problem"}}},
    });
    let codes =
        Code::ALL.iter().map(|(code, meaning)| format!("- `{}`: {meaning}", json!(code).as_str().unwrap_or_default()));
    document["components"]["schemas"]["Code"]["description"] = format!(
        "What kind of fault or warning it is. New codes may be added.\n\n{}",
        codes.collect::<Vec<_>>().join("\n")
    )
    .into();
    for (path, item) in document["paths"].as_object_mut().into_iter().flatten() {
        for (method, operation) in item.as_object_mut().into_iter().flatten() {
            complete(path, method, operation);
        }
    }
    without_null(&mut document);
    document
}

fn complete(path: &str, method: &str, operation: &mut Value) {
    let takes_parameters = operation.get("parameters").is_some();
    let refusals = [
        ("400", method == "post" || takes_parameters),
        ("404", path.contains('{')),
        ("408", method == "post"),
        ("413", method == "post"),
        ("422", method == "post" && path != "/batch"),
        ("500", method == "post"),
        ("503", method == "post" || path == "/ready"),
    ];
    for (status, _) in refusals.into_iter().filter(|(_, possible)| *possible) {
        operation["responses"][status] = json!({"$ref": "#/components/responses/Problem"});
    }
    let contents = operation.pointer_mut("/requestBody/content").and_then(Value::as_object_mut);
    for content in contents.into_iter().flat_map(|contents| contents.values_mut()) {
        content["examples"] = match path {
            "/batch" => json!({"batch": {"value": examples::BATCH}}),
            "/import/opendss" => json!({"feeder": {"value": examples::SCRIPT}}),
            _ => {
                let general = path.contains('{');
                let fitting = examples::all().filter(|example| {
                    example.route == path || general && ["/line", "/cable"].contains(&example.route.as_str())
                });
                fitting
                    .map(|example| (example.name, json!({"summary": example.title, "value": example.document})))
                    .collect()
            }
        };
    }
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
