//! One step of the chain: from the start of a PPDU, slot by slot to the next start on either link.

use super::boundary::{ApMove, Boundary};
use super::contenders::Contenders;
use super::counters::{Hazard, Hazards, NEGLIGIBLE};
use super::endings::Endings;
use super::grid::Grids;
use super::queue::Queue;
use super::sender::{Sender, Start};
use super::setting::Setting;
use super::stages::Stages;
use super::state::{Head, Phase, State};
use super::tally::Tally;
use super::timeline::Timeline;

/// Starts this many slots apart share one lag; sorting each slot's into cells would take longer.
const SORTED_EVERY: i32 = 3;

/// What every step of one iteration shares.
pub(super) struct Rules<'a> {
    pub setting: &'a Setting<'a>,
    pub grids: &'a Grids,
    pub contenders: &'a [Contenders; 2],
    pub stages: &'a Stages,
    pub queue: Queue,
    /// The chance that the links' boundaries take turns, at an arbitrary lag and after an aligned pair.
    pub stagger_apart: f64,
    pub stagger_after_pair: f64,
}

/// The NSTR stations in a step, once both links are idle.
#[derive(Clone, Copy)]
pub(super) struct Nstr<'a> {
    pub hazards: &'a Hazards,
    /// The chance that the links' boundaries take turns instead of coinciding.
    pub stagger: f64,
}

/// One link during a step.
struct Side<'a> {
    free: &'a Hazards,
    ap: &'a Hazards,
    /// The slot of the first boundary that `ap` counts.
    ap_from: i32,
    /// Whether drawing again in vain wipes out what is known about the AP's counter. A counter that
    /// was just drawn seldom expires during a short wait.
    ap_forgets: bool,
    /// What the AP does while the other link is busy, and once it is idle.
    ap_moves: [ApMove; 2],
    /// The end of the AP's PPDU to an NSTR station on the other link, and the last slot to join it.
    align_end: f64,
    align_until: i32,
    beacon_slot: i32,
}

impl<'a> Side<'a> {
    fn new(rules: &Rules<'a>, state: &State, timeline: &Timeline, link: usize) -> Side<'a> {
        let (setting, other) = (rules.setting, 1 - link);
        let (on, contenders) = (&setting.links[link], &rules.contenders[link]);
        let (free, ap) = contenders.after(state.senders[link]);
        let long_blocked = state.phase == Phase::Cell(0)
            && link != state.leader
            && state.heads[link] == Head::Nstr;
        let while_busy = match state.senders[other] {
            Sender::Ap | Sender::Beacon => ApMove::Visit,
            Sender::ApToNstr if on.second_mpdus > 0 => ApMove::Align,
            _ => ApMove::Redraw,
        };
        let just_drawn = matches!(
            state.senders[link],
            Sender::Ap | Sender::ApToNstr | Sender::ApClash
        );
        let align_end = timeline.exact_first[other] - setting.tail(Sender::ApToNstr, other);
        Side {
            free,
            ap: if long_blocked {
                &contenders.ap_running
            } else {
                ap
            },
            ap_from: if long_blocked {
                1
            } else {
                timeline.first[link]
            },
            ap_forgets: !just_drawn
                || timeline.age(link, timeline.idle[other]) > on.windows[0] as i32 / 2,
            ap_moves: match state.heads[link] {
                _ if !on.ap_sends => [ApMove::Redraw; 2],
                Head::Free => [ApMove::ToFree; 2],
                Head::Nstr => [while_busy, ApMove::Visit],
                Head::NstrThenFree => [while_busy, ApMove::ToFree],
            },
            align_end,
            align_until: (align_end - on.shortest_aligned).floor() as i32,
            beacon_slot: match state.senders[link] {
                Sender::Beacon => i32::MIN,
                _ => timeline.first[link] - on.beacon_lead,
            },
        }
    }
}

pub(super) struct Step<'a> {
    rules: &'a Rules<'a>,
    state: State,
    timeline: Timeline,
    sides: [Side<'a>; 2],
    pub endings: Endings<'a>,
    pub tally: Tally,
}

impl<'a> Step<'a> {
    pub fn new(rules: &'a Rules<'a>, state: State, timeline: Timeline) -> Step<'a> {
        Step {
            rules,
            state,
            timeline,
            sides: [0, 1].map(|link| Side::new(rules, &state, &timeline, link)),
            endings: Endings::new(rules.setting, rules.grids),
            tally: Tally::default(),
        }
    }

    /// Follows the step, and pushes the chance of reaching each slot in which both links are idle.
    pub fn run(&mut self, nstr: Nstr, reached: &mut Vec<f64>) {
        let both_idle = self.timeline.both_idle();
        let mut blur = self.timeline.blur;
        let (mut slot, mut sorted_slot, mut alive) = (1, 1, 1.0);
        while alive > NEGLIGIBLE {
            if slot - sorted_slot >= SORTED_EVERY || slot == both_idle {
                self.endings.sort(blur);
                sorted_slot = slot;
            }
            for link in 0..2 {
                if slot == self.sides[link].beacon_slot {
                    alive -= self.start_beacon(link, slot, alive);
                }
            }
            let boundaries = [self.boundary(0, slot), self.boundary(1, slot)];
            if slot < both_idle && boundaries.iter().all(Option::is_none) {
                slot = self.next_change(slot);
                continue;
            }
            let boundaries = boundaries.map(|boundary| boundary.unwrap_or(Boundary::QUIET));
            let nobody_else = boundaries[0].none() * boundaries[1].none();
            let mut others = [alive; 2];
            if slot >= both_idle {
                // From here on a long wait for the other link no longer blurs the lag.
                blur = blur.min(self.rules.setting.first_window as f64 / 2.0);
                reached.push(alive);
                let hazard = nstr.hazards.at((slot - both_idle) as usize);
                others = self.start_nstr(slot, &boundaries, hazard, nstr.stagger, alive);
                alive *= hazard.none;
            }
            self.start_others(slot, &boundaries, others);
            alive *= nobody_else;
            slot += 1;
        }
        self.endings.sort(blur);
    }

    /// The next slot at which anybody may be able to start, when nobody can at `slot`.
    fn next_change(&self, slot: i32) -> i32 {
        let beacons = self.sides.each_ref().map(|side| side.beacon_slot);
        let changes = [self.timeline.first, self.timeline.idle, beacons]
            .into_iter()
            .flatten();
        changes
            .filter(|&change| change > slot)
            .min()
            .unwrap_or(slot + 1)
    }

    /// What may happen on `link`, or `None` if nothing can.
    fn boundary(&mut self, link: usize, slot: i32) -> Option<Boundary> {
        let age = usize::try_from(self.timeline.age(link, slot)).ok()?;
        let side = &mut self.sides[link];
        let ap_move = match side.ap_moves[usize::from(slot >= self.timeline.idle[1 - link])] {
            ApMove::Align if slot > side.align_until => ApMove::Redraw,
            ap_move => ap_move,
        };
        let ap = if ap_move == ApMove::Redraw {
            if side.ap_forgets {
                side.ap = &self.rules.contenders[link].ap_running;
                side.ap_from = i32::MAX;
            }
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

    /// Counts a gap that ends at `slot` with `chance`; `busy` is the span after it times that chance.
    fn count_time(&mut self, link: usize, slot: i32, chance: f64, busy: f64) {
        let idle = f64::from(self.timeline.age(link, slot));
        let tally = &mut self.tally.links[link];
        tally.clock += chance * idle + busy;
        tally.boundaries += chance * (idle + 1.0).max(0.0);
    }

    fn ahead_of_other(&self, link: usize, slot: i32) -> f64 {
        self.timeline.exact_first[1 - link] - self.timeline.exact(link, slot)
    }

    /// A beacon that fell due during the last busy spell goes first. Returns its chance.
    fn start_beacon(&mut self, link: usize, slot: i32, alive: f64) -> f64 {
        let setting = self.rules.setting;
        let last_span = setting.span(self.state.senders[link], link, false);
        let chance = alive * last_span / setting.links[link].beacon_interval;
        let beacon = Start::of(Sender::Beacon, false);
        self.endings
            .add_alone(link, beacon, self.ahead_of_other(link, slot), chance);
        self.count_time(
            link,
            slot,
            chance,
            chance * setting.spans[link][beacon.index()],
        );
        chance
    }

    /// Counts the synchronous starts at `slot`. Returns the chances with which the others' starts
    /// take place without one, and at all.
    fn start_nstr(
        &mut self,
        slot: i32,
        boundaries: &[Boundary; 2],
        hazard: Hazard,
        stagger: f64,
        alive: f64,
    ) -> [f64; 2] {
        if hazard.none >= 1.0 {
            return [alive; 2];
        }
        // Half of the ties are between different links. If their boundaries take turns, the earlier
        // start silences the later one: each has a quarter of those ties to itself.
        let silenced = stagger / 4.0;
        let nobody_else = boundaries[0].none() * boundaries[1].none();
        let any = alive * (1.0 - hazard.none);
        let parted = 2.0 * silenced * hazard.several();
        let (one, several) = (hazard.one + parted, hazard.several() - parted);
        let tie = 1.0 - 2.0 * silenced;
        let unopposed = nobody_else + silenced * (1.0 - nobody_else);

        let mut outcomes = [[0.0; 3]; 3];
        for (alone, chance) in [(true, alive * one), (false, alive * several)] {
            let [first, second] = boundaries.map(|boundary| {
                let clear = if alone { boundary.none() } else { 0.0 };
                [clear, 1.0 - boundary.ap - clear, boundary.ap]
            });
            for (row, first) in outcomes.iter_mut().zip(first) {
                for (mass, second) in row.iter_mut().zip(second) {
                    *mass += chance * tie * first * second;
                }
            }
            let undisturbed = usize::from(!alone);
            outcomes[undisturbed][undisturbed] += chance * (unopposed - tie * nobody_else);
        }
        for (sum, mass) in self
            .endings
            .synchronous
            .as_flattened_mut()
            .iter_mut()
            .zip(outcomes.as_flattened())
        {
            *sum += mass;
        }

        let started = any * (1.0 - silenced * (1.0 - nobody_else));
        let clear = outcomes[0][0];
        let lost = [
            outcomes[1][0] + outcomes[2][0],
            outcomes[0][1] + outcomes[0][2],
        ];
        let further_senders = alive * (hazard.attempts - 1.0 + hazard.none - parted).max(0.0);
        let both_lost = (started - clear - lost[0] - lost[1]).max(0.0) + further_senders;
        for (sum, starts) in self
            .tally
            .sync_starts
            .iter_mut()
            .zip([clear, lost[0], lost[1], both_lost])
        {
            *sum += starts;
        }
        for link in 0..2 {
            let setting = self.rules.setting;
            let answered = (clear + lost[1 - link]) * setting.links[link].multi_link.response;
            self.count_time(
                link,
                slot,
                started,
                started * setting.span(Sender::NstrClash, link, true) + answered,
            );
        }
        [alive - any + silenced * any, alive - silenced * any]
    }

    fn start_others(
        &mut self,
        slot: i32,
        boundaries: &[Boundary; 2],
        [undisturbed, at_all]: [f64; 2],
    ) {
        let active = boundaries.map(|boundary| boundary.none() < 1.0);
        for (link, boundary) in boundaries
            .iter()
            .enumerate()
            .filter(|(link, _)| active[*link])
        {
            let alone = undisturbed * boundaries[1 - link].none();
            let (starts, ahead) = (boundary.starts(), self.ahead_of_other(link, slot));
            let mut busy = 0.0;
            for (start, chance) in starts {
                if start.sender == Sender::ApToNstr && boundary.ap_move == ApMove::Align {
                    busy += self.align(link, slot, start.collided, undisturbed * chance);
                } else {
                    self.endings.add_alone(link, start, ahead, alone * chance);
                    busy += undisturbed * chance * self.rules.setting.spans[link][start.index()];
                }
            }
            self.count_time(link, slot, undisturbed * (1.0 - boundary.none()), busy);
            let [free_success, free_clash, _, ap_clash] =
                starts.map(|(_, chance)| undisturbed * chance);
            let tally = &mut self.tally.links[link];
            tally.free_attempts += at_all * boundary.free.attempts;
            tally.free_successes += free_success;
            tally.free_clashes += free_clash;
            tally.ap_attempts += at_all * boundary.ap;
            tally.ap_clashes += ap_clash;
        }
        if active == [true; 2] {
            for (first, first_chance) in boundaries[0].starts() {
                for (second, second_chance) in boundaries[1].starts() {
                    self.endings.together[first.index()][second.index()] +=
                        undisturbed * first_chance * second_chance;
                }
            }
        }
    }

    /// Counts an aligned PPDU, and returns its span times its chance.
    fn align(&mut self, link: usize, slot: i32, collided: bool, chance: f64) -> f64 {
        let setting = self.rules.setting;
        let length = self.sides[link].align_end - self.timeline.exact(link, slot);
        self.endings.aligned[link][usize::from(collided)] += chance;
        if !collided {
            self.tally.links[link].aligned_mpdus +=
                chance * setting.links[link].aligned_mpdus(length);
        }
        let sender = if collided {
            Sender::ApClash
        } else {
            Sender::ApToNstr
        };
        chance * (length + setting.tail(sender, link))
    }
}
