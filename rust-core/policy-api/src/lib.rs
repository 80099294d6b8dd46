//! Channel-access policies for Wi-Fi 7 NSTR multi-link operation.
//!
//! A policy is a pure state machine. The simulator tells it what a device sees, and it answers
//! with what the device does.
//!
//! ```
//! use nstr_policy::{Decision, Definition, Params, Policy, Rng, StationAction, StationView};
//!
//! struct Alone;
//!
//! impl Policy for Alone {
//!     fn station_access(&mut self, view: &StationView, _: &mut Rng) -> Decision<StationAction> {
//!         if view.may_send() { StationAction::SendAlone } else { StationAction::Redraw }.into()
//!     }
//! }
//!
//! impl Definition for Alone {
//!     const NAME: &'static str = "alone";
//!     const SUMMARY: &'static str = "Sends on whichever link wins.";
//!     const KEEPS_TO_STANDARD: bool = true;
//!
//!     fn new(_: &mut Params) -> Self {
//!         Alone
//!     }
//! }
//!
//! nstr_policy::export_policy!(Alone);
//! ```

pub mod abi;
mod action;
mod controls;
mod params;
mod policy;
mod rng;
mod rules;
#[doc(hidden)]
pub mod sources;
mod traffic;
mod view;

pub use action::{Adjustment, ApAction, Decision, HoldAction, StationAction};
pub use controls::{Controls, Metric, Metrics};
pub use params::{ParamInfo, Params, configure, declared_params};
pub use policy::{Definition, Policy};
pub use rng::Rng;
pub use traffic::{Category, Heard, Queue};
pub use view::{Activity, ApView, Destination, Link, LinkView, Outcome, StationView};
