//! The states of the chain, which is observed whenever a PPDU starts.

use super::sender::Sender;

/// Whom the AP's next frame on a link is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Head {
    /// A legacy or STR station.
    Free,
    /// An NSTR station: the same one on both links.
    Nstr,
    /// The NSTR station being served on the other link, and a free one once that is over.
    NstrThenFree,
}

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
    pub senders: [Sender; 2],
    pub heads: [Head; 2],
    pub phase: Phase,
}

/// More than any grid has cells.
pub(super) const PHASES: usize = 24;
const SENDERS: usize = Sender::ApClash as usize + 1;
const HEADS: usize = Head::NstrThenFree as usize + 1;

impl State {
    /// A bound on [`State::code`].
    pub const CODES: usize = 2 * PHASES * SENDERS.pow(2) * HEADS.pow(2);

    /// A different number for each state.
    pub fn code(&self) -> usize {
        let senders = self.senders[0] as usize * SENDERS + self.senders[1] as usize;
        let heads = self.heads[0] as usize * HEADS + self.heads[1] as usize;
        (self.place() * SENDERS.pow(2) + senders) * HEADS.pow(2) + heads
    }

    /// The same number for states between which the chain moves quickly.
    pub fn family(&self) -> usize {
        let beacon = self.senders[self.leader] == Sender::Beacon;
        let blocked = self.heads == [Head::Nstr; 2];
        self.place() * 4 + usize::from(beacon) * 2 + usize::from(blocked)
    }

    /// This state or its mirror image, which is as good when the links are alike.
    pub fn led_by_first(self) -> State {
        let mirrored = State {
            leader: 0,
            senders: [self.senders[1], self.senders[0]],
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
