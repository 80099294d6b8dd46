//! The PPDUs that are on the air or have just left it, each traced back to the choice behind it.

use std::hint::select_unpredictable;

use nstr_core::trace::radios::RadioFact;
use nstr_core::trace::{Access, Device, DeviceLink, Frame, Ppdu, Window};

use super::Excuse;
use super::hearing::Hearing;
use crate::analysis::multi_user::{identity, share_the_air};
use crate::analysis::radios::Line;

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
    /// The sender's place in the roster, if this link is one of its NSTR pair.
    pub pair_of: Option<usize>,
    pub choice: Choice,
    /// Whether it goes on with a multi-user exchange whose MU-RTS its addressee has not answered.
    pub is_unannounced: bool,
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
    has_ended: bool,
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

/// The recent PPDUs of one link, in order of start.
struct Lane {
    airings: Vec<Airing>,
    /// The end and the place of the one that is next to end.
    next: (u64, usize),
}

const NEVER: (u64, usize) = (u64::MAX, 0);

impl Lane {
    #[inline]
    fn find_next(&mut self) {
        self.next = NEVER;
        for (place, airing) in self.airings.iter().enumerate() {
            let is_sooner = !airing.has_ended & (airing.ppdu.end_ns < self.next.0);
            self.next = select_unpredictable(is_sooner, (airing.ppdu.end_ns, place), self.next);
        }
    }
}

pub(super) struct Air {
    window: Window,
    /// By link.
    lanes: Vec<Lane>,
    /// The sender, link and end of each recent trigger frame that requires carrier sense.
    sensing_triggers: Vec<(Device, u8, u64)>,
}

impl Air {
    pub(super) fn new(link_count: usize, window: Window) -> Air {
        Air {
            window,
            lanes: Vec::from_iter((0..link_count).map(|_| Lane {
                airings: Vec::new(),
                next: NEVER,
            })),
            sensing_triggers: Vec::new(),
        }
    }

    /// Those on the air, and some that have left it.
    pub(super) fn recent(&self) -> impl Iterator<Item = &Airing> {
        self.lanes.iter().flat_map(|lane| &lane.airings)
    }

    /// The PPDU that is next to end, if it does so by `now_ns`. Each is given once.
    #[inline]
    pub(super) fn next_ended(&mut self, now_ns: u64) -> Option<&Airing> {
        let mut first = NEVER;
        for (link, lane) in self.lanes.iter().enumerate() {
            let end_ns = lane.next.0;
            first = select_unpredictable(end_ns < first.0, (end_ns, link), first);
        }
        if first.0 > now_ns.min(NEVER.0 - 1) {
            return None;
        }
        let lane = &mut self.lanes[first.1];
        let place = lane.next.1;
        lane.airings[place].has_ended = true;
        lane.find_next();
        Some(&lane.airings[place])
    }

    /// Calls `check` with each PPDU that is on the air of another link, and the latest on `link`.
    pub(super) fn beside_latest(
        &mut self,
        link: u8,
        mut check: impl FnMut(&mut Airing, &mut Airing),
    ) {
        let (below, rest) = self.lanes.split_at_mut(link.into());
        let (own, above) = rest.split_first_mut().expect("the roster has the link");
        let latest = own.airings.last_mut().expect("one has just begun");
        for lane in below.iter_mut().chain(above) {
            for earlier in lane.airings.iter_mut().filter(|it| !it.has_ended) {
                check(earlier, latest);
            }
        }
    }

    /// Marks the PPDU that `fact` is about.
    pub(super) fn note_missed(&mut self, fact: &RadioFact, excuse: Excuse) {
        let lane = self.lanes.get_mut(usize::from(fact.link));
        for airing in lane.into_iter().flat_map(|lane| &mut lane.airings) {
            if airing.ppdu.end_ns == fact.value {
                airing.missed.push((fact.device, fact.time_ns, excuse));
            }
        }
    }

    pub(super) fn note_sensing_trigger(&mut self, fact: &RadioFact) {
        self.sensing_triggers.retain(|old| old.2 > fact.time_ns);
        (self.sensing_triggers).push((fact.device, fact.link, fact.value));
    }

    /// Adds a PPDU that starts, and relates it to those before it.
    #[inline]
    pub(super) fn begin(&mut self, line: &Line, hearing: &Hearing) -> &Airing {
        let (ppdu, link) = (line.ppdu, usize::from(line.ppdu.link));
        (self.lanes[link].airings).retain(|it| it.ppdu.end_ns + LONGEST_GAP_NS > ppdu.start_ns);
        let collides = line.busy_until_ns > ppdu.start_ns && self.collide(line, hearing);
        let (choice, is_unannounced) = self.choice_behind(ppdu);
        let lane = &mut self.lanes[link];
        lane.airings.push(Airing {
            ppdu: *ppdu,
            link: line.sender.link,
            pair_of: line.sender.side.and(Some(line.sender.device)),
            choice,
            is_unannounced,
            collided_ns: collides.then_some(ppdu.start_ns),
            deafened_ns: None,
            deafened_listeners: Vec::new(),
            missed: Vec::new(),
            accompanied_ns: 0,
            ends_in_step: false,
            requires_sensing: (self.sensing_triggers).contains(&(
                ppdu.sender,
                ppdu.link,
                ppdu.end_ns,
            )),
            has_ended: false,
        });
        lane.find_next();
        &lane.airings[lane.airings.len() - 1]
    }

    /// Marks those that a new PPDU disturbs. Returns whether any disturbs it.
    fn collide(&mut self, line: &Line, hearing: &Hearing) -> bool {
        let disturbs = |other: &Ppdu, wanted: &Ppdu| match wanted.receiver {
            Device::Broadcast => hearing.may_notice(wanted.sender, other.sender),
            receiver => hearing.may_notice(receiver, other.sender),
        };
        let (ppdu, mut is_disturbed) = (line.ppdu, false);
        for earlier in self.lanes.iter_mut().flat_map(|lane| &mut lane.airings) {
            if !earlier.has_ended
                && earlier.link.channel == line.sender.link.channel
                && !share_the_air(&earlier.ppdu, ppdu)
            {
                if earlier.collided_ns.is_none() && disturbs(ppdu, &earlier.ppdu) {
                    earlier.collided_ns = Some(ppdu.start_ns);
                }
                is_disturbed = is_disturbed || disturbs(&earlier.ppdu, ppdu);
            }
        }
        is_disturbed
    }

    /// Returns that, and [`Airing::is_unannounced`].
    #[inline]
    fn choice_behind(&self, ppdu: &Ppdu) -> (Choice, bool) {
        let airings = &self.lanes[usize::from(ppdu.link)].airings;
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
            airings.iter().rfind(|earlier| {
                earlier.has_ended
                    && (earlier.ppdu.sender == ppdu.receiver
                        && [ppdu.sender, Device::Broadcast].contains(&earlier.ppdu.receiver))
            })
        };
        // A multi-user exchange goes on for all its users once any has answered the MU-RTS, and may
        // end with an MU-BAR trigger frame.
        let earlier_in_exchange = || {
            airings.iter().rfind(|airing| {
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
                is_its_part && airing.has_ended
            })
        };
        let opens_txop = |first: &Airing| {
            first.ppdu.access == Access::Contention && identity(&first.ppdu) == identity(ppdu)
        };
        let choice = match ppdu.access {
            Access::Contention => own,
            Access::Response => preceding().map_or(earlier_by(ppdu.receiver), |asker| asker.choice),
            // A further line of a multi-user PPDU.
            Access::Continuation if airings.iter().any(opens_txop) => own,
            Access::Continuation => match preceding() {
                Some(answer) if answer.ppdu.frame == Frame::Cts => answer.choice,
                // It may follow a CTS that ended before the window.
                None if ppdu.start_ns < self.window.start_ns + LONGEST_GAP_NS
                    && self.window.start_ns > 0 =>
                {
                    earlier_by(ppdu.sender)
                }
                _ => match earlier_in_exchange() {
                    Some(earlier) => return (earlier.choice, earlier.ppdu.frame == Frame::Cts),
                    None => own,
                },
            },
        };
        (choice, false)
    }
}
