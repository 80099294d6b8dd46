//! A trace has a line for each user of a multi-user PPDU.

use nstr_core::trace::{Access, Ppdu};

/// Triggered PPDUs start at one instant, but for the stations' distances from their AP.
const TRIGGERED_SPREAD_NS: u64 = 4_000;

/// Whether the two lines are of one PPDU from one sender.
pub(super) fn is_same_ppdu(one: &Ppdu, other: &Ppdu) -> bool {
    (one.start_ns, one.link, one.sender) == (other.start_ns, other.link, other.sender)
}

/// Whether they share the channel by design: as one PPDU, or as answers to one trigger frame.
pub(super) fn share_the_air(one: &Ppdu, other: &Ppdu) -> bool {
    is_same_ppdu(one, other)
        || ([one.access, other.access] == [Access::Response; 2]
            && (one.link, one.receiver) == (other.link, other.receiver)
            && one.start_ns.abs_diff(other.start_ns) <= TRIGGERED_SPREAD_NS)
}
