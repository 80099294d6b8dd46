//! Passes on to a sink what falls in the measured window.

use super::reordering::Arrivals;
use crate::trace::{Event, Flow, Ppdu, TraceSink, Window};

pub(super) struct Recorder<'a> {
    pub window: Window,
    pub sink: &'a mut dyn TraceSink,
}

impl Recorder<'_> {
    /// The sink, if what happens at `now_ns` is measured.
    pub fn at(&mut self, now_ns: u64) -> Option<&mut dyn TraceSink> {
        match self.window.start_ns < now_ns && now_ns <= self.window.end_ns {
            true => Some(self.sink),
            false => None,
        }
    }

    pub fn event(&mut self, event: &Event) {
        if (self.window.start_ns..self.window.end_ns).contains(&event.time_ns) {
            self.sink.event(event);
        }
    }

    #[inline]
    pub fn delivered(&mut self, flow: Flow, arrivals: &Arrivals) {
        if arrivals.measured {
            let delay_ns = arrivals.last_ns - arrivals.offered_ns;
            let Arrivals {
                link,
                step_ns,
                packets,
                ..
            } = *arrivals;
            self.sink
                .delivered_in_turn(flow, link, delay_ns, step_ns, packets);
        }
    }

    pub fn ppdu(&mut self, ppdu: &Ppdu) {
        if self.window.overlaps(ppdu) {
            self.sink.ppdu(ppdu);
        }
    }
}
