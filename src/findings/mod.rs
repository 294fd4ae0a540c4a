//! What a request is told: problems, warnings and assumptions, and the budget that its work must fit.

pub mod job;
pub mod memory;
pub mod pointer;
pub mod problem;
pub mod report;
pub mod warnings;
pub mod wording;
pub mod work;
