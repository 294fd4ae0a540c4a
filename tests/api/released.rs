//! The promises to earlier releases. `tests/released/` holds each format version's OpenAPI file and examples.

use serde_json::Value;

use crate::harness::*;

/// Everything that the released part describes is still there, and nothing more is required.
fn still_holds(released: &Value, today: &Value, at: &str) {
    match released {
        Value::Object(fields) => {
            let prose = |key: &str| {
                ["description", "summary", "example", "examples", "info"].contains(&key) && !at.ends_with("/properties")
            };
            for (key, value) in fields.iter().filter(|(key, _)| !prose(key)) {
                still_holds(value, &today[key], &format!("{at}/{key}"));
            }
        }
        Value::Array(entries) if at.ends_with("/enum") || at.ends_with("/required") => {
            entries.iter().for_each(|entry| assert!(items(today).contains(entry), "{at}: {entry}"));
        }
        Value::Array(entries) => {
            entries.iter().enumerate().for_each(|(index, entry)| still_holds(entry, &today[index], at));
        }
        _ => assert_eq!(released, today, "{at}"),
    }
}

#[test]
fn every_released_route_schema_and_field_is_still_there() {
    let [released, today] = ["tests/released/1/openapi.json", "openapi/openapi.json"]
        .map(|file| serde_json::from_str::<Value>(&read(file)).unwrap());
    still_holds(&released, &today, "");
}

#[test]
fn every_released_document_still_answers() {
    let (server, folder) = (Server::start(&[]), "tests/released/1/examples");
    let released: Value = serde_json::from_str(&read("tests/released/1/openapi.json")).unwrap();
    let documents = files(folder, "json");
    assert_eq!(documents.len(), 14);
    for file in documents {
        let name = format!("/{}", file.file_stem().unwrap().display());
        let route = released["paths"].as_object().unwrap().keys().find(|route| name.starts_with(*route)).unwrap();
        assert_eq!(server.post(route, std::fs::read(&file).unwrap()).status(), 200, "{name}");
    }
    assert!(!items(&body(server.post("/import/opendss", read(&format!("{folder}/feeder.dss"))))["lines"]).is_empty());
    let answers = server.post("/batch", read(&format!("{folder}/batch.ndjson"))).text().unwrap();
    assert_eq!(answers.matches("\"status\":200").count(), 3);
}
