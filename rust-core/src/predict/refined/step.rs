//! One step of the chain: from the start of a PPDU, slot by slot to the next start on either link.

use super::contenders::Contenders;
use super::counters::{Hazard, Hazards, NEGLIGIBLE};
use super::estimates::Estimates;
use super::grid::Grid;
use super::nstr::{History, Opening};
use super::setting::Setting;
use super::state::{Head, PHASES, Phase, Sender, State};
use super::tally::Tally;

/// What starts on one link at a boundary, NSTR stations aside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Start {
    pub sender: Sender,
    pub collided: bool,
}

const STARTS: [Start; 7] = {
    const fn start(sender: Sender, collided: bool) -> Start {
        Start { sender, collided }
    }
    [
        start(Sender::Free, false),
        start(Sender::Free, true),
        start(Sender::Ap, false),
        start(Sender::Ap, true),
        start(Sender::ApToNstr, false),
        start(Sender::ApToNstr, true),
        start(Sender::Beacon, false),
    ]
};
const BEACON: usize = 6;

/// One way in which a step ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ending {
    pub leader: usize,
    /// What starts on each link.
    pub starts: [Option<Start>; 2],
    /// The link whose start, if any, is an aligned PPDU.
    pub aligned: Option<usize>,
    pub phase: Phase,
    pub chance: f64,
}

/// What every step of one iteration shares.
pub(super) struct Rules<'a> {
    pub setting: &'a Setting<'a>,
    pub estimates: &'a Estimates,
    pub contenders: [Contenders; 2],
    /// By leader, for data and for a beacon.
    pub grids: &'a [[Grid; 2]; 2],
}

/// Where the links' gaps lie, in slots after the start that the state describes.
pub(super) struct Timeline {
    /// Each link's next first boundary.
    exact_first: [f64; 2],
    first: [i32; 2],
    /// From when the other link's counters see it idle.
    idle: [i32; 2],
    /// The width of the cell that the lag was taken from.
    blur: f64,
}

impl Timeline {
    pub fn new(rules: &Rules, state: &State) -> Timeline {
        let Rules { setting, .. } = rules;
        let (leader, sender) = (state.leader, state.senders[state.leader]);
        let (exact_first, blur) = match state.phase {
            Phase::Locked => {
                let tails = [0, 1].map(|link| state.senders[link].tail(setting, link));
                let origin = tails[0].ceil() + 20.0 - tails[0];
                (tails.map(|tail| origin + tail), 1.0)
            }
            Phase::Cell(cell) => {
                let (lag, blur) = rules.grid(leader, sender).extent(cell);
                let estimates = &rules.estimates.links[leader];
                let clash = if sender == Sender::Free {
                    estimates.free_clash
                } else {
                    estimates.ap_clash
                };
                let _ = clash;
                let span = sender.span(setting, leader, false);
                let mut first = [span.round(); 2];
                first[1 - leader] += lag;
                (first, blur)
            }
        };
        let first = exact_first.map(|slots| slots.round() as i32);
        Timeline {
            exact_first,
            first,
            idle: [0, 1].map(|link| first[link] - setting.links[link].idle_lead),
            blur,
        }
    }

    fn both_idle(&self) -> i32 {
        self.idle[0].max(self.idle[1])
    }

    /// The spell in which both links will be idle, if nobody starts before it.
    pub fn opening(&self, state: &State) -> Opening {
        let history = match state.phase {
            Phase::Cell(_) => History::Apart,
            Phase::Locked if state.senders.contains(&Sender::ApToNstr) => History::ApPair,
            Phase::Locked => History::Sync(state.senders.map(|sender| sender != Sender::Nstr)),
        };
        let earliest = if history == History::Apart {
            0
        } else {
            i32::MIN
        };
        Opening {
            history,
            leads: self
                .first
                .map(|first| (first - self.both_idle()).max(earliest)),
        }
    }
}

impl Rules<'_> {
    fn grid(&self, leader: usize, sender: Sender) -> &Grid {
        &self.grids[leader][usize::from(sender == Sender::Beacon)]
    }
}

/// What the AP does if its counter expires.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ApMove {
    Redraw,
    ToFree,
    Visit,
    Align,
}

/// One link during a step.
struct Side<'a> {
    free: &'a Hazards,
    ap: &'a Hazards,
    /// The slot of the first boundary that `ap` counts.
    ap_from: i32,
    beacon_slot: i32,
    beacon_chance: f64,
    /// The end of the AP's PPDU to an NSTR station on the other link, and the last slot to join it.
    align_end: f64,
    align_until: i32,
    /// The mass of each start of this link alone, by cell.
    alone: [[f64; PHASES]; STARTS.len()],
    /// The mass of an aligned PPDU that succeeds and that collides.
    aligned: [f64; 2],
}

/// The chances of what happens on one link at one boundary.
#[derive(Clone, Copy)]
struct Boundary {
    free: Hazard,
    ap: f64,
    ap_move: ApMove,
}

impl Boundary {
    const QUIET: Boundary = Boundary {
        free: Hazard::QUIET,
        ap: 0.0,
        ap_move: ApMove::Redraw,
    };

    fn none(&self) -> f64 {
        self.free.none * (1.0 - self.ap)
    }

    /// Indices into `STARTS`, with their chances.
    fn starts(&self) -> [(usize, f64); 4] {
        let ap = if self.ap_move == ApMove::ToFree { 2 } else { 4 };
        [
            (0, self.free.one * (1.0 - self.ap)),
            (
                1,
                (1.0 - self.free.none - self.free.one).max(0.0) * (1.0 - self.ap),
            ),
            (ap, self.ap * self.free.none),
            (ap + 1, self.ap * (1.0 - self.free.none)),
        ]
    }

    /// The senders of the link if an NSTR station starts too, alone or not.
    fn with_nstr(&self, alone: bool) -> [f64; 3] {
        let clear = if alone { self.none() } else { 0.0 };
        [clear, 1.0 - self.ap - clear, self.ap]
    }
}

const WITH_NSTR: [Sender; 3] = [Sender::Nstr, Sender::NstrClash, Sender::ApClash];

pub(super) struct Step<'a> {
    rules: &'a Rules<'a>,
    state: State,
    timeline: Timeline,
    sides: [Side<'a>; 2],
    spans: [[f64; STARTS.len()]; 2],
    together: [[f64; STARTS.len()]; STARTS.len()],
    synchronous: [[f64; 3]; 3],
    tally: Tally,
}

impl<'a> Step<'a> {
    pub fn new(rules: &'a Rules<'a>, state: State, timeline: Timeline) -> Step<'a> {
        let setting = rules.setting;
        let sides = [0, 1].map(|link| {
            let (on, other) = (&setting.links[link], 1 - link);
            let sender = state.senders[link];
            let align_end = timeline.exact_first[other] - Sender::ApToNstr.tail(setting, other);
            let may_align = state.senders[other] == Sender::ApToNstr && on.second_mpdus > 0;
            let stale = state.phase == Phase::Cell(0)
                && link != state.leader
                && state.heads[link] == Head::Nstr;
            Side {
                free: rules.contenders[link].free_after(sender),
                ap: if stale {
                    &rules.contenders[link].ap_released
                } else {
                    rules.contenders[link].ap_after(sender)
                },
                ap_from: if stale { 1 } else { timeline.first[link] },
                beacon_slot: timeline.first[link] - on.beacon_lead,
                beacon_chance: match sender {
                    Sender::Beacon => 0.0,
                    _ => sender.span(setting, link, false) / on.beacon_interval,
                },
                align_end,
                align_until: match may_align {
                    true => (align_end - setting.shortest_aligned(link)).floor() as i32,
                    false => i32::MIN,
                },
                alone: [[0.0; PHASES]; STARTS.len()],
                aligned: [0.0; 2],
            }
        });
        Step {
            rules,
            state,
            timeline,
            sides,
            spans: [0, 1]
                .map(|link| STARTS.map(|start| start.sender.span(setting, link, start.collided))),
            together: [[0.0; STARTS.len()]; STARTS.len()],
            synchronous: [[0.0; 3]; 3],
            tally: Tally::default(),
        }
    }

    /// Follows the step. `nstr` gives the NSTR stations' hazards once both links are idle, and
    /// `reached` is told the chance that each slot from then on is reached.
    pub fn run(&mut self, nstr: &Hazards, reached: &mut Vec<f64>) {
        let both_idle = self.timeline.both_idle();
        let (mut slot, mut alive) = (1, 1.0);
        while alive > NEGLIGIBLE {
            for link in 0..2 {
                if slot == self.sides[link].beacon_slot {
                    let chance = alive * self.sides[link].beacon_chance;
                    self.start_alone(link, slot, BEACON, chance);
                    self.count_time(link, slot, chance, chance * self.spans[link][BEACON]);
                    alive -= chance;
                }
            }
            let boundaries = [self.boundary(0, slot), self.boundary(1, slot)];
            let mut nstr_now = Hazard::QUIET;
            if slot >= both_idle {
                reached.push(alive);
                nstr_now = nstr.at((slot - both_idle) as usize);
                self.start_nstr(slot, &boundaries, nstr_now, alive);
            } else if boundaries.iter().all(Option::is_none) {
                slot = self.next_change(slot);
                continue;
            }
            let boundaries = boundaries.map(|boundary| boundary.unwrap_or(Boundary::QUIET));
            self.start_others(slot, &boundaries, alive, nstr_now.none);
            alive *= nstr_now.none * boundaries[0].none() * boundaries[1].none();
            slot += 1;
        }
    }

    /// The next slot at which anybody may be able to start, when nobody can at `slot`.
    fn next_change(&self, slot: i32) -> i32 {
        let Timeline { first, idle, .. } = self.timeline;
        let beacons = self.sides.each_ref().map(|side| side.beacon_slot);
        let changes = [first, idle, beacons].into_iter().flatten();
        changes
            .filter(|&change| change > slot)
            .min()
            .unwrap_or(slot + 1)
    }

    fn ap_move(&self, link: usize, slot: i32) -> ApMove {
        let other = 1 - link;
        let other_idle = slot >= self.timeline.idle[other];
        match self.state.heads[link] {
            _ if !self.rules.setting.links[link].ap_sends => ApMove::Redraw,
            Head::Free => ApMove::ToFree,
            Head::NstrThenFree if other_idle => ApMove::ToFree,
            _ if other_idle || matches!(self.state.senders[other], Sender::Ap | Sender::Beacon) => {
                ApMove::Visit
            }
            _ if slot <= self.sides[link].align_until => ApMove::Align,
            _ => ApMove::Redraw,
        }
    }

    /// What may happen on `link`, or `None` if nothing can.
    fn boundary(&mut self, link: usize, slot: i32) -> Option<Boundary> {
        let age = usize::try_from(slot - self.timeline.first[link]).ok()?;
        let ap_move = self.ap_move(link, slot);
        let side = &mut self.sides[link];
        let ap = if ap_move == ApMove::Redraw {
            side.ap = &self.rules.contenders[link].ap_released;
            side.ap_from = i32::MAX;
            if self.rules.setting.links[link].free_senders == 0 {
                return None;
            }
            0.0
        } else {
            side.ap_from = side.ap_from.min(slot);
            side.ap.at((slot - side.ap_from) as usize).one
        };
        Some(Boundary {
            free: side.free.at(age),
            ap,
            ap_move,
        })
    }

    fn count_time(&mut self, link: usize, slot: i32, chance: f64, busy: f64) {
        let idle = f64::from(slot - self.timeline.first[link]);
        let tally = &mut self.tally.links[link];
        tally.clock += chance * idle + busy;
        tally.boundaries += chance * (idle + 1.0).max(0.0);
    }

    fn start_alone(&mut self, link: usize, slot: i32, start: usize, chance: f64) {
        let Timeline {
            exact_first,
            first,
            blur,
            ..
        } = self.timeline;
        let next_first =
            exact_first[link] + f64::from(slot - first[link]) + self.spans[link][start];
        // Once both links are idle, a long wait before that no longer blurs the lag.
        let blur = if slot >= self.timeline.both_idle() {
            blur.min(7.0)
        } else {
            blur
        };
        let cells = &mut self.sides[link].alone[start];
        let grid = self.rules.grid(link, STARTS[start].sender);
        grid.spread(cells, exact_first[1 - link] - next_first, blur, chance);
    }

    fn start_nstr(
        &mut self,
        slot: i32,
        boundaries: &[Option<Boundary>; 2],
        nstr: Hazard,
        alive: f64,
    ) {
        if nstr.none >= 1.0 {
            return;
        }
        let boundaries = boundaries.map(|boundary| boundary.unwrap_or(Boundary::QUIET));
        let setting = self.rules.setting;
        let several = (1.0 - nstr.none - nstr.one).max(0.0);
        for (alone, chance) in [(true, alive * nstr.one), (false, alive * several)] {
            let [first, second] = boundaries.map(|boundary| boundary.with_nstr(alone));
            for (row, first) in self.synchronous.iter_mut().zip(first) {
                for (mass, second) in row.iter_mut().zip(second) {
                    *mass += chance * first * second;
                }
            }
        }
        let clear = boundaries.map(|boundary| boundary.none());
        let starts = &mut self.tally.sync_starts;
        starts[0] += alive * nstr.one * clear[0] * clear[1];
        starts[1] += alive * nstr.one * (1.0 - clear[0]) * clear[1];
        starts[2] += alive * nstr.one * clear[0] * (1.0 - clear[1]);
        starts[3] += alive
            * (nstr.attempts - nstr.one * (1.0 - (1.0 - clear[0]) * (1.0 - clear[1]))).max(0.0);
        for (link, clear) in clear.into_iter().enumerate() {
            let any = alive * (1.0 - nstr.none);
            let busy = any * Sender::NstrClash.span(setting, link, true)
                + alive * nstr.one * clear * setting.links[link].multi_link.response;
            self.count_time(link, slot, any, busy);
        }
    }

    fn start_others(&mut self, slot: i32, boundaries: &[Boundary; 2], reached: f64, no_nstr: f64) {
        let alive = reached * no_nstr;
        let starts = boundaries.map(|boundary| boundary.starts());
        for (link, boundary) in boundaries.iter().enumerate() {
            if boundary.none() >= 1.0 {
                continue;
            }
            let alone = alive * boundaries[1 - link].none();
            let mut busy = 0.0;
            for (start, chance) in starts[link].into_iter().filter(|(_, chance)| *chance > 0.0) {
                if start >= 4 && boundary.ap_move == ApMove::Align {
                    busy += self.align(link, slot, STARTS[start].collided, alive * chance);
                } else {
                    self.start_alone(link, slot, start, alone * chance);
                    busy += alive * chance * self.spans[link][start];
                }
            }
            self.count_time(link, slot, alive * (1.0 - boundary.none()), busy);
            let tally = &mut self.tally.links[link];
            tally.free_attempts += reached * boundary.free.attempts;
            tally.free_successes += alive * starts[link][0].1;
            tally.free_clashes += alive * starts[link][1].1;
            tally.ap_attempts += reached * boundary.ap;
            tally.ap_clashes += alive * starts[link][3].1;
        }
        if boundaries.iter().all(|boundary| boundary.none() < 1.0) {
            for (first, first_chance) in starts[0] {
                for (second, second_chance) in starts[1] {
                    self.together[first][second] += alive * first_chance * second_chance;
                }
            }
        }
    }

    /// Counts an aligned PPDU, and returns its span times its chance.
    fn align(&mut self, link: usize, slot: i32, collided: bool, chance: f64) -> f64 {
        let setting = self.rules.setting;
        let side = &mut self.sides[link];
        let length = side.align_end
            - self.timeline.exact_first[link]
            - f64::from(slot - self.timeline.first[link]);
        side.aligned[usize::from(collided)] += chance;
        if !collided {
            self.tally.links[link].aligned_mpdus +=
                chance * f64::from(setting.aligned_mpdus(link, length));
        }
        let sender = if collided {
            Sender::ApClash
        } else {
            Sender::ApToNstr
        };
        chance * (length + sender.tail(setting, link))
    }

    /// Hands over every way in which the step ends, and returns what was counted.
    pub fn finish(mut self, mut end: impl FnMut(Ending)) -> Tally {
        let setting = self.rules.setting;
        let heads = self.state.heads;
        let mut tally = std::mem::take(&mut self.tally);
        let mut end = |ending: Ending| {
            if ending.chance <= 0.0 {
                return;
            }
            for (link, start) in ending.starts.into_iter().enumerate() {
                match start
                    .filter(|start| !start.collided)
                    .map(|start| start.sender)
                {
                    Some(Sender::Ap) => tally.links[link].ap_free += ending.chance,
                    Some(Sender::ApToNstr) if ending.aligned == Some(link) => {
                        tally.links[link].ap_aligned += ending.chance;
                        if ending.starts[1 - link].is_some() {
                            tally.links[link].aligned_mpdus +=
                                ending.chance * f64::from(setting.links[link].second_mpdus);
                        }
                    }
                    Some(Sender::ApToNstr) => {
                        tally.links[link].ap_visits += ending.chance;
                        tally.links[1 - link].overtaken +=
                            ending.chance * f64::from(heads[1 - link] != Head::Nstr);
                    }
                    _ => {}
                }
            }
            end(ending);
        };
        let locked = |starts, aligned, chance| Ending {
            leader: 0,
            starts,
            aligned,
            phase: Phase::Locked,
            chance,
        };
        for (link, side) in self.sides.iter().enumerate() {
            let only = |start: Start| [0, 1].map(|on| (on == link).then_some(start));
            for (start, cells) in STARTS.into_iter().zip(&side.alone) {
                for (cell, &chance) in
                    (0..).zip(&cells[..self.rules.grid(link, start.sender).cells()])
                {
                    end(Ending {
                        leader: link,
                        starts: only(start),
                        aligned: None,
                        phase: Phase::Cell(cell),
                        chance,
                    });
                }
            }
            for (start, chance) in [STARTS[4], STARTS[5]].into_iter().zip(side.aligned) {
                end(locked(only(start), Some(link), chance));
            }
        }
        for (first, row) in self.together.iter().enumerate() {
            for (second, &chance) in row.iter().enumerate().filter(|(_, chance)| **chance > 0.0) {
                let starts = [Some(STARTS[first]), Some(STARTS[second])];
                for leader in 0..2 {
                    if first >= 4 && second >= 4 {
                        end(locked(starts, Some(1 - leader), chance / 2.0));
                        continue;
                    }
                    let lag = self.spans[1][second] - self.spans[0][first];
                    let mut cells = [0.0; PHASES];
                    let grid = &self.rules.grids[leader][0];
                    grid.spread(
                        &mut cells,
                        if leader == 0 { lag } else { -lag },
                        1.0,
                        chance / 2.0,
                    );
                    for (cell, &chance) in (0..).zip(&cells[..grid.cells()]) {
                        end(Ending {
                            leader,
                            starts,
                            aligned: None,
                            phase: Phase::Cell(cell),
                            chance,
                        });
                    }
                }
            }
        }
        for (first, row) in WITH_NSTR.into_iter().zip(self.synchronous) {
            for (second, chance) in WITH_NSTR.into_iter().zip(row) {
                let starts = [first, second].map(|sender| {
                    Some(Start {
                        sender,
                        collided: sender != Sender::Nstr,
                    })
                });
                end(locked(starts, None, chance));
            }
        }
        tally
    }
}
