//! Any response as text for a terminal, laid out by the shapes of its values.

use serde_json::{Map, Value};

const WIDEST: usize = 120;

/// Text that cannot steer the terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|character| if character.is_control() { '�' } else { character }).collect()
}

/// Six significant digits.
fn number(value: &Value) -> String {
    let value = value.as_f64().unwrap_or(f64::NAN);
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

fn complex(re: &Value, im: &Value) -> String {
    let im = number(im);
    im.strip_prefix('-').map_or_else(|| format!("{} + j{im}", number(re)), |size| format!("{} - j{size}", number(re)))
}

/// A value that fits on one line.
fn cell(value: &Value) -> Option<String> {
    let unit = value["unit"].as_str().filter(|unit| *unit != "1").map_or_else(String::new, |unit| format!(" {unit}"));
    Some(match value {
        Value::String(text) => printable(text),
        Value::Number(_) => number(value),
        Value::Bool(flag) => if *flag { "yes" } else { "no" }.into(),
        Value::Array(items) if items.iter().all(Value::is_string) => {
            items.iter().filter_map(cell).collect::<Vec<_>>().join(", ")
        }
        Value::Object(_) if value["value"].is_number() => number(&value["value"]) + &unit,
        Value::Object(_) if value["magnitude"].is_number() && !unit.is_empty() || value["unit"] == "1" => {
            let polar = format!("{} ∠ {:.2}°", number(&value["magnitude"]), value["angle_deg"].as_f64()?);
            let phasor = unit.trim_start().starts_with(['V', 'A']) || unit == " kV";
            (if phasor { polar } else { complex(&value["re"], &value["im"]) }) + &unit
        }
        _ => return None,
    })
}

fn is_series(value: &Value) -> bool {
    value["values"][0].is_number()
}

fn columns(rows: &[Vec<String>], indent: usize) -> String {
    let width = |column: usize| {
        rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells: Vec<String> = row.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        format!("{:indent$}{}\n", "", cells.join("  ").trim_end())
    };
    rows.iter().map(line).collect()
}

fn matrix(value: &Value, labels: &[Value], indent: usize) -> String {
    let entry = |row: usize, column: usize| match value.get("values") {
        Some(values) => number(&values[row][column]),
        None => complex(&value["re"][row][column], &value["im"][row][column]),
    };
    let header = [&value["unit"]].into_iter().chain(labels).filter_map(cell).collect();
    let row = |(row, label): (usize, &Value)| {
        cell(label).into_iter().chain((0..labels.len()).map(|column| entry(row, column))).collect()
    };
    columns(&[header].into_iter().chain(labels.iter().enumerate().map(row)).collect::<Vec<_>>(), indent)
}

/// The one-line values of an object and of the objects in it, under their dotted names. `None` if it has others.
fn leaves(prefix: &str, value: &Value) -> Option<Vec<(String, String)>> {
    if let Some(cell) = cell(value) {
        return Some(vec![(prefix.into(), cell)]);
    }
    let named = |key: &str| if prefix.is_empty() { key.into() } else { format!("{prefix}.{key}") };
    let nested: Option<Vec<_>> = value.as_object()?.iter().map(|(key, value)| leaves(&named(key), value)).collect();
    Some(nested?.concat())
}

/// A row for each item where that fits the terminal, else a column for each, else one item after the other.
fn list(items: &[Value], indent: usize) -> String {
    if let Some(rows) = items.iter().map(|item| Some(vec![cell(item)?])).collect::<Option<Vec<_>>>() {
        return columns(&rows, indent);
    }
    if let Some(records) = items.iter().map(|item| leaves("", item)).collect::<Option<Vec<_>>>() {
        let mut names: Vec<String> = Vec::new();
        for (name, _) in records.iter().flatten() {
            if !names.contains(name) {
                names.push(name.clone());
            }
        }
        let value = |record: &[(String, String)], name: &String| {
            record.iter().find(|(other, _)| other == name).map_or_else(String::new, |(_, value)| value.clone())
        };
        let by_item = records.iter().map(|record| names.iter().map(|name| value(record, name)).collect());
        let by_name = names
            .iter()
            .map(|name| [name.clone()].into_iter().chain(records.iter().map(|record| value(record, name))).collect());
        let layouts = [[names.clone()].into_iter().chain(by_item).collect::<Vec<Vec<String>>>(), by_name.collect()]
            .map(|rows| columns(&rows, indent));
        if let Some(fitting) = layouts.into_iter().find(|text| text.lines().all(|line| line.chars().count() <= WIDEST))
        {
            return fitting;
        }
    }
    items.iter().map(|item| block(item, indent)).collect::<Vec<_>>().join("\n")
}

fn object(fields: &Map<String, Value>, indent: usize) -> String {
    let title = |key: &str| printable(&key.replace('_', " "));
    let filled = || fields.iter().filter(|(_, value)| value.as_array().is_none_or(|items| !items.is_empty()));
    let simple: Vec<Vec<String>> = filled().filter_map(|(key, value)| Some(vec![title(key), cell(value)?])).collect();
    let mut text = columns(&simple, indent);

    let series: Vec<_> = filled().filter(|(_, value)| is_series(value)).collect();
    let length = series.iter().filter_map(|(_, value)| value["values"].as_array()).map(Vec::len).max().unwrap_or(0);
    let header = series
        .iter()
        .map(|(key, value)| format!("{} ({})", title(key), value["unit"].as_str().unwrap_or("")))
        .collect();
    let row = |index: usize| {
        series.iter().map(|(_, value)| value["values"].get(index).map_or_else(String::new, number)).collect()
    };
    if length > 0 {
        text += &columns(&[header].into_iter().chain((0..length).map(row)).collect::<Vec<_>>(), indent);
    }
    for (key, value) in filled().filter(|(_, value)| cell(value).is_none() && !is_series(value)) {
        let gap = if indent == 0 && !text.is_empty() { "\n" } else { "" };
        let content = match (key.as_str(), value.as_array()) {
            ("assumptions" | "warnings", Some(notes)) => columns(
                &notes
                    .iter()
                    .map(|note| [&note["pointer"], &note["detail"]].into_iter().filter_map(cell).collect())
                    .collect::<Vec<_>>(),
                indent + 2,
            ),
            ("request", _) => format!("{:indent$}  {}\n", "", printable(&value.to_string())),
            _ => block(value, indent + 2),
        };
        text += &format!("{gap}{:indent$}{}\n{content}", "", title(key));
    }
    text
}

fn block(value: &Value, indent: usize) -> String {
    match (value, value["labels"].as_array()) {
        (_, Some(labels)) => matrix(value, labels, indent),
        (Value::Array(items), _) => list(items, indent),
        (Value::Object(fields), _) if cell(value).is_none() => object(fields, indent),
        _ => format!("{:indent$}{}\n", "", cell(value).unwrap_or_default()),
    }
}

pub fn render(response: &Value) -> String {
    block(response, 0)
}
