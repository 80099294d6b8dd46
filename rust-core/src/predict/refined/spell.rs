//! A busy spell on one link: who starts it, and whether that collides.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sender {
    /// A free station, or several stations of any kind.
    Stations,
    /// The AP, to a free station.
    Ap,
    /// The AP, to an NSTR station.
    Visit,
    /// An NSTR station. It collides under this name only in a synchronous start.
    Nstr,
    Beacon,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Success,
    Collision,
    /// Either, as often as each happens. This saves states where little depends on it.
    Forgotten,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Spell {
    pub sender: Sender,
    pub outcome: Outcome,
}

impl Spell {
    pub const FREE: Spell = Spell::of(Sender::Stations, Outcome::Success);
    pub const CLASH: Spell = Spell::of(Sender::Stations, Outcome::Collision);
    pub const AP: Spell = Spell::of(Sender::Ap, Outcome::Success);
    pub const AP_CLASH: Spell = Spell::of(Sender::Ap, Outcome::Collision);
    pub const VISIT: Spell = Spell::of(Sender::Visit, Outcome::Success);
    pub const VISIT_CLASH: Spell = Spell::of(Sender::Visit, Outcome::Collision);
    pub const NSTR: Spell = Spell::of(Sender::Nstr, Outcome::Success);
    pub const NSTR_CLASH: Spell = Spell::of(Sender::Nstr, Outcome::Collision);
    pub const BEACON: Spell = Spell::of(Sender::Beacon, Outcome::Success);

    /// Every way in which a spell can start, in the order of [`Spell::index`].
    pub const STARTS: [Spell; 9] = [
        Spell::FREE,
        Spell::CLASH,
        Spell::AP,
        Spell::AP_CLASH,
        Spell::VISIT,
        Spell::VISIT_CLASH,
        Spell::NSTR,
        Spell::NSTR_CLASH,
        Spell::BEACON,
    ];

    /// A bound on [`Spell::index`].
    pub const INDICES: usize = Spell::STARTS.len() + Sender::Nstr as usize;

    pub const fn of(sender: Sender, outcome: Outcome) -> Spell {
        Spell { sender, outcome }
    }

    pub const fn index(self) -> usize {
        match self.outcome {
            Outcome::Forgotten => Spell::STARTS.len() + self.sender as usize,
            outcome => 2 * self.sender as usize + outcome as usize,
        }
    }

    pub fn collided(self) -> bool {
        self.outcome == Outcome::Collision
    }

    pub fn is_the_aps_data(self) -> bool {
        matches!(self.sender, Sender::Ap | Sender::Visit)
    }
}
