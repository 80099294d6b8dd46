//! The scenario as the model sees it: counts, windows, and durations in slots.

use super::scheme::Scheme;
use super::spell::{Sender, Spell};
use crate::airtime::{
    BEACON_INTERVAL_NS, DataRate, Edca, Format, LinkTiming, MAX_PPDU_NS, RETRY_LIMIT,
};
use crate::predict::PredictError;
use crate::predict::domain::data_rate;
use crate::scenario::{LinkConfig, Scenario};

/// Backoff stages: the first attempt and each retry before the window resets.
pub(super) const STAGES: usize = RETRY_LIMIT as usize + 1;

/// A figure for each backoff stage.
pub(super) type PerStage = [f64; STAGES];

/// A device senses a PPDU this long after it starts.
pub(super) const SENSING_NS: u64 = 4_000;

pub(super) struct Setting<'a> {
    pub scenario: &'a Scenario,
    pub scheme: Scheme,
    pub links: [Link; 2],
    /// NSTR stations that start on both links at once, as under `wait`.
    pub pair_senders: u32,
    /// The PPDUs of a synchronous start, which are padded to one length.
    pub sync_ppdu: f64,
    /// Whether the links are alike, so that half of the states stand for their mirror images.
    pub symmetric: bool,
    /// The wider of the links' first windows.
    pub first_window: usize,
    /// For how many slots the NSTR stations' counters are followed; then their hazard stays.
    pub race_length: usize,
}

#[derive(PartialEq)]
pub(super) struct Link {
    /// Legacy and STR stations that contend. Nothing on the other link holds them back.
    pub free_senders: u32,
    /// The share of legacy stations among those.
    pub legacy_share: f64,
    /// NSTR stations that contend for this link by itself.
    pub lone_senders: u32,
    pub ap_sends: bool,
    /// Whether the AP has frames for NSTR stations that it may send here.
    pub serves_nstr: bool,
    /// The number of counter values at each stage.
    pub windows: [usize; STAGES],
    /// The chance that a fresh counter has expired after 0, 1, 2, … boundaries.
    pub fresh: Vec<PerStage>,
    /// The same for a counter met at a random boundary while it is drawn again and again.
    pub running: Vec<PerStage>,
    /// A full A-MPDU to or from a legacy station, if the link has one.
    pub legacy: Option<Exchange>,
    /// A full A-MPDU to or from a multi-link station.
    pub multi_link: Exchange,
    /// The mean exchange of a station that is not NSTR.
    pub free: Exchange,
    /// The MPDUs left for this link when the other has taken its own from the Block Ack window.
    pub second_mpdus: u32,
    /// The least time that an aligned PPDU needs.
    pub shortest_aligned: f64,
    /// The time that each further MPDU takes.
    mpdu: f64,
    pub aifs: f64,
    pub sifs: f64,
    /// How long it takes to learn whom a data PPDU is for.
    pub preamble: f64,
    /// From the start of a response until it has told who it is for.
    pub response_addresses: f64,
    /// What RTS and CTS add to the first attempt after a loss of medium sync.
    pub rts: f64,
    /// How long a sender waits in vain for a response.
    pub timeout: f64,
    /// How long a beacon lasts beyond the first boundary, before which it starts.
    pub beacon: f64,
    pub beacon_interval: f64,
    pub slot_ns: f64,
    pub eht_rate: DataRate,
}

/// A data PPDU and its response.
#[derive(Clone, Copy, Debug, PartialEq)]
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
    pub fn new(
        scenario: &Scenario,
        scheme: Scheme,
        gamma: Option<f64>,
    ) -> Result<Setting<'_>, PredictError> {
        let edcas = scenario
            .links
            .map(|link| Edca::new(scenario.access_categories[0], &link));
        let window = edcas[0].cw_min.max(edcas[1].cw_min) as usize + 1;
        let only_nstr_sends = scenario.str_mld == 0
            && scenario.links.iter().all(|link| link.sld == 0)
            && !scenario.direction.has_downlink();
        let race_length = 8 + window * if only_nstr_sends { 8 } else { 2 };
        let mut links = [
            Link::new(scenario, &scenario.links[0], 8 + 8 * window)?,
            Link::new(scenario, &scenario.links[1], 8 + 8 * window)?,
        ];
        let full = links.each_ref().map(|link| link.multi_link.mpdus as u32);
        // Beacons differ a little between bands, which should not make the links unlike.
        let beacon = (links[0].beacon + links[1].beacon) / 2.0;
        for (index, link) in links.iter_mut().enumerate() {
            link.second_mpdus = full[index].min(scenario.block_ack_window - full[1 - index]);
            link.beacon = beacon;
        }
        let senders = scenario.mld * u32::from(scenario.direction.has_uplink());
        let served = scenario.mld > 0 && scenario.direction.has_downlink() && gamma != Some(0.0);
        for (_, link) in (0..)
            .zip(&mut links)
            .filter(|(index, _)| scheme.uses(*index))
        {
            link.lone_senders = senders * u32::from(scheme != Scheme::Wait);
            link.serves_nstr = served;
            link.ap_sends |= served;
        }
        Ok(Setting {
            scenario,
            scheme,
            pair_senders: senders * u32::from(scheme == Scheme::Wait),
            sync_ppdu: links[0].multi_link.ppdu.max(links[1].multi_link.ppdu),
            symmetric: links[0] == links[1] && scenario.links[0].sld == scenario.links[1].sld,
            first_window: window,
            race_length,
            links,
        })
    }

    /// Whether any NSTR station contends for one link by itself.
    pub fn has_lone_senders(&self) -> bool {
        self.links.iter().any(|link| link.lone_senders > 0)
    }

    /// How much later link 1's PPDU ends than link 0's, in an aligned pair that it starts `late_ns`
    /// later.
    pub fn aligned_offset_ns(&self, late_ns: i64) -> i64 {
        let second = usize::from(late_ns >= 0);
        let (visit, joiner) = (&self.links[1 - second], &self.links[second]);
        let visit_ns = (visit.multi_link.ppdu * visit.slot_ns).round() as u64;
        let room_ns = visit_ns.saturating_sub(late_ns.unsigned_abs());
        let overrun_ns = joiner.eht_rate.nearest_ppdu_ns(room_ns) as i64 - room_ns as i64;
        if second == 1 { overrun_ns } else { -overrun_ns }
    }
}

impl Link {
    /// Slots from the start of `spell` to the link's next first boundary.
    pub fn span(&self, spell: Spell) -> f64 {
        let ppdu = match spell.sender {
            Sender::Stations | Sender::Ap => self.free.ppdu,
            Sender::Visit | Sender::Nstr => self.multi_link.ppdu,
            Sender::Beacon => self.beacon,
        };
        ppdu + self.tail(spell)
    }

    /// The same in whole slots, for a step's timeline. The lag moves by the exact span: rounded, it
    /// would drift towards or away from 0, and starved flows would jump with the PPDU's length.
    pub fn whole_span(&self, spell: Spell) -> f64 {
        self.span(spell).round()
    }

    /// The part of that span that follows the PPDU.
    pub fn tail(&self, spell: Spell) -> f64 {
        self.aifs
            + match spell.sender {
                _ if spell.collided() => 0.0,
                Sender::Stations | Sender::Ap => self.free.response,
                Sender::Visit | Sender::Nstr => self.multi_link.response,
                Sender::Beacon => 0.0,
            }
    }

    /// How many boundaries a sender misses after a collision.
    pub fn missed(&self) -> usize {
        self.timeout.round() as usize
    }

    /// The slots that an A-MPDU to or from a multi-link station lasts.
    pub fn eht_ppdu(&self, mpdus: u32, payload_bytes: u32) -> f64 {
        self.eht_rate.ampdu_ns(mpdus, payload_bytes) as f64 / self.slot_ns
    }

    /// The mean MPDUs of a PPDU that must end with another in about `slots`.
    pub fn aligned_mpdus(&self, slots: f64) -> f64 {
        let further = (slots - self.shortest_aligned) / self.mpdu - 0.5;
        (1.0 + further.max(0.0)).min(f64::from(self.second_mpdus))
    }

    fn new(
        scenario: &Scenario,
        config: &LinkConfig,
        boundaries: usize,
    ) -> Result<Link, PredictError> {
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
        let eht_rate = data_rate(Format::Eht, config)?;
        let ampdu = |mpdus| slots(eht_rate.ampdu_ns(mpdus, scenario.payload_bytes));
        let windows = std::array::from_fn(|stage| edca.window_after(stage as u32) as usize + 1);
        let expired = |outlasts: fn(f64, f64) -> f64| {
            let after = |passed| {
                windows.map(|window: usize| {
                    1.0 - outlasts(window.saturating_sub(passed) as f64, window as f64)
                })
            };
            (0..=boundaries).map(after).collect()
        };
        Ok(Link {
            free_senders: free_stations * u32::from(scenario.direction.has_uplink()),
            legacy_share: f64::from(config.sld) / f64::from(free_stations.max(1)),
            lone_senders: 0,
            ap_sends: scenario.direction.has_downlink() && free_stations > 0,
            serves_nstr: false,
            windows,
            fresh: expired(|left, window| left / window),
            running: expired(|left, window| left * (left + 1.0) / (window * (window + 1.0))),
            legacy,
            multi_link,
            free: legacy.map_or(multi_link, |legacy| {
                legacy.mixed(
                    multi_link,
                    f64::from(scenario.str_mld) / f64::from(free_stations),
                )
            }),
            second_mpdus: 0,
            shortest_aligned: ampdu(1) - slots(scenario.nstr.end_tolerance_ns),
            mpdu: (ampdu(1025) - ampdu(1)) / 1024.0,
            aifs: slots(aifs_ns),
            sifs: slots(timing.sifs_ns),
            preamble: slots(eht_rate.preamble_ns()),
            response_addresses: slots(timing.response_addresses_ns()),
            rts: f64::from(scenario.nstr.sync_rts && scenario.nstr.sync_delay_ns > 0)
                * slots(timing.rts_ns + timing.cts_ns + 2 * timing.sifs_ns),
            timeout: slots(timing.response_timeout_ns),
            beacon: slots(timing.pifs_ns() + timing.beacon_ns - aifs_ns),
            beacon_interval: slots(BEACON_INTERVAL_NS),
            slot_ns: timing.slot_ns as f64,
            eht_rate,
        })
    }
}
