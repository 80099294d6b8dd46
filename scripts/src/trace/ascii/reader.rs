//! The Wi-Fi lines of one or several files, in order of time.

use anyhow::Result;
use nstr_core::text::shown;

use super::AsciiFile;
use super::psdu::{self, MAC_HEADER, Mpdu};
use crate::trace::text::Lines;

/// One line prints a whole A-MPDU: up to 1024 MPDUs, with all their headers.
pub(super) const LONGEST_LINE_BYTES: usize = 16 << 20;

/// One PSDU that a PHY sent or received.
pub(crate) struct Record<'a> {
    pub is_sent: bool,
    pub time_s: f64,
    /// The position of its file among those being read.
    pub file: usize,
    /// The device's name, if the line has one. It does in a file that devices share.
    pub shared_device: Option<String>,
    psdu: &'a str,
    lines: &'a Lines,
}

impl Record<'_> {
    /// Its MPDUs, each parsed only when it is reached.
    pub(crate) fn mpdus(&self) -> impl Iterator<Item = Result<Mpdu>> {
        psdu::mpdus(self.psdu).map(|mpdu| mpdu.map_err(|reason| self.error(reason)))
    }

    /// A fault at this line.
    pub(crate) fn error(&self, reason: impl std::fmt::Display) -> anyhow::Error {
        self.lines.error(reason)
    }
}

/// The kind, the time and the rest of a line of any of ns-3's ASCII traces.
pub(super) fn split_event(line: &[u8]) -> Option<(u8, f64, &str)> {
    let [kind @ (b't' | b'r' | b'd' | b'+' | b'-'), b' ', rest @ ..] = line else {
        return None;
    };
    let rest = std::str::from_utf8(rest).ok()?;
    let (time, rest) = rest.split_once(' ').unwrap_or((rest, ""));
    let time_s = time
        .parse()
        .ok()
        .filter(|time| (0.0..1e12).contains(time))?;
    Some((*kind, time_s, rest))
}

/// Moves to the next Wi-Fi line and gives its time. Other layers may share the file.
fn advance(lines: &mut Lines) -> Result<Option<f64>> {
    while lines.advance()? {
        if lines.last_was_unfinished() {
            return Err(lines.error("the last line has no line break and seems truncated"));
        }
        match split_event(lines.current()) {
            Some((b't' | b'r', time_s, rest)) if rest.contains(MAC_HEADER) => {
                return Ok(Some(time_s));
            }
            Some(_) => {}
            None => {
                let start = shown(lines.current());
                return Err(lines.error(format_args!("`{start}` is no line of an ns-3 trace")));
            }
        }
    }
    Ok(None)
}

/// Gives `visit` the Wi-Fi lines of `files`, merged by time.
pub(crate) fn read_in_order(
    files: &[AsciiFile],
    mut visit: impl FnMut(&Record) -> Result<()>,
) -> Result<()> {
    let mut open = Vec::new();
    for (position, file) in files.iter().enumerate() {
        let mut lines = Lines::open(&file.path, LONGEST_LINE_BYTES)?;
        open.extend(advance(&mut lines)?.map(|time_s| (time_s, position, lines)));
    }
    while let Some(next) = (0..open.len()).min_by(|&a, &b| open[a].0.total_cmp(&open[b].0)) {
        let (time_s, file, lines) = &mut open[next];
        if let Some((kind, _, rest)) = split_event(lines.current()) {
            visit(&Record {
                is_sent: kind == b't',
                time_s: *time_s,
                file: *file,
                shared_device: device_in(rest),
                psdu: rest,
                lines,
            })?;
        }
        match advance(lines)? {
            Some(later_s) if later_s < *time_s => {
                return Err(lines.error("time runs backwards; does the file hold two runs?"));
            }
            Some(later_s) => *time_s = later_s,
            None => drop(open.remove(next)),
        }
    }
    Ok(())
}

/// `node3-0` for `/NodeList/3/DeviceList/0/…`, which stands before or after the mode.
fn device_in(rest: &str) -> Option<String> {
    let mut words = rest.split(' ').take(2);
    let mut steps = words
        .find_map(|word| word.strip_prefix("/NodeList/"))?
        .split('/');
    Some(format!("node{}-{}", steps.next()?, steps.nth(1)?))
}
