//! The core of nstr: everything that decides or predicts, and nothing that needs ns-3.

pub mod airtime;
mod bridge;
mod busy_meter;
pub mod fast;
pub mod medium_sync;
#[doc(hidden)]
pub mod network;
pub mod policy;
pub mod predict;
pub mod scenario;
mod sharing;
#[doc(hidden)]
pub mod text;
pub mod trace;
#[doc(hidden)]
pub mod traffic;
