//! What a request is told: problems, warnings and assumptions, and the budget that its work must fit.

pub mod job;
pub mod pointer;
pub mod problem;
pub mod report;
pub mod wording;
