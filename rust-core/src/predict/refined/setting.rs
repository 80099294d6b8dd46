//! The scenario as the model sees it: counts, windows, and durations in slots.

use crate::airtime::{
    BEACON_INTERVAL_NS, DataRate, Edca, Format, LinkTiming, MAX_PPDU_NS, RETRY_LIMIT,
};
use crate::predict::PredictError;
use crate::predict::domain::data_rate;
use crate::scenario::{LinkConfig, Scenario};

/// Backoff stages: the first attempt and each retry before the window resets.
pub(super) const STAGES: usize = RETRY_LIMIT as usize + 1;

/// A device senses a PPDU this long after it starts.
const SENSING_NS: u64 = 4_000;

pub(super) struct Setting<'a> {
    pub scenario: &'a Scenario,
    pub links: [Link; 2],
    /// NSTR stations that contend.
    pub nstr_senders: u32,
    /// The PPDUs of a synchronous start, which are padded to one length.
    pub sync_ppdu: f64,
}

pub(super) struct Link {
    /// Legacy and STR stations that contend. Nothing on the other link holds them back.
    pub free_senders: u32,
    pub ap_sends: bool,
    /// The number of counter values at each stage.
    pub windows: [usize; STAGES],
    /// A full A-MPDU to or from a legacy station, if the link has one.
    pub legacy: Option<Exchange>,
    /// A full A-MPDU to or from a multi-link station.
    pub multi_link: Exchange,
    /// The mean exchange of a station that is not NSTR.
    pub free: Exchange,
    /// The MPDUs left for this link when the other has taken its own from the Block Ack window.
    pub second_mpdus: u32,
    pub aifs: f64,
    /// How many slots before its first boundary the other link's counters see this link idle.
    pub idle_lead: i32,
    /// How many boundaries a sender misses while it waits in vain for a response.
    pub timeout: usize,
    pub beacon: f64,
    /// How many slots before the first boundary a beacon starts.
    pub beacon_lead: i32,
    pub beacon_interval: f64,
    pub slot_ns: f64,
    eht_rate: DataRate,
}

/// A data PPDU and its response.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exchange {
    pub mpdus: f64,
    pub ppdu: f64,
    /// SIFS and the acknowledgement.
    pub response: f64,
}

impl Exchange {
    /// The mean of this exchange and `other`, which has the weight `share`.
    pub fn mixed(self, other: Exchange, share: f64) -> Exchange {
        let mix = |this: f64, that: f64| this + share * (that - this);
        Exchange {
            mpdus: mix(self.mpdus, other.mpdus),
            ppdu: mix(self.ppdu, other.ppdu),
            response: mix(self.response, other.response),
        }
    }
}

impl Setting<'_> {
    pub fn new(scenario: &Scenario) -> Result<Setting<'_>, PredictError> {
        let mut links = [
            Link::new(scenario, &scenario.links[0])?,
            Link::new(scenario, &scenario.links[1])?,
        ];
        let full = links.each_ref().map(|link| link.multi_link.mpdus as u32);
        for (index, link) in links.iter_mut().enumerate() {
            link.second_mpdus = full[index].min(scenario.block_ack_window - full[1 - index]);
        }
        Ok(Setting {
            scenario,
            nstr_senders: scenario.mld * u32::from(scenario.direction.has_uplink()),
            sync_ppdu: links[0].multi_link.ppdu.max(links[1].multi_link.ppdu),
            links,
        })
    }

    /// The MPDUs of a PPDU on `link` that must end with another in `slots`.
    pub fn aligned_mpdus(&self, link: usize, slots: f64) -> u32 {
        let link = &self.links[link];
        let room_ns = (slots * link.slot_ns) as u64 + self.scenario.nstr.end_tolerance_ns;
        link.eht_rate
            .mpdus_within(room_ns, self.scenario.payload_bytes)
            .min(link.second_mpdus)
    }

    /// The least time, in slots, that such a PPDU needs.
    pub fn shortest_aligned(&self, link: usize) -> f64 {
        let link = &self.links[link];
        let one_mpdu_ns = link.eht_rate.ampdu_ns(1, self.scenario.payload_bytes);
        one_mpdu_ns.saturating_sub(self.scenario.nstr.end_tolerance_ns) as f64 / link.slot_ns
    }
}

impl Link {
    fn new(scenario: &Scenario, config: &LinkConfig) -> Result<Link, PredictError> {
        let timing = LinkTiming::new(config);
        let edca = Edca::new(scenario.access_categories[0], config);
        let slots = |duration_ns: u64| duration_ns as f64 / timing.slot_ns as f64;
        let exchange = |format: Format| {
            let rate = data_rate(format, config)?;
            let fitting = rate.mpdus_within(MAX_PPDU_NS, scenario.payload_bytes);
            let mpdus = scenario.ampdu.min(fitting);
            let response_ns = timing.response_ns(format, mpdus, scenario.block_ack_window);
            Ok(Exchange {
                mpdus: f64::from(mpdus),
                ppdu: slots(rate.ampdu_ns(mpdus, scenario.payload_bytes)),
                response: slots(timing.sifs_ns + response_ns),
            })
        };
        let multi_link = exchange(Format::Eht)?;
        let legacy = (config.sld > 0).then(|| exchange(Format::He)).transpose()?;
        let free_stations = config.sld + scenario.str_mld;
        let aifs_ns = timing.aifs_ns(edca.aifsn);
        Ok(Link {
            free_senders: free_stations * u32::from(scenario.direction.has_uplink()),
            ap_sends: scenario.direction.has_downlink() && free_stations + scenario.mld > 0,
            windows: std::array::from_fn(|stage| edca.window_after(stage as u32) as usize + 1),
            legacy,
            multi_link,
            free: legacy.map_or(multi_link, |legacy| {
                legacy.mixed(
                    multi_link,
                    f64::from(scenario.str_mld) / f64::from(free_stations),
                )
            }),
            second_mpdus: 0,
            aifs: slots(aifs_ns),
            idle_lead: slots(aifs_ns + SENSING_NS).round() as i32 - 1,
            timeout: slots(timing.response_timeout_ns).round() as usize,
            beacon: slots(timing.beacon_ns),
            beacon_lead: edca.aifsn as i32 - 1,
            beacon_interval: slots(BEACON_INTERVAL_NS),
            slot_ns: timing.slot_ns as f64,
            eht_rate: data_rate(Format::Eht, config)?,
        })
    }
}
