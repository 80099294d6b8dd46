//! The loop that advances a run, and what follows when a counter expires.

use std::hint::select_unpredictable;

use crate::fast::engine::{Engine, Stepped};
use crate::fast::error::FastError;
use crate::fast::state::agenda::Step;
use crate::fast::state::ids::ContenderId;
use crate::fast::state::link::{Taker, Turn};
use crate::fast::state::radio::Role;
use crate::trace::Window;

impl Engine<'_> {
    /// Starts the beacons and the traffic.
    pub fn switch_on(&mut self) {
        self.start_beacons();
        self.start_traffic();
        if !self.attention.is_empty() {
            self.agenda.add(self.now_ns, Step::Look);
            self.agenda.add(
                self.recorder.window.start_ns.max(self.now_ns),
                Step::Metrics,
            );
        }
    }

    /// Runs to the end of the measured window.
    pub fn run(mut self) -> Result<Window, FastError> {
        (self.run_until(self.recorder.window.end_ns))
            .and_then(|()| self.tell_of_end())
            .map_err(|failure| *failure.0)?;
        self.air
            .unreleased()
            .for_each(|ppdu| self.recorder.ppdu(ppdu));
        for flow in &self.flows {
            // These have arrived, and count with their delay so far.
            for reception in &flow.reordering.waiting {
                self.recorder.delivered(flow.id, reception);
            }
        }
        Ok(self.recorder.window)
    }

    pub fn run_until(&mut self, end_ns: u64) -> Stepped {
        loop {
            let turn = self.next_turn();
            let (access_ns, step_ns) = (turn.time_ns, self.agenda.next_ns());
            debug_assert!(access_ns.min(step_ns) >= self.now_ns, "time runs backwards");
            self.now_ns = access_ns.min(step_ns);
            if self.now_ns > end_ns {
                self.now_ns = end_ns;
                return Ok(());
            }
            // A counter that expires in the instant a PPDU is sensed still sends.
            match (access_ns <= step_ns).then(|| turn.taker(&self.radios, &self.contenders)) {
                Some(Taker::Beacon(ap)) => self.send_beacon(ap)?,
                Some(Taker::Data(id)) => self.counter_expired(id)?,
                None => self.take_step()?,
            }
            if !self.attention.is_empty() && self.agenda.next_ns() > self.now_ns {
                self.attend()?;
            }
        }
    }

    /// Who is next to take a link, if nothing happens first.
    #[inline]
    fn next_turn(&mut self) -> Turn {
        let mut turn = Turn::NEVER;
        for (index, link) in self.links.iter_mut().enumerate() {
            let is_open = link.reserved_until_ns <= self.now_ns;
            let due = self.changed_links & u32::from(is_open) << index;
            if due != 0 {
                self.changed_links ^= due;
                link.find_next_access(&self.radios, &self.contenders);
            }
            turn = turn.or_sooner(select_unpredictable(is_open, link.next_access, Turn::NEVER));
        }
        turn
    }

    fn take_step(&mut self) -> Stepped {
        match self.agenda.pop() {
            Step::Sense(id) => self.sense(id)?,
            Step::End(id) => self.end(id)?,
            Step::Answer(id) => self.answer(id)?,
            Step::SendData(id) => self.send_data(id)?,
            Step::Timeout(id) => self.finish_exchange(id, false)?,
            Step::GoOn(id) => self.go_on(id)?,
            Step::NavReset(link) => self.reset_navs(link),
            Step::HoldLimit(id) => self.hold_limit_reached(id)?,
            Step::SyncTimer(id) => self.sync_timer_expired(id),
            Step::Beacon(ap) => self.beacon_due(ap),
            Step::Arrival(stream) => self.arrive(stream as usize)?,
            Step::Metrics => self.sample_metrics()?,
            Step::Look => (),
        }
        Ok(())
    }

    fn counter_expired(&mut self, id: ContenderId) -> Stepped {
        let radio = id.radio;
        if self[radio].is_legacy() && self.notices_energy(radio) {
            return Ok(());
        }
        if id.index + 1 == self[radio].contenders.end {
            return self.take_turn(id);
        }
        // The lower categories whose counters expire too. If this one does not send, they are next.
        let mut rivals = [None; 3];
        for (rival, index) in (rivals.iter_mut()).zip(id.index + 1..self[radio].contenders.end) {
            let lower = ContenderId { radio, index };
            *rival = (self[lower].access_ns(&self[radio]) <= self.now_ns).then_some(lower);
        }
        self.take_turn(id)?;
        if self[radio].txop.is_some() {
            for rival in rivals.into_iter().flatten() {
                // An internal collision counts as a failure.
                self[rival].backoff.exchange_ended(false);
                self.draw(rival);
                self.rest_if_empty(rival);
            }
        }
        Ok(())
    }

    fn take_turn(&mut self, id: ContenderId) -> Stepped {
        let role = self[id.radio].role;
        match (self.sendable_flow(id), role) {
            (Some(flow), Role::Ap) => self.serve(id, flow),
            (Some(_), Role::Nstr) => self.nstr_counter_expired(id),
            (Some(flow), _) => self.send_plainly(id, flow),
            (None, _) => {
                self.rest(id);
                if role == Role::Nstr {
                    self.stop_waiting(self.twin(id));
                }
                Ok(())
            }
        }
    }
}
