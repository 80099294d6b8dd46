//! The limits that IEEE 802.11be, clause 35.3.16, puts on an NSTR link pair.

use serde::{Deserialize, Serialize};

/// Each limit is a setting, because not every value could be checked against the standard.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct NstrLimits {
    /// Whether sending on one link blinds the other.
    pub interference: bool,
    /// The starts of a synchronous start lie at most this far apart.
    pub start_tolerance_ns: u64,
    /// Overlapping PPDUs that ask for a response end at most this far apart.
    pub end_tolerance_ns: u64,
    /// A link that is deaf for longer has lost medium synchronisation.
    pub sync_threshold_ns: u64,
    /// The MediumSyncDelay timer; 0 turns recovery off.
    pub sync_delay_ns: u64,
    /// Energy-detect threshold while the timer runs.
    pub sync_energy_dbm: f64,
    /// TXOP attempts allowed while the timer runs; 0 means any number.
    pub sync_attempts: u32,
    /// Whether such an attempt starts with RTS.
    pub sync_rts: bool,
}

impl Default for NstrLimits {
    fn default() -> Self {
        NstrLimits {
            interference: true,
            start_tolerance_ns: 4_000,
            end_tolerance_ns: 8_000,
            sync_threshold_ns: 72_000,
            sync_delay_ns: 5_484_000,
            sync_energy_dbm: -72.0,
            sync_attempts: 1,
            sync_rts: true,
        }
    }
}
