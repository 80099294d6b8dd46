//! One device on one link: what it senses, and how far it is with its own access.

use super::backoff::{Backoff, Slots};
use crate::airtime::{Edca, LinkTiming};
use crate::medium_sync::MediumSync;
use crate::scenario::{AccessCategory, LinkConfig, NstrLimits};
use crate::trace::Device;

/// A link and a place on it. The AP is first and the multi-link stations follow, so such a device
/// has the same place on both links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RadioId {
    pub link: u8,
    pub place: u32,
}

impl RadioId {
    pub fn ap(link: u8) -> RadioId {
        RadioId { link, place: 0 }
    }

    pub fn is_ap(self) -> bool {
        self.place == 0
    }

    /// The same multi-link device on the other link.
    pub fn twin(self) -> RadioId {
        RadioId {
            link: 1 - self.link,
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// It has nothing to send. Its counter runs down all the same.
    Dormant,
    Contending,
    /// Its counter expired and its policy keeps it at zero.
    Holding,
    /// Its counter expired with no attempt left under the MediumSyncDelay timer.
    Barred,
    /// It is in the exchange of `Radio::exchange`.
    Exchanging,
}

/// A data exchange that a radio began.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exchange {
    pub flow: usize,
    pub peer: RadioId,
    pub mpdus: u32,
    /// Airtime of the data PPDU before padding.
    pub data_ns: u64,
    /// Whether it is half of a synchronous start, or an aligned downlink PPDU.
    pub paired: bool,
    /// The counter that a free rider resumes with; 0 if the radio won its access.
    pub unspent_counter: u32,
    /// When the data PPDU should end, if it has to end with another.
    pub target_end_ns: Option<u64>,
    /// Whether the RTS is still unanswered, or the data not yet sent.
    pub protecting: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Radio {
    pub device: Device,
    /// The flows that it sends.
    pub flows: Vec<usize>,
    pub phase: Phase,
    pub backoff: Backoff,
    /// Energy on the link, its own PPDU or a deaf spell lasts until then.
    pub busy_until_ns: u64,
    pub nav_until_ns: u64,
    /// It cannot receive a PPDU that starts earlier, because it is sending on either link.
    pub blind_until_ns: u64,
    pub deaf_until_ns: u64,
    /// The start of the latest PPDU that a deaf spell took from it, and when that happened.
    pub cut_off: (u64, u64),
    /// Until then it waits out a frame that it began to decode and lost: EIFS less AIFS.
    pub eifs_until_ns: u64,
    /// The end of its latest PPDU.
    pub sent_until_ns: u64,
    /// The peer whose exchange it is answering, and the end of that exchange.
    pub answering: (RadioId, u64),
    pub exchange: Exchange,
    /// When its policy wants to be asked again about a hold.
    pub hold_limit_ns: u64,
    /// The latest slot in which such a limit was reached, and how often.
    pub questions: (u64, u32),
    /// Since when it has waited for access.
    pub ready_ns: u64,
    pub sync: MediumSync,
    aifs_ns: u64,
    slot_ns: u64,
}

impl Radio {
    pub fn new(device: Device, link: &LinkConfig, limits: &NstrLimits) -> Radio {
        let (timing, edca) = (LinkTiming::new(link), Edca::new(AccessCategory::Be, link));
        Radio {
            device,
            flows: Vec::new(),
            phase: Phase::Dormant,
            backoff: Backoff::new(edca),
            busy_until_ns: 0,
            nav_until_ns: 0,
            blind_until_ns: 0,
            deaf_until_ns: 0,
            cut_off: (0, 0),
            eifs_until_ns: 0,
            sent_until_ns: 0,
            answering: (RadioId::ap(0), 0),
            exchange: Exchange {
                flow: 0,
                peer: RadioId::ap(0),
                mpdus: 0,
                data_ns: 0,
                paired: false,
                unspent_counter: 0,
                target_end_ns: None,
                protecting: false,
            },
            hold_limit_ns: u64::MAX,
            questions: (0, 0),
            ready_ns: 0,
            sync: MediumSync::new(limits),
            aifs_ns: timing.aifs_ns(edca.aifsn),
            slot_ns: timing.slot_ns,
        }
    }

    pub fn is_nstr(&self) -> bool {
        matches!(self.device, Device::Mld(_))
    }

    pub fn is_legacy(&self) -> bool {
        matches!(self.device, Device::Sld(_))
    }

    /// When the medium last turned idle, or will.
    pub fn idle_from_ns(&self) -> u64 {
        self.busy_until_ns.max(self.nav_until_ns)
    }

    pub fn slots(&self) -> Slots {
        Slots {
            first_ns: self.idle_from_ns().max(self.eifs_until_ns) + self.aifs_ns,
            slot_ns: self.slot_ns,
        }
    }

    /// When it may send if the medium stays idle; never, unless it is contending.
    pub fn access_ns(&self) -> u64 {
        match self.phase {
            Phase::Contending => self.backoff.expiry_ns(self.slots()),
            _ => u64::MAX,
        }
    }

    #[inline]
    pub fn counter_at(&self, now_ns: u64) -> u32 {
        match self.phase {
            Phase::Dormant | Phase::Contending => self.backoff.counter_at(now_ns, self.slots()),
            Phase::Holding | Phase::Barred => 0,
            Phase::Exchanging => self.exchange.unspent_counter,
        }
    }

    /// It senses the medium busy from `now_ns` to `until_ns`.
    #[inline]
    pub fn sense(&mut self, now_ns: u64, until_ns: u64) {
        self.backoff.freeze(now_ns, self.slots());
        self.busy_until_ns = self.busy_until_ns.max(until_ns);
    }
}
