//! The packets of one flow, kept as runs so that an A-MPDU costs no more than an MPDU.

use std::collections::VecDeque;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum State {
    Waiting,
    /// In the PPDU on `link`, as its MPDUs from `first` on.
    InFlight {
        link: u8,
        first: u32,
    },
    /// Acknowledged, but still taking up the Block Ack window behind an older packet.
    Done,
}

/// Consecutive packets that have had the same fate.
#[derive(Clone, Copy, Debug)]
struct Run {
    packets: u32,
    offered_ns: u64,
    state: State,
    /// Whether the receiver has them, which the sender may not know.
    received: bool,
}

/// A run that has reached the receiver.
pub(super) struct Received {
    /// Its first packet's place in the flow.
    pub number: u64,
    pub packets: u32,
    pub offered_ns: u64,
    /// The PPDU's MPDUs up to its last packet.
    pub mpdus_so_far: u32,
}

/// A queue and its Block Ack window, which both links share. The window starts at the first run.
#[derive(Clone, Debug)]
pub(super) struct Queue {
    runs: VecDeque<Run>,
    window: u32,
    /// Packets that have left the front.
    gone: u64,
    /// Packets in all runs, then those not yet acknowledged, then those not in flight either.
    span: u32,
    queued: u32,
    waiting: u32,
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
            oldest_ns: u64::MAX,
        }
    }

    /// Packets not yet acknowledged.
    pub fn len(&self) -> u32 {
        self.queued
    }

    /// Whether any packet is not in flight.
    pub fn has_waiting(&self) -> bool {
        self.waiting > 0
    }

    /// When the oldest packet was offered, in flight or not.
    pub fn oldest_ns(&self) -> u64 {
        self.oldest_ns
    }

    pub fn push(&mut self, packets: u32, offered_ns: u64) {
        self.span += packets;
        self.queued += packets;
        self.waiting += packets;
        self.runs.push_back(Run {
            packets,
            offered_ns,
            state: State::Waiting,
            received: false,
        });
        self.refresh();
    }

    /// Whether a packet inside the window is waiting.
    pub fn can_send(&self) -> bool {
        self.sendable() > 0
    }

    /// How many packets inside the window are waiting.
    pub fn sendable(&self) -> u32 {
        // Nothing beyond the window has been sent, so all of that is waiting.
        self.waiting - self.span.saturating_sub(self.window)
    }

    fn refresh(&mut self) {
        self.oldest_ns = self.runs.front().map_or(u64::MAX, |run| run.offered_ns);
    }

    /// Puts up to `most` waiting packets in flight on `link`, oldest first. Returns how many.
    pub fn take(&mut self, link: u8, most: u32) -> u32 {
        let (mut taken, mut room, mut place) = (0, self.window, 0);
        while taken < most && room > 0 && place < self.runs.len() {
            if self.runs[place].state == State::Waiting {
                self.split(place, room.min(most - taken));
                self.runs[place].state = State::InFlight { link, first: taken };
                taken += self.runs[place].packets;
            }
            room = room.saturating_sub(self.runs[place].packets);
            place += 1;
        }
        self.waiting -= taken;
        self.refresh();
        taken
    }

    /// The receiver decoded the first `mpdus` of the PPDU on `link`. Calls `delivered` with
    /// each run that is new to it.
    pub fn receive(&mut self, link: u8, mpdus: u32, mut delivered: impl FnMut(Received)) {
        let (mut place, mut next, mut number) = (0, 0, self.gone);
        while next < mpdus && place < self.runs.len() {
            if let State::InFlight { link: on, first } = self.runs[place].state
                && on == link
            {
                if first >= mpdus {
                    break;
                }
                self.split(place, mpdus - first);
                let run = &mut self.runs[place];
                next = first + run.packets;
                if !std::mem::replace(&mut run.received, true) {
                    delivered(Received {
                        number,
                        packets: run.packets,
                        offered_ns: run.offered_ns,
                        mpdus_so_far: next,
                    });
                }
            }
            number += u64::from(self.runs[place].packets);
            place += 1;
        }
    }

    /// Ends the flight of the packets on `link`. Those that `reported` picks by their link are
    /// acknowledged if the receiver has them: a Block Ack also reports on the other link's.
    pub fn settle(&mut self, link: u8, reported: impl Fn(u8) -> bool) {
        let mut in_flight = self.queued - self.waiting;
        for run in &mut self.runs {
            if in_flight == 0 {
                break;
            }
            let State::InFlight { link: on, .. } = run.state else {
                continue;
            };
            in_flight -= run.packets;
            if run.received && reported(on) {
                run.state = State::Done;
                self.queued -= run.packets;
            } else if on == link {
                run.state = State::Waiting;
                self.waiting += run.packets;
            }
        }
        while let Some(&Run {
            state: State::Done,
            packets,
            ..
        }) = self.runs.front()
        {
            self.span -= packets;
            self.gone += u64::from(packets);
            self.runs.pop_front();
        }
        self.refresh();
    }

    /// Cuts the run at `place` after `packets`, if it is longer.
    fn split(&mut self, place: usize, packets: u32) {
        let run = &mut self.runs[place];
        if run.packets <= packets {
            return;
        }
        let mut rest = *run;
        rest.packets -= packets;
        run.packets = packets;
        if let State::InFlight { first, .. } = &mut rest.state {
            *first += packets;
        }
        self.runs.insert(place + 1, rest);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn queue(window: u32, packets: u32) -> Queue {
        let mut queue = Queue::new(window);
        queue.push(packets, 7);
        queue
    }

    fn newly_received(queue: &mut Queue, link: u8, mpdus: u32) -> u32 {
        let mut count = 0;
        queue.receive(link, mpdus, |new| count += new.packets);
        count
    }

    #[test]
    fn both_links_share_the_window() {
        let mut queue = queue(64, 500);
        assert_eq!((queue.take(0, 42), queue.take(1, 42)), (42, 22));
        assert!(queue.has_waiting() && !queue.can_send());
    }

    #[test]
    fn a_lost_packet_holds_the_window_back() {
        let mut queue = queue(64, 500);
        queue.take(0, 10);
        queue.take(1, 30);
        assert_eq!(newly_received(&mut queue, 1, 30), 30);
        queue.settle(0, |_| false);
        queue.settle(1, |_| true);
        assert_eq!(queue.len(), 470);
        assert_eq!(queue.take(0, 64), 10 + 24);
    }

    #[test]
    fn a_packet_sent_again_after_a_lost_block_ack_is_no_news() {
        let mut queue = queue(64, 500);
        queue.take(0, 40);
        assert_eq!(newly_received(&mut queue, 0, 25), 25);
        queue.settle(0, |_| false);
        assert_eq!((queue.len(), queue.take(1, 40)), (500, 40));
        assert_eq!(newly_received(&mut queue, 1, 40), 15);
    }

    #[test]
    fn a_block_ack_frees_what_the_other_link_has_delivered_so_far() {
        let mut queue = queue(64, 500);
        queue.take(0, 32);
        queue.take(1, 32);
        newly_received(&mut queue, 1, 32);
        newly_received(&mut queue, 0, 12);
        queue.settle(1, |_| true);
        assert_eq!(queue.take(1, 32), 12);
        assert_eq!(newly_received(&mut queue, 0, 32), 20);
    }
}
