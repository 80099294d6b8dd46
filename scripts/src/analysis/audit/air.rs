//! The PPDUs that are on the air or have just left it, each traced back to the choice behind it.

use nstr_core::trace::radios::RadioFact;
use nstr_core::trace::{Access, Device, DeviceLink, Frame, Ppdu, Window};

use super::Excuse;
use super::hearing::Hearing;
use crate::analysis::multi_user::share_the_air;

/// A PPDU that follows from another starts a SIFS after it. This is well above that and below two
/// SIFS and a frame, so that it cannot reach back to the PPDU before.
const LONGEST_GAP_NS: u64 = 40_000;

/// A start that a device was free to make or to leave. Responses, data after a CTS and an MU-BAR
/// are not free: they belong to the choice that they follow from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Choice {
    pub time_ns: u64,
    pub device: Device,
    pub link: u8,
}

pub(super) struct Airing {
    pub ppdu: Ppdu,
    /// The sender's link.
    pub link: DeviceLink,
    pub choice: Choice,
    /// When another PPDU first overlapped it on its channel, within reach of its addressee.
    pub collided_ns: Option<u64>,
    /// When its addressee, an NSTR station, was first deaf to it.
    pub deafened_ns: Option<u64>,
    /// The same for each station that a group frame is for.
    pub deafened_listeners: Vec<(Device, u64)>,
    /// Who started to send without knowing of it, when, and why.
    pub missed: Vec<(Device, u64, Excuse)>,
    /// For how much of it the sender, an NSTR station, also sent on the pair's other link.
    pub accompanied_ns: u64,
    /// Whether a PPDU on that other link ended together with it.
    pub ends_in_step: bool,
    /// Whether it is a trigger frame that requires carrier sense.
    pub requires_sensing: bool,
    /// Whether its end has been dealt with.
    pub has_ended: bool,
}

impl Airing {
    pub(super) fn is_chosen(&self) -> bool {
        self.choice.time_ns == self.ppdu.start_ns
    }

    /// Whether it is a beacon or another frame for a whole BSS. A CF-End carries nothing.
    pub(super) fn is_group_frame(&self) -> bool {
        self.ppdu.receiver == Device::Broadcast
            && matches!(
                self.ppdu.frame,
                Frame::Beacon | Frame::Data | Frame::Management
            )
    }

    /// Whether `device` has at some time found the channel idle in spite of this PPDU.
    pub(super) fn went_unsensed_by(&self, device: Device) -> bool {
        (self.missed.iter()).any(|miss| (miss.0, miss.2) == (device, Excuse::Unsensed))
    }

    /// Why the device that made `choice` had missed this PPDU then, if it had.
    pub(super) fn missed_at(&self, choice: Choice) -> Option<Excuse> {
        let mut misses = self.missed.iter();
        let miss = misses.find(|miss| (miss.0, miss.1) == (choice.device, choice.time_ns))?;
        Some(miss.2)
    }
}

pub(super) struct Air {
    window: Window,
    /// In order of start.
    pub airings: Vec<Airing>,
    /// The sender, link and end of each recent trigger frame that requires carrier sense.
    sensing_triggers: Vec<(Device, u8, u64)>,
}

impl Air {
    pub(super) fn new(window: Window) -> Air {
        Air {
            window,
            airings: Vec::new(),
            sensing_triggers: Vec::new(),
        }
    }

    /// The PPDU that is next to end, if it does so by `now_ns`. Each is given once.
    pub(super) fn next_ended(&mut self, now_ns: u64) -> Option<&Airing> {
        let due = (self.airings.iter_mut())
            .filter(|airing| !airing.has_ended && airing.ppdu.end_ns <= now_ns);
        let airing = due.min_by_key(|airing| airing.ppdu.end_ns)?;
        airing.has_ended = true;
        Some(airing)
    }

    /// Marks the PPDU that `fact` is about.
    pub(super) fn note_missed(&mut self, fact: &RadioFact, excuse: Excuse) {
        for airing in &mut self.airings {
            if (airing.ppdu.link, airing.ppdu.end_ns) == (fact.link, fact.value) {
                airing.missed.push((fact.device, fact.time_ns, excuse));
            }
        }
    }

    pub(super) fn note_sensing_trigger(&mut self, fact: &RadioFact) {
        self.sensing_triggers.retain(|old| old.2 > fact.time_ns);
        (self.sensing_triggers).push((fact.device, fact.link, fact.value));
    }

    /// Relates a starting PPDU to those before it. The caller adds it to `airings`.
    pub(super) fn begin(&mut self, ppdu: &Ppdu, link: DeviceLink, hearing: &Hearing) -> Airing {
        let now_ns = ppdu.start_ns;
        self.airings
            .retain(|airing| airing.ppdu.end_ns + LONGEST_GAP_NS > now_ns);
        let disturbs = |other: &Ppdu, wanted: &Ppdu| match wanted.receiver {
            Device::Broadcast => hearing.may_notice(wanted.sender, other.sender),
            receiver => hearing.may_notice(receiver, other.sender),
        };
        let mut collided_ns = None;
        for earlier in &mut self.airings {
            if !earlier.has_ended
                && earlier.link.channel == link.channel
                && !share_the_air(&earlier.ppdu, ppdu)
            {
                if earlier.collided_ns.is_none() && disturbs(ppdu, &earlier.ppdu) {
                    earlier.collided_ns = Some(now_ns);
                }
                if collided_ns.is_none() && disturbs(&earlier.ppdu, ppdu) {
                    collided_ns = Some(now_ns);
                }
            }
        }
        Airing {
            ppdu: *ppdu,
            link,
            choice: self.choice_behind(ppdu),
            collided_ns,
            deafened_ns: None,
            deafened_listeners: Vec::new(),
            missed: Vec::new(),
            accompanied_ns: 0,
            ends_in_step: false,
            requires_sensing: self.sensing_triggers.contains(&(
                ppdu.sender,
                ppdu.link,
                ppdu.end_ns,
            )),
            has_ended: false,
        }
    }

    fn choice_behind(&self, ppdu: &Ppdu) -> Choice {
        let own = Choice {
            time_ns: ppdu.start_ns,
            device: ppdu.sender,
            link: ppdu.link,
        };
        let earlier_by = |device| Choice {
            time_ns: ppdu.start_ns.saturating_sub(LONGEST_GAP_NS),
            device,
            link: ppdu.link,
        };
        let preceding = || {
            self.airings.iter().rfind(|earlier| {
                earlier.has_ended
                    && earlier.ppdu.link == ppdu.link
                    && (earlier.ppdu.sender == ppdu.receiver
                        && [ppdu.sender, Device::Broadcast].contains(&earlier.ppdu.receiver))
            })
        };
        // A multi-user exchange goes on for all its users once any has answered the MU-RTS, and may
        // end with an MU-BAR trigger frame.
        let earlier_in_exchange = || {
            self.airings.iter().rfind(|airing| {
                let earlier = &airing.ppdu;
                let is_its_part = match earlier.frame {
                    Frame::Cts => earlier.receiver == ppdu.sender && earlier.sender != ppdu.sender,
                    Frame::Data => {
                        ppdu.frame == Frame::Trigger
                            && (earlier.sender, earlier.receiver) == (ppdu.sender, ppdu.receiver)
                            && !earlier.wants_response
                    }
                    _ => false,
                };
                is_its_part && airing.has_ended && earlier.link == ppdu.link
            })
        };
        match ppdu.access {
            Access::Contention => own,
            Access::Response => preceding().map_or(earlier_by(ppdu.receiver), |asker| asker.choice),
            Access::Continuation => match preceding() {
                Some(answer) if answer.ppdu.frame == Frame::Cts => answer.choice,
                // It may follow a CTS that ended before the window.
                None if ppdu.start_ns < self.window.start_ns + LONGEST_GAP_NS
                    && self.window.start_ns > 0 =>
                {
                    earlier_by(ppdu.sender)
                }
                _ => earlier_in_exchange().map_or(own, |earlier| earlier.choice),
            },
        }
    }
}
