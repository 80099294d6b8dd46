//! What a simulator's process is asked to do.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::NetworkSpec;
use crate::scenario::RunRequest;

/// One run of one network. It reaches the process that runs it as a JSON file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NetworkRequest {
    /// What to simulate. Each of its policies can be loaded.
    pub network: NetworkSpec,
    /// Seeds every random choice of the run.
    pub seed: u64,
    /// An existing folder that receives the run's files.
    pub folder: PathBuf,
    /// Whether ns-3 also writes its packet captures there.
    pub pcap: bool,
    /// Whether ns-3 also writes its ASCII Wi-Fi trace there.
    pub ascii: bool,
}

impl NetworkRequest {
    /// Reads one, or a [`RunRequest`].
    pub fn from_json(text: &[u8]) -> serde_json::Result<NetworkRequest> {
        let fields: serde_json::Value = serde_json::from_slice(text)?;
        if fields.get("network").is_some() {
            return serde_json::from_value(fields);
        }
        let request: RunRequest = serde_json::from_value(fields)?;
        Ok(NetworkRequest {
            network: request.scenario.into(),
            seed: request.seed,
            folder: request.folder,
            pcap: request.pcap,
            ascii: request.ascii,
        })
    }
}
