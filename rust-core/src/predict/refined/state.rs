//! The states of the chain, which is observed whenever a PPDU starts.

use super::spell::{Sender, Spell};

/// Whom the AP's next frame on a link is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Head {
    /// An NSTR station: the same one on both links.
    Nstr,
    /// A free station whose frame is ahead of the next one for an NSTR station.
    Backlog,
    /// The NSTR station being served on the other link, and a backlog once that is over.
    NstrThenBacklog,
    /// A free station, on a link that serves no others.
    Free,
}

/// Which links have a backlog: bit 0 for link 0, and bit 1 for link 1.
pub(super) type Backlogs = usize;

/// A figure for each value of [`Backlogs`].
pub(super) type PerBacklogs<T> = [T; 4];

/// How the two links lie to each other in time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// Their PPDUs end together.
    Locked,
    /// The lag of the other link behind the leader lies in this cell of the leader's grid.
    Cell(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State {
    /// The link on which the PPDU starts; 0 if the phase is locked.
    pub leader: usize,
    /// The latest spell on each link.
    pub spells: [Spell; 2],
    pub heads: [Head; 2],
    pub phase: Phase,
}

/// More than any grid has cells.
pub(super) const PHASES: usize = 32;
const HEADS: usize = Head::Free as usize;

impl State {
    /// A bound on [`State::code`].
    pub const CODES: usize = 2 * PHASES * Spell::INDICES.pow(2) * HEADS.pow(2);

    /// A different number for each state of one chain, in which a head is always or never `Free`.
    pub fn code(&self) -> usize {
        let spells = self.spells[0].index() * Spell::INDICES + self.spells[1].index();
        let heads = self.heads[0] as usize % HEADS * HEADS + self.heads[1] as usize % HEADS;
        (spells * HEADS.pow(2) + heads) * 2 * PHASES + self.place()
    }

    /// The same number for states between which the chain moves quickly.
    pub fn family(&self) -> usize {
        let beacon = self.spells[self.leader].sender == Sender::Beacon;
        let backlogs = self.backlogs().count_ones() as usize;
        self.place() * 5
            + if beacon {
                3 + backlogs.min(1)
            } else {
                backlogs
            }
    }

    pub fn backlogs(&self) -> Backlogs {
        let bit = |head| usize::from(matches!(head, Head::Backlog | Head::NstrThenBacklog));
        bit(self.heads[0]) | bit(self.heads[1]) << 1
    }

    /// This state or its mirror image, which is as good when the links are alike.
    pub fn led_by_first(self) -> State {
        let mirrored = State {
            leader: 0,
            spells: [self.spells[1], self.spells[0]],
            heads: [self.heads[1], self.heads[0]],
            phase: self.phase,
        };
        match self.phase {
            Phase::Locked if mirrored.code() < self.code() => mirrored,
            Phase::Cell(_) if self.leader == 1 => mirrored,
            _ => self,
        }
    }

    fn place(&self) -> usize {
        let phase = match self.phase {
            Phase::Locked => 0,
            Phase::Cell(cell) => usize::from(cell) + 1,
        };
        phase * 2 + self.leader
    }
}
