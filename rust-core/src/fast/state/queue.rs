//! The packets of one flow at its sender.

use std::collections::VecDeque;

use super::ampdu::Ampdu;
use super::packets::Packets;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Waiting,
    /// In the PPDU on `link`, after so many of its MPDUs and of their bytes.
    InFlight {
        link: u8,
        mpdus: u32,
        bytes: u32,
    },
    /// Acknowledged, but still taking up the Block Ack window behind an older packet.
    Done,
}

/// Packets that have had the same fate.
#[derive(Clone, Copy, Debug)]
struct Run {
    packets: Packets,
    state: State,
    /// Whether the receiver has them, which the sender may not know.
    received: bool,
}

/// A run that has reached the receiver.
pub struct Received {
    /// Its first packet's place in the flow.
    pub number: u64,
    pub packets: Packets,
    /// The A-MPDU's bytes up to the end of its last packet.
    pub bytes_so_far: u32,
}

/// What an A-MPDU may hold.
#[derive(Clone, Copy, Debug)]
pub struct Capacity {
    pub mpdus: u32,
    pub bytes: u32,
    /// The limit for one MPDU by itself, which may be higher.
    pub lone_bytes: u32,
}

/// A queue and its Block Ack window, which all links share. The window starts at the first run.
#[derive(Clone, Debug)]
pub struct Queue {
    runs: VecDeque<Run>,
    window: u32,
    /// Packets that have left the front.
    gone: u64,
    /// Packets in all runs, then those not yet acknowledged, then those not in flight either.
    span: u32,
    queued: u32,
    waiting: u32,
    /// The payload of those not yet acknowledged.
    bytes: u64,
    /// Kept up to date, because it is asked for far more often than it changes.
    oldest_ns: u64,
}

impl Queue {
    pub fn new(window: u32) -> Queue {
        Queue {
            runs: VecDeque::new(),
            window,
            gone: 0,
            span: 0,
            queued: 0,
            waiting: 0,
            bytes: 0,
            oldest_ns: u64::MAX,
        }
    }

    /// Packets not yet acknowledged.
    pub fn len(&self) -> u32 {
        self.queued
    }

    /// Their payload.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// The packets in flight on `link` that the receiver lacks, and the sum of their offer times.
    pub fn unreceived(&self, link: u8) -> (u32, u64) {
        let is_on_link =
            |run: &&Run| matches!(run.state, State::InFlight { link: on, .. } if on == link);
        let runs = self
            .runs
            .iter()
            .take(self.window as usize)
            .filter(is_on_link);
        runs.filter(|run| !run.received)
            .fold((0, 0), |(count, sum_ns), Run { packets, .. }| {
                (
                    count + packets.count,
                    sum_ns + u64::from(packets.count) * packets.offered_ns,
                )
            })
    }

    /// Whether any packet is not in flight.
    pub fn has_waiting(&self) -> bool {
        self.waiting > 0
    }

    /// When the oldest packet was offered, in flight or not.
    pub fn oldest_ns(&self) -> u64 {
        self.oldest_ns
    }

    #[inline]
    pub fn push(&mut self, packets: Packets) {
        self.span += packets.count;
        self.queued += packets.count;
        self.bytes += packets.bytes();
        self.waiting += packets.count;
        self.oldest_ns = self.oldest_ns.min(packets.offered_ns);
        self.runs.push_back(Run {
            packets,
            state: State::Waiting,
            received: false,
        });
    }

    /// Whether a packet inside the window is waiting.
    pub fn can_send(&self) -> bool {
        self.sendable() > 0
    }

    fn sendable(&self) -> u32 {
        // Nothing beyond the window has been sent, so all of that is waiting.
        self.waiting - self.span.saturating_sub(self.window)
    }

    /// How many packets could be sent now, and their mean payload. There must be one. It stops
    /// counting once they are more than an A-MPDU of `enough_bytes` holds.
    pub fn survey(&self, enough_bytes: u32) -> (u32, u32) {
        let (mut left, mut payload_bytes, mut bytes) = (self.sendable(), 0, 0);
        for run in self.runs.iter().filter(|run| run.state == State::Waiting) {
            let packets = run.packets.part(run.packets.count.min(left));
            left -= packets.count;
            payload_bytes += packets.bytes() as u32;
            bytes += packets.count * packets.subframe_bytes();
            if left == 0 || bytes > enough_bytes + packets.subframe_bytes() {
                break;
            }
        }
        let counted = self.sendable() - left;
        (counted, payload_bytes / counted)
    }

    /// Fills `ampdu` with the oldest waiting packets, and puts them in flight on `link`.
    pub fn take(&mut self, link: u8, capacity: Capacity, ampdu: &mut Ampdu) {
        ampdu.clear();
        let most = capacity.mpdus.min(self.sendable());
        for (place, run) in self.runs.iter_mut().enumerate() {
            if run.state != State::Waiting {
                continue;
            }
            let packets = run.packets;
            let fitting = match ampdu.room_for(packets, capacity.bytes) {
                0 if ampdu.mpdus == 0 => ampdu.room_for(packets, capacity.lone_bytes).min(1),
                fitting => fitting,
            }
            .min(most - ampdu.mpdus);
            if fitting == 0 {
                break;
            }
            let state = State::InFlight {
                link,
                mpdus: ampdu.mpdus,
                bytes: ampdu.padded_bytes,
            };
            ampdu.add(packets.part(fitting));
            if fitting < packets.count {
                self.split(place, fitting);
                self.runs[place].state = state;
                break;
            }
            run.state = state;
        }
        self.waiting -= ampdu.mpdus;
    }

    /// The receiver has the first `decoded` MPDUs of the PPDU on `link`. Calls `delivered` with
    /// each run that is new to it.
    pub fn receive(&mut self, link: u8, decoded: u32, mut delivered: impl FnMut(Received)) {
        let mut number = self.gone;
        for (place, run) in self.runs.iter_mut().enumerate() {
            if let State::InFlight {
                link: on,
                mpdus,
                bytes,
            } = run.state
                && on == link
            {
                if mpdus >= decoded {
                    break;
                }
                let packets = run.packets.part(run.packets.count.min(decoded - mpdus));
                if !run.received {
                    delivered(Received {
                        number,
                        packets,
                        bytes_so_far: bytes + packets.count * packets.subframe_bytes(),
                    });
                }
                if packets.count < run.packets.count {
                    self.split(place, packets.count);
                    self.runs[place].received = true;
                    break;
                }
                run.received = true;
                if mpdus + packets.count == decoded {
                    break;
                }
            }
            number += u64::from(run.packets.count);
        }
    }

    /// Ends the flight of the packets on `link`. Those that `reported` picks by their link are
    /// `acknowledged` if the receiver has them: a Block Ack also reports on the other links'.
    pub fn settle(
        &mut self,
        link: u8,
        reported: impl Fn(u8) -> bool,
        mut acknowledged: impl FnMut(Packets),
    ) {
        let mut in_flight = self.queued - self.waiting;
        for run in &mut self.runs {
            if in_flight == 0 {
                break;
            }
            let State::InFlight { link: on, .. } = run.state else {
                continue;
            };
            in_flight -= run.packets.count;
            if run.received && reported(on) {
                run.state = State::Done;
                self.queued -= run.packets.count;
                self.bytes -= run.packets.bytes();
                acknowledged(run.packets);
            } else if on == link {
                run.state = State::Waiting;
                self.waiting += run.packets.count;
            }
        }
        while let Some(oldest) = self.runs.front().filter(|run| run.state == State::Done) {
            self.span -= oldest.packets.count;
            self.gone += u64::from(oldest.packets.count);
            self.runs.pop_front();
        }
        self.oldest_ns = (self.runs.front()).map_or(u64::MAX, |run| run.packets.offered_ns);
    }

    /// Cuts the run at `place` after `count` of its packets.
    fn split(&mut self, place: usize, count: u32) {
        let run = &mut self.runs[place];
        let mut rest = *run;
        rest.packets.count -= count;
        run.packets.count = count;
        if let State::InFlight { mpdus, bytes, .. } = &mut rest.state {
            *mpdus += count;
            *bytes += count * rest.packets.subframe_bytes();
        }
        self.runs.insert(place + 1, rest);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn queue(window: u32, runs: &[(u32, u32)]) -> Queue {
        let mut queue = Queue::new(window);
        for &(count, payload_bytes) in runs {
            queue.push(Packets {
                count,
                payload_bytes,
                ..Packets::default()
            });
        }
        queue
    }

    fn take_within(queue: &mut Queue, link: u8, mpdus: u32, bytes: u32, lone_bytes: u32) -> u32 {
        let mut ampdu = Ampdu::default();
        let capacity = Capacity {
            mpdus,
            bytes,
            lone_bytes,
        };
        queue.take(link, capacity, &mut ampdu);
        ampdu.mpdus
    }

    fn take(queue: &mut Queue, link: u8, mpdus: u32) -> u32 {
        take_within(queue, link, mpdus, u32::MAX, u32::MAX)
    }

    fn newly_received(queue: &mut Queue, link: u8, mpdus: u32) -> u32 {
        let mut count = 0;
        queue.receive(link, mpdus, |new| count += new.packets.count);
        count
    }

    #[test]
    fn both_links_share_the_window() {
        let queue = &mut queue(64, &[(500, 1500)]);
        assert_eq!((take(queue, 0, 42), take(queue, 1, 42)), (42, 22));
        assert!(queue.has_waiting() && !queue.can_send());
    }

    #[test]
    fn a_small_packet_does_not_overtake_one_that_did_not_fit() {
        let queue = &mut queue(64, &[(3, 58), (2, 958), (5, 58)]);
        assert_eq!(queue.survey(10_000), (10, 238));
        assert_eq!(take_within(queue, 0, 64, 2000, 2000), 4);
        assert_eq!(take_within(queue, 1, 64, 500, 999), 0);
        assert_eq!(take_within(queue, 1, 64, 500, 1000), 1);
    }

    #[test]
    fn a_lost_packet_holds_the_window_back() {
        let queue = &mut queue(64, &[(500, 1500)]);
        take(queue, 0, 10);
        take(queue, 1, 30);
        assert_eq!(newly_received(queue, 1, 30), 30);
        queue.settle(0, |_| false, drop);
        queue.settle(1, |_| true, drop);
        assert_eq!(queue.len(), 470);
        assert_eq!(take(queue, 0, 64), 10 + 24);
    }

    #[test]
    fn a_packet_sent_again_after_a_lost_block_ack_is_no_news() {
        let queue = &mut queue(64, &[(500, 1500)]);
        take(queue, 0, 40);
        assert_eq!(newly_received(queue, 0, 25), 25);
        queue.settle(0, |_| false, drop);
        assert_eq!((queue.len(), take(queue, 1, 40)), (500, 40));
        assert_eq!(newly_received(queue, 1, 40), 15);
    }

    #[test]
    fn a_block_ack_frees_what_the_other_link_has_delivered_so_far() {
        let queue = &mut queue(64, &[(500, 1500)]);
        take(queue, 0, 32);
        take(queue, 1, 32);
        newly_received(queue, 1, 32);
        newly_received(queue, 0, 12);
        queue.settle(1, |_| true, drop);
        assert_eq!(take(queue, 1, 32), 12);
        assert_eq!(newly_received(queue, 0, 32), 20);
    }
}
