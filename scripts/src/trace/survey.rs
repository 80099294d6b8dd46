//! What a `ppdus.csv` tells about its run when there is no `run.json`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::Result;
use nstr_core::scenario::NstrLimits;
use nstr_core::trace::format::PPDUS;
use nstr_core::trace::{Device, DeviceInfo, DeviceLink, Engine, NstrPair, RunInfo, Window};

use super::records::{self, BASIC_PPDU_COLUMNS};
use super::roster::check_number;
use super::table::TableReader;

/// The run as far as its PPDUs show it. The engine and the seed mean nothing.
pub(super) fn survey(path: &Path) -> Result<RunInfo> {
    let mut rows = TableReader::open(path, PPDUS, BASIC_PPDU_COLUMNS, None)?;
    let mut links_seen = BTreeMap::<Device, BTreeSet<u8>>::new();
    let mut window = None;
    while rows.advance()? {
        let ppdu = records::ppdu(&mut rows)?;
        let window = window.get_or_insert(Window {
            start_ns: ppdu.start_ns,
            end_ns: ppdu.end_ns,
        });
        window.end_ns = window.end_ns.max(ppdu.end_ns);
        for name in [ppdu.sender, ppdu.receiver] {
            check_number(name).map_err(|reason| rows.error(reason))?;
            links_seen.entry(name).or_default().insert(ppdu.link);
        }
    }
    let window = window.ok_or_else(|| rows.error("the trace is empty: it has only a header"))?;
    links_seen.remove(&Device::Broadcast);
    let devices = links_seen.into_iter().map(|(name, mut links)| {
        // A multi-link device may have been silent on one of its links.
        for link in [0, 1] {
            if !matches!(name, Device::Sld(_)) && links.len() < 2 {
                links.insert(link);
            }
        }
        let lowest = Vec::from_iter(links.iter().copied().take(2));
        DeviceInfo {
            name,
            links: links.into_iter().map(DeviceLink::of_only_ap).collect(),
            nstr: matches!(name, Device::Mld(_)).then(|| NstrPair {
                links: [lowest[0], lowest[1]],
                limits: NstrLimits::default(),
            }),
        }
    });
    Ok(RunInfo::new(Engine::Ns3, 0, window, devices.collect()))
}
