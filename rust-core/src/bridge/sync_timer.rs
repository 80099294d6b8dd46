//! The NSTR limits and the medium sync timer, as C++ sees them.

use super::ffi::Limits;
use crate::scenario::NstrLimits;

pub use crate::medium_sync::MediumSync as SyncTimer;

/// Copies the fields that the two types share.
macro_rules! convert_limits {
    ($from:expr => $to:ident) => {
        $to {
            interference: $from.interference,
            start_tolerance_ns: $from.start_tolerance_ns,
            end_tolerance_ns: $from.end_tolerance_ns,
            sync_threshold_ns: $from.sync_threshold_ns,
            sync_delay_ns: $from.sync_delay_ns,
            sync_energy_dbm: $from.sync_energy_dbm,
            sync_attempts: $from.sync_attempts,
            sync_rts: $from.sync_rts,
        }
    };
}

impl From<&NstrLimits> for Limits {
    fn from(limits: &NstrLimits) -> Limits {
        convert_limits!(limits => Limits)
    }
}

impl From<&Limits> for NstrLimits {
    fn from(limits: &Limits) -> NstrLimits {
        convert_limits!(limits => NstrLimits)
    }
}

pub fn default_limits() -> Limits {
    Limits::from(&NstrLimits::default())
}

pub fn new_sync_timer(limits: &Limits, renews: bool) -> Box<SyncTimer> {
    Box::new(SyncTimer::new(&limits.into()).renewing(renews))
}
