//! Responses.

use std::fmt::Write;

use axum::body::Body;
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;

use crate::findings::problem::{Finding, Problem};
use crate::output::json::write_json;

/// On a response whose format has no place for them: the warnings, as a JSON array in ASCII.
pub const WARNINGS: HeaderName = HeaderName::from_static("ohmline-warnings");
/// Gateways refuse long headers; nginx at 4 kB for all together.
const WARNINGS_BYTES: usize = 2500;

pub fn typed(media_type: &'static str, body: impl Into<Body>) -> Response {
    let mut response = Response::new(body.into());
    response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(media_type));
    response.headers_mut().insert(header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff"));
    response
}

pub fn json(value: &impl Serialize) -> Result<Response, Problem> {
    let mut body = Vec::new();
    write_json(value, &mut body).map(|()| typed("application/json", body))
}

pub fn with_header(mut response: Response, name: HeaderName, value: &str) -> Response {
    response.headers_mut().extend(HeaderValue::from_str(value).map(|value| (name, value)));
    response
}

/// Adds as many of the warnings as fit.
pub fn with_warnings(response: Response, warnings: &[Finding]) -> Response {
    let ascii = |warnings: &[Finding]| {
        serde_json::to_string(warnings).unwrap_or_default().encode_utf16().fold(String::new(), |mut text, unit| {
            let _ = match u8::try_from(unit) {
                Ok(byte @ b' '..=b'~') => text.write_char(byte.into()),
                _ => write!(text, "\\u{unit:04x}"),
            };
            text
        })
    };
    let fitting = (0..=warnings.len().min(20))
        .rev()
        .map(|count| ascii(&warnings[..count]))
        .find(|text| text.len() <= WARNINGS_BYTES);
    with_header(response, WARNINGS, &fitting.unwrap_or_default())
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let mut response = typed("application/problem+json", serde_json::to_vec(&self).unwrap_or_default());
        *response.status_mut() = StatusCode::from_u16(self.status()).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        match response.status() {
            StatusCode::SERVICE_UNAVAILABLE => with_header(response, header::RETRY_AFTER, "1"),
            StatusCode::REQUEST_TIMEOUT => with_header(response, header::CONNECTION, "close"),
            _ => response,
        }
    }
}
