//! One device's policy, as C++ sees it.

use nstr_policy::{
    Activity, Adjustment, ApAction, ApView, Category, Decision, Destination, Heard, HoldAction,
    Link, LinkView, Outcome, Queue, StationAction, StationView, view,
};

use super::ffi::{self, Action};
use super::trace::TraceWriter;
use crate::airtime::MAX_PPDU_NS;
use crate::busy_meter::BusyMeter;
use crate::policy::{self, GuardedPolicy, LoadedPolicy, PolicyError};
use crate::trace::TraceSink;
use crate::trace::metrics::PERIOD_NS;

pub struct DevicePolicy {
    loaded: LoadedPolicy,
    instance: GuardedPolicy,
}

pub fn built_in_policies() -> Vec<String> {
    let policies = policy::built_ins().into_iter();
    policies.map(|info| info.name).collect()
}

pub fn new_policy(
    name: &str,
    parameters: &str,
    seed: u64,
) -> Result<Box<DevicePolicy>, PolicyError> {
    let loaded = policy::load(&policy::parse_spec(name, parameters)?)?;
    let instance = loaded.instantiate(seed);
    Ok(Box::new(DevicePolicy { loaded, instance }))
}

pub fn new_busy_meter() -> Box<BusyMeter> {
    Box::default()
}

pub fn metrics_period_ns() -> u64 {
    PERIOD_NS
}

impl TraceWriter {
    pub fn metrics(
        &mut self,
        time_ns: u64,
        device: ffi::DeviceName,
        policy: &mut DevicePolicy,
    ) -> Result<(), PolicyError> {
        (self.files).metrics(time_ns, device.into(), &policy.instance.metrics(time_ns)?);
        Ok(())
    }
}

impl DevicePolicy {
    pub fn name(&self) -> &str {
        &self.loaded.info().name
    }

    pub fn version(&self) -> &str {
        self.loaded.version()
    }

    pub fn station_access(
        &mut self,
        situation: &ffi::Situation,
    ) -> Result<ffi::Decision, PolicyError> {
        let decision = self.instance.station_access(&station_view(situation))?;
        let (action, hold_ns) = match decision.action {
            StationAction::Hold => (Action::Hold, 0),
            StationAction::HoldFor { duration_ns } => (Action::Hold, duration_ns),
            StationAction::SendAlone => (Action::SendAlone, 0),
            StationAction::SendBoth => (Action::SendBoth, 0),
            _ => (Action::Redraw, 0),
        };
        Ok(ffi::Decision {
            hold_ns,
            ..answer(action, &decision)
        })
    }

    pub fn hold_interrupted(
        &mut self,
        situation: &ffi::Situation,
    ) -> Result<ffi::Decision, PolicyError> {
        let decision = self.instance.hold_interrupted(&station_view(situation))?;
        let action = match decision.action {
            HoldAction::KeepCounter => Action::KeepCounter,
            _ => Action::Redraw,
        };
        Ok(answer(action, &decision))
    }

    pub fn ap_access(
        &mut self,
        situation: &ffi::Situation,
        destination: ffi::Destination,
    ) -> Result<ffi::Decision, PolicyError> {
        let decision = self.instance.ap_access(&ap_view(situation, &destination))?;
        let action = match decision.action {
            ApAction::Send => Action::Send,
            ApAction::SendAligned => Action::SendAligned,
            ApAction::Skip => Action::Skip,
            _ => Action::Redraw,
        };
        Ok(answer(action, &decision))
    }

    pub fn exchange_ended(&mut self, outcome: ffi::Outcome) -> Result<(), PolicyError> {
        self.instance.exchange_ended(&view!(Outcome {
            now_ns: outcome.now_ns,
            link: link(outcome.is_second_link),
            success: outcome.success,
            paired: outcome.paired,
            category: category(outcome.category),
            destination: outcome.destination,
            delivered: outcome.delivered,
            lost: outcome.lost,
            airtime_ns: outcome.airtime_ns,
            delay_ns: outcome.delay_ns,
            ap_busy_on_other_link: outcome.ap_busy_on_other_link,
        }))
    }

    pub fn sees_traffic(&self) -> bool {
        self.instance.sees_traffic()
    }

    pub fn controls(&mut self, now_ns: u64) -> Result<ffi::Controls, PolicyError> {
        let controls = self.instance.controls(now_ns)?;
        Ok(ffi::Controls {
            suspended: controls.suspended,
            // ns-3's clock is signed.
            timer_ns: controls
                .timer_ns
                .filter(|&time_ns| time_ns < 1 << 62)
                .unwrap_or(0),
            watches_links: controls.watches_links,
        })
    }

    pub fn activity_changed(&mut self, situation: &ffi::Situation) -> Result<(), PolicyError> {
        self.instance.activity_changed(&station_view(situation))
    }

    pub fn timer_expired(&mut self, now_ns: u64) -> Result<(), PolicyError> {
        self.instance.timer_expired(now_ns)
    }

    pub fn run_ended(&mut self, now_ns: u64) -> Result<(), PolicyError> {
        self.instance.run_ended(now_ns)
    }

    pub fn choose_destination(
        &mut self,
        situation: &ffi::Situation,
        waiting: &[ffi::Destination],
    ) -> Result<usize, PolicyError> {
        let all: Vec<Destination> = waiting.iter().map(destination).collect();
        (waiting.first()).map_or(Ok(0), |first| {
            self.instance
                .choose_destination(&ap_view(situation, first), &all)
        })
    }
}

fn link(is_second: bool) -> Link {
    if is_second { Link::Second } else { Link::First }
}

fn station_view(situation: &ffi::Situation) -> StationView {
    view!(StationView {
        now_ns: situation.now_ns,
        link: link(situation.is_second_link),
        own: link_view(&situation.own),
        other: link_view(&situation.other),
        device: situation.device,
        category: category(situation.category),
        queues: situation.queues.map(queue),
        third: situation.has_third.then(|| link_view(&situation.third)),
        follows_up: situation.follows_up,
    })
}

fn ap_view(situation: &ffi::Situation, next: &ffi::Destination) -> ApView {
    view!(ApView {
        now_ns: situation.now_ns,
        link: link(situation.is_second_link),
        own: link_view(&situation.own),
        other: link_view(&situation.other),
        destination: destination(next),
        skipped: next.skipped,
        device: situation.device,
        category: category(situation.category),
        queues: situation.queues.map(queue),
        third: situation.has_third.then(|| link_view(&situation.third)),
    })
}

fn destination(destination: &ffi::Destination) -> Destination {
    view!(Destination {
        id: destination.id,
        nstr: destination.nstr,
        on_other_link: destination.on_other_link,
        queue: queue(destination.queue),
    })
}

/// Both count as ns-3's `AcIndex` does.
fn category(index: u8) -> Category {
    Category::ALL[usize::from(index) % Category::ALL.len()]
}

fn queue(queue: ffi::Queue) -> Queue {
    view!(Queue {
        packets: queue.packets,
        bytes: queue.bytes,
        oldest_age_ns: queue.oldest_age_ns,
    })
}

fn link_view(link: &ffi::LinkView) -> LinkView {
    let activity = match link.activity {
        ffi::Activity::Idle => Activity::Idle,
        ffi::Activity::Overheard => Activity::Overheard,
        ffi::Activity::Incoming => Activity::Incoming,
        ffi::Activity::Sending => Activity::Sending,
        ffi::Activity::Awaiting => Activity::Awaiting,
        ffi::Activity::Deaf => Activity::Deaf,
        _ => Activity::Unidentified,
    };
    view!(LinkView {
        activity: activity,
        undecodable: link.undecodable,
        noise: link.noise,
        idle_ns: link.idle_ns,
        remaining_ns: link.remaining_ns,
        counter: link.counter,
        window: link.window,
        min_window: link.min_window,
        holding: link.holding,
        has_data: link.has_data,
        sync_lost: link.sync_lost,
        barred: link.barred,
        slot_ns: link.slot_ns,
        pifs_ns: link.pifs_ns,
        rate_bps: link.rate_bps,
        airtime_ns: link.airtime_ns,
        busy_ppm: link.busy_ppm,
        heard: link.hears_data.then_some(view!(Heard {
            own_bss: link.heard_own_bss,
            uplink: link.heard_uplink,
        })),
        suspended: link.suspended,
        secondary: link.secondary,
    })
}

fn answer<A>(action: Action, decision: &Decision<A>) -> ffi::Decision {
    let adjustment = |change: Adjustment| ffi::Adjustment {
        add_slots: change.add_slots,
        sets_window: change.window.is_some(),
        window: change.window.unwrap_or(0),
        sets_min_window: change.min_window.is_some(),
        min_window: change.min_window.unwrap_or(0),
    };
    ffi::Decision {
        action,
        hold_ns: 0,
        own: adjustment(decision.own),
        other: adjustment(decision.other),
        caps_ppdu: decision.max_ppdu_ns.is_some(),
        max_ppdu_ns: decision
            .max_ppdu_ns
            .map_or(0, |cap_ns| cap_ns.min(MAX_PPDU_NS)),
        rts: decision.rts,
        follow_up: decision.follow_up,
    }
}
