//! Sums up the records about packets, in memory that does not grow with a run's length.

use rustc_hash::FxHashMap;

use super::delay_histogram::DelayHistogram;
use super::streams::{StreamAccount, StreamInfo, StreamLedger, StreamRecord};
use super::{Flow, Ppdu, TraceSink, Window};

/// A row of `flows.csv`: what became of a flow's packets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct FlowCounts {
    pub flow: Flow,
    pub offered: u64,
    pub delivered: u64,
    pub dropped: u64,
}

/// A row of `delays.csv`: packets that took about the same time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct DelayBin {
    pub flow: Flow,
    pub link: u8,
    pub delay_ns: u64,
    pub packets: u64,
}

/// All that a run tells of its packets, whether it comes from files or from a [`Ledger`].
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Accounts {
    /// Each flow that had a record.
    pub flows: Vec<FlowCounts>,
    /// By flow and link, shortest first.
    pub delays: Vec<DelayBin>,
    /// One for each of the run's streams.
    pub streams: Vec<StreamAccount>,
}

#[derive(Default)]
struct FlowLedger {
    offered: u64,
    delivered: u64,
    dropped: u64,
    delays_by_link: Vec<DelayHistogram>,
}

/// A flow as one number, which is hashed and compared without a branch.
#[inline]
fn key(flow: Flow) -> u128 {
    u128::from(flow.sender.key()) << u64::BITS
        | u128::from(flow.receiver.key() << 2 | flow.category as u64)
}

/// A [`TraceSink`] that keeps the [`Accounts`].
#[derive(Default)]
pub struct Ledger {
    flows: Vec<(Flow, FlowLedger)>,
    places: FxHashMap<u128, usize>,
    streams: Vec<StreamLedger>,
}

impl Ledger {
    /// An empty one, for a run with `streams`.
    pub fn new(streams: &[StreamInfo]) -> Ledger {
        Ledger {
            streams: streams.iter().map(StreamLedger::new).collect(),
            ..Ledger::default()
        }
    }

    /// Called for every packet, so a new flow is kept out of its way.
    #[inline]
    fn of(&mut self, flow: Flow) -> &mut FlowLedger {
        let known = self.places.get(&key(flow)).copied();
        let place = known.unwrap_or_else(|| self.open(flow));
        &mut self.flows[place].1
    }

    #[cold]
    fn open(&mut self, flow: Flow) -> usize {
        self.places.insert(key(flow), self.flows.len());
        self.flows.push((flow, FlowLedger::default()));
        self.flows.len() - 1
    }

    /// The accounts of a run that has measured `window`.
    pub fn close(self, window: Window) -> Accounts {
        let mut accounts = Accounts::default();
        let mut flows = self.flows;
        flows.sort_by_key(|(flow, _)| *flow);
        for (flow, ledger) in flows {
            accounts.flows.push(FlowCounts {
                flow,
                offered: ledger.offered,
                delivered: ledger.delivered,
                dropped: ledger.dropped,
            });
            for (link, histogram) in (0..=u8::MAX).zip(ledger.delays_by_link) {
                let bins = histogram.bins().map(|(delay_ns, packets)| DelayBin {
                    flow,
                    link,
                    delay_ns,
                    packets,
                });
                accounts.delays.extend(bins);
            }
        }
        let streams = self.streams.into_iter();
        accounts.streams = streams.map(|stream| stream.close(window.end_ns)).collect();
        accounts
    }
}

impl TraceSink for Ledger {
    fn ppdu(&mut self, _ppdu: &Ppdu) {}

    #[inline]
    fn offered(&mut self, flow: Flow, packets: u32) {
        self.of(flow).offered += u64::from(packets);
    }

    fn delivered(&mut self, flow: Flow, link: u8, delay_ns: u64, packets: u32) {
        self.delivered_in_turn(flow, link, delay_ns, 0, packets);
    }

    #[inline]
    fn delivered_in_turn(
        &mut self,
        flow: Flow,
        link: u8,
        last_delay_ns: u64,
        step_ns: u32,
        packets: u32,
    ) {
        let ledger = self.of(flow);
        ledger.delivered += u64::from(packets);
        let (histograms, link) = (&mut ledger.delays_by_link, usize::from(link));
        if histograms.len() <= link {
            histograms.resize_with(link + 1, DelayHistogram::default);
        }
        histograms[link].add_in_turn(last_delay_ns, step_ns.into(), packets);
    }

    fn dropped(&mut self, flow: Flow, packets: u32) {
        self.of(flow).dropped += u64::from(packets);
    }

    fn stream(&mut self, record: &StreamRecord) {
        self.streams[record.stream as usize].add(record);
    }
}
