//! The HTTP service: thin routes over the studies, and the bounds around them. It knows no physics.

mod batch;
mod body;
mod declarations;
mod gzip;
mod log;
mod metrics;
mod observe;
pub mod openapi;
mod pool;
mod query;
mod reply;
mod router;
mod routes;
pub mod server;
mod service;
pub mod settings;
mod site;
mod stall;
mod upload;
