//! What a policy that sees traffic gets between its decisions: news, its timer and its suspensions.

use nstr_policy::Category;

use crate::fast::engine::{Engine, Stepped};
use crate::fast::state::agenda::Step;
use crate::fast::state::contender::Phase;
use crate::fast::state::ids::{ContenderId, RadioId};
use crate::policy::GuardedPolicy;
use crate::trace::metrics::PERIOD_NS;

impl Engine<'_> {
    /// The policy with this index, to be called. Its controls are asked for again afterwards.
    #[inline]
    pub fn call(&mut self, policy: usize) -> &mut GuardedPolicy {
        if let Some(Some(attention)) = self.attention.get_mut(policy) {
            attention.was_called = true;
        }
        &mut self.policies[policy]
    }

    /// Brings every such policy up to date, once all that happens in an instant has happened.
    pub fn attend(&mut self) -> Stepped {
        for policy in 0..self.attention.len() {
            if self.attention[policy].is_some() {
                self.attend_to(policy)?;
            }
        }
        Ok(())
    }

    fn attend_to(&mut self, policy: usize) -> Stepped {
        let now_ns = self.now_ns;
        self.refresh_controls(policy)?;
        let attention = self.attention_of(policy);
        let (controls, pair, seen) = (attention.controls, attention.pair, attention.seen);
        if controls.timer_ns.is_some_and(|due_ns| due_ns <= now_ns) {
            self.call(policy).timer_expired(now_ns)?;
        }
        let mut next_ns = u64::MAX;
        for (side, radio) in pair
            .into_iter()
            .flatten()
            .enumerate()
            .filter(|_| controls.watches_links)
        {
            next_ns = next_ns.min(self.next_quiet_change_ns(radio));
            let activity = self.situation(radio).activity;
            if activity != seen[side] {
                self.attention_of_mut(policy).seen[side] = activity;
                let id = self.best_effort(radio);
                let view = self.station_view(id, self.twin(id));
                self.call(policy).activity_changed(&view)?;
            }
        }
        self.refresh_controls(policy)?;
        let controls = self.attention_of(policy).controls;
        for (radio, is_suspended) in pair.into_iter().flatten().zip(controls.suspended) {
            if is_suspended || self[radio].is_suspended {
                self.suspend(radio, is_suspended);
            }
        }
        next_ns = next_ns.min(controls.timer_ns.unwrap_or(u64::MAX));
        let planned_ns = &mut self.attention_of_mut(policy).next_look_ns;
        if next_ns != u64::MAX && (next_ns < *planned_ns || *planned_ns <= now_ns) {
            *planned_ns = next_ns;
            self.agenda.add(next_ns, Step::Look);
        }
        Ok(())
    }

    fn refresh_controls(&mut self, policy: usize) -> Stepped {
        if std::mem::take(&mut self.attention_of_mut(policy).was_called) {
            self.attention_of_mut(policy).controls = self.policies[policy].controls(self.now_ns)?;
        }
        Ok(())
    }

    /// When the radio's activity may next change with no step to show it: a PPDU is identified or a NAV ends.
    fn next_quiet_change_ns(&self, id: RadioId) -> u64 {
        let preambles = self.on_air(id.link).map(|it| it.known_ns(&self[id]));
        let ends = preambles.chain([self[id].nav_until_ns, self[id].answering.1]);
        ends.filter(|&end_ns| end_ns > self.now_ns)
            .min()
            .unwrap_or(u64::MAX)
    }

    fn best_effort(&self, radio: RadioId) -> ContenderId {
        let mut all = self[radio].contender_ids();
        let found = all.find(|&id| self[id].category == Category::BestEffort);
        found.expect("such a device always contends for best effort")
    }

    /// Stops each counter of the radio that is running, or lets those that were stopped run on.
    fn suspend(&mut self, radio: RadioId, is_suspended: bool) {
        self[radio].is_suspended = is_suspended;
        for id in self[radio].contender_ids() {
            match (self[id].phase, is_suspended) {
                (Phase::Dormant | Phase::Contending, true) => {
                    self[id].phase = Phase::Suspended(self.counter(id));
                }
                (Phase::Suspended(counter), false) => {
                    self.resume(id, counter);
                    self.rest_if_empty(id);
                }
                _ => (),
            }
        }
    }

    /// Records what the policies tell, and plans the next sample unless it is the window's last.
    pub fn sample_metrics(&mut self) -> Stepped {
        let now_ns = self.now_ns;
        for attention in self.attention.iter().flatten() {
            let metrics = self.policies[attention.policy].metrics(now_ns)?;
            let device = self.radios[usize::from(attention.radios[0].index)].device;
            self.recorder.sink.metrics(now_ns, device, &metrics);
        }
        if now_ns + PERIOD_NS < self.recorder.window.end_ns {
            self.agenda.add(now_ns + PERIOD_NS, Step::Metrics);
        }
        Ok(())
    }

    pub fn tell_of_end(&mut self) -> Stepped {
        for attention in self.attention.iter().flatten() {
            self.policies[attention.policy].run_ended(self.now_ns)?;
        }
        self.sample_metrics()
    }
}
