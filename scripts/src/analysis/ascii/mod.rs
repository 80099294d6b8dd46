//! The figures that ns-3's own ASCII Wi-Fi trace allows: it has no durations and no queues.

mod devices;
mod duplicates;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::Result;

use crate::error::{bad_input, warn};
use crate::trace::ascii::{Address, AsciiFile, Record, find_files, read_in_order};
use devices::Devices;
use duplicates::Duplicates;

/// A little over the usual time between beacons.
const LONGEST_QUIET_S: f64 = 0.11;

/// What an ASCII trace tells.
pub(crate) struct AsciiFigures {
    pub window_s: RangeInclusive<f64>,
    pub hops: Vec<Hop>,
}

/// The unicast data from one device to another on one link.
pub(crate) struct Hop {
    pub sender: String,
    pub receiver: String,
    pub direction: &'static str,
    pub link: Option<u8>,
    /// None if the sender is not traced.
    pub sent: Option<Sent>,
    /// None if the receiver is not traced.
    pub delivered: Option<Delivered>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Sent {
    pub psdus: u64,
    pub mpdus: u64,
    pub retries: u64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Delivered {
    pub mpdus: u64,
    pub bytes: u64,
}

#[derive(Default)]
struct Counts {
    direction: &'static str,
    sent: Sent,
    delivered: Delivered,
}

/// The figures of the file at `path`, or of the `.tr` files in that folder. The window runs from
/// the first line with data to the last, unless its ends are given.
pub(crate) fn analyze(path: &Path, from_s: Option<f64>, to_s: Option<f64>) -> Result<AsciiFigures> {
    let files = find_files(path)?;
    let by_device = || files.chunk_by(|one, next| one.device == next.device);
    let mut devices = Devices::default();
    by_device().try_for_each(|files| devices.learn(files))?;

    let fault = |reason: &str| bad_input(format!("{}: {reason}", path.display()));
    let (Some(traced_s), Some(data_s)) = (&devices.traced_s, &devices.data_s) else {
        return Err(fault(
            "the trace is empty or has no unicast Wi-Fi data frame",
        ));
    };
    let window_s = from_s.unwrap_or(*data_s.start())..=to_s.unwrap_or(*data_s.end());
    if window_s.start() >= window_s.end() || window_s.start() > traced_s.end() {
        return Err(fault(&format!(
            "the window from {} s to {} s is empty; the trace runs from {} s to {} s",
            window_s.start(),
            window_s.end(),
            traced_s.start(),
            traced_s.end()
        )));
    }
    if window_s.end() - traced_s.end() > LONGEST_QUIET_S {
        warn(format_args!(
            "the trace ends at {} s, well before the window does; was it cut short?",
            traced_s.end()
        ));
    }
    if devices.is_shared {
        warn(
            "a file that devices share holds only the first link of a multi-link device; \
             for all links, call EnableAsciiAll with a prefix",
        );
    }
    let mut counter = Counter {
        devices: &devices,
        window_s: &window_s,
        duplicates: Duplicates::default(),
        counts: BTreeMap::new(),
    };
    for files in by_device() {
        read_in_order(files, |record| counter.count(record, &files[record.file]))?;
    }
    let hops = counter.counts.into_iter().map(|((from, to), counts)| {
        let at_ap = if counts.direction == "ul" { to } else { from };
        Hop {
            sender: devices.name(from),
            receiver: devices.name(to),
            direction: counts.direction,
            link: devices.link(at_ap),
            sent: devices.owner(from).map(|_| counts.sent),
            delivered: devices.owner(to).map(|_| counts.delivered),
        }
    });
    Ok(AsciiFigures {
        hops: hops.collect(),
        window_s,
    })
}

struct Counter<'a> {
    devices: &'a Devices,
    window_s: &'a RangeInclusive<f64>,
    duplicates: Duplicates,
    /// By transmitter and receiver.
    counts: BTreeMap<(Address, Address), Counts>,
}

impl Counter<'_> {
    fn count(&mut self, record: &Record, file: &AsciiFile) -> Result<()> {
        let device = record.shared_device.as_deref().unwrap_or(&file.device);
        for (position, mpdu) in record.mpdus().enumerate() {
            let mpdu = mpdu?;
            let (Some(from), Some(to), Some(data)) = (mpdu.transmitter, mpdu.receiver, mpdu.data)
            else {
                continue;
            };
            if to.is_group() || !record.is_sent && self.devices.owner(to) != Some(device) {
                break;
            }
            let [sender, receiver] = [from, to].map(|address| self.devices.identity(address));
            let is_new = !record.is_sent && self.duplicates.is_new(sender, receiver, &data);
            if !self.window_s.contains(&record.time_s) {
                continue;
            }
            let counts = self.counts.entry((from, to)).or_default();
            counts.direction = match (data.to_ap, data.from_ap) {
                (true, false) => "ul",
                (false, true) => "dl",
                _ => "peer",
            };
            if record.is_sent {
                counts.sent.psdus += u64::from(position == 0);
                counts.sent.mpdus += 1;
                counts.sent.retries += u64::from(data.is_retry);
            } else if is_new {
                counts.delivered.mpdus += 1;
                counts.delivered.bytes += data.payload_bytes;
            }
        }
        Ok(())
    }
}
