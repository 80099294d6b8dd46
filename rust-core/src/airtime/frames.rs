//! Frame sizes, and the duration of the non-HT PPDUs that carry control frames.

use super::{SERVICE_AND_TAIL_BITS, signal_extension_ns};
use crate::scenario::Band;

/// What an A-MPDU subframe adds to a packet before padding: delimiter, QoS data header, LLC, FCS.
pub const MPDU_OVERHEAD_BYTES: u32 = 4 + 26 + 8 + 4;

pub(super) const ACK_BYTES: u32 = 14;
pub(super) const CTS_BYTES: u32 = 14;
pub(super) const RTS_BYTES: u32 = 20;
pub(super) const BLOCK_ACK_REQUEST_BYTES: u32 = 24;

/// Training fields and SIGNAL of a non-HT PPDU.
pub(crate) const NON_HT_PREAMBLE_NS: u64 = 20_000;

/// A MAC header up to the end of its second address.
pub(super) const ADDRESSES_BYTES: u32 = 16;

/// A compressed Block Ack whose bitmap covers `window` MPDUs.
pub(super) fn block_ack_bytes(window: u32) -> u32 {
    let bitmap_bits = match window {
        ..=64 => 64,
        65..=256 => 256,
        257..=512 => 512,
        _ => 1024,
    };
    24 + bitmap_bits / 8
}

fn subframe_bytes(payload_bytes: u32) -> u64 {
    u64::from(payload_bytes) + u64::from(MPDU_OVERHEAD_BYTES)
}

/// An A-MPDU of `mpdus` packets. Every subframe but the last is padded to four bytes.
pub fn ampdu_bytes(mpdus: u32, payload_bytes: u32) -> u64 {
    let last = subframe_bytes(payload_bytes);
    match u64::from(mpdus) {
        0 => 0,
        mpdus => (mpdus - 1) * last.next_multiple_of(4) + last,
    }
}

/// The most packets in an A-MPDU of at most `bytes`.
pub(crate) fn mpdus_in(bytes: u64, payload_bytes: u32) -> u32 {
    let last = subframe_bytes(payload_bytes);
    bytes
        .checked_sub(last)
        .map_or(0, |rest| (rest / last.next_multiple_of(4) + 1) as u32)
}

/// A non-HT OFDM PPDU that carries `bytes` at `rate_mbps`, one of 6, 9, 12, 18, 24, 36, 48 and 54.
pub fn non_ht_ns(bytes: u32, rate_mbps: u32, band: Band) -> u64 {
    const SYMBOL_US: u64 = 4;
    let bits = SERVICE_AND_TAIL_BITS + 8 * u64::from(bytes);
    let symbols = bits.div_ceil(SYMBOL_US * u64::from(rate_mbps));
    NON_HT_PREAMBLE_NS + symbols * SYMBOL_US * 1_000 + signal_extension_ns(band)
}
