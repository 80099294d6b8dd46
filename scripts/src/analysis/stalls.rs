//! Tells a stalled queue from a starved one. A starved queue waits while others use the air; a
//! stalled one waits although every link is idle, so that is the only time counted against it.

use std::collections::BTreeMap;
use std::fmt;
use std::hint::select_unpredictable;

use nstr_core::network::{Network, Pattern, Stream};
use nstr_core::trace::{Access, Device, Event, EventKind, Frame, Window};

use super::radios::{Line, Radio};
use crate::trace::{FlowCounts, Roster};

/// Shorter gaps are interframe spaces, time-outs and ordinary backoff.
const SHORTEST_IDLE_SPELL_NS: u64 = 200_000;

/// Several times the longest default backoff and MediumSyncDelay timer together.
const LEAST_STALL_NS: u64 = 50_000_000;

/// Fewer packets may simply have arrived just before the run ended.
const LEAST_BACKLOG: u64 = 3;

/// A queue that held packets and was not served although the air was free.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stall {
    /// Whose queue.
    pub sender: Device,
    /// Whom its packets are for.
    pub receiver: Device,
    /// When it was last served before, or the start of the window.
    pub since_ns: u64,
    /// For how much of its wait every link was idle.
    pub idle_ns: u64,
}

impl fmt::Display for Stall {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{} had packets for {} but sent none after {:.6} s, while all links were idle for {} ms",
            self.sender,
            self.receiver,
            self.since_ns as f64 / 1e9,
            self.idle_ns / 1_000_000
        )
    }
}

/// A time between two services of a queue.
#[derive(Clone, Copy)]
struct Wait {
    since_ns: u64,
    idle_ns: u64,
}

#[derive(Clone, Copy)]
struct Queue {
    served_ns: u64,
    /// The idle clock at that time.
    idle_when_served_ns: u64,
    longest: Wait,
}

impl Queue {
    fn wait(&self, idle_clock_ns: u64) -> Wait {
        Wait {
            since_ns: self.served_ns,
            idle_ns: idle_clock_ns - self.idle_when_served_ns,
        }
    }

    fn longest_wait(&self, idle_clock_ns: u64) -> Wait {
        let wait = self.wait(idle_clock_ns);
        select_unpredictable(wait.idle_ns > self.longest.idle_ns, wait, self.longest)
    }
}

#[derive(Clone, Copy)]
struct Watched {
    /// The uplink, then the downlink.
    queues: [Queue; 2],
    last_active_ns: u64,
    longest_silence_ns: u64,
}

pub(super) struct StallWatch<'a> {
    roster: &'a Roster,
    window: Window,
    busy_until_ns: u64,
    /// Runs only while every link is idle.
    idle_clock_ns: u64,
    devices: Vec<Watched>,
}

impl<'a> StallWatch<'a> {
    pub(super) fn new(roster: &'a Roster, window: Window) -> StallWatch<'a> {
        let since_ns = window.start_ns;
        let queue = Queue {
            served_ns: since_ns,
            idle_when_served_ns: 0,
            longest: Wait {
                since_ns,
                idle_ns: 0,
            },
        };
        let watched = Watched {
            queues: [queue; 2],
            last_active_ns: since_ns,
            longest_silence_ns: 0,
        };
        StallWatch {
            roster,
            window,
            busy_until_ns: since_ns,
            idle_clock_ns: 0,
            devices: vec![watched; roster.devices().len()],
        }
    }

    fn idle_clock_at(&self, time_ns: u64) -> u64 {
        let spell_ns = time_ns.saturating_sub(self.busy_until_ns);
        self.idle_clock_ns + select_unpredictable(spell_ns >= SHORTEST_IDLE_SPELL_NS, spell_ns, 0)
    }

    #[inline]
    fn note_activity(&mut self, radio: &Radio, time_ns: u64, is_active: bool) {
        let watched = &mut self.devices[radio.device];
        let silence_ns = time_ns.saturating_sub(watched.last_active_ns);
        let silence_ns = select_unpredictable(is_active, silence_ns, 0);
        watched.longest_silence_ns = watched.longest_silence_ns.max(silence_ns);
        watched.last_active_ns += silence_ns;
    }

    pub(super) fn longest_silence_ns(&self, index: usize) -> u64 {
        let watched = &self.devices[index];
        (self.window.end_ns.saturating_sub(watched.last_active_ns)).max(watched.longest_silence_ns)
    }

    /// Only a network tells when a queue holds packets, so without one nothing is found.
    pub(super) fn stalls(&self, network: Option<&Network>, flows: &[FlowCounts]) -> Vec<Stall> {
        let Some(network) = network else {
            return Vec::new();
        };
        // Whether each queue is saturated, by station and with the uplink first.
        let mut queues = BTreeMap::new();
        for stream in &network.streams {
            let flow = network.flow_of(stream);
            let key = (stream.station, !stream.uplink, flow.sender, flow.receiver);
            *queues.entry(key).or_insert(false) |= stream.pattern == Pattern::Saturated;
        }
        let idle_clock_ns = self.idle_clock_at(self.window.end_ns);
        let limit_ns = self.longest_fair_wait_ns(network);
        let stall =
            |((station, is_downlink, sender, receiver), is_saturated): ((usize, bool, _, _), _)| {
                let watched =
                    &self.devices[self.roster.index(network.stations[station].device())?];
                let queue = &watched.queues[usize::from(is_downlink)];
                let has_backlog = |counts: &FlowCounts| {
                    (counts.flow.sender, counts.flow.receiver) == (sender, receiver)
                        && counts.offered >= counts.delivered + counts.dropped + LEAST_BACKLOG
                };
                // A saturated queue is never empty; of any other we know only what it held at the end.
                let wait = match is_saturated {
                    true => queue.longest_wait(idle_clock_ns),
                    false => queue.wait(idle_clock_ns),
                };
                // A source that pauses may have just woken up, with a whole frame.
                let may_pause = |stream: &Stream| {
                    (stream.station, stream.uplink) == (station, !is_downlink)
                        && matches!(
                            stream.pattern,
                            Pattern::OnOff { .. } | Pattern::Replay { .. } | Pattern::Tcp
                        )
                };
                let is_known_to_wait =
                    || flows.iter().any(has_backlog) && !network.streams.iter().any(may_pause);
                let is_stalled = wait.idle_ns >= limit_ns && (is_saturated || is_known_to_wait());
                is_stalled.then_some(Stall {
                    sender,
                    receiver,
                    since_ns: wait.since_ns,
                    idle_ns: wait.idle_ns,
                })
            };
        queues.into_iter().filter_map(stall).collect()
    }

    /// Four times the longest backoff, or the AP's round of all stations if that takes longer.
    fn longest_fair_wait_ns(&self, network: &Network) -> u64 {
        let round = |cw_min: u32| u64::from(cw_min) * self.devices.len() as u64;
        let slots = (network.links.iter()).map(|link| round(link.cw_min).max(link.cw_max.into()));
        let links = self
            .roster
            .devices()
            .iter()
            .flat_map(|device| &device.links);
        let slot_ns = links.map(|link| link.slot_ns).max().unwrap_or(0);
        LEAST_STALL_NS.max(slot_ns.saturating_mul(4 * slots.max().unwrap_or(0)))
    }

    #[inline]
    pub(super) fn ppdu(&mut self, line: &Line) {
        let ppdu = line.ppdu;
        self.idle_clock_ns = self.idle_clock_at(ppdu.start_ns);
        self.busy_until_ns = self.busy_until_ns.max(ppdu.end_ns);
        let is_active = (ppdu.access == Access::Contention) & (ppdu.frame != Frame::Beacon);
        self.note_activity(line.sender, ppdu.start_ns, is_active);
        if ppdu.frame != Frame::Data {
            return;
        }
        let is_downlink = matches!(ppdu.sender, Device::Ap(_));
        if let Some(station) = select_unpredictable(is_downlink, line.receiver, Some(line.sender)) {
            let queue = &mut self.devices[station.device].queues[usize::from(is_downlink)];
            *queue = Queue {
                served_ns: ppdu.start_ns,
                idle_when_served_ns: self.idle_clock_ns,
                longest: queue.longest_wait(self.idle_clock_ns),
            };
        }
    }

    #[inline]
    pub(super) fn event(&mut self, radio: &Radio, event: &Event) {
        let is_active = matches!(
            event.kind,
            EventKind::Hold | EventKind::Redraw | EventKind::Skip
        );
        self.note_activity(radio, event.time_ns, is_active);
    }
}
