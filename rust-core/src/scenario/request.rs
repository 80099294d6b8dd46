//! What a simulator's process is asked to do.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Scenario;

/// One run of one scenario. It reaches the process that runs it as a JSON file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RunRequest {
    /// What to simulate. It has passed validation, and each policy can be loaded.
    pub scenario: Scenario,
    /// Seeds every random choice of the run.
    pub seed: u64,
    /// An existing folder that receives the run's files.
    pub folder: PathBuf,
    /// Whether ns-3 also writes its packet captures there.
    #[serde(default)]
    pub pcap: bool,
    /// Whether ns-3 also writes its ASCII Wi-Fi trace there.
    #[serde(default)]
    pub ascii: bool,
}
