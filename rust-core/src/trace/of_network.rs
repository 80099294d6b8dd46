//! What a trace calls the devices and the queues of a network.

use super::{Device, DeviceInfo, DeviceLink, Flow, NstrPair};
use crate::network::{Network, Station, StationKind, Stream};

impl Station {
    /// Its name in a trace.
    pub fn device(&self) -> Device {
        match self.kind {
            StationKind::Nstr => Device::Mld(self.number),
            StationKind::Str => Device::Str(self.number),
            StationKind::Emlsr => Device::Emlsr(self.number),
            StationKind::Legacy => Device::Sld(self.number),
        }
    }
}

impl Network {
    /// Its APs and then its stations. A trace numbers their links as the network does.
    pub fn devices(&self) -> Vec<DeviceInfo> {
        let device = |name, links: &[u8], pair: Option<[u8; 2]>| DeviceInfo {
            name,
            links: links.iter().copied().map(DeviceLink::of_only_ap).collect(),
            nstr: pair.map(|links| NstrPair {
                links,
                limits: self.nstr,
            }),
        };
        let aps = (0..).zip(&self.bsss);
        let aps = aps.map(|(number, bss)| {
            let is_mobile = self.rules.mobile_ap && number == 0;
            let pair = bss.links.first_chunk().filter(|_| is_mobile);
            device(Device::Ap(number), &bss.links, pair.copied())
        });
        let stations = self.stations.iter().map(|station| {
            let pair = station.nstr.as_ref().map(|nstr| nstr.pair);
            device(station.device(), &station.links, pair)
        });
        aps.chain(stations).collect()
    }

    /// The MAC queue that `stream` goes through.
    pub fn flow_of(&self, stream: &Stream) -> Flow {
        let station = &self.stations[stream.station];
        let (ap, station) = (Device::Ap(station.bss as u32), station.device());
        let (sender, receiver) = if stream.uplink {
            (station, ap)
        } else {
            (ap, station)
        };
        Flow {
            sender,
            receiver,
            category: stream.category,
        }
    }
}
