//! One channel, which all the BSSs on it share.

use std::ops::Range;

use super::contender::Contender;
use super::ids::{AirId, ContenderId, RadioId};
use super::radio::Radio;
use crate::airtime::LinkTiming;

/// Who may send.
#[derive(Clone, Copy, Debug)]
pub enum Turn {
    Beacon(RadioId),
    Data(ContenderId),
}

const NOBODY: (u64, Turn) = (u64::MAX, Turn::Beacon(RadioId { link: 0, index: 0 }));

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
    /// The next access if nothing happens first; `None` when it has to be worked out again.
    pub next_access: Option<(u64, Turn)>,
}

impl Link {
    /// Of several in one instant, a beacon is first, and a radio's higher category before its lower.
    #[inline]
    pub fn next_access(
        &mut self,
        now_ns: u64,
        radios: &[Radio],
        contenders: &[Contender],
    ) -> (u64, Turn) {
        if now_ns < self.reserved_until_ns {
            return NOBODY;
        }
        *self.next_access.get_or_insert_with(|| {
            let mut first = NOBODY;
            for ap in &radios[self.aps.clone()] {
                if let (Some(due_ns), None) = (ap.beacons.ready_ns, ap.txop) {
                    let access_ns = due_ns.max(ap.idle_from_ns()) + self.timing.pifs_ns();
                    if access_ns < first.0 {
                        first = (access_ns, Turn::Beacon(ap.id));
                    }
                }
            }
            for contender in &contenders[self.contenders.clone()] {
                let access_ns = contender.access_ns(&radios[usize::from(contender.id.radio.index)]);
                if access_ns < first.0 {
                    first = (access_ns, Turn::Data(contender.id));
                }
            }
            first
        })
    }
}
