//! From bytes to a document, with a pointer to whatever is wrong.

use std::borrow::Cow;
use std::fmt::Write;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_path_to_error::Segment;

use crate::budget::job::Job;
use crate::findings::pointer::Pointer;
use crate::findings::problem::{Code, Problem};
use crate::findings::wording::{quoted, unknown};

/// The encoding that a byte-order mark declares, or that the zero byte of a first ASCII character
/// shows.
pub fn sniff(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or(match bytes {
        [0, 1..=255, ..] => (UTF_16BE, 0),
        [1..=255, 0, ..] => (UTF_16LE, 0),
        _ => (UTF_8, 0),
    })
}

/// Refuses a file that starts as RFC 1952 has it, which would otherwise be read as a wrong text.
pub fn refuse_gzip(bytes: &[u8]) -> Result<(), Problem> {
    if !bytes.starts_with(b"\x1f\x8b") {
        return Ok(());
    }
    let detail = "the file is compressed with gzip; unpack it, or send it as the whole body with \
                  Content-Encoding: gzip";
    Err(Problem::new("", Code::Unreadable, detail))
}

/// UTF-8 or UTF-16, with or without a byte-order mark.
pub fn text(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    refuse_gzip(bytes)?;
    let (encoding, mark) = sniff(bytes);
    encoding
        .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
        .ok_or_else(|| {
            Problem::new(
                "",
                Code::NotJson,
                format!(
                    "the text is not valid {}; save it as UTF-8",
                    encoding.name()
                ),
            )
        })
}

/// As `text`, once the job holds the memory that reading it as JSON will take.
pub fn held<'a>(bytes: &'a [u8], job: &Job) -> Result<Cow<'a, str>, Problem> {
    job.hold_document(bytes)?;
    text(bytes)
}

pub fn document<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, Problem> {
    // Tracking the path costs time, so it is done only on a second reading.
    serde_json::from_str(text).map_err(|untracked| {
        if let Err(syntax) = serde_json::from_str::<IgnoredAny>(text) {
            let detail = match text.trim() {
                "" => "the document is empty".into(),
                form if form.starts_with("--") => "this is a form, and no JSON; send the file \
                                                   as the body, as curl --data-binary does"
                    .into(),
                _ => format!(
                    "not JSON: {syntax}; look for a comment, a final comma, NaN or a missing quote"
                ),
            };
            return Problem::new("", Code::NotJson, detail);
        }
        match serde_path_to_error::deserialize::<_, T>(&mut serde_json::Deserializer::from_str(
            text,
        )) {
            Err(error) => explain(error.path().iter(), error.inner()),
            Ok(_) => explain(std::iter::empty(), &untracked),
        }
    })
}

fn explain<'a>(path: impl Iterator<Item = &'a Segment>, error: &serde_json::Error) -> Problem {
    let mut pointer = String::new();
    let mut last_key = "";
    for segment in path {
        let _ = match segment {
            Segment::Seq { index } => write!(pointer, "/{index}"),
            Segment::Map { key } => {
                last_key = key;
                write!(pointer, "{}", Pointer::At("").key(key))
            }
            _ => Ok(()),
        };
    }
    let message = error.to_string();
    let message = message
        .rsplit_once(" at line ")
        .map_or(message.as_str(), |(message, _)| message);
    let field_after = |start: &str| message.strip_prefix(start)?.strip_suffix('`');
    let at = Pointer::At(&pointer);
    if let Some(field) = field_after("missing field `") {
        return Problem::new(
            at.key(field),
            Code::MissingField,
            format!("{} is required", quoted(field)),
        );
    }
    if let Some(field) = field_after("duplicate field `") {
        return Problem::new(
            at.key(field),
            Code::DuplicateField,
            format!("{} is given twice", quoted(field)),
        );
    }
    if let Some((_, expected)) = message
        .strip_prefix("unknown field `")
        .and_then(|rest| rest.rsplit_once("`, expected "))
    {
        return Problem::new(
            at,
            Code::UnknownField,
            unknown("field", last_key, expected.split('`').skip(1).step_by(2)),
        );
    }
    let kinds = [
        ("invalid ", Code::WrongType),
        ("unknown ", Code::UnknownName),
        ("too many ", Code::TooMany),
        ("cannot read ", Code::BadQuantity),
        ("number out of range", Code::OutOfRange),
    ];
    let code = kinds
        .iter()
        .find(|(start, _)| message.starts_with(start))
        .map_or(Code::WrongType, |(_, code)| *code);
    let message = match message.rsplit_once(", expected struct ") {
        Some((found, _)) => format!("{found}, expected an object"),
        None => message
            .replace("sequence", "list")
            .replace("type: map", "type: object"),
    };
    Problem::new(at, code, message.chars().take(600).collect::<String>())
}
