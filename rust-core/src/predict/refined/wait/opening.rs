//! The times in which both links are idle, by what came before them.

use crate::predict::refined::spell::{Sender, Spell};
use crate::predict::refined::state::{Phase, State};
use crate::predict::refined::timeline::Timeline;

/// What ended the last busy spell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum History {
    /// The links were busy at different times, so the counters have been running in vain.
    Apart,
    /// These spells, whose PPDUs ended together.
    Locked([Spell; 2]),
}

impl History {
    /// If it was a synchronous start, whether that collided on each link.
    pub fn collided(self) -> Option<[bool; 2]> {
        match self {
            History::Locked(spells) if spells.iter().all(|spell| spell.sender != Sender::Visit) => {
                Some(spells.map(Spell::collided))
            }
            _ => None,
        }
    }
}

/// A kind of time in which both links are idle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Opening {
    pub history: History,
    /// Slots from its start to each link's first boundary; negative if that has passed.
    pub leads: [i32; 2],
}

impl Opening {
    /// The one that follows `state`, if nobody starts before it.
    pub fn new(state: &State, timeline: &Timeline) -> Opening {
        let leads = timeline.first.map(|first| first - timeline.both_idle());
        match state.phase {
            Phase::Cell(_) => Opening {
                history: History::Apart,
                leads: leads.map(|lead| lead.max(0)),
            },
            Phase::Locked => Opening {
                history: History::Locked(state.spells),
                leads,
            },
        }
    }
}
