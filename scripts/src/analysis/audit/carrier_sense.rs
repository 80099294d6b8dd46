//! A TXOP opens only after its AIFS of idle air, worked out from the PPDUs.

use nstr_core::trace::radios::RadioFact;
use nstr_core::trace::{Access, Device, Frame};

use super::Rule;
use super::air::Airing;
use super::hearing::{Hearing, LONGEST_AIFS_NS};
use super::log::Log;
use super::radios::Radio;

/// To sweep at each PPDU would take longer than to step over a few old ones.
const SWEEP_EVERY: usize = 8;

/// The time that a PPDU took up on its channel.
struct Busy {
    sender: Device,
    channel: u32,
    start_ns: u64,
    end_ns: u64,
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

    pub(super) fn started(
        &mut self,
        airing: &Airing,
        radio: &Radio,
        hearing: &Hearing,
        log: &mut Log,
    ) {
        let (ppdu, now_ns) = (&airing.ppdu, airing.ppdu.start_ns);
        let is_over = |busy: &Busy| busy.end_ns + LONGEST_AIFS_NS <= now_ns;
        if self.recent.len() >= self.next_sweep {
            self.recent.retain(|busy| !is_over(busy));
            self.next_sweep = self.recent.len() + SWEEP_EVERY;
        }
        let idle_ns = match ppdu.frame {
            Frame::Beacon => radio.pifs_ns,
            _ => radio.aifs_ns,
        };
        if ppdu.access == Access::Contention && idle_ns > 0 {
            let was_in_the_way = |busy: &Busy| {
                // Two starts within a slot are an ordinary collision.
                let is_near = (busy.channel == radio.link.channel)
                    & (busy.start_ns.saturating_add(radio.link.slot_ns) <= now_ns)
                    & (busy.end_ns + idle_ns > now_ns);
                is_near
                    && !is_over(busy)
                    && (busy.sender == ppdu.sender
                        || !self.unsensed.contains(&Unsensed {
                            device: ppdu.sender,
                            link: ppdu.link,
                            time_ns: now_ns,
                            end_ns: busy.end_ns,
                        }))
                    && hearing.may_notice(ppdu.sender, busy.sender)
            };
            log.opening_checked(airing.choice);
            if self.recent.iter().any(was_in_the_way) {
                log.finding(Rule::CarrierSense, airing.choice, None);
            }
        }
        self.recent.push(Busy {
            sender: ppdu.sender,
            channel: radio.link.channel,
            start_ns: now_ns,
            end_ns: ppdu.end_ns,
        });
    }
}
