//! Channel-access policies for Wi-Fi 7 NSTR multi-link operation.
//!
//! A policy is a pure state machine. The simulator tells it what a device sees, and it answers
//! with what the device does.

mod action;
mod policy;
mod rng;
mod view;

pub use action::{Adjustment, ApAction, Decision, HoldAction, StationAction};
pub use policy::Policy;
pub use rng::Rng;
pub use view::{Activity, ApView, Destination, Link, LinkView, Outcome, StationView};
