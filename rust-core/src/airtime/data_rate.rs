//! Durations of single-user HE and EHT PPDUs.

use super::frames::{ADDRESSES_BYTES, ampdu_bytes, mpdus_in};
use super::{SERVICE_AND_TAIL_BITS, signal_extension_ns};
use crate::scenario::checks::{MAX_HE_BLOCK_ACK_WINDOW, MAX_HE_MCS};
use crate::scenario::{Band, LinkConfig};

/// The longest HE or EHT PPDU (aPPDUMaxTime).
pub const MAX_PPDU_NS: u64 = 5_484_000;

/// The guard intervals of HE and EHT.
pub const GUARD_INTERVALS_NS: [u32; 3] = [800, 1600, 3200];

/// The most spatial streams.
pub const MAX_STREAMS: u32 = 8;

/// The channel widths of `band`.
pub fn widths_mhz(band: Band) -> &'static [u32] {
    match band {
        Band::Ghz2_4 => &[20, 40],
        Band::Ghz5 => &[20, 40, 80, 160],
        Band::Ghz6 => &[20, 40, 80, 160, 320],
    }
}

/// Data bits per tone and stream of each MCS, in twelfths so that every code rate is exact.
const TWELFTHS_PER_TONE: [u64; 14] = [6, 12, 18, 24, 36, 48, 54, 60, 72, 80, 90, 100, 108, 120];

/// The format of a data PPDU.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// 802.11ax: to or from a legacy station.
    He,
    /// 802.11be: to or from a multi-link station.
    Eht,
}

impl Format {
    /// The highest MCS.
    pub fn max_mcs(self) -> u32 {
        match self {
            Format::He => MAX_HE_MCS,
            Format::Eht => 13,
        }
    }

    /// The largest Block Ack window.
    pub fn max_block_ack_window(self) -> u32 {
        match self {
            Format::He => MAX_HE_BLOCK_ACK_WINDOW,
            Format::Eht => 1024,
        }
    }

    /// On a wider link, it uses this much.
    fn max_width_mhz(self) -> u32 {
        match self {
            Format::He => 160,
            Format::Eht => 320,
        }
    }

    fn max_psdu_bytes(self) -> u64 {
        match self {
            Format::He => 6_500_631,
            Format::Eht => 15_523_200,
        }
    }
}

/// How data PPDUs of one format are sent on one link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DataRate {
    format: Format,
    preamble_ns: u64,
    symbol_ns: u64,
    extension_ns: u64,
    twelfths_per_symbol: u64,
}

impl DataRate {
    /// The rate of `link` in `format`, or `None` if its MCS, width, guard interval or stream count
    /// does not exist there.
    pub fn new(format: Format, link: &LinkConfig) -> Option<DataRate> {
        let exists = link.mcs <= format.max_mcs()
            && widths_mhz(link.band).contains(&link.width_mhz)
            && GUARD_INTERVALS_NS.contains(&link.gi_ns)
            && (1..=MAX_STREAMS).contains(&link.streams);
        exists.then(|| DataRate {
            format,
            preamble_ns: preamble_ns(format, link),
            symbol_ns: 12_800 + u64::from(link.gi_ns),
            extension_ns: signal_extension_ns(link.band),
            twelfths_per_symbol: data_tones(link.width_mhz.min(format.max_width_mhz()))
                * TWELFTHS_PER_TONE[link.mcs as usize]
                * u64::from(link.streams),
        })
    }

    pub(crate) fn bits_per_s(&self) -> u64 {
        (1e9 / self.bit_ns()).round() as u64
    }

    /// Everything before the data field.
    pub fn preamble_ns(&self) -> u64 {
        self.preamble_ns
    }

    /// From a PPDU's start until it has told who it is between. An EHT preamble names the station;
    /// otherwise that takes the first MAC header, behind its delimiter.
    pub(crate) fn addresses_ns(&self) -> u64 {
        match self.format {
            Format::Eht => self.preamble_ns,
            Format::He => self.ppdu_ns(u64::from(4 + ADDRESSES_BYTES)) - self.extension_ns,
        }
    }

    /// One OFDM symbol with its guard interval.
    pub fn symbol_ns(&self) -> u64 {
        self.symbol_ns
    }

    /// Data bits in one OFDM symbol.
    pub fn bits_per_symbol(&self) -> f64 {
        self.twelfths_per_symbol as f64 / 12.0
    }

    /// The time that one bit takes.
    pub(crate) fn bit_ns(&self) -> f64 {
        self.symbol_ns() as f64 / self.bits_per_symbol()
    }

    /// A PPDU that carries `psdu_bytes`.
    pub fn ppdu_ns(&self, psdu_bytes: u64) -> u64 {
        let twelfths = 12 * (SERVICE_AND_TAIL_BITS + 8 * psdu_bytes);
        self.fixed_ns() + twelfths.div_ceil(self.twelfths_per_symbol) * self.symbol_ns
    }

    /// A PPDU that carries `mpdus` packets of `payload_bytes` each.
    pub fn ampdu_ns(&self, mpdus: u32, payload_bytes: u32) -> u64 {
        self.ppdu_ns(ampdu_bytes(mpdus, payload_bytes))
    }

    /// The most packets of `payload_bytes` in a legal PPDU that lasts at most `limit_ns`.
    pub fn mpdus_within(&self, limit_ns: u64, payload_bytes: u32) -> u32 {
        mpdus_in(self.psdu_bytes_within(limit_ns), payload_bytes)
    }

    /// The largest PSDU in such a PPDU.
    pub(crate) fn psdu_bytes_within(&self, limit_ns: u64) -> u64 {
        let symbols = limit_ns.min(MAX_PPDU_NS).saturating_sub(self.fixed_ns()) / self.symbol_ns;
        let bits = (symbols * self.twelfths_per_symbol / 12).saturating_sub(SERVICE_AND_TAIL_BITS);
        (bits / 8).min(self.format.max_psdu_bytes())
    }

    /// The possible PPDU duration nearest to `target_ns`; of two equally near, the shorter.
    pub fn nearest_ppdu_ns(&self, target_ns: u64) -> u64 {
        let data_ns = target_ns.saturating_sub(self.fixed_ns());
        let symbols = (data_ns + (self.symbol_ns - 1) / 2) / self.symbol_ns;
        self.fixed_ns() + symbols.max(1) * self.symbol_ns
    }

    fn fixed_ns(&self) -> u64 {
        self.preamble_ns + self.extension_ns
    }
}

fn data_tones(width_mhz: u32) -> u64 {
    match width_mhz {
        20 | 40 => 234 * u64::from(width_mhz / 20),
        _ => 980 * u64::from(width_mhz / 80),
    }
}

fn preamble_ns(format: Format, link: &LinkConfig) -> u64 {
    // L-STF and L-LTF, L-SIG and RL-SIG, HE-SIG-A or U-SIG, and the short training field.
    const COMMON_NS: u64 = 16_000 + 8_000 + 8_000 + 4_000;
    let long_training_fields = match link.streams {
        1 => 1,
        streams => streams.next_multiple_of(2),
    };
    let signal_ns = match format {
        Format::He => 0,
        Format::Eht => eht_sig_ns(link),
    };
    COMMON_NS + signal_ns + 8_000 * u64::from(long_training_fields)
}

/// ns-3 sizes EHT-SIG like an HE-SIG-B for one user, and sends it at the data MCS, up to 5.
fn eht_sig_ns(link: &LinkConfig) -> u64 {
    const USER_FIELD_BITS: u64 = 31;
    const SIGNAL_TONES: u64 = 52;
    let common_field_bits = match link.width_mhz {
        20 | 40 => 18,
        width_mhz => 11 + 8 * u64::from(width_mhz / 40),
    };
    let bits_per_symbol = SIGNAL_TONES * TWELFTHS_PER_TONE[link.mcs.min(5) as usize] / 12;
    4_000 * (common_field_bits + USER_FIELD_BITS).div_ceil(bits_per_symbol)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eht_has_3920_data_tones_at_320_mhz_where_he_keeps_to_160() {
        let bits = |format| {
            let link = LinkConfig {
                width_mhz: 320,
                mcs: 1,
                ..LinkConfig::in_band(Band::Ghz6)
            };
            DataRate::new(format, &link).unwrap().bits_per_symbol()
        };
        assert_eq!((bits(Format::Eht), bits(Format::He)), (3920.0, 1960.0));
    }

    fn every_rate() -> impl Iterator<Item = DataRate> {
        let mut links = Vec::new();
        for band in [Band::Ghz2_4, Band::Ghz5] {
            for &width_mhz in widths_mhz(band) {
                for (mcs, gi_ns) in (0..14).zip(GUARD_INTERVALS_NS.into_iter().cycle()) {
                    links.extend([1, 3, 8].map(|streams| LinkConfig {
                        width_mhz,
                        mcs,
                        streams,
                        gi_ns,
                        ..LinkConfig::in_band(band)
                    }));
                }
            }
        }
        links
            .into_iter()
            .flat_map(|link| [Format::He, Format::Eht].map(|format| DataRate::new(format, &link)))
            .flatten()
    }

    #[test]
    fn mpdus_within_is_the_largest_count_that_fits() {
        for rate in every_rate() {
            for (limit_ns, payload_bytes) in [(10_000, 1500), (333_333, 101), (u64::MAX, 1500)] {
                let mpdus = rate.mpdus_within(limit_ns, payload_bytes);
                let fits = |mpdus| {
                    rate.ampdu_ns(mpdus, payload_bytes) <= limit_ns.min(MAX_PPDU_NS)
                        && ampdu_bytes(mpdus, payload_bytes) <= rate.format.max_psdu_bytes()
                };
                assert!(mpdus == 0 || fits(mpdus), "{rate:?}");
                assert!(!fits(mpdus + 1), "{rate:?}");
            }
        }
    }

    #[test]
    fn the_nearest_duration_is_within_half_a_symbol() {
        for rate in every_rate() {
            let exact_ns = rate.ampdu_ns(1, 1500);
            let half_ns = rate.symbol_ns() / 2;
            assert_eq!(rate.nearest_ppdu_ns(exact_ns + half_ns), exact_ns);
            assert_eq!(rate.nearest_ppdu_ns(exact_ns - half_ns + 1), exact_ns);
        }
    }

    #[test]
    fn rates_that_do_not_exist_are_refused() {
        let link = LinkConfig::in_band(Band::Ghz5);
        assert!(DataRate::new(Format::Eht, &LinkConfig { mcs: 13, ..link }).is_some());
        assert!(DataRate::new(Format::He, &LinkConfig { mcs: 12, ..link }).is_none());
        assert!(DataRate::new(Format::He, &LinkConfig { streams: 0, ..link }).is_none());
        assert!(DataRate::new(Format::He, &LinkConfig::in_band(Band::Ghz2_4)).is_none());
    }
}
