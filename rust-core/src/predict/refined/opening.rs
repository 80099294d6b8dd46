//! The spells in which both links are idle, by what came before them.

use super::sender::Sender;

/// What ended the last busy spell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum History {
    /// The links were busy at different times, so the counters have been running in vain.
    Apart,
    /// PPDUs of these senders, which ended together.
    Locked([Sender; 2]),
}

impl History {
    /// If it was a synchronous start, whether that collided on each link.
    pub fn collided(self) -> Option<[bool; 2]> {
        match self {
            History::Locked(senders) if !senders.contains(&Sender::ApToNstr) => {
                Some(senders.map(|sender| sender != Sender::Nstr))
            }
            _ => None,
        }
    }
}

/// A kind of spell in which both links are idle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Opening {
    pub history: History,
    /// Slots from its start to each link's first boundary; negative if that has passed.
    pub leads: [i32; 2],
}
