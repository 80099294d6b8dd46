mod captures;
mod models;
mod replay;
mod tables;

use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::replay::count_frames;
use super::{Arrivals, check_trace};
use crate::network::{Pattern, Stream};
use crate::scenario::AccessCategory;

const PAYLOAD_BYTES: u32 = 1000;

fn stream(pattern: Pattern) -> Stream {
    Stream {
        flow: "flow".to_owned(),
        station: 0,
        uplink: true,
        category: AccessCategory::Be,
        payload_bytes: PAYLOAD_BYTES,
        pattern,
        deadline_ns: None,
        salt: 0,
    }
}

fn replay_of(path: &Path, sha256: Option<String>) -> Stream {
    let file = path.to_owned();
    stream(Pattern::Replay { file, sha256 })
}

/// The time in nanoseconds and the bytes of each burst.
fn offers(stream: &Stream, seed: u64) -> impl Iterator<Item = (u64, u64)> + use<> {
    let mut arrivals = Arrivals::new(stream, seed).unwrap().unwrap();
    let payload_bytes = stream.payload_bytes;
    std::iter::repeat_with(move || arrivals.next_burst().unwrap())
        .map(move |burst| (burst.time_ns, burst.bytes(payload_bytes)))
}

fn saved(contents: impl AsRef<[u8]>) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("trace");
    std::fs::write(&path, contents).unwrap();
    (folder, path)
}

/// Each frame's bytes and its gap to the next in microseconds, for one round from the largest.
fn round(contents: impl AsRef<[u8]>) -> Vec<(u64, f64)> {
    let (_folder, path) = saved(contents);
    let offers: Vec<_> = offers(&replay_of(&path, None), 1)
        .take(count_frames(&path, PAYLOAD_BYTES) + 1)
        .collect();
    let mut round: Vec<_> = (offers.windows(2))
        .map(|pair| (pair[0].1, (pair[1].0 - pair[0].0) as f64 / 1e3))
        .collect();
    let largest = (0..round.len()).max_by_key(|&at| round[at].0).unwrap();
    round.rotate_left(largest);
    round
}

/// The message, from the file's name on.
fn refusal(contents: impl AsRef<[u8]>) -> String {
    let (folder, path) = saved(contents);
    let message = check_trace(&path, PAYLOAD_BYTES).unwrap_err().to_string();
    message.replace(&format!("{}/", folder.path().display()), "")
}
