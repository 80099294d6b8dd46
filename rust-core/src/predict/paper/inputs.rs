//! The model's inputs for one link, from a scenario.

use super::windows::Windows;
use crate::airtime::{DataRate, Edca, Format, LinkTiming, MAX_PPDU_NS};
use crate::predict::domain::{data_rate, not_covered};
use crate::predict::{Model, PredictError, PredictOptions, Preset};
use crate::scenario::{LinkConfig, Scenario};

/// The γ that fits the paper's published analysis.
const PAPER_ANALYSIS_GAMMA: f64 = 1.0 / 3.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct LinkInputs {
    /// Legacy stations (Ns).
    pub sld: u32,
    /// NSTR stations (Nm).
    pub mld: u32,
    /// The chance that a new AP frame is for an MLD (γ).
    pub gamma: f64,
    pub windows: Windows,
    /// Payload of one success (P).
    pub payload_bits: f64,
    pub durations: Durations,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Durations {
    /// δ.
    pub slot_us: f64,
    /// T_data.
    pub data_us: f64,
    /// T_s.
    pub success_us: f64,
    /// T_c.
    pub collision_us: f64,
}

/// The parts of a busy period other than the data PPDU.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gaps {
    pub slot_us: f64,
    pub sifs_us: f64,
    /// T_ack.
    pub block_ack_us: f64,
    /// T_x: what the AIFS has beyond SIFS and one slot.
    pub extra_us: f64,
}

impl Gaps {
    pub fn around(&self, data_us: f64) -> Durations {
        let collision_us = data_us + self.sifs_us + self.extra_us;
        Durations {
            slot_us: self.slot_us,
            data_us,
            success_us: collision_us + self.sifs_us + self.block_ack_us,
            collision_us,
        }
    }
}

/// A data PPDU as the paper times it, with no SERVICE field and no tail.
#[derive(Clone, Copy, Debug)]
pub(super) struct PaperPpdu {
    pub mpdus: u32,
    /// Payload and every header, before padding (L + H).
    pub subframe_bytes: u64,
    pub bits_per_symbol: f64,
    pub symbol_us: f64,
    pub preamble_us: f64,
}

impl PaperPpdu {
    pub fn duration_us(&self) -> f64 {
        let padded = u64::from(self.mpdus - 1) * self.subframe_bytes.next_multiple_of(4);
        let bits = 8.0 * (padded + self.subframe_bytes) as f64;
        self.preamble_us + (bits / self.bits_per_symbol).ceil() * self.symbol_us
    }
}

impl LinkInputs {
    pub fn new(
        scenario: &Scenario,
        link: &LinkConfig,
        options: &PredictOptions,
    ) -> Result<LinkInputs, PredictError> {
        // The model has one frame length, so it takes that of the stations that send most.
        let format = if link.sld > 0 {
            Format::He
        } else {
            Format::Eht
        };
        let rate = data_rate(format, link)?;
        let edca = Edca::new(scenario.access_categories[0], link);
        let (mpdus, durations) = match options.preset {
            Some(Preset::PaperAnalysis) => paper_analysis_timing(scenario, link, &rate),
            None => simulated_timing(scenario, link, &rate, format, edca),
        };
        let windows = Windows::between(edca.cw_min, edca.cw_max).ok_or_else(|| {
            let what = format!(
                "contention windows from {} to {}: cw_min must be at least 1, and doubling must lead to cw_max",
                edca.cw_min, edca.cw_max
            );
            not_covered(Model::Paper, what)
        })?;
        Ok(LinkInputs {
            sld: link.sld,
            mld: scenario.mld,
            gamma: gamma(scenario, link, options),
            windows,
            payload_bits: 8.0 * f64::from(scenario.payload_bytes) * f64::from(mpdus),
            durations,
        })
    }

    /// The weight of each case (g).
    pub fn case_weights(&self) -> [f64; 2] {
        [1.0 - self.gamma, self.gamma]
    }
}

fn gamma(scenario: &Scenario, link: &LinkConfig, options: &PredictOptions) -> f64 {
    let (mld, sld) = (f64::from(scenario.mld), f64::from(link.sld));
    match (options.gamma, options.preset) {
        _ if link.sld == 0 => 1.0,
        (Some(gamma), _) => gamma,
        (None, Some(Preset::PaperAnalysis)) => PAPER_ANALYSIS_GAMMA,
        (None, None) => mld / (mld + 2.0 * sld),
    }
}

fn us(duration_ns: u64) -> f64 {
    duration_ns as f64 / 1e3
}

fn simulated_timing(
    scenario: &Scenario,
    link: &LinkConfig,
    rate: &DataRate,
    format: Format,
    edca: Edca,
) -> (u32, Durations) {
    let timing = LinkTiming::new(link);
    let mpdus = scenario
        .ampdu
        .min(scenario.block_ack_window.min(format.max_block_ack_window()))
        .min(rate.mpdus_within(MAX_PPDU_NS, scenario.payload_bytes));
    let response_ns = timing.response_ns(format, mpdus, scenario.block_ack_window);
    let gaps = Gaps {
        slot_us: us(timing.slot_ns),
        sifs_us: us(timing.sifs_ns),
        block_ack_us: us(response_ns),
        extra_us: us(timing.aifs_ns(edca.aifsn) - timing.pifs_ns()),
    };
    let data_ns = rate.ampdu_ns(mpdus, scenario.payload_bytes);
    (mpdus, gaps.around(us(data_ns)))
}

/// The overheads are those of Magrin et al., whose timing the paper cites.
fn paper_analysis_timing(
    scenario: &Scenario,
    link: &LinkConfig,
    rate: &DataRate,
) -> (u32, Durations) {
    let timing = LinkTiming::new(link);
    let ppdu = PaperPpdu {
        mpdus: scenario.ampdu,
        subframe_bytes: u64::from(scenario.payload_bytes) + 70,
        bits_per_symbol: rate.bits_per_symbol(),
        symbol_us: us(rate.symbol_ns()),
        preamble_us: 44.0,
    };
    let gaps = Gaps {
        slot_us: us(timing.slot_ns),
        sifs_us: us(timing.sifs_ns),
        block_ack_us: 40.0,
        extra_us: 0.0,
    };
    (ppdu.mpdus, gaps.around(ppdu.duration_us()))
}
