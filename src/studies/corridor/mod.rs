//! What the earthing study and the earth fault both tell of a solved corridor.

pub mod along;
pub mod earthings;
pub mod towers;
