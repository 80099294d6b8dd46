//! The sizes of the MPDUs in one data PPDU.

use super::packets::Packets;
use crate::airtime::MPDU_OVERHEAD_BYTES;

#[derive(Clone, Debug, Default)]
pub struct Ampdu {
    /// Consecutive subframes of one size: how many, and the bytes of each.
    parts: Vec<(u32, u32)>,
    pub mpdus: u32,
    /// With the last subframe padded like the others.
    pub padded_bytes: u32,
    /// As it is sent.
    pub psdu_bytes: u32,
    /// The sum of the times at which its packets were offered.
    pub offered_sum_ns: u64,
}

impl Ampdu {
    pub fn clear(&mut self) {
        self.parts.clear();
        self.offered_sum_ns = 0;
        (self.mpdus, self.padded_bytes, self.psdu_bytes) = (0, 0, 0);
    }

    /// How many of `packets` leave it within `most_bytes`.
    #[inline]
    pub fn room_for(&self, packets: Packets, most_bytes: u32) -> u32 {
        let with_one = self.padded_bytes + packets.payload_bytes + MPDU_OVERHEAD_BYTES;
        match most_bytes.checked_sub(with_one) {
            None => 0,
            Some(_) if packets.count == 1 => 1,
            Some(rest) => packets.count.min(rest / packets.subframe_bytes() + 1),
        }
    }

    #[inline]
    pub fn add(&mut self, packets: Packets) {
        let subframe_bytes = packets.subframe_bytes();
        match self.parts.last_mut() {
            Some((count, bytes)) if *bytes == subframe_bytes => *count += packets.count,
            _ => self.parts.push((packets.count, subframe_bytes)),
        }
        self.mpdus += packets.count;
        self.offered_sum_ns += u64::from(packets.count) * packets.offered_ns;
        self.padded_bytes += packets.count * subframe_bytes;
        self.psdu_bytes =
            self.padded_bytes - subframe_bytes + packets.payload_bytes + MPDU_OVERHEAD_BYTES;
    }

    /// How many MPDUs are complete after `heard_ns` of the `payload_ns` that all take.
    pub fn mpdus_after(&self, heard_ns: u64, payload_ns: u64) -> u32 {
        let mut left_bytes = (u64::from(self.padded_bytes) * heard_ns / payload_ns) as u32;
        let mut mpdus = 0;
        for &(count, subframe_bytes) in &self.parts {
            let complete = count.min(left_bytes / subframe_bytes);
            mpdus += complete;
            if complete < count {
                break;
            }
            left_bytes -= count * subframe_bytes;
        }
        mpdus
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::airtime::ampdu_bytes;

    fn packets(count: u32, payload_bytes: u32) -> Packets {
        Packets {
            count,
            payload_bytes,
            ..Packets::default()
        }
    }

    #[test]
    fn only_the_last_subframe_goes_unpadded() {
        let mut ampdu = Ampdu::default();
        let limit = ampdu_bytes(10, 1500) as u32;
        assert_eq!(ampdu.room_for(packets(99, 1500), limit), 10);
        assert_eq!(ampdu.room_for(packets(99, 1500), limit - 1), 9);
        ampdu.add(packets(9, 1500));
        assert_eq!(ampdu.room_for(packets(99, 101), limit), 10);
        ampdu.add(packets(2, 101));
        assert_eq!(ampdu.psdu_bytes, 9 * 1544 + 144 + 143);
    }

    #[test]
    fn each_mpdu_takes_time_by_its_size() {
        let mut ampdu = Ampdu::default();
        ampdu.add(packets(1, 758));
        ampdu.add(packets(2, 58));
        let heard = [799, 800, 899, 900, 1000].map(|ns| ampdu.mpdus_after(ns, 1000));
        assert_eq!(heard, [0, 1, 1, 2, 3]);
    }
}
