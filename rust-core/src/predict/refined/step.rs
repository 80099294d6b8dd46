//! One step of the chain: from the start of a PPDU, slot by slot to the next start on either link.

use super::boundary::{ApFrame, Boundary};
use super::contenders::Contenders;
use super::counters::NEGLIGIBLE;
use super::endings::Endings;
use super::gates::{Side, Situation};
use super::setting::Setting;
use super::spell::Spell;
use super::state::State;
use super::tally::share;
use super::timeline::Timeline;
use super::wait::Pairs;

/// Starts this many slots apart share one lag; sorting each slot's into cells would take longer.
const SORTED_EVERY: i32 = 3;

pub(super) struct Step<'a, 'b> {
    setting: &'a Setting<'a>,
    state: &'b State,
    timeline: &'b Timeline,
    sides: [Side<'a>; 2],
    /// The chance that the spell on each link's other link is that of NSTR stations alone.
    lone_across: [f64; 2],
    endings: &'b mut Endings<'a>,
}

impl<'a, 'b> Step<'a, 'b> {
    pub fn new(
        setting: &'a Setting<'a>,
        contenders: &'a [Contenders<'a>; 2],
        state: &'b State,
        timeline: &'b Timeline,
        endings: &'b mut Endings<'a>,
    ) -> Step<'a, 'b> {
        let situation = Situation {
            setting,
            contenders,
            state,
            timeline,
        };
        Step {
            setting,
            state,
            timeline,
            sides: [situation.side(0), situation.side(1)],
            lone_across: [1, 0]
                .map(|other: usize| contenders[other].only_lone(state.spells[other])),
            endings,
        }
    }

    /// Follows the step, which is taken with `chance`. Under `wait` it also pushes the chance of
    /// reaching each slot in which both links are idle.
    pub fn run(mut self, chance: f64, pairs: Option<Pairs>, reached: &mut Vec<f64>) {
        let (timeline, follower) = (self.timeline, 1 - self.state.leader);
        let both_idle = timeline.both_idle();
        let beacon_slots = [0, 1].map(|link| self.beacon_slots(link));
        let mut blur = timeline.blur;
        let turned = [0, 1].map(|link| timeline.turned.filter(|_| link == follower));
        let (mut slot, mut sorted_slot, mut alive) = (1, 1, chance);
        let mut boundaries = [Boundary::QUIET; 2];
        while alive > NEGLIGIBLE * chance {
            if slot - sorted_slot >= SORTED_EVERY {
                self.endings.sort(blur.max(SORTED_EVERY.into()), turned);
                sorted_slot = slot;
            }
            for (link, [own, late]) in beacon_slots.into_iter().enumerate() {
                if slot == own {
                    let busy = self.setting.links[link].span(self.state.spells[link]);
                    alive -= self.start_beacon(link, slot, alive, busy, self.lone_across[link]);
                } else if slot == late {
                    let idle = f64::from(slot - timeline.first[link].max(0));
                    alive -=
                        self.start_beacon(link, slot, alive * self.lone_across[link], idle, 1.0);
                }
            }
            let [first, second] = &mut self.sides;
            let may_start =
                first.advance(slot, &mut boundaries[0]) | second.advance(slot, &mut boundaries[1]);
            if slot < both_idle && !may_start {
                let changes = self.sides.iter().flat_map(Side::changes);
                let later = changes.filter(|&change| change > slot);
                slot = later.min().unwrap_or(both_idle);
                self.endings.sort(blur, turned);
                sorted_slot = slot;
                continue;
            }
            let none = [boundaries[0].none(), boundaries[1].none()];
            let nobody = none[0] * none[1];
            let mut undisturbed = alive;
            if slot >= both_idle {
                // From here on a long wait for the other link no longer blurs the lag.
                if self.setting.links[follower].free_senders == 0 {
                    blur = blur.min(self.setting.first_window as f64 / 2.0);
                }
                if let Some(pairs) = &pairs {
                    reached.push(alive);
                    let start = pairs.start(self.setting, timeline, slot, &boundaries, alive);
                    for link in 0..2 {
                        self.count_gap(link, slot, start.chance);
                    }
                    undisturbed -= start.displaces;
                    alive *= start.none;
                    self.endings.add_synchronous(&start);
                } else if nobody >= 1.0 && slot > both_idle + self.setting.race_length as i32 {
                    break;
                }
            }
            let twice = match none[0] < 1.0 && none[1] < 1.0 {
                true => self.start_both(&boundaries, undisturbed),
                false => 0.0,
            };
            for link in (0..2).filter(|&link| none[link] < 1.0) {
                self.start_one(
                    link,
                    slot,
                    &boundaries[link],
                    [undisturbed, none[1 - link], twice],
                );
            }
            alive *= nobody;
            slot += 1;
        }
        self.endings.sort(blur.max(SORTED_EVERY.into()), turned);
    }

    /// Counts a gap that ends at `slot` with `chance`.
    fn count_gap(&mut self, link: usize, slot: i32, chance: f64) {
        let idle = f64::from(self.timeline.age(link, slot));
        let tally = &mut self.endings.tally.links[link];
        tally.clock += chance * idle;
        tally.boundaries += chance * (idle + 1.0).max(0.0);
    }

    fn ahead_of_other(&self, link: usize, slot: i32) -> f64 {
        self.timeline.exact_first[1 - link] - self.timeline.exact(link, slot)
    }

    /// When a beacon may start on `link`: after its own spell, and, if it is idle by then, after
    /// that of NSTR stations on the other link.
    fn beacon_slots(&self, link: usize) -> [i32; 2] {
        let (own, other) = (self.timeline.first[link], self.timeline.first[1 - link]);
        let slots = [
            (own, self.state.spells[link] != Spell::BEACON),
            (other, other > own && self.lone_across[link] > 0.0),
        ];
        slots.map(|(slot, may)| if may { slot } else { i32::MIN })
    }

    /// Starts a beacon if it fell due in the last `waited` slots, and returns the chance of that.
    /// With the chance `lone`, NSTR stations on the other link have made way for it since then.
    fn start_beacon(&mut self, link: usize, slot: i32, alive: f64, waited: f64, lone: f64) -> f64 {
        let (on, other) = (&self.setting.links[link], &self.setting.links[1 - link]);
        let (chance, across) = (
            alive * waited / on.beacon_interval,
            self.state.spells[1 - link],
        );
        let ahead = self.ahead_of_other(link, slot);
        // Nobody takes over a link that has no free stations, so it has been idle meanwhile.
        let is_vacated = other.free_senders == 0 && ahead > other.aifs;
        let (cut, moved) = match is_vacated {
            true => (ahead + waited / 2.0, lone),
            false => (other.span(across) / 2.0, 0.0),
        };
        self.endings
            .add_alone(link, Spell::BEACON, ahead, chance * (1.0 - moved));
        self.endings
            .add_alone(link, Spell::BEACON, ahead - cut, chance * moved);
        let tally = &mut self.endings.tally.links[1 - link];
        tally.clock -= chance * lone * cut;
        tally.cut_slots += chance * f64::from(across == Spell::NSTR) * lone * cut;
        self.count_gap(link, slot, chance);
        chance
    }

    /// Both links start in a slot that is reached with `chance`. Returns how much of that is one
    /// station's two counters, of which only one gets to send.
    fn start_both(&mut self, boundaries: &[Boundary; 2], chance: f64) -> f64 {
        let stations = f64::from(self.setting.links[0].lone_senders);
        let twice = share(
            chance * boundaries[0].lone_wins() * boundaries[1].lone_wins(),
            stations,
        );
        let starts = [boundaries[0].starts(), boundaries[1].starts()];
        self.endings.add_together(&starts, chance, twice);
        twice
    }

    /// Counts the starts on `link` in a slot that is reached with `chance`, and adds those beside
    /// which the other link stays `quiet` to the endings.
    fn start_one(
        &mut self,
        link: usize,
        slot: i32,
        boundary: &Boundary,
        [chance, quiet, twice]: [f64; 3],
    ) {
        let (alone, ahead) = (chance * quiet, self.ahead_of_other(link, slot));
        let [free, clash, ap, ap_clash, lone] = boundary.starts();
        self.endings.add_alone(link, free.0, ahead, alone * free.1);
        self.endings
            .add_alone(link, clash.0, ahead, alone * clash.1);
        if boundary.ap > 0.0 {
            self.endings
                .add_alone(link, ap_clash.0, ahead, alone * ap_clash.1);
            if boundary.ap_frame == ApFrame::Aligned {
                let slots = self.sides[link].align_end - self.timeline.exact(link, slot);
                self.endings.add_aligned(link, slots, alone * ap.1);
            } else {
                self.endings.add_alone(link, ap.0, ahead, alone * ap.1);
            }
        }
        if lone.1 > 0.0 {
            let rts = self.setting.links[link].rts * boundary.protected / boundary.lone.attempts;
            let sent = alone * lone.1 + twice / 2.0;
            self.endings.add_alone(link, lone.0, ahead - rts, sent);
            self.endings.tally.links[link].clock += sent * rts;
        }
        self.count_gap(link, slot, chance * (1.0 - boundary.none()) - twice / 2.0);
        let tally = &mut self.endings.tally.links[link];
        tally.free_attempts += chance * boundary.free.attempts;
        tally.nstr_attempts += chance * boundary.lone.attempts - twice / 2.0;
    }
}
