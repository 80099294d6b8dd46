//! Figures over all the runs of a point. Runs are independent of each other, and packets are not,
//! so every interval comes from how the runs differ.

#[cfg(test)]
mod coverage;
mod delivery;
mod measured;
mod percentile;

pub(crate) use delivery::{Delivery, GroupFlow, Quantity, by_class, by_group};
pub(crate) use measured::Measured;
pub use percentile::Doubts;
pub(crate) use percentile::{FEWEST_BEYOND, MATERIAL_RISE, RunDelays, percentile};
