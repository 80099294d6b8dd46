//! Passes on to a sink what falls in the measured window.

use super::packets::Packets;
use super::reordering::Reception;
use crate::trace::streams::{Fate, StreamRecord};
use crate::trace::{Event, Flow, Ppdu, TraceSink, Window};

pub struct Recorder<'a> {
    pub window: Window,
    /// Whether news of packets is also told by stream.
    pub has_streams: bool,
    pub sink: &'a mut dyn TraceSink,
}

impl Recorder<'_> {
    /// Whether what happens to a packet at `time_ns` is measured.
    pub fn measures(&self, time_ns: u64) -> bool {
        self.window.start_ns < time_ns && time_ns <= self.window.end_ns
    }

    pub fn event(&mut self, event: &Event) {
        if (self.window.start_ns..self.window.end_ns).contains(&event.time_ns) {
            self.sink.event(event);
        }
    }

    /// Of these `packets`, so many found no room.
    #[inline]
    pub fn offered(&mut self, flow: Flow, packets: Packets, dropped: u32) {
        if !self.measures(packets.offered_ns) {
            return;
        }
        self.sink.offered(flow, packets.count);
        self.stream(packets, Fate::Offered);
        if dropped > 0 {
            self.sink.dropped(flow, dropped);
            self.stream(packets.part(dropped), Fate::Dropped);
        }
    }

    #[inline]
    pub fn delivered(&mut self, flow: Flow, reception: &Reception) {
        if reception.measured {
            let Reception {
                packets,
                last_ns,
                step_ns,
                link,
                ..
            } = *reception;
            let delay_ns = last_ns - packets.offered_ns;
            (self.sink).delivered_in_turn(flow, link, delay_ns, step_ns, packets.count);
            self.stream(packets, Fate::Delivered { last_ns, step_ns });
        }
    }

    pub fn ppdu(&mut self, ppdu: &Ppdu) {
        if self.window.overlaps(ppdu) {
            self.sink.ppdu(ppdu);
        }
    }

    #[inline]
    fn stream(&mut self, packets: Packets, fate: Fate) {
        if self.has_streams {
            self.sink.stream(&StreamRecord {
                stream: packets.stream,
                offered_ns: packets.offered_ns,
                packets: packets.count,
                bytes: packets.bytes(),
                fate,
            });
        }
    }
}
