//! One access category of one radio, and how far it is with its access.

use std::hint::select_unpredictable;

use nstr_policy::Category;

use super::backoff::{Backoff, Slots};
use super::ids::ContenderId;
use super::radio::Radio;
use crate::airtime::{Edca, LinkTiming};
use crate::scenario::{AccessCategory, LinkConfig};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// It has nothing to send. Its counter runs down all the same.
    Dormant,
    Contending,
    /// Its counter expired and its policy keeps it at zero.
    Holding,
    /// Its counter expired with no attempt left under the MediumSyncDelay timer.
    Barred,
    /// Its policy keeps its counter standing at this value.
    Suspended(u32),
    /// It has won its radio's TXOP.
    Sending,
}

#[derive(Clone, Debug)]
pub struct Contender {
    pub id: ContenderId,
    pub category: Category,
    /// False if it is there only for its policy's views. It then takes no draw from the others.
    pub is_used: bool,
    /// The flows that it sends.
    pub flows: Vec<usize>,
    pub phase: Phase,
    pub backoff: Backoff,
    /// When its policy wants to be asked again about a hold.
    pub hold_limit_ns: u64,
    /// Whether its hold is the wait for a follow-up.
    pub follows_up: bool,
    /// The latest slot in which such a limit was reached, and how often.
    pub questions: (u64, u32),
    /// When its device last got a packet of its category, and had none.
    pub backlogged_ns: u64,
    aifs_ns: u64,
}

impl Contender {
    pub fn new(id: ContenderId, category: AccessCategory, link: &LinkConfig) -> Contender {
        let (timing, edca) = (LinkTiming::new(link), Edca::new(category, link));
        Contender {
            id,
            category: match category {
                AccessCategory::Be => Category::BestEffort,
                AccessCategory::Bk => Category::Background,
                AccessCategory::Vi => Category::Video,
                AccessCategory::Vo => Category::Voice,
            },
            is_used: true,
            follows_up: false,
            flows: Vec::new(),
            phase: Phase::Dormant,
            backoff: Backoff::new(edca),
            hold_limit_ns: u64::MAX,
            questions: (0, 0),
            backlogged_ns: 0,
            aifs_ns: timing.aifs_ns(edca.aifsn),
        }
    }

    /// `radio` is its own, here and below.
    #[inline]
    pub fn slots(&self, radio: &Radio) -> Slots {
        Slots {
            first_ns: radio.aifs_from_ns() + self.aifs_ns,
        }
    }

    /// When it may send if the medium stays idle; never, unless it is contending.
    #[inline]
    pub fn access_ns(&self, radio: &Radio) -> u64 {
        let expiry_ns = self.backoff.expiry_ns(self.slots(radio));
        select_unpredictable(self.phase == Phase::Contending, expiry_ns, u64::MAX)
    }

    #[inline]
    pub fn counter_at(&self, now_ns: u64, radio: &Radio) -> u32 {
        match self.phase {
            Phase::Dormant | Phase::Contending => {
                self.backoff.counter_at(now_ns, self.slots(radio))
            }
            Phase::Holding | Phase::Barred => 0,
            Phase::Suspended(counter) => counter,
            Phase::Sending => radio.txop.map_or(0, |txop| txop.unspent_counter),
        }
    }

    /// The medium turns busy.
    #[inline]
    pub fn freeze(&mut self, now_ns: u64, radio: &Radio) {
        self.backoff.freeze(now_ns, self.slots(radio));
    }

    /// Counts on from the next slot boundary with `counter`.
    #[inline]
    pub fn restart(&mut self, counter: u32, now_ns: u64, radio: &Radio) {
        self.backoff.restart(counter, now_ns, self.slots(radio));
    }
}
