//! An NSTR station's counters that its policy keeps at zero.

use nstr_policy::HoldAction;

use crate::fast::engine::{Engine, Stepped};
use crate::fast::error::FastError;
use crate::fast::state::agenda::Step;
use crate::fast::state::contender::Phase;
use crate::fast::state::ids::{ContenderId, RadioId};
use crate::trace::EventKind;

/// A policy that has itself asked this often within one slot is taken to be in a loop.
const MOST_QUESTIONS_PER_SLOT: u32 = 100;

impl Engine<'_> {
    pub fn hold(&mut self, id: ContenderId, duration_ns: u64) {
        if self[id].phase != Phase::Holding {
            self.holds += 1;
            self.note(id.radio, EventKind::Hold);
        }
        let limit_ns = self.now_ns.saturating_add(duration_ns);
        let contender = &mut self[id];
        (contender.phase, contender.hold_limit_ns) = (Phase::Holding, limit_ns);
        // The other link rests if it found every packet in flight on this one.
        self.wake(self.twin(id), true);
        if limit_ns <= self.recorder.window.end_ns {
            self.agenda.add(limit_ns, Step::HoldLimit(id));
        }
    }

    pub fn hold_limit_reached(&mut self, id: ContenderId) -> Stepped {
        let now_ns = self.now_ns;
        if self[id].phase != Phase::Holding || self[id].hold_limit_ns != now_ns {
            return Ok(());
        }
        let slot = now_ns / self.link(id.radio.link).timing.slot_ns;
        let questions = &mut self[id].questions;
        let earlier = if questions.0 == slot { questions.1 } else { 0 };
        *questions = (slot, earlier + 1);
        if earlier == MOST_QUESTIONS_PER_SLOT {
            let spec = self.network.policies().nth(self[id.radio].policy);
            return Err(FastError::Loop {
                policy: spec.map_or("", |spec| spec.display_name()).to_owned(),
                time_ns: now_ns,
            }
            .into());
        }
        if self.sendable_flow(id).is_none() {
            self.stop_waiting(id);
            return Ok(());
        }
        self.ask_station(id)
    }

    /// The exchange that `id` won has succeeded. It is asked again after SIFS if it wanted that.
    pub fn follow_up(&mut self, id: ContenderId) {
        let radio = &self[id.radio];
        if self.txop_limit_ns == 0 && !radio.is_suspended && self.sendable_flow(id).is_some() {
            self.hold(id, self.link(id.radio.link).timing.sifs_ns);
            self[id].follows_up = true;
        }
    }

    /// There is nothing to send, so the policy is to be asked again rather than left waiting.
    pub fn stop_waiting(&mut self, id: ContenderId) {
        if self.end_hold(id) {
            self.resume(id, 0);
        }
    }

    /// Notes the end of a hold, and returns whether there was one. The caller sets the next phase.
    #[inline]
    pub fn end_hold(&mut self, id: ContenderId) -> bool {
        let is_holding = self[id].phase == Phase::Holding;
        if is_holding {
            self.holds -= 1;
            self.note(id.radio, EventKind::HoldEnd);
        }
        is_holding
    }

    /// One of a station's `pair` has turned busy.
    #[inline]
    pub fn interrupt_holds(&mut self, pair: [RadioId; 2]) -> Stepped {
        if self.holds == 0 {
            return Ok(());
        }
        for radio in pair {
            for id in self[radio].contender_ids() {
                if self[id].phase == Phase::Holding {
                    self.ask_about_hold(id)?;
                }
            }
        }
        Ok(())
    }

    fn ask_about_hold(&mut self, id: ContenderId) -> Stepped {
        let (twin, policy) = (self.twin(id), self[id.radio].policy);
        let view = self.station_view(id, twin);
        let decision = self.call(policy).hold_interrupted(&view)?;
        self.end_hold(id);
        self.adjust(id, twin, &decision);
        match decision.action {
            HoldAction::KeepCounter => self.resume(id, 0),
            _ => self.redraw(id),
        }
        self.add_slots(twin);
        Ok(())
    }

    /// An exchange has failed on `id`. If that is an NSTR station's third link, it may have taken
    /// the packets while the pair held, and every retry would be left to it.
    pub fn wake_pair_beside(&mut self, id: RadioId) {
        let flow = &self.flows[self[id].exchange.flow];
        for route in flow.routes.into_iter().flatten() {
            let radio = &self[route.sender.radio];
            if radio.nstr_twin().is_some() {
                for contender in radio.contender_ids() {
                    if self.has_packets(contender) {
                        self.wake(contender, true);
                    }
                }
            }
        }
    }
}
