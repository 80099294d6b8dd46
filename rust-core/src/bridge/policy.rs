//! One device's policy, as C++ sees it.

use nstr_policy::{
    Activity, Adjustment, ApAction, ApView, Decision, Destination, HoldAction, Link, LinkView,
    Outcome, StationAction, StationView, view,
};

use super::ffi::{self, Action};
use crate::policy::{self, GuardedPolicy, LoadedPolicy, PolicyError};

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
        let decision = self.instance.ap_access(&view!(ApView {
            now_ns: situation.now_ns,
            link: link(situation.is_second_link),
            own: link_view(&situation.own),
            other: link_view(&situation.other),
            destination: view!(Destination {
                id: destination.id,
                nstr: destination.nstr,
                on_other_link: destination.on_other_link,
            }),
            skipped: destination.skipped,
        }))?;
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
        }))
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
    })
}

fn answer<A>(action: Action, decision: &Decision<A>) -> ffi::Decision {
    let adjustment = |change: Adjustment| ffi::Adjustment {
        add_slots: change.add_slots,
        sets_window: change.window.is_some(),
        window: change.window.unwrap_or(0),
    };
    ffi::Decision {
        action,
        hold_ns: 0,
        own: adjustment(decision.own),
        other: adjustment(decision.other),
    }
}
