//! What the audit must know about each radio besides the PPDUs: the rows of `radios.csv`.

use super::format::Table;
use super::{Device, TraceSink};
use crate::airtime::{Edca, LinkTiming};
use crate::network::Network;

/// One line per fact. A run folder need not have it.
pub const RADIOS: Table = Table {
    file: "radios.csv",
    columns: &["time_ns", "link", "device", "fact", "value"],
};

/// What a [`RadioFact`] says, and so what its value is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fact {
    /// From now on, the idle nanoseconds that must precede a TXOP.
    Aifs,
    /// The same for a beacon.
    Pifs,
    /// The link has moved to this channel.
    Channel,
    /// The station belongs to the AP with this number.
    Joined,
    /// The station belongs to no AP.
    Left,
    /// As the device starts to send, it has not sensed the PPDU that ends at this time.
    Unsensed,
    /// It senses that PPDU, but is not receiving it.
    Undecoded,
    /// An NSTR station has decoded the PPDU that ends at this time, which came from a wider or
    /// overlapping channel.
    Overheard,
    /// The AP's trigger frame that ends at this time requires carrier sense.
    SensingTrigger,
    /// A restart of one of the device's MediumSyncDelay timers does not renew its attempts.
    KeepsAttempts,
    /// This is the primary link of a mobile AP.
    Primary,
}

/// Something about one link of one device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RadioFact {
    /// When.
    pub time_ns: u64,
    /// On which link.
    pub link: u8,
    /// In which device.
    pub device: Device,
    /// What.
    pub fact: Fact,
    /// See [`Fact`].
    pub value: u64,
}

/// Gives `sink` the facts of a network in which everybody hears everybody. They come from the
/// network alone, so that the engine has no say in what it is held to.
pub fn describe_ideal(network: &Network, sink: &mut dyn TraceSink) {
    let bsss = (0..network.bsss.len()).chain(network.stations.iter().map(|station| station.bss));
    for (device, bss) in network.devices().into_iter().zip(bsss) {
        let flows = network.streams.iter().map(|stream| network.flow_of(stream));
        let flows: Vec<_> = flows
            .filter(|flow| [flow.sender, flow.receiver].contains(&device.name))
            .collect();
        for link in &device.links {
            let config = &network.links[usize::from(link.id)];
            let timing = LinkTiming::new(config);
            let aifsn = flows
                .iter()
                .map(|flow| Edca::new(flow.category, config).aifsn)
                .min();
            let role = match device.name {
                Device::Ap(_) => (Fact::Pifs, timing.pifs_ns()),
                _ => (Fact::Joined, bss as u64),
            };
            let aifs = (Fact::Aifs, timing.aifs_ns(aifsn.unwrap_or(1)));
            let keeps = device.nstr.is_some() && !network.rules.sync_renew;
            let keeps = keeps.then_some((Fact::KeepsAttempts, 0));
            for (fact, value) in [aifs, role].into_iter().chain(keeps) {
                sink.radio_fact(&RadioFact {
                    time_ns: 0,
                    link: link.id,
                    device: device.name,
                    fact,
                    value,
                });
            }
        }
    }
}
