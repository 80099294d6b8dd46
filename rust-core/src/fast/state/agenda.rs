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

/// When something is due: its time, then how many were added before it, then an arrival's stream.
/// As one number, two of them compare without a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Due(u128);

const STREAM_BITS: u32 = 20;

impl Due {
    const NEVER: Due = Due(u128::MAX);

    fn time_ns(self) -> u64 {
        (self.0 >> u64::BITS) as u64
    }

    fn stream(self) -> u32 {
        self.0 as u32 % (1 << STREAM_BITS)
    }
}

/// Steps at one time happen in the order in which they were added.
#[derive(Debug)]
pub struct Agenda {
    /// Sorted, the soonest last, above one that is never due. Most new steps are among the soonest,
    /// so this beats a heap.
    steps: Vec<(Due, Step)>,
    /// Arrivals lie far ahead, so they have a tournament: each stream's next is in the second half,
    /// and place `n` has the sooner of `2n` and `2n + 1`.
    arrivals: Vec<Due>,
    added: u64,
}

impl Agenda {
    pub fn new(streams: usize) -> Agenda {
        assert!(streams <= 1 << STREAM_BITS, "a network's size is limited");
        Agenda {
            steps: vec![(Due::NEVER, Step::Look)],
            arrivals: vec![Due::NEVER; 2 * streams.next_power_of_two()],
            added: 0,
        }
    }

    #[inline]
    fn due(&mut self, time_ns: u64, stream: u32) -> Due {
        self.added += 1 << STREAM_BITS;
        Due(u128::from(time_ns) << u64::BITS | u128::from(self.added | u64::from(stream)))
    }

    #[inline]
    pub fn add(&mut self, time_ns: u64, step: Step) {
        let entry = (self.due(time_ns, 0), step);
        let mut place = self.steps.len();
        self.steps.push(entry);
        while place > 1 && self.steps[place - 1].0.time_ns() <= time_ns {
            self.steps[place] = self.steps[place - 1];
            place -= 1;
        }
        self.steps[place] = entry;
    }

    /// Sets when a stream's next burst arrives. The one before stays due until this is called.
    #[inline]
    pub fn expect(&mut self, stream: usize, time_ns: u64) {
        let mut due = self.due(time_ns, stream as u32);
        let mut place = self.arrivals.len() / 2 + stream;
        while place > 0 {
            self.arrivals[place] = due;
            due = self.arrivals[place ^ usize::from(self.arrivals[place ^ 1] < due)];
            place /= 2;
        }
    }

    #[inline]
    pub fn next_ns(&self) -> u64 {
        (self.steps[self.steps.len() - 1].0.time_ns()).min(self.arrivals[1].time_ns())
    }

    #[inline]
    pub fn pop(&mut self) -> Step {
        let (due, step) = self.steps[self.steps.len() - 1];
        if self.arrivals[1] < due {
            return Step::Arrival(self.arrivals[1].stream());
        }
        self.steps.pop();
        step
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_and_arrivals_at_one_time_keep_the_order_in_which_they_were_added() {
        let mut agenda = Agenda::new(3);
        agenda.expect(2, 10);
        agenda.add(10, Step::Metrics);
        agenda.expect(0, 10);
        agenda.add(10, Step::NavReset(0));
        agenda.expect(1, 20);
        agenda.add(5, Step::NavReset(1));
        let mut order = Vec::new();
        while agenda.next_ns() < 100 {
            order.push((agenda.next_ns(), agenda.pop()));
            if let Some(&(_, Step::Arrival(stream))) = order.last() {
                agenda.expect(stream as usize, u64::MAX);
            }
        }
        let expected = [
            (5, Step::NavReset(1)),
            (10, Step::Arrival(2)),
            (10, Step::Metrics),
            (10, Step::Arrival(0)),
            (10, Step::NavReset(0)),
            (20, Step::Arrival(1)),
        ];
        assert_eq!(order, expected);
    }
}
