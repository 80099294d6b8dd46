//! An NSTR station's access: its policy decides, and this carries the decision out.

use nstr_policy::{HoldAction, StationAction, StationView, view};

use super::FastError;
use super::agenda::Step;
use super::engine::{Engine, Stepped};
use super::radio::{Phase, RadioId};
use super::view::policy_link;
use crate::sharing::deciding_share;
use crate::trace::EventKind;

/// A policy that has itself asked this often within one slot is taken to be in a loop.
const MOST_QUESTIONS_PER_SLOT: u32 = 100;

impl Engine<'_> {
    pub fn nstr_counter_expired(&mut self, id: RadioId) -> Stepped {
        if self[id].sync.is_barred(self.now_ns) {
            self[id].phase = Phase::Barred;
            return Ok(());
        }
        self.ask_station(id)
    }

    pub fn hold_limit_reached(&mut self, id: RadioId) -> Stepped {
        let now_ns = self.now_ns;
        if self[id].phase != Phase::Holding || self[id].hold_limit_ns != now_ns {
            return Ok(());
        }
        let slot = now_ns / self.link(id.link).timing.slot_ns;
        let questions = &mut self[id].questions;
        *questions = (
            slot,
            if questions.0 == slot {
                questions.1 + 1
            } else {
                1
            },
        );
        if questions.1 > MOST_QUESTIONS_PER_SLOT {
            let spec = self.scenario.policy_of_station(id.place - 1);
            return Err(FastError::Loop {
                policy: spec.display_name().to_owned(),
                time_ns: now_ns,
            });
        }
        if self.sendable_flow(id).is_none() {
            self.stop_waiting(id);
            return Ok(());
        }
        self.ask_station(id)
    }

    fn station_view(&self, id: RadioId) -> StationView {
        view!(StationView {
            now_ns: self.now_ns,
            link: policy_link(id),
            own: self.link_view(id, &self.situation(id)),
            other: self.link_view(id.twin(), &self.situation(id.twin())),
        })
    }

    fn ask_station(&mut self, id: RadioId) -> Stepped {
        let view = self.station_view(id);
        let decision = self.policies[id.place as usize].station_access(&view)?;
        self.adjust(id, &decision);
        match decision.action {
            StationAction::Hold => self.hold(id, u64::MAX),
            StationAction::HoldFor { duration_ns } => self.hold(id, duration_ns),
            StationAction::SendAlone => self.start_alone(id)?,
            StationAction::SendBoth => self.start_both(id)?,
            _ => {
                self.end_hold(id);
                self.redraw(id);
            }
        }
        self.add_slots(id.twin());
        Ok(())
    }

    fn hold(&mut self, id: RadioId, duration_ns: u64) {
        if self[id].phase != Phase::Holding {
            self.note(id, EventKind::Hold);
        }
        let limit_ns = self.now_ns.saturating_add(duration_ns);
        self[id].phase = Phase::Holding;
        self[id].hold_limit_ns = limit_ns;
        // The other link rests if it found every packet in flight on this one.
        self.wake(id.twin(), true);
        if limit_ns <= self.recorder.window.end_ns {
            self.agenda.add(limit_ns, Step::HoldLimit(id));
        }
    }

    /// The other link has nothing to send, so this one is to be asked again rather than wait for it.
    pub fn stop_waiting(&mut self, id: RadioId) {
        if self[id].phase == Phase::Holding {
            self.end_hold(id);
            self.resume(id, 0);
        }
    }

    /// Notes the end of a hold, if there is one. The caller gives the radio its next phase.
    fn end_hold(&mut self, id: RadioId) {
        if self[id].phase == Phase::Holding {
            self.note(id, EventKind::HoldEnd);
        }
    }

    /// Either of the station's links has turned busy.
    #[inline]
    pub fn interrupt_hold(&mut self, id: RadioId) -> Stepped {
        match self[id].phase {
            Phase::Holding => self.ask_about_hold(id),
            _ => Ok(()),
        }
    }

    fn ask_about_hold(&mut self, id: RadioId) -> Stepped {
        let view = self.station_view(id);
        let decision = self.policies[id.place as usize].hold_interrupted(&view)?;
        self.end_hold(id);
        self.adjust(id, &decision);
        match decision.action {
            HoldAction::KeepCounter => self.resume(id, 0),
            _ => self.redraw(id),
        }
        self.add_slots(id.twin());
        Ok(())
    }

    fn start_alone(&mut self, id: RadioId) -> Stepped {
        self.end_hold(id);
        let (flow, with_rts) = (self[id].flows[0], self.needs_rts(id));
        let most = match self.time_to_beacon_ns(id.twin().link) {
            Some(0) => {
                self.redraw(id);
                return Ok(());
            }
            Some(left_ns) => self.mpdus_within(id.link, flow, left_ns, with_rts),
            None => u32::MAX,
        };
        self.fill(id, flow, most);
        self.open_exchange(id, with_rts)
    }

    /// The most MPDUs whose exchange lasts at most `limit_ns`. As in ns-3, one always goes.
    fn mpdus_within(&self, link: u8, flow: usize, limit_ns: u64, with_rts: bool) -> u32 {
        let (timing, data) = (&self.link(link).timing, self.data_timing(link, flow));
        let rts_ns = u64::from(with_rts) * (timing.rts_ns + timing.cts_ns + 2 * timing.sifs_ns);
        let room_ns = limit_ns.saturating_sub(rts_ns + timing.sifs_ns + data.block_ack_ns);
        data.mpdus_within(room_ns).max(1)
    }

    /// The MPDUs that the deciding link puts into a synchronous start.
    fn share(&self, id: RadioId, flow: usize) -> u32 {
        let [own, other] = [id, id.twin()].map(|each| self.data_timing(each.link, flow));
        let packets = self.flows[flow].queue.sendable();
        let (own_ns, other_ns) = (own.rate.bit_ns(), other.rate.bit_ns());
        deciding_share(packets, own_ns, other_ns, other.most_paired_mpdus)
            .min(own.most_paired_mpdus)
    }

    fn start_both(&mut self, id: RadioId) -> Stepped {
        let (twin, flow) = (id.twin(), self[id].flows[0]);
        if self[twin].sync.is_barred(self.now_ns) {
            if self[twin].phase == Phase::Holding {
                self.end_hold(twin);
                self.redraw(twin);
            }
            return self.start_alone(id);
        }
        self.end_hold(id);
        self.end_hold(twin);
        self.fill(id, flow, self.share(id, flow));
        if !self.flows[flow].queue.can_send() {
            if self[twin].phase == Phase::Holding {
                self.redraw(twin);
            }
            return self.open_exchange(id, self.needs_rts(id));
        }
        self.fill(
            twin,
            flow,
            self.data_timing(twin.link, flow).most_paired_mpdus,
        );
        self.note(id, EventKind::SyncStart);
        self[id].exchange.paired = true;
        self[twin].exchange.paired = true;
        let with_rts = self.needs_rts(id) || self.needs_rts(twin);
        self.open_exchange(id, with_rts)?;
        self.open_exchange(twin, with_rts)
    }
}
