//! An NSTR station's TXOPs on its pair: its policy decides, and this carries the decision out.

use nstr_policy::{Activity, StationAction};

use super::exchange::Room;
use crate::airtime::mpdus_in;
use crate::fast::engine::{Engine, Stepped};
use crate::fast::state::contender::Phase;
use crate::fast::state::flow::MAX_PADDED_PPDU_NS;
use crate::fast::state::ids::{ContenderId, RadioId};
use crate::sharing::deciding_share;
use crate::trace::EventKind;

impl Engine<'_> {
    pub fn nstr_counter_expired(&mut self, id: ContenderId) -> Stepped {
        if self[id.radio].sync.is_barred(self.now_ns) {
            self[id].phase = Phase::Barred;
            return Ok(());
        }
        self.ask_station(id)
    }

    pub fn ask_station(&mut self, id: ContenderId) -> Stepped {
        let (twin, policy) = (self.twin(id), self[id.radio].policy);
        let mut view = self.station_view(id, twin);
        view.follows_up = std::mem::take(&mut self[id].follows_up) && view.own.holding;
        let decision = self.call(policy).station_access(&view)?;
        self.adjust(id, twin, &decision);
        match decision.action {
            StationAction::Hold => self.hold(id, u64::MAX),
            StationAction::HoldFor { duration_ns } => self.hold(id, duration_ns),
            StationAction::SendAlone => self.start_alone(id, twin)?,
            StationAction::SendBoth => {
                self[twin.radio].wishes = self[id.radio].wishes;
                self.start_both(id, twin)?;
            }
            _ => {
                self.end_hold(id);
                self.redraw(id);
            }
        }
        self.add_slots(twin);
        Ok(())
    }

    /// A station has one flow per category.
    fn own_flow(&self, id: ContenderId) -> usize {
        self[id].flows[0]
    }

    /// Whether medium sync calls for an RTS. One that the policy asks for is treated alike.
    fn is_recovering(&self, id: ContenderId) -> bool {
        self[id.radio].sync.needs_rts(self.now_ns) || self[id.radio].wishes.rts
    }

    /// The time for a TXOP's first exchange, and whether it starts with RTS. As in ns-3, the time
    /// of that is set aside once more if both the network and medium sync call for it.
    fn opening(&self, id: ContenderId, is_recovering: bool) -> (u64, bool) {
        let (always_rts, limit_ns) = (self.network.mac.rts, self.txop_left_ns(id.radio));
        let time_ns = self.after_rts_ns(id.radio.link, limit_ns, always_rts && is_recovering);
        (time_ns, always_rts || is_recovering)
    }

    fn start_alone(&mut self, id: ContenderId, twin: ContenderId) -> Stepped {
        self.end_hold(id);
        let (time_ns, with_rts) = self.opening(id, self.is_recovering(id));
        match self.time_to_beacon_ns(twin.radio) {
            0 => {
                self.redraw(id);
                Ok(())
            }
            quiet_ns => self.send_within(id, self.own_flow(id), time_ns.min(quiet_ns), with_rts),
        }
    }

    fn start_both(&mut self, id: ContenderId, twin: ContenderId) -> Stepped {
        let twin_held = self[twin].phase == Phase::Holding;
        if self[twin.radio].sync.is_barred(self.now_ns) {
            if self.end_hold(twin) {
                self.redraw(twin);
            }
            return self.start_alone(id, twin);
        }
        self.end_hold(id);
        self.end_hold(twin);
        let is_recovering = self.is_recovering(id) || self.is_recovering(twin);
        let (time_ns, with_rts) = self.opening(id, is_recovering);
        let time_ns = self.after_rts_ns(id.radio.link, time_ns, with_rts);
        if self.stage_both(id, twin, time_ns) != [true; 2] {
            if twin_held {
                self.redraw(twin);
            }
            return self.launch(id.radio, self.network.mac.rts || self.is_recovering(id));
        }
        self.note(id.radio, EventKind::SyncStart);
        for each in [id, twin] {
            self[each.radio].exchange.paired = true;
        }
        self.launch(id.radio, with_rts)?;
        self.launch(twin.radio, with_rts)
    }

    /// Shares the waiting packets between two exchanges of `exchange_ns`. Returns which got any.
    fn stage_both(&mut self, id: ContenderId, twin: ContenderId, exchange_ns: u64) -> [bool; 2] {
        let flow = self.own_flow(id);
        let state = &self.flows[flow];
        if !state.queue.can_send() {
            return [false; 2];
        }
        let room = Room {
            ppdu_ns: MAX_PADDED_PPDU_NS,
            ..Room::within(exchange_ns)
        };
        let routes = [id, twin].map(|each| state.route(each.radio.link));
        let [own_bytes, other_bytes] =
            routes.map(|route| route.ampdu_bytes_within(exchange_ns.min(room.ppdu_ns)));
        let [own_bit_ns, other_bit_ns] = routes.map(|route| route.rate.bit_ns());
        let (packets, payload_bytes) = state.queue.survey(own_bytes + other_bytes);
        let other_most = mpdus_in(other_bytes.into(), payload_bytes).max(1);
        let mpdus = deciding_share(packets, own_bit_ns, other_bit_ns, other_most);
        [
            self.stage(id, flow, Room { mpdus, ..room }),
            self.stage(twin, flow, room),
        ]
    }

    /// The other half of the radio's synchronous start, as long as both TXOPs last.
    #[inline]
    pub fn other_half(&self, id: RadioId) -> Option<RadioId> {
        let is_half = |id: RadioId| self[id].exchange.paired && self[id].txop.is_some();
        (self[id].nstr_twin()).filter(|&twin| is_half(id) && is_half(twin))
    }

    /// Whether the station has nothing to lose on this link by sending on the other.
    pub fn is_safe_beside(&self, id: RadioId) -> bool {
        let activity = self.situation(id).activity;
        matches!(activity, Activity::Idle | Activity::Overheard)
    }

    /// Returns whether the radio's TXOP was waiting for its other half.
    #[inline]
    pub fn unpause(&mut self, id: RadioId) -> bool {
        let txop = self.radios[usize::from(id.index)].txop.as_mut();
        txop.is_some_and(|txop| std::mem::take(&mut txop.paused))
    }

    /// The TXOP that `id` has won may carry another exchange.
    pub fn nstr_goes_on(&mut self, id: ContenderId) -> Stepped {
        let (radio, twin) = (id.radio, self.twin(id));
        if self.other_half(radio).is_some() {
            if self.unpause(twin.radio) {
                return self.both_go_on(id, twin);
            }
            if let Some(txop) = &mut self[radio].txop {
                txop.paused = true;
            }
            return Ok(());
        }
        let is_safe = self.is_safe_beside(twin.radio);
        if !is_safe || self[radio].exchange.paired {
            return self.end_txop(radio, is_safe);
        }
        let time_ns = (self.txop_left_ns(radio)).min(self.time_to_beacon_ns(twin.radio));
        self.send_within(id, self.own_flow(id), time_ns, false)
    }

    fn both_go_on(&mut self, id: ContenderId, twin: ContenderId) -> Stepped {
        let radios = [id.radio, twin.radio];
        // Whatever has begun on either link in the meantime may be meant for the station.
        let may_send = (radios.iter()).all(|&each| self[each].busy_until_ns <= self.now_ns);
        let staged = match may_send {
            true => self.stage_both(id, twin, self.txop_left_ns(id.radio)),
            false => [false; 2],
        };
        let is_over = staged == [false; 2];
        for (radio, is_staged) in radios.into_iter().zip(staged) {
            match is_staged {
                true => self[radio].exchange.paired = true,
                false => self.end_txop(radio, may_send && is_over)?,
            }
        }
        for (radio, is_staged) in radios.into_iter().zip(staged) {
            if is_staged {
                self.launch(radio, false)?;
            }
        }
        Ok(())
    }
}
