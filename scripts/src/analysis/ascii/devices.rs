//! Learns which device owns which address, since every PHY also lists what it only overheard.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use anyhow::Result;

use crate::trace::ascii::{Address, AsciiFile, Record, read_in_order};

struct Owner {
    device: String,
    link: Option<u8>,
    /// The first address learned for the device. It stands for all of them.
    identity: Address,
}

#[derive(Default)]
pub(super) struct Devices {
    owners: BTreeMap<Address, Owner>,
    /// Whether devices share a file, which ns-3 fills from each device's first PHY only.
    pub is_shared: bool,
    /// From the first line to the last.
    pub traced_s: Option<RangeInclusive<f64>>,
    /// From the first line with unicast data to the last.
    pub data_s: Option<RangeInclusive<f64>>,
}

impl Devices {
    /// Reads the files of one device, or one file that devices share.
    pub(super) fn learn(&mut self, files: &[AsciiFile]) -> Result<()> {
        let mut last_addressee = BTreeMap::new();
        read_in_order(files, |record| {
            let Some(first) = record.mpdus().next().transpose()? else {
                return Ok(());
            };
            self.is_shared |= record.shared_device.is_some();
            widen(&mut self.traced_s, record.time_s);
            let addressee = first.receiver.filter(|address| !address.is_group());
            if first.data.is_some() && addressee.is_some() {
                widen(&mut self.data_s, record.time_s);
            }
            let phy = (record.file, record.shared_device.clone());
            let can_be_answered = !record.is_sent && first.data.is_some();
            let asked = last_addressee.insert(phy, addressee.filter(|_| can_be_answered));
            // A device that only receives shows its address by the data that it acknowledges.
            let answered = asked.flatten().filter(|_| first.is_acknowledgement);
            match first.transmitter.or(answered).filter(|_| record.is_sent) {
                Some(address) => self.claim(address, record, &files[record.file]),
                None => Ok(()),
            }
        })
    }

    fn claim(&mut self, address: Address, record: &Record, file: &AsciiFile) -> Result<()> {
        let device = record.shared_device.as_deref().unwrap_or(&file.device);
        match self.owner(address) {
            Some(owner) if owner == device => return Ok(()),
            Some(owner) => {
                return Err(record.error(format_args!(
                    "{device} uses {address}, and so does {owner}; keep each trace in its own folder"
                )));
            }
            None => {}
        }
        let known = self.owners.values().find(|owner| owner.device == device);
        let owner = Owner {
            device: device.to_owned(),
            link: file.link,
            identity: known.map_or(address, |known| known.identity),
        };
        self.owners.insert(address, owner);
        Ok(())
    }

    /// The traced device that has `address`.
    pub(super) fn owner(&self, address: Address) -> Option<&str> {
        Some(&self.owners.get(&address)?.device)
    }

    /// The same for all addresses of a traced device.
    pub(super) fn identity(&self, address: Address) -> Address {
        (self.owners.get(&address)).map_or(address, |owner| owner.identity)
    }

    pub(super) fn name(&self, address: Address) -> String {
        (self.owner(address)).map_or_else(|| address.to_string(), str::to_owned)
    }

    pub(super) fn link(&self, address: Address) -> Option<u8> {
        self.owners.get(&address)?.link
    }
}

fn widen(span_s: &mut Option<RangeInclusive<f64>>, time_s: f64) {
    let (start_s, end_s) = span_s
        .take()
        .map_or((time_s, time_s), |span| span.into_inner());
    *span_s = Some(start_s.min(time_s)..=end_s.max(time_s));
}
