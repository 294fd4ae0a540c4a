//! One function for each calculation, from a document to its response. Units in the docs are the metric ones.

pub mod cable;
mod cable_load;
pub mod capacitance;
mod components;
pub mod earthing_study;
pub mod exposure;
mod field_points;
pub mod fields;
pub mod impedance;
pub mod induced_voltage;
pub mod line;
pub mod phasing;
pub mod sweep;
pub mod two_port;
mod typical;
