//! From the ending of a step to the next states.

use super::endings::Ending;
use super::grid::Grids;
use super::queue::Queue;
use super::sender::Sender;
use super::setting::Setting;
use super::state::{Head, Phase, State};
use super::tally::Tally;

impl Ending {
    fn succeeds(&self, link: usize, sender: Sender) -> bool {
        self.starts[link].is_some_and(|start| start.sender == sender && !start.collided)
    }

    fn visits(&self, link: usize) -> bool {
        self.succeeds(link, Sender::ApToNstr) && self.aligned != Some(link)
    }

    /// Adds the AP's successes to `tally`.
    pub fn count(&self, setting: &Setting, from: &State, tally: &mut Tally) {
        for link in 0..2 {
            let counts = &mut tally.links[link];
            if self.succeeds(link, Sender::Ap) {
                counts.ap_free += self.chance;
            } else if self.visits(link) {
                counts.ap_visits += self.chance;
                if from.heads[1 - link] != Head::Nstr {
                    tally.links[1 - link].overtaken += self.chance;
                }
            } else if self.succeeds(link, Sender::ApToNstr) {
                counts.ap_aligned += self.chance;
                if self.starts[1 - link].is_some() {
                    counts.aligned_mpdus +=
                        self.chance * f64::from(setting.links[link].second_mpdus);
                }
            }
        }
    }

    /// Gives `add` the states that follow, which differ in the AP's next frames.
    pub fn successors(
        &self,
        setting: &Setting,
        grids: &Grids,
        queue: &Queue,
        from: &State,
        mut add: impl FnMut(State, f64),
    ) {
        let next = State {
            leader: self.leader,
            senders: [0, 1].map(|link| self.sender(setting, from, link)),
            heads: [0, 1].map(|link| self.head(setting, from, link)),
            phase: self.phase,
        };
        let next = forget_destination(setting, grids, next);
        let [first, second] = [0, 1].map(|link| match self.succeeds(link, Sender::Ap) {
            true => queue.after_free(link),
            false => [(next.heads[link], 1.0), (Head::Free, 0.0)],
        });
        let visited = (0..2).find(|&link| self.visits(link));
        for (first, first_chance) in first.into_iter().filter(|(_, chance)| *chance > 0.0) {
            for (second, second_chance) in second.into_iter().filter(|(_, chance)| *chance > 0.0) {
                let chance = self.chance * first_chance * second_chance;
                let Some(link) = visited else {
                    add(
                        State {
                            heads: [first, second],
                            ..next
                        },
                        chance,
                    );
                    continue;
                };
                for (heads, share) in queue.after_visit(link, [first, second]) {
                    if share > 1e-12 {
                        add(State { heads, ..next }, chance * share);
                    }
                }
            }
        }
    }

    fn sender(&self, setting: &Setting, from: &State, link: usize) -> Sender {
        match self.starts[link] {
            Some(start)
                if start.sender == Sender::ApToNstr
                    && start.collided
                    && self.phase == Phase::Locked =>
            {
                Sender::ApClash
            }
            Some(start) => start.sender,
            // Beside free stations, the rarer senders are not worth remembering past their own step.
            None => match from.senders[link] {
                Sender::Beacon => Sender::Free,
                sender if setting.links[link].free_senders == 0 => sender,
                Sender::Nstr | Sender::NstrClash => Sender::Free,
                Sender::ApClash => Sender::Ap,
                sender => sender,
            },
        }
    }

    /// A link stops waiting for the visit on the other once it has no more chance to join it.
    fn head(&self, setting: &Setting, from: &State, link: usize) -> Head {
        let (on, other) = (&setting.links[link], &setting.links[1 - link]);
        let may_join = self.starts[1 - link].is_none()
            && match self.starts[link].map(|start| start.sender) {
                Some(Sender::Beacon) => true,
                Some(Sender::Free) => {
                    on.free.ppdu + on.aifs + on.shortest_aligned < other.multi_link.ppdu
                }
                _ => false,
            };
        match from.heads[link] {
            Head::NstrThenFree if !may_join => Head::Free,
            head => head,
        }
    }
}

/// Whom the AP is sending to no longer matters if that ends before the leader can contend again.
fn forget_destination(setting: &Setting, grids: &Grids, mut state: State) -> State {
    let (leader, other) = (state.leader, 1 - state.leader);
    if let Phase::Cell(cell) = state.phase
        && state.senders[other] == Sender::ApToNstr
        && grids.of(leader, state.senders[leader]).extent(cell).0
            <= f64::from(setting.links[other].idle_lead)
    {
        state.senders[other] = Sender::Ap;
    }
    state
}
