//! The service, the library and the command line, tested from outside.

mod harness;

mod batch;
mod bounds;
mod cable;
mod cases;
mod closed_forms;
mod command_line;
mod conductors;
mod docs;
mod drawing;
mod earthing_study;
mod export;
mod extremes;
mod fields;
mod http;
mod import;
mod input;
mod line;
mod openapi;
mod properties;
mod released;
mod sweep;
