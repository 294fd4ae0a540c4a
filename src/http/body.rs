//! Extractors that refuse in problem+json, where axum's own would answer in plain text.

use std::sync::Arc;
use std::time::Duration;

use axum::body::{BodyDataStream, Bytes, HttpBody};
use axum::extract::{FromRequest, FromRequestParts, Path, Query, Request};
use axum::http::header;
use axum::http::request::Parts;
use futures_util::StreamExt;
use serde::de::DeserializeOwned;

use super::Service;
use crate::findings::problem::{Code, Problem};

/// The whole body, within the limits of size and time. Its content type does not matter.
pub struct Whole(pub Vec<u8>);

pub fn too_large(limit: usize, advice: &str) -> Problem {
    Problem::new("", Code::TooLarge, format!("the body is larger than {limit} bytes{advice}"))
}

pub fn too_slow() -> Problem {
    Problem::new("", Code::Timeout, "the body did not arrive in time")
}

pub async fn next_piece(body: &mut BodyDataStream) -> Result<Option<Bytes>, Problem> {
    body.next().await.transpose().map_err(|_| Problem::new("", Code::Unreadable, "the body broke off"))
}

/// Reads and drops the rest of a refused body. A client that sends before it reads would otherwise meet a reset
/// connection in place of the refusal.
pub fn discard(mut body: BodyDataStream, patience: Duration) {
    tokio::spawn(tokio::time::timeout(patience, async move { while let Some(Ok(_)) = body.next().await {} }));
}

/// Refuses a request without reading its body.
pub fn refuse(request: Request, problem: Problem, patience: Duration) -> Problem {
    if !request.headers().contains_key(header::EXPECT) {
        discard(request.into_body().into_data_stream(), patience);
    }
    problem
}

pub fn declared_length(request: &Request) -> usize {
    usize::try_from(request.body().size_hint().lower()).unwrap_or(usize::MAX)
}

impl FromRequest<Arc<Service>> for Whole {
    type Rejection = Problem;

    async fn from_request(request: Request, service: &Arc<Service>) -> Result<Self, Problem> {
        let (limit, patience) = (service.settings.max_body_bytes, service.settings.body_timeout);
        if declared_length(&request) > limit {
            return Err(refuse(request, too_large(limit, ""), patience));
        }
        let mut body = request.into_body().into_data_stream();
        let read = async move {
            let mut whole = Vec::new();
            while let Some(piece) = next_piece(&mut body).await? {
                if whole.len() + piece.len() > limit {
                    discard(body, patience);
                    return Err(too_large(limit, ""));
                }
                whole.extend_from_slice(&piece);
            }
            Ok(Self(whole))
        };
        tokio::time::timeout(patience, read).await.unwrap_or_else(|_| Err(too_slow()))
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
