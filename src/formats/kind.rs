//! Tells from its content what kind of file something is.

use super::sheet;
use crate::input::decode;

/// So much of a file is looked at.
const START_BYTES: usize = 256 << 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// JSON, or nothing that is known.
    Document,
    Table,
    Opendss,
    Atp,
}

/// Whether a line starts an object, as `New Line.a` does, or names another script.
fn is_opendss_command(line: &str) -> bool {
    let mut words = line.split_whitespace();
    match (words.next(), words.next()) {
        // A row of a table may start with "New line, …".
        (Some("new"), Some(object)) => {
            let class = object.split([',', ';']).next().unwrap_or(object);
            class.contains(['.', '=']) || class == "object"
        }
        (Some("redirect" | "compile"), Some(_)) => true,
        _ => false,
    }
}

pub fn of(bytes: &[u8]) -> Kind {
    const ATP_REQUESTS: [&str; 3] = ["line constants", "cable constants", "cable parameters"];
    /// A table of lines has one of these in a title, and a list of cables in a title or a name.
    const TABLE_WORDS: [&str; 13] = [
        "height",
        "conductor",
        "designation",
        "cable",
        "seil",
        "kabel",
        "n2x",
        "na2x",
        "nyy",
        "nayy",
        "nyc",
        "nayc",
        "nfa2x",
    ];
    if sheet::is_workbook(bytes) {
        return Kind::Table;
    }
    let (encoding, mark) = decode::sniff(bytes);
    let decoded = |end: usize| {
        let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..end.min(bytes.len())]);
        text
    };
    let is_json = |start: &str| start.trim_start().starts_with(['{', '[']);
    if is_json(&decoded(64)) {
        return Kind::Document;
    }
    let start = decoded(START_BYTES).to_ascii_lowercase();
    let lines = || start.split(['\n', '\r']).map(str::trim_start);
    let is_request = |line: &str| ATP_REQUESTS.iter().any(|request| line.starts_with(request));
    if is_json(&start) {
        Kind::Document
    } else if start.contains("a_height") {
        Kind::Table
    } else if lines().any(is_request) {
        Kind::Atp
    } else if lines().any(is_opendss_command) {
        Kind::Opendss
    } else if lines().any(|line| line.starts_with('{')) {
        // It has a comment on top.
        Kind::Document
    } else if TABLE_WORDS.iter().any(|word| start.contains(word)) {
        Kind::Table
    } else {
        Kind::Document
    }
}
