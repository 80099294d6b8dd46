//! What becomes of each stream's packets and frames: its records, and their two tables.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::Device;
use super::delay_histogram::DelayHistogram;
use super::format::Table;
use crate::network::Network;

/// One line per stream. A cell's run folder does not have it.
pub const STREAMS: Table = Table {
    file: "streams.csv",
    columns: &[
        "stream",
        "offered",
        "offered_bytes",
        "delivered",
        "delivered_bytes",
        "dropped",
        "frames",
        "due",
        "late",
    ],
};

/// One line per stream and narrow range of the delays of its packets, or of its frames.
pub const STREAM_DELAYS: Table = Table {
    file: "stream-delays.csv",
    columns: &["stream", "of", "delay_ns", "count"],
};

/// One stream of a run.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StreamInfo {
    /// The name of its station's group.
    pub group: String,
    /// The name of its flow.
    pub flow: String,
    /// The station that sends or receives it.
    pub station: Device,
    /// Whether the station sends.
    pub uplink: bool,
    /// Whether it offers a load of its own, rather than what the network will take.
    pub has_load: bool,
    /// Whether the packets that it offers together are a frame.
    pub has_frames: bool,
    /// A frame, or else a packet, that takes longer is late.
    pub deadline_ns: Option<u64>,
}

impl StreamInfo {
    /// Those of `network`, in its order.
    pub fn all_of(network: &Network) -> Vec<StreamInfo> {
        let streams = network.streams.iter().map(|stream| {
            let station = &network.stations[stream.station];
            StreamInfo {
                group: station.group.clone(),
                flow: stream.flow.clone(),
                station: station.device(),
                uplink: stream.uplink,
                has_load: stream.pattern.has_arrivals(),
                has_frames: stream.pattern.has_frames(),
                deadline_ns: stream.deadline_ns,
            }
        });
        streams.collect()
    }
}

/// News of packets that one stream offered in one instant. An engine reports what happens in the
/// measured window, each stream's in order, so packets offered in warm-up have only their end told.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StreamRecord {
    /// Index into the network's streams.
    pub stream: u32,
    /// When they were offered, which tells a stream's frames apart.
    pub offered_ns: u64,
    /// How many.
    pub packets: u32,
    /// Their payload together.
    pub bytes: u64,
    /// What has happened to them.
    pub fate: Fate,
}

/// What has happened to some packets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// They were offered. Those that find no room are dropped next.
    Offered,
    /// They will never arrive.
    Dropped,
    /// The receiver's MAC passed them on.
    Delivered {
        /// When it did so with the last.
        last_ns: u64,
        /// The time between one and the next.
        step_ns: u32,
    },
}

/// A row of `streams.csv`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs)]
pub struct StreamCounts {
    pub offered: u64,
    pub offered_bytes: u64,
    pub delivered: u64,
    pub delivered_bytes: u64,
    pub dropped: u64,
    /// Frames offered.
    pub frames: u64,
    /// Frames, or else packets, whose offer and deadline both lie in the window.
    pub due: u64,
    /// Those of them that had not arrived whole by their deadline, if they ever did.
    pub late: u64,
}

impl StreamCounts {
    pub(super) fn in_column_order(self) -> [u64; 8] {
        [
            self.offered,
            self.offered_bytes,
            self.delivered,
            self.delivered_bytes,
            self.dropped,
            self.frames,
            self.due,
            self.late,
        ]
    }
}

/// All that a run tells of one stream.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StreamAccount {
    /// What became of its packets.
    pub counts: StreamCounts,
    /// A delay in nanoseconds and the packets that had about that, shortest first.
    pub packet_delays: Vec<(u64, u64)>,
    /// The same for the frames that were offered in the window and arrived whole.
    pub frame_delays: Vec<(u64, u64)>,
}

/// Packets that were offered together.
struct Batch {
    offered_ns: u64,
    packets: u32,
    under_way: u32,
    on_time: u32,
    is_whole: bool,
}

/// Keeps a [`StreamAccount`].
pub(super) struct StreamLedger {
    has_frames: bool,
    deadline_ns: Option<u64>,
    counts: StreamCounts,
    packet_delays: DelayHistogram,
    frame_delays: DelayHistogram,
    /// Those that are under way or not yet due, oldest first.
    open: VecDeque<Batch>,
}

impl StreamLedger {
    pub(super) fn new(info: &StreamInfo) -> StreamLedger {
        StreamLedger {
            has_frames: info.has_frames,
            deadline_ns: info.deadline_ns,
            counts: StreamCounts::default(),
            packet_delays: DelayHistogram::default(),
            frame_delays: DelayHistogram::default(),
            open: VecDeque::new(),
        }
    }

    pub(super) fn add(&mut self, record: &StreamRecord) {
        let packets = u64::from(record.packets);
        match record.fate {
            Fate::Offered => {
                self.counts.offered += packets;
                self.counts.offered_bytes += record.bytes;
                if self.has_frames || self.deadline_ns.is_some() {
                    self.open_batch(record);
                }
            }
            Fate::Dropped => {
                self.counts.dropped += packets;
                if let Some(batch) = settle(&mut self.open, record) {
                    batch.is_whole = false;
                }
            }
            Fate::Delivered { last_ns, step_ns } => {
                self.counts.delivered += packets;
                self.counts.delivered_bytes += record.bytes;
                self.deliver(
                    record,
                    last_ns.saturating_sub(record.offered_ns),
                    step_ns.into(),
                );
            }
        }
    }

    fn deliver(&mut self, record: &StreamRecord, last_delay_ns: u64, step_ns: u64) {
        (self.packet_delays).add_in_turn(last_delay_ns, step_ns, record.packets);
        let Some(batch) = settle(&mut self.open, record) else {
            return;
        };
        let late = match last_delay_ns.saturating_sub(self.deadline_ns.unwrap_or(u64::MAX)) {
            0 => 0,
            _ if step_ns == 0 => record.packets.into(),
            over_ns => over_ns.div_ceil(step_ns).min(record.packets.into()),
        };
        batch.on_time += record.packets - late as u32;
        if self.has_frames && batch.is_whole && batch.under_way == 0 {
            self.frame_delays.add_in_turn(last_delay_ns, 0, 1);
        }
    }

    fn open_batch(&mut self, record: &StreamRecord) {
        let now_ns = record.offered_ns;
        while let Some(oldest) = self.open.front()
            && oldest.under_way == 0
            && oldest.offered_ns + self.deadline_ns.unwrap_or(0) < now_ns
        {
            self.judge_oldest(now_ns);
        }
        if self
            .open
            .back()
            .is_none_or(|last| last.offered_ns != now_ns)
        {
            self.counts.frames += u64::from(self.has_frames);
            self.open.push_back(Batch {
                offered_ns: now_ns,
                packets: 0,
                under_way: 0,
                on_time: 0,
                is_whole: true,
            });
        }
        if let Some(batch) = self.open.back_mut() {
            batch.packets += record.packets;
            batch.under_way += record.packets;
        }
    }

    /// One that is not due by `now_ns` is left out even if it has arrived, or the quick ones alone
    /// would count.
    fn judge_oldest(&mut self, now_ns: u64) {
        let (Some(batch), Some(deadline_ns)) = (self.open.pop_front(), self.deadline_ns) else {
            return;
        };
        if batch.offered_ns + deadline_ns <= now_ns {
            let most = if self.has_frames { 1 } else { u32::MAX };
            self.counts.due += u64::from(batch.packets.min(most));
            self.counts.late += u64::from(batch.packets.saturating_sub(batch.on_time).min(most));
        }
    }

    pub(super) fn close(mut self, end_ns: u64) -> StreamAccount {
        while !self.open.is_empty() {
            self.judge_oldest(end_ns);
        }
        StreamAccount {
            counts: self.counts,
            packet_delays: self.packet_delays.bins().collect(),
            frame_delays: self.frame_delays.bins().collect(),
        }
    }
}

/// The batch of `record`'s packets, which are no longer under way; none for those of the warm-up.
fn settle<'a>(open: &'a mut VecDeque<Batch>, record: &StreamRecord) -> Option<&'a mut Batch> {
    let place = open.binary_search_by_key(&record.offered_ns, |batch| batch.offered_ns);
    let batch = &mut open[place.ok()?];
    batch.under_way = batch.under_way.saturating_sub(record.packets);
    Some(batch)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The account at 100 ns, with a deadline of 10 ns, of packets given by offer, count and fate.
    fn account(has_frames: bool, records: &[(u64, u32, Fate)]) -> StreamAccount {
        let mut ledger = StreamLedger::new(&StreamInfo {
            group: String::new(),
            flow: String::new(),
            station: Device::Mld(0),
            uplink: true,
            has_load: true,
            has_frames,
            deadline_ns: Some(10),
        });
        for &(offered_ns, packets, fate) in records {
            let bytes = 100 * u64::from(packets);
            ledger.add(&StreamRecord {
                stream: 0,
                offered_ns,
                packets,
                bytes,
                fate,
            });
        }
        ledger.close(100)
    }

    fn at(last_ns: u64, step_ns: u32) -> Fate {
        Fate::Delivered { last_ns, step_ns }
    }

    fn story() -> Vec<(u64, u32, Fate)> {
        vec![
            // From the warm-up.
            (1, 2, at(15, 0)),
            // Just in time.
            (20, 3, Fate::Offered),
            (20, 3, at(30, 2)),
            // The last two packets are late.
            (40, 4, Fate::Offered),
            (40, 1, at(45, 0)),
            (40, 3, at(54, 2)),
            // One finds no room.
            (60, 2, Fate::Offered),
            (60, 1, Fate::Dropped),
            (60, 1, at(61, 0)),
            // Still queued.
            (80, 5, Fate::Offered),
            // Not yet due.
            (95, 1, Fate::Offered),
        ]
    }

    #[test]
    fn a_frame_is_late_unless_all_of_it_arrives_in_time() {
        let account = account(true, &story());
        let StreamCounts {
            frames, due, late, ..
        } = account.counts;
        assert_eq!((frames, due, late), (5, 4, 3));
        assert_eq!(account.frame_delays, [(10, 1), (14, 1)]);
        assert_eq!(
            (account.counts.delivered_bytes, account.counts.dropped),
            (1000, 1)
        );
    }

    #[test]
    fn without_frames_each_packet_is_judged() {
        let account = account(false, &story());
        assert_eq!((account.counts.due, account.counts.late), (14, 2 + 1 + 5));
        assert!(account.frame_delays.is_empty());
    }
}
