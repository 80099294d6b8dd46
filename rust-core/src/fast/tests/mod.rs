//! Each access rule on a virtual clock, with queues and counters set by hand.
//!
//! The medium is idle from time 0, so a counter of `k` expires at 43 + 9 `k` µs.

mod ap;
mod beacon;
mod categories;
mod edca;
mod networks;
mod radio;
mod station;
mod traffic;
mod txop;

use std::collections::BTreeMap;

use nstr_policy::Definition;

use super::engine::Engine;
use super::state::ids::{ContenderId, RadioId};
use super::{FastError, setup};
use crate::network::{Network, NetworkSpec};
use crate::policy::LoadedPolicy;
use crate::scenario::{PolicySpec, Scenario, Traffic};
use crate::trace::streams::StreamRecord;
use crate::trace::{Device, Event, EventKind, Frame, Ppdu, TraceSink, Window};

const US: u64 = 1_000;
const AIFS_NS: u64 = 43 * US;
const SLOT_NS: u64 = 9 * US;
const SIFS_NS: u64 = 16 * US;

const AP: [RadioId; 2] = radios(0);
const MLD: [RadioId; 2] = radios(1);
/// The legacy station of each link.
const SLD: [RadioId; 2] = radios(2);

/// A counter that does not expire in any test.
const NEVER: u32 = 100_000;

/// Of a device in [`scenario`], which has three on each link.
const fn radios(place: u16) -> [RadioId; 2] {
    [
        RadioId {
            link: 0,
            index: place,
        },
        RadioId {
            link: 1,
            index: 3 + place,
        },
    ]
}

/// The contender of a radio, where every radio has one.
fn only(radio: RadioId) -> ContenderId {
    let index = radio.index.into();
    ContenderId { radio, index }
}

fn expiry_ns(counter: u64) -> u64 {
    AIFS_NS + counter * SLOT_NS
}

/// One NSTR station and one legacy station on each link. No packet arrives by itself.
fn scenario(policy: &str) -> Scenario {
    let mut scenario = Scenario {
        mld: 1,
        ampdu: 128,
        policy: PolicySpec::named(policy),
        traffic: Traffic::Constant { load_mbps: 1.0 },
        ..Scenario::default()
    };
    scenario.links.iter_mut().for_each(|link| link.sld = 1);
    scenario
}

#[derive(Debug, Default)]
struct Log {
    ppdus: Vec<Ppdu>,
    events: Vec<Event>,
    streams: Vec<StreamRecord>,
}

impl TraceSink for Log {
    fn ppdu(&mut self, ppdu: &Ppdu) {
        self.ppdus.push(*ppdu);
    }

    fn event(&mut self, event: &Event) {
        self.events.push(*event);
    }

    fn stream(&mut self, record: &StreamRecord) {
        self.streams.push(*record);
    }
}

impl Log {
    fn frames(&self, frame: Frame, sender: RadioId) -> Vec<Ppdu> {
        let device = match sender.index % 3 {
            0 => Device::Ap(0),
            1 => Device::Mld(0),
            _ => Device::Sld(sender.link.into()),
        };
        self.sent(frame, device, sender.link)
    }

    fn sent(&self, frame: Frame, device: Device, link: u8) -> Vec<Ppdu> {
        let wanted = (frame, device, link);
        let ppdus = self.ppdus.iter().copied();
        ppdus
            .filter(|ppdu| (ppdu.frame, ppdu.sender, ppdu.link) == wanted)
            .collect()
    }

    /// The first such PPDU.
    #[track_caller]
    fn first(&self, frame: Frame, sender: RadioId) -> Ppdu {
        let frames = self.frames(frame, sender);
        *frames
            .first()
            .unwrap_or_else(|| panic!("no {frame:?} from {sender:?} in {self:#?}"))
    }

    fn times(&self, kind: EventKind, link: u8) -> Vec<u64> {
        let events = self
            .events
            .iter()
            .filter(|event| (event.kind, event.link) == (kind, link));
        events.map(|event| event.time_ns).collect()
    }
}

impl Engine<'_> {
    fn queue(&mut self, sender: RadioId, receiver: RadioId, packets: u32) {
        let ends = (self[sender].device, self[receiver].device);
        let mut flows = self.sources.iter().map(|source| self.flows[source.flow].id);
        let stream = flows.position(|flow| (flow.sender, flow.receiver) == ends);
        self.offer(stream.expect("such a flow"), packets, 1500);
    }

    fn radio(&self, device: Device, link: u8) -> RadioId {
        let mut radios = self.radios.iter();
        let radio = radios.find(|radio| (radio.device, radio.id.link) == (device, link));
        radio.expect("such a radio").id
    }

    /// Sets the counter of each of the radio's categories, the highest first.
    fn count(&mut self, radio: RadioId, counters: &[u32]) {
        for (id, &counter) in self[radio].contender_ids().zip(counters) {
            self.resume(id, counter);
        }
    }

    /// Gives a legacy station packets for the AP, and a counter.
    fn legacy_sends(&mut self, link: usize, packets: u32, counter: u32) {
        self.queue(SLD[link], AP[link], packets);
        self.resume(only(SLD[link]), counter);
    }

    /// Gives a multi-link device packets, and a counter on each link.
    fn sends(&mut self, sender: [RadioId; 2], to: RadioId, packets: u32, counters: [u32; 2]) {
        self.queue(sender[usize::from(to.link)], to, packets);
        self.resume(only(sender[0]), counters[0]);
        self.resume(only(sender[1]), counters[1]);
    }

    fn advance(&mut self, end_ns: u64) {
        self.run_until(end_ns).expect("the policies behave");
    }
}

/// Runs `script`, then on to 20 ms.
fn try_play(
    network: &Network,
    policies: &[LoadedPolicy],
    script: impl FnOnce(&mut Engine),
) -> Result<Log, FastError> {
    let mut log = Log::default();
    let mut engine = Engine::new(network, policies, 1, &mut log)?;
    engine.recorder.window = Window {
        start_ns: 0,
        end_ns: 20_000 * US,
    };
    script(&mut engine);
    engine.run()?;
    Ok(log)
}

fn play(scenario: &Scenario, script: impl FnOnce(&mut Engine)) -> Log {
    play_network(&scenario.clone().into(), script)
}

fn play_network(spec: &NetworkSpec, script: impl FnOnce(&mut Engine)) -> Log {
    let network = spec.lower().unwrap();
    try_play(&network, &setup::load_policies(&network).unwrap(), script).unwrap()
}

/// As `try_play`, with `P` at both the AP and the station.
fn play_policy<P: Definition>(
    scenario: &Scenario,
    script: impl FnOnce(&mut Engine),
) -> Result<Log, FastError> {
    let policy = LoadedPolicy::of::<P>(&BTreeMap::new())?;
    try_play(&scenario.try_into()?, &[policy.clone(), policy], script)
}

/// Makes a unit struct with a `Policy` implementation loadable.
macro_rules! definition {
    ($policy:ident) => {
        impl nstr_policy::Definition for $policy {
            const NAME: &'static str = stringify!($policy);
            const SUMMARY: &'static str = "";
            const KEEPS_TO_STANDARD: bool = false;

            fn new(_params: &mut nstr_policy::Params) -> Self {
                $policy
            }
        }
    };
}
use definition;
