//! What a run depends on, so that a stale one is never reused.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::PathBuf;
use std::sync::OnceLock;

use anyhow::{Context, Result};
use nstr_core::network::NetworkSpec;
use nstr_core::policy;
use nstr_core::trace::Engine;
use sha2::{Digest, Sha256};

/// On Linux this stays the running program, even once its file has been replaced.
const RUNNING_PROGRAM: &str = "/proc/self/exe";

/// The version of each policy, by its name in the network.
pub(super) type PolicyVersions = BTreeMap<String, String>;

/// The release of ns-3 that this program runs, if it was built with one.
pub fn ns3_version() -> Option<&'static str> {
    #[cfg(feature = "ns3")]
    return Some(nstr_ns3::version());
    #[cfg(not(feature = "ns3"))]
    None
}

/// The file from which to start this very program again.
pub(super) fn own_program() -> PathBuf {
    let path = std::env::current_exe().ok().filter(|path| path.exists());
    path.unwrap_or_else(|| RUNNING_PROGRAM.into())
}

/// A hash of this program. A version number would miss an edit between releases.
pub(super) fn build_id() -> Result<&'static str> {
    static ID: OnceLock<String> = OnceLock::new();
    if let Some(id) = ID.get() {
        return Ok(id);
    }
    let mut hasher = Sha256::new();
    File::open(own_program())
        .and_then(|mut program| std::io::copy(&mut program, &mut hasher))
        .context("cannot read nstr's own program file")?;
    Ok(ID.get_or_init(|| format!("{:x}", hasher.finalize())))
}

pub(super) fn policy_versions(network: &NetworkSpec) -> Result<PolicyVersions> {
    let mut versions = PolicyVersions::new();
    for spec in network.policies() {
        let loaded = policy::load(spec)?;
        let known = versions.entry(spec.name.clone()).or_default();
        // One policy has several versions if its groups give it different files.
        if !known.split("; ").any(|version| version == loaded.version()) {
            *known += if known.is_empty() { "" } else { "; " };
            *known += loaded.version();
        }
    }
    Ok(versions)
}

/// Sixteen hexadecimal digits that change with anything but the seed that could change a run.
pub(super) fn fingerprint(
    network: &NetworkSpec,
    engine: Engine,
    policies: &PolicyVersions,
    build: &str,
) -> Result<String> {
    let everything = serde_json::to_vec(&(network, engine, policies, build, ns3_version()))?;
    Ok(format!("{:.16x}", Sha256::digest(everything)))
}
