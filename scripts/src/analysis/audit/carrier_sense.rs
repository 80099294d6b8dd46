//! A TXOP opens only after its AIFS of idle air, worked out from the PPDUs.

use nstr_core::trace::radios::RadioFact;
use nstr_core::trace::{Access, Device, Frame};

use super::Rule;
use super::air::Choice;
use super::hearing::{Hearing, LONGEST_AIFS_NS};
use super::log::Log;
use crate::analysis::radios::Line;

/// To sweep at each PPDU would take longer than to step over a few old ones.
const SWEEP_EVERY: usize = 32;

/// The time that a PPDU took up on its channel.
struct Busy {
    sender: Device,
    channel: u32,
    start_ns: u64,
    end_ns: u64,
}

impl Busy {
    fn is_over(&self, now_ns: u64) -> bool {
        self.end_ns + LONGEST_AIFS_NS <= now_ns
    }
}

/// A PPDU that a device had not sensed when it started to send.
#[derive(PartialEq)]
struct Unsensed {
    device: Device,
    link: u8,
    time_ns: u64,
    end_ns: u64,
}

#[derive(Default)]
pub(super) struct CarrierSenseRule {
    recent: Vec<Busy>,
    /// The length at which it is next rid of those that are over.
    next_sweep: usize,
    /// Those of the latest instant that has any.
    unsensed: Vec<Unsensed>,
}

impl CarrierSenseRule {
    pub(super) fn note_unsensed(&mut self, fact: &RadioFact) {
        self.unsensed.retain(|old| old.time_ns == fact.time_ns);
        self.unsensed.push(Unsensed {
            device: fact.device,
            link: fact.link,
            time_ns: fact.time_ns,
            end_ns: fact.value,
        });
    }

    #[inline]
    pub(super) fn started(
        &mut self,
        line: &Line,
        choice: Choice,
        hearing: &Hearing,
        log: &mut Log,
    ) {
        let (ppdu, radio) = (line.ppdu, line.sender);
        if self.recent.len() >= self.next_sweep {
            self.recent.retain(|busy| !busy.is_over(ppdu.start_ns));
            self.next_sweep = self.recent.len() + SWEEP_EVERY;
        }
        let idle_ns = match ppdu.frame {
            Frame::Beacon => radio.pifs_ns,
            _ => radio.aifs_ns,
        };
        if ppdu.access == Access::Contention && idle_ns > 0 {
            log.opening_checked(choice);
            if line.busy_until_ns + idle_ns > ppdu.start_ns && self.was_busy(line, idle_ns, hearing)
            {
                log.finding(Rule::CarrierSense, choice, None);
            }
        }
        self.recent.push(Busy {
            sender: ppdu.sender,
            channel: radio.link.channel,
            start_ns: ppdu.start_ns,
            end_ns: ppdu.end_ns,
        });
    }

    /// Whether the sender should have sensed a PPDU in the `idle_ns` before its own.
    fn was_busy(&self, line: &Line, idle_ns: u64, hearing: &Hearing) -> bool {
        let (ppdu, link, now_ns) = (line.ppdu, line.sender.link, line.ppdu.start_ns);
        self.recent.iter().any(|busy| {
            // Two starts within a slot are an ordinary collision.
            let is_near = (busy.channel == link.channel)
                & (busy.start_ns.saturating_add(link.slot_ns) <= now_ns)
                & (busy.end_ns + idle_ns > now_ns);
            is_near
                && !busy.is_over(now_ns)
                && (busy.sender == ppdu.sender
                    || !self.unsensed.contains(&Unsensed {
                        device: ppdu.sender,
                        link: ppdu.link,
                        time_ns: now_ns,
                        end_ns: busy.end_ns,
                    }))
                && hearing.may_notice(ppdu.sender, busy.sender)
        })
    }
}
