//! What is due to happen, in order of time.

use super::ids::{AirId, ContenderId, RadioId};

/// Something that happens at a set time. Counters expiring are not among them, since their times
/// change with every busy period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// The other radios notice this PPDU.
    Sense(AirId),
    /// This PPDU ends.
    End(AirId),
    /// This radio is answered: its RTS by a CTS, or its data by an acknowledgement.
    Answer(RadioId),
    /// This radio got its CTS, and sends its data.
    SendData(RadioId),
    /// This radio gives up waiting for an answer.
    Timeout(RadioId),
    /// This radio's TXOP may carry another exchange.
    GoOn(RadioId),
    /// Bystanders on this link give up waiting for what an RTS has announced.
    NavReset(u8),
    /// This contender's `HoldFor` may have run out.
    HoldLimit(ContenderId),
    /// This radio's MediumSyncDelay timer may have run out.
    SyncTimer(RadioId),
    /// A beacon is due from this radio.
    Beacon(RadioId),
    /// This stream offers its next burst.
    Arrival(u32),
    /// A policy that sees traffic may have news, or its timer may have run out.
    Look,
    /// Such policies are asked for their values.
    Metrics,
}

/// A sorted list, the soonest step last. Most new steps are among the soonest, so this beats a heap.
#[derive(Debug, Default)]
pub struct Agenda {
    steps: Vec<(u64, Step)>,
}

impl Agenda {
    /// Steps at one time happen in the order in which they were added.
    #[inline]
    pub fn add(&mut self, time_ns: u64, step: Step) {
        let mut place = self.steps.len();
        self.steps.push((time_ns, step));
        while place > 0 && self.steps[place - 1].0 <= time_ns {
            self.steps[place] = self.steps[place - 1];
            place -= 1;
        }
        self.steps[place] = (time_ns, step);
    }

    pub fn next_ns(&self) -> u64 {
        self.steps.last().map_or(u64::MAX, |&(time_ns, _)| time_ns)
    }

    pub fn pop(&mut self) -> Option<Step> {
        self.steps.pop().map(|(_, step)| step)
    }
}
