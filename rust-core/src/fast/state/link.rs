//! One channel, which all the BSSs on it share.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::contender::Contender;
use super::ids::{AirId, ContenderId, RadioId};
use super::radio::Radio;
use crate::airtime::LinkTiming;

/// When a link is next taken, and by whom. It is two whole words, since it is read at every step.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    pub time_ns: u64,
    /// The index of a contender, or `FIRST_BEACON` plus that of an AP's radio.
    taker: usize,
}

const FIRST_BEACON: usize = 1 << (usize::BITS - 1);

/// Who may send.
pub enum Taker {
    Beacon(RadioId),
    Data(ContenderId),
}

impl Turn {
    pub const NEVER: Turn = Turn {
        time_ns: u64::MAX,
        taker: 0,
    };

    /// This one, unless `other` is sooner. Which it is cannot be foreseen, so this does not branch.
    #[inline]
    pub fn or_sooner(self, other: Turn) -> Turn {
        select_unpredictable(other.time_ns < self.time_ns, other, self)
    }

    #[inline]
    pub fn taker(self, radios: &[Radio], contenders: &[Contender]) -> Taker {
        match self.taker.checked_sub(FIRST_BEACON) {
            Some(radio) => Taker::Beacon(radios[radio].id),
            None => Taker::Data(contenders[self.taker].id),
        }
    }
}

pub struct Link {
    pub timing: LinkTiming,
    /// Its part of the run's radios, the APs first, and of their contenders.
    pub radios: Range<usize>,
    pub aps: Range<usize>,
    pub contenders: Range<usize>,
    /// Those of its radios that are one of an NSTR pair, each with the other.
    pub pairs: Vec<[RadioId; 2]>,
    pub on_air: Vec<AirId>,
    /// No counter can expire before this time, so none need be looked at.
    pub reserved_until_ns: u64,
    /// The next access if nothing happens first, as last worked out.
    pub next_access: Turn,
}

impl Link {
    /// Of several in one instant, a beacon is first, and a radio's higher category before its lower.
    #[inline]
    pub fn find_next_access(&mut self, radios: &[Radio], contenders: &[Contender]) {
        let mut first = Turn::NEVER;
        for (ap, index) in radios[self.aps.clone()].iter().zip(self.aps.start..) {
            if let (Some(due_ns), None) = (ap.beacons.ready_ns, ap.txop) {
                first = first.or_sooner(Turn {
                    time_ns: due_ns.max(ap.idle_from_ns()) + self.timing.pifs_ns(),
                    taker: FIRST_BEACON + index,
                });
            }
        }
        let own = contenders[self.contenders.clone()].iter();
        for (contender, taker) in own.zip(self.contenders.start..) {
            let time_ns = contender.access_ns(&radios[usize::from(contender.id.radio.index)]);
            first = first.or_sooner(Turn { time_ns, taker });
        }
        self.next_access = first;
    }
}
