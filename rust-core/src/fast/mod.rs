//! An event-driven MAC simulator that runs the same policies as ns-3.

pub mod placement;
