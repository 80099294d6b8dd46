//! The PPDUs that are on the air, or that wait for an earlier one before they are recorded.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};

use super::ids::{AirId, RadioId};
use super::radio::{Radio, Role};
use crate::trace::Ppdu;

#[derive(Clone, Copy, Debug)]
pub struct Transmission {
    pub ppdu: Ppdu,
    pub sender: RadioId,
    /// `None` for a beacon or a CF-End.
    pub receiver: Option<RadioId>,
    /// When its preamble ends.
    pub payload_start_ns: u64,
    /// When it has told who it is between.
    pub addresses_ns: u64,
    /// Whether its preamble says that it is for an AP, as that of HE and EHT does.
    pub flags_uplink: bool,
    /// When the exchange or the TXOP that it announces ends.
    pub nav_until_ns: u64,
    /// Whether it is an EHT PPDU, which is mere energy to a legacy station.
    pub eht: bool,
    /// Its spatial streams.
    pub streams: u8,
    /// All devices receive each other equally well, so an overlap leaves nobody anything to decode.
    pub collided: bool,
    pub ended: bool,
}

impl Transmission {
    /// Whether `radio` has been locked on it from its start until now.
    #[inline]
    pub fn is_followed_by(&self, radio: &Radio) -> bool {
        let known = !(self.eht & radio.is_legacy());
        !self.collided & known & (radio.blind_until_ns <= self.ppdu.start_ns)
    }

    /// Whether `radio` can also decode it, which takes an antenna for each stream.
    #[inline]
    pub fn is_heard_by(&self, radio: &Radio) -> bool {
        self.is_followed_by(radio) & (self.streams <= radio.antennas)
    }

    /// When `radio` can know what it means for it. No station is the addressee of an uplink.
    #[inline]
    pub fn known_ns(&self, radio: &Radio) -> u64 {
        match self.flags_uplink && radio.role != Role::Ap {
            true => self.payload_start_ns,
            false => self.addresses_ns,
        }
    }

    /// Up to when `radio` has heard it, by `now_ns`.
    pub fn heard_until_ns(&self, radio: &Radio, now_ns: u64) -> u64 {
        match radio.cut_off {
            _ if self.is_heard_by(radio) => now_ns,
            (start_ns, cut_ns) if start_ns == self.ppdu.start_ns && !self.collided => {
                cut_ns.min(now_ns)
            }
            _ => self.ppdu.start_ns,
        }
    }

    /// When its last MPDU is complete, and how long they all take.
    #[inline]
    pub fn payload_ns(&self) -> (u64, u64) {
        let end_ns = self.ppdu.end_ns - self.ppdu.padding_ns;
        (end_ns, end_ns - self.payload_start_ns)
    }
}

#[derive(Debug, Default)]
pub struct Air {
    transmissions: VecDeque<Transmission>,
    first: u32,
}

impl Air {
    #[inline]
    pub fn add(&mut self, transmission: Transmission) -> AirId {
        let id = self.first.wrapping_add(self.transmissions.len() as u32);
        self.transmissions.push_back(transmission);
        AirId(id)
    }

    /// Hands over, in order of start, the PPDUs that have ended and follow none that has not.
    pub fn release(&mut self, mut record: impl FnMut(&Ppdu)) {
        while let Some(oldest) = self.transmissions.front().filter(|oldest| oldest.ended) {
            record(&oldest.ppdu);
            self.transmissions.pop_front();
            self.first = self.first.wrapping_add(1);
        }
    }

    /// The PPDUs not yet handed over.
    pub fn unreleased(&self) -> impl Iterator<Item = &Ppdu> {
        self.transmissions.iter().map(|unreleased| &unreleased.ppdu)
    }
}

impl Index<AirId> for Air {
    type Output = Transmission;

    fn index(&self, id: AirId) -> &Transmission {
        &self.transmissions[id.0.wrapping_sub(self.first) as usize]
    }
}

impl IndexMut<AirId> for Air {
    fn index_mut(&mut self, id: AirId) -> &mut Transmission {
        &mut self.transmissions[id.0.wrapping_sub(self.first) as usize]
    }
}
