//! What happened between two stops of a run, from its records.

use std::cell::RefCell;

use nstr_core::network::Network;
use nstr_core::trace::streams::{Fate, StreamRecord};
use nstr_core::trace::{Ppdu, TraceSink};

/// The fields of Python's `Step`, which explains them.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Step {
    pub now_s: f64,
    pub duration_s: f64,
    pub uplink_mbit: f64,
    pub downlink_mbit: f64,
    pub others_mbit: f64,
    pub delivered: f64,
    pub delay_s: f64,
    pub dropped: f64,
    pub queued: f64,
    pub waiting_s: f64,
}

#[derive(Clone, Copy)]
enum Owner {
    Uplink,
    Downlink,
    Others,
}

/// Follows one station's packets.
pub struct Tally {
    /// By stream.
    owners: Vec<Owner>,
    /// Packets offered up to this time had their arrival left out of the records.
    window_start_ns: u64,
    step: Step,
    step_start_ns: u64,
    queued: i128,
    /// The time that packets have waited in this step, but for `queued` times the present time.
    waiting_offset_ns: i128,
}

impl Tally {
    pub fn new(network: &Network, station: usize) -> Tally {
        let owners = (network.streams.iter()).map(|it| match (it.station == station, it.uplink) {
            (true, true) => Owner::Uplink,
            (true, false) => Owner::Downlink,
            (false, _) => Owner::Others,
        });
        Tally {
            owners: owners.collect(),
            window_start_ns: network.warm_up_ns(),
            step: Step::default(),
            step_start_ns: 0,
            queued: 0,
            waiting_offset_ns: 0,
        }
    }

    /// Ends a step, and begins the next.
    pub fn end_step(&mut self, now_ns: u64) -> Step {
        let began_ns = std::mem::replace(&mut self.step_start_ns, now_ns);
        let queued_ns = self.queued * i128::from(now_ns);
        let waiting_ns = queued_ns + std::mem::replace(&mut self.waiting_offset_ns, -queued_ns);
        Step {
            now_s: now_ns as f64 / 1e9,
            duration_s: now_ns.saturating_sub(began_ns.max(self.window_start_ns)) as f64 / 1e9,
            queued: self.queued as f64,
            waiting_s: waiting_ns as f64 / 1e9,
            ..std::mem::take(&mut self.step)
        }
    }

    fn note(&mut self, record: &StreamRecord) {
        let (owner, step) = (self.owners[record.stream as usize], &mut self.step);
        if matches!(record.fate, Fate::Delivered { .. }) {
            *match owner {
                Owner::Uplink => &mut step.uplink_mbit,
                Owner::Downlink => &mut step.downlink_mbit,
                Owner::Others => &mut step.others_mbit,
            } += record.bytes as f64 * 8e-6;
        }
        if matches!(owner, Owner::Others) {
            return;
        }
        let packets = i128::from(record.packets);
        let offered_ns = packets * i128::from(record.offered_ns);
        // How many packets join the queue or leave it, and the sum of the times at which they do.
        let (joined, times_ns) = match record.fate {
            Fate::Offered => (packets, offered_ns),
            Fate::Delivered { last_ns, step_ns } => {
                let earlier_ns = packets * (packets - 1) / 2 * i128::from(step_ns);
                let left_ns = packets * i128::from(last_ns) - earlier_ns;
                step.delivered += packets as f64;
                step.delay_s += (left_ns - offered_ns) as f64 / 1e9;
                (-packets, -left_ns)
            }
            // The fast engine drops a packet only as it arrives at a full queue.
            _ => {
                step.dropped += packets as f64;
                (-packets, -offered_ns)
            }
        };
        if record.offered_ns > self.window_start_ns {
            self.queued += joined;
            self.waiting_offset_ns -= times_ns;
        }
    }
}

/// Feeds a tally that others read while the engine holds its sink.
pub struct Feed<'a>(pub &'a RefCell<Tally>);

impl TraceSink for Feed<'_> {
    fn ppdu(&mut self, _: &Ppdu) {}

    fn stream(&mut self, record: &StreamRecord) {
        self.0.borrow_mut().note(record);
    }
}
