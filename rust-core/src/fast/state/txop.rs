//! What a radio does with a link that it has won.

use super::ids::{ContenderId, RadioId};

#[derive(Clone, Copy, Debug)]
pub struct Txop {
    pub winner: ContenderId,
    /// When its limit runs out. With a limit of zero, that is as it starts.
    pub end_ns: u64,
    /// Until when its latest frame has asked the others to stay off the link.
    pub reserved_until_ns: u64,
    /// The counter that a free rider resumes with; 0 if the radio won its access.
    pub unspent_counter: u32,
    /// Whether its first exchange is still under way.
    pub is_new: bool,
    /// Whether its latest exchange had no answer.
    pub failed: bool,
    /// Whether it waits for the other half of a synchronous start.
    pub paused: bool,
}

/// One data PPDU and its answer, with RTS and CTS if need be.
#[derive(Clone, Copy, Debug, Default)]
pub struct Exchange {
    pub flow: usize,
    pub peer: RadioId,
    /// Airtime of the data PPDU before padding.
    pub data_ns: u64,
    /// The same with padding, once it is sent.
    pub airtime_ns: u64,
    /// Whether it follows from a synchronous start, or is an aligned downlink PPDU.
    pub paired: bool,
    /// When the data PPDU should end, if it has to end with another.
    pub target_end_ns: Option<u64>,
    /// Whether the RTS is still unanswered, or the data not yet sent.
    pub protecting: bool,
}

/// What a radio knows of others' TXOPs, which decides whether it answers an RTS. An 802.11ax device
/// keeps one NAV for its own BSS and one for the rest (IEEE 802.11ax-2021, 26.2.4).
#[derive(Clone, Copy, Debug, Default)]
pub struct Reservations {
    pub own_bss_until_ns: u64,
    pub others_until_ns: u64,
    /// Who last began an exchange in its BSS.
    pub holder: Option<RadioId>,
    /// If its latest frame was an RTS that raised a NAV: when it drops that, and whether its BSS's.
    pub reset: Option<(u64, bool)>,
}

impl Reservations {
    /// The holder is forgotten once the BSS's NAV has run out.
    pub fn holder_at(&self, now_ns: u64) -> Option<RadioId> {
        self.holder.filter(|_| self.own_bss_until_ns > now_ns)
    }

    pub fn until_ns(&mut self, of_own_bss: bool) -> &mut u64 {
        match of_own_bss {
            true => &mut self.own_bss_until_ns,
            false => &mut self.others_until_ns,
        }
    }

    pub fn allow_cts(&self, to: RadioId, now_ns: u64) -> bool {
        let is_free = self.own_bss_until_ns.max(self.others_until_ns) <= now_ns;
        is_free || self.holder_at(now_ns) == Some(to)
    }
}
