//! A trace has a line for each user of a multi-user PPDU.

use nstr_core::trace::{Access, Device, Ppdu};

/// Triggered PPDUs start at one instant, but for the stations' distances from their AP.
const TRIGGERED_SPREAD_NS: u64 = 4_000;

/// What the lines of one PPDU have in common.
#[inline]
pub(super) fn identity(ppdu: &Ppdu) -> (u64, u8, Device) {
    (ppdu.start_ns, ppdu.link, ppdu.sender)
}

/// Whether two lines share the channel by design: as one PPDU, or as answers to one trigger frame.
pub(super) fn share_the_air(one: &Ppdu, other: &Ppdu) -> bool {
    identity(one) == identity(other)
        || ([one.access, other.access] == [Access::Response; 2]
            && (one.link, one.receiver) == (other.link, other.receiver)
            && one.start_ns.abs_diff(other.start_ns) <= TRIGGERED_SPREAD_NS)
}
