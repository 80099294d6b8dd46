//! The state of a run, and the small changes to it that all the rules make.

use std::ops::{Index, IndexMut};

use nstr_policy::Rng;
use rand_pcg::Pcg64Mcg;

use super::error::FastError;
use super::state::agenda::Agenda;
use super::state::air::Air;
use super::state::attention::Attention;
use super::state::contender::{Contender, Phase};
use super::state::flow::FlowState;
use super::state::ids::{ContenderId, RadioId};
use super::state::link::Link;
use super::state::radio::Radio;
use super::state::recorder::Recorder;
use super::state::source::Source;
use crate::network::Network;
use crate::policy::GuardedPolicy;
use crate::trace::{Event, EventKind};

/// The outcome of a step, which fails only if a policy does, or a file of traffic.
pub type Stepped = Result<(), Failure>;

/// Boxed, so that every step's outcome fits a register.
#[derive(Debug)]
pub struct Failure(pub Box<FastError>);

impl<E: Into<FastError>> From<E> for Failure {
    #[cold]
    fn from(error: E) -> Failure {
        Failure(Box::new(error.into()))
    }
}

pub struct Engine<'a> {
    pub network: &'a Network,
    pub now_ns: u64,
    pub links: Vec<Link>,
    /// A bit for each link whose next access has to be worked out again.
    pub changed_links: u32,
    /// By link.
    pub radios: Vec<Radio>,
    /// By radio.
    pub contenders: Vec<Contender>,
    pub flows: Vec<FlowState>,
    /// One for each of the network's streams.
    pub sources: Vec<Source>,
    /// One for each of the network's policies.
    pub policies: Vec<GuardedPolicy>,
    /// By policy, for those that see traffic. Empty if none does.
    pub attention: Vec<Option<Attention>>,
    /// 0 allows one exchange per access.
    pub txop_limit_ns: u64,
    /// How many contenders hold. Mostly none does, and then none need be looked at.
    pub holds: u32,
    pub air: Air,
    pub agenda: Agenda,
    pub backoff_rng: Rng,
    /// Apart from the backoff draws, so that every policy meets the same start.
    pub start_rng: Pcg64Mcg,
    pub recorder: Recorder<'a>,
}

impl Index<RadioId> for Engine<'_> {
    type Output = Radio;

    #[inline]
    fn index(&self, id: RadioId) -> &Radio {
        &self.radios[usize::from(id.index)]
    }
}

impl IndexMut<RadioId> for Engine<'_> {
    /// Any change to a radio may move its link's next access.
    #[inline]
    fn index_mut(&mut self, id: RadioId) -> &mut Radio {
        self.touch(id.link);
        &mut self.radios[usize::from(id.index)]
    }
}

impl Index<ContenderId> for Engine<'_> {
    type Output = Contender;

    #[inline]
    fn index(&self, id: ContenderId) -> &Contender {
        &self.contenders[id.index as usize]
    }
}

impl IndexMut<ContenderId> for Engine<'_> {
    #[inline]
    fn index_mut(&mut self, id: ContenderId) -> &mut Contender {
        self.with_radio(id).0
    }
}

impl Engine<'_> {
    #[inline]
    pub fn link(&self, link: u8) -> &Link {
        &self.links[usize::from(link)]
    }

    #[inline]
    pub fn link_mut(&mut self, link: u8) -> &mut Link {
        self.touch(link);
        &mut self.links[usize::from(link)]
    }

    /// Something has changed that may move the link's next access.
    #[inline]
    pub fn touch(&mut self, link: u8) {
        self.changed_links |= 1 << link;
    }

    /// That of a policy that sees traffic.
    pub fn attention_of(&self, policy: usize) -> &Attention {
        self.attention[policy]
            .as_ref()
            .expect("the policy sees traffic")
    }

    pub fn attention_of_mut(&mut self, policy: usize) -> &mut Attention {
        self.attention[policy]
            .as_mut()
            .expect("the policy sees traffic")
    }

    /// A contender to change, and its radio.
    #[inline]
    pub fn with_radio(&mut self, id: ContenderId) -> (&mut Contender, &Radio) {
        self.touch(id.radio.link);
        let radio = &self.radios[usize::from(id.radio.index)];
        (&mut self.contenders[id.index as usize], radio)
    }

    /// The same category on the radio's twin, which it must have.
    #[inline]
    pub fn twin(&self, id: ContenderId) -> ContenderId {
        let own = &self[id.radio];
        let radio = own.twin.expect("a policy is asked only about a pair");
        let index = id.index - own.contenders.start + self[radio].contenders.start;
        ContenderId { radio, index }
    }

    #[inline]
    pub fn counter(&self, id: ContenderId) -> u32 {
        self[id].counter_at(self.now_ns, &self[id.radio])
    }

    /// Leaves the contender at zero until a packet wakes it.
    pub fn rest(&mut self, id: ContenderId) {
        self.resume(id, 0);
        self[id].phase = Phase::Dormant;
    }

    /// Contends from the next slot boundary with `counter`.
    #[inline]
    pub fn resume(&mut self, id: ContenderId, counter: u32) {
        let now_ns = self.now_ns;
        let (contender, radio) = self.with_radio(id);
        contender.restart(counter, now_ns, radio);
        contender.phase = Phase::Contending;
    }

    /// Contends from the next slot boundary with a new counter.
    #[inline]
    pub fn draw(&mut self, id: ContenderId) {
        let window = self[id].backoff.window;
        let counter = self.backoff_rng.draw(window);
        self.resume(id, counter);
    }

    /// Gives up an access without sending.
    #[inline]
    pub fn redraw(&mut self, id: ContenderId) {
        self.note(id.radio, EventKind::Redraw);
        self.draw(id);
    }

    /// Stops the radio's counters at `time_ns`. The caller must keep them from running on.
    #[inline]
    pub fn freeze(&mut self, id: RadioId, time_ns: u64) {
        self.touch(id.link);
        let radio = &self.radios[usize::from(id.index)];
        for index in radio.contenders.clone() {
            self.contenders[index as usize].freeze(time_ns, radio);
        }
    }

    /// Lets the radio's counters run as soon as it now may, which is sooner than it expected.
    #[inline]
    pub fn wait_no_longer(&mut self, id: RadioId) {
        let now_ns = self.now_ns;
        for contender in self[id].contender_ids() {
            self[contender].backoff.wait_no_longer(now_ns);
        }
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
