//! One MAC queue: the packets of one access category from one device to another.

use super::ids::{ContenderId, RadioId};
use super::queue::Queue;
use super::reordering::Reordering;
use crate::airtime::{DataRate, Format, LinkTiming, MAX_PPDU_NS};
use crate::network::{MAX_LINKS, Mac};
use crate::scenario::LinkConfig;
use crate::trace::Flow;

/// A PPDU that may be padded stays half of the longest symbol below the limit.
pub const MAX_PADDED_PPDU_NS: u64 = MAX_PPDU_NS - 8_000;

pub struct FlowState {
    pub id: Flow,
    pub queue: Queue,
    pub reordering: Reordering,
    /// The saturated streams among those that feed it.
    pub saturated: Vec<usize>,
    /// By link, on those of its station.
    pub routes: [Option<Route>; MAX_LINKS],
    /// The sender of each route, and some again, so that all can be checked without a loop.
    pub senders: [ContenderId; MAX_LINKS],
    /// Its category on each of the sender's links, whether or not it can go there.
    pub contenders: Vec<ContenderId>,
}

impl FlowState {
    #[inline]
    pub fn route(&self, link: u8) -> &Route {
        let route = self.routes[usize::from(link)].as_ref();
        route.expect("a flow is sent only on its station's links")
    }
}

/// How a flow's data goes over one link.
#[derive(Clone, Copy, Debug)]
pub struct Route {
    pub sender: ContenderId,
    pub receiver: RadioId,
    pub format: Format,
    pub streams: u8,
    pub rate: DataRate,
    pub ack_ns: u64,
    pub block_ack_ns: u64,
    /// The largest A-MPDU.
    most_bytes: u32,
}

impl Route {
    /// `link` has the station's own MCS and streams.
    pub fn new(
        sender: ContenderId,
        receiver: RadioId,
        format: Format,
        link: &LinkConfig,
        mac: &Mac,
    ) -> Route {
        let rate = DataRate::new(format, link).expect("a valid network has every station's rate");
        let timing = LinkTiming::new(link);
        Route {
            sender,
            receiver,
            format,
            streams: link.streams as u8,
            rate,
            ack_ns: timing.ack_ns,
            block_ack_ns: timing.block_ack_ns(format, mac.block_ack_window),
            most_bytes: mac.ampdu_bytes.min(rate.psdu_bytes_within(MAX_PPDU_NS)) as u32,
        }
    }

    /// The largest A-MPDU in a PPDU of at most `limit_ns`.
    #[inline]
    pub fn ampdu_bytes_within(&self, limit_ns: u64) -> u32 {
        self.mpdu_bytes_within(limit_ns).min(self.most_bytes)
    }

    /// The same for one MPDU, which the limit of an A-MPDU does not bind.
    #[inline]
    pub fn mpdu_bytes_within(&self, limit_ns: u64) -> u32 {
        match limit_ns {
            MAX_PPDU_NS.. => u32::MAX,
            _ => self.rate.psdu_bytes_within(limit_ns) as u32,
        }
    }
}
