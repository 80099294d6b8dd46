//! The figures of any set of devices and links.

use std::collections::BTreeSet;

use nstr_core::trace::classes::ClassTotals;
use nstr_core::trace::{Device, Window};

use super::delays::summarize;
use super::tally::{Counts, Tallies, Tally};
use super::{Audit, Figures, LinkFigures, Throughputs};
use crate::trace::{DelayBin, FlowCounts};

/// The counts of some devices or of all, on one link or on all.
pub(super) struct Scope<'a> {
    run: &'a Tallies,
    audit: &'a Audit,
    window: Window,
    is_everybody: bool,
    tallies: Vec<&'a Tally>,
    flows: Vec<&'a FlowCounts>,
    delays: Vec<&'a DelayBin>,
}

impl<'a> Scope<'a> {
    /// The whole run. `delays` come shortest first.
    pub(super) fn new(
        run: &'a Tallies,
        audit: &'a Audit,
        window: Window,
        flows: &'a [FlowCounts],
        delays: &'a [DelayBin],
    ) -> Scope<'a> {
        Scope {
            run,
            audit,
            window,
            is_everybody: true,
            tallies: run.tallies.iter().collect(),
            flows: flows.iter().collect(),
            delays: delays.iter().collect(),
        }
    }

    pub(super) fn of_devices(&self, is_member: impl Fn(Device) -> bool) -> Scope<'a> {
        Scope {
            is_everybody: false,
            tallies: those(&self.tallies, |tally| is_member(tally.device)),
            flows: those(&self.flows, |counts| is_member(counts.flow.sender)),
            delays: those(&self.delays, |bin| is_member(bin.flow.sender)),
            ..*self
        }
    }

    pub(super) fn by_link(&self) -> Vec<LinkFigures> {
        let links: BTreeSet<u8> = self.tallies.iter().map(|tally| tally.link).collect();
        let figures = links.into_iter().map(|link| {
            let scope = Scope {
                tallies: those(&self.tallies, |tally| tally.link == link),
                // A queue serves all links, so a dropped packet belongs to none.
                flows: Vec::new(),
                delays: those(&self.delays, |bin| bin.link == link),
                ..*self
            };
            LinkFigures {
                link,
                figures: scope.figures(),
            }
        });
        figures.collect()
    }

    pub(super) fn throughputs(&self) -> Throughputs {
        let mut totals = ClassTotals::default();
        for Tally { device, counts, .. } in &self.tallies {
            totals.add_radio(*device);
            totals.add_bytes(*device, counts.sent_bytes, counts.received_bytes);
        }
        let [sld, mld, str_mld, emlsr] = totals.mbps(self.window.duration_ns());
        Throughputs {
            sld_ul_mbps: sld[0],
            sld_dl_mbps: sld[1],
            mld_ul_mbps: mld[0],
            mld_dl_mbps: mld[1],
            str_ul_mbps: str_mld[0],
            str_dl_mbps: str_mld[1],
            emlsr_ul_mbps: emlsr[0],
            emlsr_dl_mbps: emlsr[1],
        }
    }

    pub(super) fn figures(&self) -> Figures {
        let counts = || self.tallies.iter().map(|tally| &tally.counts);
        let count = |field: fn(&Counts) -> u64| counts().map(field).sum::<u64>();
        let time_ns = |field: fn(&Counts) -> u128| counts().map(field).sum::<u128>() as f64;
        let packets = |field: fn(&FlowCounts) -> u64| -> f64 {
            self.flows.iter().map(|flow| field(flow) as f64).sum()
        };
        let (attempts, dropped) = (count(|c| c.attempts), packets(|flow| flow.dropped));
        let violations = |tally: &&Tally| self.audit.violations_of(tally.device, tally.link);
        Figures {
            throughput_mbps: self.mbps(count(|c| c.sent_bytes)),
            received_mbps: self.mbps(count(|c| c.received_bytes)),
            by_class: self.throughputs(),
            packet_loss: ratio(dropped, dropped + packets(|flow| flow.delivered)),
            mpdu_loss: ratio(
                count(|c| c.lost_mpdus) as f64,
                count(|c| c.data_mpdus) as f64,
            ),
            delay: summarize(self.delays.iter().copied()),
            access_delay_ms: ratio(
                time_ns(|c| c.access_delay_ns) / 1e6,
                count(|c| c.access_delays) as f64,
            ),
            airtime_share: self.airtime_share(),
            attempts,
            collision_rate: ratio(count(|c| c.collisions) as f64, attempts as f64),
            padding_overhead: ratio(time_ns(|c| c.padding_ns), time_ns(|c| c.data_ns)),
            jain_index: self.jain_index(),
            holds: count(|c| c.holds),
            redraws: count(|c| c.redraws),
            skips: count(|c| c.skips),
            sync_starts: count(|c| c.sync_starts),
            sync_losses: count(|c| c.sync_losses),
            violations: self.tallies.iter().map(violations).sum(),
        }
    }

    fn mbps(&self, bytes: u64) -> f64 {
        bytes as f64 * 8e3 / self.window.duration_ns() as f64
    }

    fn airtime_share(&self) -> f64 {
        let tallies = self.tallies.iter();
        let (used_ns, available_ns) = if self.is_everybody {
            // PPDUs may overlap, so this is each channel's busy time rather than a sum.
            let places =
                tallies.flat_map(|tally| tally.earlier_media.iter().chain([&tally.medium]));
            let places: BTreeSet<&usize> = places.collect();
            let media = || places.iter().map(|&&place| &self.run.media[place]);
            (
                media().map(|medium| medium.busy_ns as f64).sum(),
                media()
                    .map(|medium| medium.in_use_ns(self.window) as f64)
                    .sum(),
            )
        } else {
            let available_ns = tallies.len() as f64 * self.window.duration_ns() as f64;
            (
                tallies.map(|tally| tally.counts.airtime_ns as f64).sum(),
                available_ns,
            )
        };
        ratio(used_ns, available_ns).unwrap_or(0.0)
    }

    fn jain_index(&self) -> Option<f64> {
        let stations = those(&self.tallies, |tally| {
            !matches!(tally.device, Device::Ap(_))
        });
        let shares: Vec<f64> = (stations.chunk_by(|one, next| one.device == next.device))
            .map(|links| {
                let bytes = |tally: &&Tally| tally.counts.sent_bytes + tally.counts.received_bytes;
                links.iter().map(bytes).sum::<u64>() as f64 / links.len() as f64
            })
            .collect();
        if shares.len() < 2 {
            return None;
        }
        let squares: f64 = shares.iter().map(|share| share * share).sum();
        ratio(
            shares.iter().sum::<f64>().powi(2),
            shares.len() as f64 * squares,
        )
    }
}

fn those<'a, T>(items: &[&'a T], keep: impl Fn(&T) -> bool) -> Vec<&'a T> {
    items.iter().copied().filter(|item| keep(item)).collect()
}

fn ratio(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}
