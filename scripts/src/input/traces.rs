//! Checks the traces that flows replay, and makes each part of what its network is.

use anyhow::Result;
use nstr_core::network::NetworkSpec;
use nstr_core::traffic::check_trace;

use super::settings::Settings;

/// Reads each trace of `network` whole, and gives its flow the full path and the file's hash.
pub(super) fn pin_traces(network: &mut NetworkSpec, settings: &Settings) -> Result<()> {
    for group in &mut network.stations {
        for flow in &mut group.flows {
            let Some(file) = &mut flow.file else { continue };
            let key = format!("stations.{}.flows.{}.file", group.name, flow.name);
            let payload_bytes = flow.payload_bytes.unwrap_or(network.cell.payload_bytes);
            let sha256 =
                check_trace(file, payload_bytes).map_err(|error| settings.fault(&key, error))?;
            flow.file_sha256 = Some(sha256);
            // A run may start in another folder, as under Slurm.
            *file = std::path::absolute(&file)?;
        }
    }
    Ok(())
}
