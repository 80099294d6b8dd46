//! How much of a link the offered loads need.

use super::{Network, Pattern, RateControl, Stream};
use crate::airtime::{DataRate, Edca, Format, LinkTiming, MAX_PPDU_NS};

impl Network {
    /// The share of `link`'s time that its stations' loads take in full A-MPDUs, if none of them
    /// uses another link. `None` where a load or a rate is not steady, or not known in advance.
    pub(super) fn offered_share(&self, link: u8) -> Option<f64> {
        let rates_are_known = self.channel.is_ideal()
            && self.mac.rate_control == RateControl::Fixed
            && self.mac.txop_limit_us == 0;
        let is_on_link = |it: &&Stream| self.stations[it.station].links.contains(&link);
        let streams = rates_are_known.then_some(&self.streams)?.iter();
        (streams.filter(is_on_link))
            .map(|stream| self.share_of(stream, link))
            .sum()
    }

    fn share_of(&self, stream: &Stream, link: u8) -> Option<f64> {
        let (Pattern::Constant { load_mbps }
        | Pattern::Poisson { load_mbps }
        | Pattern::XrVideo { load_mbps, .. }) = stream.pattern
        else {
            return None;
        };
        let config = self.link_of(&self.stations[stream.station], link);
        let rate = DataRate::new(Format::Eht, &config)?;
        let in_time = rate.mpdus_within(MAX_PPDU_NS, stream.payload_bytes);
        let packets = self.ampdu_packets(stream).min(in_time).max(1);
        let (timing, edca) = (
            LinkTiming::new(&config),
            Edca::new(stream.category, &config),
        );
        let exchange_ns = timing.aifs_ns(edca.aifsn + edca.cw_min / 2)
            + rate.ampdu_ns(packets, stream.payload_bytes)
            + timing.sifs_ns
            + timing.response_ns(Format::Eht, packets, self.mac.block_ack_window);
        let bits = 8.0 * f64::from(packets * stream.payload_bytes);
        Some(load_mbps * 1e6 / bits * exchange_ns as f64 / 1e9)
    }
}
