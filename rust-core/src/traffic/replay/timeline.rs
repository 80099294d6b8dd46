//! Makes frames of a trace's rows or packets, and refuses what cannot be simulated.

use super::store::{Frame, Store};
use crate::scenario::checks::MAX_PACKETS_PER_S;

/// More than an uncompressed picture of 8K.
const MOST_FRAME_BYTES: u32 = 100_000_000;
const SECOND_NS: u64 = 1_000_000_000;
/// Up to three times this, a float still counts every nanosecond.
const MOST_DAYS: u64 = 30;
const LONGEST_NS: u64 = MOST_DAYS * 86_400 * SECOND_NS;

/// The frames so far. An error is the reason alone, since the caller knows the place.
#[derive(Default)]
pub(super) struct Timeline {
    payload_bytes: u32,
    origin_ns: Option<i128>,
    /// The latest instant, which later rows may add to.
    time_ns: u64,
    open_bytes: u32,
    instants: u64,
    frames: Store,
    bytes: u64,
    packets: u64,
    /// The latest second of the trace, and the packets before it.
    second: (u64, u64),
}

/// One round of a trace.
pub(super) struct Round {
    pub frames: Store,
    /// From its start to the next round's.
    pub period_ns: u64,
}

impl Timeline {
    pub(super) fn new(payload_bytes: u32) -> Timeline {
        Timeline {
            payload_bytes: payload_bytes.max(1),
            ..Timeline::default()
        }
    }

    /// Offers `bytes` at `clock_ns`, on a clock that may start anywhere. `if_backwards` is advice.
    pub(super) fn add(
        &mut self,
        clock_ns: i128,
        bytes: u128,
        if_backwards: &str,
    ) -> Result<(), String> {
        let time_ns = clock_ns.saturating_sub(*self.origin_ns.get_or_insert(clock_ns));
        if time_ns < self.time_ns.into() {
            return Err(format!("time runs backwards; {if_backwards}"));
        }
        let time_ns = within_limit(time_ns)?;
        if time_ns > self.time_ns {
            self.close_frame()?;
            self.time_ns = time_ns;
        }
        let bytes = bytes + u128::from(self.open_bytes);
        if bytes > MOST_FRAME_BYTES.into() {
            return Err(format!(
                "a frame has {bytes} bytes, but the limit is {MOST_FRAME_BYTES}"
            ));
        }
        self.open_bytes = bytes as u32;
        if time_ns / SECOND_NS != self.second.0 {
            self.second = (time_ns / SECOND_NS, self.packets);
        }
        self.check_rate((self.packets + self.open_packets() - self.second.1) as f64)
    }

    fn open_packets(&self) -> u64 {
        self.open_bytes.div_ceil(self.payload_bytes).into()
    }

    fn close_frame(&mut self) -> Result<(), String> {
        self.instants += 1;
        self.packets += self.open_packets();
        let (time_ns, bytes) = (self.time_ns, std::mem::take(&mut self.open_bytes));
        self.bytes += u64::from(bytes);
        if bytes == 0 {
            return Ok(());
        }
        (self.frames.push(Frame { time_ns, bytes }))
            .map_err(|error| format!("cannot keep its frames in a temporary file: {error}"))
    }

    fn check_rate(&self, packets_per_s: f64) -> Result<(), String> {
        if packets_per_s <= MAX_PACKETS_PER_S {
            return Ok(());
        }
        Err(format!(
            "with a payload of {} the trace makes {packets_per_s:.0} packets a second, but the \
             limit is {MAX_PACKETS_PER_S}; are its units right?",
            self.payload_bytes
        ))
    }

    /// Ends the round `seam_ns` after the last row or, if that is 0, after the mean gap.
    pub(super) fn finish(mut self, seam_ns: i128) -> Result<Round, String> {
        self.close_frame()?;
        if self.bytes == 0 {
            return Err("the trace is empty: it offers no bytes".to_owned());
        }
        let seam_ns = match (within_limit(seam_ns)?, self.instants - 1) {
            (0, 0) => return Err("the trace lasts no time: all of it is at one instant".to_owned()),
            (0, gaps) => self.time_ns / gaps,
            (given_ns, _) => given_ns,
        };
        let period_ns = self.time_ns + seam_ns;
        self.check_rate(self.packets as f64 * 1e9 / period_ns as f64)?;
        Ok(Round {
            frames: self.frames,
            period_ns,
        })
    }
}

fn within_limit(time_ns: i128) -> Result<u64, String> {
    (u64::try_from(time_ns).ok().filter(|&ns| ns <= LONGEST_NS)).ok_or_else(|| {
        format!("the trace is longer than the limit of {MOST_DAYS} days; are its units right?")
    })
}
