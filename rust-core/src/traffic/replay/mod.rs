//! Replays the frames of a table or a packet capture.

mod capture;
mod columns;
mod layout;
mod recording;
mod row;
mod store;
mod table;
mod timeline;

use std::path::Path;
use std::sync::Arc;

use rand::Rng;
use rand_pcg::Pcg64;

use super::{Offer, TrafficError};
use recording::Recording;
use store::Cursor;

/// Reads and checks the whole trace at `path`, for a stream whose packets have `payload_bytes`.
/// Returns the file's SHA-256, in lower-case hexadecimal.
pub fn check_trace(path: &Path, payload_bytes: u32) -> Result<String, TrafficError> {
    Ok(Recording::shared(path, payload_bytes)?.sha256.clone())
}

/// The frames in one round of the trace.
#[cfg(test)]
pub(super) fn count_frames(path: &Path, payload_bytes: u32) -> usize {
    Recording::shared(path, payload_bytes).unwrap().frames.len()
}

/// One stream's way round and round a trace.
pub(super) struct Replay {
    recording: Arc<Recording>,
    cursor: Cursor,
    /// When the present round began; for the first, that is before the load did.
    round_start_ns: f64,
}

impl Replay {
    /// It starts at a random instant of the trace.
    pub(super) fn new(
        path: &Path,
        sha256: Option<&str>,
        payload_bytes: u32,
        rng: &mut Pcg64,
    ) -> Result<Replay, TrafficError> {
        let recording = Recording::shared(path, payload_bytes)?;
        let found = &recording.sha256;
        if let Some(expected) = sha256.filter(|expected| !expected.eq_ignore_ascii_case(found)) {
            let reason =
                format!("the file has changed: its SHA-256 was {expected}, and is {found}");
            return Err(TrafficError::in_file(path, reason));
        }
        let start_ns = rng.random_range(0..recording.period_ns);
        let cursor = Cursor::at(&recording.frames, start_ns).map_err(|it| recording.lost(&it))?;
        Ok(Replay {
            recording,
            cursor,
            round_start_ns: -(start_ns as f64),
        })
    }

    pub(super) fn next_frame(&mut self) -> Result<Offer, TrafficError> {
        let recording = &self.recording;
        loop {
            match (self.cursor.next(&recording.frames)).map_err(|it| recording.lost(&it))? {
                Some(frame) => {
                    return Ok((self.round_start_ns + frame.time_ns as f64, frame.bytes));
                }
                None => self.round_start_ns += recording.period_ns as f64,
            }
        }
    }
}
