//! One device on one link: what it senses, and what it is sending.

use std::ops::Range;

use super::ampdu::Ampdu;
use super::ids::{ContenderId, RadioId};
use super::txop::{Exchange, Reservations, Txop};
use crate::busy_meter::BusyMeter;
use crate::medium_sync::MediumSync;
use crate::scenario::NstrLimits;
use crate::trace::Device;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Ap,
    /// One of an NSTR station's pair.
    Nstr,
    /// A link of an STR station, or the third of an NSTR one.
    Str,
    Legacy,
}

/// An AP's beacon times on one link.
#[derive(Clone, Copy, Debug, Default)]
pub struct Beacons {
    pub duration_ns: u64,
    /// When the next one is due; `None` if there are none.
    pub next_ns: Option<u64>,
    /// From when the one that is due tries for the link.
    pub ready_ns: Option<u64>,
    /// Until when stations wait for the latest one.
    pub awaited_until_ns: u64,
}

/// What its policy's latest decision has asked of the radio's data.
#[derive(Clone, Copy, Debug, Default)]
pub struct Wishes {
    pub max_ppdu_ns: Option<u64>,
    pub rts: bool,
    pub follow_up: bool,
}

#[derive(Clone, Debug)]
pub struct Radio {
    pub id: RadioId,
    pub device: Device,
    pub role: Role,
    pub antennas: u8,
    /// Its AP on this link, or itself. This also tells the BSSs apart.
    pub ap: RadioId,
    /// Counts the stations of its BSS from 1.
    pub association_id: u32,
    /// The other link of an NSTR station's pair; at an AP, that of the pair it last served here.
    /// Without one, no policy is asked.
    pub twin: Option<RadioId>,
    /// Index into the network's policies, if its device has one.
    pub policy: usize,
    /// Its access categories, the highest first. All radios of a device have the same.
    pub contenders: Range<u32>,

    /// Energy on the link, its own PPDU or a deaf spell lasts until then.
    pub busy_until_ns: u64,
    pub nav_until_ns: u64,
    /// Until then it waits out a frame that it began to decode and lost: EIFS less AIFS.
    pub eifs_until_ns: u64,
    /// Until then its own TXOP keeps its counters still.
    pub withheld_until_ns: u64,
    /// It cannot receive a PPDU that starts earlier, because it is sending on either link.
    pub blind_until_ns: u64,
    pub deaf_until_ns: u64,
    /// The start of the latest PPDU that a deaf spell took from it, and when that happened.
    pub cut_off: (u64, u64),
    /// The end of its latest PPDU.
    pub sent_until_ns: u64,
    /// The end of the latest PPDU that it has answered.
    pub asked_ns: u64,
    /// The peer whose exchange it is answering, and the end of that exchange or of its TXOP.
    pub answering: (RadioId, u64),
    pub reservations: Reservations,
    pub sync: MediumSync,

    pub txop: Option<Txop>,
    /// When its previous TXOP ended.
    pub released_ns: u64,
    /// Those that have answered in this TXOP, and so need no more RTS.
    pub protected: Vec<RadioId>,
    /// Its latest exchange, and the data of that.
    pub exchange: Exchange,
    pub ampdu: Ampdu,
    pub beacons: Beacons,

    pub wishes: Wishes,
    /// These three matter only if its policy sees traffic.
    pub is_suspended: bool,
    pub meter: Option<Box<BusyMeter>>,
    pub uplink_rate_bps: u64,
}

impl Radio {
    /// One that belongs to no BSS and no pair yet.
    pub fn new(id: RadioId, device: Device, role: Role, limits: &NstrLimits) -> Radio {
        Radio {
            id,
            device,
            role,
            antennas: 1,
            ap: id,
            association_id: 0,
            twin: None,
            policy: 0,
            contenders: 0..0,
            busy_until_ns: 0,
            nav_until_ns: 0,
            eifs_until_ns: 0,
            withheld_until_ns: 0,
            blind_until_ns: 0,
            deaf_until_ns: 0,
            cut_off: (0, 0),
            sent_until_ns: 0,
            asked_ns: 0,
            answering: (id, 0),
            reservations: Reservations::default(),
            sync: MediumSync::new(limits),
            txop: None,
            released_ns: 0,
            protected: Vec::new(),
            exchange: Exchange::default(),
            ampdu: Ampdu::default(),
            beacons: Beacons::default(),
            wishes: Wishes::default(),
            is_suspended: false,
            meter: None,
            uplink_rate_bps: 0,
        }
    }

    pub fn is_legacy(&self) -> bool {
        self.role == Role::Legacy
    }

    /// It sends on this link, or on the other of its pair.
    #[inline]
    pub fn turn_blind(&mut self, now_ns: u64, until_ns: u64) {
        self.blind_until_ns = self.blind_until_ns.max(until_ns);
        if let Some(meter) = &mut self.meter {
            meter.is_blind(now_ns, until_ns);
        }
    }

    /// The radio that this one deafens, if it is one of an NSTR pair.
    #[inline]
    pub fn nstr_twin(&self) -> Option<RadioId> {
        self.twin.filter(|_| self.role == Role::Nstr)
    }

    #[inline]
    pub fn contender_ids(&self) -> impl Iterator<Item = ContenderId> + use<> {
        let radio = self.id;
        (self.contenders.clone()).map(move |index| ContenderId { radio, index })
    }

    /// When the medium last turned idle, or will.
    #[inline]
    pub fn idle_from_ns(&self) -> u64 {
        self.busy_until_ns.max(self.nav_until_ns)
    }

    /// When the AIFS of its contenders starts.
    #[inline]
    pub fn aifs_from_ns(&self) -> u64 {
        (self.idle_from_ns()).max(self.eifs_until_ns.max(self.withheld_until_ns))
    }
}
