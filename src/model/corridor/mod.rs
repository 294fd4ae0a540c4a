//! The checked model of a corridor: a line along its route, with towers, pipelines and earthings.

pub mod earthings;
pub mod fault;
pub mod network;
mod parts;
pub mod pipelines;
mod towers;
