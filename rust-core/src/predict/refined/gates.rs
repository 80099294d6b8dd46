//! One link during a step. Every contender but a free station is a counter behind a *gate*: while
//! the other link keeps that shut, the counter is drawn again whenever it expires. The policies
//! differ in when the gates open.
//!
//! With a visit, the AP's gate is open while the other link is idle or has its beacon or its frame
//! to a free station, and it aligns with a visit there. Under `single-link` it is also open after a
//! station's preamble. An NSTR station's gate under `async` and `single-link` is open while that
//! link is idle, or after the preamble of a PPDU that is neither its own nor for it; under `wait`,
//! only while it is idle. A collision of stations shuts all, and so does a preamble missed while
//! deaf.

use super::boundary::{ApFrame, Boundary};
use super::contenders::Contenders;
use super::counters::{Expiries, Hazard, Hazards};
use super::scheme::Scheme;
use super::setting::{SENSING_NS, Setting};
use super::spell::{Sender, Spell};
use super::state::{Head, Phase, State};
use super::timeline::{Timeline, first_open, passed};

/// The opening time of a gate that was never shut.
const OPEN: f64 = -1e6;

#[derive(Clone, Copy)]
struct Counter<'a> {
    law: &'a Expiries,
    /// The slot of the first boundary that `law` counts.
    from: i32,
    /// Its law once it has been drawing again in vain.
    running: &'a Expiries,
    /// A counter that was just drawn seldom expires during a short wait, so it keeps its law if its
    /// gate opens by this slot.
    keeps_until: i32,
    /// The next slot to ask about, unless the gate is shut there.
    next: i32,
}

impl Counter<'_> {
    /// The chance of a start at `slot`, whose gate is open with the chance `open`.
    fn starts(&mut self, slot: i32, open: f64) -> f64 {
        if open == 0.0 {
            return 0.0;
        }
        if slot > self.next && slot > self.keeps_until {
            (self.law, self.from) = (self.running, slot + i32::from(open < 0.5));
        }
        self.next = slot + 1;
        open * self.law.at((slot - self.from).max(0) as usize)
    }
}

/// NSTR stations that send on this link by itself, and share a law and a gate.
#[derive(Clone, Copy)]
struct Lone<'a> {
    count: f64,
    counter: Counter<'a>,
    opens: f64,
    /// The share of them that have lost medium sync.
    protected: f64,
}

pub(super) struct Side<'a> {
    first: i32,
    free: Option<&'a Hazards>,
    /// From when the other link is idle.
    other_idle: f64,
    lone: Option<[Lone<'a>; 3]>,
    /// The share of their boundaries at which a busy other link does not shut them out after all.
    lone_open: f64,
    ap: Option<Counter<'a>>,
    /// What the AP sends from `ap_opens` on.
    ap_frame: ApFrame,
    ap_opens: f64,
    /// The end of the AP's visit on the other link, and the last slot in which it may join that.
    pub align_end: f64,
    align_until: i32,
}

/// What a [`Side`] is made from.
pub(super) struct Situation<'a, 'b> {
    pub setting: &'a Setting<'a>,
    pub contenders: &'a [Contenders<'a>; 2],
    pub state: &'b State,
    pub timeline: &'b Timeline,
}

impl<'a> Situation<'a, '_> {
    pub fn side(&self, link: usize) -> Side<'a> {
        let (on, other) = (&self.setting.links[link], &self.setting.links[1 - link]);
        let (contenders, state) = (&self.contenders[link], self.state);
        let (spell, across) = (state.spells[link], state.spells[1 - link]);
        let other_idle = self.timeline.idle[1 - link];

        let head = state.heads[link];
        let is_blocked = matches!(head, Head::Nstr | Head::NstrThenBacklog);
        let ap_opens = match across.sender {
            _ if !is_blocked => OPEN,
            Sender::Ap | Sender::Beacon => OPEN,
            Sender::Visit => other_idle,
            _ if matches!(self.setting.scheme, Scheme::SingleLink(_)) => self.overheard(link),
            _ => other_idle,
        };
        let align_end = self.ppdu_end(1 - link);
        let may_align = is_blocked && across.sender == Sender::Visit && on.second_mpdus > 0;
        let ap = on.ap_sends.then(|| {
            let law = contenders.ap_after(spell, state.backlogs());
            let running = &contenders.ap(state.backlogs()).running;
            self.counter(link, law, running, spell.is_the_aps_data())
        });

        // A station cannot identify a collision, nor a response before its addresses, and it
        // keeps quiet from when a beacon is due on the other link.
        let (span, decodable) = (
            other.span(across),
            1.0 - self.contenders[1 - link].clash(across),
        );
        let unidentified = other.response_addresses - SENSING_NS as f64 / other.slot_ns;
        Side {
            first: self.timeline.first[link],
            free: (on.free_senders > 0).then(|| contenders.free_after(spell)),
            other_idle,
            lone: (on.lone_senders > 0).then(|| self.lone(link)),
            lone_open: decodable * (1.0 - unidentified / span - span / 2.0 / other.beacon_interval),
            ap,
            ap_frame: match head {
                Head::Nstr => ApFrame::Visit,
                Head::NstrThenBacklog if ap_opens == OPEN => ApFrame::Visit,
                _ => ApFrame::ToFree,
            },
            ap_opens,
            align_end,
            align_until: match may_align {
                true => (align_end - on.shortest_aligned).floor() as i32,
                false => i32::MIN,
            },
        }
    }

    /// Those that took part in the other link's spell, those that sent in this link's, and the rest.
    fn lone(&self, link: usize) -> [Lone<'a>; 3] {
        let (on, contenders) = (&self.setting.links[link], &self.contenders[link]);
        let (state, other) = (self.state, 1 - link);
        let (spell, across) = (state.spells[link], state.spells[other]);
        let (all, laws) = (f64::from(on.lone_senders), contenders.lone());
        let other_idle = self.timeline.idle[other];
        let overlap = self.ppdu_end(1 - state.leader) > 0.0;

        let (deafened, engaged) = match overlap || other == state.leader {
            true => {
                let senders = self.contenders[other].lone_senders(across).min(all);
                let addressed = across.sender == Sender::Visit && !across.collided();
                (senders, (senders + f64::from(addressed)).min(all))
            }
            false => (0.0, 0.0),
        };
        // Hearing this link's response puts a deafened station back in sync.
        let resyncs = !spell.collided() && self.ppdu_end(link) + on.sifs >= self.ppdu_end(other);
        let senders = contenders.lone_senders(spell).min(all - engaged);
        let missed_preamble = overlap && other == state.leader && state.phase != Phase::Locked;

        let overheard = self.overheard(link);
        let bystander = self.counter(link, &laws.bystander, &laws.running, false);
        let group = |count, counter, opens| Lone {
            count,
            counter,
            opens,
            protected: 0.0,
        };
        [
            Lone {
                protected: f64::from(!resyncs) * deafened / engaged.max(f64::MIN_POSITIVE),
                ..group(engaged, bystander, other_idle)
            },
            group(
                senders,
                self.counter(link, contenders.lone_after(spell), &laws.running, true),
                if missed_preamble {
                    self.response_heard(link)
                } else {
                    overheard
                },
            ),
            group(all - engaged - senders, bystander, overheard),
        ]
    }

    /// From when a device on `link` knows that the other link holds nothing for an NSTR station.
    fn overheard(&self, link: usize) -> f64 {
        let (state, other) = (self.state, 1 - link);
        match state.spells[other] {
            across if across.collided() || across == Spell::BEACON => self.timeline.idle[other],
            _ if other == state.leader => self.setting.links[other].preamble,
            _ => OPEN,
        }
    }

    /// The same for a station that missed the PPDU's preamble, and has to wait for the response's.
    fn response_heard(&self, link: usize) -> f64 {
        let other = &self.setting.links[1 - link];
        let heard = self.ppdu_end(1 - link) + other.sifs + other.response_addresses;
        heard
            .min(self.timeline.idle[1 - link])
            .max(self.overheard(link))
    }

    fn ppdu_end(&self, link: usize) -> f64 {
        self.timeline.exact_first[link] - self.setting.links[link].tail(self.state.spells[link])
    }

    fn counter(
        &self,
        link: usize,
        law: &'a Expiries,
        running: &'a Expiries,
        just_drawn: bool,
    ) -> Counter<'a> {
        let first = self.timeline.first[link];
        let short_wait = self.setting.links[link].windows[0] as i32 / 2;
        // A link lies idle for that long only behind shut gates.
        let long_idle = self.state.phase == Phase::Cell(0) && link != self.state.leader;
        Counter {
            law,
            from: first,
            running,
            keeps_until: first + i32::from(just_drawn) * short_wait,
            next: if long_idle { 0 } else { first.max(1) },
        }
    }
}

impl Side<'_> {
    /// Moves `boundary` on to `slot`, and tells whether anybody may start there.
    #[inline]
    pub fn advance(&mut self, slot: i32, boundary: &mut Boundary) -> bool {
        let Ok(age) = usize::try_from(slot - self.first) else {
            return false;
        };
        let mut may_start = self.free.is_some();
        if let Some(free) = self.free {
            boundary.free = free.at(age);
        }
        if let Some(counter) = &mut self.ap {
            let (frame, open) = match slot <= self.align_until {
                true => (ApFrame::Aligned, 1.0),
                false => (self.ap_frame, passed(self.ap_opens, slot)),
            };
            (boundary.ap, boundary.ap_frame) = (counter.starts(slot, open), frame);
            may_start |= open > 0.0;
        }
        if let Some(groups) = &mut self.lone {
            let idle = passed(self.other_idle, slot);
            (boundary.lone, boundary.protected) = (Hazard::QUIET, 0.0);
            for group in groups.iter_mut().filter(|group| group.count > 0.0) {
                let open = idle.max(self.lone_open * passed(group.opens, slot));
                if open > 0.0 {
                    let hazard = Hazard::of(group.count, group.counter.starts(slot, open));
                    boundary.lone = boundary.lone.with(hazard);
                    boundary.protected += group.protected * hazard.attempts;
                    may_start = true;
                }
            }
        }
        may_start
    }

    /// The slots at which something may become possible.
    pub fn changes(&self) -> impl Iterator<Item = i32> {
        let lone = self.lone.iter().flatten().map(|group| group.opens);
        let gates = lone.chain([self.ap_opens, self.other_idle]);
        gates.map(first_open).chain([self.first])
    }
}
