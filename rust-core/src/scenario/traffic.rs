//! Which flows exist and how they offer packets.

use serde::{Deserialize, Serialize};

/// Which way packets flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Direction {
    /// Stations to the AP.
    Ul,
    /// The AP to stations.
    Dl,
    /// Both.
    Both,
}

impl Direction {
    /// Whether stations send.
    pub fn has_uplink(self) -> bool {
        self != Direction::Dl
    }

    /// Whether the AP sends.
    pub fn has_downlink(self) -> bool {
        self != Direction::Ul
    }
}

/// How one flow offers packets.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", tag = "kind")]
pub enum Traffic {
    /// Its queue is always full.
    Saturated,
    /// At even intervals.
    Constant {
        /// Offered payload.
        load_mbps: f64,
    },
    /// At exponential intervals.
    Poisson {
        /// Mean offered payload.
        load_mbps: f64,
    },
}

/// An EDCA access category.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum AccessCategory {
    /// Best effort.
    Be,
    /// Background.
    Bk,
    /// Video.
    Vi,
    /// Voice.
    Vo,
}
