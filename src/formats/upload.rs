//! The file in a form upload: multipart/form-data, RFC 7578.

use std::borrow::Cow;
use std::convert::Infallible;

use futures_util::{FutureExt, stream};
use multer::Multipart;

use crate::budget::job::Job;
use crate::findings::problem::{Code, Missing, Problem};
use crate::findings::wording::quoted;

/// RFC 2046 allows a boundary of 70 characters, and a part's headers are short.
const HEAD_BYTES: usize = 1024;

/// A form is told by its content, as every other body is.
fn boundary(body: &[u8]) -> Option<String> {
    let rest = body.strip_prefix(b"--")?;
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

async fn only_file(mut form: Multipart<'_>) -> Result<Vec<u8>, Problem> {
    let mut file = None;
    while let Some(part) = form.next_field().await.map_err(unreadable)? {
        let name = part.name().unwrap_or_default();
        if part.file_name().is_none() && name != "file" {
            let cause = format!(
                "{} is no file; options go in the address, after a ?",
                quoted(name)
            );
            return Err(unreadable(cause));
        }
        if file.is_some() {
            return Err(unreadable("it has more than one file"));
        }
        file = Some(part.bytes().await.map_err(unreadable)?.into());
    }
    file.ok_or_else(|| unreadable("it has no file"))
}

/// The one file of a form, or the body itself if it is no form.
pub fn file_of<'a>(body: &'a [u8], job: &Job) -> Result<Cow<'a, [u8]>, Problem> {
    let Some(boundary) = boundary(body) else {
        return Ok(body.into());
    };
    // The parser takes a copy of the body, buffers that, and copies the file out of it.
    job.hold(3 * body.len(), "")?;
    let whole = stream::iter([Ok::<_, Infallible>(body.to_vec())]);
    // All of it is there, so the parser never waits.
    let file = only_file(Multipart::new(whole, boundary)).now_or_never();
    file.ok_or(Missing("the end of the form"))?.map(Cow::Owned)
}
