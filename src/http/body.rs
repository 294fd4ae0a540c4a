//! Extractors that refuse in problem+json, where axum's own would answer in plain text.

use std::sync::Arc;
use std::time::Duration;

use axum::body::{BodyDataStream, Bytes, HttpBody};
use axum::extract::{FromRequest, FromRequestParts, Path, Query, Request};
use axum::http::header;
use axum::http::request::Parts;
use futures_util::StreamExt;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use utoipa::IntoParams;

use super::service::Service;
pub use super::upload::Upload;
use super::upload::{Remarks, too_large};
use crate::findings::problem::{Code, Problem};
use crate::input::Named;
use crate::output::Units;

pub fn too_slow() -> Problem {
    Problem::new("", Code::Timeout, "the body did not arrive in time")
}

pub async fn next_piece(body: &mut BodyDataStream) -> Result<Option<Bytes>, Problem> {
    body.next()
        .await
        .transpose()
        .map_err(|_| Problem::new("", Code::Unreadable, "the body broke off"))
}

/// Reads and drops the rest of a refused body. A client that sends before it reads would otherwise
/// meet a reset connection in place of the refusal.
pub fn discard(mut body: BodyDataStream, timeout: Duration) {
    tokio::spawn(tokio::time::timeout(timeout, async move {
        while let Some(Ok(_)) = body.next().await {}
    }));
}

/// Refuses a request without reading its body.
pub fn refuse(request: Request, problem: Problem, timeout: Duration) -> Problem {
    if !request.headers().contains_key(header::EXPECT) {
        discard(request.into_body().into_data_stream(), timeout);
    }
    problem
}

pub fn declared_length(request: &Request) -> usize {
    usize::try_from(request.body().size_hint().lower()).unwrap_or(usize::MAX)
}

impl Upload {
    pub async fn read(
        mut request: Request,
        limit: usize,
        service: &Service,
    ) -> Result<Self, Problem> {
        let lease = service.memory.lease();
        let timeout = service.settings.body_timeout;
        let limit = limit.min(lease.max_uploaded());
        let declared = declared_length(&request);
        let decompressed_limit = match super::gzip::is_compressed(request.headers()) {
            Ok(_) if declared > limit => {
                return Err(refuse(request, too_large(limit, ""), timeout));
            }
            Ok(compressed) => compressed.then_some(limit),
            Err(problem) => return Err(refuse(request, problem, timeout)),
        };
        let Remarks(remarks) = request.extensions_mut().remove().unwrap_or_default();
        let mut body = request.into_body().into_data_stream();
        let read = async move {
            let mut bytes = Vec::new();
            while let Some(piece) = next_piece(&mut body).await? {
                let needed = bytes.len() + piece.len();
                // Memory is drawn for what has come, not for what a client says will come.
                let room = (needed > bytes.capacity())
                    .then(|| (2 * needed).min(if declared >= needed { declared } else { limit }));
                if needed > limit || room.is_some_and(|room| !lease.upload_to(room)) {
                    discard(body, timeout);
                    return Err(if needed > limit {
                        too_large(limit, "")
                    } else {
                        crate::budget::memory::no_room()
                    });
                }
                bytes.reserve_exact(room.map_or(0, |room| room - bytes.len()));
                bytes.extend_from_slice(&piece);
            }
            Ok(Self {
                bytes,
                decompressed_limit,
                lease,
                remarks,
            })
        };
        tokio::time::timeout(timeout, read)
            .await
            .unwrap_or_else(|_| Err(too_slow()))
    }
}

impl FromRequest<Arc<Service>> for Upload {
    type Rejection = Problem;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Self, Problem> {
        Self::read(request, service.settings.max_body_bytes, service).await
    }
}

/// The query parameters.
pub struct Options<T>(pub T);

impl<T: DeserializeOwned, S: Sync> FromRequestParts<S> for Options<T> {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Problem> {
        Query::try_from_uri(&parts.uri)
            .map(|Query(options)| Self(options))
            .map_err(|rejection| Problem::new("", Code::Unreadable, rejection.body_text()))
    }
}

/// The variable part of a path.
pub struct Segment<T = String>(pub T);

impl<T: DeserializeOwned + Send, S: Send + Sync> FromRequestParts<S> for Segment<T> {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        let segment = Path::from_request_parts(parts, state).await;
        segment
            .map(|Path(segment)| Self(segment))
            .map_err(|rejection| Problem::new("", Code::Unreadable, rejection.body_text()))
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct Shown {
    /// The units of the response. Default metric.
    pub units: Option<Units>,
}

/// The value that a segment of the path names.
pub fn named<T: Named>(name: &str) -> Result<T, Problem> {
    T::parse(name).map_err(|detail| Problem::new("", Code::NotFound, detail))
}
