//! The state of a run, and the loop that advances it.
//!
//! The engine's behaviour is spread over its neighbours: `medium` (PPDUs and who senses them),
//! `exchange` (RTS, data and answers), `station` and `ap` (the policies' decisions), `view` (what
//! they are shown), `beacon` and `traffic` (the flows).

use std::ops::{Index, IndexMut};

use nstr_policy::Rng;
use rand_pcg::Pcg64Mcg;

use super::FastError;
use super::agenda::{Agenda, Step};
use super::air::{Air, AirId};
use super::beacon::Beacons;
use super::radio::{Phase, Radio, RadioId};
use super::recorder::Recorder;
use super::timing::DataTiming;
use super::traffic::FlowState;
use crate::airtime::LinkTiming;
use crate::policy::GuardedPolicy;
use crate::scenario::Scenario;
use crate::trace::{Event, EventKind, Window};

/// The outcome of a step, which fails only if a policy does.
pub(super) type Stepped = Result<(), FastError>;

pub(super) struct Link {
    pub timing: LinkTiming,
    /// To and from legacy stations, then multi-link ones.
    pub data: [Option<DataTiming>; 2],
    pub radios: Vec<Radio>,
    pub on_air: Vec<AirId>,
    pub beacons: Beacons,
    /// No counter can expire before this time, so none need be looked at.
    pub reserved_until_ns: u64,
    /// The next access if nothing happens first; `None` when it has to be worked out again.
    pub next_access: Option<(u64, Contender)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Contender {
    Beacon,
    Radio(u32),
}

impl Link {
    fn next_access(&mut self, now_ns: u64) -> (u64, Contender) {
        if now_ns < self.reserved_until_ns {
            return (u64::MAX, Contender::Beacon);
        }
        *self.next_access.get_or_insert_with(|| {
            let ap = &self.radios[0];
            let beacon_ns = match self.beacons.ready_ns {
                Some(due_ns) if ap.phase != Phase::Exchanging => {
                    due_ns.max(ap.idle_from_ns()) + self.timing.pifs_ns()
                }
                _ => u64::MAX,
            };
            let mut first = (beacon_ns, Contender::Beacon);
            for (place, radio) in (0..).zip(&self.radios) {
                let access_ns = radio.access_ns();
                if access_ns < first.0 {
                    first = (access_ns, Contender::Radio(place));
                }
            }
            first
        })
    }
}

pub(super) struct Engine<'a> {
    pub scenario: &'a Scenario,
    pub now_ns: u64,
    pub links: [Link; 2],
    pub flows: Vec<FlowState>,
    /// By place: the AP's, then each NSTR station's. Empty if there is no NSTR station.
    pub policies: Vec<GuardedPolicy>,
    pub air: Air,
    pub agenda: Agenda,
    pub backoff_rng: Rng,
    /// Apart from the backoff draws, so that every policy meets the same arrivals.
    pub traffic_rng: Pcg64Mcg,
    pub recorder: Recorder<'a>,
}

impl Index<RadioId> for Engine<'_> {
    type Output = Radio;

    fn index(&self, id: RadioId) -> &Radio {
        &self.link(id.link).radios[id.place as usize]
    }
}

impl IndexMut<RadioId> for Engine<'_> {
    /// Any change to a radio may move its link's next access.
    fn index_mut(&mut self, id: RadioId) -> &mut Radio {
        &mut self.link_mut(id.link).radios[id.place as usize]
    }
}

impl Engine<'_> {
    #[inline]
    pub fn link(&self, link: u8) -> &Link {
        &self.links[usize::from(link & 1)]
    }

    #[inline]
    pub fn link_mut(&mut self, link: u8) -> &mut Link {
        let link = &mut self.links[usize::from(link & 1)];
        link.next_access = None;
        link
    }

    /// Runs to the end of the measured window.
    pub fn run(mut self) -> Result<Window, FastError> {
        self.run_until(self.recorder.window.end_ns)?;
        self.air
            .unreleased()
            .for_each(|ppdu| self.recorder.ppdu(ppdu));
        for flow in &self.flows {
            // These have arrived, and count with their delay so far.
            for arrivals in &flow.reordering.waiting {
                self.recorder.delivered(flow.id, arrivals);
            }
        }
        Ok(self.recorder.window)
    }

    pub fn run_until(&mut self, end_ns: u64) -> Stepped {
        loop {
            let first = self.links[0].next_access(self.now_ns);
            let second = self.links[1].next_access(self.now_ns);
            let (link, (access_ns, contender)) = match first.0 <= second.0 {
                true => (0, first),
                false => (1, second),
            };
            let step_ns = self.agenda.next_ns();
            self.now_ns = access_ns.min(step_ns);
            if self.now_ns > end_ns {
                self.now_ns = end_ns;
                return Ok(());
            }
            // A counter that expires in the instant a PPDU is sensed still sends.
            if access_ns <= step_ns {
                match contender {
                    Contender::Beacon => self.send_beacon(link)?,
                    Contender::Radio(place) => self.counter_expired(RadioId { link, place })?,
                }
            } else if let Some(step) = self.agenda.pop() {
                self.take(step)?;
            }
        }
    }

    fn take(&mut self, step: Step) -> Stepped {
        match step {
            Step::Sense(id) => self.sense(id)?,
            Step::End(id) => self.end(id)?,
            Step::Answer(id) => self.answer(id)?,
            Step::SendData(id) => self.send_data(id)?,
            Step::Timeout(id) => self.finish_exchange(id, false)?,
            Step::HoldLimit(id) => self.hold_limit_reached(id)?,
            Step::SyncTimer(id) => self.sync_timer_expired(id),
            Step::Beacon(link) => self.beacon_due(link),
            Step::Arrival(flow) => self.arrive(flow as usize),
        }
        Ok(())
    }

    fn counter_expired(&mut self, id: RadioId) -> Stepped {
        if self[id].is_legacy() && self.notices_energy(id) {
            return Ok(());
        }
        let Some(flow) = self.sendable_flow(id) else {
            self.rest(id);
            if self[id].is_nstr() {
                self.stop_waiting(id.twin());
            }
            return Ok(());
        };
        if id.is_ap() && !self.policies.is_empty() {
            self.ask_ap(id, flow)
        } else if self[id].is_nstr() {
            self.nstr_counter_expired(id)
        } else {
            self.send_alone(id, flow)
        }
    }

    /// Leaves the radio at zero until a packet wakes it.
    pub fn rest(&mut self, id: RadioId) {
        self.resume(id, 0);
        self[id].phase = Phase::Dormant;
    }

    /// Contends from the next slot boundary with `counter`.
    #[inline]
    pub fn resume(&mut self, id: RadioId, counter: u32) {
        let now_ns = self.now_ns;
        let radio = &mut self[id];
        radio.backoff.restart(counter, now_ns, radio.slots());
        radio.phase = Phase::Contending;
    }

    /// Contends from the next slot boundary with a new counter.
    #[inline]
    pub fn draw(&mut self, id: RadioId) {
        let window = self[id].backoff.window;
        let counter = self.backoff_rng.draw(window);
        self.resume(id, counter);
    }

    /// Gives up an access without sending.
    #[inline]
    pub fn redraw(&mut self, id: RadioId) {
        self.note(id, EventKind::Redraw);
        self.draw(id);
    }

    #[inline]
    pub fn note(&mut self, id: RadioId, kind: EventKind) {
        self.recorder.event(&Event {
            time_ns: self.now_ns,
            link: id.link,
            device: self[id].device,
            kind,
        });
    }
}
