//! The PPDUs that are on the air, or that wait for an earlier one before they are recorded.

use std::collections::VecDeque;
use std::ops::{Index, IndexMut};

use super::radio::{Radio, RadioId};
use crate::trace::Ppdu;

/// Numbers the PPDUs of a run in order of their start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct AirId(u32);

#[derive(Clone, Copy, Debug)]
pub(super) struct Transmission {
    pub ppdu: Ppdu,
    pub sender: RadioId,
    /// `None` for a beacon.
    pub receiver: Option<RadioId>,
    /// When its preamble ends.
    pub payload_start_ns: u64,
    /// When the exchange that it announces ends.
    pub nav_until_ns: u64,
    /// Whether it is an EHT PPDU, which is mere energy to a legacy station.
    pub eht: bool,
    /// All devices receive each other equally well, so an overlap leaves nobody anything to decode.
    pub collided: bool,
    pub ended: bool,
}

impl Transmission {
    /// A beacon is for every station.
    pub fn is_for(&self, id: RadioId) -> bool {
        self.receiver.is_none_or(|receiver| receiver == id)
    }

    /// Whether `radio` has followed it from its start until now.
    pub fn is_heard_by(&self, radio: &Radio) -> bool {
        let understood = !(self.eht && radio.is_legacy());
        !self.collided && understood && radio.blind_until_ns <= self.ppdu.start_ns
    }

    /// Up to when `radio` has followed it, by `now_ns`.
    pub fn heard_until_ns(&self, radio: &Radio, now_ns: u64) -> u64 {
        match radio.cut_off {
            _ if self.is_heard_by(radio) => now_ns,
            (start_ns, cut_ns) if start_ns == self.ppdu.start_ns && !self.collided => {
                cut_ns.min(now_ns)
            }
            _ => self.ppdu.start_ns,
        }
    }

    /// When its last MPDU is complete, and how long each takes.
    #[inline]
    pub fn mpdu_ends_ns(&self) -> (u64, u32) {
        let payload_end_ns = self.ppdu.end_ns - self.ppdu.padding_ns;
        let step_ns = (payload_end_ns - self.payload_start_ns) as u32 / self.ppdu.mpdus;
        match self.ppdu.mpdus {
            // As in ns-3, a lone MPDU is not passed on before its padding has ended.
            1 => (self.ppdu.end_ns, step_ns),
            _ => (payload_end_ns, step_ns),
        }
    }

    /// How many of its MPDUs `radio` has decoded by `now_ns`.
    pub fn mpdus_decoded(&self, radio: &Radio, now_ns: u64) -> u32 {
        let heard_ns = self.heard_until_ns(radio, now_ns);
        let payload_end_ns = self.ppdu.end_ns - self.ppdu.padding_ns;
        if heard_ns >= payload_end_ns {
            self.ppdu.mpdus
        } else {
            let payload_ns = payload_end_ns - self.payload_start_ns;
            let heard_ns = heard_ns.saturating_sub(self.payload_start_ns);
            (u64::from(self.ppdu.mpdus) * heard_ns / payload_ns) as u32
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Air {
    transmissions: VecDeque<Transmission>,
    first: u32,
}

impl Air {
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
