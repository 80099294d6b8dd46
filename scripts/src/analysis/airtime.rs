//! Where each link's time went, and how much of theirs NSTR stations spent deaf or holding.

use std::hint::select_unpredictable;

use nstr_core::trace::{Device, Event, EventKind, Frame, Ppdu, Window};

use super::multi_user::share_the_air;
use super::radios::{Line, Radio};
use super::tally::inside_ns;
use crate::trace::Roster;

/// What the air is used for. Where PPDUs overlap, the instant counts once, for the first of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum AirUse {
    /// Decoded data to an NSTR, STR or EMLSR station.
    MultiLinkDown,
    /// The same from one.
    MultiLinkUp,
    /// Any other data.
    LegacyData,
    Padding,
    /// Not decoded, in a PPDU that another overlapped on its channel.
    Collision,
    /// Not decoded for another reason, such as a deaf receiver.
    OtherLoss,
    /// Control and management frames.
    Control,
    /// Backoff, interframe spaces and empty queues.
    Idle,
}

const AIR_USES: usize = AirUse::Idle as usize + 1;

/// What one link of an NSTR station's pair does, if not just listening. The first that applies counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PairUse {
    Sending,
    Deaf,
    Holding,
}

/// Shares of the measured window on one link.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LinkAirtime {
    pub link: u8,
    /// By [`AirUse`]; they add up to 1. A link on several channels has their mean.
    pub air: [f64; AIR_USES],
    /// By [`PairUse`], as a mean over the NSTR stations whose pair has the link.
    pub pairs: Option<[f64; 3]>,
}

/// A PPDU on the air. The trace does not tell which MPDUs were lost, so they are put first.
struct Airing {
    ppdu: Ppdu,
    /// Each part with its end: what was lost, what was decoded, and the padding.
    parts: [(u64, AirUse); 3],
    is_overlapped: bool,
    lost_ns: u64,
}

impl Airing {
    #[inline]
    fn of(line: &Line, window: Window) -> Airing {
        let ppdu = line.ppdu;
        let is_multi_link = |it| matches!(it, Device::Mld(_) | Device::Str(_) | Device::Emlsr(_));
        let data = select_unpredictable(
            is_multi_link(ppdu.receiver),
            AirUse::MultiLinkDown,
            AirUse::LegacyData,
        );
        let data = select_unpredictable(is_multi_link(ppdu.sender), AirUse::MultiLinkUp, data);
        let decoded = select_unpredictable(ppdu.frame == Frame::Data, data, AirUse::Control);
        // The trace does not know the fate of a broadcast, or of a PPDU that outlasts it.
        let has_addressee = ppdu.receiver != Device::Broadcast
            && line.receiver.is_none_or(|to| to.index != line.sender.index);
        let is_settled = has_addressee && ppdu.end_ns <= window.end_ns;
        let padding_from_ns = ppdu
            .end_ns
            .saturating_sub(ppdu.padding_ns)
            .max(ppdu.start_ns);
        let lost_until_ns = match ppdu.mpdus.saturating_sub(ppdu.received_mpdus) {
            lost if lost == 0 || !is_settled => ppdu.start_ns,
            lost if lost == ppdu.mpdus => ppdu.end_ns,
            lost => {
                let share = f64::from(lost) / f64::from(ppdu.mpdus);
                ppdu.start_ns + (share * (padding_from_ns - ppdu.start_ns) as f64) as u64
            }
        };
        Airing {
            ppdu: *ppdu,
            parts: [
                (lost_until_ns, AirUse::Collision),
                (padding_from_ns, decoded),
                (ppdu.end_ns, AirUse::Padding),
            ],
            is_overlapped: false,
            lost_ns: 0,
        }
    }

    /// What its lost time counts as, once it has ended.
    fn loss(&self) -> AirUse {
        select_unpredictable(self.is_overlapped, AirUse::Collision, AirUse::OtherLoss)
    }

    fn part_at(&self, time_ns: u64) -> Option<(u64, AirUse)> {
        self.parts.into_iter().find(|part| part.0 > time_ns)
    }
}

#[derive(Default)]
struct Channel {
    now_ns: u64,
    airings: Vec<Airing>,
}

impl Channel {
    #[inline]
    fn advance_to(&mut self, until_ns: u64, window: Window, totals: &mut [[u64; AIR_USES]]) {
        let alone = match &self.airings[..] {
            [alone] if alone.ppdu.end_ns <= until_ns => alone,
            _ => return self.advance_by_parts(until_ns, window, totals),
        };
        let [lost_ns, decoded_ns, padding_ns] = [0, 1, 2].map(|part| {
            let (from_ns, end_ns) = (self.now_ns, alone.parts[part].0);
            self.now_ns = from_ns.max(end_ns);
            inside_ns(window, from_ns, end_ns)
        });
        let totals = &mut totals[usize::from(alone.ppdu.link)];
        totals[alone.loss() as usize] += alone.lost_ns + lost_ns;
        totals[alone.parts[1].1 as usize] += decoded_ns;
        totals[AirUse::Padding as usize] += padding_ns;
        self.now_ns = until_ns;
        self.airings.clear();
    }

    /// The same where PPDUs overlap: from the end of one part of any to that of the next.
    fn advance_by_parts(&mut self, until_ns: u64, window: Window, totals: &mut [[u64; AIR_USES]]) {
        let mut add = |link: u8, usage: AirUse, ns| totals[usize::from(link)][usage as usize] += ns;
        while self.now_ns < until_ns {
            let (mut next_ns, mut leader) = (until_ns, None);
            for (index, airing) in self.airings.iter().enumerate() {
                if let Some((end_ns, usage)) = airing.part_at(self.now_ns) {
                    next_ns = next_ns.min(end_ns);
                    leader = Some(leader.map_or((usage, index), |it| (usage, index).min(it)));
                }
            }
            let spent_ns = inside_ns(window, self.now_ns, next_ns);
            match leader {
                // Whether it is a collision is known only at the PPDU's end.
                Some((AirUse::Collision, index)) => self.airings[index].lost_ns += spent_ns,
                Some((usage, index)) => add(self.airings[index].ppdu.link, usage, spent_ns),
                None => {}
            }
            self.now_ns = next_ns;
            self.airings.retain(|airing| {
                let goes_on = airing.part_at(next_ns).is_some();
                if !goes_on {
                    add(airing.ppdu.link, airing.loss(), airing.lost_ns);
                }
                goes_on
            });
        }
    }
}

/// One link of an NSTR station's pair.
#[derive(Default)]
struct Side {
    sends_until_ns: u64,
    /// Unknown until its first event, since a hold may have begun before the window.
    is_holding: Option<bool>,
    undecided_ns: u64,
    spent_ns: [u64; 3],
}

struct Pair {
    links: [u8; 2],
    interferes: bool,
    now_ns: u64,
    sides: [Side; 2],
}

impl Pair {
    fn advance_to(&mut self, until_ns: u64, window: Window) {
        let sends_until_ns = [0, 1].map(|side| self.sides[side].sends_until_ns);
        let up_to_ns = |end_ns: u64| inside_ns(window, self.now_ns, end_ns.min(until_ns));
        for (index, side) in self.sides.iter_mut().enumerate() {
            let sending_ns = up_to_ns(sends_until_ns[index]);
            let other_ns = up_to_ns(sends_until_ns[1 - index]);
            let deaf_ns = other_ns.saturating_sub(sending_ns) * u64::from(self.interferes);
            let rest_ns = up_to_ns(until_ns) - sending_ns - deaf_ns;
            side.spent_ns[PairUse::Sending as usize] += sending_ns;
            side.spent_ns[PairUse::Deaf as usize] += deaf_ns;
            match side.is_holding {
                Some(true) => side.spent_ns[PairUse::Holding as usize] += rest_ns,
                Some(false) => {}
                None => side.undecided_ns += rest_ns,
            }
        }
        self.now_ns = self.now_ns.max(until_ns);
    }
}

/// Reads PPDUs and events that come in order of time, remembering only what is on the air.
pub(super) struct AirtimeBudget<'a> {
    roster: &'a Roster,
    window: Window,
    /// In the order that [`Radio::channel`] gives them.
    channels: Vec<Channel>,
    /// Nanoseconds by link and [`AirUse`].
    totals: Vec<[u64; AIR_USES]>,
    /// By the roster's index.
    pairs: Vec<Option<Pair>>,
}

impl<'a> AirtimeBudget<'a> {
    pub(super) fn new(roster: &'a Roster, window: Window) -> AirtimeBudget<'a> {
        let pairs = roster.devices().iter().map(|device| {
            device.nstr.map(|pair| Pair {
                links: pair.links,
                interferes: pair.limits.interference,
                now_ns: 0,
                sides: Default::default(),
            })
        });
        AirtimeBudget {
            roster,
            window,
            channels: Vec::new(),
            totals: vec![[0; AIR_USES]; roster.link_count()],
            pairs: pairs.collect(),
        }
    }

    /// That link of a pair, brought up to `time_ns`.
    #[inline]
    fn side(&mut self, radio: &Radio, time_ns: u64) -> Option<&mut Side> {
        let index = radio.side?;
        let pair = self.pairs[radio.device].as_mut()?;
        pair.advance_to(time_ns, self.window);
        Some(&mut pair.sides[index])
    }

    pub(super) fn finish(mut self) -> Vec<LinkAirtime> {
        for channel in &mut self.channels {
            channel.advance_to(u64::MAX, self.window, &mut self.totals);
        }
        for pair in self.pairs.iter_mut().flatten() {
            pair.advance_to(u64::MAX, self.window);
        }
        let links = self.roster.devices().iter().flat_map(|it| &it.links);
        let mut places: Vec<(u8, u32)> = links.map(|link| (link.id, link.channel)).collect();
        places.sort_unstable();
        places.dedup();
        let window_ns = self.window.duration_ns().max(1) as f64;
        let of_link = |channels: &[(u8, u32)]| {
            let link = channels[0].0;
            let totals = self.totals[usize::from(link)];
            let mut air = totals.map(|ns| ns as f64 / window_ns / channels.len() as f64);
            air[AirUse::Idle as usize] = (1.0 - air.iter().sum::<f64>()).max(0.0);
            let sides = (self.pairs.iter().flatten()).flat_map(|it| it.links.iter().zip(&it.sides));
            let sides: Vec<&Side> = sides.filter(|it| *it.0 == link).map(|it| it.1).collect();
            let mean = |usage: usize| {
                let total_ns: f64 = sides.iter().map(|side| side.spent_ns[usage] as f64).sum();
                total_ns / window_ns / sides.len() as f64
            };
            LinkAirtime {
                link,
                air,
                pairs: (!sides.is_empty()).then(|| std::array::from_fn(mean)),
            }
        };
        places.chunk_by(|a, b| a.0 == b.0).map(of_link).collect()
    }

    #[inline]
    pub(super) fn ppdu(&mut self, line: &Line) {
        let ppdu = line.ppdu;
        if self.channels.len() <= line.sender.channel {
            (self.channels).resize_with(line.sender.channel + 1, Channel::default);
        }
        let channel = &mut self.channels[line.sender.channel];
        channel.advance_to(ppdu.start_ns, self.window, &mut self.totals);
        let mut is_overlapped = false;
        for earlier in &mut channel.airings {
            if !share_the_air(&earlier.ppdu, ppdu) {
                (earlier.is_overlapped, is_overlapped) = (true, true);
            }
        }
        channel.airings.push(Airing {
            is_overlapped,
            ..Airing::of(line, self.window)
        });
        if let Some(side) = self.side(line.sender, ppdu.start_ns) {
            side.sends_until_ns = side.sends_until_ns.max(ppdu.end_ns);
        }
    }

    #[inline]
    pub(super) fn event(&mut self, radio: &Radio, event: &Event) {
        if matches!(event.kind, EventKind::Hold | EventKind::HoldEnd)
            && let Some(side) = self.side(radio, event.time_ns)
            && side
                .is_holding
                .replace(event.kind == EventKind::Hold)
                .is_none()
            && event.kind == EventKind::HoldEnd
        {
            side.spent_ns[PairUse::Holding as usize] += side.undecided_ns;
        }
    }
}
