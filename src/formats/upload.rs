//! The file in a request's body. Clients send it as it is, in a form (multipart/form-data, RFC
//! 7578), or as one JSON string.

use std::borrow::Cow;
use std::convert::Infallible;

use futures_util::{FutureExt, stream};
use multer::Multipart;
use serde::de::IgnoredAny;

use crate::budget::job::Job;
use crate::findings::problem::{Code, Missing, Problem};
use crate::findings::wording::quoted;

/// RFC 2046 allows a boundary of 70 characters, and a part's headers are short.
const HEAD_BYTES: usize = 1024;

pub struct Uploaded<'a> {
    pub file: Cow<'a, [u8]>,
    /// The further part that the endpoint takes.
    pub beside: Option<Vec<u8>>,
}

/// A form is told by its content, as every other body is.
fn boundary(body: &[u8]) -> Option<String> {
    let rest = body.trim_ascii_start().strip_prefix(b"--")?;
    let head = String::from_utf8_lossy(&rest[..rest.len().min(HEAD_BYTES)]);
    let (boundary, headers) = head.split_once("\r\n")?;
    let is_form = headers
        .to_ascii_lowercase()
        .contains("content-disposition: form-data");
    is_form.then(|| boundary.into())
}

fn unreadable(cause: impl std::fmt::Display) -> Problem {
    Problem::new(
        "",
        Code::Unreadable,
        format!("the form cannot be read: {cause}"),
    )
}

async fn read_form(
    mut form: Multipart<'_>,
    beside_name: Option<&str>,
) -> Result<Uploaded<'static>, Problem> {
    let mut file = None;
    let mut beside = None;
    while let Some(part) = form.next_field().await.map_err(unreadable)? {
        let name = part.name().unwrap_or_default();
        let (slot, what) = if Some(name) == beside_name {
            (&mut beside, name)
        } else if part.file_name().is_some() || name == "file" {
            (&mut file, "file")
        } else {
            let cause = format!(
                "{} is no file; options go in the address, after a ?",
                quoted(name)
            );
            return Err(unreadable(cause));
        };
        if slot.is_some() {
            return Err(unreadable(format_args!("it has more than one {what}")));
        }
        *slot = Some(Vec::from(part.bytes().await.map_err(unreadable)?));
    }
    let file = file.ok_or_else(|| unreadable("it has no file"))?;
    Ok(Uploaded {
        file: file.into(),
        beside,
    })
}

/// Generated clients send any text as one JSON string, which no script, deck or table is.
fn unquoted<'a>(body: &'a [u8], job: &Job) -> Result<Cow<'a, [u8]>, Problem> {
    if !body.starts_with(b"\"") || serde_json::from_slice::<IgnoredAny>(body).is_err() {
        return Ok(body.into());
    }
    // The parser unescapes into a buffer that grows, and copies the text out of it.
    job.hold(3 * body.len(), "")?;
    let text = serde_json::from_slice::<String>(body);
    Ok(text.map_or(body.into(), |text| text.into_bytes().into()))
}

/// The file, and of a form also the part that is named `beside_name`.
pub fn read<'a>(
    body: &'a [u8],
    beside_name: Option<&str>,
    job: &Job,
) -> Result<Uploaded<'a>, Problem> {
    let Some(boundary) = boundary(body) else {
        return Ok(Uploaded {
            file: unquoted(body, job)?,
            beside: None,
        });
    };
    // The parser takes a copy of the body, buffers that, and copies the file out of it.
    job.hold(3 * body.len(), "")?;
    let whole = stream::iter([Ok::<_, Infallible>(body.to_vec())]);
    // All of it is there, so the parser never waits.
    let read = read_form(Multipart::new(whole, boundary), beside_name).now_or_never();
    read.ok_or(Missing("the end of the form"))?
}

/// For an endpoint that takes one file and nothing else.
pub fn file_of<'a>(body: &'a [u8], job: &Job) -> Result<Cow<'a, [u8]>, Problem> {
    Ok(read(body, None, job)?.file)
}
