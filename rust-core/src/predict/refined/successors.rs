//! From the ending of a step to what it counts, and to the next states.

use super::endings::Ending;
use super::grid::Grids;
use super::queue::Queue;
use super::scheme::Scheme;
use super::setting::Setting;
use super::spell::{Outcome, Sender, Spell};
use super::state::{Head, PerBacklogs, Phase, State};
use super::tally::Tally;

impl Ending {
    fn visits(&self, link: usize) -> bool {
        self.starts[link] == Some(Spell::VISIT) && self.aligned != Some(link)
    }

    /// Adds the spells that start to `tally`.
    pub fn count(
        &self,
        setting: &Setting,
        from: &State,
        phase: Phase,
        chance: f64,
        tally: &mut Tally,
    ) {
        let synchronous = phase == Phase::Locked && self.aligned.is_none();
        for (link, (on, counts)) in setting.links.iter().zip(&mut tally.links).enumerate() {
            let Some(start) = self.starts[link] else {
                continue;
            };
            counts.clock += chance
                * match synchronous {
                    true => setting.sync_ppdu + on.tail(start),
                    false => on.span(start),
                };
            let ap = &mut counts.ap[from.backlogs()];
            *match start {
                Spell::FREE => &mut counts.free_successes,
                Spell::CLASH => &mut counts.station_clashes,
                Spell::NSTR => &mut counts.nstr_successes,
                Spell::AP => &mut ap.frames,
                Spell::VISIT if self.visits(link) => &mut ap.visits,
                Spell::VISIT => &mut ap.aligned,
                Spell::AP_CLASH | Spell::VISIT_CLASH => &mut ap.collisions,
                _ => continue,
            } += chance;
        }
    }

    /// The heads that may follow, with their chances.
    pub fn heads(
        &self,
        setting: &Setting,
        queue: &Queue,
        from: &State,
    ) -> PerBacklogs<([Head; 2], f64)> {
        let mut law = [0.0; 4];
        law[from.backlogs()] = 1.0;
        for link in (0..2).filter(|&link| self.starts[link] == Some(Spell::AP)) {
            law = queue.after_frame(link, law);
        }
        let visited = (0..2).find(|&link| self.visits(link));
        if visited.is_some() {
            law = queue.after_visit(law);
        }
        let with_backlog = [0, 1].map(|link| match from.heads[link] {
            Head::Nstr if visited == Some(1 - link) => Head::NstrThenBacklog,
            Head::NstrThenBacklog if self.may_still_join(setting, link) => Head::NstrThenBacklog,
            _ => Head::Backlog,
        });
        let head = |link: usize, backlogs: usize| match backlogs >> link & 1 {
            _ if from.heads[link] == Head::Free => Head::Free,
            0 => Head::Nstr,
            _ => with_backlog[link],
        };
        std::array::from_fn(|backlogs| ([head(0, backlogs), head(1, backlogs)], law[backlogs]))
    }

    /// Whether `link` will contend again before the visit on the other link is over.
    fn may_still_join(&self, setting: &Setting, link: usize) -> bool {
        let (on, other) = (&setting.links[link], &setting.links[1 - link]);
        self.starts[1 - link].is_none()
            && self.starts[link].is_some_and(|start| {
                start != Spell::VISIT
                    && on.span(start) + on.shortest_aligned < other.multi_link.ppdu
            })
    }

    /// What the next state remembers of each link's latest spell, and its phase in the grid of that.
    #[inline]
    pub fn spells(
        &self,
        setting: &Setting,
        grids: &Grids,
        from: &State,
        phase: Phase,
    ) -> ([Spell; 2], Phase) {
        let mut spells = [0, 1].map(|link| self.starts[link].unwrap_or(from.spells[link]));
        let Phase::Cell(cell) = phase else {
            return (spells, phase);
        };
        let (leader, other) = (self.leader, 1 - self.leader);
        let grid = grids.of(leader, spells[leader]);
        let (lag, is_close) = (grid.cell(cell.into()).middle, grid.is_close(cell.into()));
        // A spell that is over before the other link contends again shuts no gate.
        let gates = lag > setting.links[other].aifs;
        if !gates && spells[other].sender == Sender::Visit {
            spells[other].sender = Sender::Ap;
        }
        if !gates && spells[other] == Spell::BEACON {
            spells[other] = Spell::of(Sender::Stations, Outcome::Forgotten);
        }
        let lone = setting.has_lone_senders();
        let is_single_link = matches!(setting.scheme, Scheme::SingleLink(_));
        for link in (0..2).filter(|&link| setting.links[link].free_senders > 0) {
            let spell = &mut spells[link];
            // A collision shuts out lone senders; the AP's are rare unless it sends freely.
            let shuts = lone && (spell.sender == Sender::Stations || is_single_link);
            // Synchronous starts thrive on the long gaps that follow a collision.
            let invites = setting.pair_senders > 0 && is_close;
            match spell.sender {
                Sender::Beacon => {}
                _ if shuts && (link == leader || gates) || invites && link == leader => {}
                Sender::Nstr if lone => {}
                Sender::Nstr => *spell = Spell::of(Sender::Stations, Outcome::Forgotten),
                _ => spell.outcome = Outcome::Forgotten,
            }
        }
        let forgotten =
            self.starts[leader].is_some_and(Spell::collided) && !spells[leader].collided();
        match forgotten {
            true => (
                spells,
                Phase::Cell(grids.of(leader, spells[leader]).cell_of(lag) as u8),
            ),
            false => (spells, phase),
        }
    }
}
